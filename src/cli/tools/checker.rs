//! Another type checker, given as a shell command, for the fuzzer to compare with ours.

use crate::base::error::Error;
use crate::cli::process::{self, Finished, TemporaryFolder};
use crate::fuzz::{Checker, Reply, Status};
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus};
use std::time::Duration;

/// What the program's file is called, in a temporary folder of its own.
const FILE_NAME: &str = "case.ml";

/// The shell's exit codes for a command that it cannot parse, cannot run, and cannot find.
const BAD_SYNTAX: i32 = 2;
const NOT_EXECUTABLE: i32 = 126;
const NOT_FOUND: i32 = 127;

pub(crate) struct ShellChecker<'c> {
    /// A line of shell, in which `{}` stands for the file to check.
    pub command: &'c str,
    pub time_limit: Duration,
}

impl Checker for ShellChecker<'_> {
    fn check(&self, source: &str) -> Result<Reply, Error> {
        let folder = TemporaryFolder::new()
            .map_err(|cause| failure("cannot make a temporary directory", &cause))?;
        let path: PathBuf = folder.path().join(FILE_NAME);
        std::fs::write(&path, source).map_err(|cause| failure("cannot write a program", &cause))?;

        let line: String = self.line_for(&path)?;
        let Some(finished) = self.shell(&["-c", &line], &folder)? else {
            return Ok(Reply::TimedOut {
                limit: self.time_limit,
            });
        };
        // The folder's name is random, and the same seed is to give the same report.
        let without_folder = |text: &str| text.replace(&*path.to_string_lossy(), FILE_NAME);
        let stdout: String = without_folder(&finished.stdout);
        let stderr: String = without_folder(&finished.stderr);
        let has_started: bool = match finished.status.code() {
            Some(NOT_EXECUTABLE | NOT_FOUND) => false,
            // `ocamlc` has this code too, for a type error.
            Some(BAD_SYNTAX) => self.is_well_formed(&line, &folder)?,
            _ => true,
        };
        if !has_started {
            let reason: Option<&str> = stderr.lines().chain(stdout.lines()).next();
            let reason: &str = reason.unwrap_or("it was not found");
            return Err(Error::usage(format!(
                "cannot start `{}`: {reason}",
                self.command
            )));
        }
        Ok(Reply::Finished {
            status: status_of(finished.status),
            stdout,
            stderr,
        })
    }
}

impl ShellChecker<'_> {
    /// The command for one file. Quotes that the user put around `{}` give way to ours.
    fn line_for(&self, path: &Path) -> Result<String, Error> {
        let Some(quoted) = path.to_str().and_then(|path| shlex::try_quote(path).ok()) else {
            let message = format!("{} cannot be given to a shell", path.display());
            return Err(Error::usage(message));
        };
        let unquoted: String = self.command.replace("'{}'", "{}").replace("\"{}\"", "{}");
        Ok(unquoted.replace("{}", &quoted))
    }

    /// Whether the shell can parse a line, which it does not run.
    fn is_well_formed(&self, line: &str, folder: &TemporaryFolder) -> Result<bool, Error> {
        let parsed: Option<Finished> = self.shell(&["-n", "-c", line], folder)?;
        Ok(parsed.is_none_or(|finished| finished.status.success()))
    }

    fn shell(
        &self,
        arguments: &[&str],
        folder: &TemporaryFolder,
    ) -> Result<Option<Finished>, Error> {
        process::run(Command::new("sh").args(arguments), folder, self.time_limit)
            .map_err(|cause| failure("cannot start sh", &cause))
    }
}

fn status_of(status: ExitStatus) -> Status {
    #[cfg(unix)]
    if let Some(signal) = std::os::unix::process::ExitStatusExt::signal(&status) {
        return Status::Killed(signal);
    }
    // Only a process that a signal killed has no code.
    Status::Exited(status.code().unwrap_or(-1))
}

fn failure(what: &str, cause: &io::Error) -> Error {
    Error::usage(format!("{what}: {cause}"))
}
