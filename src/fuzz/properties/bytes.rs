//! Hostile input for the readers: valid text with damage done to it, and plain noise.

use crate::generate::choices::{below, one_of};
use quickcheck::{Arbitrary, Gen};

/// Pieces that mean something to at least one reader.
#[rustfmt::skip]
const PIECES: [&str; 92] = [
    "(", ")", "[", "]", "{", "}", "[|", "|]", "(*", "*)", "\"", "'", "\\", "{|", "|}", "[@", ",", ";",
    ";;", ":", ".", "..", "=", "->", "=>", "|", "_", "*", "-", "!", "#", "`", "?", "~", "$", " ", "\n",
    "\r\n", "\t", "\0", "let ", " rec ", " in ", " and ", "fun ", "fn ", " with ", " as ", " of ",
    "type ", "val ", "exception ", "external ", "open ", "lambda ", "letrec ", "define ", "List.",
    "λ", "Λ", "∀", "∃", "μ", "→", "⊢", "|-", "Γ", "α", "₁", "𝑥", "“", "\u{a0}", "\u{feff}", "\u{301}",
    "\\lambda ", "\\to", "\\mathit{", "'a", "x", "A", "0", "1", "7", "-1", "0x", "1e9", "4294967295",
    "99999999999999999999", "'\\999'", "null", "true", "[]",
];

/// An input, which shrinks by losing ever shorter stretches.
#[derive(Clone, Debug)]
pub(super) struct Bytes(pub Vec<u8>);

impl Bytes {
    /// `text` after one to three mutations.
    pub fn damaged(text: &str, random: &mut Gen) -> Bytes {
        let mut bytes: Vec<u8> = text.into();
        for _ in 0..=below(random, 3) {
            let start: usize = below(random, bytes.len() + 1);
            let longest: usize = one_of(random, &[1, 1, 4, 40]);
            let end: usize = bytes.len().min(start + 1 + below(random, longest));
            let from: usize = below(random, bytes.len() + 1);
            let piece: &[u8] = one_of(random, &PIECES).as_bytes();
            let (range, new): (_, Vec<u8>) = match below(random, 10) {
                0 => (start..end, Vec::new()),
                1 => (start..bytes.len(), Vec::new()),
                2 => (start..end, vec![below(random, 256) as u8]),
                3 => (start..end, piece.into()),
                4 | 5 => (start..start, piece.into()),
                6 => (from..from, bytes[start..end].repeat(1 + below(random, 3))),
                // One digit or letter for another mostly leaves the syntax whole.
                _ => {
                    let alike = one_of(random, &[u8::is_ascii_digit, u8::is_ascii_alphabetic]);
                    let next = |from: usize| (from..bytes.len()).find(|i| alike(&bytes[*i]));
                    match next(start).zip(next(from)) {
                        Some((old, new)) => (old..old + 1, vec![bytes[new]]),
                        None => continue,
                    }
                }
            };
            bytes.splice(range, new);
        }
        Bytes(bytes)
    }
}

impl Arbitrary for Bytes {
    fn arbitrary(random: &mut Gen) -> Bytes {
        if below(random, 3) == 0 {
            return Bytes(Vec::arbitrary(random));
        }
        let pieces = (0..below(random, 12)).map(|_| one_of(random, &PIECES));
        Bytes(pieces.collect::<String>().into())
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Bytes>> {
        let (bytes, length) = (self.0.clone(), self.0.len());
        let stretches = std::iter::successors(Some(length), |n| Some(n / 2)).take_while(|n| *n > 0);
        let cuts = stretches.flat_map(move |n| (0..length).step_by(n).map(move |at| (at, at + n)));
        Box::new(
            cuts.map(move |(at, end)| Bytes([&bytes[..at], &bytes[end.min(length)..]].concat())),
        )
    }
}
