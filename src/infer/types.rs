//! Types as a union-find graph with levels.
//!
//! A variable's level is the time at which it was made, lowered whenever it comes to occur in an
//! older one. So the variables that a `let` may generalise are those above the time at which it
//! began, and no context is ever searched. A constructor's level bounds all those beneath it, which
//! lets every walk stop early, the occurs check too.

mod schemes;
mod unification;

use super::derivation::Lists;
use crate::base::limits::Limits;
use crate::base::stack::deep;
use crate::base::stack::deeper;
use crate::base::stack::is_stack_low;
use crate::kernel::certificate::{Certificate, DataId, Head, NameId, TypeId};
use std::cell::Cell;
use typed_arena::Arena;

pub(super) type Level = u32;
pub(super) type Ty<'a> = &'a Node<'a>;

pub(super) struct Node<'a> {
    shape: Cell<Shape<'a>>,
    level: Cell<Level>,
    /// The last walk that came here, and what it made of this node.
    walk: Cell<u32>,
    image: Cell<Option<Ty<'a>>>,
    /// Its row in the certificate, once it has one.
    pub row: Cell<Option<TypeId>>,
}

#[derive(Clone, Copy)]
pub(super) enum Shape<'a> {
    Var(Option<NameId>),
    /// A variable that stands for every type: it equals only itself, and its level is fixed.
    Rigid(Option<NameId>),
    Con(Head, &'a [Ty<'a>]),
    Link(Ty<'a>),
}

#[derive(Clone, Copy)]
pub(super) struct Scheme<'a> {
    pub quantified: Option<&'a Quantified<'a>>,
    pub body: Ty<'a>,
}

pub(super) struct Quantified<'a> {
    /// They are the variables of the body that lie above `level`, and perhaps unused ones.
    pub variables: &'a [Ty<'a>],
    level: Level,
    pub row: Cell<Option<TypeId>>,
}

/// Why two types have no unifier.
#[derive(Clone, Copy)]
pub(super) enum Clash<'a> {
    /// The parts that differ, in the order of the types that they come from.
    Mismatch(Ty<'a>, Ty<'a>),
    /// A variable, and the type containing it that it would have to equal.
    Cycle(Ty<'a>, Ty<'a>),
    /// A rigid variable or a declared type, which an older variable would carry out of its scope,
    /// and the level of that variable.
    Escape(Ty<'a>, Level),
    TooManyTypes,
    TooMuchWork,
}

pub(super) type Unified<'a, T = ()> = Result<T, Clash<'a>>;

impl<'a> Node<'a> {
    #[inline]
    pub fn find(&'a self) -> Ty<'a> {
        match self.shape.get() {
            Shape::Link(next) if matches!(next.shape.get(), Shape::Link(_)) => self.compress(),
            Shape::Link(next) => next,
            _ => self,
        }
    }

    /// Links this node and those after it straight to their root, which is returned.
    fn compress(&'a self) -> Ty<'a> {
        let mut root: Ty = self;
        while let Shape::Link(next) = root.shape.get() {
            root = next;
        }
        let mut node: Ty = self;
        while let Shape::Link(next) = node.shape.get() {
            node.shape.set(Shape::Link(root));
            node = next;
        }
        root
    }

    /// What this type is. It is never a link.
    pub fn shape(&'a self) -> Shape<'a> {
        self.find().shape.get()
    }

    /// The arguments, if this type is built by `head`.
    pub fn arguments(&'a self, head: Head) -> Option<&'a [Ty<'a>]> {
        match self.shape() {
            Shape::Con(found, arguments) if found == head => Some(arguments),
            _ => None,
        }
    }
}

impl<'a> From<Ty<'a>> for Scheme<'a> {
    fn from(body: Ty<'a>) -> Self {
        Self {
            quantified: None,
            body,
        }
    }
}

impl<'a> Scheme<'a> {
    pub fn quantifies(&self, variable: Ty<'a>) -> bool {
        let is_it = |other: &Ty<'a>| std::ptr::eq(*other, variable);
        self.quantified
            .is_some_and(|quantified| quantified.variables.iter().any(is_it))
    }

    pub fn quantifiers(&self) -> usize {
        self.quantified
            .map_or(0, |quantified| quantified.variables.len())
    }
}

pub(super) struct TypeArenas<'a> {
    nodes: Arena<Node<'a>>,
    lists: Lists<Ty<'a>>,
    schemes: Arena<Quantified<'a>>,
}

impl TypeArenas<'_> {
    pub fn new(nodes: usize) -> Self {
        Self {
            nodes: Arena::with_capacity(nodes),
            lists: Lists::new(nodes / 4, nodes / 2),
            schemes: Arena::with_capacity(nodes / 8),
        }
    }
}

/// What outlasts the nodes of one batch: the time, and what is left of the limits.
pub(super) struct Ledger {
    clock: Level,
    /// By declaration, the time from which it exists.
    declared: Vec<Level>,
    pub budget: Budget,
}

#[derive(Clone, Copy)]
pub(super) struct Budget {
    nodes: isize,
    work: u64,
}

impl Ledger {
    pub fn new(program: &Certificate, limits: &Limits) -> Self {
        let nodes: usize = limits.types.saturating_add(10 * program.terms.len());
        Self {
            clock: 1,
            declared: vec![0; program.declarations.len()],
            budget: Budget {
                nodes: nodes.min(i32::MAX as usize) as isize,
                work: limits.work,
            },
        }
    }
}

pub(super) struct Types<'a> {
    arenas: &'a TypeArenas<'a>,
    pub ledger: Ledger,
    walk: u32,
    recursive: bool,
    /// Arguments and variables being collected, those of the innermost walk last.
    stack: Vec<Ty<'a>>,
}

impl<'a> Types<'a> {
    pub fn new(arenas: &'a TypeArenas<'a>, program: &Certificate, ledger: Ledger) -> Self {
        Self {
            arenas,
            ledger,
            walk: 0,
            recursive: program.system.recursive_types || bug!(NoOccursCheck),
            stack: Vec::new(),
        }
    }

    /// A level above all so far, and below all to come.
    pub fn tick(&mut self) -> Level {
        self.ledger.clock += 1;
        self.ledger.clock
    }

    pub fn declare(&mut self, id: DataId) {
        self.ledger.declared[id.row()] = self.tick();
    }

    #[inline(always)]
    fn node(&mut self, shape: Shape<'a>, level: Level) -> Ty<'a> {
        self.ledger.budget.nodes -= 1;
        let (shape, level) = (Cell::new(shape), Cell::new(level));
        self.arenas.nodes.alloc(Node {
            shape,
            level,
            walk: Cell::new(0),
            image: Cell::new(None),
            row: Cell::new(None),
        })
    }

    pub fn variable(&mut self, shape: Shape<'a>) -> Ty<'a> {
        let level: Level = self.tick();
        self.node(shape, level)
    }

    pub fn fresh(&mut self) -> Ty<'a> {
        self.variable(Shape::Var(None))
    }

    /// A constructor over fresh variables, and those.
    pub fn fresh_con(&mut self, head: Head, count: usize) -> (Ty<'a>, &'a [Ty<'a>]) {
        let height: usize = self.stack.len();
        for _ in 0..count {
            let variable: Ty = self.fresh();
            self.stack.push(variable);
        }
        let arguments: &[Ty] = self.take(height);
        let level: Level = self.level_of(head, arguments);
        (self.node(Shape::Con(head, arguments), level), arguments)
    }

    /// Takes the types pushed since the stack had `height`.
    #[inline(always)]
    fn take(&mut self, height: usize) -> &'a [Ty<'a>] {
        let types: &[Ty] = self.list(&self.stack[height..]);
        self.stack.truncate(height);
        types
    }

    #[inline(always)]
    pub fn list(&self, types: &[Ty<'a>]) -> &'a [Ty<'a>] {
        self.arenas.lists.copy(types)
    }

    fn own_level(&self, head: Head) -> Level {
        if let Head::Data(id) = head {
            self.ledger.declared[id.row()]
        } else {
            0
        }
    }

    #[inline]
    fn level_of(&self, head: Head, arguments: &[Ty<'a>]) -> Level {
        (arguments.iter()).fold(self.own_level(head), |l, a| l.max(a.find().level.get()))
    }

    pub fn con(&mut self, head: Head, arguments: &[Ty<'a>]) -> Ty<'a> {
        let level: Level = self.level_of(head, arguments);
        self.node(Shape::Con(head, self.list(arguments)), level)
    }

    /// A node for a constructor whose arguments may lead back to it; `fill` completes it.
    pub fn hole(&mut self) -> Ty<'a> {
        self.node(Shape::Var(None), Level::MAX)
    }

    /// Completes a hole from the arguments pushed since the stack had `height`.
    #[inline]
    pub fn fill(&mut self, hole: Ty<'a>, head: Head, height: usize) -> Unified<'a, Ty<'a>> {
        let arguments: &[Ty] = self.take(height);
        hole.level.set(self.level_of(head, arguments));
        hole.shape.set(Shape::Con(head, arguments));
        self.spend().and(Ok(hole))
    }

    pub fn stack(&mut self) -> &mut Vec<Ty<'a>> {
        &mut self.stack
    }

    pub fn spend(&mut self) -> Unified<'a> {
        self.ledger.budget.work = self
            .ledger
            .budget
            .work
            .checked_sub(1)
            .ok_or(Clash::TooMuchWork)?;
        if self.ledger.budget.nodes < 0 {
            Err(Clash::TooManyTypes)
        } else {
            Ok(())
        }
    }

    /// Whether this is the present walk's first visit to a node.
    fn arrives(&mut self, node: Ty<'a>) -> Unified<'a, bool> {
        self.spend()?;
        Ok(node.walk.replace(self.walk) != self.walk)
    }
}
