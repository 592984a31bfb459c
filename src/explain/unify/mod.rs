//! Three ways to solve equations between types. Each gives an idempotent most general unifier,
//! which is then checked by applying it.

mod rewriting;
mod robinson;
mod union_find;

use super::prelude::*;
use crate::base::error::ErrorKind;

/// A way to solve equations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Method {
    /// Robinson's algorithm, which composes substitutions
    #[default]
    Robinson,
    /// Rewrite the set: decompose, flip, eliminate, mismatch, cycle
    Rewriting,
    /// Merge classes of types, and look for a cycle last
    UnionFind,
}

impl Method {
    pub const ALL: [Self; 3] = [Self::Robinson, Self::Rewriting, Self::UnionFind];
}

/// Solves equations that stand alone, and applies the unifier to each for all to see.
pub(super) fn demonstrate(run: &mut Run, pairs: &[(TypeId, TypeId)]) -> Result<()> {
    let equation = |&(left, right): &(TypeId, TypeId)| Equation {
        left,
        right,
        origin: None,
    };
    let equations: Vec<Equation> = pairs.iter().map(equation).collect();
    run.heading(words!(match run.method.unwrap_or_default() {
        Method::Robinson => "Robinson's algorithm",
        Method::Rewriting => "Unification by rewriting",
        Method::UnionFind => "Unification by union-find",
    }))?;
    let unifier: Substitution = run.solve(&equations)?;
    run.heading(words!("The most general unifier, checked by applying it"))?;
    let name: Line = run.show_unifier(&unifier)?;
    for Equation { left, right, .. } in equations {
        let both: TypeId = run.apply(&unifier, left);
        run.say(
            math!("#(#) = #(#) = #", &name, left, &name, right, both),
            math!("✓"),
        )?;
    }
    Ok(())
}

/// Why unification stopped.
enum Stop {
    /// The two sides differ at their roots.
    Mismatch(Equation),
    /// The left side is a variable that occurs in the right.
    Cycle(Equation),
    Limit(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Limit(error)
    }
}

type Unified<T = Substitution> = Result<T, Stop>;

/// The equations between the arguments, if both sides apply one constructor.
fn decompose(tables: &Certificate, equation: Equation) -> Option<Vec<Equation>> {
    match (&tables[equation.left], &tables[equation.right]) {
        (Type::Con(f, xs), Type::Con(g, ys)) if f == g && xs.len() == ys.len() => {
            let pairs = xs.iter().zip(ys);
            Some(pairs.map(|(x, y)| equation.with(*x, *y)).collect())
        }
        _ => None,
    }
}

impl Run {
    /// The most general unifier, with each step of finding it.
    pub(super) fn solve(&mut self, equations: &[Equation]) -> Result<Substitution> {
        let unified: Unified = self.unified(equations);
        unified.map_err(|stop| self.refusal(stop))
    }

    /// The most general unifier, as a black box unless a method was asked for. `call` is how the
    /// algorithm writes this use of it.
    pub(super) fn mgu(&mut self, equations: &[Equation], call: &Line) -> Result<Substitution> {
        if self.method.is_some() {
            self.say(call.clone(), Line::default())?;
            return self.nested(|run| run.solve(equations));
        }
        match self.silently(|run| run.unified(equations)) {
            Ok(unifier) => Ok(unifier),
            Err(stop) => {
                if let Some(reason) = self.reason(&stop) {
                    self.mark(call.clone(), reason)?;
                }
                Err(self.refusal(stop))
            }
        }
    }

    fn unified(&mut self, equations: &[Equation]) -> Unified {
        let unifier: Substitution = match self.method.unwrap_or_default() {
            Method::Robinson if self.letters.unifies_sets => robinson::as_set(self, equations),
            Method::Robinson => robinson::in_turn(self, equations),
            Method::Rewriting => rewriting::solve(self, equations),
            Method::UnionFind => union_find::solve(self, equations),
        }?;
        let applied: Vec<Equation> = self.apply_to_equations(&unifier, equations);
        if applied.iter().any(|e| e.left != e.right) {
            let message = "our unifier does not solve the equations, which is a bug in typeproof";
            return Err(Error::new(ErrorKind::Internal, message).into());
        }
        Ok(unifier)
    }

    /// Marks the step at which a method gives up, with the name that it has there.
    fn give_up<T>(&mut self, formula: Line, name: Line, stop: Stop) -> Unified<T> {
        let reason: Line = self.reason(&stop).unwrap_or_default();
        self.mark(formula, Line::join([name, reason], Piece::Words(": ")))?;
        Err(stop)
    }

    fn reason(&self, stop: &Stop) -> Option<Line> {
        Some(match *stop {
            Stop::Cycle(e) => words!("# occurs in #", e.left, e.right),
            Stop::Mismatch(e) if self.rigid.contains(&e.left) => {
                words!("the rigid # is not #", e.left, e.right)
            }
            Stop::Mismatch(e) if self.rigid.contains(&e.right) => {
                words!("the rigid # is not #", e.right, e.left)
            }
            // These may be the parameters of two procedures, which FL/R does not write as tuples.
            Stop::Mismatch(e)
                if self.is_flr()
                    && let (Type::Con(Head::Tuple, left), Type::Con(Head::Tuple, right)) =
                        (&self.tables[e.left], &self.tables[e.right]) =>
            {
                let list = |types: &[TypeId]| math!("(#)", Line::list(Separator::Space, types));
                words!("# and # differ in length", list(left), list(right))
            }
            Stop::Mismatch(e) => words!("# clashes with #", e.left, e.right),
            Stop::Limit(_) => return None,
        })
    }

    fn refusal(&mut self, stop: Stop) -> Error {
        let reason: Line = self.reason(&stop).unwrap_or_default();
        let origin: Option<TermId> = match stop {
            Stop::Mismatch(equation) | Stop::Cycle(equation) => equation.origin,
            Stop::Limit(error) => return error,
        };
        let message = format!("no unifier: {}", self.plain(&reason));
        match origin {
            Some(term) => Error::ill_typed(self.span(term), message),
            None => Error::new(ErrorKind::IllTyped, message),
        }
    }
}
