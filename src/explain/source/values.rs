//! Which terms are values, in the sense of the value restriction.

use super::binders::{self, LetGroup, Place, bound_names, variable_name};
use super::constants;
use crate::ir::Program;
use crate::ir::names::RAISING;
use crate::ir::view::Expr;
use crate::kernel::certificate::{Certificate, NameId, TermId};
use rustc_hash::FxHashSet;

/// By row, whether a term of the core language is a value.
pub(super) fn classify(program: &Program) -> Vec<bool> {
    let certificate: &Certificate = &program.tables;
    let raising: FxHashSet<TermId> = raising_functions(program);
    let mut values: Vec<bool> = Vec::new();
    // The children of a term are earlier rows, so their answers are there already.
    for term in (0..certificate.terms.len() as u32).map(TermId) {
        let is_value = |child: TermId| values[child.row()];
        values.push(match certificate.as_expr(term) {
            Some(Expr::Lambda { .. }) => true,
            Some(Expr::Apply { function, argument }) => {
                raising.contains(&function) && is_value(argument)
            }
            // Nothing that the condition or the first statement allocates can reach the result.
            Some(Expr::If {
                then_branch,
                else_branch,
                ..
            }) => is_value(then_branch) && else_branch.is_none_or(is_value),
            Some(Expr::Sequence { second, .. }) => is_value(second),
            _ => certificate.children(term).iter().copied().all(is_value),
        });
    }
    values
}

/// The variables that mean the prelude's `raise` or its like, whose call counts as a value.
fn raising_functions(program: &Program) -> FxHashSet<TermId> {
    let prelude = constants::assumed(&program.tables);
    RAISING
        .iter()
        .filter_map(|text| program.tables.find_name(text))
        .filter(|name| prelude.contains_key(name))
        .flat_map(|name| free_occurrences(program, name))
        .collect()
}

/// The occurrences of `name` that no binder of the program captures.
fn free_occurrences(program: &Program, name: NameId) -> Vec<TermId> {
    let certificate: &Certificate = &program.tables;
    let binds = |term: TermId| bound_names(certificate, term).contains(&name);
    let mut pending: Vec<TermId> = Vec::new();
    for &phrase in &program.phrases {
        pending.push(phrase);
        // A top-level definition hides the name from all later phrases.
        if LetGroup::of_phrase(certificate, phrase).is_some() && binds(phrase) {
            break;
        }
    }
    let mut occurrences: Vec<TermId> = Vec::new();
    while let Some(term) = pending.pop() {
        if variable_name(certificate, term) == Some(name) {
            occurrences.push(term);
        }
        let is_hidden: bool = binds(term);
        for child in binders::children(certificate, term) {
            if !is_hidden || child.place == Place::OutOfScope {
                pending.push(child.term);
            }
        }
    }
    occurrences
}
