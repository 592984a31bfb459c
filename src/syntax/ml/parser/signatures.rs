//! The items of texts that are no program: signatures, assumptions and equations.

use super::{Parsed, Parser};
use crate::base::span::Span;
use crate::syntax::ml::grammar::Rule;
use crate::syntax::ml::token::Token;
use crate::syntax::tree::{Abbreviation, Equation, Specification, SpecificationKind, Type, Typing};

impl<'a> Parser<'_, 'a> {
    pub(super) fn specification(&mut self) -> Parsed<Specification<'a>> {
        let start: Span = self.cursor.enter();
        let kind: SpecificationKind = match self.cursor.rule() {
            Some(Rule::type_definition) => SpecificationKind::Types(self.type_definition()?),
            Some(Rule::exception_definition) => {
                SpecificationKind::Exception(self.exception_definition()?)
            }
            Some(Rule::open) => SpecificationKind::Open(self.open()),
            _ => self.value_specification()?,
        };
        let abbreviations: &[Abbreviation] = self.each(Self::abbreviation)?;
        self.cursor.leave(start);
        Ok(Specification {
            kind,
            abbreviations,
        })
    }

    /// `val x : σ`, the same after `external` or `assume`, or `- : σ`.
    fn value_specification(&mut self) -> Parsed<SpecificationKind<'a>> {
        let start: Span = self.cursor.enter();
        let is_assumed: bool = self.cursor.is_at(Token::Assume);
        let name: &str = if self.cursor.accept(Token::Minus) {
            "-"
        } else {
            self.cursor.skip();
            self.cursor.take().text
        };
        let typing: Typing = self.typing(name)?;
        self.cursor.leave(start);
        Ok(if is_assumed {
            SpecificationKind::Assumed(typing)
        } else {
            SpecificationKind::Value(typing)
        })
    }

    /// `τ1 = τ`
    fn abbreviation(&mut self) -> Parsed<Abbreviation<'a>> {
        let start: Span = self.cursor.enter();
        let name: &str = self.cursor.take().text;
        self.cursor.skip_tokens();
        let ty: Type = self.type_expression()?;
        self.cursor.leave(start);
        Ok(Abbreviation { name, ty })
    }

    /// `x : σ`
    pub(super) fn assumption(&mut self) -> Parsed<Typing<'a>> {
        let start: Span = self.cursor.enter();
        let name: &str = if self.cursor.is_at_rule(Rule::constructor) {
            self.path().text
        } else {
            self.cursor.take().text
        };
        let typing: Typing = self.typing(name)?;
        self.cursor.leave(start);
        Ok(typing)
    }

    /// The `: σ` after a name.
    fn typing(&mut self, name: &'a str) -> Parsed<Typing<'a>> {
        self.cursor.skip_tokens();
        let scheme = self.scheme()?;
        Ok(Typing { name, scheme })
    }

    /// `τ = τ`, or `(τ, τ)`
    pub(super) fn equation(&mut self) -> Parsed<Equation<'a>> {
        let start: Span = self.cursor.enter();
        self.cursor.skip_tokens();
        let left: Type = self.type_expression()?;
        self.cursor.skip_tokens();
        let right: Type = self.type_expression()?;
        self.cursor.leave(start);
        Ok(Equation { left, right })
    }
}
