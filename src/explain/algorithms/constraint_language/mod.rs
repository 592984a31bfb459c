//! Pottier's constraint language ("A modern eye on ML type inference", 2005): the whole term
//! becomes one constraint of linear size, and only then does a solver look at any type.
//!
//! `generation` builds a `constraint`, `notation` and `layout` write it down, and `solver`
//! solves it.

mod constraint;
mod generation;
mod layout;
mod notation;
mod solver;

use crate::base::error::Error;
use crate::explain::run::Run;
use crate::explain::trace::text::words;
use crate::kernel::certificate::{ContextId, TermId};
use constraint::{Constraint, PhraseConstraint};
use typed_arena::Arena;

pub(super) fn type_phrase(
    run: &mut Run,
    context: ContextId,
    phrase: TermId,
) -> Result<ContextId, Error> {
    run.narrator().title("Generating the constraint", phrase)?;
    // A constraint is as deep as its term. In an arena it can be dropped without recursion.
    let arena: Arena<Constraint> = Arena::new();
    let generated: PhraseConstraint = generation::generate(run, &arena, context, phrase)?;
    if run.trace.is_recording {
        let mut narrator = run.narrator();
        notation::show_generation(&mut narrator, generated.constraint)?;
        narrator.heading(words!("The whole constraint"))?;
        layout::show_whole(&mut narrator, generated.constraint)?;
    }
    run.narrator().heading(words!("Solving the constraint"))?;
    solver::solve(run, context, generated)
}
