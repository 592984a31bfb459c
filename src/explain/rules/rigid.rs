//! The rule for `∀ā. e`: type e with ā as constants, and then they must be generalisable.

use super::annotations::{Quantified, Scope};
use super::value_restriction::weak_variables;
use crate::base::error::Error;
use crate::explain::run::Run;
use crate::explain::store::TypedTerm;
use crate::explain::trace::text::{Text, math, words};
use crate::ir::substitution::Substitution;
use crate::kernel::certificate::{ContextId, TermId, TypeId};
use rustc_hash::FxHashSet;

/// A `∀` whose body is being typed.
pub(crate) struct RigidScope {
    pub body_context: ContextId,
    /// The rigid variables that stand for ā.
    pub variables: Vec<TypeId>,
    outer_context: ContextId,
    term: TermId,
}

impl RigidScope {
    pub fn enter(run: &mut Run, context: ContextId, rigid: &Quantified) -> Self {
        let scope = Scope::enter(run, context, rigid.term, &rigid.variables);
        run.store.make_rigid(&scope.meanings);
        Self {
            body_context: scope.context,
            variables: scope.meanings,
            outer_context: context,
            term: rigid.term,
        }
    }

    /// A fresh instance of ∀ā. Sτ, where the body has type τ and S solves its equations.
    pub fn leave(
        self,
        run: &mut Run,
        body_type: TypeId,
        substitution: &Substitution,
    ) -> Result<TypeId, Error> {
        let term: TermId = self.term;
        let ty: TypeId = run.store.apply(substitution, body_type);
        let free: FxHashSet<TypeId> = run.store.free_in_context(substitution, self.outer_context);
        let weak = weak_variables(&run.store.tables, &run.source, &[TypedTerm { term, ty }]);
        let scheme: TypeId = run.store.tables.forall(self.variables.clone(), ty);
        let formula = math!("# : #", term, scheme);
        for &variable in &self.variables {
            if free.contains(&variable) {
                return Err(Obstacle::Escape.report(run, formula, variable, term));
            }
            if weak.contains(&variable) {
                return Err(Obstacle::NotAValue.report(run, formula, variable, term));
            }
        }
        let note = Text::remark_on("generalise the rigid #", &self.variables);
        run.narrator().step(formula, note)?;
        Ok(run.store.instantiate(scheme))
    }
}

/// Why a rigid variable cannot be generalised.
#[derive(Clone, Copy)]
pub(crate) enum Obstacle {
    /// It is in the type of something from outside its `∀`.
    Escape,
    /// The value restriction holds it back.
    NotAValue,
}

impl Obstacle {
    /// The failure of the `∀` that is `term`, at the step `formula`.
    pub fn report(self, run: &mut Run, formula: Text, variable: TypeId, term: TermId) -> Error {
        let reason: Text = match self {
            Self::Escape => words!("the rigid # escapes its scope", variable),
            Self::NotAValue => words!(
                "not a value, so the rigid # cannot be generalised",
                variable
            ),
        };
        run.fail(formula, reason, term)
    }
}
