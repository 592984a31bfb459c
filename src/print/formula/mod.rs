//! Formulas: lines of tokens that share their parts.
//!
//! A formula refers only to earlier formulas, so a type whose parts are shared is never expanded,
//! and a term is stored once however many judgements show it. Nothing here knows an output format.
//! `piece` has what formulas are built from, and `templates` builds them from format strings.

mod piece;
mod subscripts;
mod templates;

pub(crate) use piece::{Gap, Kind, Piece, joined, keyword, punctuation, relation, symbol};
pub(crate) use subscripts::{indexed, subscript};

use std::ops::Range;

/// How many formulas [`Formulas::binder_body`] may visit. Its copy shares nothing.
const COPY_LIMIT: usize = 100;

/// A row of [`Formulas`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Formula(u32);

impl Formula {
    pub fn row(self) -> usize {
        self.0 as usize
    }
}

/// What a formula is, which decides how it may be shortened.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Sort {
    /// May be named Γᵢ.
    Context,
    /// What a pattern binds. May be named Δᵢ.
    Bindings,
    /// May be named σᵢ.
    Scheme,
    /// May be named τᵢ.
    Type,
    /// May be elided.
    Term,
    /// Is always shown.
    Plain,
}

/// Where the text of an atom lies in the one string that holds them all.
#[derive(Clone, Copy, Debug)]
pub(super) struct TextRange {
    start: u32,
    end: u32,
}

/// A [`Piece`] as it is stored: it borrows no text, and a space knows its width.
#[derive(Clone, Copy, Debug)]
pub(super) enum StoredPiece {
    Atom { kind: Kind, text: TextRange },
    Space(Gap),
    Line { gap: Gap, indent: u8 },
    Soft(Gap),
    Open(u8),
    Close,
    Part(Formula),
    Enclosed(Formula),
}

impl StoredPiece {
    /// The formula that it refers to, with or without parentheses.
    pub fn part(self) -> Option<Formula> {
        match self {
            Self::Part(part) | Self::Enclosed(part) => Some(part),
            _ => None,
        }
    }
}

/// A formula's sort, and where its pieces lie in the one list that holds them all.
#[derive(Clone, Debug)]
struct StoredFormula {
    sort: Sort,
    pieces: Range<u32>,
}

/// A table of formulas, each after its parts.
#[derive(Clone, Debug, Default)]
pub(crate) struct Formulas {
    text: String,
    pieces: Vec<StoredPiece>,
    rows: Vec<StoredFormula>,
}

/// The size of a table at some moment, to which it can be cut back.
#[derive(Clone, Copy)]
pub(super) struct Checkpoint {
    text: usize,
    pieces: usize,
    rows: usize,
}

impl Formulas {
    pub fn add(&mut self, sort: Sort, pieces: &[Piece]) -> Formula {
        let start: usize = self.pieces.len();
        for (position, piece) in pieces.iter().enumerate() {
            let gap = || Gap::between(&pieces[..position], &pieces[position + 1..]);
            let stored: StoredPiece = match *piece {
                Piece::Atom(kind, text) => StoredPiece::Atom {
                    kind,
                    text: self.store_text(text),
                },
                Piece::Space => StoredPiece::Space(gap()),
                Piece::Line => StoredPiece::Line {
                    gap: gap(),
                    indent: 0,
                },
                Piece::Indented => StoredPiece::Line {
                    gap: gap(),
                    indent: 2,
                },
                Piece::Soft => StoredPiece::Soft(gap()),
                Piece::Open(indent) => StoredPiece::Open(indent),
                Piece::Close => StoredPiece::Close,
                Piece::Part(part) => StoredPiece::Part(part),
                Piece::Enclosed(part) => StoredPiece::Enclosed(part),
            };
            self.pieces.push(stored);
        }
        self.finish(sort, start)
    }

    fn store_text(&mut self, text: &str) -> TextRange {
        let start = self.text.len() as u32;
        self.text.push_str(text);
        let end = self.text.len() as u32;
        TextRange { start, end }
    }

    /// Makes a formula of the pieces stored from `start` on.
    fn finish(&mut self, sort: Sort, start: usize) -> Formula {
        let formula = Formula(self.rows.len() as u32);
        let pieces: Range<u32> = start as u32..self.pieces.len() as u32;
        self.rows.push(StoredFormula { sort, pieces });
        formula
    }

    pub fn atom(&mut self, kind: Kind, text: &str) -> Formula {
        self.add(Sort::Plain, &[Piece::Atom(kind, text)])
    }

    /// `items` with a comma, or any other punctuation, between them.
    pub fn separated(&mut self, items: &[Formula], separator: &str) -> Formula {
        let items = items.iter().copied().map(Piece::Part);
        let pieces: Vec<Piece> = joined(items, &[punctuation(separator), Piece::Soft]);
        self.add(Sort::Plain, &pieces)
    }

    /// A copy of the body of a binder, in which no part that mentions one of `bound` can be named,
    /// since the legend would take the variable out of its scope. A large body is left as it is.
    pub(super) fn binder_body(&mut self, body: Formula, bound: &[Formula]) -> Formula {
        let mut visits_left: usize = COPY_LIMIT;
        self.copy_as_plain(body, bound, &mut visits_left)
            .unwrap_or(body)
    }

    /// Returns the formula itself if it mentions none of `bound`, and nothing if visits run out.
    fn copy_as_plain(
        &mut self,
        formula: Formula,
        bound: &[Formula],
        visits_left: &mut usize,
    ) -> Option<Formula> {
        *visits_left = visits_left.checked_sub(1)?;
        let mut pieces: Vec<StoredPiece> = self.pieces(formula).to_vec();
        let mut mentions_bound = false;
        for piece in &mut pieces {
            if let StoredPiece::Part(part) | StoredPiece::Enclosed(part) = piece {
                let copy: Formula = self.copy_as_plain(*part, bound, visits_left)?;
                mentions_bound |= copy != *part || bound.contains(part);
                *part = copy;
            }
        }
        if !mentions_bound {
            return Some(formula);
        }
        let start: usize = self.pieces.len();
        self.pieces.extend(pieces);
        Some(self.finish(Sort::Plain, start))
    }

    pub(super) fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            text: self.text.len(),
            pieces: self.pieces.len(),
            rows: self.rows.len(),
        }
    }

    /// Drops the formulas added since a checkpoint, and keeps their memory for the next.
    pub(super) fn roll_back(&mut self, checkpoint: Checkpoint) {
        self.text.truncate(checkpoint.text);
        self.pieces.truncate(checkpoint.pieces);
        self.rows.truncate(checkpoint.rows);
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// Every formula, each after its parts.
    pub fn all(&self) -> impl DoubleEndedIterator<Item = Formula> + use<> {
        (0..self.rows.len() as u32).map(Formula)
    }

    pub fn sort(&self, formula: Formula) -> Sort {
        self.rows[formula.row()].sort
    }

    /// The formulas directly inside a formula.
    pub fn parts(&self, formula: Formula) -> impl Iterator<Item = Formula> {
        self.pieces(formula).iter().filter_map(|piece| piece.part())
    }

    /// By formula, how many times `roots` and the formulas that they reach mention it.
    pub fn uses(&self, roots: impl IntoIterator<Item = Formula>) -> Vec<u32> {
        let mut uses: Vec<u32> = vec![0; self.len()];
        for root in roots {
            uses[root.row()] += 1;
        }
        for formula in self.all().rev() {
            if uses[formula.row()] == 0 {
                continue;
            }
            for part in self.parts(formula) {
                uses[part.row()] += 1;
            }
        }
        uses
    }

    /// The letters and type names that any formula holds. A new name must differ from them all.
    pub fn letters(&self) -> impl Iterator<Item = &str> {
        self.pieces.iter().filter_map(|piece| match *piece {
            StoredPiece::Atom {
                kind: Kind::Letter | Kind::TypeVariable | Kind::TypeName,
                text,
            } => Some(self.atom_text(text)),
            _ => None,
        })
    }

    pub(super) fn pieces(&self, formula: Formula) -> &[StoredPiece] {
        let Range { start, end } = self.rows[formula.row()].pieces;
        &self.pieces[start as usize..end as usize]
    }

    pub(super) fn atom_text(&self, range: TextRange) -> &str {
        &self.text[range.start as usize..range.end as usize]
    }
}
