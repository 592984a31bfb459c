//! Writes a solved derivation into the certificate's tables. Shared types stay shared.

use super::context::Entry;
use super::derivation::Typed;
use super::types::Quantified;
use super::*;

/// The row of a constructor whose arguments are still being written.
const UNFINISHED: TypeId = TypeId(u32::MAX);

/// Appends the contexts and the phrases of a batch.
pub(super) fn freeze(tables: &mut Tables, entries: Vec<Entry>, phrases: &[Typed]) {
    for entry in entries {
        let mut context: Context = entry.context;
        if let (
            Binding::Constant(_, ty) | Binding::Variable(_, ty) | Binding::Meaning(_, ty),
            Some(solved),
        ) = (&mut context.binding, entry.scheme)
        {
            *ty = scheme(tables, solved);
        }
        tables.contexts.push(context);
    }
    for phrase in phrases {
        let premises: Box<[StepId]> = phrase
            .premises
            .iter()
            .map(|premise| step(tables, premise))
            .collect();
        tables.phrases.push(Phrase {
            term: phrase.term,
            premises,
            after: phrase.after,
        });
    }
}

fn step(tables: &mut Tables, derivation: &Derivation) -> StepId {
    let premises: Box<[StepId]> = match derivation.premises {
        [] => Box::default(),
        _ if is_stack_low() => return deeper(move || step(tables, derivation)),
        _ if derivation.rule == Rule::Let => return lets(tables, derivation),
        [only] => Box::new([step(tables, only)]),
        [first, second] => Box::new([step(tables, first), step(tables, second)]),
        all => all.iter().map(|premise| step(tables, premise)).collect(),
    };
    conclusion(tables, derivation, premises)
}

/// A run of Let steps, each the last premise of the one before, at no cost in stack.
#[inline(never)]
fn lets(tables: &mut Tables, mut derivation: &Derivation) -> StepId {
    let mut around: Vec<(&Derivation, Vec<StepId>)> = Vec::new();
    while let (Rule::Let, [others @ .., last]) = (derivation.rule, derivation.premises) {
        let mut premises: Vec<StepId> = Vec::with_capacity(others.len() + 1);
        premises.extend(others.iter().map(|premise| step(tables, premise)));
        around.push((derivation, premises));
        derivation = last;
    }
    let innermost: StepId = step(tables, derivation);
    (around.into_iter()).rfold(innermost, |last, (derivation, mut premises)| {
        premises.push(last);
        conclusion(tables, derivation, premises.into())
    })
}

#[inline(always)]
fn conclusion(tables: &mut Tables, derivation: &Derivation, premises: Box<[StepId]>) -> StepId {
    let ty: TypeId = scheme(tables, derivation.scheme);
    tables.step(Step {
        rule: derivation.rule,
        context: derivation.context,
        term: derivation.term,
        ty,
        premises,
    })
}

#[inline(always)]
fn scheme(tables: &mut Tables, scheme: Scheme) -> TypeId {
    match scheme.quantified {
        None => ty(tables, scheme.body),
        Some(quantified) => {
            (quantified.row.get()).unwrap_or_else(|| forall(tables, quantified, scheme.body))
        }
    }
}

#[inline(never)]
fn forall(tables: &mut Tables, quantified: &Quantified, body: Ty) -> TypeId {
    let body: TypeId = ty(tables, body);
    let variables: Vec<TypeId> = (quantified.variables.iter())
        .map(|variable| ty(tables, variable))
        .collect();
    let row: TypeId = tables.forall(variables, body);
    quantified.row.set(Some(row));
    row
}

#[inline(always)]
pub(super) fn ty(tables: &mut Tables, node: Ty) -> TypeId {
    let node: Ty = node.find();
    match node.row.get() {
        Some(row) if row != UNFINISHED => row,
        _ => new_row(tables, node),
    }
}

#[inline(never)]
fn new_row(tables: &mut Tables, node: Ty) -> TypeId {
    let row: TypeId = match (node.row.get(), node.shape()) {
        // A cycle: the row is reserved now, and written when its arguments have been.
        (Some(_), _) => tables.variable(None),
        (None, Shape::Con(..)) if is_stack_low() => deeper(move || new_row(tables, node)),
        (None, Shape::Con(head, arguments)) => constructor(tables, node, head, arguments),
        (None, Shape::Var(name) | Shape::Rigid(name)) => tables.variable(name),
        (None, Shape::Link(_)) => unreachable!("`find` follows every link"),
    };
    node.row.set(Some(row));
    row
}

fn constructor(tables: &mut Tables, node: Ty, head: Head, arguments: &[Ty]) -> TypeId {
    node.row.set(Some(UNFINISHED));
    let rows: &[TypeId] = match *arguments {
        [a] => &[ty(tables, a)],
        [a, b] => &[ty(tables, a), ty(tables, b)],
        _ => &arguments
            .iter()
            .map(|a| ty(tables, a))
            .collect::<Vec<TypeId>>(),
    };
    match node.row.get() {
        Some(reserved) if reserved != UNFINISHED => {
            tables.types[reserved.row()] = Type::Con(head, rows.into());
            reserved
        }
        _ => tables.con(head, rows),
    }
}
