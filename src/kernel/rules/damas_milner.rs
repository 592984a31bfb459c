//! The six rules of Damas and Milner.

use super::cases::Case;
use crate::kernel::certificate::{
    Binding, ContextId, Form, Head, NameId, Step, StepId, TermId, TypeId,
};
use crate::kernel::checker::Checker;
use crate::kernel::premises::Judgement;
use crate::kernel::types::{first_among, is_among};
use crate::kernel::violation::{Checked, Violation, ensure, same_type};

impl Checker<'_> {
    /// ```text
    /// Γ(x) = σ
    /// ───────── Var
    /// Γ ⊢ x : σ
    /// ```
    pub(super) fn check_var(&mut self, step: &Step, name: NameId) -> Checked {
        match self.scope_of(step.context)?.binding(name) {
            Some(Binding::Variable(_, scheme) | Binding::Constant(_, scheme)) => {
                same_type(*scheme, step.ty)
            }
            _ => Err(Violation::Unbound(name)),
        }
    }

    /// ```text
    /// Γ, x : τ ⊢ e : τ′
    /// ────────────────── Abs
    /// Γ ⊢ λx. e : τ → τ′
    /// ```
    /// The parameter may be any pattern, so `x → e` is checked as a case.
    pub(super) fn check_abs(&mut self, step: &Step, parameter: TermId, body: TermId) -> Checked {
        let [parameter_type, result_type] = self.certificate.arguments_of(Head::Arrow, step.ty)?;
        let case = Case {
            pattern: parameter,
            guard: None,
            body,
        };
        let body_type: TypeId = self.check_case(step.context, case, parameter_type)?;
        same_type(result_type, body_type)
    }

    /// ```text
    /// Γ ⊢ f : τ → τ′    Γ ⊢ a : τ
    /// ─────────────────────────── App
    ///        Γ ⊢ f a : τ′
    /// ```
    pub(super) fn check_app(&mut self, step: &Step, function: TermId, argument: TermId) -> Checked {
        let function_type: TypeId = self.premises.take_type(step.context, function)?;
        let [parameter_type, result_type] =
            self.certificate.arguments_of(Head::Arrow, function_type)?;
        let argument_type: TypeId = self.premises.take_type(step.context, argument)?;
        same_type(parameter_type, argument_type)?;
        same_type(result_type, step.ty)
    }

    /// ```text
    /// Γ ⊢ e : σ    Γ, x : σ ⊢ e′ : τ
    /// ────────────────────────────── Let
    ///   Γ ⊢ let x = e in e′ : τ
    /// ```
    /// `check_definition` takes the first premise, and has the general case: patterns, `and`,
    /// `rec`, and local exceptions.
    pub(super) fn check_let(
        &mut self,
        step: &Step,
        definitions: &[TermId],
        body: TermId,
    ) -> Checked {
        let form: &Form = &self.certificate[step.term].form;
        let body_context: ContextId = self.premises.last_context()?;
        self.check_definition(step.context, form, definitions, body_context)?;
        let body_type: TypeId = self.premises.take_scheme(body_context, body)?;
        same_type(body_type, step.ty)
    }

    /// ```text
    /// Γ ⊢ e : ∀ᾱ. τ    β̄ ∉ ftv(Γ)    the value restriction allows β̄
    /// ───────────────────────────────────────────────────────────── Gen
    ///                        Γ ⊢ e : ∀ᾱβ̄. τ
    /// ```
    pub(super) fn check_gen(&mut self, step: &Step) -> Checked {
        let premise: StepId = self
            .premises
            .take(Judgement::Expression, step.context, step.term)?;
        let premise_scheme: TypeId = self.certificate[premise].ty;
        let (old_quantifiers, premise_body) = self.certificate.scheme(premise_scheme);
        let (quantifiers, body) = self.certificate.scheme(step.ty);
        same_type(premise_body, body)?;

        self.spend(old_quantifiers.len() + quantifiers.len())?;
        ensure(
            old_quantifiers
                .iter()
                .all(|old| is_among(*old, quantifiers)),
            Violation::Mismatch {
                needed: premise_scheme,
                found: step.ty,
            },
        )?;
        let mut generalized: Vec<TypeId> = quantifiers.to_vec();
        generalized.retain(|variable| !is_among(*variable, old_quantifiers));
        self.require_not_free(&generalized, step.context)?;
        self.check_value_restriction(premise, &generalized)
    }

    /// ```text
    /// Γ ⊢ e : ∀ᾱ. τ    β̄ ∉ ftv(∀ᾱ. τ)
    /// ─────────────────────────────── Inst
    ///      Γ ⊢ e : ∀β̄. τ[τ̄/ᾱ]
    /// ```
    pub(super) fn check_inst(&mut self, step: &Step) -> Checked {
        let general: TypeId = self.premises.take_scheme(step.context, step.term)?;
        let (old_quantifiers, _) = self.certificate.scheme(general);
        let (new_quantifiers, _) = self.certificate.scheme(step.ty);

        // Without this, Inst would generalise a free variable with none of Gen's conditions.
        if !new_quantifiers.is_empty() {
            let free: Vec<TypeId> = self.types.free_variables(general)?;
            if let Some(captured) = first_among(&free, new_quantifiers) {
                return Err(Violation::Captured(captured));
            }
        }
        // A quantified variable may become anything. A free one must stay itself.
        let fixed_image =
            |variable: TypeId| (!is_among(variable, old_quantifiers)).then_some(variable);
        self.types.require_instance(general, step.ty, fixed_image)
    }
}
