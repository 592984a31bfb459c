//! The arguments that name the programs to work on.

use super::typing::TypingArguments;
use crate::api::input::Input;
use crate::base::error::Error;
use crate::base::options::Language;
use crate::cli::source::Source;
use std::io::IsTerminal;
use std::path::PathBuf;

#[derive(clap::Args)]
pub(crate) struct InputArguments {
    /// Files to read, or - for standard input. A .ml file is typed as OCaml would type it
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The program itself, in place of a file
    #[arg(short, long, value_name = "TERM")]
    #[arg(allow_hyphen_values = true, conflicts_with = "files")]
    expression: Option<String>,
    #[command(flatten)]
    pub typing: TypingArguments,
}

impl InputArguments {
    /// Where the inputs come from, in order. A pipe needs no `-`.
    pub fn sources(&self) -> Result<Vec<Source<'_>>, Error> {
        if let Some(term) = &self.expression {
            return Ok(vec![Source::Term(term)]);
        }
        if !self.files.is_empty() {
            return Ok(self.files.iter().map(|path| Source::named(path)).collect());
        }
        if std::io::stdin().is_terminal() {
            return Err(Error::usage("no input: give a file, or a term with -e"));
        }
        Ok(vec![Source::StandardInput])
    }

    pub fn read(&self, source: Source) -> Result<Input, Error> {
        let input: Input = self.typing.read(source)?;
        // OCaml takes an empty file as a program. Anywhere else, something failed to arrive.
        if input.options.language != Language::Ocaml && input.text.trim().is_empty() {
            return Err(Error::usage(format!("{} is empty", input.name)));
        }
        Ok(input)
    }

    /// Reads the input of a command that takes only one.
    pub fn read_single(&self, sources: &[Source]) -> Result<Input, Error> {
        match sources {
            [source] => self.read(*source),
            _ => Err(Error::usage("this command takes one input")),
        }
    }
}
