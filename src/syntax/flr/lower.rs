//! S-expressions to the kernel's terms; `forms` reads them back.
//!
//! The kernel's values include some terms that FL/R does not count as pure. Those become calls of
//! constants, which are never values, so a `let` generalises exactly what FL/R's rule does.

use super::prelude::{self};
use super::read::{Datum, Shape};
use crate::base::error::Error;
use crate::base::options::Options;
use crate::base::span::Span;
use crate::base::stack::deep;
use crate::base::wording::near_miss;
use crate::ir::Tables;
use crate::ir::derived::PRIMOP;
use crate::kernel::certificate::*;
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) type Lowered<T = TermId> = Result<T, Error>;

/// Each keyword, and how its form is written. A program may bind those from `tuple` on.
const KEYWORDS: [(&str, &str); 16] = [
    ("if", "(if E E E)"),
    ("lambda", "(lambda (I ...) E)"),
    ("let", "(let ((I E) ...) E)"),
    ("letrec", "(letrec ((I E) ...) E)"),
    ("begin", "(begin E E ...)"),
    ("primop", "(primop O E ...)"),
    ("error", "(error I)"),
    ("symbol", "(symbol I)"),
    ("symlit", "(symlit I)"),
    ("define", "(flr (I ...) E (define I E) ...)"),
    ("flr", "(flr (I ...) E (define I E) ...)"),
    ("tuple", "(tuple E ...)"),
    (
        "tuple-ref",
        "(tuple-ref E INDEX SIZE), with two whole numbers",
    ),
    ("go", "(go (I ...) E E ...)"),
    ("talk!", "(talk! I E)"),
    ("listen", "(listen I)"),
];
const RESERVED: usize = 11;

/// The variables in scope.
#[derive(Default)]
pub(super) struct Bound {
    order: Vec<NameId>,
    counts: FxHashMap<NameId, usize>,
}

impl Bound {
    pub fn enter(&mut self, name: NameId) {
        self.order.push(name);
        *self.counts.entry(name).or_default() += 1;
    }

    pub fn mark(&self) -> usize {
        self.order.len()
    }

    pub fn leave(&mut self, mark: usize) {
        for name in self.order.drain(mark..) {
            *self.counts.entry(name).or_default() -= 1;
        }
    }

    pub fn has(&self, name: NameId) -> bool {
        self.counts.get(&name).is_some_and(|count| *count > 0)
    }
}

pub(crate) struct Lowering<'o> {
    pub(super) options: &'o Options,
    pub(super) tables: Tables,
    /// By term, its place.
    pub(super) spans: Vec<Span>,
    /// By term, whether it is a syntactic value.
    pub(super) pure: Vec<bool>,
    pub(super) bound: Bound,
    /// The constants among the assumptions, and the variables that `--open` put there.
    pub(super) imported: FxHashSet<NameId>,
}

/// The refusal of a datum that is not written as `usage` says.
pub(super) fn malformed(datum: &Datum, usage: &str) -> Error {
    Error::syntax(datum.span, format!("syntax error: expected {usage}"))
}

fn is_integer(word: &str) -> bool {
    let digits: &str = word.strip_prefix('-').unwrap_or(word);
    !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit())
}

/// An index or a size. One that is out of range becomes the nearest that is not.
fn number(datum: &Datum) -> Option<usize> {
    let digits: &str = datum.word().filter(|word| is_integer(word))?;
    match digits.starts_with('-') {
        true => Some(0),
        false => Some(digits.parse().unwrap_or(usize::MAX)),
    }
}

fn require_primitive(word: &str, span: Span) -> Lowered<()> {
    if prelude::primitives().any(|name| name == word) {
        return Ok(());
    }
    let error = Error::ill_typed(span, format!("unbound primitive {word}"));
    Err(match near_miss(word, prelude::primitives()) {
        Some(guess) => error.note(format!("did you mean {guess}?")),
        None => error,
    })
}

impl Lowering<'_> {
    pub(super) fn assumption(&mut self, binding: Binding) {
        let parent: ContextId = self.tables.assumptions;
        self.tables.assumptions = self.tables.context(parent, binding);
    }

    fn term(&mut self, form: Form, parts: impl Into<Box<[TermId]>>, span: Span) -> TermId {
        let parts: Box<[TermId]> = parts.into();
        self.pure.push(match form {
            Form::Fun => true,
            Form::App => false,
            _ => parts.iter().all(|part| self.pure[part.row()]),
        });
        self.spans.push(span);
        self.tables.term(form, parts)
    }

    fn literal(&mut self, text: &str, span: Span) -> TermId {
        let text: NameId = self.tables.name(text);
        self.term(Form::Literal(text), [], span)
    }

    fn symbol(&mut self, name: &str, span: Span) -> TermId {
        self.literal(&format!("`{name}"), span)
    }

    pub(super) fn identifier(&mut self, datum: &Datum) -> Lowered<NameId> {
        let is_name = |word: &&str| !word.starts_with('#') && !is_integer(word);
        match datum.word().filter(is_name) {
            Some(word) if KEYWORDS[..RESERVED].iter().any(|row| row.0 == word) => {
                let message = format!("syntax error: `{word}` is a keyword, not a variable");
                Err(Error::syntax(datum.span, message))
            }
            Some(word) => Ok(self.tables.name(word)),
            None => Err(malformed(datum, "an identifier")),
        }
    }

    /// A variable in an expression. Under `--open`, an unknown one becomes an assumption.
    fn variable(&mut self, datum: &Datum) -> Lowered {
        let name: NameId = self.identifier(datum)?;
        if !self.bound.has(name) && !self.import(name, datum.span)? && self.options.open {
            let unknown: TypeId = self.tables.variable(None);
            self.assumption(Binding::Variable(name, unknown));
            self.imported.insert(name);
        }
        Ok(self.term(Form::Var(name), [], datum.span))
    }

    /// A program, or an expression.
    pub(super) fn phrase(&mut self, datum: &Datum) -> Lowered {
        let is = |head: &Datum, keyword: &str| head.word() == Some(keyword);
        let (parameters, body, rest) = match datum.list() {
            Some([head, parameters, body, rest @ ..]) if is(head, "flr") => {
                (parameters, body, rest)
            }
            _ => return self.expression(datum),
        };
        let mut definitions: Vec<[&Datum; 2]> = Vec::new();
        for definition in rest {
            match definition.list() {
                Some([head, name, value]) if is(head, "define") => definitions.push([name, value]),
                _ => return Err(malformed(definition, "(define I E)")),
            }
        }
        let inner = |this: &mut Self| this.let_(true, &definitions, body, datum.span);
        let procedure: TermId = self.lambda(parameters, datum.span, inner)?;
        Ok(self.term(Form::Exists([].into()), [procedure], datum.span))
    }

    fn expression(&mut self, datum: &Datum) -> Lowered {
        let span: Span = datum.span;
        match &datum.shape {
            Shape::Text(text) => Ok(self.literal(text, span)),
            Shape::Quotation(word) => Ok(self.symbol(word, span)),
            Shape::Word(word) => match &**word {
                "#u" => Ok(self.literal("()", span)),
                "#t" => Ok(self.literal("true", span)),
                "#f" => Ok(self.literal("false", span)),
                _ if is_integer(word) => Ok(self.literal(word, span)),
                _ if word.starts_with('#') => Err(malformed(datum, "#t, #f or #u")),
                _ if word.contains('.') && word.parse::<f64>().is_ok() => Err(Error::unsupported(
                    span,
                    "a fraction: FL/R has only integers",
                )),
                _ => self.variable(datum),
            },
            Shape::List([]) => Err(malformed(datum, "an expression")
                .note("the unit value is #u, and the empty list is (null)")),
            Shape::List([head, parts @ ..]) => deep(|| match self.keyword(head) {
                Some((keyword, usage)) => (self.form(keyword, head.span, parts, span)?)
                    .ok_or_else(|| malformed(datum, usage)),
                None => {
                    let operator: TermId = self.expression(head)?;
                    let operands: Vec<TermId> = self.each(parts)?;
                    Ok(self.call(operator, operands, span))
                }
            }),
        }
    }

    fn keyword(&self, head: &Datum) -> Option<(&'static str, &'static str)> {
        let row = KEYWORDS.iter().find(|row| head.word() == Some(row.0))?;
        let is_bound = (self.tables.find_name(row.0)).is_some_and(|name| self.bound.has(name));
        (!is_bound).then_some(*row)
    }

    fn each(&mut self, data: &[Datum]) -> Lowered<Vec<TermId>> {
        data.iter().map(|datum| self.expression(datum)).collect()
    }

    fn call(&mut self, operator: TermId, operands: Vec<TermId>, span: Span) -> TermId {
        let operands: TermId = self.term(Form::Tuple, operands, span);
        self.term(Form::App, [operator, operands], span)
    }

    /// The form that `keyword` begins, or nothing if it has the wrong shape.
    fn form(
        &mut self,
        keyword: &str,
        mut head: Span,
        parts: &[Datum],
        span: Span,
    ) -> Lowered<Option<TermId>> {
        let (constant, operands): (String, Vec<TermId>) = match (keyword, parts) {
            ("lambda", [parameters, body]) => {
                return (self.lambda(parameters, span, |this| this.expression(body))).map(Some);
            }
            ("let" | "letrec", [bindings, body]) if let Some(bindings) = bindings.list() => {
                let mut definitions: Vec<[&Datum; 2]> = Vec::new();
                for binding in bindings {
                    let Some([name, value]) = binding.list() else {
                        return Err(malformed(binding, "a binding, (I E)"));
                    };
                    definitions.push([name, value]);
                }
                return (self.let_(keyword == "letrec", &definitions, body, span)).map(Some);
            }
            ("symbol" | "symlit", [name]) if let Some(name) = name.word() => {
                return Ok(Some(self.symbol(name, span)));
            }
            ("if", [_, _, _]) => {
                let parts: Vec<TermId> = self.each(parts)?;
                // The kernel does not ask whether the test is a value.
                if [0, 1, 2].map(|i| self.pure[parts[i].row()]) != [false, true, true] {
                    return Ok(Some(self.term(Form::If, parts, span)));
                }
                ("#if".into(), parts)
            }
            ("error", [name]) if let Some(word) = name.word() => {
                let symbol: TermId = self.symbol(word, name.span);
                ("#error".into(), vec![symbol])
            }
            ("primop", [operator, operands @ ..]) if let Some(word) = operator.word() => {
                require_primitive(word, operator.span)?;
                head = operator.span;
                (format!("{PRIMOP}{word}"), self.each(operands)?)
            }
            ("begin", [_, ..]) | ("tuple", _) => {
                (format!("#{keyword}/{}", parts.len()), self.each(parts)?)
            }
            ("tuple-ref", [tuple, index, size])
                if let [Some(i), Some(n)] = [index, size].map(number) =>
            {
                if !(1..=n).contains(&i) {
                    let message = format!("a tuple of size {n} has no such component");
                    return Err(Error::ill_typed(index.span, message).note("the first is number 1"));
                }
                (format!("#tuple-ref/{i}/{n}"), vec![self.expression(tuple)?])
            }
            ("go", [channels, threads @ ..]) if !threads.is_empty() => {
                let all = |this: &mut Self| {
                    let threads: Vec<TermId> = this.each(threads)?;
                    Ok(this.term(Form::Tuple, threads, span))
                };
                let procedure: TermId = self.lambda(channels, span, all)?;
                let count: usize = channels.list().map_or(0, <[Datum]>::len);
                (format!("#go/{count}/{}", threads.len()), vec![procedure])
            }
            ("talk!", [channel, value]) => {
                let operands = vec![self.variable(channel)?, self.expression(value)?];
                ("#talk!".into(), operands)
            }
            ("listen", [channel]) => ("#listen".into(), vec![self.variable(channel)?]),
            ("define" | "flr", [_, _, ..]) => {
                let message = format!("syntax error: `{keyword}` cannot stand here");
                return Err(Error::syntax(head, message)
                    .note("a program is (flr (I ...) E (define I E) ...), and is no expression"));
            }
            _ => return Ok(None),
        };
        let name: NameId = self.tables.name(&constant);
        self.import(name, span)?;
        let operator: TermId = self.term(Form::Var(name), [], head);
        Ok(Some(self.call(operator, operands, span)))
    }

    fn binder(&mut self, datum: &Datum) -> Lowered<(NameId, TermId)> {
        let name: NameId = self.identifier(datum)?;
        Ok((name, self.term(Form::Var(name), [], datum.span)))
    }

    fn lambda(
        &mut self,
        parameters: &Datum,
        span: Span,
        body: impl FnOnce(&mut Self) -> Lowered,
    ) -> Lowered {
        let names = parameters.list();
        let names = names.ok_or_else(|| malformed(parameters, "a list of names, (I ...)"))?;
        let (mark, mut binders) = (self.bound.mark(), Vec::with_capacity(names.len()));
        for name in names {
            let (name, binder) = self.binder(name)?;
            self.bound.enter(name);
            binders.push(binder);
        }
        let pattern: TermId = self.term(Form::Tuple, binders, parameters.span);
        let body: TermId = body(self)?;
        self.bound.leave(mark);
        Ok(self.term(Form::Fun, [pattern, body], span))
    }

    fn let_(
        &mut self,
        recursive: bool,
        definitions: &[[&Datum; 2]],
        body: &Datum,
        span: Span,
    ) -> Lowered {
        let binders = definitions.iter().map(|[name, _]| self.binder(name));
        let binders: Vec<(NameId, TermId)> = binders.collect::<Lowered<_>>()?;
        let mark: usize = self.bound.mark();
        let enter = |this: &mut Self| binders.iter().for_each(|(x, _)| this.bound.enter(*x));
        if recursive {
            enter(self);
        }
        let mut parts: Vec<TermId> = Vec::with_capacity(2 * binders.len() + 1);
        for ((_, binder), [_, value]) in binders.iter().zip(definitions) {
            parts.extend([*binder, self.expression(value)?]);
        }
        let form: Form = match recursive {
            true if !parts.is_empty() => Form::LetRec([].into()),
            _ => Form::Let([].into()),
        };
        // The kernel's Let needs a binding, so it gets one that binds nothing.
        if parts.is_empty() {
            let pattern: Form = if recursive { Form::Any } else { Form::Tuple };
            parts.extend([pattern, Form::Tuple].map(|form| self.term(form, [], span)));
        }
        enter(self);
        parts.push(self.expression(body)?);
        self.bound.leave(mark);
        Ok(self.term(form, parts, span))
    }
}
