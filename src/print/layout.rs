//! The widths of formulas, with some parts named and some terms elided.
//!
//! Widths are summed once, bottom up, and elision visits only what it shows. So measuring a
//! judgement costs no more than the line that it fills, however large its term or its type.

use super::formula::{Formula, Formulas, Gap, Kind, Sort, Stored};
use crate::base::stack::deep;
use unicode_width::UnicodeWidthStr;

/// A length in the unit of some [`Metrics`]. Sums saturate.
pub(crate) type Width = u32;

/// How much room tokens take in one medium.
pub(crate) trait Metrics: Sync {
    fn atom(&self, kind: Kind, text: &str) -> Width;
    fn gap(&self, gap: Gap) -> Width;
    /// The width of an average character, which is also the unit of indentation.
    fn column(&self) -> Width;
}

/// The metrics of a terminal.
pub(crate) struct Columns;

impl Metrics for Columns {
    fn atom(&self, _: Kind, text: &str) -> Width {
        let ascii = text.is_ascii();
        (if ascii { text.len() } else { text.width() }) as Width
    }

    fn gap(&self, _: Gap) -> Width {
        1
    }

    fn column(&self) -> Width {
        1
    }
}

pub(super) const ELLIPSIS: &str = "⋯";
/// Added to the space between two elided terms, whose dots would otherwise read as one row.
pub(super) const BETWEEN_ELLIPSES: Gap = Gap::Word;
/// In columns: a term or a single word this short is never elided, and a function this short stays in view.
const SHORT_TERM: Width = 5;
const SHORT_WORD: Width = 14;
const SHORT_HEAD: Width = 22;
/// In columns: the least room in which a part of a term is worth showing.
const GLIMPSE: Width = 9;

#[derive(Clone, Copy, Default)]
struct Size {
    /// Of the formula's own atoms and spaces.
    own: Width,
    /// With its parts.
    full: Width,
    /// With its subterms elided.
    skeleton: Width,
    named: bool,
}

#[derive(Clone)]
pub(crate) struct Layout<'f> {
    pub formulas: &'f Formulas,
    pub metrics: &'f dyn Metrics,
    sizes: Vec<Size>,
    /// The text of each name, for formulas that have been given one.
    names: Vec<Option<Box<str>>>,
    name: Width,
    parentheses: Width,
    ellipsis: Width,
    column: Width,
}

impl<'f> Layout<'f> {
    /// Measures every formula in full.
    pub fn new(formulas: &'f Formulas, metrics: &'f dyn Metrics) -> Self {
        let own = |piece: &Stored| match *piece {
            Stored::Atom(kind, start, end) => metrics.atom(kind, formulas.slice(start, end)),
            Stored::Space(gap) | Stored::Line(gap, _) | Stored::Soft(gap) => metrics.gap(gap),
            _ => 0,
        };
        let size = |formula: Formula| Size {
            own: (formulas.pieces(formula).iter().map(own)).fold(0, Width::saturating_add),
            ..Size::default()
        };
        let mut layout = Self {
            formulas,
            metrics,
            sizes: formulas.all().map(size).collect(),
            names: Vec::new(),
            name: metrics.atom(Kind::Letter, "Γ₁"),
            parentheses: 2 * metrics.atom(Kind::Symbol, "("),
            ellipsis: metrics.atom(Kind::Symbol, ELLIPSIS),
            column: metrics.column(),
        };
        layout.abbreviate(|_, _| false);
        layout
    }

    /// Measures again, naming each formula for which `wanted` holds, given its width once its own
    /// parts are named. Returns the named formulas, each after those that it mentions.
    pub fn abbreviate(&mut self, mut wanted: impl FnMut(Formula, Width) -> bool) -> Vec<Formula> {
        let mut named: Vec<Formula> = Vec::new();
        self.names.clear();
        for formula in self.formulas.all() {
            self.measure(formula);
            let size = &mut self.sizes[formula.row()];
            size.named = wanted(formula, size.full);
            named.extend(size.named.then_some(formula));
        }
        named
    }

    /// Gives the named formulas their texts. Until then each is as wide as `Γ₁`.
    // TRANSITIONAL
    pub fn christen(&mut self, names: impl IntoIterator<Item = (Formula, String)>) {
        self.set_names(names)
    }

    pub fn set_names(&mut self, names: impl IntoIterator<Item = (Formula, String)>) {
        self.names.resize(self.sizes.len(), None);
        for (formula, name) in names {
            self.names[formula.row()] = Some(name.into());
        }
        self.formulas
            .all()
            .for_each(|formula| self.measure(formula));
    }

    pub fn name(&self, formula: Formula) -> Option<&str> {
        self.names.get(formula.row())?.as_deref()
    }

    fn measure(&mut self, formula: Formula) {
        let Size { own, .. } = self.sizes[formula.row()];
        let (mut full, mut skeleton) = (own, own);
        for (_, least, most, around) in self.ranges(formula) {
            full = full.saturating_add(most).saturating_add(around);
            skeleton = skeleton.saturating_add(least).saturating_add(around);
        }
        let size = &mut self.sizes[formula.row()];
        (size.full, size.skeleton) = (full, skeleton);
    }

    /// Each part, with the least and the most room that it takes, and that of its parentheses.
    fn ranges(&self, formula: Formula) -> impl Iterator<Item = (Formula, Width, Width, Width)> {
        let within_term = self.formulas.sort(formula) == Sort::Term;
        let pieces: &[Stored] = self.formulas.pieces(formula);
        (pieces.iter().enumerate()).filter_map(move |(position, piece)| {
            let Stored::Part(part, enclosed) = *piece else {
                return None;
            };
            let size = self.sizes[part.row()];
            if size.named {
                let text = self.name(part);
                let width = text.map_or(self.name, |text| self.metrics.atom(Kind::Letter, text));
                return Some((part, width, width, 0));
            }
            let head = position == 0 && size.skeleton <= SHORT_HEAD * self.column;
            let least = match within_term && self.formulas.sort(part) == Sort::Term && !head {
                true if size.full <= SHORT_TERM * self.column => size.full,
                true if size.full == size.own && size.own <= SHORT_WORD * self.column => size.full,
                true if neighbour(&pieces[position..]).is_some() => {
                    self.ellipsis + self.metrics.gap(BETWEEN_ELLIPSES)
                }
                true => self.ellipsis,
                false => size.skeleton,
            };
            Some((
                part,
                least,
                size.full,
                Width::from(enclosed) * self.parentheses,
            ))
        })
    }

    /// The width of a formula on one line. A named formula is measured as its definition.
    pub fn width(&self, formula: Formula) -> Width {
        self.sizes[formula.row()].full
    }

    /// Elides subterms, the longest first, until the formula is no wider than `room` or only its
    /// outermost form is left. Adds them to `elided`, and returns the width that remains.
    pub fn elide(&self, formula: Formula, room: Width, elided: &mut Vec<Formula>) -> Width {
        let Size { full, skeleton, .. } = self.sizes[formula.row()];
        if full <= room || full == skeleton {
            return full;
        }
        let mut parts: Vec<(Formula, Width, Width, Width)> = self.ranges(formula).collect();
        parts.retain(|(_, least, most, _)| least < most);
        parts.sort_by_key(|(_, least, most, _)| most - least);
        let mut width = skeleton;
        for (i, (part, least, most, _)) in parts.iter().copied().enumerate() {
            let share =
                least.saturating_add(room.saturating_sub(width) / (parts.len() - i) as Width);
            let inner = self.sizes[part.row()].skeleton;
            let taken = if most <= share {
                most
            } else if inner <= least || inner <= share && share >= GLIMPSE * self.column {
                deep(|| self.elide(part, share, elided))
            } else {
                elided.push(part);
                least
            };
            width = (width - least).saturating_add(taken);
        }
        width
    }
}

/// If `pieces` begin with two parts that only a space separates, the second.
pub(super) fn neighbour(pieces: &[Stored]) -> Option<Formula> {
    use Stored::{Line, Part, Soft};
    match *pieces {
        [Part(_, false), Line(..) | Soft(_), Part(next, false), ..] => Some(next),
        _ => None,
    }
}
