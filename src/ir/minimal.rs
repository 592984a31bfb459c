//! Equality of recursive types, settled before the kernel sees them.
//!
//! The kernel takes two types to be equal only if they are one row. Sharing gives that for finite
//! types; cyclic ones can be equal as infinite trees and yet be different graphs.

use crate::base::error::Error;
use crate::base::limits::{self, Limits};
use crate::kernel::certificate::*;
use rustc_hash::FxHashMap;

/// Makes every reference to a type name the first row that unfolds to the same tree, by Moore's
/// partition refinement. Returns that row for each row, or nothing if no type is cyclic.
pub(crate) fn merge_equal_types(
    c: &mut Certificate,
    limits: &Limits,
) -> Result<Vec<TypeId>, Error> {
    if !c.system.recursive_types || !c.may_be_cyclic() {
        return Ok(Vec::new());
    }
    let (mut first, mut work): (Vec<TypeId>, u64) = (vec![TypeId(0); c.types.len()], 0);
    loop {
        // Hashing a row costs about as much as twenty visits to one.
        work += 20 * c.types.len() as u64;
        if work > limits.work {
            return Err(limits::passed(
                "work",
                limits.work,
                "comparing the recursive types",
            ));
        }
        let mut classes: FxHashMap<Type, TypeId> = FxHashMap::default();
        let class = |(row, ty): (TypeId, &Type)| match ty {
            Type::Var(_) => row,
            _ => *classes.entry(renamed(ty, &first)).or_insert(row),
        };
        let finer: Vec<TypeId> = (0..).map(TypeId).zip(&c.types).map(class).collect();
        if finer == first {
            break;
        }
        first = finer;
    }
    let merge = |ty: &mut TypeId| *ty = first[ty.row()];
    c.types.iter_mut().for_each(|ty| *ty = renamed(ty, &first));
    c.steps.iter_mut().for_each(|step| merge(&mut step.ty));
    let members = c.declarations.iter_mut().flat_map(|data| &mut data.members);
    members.for_each(|member| member.types.iter_mut().for_each(merge));
    for term in &mut c.terms {
        match &mut term.form {
            Form::Annot(ty) | Form::External(_, ty) => merge(ty),
            Form::Exception(_, types) => types.iter_mut().for_each(merge),
            _ => {}
        }
    }
    for context in &mut c.contexts {
        match &mut context.binding {
            Binding::Constant(_, ty) | Binding::Variable(_, ty) | Binding::Meaning(_, ty) => {
                merge(ty)
            }
            Binding::Exception(_, types) => types.iter_mut().for_each(merge),
            Binding::Empty | Binding::Data(_) => {}
        }
    }
    Ok(first)
}

fn renamed(ty: &Type, to: &[TypeId]) -> Type {
    match ty {
        Type::Var(name) => Type::Var(*name),
        Type::Con(head, arguments) => {
            Type::Con(*head, arguments.iter().map(|a| to[a.row()]).collect())
        }
        Type::Forall(quantifiers, body) => Type::Forall(quantifiers.clone(), to[body.row()]),
    }
}
