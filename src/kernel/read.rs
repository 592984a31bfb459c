//! The one reader of certificates: bytes to text, and JSON to tables. It checks no rule.

use super::certificate::{Certificate, FORMAT, VERSION};
use serde::Deserialize;
use serde::de::DeserializeOwned;

/// Why a text is not a certificate that this kernel knows.
#[derive(Debug)]
pub struct ReadError {
    pub(super) reason: String,
}

impl ReadError {
    fn new(reason: impl Into<String>) -> Self {
        Self {
            reason: reason.into(),
        }
    }
}

/// The text of a certificate's file, which may be UTF-8, UTF-16 or Latin-1, with or without a
/// byte-order mark.
pub fn decode(bytes: Vec<u8>) -> Result<String, ReadError> {
    // JSON begins with an ASCII character, so even unmarked UTF-16 shows in its first two bytes.
    let mut text: String = match bytes[..] {
        [0xFF, 0xFE, ..] | [_, 0, ..] => decode_utf16(&bytes, u16::from_le_bytes)?,
        [0xFE, 0xFF, ..] | [0, _, ..] => decode_utf16(&bytes, u16::from_be_bytes)?,
        _ => String::from_utf8(bytes).unwrap_or_else(|error| decode_latin1(error.as_bytes())),
    };
    if text.starts_with('\u{FEFF}') {
        text.remove(0);
    }
    Ok(text)
}

fn decode_utf16(bytes: &[u8], to_unit: fn([u8; 2]) -> u16) -> Result<String, ReadError> {
    let (pairs, []) = bytes.as_chunks() else {
        return Err(ReadError::new(
            "it is UTF-16, but has an odd number of bytes",
        ));
    };
    let characters = char::decode_utf16(pairs.iter().copied().map(to_unit));
    let text: Result<String, _> = characters.collect();
    text.map_err(|_| ReadError::new("it is UTF-16, but has half of a character"))
}

/// Latin-1 as Windows writes it. Windows puts quotation marks and the like where Latin-1 has
/// control characters, which no certificate may hold, so nothing valid is read differently.
fn decode_latin1(bytes: &[u8]) -> String {
    const FROM_0X80: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8D}Ž\u{8F}\u{90}‘’“”•–—˜™š›œ\u{9D}žŸ";
    let to_character = |byte: &u8| {
        let offset: Option<u8> = byte.checked_sub(0x80);
        let of_windows: Option<char> =
            offset.and_then(|offset| FROM_0X80.chars().nth(offset.into()));
        of_windows.unwrap_or(char::from(*byte))
    };
    bytes.iter().map(to_character).collect()
}

/// The keys that every version of every format has.
#[derive(Deserialize)]
pub(super) struct Header {
    pub format: Option<String>,
    version: u64,
}

/// The tables of one format.
pub(super) trait Format: DeserializeOwned {
    /// What the key `format` must say.
    const NAME: &str;

    /// Whether the keys `format` and `version` say that these tables are of this format.
    fn has_known_header(&self) -> bool;
}

pub(super) fn from_json<F: Format>(text: &str) -> Result<F, ReadError> {
    // serde would take an array of the values for the object too, which the format does not allow.
    if text.trim_start().starts_with('[') {
        return Err(ReadError::new(
            "it is an array, and a certificate is an object",
        ));
    }
    let reason: String = match serde_json::from_str::<F>(text) {
        Ok(certificate) if certificate.has_known_header() => return Ok(certificate),
        Ok(_) => "unknown format or version".into(),
        Err(error) => error.to_string(),
    };
    // Another format or a later version may have any shape. Its header is then the better reason.
    Err(ReadError::new(match serde_json::from_str(text) {
        Ok(Header {
            format: Some(format),
            ..
        }) if format != F::NAME => format!("unknown format {format:?}"),
        Ok(Header { version, .. }) if version != VERSION => format!("unknown version {version}"),
        _ => reason,
    }))
}

impl Format for Certificate {
    const NAME: &str = FORMAT;

    fn has_known_header(&self) -> bool {
        self.format == FORMAT && self.version == VERSION
    }
}

impl Certificate {
    /// Reads a certificate, without checking it.
    pub fn from_json(text: &str) -> Result<Self, ReadError> {
        from_json(text)
    }
}
