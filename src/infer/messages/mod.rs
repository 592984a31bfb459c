//! Type errors in words. No other part of inference writes any.
//!
//! This file words the simple errors. [`mismatch`] shows two types that differ, [`hints`] guesses
//! what the author meant, and [`argument_lists`] speaks of procedures that take all their arguments
//! at once. [`namesakes`] tells apart two types of one name.

mod argument_lists;
mod hints;
mod mismatch;
mod namesakes;

use super::errors::{Malformed, NameKind, Problem, TypeError, Unbound};
use super::expected::Reason;
use super::types::Limit;
use crate::base::error::Error;
use crate::base::limits::{self, Limits};
use crate::base::span::Span;
use crate::base::wording::counted;
use crate::ir::view::Expr;
use crate::kernel::certificate::{Certificate, DataId, StepId, TermId, TypeId};

/// What is needed to word an error whose types have been written in the certificate.
pub(super) struct Reporter<'r> {
    /// The program, with its derivation as far as it went.
    pub partial: &'r Certificate,
    pub spans: &'r [Span],
    pub limits: &'r Limits,
    /// The types declared before the error, in order.
    pub declarations_in_scope: Vec<DataId>,
}

/// A function, and the number of arguments that a chain of applications has given it.
struct Call {
    function: TermId,
    arguments: usize,
}

impl Reporter<'_> {
    pub fn report(&self, error: &TypeError<TypeId>) -> Error {
        match *error {
            TypeError::At { term, ref problem } => self.report_problem(term, problem),
            TypeError::PastLimit { term, limit } => self.report_limit(term, limit),
        }
    }

    fn report_problem(&self, term: TermId, problem: &Problem<TypeId>) -> Error {
        match *problem {
            Problem::Mismatch(ref mismatch) => self
                .report_argument_count(term, mismatch)
                .unwrap_or_else(|| self.report_mismatch(term, mismatch)),
            Problem::NotAFunction { ty, argument } => {
                self.report_not_a_function(term, ty, argument)
            }
            Problem::NotAValue { variable } => self.report_not_a_value(term, variable),
            Problem::SharedRigidVariable { unannotated } => {
                let construct = "a rigid variable in the type of another member of its `let rec`";
                let advice = "give this a polymorphic annotation too, as in `g : 'a. …`";
                Error::unsupported(self.span(term), construct).label(self.span(unannotated), advice)
            }
            Problem::HiddenBuiltIn(name) => {
                let name: &str = &self.partial[name];
                let construct =
                    format!("the built-in {name} where a declared constructor hides it");
                Error::unsupported(self.span(term), &construct)
            }
            Problem::Refused(ref error) => error.clone(),
            Problem::Unbound(ref unbound) => self.report_unbound(term, unbound),
            Problem::Malformed(ref malformed) => self.report_malformed(term, malformed),
        }
    }

    /// The steps to mark in a figure: the one that set the expectation, and the one at fault.
    pub fn clashing_steps(&self, error: &TypeError<TypeId>) -> Vec<StepId> {
        let TypeError::At { term, problem } = error else {
            return Vec::new();
        };
        let mut terms: Vec<TermId> = Vec::new();
        if let Problem::Mismatch(mismatch) = problem
            && let Reason::ArgumentOf(other)
            | Reason::AgreesWith(other)
            | Reason::Matches(other)
            | Reason::Defines(other) = mismatch.reason
        {
            terms.push(other);
        }
        terms.push(*term);
        let last_step = |term: TermId| self.last_step_about(term);
        terms.into_iter().filter_map(last_step).collect()
    }

    fn report_not_a_function(&self, term: TermId, ty: TypeId, argument: TermId) -> Error {
        let ty: String = self.show(ty);
        if self.has_argument_lists() {
            let message = format!("this expression has type {ty}, and is no procedure to call");
            return Error::ill_typed(self.span(term), message);
        }
        let has: String = format!("has type {ty}, which is not a function");
        let call: Call = self.as_call(term);
        if call.arguments == 0 {
            let message = format!("this expression {has}, but it is applied");
            return Error::ill_typed(self.span(term), message)
                .label(self.span(argument), "to this argument");
        }
        let count: usize = call.arguments;
        let message = format!("this argument is one too many: the result after {count} {has}");
        let takes = format!("this function takes {}", counted(count, "argument"));
        Error::ill_typed(self.span(argument), message)
            .label(self.span(call.function), takes)
            .note(
                "is a `;` or an operator missing before it, or a pair of parentheses around an \
                 argument?",
            )
    }

    fn report_not_a_value(&self, term: TermId, variable: TypeId) -> Error {
        let variable: String = self.show(variable);
        let message = format!(
            "this expression is not a value, so it cannot have a type for every {variable}"
        );
        Error::ill_typed(self.span(term), message).note(
            "by the value restriction, only a function, a constant, or data made of values is \
             polymorphic",
        )
    }

    fn report_unbound(&self, term: TermId, unbound: &Unbound) -> Error {
        let kind: &str = match unbound.kind {
            NameKind::Variable => "variable",
            NameKind::Constructor => "constructor",
            NameKind::Field => "field",
        };
        let name: &str = &self.partial[unbound.name];
        let error = Error::ill_typed(self.span(term), format!("unbound {kind} {name}"));
        match unbound.missing_rec {
            Some(binder) if self.partial.conventions().has_derived_rules => error
                .label(self.span(binder), "a `let` binds this in its body only")
                .note("for a recursive definition, write `letrec`"),
            Some(binder) => error
                .label(self.span(binder), "defined here, without `rec`")
                .note("for a recursive definition, write `let rec`"),
            None => with_note(error, self.hint_for_unbound(unbound)),
        }
    }

    fn report_malformed(&self, term: TermId, malformed: &Malformed) -> Error {
        let program: &Certificate = self.partial;
        let error = |message: &str| Error::ill_typed(self.span(term), message);
        match *malformed {
            Malformed::ConstructorArity {
                constructor,
                takes,
                given,
            } => {
                let name: &str = &program[constructor];
                let takes: String = counted(takes, "argument");
                error(&format!(
                    "the constructor {name} takes {takes}, and is given {given}"
                ))
            }
            Malformed::NoSuchField { record, field } => {
                let record: String = self.show_declared(record);
                error(&format!(
                    "the record type {record} has no field {}",
                    &program[field]
                ))
            }
            Malformed::RepeatedField(field) => {
                error(&format!("the field {} is given twice", &program[field]))
            }
            Malformed::MissingFields(ref fields) => {
                let names: Vec<&str> = fields.iter().map(|field| &program[*field]).collect();
                error(&format!(
                    "this record has no value for {}",
                    names.join(", ")
                ))
            }
            Malformed::ImmutableField(field) => {
                error(&format!("the field {} is not mutable", &program[field]))
            }
            Malformed::BoundTwice { name, first } => {
                error(&format!("{} is bound twice here", &program[name]))
                    .label(self.span(first), "first bound here")
            }
            Malformed::MissingFromAlternative { name, binder } => error(&format!(
                "{} must be bound on both sides of `|`",
                &program[name]
            ))
            .label(self.span(binder), "the other side binds it here"),
            Malformed::MisplacedException => error("`exception` can only begin a case of `match`"),
            Malformed::NoValueCase => {
                error("a `match` needs a case for a value, beside those for exceptions")
            }
            Malformed::RangeEnd => error("a range runs from one character to another"),
        }
    }

    fn report_limit(&self, term: Option<TermId>, limit: Limit) -> Error {
        let error: Error = match limit {
            Limit::Types => limits::passed("types", self.limits.types, "the growth of the types"),
            Limit::Work => limits::passed("work", self.limits.work, "inference"),
        };
        match term {
            Some(term) => error.at(self.span(term)),
            None => error,
        }
    }

    fn span(&self, term: TermId) -> Span {
        self.spans.get(term.row()).copied().unwrap_or_default()
    }

    fn show(&self, ty: TypeId) -> String {
        self.printer_for(&[ty]).show(ty)
    }

    fn has_argument_lists(&self) -> bool {
        self.partial.conventions().has_argument_lists
    }

    /// Reads `f a b` as `f` with two arguments. Any other term is a function with none.
    fn as_call(&self, term: TermId) -> Call {
        let mut call = Call {
            function: term,
            arguments: 0,
        };
        while let Expr::Apply { function, .. } = self.partial.expr(call.function) {
            call.function = function;
            call.arguments += 1;
        }
        call
    }

    fn last_step_about(&self, term: TermId) -> Option<StepId> {
        let steps = &self.partial.steps;
        let row: usize = steps.iter().rposition(|step| step.term == term)?;
        Some(StepId(row as u32))
    }
}

fn with_note(error: Error, note: Option<String>) -> Error {
    match note {
        Some(note) => error.note(note),
        None => error,
    }
}
