//! Why the kernel says no.

use super::*;

pub(crate) type Checked<T = ()> = Result<T, Violation>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Violation {
    /// A condition fails that the text names, and that concerns no type or name in particular.
    Malformed(&'static str),
    WrongForm,
    MissingPremise,
    ExtraPremise,
    WrongTerm,
    WrongContext,
    WrongBindings,
    /// The type that the rule needs, and the one that stands there.
    Mismatch {
        needed: TypeId,
        found: TypeId,
    },
    WrongHead {
        needed: Head,
        found: TypeId,
    },
    NotInstance {
        general: TypeId,
        found: TypeId,
    },
    UnexpectedScheme(TypeId),
    Unbound(NameId),
    NoSuchMember {
        name: NameId,
        ty: TypeId,
    },
    WrongArity(NameId),
    Immutable(NameId),
    FreeInContext(TypeId),
    NotAValue(TypeId),
    Captured(TypeId),
    NotGeneralized(TypeId),
    FalseVariance(TypeId),
    WorkLimit(u64),
}

pub(super) fn ensure(condition: bool, otherwise: Violation) -> Checked {
    if condition { Ok(()) } else { Err(otherwise) }
}

pub(super) fn need(condition: bool, otherwise: &'static str) -> Checked {
    ensure(condition, Malformed(otherwise))
}

pub(super) fn same(needed: TypeId, found: TypeId) -> Checked {
    ensure(needed == found, Mismatch { needed, found })
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Place {
    Row { table: &'static str, row: usize },
    Step { row: usize, rule: Rule },
}

/// The kernel's refusal of a certificate: which step fails, under which rule, and why.
#[derive(Clone, Debug)]
pub struct Rejection {
    pub(crate) place: Place,
    pub(crate) violation: Violation,
    pub(super) reason: String,
}

impl Rejection {
    /// Whether the kernel gave up at its work limit, rather than finding a fault.
    pub fn is_limit(&self) -> bool {
        matches!(self.violation, WorkLimit(_))
    }
}
