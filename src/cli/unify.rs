//! `typeproof unify`: the steps of solving equations between types.

use super::input::LimitArguments;
use super::view::ViewArguments;
use super::{Exit, Outcome};
use crate::explain::{self, Explanation, Method};
use crate::syntax;

const EXAMPLES: &str = "\
Examples:
  typeproof unify 'a -> a -> b = int -> c'
  typeproof unify --method rewriting 'u = t1 -> t2, t1 = t3 -> t4, t2 = unit' -o steps.tex
  typeproof unify --method union-find 'a = b -> int, b = c list, c = a'";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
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
    view: ViewArguments,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let Arguments { method, view, .. } = &arguments;
    let (text, limits) = (arguments.equations.join(", "), arguments.limits.limits());
    let equations = syntax::equations(&text).map_err(|error| error.within("<equations>", &text))?;
    let Explanation { figure, verdict } =
        explain::solve(equations, *method, view.notation, limits)?;
    view.draw(figure, limits, &[])?;
    verdict.map(|()| Exit::Yes)
}
