//! What a formula is built from: tokens, spaces, groups and other formulas.
//!
//! Spaces and groups are those of Wadler's "A prettier printer". A group is set on one line if it
//! fits, and otherwise each of its own `Line`s breaks.

use super::Formula;

/// What a token is, which decides its font and the space around it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Keyword,
    /// A variable or a field of the program.
    Variable,
    /// A constructor, or a value of the prelude.
    Constant,
    TypeName,
    TypeVariable,
    Number,
    /// A string, a character, or other text to show as it was typed.
    Verbatim,
    /// A letter of the mathematics, with its subscript: `Γ₁`, `e′`, `𝒟₂`.
    Letter,
    /// A word of running text.
    Prose,
    /// The name of a rule.
    Rule,
    /// A sign with no space around it, such as a bracket or `λ`.
    Symbol,
    /// A sign that TeX spaces as it does `=`.
    Relation,
    /// A sign that TeX spaces as it does `+`.
    Binary,
    /// A comma or a semicolon.
    Punctuation,
}

/// One element of a formula under construction.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Piece<'a> {
    Atom(Kind, &'a str),
    /// A space at which the line never breaks.
    Space,
    /// A space that breaks if the group around it does not fit. Each formula is a group.
    Line,
    /// As `Line`, with the next line alone indented.
    Indented,
    /// A space that breaks only if the next word does not fit.
    Soft,
    /// Begins a group whose later lines are indented by so many columns.
    Open(u8),
    /// Ends the innermost group.
    Close,
    Part(Formula),
    /// A part in parentheses, which it loses if it is named.
    Enclosed(Formula),
}

/// How wide a space is in mathematics. In plain text each is one column.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Gap {
    /// A neighbouring operator brings its own space.
    Implied,
    /// After a binder's dot, or a comma.
    Thin,
    /// Between a function and its argument.
    Apply,
    Word,
}

impl Gap {
    /// The width of a space, which depends on the atoms on either side of it.
    pub(super) fn between(before: &[Piece], after: &[Piece]) -> Self {
        let is_shown = |piece: &&Piece| !matches!(piece, Piece::Open(_) | Piece::Close);
        let previous: Option<&Piece> = before.iter().rfind(is_shown);
        let left: Option<Kind> = previous.and_then(Piece::kind);
        let right: Option<Kind> = after.iter().find(is_shown).and_then(Piece::kind);
        let touches = |kind: Kind| left == Some(kind) || right == Some(kind);

        if touches(Kind::Prose) || (left == Some(Kind::Verbatim) && right == left) {
            Self::Word
        } else if left == Some(Kind::Punctuation) {
            Self::Thin
        } else if touches(Kind::Relation) || touches(Kind::Binary) {
            Self::Implied
        } else if touches(Kind::Keyword) {
            Self::Word
        } else if matches!(previous, Some(Piece::Atom(Kind::Symbol, "."))) {
            Self::Thin
        } else {
            Self::Apply
        }
    }
}

impl Piece<'_> {
    fn kind(&self) -> Option<Kind> {
        match self {
            Self::Atom(kind, _) => Some(*kind),
            _ => None,
        }
    }
}

/// `items` with `separator` between each two.
pub(crate) fn joined<'a>(
    items: impl IntoIterator<Item = Piece<'a>>,
    separator: &[Piece<'a>],
) -> Vec<Piece<'a>> {
    let mut pieces: Vec<Piece> = Vec::new();
    for item in items {
        if !pieces.is_empty() {
            pieces.extend(separator);
        }
        pieces.push(item);
    }
    pieces
}

pub(crate) const fn keyword(word: &str) -> Piece<'_> {
    Piece::Atom(Kind::Keyword, word)
}

pub(crate) const fn symbol(text: &str) -> Piece<'_> {
    Piece::Atom(Kind::Symbol, text)
}

pub(crate) const fn relation(text: &str) -> Piece<'_> {
    Piece::Atom(Kind::Relation, text)
}

pub(crate) const fn punctuation(text: &str) -> Piece<'_> {
    Piece::Atom(Kind::Punctuation, text)
}
