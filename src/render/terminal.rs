//! Tokens as plain text, and trees, traces and legends drawn in columns.
//!
//! The other formats leave the placing of things to TeX, Typst or a browser. Here nobody else will
//! do it, so it is done before the template runs.

use super::words::visible;
use crate::figure::fit::geometry::{Bounds, Spacing, StepGeometry};
use crate::figure::fit::page::{BETWEEN_PIECES, Markup};
use crate::figure::sheet::{EventKind, Item, LegendLine, Sheet, TraceLine, TreeEvent, TreePiece};
use crate::print::{Line, Width};
use std::cmp::Reverse;
use unicode_width::UnicodeWidthStr;

/// In columns and lines.
pub(super) const SPACING: Spacing = Spacing {
    premises: 3,
    padding: 0,
    label: 1,
    line: 1,
    bar: 1,
    bars_span_bars: false,
};

/// In columns: between two definitions of a legend.
const BETWEEN_DEFINITIONS: Width = 4;

pub(super) struct Terminal;

impl Markup for Terminal {
    fn line(&self, line: &Line) -> String {
        line.text().chars().map(visible).collect()
    }

    fn stack(&self, lines: &[&str]) -> String {
        lines.join(" ")
    }
}

/// Turns each tree, trace and legend of a sheet into the lines that show it.
pub(super) fn draw(sheet: &mut Sheet) {
    for item in &mut sheet.items {
        let lines: Vec<String> = match item {
            Item::Trees { trees } => draw_trees(trees),
            Item::Rows { rows } => rows.iter().map(draw_trace_line).collect(),
            Item::Legend {
                rows, continued, ..
            } => draw_legend(rows, if *continued { "" } else { "where" }),
            _ => continue,
        };
        *item = Item::Drawing { lines };
    }
}

fn width(text: &str) -> Width {
    text.width() as Width
}

fn draw_trace_line(line: &TraceLine) -> String {
    let margin = (line.depth as f64 * line.level_width) as usize;
    let mut text: String = " ".repeat(margin) + &line.text;
    if !line.note.is_empty() {
        let gap: usize = (line.note_start as usize).saturating_sub(text.width());
        text.push_str(&" ".repeat(gap.max(1)));
        text.push_str(&line.note);
    }
    text
}

/// Draws a legend's columns with their equals signs aligned, after the word that introduces it.
fn draw_legend(rows: &[Vec<LegendLine>], introduction: &str) -> Vec<String> {
    let mut canvas = Canvas::default();
    let top: usize = rows.len() - 1;
    canvas.put(top, 0, introduction.into());
    let mut left: Width = width("where ");
    for column in 0..rows[0].len() {
        // Only the last column may be shorter than the others.
        let entries: Vec<&LegendLine> = rows.iter().map_while(|row| row.get(column)).collect();
        let names_end: Width = left + entries.iter().map(|it| width(&it.name)).max().unwrap_or(0);
        for (row, LegendLine { name, text }) in entries.into_iter().enumerate() {
            let sign: &str = if name.is_empty() { " " } else { "=" };
            canvas.put(
                top - row,
                names_end - width(name),
                format!("{name} {sign} {text}"),
            );
            left = left.max(names_end + width(" = ") + width(text) + BETWEEN_DEFINITIONS);
        }
    }
    canvas.into_lines()
}

fn draw_trees(pieces: &[TreePiece]) -> Vec<String> {
    let mut canvas = Canvas::default();
    let mut left: Width = 0;
    for piece in pieces {
        draw_tree(&mut canvas, &piece.steps, left);
        left += piece.width + BETWEEN_PIECES;
    }
    canvas.into_lines()
}

/// Where a step or a hypothesis stands.
#[derive(Clone, Copy, Default)]
struct Position {
    /// How far its box is from the left of the row of premises that it is in.
    offset: Width,
    geometry: StepGeometry,
}

/// The position of each node, at the index of its first event. They are found from the leaves
/// down, since a conclusion is centred under its premises.
fn positions(events: &[TreeEvent]) -> Vec<Position> {
    /// A step that has been entered and not left, with its premises so far.
    struct OpenStep {
        start: usize,
        premises: Bounds,
    }

    let mut positions: Vec<Position> = vec![Position::default(); events.len()];
    let mut open: Vec<OpenStep> = Vec::new();
    for (index, event) in events.iter().enumerate() {
        let judgement: Bounds = SPACING.text(width(&event.judgement), 1);
        let (start, bounds): (usize, Bounds) = match event.kind {
            EventKind::Enter => {
                open.push(OpenStep {
                    start: index,
                    premises: Bounds::default(),
                });
                continue;
            }
            EventKind::Leave => {
                let step: OpenStep = open.pop().expect("a step is entered before it is left");
                let geometry: StepGeometry =
                    SPACING.step(step.premises, judgement, width(&event.rule));
                positions[step.start].geometry = geometry;
                (step.start, geometry.bounds)
            }
            EventKind::Hypothesis | EventKind::Stack => (index, judgement),
        };
        if let Some(below) = open.last_mut() {
            below.premises = SPACING.beside(below.premises, bounds);
            positions[start].offset = below.premises.width - bounds.width;
        }
    }
    positions
}

fn draw_tree(canvas: &mut Canvas, events: &[TreeEvent], tree_left: Width) {
    // Where the row of premises of each open step begins.
    let mut row_lefts: Vec<Width> = Vec::new();
    for (event, Position { offset, geometry }) in events.iter().zip(positions(events)) {
        let left: Width = row_lefts.last().unwrap_or(&tree_left) + offset;
        // Each level takes two lines: a judgement, and the bar over it.
        let line: usize = 2 * event.depth;
        match event.kind {
            EventKind::Enter => {
                let bar: String = "─".repeat((geometry.bar_right - geometry.bar_left) as usize);
                canvas.put(line, left + geometry.bounds.left, event.judgement.clone());
                canvas.put(
                    line + 1,
                    left + geometry.bar_left,
                    format!("{bar} {}", event.rule),
                );
                row_lefts.push(left + geometry.premises_left);
            }
            EventKind::Leave => {
                row_lefts.pop();
            }
            EventKind::Hypothesis | EventKind::Stack => {
                canvas.put(line, left, event.judgement.clone())
            }
        }
    }
}

/// Texts at given places, which may be put in any order.
#[derive(Default)]
struct Canvas {
    texts: Vec<PlacedText>,
}

struct PlacedText {
    /// Counted from the bottom.
    line: usize,
    column: Width,
    text: String,
}

impl Canvas {
    fn put(&mut self, line: usize, column: Width, text: String) {
        self.texts.push(PlacedText { line, column, text });
    }

    /// The lines that hold anything, from the top.
    fn into_lines(mut self) -> Vec<String> {
        self.texts
            .sort_by_key(|placed| (Reverse(placed.line), placed.column));
        let mut lines: Vec<String> = Vec::new();
        for texts in self.texts.chunk_by(|a, b| a.line == b.line) {
            let mut line = String::new();
            let mut end: Width = 0;
            for PlacedText { column, text, .. } in texts {
                line.push_str(&" ".repeat(column.saturating_sub(end) as usize));
                line.push_str(text);
                end = end.max(*column) + width(text);
            }
            lines.push(line);
        }
        lines
    }
}
