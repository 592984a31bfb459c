//! Where the repl's lines come from. A terminal has prompts, editing and history; a pipe has none.

use crate::base::error::Error;
use crate::cli::output;
use crate::syntax;
use rustyline::{DefaultEditor, error::ReadlineError};
use std::io::{BufRead, IsTerminal};
use std::path::PathBuf;

const HISTORY_LINES: usize = 1000;

pub(super) enum Read {
    Line(String),
    Interrupted,
    End,
}

pub(super) enum Lines {
    Terminal(Box<DefaultEditor>, Option<PathBuf>),
    Pipe,
}

impl Lines {
    pub fn open() -> Result<Self, Error> {
        if !std::io::stdin().is_terminal() {
            return Ok(Self::Pipe);
        }
        let config = rustyline::Config::builder().max_history_size(HISTORY_LINES);
        let editor = config.and_then(|config| DefaultEditor::with_config(config.build()));
        let (mut editor, history) = (editor.map_err(unreadable)?, history_file());
        // A history that cannot be read or kept is no reason to stop.
        let _ = history.as_ref().map(|path| editor.load_history(path));
        let version: &str = env!("CARGO_PKG_VERSION");
        output::print(format!(
            "typeproof {version}. Type a term or a definition, or :help.\n"
        ))?;
        Ok(Self::Terminal(Box::new(editor), history))
    }

    pub fn read(&mut self, prompt: &str) -> Result<Read, Error> {
        let Self::Terminal(editor, _) = self else {
            let mut line: Vec<u8> = Vec::new();
            return match std::io::stdin().lock().read_until(b'\n', &mut line) {
                Ok(0) => Ok(Read::End),
                Ok(_) => Ok(Read::Line(syntax::decode::decode(line).trim_end().into())),
                Err(cause) => Err(unreadable(cause)),
            };
        };
        match editor.readline(prompt) {
            Ok(line) => Ok(Read::Line(line)),
            Err(ReadlineError::Interrupted) => Ok(Read::Interrupted),
            Err(ReadlineError::Eof) => Ok(Read::End),
            Err(cause) => Err(unreadable(cause)),
        }
    }

    pub fn remember(&mut self, entry: &str) {
        if let Self::Terminal(editor, history) = self {
            let _ = editor.add_history_entry(entry.trim());
            let _ = history.as_ref().map(|path| editor.append_history(path));
        }
    }
}

fn unreadable(cause: impl std::fmt::Display) -> Error {
    Error::usage(format!("cannot read standard input: {cause}"))
}

/// `$XDG_STATE_HOME/typeproof/history`, by default under `~/.local/state`.
fn history_file() -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME").map(PathBuf::from);
    let state: Option<PathBuf> = state.filter(|path| path.is_absolute());
    let folder: PathBuf = state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?;
    let folder: PathBuf = folder.join("typeproof");
    std::fs::create_dir_all(&folder)
        .ok()
        .map(|()| folder.join("history"))
}
