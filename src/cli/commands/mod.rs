//! One file for each command: its own flags, and a `run` that returns its exit code.
//!
//! An error that `run` returns has not been shown yet. Those of a response have.

pub(super) mod derive;
pub(super) mod explain;
pub(super) mod fuzz;
pub(super) mod infer;
pub(super) mod repl;
pub(super) mod rules;
pub(super) mod templates;
pub(super) mod unify;
pub(super) mod verify;

use super::{destination, diagnostics};
use crate::api::response::{Exit, Response};
use crate::base::error::Error;

/// Hands the text of a response to `write`, and then shows its warnings and errors. They come last
/// so that a long figure does not push them off the screen.
fn deliver(
    response: &Response,
    write: impl FnOnce(&str) -> Result<(), Error>,
) -> Result<Exit, Error> {
    let written: Result<(), Error> = response.text.as_deref().map_or(Ok(()), write);
    for warning in &response.warnings {
        diagnostics::show_warning(*warning);
    }
    for error in &response.errors {
        diagnostics::show_error(error);
    }
    written?;
    Ok(Exit::of(&response.errors))
}

/// Delivers a response to standard output.
fn print(response: &Response) -> Result<Exit, Error> {
    deliver(response, |text| destination::print(text))
}
