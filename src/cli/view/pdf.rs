//! Runs the installed TeX on a document, in a folder of its own and without shell escape.

use crate::base::error::Error;
use std::io::{ErrorKind, IsTerminal};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;
use wait_timeout::ChildExt;

const ENGINES: [&str; 3] = ["pdflatex", "lualatex", "xelatex"];
const PATIENCE: Duration = Duration::from_secs(600);
const INSTALL: &str = "install TeX Live or MiKTeX; on Debian and Ubuntu: \
    apt install texlive-latex-recommended texlive-latex-extra texlive-science";
const INSTEAD: &str = "--format latex --standalone writes the document without running TeX";

/// The PDF of a whole LaTeX document, which is to be written to `target`.
pub(super) fn typeset(document: &str, target: Option<&Path>) -> Result<Vec<u8>, Error> {
    if target.is_none() && std::io::stdout().is_terminal() {
        return Err(Error::usage("a PDF cannot be shown on a terminal").note("name a file with -o"));
    }
    let trouble = |cause: std::io::Error| Error::usage(format!("cannot run TeX: {cause}"));
    let folder = tempfile::tempdir().map_err(trouble)?;
    let file = |extension: &str| folder.path().join("figure").with_extension(extension);
    std::fs::write(file("tex"), document).map_err(trouble)?;
    for engine in ENGINES {
        match run(engine, folder.path()) {
            Err(cause) if cause.kind() == ErrorKind::NotFound => {}
            Err(cause) => return Err(trouble(cause)),
            Ok(status) if status.success() => return std::fs::read(file("pdf")).map_err(trouble),
            Ok(_) => {
                return Err(failure(
                    engine,
                    &std::fs::read(file("log")).unwrap_or_default(),
                ));
            }
        }
    }
    Err(
        Error::usage("a PDF needs pdflatex, lualatex or xelatex, and none is on the PATH")
            .note(INSTALL)
            .note(INSTEAD),
    )
}

fn run(engine: &str, folder: &Path) -> std::io::Result<ExitStatus> {
    let mut tex = Command::new(engine)
        .args([
            "-no-shell-escape",
            "-interaction=batchmode",
            "-halt-on-error",
            "figure.tex",
        ])
        .current_dir(folder)
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()?;
    if let Some(status) = tex.wait_timeout(PATIENCE)? {
        return Ok(status);
    }
    tex.kill().and_then(|()| tex.wait())?;
    let message = format!("{engine} did not finish in {} seconds", PATIENCE.as_secs());
    Err(std::io::Error::new(ErrorKind::TimedOut, message))
}

fn failure(engine: &str, log: &[u8]) -> Error {
    let log = String::from_utf8_lossy(log);
    let reason: &str = log
        .lines()
        .find_map(|line| line.strip_prefix("! "))
        .unwrap_or("it gave no reason");
    let error = Error::usage(format!("{engine} failed: {reason}"));
    if reason.contains("not found") {
        error.note(INSTALL).note(INSTEAD)
    } else {
        error.note(INSTEAD)
    }
}
