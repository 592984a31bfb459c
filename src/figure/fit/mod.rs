//! Fits a figure to a page. Widths are estimated from font metrics, and nothing is ever scaled.
//!
//! # What is minimised
//!
//! A tree that is too large can be helped by five *devices*: naming contexts, naming types,
//! eliding subterms, breaking a judgement over lines, and lifting a sub-derivation out as 𝒟₁.
//! Each use of one makes the reader look elsewhere, and so has a cost. `costs` lists them all.
//! Fitting looks for the drawing of least total cost, in two nested searches:
//!
//! 1. A `plan` says what is named and how much is elided, which fixes the size of each judgement.
//!    `search` tries a few plans.
//! 2. Given those sizes, `lifting` finds the cheapest way to cut each tree into pieces that fit.
//!
//! # What is written
//!
//! The section and its best plan then become a [`Sheet`]. `blocks` goes through the section, and
//! has `pieces`, `outlines`, `traces` and `legend` write their parts with a `writer`. For a deck,
//! `frames` cuts the sheet into slides.
//!
//! Whatever is chosen, every step of every tree is shown exactly once.

mod blocks;
mod costs;
mod flow;
mod frames;
pub(crate) mod geometry;
mod legend;
mod lifting;
mod outlines;
pub(crate) mod page;
mod pieces;
mod plan;
mod search;
mod traces;
mod writer;

use super::Section;
use super::sheet::Sheet;
use crate::base::error::Error;
use legend::{Legend, NameCounts};
use page::{Medium, Page};
use plan::PlannedSection;
use writer::Writer;

/// What a figure counts against the output limit: about the memory that rendering it takes.
const BYTES_A_STEP: u64 = 2_000;
const BYTES_A_CHARACTER: u64 = 8;

/// The sheets of some sections: one for each, or for a deck, one for each frame.
///
/// They are made as they are asked for, so that only one section's are in memory at a time.
pub(crate) fn sheets<'a>(
    sections: &'a [Section],
    page: &'a Page<'a>,
) -> Result<impl Iterator<Item = Sheet> + 'a, Error> {
    let steps: usize = sections.iter().map(Section::node_count).sum();
    page.view.check_size(steps as u64 * BYTES_A_STEP)?;

    // A shared type may be exponentially long when written out, so measure before writing.
    let mut planned: Vec<PlannedSection> = Vec::with_capacity(sections.len());
    let mut characters: u64 = 0;
    for section in sections {
        let section: PlannedSection = search::best_plan(section, page);
        characters = characters.saturating_add(section.character_count());
        planned.push(section);
    }
    page.view
        .check_size(characters.saturating_mul(BYTES_A_CHARACTER))?;

    let mut counts = NameCounts::default();
    Ok(planned.into_iter().flat_map(move |mut section| {
        // An outline is read back as one file, so in plain text no name is given twice.
        if page.medium == Medium::Typeset {
            counts = NameCounts::default();
        }
        legend::give_names(&mut section, &mut counts);
        sheets_of(&section)
    }))
}

fn sheets_of(section: &PlannedSection) -> Vec<Sheet> {
    let mut writer = Writer::new(section);
    let legend = Legend::new(&writer);
    let sheet: Sheet = blocks::write_sheet(&mut writer, &legend);
    match section.page.frame_height {
        Some(height) => frames::cut(sheet, &legend, section.page, height),
        None => vec![sheet],
    }
}
