//! The check of each property. Each takes a program on trial, and says what came of it.

pub(super) mod against;
mod drawings;
mod forgery;
mod noise;
mod readers;
mod round_trips;
mod second_opinions;
mod soundness;
mod statement;

use super::checker::Checker;
use super::outcome::{Fault, FaultKind, Outcome};
use super::panics;
use super::property::Property;
use super::trial::Trial;
use crate::base::error::Error;

/// Checks one property, taking a panic for a fault. It fails only if `checker` cannot be run.
pub(super) fn check(
    property: Property,
    trial: &Trial,
    checker: Option<&dyn Checker>,
) -> Result<Outcome, Error> {
    panics::catch(|| check_unguarded(property, trial, checker)).unwrap_or_else(|panic| {
        Ok(Outcome::Fails(
            Fault::new(FaultKind::Panic).with("panic", panic),
        ))
    })
}

fn check_unguarded(
    property: Property,
    trial: &Trial,
    checker: Option<&dyn Checker>,
) -> Result<Outcome, Error> {
    Ok(match (property, &trial.verdict) {
        (Property::Kernel, _) => soundness::kernel(trial),
        (Property::Principal, _) => soundness::principal(trial),
        (Property::Evaluation, Ok(theorem)) => soundness::evaluation(theorem),
        (Property::Json, Ok(theorem)) => round_trips::json(trial, theorem),
        (Property::Forgery, _) => forgery::check(trial),
        (Property::Statement, Ok(theorem)) => statement::check(trial, theorem),
        (Property::Printing, _) => round_trips::printing(trial),
        (Property::Algorithms, _) => second_opinions::algorithms(trial),
        (Property::Outline, Ok(theorem)) => drawings::outline(trial, theorem),
        (Property::Figures, _) => drawings::figures(trial),
        (Property::SystemF, Ok(theorem)) => second_opinions::system_f(trial, theorem),
        (Property::Readers, _) => readers::check(trial),
        (Property::Against, _) if let Some(checker) = checker => against::check(trial, checker)?,
        // The rest need a theorem or a checker, and have none.
        _ => Outcome::Inapplicable,
    })
}
