//! Uses of a variable, built forwards from its type: applied, read, written, taken apart.
//!
//! A term built only towards a goal seldom uses a name twice. These uses put a name to work at
//! several types, and look at what comes out, so that a wrong type shows when the program runs.

use super::signatures::{Purity, Signature, fit};
use super::{Generator, patterns::Cover, terms::Goal};
use crate::generate::features::Feature;
use crate::generate::program::{Form, Name, Node};
use crate::generate::ty::{Scheme, Substitution, Ty};

const LONGEST_CHAIN: usize = 5;

impl Generator<'_, '_> {
    /// Uses of these variables, in order, and then a term for the goal.
    pub(super) fn after_uses(&mut self, names: &[Name], mut goal: Goal) -> Option<Node> {
        let [name, later @ ..] = names else {
            return self.term(goal);
        };
        let size: usize = self.choices.share(&mut goal.size, names.len() + 1);
        let found = match goal.purity {
            Purity::Effect => self.nested(|own| own.use_of(name, size)),
            Purity::Value => None,
        };
        let Some((term, ty)) = found else {
            return self.after_uses(later, goal);
        };
        if ty.is("unit") && self.has(Feature::Unit) {
            return Some(Form::Seq.of([term, self.after_uses(later, goal)?]));
        }
        let result: Name = self.bind_new(Scheme::plain(ty));
        let rest: Node = self.after_uses(later, goal)?;
        Some(match self.has(Feature::Let) {
            true => Node::let_in(Node::var(result), term, rest),
            false => Node::app(Node::fun(result, rest), term),
        })
    }

    /// The variable at some instance of its scheme, under a chain of eliminations.
    pub(super) fn use_of(&mut self, name: Name, mut size: usize) -> Option<(Node, Ty)> {
        let scheme: Scheme = self.visible().find(|entry| entry.0 == name)?.1.clone();
        let mut ty: Ty = self.instantiate(&scheme, &mut Substitution::new());
        let mut term = Node::var(name);
        for _ in 0..LONGEST_CHAIN {
            let size: usize = self.choices.share(&mut size, 3);
            let is_base: bool = ty.size() == 1;
            match self.nested(|own| own.eliminate(&term, &ty, size)) {
                Some(longer) => (term, ty) = longer,
                None => break,
            }
            if is_base || ty.is("unit") || !self.choices.chance(85) {
                break;
            }
        }
        Some((term, ty))
    }

    /// A term that looks at `subject`, with its type.
    fn eliminate(&mut self, subject: &Node, ty: &Ty, size: usize) -> Option<(Node, Ty)> {
        if let Some((parameter, result)) = ty.as_arrow() {
            let argument: Node = self.term(Goal::any(parameter, size))?;
            return Some((Node::app(subject.clone(), argument), result.clone()));
        }
        let takes = |p: &Ty| matches!(p, Ty::Con(..)) && fit(p, ty).is_some();
        let consumers = self.signatures.iter().filter(|s| !s.is_constructor());
        let places: Vec<(&Signature, usize)> = consumers
            .filter_map(|s| Some((*s, s.parameters.iter().position(takes)?)))
            .collect();
        let has_parts: bool = ty.size() > 1 && !ty.is("ref") || places.is_empty();
        if has_parts && self.has(Feature::Patterns) && self.choices.chance(60) {
            return self.extract(subject, ty);
        }
        let weights: Vec<usize> = places.iter().map(|place| place.0.weight).collect();
        let &(signature, position) = places.get(self.choices.weighted(&weights))?;
        let images: Substitution = fit(&signature.parameters[position], ty)?;
        let given = Some((position, subject.clone()));
        self.instance(signature, images, given, Goal::any(ty, size))
    }

    /// `match subject with C x -> x | _ -> …`
    fn extract(&mut self, subject: &Node, ty: &Ty) -> Option<(Node, Ty)> {
        let mut bound: Vec<(Name, Ty)> = Vec::new();
        let pattern: Node = self.constructor_pattern(ty, Cover::Some, 0, &mut bound)?;
        let (name, part) = self.choices.pick(&bound)?;
        let otherwise = Form::Case.of([Form::Any.leaf(), self.term(Goal::any(part, 0))?]);
        let found = Form::Case.of([pattern, Node::var(name)]);
        Some((
            Form::Match.of([subject.clone(), found, otherwise]),
            part.clone(),
        ))
    }
}
