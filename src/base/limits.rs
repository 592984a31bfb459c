//! Bounds on what one run may take.

use crate::base::error::{Error, ErrorKind};
use crate::kernel::Certificate;

/// Bounds that turn a runaway input into a quick refusal. Each lies well above real use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes of one program. A certificate may be 64 times as large.
    pub input: usize,
    /// How deeply terms, patterns and written types may nest.
    pub nesting: usize,
    /// Type nodes that inference may make, beyond ten for each node of the program.
    pub types: usize,
    /// Steps of inference, and of the kernel: about one for each visit to a type node.
    pub work: u64,
    /// Bytes of one output.
    pub output: usize,
    /// Steps of one trace, and nodes of a term whose lets are expanded.
    pub steps: usize,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            input: 16 << 20,
            nesting: 200_000,
            types: 4_000_000,
            work: Certificate::DEFAULT_WORK,
            output: 512 << 20,
            steps: 5_000,
        }
    }
}

impl Limits {
    /// Refuses a text past the input limit, or too long for a `Span` once it is made plain.
    pub(crate) fn admit(&self, text: &str, noun: &str) -> Result<(), Error> {
        // Making a text plain can lengthen it, by less than four times.
        let most: usize = self.input.min(u32::MAX as usize / 4);
        if text.len() > most {
            return Err(passed(
                "input",
                self.input,
                &format!("the size of the {noun}"),
            ));
        }
        Ok(())
    }
}

/// The refusal when `what` passes the limit that `--limit NAME=N` raises.
pub(crate) fn passed(name: &str, value: impl std::fmt::Display, what: &str) -> Error {
    Error::new(
        ErrorKind::Limit,
        format!("{what} passes the {name} limit of {value}"),
    )
    .note(format!("raise it with --limit {name}=N"))
}
