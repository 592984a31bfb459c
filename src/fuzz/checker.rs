//! Another type checker, as the fuzzer sees it: a program goes in, and a reply comes back.

use crate::base::error::Error;
use std::time::Duration;

/// A type checker to compare with ours. A campaign calls it from several threads at once.
pub(crate) trait Checker: Sync {
    /// Gives the checker one OCaml program, and waits for its reply.
    ///
    /// The same program should get the same reply, so that a seed gives the same report: the name
    /// of a temporary file must not show in it. An error means that the checker cannot be run at
    /// all, and ends the campaign.
    fn check(&self, source: &str) -> Result<Reply, Error>;
}

/// What a checker did with a program.
#[derive(Clone, Debug)]
pub(crate) enum Reply {
    /// It came to an end within its time.
    Finished {
        status: Status,
        stdout: String,
        stderr: String,
    },
    /// It was stopped when this much time had passed.
    TimedOut { limit: Duration },
}

/// How a checker's process ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    /// It exited with this code.
    Exited(i32),
    /// The signal with this number killed it.
    Killed(i32),
}
