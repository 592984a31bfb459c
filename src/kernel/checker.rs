//! The state in which rules are checked, and the side conditions that several of them share.

use super::certificate::{Certificate, ContextId, DataId, Head, Member, NameId, Type, TypeId};
use super::literals::literal_type;
use super::premises::Premises;
use super::scope::Scope;
use super::types::TypeWalker;
use super::violation::{Checked, Violation, ensure};
use super::work::Budget;
use std::collections::HashMap;

/// The first violation ends the check, so nothing here need be left in order after one.
pub(super) struct Checker<'c> {
    pub certificate: &'c Certificate,
    /// The premises that the rule being checked has yet to take.
    pub premises: Premises<'c>,
    pub types: TypeWalker<'c>,
    pub scope: Scope<'c>,
    /// The constructors and fields of each declaration, by each name that they answer to.
    pub members: HashMap<(DataId, NameId), &'c Member>,
    /// By step, for those checked so far, whether its term is a syntactic value.
    pub is_value: Vec<bool>,
    /// By name, the type that it has as a literal. It is kept so that each text is read once.
    pub literal_types: Vec<Option<Head>>,
    /// The first row that is the type `exn`.
    pub exn: Option<TypeId>,
    /// By name, its scheme in the bindings that `check_bindings` is looking at; otherwise `None`.
    pub new_schemes: Vec<Option<TypeId>>,
}

impl<'c> Checker<'c> {
    pub fn new(certificate: &'c Certificate, budget: Budget) -> Self {
        let is_exn = |ty: &Type| matches!(ty, Type::Con(Head::Exn, _));
        Self {
            certificate,
            premises: Premises::new(certificate, &[]),
            types: TypeWalker::new(certificate, budget),
            scope: Scope::new(certificate),
            members: HashMap::new(),
            is_value: Vec::with_capacity(certificate.steps.len()),
            literal_types: certificate
                .names
                .iter()
                .map(|name| literal_type(name))
                .collect(),
            exn: certificate
                .types
                .iter()
                .position(is_exn)
                .map(|row| TypeId(row as u32)),
            new_schemes: vec![None; certificate.names.len()],
        }
    }

    pub fn spend(&mut self, units: usize) -> Checked {
        self.types.budget.spend(units)
    }

    /// What `context` says.
    pub fn scope_of(&mut self, context: ContextId) -> Checked<&Scope<'c>> {
        self.scope.move_to(context, &mut self.types)
    }

    /// ᾱ ∉ ftv(Γ)
    pub fn require_not_free(&mut self, variables: &[TypeId], context: ContextId) -> Checked {
        self.spend(variables.len())?;
        let scope: &Scope = self.scope_of(context)?;
        match variables.iter().find(|variable| scope.is_free(**variable)) {
            Some(variable) => Err(Violation::FreeInContext(*variable)),
            None => Ok(()),
        }
    }

    /// Requires `inner` to be `outer` with exactly `count` more bindings.
    pub fn require_extension(
        &mut self,
        outer: ContextId,
        inner: ContextId,
        count: usize,
    ) -> Checked {
        self.spend(count)?;
        let base: Option<ContextId> = self.certificate.ancestors(inner).nth(count);
        ensure(base == Some(outer), Violation::WrongContext)
    }
}

impl Certificate {
    /// Requires a type with no quantifier.
    pub(super) fn require_monotype(&self, ty: TypeId) -> Checked {
        ensure(
            !matches!(self[ty], Type::Forall(..)),
            Violation::UnexpectedScheme(ty),
        )
    }

    /// The arguments of a type that must be built by `head`.
    pub(super) fn arguments_of<const COUNT: usize>(
        &self,
        head: Head,
        ty: TypeId,
    ) -> Checked<[TypeId; COUNT]> {
        let arguments: Option<[TypeId; COUNT]> = match &self[ty] {
            Type::Con(found, arguments) if *found == head => arguments[..].try_into().ok(),
            _ => None,
        };
        arguments.ok_or(Violation::WrongHead {
            needed: head,
            found: ty,
        })
    }

    /// Requires a type that has no arguments, such as `int`.
    pub(super) fn require_base_type(&self, head: Head, ty: TypeId) -> Checked {
        let [] = self.arguments_of(head, ty)?;
        Ok(())
    }

    pub(super) fn is_exn(&self, ty: TypeId) -> bool {
        matches!(self[ty], Type::Con(Head::Exn, _))
    }
}
