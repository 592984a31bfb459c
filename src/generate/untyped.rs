//! Programs that may have no type: arbitrary ones, and near misses of well-typed ones.

use super::signatures::Signature;
use super::{Generator, patterns::Cover};
use crate::generate::features::Feature;
use crate::generate::program::{Form, Name, Node, Site, Sort, VARIABLES};
use crate::generate::ty::{Scheme, TYPE_VARIABLES, Ty};

/// How many mutations are tried before one that leaves the program closed is given up on.
const ATTEMPTS: usize = 300;

impl Generator<'_, '_> {
    /// A closed term, made with no regard for types.
    pub(super) fn arbitrary(&mut self, mut size: usize) -> Node {
        let names: Vec<Name> = self.visible_names();
        let has_room: bool = size > 1;
        let inner = |weight: usize| if has_room { weight } else { 0 };
        let weights: [usize; 7] = [
            if has_room || names.is_empty() { 0 } else { 8 },
            if names.is_empty() { 4 } else { inner(10) },
            inner(10),
            self.weight(Feature::Let, inner(8)),
            usize::from(!self.signatures.is_empty()) * (2 + inner(4)),
            self.weight(Feature::Patterns, inner(2)),
            self.weight(Feature::Annotations, inner(1)),
        ];
        let (choice, outer) = (self.choices.weighted(&weights), self.context.len());
        size = size.saturating_sub(1);
        let mut part = |own: &mut Self, left: usize| {
            let size: usize = own.choices.share(&mut size, left);
            own.arbitrary(size)
        };
        // The types in the context mean nothing here.
        let untyped = || Scheme::plain(Ty::constant("unit"));
        let term: Node = match choice {
            0 => Node::var(self.choices.pick_early(&names).unwrap_or(&names[0])),
            1 => Node::fun(self.bind_new(untyped()), part(self, 1)),
            2 => Node::app(part(self, 2), part(self, 1)),
            3 if self.has(Feature::Rec) && self.choices.chance(25) => {
                let name = Node::var(self.bind_new(untyped()));
                let function = Node::fun(self.bind_new(untyped()), part(self, 2));
                self.context.pop();
                let binding = Form::Binding.of([name, function]);
                Form::Let { recursive: true }.of([binding, part(self, 1)])
            }
            3 => {
                let definition: Node = part(self, 2);
                Node::let_in(
                    Node::var(self.bind_new(untyped())),
                    definition,
                    part(self, 1),
                )
            }
            4 => {
                let weight =
                    |s: &&Signature| s.weight * usize::from(s.parameters.is_empty() != has_room);
                let weights: Vec<usize> = self.signatures.iter().map(weight).collect();
                let signature: &Signature = self.signatures[self.choices.weighted(&weights)];
                let parts = (1..=signature.parameters.len())
                    .rev()
                    .map(|left| part(self, left));
                signature.build(parts.collect())
            }
            5 => {
                let (subject, ty, mut bound) = (part(self, 2), self.some_type(), Vec::new());
                let pattern: Node = self.pattern(&ty, Cover::Some, 2, &mut bound);
                self.bind(bound, &[]);
                Form::Match.of([subject, Form::Case.of([pattern, part(self, 1)])])
            }
            _ => Form::Annot.of([part(self, 1), self.some_annotation()]),
        };
        self.context.truncate(outer);
        term
    }

    fn some_annotation(&mut self) -> Node {
        let depth: usize = self.choices.below(3);
        let ty: Ty = self.ty(&self.stock(&[0, 1]), depth, false);
        Self::spelled(&ty, &[0, 1])
    }

    /// The program with one change.
    pub(super) fn near_miss(&mut self, program: &Node) -> Option<Node> {
        let sites: Vec<Site> = program.sites(Sort::Term);
        let is_binder = |site: &&Site| matches!(site.node.form, Form::Binding | Form::Let { .. });
        let binders: Vec<&Site> = sites.iter().filter(is_binder).collect();
        (0..ATTEMPTS).find_map(|_| {
            let weights: [usize; 3] = [11, 9, self.weight(Feature::Rigid, 80)];
            let choice: usize = self.choices.weighted(&weights);
            let site: &Site = match choice {
                1 => self.choices.pick(&binders)?,
                _ => self.choices.pick(&sites)?,
            };
            let new: Node = match choice {
                0 => self.alter(site, &sites)?,
                1 => self.rebind(site.node)?,
                _ => self.overclaim(site, program)?,
            };
            let mutant: Node = program.with(&site.path, new);
            (mutant != *program && mutant.is_closed()).then_some(mutant)
        })
    }

    /// A change that leaves a definition less polymorphic, or lets it see more.
    fn rebind(&mut self, node: &Node) -> Option<Node> {
        let (new, other) = (self.name(&[])?, VARIABLES[0]);
        let choice: usize = self.choices.below(5);
        if let Some([pattern, definition, body]) = node.as_let().map(|parts| parts.map(Node::clone))
        {
            // The definition goes through a parameter, whose type may not be generalised.
            let through = |use_: Node| {
                let inner = Node::let_in(pattern.clone(), use_, body.clone());
                Node::app(Node::fun(new, inner), definition.clone())
            };
            return match choice {
                0 => Some(through(Node::var(new))),
                1 => Some(through(Node::fun(
                    other,
                    Node::app(Node::var(new), Node::var(other)),
                ))),
                2 if self.has(Feature::Patterns) => {
                    Some(Form::Match.of([definition, Form::Case.of([pattern, body])]))
                }
                3 if self.has(Feature::Rec) => {
                    Some(Form::Let { recursive: true }.of(node.parts.clone()))
                }
                _ => Some(Node::app(Form::Fun.of([pattern, body]), definition)),
            };
        }
        match (node.form, &node.parts[..], choice) {
            (Form::Let { recursive: true }, parts, _) => {
                Some(Form::Let { recursive: false }.of(parts))
            }
            (Form::Binding, [_, _, _], 0..3) => Some(node.without(2)),
            (Form::Binding, [name, definition], 0) if self.has(Feature::Rigid) => {
                let scheme = Form::Forall.of([Form::TypeVar("a").leaf(), self.some_annotation()]);
                Some(Form::Binding.of([name.clone(), definition.clone(), scheme]))
            }
            (Form::Binding, [_, definition, ..], _) => {
                let identity = Node::fun(new, Node::var(new));
                Some(node.with(&[1], Node::app(identity, definition.clone())))
            }
            _ => None,
        }
    }

    /// A claim that something is polymorphic, which it may well not be.
    fn overclaim(&mut self, site: &Site, program: &Node) -> Option<Node> {
        use Form::*;
        let (node, a): (&Node, Name) = (site.node, TYPE_VARIABLES[0]);
        let at_any_type = |pattern: &Node, body: Node| {
            Abstract(a).of([Fun.of([Annot.of([pattern.clone(), Type(a).leaf()]), body])])
        };
        let used: Vec<Name> = node.variables();
        let new = Node::var(VARIABLES.into_iter().find(|name| !used.contains(name))?);
        match (node.form, &node.parts[..]) {
            (Forall, [variables @ .., ty]) => {
                let parts: Vec<Site> = ty.sites(Sort::Type);
                let ty: Node = ty.with(
                    &self.choices.pick(&parts)?.path,
                    self.choices.pick(variables)?.clone(),
                );
                Some(node.with(&[variables.len()], ty))
            }
            _ if site.sort != Sort::Term => None,
            (Fun, [pattern, body]) if !program.ignores(body, pattern) => {
                Some(at_any_type(pattern, body.clone()))
            }
            // The last part comes in through a parameter that claims to take anything.
            (App | Operator(_) | If | List, [.., _, last]) if self.choices.chance(60) => {
                let body: Node = node.with(&[node.parts.len() - 1], new.clone());
                Some(Node::app(at_any_type(&new, body), last.clone()))
            }
            // A parameter can have no type that is declared further in.
            (Fun, [x @ Node { form: Var(_), .. }, body]) if self.choices.chance(50) => {
                let scheme = Forall.of([TypeVar(a).leaf(), TypeVar(a).leaf()]);
                let body: Node = match self.has(Feature::Let) && self.choices.chance(50) {
                    true => Let { recursive: false }
                        .of([Binding.of([new, x.clone(), scheme]), body.clone()]),
                    false => {
                        let claim = Abstract(a).of([Annot.of([x.clone(), Type(a).leaf()])]);
                        Node::app(Fun.of([new, body.clone()]), claim)
                    }
                };
                Some(Fun.of([x.clone(), body]))
            }
            (App | Let { .. } | Annot, _) if self.choices.chance(5) => {
                Some(Abstract(a).of([abstracted(node, a)]))
            }
            _ => None,
        }
    }

    /// A change to any term, pattern, type or field.
    fn alter(&mut self, site: &Site, sites: &[Site]) -> Option<Node> {
        let node: &Node = site.node;
        let other: &Site = self.choices.pick(sites)?;
        let is_term: bool = site.sort == Sort::Term;
        match (node.form, self.choices.below(8)) {
            (Form::Slot { name, mutable }, _) if self.has(Feature::Refs) => {
                let mutable: bool = !mutable;
                Some(Form::Slot { name, mutable }.of(node.parts.clone()))
            }
            (form, _) if form.is_clause() => None,
            (Form::TypeVar(_) | Form::Any, ..6) if site.sort == Sort::Type => {
                Some(Form::TypeVar(self.choices.pick(&TYPE_VARIABLES)?).leaf())
            }
            (Form::Var(_), ..4) => Some(Node::var(self.choices.pick(&sites[0].node.variables())?)),
            (Form::Var(_), 4) if is_term => Some(Node::app(node.clone(), node.clone())),
            (Form::App | Form::Tuple | Form::Operator(_) | Form::If | Form::Type(_), 0) => Some(
                node.form
                    .of(node.parts.iter().rev().cloned().collect::<Vec<Node>>()),
            ),
            (Form::Tuple | Form::Construct(_) | Form::Record, 1) if !node.parts.is_empty() => {
                Some(node.without(0))
            }
            (Form::If, 1) if node.parts.len() == 3 => Some(node.without(2)),
            (Form::App, 6) if self.has(Feature::Operators) => {
                Some(Form::Operator("@@").of(node.parts.clone()))
            }
            (_, 2 | 5) if is_term => {
                let signature: &Signature = self.choices.pick(self.signatures)?;
                let mut parts = vec![node.clone(); signature.parameters.len()];
                for part in parts.iter_mut().skip(1) {
                    *part = self.arbitrary(1);
                }
                Some(signature.build(parts))
            }
            (_, 3) if site.sort != Sort::Type && self.has(Feature::Annotations) => {
                Some(Form::Annot.of([node.clone(), self.some_annotation()]))
            }
            _ => other.is(site.sort).then(|| other.node.clone()),
        }
    }
}

/// The node with a locally abstract type in place of the annotation variable of that name.
fn abstracted(node: &Node, name: Name) -> Node {
    match node.form {
        Form::TypeVar(own) if own == name => Form::Type(name).leaf(),
        form => form.of(Vec::from_iter(
            node.parts.iter().map(|part| abstracted(part, name)),
        )),
    }
}
