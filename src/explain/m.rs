//! Algorithm M (Lee and Yi 1998): M(Γ, e, ρ) = S such that SΓ ⊢ e : Sρ.
//!
//! It carries the expected type ρ down, so it fails at the first term that cannot have it.

use super::{prelude::*, product::Product};

pub(super) fn phrase(run: &mut Run, context: ContextId, term: TermId) -> Result<ContextId> {
    run.title("Algorithm M", term)?;
    let mut s = Product::default();
    let after: ContextId = match language::definition(&run.tables, term) {
        Some(group) => define(run, &mut s, context, &group)?,
        None => {
            run.context(context, None)?;
            let goal: TypeId = run.fresh();
            part(run, &mut s, context, term, goal)?;
            let (returned, ty) = (s.returned(run)?, s.apply(run, goal));
            run.say(
                math!("#(#) = #", returned, goal, ty),
                words!("the type of the term"),
            )?;
            context
        }
    };
    run.commit(&s.substitution);
    Ok(after)
}

fn m(run: &mut Run, context: ContextId, term: TermId, expected: TypeId) -> Result<Product> {
    let (gamma, e) = run.arguments(context, term)?;
    run.enter(math!("ℳ(#, #, #)", gamma, e, expected), Line::default())?;
    let mut s = Product::default();
    let has = |ty: TypeId| vec![Equation::new(expected, ty, term)];
    match run.node(term) {
        // M(Γ, x, ρ) = U(ρ, τ[β̄/ᾱ])  where Γ(x) = ∀ᾱ. τ
        Node::Var(x) => {
            let (ty, note) = run.instance(context, x, term)?;
            s.unify_noting(run, Equation::new(expected, ty, term), note)?;
        }
        // M(Γ, λx. e, ρ) = S₂S₁  where S₁ = U(ρ, β₁ → β₂), S₂ = M((S₁Γ, x : S₁β₁), e, S₁β₂)
        Node::Fun(parameter, body) => {
            let (inner, pattern) = run.parameter(context, parameter);
            let result: TypeId = run.fresh();
            let arrow: TypeId = run.tables.arrow(pattern.types[0], result);
            s.unify(run, [pattern.equations, has(arrow)].concat())?;
            part(run, &mut s, inner, body, result)?;
        }
        // M(Γ, e₁ e₂, ρ) = S₂S₁  where S₁ = M(Γ, e₁, β → ρ), S₂ = M(S₁Γ, e₂, S₁β)
        Node::App(function, argument) => {
            let parameter: TypeId = run.fresh();
            let arrow: TypeId = run.tables.arrow(parameter, expected);
            part(run, &mut s, context, function, arrow)?;
            part(run, &mut s, context, argument, parameter)?;
        }
        // M(Γ, let x = e₁ in e₂, ρ) = S₂S₁  where S₁ = M(Γ, e₁, β),
        //                                         S₂ = M((S₁Γ, x : gen(S₁Γ, S₁β)), e₂, S₁ρ)
        Node::Let(group, body) => {
            let inner: ContextId = define(run, &mut s, context, &group)?;
            part(run, &mut s, inner, body, expected)?;
        }
        Node::Operation(operands, operation) => {
            operation.announce(run)?;
            let (ty, types) = operation.signature(run, context, expected);
            if ty != expected || operands.is_empty() {
                s.unify(run, has(ty))?;
            }
            for (operand, ty) in operands.into_iter().zip(types) {
                part(run, &mut s, context, operand, ty)?;
            }
        }
        Node::Exists(body) => {
            let (inner, _) = run.scope(context, term);
            part(run, &mut s, inner, body, expected)?;
        }
        Node::Forall(body) => {
            let (inner, rigid) = run.scope(context, term);
            let ty: TypeId = run.fresh();
            part(run, &mut s, inner, body, ty)?;
            let instance: TypeId = run.release(context, term, rigid, ty, &s.substitution)?;
            s.unify(run, has(instance))?;
        }
    }
    run.record(term, expected);
    let returned: Line = s.returned(run)?;
    run.leave(returned, Line::default())?;
    Ok(s)
}

/// Calls M(SΓ, e, Sρ), and adds its substitution to S.
fn part(run: &mut Run, s: &mut Product, at: ContextId, term: TermId, ty: TypeId) -> Result<()> {
    let (context, term) = run.unwrap_scope(at, term);
    let (context, expected) = (s.context(run, context)?, s.apply(run, ty));
    let next: Product = deep(|| m(run, context, term, expected))?;
    s.then(run, next);
    Ok(())
}

fn define(run: &mut Run, s: &mut Product, context: ContextId, group: &Group) -> Result<ContextId> {
    let mut opened = run.open(context, group);
    s.unify(run, take(&mut opened.patterns.equations))?;
    for [_, definition] in &group.bindings {
        let ty: TypeId = opened.expected().unwrap_or_else(|| run.fresh());
        part(run, s, opened.context, *definition, ty)?;
        run.define(group, &mut opened, ty);
    }
    s.close(run, context, opened)
}
