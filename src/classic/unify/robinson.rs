//! Robinson's algorithm: U(S, τ, τ') extends S until it unifies τ and τ'.

use super::{Stop, Unified, decompose};
use crate::classic::prelude::*;

/// The substitution so far, and what the trace calls it.
struct Current {
    substitution: Substitution,
    name: Line,
}

pub(super) fn solve(run: &mut Run, equations: &[Equation]) -> Unified {
    let mut s = Current {
        substitution: Substitution::default(),
        name: math!("∅"),
    };
    for equation in equations {
        unify(run, &mut s, *equation)?;
    }
    Ok(s.substitution)
}

fn unify(run: &mut Run, s: &mut Current, given: Equation) -> Unified<()> {
    let call = math!("𝒰(#, #, #)", &s.name, given.left, given.right);
    let equation: Equation = run.apply_to_equation(&s.substitution, given);
    let Equation { left, right, .. } = equation;
    let applied: Line = match (left, right) == (given.left, given.right) {
        true => Line::default(),
        false => words!("# makes it #", &s.name, equation),
    };
    if left == right {
        let note = Line::remarks([applied, words!("already equal")]);
        return Ok(run.say(math!("# = #", call, &s.name), note)?);
    }
    run.say(call, applied)?;
    run.nested(|run| match decompose(&run.tables, equation) {
        Some(arguments) => arguments.into_iter().try_for_each(|e| unify(run, s, e)),
        None if run.is_flexible(left) => bind(run, s, equation),
        None if run.is_flexible(right) => bind(run, s, equation.with(right, left)),
        None => {
            let formula = math!("# ≠ #", left, right);
            run.give_up(formula, words!("no unifier"), Stop::Mismatch(equation))
        }
    })
}

/// (α ↦ τ) ∘ S, unless α occurs in τ.
fn bind(run: &mut Run, s: &mut Current, equation: Equation) -> Unified<()> {
    let (variable, ty) = (equation.left, equation.right);
    if run.variables(&[ty]).contains(&variable) {
        let formula = math!("# ∈ FV(#)", variable, ty);
        return run.give_up(formula, words!("no unifier"), Stop::Cycle(equation));
    }
    let binding: Substitution = [(variable, ty)].into_iter().collect();
    let name: Line = run.name(run.letters.substitution).into();
    let mut formula = math!("# = #", &name, run.written(&binding));
    let first: bool = s.substitution.is_empty();
    s.substitution = run.compose(&binding, &s.substitution);
    if !first {
        formula = math!("# ∘ ##", formula, &s.name, run.spelled_out(&s.substitution));
    }
    s.name = name;
    Ok(run.add(formula, Line::default())?)
}
