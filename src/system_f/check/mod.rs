//! Types a System F program, and says where and why it has no type.
//!
//! Nothing is inferred, so one pass over the parsed text builds the derivation. This file takes the
//! phrases, `terms` has a function for each form of term, `operators` groups infix operators, and
//! `types` reads written types.

mod operators;
mod terms;
mod types;

use super::builder::{Builder, Group};
use super::parse::{self, Children, Parsed, Rule};
use crate::base::error::{Error, TypeClash};
use crate::base::options::Options;
use crate::base::span::Span;
use crate::base::stack::deep;
use crate::kernel::certificate::{NameId, StepId, TypeId};
use crate::kernel::system_f::certificate::Phrase;
use crate::kernel::system_f::{Certificate, Theorem};
use crate::print::Style;
use crate::print::system_f::SystemFPrinter;
use crate::syntax::too_deep;
use types::{TypeScope, UnknownVariables};

/// A checked program.
pub(crate) struct Checked {
    pub theorem: Theorem,
    /// The place of each phrase of the theorem. That of an assumption is empty.
    pub phrase_spans: Vec<Span>,
}

/// Reads a program, types it, and has the kernel check the result.
pub(crate) fn check(source: &str, options: &Options) -> Result<Theorem, Error> {
    Ok(check_with_spans(source, options)?.theorem)
}

/// As [`check`], with the place of each phrase.
pub(crate) fn check_with_spans(source: &str, options: &Options) -> Result<Checked, Error> {
    let mut checker = Checker::new(options)?;
    let written: Vec<Span> = parse::read(Rule::program, source, &options.limits, |phrase| {
        checker.phrase(phrase)
    })?;
    let theorem: Theorem = checker.builder.prove()?;
    let assumption_count: usize = theorem.certificate().phrases.len() - written.len();
    let mut phrase_spans: Vec<Span> = vec![Span::default(); assumption_count];
    phrase_spans.extend(written);
    Ok(Checked {
        theorem,
        phrase_spans,
    })
}

/// What a certificate may assume: the prelude, and what the options add to it.
pub(crate) struct Assumptions(Builder);

impl Assumptions {
    pub fn new(options: &Options) -> Result<Self, Error> {
        Ok(Self(Checker::new(options)?.builder))
    }

    /// The certificate that the types given here are rows of.
    pub fn certificate(&self) -> &Certificate {
        self.0.certificate()
    }

    /// The type of a value of the prelude.
    pub fn constant(&mut self, name: &str) -> Option<TypeId> {
        self.0.constant(name, Span::default()).ok().flatten()
    }

    /// The type that the options give a name.
    pub fn assumed(&mut self, name: &str) -> Option<TypeId> {
        let name: NameId = self.0.name(name);
        self.0.look_up(name)
    }
}

/// A pass over a program, with what is in scope at the place that it has reached.
struct Checker {
    builder: Builder,
    type_scope: TypeScope,
    /// How many terms and types enclose the one being read.
    depth: usize,
}

/// A term that has been typed, and its place.
#[derive(Clone, Copy)]
struct TypedTerm {
    step: StepId,
    span: Span,
}

/// The place that made a type expected, and what to say there.
struct Reason {
    span: Span,
    text: &'static str,
}

impl Checker {
    /// A checker whose context holds the assumptions of `options`.
    fn new(options: &Options) -> Result<Self, Error> {
        if options.open || options.recursive_types || options.generalization.is_some() {
            return Err(Error::usage(
                "--generalize, --open and --recursive-types do not apply to System F",
            ));
        }
        let mut checker = Self {
            builder: Builder::new(options.limits),
            type_scope: TypeScope::default(),
            depth: 0,
        };
        checker.type_scope.unknown_variables = UnknownVariables::Declared;
        for text in &options.assumptions {
            parse::read(Rule::assumptions, text, &options.limits, |assumption| {
                checker.phrase(assumption)
            })
            .map_err(|error| error.without_verdict().within("--assume", text))?;
        }
        checker.type_scope.unknown_variables = UnknownVariables::Refused;
        Ok(checker)
    }

    fn phrase(&mut self, phrase: Parsed) -> Result<(), Error> {
        let mut children: Children = phrase.children();
        match phrase.rule() {
            Rule::assumption => self.assume(children, Phrase::Assume)?,
            Rule::external => self.assume(children, Phrase::External)?,
            Rule::type_declaration => {
                let name: NameId = self.type_variable_name(&children.required());
                self.declare_type_variable(name)?;
            }
            // With an `in` and a body, it is an expression.
            Rule::definition if children.remaining() == 1 => {
                let group: Group = self.bindings(children.required())?;
                self.builder.define(group);
            }
            _ => {
                let term: TypedTerm = self.term(phrase)?;
                self.builder.add_phrase(Phrase::Expression(term.step));
            }
        }
        Ok(())
    }

    /// `x : τ`, as a phrase of the given kind.
    fn assume(
        &mut self,
        mut children: Children,
        phrase: fn(NameId, TypeId) -> Phrase,
    ) -> Result<(), Error> {
        let name: NameId = self.builder.name(children.required().text());
        let ty: TypeId = self.written_type(children.required())?;
        self.builder.bind(name, ty);
        self.builder.add_phrase(phrase(name, ty));
        Ok(())
    }

    /// Runs one level of the recursion over terms and types, within the limit on nesting.
    fn nested<T>(
        &mut self,
        span: Span,
        level: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        if self.depth >= self.builder.limits.nesting {
            let start = Span {
                end: span.start,
                ..span
            };
            return Err(too_deep(start, &self.builder.limits));
        }
        self.depth += 1;
        let result: Result<T, Error> = deep(|| level(self));
        self.depth -= 1;
        result
    }

    /// Requires a term to have a type.
    fn expect(
        &self,
        term: TypedTerm,
        expected: TypeId,
        reason: Option<Reason>,
    ) -> Result<(), Error> {
        let found: TypeId = self.builder.type_of(term.step);
        if self.builder.are_equal(expected, found) {
            return Ok(());
        }
        let expected: String = self.show(expected);
        let mut error: Error = self.wrong_type(term, &format!("{expected} is expected"));
        error.details.clash = Some(TypeClash {
            expected,
            found: self.show(found),
        });
        if let Some(Reason { span, text }) = reason {
            error = error.label(span, text);
        }
        Err(error)
    }

    /// The error that a term has its type, `but` something else was needed.
    fn wrong_type(&self, term: TypedTerm, but: &str) -> Error {
        let found: String = self.show(self.builder.type_of(term.step));
        Error::ill_typed(term.span, format!("this term has type {found}, but {but}"))
    }

    /// A type of the present Δ, for a message.
    fn show(&self, ty: TypeId) -> String {
        let mut printer = SystemFPrinter::new(
            self.builder.certificate(),
            Style::math(),
            &self.builder.limits,
        );
        for &name in self.builder.type_variables() {
            printer.enter(name);
        }
        printer
            .show(ty)
            .unwrap_or_else(|_| "(too large to show)".into())
    }
}
