//! Algorithm W (Milner 1978; Damas and Milner 1982): W(Γ, e) = (S, τ) such that SΓ ⊢ e : τ.
//!
//! It works from the leaves up, so it fails only where two finished parts do not fit.

use super::{prelude::*, product::Product};

pub(super) fn phrase(run: &mut Run, context: ContextId, term: TermId) -> Result<ContextId> {
    run.title("Algorithm W", term)?;
    let mut s = Product::default();
    let after: ContextId = match language::definition(&run.tables, term) {
        Some(group) => define(run, &mut s, context, &group)?,
        None => part(run, &mut s, context, term).map(|_| context)?,
    };
    run.commit(&s.substitution);
    Ok(after)
}

fn w(run: &mut Run, context: ContextId, term: TermId) -> Result<(Product, TypeId)> {
    let (gamma, e) = run.arguments(context, term)?;
    run.enter(math!("𝒲(#, #)", gamma, e), Line::default())?;
    let (mut s, mut note) = (Product::default(), Line::default());
    let ty: TypeId = match run.node(term) {
        // W(Γ, x) = (Id, τ[β̄/ᾱ])  where Γ(x) = ∀ᾱ. τ
        Node::Var(x) => {
            let ty: TypeId;
            (ty, note) = run.instance(context, x, term)?;
            ty
        }
        // W(Γ, λx. e) = (S, Sβ → τ)  where (S, τ) = W((Γ, x : β), e)
        Node::Fun(parameter, body) => {
            let (inner, pattern) = run.parameter(context, parameter);
            s.unify(run, pattern.equations)?;
            let result: TypeId = part(run, &mut s, inner, body)?;
            run.tables.arrow(pattern.types[0], result)
        }
        // W(Γ, e₁ e₂) = (VS₂S₁, Vβ)  where (S₁, τ₁) = W(Γ, e₁), (S₂, τ₂) = W(S₁Γ, e₂),
        //                                  V = U(S₂τ₁, τ₂ → β)
        Node::App(function, argument) => {
            let function: TypeId = part(run, &mut s, context, function)?;
            let argument: TypeId = part(run, &mut s, context, argument)?;
            let result: TypeId = run.fresh();
            let arrow: TypeId = run.tables.arrow(argument, result);
            s.unify(run, vec![Equation::new(function, arrow, term)])?;
            result
        }
        // W(Γ, let x = e₁ in e₂) = (S₂S₁, τ₂)  where (S₁, τ₁) = W(Γ, e₁),
        //                                            (S₂, τ₂) = W((S₁Γ, x : gen(S₁Γ, τ₁)), e₂)
        Node::Let(group, body) => {
            let inner: ContextId = define(run, &mut s, context, &group)?;
            part(run, &mut s, inner, body)?
        }
        Node::Operation(operands, mut operation) => {
            operation.announce(run)?;
            for operand in operands {
                let ty: TypeId = part(run, &mut s, context, operand)?;
                let equations: Vec<Equation> = operation.demand(run, context, ty);
                s.unify(run, equations)?;
            }
            operation.result(run)
        }
        Node::Exists(body) => {
            let (inner, _) = run.scope(context, term);
            part(run, &mut s, inner, body)?
        }
        Node::Forall(body) => {
            let (inner, rigid) = run.scope(context, term);
            let ty: TypeId = part(run, &mut s, inner, body)?;
            run.release(context, term, rigid, ty, &s.substitution)?
        }
    };
    let ty: TypeId = s.apply(run, ty);
    let returned: Line = s.returned(run)?;
    run.leave(math!("(#, #)", returned, ty), note)?;
    Ok((s, run.record(term, ty)))
}

/// Calls W(SΓ, e), and adds its substitution to S.
fn part(run: &mut Run, s: &mut Product, context: ContextId, term: TermId) -> Result<TypeId> {
    let (context, term) = run.unwrap_scope(context, term);
    let context: ContextId = s.context(run, context)?;
    let (next, ty) = deep(|| w(run, context, term))?;
    s.then(run, next);
    Ok(ty)
}

fn define(run: &mut Run, s: &mut Product, context: ContextId, group: &Group) -> Result<ContextId> {
    let mut opened = run.open(context, group);
    s.unify(run, take(&mut opened.patterns.equations))?;
    for [_, definition] in &group.bindings {
        let ty: TypeId = part(run, s, opened.context, *definition)?;
        let equations: Vec<Equation> = run.define(group, &mut opened, ty);
        s.unify(run, equations)?;
    }
    s.close(run, context, opened)
}
