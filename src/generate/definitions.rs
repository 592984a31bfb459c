//! Definitions built for a scheme, local and top-level, under the profile's generalisation rule.

use super::patterns::{Bound, Cover};
use super::{Generator, signatures::Purity, terms::Goal};
use crate::generate::features::Feature;
use crate::generate::program::{Form, Name, Node};
use crate::generate::ty::{Scheme, TYPE_VARIABLES, Ty};
use crate::kernel::Generalization;

/// Where a definition stands.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Top,
    Local,
}

/// The bindings of one `let`, and what they add to the context.
struct Group {
    recursive: bool,
    bindings: Vec<Node>,
    bound: Bound,
    quantifiers: Vec<u32>,
}

impl Generator<'_, '_> {
    pub(super) fn let_in(&mut self, mut goal: Goal) -> Option<Node> {
        let size: usize = self.choices.share(&mut goal.size, 3);
        let group: Group = self.nested(|own| own.group_at(Place::Local, size, goal.purity))?;
        let polymorphic = usize::from(!group.quantifiers.is_empty());
        let count: usize = self
            .choices
            .weighted(&[3, 3, 1 + 6 * polymorphic, 3 * polymorphic]);
        let used = (0..count).filter_map(|_| Some(self.choices.pick(&group.bound)?.0));
        let used: Vec<Name> = used.collect();
        self.bind(group.bound, &group.quantifiers);
        let (recursive, body) = (group.recursive, self.after_uses(&used, goal)?);
        Some(Form::Let { recursive }.of([group.bindings, vec![body]].concat()))
    }

    /// A top-level definition, whose names stay in the context.
    pub(super) fn phrase(&mut self, size: usize) -> Option<Node> {
        self.named.clear();
        let group: Group = self.nested(|own| match own.choices.chance(50) {
            true if !own.context.is_empty() => own.use_at_top(size),
            _ => own.group_at(Place::Top, size, Purity::Effect),
        })?;
        self.bind(group.bound, &group.quantifiers);
        let recursive: bool = group.recursive;
        Some(Form::Define { recursive }.of(group.bindings))
    }

    fn use_at_top(&mut self, size: usize) -> Option<Group> {
        let names: Vec<Name> = self.visible_names();
        let used: Name = self.choices.pick(&names)?;
        let ((term, ty), name) = (self.use_of(used, size)?, self.name(&[])?);
        Some(Group {
            recursive: false,
            bindings: vec![Form::Binding.of([Node::var(name), term])],
            bound: vec![(name, ty)],
            quantifiers: Vec::new(),
        })
    }

    fn group_at(&mut self, place: Place, mut size: usize, purity: Purity) -> Option<Group> {
        let wanted: usize = match (self.profile.rule, place) {
            (Generalization::Never, _) => 0,
            (_, Place::Top) => self.choices.weighted(&[6, 3, 2, 1]),
            (_, Place::Local) => self.choices.weighted(&[2, 7, 2]),
        };
        let quantifiers: Vec<u32> = (0..wanted).map(|_| self.fresh_variable()).collect();
        let recursive: bool = self.has(Feature::Rec) && self.choices.chance(20);
        let rigid: bool = wanted > 0 && self.has(Feature::Rigid) && self.choices.chance(25);
        let several: usize = self.weight(Feature::Rec, if recursive { 4 } else { 1 });
        let count: usize = 1 + self.choices.weighted(&[9, several]);
        if place == Place::Local || rigid {
            self.local.extend(&quantifiers);
        }
        let mut bound = Bound::new();
        let mut heads: Vec<(Node, Scheme)> = Vec::new();
        for _ in 0..count {
            let ty: Ty = self.type_of_definition(&quantifiers, recursive);
            let pattern: Node = match recursive || rigid {
                true => self.variable(&ty, &mut bound)?,
                false => self.pattern(&ty, Cover::All, 2, &mut bound),
            };
            heads.push((pattern, Scheme::over(&quantifiers, ty)));
        }
        if recursive {
            // Only an annotation makes a function polymorphic in its own body.
            self.bind(bound.clone(), if rigid { &quantifiers } else { &[] });
        }
        let mut bindings: Vec<Node> = Vec::new();
        for (left, (pattern, scheme)) in (1..=count).rev().zip(heads) {
            let size: usize = self.choices.share(&mut size, left);
            let purity: Purity = match self.needs_value(&scheme) {
                true => Purity::Value,
                false => purity,
            };
            let goal = Goal {
                ty: &scheme.body,
                size,
                purity,
            };
            let definition: Node = match scheme.quantifiers.first() {
                _ if recursive => self.nested(|own| own.function(goal))?,
                Some(v) if rigid && goal.ty.is("->") && self.choices.chance(40) => {
                    self.nested(|own| own.abstraction(*v, goal))?
                }
                _ => self.term(goal)?,
            };
            let annotated = rigid && !matches!(definition.form, Form::Abstract(_));
            let annotation: Option<Node> = annotated.then(|| Self::forall(&scheme));
            let parts = [pattern, definition].into_iter().chain(annotation);
            bindings.push(Form::Binding.of(parts.collect::<Vec<Node>>()));
        }
        Some(Group {
            recursive,
            bindings,
            bound,
            quantifiers,
        })
    }

    fn type_of_definition(&mut self, quantifiers: &[u32], recursive: bool) -> Ty {
        let stock = self.stock(quantifiers);
        let depth: usize = 1 + self.choices.weighted(&[3, 6, 2]);
        match recursive || !quantifiers.is_empty() && !self.choices.chance(55) {
            true => self.arrow(&stock, depth, true),
            false => self.ty(&stock, depth, true),
        }
    }

    fn needs_value(&self, scheme: &Scheme) -> bool {
        match self.profile.rule {
            Generalization::Always => false,
            Generalization::Relaxed => !scheme.body.is_covariant_in(&scheme.quantifiers),
            _ => !scheme.quantifiers.is_empty(),
        }
    }

    /// `fun (type a) -> fun …`, where annotations call `variable` by that name.
    fn abstraction(&mut self, variable: u32, goal: Goal) -> Option<Node> {
        let name: Name = TYPE_VARIABLES.get(self.abstracts.len())?;
        self.abstracts.push((name, variable));
        Some(Form::Abstract(name).of([self.function(goal)?]))
    }

    fn forall(scheme: &Scheme) -> Node {
        let variables = scheme.quantifiers.iter().copied().map(Ty::Var);
        let types = variables.chain([scheme.body.clone()]);
        let parts = types.map(|ty| Self::spelled(&ty, &scheme.quantifiers));
        Form::Forall.of(parts.collect::<Vec<Node>>())
    }
}
