//! Adds core terms to the tables, each with its place, and holds them to the nesting limit.

use super::{Resolved, Resolver};
use crate::base::span::Span;
use crate::ir::view::{Expr, Pattern};
use crate::kernel::certificate::{NameId, TermId, TypeId};
use crate::syntax::nesting::too_deep;

/// Which of the two a term is, for the forms that expressions and patterns share.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Expression,
    Pattern,
}

impl Resolver<'_> {
    pub(super) fn span(&self, term: TermId) -> Span {
        self.spans[term.row()]
    }

    /// From the first of two terms to the second.
    pub(super) fn span_of_both(&self, first: TermId, second: TermId) -> Span {
        self.span(first).to(self.span(second))
    }

    /// Gives a term the place of the node that it stands for, which has any parentheses in it.
    pub(super) fn widen(&mut self, term: TermId, span: Span) -> TermId {
        self.spans[term.row()] = span;
        term
    }

    #[inline]
    pub(super) fn add_expr(&mut self, expr: Expr, span: Span) -> Resolved<TermId> {
        let term: TermId = self.tables.add_expr(expr);
        self.place(term, span)
    }

    #[inline]
    pub(super) fn add_pattern(&mut self, pattern: Pattern, span: Span) -> Resolved<TermId> {
        let term: TermId = self.tables.add_pattern(pattern);
        self.place(term, span)
    }

    /// Records where the term that has just been added stands.
    #[inline]
    pub(super) fn place(&mut self, term: TermId, span: Span) -> Resolved<TermId> {
        self.spans.push(span);
        // No term is higher than the number of those before it.
        if term.row() > self.options.limits.nesting {
            self.check_height(term)?;
        }
        Ok(term)
    }

    /// Finds the heights that are missing, up to that of `term`, which must be within the limit.
    fn check_height(&mut self, term: TermId) -> Resolved<()> {
        for row in self.heights.len()..=term.row() {
            let children: &[TermId] = self.tables.children(TermId(row as u32));
            let heights = children.iter().map(|child| self.heights[child.row()] + 1);
            self.heights.push(heights.max().unwrap_or(0));
        }
        if self.heights[term.row()] as usize > self.options.limits.nesting {
            let start: usize = self.span(term).start as usize;
            return Err(too_deep(Span::new(start, start), &self.options.limits));
        }
        Ok(())
    }

    /// Removes every term but the first `count`.
    pub(super) fn keep_first_terms(&mut self, count: usize) {
        self.tables.terms.truncate(count);
        self.spans.truncate(count);
        self.heights.truncate(count);
        self.primitives.split_off(&TermId(count as u32));
    }

    /// `function argument`
    pub(super) fn add_application(
        &mut self,
        function: TermId,
        argument: TermId,
    ) -> Resolved<TermId> {
        let span: Span = self.span_of_both(function, argument);
        self.add_expr(Expr::Apply { function, argument }, span)
    }

    // The forms that expressions and patterns share

    pub(super) fn add_literal(&mut self, role: Role, text: &str, span: Span) -> Resolved<TermId> {
        let text: NameId = self.tables.name(text);
        match role {
            Role::Expression => self.add_expr(Expr::Literal(text), span),
            Role::Pattern => self.add_pattern(Pattern::Literal(text), span),
        }
    }

    pub(super) fn add_tuple(
        &mut self,
        role: Role,
        components: &[TermId],
        span: Span,
    ) -> Resolved<TermId> {
        match role {
            Role::Expression => self.add_expr(Expr::Tuple(components), span),
            Role::Pattern => self.add_pattern(Pattern::Tuple(components), span),
        }
    }

    pub(super) fn add_construct(
        &mut self,
        role: Role,
        constructor: NameId,
        argument: Option<TermId>,
        span: Span,
    ) -> Resolved<TermId> {
        match role {
            Role::Expression => {
                let expr = Expr::Construct {
                    constructor,
                    argument,
                };
                self.add_expr(expr, span)
            }
            Role::Pattern => {
                let pattern = Pattern::Construct {
                    constructor,
                    argument,
                };
                self.add_pattern(pattern, span)
            }
        }
    }

    /// `(inner : ty)`, where the type is written at `type_span`.
    pub(super) fn add_annotated(
        &mut self,
        role: Role,
        inner: TermId,
        ty: TypeId,
        type_span: Span,
    ) -> Resolved<TermId> {
        let span: Span = self.span(inner).to(type_span);
        match role {
            Role::Expression => self.add_expr(Expr::Annotated { inner, ty }, span),
            Role::Pattern => self.add_pattern(Pattern::Annotated { inner, ty }, span),
        }
    }
}
