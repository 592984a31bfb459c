//! Runs cases on every core, and shrinks the first that fails.
//!
//! A case depends only on the seed and its number, and results are taken in order of number. So
//! the report is the same on any number of cores, and any case can be run again alone.

use super::checker::Checker;
use super::counterexample::Counterexample;
use super::peer::Peer;
use super::properties::{Failure, Fault, Property, Trial};
use super::statistics::Statistics;
use crate::base::error::Error;
use crate::generate::features::Features;
use crate::generate::{Case, Profile};
use crate::kernel::Generalization;
use quickcheck::{Arbitrary, Gen};
use rayon::prelude::*;
use rustc_hash::FxHashSet;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// Cases that are under way at once.
const BATCH: u64 = 1024;
/// How many smaller cases are tried in all.
const ATTEMPTS: usize = 50_000;
/// How many times shrinking waits out the other checker's time limit.
const TIME_OUTS: usize = 8;

/// What to test.
#[derive(Clone, Debug)]
pub(crate) struct Campaign {
    pub seed: u64,
    /// The number of the first case.
    pub start: u64,
    pub cases: u64,
    pub size: usize,
    pub features: Features,
    /// With none, cases take turns among the sound rules; against a peer, they are typed as OCaml.
    pub rule: Option<Generalization>,
    pub recursive_types: bool,
    /// Those to check on every case. With none, each is checked on its usual share of the cases.
    pub properties: Vec<Property>,
    pub peer: Option<Peer>,
}

/// What came of a campaign.
pub(crate) struct Report {
    /// What the cases covered, up to the first that failed.
    pub statistics: Statistics,
    pub counterexample: Option<Counterexample>,
}

/// Runs a campaign against `checker`, or against typeproof itself if there is none.
pub(crate) fn run(
    campaign: &Campaign,
    checker: Option<&dyn Checker>,
    tick: impl Fn() + Sync,
) -> Result<Report, Error> {
    let (statistics, counterexample) = Session { campaign, checker }.run(tick)?;
    Ok(Report {
        statistics,
        counterexample,
    })
}

pub(super) struct Session<'s> {
    pub campaign: &'s Campaign,
    pub checker: Option<&'s dyn Checker>,
}

impl std::ops::Deref for Session<'_> {
    type Target = Campaign;
    fn deref(&self) -> &Campaign {
        self.campaign
    }
}

/// What came of one case.
type Examined = (Statistics, Option<(Property, Failure)>);

impl Campaign {
    pub const DEFAULT_SIZE: usize = 30;

    /// A test of typeproof itself, in the whole language.
    pub fn new(seed: u64, cases: u64) -> Self {
        Self {
            seed,
            start: 0,
            cases,
            size: Self::DEFAULT_SIZE,
            features: Features::ALL,
            rule: None,
            recursive_types: false,
            properties: Vec::new(),
            peer: None,
        }
    }

    // TRANSITIONAL
    pub fn run(
        &self,
        tick: impl Fn() + Sync,
    ) -> Result<(Statistics, Option<Counterexample>), Error> {
        let checker = self.peer.as_ref().map(|peer| peer as &dyn Checker);
        let report = run(self, checker, tick)?;
        Ok((report.statistics, report.counterexample))
    }

    #[cfg(test)]
    pub(super) fn case(&self, number: u64) -> Case {
        self.alone().case(number)
    }

    #[cfg(test)]
    pub(super) fn alone(&self) -> Session<'_> {
        Session {
            campaign: self,
            checker: None,
        }
    }
}

impl Session<'_> {
    /// The statistics of the cases up to the first that fails, and that one. Calls `tick` for each
    /// case that is done. Fails only if the other checker cannot be used.
    pub fn run(
        &self,
        tick: impl Fn() + Sync,
    ) -> Result<(Statistics, Option<Counterexample>), Error> {
        let mut total = Statistics::default();
        let end: u64 = self.start.saturating_add(self.cases);
        let first_failure = AtomicU64::new(u64::MAX);
        let examine = |number: u64| -> Option<(u64, Examined)> {
            let needed: bool = number < first_failure.load(Relaxed);
            let examined: Examined = needed.then(|| self.examine(number))?;
            if examined.1.is_some() {
                first_failure.fetch_min(number, Relaxed);
            }
            tick();
            Some((number, examined))
        };
        for start in (self.start..end).step_by(BATCH as usize) {
            // The bridge hands numbers out in order, so an early failure ends the batch early.
            let numbers = (start..end.min(start.saturating_add(BATCH))).par_bridge();
            let mut batch: Vec<(u64, Examined)> = numbers.filter_map(examine).collect();
            batch.sort_unstable_by_key(|(number, _)| *number);
            for (number, (statistics, failure)) in batch {
                total.add(statistics);
                match failure {
                    Some((_, Failure::Unusable(error))) => return Err(error),
                    Some((property, Failure::Fault(fault))) => {
                        return Ok((total, Some(self.counterexample(number, property, *fault))));
                    }
                    None => {}
                }
            }
        }
        Ok((total, None))
    }

    /// The seed of one case. Multiplying keeps the cases of neighbouring seeds apart.
    fn seed_of(&self, number: u64) -> u64 {
        (self.seed.wrapping_mul(0x9E37_79B9_7F4A_7C15)).wrapping_add(number)
    }

    pub(super) fn case(&self, number: u64) -> Case {
        let mut random = Gen::from_size_and_seed(self.size, self.seed_of(number));
        let rule = (self.rule).or(self.checker.map(|_| Generalization::Relaxed));
        let profile = Profile::draw(&mut random, self.features, rule);
        Case::generate(&mut random, profile)
    }

    fn is_due(&self, property: Property, number: u64) -> bool {
        match property {
            Property::Kernel => true,
            Property::Against => self.checker.is_some(),
            _ if !self.properties.is_empty() => self.properties.contains(&property),
            _ => self.checker.is_none() && number.is_multiple_of(property.period()),
        }
    }

    fn examine(&self, number: u64) -> Examined {
        let case: Case = self.case(number);
        let trial = Trial::new(self, &case, self.seed_of(number));
        let mut due = Property::all().filter(|p| self.is_due(*p, number));
        let failure = due.find_map(|property| Some((property, trial.check(property).err()?)));
        (trial.statistics(), failure)
    }

    fn counterexample(&self, number: u64, mut property: Property, fault: Fault) -> Counterexample {
        let (first, seed): (Case, u64) = (self.case(number), self.seed_of(number));
        let original: usize = first.program.to_string().len();
        let (mut case, mut fault) = self.shrink(first, seed, property, fault);
        // A cut program was built for no type, but the classic algorithms can say whether it has one.
        if property == Property::Principal
            && self.properties.is_empty()
            && let Err(Failure::Fault(other)) =
                Trial::new(self, &case, seed).check(Property::Algorithms)
        {
            property = Property::Algorithms;
            (case, fault) = self.shrink(case, seed, property, *other);
        }
        let (rule, program) = (case.profile.rule, case.program.to_string());
        Counterexample {
            number,
            property,
            rule,
            program,
            original,
            doubt: (self.checker).and_then(|peer| fault.blanket_refusal(peer)),
            fault,
        }
    }

    /// Takes the first smaller case that fails in the same way, until there is none.
    fn shrink(
        &self,
        mut case: Case,
        seed: u64,
        property: Property,
        mut fault: Fault,
    ) -> (Case, Fault) {
        // A reader's fault lies in an input of its own, which the property has already shrunk.
        if fault.input.is_some() {
            return (case, fault);
        }
        let headline: &'static str = fault.headline;
        let mut tried: FxHashSet<(String, usize)> = FxHashSet::default();
        let mut fails = |case: Case| -> Option<(Case, Fault)> {
            if !tried.insert((case.program.to_string(), case.goals.len())) {
                return None;
            }
            let found = Trial::new(self, &case, seed).repeat(property, headline);
            found.map(|fault| (case, fault))
        };
        let mut left: usize = ATTEMPTS;
        let rounds: usize = if fault.is_time_out() {
            TIME_OUTS
        } else {
            ATTEMPTS
        };
        for _ in 0..rounds {
            let candidates = match property {
                Property::Principal => case.well_typed_shrinks(),
                _ => case.shrink(),
            };
            let mut candidates = candidates.take(left).inspect(|_| left -= 1);
            match candidates.find_map(&mut fails) {
                Some(smaller) => (case, fault) = smaller,
                None => break,
            }
        }
        fails(case.renamed()).unwrap_or((case, fault))
    }
}
