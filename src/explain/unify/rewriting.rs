//! Unification as rewriting: C ⟹ C' until each equation is ⟨t, τ⟩ with t nowhere else.
//!
//! The rules may apply in any order. Here the leftmost equation that is not of that shape goes
//! first; when none is left, the rightmost variable that occurs elsewhere is eliminated.

use super::{Stop, Unified, decompose};
use crate::explain::prelude::*;

pub(super) fn solve(run: &mut Run, equations: &[Equation]) -> Unified {
    let mut set: Vec<Equation> = equations.to_vec();
    run.say(written(&set), Line::default())?;
    while let Some(rule) = step(run, &mut set)? {
        run.say(math!("⟹ #", written(&set)), rule)?;
    }
    Ok(set.iter().map(|e| (e.left, e.right)).collect())
}

/// Rewrites the set once and names the rule, unless the set is in solved form.
fn step(run: &mut Run, set: &mut Vec<Equation>) -> Unified<Option<Line>> {
    let mut occurring: Vec<Vec<TypeId>> = Vec::new();
    for (i, &equation) in set.iter().enumerate() {
        let Equation { left, right, .. } = equation;
        let named = |verb, rule| words!("# (#)", words!(verb), Piece::Rule(rule));
        let variables: Vec<TypeId> = run.variables(&[right]);
        let (replacement, rule) = match decompose(&run.tables, equation) {
            Some(arguments) => (arguments, named("decompose", "U:Dec")),
            None if left == right => (Vec::new(), named("eliminate", "U:Elim1")),
            None if run.is_flexible(left) && variables.contains(&left) => {
                return run.give_up(math!("⟹ ⊥"), named("cycle", "U:Cyc"), Stop::Cycle(equation));
            }
            None if run.is_flexible(left) => {
                occurring.push(variables);
                continue;
            }
            None if run.is_flexible(right) => {
                (vec![equation.with(right, left)], named("flip", "U:Flip"))
            }
            None => {
                let stop = Stop::Mismatch(equation);
                return run.give_up(math!("⟹ ⊥"), named("mismatch", "U:Mis"), stop);
            }
        };
        set.splice(i..=i, replacement);
        return Ok(Some(rule));
    }
    let mut counts: FxHashMap<TypeId, usize> = FxHashMap::default();
    for variable in (occurring.into_iter().flatten()).chain(set.iter().map(|e| e.left)) {
        *counts.entry(variable).or_default() += 1;
    }
    let Some(i) = set.iter().rposition(|e| counts[&e.left] > 1) else {
        return Ok(None);
    };
    let chosen: Equation = set[i];
    *set = run.apply_to_equations(&[(chosen.left, chosen.right)].into_iter().collect(), set);
    set[i] = chosen;
    let rule = Piece::Rule("U:Elim2");
    Ok(Some(words!("eliminate # (#)", chosen.left, rule)))
}

fn pair(equation: &Equation) -> Line {
    math!("⟨#, #⟩", equation.left, equation.right)
}

fn written(set: &[Equation]) -> Line {
    match set {
        [] => math!("∅"),
        _ => math!("{#}", Line::commas(set.iter().map(pair))),
    }
}
