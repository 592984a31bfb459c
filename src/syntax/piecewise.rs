//! A language read a term or a type at a time, as the lines of an outline need.

use crate::base::error::Error;
use crate::ir::Tables;
use crate::kernel::certificate::{Binding, NameId, TermId, TypeId};
use rustc_hash::FxHashMap;

/// What a text is to be read as.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Subject {
    /// An expression, or a `let` with no body. What it defines is forgotten at once.
    Phrase,
    /// An expression, for the phrase that defines this name by it.
    Defined(NameId),
    /// A phrase whose names stay in scope.
    Declaration,
    Pattern,
}

/// What the names in some written types mean. One name is one variable, bound or free.
#[derive(Clone, Default)]
pub(crate) struct TypeNames {
    pub variables: FxHashMap<NameId, TypeId>,
    /// The variables that a term's annotations may name without binding them.
    pub outer: Vec<(NameId, TypeId)>,
    /// Names that stand for whole types.
    pub abbreviations: Vec<(NameId, TypeId)>,
}

impl TypeNames {
    /// The variable of this name, which is made if it is new.
    pub fn variable(&mut self, tables: &mut Tables, name: NameId) -> TypeId {
        let entry = self.variables.entry(name);
        *entry.or_insert_with(|| tables.variable(Some(name)))
    }
}

/// A reader of one term or type after another, into the same tables. An error points into the
/// text given.
pub(crate) trait Piecewise {
    fn tables(&self) -> &Tables;

    fn tables_mut(&mut self) -> &mut Tables;

    /// Reads a term.
    fn subject(&mut self, text: &str, subject: Subject, names: &TypeNames)
    -> Result<TermId, Error>;

    /// Removes every term but the first `count`.
    fn forget_terms(&mut self, count: usize);

    /// Reads a scheme, and gives its quantifiers and its body.
    fn written(
        &mut self,
        text: &str,
        names: &mut TypeNames,
    ) -> Result<(Vec<TypeId>, TypeId), Error>;

    /// Brings what a binding names into scope, until `leave` is given an earlier `mark`.
    fn enter(&mut self, binding: &Binding);

    /// The present scope, to come back to.
    fn mark(&self) -> usize;

    fn leave(&mut self, mark: usize);
}
