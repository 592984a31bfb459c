//! A judgement whose rule is being applied, and which hands that rule its premises one at a time.

use super::Builder;
use crate::base::error::Error;
use crate::kernel::certificate::TermId;
use crate::outline::assumptions::{PlaceOfSchemes, WrittenSchemes, context_difference};
use crate::outline::document::{Judgement, Sort};
use crate::outline::explain::Origin;

/// One use of a rule, as it was written. It may become several steps of the kernel.
pub(super) struct RuleUse<'d> {
    pub origin: Origin<'d>,
    /// How many premises the rule has taken.
    taken: usize,
    /// Whether patterns have premises here. They may all be left out, since types determine them.
    pub has_pattern_premises: bool,
    /// For a rule of its own for an operator, how many operands that has. Otherwise 0.
    pub operands: usize,
    /// For a derived rule, the terms that its premises are about. The other parts of its term are
    /// only the kernel's.
    pub derived_subjects: Option<Vec<TermId>>,
}

impl<'d> RuleUse<'d> {
    pub fn new(judgement: &'d Judgement, rule: impl Into<String>) -> Self {
        Self {
            origin: Origin {
                judgement,
                rule: rule.into(),
            },
            taken: 0,
            has_pattern_premises: false,
            operands: 0,
            derived_subjects: None,
        }
    }

    /// Says how many of the rule's premises are about expressions. Any more are about patterns.
    pub fn expect_expressions(&mut self, count: usize) {
        let written: usize = self.origin.judgement.premises.len();
        self.has_pattern_premises = self.derived_subjects.is_none() && written > count;
    }

    /// Whether `term`, which is the next part that the kernel needs a step for, has a premise.
    pub fn has_premise_for(&self, term: TermId) -> bool {
        match &self.derived_subjects {
            Some(subjects) => subjects.get(self.taken) == Some(&term),
            None => true,
        }
    }
}

impl<'d> Builder<'d> {
    pub(super) fn next_premise(&self, rule: &RuleUse) -> Option<&'d Judgement> {
        let next = rule.origin.judgement.premises.get(rule.taken)?;
        Some(self.document.judgement(*next))
    }

    /// Whether a judgement is about `term`. One that cannot be read as of this sort is not.
    pub(super) fn is_about(&mut self, judgement: &Judgement, term: TermId, sort: Sort) -> bool {
        let verdict = self.fragments.is_about(judgement, term, sort);
        verdict.unwrap_or(false)
    }

    pub(super) fn is_next_about(&mut self, rule: &RuleUse, term: TermId, sort: Sort) -> bool {
        let next: Option<&Judgement> = self.next_premise(rule);
        next.is_some_and(|premise| self.is_about(premise, term, sort))
    }

    /// The next premise, which the rule needs for `term`.
    fn require_premise(&self, rule: &RuleUse<'d>, term: TermId) -> Result<&'d Judgement, Error> {
        let next: Option<&Judgement> = self.next_premise(rule);
        next.ok_or_else(|| self.refuse(rule).missing_premise(term))
    }

    /// The schemes in the context of the next premise, which the rule needs for `term`.
    pub(super) fn schemes_in_next_premise(
        &mut self,
        rule: &RuleUse<'d>,
        term: TermId,
    ) -> Result<WrittenSchemes, Error> {
        let premise: &Judgement = self.require_premise(rule, term)?;
        Ok(WrittenSchemes::new(
            &self.fragments.context(premise.context)?,
            premise.context_or_whole(),
            PlaceOfSchemes::Context { line: premise.line },
        ))
    }

    /// Takes the next premise, which must be about `term` in the present context.
    pub(super) fn take_premise(
        &mut self,
        rule: &mut RuleUse<'d>,
        term: TermId,
        sort: Sort,
    ) -> Result<&'d Judgement, Error> {
        let premise: &Judgement = self.require_premise(rule, term)?;
        self.check_subject(rule, premise, term, sort)?;
        rule.taken += 1;

        let written = self.fragments.context(premise.context)?;
        // A judgement about a pattern needs no context.
        if sort == Sort::Pattern && written.is_empty() {
            return Ok(premise);
        }
        match context_difference(self.certificate(), &written, &self.contexts.shown) {
            Some(difference) => Err(self.refuse(rule).other_context(premise, term, difference)),
            None => Ok(premise),
        }
    }

    fn check_subject(
        &mut self,
        rule: &RuleUse<'d>,
        premise: &Judgement,
        term: TermId,
        sort: Sort,
    ) -> Result<(), Error> {
        // An expression where a pattern belongs, or the reverse, is a wrong step and no typo.
        let may_be_other_sort: bool = match sort {
            Sort::Pattern => true,
            Sort::Expression => {
                !premise.double_arrows.is_empty() && premise.context.range().is_empty()
            }
        };
        match self.fragments.is_about(premise, term, sort) {
            Ok(true) => return Ok(()),
            Err(unreadable) if !may_be_other_sort => return Err(unreadable),
            Ok(false) | Err(_) => {}
        }
        let document = self.document;
        let later: Option<&Judgement> = document
            .premises(rule.origin.judgement)
            .skip(rule.taken)
            .find(|other| self.is_about(other, term, sort));
        Err(self.refuse(rule).other_subject(premise, term, sort, later))
    }

    pub(super) fn check_no_premise_is_left(&self, rule: &RuleUse<'d>) -> Result<(), Error> {
        match self.next_premise(rule) {
            Some(extra) => Err(self.refuse(rule).extra_premise(extra, rule.taken)),
            None => Ok(()),
        }
    }
}
