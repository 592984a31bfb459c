//! What a front end hands to an engine.

use super::Tables;
use crate::base::span::Span;
use crate::kernel::certificate::TermId;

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
}
