//! Phrases, `let` in its forms, and functions.

use super::{Parsed, Parser};
use crate::base::error::Error;
use crate::base::span::Span;
use crate::syntax::ml::dialect::Dialect;
use crate::syntax::ml::grammar::Rule;
use crate::syntax::ml::token::Token;
use crate::syntax::tree::{
    Binding, Definitions, Expression, ExpressionKind, Name, OperatorBinding, Parameter, Path,
    Pattern, PatternKind, Phrase, PhraseKind, Primitive, Quantifier, Scheme, Type, TypeKind,
    Typing,
};

impl<'a> Parser<'_, 'a> {
    pub(super) fn phrase(&mut self) -> Parsed<Phrase<'a>> {
        let start: Span = self.cursor.next_span();
        let kind: PhraseKind = match self.cursor.rule() {
            Some(Rule::definition) => PhraseKind::Let(self.definition()?),
            Some(Rule::leading_let) => self.leading_let()?,
            Some(Rule::type_definition) => PhraseKind::Types(self.type_definition()?),
            Some(Rule::exception_definition) => PhraseKind::Exception(self.exception_definition()?),
            Some(Rule::external) => self.external()?,
            Some(Rule::open) => PhraseKind::Open(self.open()),
            _ => PhraseKind::Expression(self.lone_expression()?),
        };
        let span: Span = self.cursor.span_from(start);
        Ok(Phrase { kind, span })
    }

    fn lone_expression(&mut self) -> Parsed<Expression<'a>> {
        let start: Span = self.cursor.enter();
        let expression: Expression = self.sequence()?;
        self.cursor.leave(start);
        Ok(expression)
    }

    /// A `let` where an expression may stand, which is one if `in` follows.
    fn leading_let(&mut self) -> Parsed<PhraseKind<'a>> {
        let start: Span = self.cursor.enter();
        let definitions: Definitions = self.definition()?;
        if self.cursor.is_at_end() {
            self.cursor.leave(start);
            return Ok(PhraseKind::Let(definitions));
        }
        let kind = ExpressionKind::Let {
            groups: std::slice::from_ref(self.alloc(definitions)),
            body: self.next_sequence()?,
        };
        let span: Span = self.cursor.leave(start);
        Ok(PhraseKind::Expression(Expression { kind, span }))
    }

    /// `external name : τ = "primitive"`
    fn external(&mut self) -> Parsed<PhraseKind<'a>> {
        let start: Span = self.cursor.enter();
        self.cursor.skip();
        let name: &str = self.cursor.take().text;
        self.cursor.skip_tokens();
        let ty: Type = self.type_expression()?;
        self.cursor.accept(Token::Equals);
        let implementation: Name = self.cursor.take();
        let span: Span = self.cursor.leave(start);
        if !implementation.text.starts_with(['"', '{']) {
            let message = format!(
                "syntax error: expected a string, found `{}`",
                implementation.text
            );
            return Err(Error::syntax(implementation.span, message));
        }
        // Only the compiler's own primitives, whose names begin with `%`, can be constants.
        let is_function: bool = matches!(ty.kind, TypeKind::Arrow { .. });
        let is_built_in: bool = implementation.text.starts_with("\"%");
        if self.dialect == Dialect::Ocaml && !is_function && !is_built_in {
            return Err(Error::ill_typed(span, "an external must be a function"));
        }
        let scheme = Scheme::without_quantifiers(ty);
        Ok(PhraseKind::External {
            value: Typing { name, scheme },
            primitive: primitive(implementation.text),
        })
    }

    /// `open Module`
    pub(super) fn open(&mut self) -> Name<'a> {
        let start: Span = self.cursor.enter();
        self.cursor.skip_tokens();
        let path: Path = self.path();
        self.cursor.leave(start);
        Name {
            text: path.text,
            span: path.span,
        }
    }

    /// `let rec binding and …`
    fn definition(&mut self) -> Parsed<Definitions<'a>> {
        let start: Span = self.cursor.enter();
        self.cursor.accept(Token::Let);
        Ok(Definitions {
            is_recursive: matches!(self.cursor.token(), Some(Token::Rec | Token::Letrec)),
            bindings: self.each(Self::binding)?,
            span: self.cursor.leave(start),
        })
    }

    /// `f x y : τ = e`, or `p : σ = e`
    fn binding(&mut self) -> Parsed<Binding<'a>> {
        let start: Span = self.cursor.enter();
        let pattern: Pattern = if self.cursor.is_at_rule(Rule::pattern) {
            self.pattern()?
        } else {
            self.binder()?
        };
        let parameters: &[Parameter] = self.parameters()?;
        let mut annotation: Option<&Scheme> = None;
        if self.cursor.accept(Token::Colon) {
            let scheme: Scheme = if parameters.is_empty() {
                self.scheme()?
            } else {
                Scheme::without_quantifiers(self.monomorphic_scheme()?)
            };
            annotation = Some(self.alloc(scheme));
        }
        self.cursor.skip_tokens();
        let value: Expression = self.sequence()?;
        self.cursor.leave(start);
        Ok(Binding {
            pattern,
            parameters,
            annotation,
            value,
        })
    }

    /// A simple pattern where a name is bound, so that papers' `λF` and `let K` bind variables.
    fn binder(&mut self) -> Parsed<Pattern<'a>> {
        if self.cursor.is_at(Token::Capitalized) {
            let Name { text, span } = self.cursor.take();
            let kind = PatternKind::ConstructorOrVariable(text);
            return Ok(Pattern { kind, span });
        }
        let is_constructor: bool = self.cursor.is_at_rule(Rule::constructor);
        let mut pattern: Pattern = self.simple_pattern()?;
        if let PatternKind::Construct { constructor, .. } = pattern.kind
            && is_constructor
            && constructor.module().is_none()
            && constructor.text.starts_with(char::is_uppercase)
        {
            pattern.kind = PatternKind::ConstructorOrVariable(constructor.text);
        }
        Ok(pattern)
    }

    fn parameters(&mut self) -> Parsed<&'a [Parameter<'a>]> {
        let mut parameters = self.new_list();
        while self.is_at_simple_pattern() {
            parameters.push(if self.cursor.is_at_rule(Rule::abstract_types) {
                self.abstract_types()
            } else {
                Parameter::Pattern(self.binder()?)
            });
        }
        Ok(parameters.into_bump_slice())
    }

    /// `(type a b)`
    fn abstract_types(&mut self) -> Parameter<'a> {
        let start: Span = self.cursor.enter();
        self.cursor.accept(Token::LeftParenthesis);
        self.cursor.accept(Token::Type);
        let mut variables = self.new_list();
        while !self.cursor.is_at(Token::RightParenthesis) {
            variables.push(Quantifier::Abstract(self.cursor.take().text));
        }
        Parameter::Types {
            variables: variables.into_bump_slice(),
            span: self.cursor.leave(start),
        }
    }

    /// `fun x y : τ -> e`, where τ is the type of the result, `λx y : τ. e`, where it is that of
    /// each parameter, or `fn x y => e`.
    pub(super) fn lambda(&mut self) -> Parsed<ExpressionKind<'a>> {
        self.cursor.skip();
        let mut parameters: &[Parameter] = self.parameters()?;
        let mut result: Option<&Type> = None;
        self.cursor.skip_tokens();
        if self.cursor.is_at_rule(Rule::type_operand) {
            result = Some(self.type_operand().map(|it| self.alloc(it))?);
        } else if self.cursor.is_at_rule(Rule::binder_type) {
            let ty: &Type = self.type_expression().map(|it| self.alloc(it))?;
            let annotated = parameters.iter().map(|parameter| match parameter {
                Parameter::Pattern(pattern) => Parameter::Pattern(self.annotated(*pattern, ty)),
                Parameter::Types { .. } => *parameter,
            });
            parameters = self.arena.alloc_slice_fill_iter(annotated);
        }
        Ok(ExpressionKind::Lambda {
            parameters,
            result,
            body: self.next_sequence()?,
        })
    }

    /// `let … in let … in e`
    pub(super) fn let_in(&mut self) -> Parsed<ExpressionKind<'a>> {
        let mut groups = self.new_list();
        while self.cursor.is_at_rule(Rule::definition) {
            groups.push(self.definition()?);
            self.cursor.skip_tokens();
        }
        Ok(ExpressionKind::Let {
            groups: groups.into_bump_slice(),
            body: self.next_sequence()?,
        })
    }

    /// `let open Module in e`
    pub(super) fn let_open(&mut self) -> Parsed<ExpressionKind<'a>> {
        self.cursor.skip_tokens();
        Ok(ExpressionKind::Open {
            module: self.open(),
            body: self.next_sequence()?,
        })
    }

    /// `let exception E in e`
    pub(super) fn let_exception(&mut self) -> Parsed<ExpressionKind<'a>> {
        self.cursor.skip_tokens();
        Ok(ExpressionKind::LetException {
            exception: self.exception_definition().map(|it| self.alloc(it))?,
            body: self.next_sequence()?,
        })
    }

    /// `let* binding and* binding in e`
    pub(super) fn let_operator(&mut self) -> Parsed<ExpressionKind<'a>> {
        let first: OperatorBinding = self.operator_binding()?;
        let mut rest = self.new_list();
        while self.cursor.is_at(Token::AndOperator) {
            rest.push(self.operator_binding()?);
        }
        Ok(ExpressionKind::LetOperator {
            first: self.alloc(first),
            rest: rest.into_bump_slice(),
            body: self.next_sequence()?,
        })
    }

    /// `let* p = e`. A name alone is both the pattern and the value.
    fn operator_binding(&mut self) -> Parsed<OperatorBinding<'a>> {
        let operator: Name = self.cursor.take();
        let binding: Binding = if self.cursor.is_at_rule(Rule::binding) {
            self.binding()?
        } else {
            let pattern = Pattern {
                kind: PatternKind::Variable(self.cursor.next_text()),
                span: self.cursor.next_span(),
            };
            Binding {
                pattern,
                parameters: &[],
                annotation: None,
                value: self.variable(),
            }
        };
        let operator = Path::unqualified(operator.text, operator.span);
        Ok(OperatorBinding { operator, binding })
    }
}

/// What an external is, by the string that names its implementation.
fn primitive(implementation: &str) -> Option<Primitive> {
    match implementation.trim_matches('"') {
        "%makemutable" => Some(Primitive::MakeReference),
        "%apply" => Some(Primitive::Apply),
        "%revapply" => Some(Primitive::ReverseApply),
        _ => None,
    }
}
