//! Bytes to text, in the encodings that editors save.

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, and anything else as Windows-1252,
/// which agrees with Latin-1 on every printable character.
pub(crate) fn decode(bytes: Vec<u8>) -> String {
    let utf16 = |bytes: &[u8], unit: fn([u8; 2]) -> u16| -> String {
        let (pairs, rest) = bytes.as_chunks::<2>();
        let characters = char::decode_utf16(pairs.iter().map(|pair| unit(*pair)));
        let characters = characters.map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER));
        characters
            .chain(rest.iter().map(|_| char::REPLACEMENT_CHARACTER))
            .collect()
    };
    // Without a mark, UTF-16 shows in the zero that is half of every ASCII character.
    let sample: &[u8] = &bytes[..bytes.len().min(512)];
    let zeros = |parity: usize| {
        sample
            .iter()
            .skip(parity)
            .step_by(2)
            .filter(|b| **b == 0)
            .count()
    };
    let mostly = |parity: usize| zeros(parity) > sample.len() / 4 && bytes.len().is_multiple_of(2);
    let mut text: String = match &bytes[..] {
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        all if mostly(1) => utf16(all, u16::from_le_bytes),
        all if mostly(0) => utf16(all, u16::from_be_bytes),
        _ => String::from_utf8(bytes).unwrap_or_else(|error| mixed(error.as_bytes())),
    };
    if text.starts_with('\u{FEFF}') {
        text.remove(0);
    }
    text
}

/// Keeps whatever is valid UTF-8, since files are often pieced together from both encodings.
fn mixed(bytes: &[u8]) -> String {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    let single = |byte: &u8| {
        let special = FROM_0X80.chars().nth(usize::from(byte.wrapping_sub(0x80)));
        special.unwrap_or(char::from(*byte))
    };
    let chunks = bytes.utf8_chunks();
    chunks
        .flat_map(|chunk| {
            chunk
                .valid()
                .chars()
                .chain(chunk.invalid().iter().map(single))
        })
        .collect()
}
