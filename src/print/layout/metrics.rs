//! How much room tokens take.

use crate::print::formula::{Gap, Kind};
use unicode_width::UnicodeWidthStr;

/// A length in the unit of some [`Metrics`]. Sums saturate, since a shared type may be enormous.
pub(crate) type Width = u32;

/// The widths of tokens in one medium.
pub(crate) trait Metrics: Sync {
    fn atom(&self, kind: Kind, text: &str) -> Width;
    fn gap(&self, gap: Gap) -> Width;
    /// The width of an average character, which is also the unit of indentation.
    fn column(&self) -> Width;
}

/// The metrics of a terminal.
pub(crate) struct Columns;

impl Metrics for Columns {
    fn atom(&self, _: Kind, text: &str) -> Width {
        let columns: usize = if text.is_ascii() {
            text.len()
        } else {
            text.width()
        };
        columns as Width
    }

    fn gap(&self, _: Gap) -> Width {
        1
    }

    fn column(&self) -> Width {
        1
    }
}
