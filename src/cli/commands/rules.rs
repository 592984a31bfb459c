//! `typeproof rules`: the figure of the typing rules themselves.

use crate::api::response::{Exit, Response};
use crate::api::rules;
use crate::base::error::Error;
use crate::base::limits::Limits;
use crate::cli::arguments::output::OutputArguments;
use crate::figure::rules::RuleTable;
use crate::figure::view::{Rules, View};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typeproof rules
  typeproof rules Var Abs App Let --rules syntax-directed --package mathpartir -o rules.tex")]
pub(crate) struct Arguments {
    /// The rules to draw [default: all]
    #[arg(value_name = "RULE")]
    names: Vec<String>,
    /// The presentation of the rules
    #[arg(long, value_enum, default_value_t)]
    rules: Rules,
    /// The calculus whose rules to draw
    #[arg(long, value_name = "LANGUAGE", default_value = "ml")]
    lang: CalculusFlag,
    #[command(flatten)]
    output: OutputArguments,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum CalculusFlag {
    /// Damas and Milner's rules, and those for the rest of ML
    #[value(alias = "ocaml")]
    Ml,
    /// Turbak and Gifford's FL/R
    Flr,
    /// Explicitly typed System F
    SystemF,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Error> {
    let view: View = arguments.output.figure_view(Limits::default())?;
    let table: RuleTable = match arguments.lang {
        CalculusFlag::Ml => RuleTable::Ml(arguments.rules),
        CalculusFlag::Flr => RuleTable::Flr,
        CalculusFlag::SystemF => RuleTable::SystemF,
    };
    let response: Response = rules::draw(table, &arguments.names, &view);
    super::deliver(&response, |text| arguments.output.write(text, &[]))
}
