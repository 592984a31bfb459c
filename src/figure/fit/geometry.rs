//! The room that a tree takes, worked out as the packages that draw trees do.
//!
//! A conclusion is centred under the conclusions of its premises, not under their whole trees.
//! So besides its size, a tree must say where its bottom line lies:
//!
//! ```text
//! ──── Var  ──────── Var
//!   A          B
//!   ──────────── App
//!        C
//! ↑      ↑↑            ↑
//! 0   left right     width
//! ```

use crate::print::Width;

/// No tree is drawn this large. Lengths stop here, so that sums of a few do not overflow.
const LARGEST: Width = Width::MAX / 8;

/// How a format spaces a tree, in the unit of its metrics.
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
    pub bars_span_bars: bool,
}

/// The box around a judgement, a tree, or a row of trees.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Bounds {
    pub width: Width,
    pub height: Width,
    /// Where the bottom line begins, from the left edge of the box.
    pub left: Width,
    /// Where it ends.
    pub right: Width,
}

/// The box of a step, and where its parts lie from the left edge of that box.
#[derive(Clone, Copy, Default)]
pub(crate) struct StepGeometry {
    pub bounds: Bounds,
    pub premises_left: Width,
    pub bar_left: Width,
    pub bar_right: Width,
}

impl Spacing {
    /// So many lines of text, of which the widest has this width.
    pub fn text(&self, width: Width, lines: Width) -> Bounds {
        let width: Width = width.min(LARGEST) + 2 * self.padding;
        Bounds {
            width,
            height: lines.saturating_mul(self.line).min(LARGEST),
            left: 0,
            right: width,
        }
    }

    /// A row of premises with one more at its right. The empty row is `Bounds::default()`.
    pub fn beside(&self, row: Bounds, next: Bounds) -> Bounds {
        if row == Bounds::default() {
            return next;
        }
        let start: Width = row.width + self.premises;
        Bounds {
            width: (start + next.width).min(LARGEST),
            height: row.height.max(next.height),
            left: row.left,
            right: (start + next.right).min(LARGEST),
        }
    }

    /// A row of premises over a conclusion, with a rule's name `label` wide beside the bar.
    pub fn step(&self, premises: Bounds, conclusion: Bounds, label: Width) -> StepGeometry {
        // Whichever of the two has its middle further left moves right, until the middles meet.
        let premises_middle: Width = (premises.left + premises.right) / 2;
        let conclusion_middle: Width = conclusion.width / 2;
        let premises_left: Width = conclusion_middle.saturating_sub(premises_middle);
        let conclusion_left: Width = premises_middle.saturating_sub(conclusion_middle);
        let conclusion_right: Width = conclusion_left + conclusion.width;

        let bar_left: Width = conclusion_left.min(premises_left + premises.left);
        let bar_right: Width = conclusion_right.max(premises_left + premises.right);
        let label_right: Width = bar_right + self.label + label;

        let (left, right) = if self.bars_span_bars {
            (bar_left, bar_right)
        } else {
            (conclusion_left, conclusion_right)
        };
        let bounds = Bounds {
            width: label_right.max(premises_left + premises.width).min(LARGEST),
            height: (premises.height + self.bar + conclusion.height).min(LARGEST),
            left,
            right: right.min(LARGEST),
        };
        StepGeometry {
            bounds,
            premises_left,
            bar_left,
            bar_right,
        }
    }
}
