//! Solving a constraint from left to right, with Rémy's ranks.
//!
//! A variable's rank is the number of `let`s around its binder. When an equation puts it in a type
//! of lower rank, its binder floats out to there. So a `let` generalises the variables that still
//! have its own rank, and never looks at the context.

use super::constraint::{Constraint, PhraseConstraint, Scheme};
use super::notation;
use crate::base::error::Error;
use crate::base::stack::deep;
use crate::explain::rules::definitions::Fate;
use crate::explain::rules::rigid::Obstacle;
use crate::explain::rules::value_restriction::weak_variables;
use crate::explain::run::Run;
use crate::explain::store::equation::Equation;
use crate::explain::store::{TypedName, TypedTerm};
use crate::explain::trace::text::{Separator, Text, math, words};
use crate::explain::unification;
use crate::ir::substitution::Substitution;
use crate::kernel::certificate::{ContextId, Generalization, NameId, TermId, TypeId};
use rustc_hash::FxHashMap;
use std::mem::take;

/// Solves the constraint of a phrase, and returns the context that it leaves.
pub(super) fn solve(
    run: &mut Run,
    context: ContextId,
    phrase: PhraseConstraint,
) -> Result<ContextId, Error> {
    let mut solver = Solver {
        run,
        solution: Substitution::default(),
        rank: 0,
        ranks: FxHashMap::default(),
        rigid_binders: FxHashMap::default(),
        unshown_binders: Vec::new(),
    };
    let mut after: ContextId = context;
    if let Constraint::Let { scheme, body: None } = phrase.constraint {
        after = solver.scheme(context, scheme)?;
    } else {
        solver.solve(context, phrase.constraint)?;
    }
    let solution: Substitution = solver.solution;
    if let Some(goal) = phrase.goal {
        let ty: TypeId = run.store.apply(&solution, goal);
        run.narrator()
            .step(math!("# = #", goal, ty), words!("the type of the term"))?;
    }
    run.findings.commit(solution.iter());
    Ok(after)
}

struct Solver<'r> {
    run: &'r mut Run,
    /// Solves all the equations so far.
    solution: Substitution,
    /// The number of `let`s and `∀`s around the constraint being solved.
    rank: usize,
    /// A variable that is not listed comes from an earlier phrase, and has rank 0.
    ranks: FxHashMap<TypeId, usize>,
    /// The `∀` that binds each rigid variable.
    rigid_binders: FxHashMap<TypeId, TermId>,
    /// The `∃`s and `def`s entered since the last step, which share one line of the trace.
    unshown_binders: Vec<Text>,
}

impl Solver<'_> {
    fn solve(&mut self, context: ContextId, constraint: &Constraint) -> Result<(), Error> {
        deep(|| match *constraint {
            Constraint::Typing { expansion, .. } => self.solve(context, expansion),
            Constraint::And(ref conjuncts) => conjuncts
                .iter()
                .try_for_each(|conjunct| self.solve(context, conjunct)),
            Constraint::Equal(equation) => self.equation(equation, equation.into(), Text::EMPTY),
            Constraint::Exists {
                ref variables,
                body,
            } => self.exists(context, variables, body),
            Constraint::Def { ref names, body } => self.def(context, names, body),
            Constraint::Instance { name, ty, term } => self.instance(context, name, ty, term),
            Constraint::Let { ref scheme, body } => self.let_in(context, scheme, body),
            Constraint::Forall(ref scheme) => self.let_in(context, scheme, None),
        })
    }

    /// ∃ᾱ. C: give ᾱ the present rank, and solve C.
    fn exists(
        &mut self,
        context: ContextId,
        variables: &[TypeId],
        body: &Constraint,
    ) -> Result<(), Error> {
        self.introduce(variables);
        self.unshown_binders.push(notation::exists_head(variables));
        self.solve(context, body)
    }

    /// def x : σ in C: solve C with x standing for σ.
    fn def(
        &mut self,
        context: ContextId,
        names: &[TypedName],
        body: &Constraint,
    ) -> Result<(), Error> {
        self.unshown_binders.push(notation::def_head(names));
        let body_context: ContextId = self.run.store.bind(context, names);
        self.solve(body_context, body)
    }

    /// x ≼ τ is ∃ᾱ. τ = τ′, where x stands for ∀ᾱ. τ′.
    fn instance(
        &mut self,
        context: ContextId,
        name: NameId,
        ty: TypeId,
        term: TermId,
    ) -> Result<(), Error> {
        self.show_binders()?;
        let formula = math!("# ≼ #", term, ty).grouped();
        let Some(scheme) = self.run.store.lookup(context, name) else {
            return Err(self
                .run
                .fail(formula, words!("unbound variable #", term), term));
        };
        let equation = Equation::new(ty, self.run.store.instantiate(scheme), term);
        let fresh: Vec<TypeId> = self.run.store.take_fresh();
        self.introduce(&fresh);
        let note: Text = rank_note("instantiate with # at rank #", &fresh, self.rank);
        self.equation(equation, math!("# ⟹ #", formula, equation), note)
    }

    /// τ = τ′: unify, and bring the variables of each image down to the rank of what it replaces.
    /// The step begins with `formula`, and its note with `note`.
    fn equation(
        &mut self,
        given: Equation,
        mut formula: Text,
        mut note: Text,
    ) -> Result<(), Error> {
        self.show_binders()?;
        let equation: Equation = self.run.store.apply_to_equation(&self.solution, given);
        if equation != given {
            formula = math!("# ⟹ #", formula, equation);
        }
        let unifier: Substitution = unification::unify(self.run, equation, &formula)?;
        self.solution = self.run.store.compose(&unifier, &self.solution);
        if unifier.is_empty() {
            return self.run.narrator().step(math!("# ⟹ true", formula), note);
        }
        formula = math!("# ⟹ #", formula, self.run.letters.write(&unifier));
        for (variable, image) in unifier.iter() {
            let rank: usize = self.rank_of(variable);
            let variables: Vec<TypeId> = self.run.store.variables(&[image]);
            let lowered: Vec<TypeId> = self.lower(variables, rank, &formula, Obstacle::Escape)?;
            note = Text::remarks([note, rank_note("lower # to rank #", &lowered, rank)]);
        }
        self.run.narrator().step(formula, note)
    }

    /// let x : ∀ᾱ[C₁]. τ in C₂: simplify the scheme, and solve C₂ with x standing for that.
    fn let_in(
        &mut self,
        context: ContextId,
        scheme: &Scheme,
        body: Option<&Constraint>,
    ) -> Result<(), Error> {
        let body_context: ContextId = self.scheme(context, scheme)?;
        match body {
            Some(body) => self.solve(body_context, body),
            None => Ok(()),
        }
    }

    /// ∀ᾱ[C]. τ: solve C one rank up, and generalise what still has that rank. Returns the context
    /// with the scheme's names added.
    fn scheme(&mut self, context: ContextId, scheme: &Scheme) -> Result<ContextId, Error> {
        self.show_binders()?;
        self.rank += 1;
        self.introduce(&scheme.rigid);
        self.introduce(&scheme.flexible);
        for &variable in &scheme.rigid {
            self.rigid_binders.insert(variable, scheme.origin);
        }
        let note = words!("enter rank #", self.rank);
        self.run
            .narrator()
            .enter(notation::scheme_head(scheme), note)?;
        self.solve(context, scheme.constraint)?;
        self.rank -= 1;

        let weak: Vec<TypeId> = self.hold_back(scheme)?;
        let mut names: Vec<TypedName> = Vec::new();
        for &typed in &scheme.names {
            names.push(self.generalize(typed, &weak)?);
        }
        self.run.narrator().leave_without_result();
        Ok(self.run.store.bind(context, &names))
    }

    /// Lowers the variables that a scheme may not generalise, although the context lacks them.
    /// Returns those for which the reason is the value restriction.
    fn hold_back(&mut self, scheme: &Scheme) -> Result<Vec<TypeId>, Error> {
        let values: Vec<TypedTerm> = self
            .run
            .store
            .apply_to_terms(&self.solution, &scheme.values);
        // A failure here is that of a `∀`, which has just one value.
        let formula = math!("# : #", values[0].term, values[0].ty);
        let weak: Vec<TypeId> = weak_variables(&self.run.store.tables, &self.run.source, &values);
        let weak: Vec<TypeId> = self.lower(weak, self.rank, &formula, Obstacle::NotAValue)?;

        // A `∀` generalises its rigid variables alone, and under `never` a `let` generalises none.
        let generalization: Generalization = self.run.store.tables.system.generalization;
        if !scheme.rigid.is_empty() || generalization == Generalization::Never {
            let types: Vec<TypeId> = values.iter().map(|value| value.ty).collect();
            let mut flexible: Vec<TypeId> = self.run.store.variables(&types);
            flexible.retain(|variable| self.run.store.is_flexible(*variable));
            self.lower(flexible, self.rank, &formula, Obstacle::Escape)?;
        }
        Ok(weak)
    }

    /// Quantifies the variables of a name's type whose rank is above the present one.
    fn generalize(&mut self, typed: TypedName, weak: &[TypeId]) -> Result<TypedName, Error> {
        let ty: TypeId = self.run.store.apply(&self.solution, typed.ty);
        let variables: Vec<TypeId> = self.run.store.variables(&[ty]);
        let is_weak = |variable: &TypeId| weak.contains(variable);
        // The weak variables have been lowered too, but the note gives them their own reason.
        let is_outer =
            |variable: &TypeId| self.rank_of(*variable) <= self.rank && !is_weak(variable);
        let fate = Fate::of(variables, is_outer, is_weak);
        let note: Text = fate.note("# of lower rank");
        let ty: TypeId = self.run.store.tables.forall(fate.quantified, ty);
        self.run
            .narrator()
            .step(math!("# : #", typed.name, ty), note)?;
        Ok(TypedName { ty, ..typed })
    }

    /// Brings variables down to `rank`, and returns those that were above it. The binder of a
    /// rigid variable cannot move, so that fails at the step `formula`.
    fn lower(
        &mut self,
        mut variables: Vec<TypeId>,
        rank: usize,
        formula: &Text,
        obstacle: Obstacle,
    ) -> Result<Vec<TypeId>, Error> {
        variables.retain(|variable| self.rank_of(*variable) > rank);
        for &variable in &variables {
            if let Some(&binder) = self.rigid_binders.get(&variable) {
                return Err(obstacle.report(self.run, formula.clone(), variable, binder));
            }
            self.ranks.insert(variable, rank);
        }
        Ok(variables)
    }

    fn introduce(&mut self, variables: &[TypeId]) {
        for &variable in variables {
            self.ranks.insert(variable, self.rank);
        }
    }

    fn rank_of(&self, variable: TypeId) -> usize {
        self.ranks.get(&variable).copied().unwrap_or(0)
    }

    /// Comes before any other step, to show the binders around that.
    fn show_binders(&mut self) -> Result<(), Error> {
        if self.unshown_binders.is_empty() {
            return Ok(());
        }
        let binders = Text::list(Separator::Space, take(&mut self.unshown_binders));
        self.run
            .narrator()
            .step(binders, words!("at rank #", self.rank))
    }
}

/// A remark on some variables and a rank, or nothing if there are no variables.
fn rank_note(remark: &'static str, variables: &[TypeId], rank: usize) -> Text {
    if variables.is_empty() {
        return Text::EMPTY;
    }
    words!(remark, Text::commas(variables), rank)
}
