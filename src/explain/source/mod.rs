//! What can be known of a program before any type is found.
//!
//! `coverage` refuses what the algorithms do not cover, so everything else may assume the core
//! language. `binders` and `assertions` read terms, and `constants` and `values` classify them.
//! [`Source`] keeps their answers, and carries them over to terms that let-expansion makes.

pub(super) mod assertions;
pub(super) mod binders;
mod constants;
pub(super) mod coverage;
mod values;

use crate::base::span::Span;
use crate::ir::Program;
use crate::kernel::certificate::{NameId, TermId, TypeId};
use rustc_hash::{FxHashMap, FxHashSet};

/// Facts about the terms being typed. The default is that of a run with equations and no program.
#[derive(Default)]
pub(crate) struct Source {
    /// By term of the program, where it stands.
    spans: Vec<Span>,
    /// By term of the program, whether it is a value.
    values: Vec<bool>,
    /// The scheme of each value of the prelude whose name the program never binds.
    constants: FxHashMap<NameId, TypeId>,
    /// For a term that an algorithm made, the term of the program whose place it takes.
    originals: FxHashMap<TermId, TermId>,
    /// The terms that let-expansion put in the place of a variable.
    copies: FxHashSet<TermId>,
}

impl Source {
    pub fn new(program: &Program) -> Self {
        Self {
            spans: program.spans.clone(),
            values: values::classify(program),
            constants: constants::never_rebound(&program.tables),
            ..Self::default()
        }
    }

    pub fn span(&self, term: TermId) -> Span {
        let span: Option<&Span> = self.spans.get(self.original(term).row());
        span.copied().unwrap_or_default()
    }

    /// Whether the value restriction leaves a term alone. This is settled on the program as
    /// written, so that substituting a definition changes no answer.
    pub fn is_value(&self, term: TermId) -> bool {
        self.values[self.original(term).row()]
    }

    /// The scheme of a name, if it means a value of the prelude throughout the program.
    pub fn constant(&self, name: NameId) -> Option<TypeId> {
        self.constants.get(&name).copied()
    }

    /// The term of the program that `term` is, or stands in for.
    pub fn original(&self, term: TermId) -> TermId {
        self.originals.get(&term).copied().unwrap_or(term)
    }

    /// Notes that the term `new` takes the place of `old`.
    pub fn note_replacement(&mut self, old: TermId, new: TermId) {
        self.originals.insert(new, self.original(old));
    }

    /// Notes that `term` is a copy of a definition.
    pub fn note_copy(&mut self, term: TermId) {
        self.copies.insert(term);
    }

    pub fn is_copy(&self, term: TermId) -> bool {
        self.copies.contains(&term)
    }
}
