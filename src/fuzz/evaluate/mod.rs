//! Runs a program that the kernel has accepted, to see that it does not go wrong.
//!
//! A `machine` evaluates the certificate's own terms to `value`s, with the help of `matching`,
//! `comparison` and the `primitives`. It takes nothing on trust from the types: a value of the
//! wrong kind makes it *stuck*. Afterwards `conformance` tests each result against its type.

mod comparison;
mod conformance;
mod machine;
mod matching;
mod primitives;
mod value;

use super::certified_types;
use crate::ir::view::TopLevel;
use crate::kernel::Theorem;
use crate::kernel::certificate::{Certificate, ContextId, NameId, TermId, TypeId};
use machine::Machine;
use value::{Closure, Environment, Evaluated, Halt, Store, Value};

/// The steps for each phrase, and for the test of each result.
const FUEL: usize = 1000;
/// How many constructors and calls deep a result is tested.
const DEPTH: usize = 8;

/// How a run that did not go wrong came to an end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Ending {
    Finished,
    Raised,
    OutOfFuel,
    /// It used something that the evaluator has no meaning for.
    Unknown,
}

/// How a run went wrong, which a well-typed program must never do.
#[derive(Debug)]
pub(super) enum Wrong {
    Stuck {
        term: TermId,
        /// Such as `true is not an int`.
        reason: String,
        /// The variables in scope that are not functions, each as `x = value`.
        variables: Vec<String>,
    },
    /// A top-level name has a value that is not of its certified scheme.
    IllTypedResult {
        name: NameId,
        value: String,
        scheme: TypeId,
    },
}

/// A name that a top-level phrase has defined.
struct Defined<'a> {
    name: NameId,
    value: Value<'a>,
    scheme: TypeId,
    phrase: Closure<'a>,
}

/// Evaluates each phrase, and then tests the value of each name against its scheme.
pub(super) fn run(theorem: &Theorem) -> Result<Ending, Wrong> {
    let store = Store::default();
    let mut machine = Machine {
        certificate: theorem.certificate(),
        store: &store,
        fuel: FUEL,
    };
    let mut results: Vec<Defined> = Vec::new();
    let ending: Ending = machine.run_phrases(&mut results)?;
    // Under an unsound rule `ref []` does not have the type that it is given. But a program that
    // gets stuck on it is the better evidence, so that is what the search is left to find.
    if !theorem.is_unsound() {
        for result in results {
            machine.test_result(result)?;
        }
    }
    Ok(ending)
}

impl<'a> Machine<'a> {
    /// Evaluates the phrases up to the first that halts, and collects what they define.
    fn run_phrases(&mut self, results: &mut Vec<Defined<'a>>) -> Result<Ending, Wrong> {
        let certificate: &Certificate = self.certificate;
        let mut environment = Environment::default();
        let mut context: ContextId = certificate.assumptions;
        for certified in &certificate.phrases {
            let phrase = Closure {
                term: certified.term,
                environment,
            };
            environment = match self.run_phrase(phrase) {
                Ok(extended) => extended,
                Err(halt) => return self.ending(halt, phrase),
            };
            for (name, scheme) in certificate.bound_between(context, certified.after) {
                if let Some(value) = environment
                    .lookup(name)
                    .and_then(|variable| variable.value.get())
                {
                    results.push(Defined {
                        name,
                        value,
                        scheme,
                        phrase,
                    });
                }
            }
            context = certified.after;
        }
        Ok(Ending::Finished)
    }

    /// The environment after a phrase.
    fn run_phrase(
        &mut self,
        Closure { term, environment }: Closure<'a>,
    ) -> Evaluated<'a, Environment<'a>> {
        self.fuel = FUEL;
        match self.certificate.top_level(term) {
            TopLevel::Let(definitions) => self.define(definitions, environment),
            TopLevel::Expression(expression) => {
                self.evaluate(expression, environment).map(|_| environment)
            }
            TopLevel::Types(_) | TopLevel::Exception { .. } | TopLevel::External { .. } => {
                Ok(environment)
            }
        }
    }

    fn test_result(&mut self, result: Defined<'a>) -> Result<(), Wrong> {
        let Defined {
            name,
            value,
            scheme,
            phrase,
        } = result;
        let Some(certified) = certified_types::scheme(self.certificate, scheme) else {
            return Ok(());
        };
        self.fuel = FUEL;
        match self.conforms(value, &certified.body, DEPTH) {
            Ok(true) => Ok(()),
            Ok(false) => Err(Wrong::IllTypedResult {
                name,
                value: value.to_string(),
                scheme,
            }),
            Err(halt) => self.ending(halt, phrase).map(drop),
        }
    }

    /// What a halt means. If it is stuck outside any expression, the place is its `phrase`.
    fn ending(&self, halt: Halt<'a>, phrase: Closure<'a>) -> Result<Ending, Wrong> {
        match halt {
            Halt::Raised(_) => Ok(Ending::Raised),
            Halt::OutOfFuel => Ok(Ending::OutOfFuel),
            Halt::Unknown => Ok(Ending::Unknown),
            Halt::Stuck(stuck) => {
                let Closure { term, environment } = stuck.place.unwrap_or(phrase);
                Err(Wrong::Stuck {
                    term,
                    reason: format!("{} is not {}", stuck.value, stuck.needed),
                    variables: self.describe(environment),
                })
            }
        }
    }

    /// The visible variables that are not functions, the oldest first.
    fn describe(&self, environment: Environment<'a>) -> Vec<String> {
        let mut seen: Vec<NameId> = Vec::new();
        let mut lines: Vec<String> = Vec::new();
        for variable in environment.variables() {
            if let Some(value) = variable.value.get()
                && !matches!(value, Value::Function(_))
                && !seen.contains(&variable.name)
            {
                lines.push(format!("{} = {value}", self.name(variable.name)));
            }
            seen.push(variable.name);
        }
        lines.reverse();
        lines
    }
}
