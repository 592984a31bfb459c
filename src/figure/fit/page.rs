//! What fitting needs to know of the format and the room that it fits a figure to.

use super::geometry::{Bounds, Spacing};
use crate::figure::view::View;
use crate::print::{Kind, Line, Metrics, Width};

/// In columns: between two pieces that stand side by side.
pub(crate) const BETWEEN_PIECES: Width = 5;

/// In columns: the ✗ after what is ill-typed, with its space.
const FAILURE_MARK: Width = 3;

/// In columns: what is kept free around a row of stacked premises, for its braces and a name.
const AROUND_STACKED_ROW: Width = 8;

/// A format's way of writing tokens.
pub(crate) trait Markup {
    fn line(&self, line: &Line) -> String;

    /// Written lines, one over the other and flush left, as one box.
    fn stack(&self, lines: &[&str]) -> String;
}

/// Where a figure is going, which decides what becomes of a tree that is too large.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Medium {
    /// Any device may be used.
    Typeset,
    /// A tree is drawn if naming makes it fit, and otherwise becomes an outline.
    Terminal,
    /// Every tree is a complete outline, so that it can be read back and verified.
    OutlineFile,
}

/// Every length here is in the unit of `metrics`.
pub(crate) struct Page<'p> {
    pub view: &'p View,
    pub medium: Medium,
    pub metrics: &'p dyn Metrics,
    pub markup: &'p dyn Markup,
    pub spacing: Spacing,
    pub width: Width,
    /// The greatest height of one piece.
    pub height: Width,
    /// The height of a frame, if the figure is a deck of slides.
    pub frame_height: Option<Width>,
}

impl Page<'_> {
    /// The width of so many average characters.
    pub(super) fn columns(&self, count: Width) -> Width {
        count.saturating_mul(self.metrics.column())
    }

    /// A width as templates are given it: in columns, to one decimal place.
    pub(super) fn in_columns(&self, width: Width) -> f64 {
        (f64::from(width) * 10.0 / f64::from(self.metrics.column())).floor() / 10.0
    }

    pub(super) fn failure_mark_width(&self) -> Width {
        self.columns(FAILURE_MARK)
    }

    /// The width of the `𝒟₁ =` before a piece, given that of its name.
    pub(super) fn piece_title_width(&self, name: Bounds) -> Width {
        let spaces: Width = self.columns(3) / 2;
        name.width + self.metrics.atom(Kind::Relation, "=") + spaces
    }

    /// The room that is left for a judgement beside the name of its rule.
    pub(super) fn room_beside_label(&self, label: Width) -> Width {
        let taken: Width = label + self.spacing.label + 2 * self.spacing.padding;
        self.width.saturating_sub(taken)
    }

    /// The room for one row of stacked premises.
    pub(super) fn stacked_row_room(&self, label: Width) -> Width {
        self.room_beside_label(label)
            .saturating_sub(self.columns(AROUND_STACKED_ROW))
    }
}
