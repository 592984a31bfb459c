//! Tokens as plain text, and trees and traces laid out in columns.

use super::words::visible;
use crate::figure::fit::Markup;
use crate::figure::fit::shape::{Shape, Spacing};
use crate::figure::sheet::{Definition, Event, Item, Piece, Row, Sheet};
use crate::print::{Line, Width};
use unicode_width::UnicodeWidthStr;

pub(super) struct Terminal;

pub(super) const SPACING: Spacing = Spacing {
    premises: 3,
    padding: 0,
    label: 1,
    line: 1,
    bar: 1,
    boxed: false,
};

impl Markup for Terminal {
    fn line(&self, line: &Line) -> String {
        line.text().chars().map(visible).collect()
    }

    fn stack(&self, lines: &[String]) -> String {
        lines.join(" ")
    }
}

/// Turns each tree and trace into the lines that show it.
pub(super) fn lay_out(sheet: &mut Sheet) {
    for item in &mut sheet.items {
        let lines: Vec<String> = match item {
            Item::Trees { trees } => side_by_side(trees),
            Item::Rows { rows } => rows.iter().map(row).collect(),
            Item::Legend {
                rows, continued, ..
            } => legend(rows, *continued),
            _ => continue,
        };
        *item = Item::Drawing { lines };
    }
}

fn legend(rows: &[Vec<Definition>], continued: bool) -> Vec<String> {
    let mut cells: Vec<Cell> = Vec::new();
    if !continued {
        cells.push((rows.len() - 1, 0, "where".into()));
    }
    let mut column: Width = 0;
    for i in 0..rows[0].len() {
        let lines = rows.iter().rev().enumerate();
        let entries = lines.filter_map(|(line, row)| Some((line, row.get(i)?)));
        let widest = entries.clone().map(|(_, entry)| width(&entry.name)).max();
        let start: Width = column + if i == 0 { 6 } else { 4 } + widest.unwrap_or(0);
        for (line, Definition { name, text }) in entries {
            let sign: &str = if name.is_empty() { " " } else { "=" };
            cells.push((line, start - width(name), format!("{name} {sign} {text}")));
            column = column.max(start + 3 + width(text));
        }
    }
    paint(cells)
}

fn width(text: &str) -> Width {
    text.width() as Width
}

fn row(row: &Row) -> String {
    let text: String = " ".repeat((row.depth as f64 * row.unit) as usize) + &row.text;
    let gap: usize = if row.note.is_empty() {
        0
    } else {
        (row.tab as usize).saturating_sub(text.width()).max(1)
    };
    text + &" ".repeat(gap) + &row.note
}

/// Some text, after its line counted from the bottom and its column.
type Cell = (usize, Width, String);

fn side_by_side(pieces: &[Piece]) -> Vec<String> {
    let mut cells: Vec<Cell> = Vec::new();
    let mut column: Width = 0;
    for piece in pieces {
        place(piece, column, &mut cells);
        column += piece.width + 5;
    }
    paint(cells)
}

/// Works out where each step stands in the step below it, and then where it stands on the page.
fn place(piece: &Piece, column: Width, cells: &mut Vec<Cell>) {
    // By event, how far its contents are moved to the right; and the open rows of premises.
    let mut shifts: Vec<Width> = vec![0; piece.steps.len()];
    let mut own: Vec<(Width, Width, Width)> = vec![(0, 0, 0); piece.steps.len()];
    let mut rows: Vec<(usize, Shape)> = Vec::new();
    for (i, step) in piece.steps.iter().enumerate() {
        let text: Shape = SPACING.text(width(&step.judgement), 1);
        let (start, shape): (usize, Shape) = match step.event {
            Event::Enter => {
                rows.push((i, Shape::default()));
                continue;
            }
            Event::Leave => {
                let (start, row) = rows.pop().unwrap_or_default();
                let placed = SPACING.over(row, text, width(&step.rule));
                own[start] = (placed.premises, placed.bar.0, placed.bar.1);
                own[i].0 = placed.shape.left;
                (start, placed.shape)
            }
            Event::Hypothesis | Event::Stack => (i, text),
        };
        if let Some((_, row)) = rows.last_mut() {
            *row = SPACING.beside(*row, shape);
            shifts[start] = row.width - shape.width;
        }
    }
    // The left edge of each open step, and of its premises.
    let mut edges: Vec<(Width, Width)> = vec![(column, column)];
    for (i, step) in piece.steps.iter().enumerate() {
        let (outer, inner) = edges[edges.len() - 1];
        let (left, (indent, from, to)) = (inner + shifts[i], own[i]);
        match step.event {
            Event::Enter => {
                let bar: String = "─".repeat((to - from) as usize) + " " + &step.rule;
                cells.push((2 * step.depth + 1, left + from, bar));
                edges.push((left, left + indent));
            }
            Event::Leave => {
                cells.push((2 * step.depth, outer + indent, step.judgement.clone()));
                edges.pop();
            }
            Event::Hypothesis | Event::Stack => {
                cells.push((2 * step.depth, left, step.judgement.clone()))
            }
        }
    }
}

fn paint(mut cells: Vec<Cell>) -> Vec<String> {
    cells.sort_by_key(|(line, column, _)| (std::cmp::Reverse(*line), *column));
    let lines = cells.chunk_by(|a, b| a.0 == b.0).map(|cells| {
        let (mut line, mut used) = (String::new(), 0);
        for (_, column, text) in cells {
            line += &" ".repeat(column.saturating_sub(used) as usize);
            line += text;
            used = used.max(*column) + width(text);
        }
        line
    });
    lines.collect()
}
