//! Why the kernel says no.

use super::certificate::{Head, NameId, Rule, TypeId};

/// The outcome of one check. The first violation ends the checking of a certificate.
pub(crate) type Checked<T = ()> = Result<T, Violation>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Violation {
    /// A condition fails that the text names, and that concerns no type or name in particular.
    Malformed(&'static str),
    /// The rule does not apply to the term.
    WrongForm,
    MissingPremise,
    ExtraPremise,
    /// A premise is about another term than the rule needs.
    WrongTerm,
    /// A premise has another context than the rule needs.
    WrongContext,
    /// A context adds other bindings than the rule needs.
    WrongBindings,
    Mismatch {
        needed: TypeId,
        found: TypeId,
    },
    /// The rule needs a type built by some constructor, such as a function type.
    WrongHead {
        needed: Head,
        found: TypeId,
    },
    NotInstance {
        general: TypeId,
        found: TypeId,
    },
    /// A scheme with quantifiers stands where the rule needs a type.
    UnexpectedScheme(TypeId),
    Unbound(NameId),
    /// The type has no constructor or field of this name.
    NoSuchMember {
        name: NameId,
        ty: TypeId,
    },
    /// The constructor takes another number of arguments.
    WrongArity(NameId),
    /// The field is assigned to, and is not mutable.
    Immutable(NameId),
    /// The variable is generalised although it is free in the context.
    FreeInContext(TypeId),
    /// The value restriction forbids generalising the variable.
    NotAValue(TypeId),
    /// Inst quantifies a variable that was free in its premise.
    Captured(TypeId),
    /// A binding quantifies the variable, and no step generalised it.
    NotGeneralized(TypeId),
    /// A declaration claims a variance for the parameter that its members do not have.
    FalseVariance(TypeId),
    /// No verdict: the check passed this limit on its work.
    WorkLimit(u64),
}

pub(super) fn ensure(condition: bool, otherwise: Violation) -> Checked {
    if condition { Ok(()) } else { Err(otherwise) }
}

pub(super) fn same_type(needed: TypeId, found: TypeId) -> Checked {
    ensure(needed == found, Violation::Mismatch { needed, found })
}

/// Where in a certificate a violation is.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Place {
    Row { table: &'static str, row: usize },
    Step { row: usize, rule: Rule },
}

/// A violation with its place.
pub(super) struct Fault {
    pub place: Place,
    pub violation: Violation,
}

/// Checks each row of a table, given with its index, and blames the first that fails.
pub(super) fn check_rows<'c, Row>(
    table: &'static str,
    rows: &'c [Row],
    mut check: impl FnMut(usize, &'c Row) -> Checked,
) -> Result<(), Fault> {
    for (row, contents) in rows.iter().enumerate() {
        let place = Place::Row { table, row };
        check(row, contents).map_err(|violation| Fault { place, violation })?;
    }
    Ok(())
}

/// The kernel's refusal of a certificate: which step fails, under which rule, and why.
#[derive(Clone, Debug)]
pub struct Rejection {
    pub(crate) place: Place,
    pub(crate) violation: Violation,
    /// The violation in words, written while the certificate was at hand.
    pub(super) reason: String,
}

impl Rejection {
    /// Whether the kernel gave up at its work limit, rather than finding a fault.
    pub fn is_limit(&self) -> bool {
        matches!(self.violation, Violation::WorkLimit(_))
    }
}
