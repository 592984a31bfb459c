//! Names for type variables: in order of appearance, but the program's own where they are free.

use super::formula::indexed;
use super::{Notation, Printer};
use crate::base::stack::deep;
use crate::ir::names::{is_built_in_type, is_name};
use crate::kernel::certificate::{Certificate, Form, NameId, Term, TermId, Type, TypeId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// Less the letters that look Latin, bind, or name something else: ι λ μ ο π σ τ υ.
const GREEK: [&str; 10] = ["α", "β", "γ", "δ", "ε", "ζ", "η", "θ", "κ", "ρ"];
const CAPITALS: [&str; 3] = ["X", "Y", "Z"];
/// How many of `'a`, `'b`, … are read as α, β, … and back.
const ALIKE: usize = 5;

#[derive(Clone, Debug, Default)]
pub(super) struct Variables {
    names: FxHashMap<TypeId, Rc<str>>,
    taken: FxHashSet<Rc<str>>,
    next: usize,
}

impl Variables {
    pub fn get(&self, variable: TypeId) -> Option<Rc<str>> {
        self.names.get(&variable).cloned()
    }

    pub fn set(&mut self, variable: TypeId, name: Rc<str>) -> Rc<str> {
        self.taken.insert(name.clone());
        self.names.insert(variable, name.clone());
        name
    }

    pub fn is_free(&self, name: &str) -> bool {
        !self.taken.contains(name)
    }

    pub fn fresh(&mut self, variable: TypeId, nth: impl Fn(usize) -> String) -> Rc<str> {
        loop {
            let name = nth(self.next);
            self.next += 1;
            if self.is_free(&name) {
                return self.set(variable, name.into());
            }
        }
    }
}

impl<'c> Printer<'c> {
    /// The name of a variable, which is chosen now if it has none yet.
    pub fn variable_name(&mut self, variable: TypeId) -> Rc<str> {
        let known = self.variables.get(variable);
        known
            .or_else(|| self.hinted(variable))
            .unwrap_or_else(|| self.fresh_name(variable))
    }

    /// Gives a variable this name, before any type that holds it is printed.
    pub fn name_variable(&mut self, variable: TypeId, name: &str) {
        self.variables.set(variable, name.into());
    }

    /// Lets an unnamed variable go by the name of the annotation variable that stands for it.
    pub fn share_name(&mut self, written: TypeId, meaning: TypeId) {
        let variable = matches!(self.certificate[meaning], Type::Var(_));
        if variable && self.variables.get(meaning).is_none() {
            let name = self.variable_name(written);
            self.variables.set(meaning, name);
        }
    }

    pub(super) fn fresh_name(&mut self, variable: TypeId) -> Rc<str> {
        if let Some(dialect) = self.dialect {
            return self.variables.fresh(variable, dialect.variable);
        }
        loop {
            let name: Rc<str> = (self.variables).fresh(variable, |n| nth(n, self.notation));
            if !self.would_be_misread(variable, &name) {
                return name;
            }
        }
    }

    /// A tick sets a variable apart from types and keywords, unless a term quantifies it: OCaml
    /// then writes it bare, and under `∀'t.` a bare `t` is read as that variable.
    fn would_be_misread(&self, variable: TypeId, name: &str) -> bool {
        if !self.spares_type_names {
            return false;
        }
        let c: &Certificate = self.certificate;
        let declared = || c.declarations.iter().map(|data| &c[data.name]).collect();
        let bare: &str = name.trim_start_matches('\'');
        let is_taken: bool = is_built_in_type(bare)
            || self.declared.get_or_init(declared).contains(bare)
            || self.is_ocaml() && !is_name(bare);
        is_taken && (bare == name || self.is_quantified(variable))
    }

    fn is_quantified(&self, variable: TypeId) -> bool {
        let terms = self.certificate.terms.iter();
        let binders = terms.filter(|term| matches!(term.form, Form::Rigid(_) | Form::Exists(_)));
        let variables = binders.flat_map(|term| term.form.bound_types()).copied();
        (self.quantified.get_or_init(|| variables.collect())).contains(&variable)
    }

    pub(super) fn hint(&self, variable: TypeId) -> Option<&'c str> {
        match self.certificate[variable] {
            Type::Var(Some(name)) => Some(&self.certificate[name]),
            _ => None,
        }
    }

    /// Names an unnamed variable after its hint, if that name is to be had.
    pub(super) fn hinted(&mut self, variable: TypeId) -> Option<Rc<str>> {
        let hint = self.hint(variable)?;
        let name: String = match (self.hints_as_written, self.notation) {
            (true, Notation::Ocaml) => format!("'{}", hint.trim_start_matches('\'')),
            (true, _) => lowered(hint),
            _ if self.dialect.is_some() => return None,
            _ => translated(hint, self.notation).filter(|name| {
                self.variables.is_free(name) && !self.would_be_misread(variable, name)
            })?,
        };
        Some(self.variables.set(variable, name.into()))
    }

    /// Lets the variables of these types that the program named have their names first.
    pub fn reserve_hints(&mut self, types: &[TypeId]) {
        for variable in self.certificate.variables_of(types) {
            if self.variables.get(variable).is_none() {
                self.hinted(variable);
            }
        }
    }

    pub(super) fn name_weak(&mut self, variable: TypeId) {
        let fresh = format!("'_weak{}", self.weak.len() + 1);
        let name = self.weak.entry(variable).or_insert_with(|| fresh.into());
        self.variables.set(variable, name.clone());
    }

    /// Renames each type variable that is bound under another of its name, which it could capture:
    /// the `a` of `(type a)` and the `'a` of an annotation are both printed with a tick.
    pub(super) fn unshadow(&mut self, term: TermId, enclosing: &mut FxHashSet<Rc<str>>) {
        let term: &Term = &self.certificate[term];
        let mut own: Vec<Rc<str>> = Vec::new();
        for variable in term.form.bound_types() {
            let Some(mut name) = self.variables.get(*variable) else {
                continue;
            };
            if enclosing.contains(&name) {
                name = self
                    .variables
                    .fresh(*variable, |n| format!("{name}{}", n + 1));
            }
            enclosing.insert(name.clone());
            own.push(name);
        }
        term.parts
            .iter()
            .for_each(|part| deep(|| self.unshadow(*part, enclosing)));
        own.iter().for_each(|name| _ = enclosing.remove(name));
    }

    /// Keeps the names given so far through every restart.
    pub fn pin(&mut self) {
        self.pinned = self.variables.clone();
    }

    /// Names the free variables of some schemes for good. In OCaml's notation, `weak` ones say so.
    pub fn pin_free(&mut self, bindings: &[(NameId, TypeId)], weak: bool) {
        for (_, scheme) in bindings {
            for variable in self.certificate.free_in(*scheme) {
                if self.variables.get(variable).is_some() {
                    continue;
                }
                if weak && self.notation == Notation::Ocaml {
                    self.name_weak(variable);
                }
                let name: Rc<str> = self.variable_name(variable);
                self.pinned.set(variable, name);
            }
        }
    }
}

pub(crate) fn nth(index: usize, notation: Notation) -> String {
    let cycle = |letters: &[&str]| match (letters[index % letters.len()], index / letters.len()) {
        (letter, 0) => letter.to_owned(),
        (letter, round) => indexed(letter, round),
    };
    match (notation, char::from(b'a' + (index % 26) as u8)) {
        (Notation::Math, _) => cycle(&GREEK),
        (Notation::Tapl, _) => cycle(&CAPITALS),
        (Notation::Ocaml, letter) if index < 26 => String::from_iter(['\'', letter]),
        (Notation::Ocaml, letter) => format!("'{letter}{}", index / 26),
    }
}

/// How a notation writes a variable that the program calls `hint`, if it can.
pub(crate) fn translated(hint: &str, notation: Notation) -> Option<String> {
    let hint = hint.strip_prefix('\'').unwrap_or(hint);
    let alike = |i: &usize| hint == GREEK[*i] || hint.as_bytes() == [b'a' + *i as u8];
    if let Some(index) = (0..ALIKE).find(alike) {
        return Some(nth(index, notation));
    }
    let first = hint.chars().next().filter(|c| c.is_alphabetic())?;
    // These would be read as the names that a legend gives, or as a binder.
    if matches!(first, 'τ' | 'σ' | 'Γ' | 'Δ' | 'μ') {
        return None;
    }
    match notation {
        Notation::Ocaml => hint.is_ascii().then(|| format!("'{hint}")),
        _ if is_letter(hint) && !first.is_ascii_lowercase() => Some(lowered(hint)),
        _ => Some(format!("'{hint}")),
    }
}

/// Whether a name is one letter and perhaps a number.
fn is_letter(name: &str) -> bool {
    name.chars().skip(1).all(char::is_numeric)
}

/// A name with its final digits below the line.
fn lowered(name: &str) -> String {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    indexed(stem, &name[stem.len()..])
}
