//! What a front end hands to an engine.

use super::Tables;
use crate::base::error::Error;
use crate::base::span::Span;
use crate::kernel::certificate::{DataId, TermId};
use rustc_hash::FxHashMap;

/// A program that has been read and not yet typed.
///
/// Its tables hold names, declarations, written types and terms, the system to type it in, and the
/// context of its assumptions. A type variable free in that context is rigid if the context also
/// gives it a `Meaning` (itself); any other is an unknown, for inference to settle.
#[derive(Clone, Debug)]
pub(crate) struct Program {
    pub tables: Tables,
    /// Where each term stands in the source.
    pub spans: Vec<Span>,
    /// The top-level phrases, in order.
    pub phrases: Vec<TermId>,
    pub notes: Notes,
}

/// What the source says of some terms and the terms do not. It guides inference towards the
/// answer that the language gives, and no typing rule depends on it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Notes {
    /// For a term with a constructor or a field in it, the declaration that an `open` has put in
    /// front of the latest one with a member of that name. An expected type still comes first.
    pub opened_members: FxHashMap<TermId, DataId>,
    /// The arrays that a `let rec` may build only if their elements cannot be floats, each with the
    /// refusal if they can.
    pub boxed_arrays: FxHashMap<TermId, Error>,
}
