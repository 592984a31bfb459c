//! The walks over types: for their variables, for the signs of those, and for matching.
//!
//! Each visits a shared row once, so no type is expanded into a tree and a cyclic one is no trap.
//! Every list of variables here is in increasing order, as a scheme's quantifiers are.

use super::certificate::{Certificate, Type, TypeId};
use super::variance::Sign;
use super::violation::{Checked, Violation, ensure};
use super::work::Budget;

/// Whether an increasing list has this variable.
pub(super) fn is_among(variable: TypeId, increasing: &[TypeId]) -> bool {
    increasing.binary_search(&variable).is_ok()
}

/// The first of some variables that is also in an increasing list.
pub(super) fn first_among(variables: &[TypeId], increasing: &[TypeId]) -> Option<TypeId> {
    variables
        .iter()
        .copied()
        .find(|variable| is_among(*variable, increasing))
}

/// A set of type rows that can be emptied in constant time, since there are many short walks.
struct Visited {
    /// The number of the present walk.
    walk: u64,
    /// For each row, the last walk that visited it.
    last_walk: Vec<u64>,
}

impl Visited {
    fn new(rows: usize) -> Self {
        Self {
            walk: 1,
            last_walk: vec![0; rows],
        }
    }

    fn clear(&mut self) {
        self.walk += 1;
    }

    /// Adds a row, and says whether it is new.
    fn insert(&mut self, ty: TypeId) -> bool {
        std::mem::replace(&mut self.last_walk[ty.row()], self.walk) != self.walk
    }
}

/// One place where a variable stands in a type.
pub(super) struct SignedVariable {
    pub variable: TypeId,
    pub sign: Sign,
}

pub(super) struct TypeWalker<'c> {
    certificate: &'c Certificate,
    pub budget: Budget,
    /// For each row, whether it is known to hold no variable. A walk need not enter such a type.
    is_ground: Vec<bool>,
    /// The rows that the present walk has reached, with a positive sign if it has signs.
    visited: Visited,
    /// Those that it has reached with a negative sign.
    visited_negatively: Visited,
    /// For each row that the present matching has visited, the row that it was matched with.
    matched_with: Vec<TypeId>,
    /// What the present walk has yet to visit. Each walk that succeeds leaves these lists empty;
    /// they are kept only to spare an allocation for each.
    pending: Vec<TypeId>,
    pending_pairs: Vec<(TypeId, TypeId)>,
}

impl<'c> TypeWalker<'c> {
    pub fn new(certificate: &'c Certificate, budget: Budget) -> Self {
        let rows: usize = certificate.types.len();
        // A row that refers forward finds `false` there, so no cyclic type counts as ground. Such
        // a type is walked in full, and is matched by its structure rather than by its row.
        let mut is_ground: Vec<bool> = vec![false; rows];
        for (row, ty) in certificate.types.iter().enumerate() {
            if let Type::Con(_, arguments) = ty {
                is_ground[row] = arguments.iter().all(|argument| is_ground[argument.row()]);
            }
        }
        Self {
            certificate,
            budget,
            is_ground,
            visited: Visited::new(rows),
            visited_negatively: Visited::new(rows),
            matched_with: vec![TypeId(0); rows],
            pending: Vec::new(),
            pending_pairs: Vec::new(),
        }
    }

    /// The variables of some types, none of which is a scheme.
    pub fn variables(&mut self, types: &[TypeId]) -> Checked<Vec<TypeId>> {
        let mut variables: Vec<TypeId> = Vec::new();
        self.visited.clear();
        self.pending.extend(types);
        while let Some(ty) = self.pending.pop() {
            self.budget.spend(1)?;
            if self.is_ground[ty.row()] || !self.visited.insert(ty) {
                continue;
            }
            match &self.certificate[ty] {
                Type::Con(_, arguments) => self.pending.extend(arguments),
                _ => variables.push(ty),
            }
        }
        // Sorting them costs more than finding them.
        self.budget.spend(4 * variables.len())?;
        variables.sort_unstable();
        Ok(variables)
    }

    /// ftv(σ): the variables of a scheme that it does not quantify.
    pub fn free_variables(&mut self, scheme: TypeId) -> Checked<Vec<TypeId>> {
        let (quantifiers, body) = self.certificate.scheme(scheme);
        let mut variables: Vec<TypeId> = self.variables(&[body])?;
        variables.retain(|variable| !is_among(*variable, quantifiers));
        Ok(variables)
    }

    /// The variables that the relaxed value restriction may not generalise: those anywhere left
    /// of an arrow, inside an array, or under a parameter that is not covariant.
    ///
    /// Two negations do not cancel here. Once a walk has left the covariant part of a type,
    /// everything below is unsafe, as it is for OCaml.
    pub fn unsafe_variables(&mut self, ty: TypeId) -> Checked<Vec<TypeId>> {
        let mut unsafe_parts: Vec<TypeId> = Vec::new();
        self.visited.clear();
        self.pending.push(ty);
        while let Some(ty) = self.pending.pop() {
            if self.is_ground[ty.row()] || !self.visited.insert(ty) {
                continue;
            }
            let Type::Con(head, arguments) = &self.certificate[ty] else {
                continue;
            };
            self.budget.spend(arguments.len())?;
            for (position, argument) in arguments.iter().enumerate() {
                if self.certificate.variance(*head, position).is_covariant() {
                    self.pending.push(*argument);
                } else {
                    unsafe_parts.push(*argument);
                }
            }
        }
        self.variables(&unsafe_parts)
    }

    /// Each variable of some types with each sign that it has there. The walk starts with a
    /// positive sign.
    pub fn signed_variables(&mut self, types: &[TypeId]) -> Checked<Vec<SignedVariable>> {
        let mut found: Vec<SignedVariable> = Vec::new();
        let mut pending: Vec<(TypeId, Sign)> =
            types.iter().map(|ty| (*ty, Sign::Positive)).collect();
        self.visited.clear();
        self.visited_negatively.clear();
        while let Some((ty, sign)) = pending.pop() {
            self.budget.spend(1)?;
            let is_new: bool = match sign {
                Sign::Positive => self.visited.insert(ty),
                Sign::Negative => self.visited_negatively.insert(ty),
            };
            if !is_new || self.is_ground[ty.row()] {
                continue;
            }
            let Type::Con(head, arguments) = &self.certificate[ty] else {
                found.push(SignedVariable { variable: ty, sign });
                continue;
            };
            self.budget.spend(arguments.len())?;
            for (position, argument) in arguments.iter().enumerate() {
                let signs: &[Sign] = self.certificate.variance(*head, position).signs_under(sign);
                pending.extend(signs.iter().map(|sign| (*argument, *sign)));
            }
        }
        Ok(found)
    }

    /// Requires the body of `found` to be the body of `general` under one substitution.
    ///
    /// `fixed_image` gives what a variable must stand for. A variable for which it gives nothing
    /// may stand for any type, but for the same one throughout.
    pub fn require_instance(
        &mut self,
        general: TypeId,
        found: TypeId,
        fixed_image: impl Fn(TypeId) -> Option<TypeId>,
    ) -> Checked {
        let certificate: &Certificate = self.certificate;
        let (_, general_body) = certificate.scheme(general);
        let (_, found_body) = certificate.scheme(found);
        self.visited.clear();
        self.pending_pairs.push((general_body, found_body));
        while let Some((from, to)) = self.pending_pairs.pop() {
            self.budget.spend(1)?;
            let is_match: bool = if self.is_ground[from.row()] {
                from == to
            } else if self.visited.insert(from) {
                self.matched_with[from.row()] = to;
                match (&certificate[from], &certificate[to]) {
                    (Type::Var(_), _) => fixed_image(from).is_none_or(|image| image == to),
                    (Type::Con(head, arguments), Type::Con(other_head, others)) => {
                        self.pending_pairs
                            .extend(arguments.iter().copied().zip(others.iter().copied()));
                        head == other_head && arguments.len() == others.len()
                    }
                    _ => false,
                }
            } else {
                // A substitution takes one type to one type. For a variable, this is what keeps
                // `α → α` from matching `int → bool`.
                self.matched_with[from.row()] == to
            };
            ensure(is_match, Violation::NotInstance { general, found })?;
        }
        Ok(())
    }
}
