//! A bound on the work of printing what a certificate from elsewhere states.
//!
//! Many values may share one large type, so a small certificate can have an enormous statement.

use crate::base::error::Error;
use crate::base::limits::{self, Limits};
use crate::kernel::Theorem;
use crate::kernel::certificate::*;

/// Printing a row takes several allocations and look-ups in hash tables.
const WORK_A_ROW: usize = 50;

/// The types of each line of a theorem.
fn lines(c: &Certificate) -> impl Iterator<Item = &[TypeId]> {
    let last: ContextId = c.phrases.last().map_or(c.assumptions, |last| last.after);
    let bound = c.between(ContextId(0), last).into_iter();
    let bound = bound.map(|binding| match binding {
        Binding::Constant(_, ty) | Binding::Variable(_, ty) | Binding::Meaning(_, ty) => {
            std::slice::from_ref(ty)
        }
        Binding::Exception(_, arguments) => arguments,
        Binding::Empty | Binding::Data(_) => &[],
    });
    let expressions = c.phrases.iter().filter(|p| !c[p.term].is_definition());
    let members = c.declarations.iter().flat_map(|data| &data.members);
    bound
        .chain(expressions.map(|phrase| std::slice::from_ref(&c[phrase.premises[0]].ty)))
        .chain(members.map(|member| &member.types[..]))
}

/// Refuses a theorem whose types, each with its shared parts written once, pass the work limit.
pub(crate) fn printable(theorem: &Theorem, limits: &Limits) -> Result<(), Error> {
    let c: &Certificate = theorem.certificate();
    let mut seen: Vec<usize> = vec![usize::MAX; c.types.len()];
    let mut work: usize = 0;
    for (line, types) in lines(c).enumerate() {
        let (mut pending, mut rows, mut cycles) = (types.to_vec(), 0_usize, 0_usize);
        while let Some(ty) = pending.pop() {
            let (name, parts): (Option<NameId>, &[TypeId]) = match &c[ty] {
                Type::Var(hint) => (*hint, &[]),
                Type::Con(Head::Data(id), parts) => (Some(c[*id].name), parts),
                Type::Con(_, parts) => (None, parts),
                Type::Forall(quantifiers, body) => {
                    pending.push(*body);
                    (None, quantifiers)
                }
            };
            work = work.saturating_add(WORK_A_ROW + name.map_or(0, |name| c[name].len()));
            if std::mem::replace(&mut seen[ty.row()], line) != line {
                rows += 1;
                cycles += usize::from(parts.iter().any(|part| *part >= ty));
                pending.extend(parts);
            }
        }
        // Each part of a recursive type is printed knowing every cycle that it lies on.
        work = work.saturating_add(rows.saturating_mul(cycles).saturating_mul(10));
        if work as u64 > limits.work {
            return Err(limits::passed("work", limits.work, "printing the theorem"));
        }
    }
    Ok(())
}
