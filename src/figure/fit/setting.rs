//! Writes a planned section out as a sheet, block by block, with its legend.

use super::legend::{self, Legend};
use super::plan::Planner;
use super::{Manner, Page, rows};
use crate::figure::Block;
use crate::figure::sheet::{Item, Sheet, Text};
use crate::print::{Formula, Formulas, Gap, Kind, Layout, Line, Token, Width};

pub(super) struct Setter<'s, 'p> {
    pub planner: &'s Planner<'p>,
    pub page: &'p Page<'p>,
    pub legend: Legend<'p>,
    /// How many steps have been numbered, and how many pieces named.
    pub steps: usize,
    pub pieces: usize,
}

pub(super) fn set<'p>(planner: &Planner<'p>) -> (Sheet, Legend<'p>) {
    let (page, blocks) = (planner.page, &planner.section.blocks);
    let mut setter = Setter {
        planner,
        page,
        legend: Legend::new(planner),
        steps: 0,
        pieces: 0,
    };
    let mut sheet = Sheet::default();
    // The legend goes before any verbatim text at the end, which has no names.
    let mut end: usize = 0;
    for block in blocks {
        sheet.items.extend(setter.block(block));
        if !matches!(block, Block::Verbatim(_)) {
            end = sheet.items.len();
        }
    }
    let too_wide = |item: &Item| matches!(item, Item::Trees { trees } if trees.iter().any(|piece| piece.width > page.width));
    sheet.overflows = sheet.items.iter().any(too_wide);
    let rows = setter.legend.rows(&setter.legend.all(), !planner.outlined);
    if planner.outlined {
        let lines = rows.iter().flatten().map(|line| Text {
            text: format!("{} = {}", line.name, line.text),
            ..Text::default()
        });
        if !rows.is_empty() {
            let lines: Vec<Text> = lines.collect();
            sheet.items.insert(0, Item::Paragraph { lines });
        }
    } else {
        let whole: bool = legend::stays_whole(page, rows.len(), sheet.items[..end].last());
        sheet
            .items
            .splice(end..end, legend::parts(&rows, usize::MAX, whole));
    }
    (sheet, setter.legend)
}

impl Setter<'_, '_> {
    fn block(&mut self, block: &Block) -> Vec<Item> {
        let room: Width = self.page.width;
        vec![match block {
            // Bold type is wider.
            Block::Heading(text) => Item::Heading {
                lines: self.paragraph(*text, room / 8 * 7),
            },
            Block::Paragraph(text) => Item::Paragraph {
                lines: self.paragraph(*text, room),
            },
            Block::Warning(text) => Item::Warning {
                lines: self.paragraph(*text, room),
            },
            Block::Verbatim(text) => Item::Verbatim {
                lines: self.verbatim(text),
            },
            Block::Rows(rows) => Item::Rows {
                rows: rows::set(self, rows),
            },
            Block::Tree(tree) => {
                let listing = self.planner.listing(tree).map(Block::Paragraph);
                let mut items: Vec<Item> = listing.map_or(Vec::new(), |term| self.block(&term));
                items.extend(self.trees(std::slice::from_ref(tree), true));
                return items;
            }
            Block::Rules(trees) => return self.trees(trees, false),
        }]
    }

    fn paragraph(&self, text: Formula, room: Width) -> Vec<Text> {
        let layout: &Layout = if self.planner.is_short(text) {
            &self.planner.whole
        } else {
            &self.planner.layout
        };
        let unbroken = self.page.manner == Manner::Outline;
        let lines = layout.lines(text, &[], if unbroken { Width::MAX } else { room });
        self.legend.texts(layout, &lines)
    }

    fn verbatim(&self, text: &str) -> Vec<Text> {
        let mut formulas = Formulas::default();
        let each: Vec<Formula> = text.lines().map(|line| formulas.verbatim(line)).collect();
        let layout = Layout::new(&formulas, self.page.metrics);
        let room = if self.page.manner == Manner::Typeset {
            self.page.width
        } else {
            Width::MAX
        };
        let lines = each
            .into_iter()
            .flat_map(|line| layout.lines(line, &[], room));
        lines.map(|line| self.legend.text(&layout, &line)).collect()
    }

    /// Lines in the page's markup, the last of them marked if they are a failure.
    pub fn marked(&self, layout: &Layout, mut lines: Vec<Line>, failed: bool) -> Vec<Text> {
        if let Some(last) = lines.last_mut().filter(|_| failed) {
            last.tokens
                .extend([Token::Gap(Gap::Word), Token::Atom(Kind::Symbol, "✗")]);
        }
        self.legend.texts(layout, &lines)
    }
}
