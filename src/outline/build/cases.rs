//! The rules that bind a pattern around a body: `λ`, `function`, `match`, `try` and `for`.
//!
//! A new variable gets the scheme that the context of the next premise writes for it. Each rule
//! returns the premises of its step in the kernel.

use super::Builder;
use super::premises::RuleUse;
use crate::base::error::Error;
use crate::ir::view::{Case, Pattern};
use crate::kernel::certificate::{
    Binding, Certificate, Head, NameId, Rule, Step, StepId, TermId, Type, TypeId,
};
use crate::outline::assumptions::{Assumption, WrittenSchemes};
use crate::outline::equality::renamed_to_body;
use crate::outline::explain::Polymorphism;
use rustc_hash::FxHashSet;

/// The derivation of a value that a `let` or a `match` binds variables to. If their schemes have
/// quantifiers that its own lacks, the rule generalises it with no judgement for that.
pub(super) struct BoundValue {
    pub step: StepId,
    /// The quantifiers that those variables need from it.
    needed: Vec<TypeId>,
}

impl BoundValue {
    pub fn new(step: StepId) -> Self {
        Self {
            step,
            needed: Vec::new(),
        }
    }

    /// Notes that a variable which is bound to the value, or to a part of it, has this scheme.
    pub fn must_provide(&mut self, certificate: &Certificate, scheme: TypeId) {
        let (quantifiers, body) = certificate.scheme(scheme);
        let value_type: TypeId = certificate[self.step].ty;
        if quantifiers.is_empty() || scheme == value_type {
            return;
        }
        let in_value = FxHashSet::from_iter(certificate.variables_of(&[value_type]));
        let in_body = FxHashSet::from_iter(certificate.variables_of(&[body]));
        for quantifier in quantifiers {
            // The `x` of `None as x` may have a variable that the value lacks. The pattern
            // provides that one.
            let is_from_pattern: bool =
                in_body.contains(quantifier) && !in_value.contains(quantifier);
            if !is_from_pattern {
                self.needed.push(*quantifier);
            }
        }
    }
}

fn unguarded(pattern: TermId, body: TermId) -> Case {
    Case {
        pattern,
        guard: None,
        body,
    }
}

/// How many guards and bodies some cases have.
fn expressions_in(cases: &[Case]) -> usize {
    cases.len() + cases.iter().filter(|case| case.guard.is_some()).count()
}

impl<'d> Builder<'d> {
    /// Γ, x : τ ⊢ e : τ′ gives Γ ⊢ λx. e : τ → τ′.
    pub(super) fn lambda(
        &mut self,
        rule: &mut RuleUse<'d>,
        parameter: TermId,
        body: TermId,
        ty: TypeId,
    ) -> Result<Vec<StepId>, Error> {
        let parameter_type: TypeId = self.parameter_type(rule, ty)?;
        // The author of a procedure wrote no tuple, and would not follow a complaint about one.
        let certificate: &Certificate = self.certificate();
        let arity: usize = certificate.children(parameter).len();
        if certificate.conventions().has_argument_lists
            && let Type::Con(_, parameter_types) = &certificate[parameter_type]
            && parameter_types.len() != arity
        {
            let gives = format!("a type of arity {arity}");
            return Err(self.refuse(rule).other_conclusion(&gives, ty));
        }
        rule.expect_expressions(1);
        self.case(rule, unguarded(parameter, body), parameter_type, None)
    }

    /// If each case takes τ to τ′, then Γ ⊢ function cases : τ → τ′.
    pub(super) fn function(
        &mut self,
        rule: &mut RuleUse<'d>,
        cases: Vec<TermId>,
        ty: TypeId,
    ) -> Result<Vec<StepId>, Error> {
        let parameter_type: TypeId = self.parameter_type(rule, ty)?;
        let cases: Vec<Case> = self.read_cases(cases);
        rule.expect_expressions(expressions_in(&cases));
        self.cases(rule, cases, parameter_type, None)
    }

    /// If Γ ⊢ e : σ and each case takes σ to τ, then Γ ⊢ match e with cases : τ.
    pub(super) fn match_with(
        &mut self,
        rule: &mut RuleUse<'d>,
        subject: TermId,
        cases: Vec<TermId>,
    ) -> Result<Vec<StepId>, Error> {
        let cases: Vec<Case> = self.read_cases(cases);
        rule.expect_expressions(1 + expressions_in(&cases));
        let mut value = BoundValue::new(self.premise(rule, subject)?);
        let (_, subject_type) = self.certificate().scheme(self.type_of(value.step));
        let cases: Vec<StepId> = self.cases(rule, cases, subject_type, Some(&mut value))?;
        let mut premises: Vec<StepId> = vec![self.generalized(rule, value)];
        premises.extend(cases);
        Ok(premises)
    }

    /// If Γ ⊢ e : τ and each case takes exn to τ, then Γ ⊢ try e with cases : τ.
    pub(super) fn try_with(
        &mut self,
        rule: &mut RuleUse<'d>,
        body: TermId,
        cases: Vec<TermId>,
    ) -> Result<Vec<StepId>, Error> {
        let cases: Vec<Case> = self.read_cases(cases);
        rule.expect_expressions(1 + expressions_in(&cases));
        let mut premises: Vec<StepId> = vec![self.premise(rule, body)?];
        let exn: TypeId = self.tables().con(Head::Exn, []);
        premises.extend(self.cases(rule, cases, exn, None)?);
        Ok(premises)
    }

    /// Γ ⊢ a : int, Γ ⊢ b : int and Γ, i : int ⊢ e : τ give Γ ⊢ for i = a to b do e done : unit.
    pub(super) fn for_loop(
        &mut self,
        rule: &mut RuleUse<'d>,
        index: TermId,
        from: TermId,
        to: TermId,
        body: TermId,
    ) -> Result<Vec<StepId>, Error> {
        rule.expect_expressions(3);
        let mut premises: Vec<StepId> = vec![self.premise(rule, from)?, self.premise(rule, to)?];
        let int: TypeId = self.tables().con(Head::Int, []);
        premises.extend(self.case(rule, unguarded(index, body), int, None)?);
        Ok(premises)
    }

    /// The procedure in which a derived form binds its variables, as `go` does its channels. No
    /// judgement gives its type, so the types of its parameters come from the next premise's context.
    pub(super) fn unwritten_procedure(
        &mut self,
        rule: &mut RuleUse<'d>,
        term: TermId,
        parameters: TermId,
        body: TermId,
    ) -> Result<StepId, Error> {
        let mut types: Vec<TypeId> = Vec::new();
        for parameter in self.certificate().children(parameters).to_vec() {
            let written: WrittenSchemes = self.schemes_in_next_premise(rule, parameter)?;
            let Pattern::Variable(name) = self.certificate().pattern(parameter) else {
                return Err(self.refuse(rule).because("needs a variable here"));
            };
            let scheme: TypeId = self.written_scheme(rule, &written, name)?;
            types.push(self.require_monotype(rule, scheme)?);
        }
        let parameter_type: TypeId = self.tables().con(Head::Tuple, types);
        let premises = self.case(rule, unguarded(parameters, body), parameter_type, None)?;
        let of_body: StepId = *premises.last().expect("a case has a body");
        let result_type: TypeId = self.type_of(of_body);
        let ty: TypeId = self.tables().arrow(parameter_type, result_type);
        Ok(self.conclude(rule, Rule::Abs, term, ty, premises))
    }

    /// The τ of a conclusion that must have the type τ → τ′.
    fn parameter_type(&self, rule: &RuleUse<'d>, ty: TypeId) -> Result<TypeId, Error> {
        let ty: TypeId = self.require_monotype(rule, ty)?;
        if let Type::Con(Head::Arrow, ends) = &self.certificate()[ty]
            && let [parameter, _] = **ends
        {
            return Ok(parameter);
        }
        Err(self.refuse(rule).other_conclusion("a function type", ty))
    }

    fn read_cases(&self, cases: Vec<TermId>) -> Vec<Case> {
        let certificate: &Certificate = self.certificate();
        cases.iter().map(|case| certificate.case(*case)).collect()
    }

    fn cases(
        &mut self,
        rule: &mut RuleUse<'d>,
        cases: Vec<Case>,
        matched: TypeId,
        mut value: Option<&mut BoundValue>,
    ) -> Result<Vec<StepId>, Error> {
        let mut premises: Vec<StepId> = Vec::new();
        for case in cases {
            premises.extend(self.case(rule, case, matched, value.as_deref_mut())?);
        }
        Ok(premises)
    }

    /// One case, for values of the type `matched`. Its variables may be polymorphic only if there
    /// is a derivation of that `value` to generalise.
    fn case(
        &mut self,
        rule: &mut RuleUse<'d>,
        case: Case,
        matched: TypeId,
        mut value: Option<&mut BoundValue>,
    ) -> Result<Vec<StepId>, Error> {
        let outside = self.mark();
        let pattern = self.binding_pattern(rule, case.pattern, matched)?;
        let written = self.schemes_in_next_premise(rule, case.guard.unwrap_or(case.body))?;
        let polymorphism: Polymorphism = match value {
            Some(_) => Polymorphism::Allowed,
            None => Polymorphism::Forbidden,
        };
        for bound in pattern.variables {
            let scheme: TypeId =
                self.written_generalization(rule, &written, bound, polymorphism)?;
            if let Some(value) = &mut value {
                value.must_provide(self.certificate(), scheme);
            } else if pattern.step.is_none() && scheme != bound.scheme {
                // The kernel would refuse this too, but it is a common mistake, and earns a hint.
                return Err(self.refuse(rule).polymorphic_parameter(bound, &written));
            }
            self.bind(Binding::Variable(bound.name, scheme));
        }
        let mut premises: Vec<StepId> = Vec::from_iter(pattern.step);
        if let Some(guard) = case.guard {
            premises.push(self.premise(rule, guard)?);
        }
        premises.push(self.premise(rule, case.body)?);
        self.restore(outside);
        Ok(premises)
    }

    /// The scheme that is written for a variable that the rule binds.
    pub(super) fn written_scheme(
        &self,
        rule: &RuleUse<'d>,
        written: &WrittenSchemes,
        name: NameId,
    ) -> Result<TypeId, Error> {
        let scheme: Option<TypeId> = written.get(name);
        scheme.ok_or_else(|| self.refuse(rule).missing_scheme(name, written))
    }

    /// The scheme that is written for a variable, which must be the type that its pattern gives it,
    /// with perhaps some quantifiers. Whether those are allowed is for the kernel to say.
    pub(super) fn written_generalization(
        &mut self,
        rule: &RuleUse<'d>,
        written: &WrittenSchemes,
        bound: Assumption,
        polymorphism: Polymorphism,
    ) -> Result<TypeId, Error> {
        let scheme: TypeId = self.written_scheme(rule, written, bound.name)?;
        let renamed: Option<TypeId> = renamed_to_body(self.tables(), scheme, bound.scheme);
        renamed.ok_or_else(|| self.refuse(rule).other_scheme(bound, polymorphism, written))
    }

    /// The derivation of a bound value, under the Gen that a syntax-directed rule leaves unwritten.
    pub(super) fn generalized(&mut self, rule: &RuleUse<'d>, value: BoundValue) -> StepId {
        let BoundValue { step, mut needed } = value;
        let premise: Step = self.certificate()[step].clone();
        let (quantifiers, body) = self.certificate().scheme(premise.ty);
        // An author who wrote Gen has said all that is generalised.
        if premise.rule == Rule::Gen || needed.iter().all(|a| quantifiers.contains(a)) {
            return step;
        }
        needed.extend(quantifiers);
        self.has_unwritten_quantifier_steps = true;
        let generalized = Step {
            rule: Rule::Gen,
            ty: self.tables().forall(needed, body),
            premises: [step].into(),
            ..premise
        };
        self.add_step(rule, generalized)
    }
}
