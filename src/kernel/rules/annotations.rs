//! Type annotations, and the binders of their variables.
//!
//! A variable that the program writes, as in `(x : 'a)`, is only a name for a type. The context
//! says which type with a binding `a = τ`, which is called its meaning.

use crate::kernel::certificate::{Binding, ContextId, Step, StepId, TermId, TypeId};
use crate::kernel::checker::Checker;
use crate::kernel::premises::Judgement;
use crate::kernel::violation::{Checked, Violation, ensure, same_type};

impl Checker<'_> {
    /// ```text
    /// Γ ⊢ e : τ    τ is T with each variable replaced by its meaning in Γ
    /// ───────────────────────────────────────────────────────────────────
    ///                          Γ ⊢ (e : T) : τ
    /// ```
    /// A variable with no meaning is a wildcard, as `_` is in `(e : _ list)`.
    pub(super) fn check_annotation(
        &mut self,
        step: &Step,
        written: TypeId,
        inner_type: TypeId,
    ) -> Checked {
        same_type(inner_type, step.ty)?;
        let scope = self.scope.move_to(step.context, &mut self.types)?;
        self.types
            .require_instance(written, step.ty, |variable| scope.meaning(variable))
    }

    /// ```text
    /// Γ, ā = τ̄ ⊢ e : σ
    /// ──────────────── Exists
    ///  Γ ⊢ ∃ā. e : σ
    /// ```
    pub(super) fn check_exists(
        &mut self,
        step: &Step,
        variables: &[TypeId],
        body: TermId,
    ) -> Checked {
        let inner: ContextId = self.premises.next_context()?;
        self.check_meanings(step.context, inner, variables)?;
        same_type(self.premises.take_scheme(inner, body)?, step.ty)
    }

    /// ```text
    /// Γ, ā = ᾱ ⊢ e : τ    ᾱ distinct    ᾱ ∉ ftv(Γ)    the value restriction allows ᾱ
    /// ────────────────────────────────────────────────────────────────────────────── Rigid
    ///                               Γ ⊢ ∀ā. e : ∀ᾱ. τ
    /// ```
    pub(super) fn check_rigid(
        &mut self,
        step: &Step,
        variables: &[TypeId],
        body: TermId,
    ) -> Checked {
        let inner: ContextId = self.premises.next_context()?;
        let mut meanings: Vec<TypeId> = self.check_meanings(step.context, inner, variables)?;
        let (quantifiers, ty) = self.certificate.scheme(step.ty);
        // Quantifiers are distinct variables in increasing order, so this one test is enough.
        meanings.sort_unstable();
        ensure(
            meanings == quantifiers,
            Violation::Malformed("rigid variables must be distinct and stay variables"),
        )?;

        let premise: StepId = self.premises.take(Judgement::Expression, inner, body)?;
        same_type(self.certificate[premise].ty, ty)?;
        self.require_not_free(quantifiers, step.context)?;
        self.check_value_restriction(premise, quantifiers)
    }

    /// Requires `inner` to be `outer, ā = τ̄`. Returns τ̄, the last first.
    pub(super) fn check_meanings(
        &mut self,
        outer: ContextId,
        inner: ContextId,
        variables: &[TypeId],
    ) -> Checked<Vec<TypeId>> {
        self.require_extension(outer, inner, variables.len())?;
        let mut meanings: Vec<TypeId> = Vec::with_capacity(variables.len());
        for (variable, context) in variables
            .iter()
            .rev()
            .zip(self.certificate.ancestors(inner))
        {
            match self.certificate[context].binding {
                Binding::Meaning(bound, meaning) if bound == *variable => meanings.push(meaning),
                _ => return Err(Violation::WrongBindings),
            }
        }
        Ok(meanings)
    }
}
