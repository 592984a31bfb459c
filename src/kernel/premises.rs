//! The premises of the step being checked, which its rule takes one at a time.
//!
//! A premise is an earlier step, so it has been checked already. What is left to see is that it
//! is the judgement that the rule calls for: about the right term, in the right context.

use super::certificate::{Certificate, ContextId, Rule, StepId, TermId, TypeId};
use super::violation::{Checked, Violation, ensure};

/// The two kinds of judgement. They must be kept apart, since the pattern `x` has every type and
/// the expression `x` does not.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Judgement {
    Expression,
    Pattern,
}

impl Judgement {
    pub fn of(rule: Rule) -> Self {
        match rule {
            Rule::Pattern => Self::Pattern,
            _ => Self::Expression,
        }
    }
}

pub(super) struct Premises<'c> {
    certificate: &'c Certificate,
    remaining: &'c [StepId],
}

impl<'c> Premises<'c> {
    pub fn new(certificate: &'c Certificate, remaining: &'c [StepId]) -> Self {
        Self {
            certificate,
            remaining,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.remaining.is_empty()
    }

    /// The context of the next premise. A rule that extends its own context finds the extension
    /// here, and must then check that it is the right one.
    pub fn next_context(&self) -> Checked<ContextId> {
        let next: &StepId = self.remaining.first().ok_or(Violation::MissingPremise)?;
        Ok(self.certificate[*next].context)
    }

    /// The same for the last premise.
    pub fn last_context(&self) -> Checked<ContextId> {
        let last: &StepId = self.remaining.last().ok_or(Violation::MissingPremise)?;
        Ok(self.certificate[*last].context)
    }

    /// Takes the next premise, which must be this kind of judgement about `term` in `context`.
    pub fn take(
        &mut self,
        judgement: Judgement,
        context: ContextId,
        term: TermId,
    ) -> Checked<StepId> {
        let id: StepId = *self
            .remaining
            .split_off_first()
            .ok_or(Violation::MissingPremise)?;
        let premise = &self.certificate[id];
        ensure(
            premise.term == term && Judgement::of(premise.rule) == judgement,
            Violation::WrongTerm,
        )?;
        ensure(premise.context == context, Violation::WrongContext)?;
        Ok(id)
    }

    /// Takes `context ⊢ term : σ` and returns σ.
    pub fn take_scheme(&mut self, context: ContextId, term: TermId) -> Checked<TypeId> {
        let id: StepId = self.take(Judgement::Expression, context, term)?;
        Ok(self.certificate[id].ty)
    }

    /// Takes `context ⊢ term : τ`, where τ has no quantifier, and returns τ.
    pub fn take_type(&mut self, context: ContextId, term: TermId) -> Checked<TypeId> {
        let ty: TypeId = self.take_scheme(context, term)?;
        self.certificate.require_monotype(ty)?;
        Ok(ty)
    }

    /// Requires the rule to have used every premise.
    pub fn finish(&self) -> Checked {
        ensure(self.is_empty(), Violation::ExtraPremise)
    }
}
