//! Room for deep recursion. A program may nest 200,000 levels, which no thread's own stack holds.

/// The stack that one level of a recursion may take.
const BYTES_A_LEVEL: usize = 96 << 10;

/// The size of each new piece of stack.
const SEGMENT_BYTES: usize = 4 << 20;

/// Runs one level of a recursion, on a new stack segment if the present one is nearly used up.
#[inline]
pub(crate) fn deep<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(BYTES_A_LEVEL, SEGMENT_BYTES, level)
}
