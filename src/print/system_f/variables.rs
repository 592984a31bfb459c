//! Names for System F's type variables. Each has its hint, unless that would capture another name.

use super::Work;
use crate::kernel::system_f::Certificate;
use crate::kernel::system_f::certificate::Head;
use crate::print::hints::translated_hint;
use crate::print::style::Style;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// Stands for a list of names, so that two lists are compared at once however long they are.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct NameListId(usize);

/// A variable in scope.
struct Binder {
    name: Rc<str>,
    /// The list of the names before it and its own.
    names_so_far: NameListId,
}

/// Which variables in scope a type can mention.
#[derive(Clone, Copy)]
pub(super) struct Reach {
    /// How many of Δ, from the outermost.
    pub free: usize,
    /// How many of the enclosing `∀`, from the innermost.
    pub bound: usize,
}

/// All that the text of a type depends on, apart from the type itself.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Naming {
    free: NameListId,
    bound: NameListId,
}

/// The names of the type variables in scope.
pub(super) struct VariableScope<'c> {
    style: &'c Style,
    /// Δ, outermost first.
    free: Vec<Binder>,
    /// The enclosing `∀`, outermost first.
    bound: Vec<Binder>,
    /// Each list met so far, by the list before its last name and that name.
    lists: FxHashMap<(NameListId, Rc<str>), NameListId>,
    /// The reader takes `'int` and `int` for one name, so no variable may have a type's.
    type_names: FxHashSet<&'c str>,
}

impl<'c> VariableScope<'c> {
    pub fn new(certificate: &'c Certificate, style: &'c Style) -> Self {
        let mut type_names: FxHashSet<&str> =
            style.types.names.values().map(String::as_str).collect();
        for ty in &certificate.types {
            if let Head::Named(name) = ty.head {
                type_names.insert(certificate.name(name));
            }
        }
        Self {
            style,
            free: Vec::new(),
            bound: Vec::new(),
            lists: FxHashMap::default(),
            type_names,
        }
    }

    /// Adds a variable to Δ, and returns its name.
    pub fn push_free(&mut self, hint: &str, work: &mut Work) -> Rc<str> {
        let whole_delta = Reach {
            free: self.free.len(),
            bound: 0,
        };
        let name: Rc<str> = self.choose_name(hint, whole_delta, work);
        let binder: Binder = self.binder(list_of(&self.free), name.clone());
        self.free.push(binder);
        name
    }

    pub fn pop_free(&mut self) {
        self.free.pop();
    }

    /// Enters a `∀` whose body has this reach beyond it, and returns the name of its variable.
    pub fn push_bound(&mut self, hint: &str, reach: Reach, work: &mut Work) -> Rc<str> {
        let name: Rc<str> = self.choose_name(hint, reach, work);
        let binder: Binder = self.binder(list_of(&self.bound), name.clone());
        self.bound.push(binder);
        name
    }

    /// Leaves so many `∀`.
    pub fn pop_bound(&mut self, count: usize) {
        self.bound.truncate(self.bound.len() - count);
    }

    /// The names of Δ, outermost first.
    pub fn free_names(&self) -> impl Iterator<Item = &str> {
        self.free.iter().map(|binder| &*binder.name)
    }

    /// The name of `Head::Free(level)`.
    pub fn free_name(&self, level: u32) -> Rc<str> {
        self.free[level as usize].name.clone()
    }

    /// The name of `Head::Bound(index)`.
    pub fn bound_name(&self, index: u32) -> Rc<str> {
        self.bound[self.bound.len() - 1 - index as usize]
            .name
            .clone()
    }

    /// The names that a type of this reach can show.
    pub fn naming(&self, reach: Reach) -> Naming {
        let bound: &[Binder] = if reach.bound > 0 { &self.bound } else { &[] };
        Naming {
            free: list_of(&self.free[..reach.free]),
            bound: list_of(bound),
        }
    }

    /// The hint, or else one of the style's letters, that differs from every name within reach.
    fn choose_name(&self, hint: &str, reach: Reach, work: &mut Work) -> Rc<str> {
        let innermost: &[Binder] = &self.bound[self.bound.len() - reach.bound..];
        let is_taken = |name: &str| {
            let mut within_reach = self.free[..reach.free].iter().chain(innermost);
            within_reach.any(|binder| &*binder.name == name)
                || self.type_names.contains(name.trim_start_matches('\''))
        };
        let reached: usize = reach.free + reach.bound;
        let mut name: String =
            translated_hint(hint, self.style).unwrap_or_else(|| self.style.variables.nth(reached));
        for position in reached.. {
            work.done += reached as u64;
            // Once the work runs out any name will do, since `restart` then refuses the result.
            if work.is_exhausted() || !is_taken(&name) {
                break;
            }
            name = self.style.variables.nth(position);
        }
        name.into()
    }

    fn binder(&mut self, before: NameListId, name: Rc<str>) -> Binder {
        let new = NameListId(self.lists.len() + 1);
        let names_so_far: NameListId = *self.lists.entry((before, name.clone())).or_insert(new);
        Binder { name, names_so_far }
    }
}

fn list_of(binders: &[Binder]) -> NameListId {
    binders
        .last()
        .map(|binder| binder.names_so_far)
        .unwrap_or_default()
}
