//! What an algorithm says as it runs: rows of formulas, and trees of judgements.
//!
//! Lines refer to rows of the run's tables and are typeset later, by `display`.

use crate::kernel::certificate::{NameId, TermId, TypeId};

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Piece {
    /// Symbols, metavariables and keywords, as one writes them on a board.
    Math(&'static str),
    Words(&'static str),
    /// A metavariable with an index, such as S₁.
    Indexed(&'static str, usize),
    Number(usize),
    Rule(&'static str),
    Name(NameId),
    Type(TypeId),
    Term(TermId),
    /// A part that breaks over lines only if it does not fit on one.
    Group(Line),
    /// Groups in a row. A line breaks between two rather than inside one.
    List(Separator, Vec<Line>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Separator {
    Comma,
    And,
    Space,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Line(pub Vec<Piece>);

/// A formula, with each `#` replaced by the next argument.
macro_rules! math {
    ($template:expr $(, $argument:expr)* $(,)?) => {
        Line::fill($template, Piece::Math, vec![$(Line::from($argument)),*])
    };
}

/// A sentence, with each `#` replaced by the next argument.
macro_rules! words {
    ($template:expr $(, $argument:expr)* $(,)?) => {
        Line::fill($template, Piece::Words, vec![$(Line::from($argument)),*])
    };
}

pub(super) use {math, words};

impl Line {
    pub fn fill(template: &'static str, text: fn(&'static str) -> Piece, holes: Vec<Line>) -> Self {
        let mut holes = holes.into_iter();
        let mut pieces: Vec<Piece> = Vec::new();
        for segment in template.split('#') {
            pieces.extend((!segment.is_empty()).then(|| text(segment)));
            pieces.extend(holes.next().unwrap_or_default().0);
        }
        Self(pieces)
    }

    /// The items that are not empty, with `separator` between them.
    pub fn join<T: Into<Line>>(items: impl IntoIterator<Item = T>, separator: Piece) -> Self {
        let mut pieces: Vec<Piece> = Vec::new();
        for Line(item) in items.into_iter().map(T::into) {
            if !pieces.is_empty() && !item.is_empty() {
                pieces.push(separator.clone());
            }
            pieces.extend(item);
        }
        Self(pieces)
    }

    pub fn commas<T: Into<Line>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::list(Separator::Comma, items)
    }

    pub fn list<T: Into<Line>>(separator: Separator, items: impl IntoIterator<Item = T>) -> Self {
        let items: Vec<Line> = items.into_iter().map(T::into).collect();
        Self(Vec::from_iter(
            (!items.is_empty()).then_some(Piece::List(separator, items)),
        ))
    }

    pub fn grouped(self) -> Self {
        match self.0[..] {
            [] => self,
            _ => Piece::Group(self).into(),
        }
    }

    /// This line, unless it is empty.
    pub fn or(self, other: Line) -> Self {
        if self.is_empty() { other } else { self }
    }

    /// Remarks side by side, as in the margin of a row.
    pub fn remarks(items: impl IntoIterator<Item = Line>) -> Self {
        Self::join(items, Piece::Words("; "))
    }

    /// How many pieces it has, at any depth.
    pub fn len(&self) -> usize {
        let count = |piece: &Piece| match piece {
            Piece::Group(line) => line.len(),
            Piece::List(_, items) => items.iter().map(Line::len).sum(),
            _ => 1,
        };
        self.0.iter().map(count).sum()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}

impl From<Piece> for Line {
    fn from(piece: Piece) -> Self {
        Self(vec![piece])
    }
}

impl From<TypeId> for Line {
    fn from(ty: TypeId) -> Self {
        Piece::Type(ty).into()
    }
}

impl From<TermId> for Line {
    fn from(term: TermId) -> Self {
        Piece::Term(term).into()
    }
}

impl From<NameId> for Line {
    fn from(name: NameId) -> Self {
        Piece::Name(name).into()
    }
}

impl<T: Clone + Into<Line>> From<&T> for Line {
    fn from(item: &T) -> Self {
        item.clone().into()
    }
}

#[derive(Clone, Debug)]
pub(super) struct Row {
    pub depth: usize,
    pub formula: Line,
    pub note: Line,
    pub role: Role,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Role {
    Step,
    /// It appears together with what precedes it.
    Continuation,
    Failure,
}

/// A judgement in a tree. With no rule it is a hypothesis, derived elsewhere.
#[derive(Clone, Debug)]
pub(super) struct Inference {
    pub judgement: Line,
    pub rule: Option<String>,
    /// Earlier entries of [`Trace::inferences`].
    pub premises: Vec<usize>,
    pub failed: bool,
}

#[derive(Clone, Debug)]
pub(super) enum Entry {
    Heading(Line),
    Prose(Line),
    Row(Row),
    /// The root, in [`Trace::inferences`].
    Tree(usize),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Trace {
    pub entries: Vec<Entry>,
    pub inferences: Vec<Inference>,
}
