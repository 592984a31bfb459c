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

/// Whether a recursion must go on through `deeper`. Where time counts, a function asks this and
/// calls itself again, which spares it a closure at every level.
#[inline]
pub(crate) fn is_stack_low() -> bool {
    stacker::remaining_stack().is_none_or(|left| left < BYTES_A_LEVEL)
}

/// Goes on with a recursion on a new stack segment.
#[cold]
#[inline(never)]
pub(crate) fn deeper<T>(rest: impl FnOnce() -> T) -> T {
    stacker::grow(SEGMENT_BYTES, rest)
}
