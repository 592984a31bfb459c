//! `typeproof rules`: the figure of the typing rules themselves.

use super::view::ViewArguments;
use super::{Exit, Outcome};
use crate::figure::view::Rules;
use crate::figure::{Figure, rules};
use crate::limits::Limits;
use crate::print::Notation;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typeproof rules
  typeproof rules Var Abs App Let --rules syntax-directed --package mathpartir -o rules.tex")]
pub(super) struct Arguments {
    /// The rules to draw [default: all]
    #[arg(value_name = "RULE")]
    names: Vec<String>,
    /// The presentation of the rules
    #[arg(long, value_enum, default_value_t)]
    rules: Rules,
    #[command(flatten)]
    view: ViewArguments,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let notation: Notation = arguments.view.notation.unwrap_or(Notation::Math);
    let section = rules::section(arguments.rules, notation, &arguments.names)?;
    let figure = Figure::new(section.formulas, section.blocks);
    arguments.view.draw(figure, Limits::default(), &[])?;
    Ok(Exit::Yes)
}
