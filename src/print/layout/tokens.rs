//! A formula written out as tokens, with names and ellipses in the places of some parts.

use super::{BETWEEN_ELLIPSES, ELLIPSIS, Layout, Width, adjacent_part};
use crate::base::stack::deep;
use crate::print::formula::{Formula, Gap, Kind, Sort, StoredPiece};

/// A word, a sign or a space on a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Token<'a> {
    Atom(Kind, &'a str),
    Gap(Gap),
}

impl<'a> Token<'a> {
    pub fn text(&self) -> &'a str {
        match self {
            Self::Atom(_, text) => text,
            Self::Gap(_) => " ",
        }
    }
}

/// One line of a formula, ready for any format to write.
#[derive(Clone, Debug, Default)]
pub(crate) struct Line<'a> {
    /// In columns.
    pub indent: Width,
    pub tokens: Vec<Token<'a>>,
}

impl<'a> Line<'a> {
    pub fn atom(kind: Kind, text: &'a str) -> Self {
        Self {
            indent: 0,
            tokens: vec![Token::Atom(kind, text)],
        }
    }

    /// The line as a terminal shows it.
    pub fn text(&self) -> String {
        let mut text: String = " ".repeat(self.indent as usize);
        text.extend(self.tokens.iter().map(Token::text));
        text
    }
}

/// What a walk through a formula and its parts meets. The variants are those of a `Piece`.
pub(super) enum Event<'a> {
    Token(Token<'a>),
    Line { gap: Gap, indent: u8 },
    Soft(Gap),
    Open(u8),
    Close,
}

impl Layout<'_> {
    /// A formula on one line, less the terms in `elided`, which must be sorted.
    pub fn line(&self, formula: Formula, elided: &[Formula]) -> Line<'_> {
        let mut tokens: Vec<Token> = Vec::new();
        self.walk(formula, elided, |event| match event {
            Event::Token(token) => tokens.push(token),
            Event::Line { gap, .. } | Event::Soft(gap) => tokens.push(Token::Gap(gap)),
            Event::Open(_) | Event::Close => {}
        });
        Line { indent: 0, tokens }
    }

    pub fn line_width(&self, line: &Line) -> Width {
        let widths = line.tokens.iter().map(|token| self.token_width(*token));
        widths.fold(self.columns(line.indent), Width::saturating_add)
    }

    pub(super) fn token_width(&self, token: Token) -> Width {
        match token {
            Token::Atom(kind, text) => self.metrics.atom(kind, text),
            Token::Gap(gap) => self.metrics.gap(gap),
        }
    }

    /// Calls `emit` on everything that a formula shows, from left to right.
    pub(super) fn walk<'t>(
        &'t self,
        formula: Formula,
        elided: &[Formula],
        emit: impl FnMut(Event<'t>),
    ) {
        let mut walk = Walk {
            layout: self,
            elided,
            emit,
        };
        walk.formula(formula);
    }
}

/// A walk under way.
struct Walk<'t, 'e, Emit> {
    layout: &'t Layout<'t>,
    elided: &'e [Formula],
    emit: Emit,
}

impl<'t, Emit: FnMut(Event<'t>)> Walk<'t, '_, Emit> {
    fn formula(&mut self, formula: Formula) {
        let pieces: &[StoredPiece] = self.layout.formulas.pieces(formula);
        (self.emit)(Event::Open(0));
        let mut position: usize = 0;
        while position < pieces.len() {
            if let Some(gap) = self.space_before_unit(pieces, position) {
                // In one group with the part, the space breaks unless all of the part fits.
                (self.emit)(Event::Open(0));
                (self.emit)(Event::Line { gap, indent: 0 });
                position += 1;
                self.first_piece(&pieces[position..]);
                (self.emit)(Event::Close);
            } else {
                self.first_piece(&pieces[position..]);
            }
            position += 1;
        }
        (self.emit)(Event::Close);
    }

    /// The soft space at `position`, if an item of a list or a part in parentheses follows it. A
    /// line should break before such a part, rather than inside it.
    fn space_before_unit(&self, pieces: &[StoredPiece], position: usize) -> Option<Gap> {
        use StoredPiece::{Atom, Enclosed, Part, Soft};
        match pieces[position.checked_sub(1)?..] {
            [_, Soft(gap), Enclosed(_), ..] => Some(gap),
            [Atom { kind, .. }, Soft(gap), Part(item), ..]
                if kind == Kind::Punctuation && self.layout.formulas.sort(item) == Sort::Plain =>
            {
                Some(gap)
            }
            _ => None,
        }
    }

    /// Emits the first of some pieces. The others say whether two ellipses meet.
    fn first_piece(&mut self, pieces: &[StoredPiece]) {
        let layout: &Layout = self.layout;
        if let Some(name) = pieces[0].part().and_then(|part| layout.name(part)) {
            self.atom(Kind::Letter, name);
            return;
        }
        match pieces[0] {
            StoredPiece::Atom { kind, text } => self.atom(kind, layout.formulas.atom_text(text)),
            StoredPiece::Space(gap) => (self.emit)(Event::Token(Token::Gap(gap))),
            StoredPiece::Line { gap, indent } => (self.emit)(Event::Line { gap, indent }),
            StoredPiece::Soft(gap) => (self.emit)(Event::Soft(gap)),
            StoredPiece::Open(indent) => (self.emit)(Event::Open(indent)),
            StoredPiece::Close => (self.emit)(Event::Close),
            StoredPiece::Part(part) => {
                self.part(part);
                if self.is_elided(part)
                    && adjacent_part(pieces).is_some_and(|next| self.is_elided(next))
                {
                    (self.emit)(Event::Token(Token::Gap(BETWEEN_ELLIPSES)));
                }
            }
            StoredPiece::Enclosed(part) => {
                self.atom(Kind::Symbol, "(");
                (self.emit)(Event::Open(1));
                self.part(part);
                (self.emit)(Event::Close);
                self.atom(Kind::Symbol, ")");
            }
        }
    }

    fn part(&mut self, part: Formula) {
        if self.is_elided(part) {
            self.atom(Kind::Symbol, ELLIPSIS);
        } else {
            deep(|| self.formula(part));
        }
    }

    fn atom(&mut self, kind: Kind, text: &'t str) {
        (self.emit)(Event::Token(Token::Atom(kind, text)));
    }

    fn is_elided(&self, part: Formula) -> bool {
        self.elided.binary_search(&part).is_ok()
    }
}
