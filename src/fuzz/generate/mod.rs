//! Test cases: well-typed programs built for a type, near misses of those, and arbitrary programs.

mod declarations;
mod definitions;
mod patterns;
mod signatures;
mod terms;
mod types;
mod untyped;
mod uses;

use super::choices::{Choices, Tape, below};
use super::features::{Feature, Features};
use super::program::{Form, Name, Node, VARIABLES};
use super::ty::{Scheme, Ty};
use crate::kernel::Generalization;
use quickcheck::{Arbitrary, Gen};
use signatures::{GENERIC, Signature};
use std::fmt;

/// The language that a case is written in.
#[derive(Clone, Copy, Debug)]
pub(super) struct Profile {
    pub features: Features,
    pub rule: Generalization,
}

/// How a case was made.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Origin {
    Built,
    NearMiss,
    Arbitrary,
}

#[derive(Clone)]
pub(super) struct Case {
    pub program: Node,
    pub profile: Profile,
    pub origin: Origin,
    /// For a built program, the scheme that each top-level name was built for.
    pub goals: Vec<(Name, Scheme)>,
    /// For a built program, the choices that made it.
    tape: Option<Tape>,
}

struct Generator<'c, 's> {
    choices: Choices<'c>,
    profile: Profile,
    signatures: &'s [&'s Signature],
    /// The declared types, with their arities.
    declared: Vec<(Name, usize)>,
    context: Vec<(Name, Scheme)>,
    next_variable: u32,
    /// Whether a type may have a variable that nothing binds. A declaration's may not.
    may_invent: bool,
    /// What the annotation variables of this phrase stand for.
    named: Vec<Ty>,
    /// The variables that no annotation variable may stand for.
    local: Vec<u32>,
    /// The locally abstract types in scope.
    abstracts: Vec<(Name, u32)>,
    /// Attempts at terms, and steps of the search for small ones, that are left.
    fuel: usize,
    search: usize,
}

impl<'c> Generator<'c, '_> {
    /// Draws declarations, and lets `rest` make the program that follows them.
    fn run<T>(
        choices: Choices<'c>,
        profile: Profile,
        size: usize,
        rest: impl FnOnce(Generator<'c, '_>, Vec<Node>) -> T,
    ) -> T {
        let mut generator = Generator {
            choices,
            profile,
            signatures: &[],
            declared: Vec::new(),
            context: Vec::new(),
            next_variable: GENERIC,
            may_invent: true,
            named: Vec::new(),
            local: Vec::new(),
            abstracts: Vec::new(),
            fuel: 8 * size + 20,
            search: 40 * size + 2000,
        };
        let mut declared: Vec<Signature> = Vec::new();
        let phrases: Vec<Node> = generator.declarations(&mut declared);
        let standard = signatures::standard(profile.features).map(|s| -> &Signature { s });
        let signatures: Vec<&Signature> = standard.chain(&declared).collect();
        generator.signatures = &signatures;
        rest(generator, phrases)
    }

    fn has(&self, feature: Feature) -> bool {
        self.profile.features.has(feature)
    }

    fn weight(&self, feature: Feature, weight: usize) -> usize {
        if self.has(feature) { weight } else { 0 }
    }

    /// Makes something on a tape of its own, and forgets the names that it bound.
    fn nested<T>(&mut self, make: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let lengths = (self.context.len(), self.abstracts.len(), self.named.len());
        let outer = self.choices.enter();
        let made: Option<T> = crate::limits::deep(|| make(self));
        self.choices.leave(outer, made.is_some());
        self.context.truncate(lengths.0);
        self.abstracts.truncate(lengths.1);
        if made.is_none() {
            self.named.truncate(lengths.2);
        }
        made
    }

    /// The variables that are not shadowed, the newest first.
    fn visible(&self) -> impl Iterator<Item = &(Name, Scheme)> {
        let entries = self.context.iter().enumerate().rev();
        let last = |(i, entry): &(usize, &(Name, Scheme))| {
            self.context[i + 1..].iter().all(|later| later.0 != entry.0)
        };
        entries.filter(last).map(|(_, entry)| entry)
    }

    /// A name that is not `taken`: mostly a new one, and sometimes one that shadows.
    fn name(&mut self, taken: &[Name]) -> Option<Name> {
        let free = VARIABLES.into_iter().filter(|name| !taken.contains(name));
        let (old, new): (Vec<Name>, Vec<Name>) =
            free.partition(|name| self.context.iter().any(|entry| entry.0 == *name));
        match self.choices.chance(10) && !old.is_empty() || new.is_empty() {
            true => self.choices.pick(&old).copied(),
            false => new.first().copied(),
        }
    }

    fn bind_new(&mut self, scheme: Scheme) -> Name {
        let name: Name = self.name(&[]).unwrap_or(VARIABLES[0]);
        self.context.push((name, scheme));
        name
    }

    fn bind(&mut self, bound: Vec<(Name, Ty)>, quantifiers: &[u32]) {
        let entry = |(name, ty): (Name, Ty)| (name, Scheme::over(quantifiers, ty));
        self.context.extend(bound.into_iter().map(entry));
    }

    /// Adds well-typed definitions to the declarations.
    fn program(&mut self, mut phrases: Vec<Node>, mut size: usize) -> Node {
        let more = |weight: usize| self.weight(Feature::Toplevel, weight);
        let count: usize = 1 + self.choices.weighted(&[4, more(3), more(3), more(2)]);
        for left in (1..=count).rev() {
            let size: usize = self.choices.share(&mut size, left);
            phrases.extend((0..8).find_map(|_| self.phrase(size)));
        }
        if phrases.iter().all(Node::is_declaration) {
            let x: Name = VARIABLES[0];
            phrases.push(Node::define(x, Node::fun(x, Node::var(x))));
        }
        Form::Program.of(phrases).without_unused_declarations()
    }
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
        let rule: Generalization = rule.unwrap_or(rules[below(random, rules.len())]);
        let (core, kept) = (below(random, 3) == 0, [30, 60, 80, 100][below(random, 4)]);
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
        let pruned: Vec<Case> = self
            .program
            .without_dead_code()
            .into_iter()
            .map(|program| self.pruned_to(program))
            .collect();
        let tapes = self
            .tape
            .clone()
            .into_iter()
            .flat_map(|tape| tape.shrinks());
        let rebuilt = tapes.map(move |tape| Case::build(Choices::replay(&tape), profile, length));
        // Only what is rebuilt has a tape to go on from, so it comes first.
        let all = rebuilt.chain(extracts).chain(pruned);
        Box::new(all.filter(move |case| case.program.to_string().len() < length))
    }

    /// Keeps the goals of the names that are defined as often as they were.
    fn pruned_to(&self, program: Node) -> Case {
        let definitions = |program: &Node, name: Name| {
            let bindings = program
                .parts
                .iter()
                .filter(|p| !p.is_declaration())
                .flat_map(|phrase| &phrase.parts);
            bindings
                .filter(|binding| binding.parts[0].variables().contains(&name))
                .count()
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
