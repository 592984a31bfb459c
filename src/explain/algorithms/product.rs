//! The substitution that one call of W or M builds up, as a product such as S₃S₂S₁.

use crate::base::error::Error;
use crate::explain::rules::definitions::{ClosureWording, OpenLet};
use crate::explain::run::Run;
use crate::explain::store::equation::Equation;
use crate::explain::trace::text::{Fragment, Text, math, words};
use crate::explain::unification;
use crate::ir::substitution::Substitution;
use crate::kernel::certificate::ContextId;

/// The most factors that a result is written with. A longer product gets a name of its own.
const MOST_FACTORS: usize = 3;

/// The comments below call it S. The default is Id.
#[derive(Default)]
pub(super) struct Product {
    pub substitution: Substitution,
    /// The names of its factors, starting with the one that applies first.
    factors: Vec<Fragment>,
}

impl Product {
    /// S becomes S′S.
    pub fn then(&mut self, run: &mut Run, next: Product) {
        self.substitution = run.store.compose(&next.substitution, &self.substitution);
        self.factors.extend(next.factors);
    }

    /// SΓ, which a step names if S changes Γ.
    pub fn apply_to_context(&self, run: &mut Run, context: ContextId) -> Result<ContextId, Error> {
        let image: ContextId = run.store.apply_to_context(&self.substitution, context);
        if image != context {
            let origin: Text = match run.narrator().known_context(context) {
                Some(name) => math!("##", self.written(), name),
                None => Text::EMPTY,
            };
            run.narrator().context_from(image, origin)?;
        }
        Ok(image)
    }

    /// S becomes 𝒰(Sτ, Sτ′)S, for the equation τ = τ′.
    pub fn unify(&mut self, run: &mut Run, equation: Equation) -> Result<(), Error> {
        self.unify_with_note(run, equation, Text::EMPTY)
    }

    /// The same, with the caller's note on the step unless that is empty.
    pub fn unify_with_note(
        &mut self,
        run: &mut Run,
        given: Equation,
        note: Text,
    ) -> Result<(), Error> {
        let equation: Equation = run.store.apply_to_equation(&self.substitution, given);
        let call = math!("𝒰(#, #)", equation.left, equation.right).grouped();
        let unifier: Substitution = unification::unify(run, equation, &call)?;
        let note: Text = note.or(words!("unify"));
        if unifier.is_empty() {
            return run.narrator().step(math!("# = #", call, math!("Id")), note);
        }
        let name: Fragment = run.narrator().new_name("S");
        let formula = math!("# = # = #", &name, call, run.letters.write(&unifier));
        run.narrator().step(formula, note)?;
        self.substitution = run.store.compose(&unifier, &self.substitution);
        self.factors.push(name);
        Ok(())
    }

    /// SΓ, x : gen(SΓ, Sτ), for each name x that a `let` defines.
    pub fn generalize(
        &self,
        run: &mut Run,
        context: ContextId,
        open: OpenLet,
    ) -> Result<ContextId, Error> {
        let context: ContextId = self.apply_to_context(run, context)?;
        let wording = ClosureWording {
            context: run.narrator().context(context)?,
            substitution: self.written(),
        };
        open.generalize(run, context, &self.substitution, wording)
    }

    /// How a call writes S as its result. A long product is first given a name, in a step.
    pub fn as_result(&mut self, run: &mut Run) -> Result<Text, Error> {
        if self.factors.len() > MOST_FACTORS {
            let name: Fragment = run.narrator().new_name("S");
            let bindings: Text = run
                .letters
                .write_if_short(&self.substitution)
                .unwrap_or_default();
            let formula = Text::equalities([Text::from(&name), self.written(), bindings]);
            run.narrator().step(formula, words!("compose"))?;
            self.factors = vec![name];
        }
        Ok(self.written())
    }

    fn written(&self) -> Text {
        let fragments: Vec<Fragment> = self.factors.iter().rev().cloned().collect();
        Text { fragments }.or(math!("Id"))
    }
}
