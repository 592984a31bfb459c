//! One run of an algorithm: the parts of its state, and the few actions that need several of them.

use super::findings::Findings;
use super::method::Method;
use super::source::Source;
use super::store::Store;
use super::store::names::NameSupply;
use super::trace::letters::Letters;
use super::trace::narrator::Narrator;
use super::trace::record::Trace;
use super::trace::text::Text;
use super::trace::typeset::Typesetter;
use crate::base::error::Error;
use crate::base::limits::Limits;
use crate::base::stack::deep;
use crate::ir::{Program, Tables};
use crate::kernel::certificate::{TermId, TypeId};

/// What every algorithm is handed. All of its methods are in this file: to compute with types use
/// `run.store`, and to say something use `run.narrator()`.
pub(crate) struct Run {
    pub source: Source,
    pub store: Store,
    pub findings: Findings,
    pub trace: Trace,
    pub letters: Letters,
    /// The method of unification that was asked for, if any.
    pub method: Option<Method>,
    /// Whether the term being typed lies in a copy of a definition. The certificate is about the
    /// program as written, so nothing found in there is recorded.
    pub is_in_copy: bool,
}

impl Run {
    /// A run that types a program.
    pub fn on_program(program: &Program, letters: Letters, limits: Limits) -> Self {
        let mut tables: Tables = program.tables.clone();
        let mut names = NameSupply::new(&tables, letters.variable, letters.first_index);
        names.rename_latin_variables(&mut tables, letters.quantifiers);
        let mut store = Store::new(tables, names, limits);
        store.adopt_assumed_variables();
        Self::new(Source::new(program), store, letters)
    }

    /// A run that only solves equations between types of these tables.
    pub fn on_types(tables: Tables, letters: Letters, limits: Limits) -> Self {
        let names = NameSupply::new(&tables, letters.variable, letters.first_index);
        Self::new(
            Source::default(),
            Store::new(tables, names, limits),
            letters,
        )
    }

    fn new(source: Source, store: Store, letters: Letters) -> Self {
        Self {
            source,
            store,
            findings: Findings::default(),
            trace: Trace::default(),
            letters,
            method: None,
            is_in_copy: false,
        }
    }

    /// Notes for the certificate that `term` has type `ty`.
    pub fn record_type(&mut self, term: TermId, ty: TypeId) {
        if !self.is_in_copy {
            self.findings.types.insert(self.source.original(term), ty);
        }
    }

    /// Notes for the certificate what the annotation variables that `term` binds stand for.
    pub fn record_meanings(&mut self, term: TermId, meanings: &[TypeId]) {
        if !self.is_in_copy {
            let original: TermId = self.source.original(term);
            self.findings.meanings.insert(original, meanings.to_vec());
        }
    }

    pub fn narrator(&mut self) -> Narrator<'_> {
        Narrator {
            trace: &mut self.trace,
            store: &mut self.store,
            letters: &self.letters,
        }
    }

    pub fn typesetter(&self) -> Typesetter<'_> {
        Typesetter::new(&self.store.tables, self.letters.notation)
    }

    /// Marks the failing step, and makes the type error that points at `term`.
    pub fn fail(&mut self, formula: Text, reason: Text, term: TermId) -> Error {
        let message: String = self.typesetter().message(&reason);
        match self.narrator().failure(formula, reason) {
            Ok(()) => Error::ill_typed(self.source.span(term), message),
            Err(limit) => limit,
        }
    }

    /// Runs `steps` one level further in, both in the trace and on the stack.
    pub fn nested<T>(&mut self, steps: impl FnOnce(&mut Self) -> T) -> T {
        let depth: usize = self.trace.depth;
        self.trace.depth += 1;
        let result: T = deep(|| steps(self));
        self.trace.depth = depth;
        result
    }

    /// Runs `steps` without showing them.
    pub fn silently<T>(&mut self, steps: impl FnOnce(&mut Self) -> T) -> T {
        let was_recording: bool = std::mem::replace(&mut self.trace.is_recording, false);
        let result: T = steps(self);
        self.trace.is_recording = was_recording;
        result
    }
}
