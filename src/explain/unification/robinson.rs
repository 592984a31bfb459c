//! Robinson's algorithm, which composes one binding after another, in its two usual forms.

use super::failure::{Conflict, Failure};
use crate::base::error::Error;
use crate::explain::run::Run;
use crate::explain::store::Store;
use crate::explain::store::equation::Equation;
use crate::explain::trace::text::{Fragment, Text, math, words};
use crate::ir::substitution::Substitution;

/// The most equations that a step of [`solve_as_set`] writes out.
const MOST_EQUATIONS_SHOWN: usize = 4;

/// 𝒰(…𝒰(𝒰(∅, τ₁, τ₁′), τ₂, τ₂′)…, τₙ, τₙ′)
pub(super) fn solve_in_turn(
    run: &mut Run,
    equations: &[Equation],
) -> Result<Substitution, Failure> {
    let mut unifier = PartialUnifier::default();
    for &equation in equations {
        unify(run, &mut unifier, equation)?;
    }
    Ok(unifier.substitution)
}

/// ```text
/// 𝒰(S, τ, τ′) = S                                 if Sτ = Sτ′
///             = 𝒰(…𝒰(S, τ₁, τ₁′)…, τₙ, τₙ′)       if Sτ = C τ₁ … τₙ and Sτ′ = C τ₁′ … τₙ′
///             = [α ↦ ρ] ∘ S                       if they are α and ρ, and α is not in ρ
/// ```
fn unify(run: &mut Run, unifier: &mut PartialUnifier, given: Equation) -> Result<(), Failure> {
    let equation: Equation = run.store.apply_to_equation(&unifier.substitution, given);
    let call = Call::new(unifier, given, equation);
    if equation.is_trivial() {
        return Ok(call.returns_unchanged(run, unifier)?);
    }
    if let Some(arguments) = equation.decompose(&run.store.tables) {
        run.narrator().step(call.formula, call.note)?;
        let mut arguments = arguments.into_iter();
        return run.nested(|run| arguments.try_for_each(|argument| unify(run, unifier, argument)));
    }
    match binding(&mut run.store, equation) {
        Ok(binding) => {
            let composition: Text = unifier.extend(run, &binding);
            Ok(call.returns_extended(run, unifier, composition)?)
        }
        Err(conflict) => Err(conflict.report(run, call.formula, words!("no unifier"))),
    }
}

/// As Pierce has it:
///
/// ```text
/// unify(∅) = []
/// unify({T = T} ∪ C) = unify(C)
/// unify({S₁ → S₂ = T₁ → T₂} ∪ C) = unify({S₁ = T₁, S₂ = T₂} ∪ C)
/// unify({X = T} ∪ C) = unify([X ↦ T]C) ∘ [X ↦ T]     if X is not in T
/// ```
pub(super) fn solve_as_set(run: &mut Run, equations: &[Equation]) -> Result<Substitution, Failure> {
    // A stack, so the first equation of the set is its last element.
    let mut pending: Vec<Equation> = equations.iter().rev().copied().collect();
    let mut unifier = PartialUnifier::default();
    run.narrator()
        .step(remaining(&pending, &unifier), Text::EMPTY)?;
    while let Some(equation) = pending.pop() {
        let note: Text = if equation.is_trivial() {
            words!("already equal")
        } else if let Some(arguments) = equation.decompose(&run.store.tables) {
            pending.extend(arguments.into_iter().rev());
            words!("decompose")
        } else {
            let binding: Substitution = binding(&mut run.store, equation)
                .map_err(|conflict| conflict.report(run, math!("= fail"), Text::EMPTY))?;
            pending = run.store.apply_to_equations(&binding, &pending);
            let composition: Text = unifier.extend(run, &binding);
            math!("# = #", &unifier.name, composition)
        };
        run.narrator()
            .step(math!("= #", remaining(&pending, &unifier)), note)?;
    }
    Ok(unifier.substitution)
}

/// [α ↦ τ], if one side is a variable α that does not occur in the other side τ.
fn binding(store: &mut Store, equation: Equation) -> Result<Substitution, Conflict> {
    let oriented: Equation = if store.is_flexible(equation.left) {
        equation
    } else if store.is_flexible(equation.right) {
        equation.flipped()
    } else {
        return Err(Conflict::Mismatch(equation));
    };
    if store.variables(&[oriented.right]).contains(&oriented.left) {
        return Err(Conflict::Cycle(oriented));
    }
    Ok(Substitution::single(oriented.left, oriented.right))
}

/// The substitution so far.
#[derive(Default)]
struct PartialUnifier {
    substitution: Substitution,
    /// What the trace calls it. This is empty until it has a binding.
    name: Text,
}

impl PartialUnifier {
    /// S becomes `binding` ∘ S, under a new name. Returns that composition as a formula.
    fn extend(&mut self, run: &mut Run, binding: &Substitution) -> Text {
        self.substitution = run.store.compose(binding, &self.substitution);
        let letter: &str = run.letters.substitution;
        let old_name = std::mem::replace(&mut self.name, run.narrator().new_name(letter).into());
        composed(run.letters.write(binding), old_name)
    }

    fn written(&self) -> Text {
        self.name.clone().or(math!("∅"))
    }
}

/// How the trace shows one call 𝒰(S, τ, τ′).
struct Call {
    formula: Text,
    /// The equation under S, if S changes it.
    note: Text,
}

impl Call {
    fn new(unifier: &PartialUnifier, given: Equation, applied: Equation) -> Self {
        let formula = math!("𝒰(#, #, #)", unifier.written(), given.left, given.right).grouped();
        let note: Text = if applied == given {
            Text::EMPTY
        } else {
            words!("under #: #", unifier.written(), applied)
        };
        Self { formula, note }
    }

    fn returns_unchanged(self, run: &mut Run, unifier: &PartialUnifier) -> Result<(), Error> {
        let formula = math!("# = #", self.formula, unifier.written());
        run.narrator().step(formula, self.note)
    }

    fn returns_extended(
        self,
        run: &mut Run,
        unifier: &PartialUnifier,
        composition: Text,
    ) -> Result<(), Error> {
        let definition = math!("# = #", &unifier.name, self.formula).grouped();
        run.narrator()
            .step(math!("# = #", definition, composition), self.note)?;
        if unifier.substitution.len() > 1
            && let Some(bindings) = run.letters.write_if_short(&unifier.substitution)
        {
            run.narrator()
                .indented_continuation(1, math!("= #", bindings))?;
        }
        Ok(())
    }
}

/// unify(C) ∘ S
fn remaining(pending: &[Equation], unifier: &PartialUnifier) -> Text {
    if pending.is_empty() {
        return unifier.name.clone().or(math!("[]"));
    }
    let first = pending.iter().rev().take(MOST_EQUATIONS_SHOWN);
    let mut shown: Vec<Text> = first.map(Text::from).collect();
    if pending.len() > MOST_EQUATIONS_SHOWN {
        shown.push(math!("…"));
    }
    let call = math!("unify({#})", Text::commas(shown)).grouped();
    composed(call, unifier.name.clone())
}

/// `second ∘ first`, or `second` alone if `first` is empty.
fn composed(second: Text, first: Text) -> Text {
    Text::join([second, first], Fragment::Math(" ∘ "))
}
