//! The forms of FL/R, as nodes of the syntax tree.
//!
//! The kernel's values include some terms that FL/R does not count as pure. Those become calls of
//! constants, which are never values, so a `let` generalises exactly what FL/R's rule does.

use super::data::{Datum, DatumKind};
use super::words::{SOFT_KEYWORDS, identifier, is_integer, number, usage};
use crate::base::error::Error;
use crate::base::span::Span;
use crate::base::stack::deep;
use crate::syntax::tree::{
    Binding, Definitions, Expression, ExpressionKind, Parameter, Path, Pattern, PatternKind,
    Phrase, PhraseKind,
};
use bumpalo::Bump;

/// An expression that has been read.
#[derive(Clone, Copy)]
pub(super) struct Parsed<'a> {
    pub expression: Expression<'a>,
    /// Whether FL/R counts it as a value.
    is_pure: bool,
}

impl<'a> Parsed<'a> {
    fn pure(kind: ExpressionKind<'a>, span: Span) -> Self {
        Self {
            expression: Expression { kind, span },
            is_pure: true,
        }
    }

    pub fn impure(kind: ExpressionKind<'a>, span: Span) -> Self {
        Self {
            expression: Expression { kind, span },
            is_pure: false,
        }
    }
}

/// `(keyword operands ...)`
#[derive(Clone, Copy)]
pub(super) struct KeywordForm<'a> {
    pub keyword: &'a str,
    pub keyword_span: Span,
    pub operands: &'a [Datum<'a>],
    pub span: Span,
}

/// `(I E)`, or `(define I E)`
struct Definition<'a> {
    name: &'a Datum<'a>,
    value: &'a Datum<'a>,
}

#[derive(Clone, Copy, PartialEq)]
enum Recursion {
    Let,
    Letrec,
}

pub(super) struct Parser<'a> {
    pub arena: &'a Bump,
    /// The soft keywords that are variables here, each once.
    bound_keywords: Vec<&'a str>,
}

impl<'a> Parser<'a> {
    pub fn new(arena: &'a Bump, bound_keywords: &[&'a str]) -> Self {
        let bound_keywords: Vec<&str> = bound_keywords.to_vec();
        Self {
            arena,
            bound_keywords,
        }
    }

    /// A program, or an expression.
    pub fn phrase(&mut self, datum: &Datum<'a>) -> Result<Phrase<'a>, Error> {
        let span: Span = datum.span;
        let expression: Expression = match datum.after_keyword("flr") {
            Some([parameters, body, rest @ ..]) => self.program(parameters, body, rest, span)?,
            _ => self.expression(datum)?.expression,
        };
        let kind = PhraseKind::Expression(expression);
        Ok(Phrase { kind, span })
    }

    /// `(flr (I ...) E (define I E) ...)` is a procedure around a `letrec`. An `∃` with no
    /// variables tells it from one that is written so.
    fn program(
        &mut self,
        parameters: &Datum<'a>,
        body: &Datum<'a>,
        rest: &[Datum<'a>],
        span: Span,
    ) -> Result<Expression<'a>, Error> {
        let mut definitions: Vec<Definition> = Vec::new();
        for definition in rest {
            let Some([name, value]) = definition.after_keyword("define") else {
                return Err(definition.expected("(define I E)"));
            };
            definitions.push(Definition { name, value });
        }
        let procedure: Parsed = self.lambda(parameters, span, |parser| {
            parser.let_in(Recursion::Letrec, &definitions, body, span)
        })?;
        let kind = ExpressionKind::Exists {
            variables: &[],
            body: self.arena.alloc(procedure.expression),
        };
        Ok(Expression { kind, span })
    }

    pub fn expression(&mut self, datum: &Datum<'a>) -> Result<Parsed<'a>, Error> {
        match datum.kind {
            DatumKind::String(text) => Ok(literal(text, datum.span)),
            DatumKind::Quotation(word) => Ok(self.symbol(word, datum.span)),
            DatumKind::Word(word) => literal_or_variable(word, datum),
            DatumKind::List([]) => Err(datum
                .expected("an expression")
                .note("the unit value is #u, and the empty list is (null)")),
            DatumKind::List([head, parts @ ..]) => deep(|| self.combination(head, parts, datum)),
        }
    }

    pub fn expressions(&mut self, data: &[Datum<'a>]) -> Result<Vec<Parsed<'a>>, Error> {
        data.iter().map(|datum| self.expression(datum)).collect()
    }

    fn symbol(&self, name: &str, span: Span) -> Parsed<'a> {
        literal(self.arena.alloc_str(&format!("`{name}")), span)
    }

    pub fn tuple(&self, components: &[Parsed<'a>], span: Span) -> Parsed<'a> {
        let expressions = components.iter().map(|component| component.expression);
        let kind = ExpressionKind::Tuple(self.arena.alloc_slice_fill_iter(expressions));
        Parsed::pure(kind, span)
    }

    /// The list `whole`, which is `(head parts ...)`: a form, or else a call.
    fn combination(
        &mut self,
        head: &Datum<'a>,
        parts: &'a [Datum<'a>],
        whole: &Datum,
    ) -> Result<Parsed<'a>, Error> {
        if let Some(keyword) = head.word()
            && let Some(usage) = usage(keyword)
            && !self.bound_keywords.contains(&keyword)
        {
            let form = KeywordForm {
                keyword,
                keyword_span: head.span,
                operands: parts,
                span: whole.span,
            };
            return self
                .form(form)
                .unwrap_or_else(|| Err(whole.expected(usage)));
        }
        let operator: Parsed = self.expression(head)?;
        let operands: Vec<Parsed> = self.expressions(parts)?;
        let kind = ExpressionKind::Apply {
            function: self.arena.alloc(operator.expression),
            argument: self
                .arena
                .alloc(self.tuple(&operands, whole.span).expression),
        };
        Ok(Parsed::impure(kind, whole.span))
    }

    /// Nothing if the form has the wrong shape.
    fn form(&mut self, form: KeywordForm<'a>) -> Option<Result<Parsed<'a>, Error>> {
        let span: Span = form.span;
        Some(match (form.keyword, form.operands) {
            ("lambda", [parameters, body]) => {
                self.lambda(parameters, span, |parser| parser.expression(body))
            }
            ("let", [bindings, body]) => {
                self.let_form(Recursion::Let, bindings.list()?, body, span)
            }
            ("letrec", [bindings, body]) => {
                self.let_form(Recursion::Letrec, bindings.list()?, body, span)
            }
            ("if", [_, _, _]) => self.conditional(form),
            ("symbol" | "symlit", [name]) => Ok(self.symbol(name.word()?, span)),
            ("error", [name]) => {
                Ok(self.call("#error", form, &[self.symbol(name.word()?, name.span)]))
            }
            ("primop", [operator, operands @ ..]) => self.primop(KeywordForm {
                keyword: operator.word()?,
                keyword_span: operator.span,
                operands,
                span,
            }),
            ("begin", [_, ..]) | ("tuple", _) => self.variadic(form),
            ("tuple-ref", [_, index, size]) => self.tuple_ref(form, number(index)?, number(size)?),
            ("go", [channels, threads @ ..]) if !threads.is_empty() => {
                self.go(form, channels, threads)
            }
            ("talk!", [channel, _]) | ("listen", [channel]) => self.communication(form, channel),
            ("define" | "flr", [_, _, ..]) => Err(misplaced(form)),
            _ => return None,
        })
    }

    /// `(if E E E)`
    fn conditional(&mut self, form: KeywordForm<'a>) -> Result<Parsed<'a>, Error> {
        let parts: Vec<Parsed> = self.expressions(form.operands)?;
        let [test, consequent, alternative] = [parts[0], parts[1], parts[2]];
        let are_branches_pure: bool = consequent.is_pure && alternative.is_pure;
        // The kernel would take this for a value, since it does not look at the test.
        if are_branches_pure && !test.is_pure {
            return Ok(self.call("#if", form, &parts));
        }
        let kind = ExpressionKind::If {
            condition: self.arena.alloc(test.expression),
            then_branch: self.arena.alloc(consequent.expression),
            else_branch: Some(self.arena.alloc(alternative.expression)),
        };
        Ok(Parsed {
            expression: Expression {
                kind,
                span: form.span,
            },
            is_pure: are_branches_pure,
        })
    }

    /// Notes that a name is bound, until `bound_keywords` is cut back.
    fn bind(&mut self, name: &Datum<'a>) {
        if let Some(word) = name.word()
            && SOFT_KEYWORDS.contains(&word)
            && !self.bound_keywords.contains(&word)
        {
            self.bound_keywords.push(word);
        }
    }

    /// `(lambda (I ...) body)`
    pub fn lambda(
        &mut self,
        parameters: &Datum<'a>,
        span: Span,
        body: impl FnOnce(&mut Self) -> Result<Parsed<'a>, Error>,
    ) -> Result<Parsed<'a>, Error> {
        let names: &[Datum] = parameters
            .list()
            .ok_or_else(|| parameters.expected("a list of names, (I ...)"))?;
        let binders: Vec<Pattern> = names.iter().map(binder).collect::<Result<_, _>>()?;
        let outer_count: usize = self.bound_keywords.len();
        names.iter().for_each(|name| self.bind(name));
        let body: Parsed = body(self)?;
        self.bound_keywords.truncate(outer_count);
        let tuple = Pattern {
            kind: PatternKind::Tuple(self.arena.alloc_slice_copy(&binders)),
            span: parameters.span,
        };
        let kind = ExpressionKind::Lambda {
            parameters: self.arena.alloc([Parameter::Pattern(tuple)]),
            result: None,
            body: self.arena.alloc(body.expression),
        };
        Ok(Parsed::pure(kind, span))
    }

    /// `(let ((I E) ...) E)`, or the same with `letrec`.
    fn let_form(
        &mut self,
        recursion: Recursion,
        bindings: &[Datum<'a>],
        body: &Datum<'a>,
        span: Span,
    ) -> Result<Parsed<'a>, Error> {
        let mut definitions: Vec<Definition> = Vec::new();
        for binding in bindings {
            let Some([name, value]) = binding.list() else {
                return Err(binding.expected("a binding, (I E)"));
            };
            definitions.push(Definition { name, value });
        }
        self.let_in(recursion, &definitions, body, span)
    }

    fn let_in(
        &mut self,
        recursion: Recursion,
        definitions: &[Definition<'a>],
        body: &Datum<'a>,
        span: Span,
    ) -> Result<Parsed<'a>, Error> {
        let outer_count: usize = self.bound_keywords.len();
        if recursion == Recursion::Letrec {
            definitions.iter().for_each(|it| self.bind(it.name));
        }
        let mut bindings: Vec<Binding> = Vec::new();
        let mut are_values_pure: bool = true;
        for definition in definitions {
            let pattern: Pattern = binder(definition.name)?;
            let value: Parsed = self.expression(definition.value)?;
            are_values_pure &= value.is_pure;
            bindings.push(binding(pattern, value.expression));
        }
        if definitions.is_empty() {
            bindings.push(empty_binding(recursion, span));
        }
        definitions.iter().for_each(|it| self.bind(it.name));
        let body: Parsed = self.expression(body)?;
        self.bound_keywords.truncate(outer_count);
        let group = Definitions {
            is_recursive: recursion == Recursion::Letrec && !definitions.is_empty(),
            bindings: self.arena.alloc_slice_copy(&bindings),
            span,
        };
        let kind = ExpressionKind::Let {
            groups: self.arena.alloc([group]),
            body: self.arena.alloc(body.expression),
        };
        Ok(Parsed {
            expression: Expression { kind, span },
            is_pure: are_values_pure && body.is_pure,
        })
    }
}

fn binding<'a>(pattern: Pattern<'a>, value: Expression<'a>) -> Binding<'a> {
    Binding {
        pattern,
        parameters: &[],
        annotation: None,
        value,
    }
}

/// The kernel's `let` needs a binding, so `(let () E)` gets one that binds nothing. Its pattern
/// tells which keyword was written.
fn empty_binding(recursion: Recursion, span: Span) -> Binding<'static> {
    let kind: PatternKind = match recursion {
        Recursion::Let => PatternKind::Tuple(&[]),
        Recursion::Letrec => PatternKind::Wildcard,
    };
    let nothing = Expression {
        kind: ExpressionKind::Tuple(&[]),
        span,
    };
    binding(Pattern { kind, span }, nothing)
}

fn misplaced(form: KeywordForm) -> Error {
    let message = format!("syntax error: `{}` cannot stand here", form.keyword);
    Error::syntax(form.keyword_span, message)
        .note("a program is (flr (I ...) E (define I E) ...), and is no expression")
}

fn literal(text: &str, span: Span) -> Parsed<'_> {
    Parsed::pure(ExpressionKind::Literal(text), span)
}

fn literal_or_variable<'a>(word: &'a str, datum: &Datum<'a>) -> Result<Parsed<'a>, Error> {
    let span: Span = datum.span;
    match word {
        "#u" => Ok(literal("()", span)),
        "#t" => Ok(literal("true", span)),
        "#f" => Ok(literal("false", span)),
        _ if is_integer(word) => Ok(literal(word, span)),
        _ if word.starts_with('#') => Err(datum.expected("#t, #f or #u")),
        _ if word.contains('.') && word.parse::<f64>().is_ok() => Err(Error::unsupported(
            span,
            "a fraction: FL/R has only integers",
        )),
        _ => {
            let variable = Path::unqualified(identifier(datum)?, span);
            Ok(Parsed::pure(ExpressionKind::Variable(variable), span))
        }
    }
}

fn binder<'a>(datum: &Datum<'a>) -> Result<Pattern<'a>, Error> {
    Ok(Pattern {
        kind: PatternKind::Variable(identifier(datum)?),
        span: datum.span,
    })
}
