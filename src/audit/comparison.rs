//! Equality of types, schemes and declarations across two certificates.
//!
//! The two number their rows apart, so variables and declarations are paired as they are met. A
//! pairing is one to one. Otherwise `'a -> 'b` could pass for `'a -> 'a`, or two declarations that
//! look alike for one.

use crate::ir::matching::{Correspondence, Matcher};
use crate::kernel::certificate::{Certificate, DataId, Declaration, Kind, Member, Type, TypeId};
use rustc_hash::FxHashMap;
use std::hash::Hash;
use std::iter::zip;

/// A one-to-one relation between rows that we expect and rows that a certificate has.
pub(super) struct Pairing<Id> {
    found_for: FxHashMap<Id, Id>,
    expected_for: FxHashMap<Id, Id>,
}

impl<Id: Copy + Eq + Hash> Pairing<Id> {
    fn new() -> Self {
        Self {
            found_for: FxHashMap::default(),
            expected_for: FxHashMap::default(),
        }
    }

    /// Pairs two rows. It fails if either is already paired with a third.
    fn pair(&mut self, expected: Id, found: Id) -> bool {
        *self.found_for.entry(expected).or_insert(found) == found
            && *self.expected_for.entry(found).or_insert(expected) == expected
    }

    pub fn found_for(&self, expected: Id) -> Option<Id> {
        self.found_for.get(&expected).copied()
    }

    pub fn expected_for(&self, found: Id) -> Option<Id> {
        self.expected_for.get(&found).copied()
    }
}

/// Compares rows of a certificate with rows that we built ourselves, from the prelude, the flags
/// or a source. Once it has found a difference, its pairings mean nothing.
pub(super) struct Comparison<'c> {
    pub expected: &'c Certificate,
    pub found: &'c Certificate,
    /// The variables that are free in the types compared so far.
    pub free_variables: Pairing<TypeId>,
    pub declarations: Pairing<DataId>,
    /// Paired declarations whose contents are yet to be compared, the expected one first. They wait
    /// here since a chain of declarations may be longer than the stack is deep.
    unexamined: Vec<(DataId, DataId)>,
}

impl<'c> Comparison<'c> {
    pub fn new(expected: &'c Certificate, found: &'c Certificate) -> Self {
        Self {
            expected,
            found,
            free_variables: Pairing::new(),
            declarations: Pairing::new(),
            unexamined: Vec::new(),
        }
    }

    pub fn matcher(&self) -> Matcher<'c> {
        Matcher {
            general: self.expected,
            instance: self.found,
        }
    }

    /// Whether two schemes are equal but for the names of their quantified variables.
    pub fn same_scheme(&mut self, expected: TypeId, found: TypeId) -> bool {
        let (expected_quantifiers, expected_body) = self.expected.scheme(expected);
        let (found_quantifiers, found_body) = self.found.scheme(found);
        let certificate: &Certificate = self.found;
        let mut quantified: Pairing<TypeId> = Pairing::new();
        let mut free: Vec<(TypeId, TypeId)> = Vec::new();
        let is_renaming = |variable: TypeId, image: TypeId| {
            // A free variable must not pass for a quantified one, which would make a value
            // polymorphic, nor the reverse, which would add a variable to the context.
            let is_quantified: bool = expected_quantifiers.binary_search(&variable).is_ok();
            if is_quantified != found_quantifiers.binary_search(&image).is_ok() {
                return false;
            }
            if is_quantified {
                return quantified.pair(variable, image);
            }
            free.push((variable, image));
            matches!(certificate[image], Type::Var(_))
        };
        self.types_match(expected_body, found_body, is_renaming)
            && free
                .into_iter()
                .all(|(variable, image)| self.free_variables.pair(variable, image))
    }

    /// Whether two lists of types are equal, such as the arguments of an exception.
    pub fn same_types(&mut self, expected: &[TypeId], found: &[TypeId]) -> bool {
        expected.len() == found.len()
            && zip(expected, found).all(|(expected, found)| self.same_scheme(*expected, *found))
    }

    /// Whether two groups of declarations are equal. It pairs them, in order.
    pub fn same_declarations(&mut self, expected: &[DataId], found: &[DataId]) -> bool {
        expected.len() == found.len()
            && zip(expected, found).all(|(expected, found)| self.pair(*expected, *found))
            && self.examine_declarations()
    }

    /// Whether two types are equal, given that `accept` is asked about each variable of `expected`
    /// and what `found` has in its place.
    pub fn types_match(
        &mut self,
        expected: TypeId,
        found: TypeId,
        accept: impl FnMut(TypeId, TypeId) -> bool,
    ) -> bool {
        self.walk(expected, found, accept) && self.examine_declarations()
    }

    /// As `types_match`, but the declarations that it meets are only paired.
    fn walk(
        &mut self,
        expected: TypeId,
        found: TypeId,
        mut accept: impl FnMut(TypeId, TypeId) -> bool,
    ) -> bool {
        let matcher: Matcher = self.matcher();
        let decide = |correspondence: Correspondence| match correspondence {
            Correspondence::Variable { variable, image } => accept(variable, image),
            Correspondence::Declaration { general, instance } => self.pair(general, instance),
        };
        matcher.match_types(expected, found, decide).is_ok()
    }

    fn pair(&mut self, expected: DataId, found: DataId) -> bool {
        if self.declarations.found_for(expected).is_none() {
            self.unexamined.push((expected, found));
        }
        self.declarations.pair(expected, found)
    }

    /// Compares the contents of the paired declarations, and of those that they mention.
    fn examine_declarations(&mut self) -> bool {
        while let Some((expected, found)) = self.unexamined.pop() {
            if !self.same_contents(&self.expected[expected], &self.found[found]) {
                return false;
            }
        }
        true
    }

    /// An abbreviation is compared like any other declaration, since types are printed with it.
    fn same_contents(&mut self, expected: &Declaration, found: &Declaration) -> bool {
        self.expected[expected.name] == self.found[found.name]
            && expected.kind == found.kind
            && expected.parameters.len() == found.parameters.len()
            && claims_no_more_variance(expected, found)
            && expected.members.len() == found.members.len()
            && zip(&expected.members, &found.members).all(|(expected_member, found_member)| {
                // Parameters correspond by position, or `('a, 'b) t` could mean `('b, 'a) t`.
                let is_same_parameter = |variable: TypeId, image: TypeId| {
                    let position = expected.parameters.binary_search(&variable);
                    position.is_ok_and(|position| found.parameters[position] == image)
                };
                self.same_member(expected_member, found_member, is_same_parameter)
            })
    }

    /// A field that lost its `mutable` would hide state from the value restriction.
    fn same_member(
        &mut self,
        expected: &Member,
        found: &Member,
        is_same_parameter: impl Fn(TypeId, TypeId) -> bool,
    ) -> bool {
        self.expected[expected.name] == self.found[found.name]
            && expected.mutable == found.mutable
            && expected.types.len() == found.types.len()
            && zip(&expected.types, &found.types)
                .all(|(expected, found)| self.walk(*expected, *found, &is_same_parameter))
    }
}

/// The relaxed value restriction generalises under a covariant parameter, so calling `Queue.t`
/// covariant would give a polymorphic queue. To claim less than is true only generalises less.
///
/// Only an abstract type's claims are taken on trust. The kernel has checked any other's against
/// its members, and may allow more than OCaml does for a parameter that is never really used.
fn claims_no_more_variance(expected: &Declaration, found: &Declaration) -> bool {
    if found.kind != Kind::Abstract {
        return true;
    }
    let follows = |claims: &[bool], facts: &[bool]| {
        zip(claims, facts).all(|(is_claimed, is_true)| *is_true || !is_claimed)
    };
    follows(&found.covariant, &expected.covariant)
        && follows(&found.contravariant, &expected.contravariant)
}
