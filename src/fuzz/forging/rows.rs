//! Choosing rows of a certificate at random, adding rows, and changing every reference to one.

use crate::generate::random::{below, one_of};
use crate::kernel::certificate::{
    Binding, Certificate, Context, ContextId, Form, NameId, Type, TypeId,
};
use quickcheck::Gen;

/// How many changes are drawn in search of one that applies.
const ATTEMPTS: usize = 8;

/// Changes a certificate, or returns `None` if it finds nothing of its kind to change.
pub(super) type Change = fn(&mut Certificate, &mut Gen) -> Option<()>;

/// Makes one of the changes, and returns the description that it is listed with.
pub(super) fn make_one_of(
    changes: &[(&'static str, Change)],
    certificate: &mut Certificate,
    random: &mut Gen,
) -> Option<&'static str> {
    (0..ATTEMPTS).find_map(|_| {
        let (description, change) = one_of(random, changes);
        change(certificate, random)?;
        Some(description)
    })
}

/// One of the items, if there are any.
pub(super) fn pick<T>(random: &mut Gen, items: impl IntoIterator<Item = T>) -> Option<T> {
    let items: Vec<T> = items.into_iter().collect();
    let position: usize = below(random, items.len());
    items.into_iter().nth(position)
}

pub(super) fn any_name(certificate: &Certificate, random: &mut Gen) -> NameId {
    NameId(below(random, certificate.names.len()) as u32)
}

pub(super) fn any_type(certificate: &Certificate, random: &mut Gen) -> TypeId {
    TypeId(below(random, certificate.types.len()) as u32)
}

pub(super) fn any_context(certificate: &Certificate, random: &mut Gen) -> ContextId {
    ContextId(below(random, certificate.contexts.len()) as u32)
}

/// Every type variable, in the order of the rows.
pub(super) fn variables(certificate: &Certificate) -> impl Iterator<Item = TypeId> {
    let rows = (0..certificate.types.len() as u32).map(TypeId);
    rows.filter(|row| matches!(certificate[*row], Type::Var(_)))
}

/// The row of a name, which is added if it is new.
pub(super) fn name(certificate: &mut Certificate, text: &str) -> NameId {
    let known: Option<usize> = certificate.names.iter().position(|name| name == text);
    let row: usize = known.unwrap_or(certificate.names.len());
    if known.is_none() {
        certificate.names.push(text.into());
    }
    NameId(row as u32)
}

/// Adds a context that extends `parent` and takes its place: whatever was typed in `parent`, or in
/// a context within it, has the binding too.
pub(super) fn insert_context(certificate: &mut Certificate, parent: ContextId, binding: Binding) {
    let (_, later) = certificate.contexts.split_at_mut(parent.row() + 1);
    let mut references: Vec<&mut ContextId> = vec![&mut certificate.assumptions];
    references.extend(later.iter_mut().map(|context| &mut context.parent));
    references.extend(certificate.steps.iter_mut().map(|step| &mut step.context));
    references.extend(
        certificate
            .phrases
            .iter_mut()
            .map(|phrase| &mut phrase.after),
    );
    for reference in references {
        if *reference >= parent {
            reference.0 += 1;
        }
    }
    certificate
        .contexts
        .insert(parent.row() + 1, Context { parent, binding });
}

/// The references to types in the derivation: in its steps, its contexts and the types themselves.
/// The program, the assumed constants and the lists of quantifiers are left out.
pub(super) fn derivation_types(certificate: &mut Certificate) -> Vec<&mut TypeId> {
    let mut references: Vec<&mut TypeId> = certificate
        .steps
        .iter_mut()
        .map(|step| &mut step.ty)
        .collect();
    for context in &mut certificate.contexts {
        if let Binding::Variable(_, ty) | Binding::Meaning(_, ty) = &mut context.binding {
            references.push(ty);
        }
    }
    for ty in &mut certificate.types {
        match ty {
            Type::Con(_, arguments) => references.extend(arguments),
            Type::Forall(_, body) => references.push(body),
            Type::Var(_) => {}
        }
    }
    references
}

/// Gives every reference to a type a new number. It does not move the rows themselves.
pub(super) fn renumber_types(certificate: &mut Certificate, new_row: impl Fn(TypeId) -> TypeId) {
    let renumber = |types: &mut [TypeId]| types.iter_mut().for_each(|ty| *ty = new_row(*ty));
    // The kernel wants the variables of a binder in increasing order.
    let renumber_binder = |variables: &mut [TypeId]| {
        renumber(variables);
        variables.sort_unstable();
    };
    for ty in derivation_types(certificate) {
        *ty = new_row(*ty);
    }
    for ty in &mut certificate.types {
        if let Type::Forall(quantifiers, _) = ty {
            renumber_binder(quantifiers);
        }
    }
    for context in &mut certificate.contexts {
        match &mut context.binding {
            Binding::Constant(_, ty) | Binding::Meaning(ty, _) => *ty = new_row(*ty),
            Binding::Exception(_, arguments) => renumber(arguments),
            _ => {}
        }
    }
    for term in &mut certificate.terms {
        match &mut term.form {
            Form::Annot(ty) | Form::External(_, ty) => *ty = new_row(*ty),
            Form::Exception(_, arguments) => renumber(arguments),
            Form::Let(variables)
            | Form::LetRec(variables)
            | Form::Exists(variables)
            | Form::Scope(variables)
            | Form::Rigid(variables) => renumber_binder(variables),
            _ => {}
        }
    }
    for declaration in &mut certificate.declarations {
        renumber_binder(&mut declaration.parameters);
        for member in &mut declaration.members {
            renumber(&mut member.types);
        }
    }
}
