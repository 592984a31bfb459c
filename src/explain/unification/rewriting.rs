//! Unification as rewriting: C ⟹ C′ until each equation is ⟨t, τ⟩ with t nowhere else.
//!
//! The rules may apply in any order. Here the leftmost equation that is not of the form ⟨t, τ⟩
//! goes first. When none is left, the rightmost variable that occurs elsewhere is eliminated.

use super::failure::{Conflict, Failure};
use crate::explain::run::Run;
use crate::explain::store::Store;
use crate::explain::store::equation::Equation;
use crate::explain::trace::text::{Fragment, Text, math, words};
use crate::ir::substitution::Substitution;
use crate::kernel::certificate::TypeId;
use rustc_hash::FxHashMap;

/// A rule that applies to one equation by itself.
enum Rewrite {
    /// ⟨C τ̄, C τ̄′⟩ ⟹ ⟨τ₁, τ₁′⟩, …, ⟨τₙ, τₙ′⟩
    Decompose(Vec<Equation>),
    /// ⟨t, t⟩ ⟹ nothing
    Delete,
    /// ⟨τ, t⟩ ⟹ ⟨t, τ⟩, if τ is not a variable
    Flip,
    /// ⟨C τ̄, D τ̄′⟩ ⟹ ⊥, and ⟨t, τ⟩ ⟹ ⊥ if t is inside τ
    Fail(Conflict),
}

pub(super) fn solve(run: &mut Run, equations: &[Equation]) -> Result<Substitution, Failure> {
    let mut set: Vec<Equation> = equations.to_vec();
    run.narrator().step(written(&set), Text::EMPTY)?;
    while let Some(note) = rewrite_once(run, &mut set)? {
        run.narrator().step(math!("⟹ #", written(&set)), note)?;
    }
    Ok(set
        .iter()
        .map(|solved| (solved.left, solved.right))
        .collect())
}

/// Applies one rule and returns the note that names it, unless the set is in solved form.
fn rewrite_once(run: &mut Run, set: &mut Vec<Equation>) -> Result<Option<Text>, Failure> {
    for (position, &equation) in set.iter().enumerate() {
        let Some(rewrite) = rule_for(&mut run.store, equation) else {
            continue;
        };
        let note: Text = rewrite.note();
        let replacement: Vec<Equation> = match rewrite {
            Rewrite::Decompose(arguments) => arguments,
            Rewrite::Delete => Vec::new(),
            Rewrite::Flip => vec![equation.flipped()],
            Rewrite::Fail(conflict) => return Err(conflict.report(run, math!("⟹ ⊥"), note)),
        };
        set.splice(position..=position, replacement);
        return Ok(Some(note));
    }
    let eliminated: Option<TypeId> = eliminate(&mut run.store, set);
    Ok(eliminated.map(|variable| words!("eliminate # (#)", variable, Fragment::Rule("U:Elim2"))))
}

/// No rule applies to ⟨t, τ⟩ by itself, if t is not in τ.
fn rule_for(store: &mut Store, equation: Equation) -> Option<Rewrite> {
    let variables: Vec<TypeId> = store.variables(&[equation.right]);
    if let Some(arguments) = equation.decompose(&store.tables) {
        Some(Rewrite::Decompose(arguments))
    } else if equation.is_trivial() {
        Some(Rewrite::Delete)
    } else if store.is_flexible(equation.left) {
        let is_cyclic: bool = variables.contains(&equation.left);
        is_cyclic.then_some(Rewrite::Fail(Conflict::Cycle(equation)))
    } else if store.is_flexible(equation.right) {
        Some(Rewrite::Flip)
    } else {
        Some(Rewrite::Fail(Conflict::Mismatch(equation)))
    }
}

/// ⟨t, τ⟩, C ⟹ ⟨t, τ⟩, [t ↦ τ]C, if t occurs in C. Returns t, if there is such a variable.
fn eliminate(store: &mut Store, set: &mut Vec<Equation>) -> Option<TypeId> {
    // In how many sides each variable occurs. `rule_for` has paid for this walk.
    let mut occurrences: FxHashMap<TypeId, usize> = FxHashMap::default();
    for side in set.iter().flat_map(Equation::sides) {
        for variable in store.tables.variables_of(&[side]) {
            *occurrences.entry(variable).or_default() += 1;
        }
    }
    let position: usize = set
        .iter()
        .rposition(|equation| occurrences[&equation.left] > 1)?;
    let chosen: Equation = set[position];
    *set = store.apply_to_equations(&Substitution::single(chosen.left, chosen.right), set);
    set[position] = chosen;
    Some(chosen.left)
}

impl Rewrite {
    fn note(&self) -> Text {
        let (verb, rule) = match self {
            Self::Decompose(_) => ("decompose", "U:Dec"),
            Self::Delete => ("eliminate", "U:Elim1"),
            Self::Flip => ("flip", "U:Flip"),
            Self::Fail(Conflict::Mismatch(_)) => ("mismatch", "U:Mis"),
            Self::Fail(Conflict::Cycle(_)) => ("cycle", "U:Cyc"),
        };
        words!("# (#)", words!(verb), Fragment::Rule(rule))
    }
}

/// {⟨τ₁, τ₁′⟩, …, ⟨τₙ, τₙ′⟩}
fn written(set: &[Equation]) -> Text {
    if set.is_empty() {
        return math!("∅");
    }
    let pair = |equation: &Equation| math!("⟨#, #⟩", equation.left, equation.right);
    math!("{#}", Text::commas(set.iter().map(pair)))
}
