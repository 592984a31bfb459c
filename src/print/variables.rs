//! Names for type variables: in order of appearance, but the program's own where they are free.

use super::Notation;
use super::formula::indexed;
use crate::kernel::certificate::TypeId;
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
    // These would be read as the names that a legend gives.
    if matches!(first, 'τ' | 'σ' | 'Γ' | 'Δ') {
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
pub(super) fn lowered(name: &str) -> String {
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    indexed(stem, &name[stem.len()..])
}
