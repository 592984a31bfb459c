//! Deep nesting in a pest parser, which recurses and cannot move to a new stack on the way.

use crate::base::error::Error;
use crate::base::limits::{self, Limits};
use crate::base::span::Span;

/// The stack that pest takes for one level of nesting, with room to spare.
const BYTES_A_LEVEL: usize = if cfg!(debug_assertions) {
    16 << 10
} else {
    2 << 10
};

/// The stack that a parse takes with no nesting at all.
const BASE_BYTES: usize = 256 << 10;

const MOST_BYTES: usize = 2 << 30;

/// What a caller may use of a new stack and still share it with a nested call.
const SPARE_BYTES: usize = 64 << 10;

/// Runs a pest parser on a stack deep enough for the nesting that `text` may have. pest notices
/// for itself when that stack runs out. Calls may nest, and then share one stack.
pub(crate) fn with_stack<T>(text: &str, limits: &Limits, parse: impl FnOnce() -> T) -> T {
    let levels: usize = text.len().min(limits.nesting);
    let needed: usize = levels.saturating_mul(BYTES_A_LEVEL).min(MOST_BYTES) + BASE_BYTES;
    stacker::maybe_grow(needed, needed + SPARE_BYTES, parse)
}

/// The refusal of a text that is nested past the limit at `span`.
pub(crate) fn too_deep(span: Span, limits: &Limits) -> Error {
    limits::passed("nesting", limits.nesting, "the depth here").at(span)
}
