//! Do the constructors, fields and type names of a theorem mean what they do in the source?
//!
//! A certificate may assume types of the prelude that the source never mentions, as one that gives
//! `λx. x` the type `int option → int option` must. Both checks keep those from changing the meaning
//! of a name. They come last, when every declaration that the source has is paired.

use super::another_program;
use super::comparison::Comparison;
use crate::base::error::Error;
use crate::ir::view::Expr;
use crate::kernel::certificate::{Certificate, DataId, Head, NameId, Rule, Step, Type, TypeId};
use rustc_hash::FxHashMap;

/// Requires each constructor and field that the derivation uses to be of a type that the source has.
///
/// The rules let `Nil` belong to any declaration in scope. By assuming `Seq.node`, a forger could
/// give that type to the program's own `Nil`, or to one that is unbound.
pub(super) fn check_members(comparison: &Comparison) -> Result<(), Error> {
    let certificate: &Certificate = comparison.found;
    for step in &certificate.steps {
        if let Some(owner) = owner_of_member(certificate, step)
            && let Type::Con(Head::Data(data), _) = certificate[owner]
            && comparison.declarations.expected_for(data).is_none()
        {
            let name: &str = &certificate[certificate[data].name];
            return Err(another_program().note(format!(
                "it takes a constructor or a field from {name}, which this program does not use"
            )));
        }
    }
    Ok(())
}

/// The type whose constructor or fields a step uses, if it uses any.
fn owner_of_member(certificate: &Certificate, step: &Step) -> Option<TypeId> {
    if !matches!(step.rule, Rule::Form | Rule::Pattern) {
        return None;
    }
    // The patterns of constructors and records read as the expressions that look the same.
    match certificate.as_expr(step.term)? {
        Expr::Construct { .. } | Expr::Record(_) | Expr::Update { .. } => Some(step.ty),
        Expr::Field { .. } | Expr::SetField { .. } => {
            let record = step.premises.first()?;
            Some(certificate[*record].ty)
        }
        _ => None,
    }
}

/// Requires the types of one name to be in the same order as in the source.
///
/// A hidden type is printed with its number among its namesakes, as `t/1`. By swapping two rows,
/// or by assuming a namesake before them, a forger could make that name mean another type.
pub(super) fn check_namesakes(comparison: &Comparison) -> Result<(), Error> {
    let certificate: &Certificate = comparison.found;
    let in_source: Vec<usize> = numbers_among_namesakes(comparison.expected);
    for (data, number) in (0..).map(DataId).zip(numbers_among_namesakes(certificate)) {
        let counterpart: Option<DataId> = comparison.declarations.expected_for(data);
        if counterpart.is_some_and(|counterpart| in_source[counterpart.row()] != number) {
            let name: &str = &certificate[certificate[data].name];
            let note = format!("it lists the types named {name} in another order");
            return Err(another_program().note(note));
        }
    }
    Ok(())
}

/// For each declaration, how many of its name there are up to and including it.
fn numbers_among_namesakes(certificate: &Certificate) -> Vec<usize> {
    let mut counts: FxHashMap<NameId, usize> = FxHashMap::default();
    let mut numbers: Vec<usize> = Vec::new();
    for declaration in &certificate.declarations {
        let count: &mut usize = counts.entry(declaration.name).or_default();
        *count += 1;
        numbers.push(*count);
    }
    numbers
}
