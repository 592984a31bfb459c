//! Solving collected equations: at the end of a phrase, and on the spot where a `let` or a `∀`
//! needs a solved type to generalise.

use super::binders::Opened;
use super::prelude::*;

/// The solution of the equations of one part of a term.
pub(super) struct Settled {
    pub unifier: Substitution,
    /// What it says of the context's variables, which the rest of the term must respect.
    pub left: Vec<Equation>,
}

impl Run {
    /// Solves the equations of `term`, which the trace calls `name`.
    pub fn settle(
        &mut self,
        context: ContextId,
        term: TermId,
        name: Line,
        equations: &[Equation],
    ) -> Result<Settled> {
        let mut unifier = Substitution::default();
        if !equations.is_empty() {
            self.heading(words!("Solving #", name))?;
            unifier = self.solve(equations)?;
        }
        let outer: FxHashSet<TypeId> = self.free(context, &Substitution::default());
        let (left, own): (Vec<_>, Vec<_>) = unifier.iter().partition(|(a, _)| outer.contains(a));
        self.findings.solution.extend(own);
        let left = left.into_iter().map(|(a, ty)| Equation::new(a, ty, term));
        Ok(Settled {
            left: left.collect(),
            unifier,
        })
    }

    /// Shows a unifier, and returns its name.
    pub fn show_unifier(&mut self, unifier: &Substitution) -> Result<Line> {
        let name = math!(self.letters.substitution);
        let formula = math!("# = #", &name, self.written(unifier));
        self.say(formula, words!("most general unifier"))?;
        Ok(name)
    }

    /// Generalises the names of a `let` whose equations are settled.
    pub fn close_settled(
        &mut self,
        context: ContextId,
        opened: Opened,
        settled: &Settled,
    ) -> Result<ContextId> {
        let mut shown: Line = self.context_in_tree(context);
        self.heading(words!("Generalising"))?;
        if !settled.unifier.is_empty() {
            let name: Line = self.show_unifier(&settled.unifier)?;
            if !settled.left.is_empty() {
                let kept = math!("{#}", Line::commas(&settled.left));
                self.say(kept, words!("what # says of the context is kept", &name))?;
                shown = math!("#(#)", name, shown);
            }
        }
        self.close(context, shown, opened, &settled.unifier)
    }

    /// Shows the principal solution of a phrase of type `ty`.
    pub fn principal(&mut self, settled: &Settled, ty: TypeId) -> Result<()> {
        self.commit(&settled.unifier);
        self.heading(words!("The principal solution"))?;
        let name: Line = self.show_unifier(&settled.unifier)?;
        let solved: TypeId = self.apply(&settled.unifier, ty);
        self.say(
            math!("#(#) = #", name, ty, solved),
            words!("principal type"),
        )
    }
}

/// The patterns of a group, as a heading lists them.
pub(super) fn defined(group: &Group) -> Line {
    Line::commas(group.bindings.iter().map(|[p, _]| Piece::Pattern(*p)))
}
