//! Sets the rows of a trace: indented by depth, broken to the line, with notes in a column.

use super::Manner;
use super::setting::Setter;
use crate::figure::Row;
use crate::figure::sheet::{self, Text};
use crate::print::Width;

/// In columns: a level of depth, the least space before a note, and the mark of failure.
const LEVEL: Width = 2;
const BEFORE_NOTE: Width = 3;
const MARK: Width = 3;

pub(super) fn set(setter: &mut Setter, rows: &[Row]) -> Vec<sheet::Row> {
    let (page, layout) = (setter.page, &setter.planner.layout);
    let column: Width = page.metrics.column();
    // Depth takes a third of the line at most: levels narrow first, and then stop counting.
    let deepest = rows
        .iter()
        .map(|row| row.depth)
        .max()
        .unwrap_or(0)
        .clamp(1, 1000) as Width;
    let least = if page.manner == Manner::Typeset {
        column / 2
    } else {
        column
    };
    let unit: Width = (page.width / 3 / deepest).clamp(least, LEVEL * column);
    let depth = |row: &Row| row.depth.min((page.width / 3 / unit) as usize);
    let margin = |row: &Row| depth(row) as Width * unit;
    let gap = page.columns(BEFORE_NOTE);
    let lines = |formula, room: Width, failed| {
        setter.marked(layout, layout.lines(formula, &[], room), failed)
    };
    let set: Vec<(Vec<Text>, Vec<Text>)> = (rows.iter())
        .map(|row| {
            let room = page.width - margin(row);
            let mark = if row.failed { page.columns(MARK) } else { 0 };
            let note = row
                .note
                .map(|note| lines(note, room.saturating_sub(gap), false));
            let note: Vec<Text> = note.unwrap_or_default();
            let within = |room: Width| lines(row.formula, room.saturating_sub(mark), row.failed);
            let own: Vec<Text> = within(room);
            // A note on a line of its own is easily read with the next row, so the formula makes way.
            let narrower = (note.first().filter(|_| note.len() == 1))
                .map(|note| room.saturating_sub(note.width + gap))
                .filter(|left| *left > room / 2 && own.iter().all(|line| line.width > *left))
                .map(within);
            (
                narrower
                    .filter(|narrower| narrower.len() <= own.len() + 1)
                    .unwrap_or(own),
                note,
            )
        })
        .collect();
    let widest = |lines: &[Text]| lines.iter().map(|line| line.width).max().unwrap_or(0);
    // Notes line up just past the rows, as far left as the longest ordinary note needs.
    let noted = || {
        rows.iter()
            .zip(&set)
            .filter(|(_, (_, note))| !note.is_empty())
    };
    let ends = noted()
        .map(|(row, (lines, _))| margin(row) + widest(lines) + gap)
        .max();
    let notes = noted()
        .map(|(_, (_, note))| widest(note))
        .filter(|width| *width <= page.width / 5 * 2)
        .max();
    let tab: Width = ends.unwrap_or(0).min(page.width - notes.unwrap_or(0));

    let mut all: Vec<sheet::Row> = Vec::new();
    for (row, (lines, note)) in rows.iter().zip(set) {
        setter.steps += usize::from(row.pause || setter.steps == 0);
        let blank = sheet::Row {
            depth: depth(row),
            unit: page.in_columns(unit),
            failed: row.failed,
            slide: setter.steps,
            ..sheet::Row::default()
        };
        let (start, last) = (all.len(), page.width.saturating_sub(widest(&note)));
        let end = |line: &Text| margin(row) + line.width + gap;
        let beside = lines
            .iter()
            .position(|line| note.len() == 1 && end(line) <= last);
        let at: Width = beside.map_or(0, |i| end(&lines[i])).max(tab.min(last));
        all.extend(
            lines
                .into_iter()
                .map(|Text { text, names, .. }| sheet::Row {
                    text,
                    names,
                    ..blank.clone()
                }),
        );
        for Text { text, names, .. } in note {
            all.extend(beside.is_none().then(|| blank.clone()));
            let place = beside.map_or(all.len() - 1, |i| start + i);
            (all[place].note, all[place].tab) = (text, page.in_columns(at));
            all[place].names.extend(names);
        }
    }
    all
}
