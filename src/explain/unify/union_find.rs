//! Unification by union-find: equal types are merged into classes, and nothing is substituted
//! until the end, when one pass looks for a cycle and reads the unifier off.

use super::{Stop, Unified, decompose};
use crate::explain::prelude::*;

/// The size up to which a step lists every class, rather than only the one that it made.
const SHORT: usize = 30;

/// A class has at most one member that is not a flexible variable, and then that represents it.
#[derive(Default)]
struct Classes {
    parents: FxHashMap<TypeId, TypeId>,
    /// Each class of more than one type in the order of its last union, its representative first.
    members: Vec<Vec<TypeId>>,
    /// For each representative, the term that asked for that union.
    origins: FxHashMap<TypeId, TermId>,
    /// The pairs already taken apart. Without them a cyclic problem would never end.
    decomposed: FxHashSet<(TypeId, TypeId)>,
}

pub(super) fn solve(run: &mut Run, equations: &[Equation]) -> Unified {
    let mut classes = Classes::default();
    (equations.iter()).try_for_each(|equation| classes.unify(run, *equation))?;
    let sides: Vec<TypeId> = equations.iter().flat_map(|e| [e.left, e.right]).collect();
    let mut read: FxHashMap<TypeId, Option<TypeId>> = FxHashMap::default();
    let mut unifier: Vec<(TypeId, TypeId)> = Vec::new();
    for variable in run.variables(&sides) {
        let ty: TypeId = classes.read(run, variable, &mut read, &mut Vec::new())?;
        unifier.extend((ty != variable).then_some((variable, ty)));
    }
    if !classes.members.is_empty() {
        run.say(
            classes.written(),
            words!("cycle check: no class contains itself"),
        )?;
    }
    Ok(unifier.into_iter().collect())
}

impl Classes {
    /// With path halving.
    fn find(&mut self, mut ty: TypeId) -> TypeId {
        while let Some(&parent) = self.parents.get(&ty) {
            let grandparent: TypeId = self.parents.get(&parent).copied().unwrap_or(parent);
            self.parents.insert(ty, grandparent);
            ty = grandparent;
        }
        ty
    }

    fn unify(&mut self, run: &mut Run, given: Equation) -> Unified<()> {
        let (left, right) = (self.find(given.left), self.find(given.right));
        let equation: Equation = given.with(left, right);
        let found: Line = finds([(given.left, left), (given.right, right)]);
        let call = math!("unify(#, #)", given.left, given.right);
        let done: Line = match () {
            () if left == right => words!("already one class"),
            () if self.decomposed.contains(&(left, right)) => words!("already taken apart"),
            () => Line::default(),
        };
        if !done.is_empty() {
            return Ok(run.say(call, Line::remarks([found, done]))?);
        }
        run.say(call, found)?;
        run.nested(|run| match decompose(&run.tables, equation) {
            Some(arguments) => {
                self.decomposed.insert((left, right));
                arguments.into_iter().try_for_each(|e| self.unify(run, e))
            }
            None if run.is_flexible(left) => self.union(run, equation.with(right, left)),
            None if run.is_flexible(right) => self.union(run, equation),
            None => {
                let formula = math!("# ≠ #", left, right);
                run.give_up(formula, words!("mismatch"), Stop::Mismatch(equation))
            }
        })
    }

    /// Merges two classes. The left side represents the result.
    fn union(&mut self, run: &mut Run, equation: Equation) -> Unified<()> {
        let mut merged: Vec<TypeId> = Vec::new();
        for root in [equation.left, equation.right] {
            match self.members.iter().rposition(|class| class[0] == root) {
                Some(i) => merged.extend(self.members.remove(i)),
                None => merged.push(root),
            }
        }
        self.parents.insert(equation.right, equation.left);
        (self.origins).extend(equation.origin.map(|term| (equation.left, term)));
        let formula = math!(
            "union(#, #) = #",
            equation.left,
            equation.right,
            class(&merged)
        );
        self.members.push(merged);
        let mut note = Line::default();
        if (2..SHORT).contains(&self.members.len()) && run.size(&self.written()) <= SHORT {
            note = words!("classes #", self.written());
        }
        run.spend(self.members.len() / 16);
        Ok(run.add(formula, note)?)
    }

    /// The type of a class. `read` holds `None` for the classes on the `path` to this one.
    fn read(
        &mut self,
        run: &mut Run,
        ty: TypeId,
        read: &mut FxHashMap<TypeId, Option<TypeId>>,
        path: &mut Vec<(TypeId, TypeId)>,
    ) -> Unified<TypeId> {
        let root: TypeId = self.find(ty);
        let Type::Con(head, mut arguments) = run.tables[root].clone() else {
            return Ok(root);
        };
        match read.get(&root) {
            Some(Some(known)) => return Ok(*known),
            Some(None) => return self.cycle(run, (ty, root), path),
            None => read.insert(root, None),
        };
        path.push((ty, root));
        for argument in &mut arguments {
            *argument = deep(|| self.read(run, *argument, read, path))?;
        }
        path.pop();
        let result: TypeId = run.tables.con(head, arguments);
        read.insert(root, Some(result));
        Ok(result)
    }

    /// Fails on a type whose class is already on the `path` of types and their representatives.
    fn cycle<T>(
        &mut self,
        run: &mut Run,
        again: (TypeId, TypeId),
        path: &[(TypeId, TypeId)],
    ) -> Unified<T> {
        let inside = path.iter().skip_while(|(_, root)| *root != again.1).skip(1);
        let mut links: Vec<(TypeId, TypeId)> = [again].into_iter().chain(inside.copied()).collect();
        // A type has no cycle of its own, so some link is a variable.
        let first: Option<usize> = links.iter().position(|(ty, root)| ty != root);
        links.rotate_left(first.unwrap_or(0));
        // Unfolding the cycle once, from the inside, gives the type that would contain itself.
        let (left, mut right) = (links[0].0, links[0].0);
        let mut inner: TypeId = left;
        for (ty, root) in links.iter().rev() {
            right = run.apply(&[(inner, right)].into_iter().collect(), *root);
            inner = *ty;
        }
        let origin: Option<TermId> = links
            .iter()
            .find_map(|(_, root)| self.origins.get(root).copied());
        let stop = Stop::Cycle(Equation {
            left,
            right,
            origin,
        });
        run.give_up(finds(links), words!("cycle check"), stop)
    }

    fn written(&self) -> Line {
        Line::commas(self.members.iter().map(|members| class(members)))
    }
}

fn class(members: &[TypeId]) -> Line {
    math!("{#}", Line::commas(members)).grouped()
}

/// Each type that is not its own representative, with that representative.
fn finds(pairs: impl IntoIterator<Item = (TypeId, TypeId)>) -> Line {
    let moved = pairs.into_iter().filter(|(ty, root)| ty != root);
    Line::commas(moved.map(|(ty, root)| math!("find(#) = #", ty, root)))
}
