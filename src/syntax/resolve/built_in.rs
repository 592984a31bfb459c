//! The constructors of `list`, `bool` and `unit`, which have core terms of their own.
//!
//! A program may declare its own `[]`, `(::)`, `true`, `false` or `()`. The sugar for lists then
//! means those. OCaml still picks the built-in one where that type is expected. No term can leave
//! that choice to inference, so it is made here where the text shows the type, and inference gives
//! no verdict anywhere else.

use super::scope::Meaning;
use super::terms::Role;
use super::{Resolved, Resolver};
use crate::base::error::Error;
use crate::base::span::Span;
use crate::base::stack::deep;
use crate::ir::view::{Expr, Pattern};
use crate::kernel::certificate::{NameId, TermId};
use crate::syntax::prelude::Namespace;
use crate::syntax::tree::{Expression, ExpressionKind, Type, TypeKind};

const NIL: &str = "[]";
pub(super) const CONS: &str = "(::)";

pub(super) fn is_built_in(constructor: &str) -> bool {
    matches!(constructor, NIL | CONS | "()" | "true" | "false")
}

pub(super) fn unpaired_cons(span: Span) -> Error {
    let message = "the constructor (::) takes 2 arguments, written as a pair";
    Error::ill_typed(span, message)
}

impl Resolver<'_> {
    /// Whether a constructor of the program's hides the built-in one of this name.
    pub(super) fn is_redeclared(&self, name: &str) -> bool {
        self.declared.has_built_in_name
            && matches!(
                self.meaning_of(Namespace::Value, name),
                Meaning::Member(_) | Meaning::Exception
            )
    }

    /// An expression that is annotated with `ty`.
    pub(super) fn expression_of_type(
        &mut self,
        expression: &Expression,
        ty: &Type,
    ) -> Resolved<TermId> {
        if self.declared.has_built_in_name
            && let TypeKind::Named { name, .. } = self.reading(ty)?
            && matches!(name.text, "list" | "bool" | "unit")
            && self.type_meaning(&name) == Meaning::Standard
        {
            return self.expression_of_built_in_type(expression);
        }
        self.expression(expression)
    }

    /// An expression that must be a `list`, a `bool` or a `unit`, as a condition must.
    pub(super) fn expression_of_built_in_type(
        &mut self,
        expression: &Expression,
    ) -> Resolved<TermId> {
        let span: Span = expression.span;
        match expression.kind {
            ExpressionKind::Construct {
                constructor,
                argument: None,
            } if is_built_in(constructor.text) && constructor.text != CONS => {
                self.add_constant(Role::Expression, constructor.text, span)
            }
            ExpressionKind::List(items) => {
                let items: Vec<TermId> = self.expressions(items)?;
                self.add_built_in_list(Role::Expression, &items, span)
            }
            ExpressionKind::Cons { head, tail } => {
                let head: TermId = self.expression(head)?;
                let tail: TermId = deep(|| self.expression_of_built_in_type(tail))?;
                self.add_built_in_cons(Role::Expression, head, tail, span)
            }
            _ => self.expression(expression),
        }
    }

    /// The built-in `true`, `false`, `()` or `[]`.
    pub(super) fn add_constant(&mut self, role: Role, name: &str, span: Span) -> Resolved<TermId> {
        match name {
            NIL => self.add_built_in_list(role, &[], span),
            _ => self.add_literal(role, name, span),
        }
    }

    /// `head :: tail`, with the `(::)` that is in scope.
    pub(super) fn add_cons(
        &mut self,
        role: Role,
        head: TermId,
        tail: TermId,
        span: Span,
    ) -> Resolved<TermId> {
        if !self.is_redeclared(CONS) {
            return self.add_built_in_cons(role, head, tail, span);
        }
        let pair: TermId = self.add_tuple(role, &[head, tail], span)?;
        let cons: NameId = self.tables.name(CONS);
        self.add_construct(role, cons, Some(pair), span)
    }

    /// `[a; b]`, which is `a :: b :: []` with the constructors that are in scope.
    pub(super) fn add_list(
        &mut self,
        role: Role,
        items: &[TermId],
        span: Span,
    ) -> Resolved<TermId> {
        // The tail of the built-in `(::)` is expected to be a built-in list.
        if !self.is_redeclared(CONS) {
            return self.add_built_in_list(role, items, span);
        }
        let mut list: TermId = if self.is_redeclared(NIL) {
            let nil: NameId = self.tables.name(NIL);
            self.add_construct(role, nil, None, span)?
        } else {
            self.add_built_in_list(role, &[], span)?
        };
        for item in items.iter().rev() {
            list = self.add_cons(role, *item, list, span)?;
        }
        Ok(list)
    }

    pub(super) fn add_built_in_cons(
        &mut self,
        role: Role,
        head: TermId,
        tail: TermId,
        span: Span,
    ) -> Resolved<TermId> {
        match role {
            Role::Expression => self.add_expr(Expr::Cons { head, tail }, span),
            Role::Pattern => self.add_pattern(Pattern::Cons { head, tail }, span),
        }
    }

    fn add_built_in_list(&mut self, role: Role, items: &[TermId], span: Span) -> Resolved<TermId> {
        match role {
            Role::Expression => self.add_expr(Expr::List(items), span),
            Role::Pattern => self.add_pattern(Pattern::List(items), span),
        }
    }
}
