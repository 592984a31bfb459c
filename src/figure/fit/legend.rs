//! The names that a section gives, such as Γ₁ and τ₁, and the `where` legend that defines them.

use super::page::Page;
use super::plan::{PlannedSection, TreeForm, UNLIMITED};
use super::writer::Writer;
use crate::figure::sheet::{Item, LegendLine, TextLine, TreePiece};
use crate::print::{Formula, Gap, Kind, Layout, Line, Notation, Sort, Style, Width, indexed};
use rustc_hash::FxHashSet;
use std::collections::{BTreeMap, BTreeSet};

/// TeX holds a whole table in memory, so a long legend comes in parts of so many rows.
const MOST_ROWS_IN_A_PART: usize = 200;

/// A legend of up to so many rows is not split between pages.
const SHORT_LEGEND: usize = 8;

/// The most definitions that stand side by side.
const MOST_TABLE_COLUMNS: usize = 4;

/// In columns of text: the word `where` with its spaces, the space between two definitions, and
/// the least room for the right side of one.
const WHERE: Width = 8;
const BETWEEN_DEFINITIONS: Width = 5;
const LEAST_ROOM: Width = 6;

/// How many names of each sort have been given.
#[derive(Default)]
pub(super) struct NameCounts(BTreeMap<Sort, usize>);

/// Puts the formulas that the plan names in the legend's order, and gives each its name.
pub(super) fn give_names(planned: &mut PlannedSection, counts: &mut NameCounts) {
    if planned.named.is_empty() {
        return;
    }
    let formulas = &planned.section.formulas;
    // An outline defines a name before it uses it, and in any notation its letters are Greek. A
    // legend reads best from the contexts down, in the letters of its notation.
    let mut style: &Style = Style::math();
    if planned.form == TreeForm::Drawn {
        planned.named.sort_by_key(|formula| formulas.sort(*formula));
        style = planned.page.view.notation.map_or(style, Notation::style);
    }

    let taken: FxHashSet<&str> = formulas.letters().collect();
    let mut names: Vec<(Formula, String)> = Vec::with_capacity(planned.named.len());
    for &formula in &planned.named {
        let sort: Sort = formulas.sort(formula);
        let count: &mut usize = counts.0.entry(sort).or_default();
        let name: String = loop {
            *count += 1;
            let name: String = indexed(letter_for(sort, style), *count);
            if !taken.contains(name.as_str()) {
                break name;
            }
        };
        names.push((formula, name));
    }
    planned.abbreviated.set_names(names);
}

fn letter_for(sort: Sort, style: &Style) -> &str {
    let letters = &style.metavariables;
    match sort {
        Sort::Context => &letters.context,
        Sort::Bindings => &letters.bindings,
        Sort::Scheme => &letters.scheme,
        Sort::Type => &letters.ty,
        Sort::Term | Sort::Plain => &letters.term,
    }
}

/// A name and what it stands for.
struct Entry {
    name: TextLine,
    lines: Vec<TextLine>,
}

impl Entry {
    fn legend_lines(&self) -> Vec<LegendLine> {
        let mut name: String = self.name.text.clone();
        // Only the first line has the name.
        let with_name = |line: &TextLine| LegendLine {
            name: std::mem::take(&mut name),
            text: line.text.clone(),
        };
        self.lines.iter().map(with_name).collect()
    }
}

/// The definitions of a section's names, written.
pub(super) struct Legend<'p> {
    page: &'p Page<'p>,
    entries: Vec<Entry>,
}

impl<'p> Legend<'p> {
    pub fn new(writer: &Writer<'p>) -> Self {
        let page: &Page = writer.page;
        let named: &[Formula] = &writer.planned.named;
        let layout: &Layout = &writer.planned.abbreviated;
        let names: Vec<TextLine> = named
            .iter()
            .filter_map(|formula| layout.name(*formula))
            .map(|name| writer.line(layout, &Line::atom(Kind::Letter, name)))
            .collect();

        let room: Width = if writer.planned.form == TreeForm::Drawn {
            let left_side = page.columns(WHERE + 1) + TextLine::widest(&names) + equals_width(page);
            page.width
                .saturating_sub(left_side)
                .max(page.columns(LEAST_ROOM))
        } else {
            UNLIMITED
        };
        let entry = |(name, formula): (TextLine, &Formula)| Entry {
            name,
            lines: writer.formula(layout, *formula, room),
        };
        let entries: Vec<Entry> = names.into_iter().zip(named).map(entry).collect();
        Self { page, entries }
    }

    /// The whole legend as the lines with which an outline begins, unless it is empty.
    pub fn as_paragraph(&self) -> Option<Item> {
        let lines: Vec<TextLine> = self
            .entries
            .iter()
            .flat_map(Entry::legend_lines)
            .map(|line| TextLine {
                text: format!("{} = {}", line.name, line.text),
                ..TextLine::default()
            })
            .collect();
        (!lines.is_empty()).then_some(Item::Paragraph { lines })
    }

    /// The whole legend as a table that follows the item `before`.
    pub fn as_table_after(&self, before: Option<&Item>) -> Vec<Item> {
        let table: Table = self.whole_table();
        let height_before: Width = match before {
            Some(Item::Trees { trees }) => TreePiece::tallest(trees),
            _ => 0,
        };
        let row_count: usize = table.rows.len();
        let shares_page: bool = row_count <= SHORT_LEGEND
            && height_before + (row_count as Width + 1) * row_height(self.page) <= self.page.height;
        let breaks = if shares_page {
            PageBreaks::Forbidden
        } else {
            PageBreaks::Allowed
        };
        table.into_items(usize::MAX, breaks)
    }

    pub fn whole_table(&self) -> Table {
        let entries: Vec<&Entry> = self.entries.iter().collect();
        self.table(&entries)
    }

    /// The table of some entries and of all that they mention, unless those are more than `most`.
    pub fn table_for(&self, mentions: &[usize], most: usize) -> Option<Table> {
        let mut needed: BTreeSet<usize> = BTreeSet::new();
        let mut pending: Vec<usize> = mentions.to_vec();
        while let Some(entry) = pending.pop() {
            if needed.insert(entry) {
                pending.extend(TextLine::all_mentions(&self.entries[entry].lines));
            }
            if needed.len() > most {
                return None;
            }
        }
        let entries: Vec<&Entry> = needed.iter().map(|entry| &self.entries[*entry]).collect();
        Some(self.table(&entries))
    }

    /// Sets entries in as many columns as fit, each of which is read downwards.
    fn table(&self, entries: &[&Entry]) -> Table {
        let mut rows: Vec<Vec<LegendLine>> = Vec::new();
        for column in entries.chunks(self.entries_in_a_column(entries)) {
            let lines = column.iter().flat_map(|entry| entry.legend_lines());
            for (position, line) in lines.enumerate() {
                match rows.get_mut(position) {
                    Some(row) => row.push(line),
                    None => rows.push(vec![line]),
                }
            }
        }
        Table { rows }
    }

    fn entries_in_a_column(&self, entries: &[&Entry]) -> usize {
        let all: usize = entries.len().max(1);
        let has_broken_entry: bool = entries.iter().any(|entry| entry.lines.len() != 1);
        if has_broken_entry || entries.len() > MOST_ROWS_IN_A_PART {
            return all;
        }
        // Each column counts a space after it, which the last one does not need.
        let room: Width = self
            .page
            .width
            .saturating_sub(self.page.columns(WHERE - BETWEEN_DEFINITIONS));
        for column_count in (2..=MOST_TABLE_COLUMNS).rev() {
            let length: usize = all.div_ceil(column_count);
            let widths = entries
                .chunks(length)
                .map(|column| self.column_width(column));
            if widths.sum::<Width>() <= room {
                return length;
            }
        }
        all
    }

    fn column_width(&self, column: &[&Entry]) -> Width {
        let names: Width = TextLine::widest(column.iter().map(|entry| &entry.name));
        let meanings: Width = TextLine::widest(column.iter().flat_map(|entry| &entry.lines));
        names + equals_width(self.page) + meanings + self.page.columns(BETWEEN_DEFINITIONS)
    }
}

/// Definitions in rows and columns.
pub(super) struct Table {
    pub rows: Vec<Vec<LegendLine>>,
}

/// Whether a page may end inside a legend, or just before it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum PageBreaks {
    Allowed,
    Forbidden,
}

impl Table {
    /// The table in parts of at most `most_rows` rows. An empty table has no part.
    pub fn into_items(self, most_rows: usize, breaks: PageBreaks) -> Vec<Item> {
        let parts = self.rows.chunks(most_rows.clamp(1, MOST_ROWS_IN_A_PART));
        parts
            .enumerate()
            .map(|(position, rows)| Item::Legend {
                rows: rows.to_vec(),
                continued: position > 0,
                whole: breaks == PageBreaks::Forbidden,
            })
            .collect()
    }
}

/// The height of one row of a legend.
pub(super) fn row_height(page: &Page) -> Width {
    page.spacing.line / 4 * 5
}

fn equals_width(page: &Page) -> Width {
    page.metrics.atom(Kind::Relation, "=") + 2 * page.metrics.gap(Gap::Implied)
}
