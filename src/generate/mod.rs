//! Test cases: well-typed programs built for a type, near misses of those, and arbitrary programs.
//!
//! Every decision is drawn from `Choices`, so the same choices build the same program.

mod case;
pub(crate) mod choices;
mod declarations;
mod definitions;
pub(crate) mod features;
mod patterns;
pub(crate) mod program;
mod signatures;
mod terms;
pub(crate) mod ty;
mod types;
mod untyped;
mod uses;

pub(crate) use case::{Case, Origin, Profile};

use choices::Choices;
use features::Feature;
use program::{Form, Name, Node, VARIABLES};
use signatures::{GENERIC, Signature};
use ty::{Scheme, Ty};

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
        let made: Option<T> = crate::base::stack::deep(|| make(self));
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

    fn visible_names(&self) -> Vec<Name> {
        self.visible().map(|(name, _)| *name).collect()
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
