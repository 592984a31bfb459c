//! Algorithm W (Milner 1978; Damas and Milner 1982): W(Γ, e) = (S, τ) such that SΓ ⊢ e : τ.
//!
//! It works from the leaves up, so it fails only where two finished parts do not fit.

use super::product::Product;
use crate::base::error::Error;
use crate::base::stack::deep;
use crate::explain::rules::annotations::{self, Quantified};
use crate::explain::rules::bottom_up::{self, BottomUp};
use crate::explain::rules::core_expr::{Application, CoreExpr, Lambda};
use crate::explain::rules::definitions::OpenLet;
use crate::explain::rules::patterns::Parameter;
use crate::explain::rules::rigid::RigidScope;
use crate::explain::rules::variables::{self, Instance};
use crate::explain::run::Run;
use crate::explain::source::binders::LetGroup;
use crate::explain::store::equation::Equation;
use crate::explain::trace::text::{Text, math};
use crate::kernel::certificate::{ContextId, NameId, TermId, TypeId};

pub(super) fn type_phrase(
    run: &mut Run,
    context: ContextId,
    phrase: TermId,
) -> Result<ContextId, Error> {
    run.narrator().title("Algorithm W", phrase)?;
    let mut call = CallOfW::new(run);
    let mut after: ContextId = context;
    if let Some(group) = LetGroup::of_phrase(&call.run.store.tables, phrase) {
        after = call.definitions(context, &group)?;
    } else {
        call.infer(context, phrase)?;
    }
    call.run.findings.commit(call.product.substitution.iter());
    Ok(after)
}

/// W(Γ, e)
fn w(run: &mut Run, context: ContextId, term: TermId) -> Result<(Product, TypeId), Error> {
    narrate_call(run, context, term)?;
    let mut call = CallOfW::new(run);
    let ty: TypeId = match CoreExpr::read(call.run, term) {
        CoreExpr::Variable(name) => call.variable(context, name, term)?,
        CoreExpr::Lambda(lambda) => call.lambda(context, lambda)?,
        CoreExpr::Apply(application) => call.application(context, application)?,
        CoreExpr::Let { group, body } => call.let_in(context, &group, body)?,
        CoreExpr::Operation(operation) => {
            bottom_up::infer_operation(&mut call, context, &operation)?
        }
        CoreExpr::Exists(exists) => call.exists(context, &exists)?,
        CoreExpr::Rigid(rigid) => call.rigid(context, &rigid)?,
    };
    let mut product: Product = call.product;
    let ty: TypeId = run.store.apply(&product.substitution, ty);
    run.record_type(term, ty);
    narrate_return(run, &mut product, ty)?;
    Ok((product, ty))
}

/// One call of W. The paper applies each new substitution to all that came before it. Here
/// `infer` and `require` apply the product so far to what they are given, and [`w`] applies it to
/// the result, so a case need not.
struct CallOfW<'r> {
    run: &'r mut Run,
    product: Product,
}

impl BottomUp for CallOfW<'_> {
    fn run(&mut self) -> &mut Run {
        self.run
    }

    /// (S′, τ) = W(SΓ, e), after which S is S′S.
    fn infer(&mut self, context: ContextId, term: TermId) -> Result<TypeId, Error> {
        let (context, term) = annotations::skip_implicit_exists(self.run, context, term);
        let context: ContextId = self.product.apply_to_context(self.run, context)?;
        let (next, ty) = deep(|| w(self.run, context, term))?;
        self.product.then(self.run, next);
        Ok(ty)
    }

    /// V = U(Sτ, Sτ′), after which S is VS.
    fn require(&mut self, equation: Equation) -> Result<(), Error> {
        self.product.unify(self.run, equation)
    }
}

impl<'r> CallOfW<'r> {
    fn new(run: &'r mut Run) -> Self {
        let product = Product::default();
        Self { run, product }
    }

    /// W(Γ, x) = (Id, [ᾱ ↦ β̄]τ), where Γ(x) = ∀ᾱ. τ and β̄ are fresh.
    fn variable(
        &mut self,
        context: ContextId,
        name: NameId,
        term: TermId,
    ) -> Result<TypeId, Error> {
        let Instance { ty, note } = variables::instance(self.run, context, name, term)?;
        self.run.narrator().annotate(note);
        Ok(ty)
    }

    /// W(Γ, λx. e) = (S, Sβ → τ), where β is fresh and (S, τ) = W((Γ, x : β), e).
    fn lambda(&mut self, context: ContextId, lambda: Lambda) -> Result<TypeId, Error> {
        let parameter = Parameter::new(self.run, context, lambda.parameter);
        self.require_all(parameter.equations)?;
        let result: TypeId = self.infer(parameter.body_context, lambda.body)?;
        Ok(self.run.store.arrow(parameter.ty, result))
    }

    /// W(Γ, e₁ e₂) = (VS₂S₁, Vβ), where (S₁, τ₁) = W(Γ, e₁), (S₂, τ₂) = W(S₁Γ, e₂), β is fresh,
    /// and V = U(S₂τ₁, τ₂ → β).
    fn application(
        &mut self,
        context: ContextId,
        application: Application,
    ) -> Result<TypeId, Error> {
        let function_type: TypeId = self.infer(context, application.function)?;
        let argument_type: TypeId = self.infer(context, application.argument)?;
        let result: TypeId = self.run.store.fresh();
        let arrow: TypeId = self.run.store.arrow(argument_type, result);
        self.require(Equation::new(function_type, arrow, application.term))?;
        Ok(result)
    }

    /// W(Γ, let x = e₁ in e₂) = (S₂S₁, τ₂), where (S₁, τ₁) = W(Γ, e₁), and
    /// (S₂, τ₂) = W((S₁Γ, x : gen(S₁Γ, τ₁)), e₂).
    fn let_in(
        &mut self,
        context: ContextId,
        group: &LetGroup,
        body: TermId,
    ) -> Result<TypeId, Error> {
        let body_context: ContextId = self.definitions(context, group)?;
        self.infer(body_context, body)
    }

    /// S₁Γ, x : gen(S₁Γ, τ₁)
    fn definitions(&mut self, context: ContextId, group: &LetGroup) -> Result<ContextId, Error> {
        let mut open = OpenLet::start(self.run, context, group);
        self.require_all(open.take_pattern_equations())?;
        for &definition in &group.definitions {
            let ty: TypeId = self.infer(open.context, definition.value)?;
            let equation: Option<Equation> = open.accept(self.run, definition, ty);
            self.require_all(equation)?;
        }
        self.product.generalize(self.run, context, open)
    }

    /// W(Γ, ∃ā. e) = W((Γ, ā = β̄), e), where β̄ are fresh.
    fn exists(&mut self, context: ContextId, exists: &Quantified) -> Result<TypeId, Error> {
        let body_context: ContextId = annotations::enter_exists(self.run, context, exists);
        self.infer(body_context, exists.body)
    }

    /// W(Γ, ∀ā. e) = (S, an instance of ∀β̄. τ), where β̄ are fresh and rigid,
    /// (S, τ) = W((Γ, ā = β̄), e), and β̄ are not in SΓ.
    fn rigid(&mut self, context: ContextId, rigid: &Quantified) -> Result<TypeId, Error> {
        let scope = RigidScope::enter(self.run, context, rigid);
        let body_type: TypeId = self.infer(scope.body_context, rigid.body)?;
        scope.leave(self.run, body_type, &self.product.substitution)
    }
}

fn narrate_call(run: &mut Run, context: ContextId, term: TermId) -> Result<(), Error> {
    let mut narrator = run.narrator();
    let call = math!(
        "𝒲(#, #)",
        narrator.context(context)?,
        narrator.term_in_call(term)
    );
    narrator.enter(call, Text::EMPTY)
}

fn narrate_return(run: &mut Run, product: &mut Product, ty: TypeId) -> Result<(), Error> {
    let substitution: Text = product.as_result(run)?;
    run.narrator().leave(math!("(#, #)", substitution, ty))
}
