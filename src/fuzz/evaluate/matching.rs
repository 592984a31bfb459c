//! Cases and patterns. A value of another type than the pattern's is stuck, and not just unmatched.

use super::machine::Machine;
use super::value::{Environment, Evaluated, Halt, Value};
use crate::ir::view::{Case, Pattern};
use crate::kernel::certificate::{Certificate, TermId};
use std::cell::Cell;

impl<'a> Machine<'a> {
    /// `match subject with cases`. If the subject raises, the `exception` cases are tried.
    pub fn match_with(
        &mut self,
        subject: TermId,
        cases: &[TermId],
        environment: Environment<'a>,
    ) -> Evaluated<'a> {
        let certificate: &Certificate = self.certificate;
        let cases = cases.iter().map(|case| certificate.case(*case));
        match self.evaluate(subject, environment) {
            Err(Halt::Raised(exception)) => {
                let handlers = cases.filter_map(|case| match certificate.pattern(case.pattern) {
                    Pattern::Exception(pattern) => Some(Case { pattern, ..case }),
                    _ => None,
                });
                self.handle(handlers, exception, environment)
            }
            result => self.select(cases, result?, environment),
        }
    }

    /// `try body with cases`
    pub fn try_with(
        &mut self,
        body: TermId,
        cases: &[TermId],
        environment: Environment<'a>,
    ) -> Evaluated<'a> {
        let certificate: &Certificate = self.certificate;
        match self.evaluate(body, environment) {
            Err(Halt::Raised(exception)) => self.handle(
                cases.iter().map(|case| certificate.case(*case)),
                exception,
                environment,
            ),
            result => result,
        }
    }

    /// The result of the first case that takes the value. If none does, it raises `Match_failure`.
    pub fn select(
        &mut self,
        cases: impl IntoIterator<Item = Case>,
        value: Value<'a>,
        environment: Environment<'a>,
    ) -> Evaluated<'a> {
        match self.first_taker(cases, value, environment)? {
            Some(result) => Ok(result),
            None => self.raise("Match_failure", None),
        }
    }

    /// The result of the first case that takes the exception. If none does, it is raised again.
    fn handle(
        &mut self,
        handlers: impl IntoIterator<Item = Case>,
        exception: Value<'a>,
        environment: Environment<'a>,
    ) -> Evaluated<'a> {
        self.first_taker(handlers, exception, environment)?
            .ok_or(Halt::Raised(exception))
    }

    fn first_taker(
        &mut self,
        cases: impl IntoIterator<Item = Case>,
        value: Value<'a>,
        outer: Environment<'a>,
    ) -> Evaluated<'a, Option<Value<'a>>> {
        for Case {
            pattern,
            guard,
            body,
        } in cases
        {
            let mut inner: Environment = outer;
            if !self.matches(pattern, value, &mut inner)? {
                continue;
            }
            if let Some(guard) = guard
                && !self.evaluate(guard, inner)?.bool()?
            {
                continue;
            }
            return self.evaluate(body, inner).map(Some);
        }
        Ok(None)
    }

    /// Whether the pattern matches. It adds the pattern's variables to the environment as it goes.
    pub fn matches(
        &mut self,
        pattern: TermId,
        value: Value<'a>,
        environment: &mut Environment<'a>,
    ) -> Evaluated<'a, bool> {
        match self.certificate.pattern(pattern) {
            Pattern::Wildcard => Ok(true),
            Pattern::Exception(_) => Ok(false),
            Pattern::Variable(name) => {
                self.store.bind(name, Some(value), environment);
                Ok(true)
            }
            Pattern::Alias { inner, name } => {
                self.store.bind(name, Some(value), environment);
                self.matches(inner, value, environment)
            }
            Pattern::Annotated { inner, .. } => self.matches(inner, value, environment),
            Pattern::Literal(text) => Ok(self.compare(self.literal(text)?, value)?.is_eq()),
            Pattern::Range { first, last } => {
                let first: Value = self.evaluate(first, *environment)?;
                let last: Value = self.evaluate(last, *environment)?;
                Ok(self.compare(first, value)?.is_le() && self.compare(last, value)?.is_ge())
            }
            Pattern::Or(alternatives) => self.any_matches(alternatives, value, environment),
            Pattern::Tuple(components) => {
                self.all_match(components, value.tuple(components.len())?, environment)
            }
            Pattern::List(items) => self.all_match(items, &value.list()?, environment),
            Pattern::Cons { head, tail } => match value {
                Value::Nil => Ok(false),
                Value::Cons {
                    head: first,
                    tail: rest,
                } => self.all_match(&[head, tail], &[*first, *rest], environment),
                _ => value.stuck("a list"),
            },
            Pattern::Array(items) => {
                let values: Vec<Value> = value.array()?.iter().map(Cell::get).collect();
                self.all_match(items, &values, environment)
            }
            Pattern::Lazy(inner) => {
                let forced: Value = self.force(value)?;
                self.matches(inner, forced, environment)
            }
            Pattern::Record(fields) => {
                let read = |name| Ok(value.field(self.name(name))?.get());
                let values: Evaluated<Vec<Value>> =
                    fields.names.iter().copied().map(read).collect();
                self.all_match(fields.values, &values?, environment)
            }
            Pattern::Construct {
                constructor,
                argument,
            } => self.matches_constructor(self.name(constructor), argument, value, environment),
        }
    }

    fn any_matches(
        &mut self,
        alternatives: &[TermId],
        value: Value<'a>,
        environment: &mut Environment<'a>,
    ) -> Evaluated<'a, bool> {
        for alternative in alternatives {
            if self.matches(*alternative, value, environment)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Whether there is a value for each pattern, and each matches its own.
    fn all_match(
        &mut self,
        patterns: &[TermId],
        values: &[Value<'a>],
        environment: &mut Environment<'a>,
    ) -> Evaluated<'a, bool> {
        if patterns.len() != values.len() {
            return Ok(false);
        }
        for (pattern, value) in patterns.iter().zip(values) {
            if !self.matches(*pattern, *value, environment)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn matches_constructor(
        &mut self,
        wanted: &str,
        pattern: Option<TermId>,
        value: Value<'a>,
        environment: &mut Environment<'a>,
    ) -> Evaluated<'a, bool> {
        match value {
            Value::Constructed {
                constructor,
                argument,
            } if constructor == wanted => match argument {
                Some(argument) => self.all_match(pattern.as_slice(), &[*argument], environment),
                // A constructor with no argument may still be matched as `C _`.
                None => Ok(true),
            },
            Value::Constructed { constructor, .. } if self.are_of_one_type(constructor, wanted) => {
                Ok(false)
            }
            _ => value.stuck("of that constructor's type"),
        }
    }

    /// The position of the declaration that has this constructor. An exception has none.
    fn declaration_of(&self, constructor: &str) -> Option<usize> {
        self.certificate
            .declarations
            .iter()
            .position(|declaration| {
                declaration
                    .members
                    .iter()
                    .any(|member| self.name(member.name) == constructor)
            })
    }

    pub fn are_of_one_type(&self, constructor: &str, other: &str) -> bool {
        self.declaration_of(constructor) == self.declaration_of(other)
    }

    pub fn is_exception(&self, value: Value) -> bool {
        match value {
            Value::Constructed { constructor, .. } => self.declaration_of(constructor).is_none(),
            _ => false,
        }
    }
}
