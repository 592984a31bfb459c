//! Names for type constructors, such that no two of them print alike.
//!
//! A type is its declaration, and several declarations may have one name. The name alone means the
//! one in scope. The others have a number: `t/1` for the first declaration of `t`, and `int/0` for a
//! built-in type.

use super::names::type_name;
use super::style::Style;
use crate::ir::conventions::ConcreteSyntax;
use crate::ir::names::is_built_in_type;
use crate::kernel::certificate::{Binding, Certificate, ContextId, DataId, Head};
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// What each type name means at some point of a program.
pub(super) struct TypeNames<'c> {
    certificate: &'c Certificate,
    /// By declaration, its number among those of its name.
    numbers: Vec<usize>,
    /// What each name that some declaration has means. Any other name means a built-in type.
    meanings: FxHashMap<&'c str, Meaning>,
    /// The names that the printer's caller chose, which stand as they are.
    chosen: FxHashMap<Head, String>,
}

/// Which of the types of one name is meant.
#[derive(Clone, Copy, PartialEq)]
enum Meaning {
    BuiltIn,
    Declared(DataId),
}

impl<'c> TypeNames<'c> {
    /// The meanings before the first phrase.
    pub fn new(certificate: &'c Certificate) -> Self {
        let mut names = Self {
            certificate,
            numbers: Vec::new(),
            meanings: FxHashMap::default(),
            chosen: FxHashMap::default(),
        };
        let mut counts: FxHashMap<&str, usize> = FxHashMap::default();
        for (data, declaration) in (0..).map(DataId).zip(&certificate.declarations) {
            let name: &str = &certificate[declaration.name];
            let count: &mut usize = counts.entry(name).or_default();
            *count += 1;
            names.numbers.push(*count);
            // The kernel lets a type be mentioned before the phrase that declares it. Even there a
            // name must mean only one type.
            let first: Meaning = if is_built_in_type(name) {
                Meaning::BuiltIn
            } else {
                Meaning::Declared(data)
            };
            names.meanings.entry(name).or_insert(first);
        }
        for binding in certificate.between(ContextId::EMPTY, certificate.assumptions) {
            if let Binding::Data(data) = *binding {
                names.declare(data);
            }
        }
        names
    }

    /// Makes the name of a declaration mean it.
    pub fn declare(&mut self, data: DataId) {
        let name: &str = &self.certificate[self.certificate[data].name];
        self.meanings.insert(name, Meaning::Declared(data));
    }

    /// Makes a type go by this name, whatever is in scope.
    pub fn choose(&mut self, head: Head, name: String) {
        self.chosen.insert(head, name);
    }

    /// Whether some type has this name, at any point of the program.
    pub fn is_known(&self, name: &str) -> bool {
        is_built_in_type(name) || self.meanings.contains_key(name)
    }

    /// The name of a type constructor with no number, as its declaration has it.
    pub fn written(&self, head: Head) -> Cow<'c, str> {
        let name: &str = self.certificate.spelling(head);
        match head {
            Head::Data(data) => type_name(name, self.certificate[data].parameters.len()),
            _ => name.into(),
        }
    }

    /// The name of a type constructor, with a number if the name alone would mean another.
    pub fn unambiguous(&self, head: Head, style: &Style) -> Cow<'c, str> {
        if let Some(chosen) = self.chosen.get(&head) {
            return chosen.clone().into();
        }
        let name: &str = self.certificate.spelling(head);
        let (meaning, number) = match head {
            Head::Data(data) => (Meaning::Declared(data), self.numbers[data.row()]),
            _ => (Meaning::BuiltIn, 0),
        };
        let is_hidden: bool = self
            .meanings
            .get(name)
            .is_some_and(|other| *other != meaning);
        if is_hidden || is_taken_by(style, name) {
            format!("{}/{number}", self.written(head)).into()
        } else {
            self.written(head)
        }
    }
}

/// Whether a style uses a word for something else. A declared `Nat` is not the `int` that Pierce
/// calls so, and `(recof ?a ?a)` is no application of a declared `recof`.
fn is_taken_by(style: &Style, name: &str) -> bool {
    let is_keyword: bool =
        style.syntax == ConcreteSyntax::SExpressions && matches!(name, "generic" | "recof");
    is_keyword || style.types.names.values().any(|own| own == name)
}
