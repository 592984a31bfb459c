//! Types as a union-find graph with levels.
//!
//! A variable's level is the time at which it was made, lowered whenever it comes to occur in an
//! older one. So the variables that a `let` may generalise are those above the time at which it
//! began, and no context is ever searched. A constructor's level bounds all those beneath it, which
//! lets every walk stop early, the occurs check too.

use super::derivation::Lists;
use crate::kernel::certificate::{Certificate, DataId, Head, NameId, TypeId};
use crate::limits::{Limits, deep};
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
            lists: Lists::new(nodes / 2),
            schemes: Arena::new(),
        }
    }
}

/// What outlasts the nodes of one batch: the time, and what is left of the limits.
pub(super) struct Ledger {
    clock: Level,
    /// By declaration, the time from which it exists.
    declared: Vec<Level>,
    pub nodes_left: isize,
    work_left: u64,
}

impl Ledger {
    pub fn new(program: &Certificate, limits: &Limits) -> Self {
        let nodes: usize = limits.types.saturating_add(10 * program.terms.len());
        Self {
            clock: 1,
            declared: vec![0; program.declarations.len()],
            nodes_left: nodes.min(i32::MAX as usize) as isize,
            work_left: limits.work,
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

    #[inline]
    fn node(&mut self, shape: Shape<'a>, level: Level) -> Ty<'a> {
        self.ledger.nodes_left -= 1;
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

    pub fn fresh_list(&mut self, count: usize) -> &'a [Ty<'a>] {
        let height: usize = self.stack.len();
        for _ in 0..count {
            let variable: Ty = self.fresh();
            self.stack.push(variable);
        }
        self.take(height)
    }

    /// Takes the types pushed since the stack had `height`.
    fn take(&mut self, height: usize) -> &'a [Ty<'a>] {
        let types: &[Ty] = self.list(&self.stack[height..]);
        self.stack.truncate(height);
        types
    }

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

    pub fn con(&mut self, head: Head, arguments: &[Ty<'a>]) -> Ty<'a> {
        let level = arguments
            .iter()
            .fold(self.own_level(head), |l, a| l.max(a.find().level.get()));
        self.node(Shape::Con(head, self.list(arguments)), level)
    }

    /// A node for a constructor whose arguments may lead back to it; `fill` completes it.
    pub fn hole(&mut self) -> Ty<'a> {
        self.node(Shape::Var(None), Level::MAX)
    }

    /// Completes a hole from the arguments pushed since the stack had `height`.
    pub fn fill(&mut self, hole: Ty<'a>, head: Head, height: usize) -> Unified<'a, Ty<'a>> {
        let arguments: &[Ty] = self.take(height);
        hole.level.set(
            arguments
                .iter()
                .fold(self.own_level(head), |l, a| l.max(a.find().level.get())),
        );
        hole.shape.set(Shape::Con(head, arguments));
        self.spend().and(Ok(hole))
    }

    pub fn stack(&mut self) -> &mut Vec<Ty<'a>> {
        &mut self.stack
    }

    pub fn spend(&mut self) -> Unified<'a> {
        self.ledger.work_left = self
            .ledger
            .work_left
            .checked_sub(1)
            .ok_or(Clash::TooMuchWork)?;
        if self.ledger.nodes_left < 0 {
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

    pub fn unify(&mut self, left: Ty<'a>, right: Ty<'a>) -> Unified<'a> {
        let (a, b) = (left.find(), right.find());
        match (a.shape.get(), b.shape.get()) {
            _ if std::ptr::eq(a, b) => Ok(()),
            // The survivor is the one that has a name, so that figures can use the author's.
            (Shape::Var(Some(_)), Shape::Var(None)) => self.assign(b, a),
            (Shape::Var(_), _) => self.assign(a, b),
            (_, Shape::Var(_)) => self.assign(b, a),
            (Shape::Rigid(_), _) if bug!(RigidUnifies) => self.assign(a, b),
            (Shape::Con(f, xs), Shape::Con(g, ys)) if f == g && xs.len() == ys.len() => {
                self.spend()?;
                // Merging keeps unification linear on shared types. Done first, it also ends it on
                // cyclic ones; done last, it leaves a clash with both its types intact.
                if self.recursive {
                    a.shape.set(Shape::Link(b));
                }
                let count = if f == Head::Arrow && bug!(ArrowResultNotUnified) {
                    1
                } else {
                    xs.len()
                };
                if let Err(clash) = xs
                    .iter()
                    .zip(ys)
                    .take(count)
                    .try_for_each(|(x, y)| deep(|| self.unify(x, y)))
                {
                    a.shape.set(Shape::Con(f, xs));
                    return Err(clash);
                }
                let (a, b) = (a.find(), b.find());
                if !std::ptr::eq(a, b) {
                    b.level.set(a.level.get().min(b.level.get()));
                    a.shape.set(Shape::Link(b));
                }
                Ok(())
            }
            _ => Err(Clash::Mismatch(a, b)),
        }
    }

    fn assign(&mut self, variable: Ty<'a>, ty: Ty<'a>) -> Unified<'a> {
        self.walk += 1;
        let occurring = Some(variable).filter(|_| !self.recursive);
        match self.sink(ty, variable.level.get(), occurring) {
            Err(Clash::Cycle(..)) => return Err(Clash::Cycle(variable, ty)),
            other => other?,
        };
        variable.shape.set(Shape::Link(ty));
        Ok(())
    }

    /// Lowers a type to `level`, in which `absent` must not occur. Returns the type's new level.
    fn sink(&mut self, ty: Ty<'a>, level: Level, absent: Option<Ty<'a>>) -> Unified<'a, Level> {
        let node: Ty = ty.find();
        let old: Level = node.level.get();
        if old < level || !self.arrives(node)? {
            return Ok(old);
        }
        match node.shape.get() {
            _ if absent.is_some_and(|absent| std::ptr::eq(absent, node)) => {
                return Err(Clash::Cycle(node, node));
            }
            Shape::Rigid(_) if old > level && !bug!(EscapingRigid) => {
                return Err(Clash::Escape(node, level));
            }
            Shape::Con(head, _) if self.own_level(head) > level => {
                return Err(Clash::Escape(node, level));
            }
            Shape::Con(head, arguments) => {
                node.level.set(level);
                let mut highest: Level = self.own_level(head);
                for argument in arguments {
                    highest = highest.max(deep(|| self.sink(argument, level, absent))?);
                }
                node.level.set(highest);
            }
            Shape::Var(_) if !bug!(LevelsNotLowered) => node.level.set(level),
            _ => {}
        }
        Ok(node.level.get())
    }

    /// Keeps every variable of a type from being generalised above `level`.
    pub fn weaken(&mut self, ty: Ty<'a>, level: Level) -> Unified<'a> {
        self.walk += 1;
        self.sink(ty, level, None).map(drop)
    }

    /// The same for the variables that occur left of an arrow or in something mutable.
    pub fn weaken_unless_covariant(
        &mut self,
        ty: Ty<'a>,
        level: Level,
        program: &Certificate,
    ) -> Unified<'a> {
        self.walk += 1;
        let (mut pending, mut roots): (Vec<Ty>, Vec<Ty>) = (vec![ty], Vec::new());
        while let Some(node) = pending.pop().map(Node::find) {
            if node.level.get() > level
                && self.arrives(node)?
                && let Shape::Con(head, arguments) = node.shape.get()
            {
                for (position, argument) in arguments.iter().enumerate() {
                    let covariant = program.is_covariant(head, position)
                        || head != Head::Arrow && bug!(CovariantRef);
                    if covariant { &mut pending } else { &mut roots }.push(argument);
                }
            }
        }
        self.walk += 1;
        roots
            .into_iter()
            .try_for_each(|root| self.sink(root, level, None).map(drop))
    }

    /// Quantifies the variables of `body` above `level`, and the rigid ones that `of` has.
    pub fn generalize(&mut self, of: Scheme<'a>, level: Level) -> Unified<'a, Scheme<'a>> {
        let level: Level = if bug!(GeneralizeContext) { 1 } else { level };
        self.walk += 1;
        let height: usize = self.stack.len();
        for variable in of
            .quantified
            .map_or(&[][..], |quantified| quantified.variables)
        {
            self.collect(variable, level)?;
        }
        self.collect(of.body, level)?;
        let scheme: Scheme = self.scheme(&self.stack[height..], level, of.body);
        self.stack.truncate(height);
        Ok(scheme)
    }

    /// Pushes the variables above `level`, and tightens the levels on the way to them.
    fn collect(&mut self, ty: Ty<'a>, level: Level) -> Unified<'a, Level> {
        let node: Ty = ty.find();
        if node.level.get() > level && self.arrives(node)? {
            let Shape::Con(head, arguments) = node.shape.get() else {
                self.stack.push(node);
                return Ok(node.level.get());
            };
            let mut highest: Level = self.own_level(head);
            for argument in arguments {
                highest = highest.max(deep(|| self.collect(argument, level))?);
            }
            node.level.set(highest);
        }
        Ok(node.level.get())
    }

    fn scheme(&self, variables: &[Ty<'a>], level: Level, body: Ty<'a>) -> Scheme<'a> {
        let quantified = (!variables.is_empty()).then(|| {
            &*self.arenas.schemes.alloc(Quantified {
                variables: self.list(variables),
                level,
                row: Cell::new(None),
            })
        });
        Scheme { quantified, body }
    }

    /// Quantifies just `variables`, which lie above `level`; the body's others sink to it.
    pub fn quantify(
        &mut self,
        variables: &[Ty<'a>],
        level: Level,
        body: Ty<'a>,
    ) -> Unified<'a, Scheme<'a>> {
        let scheme: Scheme = self.scheme(variables, level, body);
        let all = self
            .generalize(scheme, level)?
            .quantified
            .map_or(&[][..], |all| all.variables);
        all.iter()
            .skip(variables.len())
            .for_each(|other| other.level.set(level));
        Ok(scheme)
    }

    pub fn instantiate(&mut self, scheme: Scheme<'a>) -> Unified<'a, Ty<'a>> {
        let Some(quantified) = scheme.quantified.filter(|_| !bug!(SharedInstantiation)) else {
            return Ok(scheme.body);
        };
        self.walk += 1;
        self.copy(scheme.body, quantified.level)
    }

    fn copy(&mut self, ty: Ty<'a>, level: Level) -> Unified<'a, Ty<'a>> {
        let node: Ty = ty.find();
        if node.level.get() <= level {
            return Ok(node);
        }
        if !self.arrives(node)? {
            return Ok(node.image.get().unwrap_or(node));
        }
        let Shape::Con(head, arguments) = node.shape.get() else {
            let fresh: Ty = self.fresh();
            node.image.set(Some(fresh));
            return Ok(fresh);
        };
        let (hole, height) = (self.hole(), self.stack.len());
        node.image.set(Some(hole));
        deep(|| {
            for argument in arguments {
                let copy: Ty = self.copy(argument, level)?;
                self.stack.push(copy);
            }
            self.fill(hole, head, height)
        })
    }
}
