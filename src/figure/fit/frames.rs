//! Cuts a sheet into the frames of a deck. A frame defines the names that it uses if it has the
//! room; otherwise the whole legend follows on frames of its own.

use super::Page;
use super::legend::{self, Legend};
use crate::figure::sheet::{Item, Piece, Sheet};
use crate::print::Width;

struct Cutter<'c> {
    legend: &'c Legend<'c>,
    line: Width,
    legend_row: Width,
    height: Width,
    frames: Vec<Sheet>,
    current: Sheet,
    /// The height of the current frame so far, and the entries of the legend that it mentions.
    used: Width,
    names: Vec<usize>,
    /// Whether some frame had no room to define its names.
    undefined: bool,
}

pub(super) fn cut(sheet: Sheet, legend: &Legend, page: &Page, height: Width) -> Vec<Sheet> {
    let mut cutter = Cutter {
        legend,
        line: page.spacing.line,
        legend_row: legend::row_height(page),
        height,
        frames: Vec::new(),
        current: Sheet {
            overflows: sheet.overflows,
            ..Sheet::default()
        },
        used: 0,
        names: Vec::new(),
        undefined: false,
    };
    for item in sheet.items {
        cutter.item(item);
    }
    cutter.close();
    if cutter.undefined {
        let most = (height / cutter.legend_row).saturating_sub(1) as usize;
        for part in legend::parts(&legend.rows(&legend.all(), true), most, true) {
            cutter.current.items.push(part);
            cutter.close();
        }
    }
    cutter.frames
}

impl Cutter<'_> {
    fn item(&mut self, item: Item) {
        let line = self.line;
        match item {
            // Each frame has its own.
            Item::Legend { .. } => {}
            Item::Heading { lines } if lines.len() == 1 => {
                self.close();
                self.current.title.clone_from(&lines[0].text);
            }

            Item::Heading { ref lines }
            | Item::Paragraph { ref lines }
            | Item::Warning { ref lines }
            | Item::Verbatim { ref lines } => {
                for part in lines.chunks((self.height / line / 2).max(1) as usize) {
                    let names: Vec<usize> =
                        part.iter().flat_map(|line| line.names.clone()).collect();
                    self.make_room((part.len() as Width + 1) * line, &names);
                    let lines = part.to_vec();
                    self.current.items.push(match item {
                        Item::Warning { .. } => Item::Warning { lines },
                        _ => Item::Paragraph { lines },
                    });
                }
            }
            Item::Rows { rows } => {
                let (count, height): (usize, Width) = (rows.len(), line / 8 * 9);
                for (i, row) in rows.into_iter().enumerate() {
                    // The last three rows stay together, so that no frame holds only a widow.
                    let following: Width = if i + 3 == count { 2 * height } else { 0 };
                    self.make_room(
                        height + following + if i == 0 { line } else { 0 },
                        &row.names,
                    );
                    self.used -= following;
                    match self.current.items.last_mut() {
                        Some(Item::Rows { rows }) if i > 0 => rows.push(row),
                        _ => self.current.items.push(Item::Rows { rows: vec![row] }),
                    }
                }
            }
            Item::Trees { ref trees } => {
                let names: Vec<usize> =
                    trees.iter().flat_map(|piece| piece.names.clone()).collect();
                self.make_room(Piece::tallest(trees) + line, &names);
                self.current.items.push(item);
            }
            Item::Outline { .. } | Item::Drawing { .. } => self.current.items.push(item),
        }
    }

    /// The legend for some names, if it fits under `used`.
    fn legend_under(&self, used: Width, names: &[usize]) -> Option<Vec<Item>> {
        let rows = self.legend.rows(&self.legend.needed(names, 64)?, true);
        let height = if rows.is_empty() {
            0
        } else {
            rows.len() as Width * self.legend_row + self.line
        };
        (used + height <= self.height).then(|| legend::parts(&rows, usize::MAX, true).collect())
    }

    /// Begins a new frame unless this one can take something more, with the names that it uses.
    fn make_room(&mut self, height: Width, names: &[usize]) {
        let fits = self
            .legend_under(self.used + height, &[&self.names, names].concat())
            .is_some();
        let hopeless = self.legend_under(height, names).is_none()
            || self.legend_under(self.used, &self.names).is_none();
        if !(fits || hopeless && self.used + height <= self.height) {
            self.close();
        }
        self.used += height;
        self.names.extend(names);
    }

    fn close(&mut self) {
        if self.current.items.is_empty() {
            return;
        }
        match self.legend_under(self.used, &self.names) {
            Some(legend) => self.current.items.extend(legend),
            None => self.undefined |= !self.names.is_empty(),
        }
        renumber(&mut self.current);
        let next = Sheet {
            title: self.current.title.clone(),
            ..Sheet::default()
        };
        self.frames.push(std::mem::replace(&mut self.current, next));
        (self.used, self.names) = (0, Vec::new());
    }
}

/// Numbers a frame's slides from 1, with none on which nothing appears.
fn renumber(frame: &mut Sheet) {
    let mut slides: Vec<&mut usize> = Vec::new();
    for item in &mut frame.items {
        match item {
            Item::Rows { rows } => slides.extend(rows.iter_mut().map(|row| &mut row.slide)),
            Item::Trees { trees } => {
                let steps = trees.iter_mut().flat_map(|piece| &mut piece.steps);
                slides.extend(steps.map(|step| &mut step.slide));
            }
            _ => {}
        }
    }
    let mut used: Vec<usize> = slides.iter().map(|slide| **slide).collect();
    used.sort_unstable();
    used.dedup();
    for slide in slides {
        *slide = used.partition_point(|other| other <= slide);
    }
}
