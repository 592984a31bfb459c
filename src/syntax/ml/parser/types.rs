//! Types and schemes. From loosest to tightest, their operators are `as`, `->`, `+` and `*`.

use super::{Parsed, Parser};
use crate::base::error::Error;
use crate::base::span::Span;
use crate::base::stack::deep;
use crate::syntax::ml::grammar::Rule;
use crate::syntax::ml::token::Token;
use crate::syntax::tree::{Name, Path, Quantifier, Scheme, Type, TypeKind};
use bumpalo::collections::Vec as ArenaVec;

/// One of the things that stand side by side in an applied type.
#[derive(Clone, Copy)]
struct TypeAtom<'a> {
    /// The name, if it is one with no parentheses around it.
    name: Option<Path<'a>>,
    /// What it supplies as arguments: one type, or several as in `(a, b)`.
    types: &'a [Type<'a>],
    span: Span,
}

impl<'a> Parser<'_, 'a> {
    /// `∀α. 'a 'b. type a. τ`
    pub(super) fn scheme(&mut self) -> Parsed<Scheme<'a>> {
        let start: Span = self.cursor.enter();
        let mut quantifiers = self.new_list();
        while !self.cursor.is_at_rule(Rule::type_expression) {
            let is_abstract: bool = self.cursor.is_at(Token::Type);
            self.cursor.skip_tokens();
            for quantifier in self.bound_variables() {
                quantifiers.push(if is_abstract {
                    Quantifier::Abstract(quantifier.name())
                } else {
                    *quantifier
                });
            }
        }
        Ok(Scheme {
            quantifiers: quantifiers.into_bump_slice(),
            body: self.type_expression()?,
            span: self.cursor.leave(start),
        })
    }

    /// A scheme in a place where Hindley-Milner has only types.
    pub(super) fn monomorphic_scheme(&mut self) -> Parsed<Type<'a>> {
        let scheme: Scheme = self.scheme()?;
        if !scheme.quantifiers.is_empty() {
            let construct = "a quantifier inside a type, as in a polymorphic field";
            return Err(Error::unsupported(scheme.span, construct));
        }
        Ok(scheme.body)
    }

    /// `a, 'b γ.`, or the same after a `μ`.
    pub(super) fn bound_variables(&mut self) -> &'a [Quantifier<'a>] {
        let follows_mu: bool = self.cursor.is_at_rule(Rule::mu_variables);
        let start: Span = self.cursor.enter();
        let mut variables = self.new_list();
        if follows_mu {
            // The first variable may be written up against it, as one name.
            let first: &str = &self.cursor.take().text['μ'.len_utf8()..];
            push_quantifiers(&mut variables, first);
        }
        while !self.cursor.is_at_end() {
            match self.cursor.token() {
                None => variables.push(Quantifier::Ticked(self.type_variable().text)),
                Some(Token::Comma | Token::Dot | Token::PathDot) => self.cursor.skip(),
                Some(_) => push_quantifiers(&mut variables, self.cursor.take().text),
            }
        }
        self.cursor.leave(start);
        variables.into_bump_slice()
    }

    /// `'a`. Its text is without the tick.
    pub(super) fn type_variable(&mut self) -> Name<'a> {
        let start: Span = self.cursor.enter();
        let span: Span = self.cursor.leave(start);
        let text: &str = self.cursor.text_at(span)[1..].trim_start();
        Name { text, span }
    }

    /// `: τ`, if it is there.
    pub(super) fn type_after_colon(&mut self) -> Parsed<Option<Type<'a>>> {
        if !self.cursor.accept(Token::Colon) {
            return Ok(None);
        }
        self.type_expression().map(Some)
    }

    /// A `type_expression` or a `binder_type`.
    pub(super) fn type_expression(&mut self) -> Parsed<Type<'a>> {
        let start: Span = self.cursor.enter();
        let mut ty: Type = deep(|| self.arrow_type())?;
        while self.cursor.accept(Token::As) {
            let kind = TypeKind::Alias {
                inner: self.alloc(ty),
                variable: self.type_variable(),
            };
            let span: Span = self.cursor.span_from(start);
            ty = Type { kind, span };
        }
        self.cursor.leave(start);
        Ok(ty)
    }

    /// `τ -> τ`
    fn arrow_type(&mut self) -> Parsed<Type<'a>> {
        let parameter: Type = self.sum_type()?;
        if !self.cursor.accept(Token::Arrow) {
            return Ok(parameter);
        }
        let result: Type = deep(|| self.arrow_type())?;
        let kind = TypeKind::Arrow {
            parameter: self.alloc(parameter),
            result: self.alloc(result),
        };
        let span: Span = parameter.span.to(result.span);
        Ok(Type { kind, span })
    }

    /// `τ + τ`, which applies a type that the prelude of papers calls `+`.
    fn sum_type(&mut self) -> Parsed<Type<'a>> {
        let left: Type = self.tuple_type()?;
        if !self.cursor.is_at(Token::Plus) {
            return Ok(left);
        }
        let plus: Name = self.cursor.take();
        let right: Type = deep(|| self.sum_type())?;
        let kind = TypeKind::Named {
            name: Path::unqualified(plus.text, plus.span),
            arguments: self.alloc([left, right]),
        };
        let span: Span = left.span.to(right.span);
        Ok(Type { kind, span })
    }

    /// `τ * τ * …`
    fn tuple_type(&mut self) -> Parsed<Type<'a>> {
        let first: Type = self.type_operand()?;
        if !self.cursor.is_at(Token::Star) {
            return Ok(first);
        }
        let mut components = self.new_list();
        components.push(first);
        while self.cursor.accept(Token::Star) {
            components.push(self.type_operand()?);
        }
        Ok(Type {
            kind: TypeKind::Tuple(components.into_bump_slice()),
            span: self.cursor.span_from(first.span),
        })
    }

    /// A `type_operand` or a `binder_operand`.
    pub(super) fn type_operand(&mut self) -> Parsed<Type<'a>> {
        let start: Span = self.cursor.enter();
        let kind: TypeKind = match self.cursor.rule() {
            Some(Rule::recursive_type | Rule::binder_recursive_type) => self.recursive_type()?,
            _ => self.applied_type()?,
        };
        let span: Span = self.cursor.leave(start);
        Ok(Type { kind, span })
    }

    /// `μα. τ`
    fn recursive_type(&mut self) -> Parsed<TypeKind<'a>> {
        let start: Span = self.cursor.enter();
        let variables: &[Quantifier] = self.bound_variables();
        let body: &Type = self.type_expression().map(|it| self.alloc(it))?;
        self.cursor.leave(start);
        Ok(TypeKind::Recursive { variables, body })
    }

    /// `(a, b) t u` as OCaml writes it, or `List a` and `list(a)` as papers do.
    fn applied_type(&mut self) -> Parsed<TypeKind<'a>> {
        let first: TypeAtom = self.type_atom()?;
        let mut rest: ArenaVec<TypeAtom> = self.new_list();
        while !self.cursor.is_at_end() {
            rest.push(self.type_atom()?);
        }
        if rest.is_empty() {
            return only_type(first);
        }
        let postfix: Result<&Type, Span> = self.postfix_application(first, &rest);
        let Some(name) = first.name else {
            return postfix.map(|ty| ty.kind).map_err(Type::needs_name);
        };
        let mut arguments = self.new_list();
        for atom in &rest {
            arguments.extend_from_slice(atom.types);
        }
        Ok(TypeKind::Juxtaposed {
            name: self.alloc(name),
            arguments: arguments.into_bump_slice(),
            postfix,
        })
    }

    /// Each of `rest` applied to what is before it, or else the place of one that is no name.
    fn postfix_application(
        &self,
        first: TypeAtom<'a>,
        rest: &[TypeAtom<'a>],
    ) -> Result<&'a Type<'a>, Span> {
        let mut arguments: &[Type] = first.types;
        for atom in rest {
            let name: Path = atom.name.ok_or(atom.span)?;
            let applied = Type {
                kind: TypeKind::Named { name, arguments },
                span: first.span.to(atom.span),
            };
            arguments = self.alloc([applied]);
        }
        Ok(&arguments[0])
    }

    fn type_atom(&mut self) -> Parsed<TypeAtom<'a>> {
        let start: Span = self.cursor.next_span();
        let mut name: Option<Path> = None;
        let kind: TypeKind = match self.cursor.rule() {
            Some(Rule::parenthesized_types) => return self.parenthesized_types(),
            Some(Rule::type_variable) => TypeKind::Variable(self.type_variable().text),
            Some(_) => TypeKind::Named {
                name: *name.insert(self.type_name()),
                arguments: &[],
            },
            None => {
                self.cursor.skip();
                TypeKind::Wildcard
            }
        };
        let span: Span = self.cursor.span_from(start);
        let types: &[Type] = self.alloc([Type { kind, span }]);
        Ok(TypeAtom { name, types, span })
    }

    /// `(τ, …)`
    fn parenthesized_types(&mut self) -> Parsed<TypeAtom<'a>> {
        let start: Span = self.cursor.enter();
        Ok(TypeAtom {
            name: None,
            types: self.each(Self::type_expression)?,
            span: self.cursor.leave(start),
        })
    }

    /// `List.t`, or `t/2`
    fn type_name(&mut self) -> Path<'a> {
        let start: Span = self.cursor.enter();
        let mut path: Path = self.path_tokens();
        if self.cursor.accept(Token::Slash) {
            let name = Name {
                text: path.text,
                span: path.span,
            };
            let number: Name = self.cursor.take();
            path.text = self.join(name, "/", number).text;
        }
        path.span = self.cursor.leave(start);
        path
    }
}

fn only_type(atom: TypeAtom<'_>) -> Parsed<TypeKind<'_>> {
    let [only] = atom.types else {
        let message = "syntax error: these arguments need a type name after them";
        return Err(
            Error::syntax(atom.span, message).note("the type of a tuple is written `a * b`")
        );
    };
    Ok(only.kind)
}

/// Adds the variables that a word after a quantifier binds. `αβ` is two.
fn push_quantifiers<'a>(variables: &mut ArenaVec<Quantifier<'a>>, word: &'a str) {
    if let Some(name) = word.strip_prefix('\'') {
        variables.push(Quantifier::Ticked(name));
    } else if word.chars().all(|letter| ('α'..='ω').contains(&letter)) {
        variables.extend(word.split_inclusive(|_| true).map(Quantifier::Bare));
    } else {
        variables.push(Quantifier::Bare(word));
    }
}
