//! `typeproof verify`: has the kernel check a certificate or an outline, and states the theorem.

mod statement;

use super::input::{Input, TypingArguments};
use super::{Exit, Outcome, output, report};
use crate::base::error::Error;
use crate::kernel::Theorem;

use crate::{api, audit, outline};
use statement::statement;
use std::path::PathBuf;

/// How many wrong steps of an outline are reported. Each costs one more reading.
const WRONG_STEPS: usize = 10;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typeproof derive a.ml -o a.json && typeproof verify a.json --source a.ml
  typeproof verify homework.txt")]
pub(super) struct Arguments {
    /// A certificate or an outline, or - for standard input
    #[arg(value_name = "CERTIFICATE|OUTLINE")]
    file: PathBuf,
    /// Also check that the theorem is about the program in this file
    #[arg(long, value_name = "FILE")]
    source: Option<PathBuf>,
    /// Accept a derivation that generalises with no value restriction although it has mutable state
    #[arg(long)]
    allow_unsound: bool,
    #[command(flatten)]
    typing: TypingArguments,
}

pub(super) fn run(arguments: Arguments) -> Outcome {
    let input: Input = arguments.typing.read(&arguments.file)?;
    if super::system_f::handles(&input) {
        let source = arguments.source.map(|path| arguments.typing.read(&path));
        return super::system_f::verify(&input, source.transpose()?);
    }
    let is_outline: bool = !is_certificate(&input);
    let theorems: Vec<Theorem> = match is_outline {
        false => {
            vec![api::audited(&input.text, &input.options).map_err(|error| input.blame(error))?]
        }
        true => match outline::check_all(&input.text, &input.options, WRONG_STEPS) {
            Ok(proofs) => proofs.into_iter().map(|proof| proof.theorem).collect(),
            Err(errors) => {
                let each = errors
                    .into_iter()
                    .map(|error| report::error(&input.blame(error)));
                return Ok(each.max().unwrap_or(Exit::No));
            }
        },
    };
    if !arguments.allow_unsound {
        let note: &str = "--allow-unsound accepts it as a derivation in that system";
        let sound = theorems.iter().try_for_each(api::require_sound);
        sound.map_err(|error| input.blame(error.note(note)))?;
    }
    let mut subject: Option<String> = None;
    if let Some(path) = &arguments.source {
        let theorem: &Theorem = only(&theorems).map_err(|error| input.blame(error))?;
        // An outline may assume what it likes, unless it is to be about a given program.
        if is_outline {
            audit::assumptions(theorem, &input.options).map_err(|error| input.blame(error))?;
        }
        let source: Input = arguments.typing.read(path)?;
        (theorem.check_source(&source.text, &source.options))
            .map_err(|error| source.blame(error))?;
        subject = Some(source.name);
    }
    theorems.iter().for_each(report::warn_if_unsound);
    let each = |theorem: &Theorem| statement(theorem, subject.as_deref(), is_outline);
    output::print(Vec::from_iter(theorems.iter().map(each)).join("\n"))?;
    Ok(Exit::Yes)
}

/// An outline too may begin with `{}`, for the empty context.
pub(super) fn is_certificate(input: &Input) -> bool {
    let inside: &str = input.text.trim_start().trim_start_matches('{');
    let has_key: bool = inside.trim_start().starts_with('"');
    input.is_certificate() && (has_key || !outline::recognizes(&input.text, &input.options.limits))
}

/// The one thing that an outline proves, for a use that needs one.
pub(super) fn only<T>(proved: &[T]) -> Result<&T, Error> {
    match proved {
        [only] => Ok(only),
        _ => Err(Error::usage("the derivations of this outline have contexts of their own, so they are no one program")
            .note("put the one that is meant in a file by itself")),
    }
}
