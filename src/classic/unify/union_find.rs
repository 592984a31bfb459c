//! Unification by union-find: equal types are merged into classes, and nothing is substituted
//! until the end, when one pass looks for a cycle and reads the unifier off.

use super::{Stop, Unified, decompose};
use crate::classic::prelude::*;

/// The size up to which a step lists every class, rather than only the one that it made.
const SHORT: usize = 30;

/// Classes of more than one type. The representative is not a flexible variable if any member is not.
#[derive(Default)]
struct Classes {
    parents: FxHashMap<TypeId, TypeId>,
    /// Each class in the order of its last union, its representative first.
    members: Vec<Vec<TypeId>>,
    /// For each representative, the equation of that union.
    causes: FxHashMap<TypeId, Equation>,
}

pub(super) fn solve(run: &mut Run, equations: &[Equation]) -> Unified {
    let mut classes = Classes::default();
    for equation in equations {
        classes.unify(run, *equation)?;
    }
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
        let moved = [(given.left, left), (given.right, right)].into_iter();
        let moved = moved.filter(|(from, to)| from != to);
        let found = Line::commas(moved.map(|(from, to)| math!("find(#) = #", from, to)));
        let call = math!("unify(#, #)", given.left, given.right);
        if left == right {
            return Ok(run.say(call, Line::remarks([found, words!("already one class")]))?);
        }
        run.say(call, found)?;
        run.nested(|run| match decompose(&run.tables, equation) {
            // Merging first is what makes this stop on a cyclic problem.
            Some(arguments) => {
                self.union(run, equation)?;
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
        self.causes.insert(equation.left, equation);
        let own: Line = class(&merged);
        self.members.push(merged);
        let all: Line = self.written();
        let note: Line = match run.size(&all) <= SHORT && self.members.len() > 1 {
            true => words!("classes #", all),
            false => Line::default(),
        };
        let formula = math!("union(#, #) = #", equation.left, equation.right, own);
        Ok(run.add(formula, note)?)
    }

    /// The type of a class. `read` holds `None` for the classes on the `path` to this one.
    fn read(
        &mut self,
        run: &mut Run,
        ty: TypeId,
        read: &mut FxHashMap<TypeId, Option<TypeId>>,
        path: &mut Vec<TypeId>,
    ) -> Unified<TypeId> {
        let root: TypeId = self.find(ty);
        let Type::Con(head, mut arguments) = run.tables[root].clone() else {
            return Ok(root);
        };
        path.push(ty);
        let known: Option<Option<TypeId>> = read.get(&root).copied();
        let result: TypeId = match known {
            Some(Some(result)) => result,
            Some(None) => return self.cycle(run, path),
            None => {
                read.insert(root, None);
                for argument in &mut arguments {
                    *argument = deep(|| self.read(run, *argument, read, path))?;
                }
                run.tables.con(head, arguments)
            }
        };
        read.insert(root, Some(result));
        path.pop();
        Ok(result)
    }

    /// Fails on a `path` whose last class is also an earlier one.
    fn cycle<T>(&mut self, run: &mut Run, path: &[TypeId]) -> Unified<T> {
        let roots: Vec<TypeId> = path.iter().map(|ty| self.find(*ty)).collect();
        let start: usize = (roots.iter().position(|r| Some(r) == roots.last())).unwrap_or(0);
        let links = path.iter().zip(&roots).skip(start + 1);
        let links: Vec<(TypeId, TypeId)> = links.map(|(ty, root)| (*ty, *root)).collect();
        let (last, _) = links[links.len() - 1];
        let hops = links.iter().cycle().skip(links.len() - 1).take(links.len());
        let hops = hops.filter(|(ty, root)| ty != root);
        let formula = Line::commas(hops.map(|(ty, root)| math!("find(#) = #", ty, root)));
        // Unfold the cycle once, from the inside, to say which type would contain itself.
        let mut unfolded: TypeId = last;
        let parents = roots[start..roots.len() - 1].iter();
        for (parent, (child, _)) in parents.zip(&links).rev() {
            unfolded = run.apply(&[(*child, unfolded)].into_iter().collect(), *parent);
        }
        let cause = roots[start..].iter().find_map(|r| self.causes.get(r));
        let origin: Option<TermId> = cause.and_then(|equation| equation.origin);
        let equation = Equation {
            left: last,
            right: unfolded,
            origin,
        };
        run.give_up(formula, words!("cycle check"), Stop::Cycle(equation))
    }

    fn written(&self) -> Line {
        Line::commas(self.members.iter().map(|members| class(members)))
    }
}

fn class(members: &[TypeId]) -> Line {
    math!("{#}", Line::commas(members))
}
