//! The box that a tree takes, as the packages that draw trees work it out.

use crate::print::Width;

/// How a medium spaces a tree, in the units of its metrics.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Spacing {
    /// Between two premises.
    pub premises: Width,
    /// On each side of a judgement.
    pub padding: Width,
    /// Between a bar and its rule's name.
    pub label: Width,
    /// The height of a line of text.
    pub line: Width,
    /// The height that a bar adds.
    pub bar: Width,
    /// Whether a bar spans its premises' own bars, and not only their conclusions.
    pub boxed: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Shape {
    pub width: Width,
    pub height: Width,
    /// Where the bottom line begins and ends.
    pub left: Width,
    pub right: Width,
}

/// A step's shape, and where its premises and its bar begin and the bar ends.
pub(crate) struct Placed {
    pub shape: Shape,
    pub premises: Width,
    pub bar: (Width, Width),
}

/// No tree is drawn this large, and sums of a few such lengths do not overflow.
const HUGE: Width = Width::MAX / 8;

impl Spacing {
    /// Lines of text, the widest of them `width`.
    pub fn text(&self, width: Width, lines: Width) -> Shape {
        let width = width.min(HUGE) + 2 * self.padding;
        Shape {
            width,
            height: lines.saturating_mul(self.line).min(HUGE),
            left: 0,
            right: width,
        }
    }

    /// A row of premises, empty at first, with one more at its right.
    pub fn beside(&self, row: Shape, next: Shape) -> Shape {
        if row == Shape::default() {
            return next;
        }
        let start = row.width + self.premises;
        Shape {
            width: (start + next.width).min(HUGE),
            height: row.height.max(next.height),
            left: row.left,
            right: (start + next.right).min(HUGE),
        }
    }

    /// A row of premises over a conclusion, with a name `label` wide beside the bar.
    pub fn over(&self, row: Shape, conclusion: Shape, label: Width) -> Placed {
        let (from, to) = (row.left, row.right);
        let (middle, half) = ((from + to) / 2, conclusion.width / 2);
        let (premises, left) = (half.saturating_sub(middle), middle.saturating_sub(half));
        let right = left + conclusion.width;
        let bar = (left.min(premises + from), right.max(premises + to));
        let (left, right) = if self.boxed { bar } else { (left, right) };
        let shape = Shape {
            width: (bar.1 + self.label + label)
                .max(premises + row.width)
                .min(HUGE),
            height: (row.height + self.bar + conclusion.height).min(HUGE),
            left,
            right: right.min(HUGE),
        };
        Placed {
            shape,
            premises,
            bar,
        }
    }
}

/// Splits things into rows no wider than `room`, in order, and returns the length of each row.
pub(super) fn flow(widths: impl IntoIterator<Item = Width>, gap: Width, room: Width) -> Vec<usize> {
    let mut rows: Vec<usize> = Vec::new();
    let mut used: Width = 0;
    for width in widths {
        used = used.saturating_add(gap).saturating_add(width);
        match rows.last_mut() {
            Some(count) if used <= room => *count += 1,
            _ => {
                rows.push(1);
                used = width;
            }
        }
    }
    rows
}

/// As [`flow`], with as many rows and the widest of them as narrow as it can be.
pub(super) fn balanced(widths: &[Width], gap: Width, room: Width) -> Vec<usize> {
    let rows = |room: Width| flow(widths.iter().copied(), gap, room);
    let count: usize = rows(room).len();
    let (mut too_little, mut enough): (Width, Width) = (0, room);
    while enough - too_little > gap {
        let middle: Width = too_little.midpoint(enough);
        match rows(middle).len() > count {
            true => too_little = middle,
            false => enough = middle,
        }
    }
    rows(enough)
}
