//! Pottier's constraint language ("A modern eye on ML type inference", 2005): the whole term
//! becomes one constraint of linear size, and only then does a solver look at any type.

mod generation;
mod notation;
mod solver;

use super::prelude::*;
use typed_arena::Arena;

/// ```text
/// C ::= τ = τ | C ∧ C | ∃ᾱ. C | x ≼ τ | def x : σ in C | let x : ∀ᾱ[C]. τ in C | ∀ᾱ. C
/// ```
enum Constraint<'a> {
    Equal(Equation),
    /// With no parts, it is `true`.
    And(Vec<&'a Constraint<'a>>),
    Exists(Vec<TypeId>, &'a Constraint<'a>),
    /// `x ≼ τ`, and x as a term.
    Instance(NameId, TypeId, TermId),
    Def(Vec<(NameId, TypeId)>, &'a Constraint<'a>),
    /// At the top level a `let` has no body: its scope is the rest of the program.
    Let(Scheme<'a>, Option<&'a Constraint<'a>>),
    /// A scheme that names nothing.
    Forall(Scheme<'a>),
    /// `⟦e : τ⟧`, and what it stands for.
    Of(TermId, TypeId, &'a Constraint<'a>),
}

/// `∀ᾱ[C]. τ`, for each name.
struct Scheme<'a> {
    /// Quantifiers that C must hold for all values of, as against some.
    rigid: Vec<TypeId>,
    flexible: Vec<TypeId>,
    constraint: &'a Constraint<'a>,
    names: Vec<(NameId, TypeId)>,
    /// Each term generalised and its type, for the value restriction.
    definitions: Vec<(TermId, TypeId)>,
    origin: TermId,
}

pub(super) fn phrase(run: &mut Run, context: ContextId, term: TermId) -> Result<ContextId> {
    run.title("Generating the constraint", term)?;
    let arena: Arena<Constraint> = Arena::new();
    let (constraint, goal) = generation::generate(run, &arena, context, term)?;
    if run.narrator.speaking {
        notation::unfold(run, constraint)?;
        run.heading(words!("The whole constraint"))?;
        notation::lay_out(run, constraint)?;
    }
    run.heading(words!("Solving the constraint"))?;
    solver::solve(run, context, constraint, goal)
}
