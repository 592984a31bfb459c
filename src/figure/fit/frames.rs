//! Cuts a sheet into the frames of a deck.
//!
//! An audience cannot turn the page, so a frame defines the names that it uses if it has the room.
//! If some frame has not, the whole legend follows on frames of its own.

use super::legend::{self, Legend, PageBreaks, Table};
use super::page::Page;
use crate::figure::sheet::{Item, Sheet, TextLine, TraceLine, TreePiece};
use crate::print::Width;

/// No frame could define more names than this, so the search for the ones that it needs stops here.
const MOST_NAMES_IN_A_FRAME: usize = 64;

/// So many last lines of a trace stay together, so that no frame holds a single one.
const LAST_LINES_TOGETHER: usize = 3;

pub(super) fn cut(sheet: Sheet, legend: &Legend, page: &Page, frame_height: Width) -> Vec<Sheet> {
    let mut deck = Deck {
        legend,
        page,
        frame_height,
        finished: Vec::new(),
        frame: Sheet {
            overflows: sheet.overflows,
            ..Sheet::default()
        },
        height_used: 0,
        mentions: Vec::new(),
        has_undefined_names: false,
    };
    for item in sheet.items {
        deck.add_item(item);
    }
    deck.finish_frame();
    if deck.has_undefined_names {
        deck.add_whole_legend();
    }
    deck.finished
}

struct Deck<'d> {
    legend: &'d Legend<'d>,
    page: &'d Page<'d>,
    frame_height: Width,
    finished: Vec<Sheet>,
    /// The frame that is being filled, its height so far, and the legend's entries that it uses.
    frame: Sheet,
    height_used: Width,
    mentions: Vec<usize>,
    /// Whether some finished frame had no room to define its names.
    has_undefined_names: bool,
}

impl Deck<'_> {
    fn add_item(&mut self, item: Item) {
        match item {
            // Each frame gets a legend of its own instead.
            Item::Legend { .. } => {}
            Item::Heading { lines } if lines.len() == 1 => {
                self.finish_frame();
                self.frame.title.clone_from(&lines[0].text);
            }
            Item::Heading { lines } | Item::Paragraph { lines } | Item::Verbatim { lines } => {
                self.add_text(&lines, |lines| Item::Paragraph { lines });
            }
            Item::Warning { lines } => self.add_text(&lines, |lines| Item::Warning { lines }),
            Item::Rows { rows } => self.add_trace(rows),
            Item::Trees { trees } => self.add_trees(trees),
            Item::Outline { .. } | Item::Drawing { .. } => self.frame.items.push(item),
        }
    }

    /// Adds a text in parts of half a frame, so that a long one can be split between frames.
    fn add_text(&mut self, lines: &[TextLine], as_item: fn(Vec<TextLine>) -> Item) {
        let line_height: Width = self.page.spacing.line;
        let half_frame = (self.frame_height / line_height / 2).max(1) as usize;
        for part in lines.chunks(half_frame) {
            let height: Width = (part.len() as Width + 1) * line_height;
            self.take_room(height, &TextLine::all_mentions(part));
            self.frame.items.push(as_item(part.to_vec()));
        }
    }

    fn add_trace(&mut self, lines: Vec<TraceLine>) {
        // The lines of a trace are an eighth further apart than those of a paragraph.
        let line_height: Width = self.page.spacing.line / 8 * 9;
        let count: usize = lines.len();
        for (position, line) in lines.into_iter().enumerate() {
            let is_first: bool = position == 0;
            let space_above: Width = if is_first { self.page.spacing.line } else { 0 };
            let kept_for_followers: Width = if position + LAST_LINES_TOGETHER == count {
                (LAST_LINES_TOGETHER as Width - 1) * line_height
            } else {
                0
            };
            self.take_room(
                space_above + line_height + kept_for_followers,
                &line.mentions,
            );
            self.height_used -= kept_for_followers;
            match self.frame.items.last_mut() {
                Some(Item::Rows { rows }) if !is_first => rows.push(line),
                _ => self.frame.items.push(Item::Rows { rows: vec![line] }),
            }
        }
    }

    fn add_trees(&mut self, trees: Vec<TreePiece>) {
        let mentions: Vec<usize> = trees
            .iter()
            .flat_map(|piece| &piece.mentions)
            .copied()
            .collect();
        self.take_room(
            TreePiece::tallest(&trees) + self.page.spacing.line,
            &mentions,
        );
        self.frame.items.push(Item::Trees { trees });
    }

    fn add_whole_legend(&mut self) {
        let rows_in_a_frame: Width = self.frame_height / legend::row_height(self.page);
        let most_rows = rows_in_a_frame.saturating_sub(1) as usize;
        for part in self
            .legend
            .whole_table()
            .into_items(most_rows, PageBreaks::Forbidden)
        {
            self.frame.items.push(part);
            self.finish_frame();
        }
    }

    /// Takes room for something that mentions these entries, on a new frame if need be.
    fn take_room(&mut self, height: Width, mentions: &[usize]) {
        if !self.has_room(height, mentions) {
            self.finish_frame();
        }
        self.height_used += height;
        self.mentions.extend(mentions);
    }

    fn has_room(&self, height: Width, mentions: &[usize]) -> bool {
        let height_after: Width = self.height_used + height;
        if self
            .legend_under(height_after, &[&self.mentions, mentions].concat())
            .is_some()
        {
            return true;
        }
        // If this frame or the next would lack its legend anyway, a new frame gains nothing.
        let legend_is_lost: bool = self.legend_under(height, mentions).is_none()
            || self
                .legend_under(self.height_used, &self.mentions)
                .is_none();
        legend_is_lost && height_after <= self.frame_height
    }

    /// The legend for some entries, if a frame can hold it under contents of this height.
    fn legend_under(&self, contents: Width, mentions: &[usize]) -> Option<Table> {
        let table: Table = self.legend.table_for(mentions, MOST_NAMES_IN_A_FRAME)?;
        let height: Width = match table.rows.len() as Width {
            0 => 0,
            rows => self.page.spacing.line + rows * legend::row_height(self.page),
        };
        (contents + height <= self.frame_height).then_some(table)
    }

    fn finish_frame(&mut self) {
        if self.frame.items.is_empty() {
            return;
        }
        if let Some(table) = self.legend_under(self.height_used, &self.mentions) {
            self.frame
                .items
                .extend(table.into_items(usize::MAX, PageBreaks::Forbidden));
        } else if !self.mentions.is_empty() {
            self.has_undefined_names = true;
        }
        renumber_slides(&mut self.frame);
        let next = Sheet {
            title: self.frame.title.clone(),
            ..Sheet::default()
        };
        self.finished.push(std::mem::replace(&mut self.frame, next));
        self.height_used = 0;
        self.mentions.clear();
    }
}

/// Numbers a frame's slides from 1, leaving none on which nothing appears.
fn renumber_slides(frame: &mut Sheet) {
    let mut slides: Vec<&mut usize> = Vec::new();
    for item in &mut frame.items {
        match item {
            Item::Rows { rows } => slides.extend(rows.iter_mut().map(|line| &mut line.slide)),
            Item::Trees { trees } => {
                let events = trees.iter_mut().flat_map(|piece| &mut piece.steps);
                slides.extend(events.map(|event| &mut event.slide));
            }
            _ => {}
        }
    }
    let mut numbers: Vec<usize> = slides.iter().map(|slide| **slide).collect();
    numbers.sort_unstable();
    numbers.dedup();
    for slide in slides {
        *slide = numbers.partition_point(|number| number <= slide);
    }
}
