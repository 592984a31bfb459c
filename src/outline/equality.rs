//! When two written things are the same: schemes up to the names of their quantifiers and the
//! unfolding of their cycles, and terms up to where their annotation variables are scoped.

use crate::ir::Tables;
use crate::ir::matching::TypesInTerm;
use crate::ir::view::Expr;
use crate::kernel::certificate::{Certificate, TermId, Type, TypeId};
use rustc_hash::FxHashMap;
use std::iter::zip;

/// What each quantifier that occurs in `scheme` must be renamed to for its body to be `ty`.
fn renaming(
    certificate: &Certificate,
    scheme: TypeId,
    ty: TypeId,
) -> Option<FxHashMap<TypeId, TypeId>> {
    let (quantifiers, body) = certificate.scheme(scheme);
    let is_quantified = |variable: &TypeId| quantifiers.binary_search(variable).is_ok();
    let mut images: FxHashMap<TypeId, TypeId> = FxHashMap::default();
    let mut originals: FxHashMap<TypeId, TypeId> = FxHashMap::default();
    // Free variables are paired too, each with itself, so that no quantifier captures one.
    let pair = |variable: TypeId, image: TypeId| {
        let may_be_renamed = is_quantified(&variable) && matches!(certificate[image], Type::Var(_));
        (variable == image || may_be_renamed)
            && *images.entry(variable).or_insert(image) == image
            && *originals.entry(image).or_insert(variable) == variable
    };
    certificate.match_types(body, ty, pair).ok()?;
    images.retain(|variable, _| is_quantified(variable));
    Some(images)
}

/// `scheme` with its quantifiers renamed so that its body is the row `body`, if it can be.
///
/// An author may rename quantifiers from line to line, but the kernel compares types by row.
pub(super) fn renamed_to_body(tables: &mut Tables, scheme: TypeId, body: TypeId) -> Option<TypeId> {
    let (quantifiers, own_body) = tables.scheme(scheme);
    if own_body == body {
        return Some(scheme);
    }
    let images: FxHashMap<TypeId, TypeId> = renaming(tables, scheme, body)?;
    let renamed: Vec<TypeId> = quantifiers
        .iter()
        .map(|variable| *images.get(variable).unwrap_or(variable))
        .collect();
    Some(tables.forall(renamed, body))
}

pub(super) fn same_scheme(certificate: &Certificate, one: TypeId, other: TypeId) -> bool {
    if one == other {
        return true;
    }
    let (quantifiers, _) = certificate.scheme(one);
    let (other_quantifiers, other_body) = certificate.scheme(other);
    if quantifiers.len() != other_quantifiers.len() {
        return false;
    }
    let Some(images) = renaming(certificate, one, other_body) else {
        return false;
    };
    // The renamed variables must be exactly those that `other` quantifies and uses.
    let is_quantified = |variable: &TypeId| other_quantifiers.binary_search(variable).is_ok();
    let used = certificate.variables_of(&[other_body]).into_iter();
    images.values().all(is_quantified) && used.filter(is_quantified).count() == images.len()
}

/// Whether `scheme` is `other` with perhaps more quantifiers.
pub(super) fn quantifies_more(certificate: &Certificate, scheme: TypeId, other: TypeId) -> bool {
    let (quantifiers, body) = certificate.scheme(scheme);
    let (other_quantifiers, other_body) = certificate.scheme(other);
    let is_kept = |variable: &TypeId| quantifiers.binary_search(variable).is_ok();
    body == other_body && other_quantifiers.iter().all(is_kept)
}

/// Whether two judgements are about one term.
///
/// Each is read by itself, so its annotation variables are rows of its own, and are bound wherever
/// that term alone would have them. Hence they are compared by name, and their implicit binders not.
pub(super) fn same_term(certificate: &Certificate, one: TermId, other: TermId) -> bool {
    let mut pending: Vec<(TermId, TermId)> = vec![(one, other)];
    while let Some((one, other)) = pending.pop() {
        let (one, _) = certificate.without_implicit_binders(one);
        let (other, _) = certificate.without_implicit_binders(other);
        if !certificate.matcher().have_same_form(one, other) || !same_types(certificate, one, other)
        {
            return false;
        }
        let children = zip(certificate.children(one), certificate.children(other));
        pending.extend(children.map(|(one, other)| (*one, *other)));
    }
    true
}

/// Whether two terms of the same form hold the same types.
fn same_types(certificate: &Certificate, one: TermId, other: TermId) -> bool {
    let same_name = |one: TypeId, other: TypeId| certificate[one] == certificate[other];
    let is_explicit_exists = matches!(certificate.as_expr(one), Some(Expr::Exists { .. }));
    match (certificate.types_in(one), certificate.types_in(other)) {
        (TypesInTerm::Annotation(one), TypesInTerm::Annotation(other)) => {
            certificate.match_types(one, other, same_name).is_ok()
        }
        // The variables of a `let` are implicit too.
        (TypesInTerm::Solvable(_), TypesInTerm::Solvable(_)) if !is_explicit_exists => true,
        (TypesInTerm::Solvable(ones), TypesInTerm::Solvable(others))
        | (TypesInTerm::Rigid(ones), TypesInTerm::Rigid(others)) => {
            ones.len() == others.len() && zip(ones, others).all(|(a, b)| same_name(*a, *b))
        }
        (one, other) => one == other,
    }
}
