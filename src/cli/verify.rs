//! `typeproof verify`: has the kernel check a certificate or an outline, and states the theorem.

use super::input::{Input, TypingArguments};
use super::{Exit, Outcome, output, report};
use crate::api::input::Calculus;
use crate::api::verification::Verification;
use crate::base::error::Error;
use crate::{api, outline};
use std::path::PathBuf;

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
    let read = |path: &PathBuf| {
        let old: Input = arguments.typing.read(path)?;
        let mut input = api::input::Input::new(old.name, old.text, old.options);
        if old.system_f {
            input.calculus = Calculus::SystemF;
        }
        Ok::<_, Error>(input)
    };
    let input = read(&arguments.file)?;
    let source = arguments.source.as_ref().map(read).transpose()?;
    let verification = Verification {
        source: source.as_ref(),
        allow_unsound: arguments.allow_unsound,
    };
    let response = verification.run(&input);
    for warning in &response.warnings {
        report::warn(&warning.to_string());
    }
    output::print(response.text.unwrap_or_default())?;
    Ok(response
        .errors
        .iter()
        .map(report::error)
        .max()
        .unwrap_or(Exit::Yes))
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
