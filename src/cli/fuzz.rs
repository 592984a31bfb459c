//! `typeproof fuzz`.

use super::Outcome;
use crate::error::Error;

#[derive(clap::Args)]
pub(super) struct Arguments {}

pub(super) fn run(_: Arguments) -> Outcome {
    Err(Error::usage("this command is not built yet"))
}
