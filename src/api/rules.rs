//! `rules`: the figure of the typing rules themselves.

use super::drawing;
use super::response::Response;
use crate::figure::view::View;
use crate::figure::{self, Figure, Section};
use crate::print::Notation;

/// Whose rules to draw.
#[derive(Clone, Copy, Debug)]
pub(crate) enum RuleSet {
    Ml,
    Flr,
    SystemF,
}

/// Draws the rules with these names, or all of them if there are none.
pub(crate) fn draw(rule_set: RuleSet, names: &[String], view: &View) -> Response {
    Response::collect(|response| {
        let notation: Notation = view.notation.unwrap_or(Notation::Math);
        let section: Section = match rule_set {
            RuleSet::Ml => figure::rules::section(view.rules, notation, names)?,
            RuleSet::Flr => figure::rules::flr(names)?,
            RuleSet::SystemF => figure::system_f::rules(notation, names)?,
        };
        let figure = Figure::new(section.formulas, section.blocks);
        drawing::document(&figure, view, response)
    })
}
