//! `typeproof explain`: the steps of a classic inference algorithm.

use crate::api::explanation::Explain;
use crate::api::input::Input;
use crate::api::response::Exit;
use crate::base::error::Error;
use crate::cli::arguments::format::FormatFlag;
use crate::cli::arguments::input::InputArguments;
use crate::cli::arguments::output::OutputArguments;
use crate::cli::source::Source;
use crate::explain::{Algorithm, Method};
use crate::figure::view::View;

const EXAMPLES: &str = "\
Examples:
  typeproof explain --algorithm w -e 'let id = λx. x in id id'
  typeproof explain --algorithm constraints --method rewriting -e 'λy. y 3'
  typeproof explain --algorithm m -e 'λf. (f 1, f true)' --beamer -o slides.pdf";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(crate) struct Arguments {
    /// The algorithm to run [default: w, and j for FL/R]
    #[arg(short, long, value_name = "NAME", ignore_case = true)]
    algorithm: Option<Algorithm>,
    /// How to solve equations. With w, j, m and constraint-language it unfolds each unification
    /// [default: robinson]
    #[arg(short, long, value_name = "NAME")]
    method: Option<Method>,
    /// End with the derivation that the kernel checked
    #[arg(long)]
    derivation: bool,
    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    output: OutputArguments,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Error> {
    let output: &OutputArguments = &arguments.output;
    let sources: Vec<Source> = arguments.input.sources()?;
    let input: Input = arguments.input.read_single(&sources)?;
    let view: View = match output.format()? {
        // An algorithm ends in a certificate, which can be written in place of its steps.
        FormatFlag::Json => output.view(input.options.limits)?,
        _ => output.figure_view(input.options.limits)?,
    };
    let explain = Explain {
        algorithm: arguments.algorithm,
        method: arguments.method,
        with_derivation: arguments.derivation,
    };
    super::deliver(&explain.run(&input, &view), |text| {
        output.write(text, &sources)
    })
}
