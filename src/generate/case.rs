//! One test case: a program, the language that it was drawn from, and its smaller relatives.

use super::Generator;
use crate::generate::choices::{Choices, Tape, below, one_of};
use crate::generate::features::{Feature, Features};
use crate::generate::program::{Form, Name, Node, VARIABLES};
use crate::generate::ty::Scheme;
use crate::kernel::Generalization;
use quickcheck::{Arbitrary, Gen};
use std::fmt;

/// The language that a case is written in.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Profile {
    pub features: Features,
    pub rule: Generalization,
}

/// How a case was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Origin {
    Built,
    NearMiss,
    Arbitrary,
}

#[derive(Clone)]
pub(crate) struct Case {
    pub program: Node,
    pub profile: Profile,
    pub origin: Origin,
    /// For a built program, the scheme that each top-level name was built for.
    pub goals: Vec<(Name, Scheme)>,
    /// For a built program, the choices that made it.
    tape: Option<Tape>,
}

impl Profile {
    /// A language within `features`. Leaving features out at random makes the rest meet more often.
    /// With no rule given, `always` is used only where there is no mutable state.
    pub fn draw(random: &mut Gen, features: Features, rule: Option<Generalization>) -> Profile {
        use {Feature as F, Generalization::*};
        let rules = [
            Relaxed, Relaxed, Relaxed, Relaxed, Values, Values, Always, Never,
        ];
        let stateless: bool = rule.is_none();
        let rule: Generalization = rule.unwrap_or(one_of(random, &rules));
        let (core, kept) = (below(random, 3) == 0, one_of(random, &[30, 60, 80, 100]));
        let features: Features = features.filter(|feature| match feature {
            F::Refs | F::Arrays if stateless && rule == Always => false,
            F::Rigid if rule == Never => false,
            _ if core && !Features::CORE.has(feature) => false,
            F::Let => true,
            // Few programs have a rigid annotation even where they may.
            F::Rigid => below(random, 100) < kept.max(85),
            _ => below(random, 100) < kept,
        });
        Profile { features, rule }
    }
}

impl Case {
    /// A case of about `random.size()` nodes at most.
    pub fn generate(random: &mut Gen, profile: Profile) -> Case {
        let size: usize = random.size() - below(random, random.size() * 3 / 4);
        let origin = match below(random, 10) {
            ..5 => return Case::build(Choices::random(random), profile, size),
            5..8 => Origin::NearMiss,
            _ => Origin::Arbitrary,
        };
        let choices = Choices::random(random);
        let program: Node = Generator::run(choices, profile, size, |mut own, mut phrases| {
            if origin == Origin::Arbitrary {
                phrases.push(Node::define(VARIABLES[0], own.arbitrary(size / 3 + 2)));
                return Form::Program.of(phrases).without_unused_declarations();
            }
            let program: Node = own.program(phrases, size);
            own.context.clear();
            own.near_miss(&program).unwrap_or(program)
        });
        Case::of(program, profile, origin)
    }

    fn of(program: Node, profile: Profile, origin: Origin) -> Case {
        let (goals, tape) = (Vec::new(), None);
        Case {
            program,
            profile,
            origin,
            goals,
            tape,
        }
    }

    fn build(choices: Choices, profile: Profile, size: usize) -> Case {
        Generator::run(choices, profile, size, |mut own, phrases| {
            let program: Node = own.program(phrases, size);
            Case {
                goals: own.visible().cloned().collect(),
                tape: Some(own.choices.tape()),
                ..Case::of(program, profile, Origin::Built)
            }
        })
    }

    /// The same case with the customary names. Its goals do not follow.
    pub fn renamed(&self) -> Case {
        Case::of(self.program.renamed(), self.profile, self.origin)
    }

    /// Shorter cases that are well-typed if this one is: its closed subterms, itself without dead
    /// code, and what simpler choices build.
    pub fn well_typed_shrinks(&self) -> Box<dyn Iterator<Item = Case>> {
        let (profile, length) = (self.profile, self.program.to_string().len());
        let extracts = self.program.extracts().into_iter();
        let extracts = extracts.map(move |program| Case::of(program, profile, Origin::Built));
        let pruned = self.program.without_dead_code().into_iter();
        let pruned: Vec<Case> = pruned.map(|program| self.pruned_to(program)).collect();
        let tapes = self.tape.clone().into_iter().flat_map(|t| t.shrinks());
        let rebuilt = tapes.map(move |tape| Case::build(Choices::replay(&tape), profile, length));
        // Only what is rebuilt has a tape to go on from, so it comes first.
        let all = rebuilt.chain(extracts).chain(pruned);
        Box::new(all.filter(move |case| case.program.to_string().len() < length))
    }

    /// Keeps the goals of the names that are defined as often as they were.
    fn pruned_to(&self, program: Node) -> Case {
        let definitions = |program: &Node, name: Name| {
            let phrases = program.parts.iter().filter(|p| !p.is_declaration());
            let patterns = phrases.flat_map(|p| &p.parts).map(|b| &b.parts[0]);
            patterns.filter(|p| p.variables().contains(&name)).count()
        };
        let mut goals: Vec<(Name, Scheme)> = self.goals.clone();
        goals.retain(|(name, _)| definitions(&program, name) == definitions(&self.program, name));
        Case {
            goals,
            ..Case::of(program, self.profile, Origin::Built)
        }
    }
}

impl Arbitrary for Case {
    fn arbitrary(random: &mut Gen) -> Case {
        let profile = Profile::draw(random, Features::ALL, None);
        Case::generate(random, profile)
    }

    /// Any closed, shorter program. Nothing is known of its type.
    fn shrink(&self) -> Box<dyn Iterator<Item = Case>> {
        let profile: Profile = self.profile;
        let cuts = self.program.shrinks(profile.features);
        Box::new(cuts.map(move |program| Case::of(program, profile, Origin::Arbitrary)))
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} (* {:?} *)", self.program, self.profile.rule)
    }
}
