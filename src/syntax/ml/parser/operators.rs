//! Groups the operands and operators of an expression by precedence.

use super::{Parsed, Parser};
use crate::base::error::Error;
use crate::base::span::Span;
use crate::base::stack::deep;
use crate::ir::operators::{Precedence, infix};
use crate::syntax::ml::grammar::Rule;
use crate::syntax::ml::token::Token;
use crate::syntax::tree::{Expression, ExpressionKind, Name};

impl<'a> Parser<'_, 'a> {
    /// `e; e; …`
    pub(super) fn sequence(&mut self) -> Parsed<Expression<'a>> {
        let mut last: Expression = self.expression()?;
        let start: Span = last.span;
        let mut effects = self.new_list();
        while self.cursor.accept(Token::Semicolon) && self.cursor.is_at_rule(Rule::expression) {
            effects.push(last);
            last = self.expression()?;
        }
        if effects.is_empty() {
            return Ok(last);
        }
        let kind = ExpressionKind::Sequence {
            effects: effects.into_bump_slice(),
            last: self.alloc(last),
        };
        let span: Span = start.to(last.span);
        Ok(Expression { kind, span })
    }

    pub(super) fn expression(&mut self) -> Parsed<Expression<'a>> {
        let start: Span = self.cursor.enter();
        let expression: Expression = self.operations(Precedence::Sequence)?;
        self.cursor.leave(start);
        Ok(expression)
    }

    /// The right operand of an operator of precedence `outer`: operands for as long as the
    /// operators between them bind more tightly.
    pub(super) fn operations(&mut self, outer: Precedence) -> Parsed<Expression<'a>> {
        deep(|| {
            let mut left: Expression = self.operand()?;
            while let Some(level) = self.next_operator_inside(outer) {
                left = match self.cursor.token() {
                    Some(Token::Comma) => self.tuple(left)?,
                    Some(Token::LeftArrow) => return Err(cannot_be_set(left.span)),
                    _ => self.binary_operation(left, level)?,
                };
            }
            Ok(left)
        })
    }

    /// The precedence of the next operator, if it belongs inside the right operand of `outer`.
    fn next_operator_inside(&self, outer: Precedence) -> Option<Precedence> {
        self.cursor.token()?;
        let level: Precedence = infix(self.cursor.next_text()).unwrap_or(Precedence::Compare);
        let binds_tighter: bool = level > outer || (level == outer && level.groups_right());
        // An attribute applies to all before it that is joined by `::` or by anything tighter, so
        // `1 + 2 [@a] * 3` is `(1 + 2) * 3`.
        let is_ended: bool = outer >= Precedence::Cons && self.is_after_attribute();
        (binds_tighter && !is_ended).then_some(level)
    }

    pub(super) fn is_after_attribute(&self) -> bool {
        self.cursor.attributes().next().is_some()
    }

    /// `first, e, …`
    fn tuple(&mut self, first: Expression<'a>) -> Parsed<Expression<'a>> {
        let mut components = self.new_list();
        components.push(first);
        while self.cursor.accept(Token::Comma) {
            components.push(self.operations(Precedence::Tuple)?);
        }
        Ok(Expression {
            kind: ExpressionKind::Tuple(components.into_bump_slice()),
            span: self.cursor.span_from(first.span),
        })
    }

    /// `left • e`
    fn binary_operation(
        &mut self,
        left: Expression<'a>,
        level: Precedence,
    ) -> Parsed<Expression<'a>> {
        let operator: Name = self.infix_operator();
        let right: Expression = self.operations(level)?;
        let kind: ExpressionKind = match operator.text {
            "::" => ExpressionKind::Cons {
                head: self.alloc(left),
                tail: self.alloc(right),
            },
            _ => ExpressionKind::Binary {
                left: self.alloc(left),
                operator: self.mention(operator.text, operator.span),
                right: self.alloc(right),
            },
        };
        let span: Span = left.span.to(right.span);
        Ok(Expression { kind, span })
    }

    fn infix_operator(&mut self) -> Name<'a> {
        let is_joined: bool = self.cursor.is_at(Token::Joined);
        let operator: Name = self.cursor.take();
        if is_joined {
            // Its two halves follow, for the places where it is no operator.
            self.cursor.skip();
            self.cursor.skip();
        }
        operator
    }

    /// `- e`. A sign joins a number, as in OCaml, and is a function of anything else.
    pub(super) fn negation(&mut self) -> Parsed<ExpressionKind<'a>> {
        let sign: Name = self.cursor.take();
        let operand: Expression = deep(|| self.operand())?;
        if let ExpressionKind::Literal(literal) = operand.kind
            && let Some(signed) = self.signed(sign.text, literal)
        {
            return Ok(ExpressionKind::Literal(signed));
        }
        let function: &str = self.arena.alloc_str(&format!("~{}", sign.text));
        Ok(ExpressionKind::Unary {
            operator: self.mention(function, sign.span),
            operand: self.alloc(operand),
        })
    }

    /// `!e`
    pub(super) fn prefix_application(&mut self) -> Parsed<ExpressionKind<'a>> {
        let operator: Expression = self.variable();
        let operand: Expression = deep(|| self.atom())?;
        Ok(ExpressionKind::Apply {
            function: self.alloc(operator),
            argument: self.alloc(operand),
        })
    }
}

fn cannot_be_set(target: Span) -> Error {
    let message = "`<-` sets a field or an element, and this is neither";
    Error::ill_typed(target, message).note("a reference is set with `:=`")
}
