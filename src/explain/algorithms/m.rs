//! Algorithm M (Lee and Yi 1998): M(Γ, e, ρ) = S such that SΓ ⊢ e : Sρ.
//!
//! It carries the expected type ρ down, so it fails at the first term that cannot have it.

use super::product::Product;
use crate::base::error::Error;
use crate::base::stack::deep;
use crate::explain::rules::annotations::{self, Quantified};
use crate::explain::rules::core_expr::{Application, CoreExpr, Lambda};
use crate::explain::rules::definitions::OpenLet;
use crate::explain::rules::operations::Operation;
use crate::explain::rules::patterns::Parameter;
use crate::explain::rules::rigid::RigidScope;
use crate::explain::rules::top_down::Signature;
use crate::explain::rules::variables::{self, Instance};
use crate::explain::run::Run;
use crate::explain::source::binders::LetGroup;
use crate::explain::store::equation::Equation;
use crate::explain::trace::text::{Text, math, words};
use crate::kernel::certificate::{ContextId, NameId, TermId, TypeId};

pub(super) fn type_phrase(
    run: &mut Run,
    context: ContextId,
    phrase: TermId,
) -> Result<ContextId, Error> {
    run.narrator().title("Algorithm M", phrase)?;
    let mut call = CallOfM::new(run);
    let mut after: ContextId = context;
    if let Some(group) = LetGroup::of_phrase(&call.run.store.tables, phrase) {
        after = call.definitions(context, &group)?;
    } else {
        // Naming the context first keeps the note "α₁ fresh" for the call that uses α₁.
        call.run.narrator().context(context)?;
        let goal: TypeId = call.run.store.fresh();
        call.check(context, phrase, goal)?;
        narrate_type(call.run, &mut call.product, goal)?;
    }
    call.run.findings.commit(call.product.substitution.iter());
    Ok(after)
}

/// M(Γ, e, ρ)
fn m(run: &mut Run, context: ContextId, term: TermId, expected: TypeId) -> Result<Product, Error> {
    narrate_call(run, context, term, expected)?;
    let mut call = CallOfM::new(run);
    match CoreExpr::read(call.run, term) {
        CoreExpr::Variable(name) => call.variable(context, name, term, expected)?,
        CoreExpr::Lambda(lambda) => call.lambda(context, lambda, expected)?,
        CoreExpr::Apply(application) => call.application(context, application, expected)?,
        CoreExpr::Let { group, body } => call.let_in(context, &group, body, expected)?,
        CoreExpr::Operation(operation) => call.operation(context, &operation, expected)?,
        CoreExpr::Exists(exists) => call.exists(context, &exists, expected)?,
        CoreExpr::Rigid(rigid) => call.rigid(context, &rigid, expected)?,
    }
    let mut product: Product = call.product;
    run.record_type(term, expected);
    narrate_return(run, &mut product)?;
    Ok(product)
}

/// One call of M. The paper applies each new substitution to all that came before it. Here `check`
/// and `unify` apply the product so far to what they are given, so a case need not.
struct CallOfM<'r> {
    run: &'r mut Run,
    product: Product,
}

impl<'r> CallOfM<'r> {
    fn new(run: &'r mut Run) -> Self {
        let product = Product::default();
        Self { run, product }
    }

    /// S′ = M(SΓ, e, Sρ), after which S is S′S.
    fn check(&mut self, context: ContextId, term: TermId, expected: TypeId) -> Result<(), Error> {
        let (context, term) = annotations::skip_implicit_exists(self.run, context, term);
        let context: ContextId = self.product.apply_to_context(self.run, context)?;
        let expected: TypeId = self.run.store.apply(&self.product.substitution, expected);
        let next: Product = deep(|| m(self.run, context, term, expected))?;
        self.product.then(self.run, next);
        Ok(())
    }

    /// V = U(Sτ, Sτ′), after which S is VS.
    fn unify(&mut self, equation: Equation) -> Result<(), Error> {
        self.product.unify(self.run, equation)
    }

    /// M(Γ, x, ρ) = U(ρ, [ᾱ ↦ β̄]τ), where Γ(x) = ∀ᾱ. τ and β̄ are fresh.
    fn variable(
        &mut self,
        context: ContextId,
        name: NameId,
        term: TermId,
        expected: TypeId,
    ) -> Result<(), Error> {
        let Instance { ty, note } = variables::instance(self.run, context, name, term)?;
        let equation = Equation::new(expected, ty, term);
        self.product.unify_with_note(self.run, equation, note)
    }

    /// M(Γ, λx. e, ρ) = S₂S₁, where β₁ and β₂ are fresh, S₁ = U(ρ, β₁ → β₂), and
    /// S₂ = M((S₁Γ, x : S₁β₁), e, S₁β₂).
    fn lambda(
        &mut self,
        context: ContextId,
        lambda: Lambda,
        expected: TypeId,
    ) -> Result<(), Error> {
        let parameter = Parameter::new(self.run, context, lambda.parameter);
        let result: TypeId = self.run.store.fresh();
        for equation in parameter.equations {
            self.unify(equation)?;
        }
        let arrow: TypeId = self.run.store.arrow(parameter.ty, result);
        self.unify(Equation::new(expected, arrow, lambda.term))?;
        self.check(parameter.body_context, lambda.body, result)
    }

    /// M(Γ, e₁ e₂, ρ) = S₂S₁, where β is fresh, S₁ = M(Γ, e₁, β → ρ), and S₂ = M(S₁Γ, e₂, S₁β).
    fn application(
        &mut self,
        context: ContextId,
        application: Application,
        expected: TypeId,
    ) -> Result<(), Error> {
        let parameter: TypeId = self.run.store.fresh();
        let arrow: TypeId = self.run.store.arrow(parameter, expected);
        self.check(context, application.function, arrow)?;
        self.check(context, application.argument, parameter)
    }

    /// M(Γ, let x = e₁ in e₂, ρ) = S₂S₁, where β is fresh, S₁ = M(Γ, e₁, β), and
    /// S₂ = M((S₁Γ, x : gen(S₁Γ, S₁β)), e₂, S₁ρ).
    fn let_in(
        &mut self,
        context: ContextId,
        group: &LetGroup,
        body: TermId,
        expected: TypeId,
    ) -> Result<(), Error> {
        let body_context: ContextId = self.definitions(context, group)?;
        self.check(body_context, body, expected)
    }

    /// S₁Γ, x : gen(S₁Γ, S₁β)
    fn definitions(&mut self, context: ContextId, group: &LetGroup) -> Result<ContextId, Error> {
        let mut open = OpenLet::start(self.run, context, group);
        for equation in open.take_pattern_equations() {
            self.unify(equation)?;
        }
        for &definition in &group.definitions {
            let expected: TypeId = open.expect(self.run, definition);
            self.check(open.context, definition.value, expected)?;
        }
        self.product.generalize(self.run, context, open)
    }

    /// For an operation that takes τ₁, …, τₙ to τ: U(ρ, τ), and then M(Γ, eᵢ, τᵢ) for each operand.
    fn operation(
        &mut self,
        context: ContextId,
        operation: &Operation,
        expected: TypeId,
    ) -> Result<(), Error> {
        let signature = Signature::of(self.run, context, operation, expected);
        if let Some(operator) = &signature.operator {
            operator.announce(self.run)?;
        }
        if signature.needs_equation(expected) {
            self.unify(Equation::new(expected, signature.result, operation.term))?;
        }
        for operand in signature.operands {
            self.check(context, operand.term, operand.ty)?;
        }
        Ok(())
    }

    /// M(Γ, ∃ā. e, ρ) = M((Γ, ā = β̄), e, ρ), where β̄ are fresh.
    fn exists(
        &mut self,
        context: ContextId,
        exists: &Quantified,
        expected: TypeId,
    ) -> Result<(), Error> {
        let body_context: ContextId = annotations::enter_exists(self.run, context, exists);
        self.check(body_context, exists.body, expected)
    }

    /// M(Γ, ∀ā. e, ρ) = U(Sρ, an instance of ∀β̄. Sγ)S, where β̄ are fresh and rigid, γ is fresh,
    /// and S = M((Γ, ā = β̄), e, γ). Passing ρ itself down would let β̄ escape into it.
    fn rigid(
        &mut self,
        context: ContextId,
        rigid: &Quantified,
        expected: TypeId,
    ) -> Result<(), Error> {
        let scope = RigidScope::enter(self.run, context, rigid);
        let body_type: TypeId = self.run.store.fresh();
        self.check(scope.body_context, rigid.body, body_type)?;
        let instance: TypeId = scope.leave(self.run, body_type, &self.product.substitution)?;
        self.unify(Equation::new(expected, instance, rigid.term))
    }
}

fn narrate_call(
    run: &mut Run,
    context: ContextId,
    term: TermId,
    expected: TypeId,
) -> Result<(), Error> {
    let mut narrator = run.narrator();
    let context: Text = narrator.context(context)?;
    let call = math!("ℳ(#, #, #)", context, narrator.term_in_call(term), expected);
    narrator.enter(call, Text::EMPTY)
}

fn narrate_return(run: &mut Run, product: &mut Product) -> Result<(), Error> {
    let substitution: Text = product.as_result(run)?;
    run.narrator().leave(substitution)
}

/// M returns no type, so a last step reads it off the variable that the whole term was given.
fn narrate_type(run: &mut Run, product: &mut Product, goal: TypeId) -> Result<(), Error> {
    let substitution: Text = product.as_result(run)?;
    let ty: TypeId = run.store.apply(&product.substitution, goal);
    let formula = math!("#(#) = #", substitution, goal, ty);
    run.narrator().step(formula, words!("the type of the term"))
}
