//! [x ↦ t₁]t₂ on terms, with bound variables renamed where they would capture.
//!
//! Each new term is noted as taking the place of an old one, so that errors and types find their
//! way back to the program.

use crate::base::error::Error;
use crate::base::limits;
use crate::base::stack::deep;
use crate::explain::run::Run;
use crate::explain::source::binders::{self, Place};
use crate::explain::store::{Store, names};
use crate::ir::view::Expr;
use crate::kernel::certificate::{NameId, TermId};
use rustc_hash::{FxHashMap, FxHashSet};

/// `name ↦ term`
pub(super) struct NamedTerm {
    pub name: NameId,
    pub term: TermId,
}

/// What takes the place of a variable.
#[derive(Clone, Copy)]
enum Replacement {
    Term(TermId),
    /// The new name of a bound variable that would capture.
    Renamed(NameId),
}

type Replacements = FxHashMap<NameId, Replacement>;

/// Makes all the substitutions of one phrase, and holds them together to the limit on copying.
#[derive(Default)]
pub(super) struct TermSubstitution {
    /// The number of nodes in all the copies so far.
    copied_nodes: usize,
    /// The free variables of the terms being substituted just now.
    free: FxHashSet<NameId>,
}

impl TermSubstitution {
    /// [x₁ ↦ t₁, …, xₙ ↦ tₙ]body
    pub fn apply(
        &mut self,
        run: &mut Run,
        terms: &[NamedTerm],
        body: TermId,
    ) -> Result<TermId, Error> {
        self.free.clear();
        let mut replacements = Replacements::default();
        for &NamedTerm { name, term } in terms {
            self.add_free_variables(&mut run.store, term, &mut Vec::new());
            replacements.insert(name, Replacement::Term(term));
        }
        self.substitute(run, body, &replacements)
    }

    fn substitute(
        &mut self,
        run: &mut Run,
        term: TermId,
        outside: &Replacements,
    ) -> Result<TermId, Error> {
        run.store.budget.charge(1 + outside.len())?;
        if let Some(name) = binders::variable_name(&run.store.tables, term) {
            return self.replace_variable(run, term, outside.get(&name).copied());
        }
        let inside: Replacements = self.under_binders(run, term, outside);
        let mut children: Vec<TermId> = Vec::new();
        for child in binders::children(&run.store.tables, term) {
            let replacements: &Replacements = match child.place {
                // A pattern is renamed along with the uses of its variables.
                Place::Pattern | Place::InScope => &inside,
                Place::OutOfScope => outside,
            };
            children.push(deep(|| self.substitute(run, child.term, replacements))?);
        }
        if children == run.store.tables.children(term) {
            return Ok(term);
        }
        let rebuilt: TermId = run.store.tables.copy_with_children(term, children);
        note_rebuilt(run, term, rebuilt);
        Ok(rebuilt)
    }

    /// The replacements in the scope of what `term` binds.
    fn under_binders(&self, run: &mut Run, term: TermId, outside: &Replacements) -> Replacements {
        let mut inside: Replacements = outside.clone();
        for name in binders::bound_names(&run.store.tables, term) {
            inside.remove(&name);
            if self.free.contains(&name) {
                let renamed: NameId = names::primed(&mut run.store.tables, name);
                inside.insert(name, Replacement::Renamed(renamed));
            }
        }
        inside
    }

    fn replace_variable(
        &mut self,
        run: &mut Run,
        variable: TermId,
        replacement: Option<Replacement>,
    ) -> Result<TermId, Error> {
        match replacement {
            None => Ok(variable),
            Some(Replacement::Term(term)) => self.copy(run, variable, term),
            Some(Replacement::Renamed(name)) => {
                let renamed: TermId = run.store.tables.add_expr(Expr::Variable(name));
                note_rebuilt(run, variable, renamed);
                Ok(renamed)
            }
        }
    }

    /// A copy of `term` in the place of `variable`. Only its root needs a row of its own.
    fn copy(&mut self, run: &mut Run, variable: TermId, term: TermId) -> Result<TermId, Error> {
        self.copied_nodes += run.store.term_size(term);
        let limit: usize = run.store.budget.limits.steps;
        if self.copied_nodes > limit {
            return Err(limits::passed(
                "steps",
                limit,
                "the number of nodes that let-expansion copies",
            )
            .note("substitution can grow a term exponentially; the other algorithms do not")
            .at(run.source.span(variable)));
        }
        let children: Vec<TermId> = run.store.tables.children(term).to_vec();
        let copy: TermId = run.store.tables.copy_with_children(term, children);
        run.source.note_replacement(variable, copy);
        run.source.note_copy(copy);
        Ok(copy)
    }

    /// Adds the variables of `term` that are not among those `bound` around it.
    fn add_free_variables(&mut self, store: &mut Store, term: TermId, bound: &mut Vec<NameId>) {
        store.budget.spend(1);
        store.budget.spend_on_search(bound.len());
        if let Some(name) = binders::variable_name(&store.tables, term)
            && !bound.contains(&name)
        {
            self.free.insert(name);
        }
        let names: Vec<NameId> = binders::bound_names(&store.tables, term);
        let bound_outside: usize = bound.len();
        for child in binders::children(&store.tables, term) {
            if child.place != Place::OutOfScope {
                bound.extend(&names);
            }
            deep(|| self.add_free_variables(store, child.term, bound));
            bound.truncate(bound_outside);
        }
    }
}

/// Notes that `new` is `old` with something replaced inside it. A copy is then still a copy.
fn note_rebuilt(run: &mut Run, old: TermId, new: TermId) {
    run.source.note_replacement(old, new);
    if run.source.is_copy(old) {
        run.source.note_copy(new);
    }
}
