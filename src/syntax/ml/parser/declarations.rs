//! Declarations of types and exceptions.

use super::{Parsed, Parser};
use crate::base::error::Error;
use crate::base::span::Span;
use crate::syntax::ml::grammar::Rule;
use crate::syntax::ml::token::Token;
use crate::syntax::tree::{
    Constructor, FieldDeclaration, Name, TypeDeclaration, TypeDefinition, TypeGroup, TypeParameter,
};

impl<'a> Parser<'_, 'a> {
    /// `type nonrec … and …`
    pub(super) fn type_definition(&mut self) -> Parsed<TypeGroup<'a>> {
        let start: Span = self.cursor.enter();
        self.cursor.skip();
        let group = TypeGroup {
            is_recursive: !self.cursor.accept(Token::Nonrec),
            declarations: self.each(Self::type_declaration)?,
        };
        self.cursor.leave(start);
        Ok(group)
    }

    /// `('a, 'b) t = …`
    fn type_declaration(&mut self) -> Parsed<TypeDeclaration<'a>> {
        let start: Span = self.cursor.enter();
        let mut parameters = self.new_list();
        self.cursor.accept(Token::LeftParenthesis);
        while self.cursor.is_at_rule(Rule::type_parameter) {
            parameters.push(self.type_parameter()?);
            self.cursor.accept(Token::Comma);
        }
        self.cursor.accept(Token::RightParenthesis);
        let name: Name = self.cursor.take();
        let definition: TypeDefinition = self.type_body()?;
        self.cursor.leave(start);
        Ok(TypeDeclaration {
            name,
            parameters: parameters.into_bump_slice(),
            definition,
            is_unboxed: self.cursor.attributes().any(is_unboxed_attribute),
        })
    }

    /// `+!'a`
    fn type_parameter(&mut self) -> Parsed<TypeParameter<'a>> {
        let start: Span = self.cursor.enter();
        let mut signs = String::new();
        loop {
            match self.cursor.token() {
                None | Some(Token::Underscore) => break,
                Some(Token::Joined) => self.cursor.skip(),
                Some(_) => signs += self.cursor.take().text,
            }
        }
        let name: Option<&str> = self.cursor.rule().map(|_| self.type_variable().text);
        let span: Span = self.cursor.leave(start);
        if !["", "+", "-", "!", "+!", "-!", "!+", "!-"].contains(&signs.as_str()) {
            let message = format!("syntax error: `{signs}` cannot stand before a parameter");
            return Err(Error::syntax(span, message));
        }
        Ok(TypeParameter {
            name,
            is_covariant: signs.contains('+'),
            is_contravariant: signs.contains('-'),
            is_injective: signs.contains('!'),
            span,
        })
    }

    /// What follows the name of a declared type.
    fn type_body(&mut self) -> Parsed<TypeDefinition<'a>> {
        self.cursor.skip_tokens();
        Ok(match self.cursor.rule() {
            None => TypeDefinition::Abstract,
            Some(Rule::variant_type) => TypeDefinition::Variant(self.members(Self::variant)?),
            Some(Rule::record_type) => {
                TypeDefinition::Record(self.members(Self::field_declaration)?)
            }
            Some(_) => {
                TypeDefinition::Abbreviation(self.type_expression().map(|it| self.alloc(it))?)
            }
        })
    }

    fn members<T>(&mut self, read: fn(&mut Self) -> Parsed<T>) -> Parsed<&'a [T]> {
        let start: Span = self.cursor.enter();
        let members: &[T] = self.each(read)?;
        self.cursor.leave(start);
        Ok(members)
    }

    /// `C of τ * …`
    fn variant(&mut self) -> Parsed<Constructor<'a>> {
        let start: Span = self.cursor.enter();
        let is_two_brackets: bool = self.cursor.token().is_some_and(Token::opens_bracket);
        let mut name: Name = self.name();
        if is_two_brackets {
            let closer: Name = self.cursor.take();
            name = self.join(name, "", closer);
        }
        Ok(Constructor {
            name,
            arguments: self.each(Self::type_operand)?,
            span: self.cursor.leave(start),
        })
    }

    /// `mutable field : τ`
    fn field_declaration(&mut self) -> Parsed<FieldDeclaration<'a>> {
        let start: Span = self.cursor.enter();
        let is_mutable: bool = self.cursor.accept(Token::Mutable);
        let name: Name = self.cursor.take();
        self.cursor.skip_tokens();
        Ok(FieldDeclaration {
            name,
            is_mutable,
            ty: self.monomorphic_scheme()?,
            span: self.cursor.leave(start),
        })
    }

    /// `exception E of τ * …`
    pub(super) fn exception_definition(&mut self) -> Parsed<Constructor<'a>> {
        let start: Span = self.cursor.enter();
        self.cursor.skip_tokens();
        let exception: Constructor = self.variant()?;
        self.cursor.leave(start);
        Ok(exception)
    }
}

fn is_unboxed_attribute(attribute: &str) -> bool {
    let inside: Option<&str> = attribute
        .strip_prefix("[@@")
        .and_then(|rest| rest.strip_suffix(']'));
    matches!(inside.map(str::trim), Some("unboxed" | "ocaml.unboxed"))
}
