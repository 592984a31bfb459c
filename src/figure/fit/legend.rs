//! The names that a section gives, and the `where` legend that defines them.

use super::plan::Planner;
use super::{Manner, Page};
use crate::figure::sheet::{Definition, Item, Piece, Text};
use crate::print::{Formula, Gap, Kind, Layout, Line, Notation, Sort, Token, Width, indexed};
use rustc_hash::{FxHashMap, FxHashSet};

/// How many names of each sort have been given.
pub(super) type Counts = [usize; 6];

/// TeX holds a whole alignment in memory, so a long legend comes in parts of so many rows.
const PART: usize = 200;
/// A legend of up to so many rows is not split between pages.
const SHORT: usize = 8;
/// In columns: the room for the word `where`, and between two definitions.
const WHERE: Width = 8;
const BETWEEN: Width = 5;

impl Planner<'_> {
    /// Numbers the named formulas of each sort, each after those that it mentions.
    pub fn christen(&mut self, counts: &mut Counts) {
        if self.named.is_empty() {
            return;
        }
        let formulas = &self.section.formulas;
        let taken: FxHashSet<&str> = formulas.letters().collect();
        // An outline defines a name before it uses it; a legend reads best from the contexts down.
        if !self.outlined {
            self.named.sort_by_key(|formula| formulas.sort(*formula));
        }
        let latin: bool = self.page.view.notation == Some(Notation::Tapl) && !self.outlined;
        let mut name = |formula: Formula| loop {
            let sort = formulas.sort(formula);
            let letter = match sort {
                Sort::Context => "Γ",
                Sort::Bindings => "Δ",
                Sort::Scheme if latin => "S",
                Sort::Type if latin => "T",
                Sort::Scheme => "σ",
                Sort::Type => "τ",
                Sort::Term | Sort::Plain => "e",
            };
            counts[sort as usize] += 1;
            let name = indexed(letter, counts[sort as usize]);
            if !taken.contains(name.as_str()) {
                return name;
            }
        };
        self.layout
            .christen(self.named.iter().map(|formula| (*formula, name(*formula))));
    }
}

struct Entry {
    name: Text,
    lines: Vec<Text>,
}

/// Writes lines in a page's markup, noting which names they mention.
pub(super) struct Legend<'p> {
    page: &'p Page<'p>,
    positions: FxHashMap<String, usize>,
    entries: Vec<Entry>,
}

impl<'p> Legend<'p> {
    pub fn new(planner: &Planner<'p>) -> Self {
        let (page, layout) = (planner.page, &planner.layout);
        let names: Vec<&str> = planner
            .named
            .iter()
            .filter_map(|formula| layout.name(*formula))
            .collect();
        let mut legend = Self {
            page,
            positions: names.iter().map(|name| name.to_string()).zip(0..).collect(),
            entries: Vec::new(),
        };
        let widest: Width = names
            .iter()
            .map(|name| page.metrics.atom(Kind::Letter, name))
            .max()
            .unwrap_or(0);
        let room: Width = match page.manner == Manner::Typeset || !planner.outlined {
            true => page
                .width
                .saturating_sub(page.columns(WHERE + 1) + widest + legend.equals()),
            false => Width::MAX,
        };
        for (name, formula) in names.iter().zip(&planner.named) {
            let lines = layout.lines(*formula, &[], room.max(page.columns(6)));
            legend.entries.push(Entry {
                name: legend.text(layout, &Line::atom(Kind::Letter, name)),
                lines: legend.texts(layout, &lines),
            });
        }
        legend
    }

    fn equals(&self) -> Width {
        self.page.metrics.atom(Kind::Relation, "=") + 2 * self.page.metrics.gap(Gap::Implied)
    }

    pub fn text(&self, layout: &Layout, line: &Line) -> Text {
        let position = |token: &Token| match token {
            Token::Atom(Kind::Letter, name) => self.positions.get(*name).copied(),
            _ => None,
        };
        Text {
            text: self.page.markup.line(line),
            width: layout.line_width(line),
            names: line.tokens.iter().filter_map(position).collect(),
        }
    }

    pub fn texts(&self, layout: &Layout, lines: &[Line]) -> Vec<Text> {
        lines.iter().map(|line| self.text(layout, line)).collect()
    }

    pub fn all(&self) -> Vec<usize> {
        (0..self.entries.len()).collect()
    }

    /// Some entries and all that they mention, in order; unless those are more than `most`.
    pub fn needed(&self, names: &[usize], most: usize) -> Option<Vec<usize>> {
        let mut found: FxHashSet<usize> = FxHashSet::default();
        let mut pending: Vec<usize> = names.to_vec();
        while let Some(entry) = pending.pop() {
            if found.insert(entry) {
                let lines = self.entries[entry].lines.iter();
                pending.extend(lines.flat_map(|line| &line.names));
            }
            if found.len() > most {
                return None;
            }
        }
        let mut found: Vec<usize> = found.into_iter().collect();
        found.sort_unstable();
        Some(found)
    }

    /// The rows that define some entries, in as many columns as fit, each read downwards.
    pub fn rows(&self, entries: &[usize], in_columns: bool) -> Vec<Vec<Definition>> {
        let entries: Vec<&Entry> = entries.iter().map(|entry| &self.entries[*entry]).collect();
        let width = |column: &[&Entry]| {
            let name: Width = Text::widest(column.iter().map(|entry| &entry.name));
            let text: Width = Text::widest(column.iter().flat_map(|entry| &entry.lines));
            name + self.equals() + text + self.page.columns(BETWEEN)
        };
        let room = self
            .page
            .width
            .saturating_sub(self.page.columns(WHERE - BETWEEN));
        let single = entries.iter().all(|entry| entry.lines.len() == 1);
        let heights = (2..=4)
            .rev()
            .map(|columns| entries.len().div_ceil(columns).max(1));
        let mut heights = heights.filter(|_| in_columns && single && entries.len() <= PART);
        let height =
            heights.find(|height| entries.chunks(*height).map(width).sum::<Width>() <= room);
        let mut rows: Vec<Vec<Definition>> = Vec::new();
        for column in entries.chunks(height.unwrap_or(usize::MAX)) {
            let lines = column.iter().flat_map(|entry| {
                entry.lines.iter().enumerate().map(|(i, line)| Definition {
                    name: if i == 0 {
                        entry.name.text.clone()
                    } else {
                        String::new()
                    },
                    text: line.text.clone(),
                })
            });
            for (i, line) in lines.enumerate() {
                rows.resize_with(rows.len().max(i + 1), Vec::new);
                rows[i].push(line);
            }
        }
        rows
    }
}

/// The height of one row of a legend.
pub(super) fn row_height(page: &Page) -> Width {
    page.spacing.line / 4 * 5
}

/// Whether a legend is short, and one page can hold it together with the item before it.
pub(super) fn stays_whole(page: &Page, rows: usize, before: Option<&Item>) -> bool {
    let above: Width = match before {
        Some(Item::Trees { trees }) => Piece::tallest(trees),
        _ => 0,
    };
    rows <= SHORT && above + (rows as Width + 1) * row_height(page) <= page.height
}

/// A legend's rows as items of at most `most` rows.
pub(super) fn parts(
    rows: &[Vec<Definition>],
    most: usize,
    whole: bool,
) -> impl Iterator<Item = Item> {
    (rows.chunks(most.clamp(1, PART)).enumerate()).map(move |(i, rows)| Item::Legend {
        rows: rows.to_vec(),
        continued: i > 0,
        whole,
    })
}
