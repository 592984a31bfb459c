//! The substitution that one call of W or M builds up, as a product such as S₃S₂S₁.

use super::polymorphism::Opened;
use super::prelude::*;

/// The most factors that a result is written with. A longer product gets a name of its own.
const FACTORS: usize = 3;

#[derive(Default)]
pub(super) struct Product {
    pub substitution: Substitution,
    /// The names of its factors, the first applied first.
    factors: Vec<Piece>,
}

impl Product {
    /// S becomes S'S.
    pub fn then(&mut self, run: &mut Run, next: Product) {
        self.substitution = run.compose(&next.substitution, &self.substitution);
        self.factors.extend(next.factors);
    }

    pub fn apply(&self, run: &mut Run, ty: TypeId) -> TypeId {
        run.apply(&self.substitution, ty)
    }

    /// SΓ, which a step names if S changes Γ.
    pub fn context(&self, run: &mut Run, context: ContextId) -> Result<ContextId> {
        let image: ContextId = run.apply_to_context(&self.substitution, context);
        if image != context {
            let origin: Option<Line> = run.known_context(context);
            run.context(image, origin.map(|name| math!("##", self.written(), name)))?;
        }
        Ok(image)
    }

    /// S becomes U(Sτ, Sτ')S, for each equation τ = τ'.
    pub fn unify(&mut self, run: &mut Run, equations: Vec<Equation>) -> Result<()> {
        (equations.into_iter()).try_for_each(|e| self.unify_noting(run, e, Line::default()))
    }

    /// The same for one equation, with a note of the caller's if it has one.
    pub fn unify_noting(&mut self, run: &mut Run, equation: Equation, note: Line) -> Result<()> {
        let equation: Equation = run.apply_to_equation(&self.substitution, equation);
        let call = math!("𝒰(#, #)", equation.left, equation.right).grouped();
        let unifier: Substitution = run.mgu(&[equation], &call)?;
        let note: Line = note.or(words!("unify"));
        if unifier.is_empty() {
            return run.say(math!("# = #", call, math!("Id")), note);
        }
        let name: Piece = run.name("S");
        run.say(math!("# = # = #", &name, call, run.written(&unifier)), note)?;
        self.substitution = run.compose(&unifier, &self.substitution);
        self.factors.push(name);
        Ok(())
    }

    /// SΓ, with each name that a `let` defines at gen(SΓ, Sτ).
    pub fn close(&self, run: &mut Run, context: ContextId, opened: Opened) -> Result<ContextId> {
        let context: ContextId = self.context(run, context)?;
        let shown: Line = run.context(context, None)?;
        run.close(context, [shown, self.written()], opened, &self.substitution)
    }

    /// How a call writes this product as its result.
    pub fn returned(&mut self, run: &mut Run) -> Result<Line> {
        if self.factors.len() > FACTORS {
            let name: Piece = run.name("S");
            let sides = [Line::from(&name), self.written()]
                .into_iter()
                .chain(run.spelled_out(&self.substitution));
            run.say(Line::join(sides, Piece::Math(" = ")), words!("compose"))?;
            self.factors = vec![name];
        }
        Ok(self.written())
    }

    fn written(&self) -> Line {
        match self.factors[..] {
            [] => math!("Id"),
            _ => Line(self.factors.iter().rev().cloned().collect()),
        }
    }
}
