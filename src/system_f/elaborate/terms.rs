//! The System F term for each step of an ML derivation.

use super::Elaborator;
use crate::base::error::Error;
use crate::base::span::Span;
use crate::base::stack::deep;
use crate::ir::view::Expr;
use crate::kernel::certificate::{NameId, Rule, Step, StepId, TypeId};
use crate::kernel::system_f::certificate::Form;
use crate::system_f::translation::{HiddenMeaning, Scheme, variable_hint};
use rustc_hash::FxHashMap;

/// Why a term is wanted at another scheme than its own.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Coercion {
    /// The new quantifiers bind variables that are free in the term.
    Generalization,
    /// The term is closed under them: they only occur in its type arguments.
    Instantiation,
}

impl Elaborator<'_> {
    pub(super) fn term(&mut self, step: StepId) -> Result<StepId, Error> {
        deep(|| self.term_for_rule(&self.ml[step]))
    }

    fn term_for_rule(&mut self, step: &Step) -> Result<StepId, Error> {
        let scheme = Scheme::of(self.ml, step.ty);
        match (step.rule, self.ml.expr(step.term), &step.premises[..]) {
            (Rule::Gen | Rule::Rigid, _, &[premise]) => {
                self.coerced(premise, &scheme, Coercion::Generalization)
            }
            (Rule::Inst, _, &[premise]) => self.coerced(premise, &scheme, Coercion::Instantiation),
            // Every type is explicit already, so an annotation and its binder add nothing.
            (_, Expr::Exists { .. } | Expr::Annotated { .. }, &[premise]) => self.term(premise),
            (_, Expr::Variable(name), _) => {
                let name: NameId = self.name(name);
                self.variable(name, &scheme)
            }
            (_, Expr::Lambda { parameter, .. }, &[.., body]) => self.lambda(step, parameter, body),
            (_, Expr::Let { definitions, .. }, &[ref premises @ .., body]) => {
                let bound: Vec<TypeId> =
                    self.schemes_bound_between(step.context, self.ml[body].context);
                let groups = self.definitions(definitions, premises, &bound)?;
                self.let_in(groups, body)
            }
            (_, expr, premises) => self.form(expr, step.ty, premises),
        }
    }

    /// The term of a step, at another scheme.
    pub(super) fn coerced(
        &mut self,
        step: StepId,
        to: &Scheme,
        coercion: Coercion,
    ) -> Result<StepId, Error> {
        let from = Scheme::of(self.ml, self.ml[step].ty);
        self.coerce(&from, to, coercion, |elaborator| elaborator.term(step))
    }

    /// A System F variable at a scheme, which is its own or an instance.
    pub(super) fn variable(&mut self, name: NameId, to: &Scheme) -> Result<StepId, Error> {
        let from: Scheme = self.scheme_of(name).unwrap_or(to).clone();
        self.coerce(&from, to, Coercion::Instantiation, |elaborator| {
            let ty: TypeId = match elaborator.builder.look_up(name) {
                Some(ty) => ty,
                None => elaborator.scheme(&from)?,
            };
            Ok(elaborator.builder.step(Form::Var(name), ty, []))
        })
    }

    /// `Λᾱ. e [τ̄]`, which has the scheme `to` if the term e that `build` makes has the scheme `from`.
    /// The ᾱ are the quantifiers of `to`, and the τ̄ are what it has for those of `from`.
    pub(super) fn coerce(
        &mut self,
        from: &Scheme,
        to: &Scheme,
        coercion: Coercion,
        build: impl FnOnce(&mut Self) -> Result<StepId, Error>,
    ) -> Result<StepId, Error> {
        if from == to {
            return build(self);
        }
        let mut hidden: Vec<HiddenMeaning> = Vec::new();
        let mut postponed: Vec<(TypeId, TypeId)> = Vec::new();
        for &quantifier in &to.quantifiers {
            let hint: NameId = variable_hint(&mut self.builder, 0);
            let variable: TypeId = self.builder.bind_type_variable(hint)?;
            // Where the term has the same row for a variable of its own, that row must not mean the
            // new variable until the term is built.
            if coercion == Coercion::Generalization && !from.quantifiers.contains(&quantifier) {
                hidden.push(self.translation.define(quantifier, variable));
            } else {
                postponed.push((quantifier, variable));
            }
        }
        let mut term: StepId = build(self)?;
        for (quantifier, variable) in postponed {
            hidden.push(self.translation.define(quantifier, variable));
        }
        term = self.instantiate(term, from, to.body)?;
        for meaning in hidden {
            self.translation.restore(meaning);
            term = self.builder.type_lambda(term)?;
        }
        Ok(term)
    }

    /// `term [τ̄]`, for a System F term of the scheme `from`, at the ML type `instance`.
    fn instantiate(
        &mut self,
        mut term: StepId,
        from: &Scheme,
        instance: TypeId,
    ) -> Result<StepId, Error> {
        let images: FxHashMap<TypeId, TypeId> =
            self.ml.images(from.body, instance).into_iter().collect();
        for quantifier in &from.quantifiers {
            let argument: TypeId = self.ty(*images.get(quantifier).unwrap_or(quantifier))?;
            term = self.builder.apply_to_type(term, argument)?;
        }
        // The builder has worked a type out, but it is ML's that the kernel should confirm.
        let ty: TypeId = self.ty(instance)?;
        self.builder.claim_type(term, ty);
        Ok(term)
    }

    /// A form that binds nothing.
    fn form(&mut self, expr: Expr, ty: TypeId, premises: &[StepId]) -> Result<StepId, Error> {
        let mut parts: Vec<StepId> = Vec::with_capacity(premises.len());
        for &premise in premises {
            parts.push(self.term(premise)?);
        }
        let ty: TypeId = self.ty(ty)?;
        let form: Form = match (expr, &parts[..]) {
            (Expr::List(_), items) => return self.list(ty, items, None),
            (Expr::Cons { .. }, &[head, tail]) => return self.list(ty, &[head], Some(tail)),
            (Expr::Literal(text), _) => Form::Literal(self.name(text)),
            (Expr::Apply { .. }, _) => Form::App,
            (Expr::Sequence { .. }, _) => Form::Seq,
            (Expr::Tuple(_), _) => Form::Tuple,
            (Expr::If { else_branch, .. }, _) => {
                if else_branch.is_none() {
                    let unit: NameId = self.builder.name("()");
                    parts.push(self.builder.step(Form::Literal(unit), ty, []));
                }
                Form::If
            }
            _ => unreachable!("no other form is covered"),
        };
        Ok(self.builder.step(form, ty, parts))
    }

    /// `cons [τ] item (…)` for each item, ending in `tail` or else in `nil [τ]`. All the arguments are
    /// System F's.
    fn list(
        &mut self,
        list_type: TypeId,
        items: &[StepId],
        tail: Option<StepId>,
    ) -> Result<StepId, Error> {
        let (_, &[element]) = self.builder.certificate().ty(list_type) else {
            unreachable!("the kernel gives a list only a list type");
        };
        let mut list: StepId = match tail {
            Some(tail) => tail,
            None => self.list_constructor(self.list_constructors.nil, element)?,
        };
        for &item in items.iter().rev() {
            let cons: StepId = self.list_constructor(self.list_constructors.cons, element)?;
            let partial: StepId = self.builder.apply(cons, item);
            list = self.builder.apply(partial, list);
        }
        Ok(list)
    }

    /// `constructor [element]`
    fn list_constructor(&mut self, constructor: &str, element: TypeId) -> Result<StepId, Error> {
        let name: NameId = self.builder.name(constructor);
        let ty: Option<TypeId> = self.builder.constant(constructor, Span::default())?;
        let ty: TypeId = ty.expect("the prelude has both constructors of lists");
        let variable: StepId = self.builder.step(Form::Var(name), ty, []);
        self.builder.apply_to_type(variable, element)
    }
}
