//! `typeproof verify`: has the kernel check a certificate or an outline, and states the theorem.

use crate::api::input::Input;
use crate::api::response::Exit;
use crate::api::verification::Verification;
use crate::base::error::Error;
use crate::cli::arguments::typing::TypingArguments;
use crate::cli::source::{self, Source};
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  typeproof derive a.ml -o a.json && typeproof verify a.json --source a.ml
  typeproof verify homework.txt")]
pub(crate) struct Arguments {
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

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Error> {
    let derivation = Source::named(&arguments.file);
    let program: Option<Source> = arguments.source.as_deref().map(Source::named);
    source::check_read_once(program.into_iter().chain([derivation]))?;

    let derivation: Input = arguments.typing.read(derivation)?;
    let program: Option<Input> = program
        .map(|source| arguments.typing.read(source))
        .transpose()?;
    let verification = Verification {
        source: program.as_ref(),
        allow_unsound: arguments.allow_unsound,
    };
    super::print(&verification.run(&derivation))
}
