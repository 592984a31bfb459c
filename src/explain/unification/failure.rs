//! Why unification stopped, and how that is told.

use crate::base::error::{Error, ErrorKind};
use crate::explain::run::Run;
use crate::explain::store::Store;
use crate::explain::store::equation::Equation;
use crate::explain::trace::text::{Fragment, Separator, Text, math, words};
use crate::kernel::certificate::{Head, Type, TypeId};

pub(super) enum Failure {
    NoUnifier(Conflict),
    /// Something that says nothing about the equations, such as a limit.
    Interrupted(Error),
}

/// An equation that follows from the problem and has no solution.
#[derive(Clone, Copy)]
pub(super) enum Conflict {
    /// The two sides differ at their roots.
    Mismatch(Equation),
    /// The left side is a variable that occurs in the right.
    Cycle(Equation),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Interrupted(error)
    }
}

impl Failure {
    pub fn into_error(self, run: &Run) -> Error {
        let conflict: Conflict = match self {
            Self::NoUnifier(conflict) => conflict,
            Self::Interrupted(error) => return error,
        };
        let reason: String = run.typesetter().message(&conflict.reason(&run.store));
        let message = format!("no unifier: {reason}");
        let (Conflict::Mismatch(equation) | Conflict::Cycle(equation)) = conflict;
        match equation.origin {
            Some(term) => Error::ill_typed(run.source.span(term), message),
            None => Error::new(ErrorKind::IllTyped, message),
        }
    }
}

impl Conflict {
    /// Marks the step at which a method gives up. `rule` is what the method calls that step.
    pub fn report(self, run: &mut Run, formula: Text, rule: Text) -> Failure {
        let note = Text::join([rule, self.reason(&run.store)], Fragment::Words(": "));
        match run.narrator().failure(formula, note) {
            Ok(()) => Failure::NoUnifier(self),
            Err(limit) => Failure::Interrupted(limit),
        }
    }

    pub fn reason(self, store: &Store) -> Text {
        match self {
            Self::Cycle(Equation { left, right, .. }) => words!("# occurs in #", left, right),
            Self::Mismatch(Equation { left, right, .. }) => mismatch_reason(store, left, right),
        }
    }
}

fn mismatch_reason(store: &Store, left: TypeId, right: TypeId) -> Text {
    if store.is_rigid(left) {
        return words!("the rigid # is not #", left, right);
    }
    if store.is_rigid(right) {
        return words!("the rigid # is not #", right, left);
    }
    // These may be the argument lists of two procedures, which the reader never wrote as tuples.
    if store.tables.conventions().has_argument_lists
        && let Type::Con(Head::Tuple, lefts) = &store.tables[left]
        && let Type::Con(Head::Tuple, rights) = &store.tables[right]
    {
        let list = |types: &[TypeId]| math!("(#)", Text::list(Separator::Space, types));
        return words!("# and # differ in length", list(lefts), list(rights));
    }
    words!("# clashes with #", left, right)
}
