//! Literals, checked to mean something and spelt as a certificate holds them.

use super::{Parsed, Parser};
use crate::base::error::Error;
use crate::base::span::Span;
use crate::kernel::certificate::Head;
use crate::kernel::literals::literal_type;
use crate::syntax::literals::quoted;
use crate::syntax::ml::dialect::Dialect;
use crate::syntax::tree::Name;
use std::borrow::Cow;

/// No integer with fewer characters than this is too large for its type.
const SHORTEST_OVERFLOW: usize = 10;

impl<'a> Parser<'_, 'a> {
    /// A number, a string or a character.
    pub(super) fn literal(&mut self) -> Parsed<&'a str> {
        let Name { text, span } = self.cursor.take();
        // An outline is judged by the kernel's rules, for which `1.5l` and `'é'` are literals.
        let is_ocaml_file: bool = self.dialect == Dialect::Ocaml && !self.is_outline;
        if text.starts_with(|first: char| first.is_ascii_digit()) {
            if is_ocaml_file {
                check_suffix(text, span)?;
            }
            check_range(text, span)?;
            return Ok(text);
        }
        if is_ocaml_file {
            if text.starts_with('\'') && !text.is_ascii() {
                return self.single_byte_character(text, span);
            }
            if text.starts_with('"') {
                check_escapes(text, span)?;
            }
        }
        Ok(match quoted(text, span)? {
            Cow::Borrowed(unchanged) => unchanged,
            Cow::Owned(changed) => self.arena.alloc_str(&changed),
        })
    }

    /// A character of OCaml is one byte. So `'é'` is one in a Latin-1 file, and none in UTF-8.
    fn single_byte_character(&self, text: &str, span: Span) -> Parsed<&'a str> {
        if !self.options.is_single_byte_text {
            let message = format!("syntax error: {text} takes more than one byte");
            return Err(Error::syntax(span, message)
                .note("a character of OCaml is one byte; a string can hold this"));
        }
        let code: Option<u8> = text.chars().nth(1).and_then(|it| u8::try_from(it).ok());
        // As an escape it reads back from an outline, which is UTF-8.
        let escaped: Option<String> = code.map(|code| format!("'\\{code}'"));
        Ok(self.arena.alloc_str(escaped.as_deref().unwrap_or(text)))
    }

    /// The literal that a sign and a literal make together, as `-1` and `-. 1.5` do and `-. 1` does
    /// not.
    pub(super) fn signed(&self, sign: &str, literal: &'a str) -> Option<&'a str> {
        let is_number: bool = literal.starts_with(|c: char| c == '-' || c.is_ascii_digit());
        let needs_float: bool = sign.ends_with('.');
        if !is_number || (needs_float && !is_float(literal)) {
            return None;
        }
        if sign.starts_with('+') {
            return Some(literal);
        }
        Some(match literal.strip_prefix('-') {
            Some(magnitude) => magnitude,
            None => self.arena.alloc_str(&format!("-{literal}")),
        })
    }
}

fn is_float(number: &str) -> bool {
    literal_type(number) == Some(Head::Float)
}

/// Refuses `1.5l`.
fn check_suffix(number: &str, span: Span) -> Parsed<()> {
    if number.ends_with(['l', 'L', 'n']) && is_float(number) {
        let message = "syntax error: only an integer can end in `l`, `L` or `n`";
        return Err(Error::syntax(span, message));
    }
    Ok(())
}

/// Refuses an integer that its type cannot hold.
fn check_range(number: &str, span: Span) -> Parsed<()> {
    if number.len() < SHORTEST_OVERFLOW {
        return Ok(());
    }
    let (type_name, bits): (&str, u32) = match literal_type(number) {
        Some(Head::Int) => ("int", 63),
        Some(Head::Int32) => ("int32", 32),
        Some(Head::Int64) => ("int64", 64),
        Some(Head::Nativeint) => ("nativeint", 64),
        _ => return Ok(()),
    };
    let bare: String = number.trim_end_matches(['l', 'L', 'n']).replace('_', "");
    let (radix, digits): (u32, &str) = match bare.split_at_checked(2) {
        Some(("0x" | "0X", digits)) => (16, digits),
        Some(("0o" | "0O", digits)) => (8, digits),
        Some(("0b" | "0B", digits)) => (2, digits),
        _ => (10, &bare),
    };
    // OCaml allows the magnitude of the least value in decimal, and any pattern of bits otherwise.
    let most: u128 = if radix == 10 {
        1 << (bits - 1)
    } else {
        (1 << bits) - 1
    };
    if u128::from_str_radix(digits, radix).is_ok_and(|value| value <= most) {
        return Ok(());
    }
    let message = format!("this number is too large for the type {type_name}");
    Err(Error::ill_typed(span, message))
}

/// Refuses a string with an escape that stands for no byte or no Unicode character.
fn check_escapes(string: &str, span: Span) -> Parsed<()> {
    let mut rest: &str = string;
    while let Some((_, escape)) = rest.split_once('\\') {
        if let Some(illegal) = illegal_escape(escape) {
            let message = format!("the escape \\{illegal} stands for no character");
            return Err(Error::syntax(span, message));
        }
        rest = &escape[escape.ceil_char_boundary(1)..];
    }
    Ok(())
}

/// The illegal escape that the text after a backslash begins with.
fn illegal_escape(escape: &str) -> Option<&str> {
    if let [b'o', b'4'..=b'7', b'0'..=b'7', b'0'..=b'7', ..] = escape.as_bytes() {
        return Some(&escape[..4]);
    }
    let inside: &str = escape.strip_prefix("u{")?;
    let after: &str = inside.trim_start_matches(|c: char| c.is_ascii_hexdigit());
    let digits: &str = &inside[..inside.len() - after.len()];
    let character: Option<char> = u32::from_str_radix(digits, 16)
        .ok()
        .and_then(char::from_u32);
    let is_escape: bool = !digits.is_empty() && after.starts_with('}');
    let is_legal: bool = digits.len() <= 6 && character.is_some();
    (is_escape && !is_legal).then(|| &escape[..digits.len() + "u{}".len()])
}
