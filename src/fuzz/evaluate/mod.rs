//! Runs what the kernel certified, to see that it does not go wrong.

mod conformance;
mod machine;
mod matching;
mod primitives;
mod value;

use crate::generate::ty::Scheme;
use crate::kernel::Theorem;
use crate::kernel::certificate::{Binding, Certificate, NameId, TermId, TypeId};
use machine::Machine;
use value::{Environment, Halt, Store, Value, links, lookup};

/// Steps for each phrase, and for the test of each result.
const FUEL: usize = 1000;
/// How many constructors and calls deep a result is tested.
const DEPTH: usize = 8;

/// How a run that did not go wrong came to an end.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Ending {
    Value,
    Exception,
    OutOfFuel,
    /// It used something that the evaluator has no meaning for.
    Unknown,
}

#[derive(Debug)]
pub(super) enum Wrong {
    Stuck {
        term: TermId,
        /// Such as `true is not an int`.
        reason: String,
        /// The variables in scope that are not functions, each as `x = value`.
        variables: Vec<String>,
    },
    /// A name whose value does not have its certified scheme.
    Result(NameId, String, TypeId),
}

/// Evaluates each phrase, then tests the value of each name against its scheme.
///
/// The results of a theorem that is known to be unsound are not tested: `ref []` does not have
/// the type that it is given, but a program that gets stuck on it is the better evidence.
pub(super) fn run(theorem: &Theorem) -> Result<Ending, Wrong> {
    let (c, store) = (theorem.certificate(), Store::default());
    let mut machine = Machine {
        c,
        store: &store,
        fuel: 0,
    };
    let (mut scope, mut context, mut ending) = (None, c.assumptions, Ending::Value);
    let mut results: Vec<(NameId, Value, TypeId, TermId)> = Vec::new();
    for phrase in &c.phrases {
        let term = &c[phrase.term];
        machine.fuel = FUEL;
        let after = match term.is_definition() {
            true => machine.define(&term.form, &term.parts, scope),
            false => machine.evaluate(phrase.term, scope).map(|_| scope),
        };
        match after {
            Ok(after) => scope = after,
            Err(halt) => {
                ending = judge(c, halt, (phrase.term, scope))?;
                break;
            }
        }
        for binding in c.between(std::mem::replace(&mut context, phrase.after), phrase.after) {
            if let Binding::Variable(name, scheme) = *binding
                && let Some(value) = lookup(scope, name).and_then(|link| link.value.get())
            {
                results.push((name, value, scheme, phrase.term));
            }
        }
    }
    for (name, value, scheme, term) in results.into_iter().filter(|_| !theorem.is_unsound()) {
        machine.fuel = FUEL;
        match Scheme::read(c, scheme).map(|scheme| machine.conforms(value, &scheme.body, DEPTH)) {
            Some(Ok(false)) => return Err(Wrong::Result(name, value.to_string(), scheme)),
            Some(Err(halt)) => drop(judge(c, halt, (term, scope))?),
            _ => {}
        }
    }
    Ok(ending)
}

fn judge<'a>(
    c: &Certificate,
    halt: Halt<'a>,
    phrase: (TermId, Environment<'a>),
) -> Result<Ending, Wrong> {
    let (value, needed, (term, scope)) = match halt {
        Halt::Raised(_) => return Ok(Ending::Exception),
        Halt::OutOfFuel => return Ok(Ending::OutOfFuel),
        Halt::Unknown => return Ok(Ending::Unknown),
        Halt::Stuck {
            value,
            needed,
            place,
        } => (value, needed, place.unwrap_or(phrase)),
    };
    let mut seen: Vec<NameId> = Vec::new();
    let mut variables: Vec<String> = Vec::new();
    for link in links(scope) {
        if let Some(value) = link.value.get()
            && !value.is_function()
            && !seen.contains(&link.name)
        {
            variables.insert(0, format!("{} = {value}", &c[link.name]));
        }
        seen.push(link.name);
    }
    let reason: String = format!("{value} is not {needed}");
    Err(Wrong::Stuck {
        term,
        reason,
        variables,
    })
}
