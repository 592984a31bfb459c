//! The types being solved: a union-find graph with levels.
//!
//! A variable's level is the time at which it was made, lowered whenever it comes to occur in the
//! solution of an older one. So the variables that a `let` may generalise are those above the time
//! at which it began, and no context is ever searched.
//!
//! The invariant is that a constructed type's level is at least that of everything inside it. It
//! lets every walk stop early, the occurs check too. [`unification`] solves equations and lowers
//! levels, and [`schemes`] generalises and instantiates.

pub(super) mod schemes;
pub(super) mod unification;

use crate::base::limits::Limits;
use crate::kernel::certificate::{Certificate, DataId, Head, NameId, TypeId};
use schemes::Quantifiers;
use std::cell::Cell;
use std::ops::Range;

/// How many type nodes each term of the program may make before the `types` limit starts to count.
const FREE_NODES_PER_TERM: usize = 10;

/// A type that is still being solved. A [`TypeId`] is one that is written in the certificate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Ty(u32);

impl Ty {
    /// Its place in a table with one entry for each of [`Types::count`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A list of types, to be read through [`Types::items`] or [`Types::item`]. Unlike a slice it
/// borrows nothing, so one can go through it while solving equations.
#[derive(Clone, Copy, Debug)]
pub(crate) struct TyList {
    start: u32,
    end: u32,
}

impl TyList {
    fn indices(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    pub fn len(self) -> usize {
        self.indices().len()
    }
}

/// A time in the run of inference.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Level(u32);

impl Level {
    /// Before everything: the level of the built-in types and of the prelude's.
    const BUILT_IN: Self = Self(0);
    /// Before the first phrase, so that nothing of this level is ever generalised.
    const ASSUMPTIONS: Self = Self(1);
    /// After everything: a safe bound for a type whose arguments are not all there yet.
    const UNFINISHED: Self = Self(u32::MAX);
}

/// What is known of a type. A variable's name is the one that the author wrote, if any.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Structure {
    /// An unknown, which unification may solve.
    Flexible(Option<NameId>),
    /// A variable that stands for every type. It equals only itself, and its level is fixed.
    Rigid(Option<NameId>),
    Constructed {
        head: Head,
        arguments: TyList,
    },
}

/// A constructed type together with its arguments.
#[derive(Clone, Copy)]
pub(crate) struct Constructed {
    pub ty: Ty,
    pub arguments: TyList,
}

/// A variable that was read from the program's tables, and is written back as the same row.
#[derive(Clone, Copy)]
pub(crate) struct KeptRow {
    pub variable: Ty,
    pub row: TypeId,
}

/// One of the [`Limits`] that inference can pass.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Limit {
    Types,
    Work,
}

#[derive(Clone, Copy)]
enum Content {
    /// The node represents its class of equal types.
    Root(Structure),
    /// The node has been made equal to another.
    Link(Ty),
}

struct TypeNode {
    /// In a cell, so that merely looking at a type can shorten its chain of links.
    content: Cell<Content>,
    level: Level,
    /// The last walk that came here. Without it a shared type would be walked as a tree, and a
    /// recursive one for ever.
    last_walk: u32,
    /// What that walk made of this node, if it was an instantiation.
    copy: Ty,
}

/// All the types of one run.
pub(crate) struct Types {
    nodes: Vec<TypeNode>,
    /// The items of every [`TyList`].
    lists: Vec<Ty>,
    quantifiers: Vec<Quantifiers>,
    /// The built-in types without arguments that have been used, so that each needs one node.
    base_types: Vec<(Head, Ty)>,
    kept_rows: Vec<KeptRow>,
    /// By declaration, the level from which it exists. No older variable may be solved with it.
    declaration_levels: Vec<Level>,
    allows_recursive_types: bool,
    now: Level,
    current_walk: u32,
    most_nodes: usize,
    work_left: u64,
}

impl Types {
    pub fn new(program: &Certificate, limits: &Limits) -> Self {
        let terms: usize = program.terms.len();
        let most_nodes: usize = limits.types.saturating_add(FREE_NODES_PER_TERM * terms);
        Self {
            // Few programs need more room, so the tables are seldom copied as they grow.
            nodes: Vec::with_capacity(2 * terms),
            lists: Vec::with_capacity(2 * terms),
            quantifiers: Vec::new(),
            base_types: Vec::new(),
            kept_rows: Vec::new(),
            declaration_levels: vec![Level::BUILT_IN; program.declarations.len()],
            allows_recursive_types: program.system.recursive_types,
            now: Level::ASSUMPTIONS,
            current_walk: 0,
            // Nodes, list items and levels are all numbered in 32 bits.
            most_nodes: most_nodes.min(i32::MAX as usize),
            work_left: limits.work,
        }
    }

    /// How many types have been made.
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    /// A level above that of every type so far, and below that of every variable to come.
    pub fn next_level(&mut self) -> Level {
        self.now = Level(self.now.0 + 1);
        self.now
    }

    /// Notes that a declared type exists from now on.
    pub fn declare(&mut self, data: DataId) {
        self.declaration_levels[data.row()] = self.next_level();
    }

    pub fn keep_row(&mut self, variable: Ty, row: TypeId) {
        self.kept_rows.push(KeptRow { variable, row });
    }

    pub fn kept_rows(&self) -> &[KeptRow] {
        &self.kept_rows
    }

    /// The representative of a type's class, and what is known of it.
    pub fn resolve(&self, ty: Ty) -> (Ty, Structure) {
        let mut root: Ty = ty;
        let structure: Structure = loop {
            match self.node(root).content.get() {
                Content::Root(structure) => break structure,
                Content::Link(next) => root = next,
            }
        };
        // Linking each node on the way straight to the root keeps later searches short.
        let mut current: Ty = ty;
        while let Content::Link(next) = self.node(current).content.get() {
            self.link(current, root);
            current = next;
        }
        (root, structure)
    }

    pub fn structure(&self, ty: Ty) -> Structure {
        let (_, structure) = self.resolve(ty);
        structure
    }

    /// Whether nothing is known of a type yet.
    pub fn is_unknown(&self, ty: Ty) -> bool {
        matches!(self.structure(ty), Structure::Flexible(_))
    }

    /// The constructor that a type is known to be built by.
    pub fn head(&self, ty: Ty) -> Option<Head> {
        match self.structure(ty) {
            Structure::Constructed { head, .. } => Some(head),
            Structure::Flexible(_) | Structure::Rigid(_) => None,
        }
    }

    /// The arguments of a type, if it is known to be built by `wanted`.
    pub fn arguments(&self, ty: Ty, wanted: Head) -> Option<TyList> {
        match self.structure(ty) {
            Structure::Constructed { head, arguments } if head == wanted => Some(arguments),
            _ => None,
        }
    }

    pub fn items(&self, list: TyList) -> &[Ty] {
        &self.lists[list.indices()]
    }

    pub fn item(&self, list: TyList, position: usize) -> Ty {
        self.items(list)[position]
    }

    pub fn fresh(&mut self) -> Ty {
        self.flexible(None)
    }

    pub fn flexible(&mut self, name: Option<NameId>) -> Ty {
        let level: Level = self.next_level();
        self.add_node(Structure::Flexible(name), level)
    }

    /// An unknown as old as the program's assumptions, which is never generalised.
    pub fn unknown_assumption(&mut self, name: Option<NameId>) -> Ty {
        self.add_node(Structure::Flexible(name), Level::ASSUMPTIONS)
    }

    pub fn rigid(&mut self, name: Option<NameId>) -> Ty {
        let level: Level = self.next_level();
        self.add_node(Structure::Rigid(name), level)
    }

    /// A built-in type without arguments, such as `int`.
    pub fn base(&mut self, head: Head) -> Ty {
        if let Some(&(_, ty)) = self.base_types.iter().find(|(known, _)| *known == head) {
            return ty;
        }
        let ty: Ty = self.construct(head, &[]).ty;
        self.base_types.push((head, ty));
        ty
    }

    pub fn arrow(&mut self, parameter: Ty, result: Ty) -> Ty {
        self.construct(Head::Arrow, &[parameter, result]).ty
    }

    pub fn construct(&mut self, head: Head, arguments: &[Ty]) -> Constructed {
        let arguments: TyList = self.add_list(arguments);
        let level: Level = self.highest_level(head, arguments);
        let ty: Ty = self.add_node(Structure::Constructed { head, arguments }, level);
        Constructed { ty, arguments }
    }

    /// `head` applied to `count` fresh variables.
    pub fn construct_fresh(&mut self, head: Head, count: usize) -> Constructed {
        let constructed: Constructed = self.begin_constructed(head, count);
        for position in 0..count {
            let variable: Ty = self.fresh();
            self.set_argument(constructed, position, variable);
        }
        self.node_mut(constructed.ty).level = self.highest_level(head, constructed.arguments);
        constructed
    }

    /// Makes a type before its arguments, so that they can refer back to it. The caller must set
    /// each of them, and then call [`Types::finish_constructed`].
    pub fn begin_constructed(&mut self, head: Head, count: usize) -> Constructed {
        let start: usize = self.lists.len();
        self.lists.resize(start + count, Ty(0));
        let arguments: TyList = self.list_from(start);
        let structure = Structure::Constructed { head, arguments };
        let ty: Ty = self.add_node(structure, Level::UNFINISHED);
        Constructed { ty, arguments }
    }

    pub fn set_argument(&mut self, constructed: Constructed, position: usize, argument: Ty) {
        self.lists[constructed.arguments.indices()][position] = argument;
    }

    pub fn finish_constructed(
        &mut self,
        head: Head,
        constructed: Constructed,
    ) -> Result<Ty, Limit> {
        self.node_mut(constructed.ty).level = self.highest_level(head, constructed.arguments);
        self.spend_work()?;
        Ok(constructed.ty)
    }

    /// Counts one step against the limits. Every loop whose length the program's size does not
    /// bound must call it.
    pub fn spend_work(&mut self) -> Result<(), Limit> {
        self.work_left = self.work_left.checked_sub(1).ok_or(Limit::Work)?;
        if self.nodes.len() > self.most_nodes {
            return Err(Limit::Types);
        }
        Ok(())
    }

    /// Counts something else that takes as much memory as a type node.
    pub fn spend_memory(&mut self) -> Result<(), Limit> {
        self.most_nodes = self.most_nodes.saturating_sub(1);
        self.spend_work()
    }

    fn node(&self, ty: Ty) -> &TypeNode {
        &self.nodes[ty.index()]
    }

    fn node_mut(&mut self, ty: Ty) -> &mut TypeNode {
        &mut self.nodes[ty.index()]
    }

    fn add_node(&mut self, structure: Structure, level: Level) -> Ty {
        let ty = Ty(self.nodes.len() as u32);
        self.nodes.push(TypeNode {
            content: Cell::new(Content::Root(structure)),
            level,
            last_walk: 0,
            copy: ty,
        });
        ty
    }

    fn link(&self, from: Ty, to: Ty) {
        self.node(from).content.set(Content::Link(to));
    }

    fn add_list(&mut self, items: &[Ty]) -> TyList {
        let start: usize = self.lists.len();
        self.lists.extend_from_slice(items);
        self.list_from(start)
    }

    /// The items added to `lists` since its length was `start`.
    fn list_from(&self, start: usize) -> TyList {
        TyList {
            start: start as u32,
            end: self.lists.len() as u32,
        }
    }

    fn head_level(&self, head: Head) -> Level {
        match head {
            Head::Data(data) => self.declaration_levels[data.row()],
            _ => Level::BUILT_IN,
        }
    }

    /// The lowest level that a type with this head and these arguments may have.
    fn highest_level(&self, head: Head, arguments: TyList) -> Level {
        let mut highest: Level = self.head_level(head);
        for &argument in self.items(arguments) {
            let (root, _) = self.resolve(argument);
            highest = highest.max(self.node(root).level);
        }
        highest
    }

    fn begin_walk(&mut self) {
        self.current_walk += 1;
    }

    /// Marks a node as reached by the current walk, and says whether that is news.
    fn is_first_visit(&mut self, root: Ty) -> Result<bool, Limit> {
        self.spend_work()?;
        let walk: u32 = self.current_walk;
        Ok(std::mem::replace(&mut self.node_mut(root).last_walk, walk) != walk)
    }
}
