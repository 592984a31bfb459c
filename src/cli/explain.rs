//! `typeproof explain`: the steps of a classic inference algorithm.

use super::input::{Input, InputArguments};
use super::view::{Output, ViewArguments};
use super::{Exit, Outcome, report};
use crate::base::error::Error;
use crate::explain::{self, Algorithm, Explanation, Lesson, Method};
use crate::figure::view::{Format, View};
use crate::syntax;

const EXAMPLES: &str = "\
Examples:
  typeproof explain --algorithm w -e 'let id = λx. x in id id'
  typeproof explain --algorithm constraints --method rewriting -e 'λy. y 3'
  typeproof explain --algorithm m -e 'λf. (f 1, f true)' --beamer -o slides.pdf";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Arguments {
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
    view: ViewArguments,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let input: Input = arguments.input.one()?;
    explain(&arguments, &input).map_err(|error| input.blame(error))
}

fn explain(arguments: &Arguments, input: &Input) -> Outcome {
    if input.system_f || input.is_certificate() {
        return Err(Error::usage(
            "there is nothing to infer here: explain takes an ML or FL/R program",
        ));
    }
    let Arguments { view, .. } = arguments;
    let (options, files) = (&input.options, &arguments.input.files);
    let algorithm: Algorithm = (arguments.algorithm).unwrap_or(Algorithm::usual(options.language));
    let program = syntax::parse(&input.text, options)?;
    let theorem = if view.wanted() == Output::Json {
        let theorem = explain::run(program, algorithm, options)?;
        view.write(theorem.certificate().to_json(), files)?;
        theorem
    } else {
        let page: View = view.view(options.limits)?;
        let lesson = Lesson {
            algorithm,
            method: arguments.method,
            notation: view.notation,
            derivation: arguments.derivation.then_some(&page),
            for_print: matches!(page.format, Format::Latex | Format::Typst),
        };
        let Explanation { figure, verdict } = explain::explain(program, lesson, options.limits)?;
        view.draw(figure, options.limits, files)?;
        verdict?
    };
    report::warn_if_unsound(&theorem);
    Ok(Exit::Yes)
}
