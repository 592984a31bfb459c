//! The types of literals.

use super::certificate::Head;

/// The type of a literal, read from its text.
pub(crate) fn literal_type(text: &str) -> Option<Head> {
    let quoted = |quote: char, escaped: &str| {
        let plain = text.replace("\\\\", "").replace(escaped, "");
        text.starts_with(quote) && plain.ends_with(quote) && plain.matches(quote).count() == 2
    };
    let number = text.strip_prefix('-').unwrap_or(text);
    let hex = number.starts_with("0x") || number.starts_with("0X");
    let exponent = if hex { ['p', 'P'] } else { ['e', 'E'] };
    let digit = |c: char| c.is_ascii_alphanumeric() || c == '_' || c == '.';
    let digits = |part: &str| part.trim_start_matches(['+', '-']).chars().all(digit);
    Some(match text {
        "()" => Head::Unit,
        "true" | "false" => Head::Bool,
        _ if text.starts_with('"') && quoted('"', "\\\"") => Head::String,
        _ if text.starts_with('\'') && quoted('\'', "\\'") => Head::Char,
        _ if text.starts_with('`') && !text.contains([' ', '(', ')']) => Head::Symbol,
        _ if !number.starts_with(|c: char| c.is_ascii_digit()) => return None,
        _ if !number.split(exponent).all(digits) => return None,
        _ if number.contains('.') || number.contains(exponent) => Head::Float,
        _ if text.ends_with('l') => Head::Int32,
        _ if text.ends_with('L') => Head::Int64,
        _ if text.ends_with('n') => Head::Nativeint,
        _ => Head::Int,
    })
}
