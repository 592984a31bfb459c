//! Writes the rows of a trace: indented by depth, broken to the page, with their notes in a column.

use super::page::{Medium, Page};
use super::writer::{Writer, mark_as_failed};
use crate::figure::TraceRow;
use crate::figure::sheet::{TextLine, TraceLine};
use crate::print::Width;

/// In columns: one level of depth, where there is room.
const LEVEL: Width = 2;

/// In columns: the least space between a row and its note.
const BEFORE_NOTE: Width = 3;

pub(super) fn write(writer: &mut Writer, rows: &[TraceRow]) -> Vec<TraceLine> {
    let page: &Page = writer.page;
    let indentation = Indentation::new(page, rows);
    let broken: Vec<BrokenRow> = rows
        .iter()
        .map(|row| BrokenRow::new(writer, row, indentation.margin(row)))
        .collect();
    let note_column: Width = note_column(page, &broken);

    let mut lines: Vec<TraceLine> = Vec::new();
    for (row, broken) in rows.iter().zip(broken) {
        if row.pause || writer.slide == 0 {
            writer.slide += 1;
        }
        let blank = TraceLine {
            depth: indentation.levels(row),
            level_width: page.in_columns(indentation.level_width),
            failed: row.failed,
            slide: writer.slide,
            ..TraceLine::default()
        };
        lines.extend(broken.into_lines(page, note_column, &blank));
    }
    lines
}

/// Depth takes at most a third of the page. Levels first get narrower, and then stop counting.
struct Indentation {
    level_width: Width,
    most_levels: usize,
}

impl Indentation {
    fn new(page: &Page, rows: &[TraceRow]) -> Self {
        let room: Width = page.width / 3;
        let deepest: usize = rows.iter().map(|row| row.depth).max().unwrap_or(0);
        let narrowest: Width = match page.medium {
            Medium::Typeset => page.columns(1) / 2,
            Medium::Terminal | Medium::OutlineFile => page.columns(1),
        };
        let even_share = (room as usize / deepest.max(1)) as Width;
        let level_width: Width = even_share.clamp(narrowest, page.columns(LEVEL));
        Self {
            level_width,
            most_levels: (room / level_width) as usize,
        }
    }

    fn levels(&self, row: &TraceRow) -> usize {
        row.depth.min(self.most_levels)
    }

    fn margin(&self, row: &TraceRow) -> Width {
        self.levels(row) as Width * self.level_width
    }
}

/// A row whose formula and note have been broken into lines.
struct BrokenRow {
    margin: Width,
    formula: Vec<TextLine>,
    note: Vec<TextLine>,
}

impl BrokenRow {
    fn new(writer: &Writer, row: &TraceRow, margin: Width) -> Self {
        let room: Width = writer.page.width - margin;
        let gap: Width = writer.page.columns(BEFORE_NOTE);
        let mut formula: Vec<TextLine> = write_formula(writer, row, room);
        let note: Vec<TextLine> = match row.note {
            Some(note) => {
                writer.formula(&writer.planned.abbreviated, note, room.saturating_sub(gap))
            }
            None => Vec::new(),
        };

        // A note on a line of its own is easily read with the next row. So if no line has room
        // for it, the formula makes way, provided that this costs it only one more line.
        if let [note] = &note[..] {
            let room_beside: Width = room.saturating_sub(note.width + gap);
            let is_crowded_out: bool = formula.iter().all(|line| line.width > room_beside);
            if is_crowded_out && room_beside > room / 2 {
                let narrower: Vec<TextLine> = write_formula(writer, row, room_beside);
                if narrower.len() <= formula.len() + 1 {
                    formula = narrower;
                }
            }
        }
        Self {
            margin,
            formula,
            note,
        }
    }

    /// The first place where a note could begin, beside a line of this width.
    fn note_start(&self, page: &Page, width: Width) -> Width {
        self.margin + width + page.columns(BEFORE_NOTE)
    }

    /// A note of one line goes beside the first line that has room for it, and any other below.
    fn into_lines(self, page: &Page, note_column: Width, blank: &TraceLine) -> Vec<TraceLine> {
        let latest_start: Width = page.width.saturating_sub(TextLine::widest(&self.note));
        let column: Width = note_column.min(latest_start);
        let mut lines: Vec<TraceLine> = Vec::new();
        for line in &self.formula {
            lines.push(TraceLine {
                text: line.text.clone(),
                mentions: line.mentions.clone(),
                ..blank.clone()
            });
        }

        let add_note = |line: &mut TraceLine, note: &TextLine, start: Width| {
            line.note.clone_from(&note.text);
            line.note_start = page.in_columns(start);
            line.mentions.extend(&note.mentions);
        };
        let starts = self
            .formula
            .iter()
            .map(|line| self.note_start(page, line.width));
        let beside = starts.enumerate().find(|(_, start)| *start <= latest_start);
        if let ([note], Some((position, start))) = (&self.note[..], beside) {
            add_note(&mut lines[position], note, start.max(column));
            return lines;
        }
        for note in &self.note {
            let mut line: TraceLine = blank.clone();
            add_note(&mut line, note, column);
            lines.push(line);
        }
        lines
    }
}

fn write_formula(writer: &Writer, row: &TraceRow, room: Width) -> Vec<TextLine> {
    let layout = &writer.planned.abbreviated;
    if !row.failed {
        return writer.formula(layout, row.formula, room);
    }
    let room: Width = room.saturating_sub(writer.page.failure_mark_width());
    let mut lines = layout.lines(row.formula, &[], room);
    mark_as_failed(&mut lines);
    writer.lines(layout, &lines)
}

/// Where notes line up: just past the rows that have one, unless that leaves too little room.
fn note_column(page: &Page, rows: &[BrokenRow]) -> Width {
    let mut past_rows: Width = 0;
    let mut widest_note: Width = 0;
    for row in rows.iter().filter(|row| !row.note.is_empty()) {
        past_rows = past_rows.max(row.note_start(page, TextLine::widest(&row.formula)));
        // One very long note must not push all the others to the left.
        let note: Width = TextLine::widest(&row.note);
        if note <= page.width / 5 * 2 {
            widest_note = widest_note.max(note);
        }
    }
    past_rows.min(page.width - widest_note)
}
