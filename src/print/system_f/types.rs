//! Types, and the names of their variables: each has its hint, unless that would capture another.

use super::*;
use crate::kernel::system_f::types::Types;
use crate::print::formula::symbol;
use crate::print::types::{Level, Printed, binder};
use crate::print::variables::{nth, translated};

/// A variable's name, and a number that stands for it together with the names before it.
type Named = (Rc<str>, u32);

/// The number that stands for all these names.
fn path(names: &[Named]) -> u32 {
    names.last().map_or(0, |(_, path)| *path)
}

pub(crate) struct Memory {
    facts: Types,
    /// Δ, outermost first.
    free: Vec<Named>,
    /// The enclosing `∀`, outermost first.
    bound: Vec<Named>,
    paths: FxHashMap<(u32, Rc<str>), u32>,
    /// By row and the names that it can mention, of Δ and of `∀`.
    built: FxHashMap<(TypeId, u32, u32), (Printed, bool)>,
    /// One formula for each name, so that a binder can find the parts that mention its variable.
    atoms: FxHashMap<Rc<str>, Formula>,
    /// Names compared so far, and rows built: a row may be needed under many names.
    work: u64,
}

const WORK_A_ROW: u64 = 100;

impl Memory {
    pub fn new(c: &Certificate) -> Self {
        let mut facts = Types::default();
        let added = c.types.iter().try_for_each(|ty| facts.add(c, ty));
        added.expect("only the types of a derivation or of a theorem are printed");
        Self {
            facts,
            free: Vec::new(),
            bound: Vec::new(),
            paths: FxHashMap::default(),
            built: FxHashMap::default(),
            atoms: FxHashMap::default(),
            work: 0,
        }
    }

    /// Fails if what was built since the last time had to be left unfinished.
    pub fn forget(&mut self, limits: &Limits) -> Result<(), Error> {
        (self.built, self.atoms) = Default::default();
        if self.work > limits.work {
            return Err(limits::passed(
                "work",
                limits.work,
                "printing the System F types",
            ));
        }
        Ok(())
    }

    fn named(&mut self, before: u32, name: Rc<str>) -> Named {
        let next: u32 = self.paths.len() as u32 + 1;
        let path = self.paths.entry((before, name.clone()));
        (name, *path.or_insert(next))
    }
}

impl Printer<'_> {
    /// A name like `hint` that differs from those of the first `free` variables of Δ and of the
    /// innermost `loose` quantifiers.
    fn fresh(&mut self, hint: NameId, free: usize, loose: usize) -> Rc<str> {
        let (memory, notation) = (&mut self.types, self.ml.notation);
        let is_plain = |hint: &&str| {
            hint.chars()
                .all(|c| c.is_alphanumeric() || "_'".contains(c))
        };
        let hint = Some(self.c.name(hint)).filter(is_plain);
        let mut name: String = (hint.and_then(|hint| translated(hint, notation)))
            .unwrap_or_else(|| nth(free + loose, notation));
        let near = memory.free[..free]
            .iter()
            .chain(memory.bound.iter().rev().take(loose));
        for attempt in free + loose.. {
            memory.work += (free + loose) as u64;
            if memory.work > self.limits.work || near.clone().all(|other| *other.0 != name) {
                break;
            }
            name = nth(attempt, notation);
        }
        name.into()
    }

    /// Adds a variable to Δ, and returns its name.
    pub fn enter(&mut self, hint: NameId) -> Formula {
        let name: Rc<str> = self.fresh(hint, self.types.free.len(), 0);
        let named: Named = self.types.named(path(&self.types.free), name.clone());
        self.types.free.push(named);
        self.formulas().atom(Kind::TypeVariable, &name)
    }

    fn atom(&mut self, name: Rc<str>) -> Formula {
        let new = |name: &Rc<str>| self.ml.formulas.atom(Kind::TypeVariable, name);
        *self.types.atoms.entry(name).or_insert_with_key(new)
    }

    pub fn leave(&mut self) {
        self.types.free.pop();
    }

    /// The variables of Δ.
    pub fn variables(&mut self) -> Vec<Formula> {
        let names = self.types.free.iter();
        names
            .map(|(name, _)| self.ml.formulas.atom(Kind::TypeVariable, name))
            .collect()
    }

    pub fn ty(&mut self, ty: TypeId) -> Formula {
        self.typed(ty).0.0
    }

    /// A type to stand before a binder's dot, which must not be taken for that of a module.
    pub(crate) fn annotation(&mut self, ty: TypeId) -> Piece<'static> {
        match self.typed(ty) {
            (Printed(formula, Level::Binder), _) | (Printed(formula, _), true) => Enclosed(formula),
            (Printed(formula, _), _) => Part(formula),
        }
    }

    /// Also says whether the type names a module.
    fn typed(&mut self, ty: TypeId) -> (Printed, bool) {
        let (memory, (head, parts)) = (&mut self.types, self.c.ty(ty));
        let facts = memory.facts.facts[ty.row()];
        let (free, loose) = (facts.free as usize, facts.loose as usize);
        let outer: u32 = path(&memory.free[..free]);
        let inner: u32 = if loose > 0 { path(&memory.bound) } else { 0 };
        if let Some(built) = memory.built.get(&(ty, outer, inner)) {
            return *built;
        }
        memory.work += WORK_A_ROW;
        let built: (Printed, bool) = match head {
            _ if memory.work > self.limits.work => (self.ml.named("…", &[]), false),
            Head::Free(_) | Head::Bound(_) => {
                let (name, _) = match head {
                    Head::Free(_) => &memory.free[free - 1],
                    _ => &memory.bound[memory.bound.len() - loose],
                };
                let name: Rc<str> = name.clone();
                (Printed(self.atom(name), Level::Atom), false)
            }
            Head::Forall(_) => deep(|| self.forall(ty)),
            _ => {
                let each = parts.iter().map(|part| deep(|| self.typed(*part)));
                let (parts, dotted): (Vec<Printed>, Vec<bool>) = each.unzip();
                let name: &str = match head {
                    Head::Named(name) => self.c.name(name),
                    Head::Arrow => "->",
                    _ => "*",
                };
                let dotted: bool = name.contains('.') || dotted.contains(&true);
                (self.ml.applied_name(name, &parts), dotted)
            }
        };
        self.types.built.insert((ty, outer, inner), built);
        built
    }

    /// A run of quantifiers, as `∀α β. τ`.
    fn forall(&mut self, mut ty: TypeId) -> (Printed, bool) {
        let (mut names, start) = (Vec::<Formula>::new(), self.types.bound.len());
        while let (Head::Forall(hint), [body]) = self.c.ty(ty) {
            let facts = self.types.facts.facts[ty.row()];
            let loose: usize = names.len().max(facts.loose as usize);
            let name: Rc<str> = self.fresh(hint, facts.free as usize, loose);
            names.push(self.atom(name.clone()));
            let named: Named = self.types.named(path(&self.types.bound), name);
            self.types.bound.push(named);
            ty = *body;
        }
        let (body, dotted) = self.typed(ty);
        self.types.bound.truncate(start);
        let sign: &[Piece] = match self.ml.notation {
            Notation::Ocaml => &[keyword("forall"), Space],
            _ => &[symbol("∀")],
        };
        let body: Formula = self.formulas().unnamed(body.0, &names);
        let pieces: Vec<Piece> = [binder(sign, &names), vec![Soft, Part(body)]].concat();
        let scheme: Formula = self.formulas().add(Sort::Scheme, &pieces);
        (Printed(scheme, Level::Binder), dotted)
    }
}
