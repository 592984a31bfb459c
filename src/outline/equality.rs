//! When two written things are the same: types up to the names of their quantifiers and the
//! unfolding of their cycles, and terms up to where their annotation variables are scoped.

use crate::ir::Tables;
use crate::kernel::certificate::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// Walks two types in step, and asks `variable` about each variable of the first and what stands
/// in its place.
pub(super) fn walk(
    c: &Certificate,
    left: TypeId,
    right: TypeId,
    mut variable: impl FnMut(TypeId, TypeId) -> bool,
) -> bool {
    let mut seen: FxHashSet<(TypeId, TypeId)> = FxHashSet::default();
    let mut pending: Vec<(TypeId, TypeId)> = vec![(left, right)];
    while let Some((left, right)) = pending.pop() {
        match (&c[left], &c[right]) {
            _ if !seen.insert((left, right)) => {}
            (Type::Var(_), _) if variable(left, right) => {}
            (Type::Con(f, xs), Type::Con(g, ys)) if f == g && xs.len() == ys.len() => {
                pending.extend(xs.iter().copied().zip(ys.iter().copied()));
            }
            _ => return false,
        }
    }
    true
}

/// What each quantifier that occurs in `scheme` must be renamed to for its body to be `ty`.
fn renaming(c: &Certificate, scheme: TypeId, ty: TypeId) -> Option<FxHashMap<TypeId, TypeId>> {
    let (quantifiers, body) = c.scheme(scheme);
    let (mut forth, mut back): (FxHashMap<TypeId, TypeId>, FxHashMap<TypeId, TypeId>) =
        Default::default();
    // Free variables are paired too, each with itself, so that no quantifier captures one.
    let alike: bool = walk(c, body, ty, |a, b| {
        (a == b || quantifiers.binary_search(&a).is_ok() && matches!(c[b], Type::Var(_)))
            && *forth.entry(a).or_insert(b) == b
            && *back.entry(b).or_insert(a) == a
    });
    forth.retain(|a, _| quantifiers.binary_search(a).is_ok());
    alike.then_some(forth)
}

/// `scheme`, with its quantifiers renamed so that its body is `ty`, if it can be.
pub(super) fn over(tables: &mut Tables, scheme: TypeId, ty: TypeId) -> Option<TypeId> {
    if tables.scheme(scheme).1 == ty {
        return Some(scheme);
    }
    let renaming = renaming(tables, scheme, ty)?;
    let renamed = tables
        .scheme(scheme)
        .0
        .iter()
        .map(|a| *renaming.get(a).unwrap_or(a));
    let quantifiers: Vec<TypeId> = renamed.collect();
    Some(tables.forall(quantifiers, ty))
}

pub(super) fn same_scheme(c: &Certificate, left: TypeId, right: TypeId) -> bool {
    let ((ours, _), (theirs, body)) = (c.scheme(left), c.scheme(right));
    let is_bound = |a: &TypeId| theirs.binary_search(a).is_ok();
    left == right
        || ours.len() == theirs.len()
            && renaming(c, left, body).is_some_and(|renaming| {
                let bound = c.variables_of(&[body]).into_iter().filter(is_bound);
                renaming.values().all(is_bound) && bound.count() == renaming.len()
            })
}

fn unscoped(c: &Certificate, mut term: TermId) -> &Term {
    while let (Form::Scope(_), [inner]) = (&c[term].form, &c[term].parts[..]) {
        term = *inner;
    }
    &c[term]
}

/// Annotation variables are compared by name, since each line has rows of its own for them.
pub(super) fn same_term(c: &Certificate, left: TermId, right: TermId) -> bool {
    let named_alike = |a: TypeId, b: TypeId| c[a] == c[b];
    let mut pending: Vec<(TermId, TermId)> = vec![(left, right)];
    while let Some((left, right)) = pending.pop() {
        let (left, right): (&Term, &Term) = (unscoped(c, left), unscoped(c, right));
        let alike: bool = match (&left.form, &right.form) {
            (Form::Let(_), Form::Let(_)) | (Form::LetRec(_), Form::LetRec(_)) => true,
            (Form::Exists(xs), Form::Exists(ys)) | (Form::Rigid(xs), Form::Rigid(ys)) => {
                xs.iter().map(|a| &c[*a]).eq(ys.iter().map(|b| &c[*b]))
            }
            (Form::Annot(a), Form::Annot(b)) => walk(c, *a, *b, named_alike),
            (left, right) => left == right,
        };
        if !alike || left.parts.len() != right.parts.len() {
            return false;
        }
        pending.extend(left.parts.iter().copied().zip(right.parts.iter().copied()));
    }
    true
}
