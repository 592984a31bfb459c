//! Patterns for a type, and the forms that have cases.

use super::signatures::{Purity, Signature};
use super::{Generator, terms::Goal};
use crate::generate::features::Feature;
use crate::generate::program::{Form, Name, Node};
use crate::generate::ty::{Scheme, Ty};

/// Which values of its type a pattern must match.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Cover {
    All,
    Some,
}

/// The variables that patterns bind, with their types.
pub(super) type Bound = Vec<(Name, Ty)>;

impl Generator<'_, '_> {
    pub(super) fn pattern(&mut self, ty: &Ty, cover: Cover, depth: usize, to: &mut Bound) -> Node {
        let deeper = |weight: usize| if depth > 0 { weight } else { 0 };
        let nested = |weight: usize| self.weight(Feature::Patterns, deeper(weight));
        let refutable = |weight: usize| nested(if cover == Cover::Some { weight } else { 0 });
        // A parameter may be the only value of a variable's type that the body can come by.
        let dispensable: bool = cover == Cover::Some || !ty.mentions(&|_| true);
        let weights: [usize; 7] = [
            20,
            self.weight(Feature::Unit, if dispensable { 3 } else { 0 }),
            nested(15) + refutable(45),
            self.weight(Feature::Annotations, deeper(4)),
            nested(2),
            refutable(4),
            refutable(if ty.is("char") { 20 } else { 0 }),
        ];
        let pattern: Option<Node> = match self.choices.weighted(&weights) {
            0 => None,
            1 => Some(Form::Any.leaf()),
            2 => self.constructor_pattern(ty, cover, depth - 1, to),
            3 => {
                Some(Form::Annot.of([self.pattern(ty, cover, depth - 1, to), self.annotation(ty)]))
            }
            4 => Some(Form::As.of([
                self.pattern(ty, cover, depth - 1, to),
                self.variable(ty, to).unwrap_or(Form::Any.leaf()),
            ])),
            5 => Some(self.alternatives(ty, depth - 1, to)),
            _ => Some(Form::Literal("'a'..'z'").leaf()),
        };
        (pattern.or_else(|| self.variable(ty, to))).unwrap_or(Form::Any.leaf())
    }

    /// A variable that `to` does not bind yet, unless the names have run out.
    pub(super) fn variable(&mut self, ty: &Ty, to: &mut Bound) -> Option<Node> {
        let taken: Vec<Name> = to.iter().map(|(name, _)| *name).collect();
        let name: Name = self.name(&taken)?;
        to.push((name, ty.clone()));
        Some(Node::var(name))
    }

    pub(super) fn constructor_pattern(
        &mut self,
        ty: &Ty,
        cover: Cover,
        depth: usize,
        to: &mut Bound,
    ) -> Option<Node> {
        let total = |form: Form| matches!(form, Form::Tuple | Form::Record | Form::Literal("()"));
        let suits = |s: &Signature| s.is_pattern && (cover == Cover::Some || total(s.form));
        let (signature, images) = self.signature(Goal::any(ty, 0), suits)?;
        let part = |ty: &Ty| self.pattern(&ty.substitute(&images), cover, depth, to);
        Some(signature.build(signature.parameters.iter().map(part).collect()))
    }

    /// Two patterns that keep, under one name, a variable of a type that both have.
    fn alternatives(&mut self, ty: &Ty, depth: usize, to: &mut Bound) -> Node {
        let start: usize = to.len();
        let mut side = || {
            let mut bound: Bound = to.clone();
            let pattern: Node = self.pattern(ty, Cover::Some, depth, &mut bound);
            (pattern, bound.split_off(start))
        };
        let ((left, lefts), (right, rights)) = (side(), side());
        let shared = lefts
            .iter()
            .find_map(|l| Some((l, rights.iter().find(|r| r.1 == l.1)?.0)));
        let keeping =
            |pattern: &Node, kept: Option<Name>| only(pattern, kept.zip(shared.map(|s| s.0.0)));
        to.extend(shared.map(|(variable, _)| variable.clone()));
        Form::Operator("|").of([
            keeping(&left, shared.map(|s| s.0.0)),
            keeping(&right, shared.map(|s| s.1)),
        ])
    }

    fn case(&mut self, subject: &Ty, cover: Cover, goal: Goal) -> Option<Node> {
        self.nested(|own| {
            let mut bound = Bound::new();
            let pattern: Node = own.pattern(subject, cover, 2, &mut bound);
            own.bind(bound, &[]);
            let mut parts: Vec<Node> = vec![pattern, own.term(goal)?];
            if cover == Cover::Some && own.has(Feature::Bools) && own.choices.chance(15) {
                parts.push(own.term(goal.part(&Ty::constant("bool"), 3))?);
            }
            Some(Form::Case.of(parts))
        })
    }

    /// Cases, of which the last mostly matches whatever is left.
    pub(super) fn cases(&mut self, subject: &Ty, mut goal: Goal) -> Option<Vec<Node>> {
        let count: usize = 1 + self.choices.weighted(&[2, 6, 2]);
        let case = |left: usize| {
            let partial: bool = left > 1 || self.choices.chance(10);
            let size: usize = self.choices.share(&mut goal.size, left);
            let cover: Cover = if partial { Cover::Some } else { Cover::All };
            self.case(subject, cover, goal.part(goal.ty, size))
        };
        (1..=count).rev().map(case).collect()
    }

    pub(super) fn matching(&mut self, mut goal: Goal) -> Option<Node> {
        let depth: usize = 1 + self.choices.below(2);
        let ty: Ty = self.ty(&self.stock(&[]), depth, true);
        let size: usize = self.choices.share(&mut goal.size, 3);
        let mut parts: Vec<Node> = vec![self.term(goal.part(&ty, size))?];
        parts.extend(self.cases(&ty, goal)?);
        if goal.purity == Purity::Effect && self.has(Feature::Exceptions) && self.choices.chance(15)
        {
            let exn = Ty::constant("exn");
            let mut handler: Node = self.case(&exn, Cover::Some, goal.part(goal.ty, 2))?;
            handler.parts[0] = Form::Keyword("exception").of([handler.parts[0].clone()]);
            parts.push(handler);
        }
        Some(Form::Match.of(parts))
    }

    pub(super) fn attempt(&mut self, mut goal: Goal) -> Option<Node> {
        let size: usize = self.choices.share(&mut goal.size, 2);
        let body: Node = self.term(goal.part(goal.ty, size))?;
        Some(Form::Try.of([vec![body], self.cases(&Ty::constant("exn"), goal)?].concat()))
    }

    pub(super) fn function(&mut self, goal: Goal) -> Option<Node> {
        let (parameter, result) = goal.ty.as_arrow()?;
        let body = Goal::any(result, goal.size);
        if self.has(Feature::Patterns) && self.choices.chance(15) {
            return Some(Form::Function.of(self.cases(parameter, body)?));
        }
        Some(Form::Fun.of(self.case(parameter, Cover::All, body)?.parts))
    }

    pub(super) fn for_loop(&mut self, goal: Goal) -> Option<Node> {
        let int = Ty::constant("int");
        let [from, to] = self.parts([&int, &int], goal.part(&int, 2))?;
        let index: Name = self.bind_new(Scheme::plain(int));
        Some(Form::For.of([Node::var(index), from, to, self.term(goal)?]))
    }
}

/// The pattern with one variable renamed, if any, and the others dropped.
fn only(pattern: &Node, kept: Option<(Name, Name)>) -> Node {
    let parts: Vec<Node> = pattern.parts.iter().map(|part| only(part, kept)).collect();
    match (pattern.form, kept) {
        (Form::Var(name), Some((old, new))) if name == old => Node::var(new),
        (Form::Var(_), _) => Form::Any.leaf(),
        (Form::As, _) if parts[1].form == Form::Any => parts[0].clone(),
        (form, _) => form.of(parts),
    }
}
