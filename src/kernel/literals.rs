//! The type of a literal, which follows from its text alone.
//!
//! The tests here are loose about spelling, since `0x` or `1..2` is of no harm as a number. They
//! are strict about where a literal ends: a theorem prints its text, and the text `"a" ^ x ^ "b"`
//! must not pass for one string.

use super::certificate::Head;

/// Nothing if the text is no literal.
pub(crate) fn literal_type(text: &str) -> Option<Head> {
    match text {
        "()" => Some(Head::Unit),
        "true" | "false" => Some(Head::Bool),
        _ if is_quoted(text, '"') => Some(Head::String),
        _ if is_quoted(text, '\'') => Some(Head::Char),
        _ if text.starts_with('`') && !text.contains([' ', '(', ')']) => Some(Head::Symbol),
        _ => number_type(text),
    }
}

/// Whether a text begins with `quote` and, escapes apart, has one more, at its end.
fn is_quoted(text: &str, quote: char) -> bool {
    if !text.starts_with(quote) {
        return false;
    }
    // Escaped backslashes go first, or the end of `"\\"` would look like an escaped quote.
    let unescaped: String = text.replace("\\\\", "").replace(&format!("\\{quote}"), "");
    unescaped.ends_with(quote) && unescaped.matches(quote).count() == 2
}

fn number_type(text: &str) -> Option<Head> {
    let unsigned: &str = text.strip_prefix('-').unwrap_or(text);
    if !unsigned.starts_with(|first: char| first.is_ascii_digit()) {
        return None;
    }
    let is_hexadecimal: bool = unsigned.starts_with("0x") || unsigned.starts_with("0X");
    let exponent_marks: [char; 2] = if is_hexadecimal {
        ['p', 'P']
    } else {
        ['e', 'E']
    };
    // A sign may stand only after an exponent mark. Anywhere else it would be an operator.
    let is_digit = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '.';
    let is_digits = |part: &str| part.trim_start_matches(['+', '-']).chars().all(is_digit);
    if !unsigned.split(exponent_marks).all(is_digits) {
        return None;
    }
    if unsigned.contains('.') || unsigned.contains(exponent_marks) {
        return Some(Head::Float);
    }
    Some(match unsigned.chars().next_back() {
        Some('l') => Head::Int32,
        Some('L') => Head::Int64,
        Some('n') => Head::Nativeint,
        _ => Head::Int,
    })
}
