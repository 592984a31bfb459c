//! `typeproof unify`: the steps of solving equations between types.

use crate::api::explanation;
use crate::api::response::{Exit, Response};
use crate::base::error::Error;
use crate::cli::arguments::limits::LimitArguments;
use crate::cli::arguments::output::OutputArguments;
use crate::explain::Method;
use crate::figure::view::View;

const EXAMPLES: &str = "\
Examples:
  typeproof unify 'a -> a -> b = int -> c'
  typeproof unify --method rewriting 'u = t1 -> t2, t1 = t3 -> t4, t2 = unit' -o steps.tex
  typeproof unify --method union-find 'a = b -> int, b = c list, c = a'";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// Equations between types, with commas between them. A letter, perhaps with digits, is a
    /// variable, and so is any name after a '
    #[arg(value_name = "EQUATIONS", required = true)]
    equations: Vec<String>,
    /// How to solve them
    #[arg(short, long, value_name = "NAME", value_enum, default_value_t)]
    method: Method,
    #[command(flatten)]
    limits: LimitArguments,
    #[command(flatten)]
    output: OutputArguments,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Error> {
    let view: View = arguments.output.figure_view(arguments.limits.to_limits())?;
    let equations: String = arguments.equations.join(", ");
    let response: Response = explanation::unify("<equations>", &equations, arguments.method, &view);
    super::deliver(&response, |text| arguments.output.write(text, &[]))
}
