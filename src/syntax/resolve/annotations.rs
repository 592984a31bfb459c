//! Annotations on terms, and the quantifiers that bind their variables.

use super::definitions::Level;
use super::terms::Role;
use super::{Resolved, Resolver};
use crate::base::span::Span;
use crate::ir::view::Expr;
use crate::kernel::certificate::{TermId, TypeId};
use crate::syntax::front_end::AnnotationScope;
use crate::syntax::tree::{Expression, Quantifier, Scheme, Type};

impl Resolver<'_> {
    /// `∀α. e`
    pub(super) fn forall(
        &mut self,
        quantifiers: &[Quantifier],
        body: &Expression,
        span: Span,
    ) -> Resolved<TermId> {
        let (variables, body) = self.under_quantifiers(quantifiers, |it| it.expression(body))?;
        let variables: &[TypeId] = &variables;
        self.add_expr(Expr::Rigid { variables, body }, span)
    }

    /// `∃α. e`
    pub(super) fn exists(
        &mut self,
        quantifiers: &[Quantifier],
        body: &Expression,
        span: Span,
    ) -> Resolved<TermId> {
        let (variables, body) = self.under_quantifiers(quantifiers, |it| it.expression(body))?;
        let exists = Expr::Exists {
            variables: &variables,
            body,
            is_implicit: false,
        };
        self.add_expr(exists, span)
    }

    /// `(inner : scheme)`
    pub(super) fn annotated(
        &mut self,
        inner: &Expression,
        scheme: &Scheme,
        span: Span,
    ) -> Resolved<TermId> {
        let term: TermId = if scheme.quantifiers.is_empty() {
            let inner: TermId = self.expression_of_type(inner, &scheme.body)?;
            self.annotate(Role::Expression, inner, &scheme.body)?
        } else {
            self.with_scheme(inner, scheme, Level::Inner)?
        };
        Ok(self.widen(term, span))
    }

    /// `(term : ty)`
    pub(super) fn annotate(&mut self, role: Role, term: TermId, ty: &Type) -> Resolved<TermId> {
        let demanded: Vec<TypeId> = self.annotation(ty)?;
        self.add_annotations(role, term, &demanded, ty.span)
    }

    fn add_annotations(
        &mut self,
        role: Role,
        mut term: TermId,
        types: &[TypeId],
        span: Span,
    ) -> Resolved<TermId> {
        for ty in types {
            term = self.add_annotated(role, term, *ty, span)?;
        }
        Ok(term)
    }

    /// The types that an annotation demands: one, and for each `τ as 'a` in it another, which has
    /// τ where the one before has `'a`. A term of both types makes the two equal.
    pub(super) fn annotation(&mut self, ty: &Type) -> Resolved<Vec<TypeId>> {
        if !self.are_aliases_equations() {
            return Ok(vec![self.type_with_local_aliases(ty)?]);
        }
        let mut latest: TypeId = self.ty(ty)?;
        let mut demanded: Vec<TypeId> = vec![latest];
        for alias in std::mem::take(&mut self.types.aliases).into_iter().rev() {
            latest = self.substitute(latest, &[alias.variable], &[alias.meaning], alias.span)?;
            demanded.push(latest);
        }
        Ok(demanded)
    }

    /// The value of `let x : ∀α. τ = value`, which is `∀α. (value : τ)`.
    pub(super) fn with_scheme(
        &mut self,
        value: &Expression,
        scheme: &Scheme,
        level: Level,
    ) -> Resolved<TermId> {
        let count: usize = self.types.explicit.len();
        let (variables, body) = self.under_quantifiers(scheme.quantifiers, |resolver| {
            let demanded: Vec<TypeId> = resolver.annotation(&scheme.body)?;
            // In OCaml the quantifiers do not reach the value, whose own `'a` may yet stand for
            // one of them. It is then scoped inside them.
            if !resolver.policy.has_paper_types {
                resolver.types.explicit.truncate(count);
            }
            let has_own_scope: bool = !scheme.quantifiers.is_empty()
                && level == Level::Phrase
                && resolver.policy.annotation_scope == AnnotationScope::Phrase;
            let value: TermId = if has_own_scope {
                resolver.in_implicit_scope(value)?
            } else {
                resolver.expression_of_type(value, &scheme.body)?
            };
            resolver.add_annotations(Role::Expression, value, &demanded, scheme.span)
        })?;
        if variables.is_empty() {
            return Ok(body);
        }
        let variables: &[TypeId] = &variables;
        self.add_expr(Expr::Rigid { variables, body }, self.span(body))
    }
}
