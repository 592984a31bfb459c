//! One test case: a program, what is known of it, and its smaller relatives.

use super::choices::{Choices, Recording};
use super::features::Features;
use super::generator::{Binding, Generator};
use super::profile::Profile;
use super::program::{Name, Program};
use super::random::below;
use quickcheck::{Arbitrary, Gen};
use std::fmt;

/// How a program was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Origin {
    /// It was built for a type, and so has one.
    Built,
    /// It is a built program with one change.
    NearMiss,
    /// It was made with no regard for types.
    Arbitrary,
}

/// A program to give to a checker.
#[derive(Clone)]
pub(crate) struct TestCase {
    pub program: Program,
    pub profile: Profile,
    pub origin: Origin,
    /// For a built program, top-level names with the schemes that they were built for.
    pub goals: Vec<Binding>,
    /// The choices that built the program, if they are known.
    recording: Option<Recording>,
}

impl TestCase {
    /// A case with at most about `random.size()` forms.
    pub fn generate(random: &mut Gen, profile: Profile) -> TestCase {
        let size: usize = random.size() - below(random, random.size() * 3 / 4);
        let origin: Origin = match below(random, 10) {
            0..5 => Origin::Built,
            5..8 => Origin::NearMiss,
            _ => Origin::Arbitrary,
        };
        let mut generator = Generator::new(Choices::random(random), profile, size);
        match origin {
            Origin::Built => Self::build(generator, size),
            Origin::NearMiss => Self::new(generator.near_miss(size), profile, origin),
            Origin::Arbitrary => Self::new(generator.arbitrary_program(size), profile, origin),
        }
    }

    fn new(program: Program, profile: Profile, origin: Origin) -> TestCase {
        TestCase {
            program,
            profile,
            origin,
            goals: Vec::new(),
            recording: None,
        }
    }

    fn build(mut generator: Generator, size: usize) -> TestCase {
        let program: Program = generator.well_typed_program(size);
        let mut goals: Vec<Binding> = generator.visible().cloned().collect();
        goals.reverse();
        TestCase {
            program,
            profile: generator.profile,
            origin: Origin::Built,
            goals,
            recording: Some(generator.choices.into_recording()),
        }
    }

    /// The same case with names that are easier to read. These have no goals, which go by name.
    pub fn renamings(&self) -> impl Iterator<Item = TestCase> {
        let programs = self.program.renamings().into_iter();
        programs.map(|program| Self::new(program, self.profile, self.origin))
    }

    /// Shorter cases that are well typed if this one is: what simpler choices build, its closed
    /// expressions, and itself without dead code.
    pub fn well_typed_shrinks(&self) -> Box<dyn Iterator<Item = TestCase>> {
        let profile: Profile = self.profile;
        let length: usize = self.program.length();
        let recordings = self
            .recording
            .clone()
            .into_iter()
            .flat_map(|recording| recording.shrinks());
        // A replay takes its shape from the recording, so the size need only be ample.
        let rebuilt = recordings.map(move |recording| {
            Self::build(
                Generator::new(Choices::replay(&recording), profile, length),
                length,
            )
        });
        let subexpressions = self.program.subexpressions_as_programs().into_iter();
        let subexpressions =
            subexpressions.map(move |program| Self::new(program, profile, Origin::Built));
        let pruned: Vec<TestCase> = self
            .program
            .without_dead_code()
            .into_iter()
            .map(|program| self.pruned_to(program))
            .collect();
        // Only what is rebuilt has a recording to go on from, so it comes first.
        let all = rebuilt.chain(subexpressions).chain(pruned);
        Box::new(all.filter(move |case| case.program.length() < length))
    }

    /// The case for this program without some dead code. A name that has lost a definition may now
    /// mean an earlier one, so it loses its goal.
    fn pruned_to(&self, program: Program) -> TestCase {
        let mut pruned = Self::new(program, self.profile, Origin::Built);
        for goal in &self.goals {
            if times_defined(&pruned.program, goal.name) == times_defined(&self.program, goal.name)
            {
                pruned.goals.push(goal.clone());
            }
        }
        pruned
    }
}

/// How many top-level phrases define the name.
fn times_defined(program: &Program, name: Name) -> usize {
    program
        .phrases
        .iter()
        .filter(|phrase| phrase.bound_variables().contains(&name))
        .count()
}

impl Arbitrary for TestCase {
    fn arbitrary(random: &mut Gen) -> TestCase {
        let profile = Profile::draw(random, Features::ALL, None);
        TestCase::generate(random, profile)
    }

    /// Any valid, shorter programs. Nothing is known of their types.
    fn shrink(&self) -> Box<dyn Iterator<Item = TestCase>> {
        let profile: Profile = self.profile;
        let shorter = self.program.shrinks(profile.features);
        Box::new(shorter.map(move |program| TestCase::new(program, profile, Origin::Arbitrary)))
    }
}

/// As source, which is what quickcheck should show of a failing case.
impl fmt::Debug for TestCase {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "{}(* generalize {} *)",
            self.program,
            self.profile.generalization.name()
        )
    }
}
