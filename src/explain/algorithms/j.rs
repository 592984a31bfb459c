//! Algorithm J (Milner 1978), as Pottier states it: J(Γ ⊢ e) returns τ and updates one global
//! substitution φ, such that φ(Γ) ⊢ e : φ(τ).
//!
//! Turbak and Gifford's algorithm R is the same with φ passed in and out, under a new name each
//! time it grows. The two differ only in their [`Wording`].

use crate::base::error::Error;
use crate::base::stack::deep;
use crate::explain::rules::annotations::{self, Quantified};
use crate::explain::rules::bottom_up::{self, BottomUp};
use crate::explain::rules::core_expr::{Application, CoreExpr, Lambda};
use crate::explain::rules::definitions::{ClosureWording, OpenLet};
use crate::explain::rules::patterns::Parameter;
use crate::explain::rules::rigid::RigidScope;
use crate::explain::rules::variables::{self, Instance};
use crate::explain::run::Run;
use crate::explain::source::binders::LetGroup;
use crate::explain::store::equation::Equation;
use crate::explain::trace::text::{Fragment, Text, math, words};
use crate::explain::unification;
use crate::ir::substitution::Substitution;
use crate::kernel::certificate::{ContextId, NameId, TermId, TypeId};

pub(super) fn type_phrase(
    run: &mut Run,
    context: ContextId,
    phrase: TermId,
) -> Result<ContextId, Error> {
    let wording = Wording::new(run);
    run.narrator().title(wording.title(), phrase)?;
    let mut j = AlgorithmJ {
        run,
        phi: Substitution::default(),
        wording,
    };
    let mut after: ContextId = context;
    if let Some(group) = LetGroup::of_phrase(&j.run.store.tables, phrase) {
        after = j.definitions(context, &group)?;
    } else {
        let ty: TypeId = j.infer(context, phrase)?;
        let solved: TypeId = j.run.store.apply(&j.phi, ty);
        j.wording.narrate_type(j.run, ty, solved)?;
    }
    j.run.findings.commit(j.phi.iter());
    Ok(after)
}

struct AlgorithmJ<'r> {
    run: &'r mut Run,
    phi: Substitution,
    wording: Wording,
}

impl BottomUp for AlgorithmJ<'_> {
    fn run(&mut self) -> &mut Run {
        self.run
    }

    /// J(Γ ⊢ e)
    fn infer(&mut self, context: ContextId, term: TermId) -> Result<TypeId, Error> {
        let (context, term) = annotations::skip_implicit_exists(self.run, context, term);
        self.wording.narrate_call(self.run, context, term)?;
        let ty: TypeId = deep(|| match CoreExpr::read(self.run, term) {
            CoreExpr::Variable(name) => self.variable(context, name, term),
            CoreExpr::Lambda(lambda) => self.lambda(context, lambda),
            CoreExpr::Apply(application) => self.application(context, application),
            CoreExpr::Let { group, body } => self.let_in(context, &group, body),
            CoreExpr::Operation(operation) => bottom_up::infer_operation(self, context, &operation),
            CoreExpr::Exists(exists) => self.exists(context, &exists),
            CoreExpr::Rigid(rigid) => self.rigid(context, &rigid),
        })?;
        self.run.record_type(term, ty);
        self.wording.narrate_return(self.run, ty)?;
        Ok(ty)
    }

    /// φ ← mgu(φ(τ) = φ(τ′)) ∘ φ
    fn require(&mut self, given: Equation) -> Result<(), Error> {
        let equation: Equation = self.run.store.apply_to_equation(&self.phi, given);
        let call: Text = self.wording.unification_call(given, equation);
        let note: Text = self.wording.unification_note(self.run, &self.phi, given);
        let unifier: Substitution = unification::unify(self.run, equation, &call)?;
        self.phi = self.run.store.compose(&unifier, &self.phi);
        self.wording.narrate_update(self.run, call, &unifier, note)
    }
}

impl AlgorithmJ<'_> {
    /// J(Γ ⊢ x): return a fresh instance of Γ(x).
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

    /// J(Γ ⊢ λx. e): α = fresh; τ = J(Γ; x : α ⊢ e); return α → τ.
    fn lambda(&mut self, context: ContextId, lambda: Lambda) -> Result<TypeId, Error> {
        let parameter = Parameter::new(self.run, context, lambda.parameter);
        self.require_all(parameter.equations)?;
        let result: TypeId = self.infer(parameter.body_context, lambda.body)?;
        Ok(self.run.store.arrow(parameter.ty, result))
    }

    /// J(Γ ⊢ e₁ e₂): τ₁ = J(Γ ⊢ e₁); τ₂ = J(Γ ⊢ e₂); α = fresh; unify τ₁ = τ₂ → α; return α.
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

    /// J(Γ ⊢ let x = e₁ in e₂): τ₁ = J(Γ ⊢ e₁); σ = gen(φ(Γ), φ(τ₁)); return J(Γ; x : σ ⊢ e₂).
    fn let_in(
        &mut self,
        context: ContextId,
        group: &LetGroup,
        body: TermId,
    ) -> Result<TypeId, Error> {
        let body_context: ContextId = self.definitions(context, group)?;
        self.infer(body_context, body)
    }

    /// Γ; x : σ. All the definitions are typed before any is unified with its pattern.
    fn definitions(&mut self, context: ContextId, group: &LetGroup) -> Result<ContextId, Error> {
        let mut open = OpenLet::start(self.run, context, group);
        let mut equations: Vec<Equation> = open.take_pattern_equations();
        for &definition in &group.definitions {
            let ty: TypeId = self.infer(open.context, definition.value)?;
            equations.extend(open.accept(self.run, definition, ty));
        }
        self.require_all(equations)?;
        let wording: ClosureWording = self.wording.closure(self.run, context)?;
        open.generalize(self.run, context, &self.phi, wording)
    }

    /// J(Γ ⊢ ∃ā. e): ᾱ = fresh; return J(Γ; ā = ᾱ ⊢ e).
    fn exists(&mut self, context: ContextId, exists: &Quantified) -> Result<TypeId, Error> {
        let body_context: ContextId = annotations::enter_exists(self.run, context, exists);
        self.infer(body_context, exists.body)
    }

    /// J(Γ ⊢ ∀ā. e): ᾱ = fresh and rigid; τ = J(Γ; ā = ᾱ ⊢ e); fail if ᾱ are in φ(Γ); return a
    /// fresh instance of ∀ᾱ. φ(τ).
    fn rigid(&mut self, context: ContextId, rigid: &Quantified) -> Result<TypeId, Error> {
        let scope = RigidScope::enter(self.run, context, rigid);
        let body_type: TypeId = self.infer(scope.body_context, rigid.body)?;
        scope.leave(self.run, body_type, &self.phi)
    }
}

/// How the trace speaks of the substitution.
enum Wording {
    /// As algorithm J does: it is always φ.
    Global,
    /// As algorithm R does, under its present name.
    Threaded(Fragment),
}

impl Wording {
    fn new(run: &Run) -> Self {
        if !run.letters.threads_substitution {
            return Self::Global;
        }
        Self::Threaded(Fragment::Indexed {
            letter: run.letters.substitution,
            index: 0,
        })
    }

    fn title(&self) -> &'static str {
        match self {
            Self::Global => "Algorithm J",
            Self::Threaded(_) => "Algorithm R",
        }
    }

    fn narrate_call(&self, run: &mut Run, context: ContextId, term: TermId) -> Result<(), Error> {
        let mut narrator = run.narrator();
        let context: Text = narrator.context(context)?;
        let term: TermId = narrator.term_in_call(term);
        let call: Text = match self {
            Self::Global => math!("𝒥(# ⊢ #)", context, term),
            Self::Threaded(name) => math!("(R⟦#⟧ # #)", term, context, name),
        };
        narrator.enter(call, Text::EMPTY)
    }

    fn narrate_return(&self, run: &mut Run, ty: TypeId) -> Result<(), Error> {
        run.narrator().leave(match self {
            Self::Global => ty.into(),
            Self::Threaded(name) => math!("⟨#, #⟩", ty, name),
        })
    }

    /// The last step, which applies the substitution to the type of the whole term.
    fn narrate_type(&self, run: &mut Run, ty: TypeId, solved: TypeId) -> Result<(), Error> {
        let formula: Text = match self {
            Self::Global => math!("φ(#) = #", ty, solved),
            Self::Threaded(name) => math!("(# #) = #", name, ty, solved),
        };
        run.narrator().step(formula, words!("the type of the term"))
    }

    fn closure(&self, run: &mut Run, context: ContextId) -> Result<ClosureWording, Error> {
        let context: Text = run.narrator().context(context)?;
        let (context, substitution) = match self {
            Self::Global if context == math!("∅") => (context, math!("φ")),
            Self::Global => (math!("φ(#)", context), math!("φ")),
            Self::Threaded(name) => (math!("#, #", context, name), Text::EMPTY),
        };
        Ok(ClosureWording {
            context,
            substitution,
        })
    }

    /// J applies the substitution before it calls the unifier, where R passes it along.
    fn unification_call(&self, given: Equation, applied: Equation) -> Text {
        match self {
            Self::Global => math!("mgu(#)", applied).grouped(),
            Self::Threaded(name) => math!("U(#, #, #)", given.left, given.right, name).grouped(),
        }
    }

    /// J never shows φ whole, so this note recalls what φ says of the variables in the equation.
    fn unification_note(&self, run: &mut Run, phi: &Substitution, given: Equation) -> Text {
        let mut known: Vec<Text> = Vec::new();
        if let Self::Global = self {
            let variables: Vec<TypeId> = run.store.variables(&given.sides());
            let images: Vec<TypeId> = run.store.apply_to_all(phi, &variables);
            for (variable, image) in variables.into_iter().zip(images) {
                if image != variable {
                    known.push(math!("φ(#) = #", variable, image));
                }
            }
        }
        Text::commas(known).or(words!("unify"))
    }

    /// The step at which the substitution takes in a unifier.
    fn narrate_update(
        &mut self,
        run: &mut Run,
        call: Text,
        unifier: &Substitution,
        note: Text,
    ) -> Result<(), Error> {
        let mut value: Text = match self {
            Self::Global => math!("φ"),
            Self::Threaded(name) => name.clone().into(),
        };
        if !unifier.is_empty() {
            value = math!("# ∘ #", run.letters.write(unifier), value);
        }
        let formula: Text = match self {
            Self::Global => math!("# = #", math!("φ ← # ∘ φ", call).grouped(), value),
            Self::Threaded(_) if unifier.is_empty() => math!("# = #", call, value),
            Self::Threaded(name) => {
                let letter: &str = run.letters.substitution;
                *name = run.narrator().new_name(letter);
                math!("# = # = #", name.clone(), call, value)
            }
        };
        run.narrator().step(formula, note)
    }
}
