//! Unification by union-find: equal types are merged into classes, and nothing is substituted
//! until the end, when one pass looks for a cycle and reads the unifier off.

use super::failure::{Conflict, Failure};
use crate::base::error::Error;
use crate::base::stack::deep;
use crate::explain::run::Run;
use crate::explain::store::equation::Equation;
use crate::explain::trace::text::{Text, math, words};
use crate::ir::substitution::Substitution;
use crate::kernel::certificate::{TermId, Type, TypeId};
use rustc_hash::{FxHashMap, FxHashSet};

/// In symbols, the longest list of all the classes that a step shows beside the one that it made.
const LONGEST_LIST_OF_CLASSES: usize = 30;

pub(super) fn solve(run: &mut Run, equations: &[Equation]) -> Result<Substitution, Failure> {
    let mut classes = Classes::default();
    for &equation in equations {
        classes.unify(run, equation)?;
    }

    let sides: Vec<TypeId> = equations.iter().flat_map(Equation::sides).collect();
    let mut reader = Reader::new(&mut classes);
    let mut bindings: Vec<(TypeId, TypeId)> = Vec::new();
    for variable in run.store.variables(&sides) {
        let image: TypeId = reader.read(run, variable)?;
        if image != variable {
            bindings.push((variable, image));
        }
    }
    if !classes.members.is_empty() {
        let note = words!("cycle check: no class contains itself");
        run.narrator().step(classes.written(), note)?;
    }
    Ok(bindings.into_iter().collect())
}

/// A class has at most one member that is not a flexible variable, and then that represents it.
#[derive(Default)]
struct Classes {
    parents: FxHashMap<TypeId, TypeId>,
    /// For the trace, each class of more than one type in the order of its last union, with its
    /// representative first.
    members: Vec<Vec<TypeId>>,
    /// For each representative, the term that asked for its last union.
    origins: FxHashMap<TypeId, TermId>,
    /// The pairs already taken apart. Without them a cyclic problem would never end.
    decomposed: FxHashSet<(TypeId, TypeId)>,
}

/// A type, with the representative of its class.
#[derive(Clone, Copy)]
struct Found {
    ty: TypeId,
    representative: TypeId,
}

impl Classes {
    fn find(&mut self, ty: TypeId) -> Found {
        let mut representative: TypeId = ty;
        while let Some(&parent) = self.parents.get(&representative) {
            // Linking to the grandparent halves the path for the next search.
            let grandparent: TypeId = self.parents.get(&parent).copied().unwrap_or(parent);
            self.parents.insert(representative, grandparent);
            representative = grandparent;
        }
        Found { ty, representative }
    }

    /// Puts both sides of an equation in one class, or else their arguments.
    fn unify(&mut self, run: &mut Run, given: Equation) -> Result<(), Failure> {
        let left: Found = self.find(given.left);
        let right: Found = self.find(given.right);
        let equation: Equation = given.with_sides(left.representative, right.representative);
        let why_done: Option<Text> = if equation.is_trivial() {
            Some(words!("already one class"))
        } else if self.decomposed.contains(&(equation.left, equation.right)) {
            Some(words!("already taken apart"))
        } else {
            None
        };
        let is_done: bool = why_done.is_some();
        let call = math!("unify(#, #)", given.left, given.right);
        let note = Text::remarks([written_finds(&[left, right]), why_done.unwrap_or_default()]);
        run.narrator().step(call, note)?;
        if is_done {
            return Ok(());
        }
        run.nested(|run| self.unify_representatives(run, equation))
    }

    fn unify_representatives(&mut self, run: &mut Run, equation: Equation) -> Result<(), Failure> {
        if let Some(arguments) = equation.decompose(&run.store.tables) {
            self.decomposed.insert((equation.left, equation.right));
            for argument in arguments {
                self.unify(run, argument)?;
            }
        } else if run.store.is_flexible(equation.left) {
            self.union(run, equation.flipped())?;
        } else if run.store.is_flexible(equation.right) {
            self.union(run, equation)?;
        } else {
            let formula = math!("# ≠ #", equation.left, equation.right);
            return Err(Conflict::Mismatch(equation).report(run, formula, words!("mismatch")));
        }
        Ok(())
    }

    /// Merges the classes of two representatives. The left side represents the result.
    fn union(&mut self, run: &mut Run, equation: Equation) -> Result<(), Error> {
        self.parents.insert(equation.right, equation.left);
        if let Some(term) = equation.origin {
            self.origins.insert(equation.left, term);
        }
        self.narrate_union(run, equation)
    }

    fn narrate_union(&mut self, run: &mut Run, equation: Equation) -> Result<(), Error> {
        let mut merged: Vec<TypeId> = Vec::new();
        for representative in equation.sides() {
            match self
                .members
                .iter()
                .rposition(|class| class[0] == representative)
            {
                Some(position) => merged.extend(self.members.remove(position)),
                None => merged.push(representative),
            }
        }
        let Equation { left, right, .. } = equation;
        let formula = math!("union(#, #) = #", left, right, written_class(&merged));
        self.members.push(merged);
        run.store.budget.spend_on_search(self.members.len());

        // The count is tested first, so that a long list is not built only to be measured.
        let lists_all: bool = (2..LONGEST_LIST_OF_CLASSES).contains(&self.members.len())
            && self.written().count_symbols(&mut run.store) <= LONGEST_LIST_OF_CLASSES;
        let note: Text = if lists_all {
            words!("classes #", self.written())
        } else {
            Text::EMPTY
        };
        run.narrator().continuation(formula, note)
    }

    fn written(&self) -> Text {
        Text::commas(self.members.iter().map(|members| written_class(members)))
    }
}

/// Reads types off the classes, depth first, and so meets any class that contains itself.
struct Reader<'c> {
    classes: &'c mut Classes,
    /// The type of each representative visited. One that is still on the path has none.
    types: FxHashMap<TypeId, Option<TypeId>>,
    /// The types being read, from the outermost in.
    path: Vec<Found>,
}

impl<'c> Reader<'c> {
    fn new(classes: &'c mut Classes) -> Self {
        Self {
            classes,
            types: FxHashMap::default(),
            path: Vec::new(),
        }
    }

    /// The type that the class of `ty` stands for.
    fn read(&mut self, run: &mut Run, ty: TypeId) -> Result<TypeId, Failure> {
        let found: Found = self.classes.find(ty);
        let Type::Con(head, mut arguments) = run.store.tables[found.representative].clone() else {
            return Ok(found.representative);
        };
        if let Some(&known) = self.types.get(&found.representative) {
            return known.ok_or_else(|| self.report_cycle(run, found));
        }
        self.types.insert(found.representative, None);
        self.path.push(found);
        for argument in &mut arguments {
            *argument = deep(|| self.read(run, *argument))?;
        }
        self.path.pop();
        let result: TypeId = run.store.tables.con(head, arguments);
        self.types.insert(found.representative, Some(result));
        Ok(result)
    }

    /// The failure at a type whose class is already on the path.
    fn report_cycle(&self, run: &mut Run, repeated: Found) -> Failure {
        let is_outside = |link: &&Found| link.representative != repeated.representative;
        let mut cycle: Vec<Found> = vec![repeated];
        cycle.extend(self.path.iter().skip_while(is_outside).skip(1));
        // A written type has no cycle of its own, so some link is a variable. Start from there.
        let first_variable = cycle.iter().position(|link| link.ty != link.representative);
        cycle.rotate_left(first_variable.unwrap_or(0));

        // Unfolding the cycle once, from the inside, gives the type that would contain itself.
        let variable: TypeId = cycle[0].ty;
        let mut inner: TypeId = variable;
        let mut unfolded: TypeId = variable;
        for link in cycle.iter().rev() {
            unfolded = run
                .store
                .apply(&Substitution::single(inner, unfolded), link.representative);
            inner = link.ty;
        }
        let origin_of = |link: &Found| self.classes.origins.get(&link.representative).copied();
        let conflict = Conflict::Cycle(Equation {
            left: variable,
            right: unfolded,
            origin: cycle.iter().find_map(origin_of),
        });
        conflict.report(run, written_finds(&cycle), words!("cycle check"))
    }
}

fn written_class(members: &[TypeId]) -> Text {
    math!("{#}", Text::commas(members)).grouped()
}

/// `find(τ) = τ′`, for each type that is not its own representative.
fn written_finds(finds: &[Found]) -> Text {
    let moved = finds
        .iter()
        .filter(|found| found.ty != found.representative);
    Text::commas(moved.map(|found| math!("find(#) = #", found.ty, found.representative)))
}
