//! What a run is to test, and the cases that follow from that.
//!
//! A case depends only on the campaign and on its own number, so any case can be run again alone.

use super::property::Property;
use super::trial::Trial;
use crate::base::options::{Language, Options};
use crate::generate::features::Features;
use crate::generate::profile::Profile;
use crate::generate::test_case::{Origin, TestCase};
use crate::kernel::Generalization;
use quickcheck::Gen;
use std::num::NonZero;
use std::{env, thread};

/// The variable that sets the number of threads. Many Rust programs go by it.
const THREADS_VARIABLE: &str = "RAYON_NUM_THREADS";

/// The settings of one run.
#[derive(Clone, Debug)]
pub(crate) struct Campaign {
    pub seed: u64,
    /// The number of the first case.
    pub start: u64,
    pub cases: u64,
    /// About how many forms the largest programs have.
    pub size: usize,
    pub features: Features,
    /// With none, cases take turns among the sound rules; against a checker, they take OCaml's.
    pub rule: Option<Generalization>,
    pub recursive_types: bool,
    /// Those to check on every case. With none, each is checked on its usual share of the cases.
    pub properties: Vec<Property>,
    /// It has no effect on the report.
    pub threads: NonZero<usize>,
}

impl Campaign {
    pub const DEFAULT_SIZE: usize = 30;

    /// A test in the whole language, on every core.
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
            threads: default_threads(),
        }
    }

    /// The campaign as it is run against another checker, which is taken to be one of OCaml, and is
    /// spared the properties that concern only typeproof unless they are asked for.
    pub(super) fn against_checker(&self) -> Self {
        let mut campaign: Self = self.clone();
        campaign.rule.get_or_insert(Generalization::Relaxed);
        campaign.properties.push(Property::Against);
        campaign
    }

    /// The seed of one case. Multiplying keeps the cases of neighbouring seeds apart.
    fn seed_of(&self, number: u64) -> u64 {
        self.seed
            .wrapping_mul(0x9E37_79B9_7F4A_7C15)
            .wrapping_add(number)
    }

    pub(super) fn case(&self, number: u64) -> TestCase {
        let mut random = Gen::from_size_and_seed(self.size, self.seed_of(number));
        let profile = Profile::draw(&mut random, self.features, self.rule);
        TestCase::generate(&mut random, profile)
    }

    /// Types the case with this number, or a smaller relative of it.
    pub(super) fn trial(&self, case: &TestCase, number: u64) -> Trial {
        let options = Options {
            generalization: Some(case.profile.generalization),
            recursive_types: self.recursive_types,
            ..Options::new(Language::Ocaml)
        };
        let mut trial = Trial::new(case.program.to_string(), options, self.seed_of(number));
        if case.origin == Origin::Built {
            trial.goals = Some(case.goals.clone());
        }
        trial
    }

    /// Whether the property is to be checked on the case with this number.
    pub(super) fn is_due(&self, property: Property, number: u64) -> bool {
        if self.properties.is_empty() {
            return number.is_multiple_of(property.period());
        }
        property == Property::Kernel || self.properties.contains(&property)
    }
}

fn default_threads() -> NonZero<usize> {
    let asked: Option<NonZero<usize>> = env::var(THREADS_VARIABLE)
        .ok()
        .and_then(|text| text.parse().ok());
    asked
        .or_else(|| thread::available_parallelism().ok())
        .unwrap_or(NonZero::<usize>::MIN)
}
