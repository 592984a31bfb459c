//! A language read a term or a type at a time, as the lines of an outline need.

use crate::base::error::Error;
use crate::ir::Tables;
use crate::kernel::certificate::{Binding, NameId, TermId, TypeId};
use rustc_hash::FxHashMap;

/// What a text is to be read as.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Subject {
    /// An expression, or a `let` with no body.
    Phrase,
    /// An expression, for the phrase that defines this name by it.
    Defined(NameId),
    Declaration,
    Pattern,
}

/// What the names in some written types mean. One name is one variable, bound or free.
#[derive(Clone, Default)]
pub(crate) struct TypeNames {
    pub variables: FxHashMap<NameId, TypeId>,
    /// The variables that a term's annotations may name without binding them.
    pub outer: Vec<(NameId, TypeId)>,
    pub abbreviations: Vec<(NameId, TypeId)>,
}

impl TypeNames {
    pub fn variable(&mut self, tables: &mut Tables, name: NameId) -> TypeId {
        *(self.variables.entry(name)).or_insert_with(|| tables.variable(Some(name)))
    }

    pub fn abbreviation(&self, name: NameId) -> Option<TypeId> {
        let found = self.abbreviations.iter().find(|(other, _)| *other == name);
        found.map(|(_, row)| *row)
    }
}

/// An error points into the text given.
pub(crate) trait Piecewise {
    fn tables(&self) -> &Tables;
    fn tables_mut(&mut self) -> &mut Tables;

    fn subject(&mut self, text: &str, subject: Subject, names: &TypeNames)
    -> Result<TermId, Error>;
    /// Removes every term but the first `count`.
    fn forget_terms(&mut self, count: usize);
    /// A scheme's quantifiers, and its body.
    fn written(
        &mut self,
        text: &str,
        names: &mut TypeNames,
    ) -> Result<(Vec<TypeId>, TypeId), Error>;

    /// Brings what a binding names into scope, until `leave` is given an earlier `mark`.
    fn enter(&mut self, binding: &Binding);
    fn mark(&self) -> usize;
    fn leave(&mut self, mark: usize);
}
