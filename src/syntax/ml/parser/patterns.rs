//! Patterns. From the loosest to the tightest, their operators are `as`, `|`, `,` and `::`.

use super::{Parsed, Parser};
use crate::base::error::Error;
use crate::base::span::Span;
use crate::base::stack::deep;
use crate::syntax::ml::grammar::Rule;
use crate::syntax::ml::token::Token;
use crate::syntax::tree::{Field, Name, Path, Pattern, PatternKind, Type};

impl<'a> Parser<'_, 'a> {
    pub(super) fn pattern(&mut self) -> Parsed<Pattern<'a>> {
        let start: Span = self.cursor.enter();
        let mut pattern: Pattern = self.pattern_operand()?;
        pattern = self.alternatives(pattern)?;
        // An alias takes all that is before it, and is then the first operand of what follows.
        while self.cursor.accept(Token::As) {
            let kind = PatternKind::Alias {
                inner: self.alloc(pattern),
                name: self.cursor.take(),
            };
            let span: Span = self.cursor.span_from(start);
            pattern = self.alternatives(Pattern { kind, span })?;
        }
        self.cursor.leave(start);
        Ok(pattern)
    }

    /// `p | p | …`, of which the first operand has been read.
    fn alternatives(&mut self, first: Pattern<'a>) -> Parsed<Pattern<'a>> {
        self.separated(first, Token::Bar, Self::tuple_pattern, PatternKind::Or)
    }

    /// `p, p, …`, likewise.
    fn tuple_pattern(&mut self, first: Pattern<'a>) -> Parsed<Pattern<'a>> {
        self.separated(first, Token::Comma, Self::cons_pattern, PatternKind::Tuple)
    }

    /// The parts between `separator`s, each finished by `tighter`. If there are several, they make
    /// a pattern of the kind `join`.
    fn separated(
        &mut self,
        first_operand: Pattern<'a>,
        separator: Token,
        tighter: fn(&mut Self, Pattern<'a>) -> Parsed<Pattern<'a>>,
        join: fn(&'a [Pattern<'a>]) -> PatternKind<'a>,
    ) -> Parsed<Pattern<'a>> {
        let first: Pattern = tighter(self, first_operand)?;
        let mut parts = self.new_list();
        while self.cursor.accept(separator) {
            if parts.is_empty() {
                parts.push(first);
            }
            let operand: Pattern = self.pattern_operand()?;
            parts.push(tighter(self, operand)?);
        }
        if parts.is_empty() {
            return Ok(first);
        }
        Ok(Pattern {
            kind: join(parts.into_bump_slice()),
            span: self.cursor.span_from(first.span),
        })
    }

    /// `head :: p`. It repeats only after an attribute: `a :: b [@x] :: c` is `(a :: b) :: c`.
    fn cons_pattern(&mut self, mut head: Pattern<'a>) -> Parsed<Pattern<'a>> {
        while self.cursor.is_at(Token::Cons) {
            head = self.with_tail(head)?;
        }
        Ok(head)
    }

    fn with_tail(&mut self, head: Pattern<'a>) -> Parsed<Pattern<'a>> {
        self.cursor.skip();
        let mut tail: Pattern = self.pattern_operand()?;
        if self.cursor.is_at(Token::Cons) && !self.is_after_attribute() {
            tail = deep(|| self.with_tail(tail))?;
        }
        let kind = PatternKind::Cons {
            head: self.alloc(head),
            tail: self.alloc(tail),
        };
        let span: Span = head.span.to(tail.span);
        Ok(Pattern { kind, span })
    }

    /// A simple pattern, with its argument if it is a constructor.
    fn pattern_operand(&mut self) -> Parsed<Pattern<'a>> {
        let head: Pattern = self.simple_pattern()?;
        if !self.is_at_simple_pattern() {
            return Ok(head);
        }
        let constructor: &Path = match head.kind {
            PatternKind::Construct { constructor, .. } if constructor.span == head.span => {
                constructor
            }
            _ => {
                let argument: Pattern = self.simple_pattern()?;
                return Err(head.cannot_take(argument.span));
            }
        };
        let argument: Pattern = deep(|| self.pattern_operand())?;
        let kind = PatternKind::Construct {
            constructor,
            argument: Some(self.alloc(argument)),
        };
        let span: Span = head.span.to(argument.span);
        Ok(Pattern { kind, span })
    }

    /// Whether one more parameter or argument follows. Whatever else may follow begins with a sign.
    pub(super) fn is_at_simple_pattern(&self) -> bool {
        self.cursor.rule().is_some() || self.cursor.token().is_some_and(Token::is_atom)
    }

    /// One token or one rule.
    pub(super) fn simple_pattern(&mut self) -> Parsed<Pattern<'a>> {
        let Some(rule) = self.cursor.rule() else {
            let Name { text, span } = self.cursor.take();
            let kind: PatternKind = match text {
                "_" => PatternKind::Wildcard,
                _ => PatternKind::Variable(text),
            };
            return Ok(Pattern { kind, span });
        };
        let start: Span = self.cursor.enter();
        let kind: PatternKind = deep(|| self.pattern_form(rule, start))?;
        let span: Span = self.cursor.leave(start);
        Ok(Pattern { kind, span })
    }

    /// The contents of a rule that has been entered at `start`.
    fn pattern_form(&mut self, rule: Rule, start: Span) -> Parsed<PatternKind<'a>> {
        match rule {
            Rule::parenthesized_pattern => self.parenthesized_pattern(start),
            Rule::constructor => {
                let constructor: Path = self.path_tokens();
                Ok(self.constant_constructor(constructor))
            }
            Rule::constant_pattern => self.constant_pattern(),
            Rule::list_pattern => self.list_pattern(start),
            Rule::array_pattern => self.each(Self::pattern).map(PatternKind::Array),
            Rule::record_pattern => self.each(Self::field_pattern).map(PatternKind::Record),
            Rule::open_pattern => Ok(PatternKind::Open {
                module: self.module_tokens(),
                inner: self.simple_pattern().map(|it| self.alloc(it))?,
            }),
            Rule::lazy_pattern => self.pattern_after_keyword().map(PatternKind::Lazy),
            Rule::exception_pattern => self.pattern_after_keyword().map(PatternKind::Exception),
            _ => unreachable!("{rule:?} is no pattern in the grammar"),
        }
    }

    fn pattern_after_keyword(&mut self) -> Parsed<&'a Pattern<'a>> {
        self.cursor.skip();
        self.pattern_operand().map(|it| self.alloc(it))
    }

    fn constant_constructor(&self, constructor: Path<'a>) -> PatternKind<'a> {
        PatternKind::Construct {
            constructor: self.alloc(constructor),
            argument: None,
        }
    }

    /// `()`, `(p)`, or `(p : τ)`
    fn parenthesized_pattern(&mut self, start: Span) -> Parsed<PatternKind<'a>> {
        self.cursor.skip_tokens();
        if self.cursor.is_at_end() {
            let unit = Path::unqualified("()", self.cursor.span_from(start));
            return Ok(self.constant_constructor(unit));
        }
        let inner: Pattern = self.pattern()?;
        Ok(match self.type_after_colon()? {
            Some(ty) => self.annotated(inner, self.alloc(ty)).kind,
            None => inner.kind,
        })
    }

    pub(super) fn annotated(&self, inner: Pattern<'a>, ty: &'a Type<'a>) -> Pattern<'a> {
        Pattern {
            kind: PatternKind::Annotated {
                inner: self.alloc(inner),
                ty,
            },
            span: inner.span.to(ty.span),
        }
    }

    /// `[p; …]`
    fn list_pattern(&mut self, start: Span) -> Parsed<PatternKind<'a>> {
        let items: &[Pattern] = self.each(Self::pattern)?;
        if items.is_empty() {
            let nil = Path::unqualified("[]", self.cursor.span_from(start));
            return Ok(self.constant_constructor(nil));
        }
        Ok(PatternKind::List(items))
    }

    /// `-1`, or `'a' .. 'z'`
    fn constant_pattern(&mut self) -> Parsed<PatternKind<'a>> {
        let first: Pattern = self.constant()?;
        if !self.cursor.accept(Token::Dots) {
            return Ok(first.kind);
        }
        let last: Pattern = self.constant()?;
        Ok(PatternKind::Range {
            first: self.alloc(first),
            last: self.alloc(last),
        })
    }

    fn constant(&mut self) -> Parsed<Pattern<'a>> {
        let start: Span = self.cursor.next_span();
        let text: &str = if self.cursor.token().is_some_and(Token::is_atom) {
            self.literal()?
        } else {
            let sign: Name = self.cursor.take();
            let unsigned: &str = self.literal()?;
            let signed: Option<&str> = self.signed(sign.text, unsigned);
            signed
                .filter(|_| !sign.text.ends_with('.'))
                .ok_or_else(|| {
                    let message =
                        "syntax error: a sign in a pattern is `-` or `+`, before a number";
                    Error::syntax(sign.span, message)
                })?
        };
        Ok(Pattern {
            kind: PatternKind::Literal(text),
            span: self.cursor.span_from(start),
        })
    }

    /// `field : τ = p`. Without a pattern, it binds the variable of the same name.
    fn field_pattern(&mut self) -> Parsed<Field<'a, Pattern<'a>>> {
        let start: Span = self.cursor.enter();
        let label: Path = self.path();
        let ty: Option<Type> = self.type_after_colon()?;
        let mut value: Pattern = if self.cursor.accept(Token::Equals) {
            self.pattern()?
        } else {
            Pattern {
                kind: PatternKind::Variable(label.name()),
                span: label.span,
            }
        };
        if let Some(ty) = ty {
            value = self.annotated(value, self.alloc(ty));
        }
        self.cursor.leave(start);
        Ok(Field { label, value })
    }
}
