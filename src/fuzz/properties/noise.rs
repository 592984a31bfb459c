//! Hostile input for the readers: valid text with damage done to it, and plain noise.

use crate::generate::random::{below, one_of};
use quickcheck::{Arbitrary, Gen};
use std::ops::Range;

/// Fragments that mean something to at least one reader, by kind.
const FRAGMENTS: [&[&str]; 11] = [
    &["(", ")", "[", "]", "{", "}", "[|", "|]", "(*", "*)"],
    &["\"", "'", "\\", "{|", "|}", "[@", ",", ";", ";;", ":"],
    &[".", "..", "=", "->", "=>", "|", "_", "*", "-", "!"],
    &["#", "`", "?", "~", "$", " ", "\n", "\r\n", "\t", "\0"],
    &[
        "let ", " rec ", " in ", " and ", "fun ", "fn ", " with ", " as ", " of ",
    ],
    &["type ", "val ", "exception ", "external ", "open ", "List."],
    &[
        "lambda ",
        "letrec ",
        "define ",
        "\\lambda ",
        "\\to",
        "\\mathit{",
    ],
    &["λ", "Λ", "∀", "∃", "μ", "→", "⊢", "|-", "Γ", "α"],
    &["₁", "𝑥", "“", "\u{a0}", "\u{feff}", "\u{301}"],
    &["'a", "x", "A", "0", "1", "7", "-1", "null", "true", "[]"],
    &["0x", "1e9", "4294967295", "99999999999999999999", "'\\999'"],
];

fn fragment(random: &mut Gen) -> &'static [u8] {
    let kind: &[&str] = one_of(random, &FRAGMENTS);
    one_of(random, kind).as_bytes()
}

/// Random bytes, or random fragments.
pub(super) fn noise(random: &mut Gen) -> Vec<u8> {
    if below(random, 3) == 0 {
        return Vec::arbitrary(random);
    }
    let count: usize = below(random, 12);
    (0..count).flat_map(|_| fragment(random)).copied().collect()
}

/// The text after one to three mutations.
pub(super) fn damaged(text: &str, random: &mut Gen) -> Vec<u8> {
    let mut bytes: Vec<u8> = text.into();
    for _ in 0..=below(random, 3) {
        mutate(&mut bytes, random);
    }
    bytes
}

fn mutate(bytes: &mut Vec<u8>, random: &mut Gen) {
    let start: usize = below(random, bytes.len() + 1);
    let longest: usize = one_of(random, &[1, 1, 4, 40]);
    let stretch: Range<usize> = start..bytes.len().min(start + 1 + below(random, longest));
    let elsewhere: usize = below(random, bytes.len() + 1);
    match below(random, 10) {
        0 => replace(bytes, stretch, &[]),
        1 => bytes.truncate(start),
        2 => replace(bytes, stretch, &[below(random, 256) as u8]),
        3 => replace(bytes, stretch, fragment(random)),
        4 | 5 => replace(bytes, start..start, fragment(random)),
        6 => {
            let copies: Vec<u8> = bytes[stretch].repeat(1 + below(random, 3));
            replace(bytes, elsewhere..elsewhere, &copies);
        }
        // One digit or letter for another mostly leaves the syntax whole, and so reaches further
        // in.
        _ => {
            let is_alike = one_of(random, &[u8::is_ascii_digit, u8::is_ascii_alphabetic]);
            let next_from =
                |from: usize| (from..bytes.len()).find(|index| is_alike(&bytes[*index]));
            if let (Some(old), Some(new)) = (next_from(start), next_from(elsewhere)) {
                bytes[old] = bytes[new];
            }
        }
    }
}

fn replace(bytes: &mut Vec<u8>, old: Range<usize>, new: &[u8]) {
    bytes.splice(old, new.iter().copied());
}

/// The input without one stretch: the whole, then each half, then each quarter, and so on.
pub(super) fn shrinks(bytes: &[u8]) -> impl Iterator<Item = Vec<u8>> {
    let lengths = std::iter::successors(Some(bytes.len()), |length| Some(length / 2));
    lengths
        .take_while(|length| *length > 0)
        .flat_map(move |length| {
            (0..bytes.len()).step_by(length).map(move |start| {
                let end: usize = bytes.len().min(start + length);
                [&bytes[..start], &bytes[end..]].concat()
            })
        })
}
