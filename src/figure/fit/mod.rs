//! Fits a figure to a page, from widths that are estimated and never by scaling.
//!
//! Each device has a cost. `search` tries a few `plan`s of naming and elision, has `lifting` cut
//! the trees under each, and takes the cheapest; a figure that fits as it is costs nothing.
//! `setting` then writes out the sheet, with `pieces`, `rows` and `legend`, and `frames` cuts it
//! into slides.

mod frames;
mod legend;
mod lifting;
mod pieces;
mod plan;
mod rows;
mod search;
mod setting;
pub(crate) mod shape;

use super::Section;
use super::sheet::Sheet;
use super::view::{Device, View};
use crate::base::error::Error;
use crate::print::{Kind, Line, Metrics, Width};
use plan::Planner;
use rayon::prelude::*;
use shape::{Shape, Spacing};

type Cost = f64;

/// A format's way of writing tokens.
pub(crate) trait Markup: Sync {
    fn line(&self, line: &Line) -> String;
    /// Lines, one over the other and flush left, as one box.
    fn stack(&self, lines: &[String]) -> String;
}

/// What becomes of a tree that is too wide.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Manner {
    /// It is cut into pieces.
    Typeset,
    /// It becomes an outline, if naming does not make it fit.
    Terminal,
    /// Every tree is an outline.
    Outline,
}

pub(crate) struct Page<'p> {
    pub metrics: &'p dyn Metrics,
    pub markup: &'p dyn Markup,
    pub view: &'p View,
    pub manner: Manner,
    pub width: Width,
    /// The greatest height of a piece.
    pub height: Width,
    pub spacing: Spacing,
}

impl Page<'_> {
    fn uses(&self, device: Device) -> bool {
        let naming = matches!(device, Device::Contexts | Device::Types);
        self.view.uses(device) && (naming || self.manner == Manner::Typeset)
    }

    fn columns(&self, count: Width) -> Width {
        count * self.metrics.column()
    }

    fn in_columns(&self, width: Width) -> f64 {
        (f64::from(width) * 10.0 / f64::from(self.metrics.column())).floor() / 10.0
    }

    /// The room for the mark of failure, if there is one.
    fn mark(&self, failed: bool) -> Width {
        self.columns(if failed { 3 } else { 0 })
    }

    /// The room for `𝒟₁ =` before a piece.
    fn prefix(&self, reference: Shape) -> Width {
        reference.width + self.metrics.atom(Kind::Relation, "=") + self.columns(3) / 2
    }

    /// The room for a row of stacked premises.
    fn stack_room(&self, label: Width) -> Width {
        let beside = label + self.spacing.label + 2 * self.spacing.padding + self.columns(8);
        self.width.saturating_sub(beside)
    }
}

/// What a figure counts against the output limit: about the memory that rendering it takes.
const BYTES_A_STEP: u64 = 2_000;
const BYTES_A_CHARACTER: u64 = 8;

/// Has `write` write the sheets of some sections: one each, or for a deck, frames of height `frame`.
pub(crate) fn fit<W: Send>(
    sections: &[Section],
    page: &Page,
    frame: Option<Width>,
    write: impl Fn(Sheet) -> Result<W, Error> + Sync,
) -> Result<Vec<W>, Error> {
    fn each<T: Send, U: Send>(all: Vec<T>, job: impl Fn(T) -> U + Sync + Send) -> Vec<U> {
        // Starting threads would take longer than a short program does.
        match all.len() {
            ..8 => all.into_iter().map(job).collect(),
            _ => all.into_par_iter().map(job).collect(),
        }
    }
    let steps: usize = sections.iter().map(Section::steps).sum();
    page.view.check_size(steps as u64 * BYTES_A_STEP)?;
    let mut planners: Vec<Planner> = each(sections.iter().collect(), |section| {
        Planner::new(section, page)
    });
    let size: u64 = planners
        .iter()
        .map(Planner::size)
        .fold(0, u64::saturating_add);
    page.view
        .check_size(size.saturating_mul(BYTES_A_CHARACTER))?;
    // An outline's names must be distinct through the whole file.
    let mut counts = legend::Counts::default();
    for planner in &mut planners {
        if page.manner == Manner::Typeset {
            counts = legend::Counts::default();
        }
        planner.christen(&mut counts);
    }
    let sheets = each(planners, |planner| {
        let (sheet, legend) = setting::set(&planner);
        let sheets: Vec<Sheet> = match frame {
            Some(height) => frames::cut(sheet, &legend, page, height),
            None => vec![sheet],
        };
        Vec::from_iter(sheets.into_iter().map(&write))
    });
    sheets.into_iter().flatten().collect()
}
