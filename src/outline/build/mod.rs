//! The judgements of a document, as the steps of a certificate.
//!
//! Only the term of a root is kept. The builder goes down that term and the tree of judgements
//! together: each rule asks for the premise about a part, and requires it to be about that part, in
//! the context that the rule gives it. Whether the types then fit is left to the kernel.
//!
//! | file | job |
//! | --- | --- |
//! | `fragments` | reads the terms, types and contexts of judgements |
//! | `contexts` | keeps the context that the rules give |
//! | `premises` | hands a rule its premises, one at a time |
//! | `naming` | says which rule a judgement uses |
//! | `phrases` | roots and declarations |
//! | `expressions`, `cases`, `definitions`, `patterns` | the rules |
//! | `trusted` | wrong judgements that are passed over, to find the next |

mod cases;
mod contexts;
mod definitions;
mod expressions;
mod fragments;
mod naming;
mod patterns;
mod phrases;
mod premises;
mod trusted;

use super::document::{Document, Item, JudgementId};
use super::explain::{Manner, Origins, Refusal};
use crate::base::error::Error;
use crate::base::options::Options;
use crate::figure::view::Rules;
use crate::ir::Tables;
use crate::ir::minimal::merge_equal_types;
use crate::ir::substitution::Substitution;
use crate::kernel::certificate::{Certificate, Rule, Step, StepId, TermId, TypeId};
use contexts::Contexts;
use fragments::Fragments;
use phrases::Shared;
use premises::RuleUse;
use trusted::Trusted;

/// A certificate that the kernel has not seen yet, with what is needed to explain its rejection.
pub(super) struct Built<'d> {
    pub certificate: Certificate,
    pub origins: Origins<'d>,
    pub manner: Manner,
    /// What each variable of an annotation stands for, where that is not the variable of its name.
    pub solved: Substitution,
    trusted_terms: Vec<TermId>,
}

impl Built<'_> {
    /// The certificate to check. It differs only in the terms of trusted judgements.
    pub fn for_kernel(&self) -> Certificate {
        trusted::with_placeholders(self.certificate.clone(), &self.trusted_terms)
    }
}

/// Builds the program that some `items` of a document make. The `trusted` judgements are taken to
/// hold, so with any of those the certificate is good only for finding errors.
pub(super) fn build<'d>(
    document: &'d Document<'d>,
    items: &[&'d Item],
    options: &'d Options,
    trusted: &[JudgementId],
) -> Result<Built<'d>, Error> {
    let mut builder = Builder {
        document,
        fragments: Fragments::new(document, options)?,
        contexts: Contexts::new(),
        shared: Shared::default(),
        trusted: Trusted::new(trusted),
        origins: Origins::default(),
        has_written_quantifier_steps: false,
        has_unwritten_quantifier_steps: false,
    };
    builder.take_up_given_assumptions();
    for item in items {
        match item {
            Item::Declaration(span) => builder.declaration(*span)?,
            Item::Derivation(derivation) => builder.derivation(derivation)?,
        }
    }
    builder.finish(options)
}

struct Builder<'d> {
    document: &'d Document<'d>,
    /// It owns the tables of the certificate.
    fragments: Fragments<'d>,
    contexts: Contexts,
    shared: Shared,
    trusted: Trusted<'d>,
    origins: Origins<'d>,
    /// Whether some judgement is by Gen or Inst.
    has_written_quantifier_steps: bool,
    /// Whether some Var instantiates, or some Let generalises, with no judgement for that.
    has_unwritten_quantifier_steps: bool,
}

impl<'d> Builder<'d> {
    fn certificate(&self) -> &Certificate {
        self.fragments.language.tables()
    }

    fn tables(&mut self) -> &mut Tables {
        self.fragments.language.tables_mut()
    }

    /// The author's manner, as far as the judgements so far show it. One who mixes the two
    /// presentations of the rules is taken to use the declarative one, which can show every step.
    fn manner(&self) -> Manner {
        let rules = if self.has_unwritten_quantifier_steps && !self.has_written_quantifier_steps {
            Rules::SyntaxDirected
        } else {
            Rules::Declarative
        };
        Manner {
            rules,
            has_ticks: self.fragments.has_ticks,
        }
    }

    fn refuse<'a>(&'a self, rule: &'a RuleUse<'d>) -> Refusal<'a> {
        Refusal::new(
            self.document,
            self.certificate(),
            &rule.origin,
            self.manner(),
        )
    }

    /// Adds a step of the kernel in the present context. The judgement of `by` answers for it.
    fn conclude(
        &mut self,
        by: &RuleUse<'d>,
        rule: Rule,
        term: TermId,
        ty: TypeId,
        premises: Vec<StepId>,
    ) -> StepId {
        let step = Step {
            rule,
            context: self.contexts.current(),
            term,
            ty,
            premises: premises.into(),
        };
        self.add_step(by, step)
    }

    fn add_step(&mut self, by: &RuleUse<'d>, step: Step) -> StepId {
        self.origins.of_steps.push(by.origin.clone());
        self.tables().step(step)
    }

    /// Takes back the last step, which is written but has no counterpart in the kernel's rules.
    fn remove_last_step(&mut self) {
        self.tables().steps.pop();
        self.origins.of_steps.pop();
    }

    fn type_of(&self, step: StepId) -> TypeId {
        self.certificate()[step].ty
    }

    fn finish(self, options: &Options) -> Result<Built<'d>, Error> {
        let manner: Manner = self.manner();
        let solved: Substitution = self.contexts.solved_variables();
        let mut certificate: Certificate = self.certificate().clone();
        self.contexts.append_to(&mut certificate);
        let usual = certificate.usual_generalization();
        certificate.system.generalization = options.generalization.unwrap_or(usual);
        // One recursive type may be written folded on one line and unfolded on the next.
        merge_equal_types(&mut certificate, &options.limits)?;
        Ok(Built {
            certificate,
            origins: self.origins,
            manner,
            solved,
            trusted_terms: self.trusted.terms,
        })
    }
}
