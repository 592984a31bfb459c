//! Formulas in a medium: their widths, with some parts named and some terms elided, and their lines.
//!
//! Widths are summed once, bottom up, and elision visits only what it shows. So measuring a
//! judgement costs no more than the line that it fills, however large its term or its type.
//!
//! This file measures. `tokens` writes a formula out, `breaking` breaks it at its spaces, `wrapping`
//! cuts what is still too wide, and `text` is for those who only want a string.

mod breaking;
mod metrics;
mod text;
mod tokens;
mod wrapping;

pub(crate) use metrics::{Columns, Metrics, Width};
pub(crate) use tokens::{Line, Token};

use super::formula::{Formula, Formulas, Gap, Kind, Sort, StoredPiece};
use crate::base::stack::deep;

/// What an elided term is shown as.
const ELLIPSIS: &str = "⋯";
/// Added to the space between two elided terms, whose dots would otherwise read as one row.
const BETWEEN_ELLIPSES: Gap = Gap::Word;

/// In columns: a term this short is never elided.
const SHORT_TERM: Width = 5;
/// In columns: nor is a single word this short.
const SHORT_WORD: Width = 14;
/// In columns: the function of an application stays in view if it can be made this short.
const SHORT_FUNCTION: Width = 22;
/// In columns: the least room in which a part of a term is worth showing.
const USEFUL_ROOM: Width = 9;

/// The widths of one formula on one line.
#[derive(Clone, Copy, Default)]
struct Size {
    /// Of its own atoms and spaces.
    own: Width,
    /// With its parts.
    full: Width,
    /// With its subterms elided.
    skeleton: Width,
    /// Whether other formulas show a name in its place.
    is_named: bool,
}

/// The room that a part takes in the formula around it.
struct PartSize {
    part: Formula,
    /// With as much elided as may be.
    least: Width,
    /// With nothing elided.
    most: Width,
    parentheses: Width,
}

/// The formulas of a table, measured in one medium.
#[derive(Clone)]
pub(crate) struct Layout<'f> {
    pub formulas: &'f Formulas,
    pub metrics: &'f dyn Metrics,
    sizes: Vec<Size>,
    /// By formula, the text of its name. It is empty until [`Layout::set_names`].
    names: Vec<Option<Box<str>>>,
    /// What a name is taken to measure until it has a text.
    typical_name_width: Width,
    parentheses_width: Width,
    ellipsis_width: Width,
    column_width: Width,
}

impl<'f> Layout<'f> {
    /// Measures every formula in full.
    pub fn new(formulas: &'f Formulas, metrics: &'f dyn Metrics) -> Self {
        let own_size = |formula: Formula| Size {
            own: own_width(formulas, formula, metrics),
            ..Size::default()
        };
        let mut layout = Self {
            formulas,
            metrics,
            sizes: formulas.all().map(own_size).collect(),
            names: Vec::new(),
            typical_name_width: metrics.atom(Kind::Letter, "Γ₁"),
            parentheses_width: 2 * metrics.atom(Kind::Symbol, "("),
            ellipsis_width: metrics.atom(Kind::Symbol, ELLIPSIS),
            column_width: metrics.column(),
        };
        layout.measure_all();
        layout
    }

    /// Measures again, naming each formula for which `wanted` holds, given its width once its own
    /// parts are named. Returns the named formulas, each after those that it mentions.
    pub fn abbreviate(&mut self, mut wanted: impl FnMut(Formula, Width) -> bool) -> Vec<Formula> {
        let mut named: Vec<Formula> = Vec::new();
        self.names.clear();
        for formula in self.formulas.all() {
            self.measure(formula);
            let size: &mut Size = &mut self.sizes[formula.row()];
            size.is_named = wanted(formula, size.full);
            if size.is_named {
                named.push(formula);
            }
        }
        named
    }

    /// Gives the formulas that [`Layout::abbreviate`] chose the texts of their names.
    pub fn set_names(&mut self, names: impl IntoIterator<Item = (Formula, String)>) {
        self.names.resize(self.sizes.len(), None);
        for (formula, name) in names {
            self.names[formula.row()] = Some(name.into());
        }
        self.measure_all();
    }

    pub fn name(&self, formula: Formula) -> Option<&str> {
        self.names.get(formula.row())?.as_deref()
    }

    /// The width of a formula on one line. A named formula is measured as its definition.
    pub fn width(&self, formula: Formula) -> Width {
        self.sizes[formula.row()].full
    }

    fn measure_all(&mut self) {
        for formula in self.formulas.all() {
            self.measure(formula);
        }
    }

    /// Sums the widths of a formula whose parts have been measured.
    fn measure(&mut self, formula: Formula) {
        let mut full: Width = self.sizes[formula.row()].own;
        let mut skeleton: Width = full;
        for part in self.part_sizes(formula) {
            full = full
                .saturating_add(part.most)
                .saturating_add(part.parentheses);
            skeleton = skeleton
                .saturating_add(part.least)
                .saturating_add(part.parentheses);
        }
        let size: &mut Size = &mut self.sizes[formula.row()];
        size.full = full;
        size.skeleton = skeleton;
    }

    fn part_sizes(&self, formula: Formula) -> impl Iterator<Item = PartSize> {
        let count: usize = self.formulas.pieces(formula).len();
        (0..count).filter_map(move |position| self.part_size(formula, position))
    }

    /// The size of the piece at a position of a formula, if that piece is a part.
    fn part_size(&self, formula: Formula, position: usize) -> Option<PartSize> {
        let pieces: &[StoredPiece] = &self.formulas.pieces(formula)[position..];
        let part: Formula = pieces[0].part()?;
        let size: Size = self.sizes[part.row()];
        if size.is_named {
            let width: Width = match self.name(part) {
                Some(name) => self.metrics.atom(Kind::Letter, name),
                None => self.typical_name_width,
            };
            return Some(PartSize {
                part,
                least: width,
                most: width,
                parentheses: 0,
            });
        }

        let is_subterm: bool =
            self.formulas.sort(formula) == Sort::Term && self.formulas.sort(part) == Sort::Term;
        let is_short_function: bool =
            position == 0 && size.skeleton <= self.columns(SHORT_FUNCTION);
        let least: Width = if !is_subterm || is_short_function {
            size.skeleton
        } else if self.is_too_short_to_elide(size) {
            size.full
        } else if adjacent_part(pieces).is_some() {
            self.ellipsis_width + self.metrics.gap(BETWEEN_ELLIPSES)
        } else {
            self.ellipsis_width
        };
        let parentheses: Width = match pieces[0] {
            StoredPiece::Enclosed(_) => self.parentheses_width,
            _ => 0,
        };
        Some(PartSize {
            part,
            least,
            most: size.full,
            parentheses,
        })
    }

    fn is_too_short_to_elide(&self, size: Size) -> bool {
        let is_word: bool = size.full == size.own;
        size.full <= self.columns(if is_word { SHORT_WORD } else { SHORT_TERM })
    }

    fn columns(&self, count: Width) -> Width {
        count * self.column_width
    }

    /// Elides subterms, the longest first, until the formula is no wider than `room` or only its
    /// outermost form is left. Adds them to `elided`, and returns the width that remains.
    pub fn elide(&self, formula: Formula, room: Width, elided: &mut Vec<Formula>) -> Width {
        let Size { full, skeleton, .. } = self.sizes[formula.row()];
        if full <= room || full == skeleton {
            return full;
        }
        let mut parts: Vec<PartSize> = self
            .part_sizes(formula)
            .filter(|size| size.least < size.most)
            .collect();
        // Each part is offered an equal share of the spare room. The short ones go first, so that
        // what they leave over goes to the long ones.
        parts.sort_by_key(|size| size.most - size.least);
        let mut width: Width = skeleton;
        for (position, size) in parts.iter().enumerate() {
            let spare: Width = room.saturating_sub(width) / (parts.len() - position) as Width;
            let taken: Width = self.elide_part(size, size.least.saturating_add(spare), elided);
            width = (width - size.least).saturating_add(taken);
        }
        width
    }

    /// Fits a part into its share of the room: whole, shortened, or as an ellipsis.
    fn elide_part(&self, size: &PartSize, share: Width, elided: &mut Vec<Formula>) -> Width {
        if size.most <= share {
            return size.most;
        }
        let skeleton: Width = self.sizes[size.part.row()].skeleton;
        let is_worth_showing: bool = skeleton <= share && share >= self.columns(USEFUL_ROOM);
        if skeleton <= size.least || is_worth_showing {
            return deep(|| self.elide(size.part, share, elided));
        }
        elided.push(size.part);
        size.least
    }
}

/// The width of a formula's own atoms and spaces.
fn own_width(formulas: &Formulas, formula: Formula, metrics: &dyn Metrics) -> Width {
    let width = |piece: &StoredPiece| match *piece {
        StoredPiece::Atom { kind, text } => metrics.atom(kind, formulas.atom_text(text)),
        StoredPiece::Space(gap) | StoredPiece::Line { gap, .. } | StoredPiece::Soft(gap) => {
            metrics.gap(gap)
        }
        _ => 0,
    };
    formulas
        .pieces(formula)
        .iter()
        .map(width)
        .fold(0, Width::saturating_add)
}

/// If `pieces` begin with two parts that only a space separates, the second.
fn adjacent_part(pieces: &[StoredPiece]) -> Option<Formula> {
    use StoredPiece::{Line, Part, Soft};
    match *pieces {
        [Part(_), Line { .. } | Soft(_), Part(next), ..] => Some(next),
        _ => None,
    }
}
