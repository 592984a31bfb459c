//! Each violation that the kernel can find, told in terms of the judgements that were written.
//!
//! A violation names types, and not the premises that have them, so those are searched for. Where
//! none is found there is no explanation, and the kernel's own words serve.

use super::words::Words;
use super::{Origin, Origins};
use crate::ir::view::{Expr, TopLevel};
use crate::kernel::certificate::{
    Certificate, ContextId, Head, NameId, Rule, Step, StepId, TermId, Type, TypeId,
};
use crate::kernel::violation::Violation;
use crate::outline::assumptions::Assumption;
use crate::outline::document::Judgement;
use std::iter::zip;

/// A step or a top-level definition that the kernel rejected.
pub(super) struct RejectedStep {
    pub rule: Rule,
    pub context: ContextId,
    pub term: TermId,
    /// A definition has none.
    pub ty: Option<TypeId>,
    pub premises: Vec<StepId>,
}

impl From<&Step> for RejectedStep {
    fn from(step: &Step) -> Self {
        Self {
            rule: step.rule,
            context: step.context,
            term: step.term,
            ty: Some(step.ty),
            premises: step.premises.to_vec(),
        }
    }
}

pub(super) struct Explanation<'d> {
    /// The end of a sentence that begins with the name of the rule.
    pub reason: String,
    /// The premise whose type it speaks of.
    pub premise: Option<&'d Judgement>,
}

impl From<String> for Explanation<'_> {
    fn from(reason: String) -> Self {
        Self {
            reason,
            premise: None,
        }
    }
}

pub(super) struct Explainer<'a> {
    pub certificate: &'a Certificate,
    pub origins: &'a Origins<'a>,
    /// Where the rejected step came from.
    pub origin: &'a Origin<'a>,
    pub step: &'a RejectedStep,
    pub words: Words<'a>,
}

impl<'a> Explainer<'a> {
    pub fn explain(&mut self, violation: Violation) -> Option<Explanation<'a>> {
        match violation {
            Violation::Mismatch { needed, found } => match self.step.rule {
                Rule::Var | Rule::Inst => self.not_an_instance(needed),
                Rule::Gen => self.gen_changes_type(),
                Rule::App => self.wrong_application(),
                _ => self.mismatch(needed, found),
            },
            Violation::NotInstance { general, found } => match self.step.rule {
                Rule::Var | Rule::Inst => self.not_an_instance(general),
                _ => Some(self.not_as_annotated(general, found)),
            },
            Violation::WrongHead { needed, found } => self.wrong_head(needed, found),
            Violation::UnexpectedScheme(scheme) => self.unexpected_scheme(scheme),
            Violation::Unbound(name) => Some(self.unbound(name)),
            Violation::NoSuchMember { name, ty } => self.no_such_member(name, ty),
            Violation::FreeInContext(variable) => Some(self.free_in_context(variable)),
            Violation::NotAValue(variable) => Some(self.not_a_value(variable)),
            Violation::Captured(variable) => self.captured(variable),
            Violation::NotGeneralized(variable) => Some(self.not_generalized(variable)),
            _ => None,
        }
    }

    /// "needs `e` to have …, but line n gives it …", if the premise has a judgement of its own.
    fn premise_needs(&mut self, premise: StepId, needed: &str) -> Option<Explanation<'a>> {
        let judgement: &Judgement = self.origins.of_steps[premise.row()].judgement;
        if judgement.id == self.origin.judgement.id {
            return None;
        }
        let reason = format!(
            "needs {} to have {needed}, but line {} gives it {}",
            self.words.term(self.certificate[premise].term),
            judgement.line,
            self.words.ty(self.certificate[premise].ty)
        );
        Some(Explanation {
            reason,
            premise: Some(judgement),
        })
    }

    pub fn premise_needs_type(&mut self, premise: StepId, ty: TypeId) -> Option<Explanation<'a>> {
        let needed = format!("type {}", self.words.ty(ty));
        self.premise_needs(premise, &needed)
    }

    /// "gives …, but … is written", if the step has a type.
    fn rule_gives(&mut self, given: &str) -> Option<Explanation<'a>> {
        let written: String = self.words.ty(self.step.ty?);
        Some(format!("gives {given}, but {written} is written").into())
    }

    pub fn rule_gives_type(&mut self, ty: TypeId) -> Option<Explanation<'a>> {
        let given = format!("the type {}", self.words.ty(ty));
        self.rule_gives(&given)
    }

    /// The premises about expressions that have this type.
    fn premises_of_type(&self, ty: TypeId) -> Vec<StepId> {
        let mut premises: Vec<StepId> = self.step.premises.clone();
        premises.retain(|premise| {
            let premise: &Step = &self.certificate[*premise];
            premise.ty == ty && premise.rule != Rule::Pattern
        });
        premises
    }

    /// The scheme of the one premise of Gen or Inst.
    fn scheme_of_premise(&self) -> Option<TypeId> {
        let premise: &StepId = self.step.premises.first()?;
        Some(self.certificate[*premise].ty)
    }

    fn has_quantifiers(&self, scheme: TypeId) -> bool {
        matches!(self.certificate[scheme], Type::Forall(..))
    }

    /// Var or Inst has a type that `scheme` does not give.
    fn not_an_instance(&mut self, scheme: TypeId) -> Option<Explanation<'a>> {
        let shown: String = self.words.ty(scheme);
        let written: String = self.words.ty(self.step.ty?);
        let needed: String = match self.step.rule {
            Rule::Inst if self.has_quantifiers(scheme) => format!("an instance of {shown}"),
            Rule::Inst => format!("{shown}, which has no quantifier to instantiate"),
            _ if self.has_quantifiers(scheme) => format!("the scheme {shown}"),
            _ => format!("type {shown}"),
        };
        // The kernel's Inst may be part of a Var that instantiates by itself.
        if self.origin.rule == "Inst" {
            return Some(format!("needs {needed}, but {written} is written").into());
        }
        let term: String = self.words.term(self.step.term);
        Some(format!("needs {term} to have {needed}, as assumed, but {written} is written").into())
    }

    fn gen_changes_type(&mut self) -> Option<Explanation<'a>> {
        let before: String = self.words.ty(self.scheme_of_premise()?);
        let after: String = self.words.ty(self.step.ty?);
        let reason = format!(
            "only puts quantifiers before the {before} of its premise, but {after} is written"
        );
        Some(reason.into())
    }

    fn wrong_application(&mut self) -> Option<Explanation<'a>> {
        let certificate: &Certificate = self.certificate;
        let &[function, argument] = &self.step.premises[..] else {
            return None;
        };
        let Type::Con(Head::Arrow, ends) = &certificate[certificate[function].ty] else {
            return None;
        };
        let &[parameter, result] = &**ends else {
            return None;
        };
        if parameter == certificate[argument].ty {
            let function: String = self.words.term(certificate[function].term);
            let result: String = self.words.ty(result);
            return self.rule_gives(&format!("the result type of {function}, which is {result}"));
        }
        if !certificate.conventions().has_argument_lists {
            return self.premise_needs_type(argument, parameter);
        }
        // The list of arguments is a tuple that has no judgement, so one of them is blamed.
        let Type::Con(_, parameters) = &certificate[parameter] else {
            return None;
        };
        let arguments: &[StepId] = &certificate[argument].premises;
        if parameters.len() != arguments.len() {
            return self.premise_needs(function, &format!("a type of arity {}", arguments.len()));
        }
        let (argument, parameter) = zip(arguments, parameters)
            .find(|(argument, parameter)| certificate[**argument].ty != **parameter)?;
        self.premise_needs_type(*argument, *parameter)
    }

    /// Two types that the rule needs to be one. `found` is the conclusion's, a premise's, or both.
    fn mismatch(&mut self, needed: TypeId, found: TypeId) -> Option<Explanation<'a>> {
        let suspects: Vec<StepId> = self.premises_of_type(found);
        let last_premise: Option<&StepId> = self.step.premises.last();
        // So it is with Let, which passes on the type of its body.
        let passes_on_needed =
            last_premise.is_some_and(|last| self.certificate[*last].ty == needed);
        // Abs takes the type of its conclusion apart, and so never finds fault with the whole.
        let only_conclusion_has_it = suspects.is_empty() && self.step.rule != Rule::Abs;
        if self.step.ty == Some(found) && (passes_on_needed || only_conclusion_has_it) {
            return self.rule_gives_type(needed);
        }
        // A recursive definition is compared with its own assumption before the body is looked at.
        let suspect: Option<&StepId> = if self.is_recursive_let() {
            suspects.first()
        } else {
            suspects.last()
        };
        if let Some(&premise) = suspect
            && let Some(explanation) = self.premise_needs_type(premise, needed)
        {
            return Some(explanation);
        }
        let needed: String = self.words.ty(needed);
        let found: String = self.words.ty(found);
        Some(format!("needs {needed} where {found} is written").into())
    }

    fn is_recursive_let(&self) -> bool {
        let term: TermId = self.step.term;
        match (
            self.certificate.top_level(term),
            self.certificate.as_expr(term),
        ) {
            (TopLevel::Let(definitions), _) | (_, Some(Expr::Let { definitions, .. })) => {
                definitions.is_recursive
            }
            _ => false,
        }
    }

    fn not_as_annotated(&mut self, annotation: TypeId, found: TypeId) -> Explanation<'a> {
        let annotation: String = self.words.ty(annotation);
        let found: String = self.words.ty(found);
        format!("needs the type {annotation} that is annotated, but {found} is written").into()
    }

    fn wrong_head(&mut self, head: Head, found: TypeId) -> Option<Explanation<'a>> {
        let needed: String = match head {
            Head::Arrow => "a function type".into(),
            Head::Tuple => {
                let components: usize = self.certificate.children(self.step.term).len();
                format!("a product of {components} types")
            }
            Head::List | Head::Array | Head::Lazy | Head::Data(_) => {
                format!("a type built by {}", self.words.head(head))
            }
            _ => format!("type {}", self.words.head(head)),
        };
        // Rules ask only these of a premise: a function, a condition, or the bound of a loop.
        let may_be_premise: bool = matches!(head, Head::Arrow | Head::Bool | Head::Int);
        match self.premises_of_type(found).first() {
            Some(&premise) if may_be_premise => self.premise_needs(premise, &needed),
            _ if self.step.ty == Some(found) => self.rule_gives(&needed),
            _ => None,
        }
    }

    fn unexpected_scheme(&mut self, scheme: TypeId) -> Option<Explanation<'a>> {
        match self.premises_of_type(scheme).last() {
            Some(&premise) if self.step.ty != Some(scheme) => {
                self.premise_needs(premise, "a type with no quantifier")
            }
            _ => Some(self.words.needs_monotype(scheme).into()),
        }
    }

    fn unbound(&self, name: NameId) -> Explanation<'a> {
        let name: &str = &self.certificate[name];
        format!("needs {name} to be in the context, which does not have it").into()
    }

    fn no_such_member(&mut self, name: NameId, ty: TypeId) -> Option<Explanation<'a>> {
        let needed = format!("a type whose declaration has {}", &self.certificate[name]);
        match self.premises_of_type(ty).first() {
            Some(&record) if self.step.ty != Some(ty) => self.premise_needs(record, &needed),
            _ => self.rule_gives(&needed),
        }
    }

    fn free_in_context(&mut self, variable: TypeId) -> Explanation<'a> {
        let certificate: &Certificate = self.certificate;
        let innermost = certificate
            .bound_between(ContextId::EMPTY, self.step.context)
            .into_iter()
            .rfind(|(_, scheme)| certificate.free_in(*scheme).contains(&variable));
        let obstacle: String = match innermost {
            Some((name, scheme)) => {
                let assumption: String = self.words.assumption(Assumption { name, scheme });
                format!("it is free in {assumption}")
            }
            None => "an annotation variable in scope stands for it".into(),
        };
        let variable: String = self.words.ty(variable);
        format!("needs {variable} not to be free in the context to generalise it, but {obstacle}")
            .into()
    }

    fn not_a_value(&mut self, variable: TypeId) -> Explanation<'a> {
        let term: String = match self.step.rule {
            Rule::Let => "its definition".into(),
            _ => self.words.term(self.step.term),
        };
        let variable: String = self.words.ty(variable);
        format!("needs a value to generalise {variable}, but {term} is not one").into()
    }

    /// Inst quantifies a variable that is free in its premise.
    fn captured(&mut self, variable: TypeId) -> Option<Explanation<'a>> {
        let scheme: TypeId = self.scheme_of_premise()?;
        let variable: String = self.words.ty(variable);
        let before: String = self.words.ty(scheme);
        let after: String = self.words.ty(self.step.ty?);
        let reason: String = if self.has_quantifiers(scheme) {
            format!(
                "needs new quantifiers not to be free in {before}, but {after} captures {variable}"
            )
        } else {
            format!(
                "needs {before}, which has no quantifier, but {after} is written; \
                 only Gen quantifies {variable}"
            )
        };
        Some(reason.into())
    }

    fn not_generalized(&mut self, variable: TypeId) -> Explanation<'a> {
        let variable: String = self.words.ty(variable);
        format!("needs a premise that quantifies {variable} for a context to do so, and has none")
            .into()
    }
}
