//! `rules`: the figure of the typing rules themselves.

use super::drawing;
use super::response::Response;
use crate::figure::rules::RuleTable;
use crate::figure::view::View;
use crate::figure::{Figure, Section};
use crate::print::Notation;

/// Draws the rules with these names, or all of a table if there are none.
pub(crate) fn draw(table: RuleTable, names: &[String], view: &View) -> Response {
    Response::collect(|response| {
        let notation: Notation = view.notation.unwrap_or(Notation::Math);
        let section: Section = table.section(notation.style(), names)?;
        let figure = Figure::new(section.formulas, section.blocks);
        drawing::document(&figure, view, response)
    })
}
