//! The operands of an expression: applications, atoms, and the forms that begin with a keyword.

use super::{Parsed, Parser};
use crate::base::span::Span;
use crate::ir::operators::Precedence;
use crate::ir::view::Direction;
use crate::syntax::ml::grammar::Rule;
use crate::syntax::ml::token::Token;
use crate::syntax::tree::{
    Case, Expression, ExpressionKind, Field, ForLoop, Name, Path, Pattern, Scheme, Type,
};

/// The functions that an index stands for.
struct Indexing {
    get: &'static str,
    set: &'static str,
}

const ARRAY_INDEXING: Indexing = Indexing {
    get: "Array.get",
    set: "Array.set",
};

const STRING_INDEXING: Indexing = Indexing {
    get: "String.get",
    set: "String.set",
};

impl<'a> Parser<'_, 'a> {
    /// An application, or a form that begins with a keyword and has left no argument after it.
    pub(super) fn operand(&mut self) -> Parsed<Expression<'a>> {
        let mut function: Expression = self.simple_expression()?;
        // `(Some) x` is no use of a constructor, and neither is `Some x y`.
        let mut awaits_argument: bool = is_bare_constructor(&function);
        while self.is_at_argument() {
            let argument: &Expression = self.simple_expression().map(|it| self.alloc(it))?;
            let kind: ExpressionKind = match function.kind {
                ExpressionKind::Construct { constructor, .. } if awaits_argument => {
                    ExpressionKind::Construct {
                        constructor,
                        argument: Some(argument),
                    }
                }
                _ => ExpressionKind::Apply {
                    function: self.alloc(function),
                    argument,
                },
            };
            let span: Span = function.span.to(argument.span);
            function = Expression { kind, span };
            awaits_argument = false;
        }
        Ok(function)
    }

    fn is_at_argument(&self) -> bool {
        !self.cursor.is_at_end() && !self.cursor.token().is_some_and(Token::is_infix)
    }

    /// An atom with its fields and indices. If `<-` follows the last, the assignment too.
    fn simple_expression(&mut self) -> Parsed<Expression<'a>> {
        let mut expression: Expression = self.atom()?;
        loop {
            let kind: ExpressionKind = match self.cursor.rule() {
                Some(Rule::field_access) => self.field_access(expression)?,
                Some(Rule::array_index) => self.index(expression, ARRAY_INDEXING)?,
                Some(Rule::string_index) => self.index(expression, STRING_INDEXING)?,
                _ => return Ok(expression),
            };
            let span: Span = self.cursor.span_from(expression.span);
            expression = Expression { kind, span };
        }
    }

    /// `record.field`, or `record.field <- e`
    fn field_access(&mut self, record: Expression<'a>) -> Parsed<ExpressionKind<'a>> {
        let start: Span = self.cursor.enter();
        self.cursor.skip_tokens();
        let field: Path = self.path();
        self.cursor.leave(start);
        let (record, field) = (self.alloc(record), self.alloc(field));
        Ok(match self.assigned_value()? {
            Some(value) => ExpressionKind::SetField {
                record,
                field,
                value,
            },
            None => ExpressionKind::GetField { record, field },
        })
    }

    /// `a.(i)` is `Array.get a i`, and `a.(i) <- e` is `Array.set a i e`.
    fn index(&mut self, indexed: Expression<'a>, indexing: Indexing) -> Parsed<ExpressionKind<'a>> {
        let dot: Span = self.cursor.enter();
        let index: &Expression = self.next_sequence()?;
        let span: Span = indexed.span.to(self.cursor.leave(dot));
        let value: Option<&Expression> = self.assigned_value()?;
        let function: &str = value.map_or(indexing.get, |_| indexing.set);
        let kind = ExpressionKind::Binary {
            left: self.alloc(indexed),
            operator: self.alloc(unwritten_path(function, dot)),
            right: index,
        };
        Ok(match value {
            Some(argument) => ExpressionKind::Apply {
                function: self.alloc(Expression { kind, span }),
                argument,
            },
            None => kind,
        })
    }

    /// `<- e`
    fn assigned_value(&mut self) -> Parsed<Option<&'a Expression<'a>>> {
        if !self.cursor.accept(Token::LeftArrow) {
            return Ok(None);
        }
        let value: Expression = self.operations(Precedence::Assign)?;
        Ok(Some(self.alloc(value)))
    }

    /// One token or one rule.
    pub(super) fn atom(&mut self) -> Parsed<Expression<'a>> {
        let Some(rule) = self.cursor.rule() else {
            return self.one_token();
        };
        let start: Span = self.cursor.enter();
        let kind: ExpressionKind = self.form(rule, start)?;
        let span: Span = self.cursor.leave(start);
        Ok(Expression { kind, span })
    }

    fn one_token(&mut self) -> Parsed<Expression<'a>> {
        let Some(Token::Literal | Token::Letter | Token::JoinedLetter) = self.cursor.token() else {
            return Ok(self.variable());
        };
        let span: Span = self.cursor.next_span();
        let kind = ExpressionKind::Literal(self.literal()?);
        Ok(Expression { kind, span })
    }

    /// The variable that the next token names.
    pub(super) fn variable(&mut self) -> Expression<'a> {
        let Name { text, span } = self.cursor.take();
        let kind = ExpressionKind::Variable(Path::unqualified(text, span));
        Expression { kind, span }
    }

    /// The contents of a rule that has been entered at `start`.
    fn form(&mut self, rule: Rule, start: Span) -> Parsed<ExpressionKind<'a>> {
        match rule {
            Rule::parenthesized | Rule::block => self.parenthesized(start),
            Rule::value_path => Ok(ExpressionKind::Variable(self.path_tokens())),
            Rule::constructor => {
                let constructor: Path = self.path_tokens();
                Ok(self.without_argument(constructor))
            }
            Rule::list => self.list(start),
            Rule::array => self.each(Self::expression).map(ExpressionKind::Array),
            Rule::record => self.record(),
            Rule::negation => self.negation(),
            Rule::prefix_application => self.prefix_application(),
            Rule::local_open => self.local_open(),
            Rule::let_in => self.let_in(),
            Rule::let_open => self.let_open(),
            Rule::let_exception => self.let_exception(),
            Rule::let_operator => self.let_operator(),
            Rule::fun_expression | Rule::fn_expression | Rule::lambda => self.lambda(),
            Rule::function_expression => self.each(Self::case).map(ExpressionKind::Function),
            Rule::match_expression => Ok(ExpressionKind::Match {
                subject: self.next_sequence()?,
                cases: self.each(Self::case)?,
            }),
            Rule::try_expression => Ok(ExpressionKind::Try {
                body: self.next_sequence()?,
                cases: self.each(Self::case)?,
            }),
            Rule::if_expression => self.if_expression(),
            Rule::for_loop => self.for_loop(),
            Rule::while_loop => Ok(ExpressionKind::While {
                condition: self.next_sequence()?,
                body: self.next_sequence()?,
            }),
            Rule::assert_expression => self.after_keyword().map(ExpressionKind::Assert),
            Rule::lazy_expression => self.after_keyword().map(ExpressionKind::Lazy),
            Rule::quantified_expression => self.quantified_expression(),
            _ => unreachable!("{rule:?} is no operand in the grammar"),
        }
    }

    /// The sequence that follows the next keywords or signs.
    pub(super) fn next_sequence(&mut self) -> Parsed<&'a Expression<'a>> {
        self.cursor.skip_tokens();
        let sequence: Expression = self.sequence()?;
        Ok(self.alloc(sequence))
    }

    /// The operand of `assert` or `lazy`.
    fn after_keyword(&mut self) -> Parsed<&'a Expression<'a>> {
        self.cursor.skip();
        let operand: Expression = self.simple_expression()?;
        Ok(self.alloc(operand))
    }

    fn without_argument(&self, constructor: Path<'a>) -> ExpressionKind<'a> {
        ExpressionKind::Construct {
            constructor: self.alloc(constructor),
            argument: None,
        }
    }

    /// `()`, `(e)`, `(e : σ)`, or the same between `begin` and `end`.
    fn parenthesized(&mut self, start: Span) -> Parsed<ExpressionKind<'a>> {
        self.cursor.skip_tokens();
        if self.cursor.is_at_end() {
            let unit = Path::unqualified("()", self.cursor.span_from(start));
            return Ok(self.without_argument(unit));
        }
        let inner: Expression = self.sequence()?;
        if !self.cursor.accept(Token::Colon) {
            return Ok(inner.kind);
        }
        let scheme: Scheme = if self.cursor.is_at_rule(Rule::scheme) {
            self.scheme()?
        } else {
            Scheme::without_quantifiers(self.type_expression()?)
        };
        Ok(ExpressionKind::Annotated {
            inner: self.alloc(inner),
            scheme: self.alloc(scheme),
        })
    }

    /// `[e; …]`
    fn list(&mut self, start: Span) -> Parsed<ExpressionKind<'a>> {
        let items: &[Expression] = self.each(Self::expression)?;
        if items.is_empty() {
            let nil = Path::unqualified("[]", self.cursor.span_from(start));
            return Ok(self.without_argument(nil));
        }
        Ok(ExpressionKind::List(items))
    }

    /// `{ field = e; … }`, or `{ e with field = e; … }`
    fn record(&mut self) -> Parsed<ExpressionKind<'a>> {
        self.cursor.skip_tokens();
        let mut base: Option<&Expression> = None;
        if self.cursor.is_at_rule(Rule::record_base) {
            let start: Span = self.cursor.enter();
            base = Some(self.simple_expression().map(|it| self.alloc(it))?);
            self.cursor.leave(start);
        }
        let fields: &[Field<Expression>] = self.each(Self::field_value)?;
        Ok(ExpressionKind::Record { base, fields })
    }

    /// `field : τ = e`. Without a value, it has that of the variable of the same name.
    fn field_value(&mut self) -> Parsed<Field<'a, Expression<'a>>> {
        let start: Span = self.cursor.enter();
        let label: Path = self.path();
        let ty: Option<Type> = self.type_after_colon()?;
        let mut value: Expression = if self.cursor.accept(Token::Equals) {
            self.expression()?
        } else {
            Expression {
                kind: ExpressionKind::Variable(Path::unqualified(label.name(), label.span)),
                span: label.span,
            }
        };
        if let Some(ty) = ty {
            value = Expression {
                span: value.span.to(ty.span),
                kind: ExpressionKind::Annotated {
                    inner: self.alloc(value),
                    scheme: self.alloc(Scheme::without_quantifiers(ty)),
                },
            };
        }
        self.cursor.leave(start);
        Ok(Field { label, value })
    }

    /// `Module.(e)`, or the same with other brackets.
    fn local_open(&mut self) -> Parsed<ExpressionKind<'a>> {
        let module: Name = self.module_tokens();
        let body: &Expression = self.atom().map(|it| self.alloc(it))?;
        Ok(ExpressionKind::Open { module, body })
    }

    /// `p when e -> e`
    fn case(&mut self) -> Parsed<Case<'a>> {
        let start: Span = self.cursor.enter();
        let pattern: Pattern = self.pattern()?;
        let mut guard: Option<&Expression> = None;
        if self.cursor.accept(Token::When) {
            guard = Some(self.next_sequence()?);
        }
        self.cursor.skip_tokens();
        let body: Expression = self.sequence()?;
        self.cursor.leave(start);
        Ok(Case {
            pattern,
            guard,
            body,
        })
    }

    /// `if e then e else e`
    fn if_expression(&mut self) -> Parsed<ExpressionKind<'a>> {
        let condition: &Expression = self.next_sequence()?;
        self.cursor.skip_tokens();
        let then_branch: &Expression = self.expression().map(|it| self.alloc(it))?;
        let mut else_branch: Option<&Expression> = None;
        if self.cursor.accept(Token::Else) {
            else_branch = Some(self.expression().map(|it| self.alloc(it))?);
        }
        Ok(ExpressionKind::If {
            condition,
            then_branch,
            else_branch,
        })
    }

    /// `for i = e to e do e done`
    fn for_loop(&mut self) -> Parsed<ExpressionKind<'a>> {
        self.cursor.skip_tokens();
        let index: Pattern = self.pattern()?;
        let from: Expression = *self.next_sequence()?;
        let direction: Direction = if self.cursor.is_at(Token::To) {
            Direction::Up
        } else {
            Direction::Down
        };
        let for_loop = ForLoop {
            index,
            from,
            direction,
            to: *self.next_sequence()?,
            body: *self.next_sequence()?,
        };
        Ok(ExpressionKind::For(self.alloc(for_loop)))
    }

    /// `∀α. e`, or `∃α. e`
    fn quantified_expression(&mut self) -> Parsed<ExpressionKind<'a>> {
        let is_universal: bool = self.cursor.is_at(Token::Forall);
        self.cursor.skip();
        let variables = self.bound_variables();
        let body: &Expression = self.next_sequence()?;
        Ok(if is_universal {
            ExpressionKind::Forall { variables, body }
        } else {
            ExpressionKind::Exists { variables, body }
        })
    }
}

/// Whether it is a constructor with no argument and no parentheses around it.
fn is_bare_constructor(expression: &Expression) -> bool {
    matches!(
        expression.kind,
        ExpressionKind::Construct { constructor, argument: None } if constructor.span == expression.span
    )
}

/// The path of a function that some syntax at `place` stands for. It takes up none of the text.
fn unwritten_path(text: &str, place: Span) -> Path<'_> {
    Path {
        text,
        name_start: text.rfind('.').map_or(0, |dot| dot + 1),
        span: Span {
            end: place.start,
            ..place
        },
    }
}
