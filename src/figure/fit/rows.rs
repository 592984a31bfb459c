//! Sets the rows of a trace: indented by depth, broken to the line, with notes in a column.

use super::Manner;
use super::setting::Setter;
use crate::figure::Row;
use crate::figure::sheet::{self, Text};
use crate::print::{Formula, Width};

/// In columns: a level of depth, and the least space before a note.
const LEVEL: Width = 2;
const BEFORE_NOTE: Width = 3;

pub(super) fn set(setter: &mut Setter, rows: &[Row]) -> Vec<sheet::Row> {
    let page = setter.page;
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
    let each = rows
        .iter()
        .map(|row| lines(setter, row, page.width - margin(row)));
    let set: Vec<(Vec<Text>, Vec<Text>)> = each.collect();
    // Notes line up just past the rows, as far left as the longest ordinary note needs.
    let noted = || {
        rows.iter()
            .zip(&set)
            .filter(|(_, (_, note))| !note.is_empty())
    };
    let ends = noted()
        .map(|(row, (lines, _))| margin(row) + Text::widest(lines) + gap)
        .max();
    let notes = noted()
        .map(|(_, (_, note))| Text::widest(note))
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
        let (start, last) = (all.len(), page.width.saturating_sub(Text::widest(&note)));
        let end = |line: &Text| margin(row) + line.width + gap;
        let beside = lines
            .iter()
            .position(|line| note.len() == 1 && end(line) <= last);
        let at: Width = beside.map_or(0, |i| end(&lines[i])).max(tab.min(last));
        for Text { text, names, .. } in lines {
            all.push(sheet::Row {
                text,
                names,
                ..blank.clone()
            });
        }
        for Text { text, names, .. } in note {
            all.extend(beside.is_none().then(|| blank.clone()));
            let place = beside.map_or(all.len() - 1, |i| start + i);
            (all[place].note, all[place].tab) = (text, page.in_columns(at));
            all[place].names.extend(names);
        }
    }
    all
}

/// The lines of a row's formula, and those of its note.
fn lines(setter: &Setter, row: &Row, room: Width) -> (Vec<Text>, Vec<Text>) {
    let (page, layout) = (setter.page, &setter.planner.layout);
    let (gap, mark) = (page.columns(BEFORE_NOTE), page.mark(row.failed));
    let broken = |formula: Formula, room: Width, failed: bool| {
        setter.marked(layout, layout.lines(formula, &[], room), failed)
    };
    let within = |room: Width| broken(row.formula, room.saturating_sub(mark), row.failed);
    let note = row
        .note
        .map(|note| broken(note, room.saturating_sub(gap), false));
    let (own, note): (Vec<Text>, Vec<Text>) = (within(room), note.unwrap_or_default());
    // A note on a line of its own is easily read with the next row, so the formula makes way.
    let narrower = (note.first().filter(|_| note.len() == 1))
        .map(|note| room.saturating_sub(note.width + gap))
        .filter(|left| *left > room / 2 && own.iter().all(|line| line.width > *left))
        .map(within)
        .filter(|narrower| narrower.len() <= own.len() + 1);
    (narrower.unwrap_or(own), note)
}
