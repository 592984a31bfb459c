//! Literals as a certificate holds them: on one line, and checked to mean something.

use crate::base::error::Error;
use crate::base::span::Span;
use std::borrow::Cow;

/// A string or a character, with control characters escaped and `{|…|}` as an ordinary string.
pub(crate) fn quoted(text: &str, span: Span) -> Result<Cow<'_, str>, Error> {
    let raw: Option<&str> = text.strip_prefix('{').and_then(|rest| {
        let (tag, body) = rest.split_once('|')?;
        Some(&body[..body.len() - tag.len() - 2])
    });
    if raw.is_none() && !text.contains(|c: char| c == '\\' || c.is_control()) {
        return Ok(text.into());
    }
    let quote: char = if text.starts_with('\'') { '\'' } else { '"' };
    let body: String = raw
        .unwrap_or_else(|| &text[1..text.len() - 1])
        .replace("\r\n", "\n");
    let mut out = String::from(quote);
    let mut rest: &str = &body;
    while let Some(c) = rest.chars().next() {
        rest = &rest[c.len_utf8()..];
        match c {
            '\\' | '"' if raw.is_some() => out.extend(['\\', c]),
            '\\' if rest.starts_with('\n') => rest = rest[1..].trim_start_matches([' ', '\t']),
            '\\' if rest.starts_with(char::is_control) => out += "\\\\",
            '\\' => {
                if rest.get(..3).and_then(|digits| digits.parse::<u32>().ok()) > Some(255) {
                    return Err(Error::syntax(
                        span,
                        format!("the escape \\{} is above 255", &rest[..3]),
                    ));
                }
                let (escaped, after) = rest.split_at(rest.ceil_char_boundary(1));
                out.extend(["\\", escaped]);
                rest = after;
            }
            '\n' => out += "\\n",
            '\t' => out += "\\t",
            _ if c.is_control() => out += &format!("\\{:03}", u32::from(c)),
            _ => out.push(c),
        }
    }
    out.push(quote);
    Ok(out.into())
}

/// Refuses an integer that its type cannot hold. OCaml allows the magnitude of the least value.
pub(super) fn check_range(text: &str, span: Span) -> Result<(), Error> {
    if text.len() < 10 {
        return Ok(());
    }
    let (name, bits): (&str, u32) = match text.as_bytes()[text.len() - 1] {
        b'l' => ("int32", 32),
        b'L' => ("int64", 64),
        b'n' => ("nativeint", 64),
        _ => ("int", 63),
    };
    let digits: String = text
        .trim_end_matches(['l', 'L', 'n'])
        .replace('_', "")
        .to_lowercase();
    let (radix, digits): (u32, &str) = match digits.split_at_checked(2) {
        Some(("0x", rest)) => (16, rest),
        Some(("0o", rest)) => (8, rest),
        Some(("0b", rest)) => (2, rest),
        _ => (10, &digits),
    };
    let most: u128 = if radix == 10 {
        1 << (bits - 1)
    } else {
        (1 << bits) - 1
    };
    let is_float: bool = !digits.chars().all(|c| c.is_digit(radix));
    if is_float || u128::from_str_radix(digits, radix).is_ok_and(|value| value <= most) {
        return Ok(());
    }
    Err(Error::ill_typed(
        span,
        format!("this number is too large for the type {name}"),
    ))
}
