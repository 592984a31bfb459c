//! The rule for a variable: its type is a fresh instance of its scheme.

use crate::base::error::Error;
use crate::explain::run::Run;
use crate::explain::trace::text::{Text, math, words};
use crate::kernel::certificate::{ContextId, NameId, TermId, Type, TypeId};

/// The type of one use of a variable.
pub(crate) struct Instance {
    pub ty: TypeId,
    /// Says which variables were made for it, if any.
    pub note: Text,
}

/// Where a scheme comes from.
#[derive(Clone, Copy)]
pub(super) enum Origin {
    Prelude,
    Program,
}

/// [ᾱ ↦ β̄]τ with β̄ fresh, where Γ(x) = ∀ᾱ. τ. `term` is this use of the name.
pub(crate) fn instance(
    run: &mut Run,
    context: ContextId,
    name: NameId,
    term: TermId,
) -> Result<Instance, Error> {
    let Some(scheme) = run.store.lookup(context, name) else {
        let written_context: Text = run.narrator().context(context)?;
        return Err(unbound(run, written_context, term));
    };
    let ty: TypeId = run.store.instantiate(scheme);
    let origin: Origin = match run.source.constant(name) {
        Some(_) => Origin::Prelude,
        None => Origin::Program,
    };
    let note: Text = instantiation_note(run, scheme, origin);
    Ok(Instance { ty, note })
}

/// The note on an instance just made.
pub(super) fn instantiation_note(run: &mut Run, scheme: TypeId, origin: Origin) -> Text {
    if !matches!(run.store.tables[scheme], Type::Forall(..)) {
        return Text::EMPTY;
    }
    let fresh = Text::commas(run.store.take_fresh());
    match origin {
        // Contexts leave out the prelude, so the reader has not seen this scheme.
        Origin::Prelude => words!("instantiate # with # fresh", scheme, fresh),
        Origin::Program => words!("instantiate with # fresh", fresh),
    }
}

/// The failure at a variable that the context lacks.
pub(crate) fn unbound(run: &mut Run, context: Text, variable: TermId) -> Error {
    let formula = math!("# ∉ dom(#)", variable, context);
    run.fail(formula, words!("unbound variable #", variable), variable)
}
