//! The three questions about types: equality up to renaming, well-formedness, and substitution.
//!
//! A variable of Δ is numbered from the outside and a variable of a `∀` from the inside. So a
//! type means the same under any number of further binders, and nothing is ever renumbered.

use super::certificate::{Certificate, Head, Type};
use crate::kernel::certificate::{NameId, TypeId};
use crate::kernel::shape::in_range;
use crate::kernel::violation::{Checked, Violation, ensure};
use crate::kernel::work::Budget;
use std::collections::HashMap;

/// The work of one visit to a row, which takes a look-up in a hash table.
const VISIT: usize = 20;

/// What is worked out once for each type.
#[derive(Clone, Copy)]
pub(crate) struct Facts {
    /// The first row that differs from this one in hints alone. Equal types have the same.
    class: usize,
    /// How many variables Δ must have for the type to make sense.
    pub free: u64,
    /// How many `∀` must enclose it. That is 0 for a whole type, and may be more for a part.
    pub loose: u64,
}

/// The facts of each row of a table of types.
#[derive(Default)]
pub(crate) struct Types {
    pub facts: Vec<Facts>,
    /// The class of each head with each list of classes for its arguments.
    classes: HashMap<(Head, Vec<usize>), usize>,
}

/// What is put in the place of the variable of a `∀`.
#[derive(Clone, Copy)]
pub(super) enum Argument {
    Type(TypeId),
    /// The variable of Δ with this number, which may have no row.
    Variable(u32),
}

/// A head without the name that a `∀` suggests for its variable.
pub(crate) fn unhinted(head: Head) -> Head {
    match head {
        Head::Forall(_) => Head::Forall(NameId(0)),
        other => other,
    }
}

impl Types {
    /// Checks the next row, which may refer only to earlier ones.
    pub fn add(&mut self, certificate: &Certificate, ty: &Type) -> Checked {
        let row: usize = self.facts.len();
        if let Head::Forall(name) | Head::Named(name) = ty.head {
            in_range(name.row(), certificate.names.len())?;
        }
        let mut classes: Vec<usize> = Vec::with_capacity(ty.arguments.len());
        let mut free: u64 = 0;
        let mut loose: u64 = 0;
        for argument in &ty.arguments {
            in_range(argument.row(), row)?;
            let facts: Facts = self.facts[argument.row()];
            classes.push(facts.class);
            free = free.max(facts.free);
            loose = loose.max(facts.loose);
        }
        match (ty.head, ty.arguments.len()) {
            (Head::Free(number), 0) => free = u64::from(number) + 1,
            (Head::Bound(number), 0) => loose = u64::from(number) + 1,
            (Head::Forall(_), 1) => loose = loose.saturating_sub(1),
            (Head::Arrow, 2) | (Head::Tuple, 2..) => {}
            // A name with a tick would be printed like a variable.
            (Head::Named(name), _) if !certificate.name(name).starts_with('\'') => {}
            _ => return Err(Violation::Malformed("no type has this name and arity")),
        }
        let class: usize = *self
            .classes
            .entry((unhinted(ty.head), classes))
            .or_insert(row);
        self.facts.push(Facts { class, free, loose });
        Ok(())
    }

    /// Whether two types are the same up to the names of their variables.
    pub fn are_equal(&self, one: TypeId, other: TypeId) -> bool {
        self.facts[one.row()].class == self.facts[other.row()].class
    }

    pub(super) fn require_equal(&self, needed: TypeId, found: TypeId) -> Checked {
        ensure(
            self.are_equal(needed, found),
            Violation::Mismatch { needed, found },
        )
    }

    /// `Δ ⊢ τ`, where Δ has so many `variables`.
    pub(super) fn require_well_formed(&self, variables: u32, ty: TypeId) -> Checked {
        in_range(ty.row(), self.facts.len())?;
        let Facts { free, loose, .. } = self.facts[ty.row()];
        ensure(
            free <= u64::from(variables) && loose == 0,
            Violation::Malformed("a type variable is not in scope"),
        )
    }

    /// Requires `general` to be `∀α. τ`, and `found` to be τ with `argument` in the place of α.
    pub(super) fn require_instance(
        &self,
        certificate: &Certificate,
        budget: &mut Budget,
        general: TypeId,
        argument: Argument,
        found: TypeId,
    ) -> Checked {
        let (Head::Forall(_), [body]) = certificate.ty(general) else {
            return Err(Violation::Malformed("the rule needs a ∀ type"));
        };
        // Under `binders` more `∀`, α is `Bound(binders)`. What each row was matched with at each
        // such depth is remembered, so that a shared row is walked once.
        let mut matched_with: HashMap<(TypeId, u32), TypeId> = HashMap::new();
        let mut pending: Vec<(TypeId, u32, TypeId)> = vec![(*body, 0, found)];
        while let Some((from, binders, to)) = pending.pop() {
            budget.spend(VISIT)?;
            let (head, arguments) = certificate.ty(from);
            let (other_head, others) = certificate.ty(to);
            let mentions_alpha: bool = self.facts[from.row()].loose > u64::from(binders);
            let is_match: bool = if !mentions_alpha {
                self.are_equal(from, to)
            } else if head == Head::Bound(binders) {
                match argument {
                    Argument::Type(ty) => self.are_equal(ty, to),
                    Argument::Variable(number) => other_head == Head::Free(number),
                }
            } else if let Some(earlier) = matched_with.insert((from, binders), to) {
                self.are_equal(earlier, to)
            } else {
                let inside: u32 = binders + u32::from(matches!(head, Head::Forall(_)));
                pending.extend(
                    arguments
                        .iter()
                        .zip(others)
                        .map(|(from, to)| (*from, inside, *to)),
                );
                unhinted(head) == unhinted(other_head) && arguments.len() == others.len()
            };
            ensure(is_match, Violation::NotInstance { general, found })?;
        }
        Ok(())
    }
}
