//! `typeproof repl`: reads terms, definitions and commands, a line at a time.

mod prompt;

use crate::api::input::Calculus;
use crate::api::repl::{Action, HELP, Repl};
use crate::api::response::{Exit, Response};
use crate::base::error::Error;
use crate::cli::arguments::typing::TypingArguments;
use crate::cli::source::Source;
use crate::cli::terminal;
use prompt::{Prompt, Typed};
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(after_help = format!("At the prompt:\n{HELP}"))]
pub(crate) struct Arguments {
    /// Files whose definitions to start with. A .ml file sets OCaml's defaults
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    typing: TypingArguments,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Error> {
    let typing: &TypingArguments = &arguments.typing;
    // The first file's name chooses the language of the whole session.
    let first: Source = match arguments.files.first() {
        Some(path) => Source::named(path),
        None => Source::StandardInput,
    };
    if typing.calculus(first) == Calculus::SystemF {
        return Err(Error::usage("the repl reads ML and FL/R, not System F"));
    }
    let mut repl = Repl::new(typing.options(first))?;
    for path in &arguments.files {
        let exit: Exit = super::print(&load(&mut repl, path, typing))?;
        if exit != Exit::Yes {
            return Ok(exit);
        }
    }

    let mut prompt = Prompt::open()?;
    while let Some(action) = answer_next_entry(&mut repl, &mut prompt)? {
        match action {
            Action::Show(response) => super::print(&response)?,
            Action::Load(path) => super::print(&load(&mut repl, Path::new(&path), typing))?,
            Action::Quit => break,
        };
    }
    // An error in an entry has been answered, and is no verdict on the session.
    Ok(Exit::Yes)
}

fn load(repl: &mut Repl, path: &Path, typing: &TypingArguments) -> Response {
    match typing.read(Source::named(path)) {
        Ok(file) => repl.load(&file),
        Err(error) => Response::from(error),
    }
}

/// Reads lines until they make a whole entry, and answers it. `None` is the end of the input.
fn answer_next_entry(repl: &mut Repl, prompt: &mut Prompt) -> Result<Option<Action>, Error> {
    let mut entry = String::new();
    loop {
        let sign: &str = if entry.is_empty() { "# " } else { "  " };
        let may_go_on: bool = match prompt.read(sign)? {
            Typed::Line(line) => {
                entry += &line;
                !line.trim_end().ends_with(";;")
            }
            Typed::Interrupt => {
                entry.clear();
                continue;
            }
            Typed::End if entry.is_empty() => return Ok(None),
            Typed::End => false,
        };
        // The terminal is measured each time, since it may have been resized.
        let action: Action = repl.answer(entry.trim(), terminal::columns());
        if may_go_on && action.is_unfinished() {
            entry.push('\n');
            continue;
        }
        prompt.remember(entry.trim());
        return Ok(Some(action));
    }
}
