//! Runs the installed TeX on a document, without shell escape.

use super::job::Job;
use crate::base::error::Error;

/// The first of these that is installed is used.
const ENGINES: [&str; 3] = ["pdflatex", "lualatex", "xelatex"];

const HOW_TO_INSTALL: &str = "install TeX Live or MiKTeX; on Debian and Ubuntu: \
    apt install texlive-latex-recommended texlive-latex-extra texlive-science";
const HOW_TO_DO_WITHOUT: &str =
    "--format latex --standalone writes the document without running TeX";

/// Typesets a whole LaTeX document, which leaves the job with its PDF file.
pub(super) fn typeset(job: &Job, document: &str) -> Result<(), Error> {
    job.write("figure.tex", document)?;
    let arguments = [
        "-no-shell-escape",
        "-interaction=batchmode",
        "-halt-on-error",
        "figure.tex",
    ];
    for engine in ENGINES {
        match job.run(engine, &arguments)? {
            Some(finished) if finished.status.success() => return Ok(()),
            Some(_) => return Err(failure(job, engine)),
            None => continue,
        }
    }
    let message = format!(
        "{} needs pdflatex, lualatex or xelatex, and none is on the PATH",
        job.product
    );
    Err(Error::usage(message)
        .note(HOW_TO_INSTALL)
        .note(HOW_TO_DO_WITHOUT))
}

/// The first error in TeX's log.
fn failure(job: &Job, engine: &str) -> Error {
    let log: Vec<u8> = job.read("figure.log").unwrap_or_default();
    let log = String::from_utf8_lossy(&log);
    let first_error: Option<&str> = log.lines().find_map(|line| line.strip_prefix("! "));
    let reason: &str = first_error.unwrap_or("it gave no reason");
    let mut error = Error::usage(format!("{engine} failed: {reason}"));
    let lacks_package: bool = reason.contains("not found");
    if lacks_package {
        error = error.note(HOW_TO_INSTALL);
    }
    error.note(HOW_TO_DO_WITHOUT)
}
