//! Equality of recursive types, settled before the kernel sees them.
//!
//! The kernel takes two types to be equal only if they are one row. Sharing gives that for finite
//! types, but cyclic ones can be equal as infinite trees and yet be different graphs.

use crate::base::error::Error;
use crate::base::limits::{self, Limits};
use crate::kernel::certificate::{Binding, Certificate, Form, Type, TypeId};
use rustc_hash::FxHashMap;

/// The work charged for hashing one row, which costs about as much as twenty visits to one.
const WORK_PER_ROW: u64 = 20;

/// Makes every reference to a type name the first row that unfolds to the same tree.
///
/// Returns that first row for each row. If no type is cyclic, the list is empty.
pub(crate) fn merge_equal_types(
    certificate: &mut Certificate,
    limits: &Limits,
) -> Result<Vec<TypeId>, Error> {
    if !certificate.system.recursive_types || !certificate.may_be_cyclic() {
        return Ok(Vec::new());
    }
    let representatives: Vec<TypeId> = find_representatives(&certificate.types, limits)?;
    redirect_references(certificate, &representatives);
    Ok(representatives)
}

/// Moore's partition refinement. All rows begin in one class, and each round parts those that
/// differ in their constructor or in the class of an argument, until none do.
fn find_representatives(types: &[Type], limits: &Limits) -> Result<Vec<TypeId>, Error> {
    let mut representatives: Vec<TypeId> = vec![TypeId(0); types.len()];
    let mut work: u64 = 0;
    loop {
        work += WORK_PER_ROW * types.len() as u64;
        if work > limits.work {
            let task: &str = "comparing the recursive types";
            return Err(limits::passed("work", limits.work, task));
        }
        let refined: Vec<TypeId> = refine(types, &representatives);
        if refined == representatives {
            return Ok(refined);
        }
        representatives = refined;
    }
}

fn refine(types: &[Type], representatives: &[TypeId]) -> Vec<TypeId> {
    let mut first_rows: FxHashMap<Type, TypeId> = FxHashMap::default();
    let mut refined: Vec<TypeId> = Vec::with_capacity(types.len());
    for (row, ty) in (0..).map(TypeId).zip(types) {
        refined.push(match ty {
            // A variable equals only itself, whatever its name.
            Type::Var(_) => row,
            _ => *first_rows
                .entry(redirected(ty, representatives))
                .or_insert(row),
        });
    }
    refined
}

/// A type with each of its parts replaced by that part's representative.
fn redirected(ty: &Type, representatives: &[TypeId]) -> Type {
    let representative = |part: &TypeId| representatives[part.row()];
    match ty {
        Type::Var(hint) => Type::Var(*hint),
        Type::Con(head, arguments) => {
            Type::Con(*head, arguments.iter().map(representative).collect())
        }
        Type::Forall(quantifiers, body) => Type::Forall(quantifiers.clone(), representative(body)),
    }
}

fn redirect_references(certificate: &mut Certificate, representatives: &[TypeId]) {
    let redirect = |ty: &mut TypeId| *ty = representatives[ty.row()];
    for ty in &mut certificate.types {
        *ty = redirected(ty, representatives);
    }
    for step in &mut certificate.steps {
        redirect(&mut step.ty);
    }
    for declaration in &mut certificate.declarations {
        for member in &mut declaration.members {
            member.types.iter_mut().for_each(redirect);
        }
    }
    for term in &mut certificate.terms {
        match &mut term.form {
            Form::Annot(ty) | Form::External(_, ty) => redirect(ty),
            Form::Exception(_, arguments) => arguments.iter_mut().for_each(redirect),
            _ => {}
        }
    }
    for context in &mut certificate.contexts {
        match &mut context.binding {
            Binding::Constant(_, ty) | Binding::Variable(_, ty) | Binding::Meaning(_, ty) => {
                redirect(ty);
            }
            Binding::Exception(_, arguments) => arguments.iter_mut().for_each(redirect),
            Binding::Empty | Binding::Data(_) => {}
        }
    }
}
