//! Three methods of solving equations between types: `robinson`, `rewriting` and `union_find`.
//!
//! Each gives an idempotent most general unifier, or says through `failure` why there is none.
//! No method is trusted: its unifier is applied to the equations before anyone else sees it.

mod failure;
mod rewriting;
mod robinson;
mod union_find;

use super::method::Method;
use super::run::Run;
use super::store::equation::Equation;
use super::trace::text::{Text, math, words};
use crate::base::error::{Error, ErrorKind};
use crate::ir::substitution::Substitution;
use crate::kernel::certificate::TypeId;
use failure::Failure;

/// The most general unifier, with each step of finding it.
pub(super) fn solve(run: &mut Run, equations: &[Equation]) -> Result<Substitution, Error> {
    checked_unifier(run, equations).map_err(|failure| failure.into_error(run))
}

/// The most general unifier of one equation, as a black box unless a method was asked for. `call`
/// is how the algorithm writes this use of unification.
pub(super) fn unify(run: &mut Run, equation: Equation, call: &Text) -> Result<Substitution, Error> {
    if run.method.is_some() {
        run.narrator().step(call.clone(), Text::EMPTY)?;
        return run.nested(|run| solve(run, &[equation]));
    }
    let failure: Failure = match run.silently(|run| checked_unifier(run, &[equation])) {
        Ok(unifier) => return Ok(unifier),
        Err(failure) => failure,
    };
    // The step at which the method gave up was not shown, so the call takes the mark.
    if let Failure::NoUnifier(conflict) = failure {
        let reason: Text = conflict.reason(&run.store);
        run.narrator().failure(call.clone(), reason)?;
    }
    Err(failure.into_error(run))
}

/// Solves equations that stand alone, and applies the unifier to each for all to see.
pub(super) fn demonstrate(run: &mut Run, equations: &[Equation]) -> Result<(), Error> {
    let title: Text = match run.method.unwrap_or_default() {
        Method::Robinson => words!("Robinson's algorithm"),
        Method::Rewriting => words!("Unification by rewriting"),
        Method::UnionFind => words!("Unification by union-find"),
    };
    run.narrator().heading(title)?;
    let unifier: Substitution = solve(run, equations)?;

    let heading = words!("The most general unifier, checked by applying it");
    run.narrator().heading(heading)?;
    let name: Text = run.narrator().unifier(&unifier)?;
    for &Equation { left, right, .. } in equations {
        let image: TypeId = run.store.apply(&unifier, left);
        let formula = math!("#(#) = #(#) = #", &name, left, &name, right, image);
        run.narrator().step(formula, math!("✓"))?;
    }
    Ok(())
}

fn checked_unifier(run: &mut Run, equations: &[Equation]) -> Result<Substitution, Failure> {
    let unifier: Substitution = match run.method.unwrap_or_default() {
        Method::Robinson if run.letters.unifies_sets => robinson::solve_as_set(run, equations)?,
        Method::Robinson => robinson::solve_in_turn(run, equations)?,
        Method::Rewriting => rewriting::solve(run, equations)?,
        Method::UnionFind => union_find::solve(run, equations)?,
    };
    let applied: Vec<Equation> = run.store.apply_to_equations(&unifier, equations);
    if !applied.iter().all(Equation::is_trivial) {
        let message = "our unifier does not solve the equations, which is a bug in typeproof";
        return Err(Error::new(ErrorKind::Internal, message).into());
    }
    Ok(unifier)
}
