//! Bytes to text, in the encodings that editors save programs and outlines in.
//!
//! Certificates do not come this way. The kernel decodes them, so that both verifiers agree.

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// How many bytes at the start of a file are searched for signs of UTF-16.
const SAMPLE_BYTES: usize = 512;

/// A text, with what a language may need to know of its bytes.
pub(super) struct Decoded {
    pub text: String,
    /// Whether some of it was Windows-1252. To OCaml, `'é'` is a character only as one byte.
    pub is_single_byte: bool,
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark, and anything else as Windows-1252,
/// which agrees with Latin-1 on every printable character.
pub(super) fn decode(bytes: Vec<u8>) -> Decoded {
    let mut is_single_byte: bool = false;
    let mut text: String = match utf16_of(&bytes) {
        Some(encoding) => {
            let (text, _had_errors) = encoding.decode_with_bom_removal(&bytes);
            text.into_owned()
        }
        None => String::from_utf8(bytes).unwrap_or_else(|error| {
            is_single_byte = true;
            decode_mixed(error.as_bytes())
        }),
    };
    if text.starts_with('\u{FEFF}') {
        text.remove(0);
    }
    Decoded {
        text,
        is_single_byte,
    }
}

/// Which UTF-16 the bytes are in, if any.
fn utf16_of(bytes: &[u8]) -> Option<&'static Encoding> {
    match bytes {
        [0xFF, 0xFE, ..] => return Some(UTF_16LE),
        [0xFE, 0xFF, ..] => return Some(UTF_16BE),
        _ if !bytes.len().is_multiple_of(2) => return None,
        _ => {}
    }
    // Without a mark, UTF-16 shows in the zero that is half of every ASCII character.
    let (units, _) = bytes[..bytes.len().min(SAMPLE_BYTES)].as_chunks::<2>();
    let is_mostly_zero = |half: usize| {
        let zeros: usize = units.iter().filter(|unit| unit[half] == 0).count();
        zeros > units.len() / 2
    };
    if is_mostly_zero(1) {
        Some(UTF_16LE)
    } else if is_mostly_zero(0) {
        Some(UTF_16BE)
    } else {
        None
    }
}

/// Keeps whatever is valid UTF-8, since files are often pieced together from both encodings.
fn decode_mixed(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        let (rest, _had_errors) = WINDOWS_1252.decode_without_bom_handling(chunk.invalid());
        text.push_str(chunk.valid());
        text.push_str(&rest);
    }
    text
}

impl From<String> for Decoded {
    fn from(text: String) -> Self {
        Self {
            text,
            is_single_byte: false,
        }
    }
}
