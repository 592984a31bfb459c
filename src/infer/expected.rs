//! What a term's surroundings expect of its type, and why.
//!
//! Handing an expectation down finds an error at the part that causes it. It also chooses among
//! constructors or fields of one name, as it does in OCaml.

use super::types::Ty;
use crate::kernel::certificate::TermId;

#[derive(Clone, Copy, Debug)]
pub(super) enum Expected {
    Anything,
    Type { ty: Ty, reason: Reason },
}

/// Where an expectation comes from.
#[derive(Clone, Copy, Debug)]
pub(super) enum Reason {
    /// Nothing that would help a reader.
    Unstated,
    /// The term is the argument of this function.
    ArgumentOf(TermId),
    /// It is a part of this constructor, record or field access.
    PartOf(TermId),
    /// It is inside this annotation.
    Annotation(TermId),
    /// It must agree with this earlier branch, item or alternative.
    AgreesWith(TermId),
    /// It is a pattern for this expression.
    Matches(TermId),
    /// It is the value of this pattern in a `let`.
    Defines(TermId),
    /// It is the recursive definition of this variable.
    Recursion(TermId),
    /// The same, where an annotation in the definition has also had its say.
    AnnotatedRecursion(TermId),
    /// It stands in a place that always has one type.
    Place(Place),
}

/// The places that always have one type.
#[derive(Clone, Copy, Debug)]
pub(super) enum Place {
    IfCondition,
    BranchWithoutElse,
    WhileCondition,
    ForBound,
    Assertion,
    Guard,
    Handler,
    ExceptionPattern,
    RangeEnd,
}

impl Expected {
    pub fn because(ty: Ty, reason: Reason) -> Self {
        Self::Type { ty, reason }
    }

    pub fn ty(self) -> Option<Ty> {
        match self {
            Self::Anything => None,
            Self::Type { ty, .. } => Some(ty),
        }
    }

    pub fn reason(self) -> Reason {
        match self {
            Self::Anything => Reason::Unstated,
            Self::Type { reason, .. } => reason,
        }
    }

    /// What is expected of a part of the term, for the same reason.
    pub fn for_part(self, ty: Ty) -> Self {
        Self::because(ty, self.reason())
    }
}
