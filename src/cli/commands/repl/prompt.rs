//! Where the repl's lines come from. A terminal has prompts, editing and history; a pipe has none.

use crate::base::error::Error;
use crate::cli::{decode, destination};
use rustyline::error::ReadlineError;
use rustyline::{Config, DefaultEditor};
use std::io::{self, BufRead, IsTerminal};
use std::path::PathBuf;

const HISTORY_LINES: usize = 1000;

pub(super) enum Prompt {
    Terminal {
        editor: Box<DefaultEditor>,
        history_file: Option<PathBuf>,
    },
    Pipe,
}

/// What came from the user.
pub(super) enum Typed {
    Line(String),
    /// Ctrl-C
    Interrupt,
    /// Ctrl-D, or the end of a pipe.
    End,
}

impl Prompt {
    pub fn open() -> Result<Self, Error> {
        if !io::stdin().is_terminal() {
            return Ok(Self::Pipe);
        }
        let config = Config::builder()
            .max_history_size(HISTORY_LINES)
            .map_err(unreadable)?;
        let mut editor = DefaultEditor::with_config(config.build()).map_err(unreadable)?;
        let history_file: Option<PathBuf> = history_file();
        if let Some(path) = &history_file {
            // A history that cannot be read is no reason to stop.
            let _ = editor.load_history(path);
        }
        let version: &str = env!("CARGO_PKG_VERSION");
        destination::print(format!(
            "typeproof {version}. Type a term or a definition, or :help.\n"
        ))?;
        Ok(Self::Terminal {
            editor: Box::new(editor),
            history_file,
        })
    }

    /// Reads one line, after showing `sign` on a terminal.
    pub fn read(&mut self, sign: &str) -> Result<Typed, Error> {
        let Self::Terminal { editor, .. } = self else {
            return read_from_pipe();
        };
        match editor.readline(sign) {
            Ok(line) => Ok(Typed::Line(line)),
            Err(ReadlineError::Interrupted) => Ok(Typed::Interrupt),
            Err(ReadlineError::Eof) => Ok(Typed::End),
            Err(cause) => Err(unreadable(cause)),
        }
    }

    /// Adds an entry to the history, if one is kept and can be.
    pub fn remember(&mut self, entry: &str) {
        let Self::Terminal {
            editor,
            history_file,
        } = self
        else {
            return;
        };
        let _ = editor.add_history_entry(entry);
        if let Some(path) = history_file {
            let _ = editor.append_history(path);
        }
    }
}

fn read_from_pipe() -> Result<Typed, Error> {
    let mut line: Vec<u8> = Vec::new();
    io::stdin()
        .lock()
        .read_until(b'\n', &mut line)
        .map_err(unreadable)?;
    if line.is_empty() {
        return Ok(Typed::End);
    }
    Ok(Typed::Line(decode::decode(line).text.trim_end().into()))
}

fn unreadable(cause: impl std::fmt::Display) -> Error {
    Error::usage(format!("cannot read standard input: {cause}"))
}

/// `$XDG_STATE_HOME/typeproof/history`, by default under `~/.local/state`. Its folder is made.
fn history_file() -> Option<PathBuf> {
    let state_folder: PathBuf = match std::env::var_os("XDG_STATE_HOME").map(PathBuf::from) {
        Some(path) if path.is_absolute() => path,
        _ => std::env::home_dir()?.join(".local/state"),
    };
    let folder: PathBuf = state_folder.join("typeproof");
    std::fs::create_dir_all(&folder).ok()?;
    Some(folder.join("history"))
}
