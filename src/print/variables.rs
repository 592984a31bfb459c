//! Names for type variables: their hints where those are free, and else in order of appearance.
//!
//! Most names last until the next restart, so that each definition begins with `'a`. The name of a
//! variable that is free in a whole program is *pinned*, and lasts to the end.

use super::hints::{hint_as_written, translated_hint};
use super::printer::Printer;
use crate::ir::conventions::ConcreteSyntax;
use crate::ir::names::is_name;
use crate::kernel::certificate::{Type, TypeId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// How many entries a table keeps room for when it is emptied. Emptying takes time in proportion
/// to the room, so one huge type must not slow down every small one after it.
pub(super) const KEPT_CAPACITY: usize = 32;

/// Variables with their names.
#[derive(Default)]
struct NameTable {
    names: FxHashMap<TypeId, Rc<str>>,
    /// Every name given, even to a variable that was renamed afterwards.
    taken: FxHashSet<Rc<str>>,
}

impl NameTable {
    fn insert(&mut self, variable: TypeId, name: Rc<str>) {
        self.taken.insert(name.clone());
        self.names.insert(variable, name);
    }

    fn clear(&mut self) {
        self.names.clear();
        self.names.shrink_to(KEPT_CAPACITY);
        self.taken.clear();
        self.taken.shrink_to(KEPT_CAPACITY);
    }
}

/// The names given so far.
#[derive(Default)]
pub(super) struct VariableNames {
    current: NameTable,
    pinned: NameTable,
    /// The number in each weak variable's name.
    weak_numbers: FxHashMap<TypeId, usize>,
    /// How many candidates for a fresh name have been used up since the last restart.
    candidates_tried: usize,
    /// How many of the first candidates are reserved, so that no restart need try them again.
    candidates_reserved: usize,
}

impl VariableNames {
    pub fn get(&self, variable: TypeId) -> Option<Rc<str>> {
        let current: Option<&Rc<str>> = self.current.names.get(&variable);
        current
            .or_else(|| self.pinned.names.get(&variable))
            .cloned()
    }

    pub fn is_named(&self, variable: TypeId) -> bool {
        self.get(variable).is_some()
    }

    pub fn is_free(&self, name: &str) -> bool {
        !self.current.taken.contains(name) && !self.pinned.taken.contains(name)
    }

    pub fn set(&mut self, variable: TypeId, name: impl Into<Rc<str>>) -> Rc<str> {
        let name: Rc<str> = name.into();
        self.current.insert(variable, name.clone());
        name
    }

    /// The next free name in a sequence of candidates.
    pub fn next_free(&mut self, candidate: impl Fn(usize) -> String) -> String {
        loop {
            let name: String = candidate(self.candidates_tried);
            self.candidates_tried += 1;
            if self.is_free(&name) {
                return name;
            }
        }
    }

    /// Keeps the names given so far from every variable that is named after a restart.
    pub fn reserve_taken(&mut self) {
        self.pinned.taken.extend(self.current.taken.iter().cloned());
        self.candidates_reserved = self.candidates_tried;
    }

    /// Forgets every name that is not pinned.
    pub fn restart(&mut self) {
        self.current.clear();
        self.candidates_tried = self.candidates_reserved;
    }
}

impl<'c> Printer<'c> {
    /// The name of a variable, which is chosen now if it has none yet.
    pub fn variable_name(&mut self, variable: TypeId) -> Rc<str> {
        match self
            .variables
            .get(variable)
            .or_else(|| self.name_after_hint(variable))
        {
            Some(name) => name,
            None => self.name_afresh(variable),
        }
    }

    /// Gives a variable this name, before any type that holds it is printed.
    pub fn name_variable(&mut self, variable: TypeId, name: &str) {
        self.variables.set(variable, name);
    }

    /// Lets an unnamed variable go by the name of the annotation variable that stands for it.
    pub fn share_name(&mut self, written: TypeId, meaning: TypeId) {
        let is_variable: bool = matches!(self.certificate[meaning], Type::Var(_));
        if is_variable && !self.variables.is_named(meaning) {
            let name: Rc<str> = self.variable_name(written);
            self.variables.set(meaning, name);
        }
    }

    /// Lets the variables of these types that the program named have their names first.
    pub fn reserve_hints(&mut self, types: &[TypeId]) {
        for variable in self.certificate.variables_of(types) {
            if !self.variables.is_named(variable) {
                self.name_after_hint(variable);
            }
        }
    }

    /// Names the free variables of an assumption's scheme for good.
    pub fn pin_free_variables(&mut self, scheme: TypeId) {
        for variable in self.certificate.free_in(scheme) {
            let name: Rc<str> = self.variable_name(variable);
            self.variables.pinned.insert(variable, name);
        }
    }

    /// Names the free variables of a definition's scheme for good, so that they are seen to be weak.
    pub fn pin_weak_variables(&mut self, scheme: TypeId) {
        for variable in self.certificate.free_in(scheme) {
            if self.variables.is_named(variable) {
                continue;
            }
            if self.style.syntax != ConcreteSyntax::Paper {
                self.name_as_weak(variable);
            } else if self
                .name_for_hint(variable)
                .is_some_and(|name| name.starts_with('\''))
            {
                // Papers write every ∀, so a letter outside one is weak. But `val r : 'x ref`
                // would read as a line of a signature, where the ∀ goes without saying.
                self.name_afresh(variable);
            }
        }
        self.pin_free_variables(scheme);
    }

    /// Names the variables of a scheme whose `∀` is not written, so that their names alone tell the
    /// quantified from the weak. One that is pinned is free in an assumption, and keeps its name.
    pub(super) fn name_implicit_scheme(&mut self, scheme: TypeId) {
        let (quantifiers, body) = self.certificate.scheme(scheme);
        for variable in self.certificate.variables_of(&[body]) {
            let is_quantified: bool = quantifiers.binary_search(&variable).is_ok();
            if is_quantified && self.variables.pinned.names.contains_key(&variable) {
                // A certificate may use one row both ways, and here it is not the free one.
                self.name_afresh(variable);
            } else if self.variables.is_named(variable) {
                continue;
            } else if is_quantified {
                self.name_after_hint(variable);
            } else {
                self.name_as_weak(variable);
            }
        }
    }

    /// Gives a variable the style's next letter, whatever its hint.
    pub(super) fn name_afresh(&mut self, variable: TypeId) -> Rc<str> {
        loop {
            let name: String = self.variables.next_free(|n| self.style.variables.nth(n));
            if !self.could_pass_for_type(variable, &name) {
                return self.variables.set(variable, name);
            }
        }
    }

    /// Names a variable after its hint, if that name is to be had.
    pub(super) fn name_after_hint(&mut self, variable: TypeId) -> Option<Rc<str>> {
        let name: String = self.name_for_hint(variable)?;
        Some(self.variables.set(variable, name))
    }

    fn name_for_hint(&self, variable: TypeId) -> Option<String> {
        let hint: &str = self.hint(variable)?;
        if self.hints_as_written {
            return hint_as_written(hint, self.style);
        }
        let name: String = translated_hint(hint, self.style)?;
        let is_available: bool =
            self.variables.is_free(&name) && !self.could_pass_for_type(variable, &name);
        is_available.then_some(name)
    }

    /// Weak variables are numbered through the whole program, in the order that they are met.
    fn name_as_weak(&mut self, variable: TypeId) {
        let next: usize = self.variables.weak_numbers.len() + 1;
        let number: usize = *self.variables.weak_numbers.entry(variable).or_insert(next);
        let name: String = format!("{}{number}", self.style.variables.weak);
        self.variables.set(variable, name);
    }

    pub(super) fn hint(&self, variable: TypeId) -> Option<&'c str> {
        match self.certificate[variable] {
            Type::Var(Some(name)) => Some(&self.certificate[name]),
            _ => None,
        }
    }

    /// Whether a variable of this name might be read as a type or as a keyword.
    fn could_pass_for_type(&self, variable: TypeId, name: &str) -> bool {
        let Some(bare) = name.strip_prefix('\'') else {
            return self.type_names.is_known(name);
        };
        self.spares_type_names
            && (self.type_names.is_known(bare) || (self.writes_real_ocaml() && !is_name(bare)))
            && self.usage.is_quantified_by_term(variable)
    }
}
