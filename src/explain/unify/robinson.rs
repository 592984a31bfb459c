//! Robinson's algorithm, which composes one binding after another, in its two usual forms.

use super::{Stop, Unified, decompose};
use crate::explain::prelude::*;

/// The most equations that a step of the second form writes out.
const SHOWN: usize = 4;

/// The substitution so far, and what the trace calls it unless it is empty.
#[derive(Default)]
struct Current {
    substitution: Substitution,
    name: Option<Piece>,
}

/// 𝒰(…𝒰(𝒰(∅, τ₁, τ₁′), τ₂, τ₂′)…, τₙ, τₙ′)
pub(super) fn in_turn(run: &mut Run, equations: &[Equation]) -> Unified {
    let mut s = Current::default();
    (equations.iter()).try_for_each(|equation| unify(run, &mut s, *equation))?;
    Ok(s.substitution)
}

/// 𝒰(S, τ, τ′) extends S until it unifies τ and τ′.
fn unify(run: &mut Run, s: &mut Current, given: Equation) -> Unified<()> {
    let before: Piece = s.name.clone().unwrap_or(Piece::Math("∅"));
    let call = math!("𝒰(#, #, #)", &before, given.left, given.right).grouped();
    let equation: Equation = run.apply_to_equation(&s.substitution, given);
    let note: Line = match equation == given {
        true => Line::default(),
        false => words!("under #: #", &before, equation),
    };
    if equation.left == equation.right {
        return Ok(run.say(math!("# = #", call, before), note)?);
    }
    if let Some(arguments) = decompose(&run.tables, equation) {
        run.say(call, note)?;
        return run.nested(|run| arguments.into_iter().try_for_each(|e| unify(run, s, e)));
    }
    let binding: Substitution = match binding(run, equation) {
        Ok(binding) => binding,
        Err(stop) => return run.give_up(call, words!("no unifier"), stop),
    };
    let (name, composition) = s.then(run, &binding);
    run.say(
        math!("# = #", math!("# = #", name, call).grouped(), composition),
        note,
    )?;
    if let Some(whole) = run
        .spelled_out(&s.substitution)
        .filter(|_| s.substitution.len() > 1)
    {
        run.nested(|run| run.add(math!("= #", whole), Line::default()))?;
    }
    Ok(())
}

/// unify({X = T} ∪ C) = unify([X ↦ T]C) ∘ [X ↦ T], as Pierce has it.
pub(super) fn as_set(run: &mut Run, equations: &[Equation]) -> Unified {
    // The next equation is the last.
    let mut set: Vec<Equation> = equations.iter().rev().copied().collect();
    let mut s = Current::default();
    run.say(s.rest(&set), Line::default())?;
    while let Some(equation) = set.pop() {
        let note: Line = match decompose(&run.tables, equation) {
            _ if equation.left == equation.right => words!("already equal"),
            Some(arguments) => {
                set.extend(arguments.into_iter().rev());
                words!("decompose")
            }
            None => {
                let binding: Substitution = match binding(run, equation) {
                    Ok(binding) => binding,
                    Err(stop) => return run.give_up(math!("= fail"), Line::default(), stop),
                };
                set = run.apply_to_equations(&binding, &set);
                let (name, composition) = s.then(run, &binding);
                math!("# = #", name, composition)
            }
        };
        run.say(math!("= #", s.rest(&set)), note)?;
    }
    Ok(s.substitution)
}

/// α ↦ τ, if one side is a variable α that does not occur in the other side τ.
fn binding(run: &mut Run, equation: Equation) -> Unified {
    let Equation { left, right, .. } = equation;
    let (variable, ty) = match (run.is_flexible(left), run.is_flexible(right)) {
        (true, _) => (left, right),
        (_, true) => (right, left),
        _ => return Err(Stop::Mismatch(equation)),
    };
    match run.variables(&[ty]).contains(&variable) {
        true => Err(Stop::Cycle(equation.with(variable, ty))),
        false => Ok([(variable, ty)].into_iter().collect()),
    }
}

impl Current {
    /// S becomes `binding` ∘ S. Returns its new name, and that composition.
    fn then(&mut self, run: &mut Run, binding: &Substitution) -> (Piece, Line) {
        let name: Piece = run.name(run.letters.substitution);
        self.substitution = run.compose(binding, &self.substitution);
        let before = self.name.replace(name.clone()).map(Line::from);
        let factors = [run.written(binding)].into_iter().chain(before);
        (name, Line::join(factors, Piece::Math(" ∘ ")))
    }

    /// unify(C) ∘ S
    fn rest(&self, set: &[Equation]) -> Line {
        let shown = set.iter().rev().take(SHOWN).map(Line::from);
        let more: Option<Line> = (set.len() > SHOWN).then(|| math!("…"));
        let call: Line = match (set, &self.name) {
            ([], None) => math!("[]"),
            ([], Some(_)) => Line::default(),
            _ => math!("unify({#})", Line::commas(shown.chain(more))).grouped(),
        };
        Line::join(
            [call].into_iter().chain(self.name.iter().map(Line::from)),
            Piece::Math(" ∘ "),
        )
    }
}
