//! What an algorithm says as it runs: headings, steps with notes, and trees of judgements.
//!
//! An algorithm writes `text` in the `letters` of its source, and hands it to the `narrator`,
//! which adds it to the `record`. `elision` shortens long terms on the way. Only at the end does
//! `typeset` turn the record into a figure.
//!
//! Nothing here changes what an algorithm finds. A run that keeps no trace makes the same calls,
//! and they only count towards the work limit.

mod elision;
pub(super) mod letters;
pub(super) mod narrator;
pub(super) mod record;
pub(super) mod text;
pub(super) mod typeset;
