//! What written types stand for. The context gives each of their variables a meaning.

use crate::explain::run::Run;
use crate::explain::store::Store;
use crate::ir::substitution::Substitution;
use crate::ir::view::Expr;
use crate::kernel::certificate::{Binding, ContextId, TermId, TypeId};

/// `∃ variables. body` or `∀ variables. body`
pub(crate) struct Quantified {
    pub term: TermId,
    pub variables: Vec<TypeId>,
    pub body: TermId,
}

/// A context in which some annotation variables stand for new type variables.
pub(super) struct Scope {
    pub context: ContextId,
    pub meanings: Vec<TypeId>,
}

impl Scope {
    /// Γ, ā = β̄ with β̄ fresh, for the variables ā that `term` binds.
    pub fn enter(
        run: &mut Run,
        mut context: ContextId,
        term: TermId,
        variables: &[TypeId],
    ) -> Self {
        let mut meanings: Vec<TypeId> = Vec::new();
        for &variable in variables {
            let meaning: TypeId = run.store.fresh_for(variable);
            context = run
                .store
                .extend(context, Binding::Meaning(variable, meaning));
            meanings.push(meaning);
        }
        run.record_meanings(term, &meanings);
        Self { context, meanings }
    }
}

/// The context of the body of `∃ā. e`.
pub(crate) fn enter_exists(run: &mut Run, context: ContextId, exists: &Quantified) -> ContextId {
    Scope::enter(run, context, exists.term, &exists.variables).context
}

/// Passes through an `∃` that the program leaves implicit, so that it takes no step. Returns the
/// context and the term inside it, or those given if there is none.
pub(crate) fn skip_implicit_exists(
    run: &mut Run,
    context: ContextId,
    term: TermId,
) -> (ContextId, TermId) {
    let Expr::Exists {
        variables,
        body,
        is_implicit: true,
    } = run.store.tables.expr(term)
    else {
        return (context, term);
    };
    let variables: Vec<TypeId> = variables.to_vec();
    (Scope::enter(run, context, term, &variables).context, body)
}

/// The type that an annotation stands for. A variable with no meaning is a `_`, and so fresh.
pub(crate) fn meaning(store: &mut Store, context: ContextId, written: TypeId) -> TypeId {
    let variables: Vec<TypeId> = store.variables(&[written]);
    let with_meaning = |variable: TypeId| {
        let known: Option<TypeId> = store.meaning(context, variable);
        (variable, known.unwrap_or_else(|| store.fresh()))
    };
    let meanings: Substitution = variables.into_iter().map(with_meaning).collect();
    store.apply(&meanings, written)
}
