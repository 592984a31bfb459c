//! Runs the cases of a campaign, and shrinks the first that fails.
//!
//! Results are taken in order of number, so the report is the same on any number of threads.

use super::campaign::Campaign;
use super::checker::Checker;
use super::counterexample::Counterexample;
use super::outcome::{Fault, FaultKind, Outcome};
use super::property::Property;
use super::statistics::Statistics;
use super::trial::Trial;
use super::{parallel, properties};
use crate::base::error::Error;
use crate::generate::test_case::TestCase;
use quickcheck::Arbitrary;
use rustc_hash::FxHashSet;

/// How many cases have their results held in memory at once.
const BATCH: u64 = 1024;
/// How many smaller cases are considered in all.
const SHRINK_ATTEMPTS: usize = 50_000;
/// How many times shrinking waits out the other checker's time limit.
const SHRINK_TIME_OUTS: usize = 8;

/// What came of a campaign.
pub(crate) struct Report {
    /// What the cases covered, up to the first that failed.
    pub statistics: Statistics,
    pub counterexample: Option<Counterexample>,
}

/// Runs a campaign against `checker`, or against typeproof itself if there is none. It calls `tick`
/// for each case that is done, and fails only if the checker cannot be run.
pub(crate) fn run(
    campaign: &Campaign,
    checker: Option<&dyn Checker>,
    tick: impl Fn() + Sync,
) -> Result<Report, Error> {
    let campaign: Campaign = match checker {
        Some(_) => campaign.against_checker(),
        None => campaign.clone(),
    };
    Runner { campaign, checker }.run(tick)
}

/// A campaign, and whom it tests.
struct Runner<'c> {
    campaign: Campaign,
    checker: Option<&'c dyn Checker>,
}

/// What came of one case.
struct Examined {
    statistics: Statistics,
    failure: Option<Failure>,
}

/// A case that fails a property.
struct Failure {
    /// The number of the case that it was shrunk from.
    number: u64,
    case: TestCase,
    property: Property,
    fault: Fault,
}

impl Runner<'_> {
    fn run(&self, tick: impl Fn() + Sync) -> Result<Report, Error> {
        let Campaign {
            start,
            cases,
            threads,
            ..
        } = self.campaign;
        let end: u64 = start.saturating_add(cases);
        let examine = |number: u64| self.examine(number).inspect(|_| tick());
        let ends_run = |result: &Result<Examined, Error>| {
            !result
                .as_ref()
                .is_ok_and(|examined| examined.failure.is_none())
        };
        let mut statistics = Statistics::default();
        for first in (start..end).step_by(BATCH as usize) {
            let batch = first..end.min(first.saturating_add(BATCH));
            for examined in parallel::map_until(batch, threads, examine, ends_run) {
                let examined: Examined = examined?;
                statistics.add(examined.statistics);
                if let Some(failure) = examined.failure {
                    let counterexample = Some(self.counterexample(failure));
                    return Ok(Report {
                        statistics,
                        counterexample,
                    });
                }
            }
        }
        Ok(Report {
            statistics,
            counterexample: None,
        })
    }

    /// Checks the properties that are due, up to the first that fails.
    fn examine(&self, number: u64) -> Result<Examined, Error> {
        let case: TestCase = self.campaign.case(number);
        let trial: Trial = self.campaign.trial(&case, number);
        let mut statistics = Statistics::of_case(case.origin, &trial);
        for property in Property::ALL {
            if !self.campaign.is_due(property, number) {
                continue;
            }
            let outcome: Outcome = properties::check(property, &trial, self.checker)?;
            statistics.record(property, &outcome);
            if let Outcome::Fails(fault) = outcome {
                let failure = Some(Failure {
                    number,
                    case,
                    property,
                    fault,
                });
                return Ok(Examined {
                    statistics,
                    failure,
                });
            }
        }
        Ok(Examined {
            statistics,
            failure: None,
        })
    }

    fn counterexample(&self, failure: Failure) -> Counterexample {
        let original_length: usize = failure.case.program.length();
        let mut failure: Failure = self.shrink(failure);
        // A fault of principality shrinks only through programs that are known to have a type. The
        // classic algorithms can judge any program, so if they see the fault, it shrinks further.
        if failure.property == Property::Principal && self.campaign.properties.is_empty() {
            let trial: Trial = self.campaign.trial(&failure.case, failure.number);
            if let Some(fault) = self.fault(Property::Algorithms, &trial) {
                let property = Property::Algorithms;
                failure = self.shrink(Failure {
                    property,
                    fault,
                    ..failure
                });
            }
        }
        let warning: Option<String> = match self.checker {
            Some(checker) if failure.fault.kind == FaultKind::CheckerRefuses => {
                properties::against::warning_if_it_refuses_everything(checker)
            }
            _ => None,
        };
        Counterexample {
            number: failure.number,
            property: failure.property,
            fault: failure.fault,
            source: failure.case.program.to_string(),
            generalization: failure.case.profile.generalization,
            original_length,
            warning,
        }
    }

    /// Takes the first smaller case that fails in the same way, until there is none.
    fn shrink(&self, mut failure: Failure) -> Failure {
        // A reader's fault lies in an input of its own, which the property has already shrunk.
        if failure.fault.input.is_some() {
            return failure;
        }
        let rounds: usize = match failure.fault.kind {
            FaultKind::CheckerTimedOut => SHRINK_TIME_OUTS,
            _ => SHRINK_ATTEMPTS,
        };
        let mut attempts_left: usize = SHRINK_ATTEMPTS;
        // Many cuts lead to the same case, and each try may cost a process.
        let mut tried: FxHashSet<(String, usize)> = FxHashSet::default();
        for _ in 0..rounds {
            let candidates = match failure.property {
                Property::Principal => failure.case.well_typed_shrinks(),
                _ => failure.case.shrink(),
            };
            let smaller: Option<Failure> = candidates
                .take(attempts_left)
                .inspect(|_| attempts_left -= 1)
                .filter(|case| tried.insert((case.program.to_string(), case.goals.len())))
                .find_map(|case| self.same_failure(&failure, case));
            match smaller {
                Some(smaller) => failure = smaller,
                None => break,
            }
        }
        let renamed: Option<Failure> = failure
            .case
            .renamings()
            .find_map(|case| self.same_failure(&failure, case));
        renamed.unwrap_or(failure)
    }

    /// The failure of another case, if it has a fault of the same kind.
    fn same_failure(&self, failure: &Failure, case: TestCase) -> Option<Failure> {
        let Failure {
            number, property, ..
        } = *failure;
        let trial: Trial = self.campaign.trial(&case, number);
        if properties::against::is_ruled_out(failure.fault.kind, &trial) {
            return None;
        }
        let fault: Fault = self.fault(property, &trial)?;
        (fault.kind == failure.fault.kind).then_some(Failure {
            number,
            case,
            property,
            fault,
        })
    }

    /// If the checker can no longer be run, nothing fails, and the finding so far stands.
    fn fault(&self, property: Property, trial: &Trial) -> Option<Fault> {
        match properties::check(property, trial, self.checker) {
            Ok(Outcome::Fails(fault)) => Some(fault),
            _ => None,
        }
    }
}
