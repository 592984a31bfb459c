//! `typeproof derive`: the derivation of a program, a certificate or an outline.

use crate::api::derivation;
use crate::api::input::Input;
use crate::api::response::{Exit, Response};
use crate::base::error::Error;
use crate::cli::arguments::format::FormatFlag;
use crate::cli::arguments::input::InputArguments;
use crate::cli::arguments::output::OutputArguments;
use crate::cli::source::{self, Source};
use crate::figure::view::{Rules, View};

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typeproof derive -e 'let f = λx.(x,x) in (f 3, f true)'
  typeproof derive -e 'λf. λx. f (f x)' --package ebproof --width 229pt -o twice.tex
  typeproof derive lists.ml --only map --rules syntax-directed --beamer -o map.pdf
  typeproof derive lists.ml -o lists.json && typeproof derive lists.json -o lists.html")]
pub(crate) struct Arguments {
    /// The presentation of the rules [default: declarative, or that of an outline]
    #[arg(long, value_enum)]
    rules: Option<Rules>,
    /// Draw only the last top-level definition of this name
    #[arg(long, value_name = "NAME")]
    only: Option<String>,
    /// Draw only so many levels of steps, and fold what lies above
    #[arg(long, value_name = "N")]
    depth: Option<usize>,
    /// Show side conditions, such as α ∉ ftv(Γ)
    #[arg(long)]
    side_conditions: bool,
    /// Draw x + 1 as two applications rather than one step
    #[arg(long)]
    expand_operators: bool,
    #[command(flatten)]
    input: InputArguments,
    #[command(flatten)]
    output: OutputArguments,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Error> {
    let Arguments { input, output, .. } = arguments;
    let view = View {
        only: arguments.only.clone(),
        depth: arguments.depth,
        side_conditions: arguments.side_conditions,
        expand_operators: arguments.expand_operators,
        ..output.view(input.typing.limits.to_limits())?
    };
    view.check()?;
    let sources: Vec<Source> = input.sources()?;
    source::check_read_once(sources.iter().copied())?;

    let response: Response = match output.format()? {
        FormatFlag::Json => derivation::certificate(&input.read_single(&sources)?, &view),
        FormatFlag::SystemF => derivation::system_f_program(&input.read_single(&sources)?, &view),
        _ => {
            let each = sources.iter().map(|source| input.read(*source));
            let inputs: Vec<Input> = each.collect::<Result<_, Error>>()?;
            derivation::draw(&inputs, &view, arguments.rules)
        }
    };
    super::deliver(&response, |text| output.write(text, &sources))
}
