//! Algorithm J (Milner 1978), as Pottier states it: J(Γ ⊢ e) returns τ and updates one global
//! substitution φ, such that φ(Γ) ⊢ e : φ(τ).
//!
//! Turbak and Gifford's algorithm R is the same with φ passed in and out, under a new name each
//! time it grows. An FL/R program is shown that way.

use super::prelude::*;

struct J<'r> {
    run: &'r mut Run,
    phi: Substitution,
    /// For algorithm R, the present name of the substitution.
    threaded: Option<Piece>,
}

pub(super) fn phrase(run: &mut Run, context: ContextId, term: TermId) -> Result<ContextId> {
    let is_flr: bool = run.is_flr();
    run.title(if is_flr { "Algorithm R" } else { "Algorithm J" }, term)?;
    let mut j = J {
        run,
        phi: Substitution::default(),
        threaded: is_flr.then_some(Piece::Indexed("S", 0)),
    };
    let after: ContextId = match language::definition(&j.run.tables, term) {
        Some(group) => j.define(context, &group)?,
        None => {
            let ty: TypeId = j.infer(context, term)?;
            let solved: TypeId = j.run.apply(&j.phi, ty);
            let formula: Line = match &j.threaded {
                Some(s) => math!("(# #) = #", s, ty, solved),
                None => math!("φ(#) = #", ty, solved),
            };
            j.run.say(formula, words!("the type of the term"))?;
            context
        }
    };
    j.run.commit(&j.phi);
    Ok(after)
}

impl J<'_> {
    fn infer(&mut self, context: ContextId, term: TermId) -> Result<TypeId> {
        let (context, term) = self.run.unwrap_scope(context, term);
        let (gamma, e) = self.run.arguments(context, term)?;
        let call: Line = match &self.threaded {
            Some(s) => math!("(R⟦#⟧ # #)", e, gamma, s),
            None => math!("𝒥(# ⊢ #)", gamma, e),
        };
        self.run.enter(call, Line::default())?;
        let (ty, note) = deep(|| self.cases(context, term))?;
        let result: Line = match &self.threaded {
            Some(s) => math!("⟨#, #⟩", ty, s),
            None => ty.into(),
        };
        self.run.leave(result, note)?;
        Ok(self.run.record(term, ty))
    }

    fn cases(&mut self, context: ContextId, term: TermId) -> Result<(TypeId, Line)> {
        let ty: TypeId = match self.run.node(term) {
            Node::Var(x) => return self.run.instance(context, x, term),
            // α = fresh; τ = J(Γ; x : α ⊢ e); return α → τ
            Node::Fun(parameter, body) => {
                let (inner, pattern) = self.run.parameter(context, parameter);
                self.unify(pattern.equations)?;
                let result: TypeId = self.infer(inner, body)?;
                self.run.tables.arrow(pattern.types[0], result)
            }
            // τ₁ = J(Γ ⊢ e₁); τ₂ = J(Γ ⊢ e₂); α = fresh; unify τ₁ = τ₂ → α; return α
            Node::App(function, argument) => {
                let function: TypeId = self.infer(context, function)?;
                let argument: TypeId = self.infer(context, argument)?;
                let result: TypeId = self.run.fresh();
                let arrow: TypeId = self.run.tables.arrow(argument, result);
                self.unify(vec![Equation::new(function, arrow, term)])?;
                result
            }
            // τ₁ = J(Γ ⊢ e₁); σ = gen(φ(Γ), φ(τ₁)); return J(Γ; x : σ ⊢ e₂)
            Node::Let(group, body) => {
                let inner: ContextId = self.define(context, &group)?;
                self.infer(inner, body)?
            }
            Node::Operation(operands, mut operation) => {
                operation.announce(self.run)?;
                for operand in operands {
                    let ty: TypeId = self.infer(context, operand)?;
                    let equations: Vec<Equation> = operation.demand(self.run, context, ty);
                    self.unify(equations)?;
                }
                operation.result(self.run)
            }
            Node::Exists(body) => {
                let (inner, _) = self.run.scope(context, term);
                self.infer(inner, body)?
            }
            Node::Forall(body) => {
                let (inner, rigid) = self.run.scope(context, term);
                let ty: TypeId = self.infer(inner, body)?;
                self.run.release(context, term, rigid, ty, &self.phi)?
            }
        };
        Ok((ty, Line::default()))
    }

    fn define(&mut self, context: ContextId, group: &Group) -> Result<ContextId> {
        let mut opened = self.run.open(context, group);
        let mut equations: Vec<Equation> = take(&mut opened.patterns.equations);
        for [_, definition] in &group.bindings {
            let ty: TypeId = self.infer(opened.context, *definition)?;
            equations.extend(self.run.define(group, &mut opened, ty));
        }
        self.unify(equations)?;
        let name: Line = self.run.context(context, None)?;
        let shown: [Line; 2] = match &self.threaded {
            Some(s) => [math!("#, #", name, s), Line::default()],
            None if name == math!("∅") => [name, math!("φ")],
            None => [math!("φ(#)", name), math!("φ")],
        };
        self.run.close(context, shown, opened, &self.phi)
    }

    /// The note on a unification: what φ already says of the variables in the equation, if anything.
    fn known(&mut self, equation: Equation) -> Line {
        let variables: Vec<TypeId> = self.run.variables(&[equation.left, equation.right]);
        let images: Vec<TypeId> = self.run.apply_all(&self.phi, &variables);
        let moved = variables.iter().zip(&images).filter(|(a, ty)| a != ty);
        Line::commas(moved.map(|(a, ty)| math!("φ(#) = #", a, ty))).or(words!("unify"))
    }

    /// φ ← mgu(φ(τ) = φ(τ')) ∘ φ, for each equation τ = τ'.
    fn unify(&mut self, equations: Vec<Equation>) -> Result<()> {
        for given in equations {
            let equation: Equation = self.run.apply_to_equation(&self.phi, given);
            let (call, before) = match &self.threaded {
                Some(s) => (math!("U(#, #, #)", given.left, given.right, s), s.into()),
                None => (math!("mgu(#)", equation), math!("φ")),
            };
            let (call, known) = (call.grouped(), self.known(given));
            let unifier: Substitution = self.run.mgu(&[equation], &call)?;
            self.phi = self.run.compose(&unifier, &self.phi);
            let value: Line = match unifier.is_empty() {
                true => before.clone(),
                false => math!("# ∘ #", self.run.written(&unifier), &before),
            };
            let (formula, note) = match &mut self.threaded {
                Some(s) if !unifier.is_empty() => {
                    *s = self.run.name("S");
                    (math!("# = # = #", &*s, call, value), words!("unify"))
                }
                Some(_) => (math!("# = #", call, value), words!("unify")),
                None => (
                    math!("# = #", math!("φ ← # ∘ φ", call).grouped(), value),
                    known,
                ),
            };
            self.run.say(formula, note)?;
        }
        Ok(())
    }
}
