//! Judgements that are taken on trust, so that the wrong steps after the first can be found.
//!
//! The kernel trusts nothing. So it is shown, in the place of such a judgement's term, a variable
//! that has every type. The premises of the judgement become derivations of their own.

use super::Builder;
use super::premises::RuleUse;
use crate::base::error::Error;
use crate::base::span::Span;
use crate::ir::Tables;
use crate::ir::view::Expr;
use crate::kernel::certificate::{Binding, Certificate, NameId, Rule, StepId, TermId, TypeId};
use crate::outline::assumptions::Assumption;
use crate::outline::document::{Judgement, JudgementId, Sort};
use crate::syntax::Subject;

/// The variable of scheme `∀α. α`. No program can write its name.
const OF_EVERY_TYPE: &str = "#given";

pub(super) struct Trusted<'d> {
    judgements: Vec<JudgementId>,
    /// The terms of those that have been met.
    pub terms: Vec<TermId>,
    /// The premises of trusted judgements that are yet to be derived.
    premises: Vec<&'d Judgement>,
}

impl Trusted<'_> {
    pub fn new(judgements: &[JudgementId]) -> Self {
        Self {
            judgements: judgements.to_vec(),
            terms: Vec::new(),
            premises: Vec::new(),
        }
    }

    pub fn contains(&self, judgement: &Judgement) -> bool {
        self.judgements.contains(&judgement.id)
    }
}

/// A certificate with the variable of every type in the places of some terms. Only the kernel's
/// copy is changed so, since messages about other steps still quote those terms.
pub(super) fn with_placeholders(certificate: Certificate, terms: &[TermId]) -> Certificate {
    if terms.is_empty() {
        return certificate;
    }
    let mut tables = Tables::resume(certificate);
    let name: NameId = tables.name(OF_EVERY_TYPE);
    let variable: TermId = tables.add_expr(Expr::Variable(name));
    for term in terms {
        tables.terms[term.row()] = tables[variable].clone();
    }
    tables.finish()
}

impl<'d> Builder<'d> {
    /// Steps that give `term` the type `written`, whatever the term is.
    pub(super) fn take_on_trust(
        &mut self,
        judgement: &'d Judgement,
        term: TermId,
        written: TypeId,
    ) -> StepId {
        let name: NameId = self.tables().name(OF_EVERY_TYPE);
        let every_type: TypeId = self.lookup_scheme(name).unwrap_or_else(|| {
            let any: TypeId = self.tables().variable(None);
            let scheme: TypeId = self.tables().forall(vec![any], any);
            self.assume(Binding::Constant(name, scheme));
            scheme
        });
        self.trusted.terms.push(term);

        // No context shows a local exception, so a premise that uses one cannot stand by itself.
        if !self.has_local_exception() {
            let document = self.document;
            for premise in document.premises(judgement) {
                let name: &str = document.rule_name(premise).unwrap_or("");
                let is_about_pattern = !premise.double_arrows.is_empty() || name.starts_with("P-");
                if !is_about_pattern {
                    self.trusted.premises.push(premise);
                }
            }
        }
        let rule = RuleUse::new(judgement, "Var");
        let assumed: StepId = self.conclude(&rule, Rule::Var, term, every_type, Vec::new());
        self.conclude(&rule, Rule::Inst, term, written, vec![assumed])
    }

    fn has_local_exception(&self) -> bool {
        let certificate: &Certificate = self.certificate();
        let mut terms = (0..certificate.terms.len() as u32).map(TermId);
        terms.any(|term| matches!(certificate.as_expr(term), Some(Expr::LetException { .. })))
    }

    /// Derives the premises of the trusted judgements so far, each in the context that it writes.
    pub(super) fn derive_premises_of_trusted(&mut self) -> Result<(), Error> {
        while let Some(premise) = self.trusted.premises.pop() {
            let outside = self.mark();
            let written = self.fragments.context(premise.context)?;
            let shown_outside: Vec<Assumption> = std::mem::take(&mut self.contexts.shown);
            for assumption in written.iter() {
                self.bind(Binding::Variable(assumption.name, assumption.scheme));
            }
            let span: Span = self.document.typing(premise, Sort::Expression)?.subject;
            let term: TermId = self.fragments.term(span, Subject::Phrase)?;
            self.require_expression(term, span)?;
            self.expression(premise, term)?;
            self.restore(outside);
            self.contexts.shown = shown_outside;
        }
        Ok(())
    }
}
