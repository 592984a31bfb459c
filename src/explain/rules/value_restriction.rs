//! What each generalisation rule keeps a `let` from quantifying.

use crate::base::error::Error;
use crate::explain::run::Run;
use crate::explain::source::Source;
use crate::explain::source::binders::LetGroup;
use crate::explain::store::TypedTerm;
use crate::explain::trace::text::{Text, words};
use crate::kernel::certificate::{Certificate, Generalization, Type, TypeId};
use rustc_hash::FxHashSet;

/// The variables that the value restriction holds back in the types of some definitions.
pub(crate) fn weak_variables(
    certificate: &Certificate,
    source: &Source,
    definitions: &[TypedTerm],
) -> Vec<TypeId> {
    let restricted: Vec<TypeId> = definitions
        .iter()
        .filter(|definition| !source.is_value(definition.term))
        .map(|definition| definition.ty)
        .collect();
    match certificate.system.generalization {
        Generalization::Always => Vec::new(),
        Generalization::Relaxed => certificate.variables_of(&unsafe_parts(certificate, restricted)),
        // Under `never` no `let` generalises, but a `∀` still does, and must be a value.
        Generalization::Values | Generalization::Never => certificate.variables_of(&restricted),
    }
}

/// The outermost parts of some types that lie left of an arrow or inside something mutable.
fn unsafe_parts(certificate: &Certificate, types: Vec<TypeId>) -> Vec<TypeId> {
    let mut seen: FxHashSet<TypeId> = FxHashSet::default();
    let mut pending: Vec<TypeId> = types;
    let mut found: Vec<TypeId> = Vec::new();
    while let Some(ty) = pending.pop() {
        let Type::Con(head, arguments) = &certificate[ty] else {
            continue;
        };
        if !seen.insert(ty) {
            continue;
        }
        for (position, &argument) in arguments.iter().enumerate() {
            if certificate.is_covariant(*head, position) {
                pending.push(argument);
            } else {
                found.push(argument);
            }
        }
    }
    found
}

/// Whether a group could have a polymorphic name, whatever its types turn out to be.
pub(crate) fn may_generalize(run: &Run, group: &LetGroup) -> bool {
    match run.store.tables.system.generalization {
        Generalization::Never => false,
        Generalization::Values => group.values().any(|value| run.source.is_value(value)),
        Generalization::Always | Generalization::Relaxed => true,
    }
}

/// Whether a group is as polymorphic as Damas and Milner would make it.
pub(crate) fn generalizes_freely(run: &Run, group: &LetGroup) -> bool {
    match run.store.tables.system.generalization {
        Generalization::Never => false,
        Generalization::Always => true,
        Generalization::Values | Generalization::Relaxed => {
            group.values().all(|value| run.source.is_value(value))
        }
    }
}

/// Says why a group that may not generalise does not, unless no group ever does.
pub(crate) fn explain_monomorphic(run: &mut Run, group: &LetGroup) -> Result<(), Error> {
    if run.store.tables.system.generalization == Generalization::Never {
        return Ok(());
    }
    run.narrator().paragraph(words!(
        "# is not a value, so # is not generalised.",
        Text::commas(group.values()),
        Text::commas(group.patterns())
    ))
}
