//! `typeproof rules`: the figure of the typing rules themselves.

use super::view::ViewArguments;
use super::{Exit, Outcome};
use crate::base::limits::Limits;
use crate::figure::view::Rules;
use crate::figure::{Figure, rules};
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
    /// The calculus whose rules to draw
    #[arg(long, value_name = "LANGUAGE", default_value = "ml")]
    lang: Calculus,
    #[command(flatten)]
    view: ViewArguments,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Calculus {
    /// Damas and Milner's rules, and those for the rest of ML
    #[value(alias = "ocaml")]
    Ml,
    /// Turbak and Gifford's FL/R
    Flr,
    /// Explicitly typed System F
    SystemF,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let notation: Notation = arguments.view.notation.unwrap_or(Notation::Math);
    let section = match arguments.lang {
        Calculus::Ml => rules::section(arguments.rules, notation, &arguments.names)?,
        Calculus::Flr => crate::figure::rules::flr(&arguments.names)?,
        Calculus::SystemF => crate::system_f::rules(notation, &arguments.names)?,
    };
    let figure = Figure::new(section.formulas, section.blocks);
    arguments.view.draw(figure, Limits::default(), &[])?;
    Ok(Exit::Yes)
}
