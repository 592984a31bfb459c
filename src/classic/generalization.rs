//! Which variables a `let` may quantify: those not free in the context, under the value restriction.

use super::prelude::*;
use super::substitution::open_type;

/// ftv(Γ)
pub(super) fn free_in(tables: &Certificate, context: ContextId) -> Vec<TypeId> {
    let bindings = tables.between(Tables::EMPTY, context).into_iter();
    let types = bindings.filter_map(|binding| open_type(&mut binding.clone()).copied());
    let (schemes, types): (Vec<TypeId>, Vec<TypeId>) =
        types.partition(|ty| matches!(tables[*ty], Type::Forall(..)));
    let mut free: Vec<TypeId> = tables.variables_of(&types);
    for scheme in schemes {
        let is_free = |a: &TypeId| tables.scheme(scheme).0.binary_search(a).is_err();
        free.extend(tables.variables_of(&[scheme]).into_iter().filter(is_free));
    }
    free
}

/// Whether the value restriction applies to `term`.
pub(super) fn is_restricted(tables: &Certificate, term: TermId) -> bool {
    tables.system.generalization != Generalization::Always && !is_value(tables, term)
}

/// The kernel's definition, for the core language.
fn is_value(tables: &Certificate, term: TermId) -> bool {
    let mut pending: Vec<TermId> = vec![term];
    while let Some(term) = pending.pop() {
        match (&tables[term].form, &tables[term].parts[..]) {
            (Form::Fun, _) => {}
            (Form::App, [function, argument]) if is_raise(tables, *function) => {
                pending.push(*argument);
            }
            (Form::App, _) => return false,
            (Form::If | Form::Seq, [_, results @ ..]) => pending.extend(results),
            (_, parts) => pending.extend(parts),
        }
    }
    true
}

/// Whether `function` is the prelude's `raise`, which the program never binds anew.
fn is_raise(tables: &Certificate, function: TermId) -> bool {
    let Form::Var(name) = tables[function].form else {
        return false;
    };
    let rebinds = |term: &Term| {
        let parts = term.parts.iter().enumerate();
        let mut patterns = parts.filter(|(i, _)| language::is_pattern(term, *i));
        patterns.any(|(_, p)| language::bound(tables, *p).iter().any(|(x, _)| *x == name))
    };
    matches!(&tables[name], "raise" | "raise_notrace" | "Stdlib.raise")
        && matches!(
            lookup(tables, tables.assumptions, name),
            Some(Binding::Constant(..))
        )
        && !tables.terms.iter().any(rebinds)
}

/// The innermost binding of a variable.
pub(super) fn lookup(tables: &Certificate, mut context: ContextId, x: NameId) -> Option<&Binding> {
    while context != Tables::EMPTY {
        match &tables[context].binding {
            found @ (Binding::Variable(y, _) | Binding::Constant(y, _)) if *y == x => {
                return Some(found);
            }
            _ => context = tables[context].parent,
        }
    }
    None
}

/// The variables that the value restriction holds back in the types of terms that it applies to.
pub(super) fn weak(tables: &Certificate, types: &[TypeId]) -> Vec<TypeId> {
    if tables.system.generalization != Generalization::Relaxed {
        return tables.variables_of(types);
    }
    let mut seen: FxHashSet<TypeId> = FxHashSet::default();
    let (mut pending, mut invariant) = (types.to_vec(), Vec::<TypeId>::new());
    while let Some(ty) = pending.pop() {
        if let Type::Con(head, arguments) = &tables[ty]
            && seen.insert(ty)
        {
            for (position, argument) in arguments.iter().enumerate() {
                match tables.is_covariant(*head, position) {
                    true => pending.push(*argument),
                    false => invariant.push(*argument),
                }
            }
        }
    }
    tables.variables_of(&invariant)
}

/// The variables that the value restriction holds back, given the type of each definition.
pub(super) fn held_back(tables: &Certificate, definitions: &[(TermId, TypeId)]) -> Vec<TypeId> {
    let restricted = definitions.iter().filter(|d| is_restricted(tables, d.0));
    weak(tables, &restricted.map(|d| d.1).collect::<Vec<TypeId>>())
}

/// Whether a group could have a polymorphic name, whatever its types turn out to be.
pub(super) fn may_generalize(tables: &Certificate, group: &Group) -> bool {
    match tables.system.generalization {
        Generalization::Never => false,
        Generalization::Values => (group.bindings.iter()).any(|[_, e]| is_value(tables, *e)),
        _ => true,
    }
}

/// The annotation and its body, if `definition` is `(e : ∀ā. τ)`.
pub(super) fn asserted(tables: &Certificate, definition: TermId) -> Option<(TypeId, TermId)> {
    let Node::Forall(inner) = language::node(tables, definition) else {
        return None;
    };
    match (&tables[inner].form, &tables[inner].parts[..]) {
        (Form::Annot(written), [body]) => Some((*written, *body)),
        _ => None,
    }
}

/// The annotation, if `definition` is recursive at the scheme that the annotation asserts.
pub(super) fn recursive_scheme(tables: &Certificate, definition: TermId) -> Option<TypeId> {
    let polymorphic = tables.system.generalization != Generalization::Never;
    (asserted(tables, definition).filter(|_| polymorphic)).map(|(written, _)| written)
}
