//! The forms that match a value against patterns: `function`, `match`, `try` and `for`.

use super::bindings::Occurrence;
use crate::kernel::certificate::{ContextId, Form, Head, Step, TermId, TypeId};
use crate::kernel::checker::Checker;
use crate::kernel::violation::{Checked, Violation, ensure, same_type};

/// `pattern when guard → body`
#[derive(Clone, Copy)]
pub(super) struct Case {
    pub pattern: TermId,
    pub guard: Option<TermId>,
    pub body: TermId,
}

impl Checker<'_> {
    /// ```text
    /// Γ ⊢ p : σ ⇒ Δ    Γ, Δ ⊢ g : bool    Γ, Δ ⊢ e : τ
    /// ────────────────────────────────────────────────
    ///        Γ ⊢ p when g → e  takes σ to τ
    /// ```
    /// Returns τ. A case has no step of its own: its premises stand among those of the step that
    /// it is a part of.
    pub(super) fn check_case(
        &mut self,
        context: ContextId,
        case: Case,
        matched: TypeId,
    ) -> Checked<TypeId> {
        let mut occurrences: Vec<Occurrence> = Vec::with_capacity(1);
        self.check_pattern(context, case.pattern, matched, &mut occurrences)?;
        let inner: ContextId = self.premises.next_context()?;
        // A case generalises nothing: its variables are only as polymorphic as the value matched.
        let unjustified: Vec<TypeId> = self.check_bindings(context, inner, &occurrences)?;
        if let Some(variable) = unjustified.first() {
            return Err(Violation::NotGeneralized(*variable));
        }
        if let Some(guard) = case.guard {
            let guard_type: TypeId = self.premises.take_scheme(inner, guard)?;
            self.certificate.require_base_type(Head::Bool, guard_type)?;
        }
        self.premises.take_type(inner, case.body)
    }

    /// There is at least one case, and each takes `matched` to `result`.
    fn check_cases(
        &mut self,
        context: ContextId,
        cases: &[TermId],
        matched: TypeId,
        result: TypeId,
    ) -> Checked {
        ensure(!cases.is_empty(), Violation::WrongForm)?;
        for term in cases {
            let term = &self.certificate[*term];
            let case: Case = match (&term.form, &term.parts[..]) {
                (Form::Case, &[pattern, body]) => Case {
                    pattern,
                    guard: None,
                    body,
                },
                (Form::Case, &[pattern, guard, body]) => Case {
                    pattern,
                    guard: Some(guard),
                    body,
                },
                _ => return Err(Violation::WrongForm),
            };
            same_type(result, self.check_case(context, case, matched)?)?;
        }
        Ok(())
    }

    /// ```text
    ///    each case takes τ to τ′
    /// ─────────────────────────── Abs, for `function`
    /// Γ ⊢ function cases : τ → τ′
    /// ```
    pub(super) fn check_function(&mut self, step: &Step, cases: &[TermId]) -> Checked {
        let [parameter_type, result_type] = self.certificate.arguments_of(Head::Arrow, step.ty)?;
        self.check_cases(step.context, cases, parameter_type, result_type)
    }

    /// ```text
    /// Γ ⊢ e : σ    each case takes σ to τ
    /// ─────────────────────────────────── Match
    ///     Γ ⊢ match e with cases : τ
    /// ```
    /// The subject may have a scheme, since OCaml generalises it as it does the value of a `let`.
    pub(super) fn check_match(
        &mut self,
        step: &Step,
        subject: TermId,
        cases: &[TermId],
    ) -> Checked {
        let scheme: TypeId = self.premises.take_scheme(step.context, subject)?;
        self.check_cases(step.context, cases, scheme, step.ty)
    }

    /// ```text
    /// Γ ⊢ e : τ    each case takes exn to τ
    /// ───────────────────────────────────── Match, for `try`
    ///       Γ ⊢ try e with cases : τ
    /// ```
    pub(super) fn check_try(&mut self, step: &Step, body: TermId, cases: &[TermId]) -> Checked {
        same_type(self.premises.take_type(step.context, body)?, step.ty)?;
        let exn: TypeId = self
            .exn
            .ok_or(Violation::Malformed("no row is the type exn"))?;
        self.check_cases(step.context, cases, exn, step.ty)
    }

    /// ```text
    /// Γ ⊢ a : int    Γ ⊢ b : int    Γ, i : int ⊢ e : τ
    /// ──────────────────────────────────────────────── Match, for `for`
    ///       Γ ⊢ for i = a to b do e done : unit
    /// ```
    pub(super) fn check_for(
        &mut self,
        step: &Step,
        index: TermId,
        first: TermId,
        last: TermId,
        body: TermId,
    ) -> Checked {
        let int: TypeId = self.premises.take_type(step.context, first)?;
        self.certificate.require_base_type(Head::Int, int)?;
        same_type(int, self.premises.take_type(step.context, last)?)?;
        let case = Case {
            pattern: index,
            guard: None,
            body,
        };
        self.check_case(step.context, case, int)?;
        self.certificate.require_base_type(Head::Unit, step.ty)
    }
}
