//! Bounds on what one run may take, and the stack that recursion needs.

use crate::error::{Error, ErrorKind};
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
        match text.len() > self.input.min(u32::MAX as usize / 4) {
            true => Err(passed(
                "input",
                self.input,
                &format!("the size of the {noun}"),
            )),
            false => Ok(()),
        }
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

/// The stack that one level of a recursion may take.
const ROOM: usize = 96 << 10;
const SEGMENT: usize = 4 << 20;

/// Whether a recursion must go on through `deeper`. Where time counts, a function asks this and
/// calls itself again, which spares it a closure at every level.
#[inline]
pub(crate) fn is_stack_low() -> bool {
    stacker::remaining_stack().is_none_or(|left| left < ROOM)
}

/// Runs one level of a recursion, on a new stack segment if the present one is nearly used up.
#[inline]
pub(crate) fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(ROOM, SEGMENT, level)
}

/// Goes on with a recursion on a new stack segment.
#[cold]
#[inline(never)]
pub(crate) fn deeper<T>(rest: impl FnOnce() -> T) -> T {
    stacker::grow(SEGMENT, rest)
}
