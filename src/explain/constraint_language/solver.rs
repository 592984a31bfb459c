//! Solving a constraint from left to right, with Rémy's ranks.
//!
//! A variable's rank is the number of `let`s around its binder. When an equation puts it in a type
//! of lower rank, its binder floats out to there. So a `let` generalises the variables that still
//! have its own rank, and never looks at the context.

use super::{Constraint, Constraint::*, Scheme, notation};
use crate::explain::polymorphism::{about, generalizing};
use crate::explain::prelude::*;

struct Solver<'r> {
    run: &'r mut Run,
    solved: Substitution,
    /// A variable that is not listed comes from an earlier phrase, and has rank 0.
    ranks: FxHashMap<TypeId, usize>,
    rank: usize,
    /// The `∀` that binds each rigid variable.
    binders: FxHashMap<TypeId, TermId>,
    /// The `∃`s and `def`s entered since the last step.
    entered: Vec<Line>,
}

/// Solves the constraint of a phrase, and returns the context that it leaves.
pub(super) fn solve(
    run: &mut Run,
    context: ContextId,
    constraint: &Constraint,
    goal: Option<TypeId>,
) -> Result<ContextId> {
    let mut solver = Solver {
        run,
        solved: Substitution::default(),
        ranks: FxHashMap::default(),
        rank: 0,
        binders: FxHashMap::default(),
        entered: Vec::new(),
    };
    let after: ContextId = match constraint {
        Let(scheme, None) => solver.define(context, scheme)?,
        _ => solver.solve(context, constraint).map(|()| context)?,
    };
    if let Some(goal) = goal {
        let ty: TypeId = solver.run.apply(&solver.solved, goal);
        (solver.run).say(math!("# = #", goal, ty), words!("the type of the term"))?;
    }
    solver.run.commit(&solver.solved);
    Ok(after)
}

impl Solver<'_> {
    fn solve(&mut self, context: ContextId, constraint: &Constraint) -> Result<()> {
        if !matches!(constraint, Of(..) | And(_) | Exists(..) | Def(..)) && !self.entered.is_empty()
        {
            let binders = Line::list(Separator::Space, take(&mut self.entered));
            self.run
                .say(binders, words!("at rank #", Piece::Number(self.rank)))?;
        }
        deep(|| match constraint {
            Of(_, _, inner) => self.solve(context, inner),
            And(parts) => parts.iter().try_for_each(|part| self.solve(context, part)),
            Equal(equation) => self.unify(*equation, (*equation).into(), Line::default()),
            Exists(variables, body) => {
                self.introduce(variables);
                self.entered.push(notation::head(constraint));
                self.solve(context, body)
            }
            Def(names, body) => {
                self.entered.push(notation::head(constraint));
                let inner: ContextId = self.run.bind(context, names);
                self.solve(inner, body)
            }
            // x ≼ τ is ∃ᾱ. τ = τ', where x stands for ∀ᾱ. τ'
            Instance(x, ty, term) => {
                let formula = math!("# ≼ #", term, ty).grouped();
                let Some(scheme) = self.run.lookup(context, *x) else {
                    return Err(self
                        .run
                        .fail(formula, words!("unbound variable #", term), *term));
                };
                let equation = Equation::new(*ty, self.run.instantiate(scheme), *term);
                let fresh: Vec<TypeId> = self.run.take_fresh();
                self.introduce(&fresh);
                let note: Line = match fresh[..] {
                    [] => Line::default(),
                    _ => words!(
                        "instantiate with # at rank #",
                        Line::commas(fresh),
                        Piece::Number(self.rank)
                    ),
                };
                self.unify(equation, math!("# ⟹ #", formula, equation), note)
            }
            Let(scheme, body) => {
                let inner: ContextId = self.define(context, scheme)?;
                body.map_or(Ok(()), |body| self.solve(inner, body))
            }
            Forall(scheme) => self.define(context, scheme).map(drop),
        })
    }

    /// Solves the constraint of a scheme one rank up, and generalises what is still of that rank.
    fn define(&mut self, context: ContextId, scheme: &Scheme) -> Result<ContextId> {
        self.rank += 1;
        self.introduce(&scheme.rigid);
        self.introduce(&scheme.flexible);
        (self.binders).extend(scheme.rigid.iter().map(|a| (*a, scheme.origin)));
        let note = words!("enter rank #", Piece::Number(self.rank));
        self.run.enter(notation::scheme_head(scheme), note)?;
        self.solve(context, scheme.constraint)?;
        self.rank -= 1;

        let solved = |(e, ty): &(TermId, TypeId)| (*e, self.run.apply(&self.solved, *ty));
        let definitions: Vec<(TermId, TypeId)> = scheme.definitions.iter().map(solved).collect();
        let weak: Vec<TypeId> = self.run.held_back(&definitions);
        let formula = math!("# : #", definitions[0].0, definitions[0].1);
        let held: Vec<TypeId> = self.lower(weak, self.rank, &formula, true)?;
        // A `∀` generalises its rigid variables alone, and under `never` a `let` generalises none.
        let never: bool = self.run.tables.system.generalization == Generalization::Never;
        if never || !scheme.rigid.is_empty() {
            let types: Vec<TypeId> = definitions.iter().map(|(_, ty)| *ty).collect();
            let mut flexible: Vec<TypeId> = self.run.variables(&types);
            flexible.retain(|a| self.run.is_flexible(*a));
            self.lower(flexible, self.rank, &formula, false)?;
        }

        let mut names: Vec<(NameId, TypeId)> = Vec::new();
        for (x, ty) in &scheme.names {
            let ty: TypeId = self.run.apply(&self.solved, *ty);
            let (young, old): (Vec<TypeId>, Vec<TypeId>) =
                (self.run.variables(&[ty]).into_iter()).partition(|a| self.rank_of(*a) > self.rank);
            let (held, old): (Vec<TypeId>, Vec<TypeId>) =
                old.into_iter().partition(|a| held.contains(a));
            let note: Line = generalizing(&young, about(&old, "# of lower rank"), &held);
            let generalized: TypeId = self.run.tables.forall(young, ty);
            self.run.say(math!("# : #", x, generalized), note)?;
            names.push((*x, generalized));
        }
        self.run.narrator.depth -= 1;
        Ok(self.run.bind(context, &names))
    }

    /// Solves one equation, and lowers the rank of each variable that it puts in an older type.
    fn unify(&mut self, given: Equation, formula: Line, note: Line) -> Result<()> {
        let equation: Equation = self.run.apply_to_equation(&self.solved, given);
        let formula: Line = match equation == given {
            true => formula,
            false => math!("# ⟹ #", formula, equation),
        };
        let unifier: Substitution = self.run.mgu(&[equation], &formula)?;
        self.solved = self.run.compose(&unifier, &self.solved);
        let formula: Line = match unifier.is_empty() {
            true => math!("# ⟹ true", formula),
            false => math!("# ⟹ #", formula, self.run.written(&unifier)),
        };
        let mut notes: Vec<Line> = vec![note];
        for (variable, ty) in unifier.iter() {
            let (rank, variables) = (self.rank_of(variable), self.run.variables(&[ty]));
            let lowered = Line::commas(self.lower(variables, rank, &formula, false)?);
            if !lowered.is_empty() {
                notes.push(words!("lower # to rank #", lowered, Piece::Number(rank)));
            }
        }
        self.run.say(formula, Line::remarks(notes))
    }

    /// Brings variables down to `rank`, and returns those that were above it. The binder of a
    /// rigid variable cannot move.
    fn lower(
        &mut self,
        mut all: Vec<TypeId>,
        rank: usize,
        at: &Line,
        weak: bool,
    ) -> Result<Vec<TypeId>> {
        all.retain(|a| self.rank_of(*a) > rank);
        for variable in &all {
            if let Some(binder) = self.binders.get(variable) {
                return Err(self.run.escape(at.clone(), *variable, weak, *binder));
            }
            self.ranks.insert(*variable, rank);
        }
        Ok(all)
    }

    fn introduce(&mut self, variables: &[TypeId]) {
        self.ranks.extend(variables.iter().map(|a| (*a, self.rank)));
    }

    fn rank_of(&self, variable: TypeId) -> usize {
        self.ranks.get(&variable).copied().unwrap_or(0)
    }
}
