//! A judgement about an expression, as steps of the kernel.
//!
//! Every type in them is the one written, up to the names of its quantifiers. The steps that no
//! judgement shows, such as the Inst inside a syntax-directed Var, get their types from their
//! neighbours.

use super::Builder;
use super::premises::RuleUse;
use crate::base::error::Error;
use crate::base::stack::deep;
use crate::ir::rule_names::CONSTANT_RULE;
use crate::ir::view::Expr;
use crate::kernel::certificate::{Head, NameId, Rule, StepId, TermId, Type, TypeId};
use crate::kernel::literals::literal_type;
use crate::outline::document::{Judgement, Sort};
use crate::outline::equality::{renamed_to_body, same_scheme};
use std::iter::zip;

/// One of the applications that give an operator its operands.
struct Application {
    term: TermId,
    operand: TermId,
}

impl<'d> Builder<'d> {
    /// The derivation of a judgement that is known to be about `term`.
    pub(super) fn expression(
        &mut self,
        judgement: &'d Judgement,
        term: TermId,
    ) -> Result<StepId, Error> {
        let written: TypeId = self.fragments.type_given_by(judgement, Sort::Expression)?;
        if self.trusted.contains(judgement) {
            return Ok(self.take_on_trust(judgement, term, written));
        }
        if let Some(rule) = self.quantifier_rule(judgement, term, written)? {
            return self.gen_or_inst(judgement, rule, term, written);
        }
        let mut rule: RuleUse = self.expression_rule(judgement, term)?;
        let step: StepId = self.by_form(&mut rule, term, written)?;
        self.check_no_premise_is_left(&rule)?;
        Ok(step)
    }

    /// The derivation for a part of the term that `rule` is about.
    pub(super) fn premise(
        &mut self,
        rule: &mut RuleUse<'d>,
        term: TermId,
    ) -> Result<StepId, Error> {
        if !rule.has_premise_for(term) {
            return self.unwritten(rule, term);
        }
        let premise: &Judgement = self.take_premise(rule, term, Sort::Expression)?;
        deep(|| self.expression(premise, term))
    }

    /// The derivations for all the children of a term.
    fn premises(&mut self, rule: &mut RuleUse<'d>, term: TermId) -> Result<Vec<StepId>, Error> {
        let children: Vec<TermId> = self.certificate().children(term).to_vec();
        let premises = children.into_iter().map(|child| self.premise(rule, child));
        premises.collect()
    }

    fn gen_or_inst(
        &mut self,
        judgement: &'d Judgement,
        kernel_rule: Rule,
        term: TermId,
        mut scheme: TypeId,
    ) -> Result<StepId, Error> {
        self.has_written_quantifier_steps = true;
        let is_gen: bool = kernel_rule == Rule::Gen;
        let mut rule = RuleUse::new(judgement, if is_gen { "Gen" } else { "Inst" });
        let premise: StepId = self.premise(&mut rule, term)?;
        self.check_no_premise_is_left(&rule)?;
        // The kernel's Gen keeps its premise's type as it is, where an author may rename it.
        if is_gen {
            let (_, body) = self.certificate().scheme(self.type_of(premise));
            scheme = renamed_to_body(self.tables(), scheme, body).unwrap_or(scheme);
        }
        Ok(self.conclude(&rule, kernel_rule, term, scheme, vec![premise]))
    }

    /// Derives `term : ty` by the rule for the form of the term.
    fn by_form(
        &mut self,
        rule: &mut RuleUse<'d>,
        term: TermId,
        ty: TypeId,
    ) -> Result<StepId, Error> {
        let (kernel_rule, premises): (Rule, Vec<StepId>) = match self.certificate().expr(term) {
            Expr::Variable(name) => return Ok(self.variable(rule, term, name, ty)),
            Expr::Apply { .. } if rule.operands > 0 => return self.operation(rule, term, ty),
            Expr::Exists {
                variables,
                body,
                is_implicit: true,
            } => return self.implicit_exists(rule, term, variables.to_vec(), body, ty),
            Expr::Exists {
                variables, body, ..
            } => return self.exists(rule, term, variables.to_vec(), body, ty),
            Expr::Rigid { variables, body } => {
                return self.rigid(rule, term, variables.to_vec(), body, ty);
            }
            Expr::Apply { .. } => (Rule::App, self.premises(rule, term)?),
            Expr::Lambda { parameter, body } => {
                (Rule::Abs, self.lambda(rule, parameter, body, ty)?)
            }
            Expr::Function { cases } => (Rule::Abs, self.function(rule, cases.to_vec(), ty)?),
            Expr::Match { subject, cases } => {
                (Rule::Match, self.match_with(rule, subject, cases.to_vec())?)
            }
            Expr::Try { body, cases } => (Rule::Match, self.try_with(rule, body, cases.to_vec())?),
            Expr::For {
                index,
                from,
                to,
                body,
                ..
            } => (Rule::Match, self.for_loop(rule, index, from, to, body)?),
            Expr::Let { definitions, body } => {
                (Rule::Let, self.let_in(rule, definitions.into(), body)?)
            }
            Expr::LetException {
                name,
                arguments,
                body,
            } => (
                Rule::Let,
                self.let_exception(rule, name, arguments.into(), body)?,
            ),
            Expr::Construct {
                argument: Some(argument),
                ..
            } => (Rule::Form, vec![self.constructor_argument(rule, argument)?]),
            Expr::Annotated {
                inner,
                ty: annotation,
            } => {
                let premise: StepId = self.premise(rule, inner)?;
                self.solve_annotation(annotation, ty);
                (Rule::Form, vec![premise])
            }
            _ => (Rule::Form, self.premises(rule, term)?),
        };
        Ok(self.conclude(rule, kernel_rule, term, ty, premises))
    }

    /// Var, and then Inst if the variable has a scheme and `written` is a type.
    fn variable(
        &mut self,
        rule: &RuleUse<'d>,
        term: TermId,
        name: NameId,
        written: TypeId,
    ) -> StepId {
        // It is for the kernel to refuse a variable that is unbound.
        let assumed: TypeId = self.lookup_scheme(name).unwrap_or(written);
        if !self.is_scheme(assumed) || self.is_scheme(written) {
            let scheme: TypeId = self.needed_if_written(assumed, written);
            return self.conclude(rule, Rule::Var, term, scheme, Vec::new());
        }
        // An operator's rule instantiates in either presentation, and so tells nothing.
        if ["Var", CONSTANT_RULE].contains(&rule.origin.rule.as_str()) {
            self.has_unwritten_quantifier_steps = true;
        }
        let variable: StepId = self.conclude(rule, Rule::Var, term, assumed, Vec::new());
        self.conclude(rule, Rule::Inst, term, written, vec![variable])
    }

    /// Γ ⊢ aᵢ : τᵢ give Γ ⊢ a₁ ∘ a₂ : τ, if the operator has the type τ₁ → τ₂ → τ.
    fn operation(
        &mut self,
        rule: &mut RuleUse<'d>,
        term: TermId,
        result: TypeId,
    ) -> Result<StepId, Error> {
        let mut applications: Vec<Application> = Vec::new();
        let mut operator: TermId = term;
        while let Expr::Apply { function, argument } = self.certificate().expr(operator) {
            applications.push(Application {
                term: operator,
                operand: argument,
            });
            operator = function;
        }
        applications.reverse();
        let mut operands: Vec<StepId> = Vec::new();
        for application in &applications {
            operands.push(self.premise(rule, application.operand)?);
        }

        // The types of the applications are built from the result inwards, up to the operator's.
        let mut ty: TypeId = self.require_monotype(rule, result)?;
        let mut results: Vec<TypeId> = Vec::new();
        for operand_type in self.monotypes_of(rule, &operands)?.into_iter().rev() {
            results.push(ty);
            ty = self.tables().arrow(operand_type, ty);
        }
        results.reverse();

        let mut step: StepId = self.by_form(rule, operator, ty)?;
        for ((application, operand), ty) in zip(applications, operands).zip(results) {
            step = self.conclude(rule, Rule::App, application.term, ty, vec![step, operand]);
        }
        Ok(step)
    }

    /// The binder that a front end adds around a term. One judgement stands for both.
    fn implicit_exists(
        &mut self,
        rule: &mut RuleUse<'d>,
        term: TermId,
        variables: Vec<TypeId>,
        body: TermId,
        ty: TypeId,
    ) -> Result<StepId, Error> {
        let outside = self.mark();
        self.bind_implicit_variables(&variables);
        let inner: StepId = deep(|| self.by_form(rule, body, ty))?;
        self.restore(outside);
        Ok(self.conclude(rule, Rule::Exists, term, self.type_of(inner), vec![inner]))
    }

    /// Γ, ā = τ̄ ⊢ e : σ gives Γ ⊢ ∃ā. e : σ.
    fn exists(
        &mut self,
        rule: &mut RuleUse<'d>,
        term: TermId,
        variables: Vec<TypeId>,
        body: TermId,
        written: TypeId,
    ) -> Result<StepId, Error> {
        // Among derived forms this one marks a whole program, and no `∃` is written for it.
        if rule.derived_subjects.is_some() {
            return self.implicit_exists(rule, term, variables, body, written);
        }
        let outside = self.mark();
        self.bind_annotation_variables(&variables);
        let premise: StepId = self.premise(rule, body)?;
        self.restore(outside);
        let scheme: TypeId = self.needed_if_written(self.type_of(premise), written);
        Ok(self.conclude(rule, Rule::Exists, term, scheme, vec![premise]))
    }

    /// Γ, ā = ᾱ ⊢ e : τ gives Γ ⊢ ∀ā. e : ∀ᾱ. τ.
    fn rigid(
        &mut self,
        rule: &mut RuleUse<'d>,
        term: TermId,
        variables: Vec<TypeId>,
        body: TermId,
        written: TypeId,
    ) -> Result<StepId, Error> {
        let outside = self.mark();
        let bound = self.bind_annotation_variables(&variables);
        let premise: StepId = self.premise(rule, body)?;
        self.restore(outside);
        // A meaning that is no variable cannot be quantified, and the kernel will refuse it.
        let quantifiers: Vec<TypeId> = bound
            .into_iter()
            .map(|variable| self.contexts.meaning(variable))
            .filter(|meaning| matches!(self.certificate()[*meaning], Type::Var(_)))
            .collect();
        let ty: TypeId = self.require_monotype(rule, self.type_of(premise))?;
        let needed: TypeId = self.tables().forall(quantifiers, ty);
        let scheme: TypeId = self.needed_if_written(needed, written);
        Ok(self.conclude(rule, Rule::Rigid, term, scheme, vec![premise]))
    }

    /// Several arguments are a tuple, which may have one premise or one for each component.
    fn constructor_argument(
        &mut self,
        rule: &mut RuleUse<'d>,
        argument: TermId,
    ) -> Result<StepId, Error> {
        let is_tuple: bool = matches!(self.certificate().expr(argument), Expr::Tuple(_));
        if is_tuple && !self.is_next_about(rule, argument, Sort::Expression) {
            return self.unwritten(rule, argument);
        }
        self.premise(rule, argument)
    }

    /// The derivation for a part that has no judgement. It is a tuple of arguments, or what a
    /// derived form passes to its constant: a literal, or a procedure around its subjects.
    fn unwritten(&mut self, rule: &mut RuleUse<'d>, term: TermId) -> Result<StepId, Error> {
        let head: Option<Head> = match self.certificate().expr(term) {
            Expr::Lambda { parameter, body } => {
                return self.unwritten_procedure(rule, term, parameter, body);
            }
            Expr::Literal(text) => literal_type(&self.certificate()[text]),
            _ => None,
        };
        let premises: Vec<StepId> = self.premises(rule, term)?;
        let components: Vec<TypeId> = self.monotypes_of(rule, &premises)?;
        let ty: TypeId = self.tables().con(head.unwrap_or(Head::Tuple), components);
        Ok(self.conclude(rule, Rule::Form, term, ty, premises))
    }

    /// The scheme that the kernel needs, if `written` is that scheme with other letters. Otherwise
    /// it is `written`, for the kernel to refuse.
    fn needed_if_written(&self, needed: TypeId, written: TypeId) -> TypeId {
        if same_scheme(self.certificate(), written, needed) {
            needed
        } else {
            written
        }
    }

    fn is_scheme(&self, ty: TypeId) -> bool {
        matches!(self.certificate()[ty], Type::Forall(..))
    }

    /// A type that a larger one is to be built from. A scheme inside a type would make the tables
    /// malformed, and the kernel could then blame no step.
    pub(super) fn require_monotype(&self, rule: &RuleUse<'d>, ty: TypeId) -> Result<TypeId, Error> {
        if self.is_scheme(ty) {
            return Err(self.refuse(rule).unexpected_scheme(ty));
        }
        Ok(ty)
    }

    fn monotypes_of(&self, rule: &RuleUse<'d>, steps: &[StepId]) -> Result<Vec<TypeId>, Error> {
        steps
            .iter()
            .map(|step| self.require_monotype(rule, self.type_of(*step)))
            .collect()
    }
}
