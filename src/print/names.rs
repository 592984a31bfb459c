//! The names of values, constructors and types, as tokens.
//!
//! The kernel takes almost any word for a name, so a certificate may call a type `int->int` or a
//! value `x:int`. No program could, and such a name is shown between `«` and `»`.

use super::formula::Piece::{Atom, Space};
use super::formula::{Kind, Piece, keyword, symbol};
use crate::ir::names::split_path;
use crate::ir::operators::{Precedence, is_operator};
use crate::kernel::certificate::Head;
use crate::kernel::literals::literal_type;
use pest::unicode::{XID_CONTINUE, XID_START};
use std::borrow::Cow;

/// The characters that OCaml's operators are made of.
const OPERATOR_CHARACTERS: &str = "!#$%&*+-./:<=>?@^|~";

/// Whether a text is one word of letters, digits, underscores and primes.
fn is_identifier(text: &str) -> bool {
    let may_begin = |c: char| c.is_ascii_alphabetic() || c == '_' || XID_START(c);
    let may_follow = |c: char| c.is_ascii_alphanumeric() || c == '\'' || XID_CONTINUE(c);
    text.starts_with(may_begin) && text.chars().all(may_follow)
}

/// Whether a text is an identifier, perhaps after the names of modules.
fn is_path(text: &str) -> bool {
    text.split('.').all(is_identifier)
}

/// A text that is not a name, in a form that cannot be read as anything else.
fn quoted(text: &str) -> String {
    format!("«{}»", text.escape_default())
}

/// The name of a type constructor that takes so many arguments. The prelude's sum is called `+`.
pub(super) fn type_name(name: &str, arity: usize) -> Cow<'_, str> {
    if is_path(name) || (name == "+" && arity == 2) {
        name.into()
    } else {
        quoted(name).into()
    }
}

/// The name of a constructor, an exception or a field.
pub(super) fn member_name(name: &str) -> Cow<'_, str> {
    match name {
        // A program may declare constructors with the names of the built-in ones.
        "[]" | "()" => name.into(),
        "::" | "(::)" => "(::)".into(),
        _ if is_path(name) => name.into(),
        _ => quoted(name).into(),
    }
}

/// The name of a value. FL/R's may hold most signs, so only those are refused that could end the
/// name and begin a type or a comment.
pub(super) fn value_name(name: &str) -> Cow<'_, str> {
    if is_ordinary_value_name(name) {
        name.into()
    } else {
        quoted(name).into()
    }
}

fn is_ordinary_value_name(name: &str) -> bool {
    let is_symbolic = |text: &str| text.chars().all(|c| OPERATOR_CHARACTERS.contains(c));
    let is_misleading = |c: char| matches!(c, '(' | ')' | '"' | '«' | '»') || c.is_whitespace();
    if name.contains(is_misleading) {
        return false;
    }
    // In FL/R, `#primop/:=` is the primitive `:=`.
    !name.contains(':') || name.starts_with('#') || is_symbolic(split_path(name).1)
}

/// A value's name as it stands alone in ML, where an operator is in parentheses.
pub(super) fn value_pieces(kind: Kind, name: &str) -> Vec<Piece<'_>> {
    let (path, short) = split_path(name);
    if !path.is_empty() && is_operator(short) {
        let mut pieces: Vec<Piece> = vec![Atom(kind, &name[..=path.len()])];
        pieces.extend(value_pieces(kind, short));
        return pieces;
    }
    if !is_operator(name) {
        return vec![Atom(kind, name)];
    }
    // A star beside a parenthesis would open or close a comment.
    if name.starts_with('*') || name.ends_with('*') {
        return vec![symbol("("), Space, symbol(name), Space, symbol(")")];
    }
    let operator: Piece = if name.starts_with(char::is_alphabetic) {
        keyword(name)
    } else {
        symbol(name)
    };
    vec![symbol("("), operator, symbol(")")]
}

/// An operator between its operands.
pub(super) fn infix_sign(name: &str, precedence: Precedence) -> Piece<'_> {
    let kind: Kind = if name.starts_with(char::is_alphabetic) {
        Kind::Keyword
    } else if matches!(precedence, Precedence::Compare | Precedence::Assign) {
        Kind::Relation
    } else {
        Kind::Binary
    };
    Atom(kind, name)
}

/// A literal as ML writes it.
pub(super) fn literal_pieces(text: &str) -> Vec<Piece<'_>> {
    let kind: Kind = match literal_type(text) {
        Some(Head::Unit) => return vec![symbol("("), symbol(")")],
        Some(Head::Bool) => Kind::Constant,
        Some(Head::String | Head::Char | Head::Symbol) | None => Kind::Verbatim,
        Some(_) => Kind::Number,
    };
    match text.strip_prefix('-') {
        Some(digits) => vec![symbol("-"), Atom(kind, digits)],
        None => vec![Atom(kind, text)],
    }
}

/// How tightly a literal binds: `f -1` would be a subtraction.
pub(super) fn literal_precedence(text: &str) -> Precedence {
    if text.starts_with('-') {
        Precedence::Negate
    } else {
        Precedence::Atom
    }
}
