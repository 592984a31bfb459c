//! `typeproof derive`: the derivation of a program, a certificate or an outline, drawn or written as JSON.

use super::input::{Input, InputArguments};
use super::view::{Output, ViewArguments};
use super::{Exit, Outcome, report, system_f, verify};
use crate::base::error::{Error, ErrorKind};
use crate::figure::phrases::{self, Origin};
use crate::figure::view::{Rules, View};
use crate::figure::{Block, Figure, Section};
use crate::infer::{self, Failure};
use crate::kernel::Theorem;
use crate::outline::{self, Proof};
use crate::syntax;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typeproof derive -e 'let f = λx.(x,x) in (f 3, f true)'
  typeproof derive -e 'λf. λx. f (f x)' --package ebproof --width 229pt -o twice.tex
  typeproof derive lists.ml --only map --rules syntax-directed --beamer -o map.pdf
  typeproof derive lists.ml -o lists.json && typeproof derive lists.json -o lists.html")]
pub(super) struct Arguments {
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
    view: ViewArguments,
}

/// What there is to show of one input.
enum Derivation {
    Proved(Theorem),
    Written(Vec<Proof>),
    Failed(Box<Failure>),
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let view = View {
        rules: arguments.rules.unwrap_or_default(),
        only: arguments.only.clone(),
        depth: arguments.depth,
        side_conditions: arguments.side_conditions,
        expand_operators: arguments.expand_operators,
        ..arguments
            .view
            .view(arguments.input.typing.limits.limits())?
    };
    view.check()?;
    match arguments.view.wanted() {
        Output::Json | Output::SystemF => whole(&arguments, &view),
        _ => drawn(&arguments, &view),
    }
}

/// Writes a certificate or an elaboration, which must be of a whole program that has a type.
fn whole(arguments: &Arguments, view: &View) -> Outcome {
    if view.only.is_some() || view.depth.is_some() {
        return Err(Error::usage(
            "--only and --depth choose what is drawn, and this format holds the whole program",
        ));
    }
    let input: Input = arguments.input.one()?;
    let document: String = match system_f::handles(&input) {
        true => system_f::whole(&input, view).map_err(|error| input.blame(error))?,
        false => {
            let theorem: Theorem = proved(&input).map_err(|error| input.blame(error))?;
            match arguments.view.wanted() {
                Output::SystemF => system_f::elaborated(&theorem, &input, view)?,
                _ => theorem.draw(view)?,
            }
        }
    };
    arguments.view.write(document, &arguments.input.files)?;
    Ok(Exit::Yes)
}

/// The one theorem of an input.
fn proved(input: &Input) -> Result<Theorem, Error> {
    match derivation(input)? {
        Derivation::Proved(theorem) => Ok(theorem),
        Derivation::Written(mut proofs) => {
            verify::only(&proofs)?;
            Ok(proofs.remove(0).theorem)
        }
        Derivation::Failed(failure) => Err(failure.error),
    }
}

fn drawn(arguments: &Arguments, view: &View) -> Outcome {
    let inputs: Vec<Input> = arguments.input.all()?;
    let (mut all, mut errors): (Figure, Vec<Error>) = Default::default();
    for input in &inputs {
        let (figure, error) =
            figure(input, view, arguments.rules).map_err(|error| input.blame(error))?;
        if inputs.len() > 1 {
            let mut title = Section::default();
            let name = title.formulas.verbatim(&format!("(* {} *)", input.name));
            title.blocks.push(Block::Paragraph(name));
            all.sections.push(title);
        }
        all.sections.extend(figure.sections);
        all.schemas = all.schemas.or(figure.schemas);
        errors.extend(error.map(|error| input.blame(error)));
    }
    let written = arguments.view.show(all, view, &arguments.input.files);
    let exit: Option<Exit> = errors.iter().map(report::error).max();
    written.map(|()| exit.unwrap_or(Exit::Yes))
}

/// The figure of one input, and its error if it is ill-typed.
fn figure(
    input: &Input,
    view: &View,
    rules: Option<Rules>,
) -> Result<(Figure, Option<Error>), Error> {
    if system_f::handles(input) {
        return Ok((system_f::figure(input, view)?, None));
    }
    Ok(match derivation(input)? {
        Derivation::Proved(theorem) => {
            let figure = phrases::whole(theorem.certificate(), Origin::Inferred, view)?;
            (figure, None)
        }
        Derivation::Written(proofs) => {
            let mut all = Figure::default();
            for proof in proofs {
                let (c, rules) = (proof.theorem.certificate(), rules.unwrap_or(proof.rules));
                let view = View {
                    rules,
                    ..view.clone()
                };
                let figure = phrases::whole(c, Origin::Written, &view)?;
                all.sections.extend(figure.sections);
                all.schemas = figure.schemas;
            }
            (all, None)
        }
        Derivation::Failed(failure) => (phrases::failure(&failure, view)?, Some(failure.error)),
    })
}

fn derivation(input: &Input) -> Result<Derivation, Error> {
    let work: u64 = input.options.limits.work;
    let theorem: Theorem = if verify::is_certificate(input) {
        crate::api::audited(&input.text, &input.options)?
    } else if outline::recognizes(&input.text, &input.options.limits) {
        let proofs: Vec<Proof> = outline::check(&input.text, &input.options)?;
        (proofs.iter()).for_each(|proof| report::warn_if_unsound(&proof.theorem));
        return Ok(Derivation::Written(proofs));
    } else {
        match infer::derive(syntax::parse(&input.text, &input.options)?, &input.options) {
            Ok(certificate) => certificate.check_within(work).map_err(Error::own)?,
            Err(failure) if failure.error.kind() == ErrorKind::IllTyped => {
                return Ok(Derivation::Failed(failure));
            }
            Err(failure) => return Err(failure.error),
        }
    };
    report::warn_if_unsound(&theorem);
    Ok(Derivation::Proved(theorem))
}
