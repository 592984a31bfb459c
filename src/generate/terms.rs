//! Terms built for a goal type, by running the typing rules from conclusion to premises.
//!
//! A production may fail, since not every type has a term. Then another is tried, and at last the
//! smallest term that can be found.

use super::Generator;
use super::signatures::{GENERIC, Purity, Signature, fit};
use crate::generate::features::Feature;
use crate::generate::program::{Form, Name, Node};
use crate::generate::ty::{Scheme, Substitution, Ty};

/// How deeply the search for a smallest term nests calls and constructors.
const SEARCH_DEPTH: usize = 7;

/// What is wanted of a term.
#[derive(Clone, Copy)]
pub(super) struct Goal<'t> {
    pub ty: &'t Ty,
    pub size: usize,
    /// At least this pure.
    pub purity: Purity,
}

/// A variable that has the goal's type when applied to arguments.
#[derive(Clone)]
struct Call {
    name: Name,
    scheme: Scheme,
    arguments: usize,
    images: Substitution,
}

impl<'t> Goal<'t> {
    pub fn any(ty: &'t Ty, size: usize) -> Self {
        let purity = Purity::Effect;
        Self { ty, size, purity }
    }

    /// The goal for a part, which is as pure as the whole.
    pub fn part<'p>(self, ty: &'p Ty, size: usize) -> Goal<'p> {
        let purity: Purity = self.purity;
        Goal { ty, size, purity }
    }
}

impl<'s> Generator<'_, 's> {
    pub(super) fn term(&mut self, goal: Goal) -> Option<Node> {
        for attempts_left in (0..4).rev() {
            self.fuel = self.fuel.saturating_sub(1);
            let grow: bool = goal.size > 1 && attempts_left > 0 && self.fuel > 0;
            let term: Option<Node> = self.nested(|own| match own.choices.decide(grow) {
                true => own.production(goal.part(goal.ty, goal.size.saturating_sub(1))),
                false => own.smallest(goal, SEARCH_DEPTH),
            });
            if term.is_some() || !grow {
                return term;
            }
        }
        None
    }

    fn production(&mut self, goal: Goal) -> Option<Node> {
        let effects = usize::from(goal.purity == Purity::Effect);
        let scope = usize::from(!self.context.is_empty());
        let weights: [usize; 10] = [
            if goal.ty.as_arrow().is_some() { 30 } else { 0 },
            self.weight(Feature::Let, 14),
            10 * effects * scope,
            10 * effects * scope,
            if self.signatures.is_empty() { 0 } else { 18 },
            4 * effects,
            self.weight(Feature::Patterns, 5),
            self.weight(Feature::Annotations, 3),
            self.weight(Feature::Exceptions, 2 * effects),
            self.weight(
                Feature::Loops,
                8 * effects * usize::from(goal.ty.is("unit")),
            ),
        ];
        match self.choices.weighted(&weights) {
            0 => self.function(goal),
            1 => self.let_in(goal),
            2 => self.call(goal, 1..4, &|own, part| own.term(part)),
            3 => {
                let names: Vec<Name> = self.visible_names();
                let name: Name = self.choices.pick_early(&names)?;
                self.after_uses(&[name], goal)
            }
            4 => {
                let (signature, images) = self.signature(goal, |_| true)?;
                self.instance(signature, images, None, goal)
                    .map(|(term, _)| term)
            }
            5 => {
                let parameter: Ty = self.some_type();
                let [function, argument] =
                    self.parts([&parameter.to(goal.ty), &parameter], goal)?;
                Some(Node::app(function, argument))
            }
            6 => self.matching(goal),
            7 => Some(Form::Annot.of([self.term(goal)?, self.annotation(goal.ty)])),
            8 => self.attempt(goal),
            _ => self.for_loop(goal),
        }
    }

    /// Terms of these types, which share the goal's size.
    pub(super) fn parts<const N: usize>(&mut self, of: [&Ty; N], goal: Goal) -> Option<[Node; N]> {
        let parts = self.each(&of.map(Ty::clone), goal, &|own, part| own.term(part));
        parts?.try_into().ok()
    }

    fn each(
        &mut self,
        types: &[Ty],
        mut goal: Goal,
        make: &dyn Fn(&mut Self, Goal) -> Option<Node>,
    ) -> Option<Vec<Node>> {
        let part = |(i, ty): (usize, &Ty)| {
            let size: usize = self.choices.share(&mut goal.size, types.len() - i);
            make(self, goal.part(ty, size))
        };
        types.iter().enumerate().map(part).collect()
    }

    /// A variable, or else a constructor or a call whose parts are smallest in their turn.
    fn smallest(&mut self, goal: Goal, depth: usize) -> Option<Node> {
        self.search = self.search.checked_sub(1)?;
        let depth: usize = depth.checked_sub(1)?;
        let smaller = |own: &mut Self, part: Goal| own.smallest(part, depth);
        let variable: Option<Node> = self.call(goal, 0..1, &smaller);
        if variable.is_some() && !self.choices.chance(20) {
            return variable;
        }
        let built: Option<Node> = self.nested(|own| match goal.ty.as_arrow() {
            Some((parameter, result)) => {
                let name: Name = own.bind_new(Scheme::plain(parameter.clone()));
                Some(Node::fun(name, smaller(own, Goal::any(result, 0))?))
            }
            None => (0..3).find_map(|attempt| {
                let suits = |s: &Signature| attempt < 2 || s.parameters.is_empty();
                let (signature, images) =
                    own.signature(goal, |s| s.is_constructor() && suits(s))?;
                let types = signature.parameters.iter().map(|ty| ty.substitute(&images));
                let parts: Vec<Node> = own.each(&types.collect::<Vec<Ty>>(), goal, &smaller)?;
                Some(signature.build(parts))
            }),
        });
        built.or(variable).or_else(|| match goal.purity {
            Purity::Effect => self.call(goal, 1..3, &|own, part| own.smallest(part, depth.min(2))),
            Purity::Value => None,
        })
    }

    /// A variable in scope, applied to some number of arguments.
    fn call(
        &mut self,
        goal: Goal,
        arguments: std::ops::Range<usize>,
        make: &dyn Fn(&mut Self, Goal) -> Option<Node>,
    ) -> Option<Node> {
        let mut calls: Vec<Call> = Vec::new();
        for (name, scheme) in self.visible() {
            let results = std::iter::successors(Some(&scheme.body), |ty| Some(ty.as_arrow()?.1));
            let results = results.enumerate().take(arguments.end);
            for (arguments, result) in results.skip(arguments.start) {
                let mut images = Substitution::new();
                if result.matches(goal.ty, &|v| scheme.quantifiers.contains(&v), &mut images) {
                    let scheme: Scheme = scheme.clone();
                    calls.push(Call {
                        name,
                        scheme,
                        arguments,
                        images,
                    });
                }
            }
        }
        let mut call: Call = self.choices.pick_early(&calls)?.clone();
        if call.arguments == 0 {
            return Some(Node::var(call.name));
        }
        let ty: Ty = self.instantiate(&call.scheme, &mut call.images);
        let spine = std::iter::successors(ty.as_arrow(), |(_, result)| result.as_arrow());
        let types: Vec<Ty> = spine.take(call.arguments).map(|(p, _)| p.clone()).collect();
        let parts: Vec<Node> = self.each(&types, goal, make)?;
        Some(parts.into_iter().fold(Node::var(call.name), Node::app))
    }

    /// The scheme's body, with random types for the quantifiers that `images` leaves open.
    pub(super) fn instantiate(&mut self, scheme: &Scheme, images: &mut Substitution) -> Ty {
        for variable in &scheme.quantifiers {
            if images.iter().all(|image| image.0 != *variable) {
                images.push((*variable, self.some_type()));
            }
        }
        scheme.body.substitute(images)
    }

    /// A signature that `suits`, whose result can be the goal's type.
    pub(super) fn signature(
        &mut self,
        goal: Goal,
        suits: impl Fn(&Signature) -> bool,
    ) -> Option<(&'s Signature, Substitution)> {
        let fits = |s: &&Signature| s.purity >= goal.purity && fit(&s.result, goal.ty).is_some();
        let all = self.signatures.iter().copied();
        let fitting: Vec<&Signature> = all.filter(|s| suits(s)).filter(fits).collect();
        // A form with any result always fits, and would crowd out the others.
        let weight = |s: &&Signature| s.weight * if let Ty::Var(_) = s.result { 1 } else { 2 };
        let weights: Vec<usize> = fitting.iter().map(weight).collect();
        let signature: &Signature = fitting.get(self.choices.weighted(&weights))?;
        Some((signature, fit(&signature.result, goal.ty)?))
    }

    /// The signature's form and its type. One of its parts may be `given`.
    pub(super) fn instance(
        &mut self,
        signature: &Signature,
        mut images: Substitution,
        given: Option<(usize, Node)>,
        goal: Goal,
    ) -> Option<(Node, Ty)> {
        let generic: Vec<u32> = (0..GENERIC).collect();
        let mut instance =
            |ty: &Ty| self.instantiate(&Scheme::over(&generic, ty.clone()), &mut images);
        let mut types: Vec<Ty> = signature.parameters.iter().map(&mut instance).collect();
        let result: Ty = instance(&signature.result);
        if let Some((position, _)) = given {
            types.remove(position);
        }
        let mut parts: Vec<Node> = self.each(&types, goal, &|own, part| own.term(part))?;
        if let Some((position, part)) = given {
            parts.insert(position, part);
        }
        Some((signature.build(parts), result))
    }
}
