//! A wrong step in words: its line, its rule, what the rule needs, and what was written.
//!
//! `refusal` has the faults that building finds, such as a missing premise. The others are found by
//! the kernel, in a certificate that the author never saw. `rejection` traces one back to its
//! judgement, and `signatures` and `violations` say it in terms of that judgement's premises.
//! `words` prints terms and types for all of them.

mod refusal;
mod rejection;
mod signatures;
mod violations;
mod words;

pub(super) use refusal::{Polymorphism, Refusal};
pub(super) use rejection::rejection;
pub(super) use words::Words;

use super::document::Judgement;
use crate::figure::view::Rules;

/// The judgement that answers for a step of the kernel. One may answer for several.
#[derive(Clone)]
pub(super) struct Origin<'d> {
    pub judgement: &'d Judgement,
    /// The rule of that judgement, as figures name it.
    pub rule: String,
}

/// The origins of what a certificate holds.
#[derive(Default)]
pub(super) struct Origins<'d> {
    pub of_steps: Vec<Origin<'d>>,
    /// A declaration has none.
    pub of_phrases: Vec<Option<Origin<'d>>>,
}

/// How an author writes, which messages follow.
#[derive(Clone, Copy)]
pub(super) struct Manner {
    pub rules: Rules,
    /// Whether a type variable is written `'a` rather than `α`.
    pub has_ticks: bool,
}
