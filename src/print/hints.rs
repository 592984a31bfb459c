//! The name that a type variable's hint suggests, in each style.
//!
//! A hint is whatever a certificate says, such as `a->int` or `_weak1`. Nothing but a plain
//! variable name gets through here.

use super::formula::indexed;
use super::style::Style;
use crate::ir::conventions::ConcreteSyntax;

/// The first few of `'a`, `'b`, … and of α, β, … stand for the first few letters of any style.
const LATIN_LETTERS: [&str; 5] = ["a", "b", "c", "d", "e"];
const GREEK_LETTERS: [&str; 5] = ["α", "β", "γ", "δ", "ε"];

/// A name that began so would be read as one that a legend gives, or as a binder.
const RESERVED_LETTERS: [char; 7] = ['τ', 'σ', 'Γ', 'Δ', 'μ', 'λ', 'Λ'];

/// Whether a text is a letter and then letters, digits, underscores and primes. A weak variable's
/// name begins with an underscore, so it is not one of these.
fn is_plain(name: &str) -> bool {
    let may_follow = |c: char| c.is_alphanumeric() || c == '_' || c == '\'';
    name.starts_with(char::is_alphabetic) && name.chars().all(may_follow)
}

/// A hint without its tick, if it is a plain name.
pub(super) fn plain_hint(hint: &str) -> Option<&str> {
    let bare: &str = hint.strip_prefix('\'').unwrap_or(hint);
    is_plain(bare).then_some(bare)
}

/// How a style writes a variable that the program calls `hint`, if it can.
pub(super) fn translated_hint(hint: &str, style: &Style) -> Option<String> {
    let name: &str = plain_hint(hint)?;
    // In S-expressions no program names a variable, so a hint is only the prelude's.
    if style.syntax == ConcreteSyntax::SExpressions || name.starts_with(RESERVED_LETTERS) {
        return None;
    }
    let position_in = |letters: [&str; 5]| letters.iter().position(|letter| *letter == name);
    if let Some(position) = position_in(LATIN_LETTERS).or_else(|| position_in(GREEK_LETTERS)) {
        return Some(style.variables.nth(position));
    }
    if style.syntax == ConcreteSyntax::Ocaml {
        return name.is_ascii().then(|| format!("'{name}"));
    }
    // Anything but a capital or a foreign letter needs a tick, or it would look like a type.
    let is_one_letter: bool = name.chars().skip(1).all(char::is_numeric);
    if is_one_letter && !name.starts_with(|c: char| c.is_ascii_lowercase()) {
        Some(with_subscript(name))
    } else {
        Some(format!("'{name}"))
    }
}

/// A hint in its own letters, whatever those of the style are.
pub(super) fn hint_as_written(hint: &str, style: &Style) -> Option<String> {
    let name: &str = plain_hint(hint.strip_prefix(&style.variables.sigil).unwrap_or(hint))?;
    Some(match style.syntax {
        ConcreteSyntax::Ocaml => format!("'{name}"),
        ConcreteSyntax::Paper | ConcreteSyntax::SExpressions => with_subscript(hint),
    })
}

/// A name with its final digits below the line.
fn with_subscript(name: &str) -> String {
    let stem: &str = name.trim_end_matches(|c: char| c.is_ascii_digit());
    indexed(stem, &name[stem.len()..])
}
