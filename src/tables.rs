//! A certificate under construction.
//!
//! The kernel compares names and types by row, so each is added once: asking again for the same
//! name, or for the same constructor over the same rows, gives the same row.

mod known;
mod names;
mod queries;
mod substitution;

use crate::kernel::certificate::*;
use known::{Builder, KnownTypes};
use names::KnownNames;
use std::ops::{Deref, DerefMut};

#[derive(Clone, Debug)]
pub(crate) struct Tables {
    certificate: Certificate,
    /// Rows, found by their contents.
    known_names: KnownNames,
    known_types: KnownTypes,
}

impl Deref for Tables {
    type Target = Certificate;
    fn deref(&self) -> &Certificate {
        &self.certificate
    }
}

impl DerefMut for Tables {
    fn deref_mut(&mut self) -> &mut Certificate {
        &mut self.certificate
    }
}

/// Appends a row and returns its index.
#[inline(always)]
fn push<T>(table: &mut Vec<T>, row: T) -> u32 {
    table.push(row);
    table.len() as u32 - 1
}

/// The same for a row that is made in its place. Copying one just made stalls the processor.
#[inline(always)]
fn push_with<T>(table: &mut Vec<T>, row: impl FnOnce() -> T) -> u32 {
    table.extend(std::iter::once_with(row));
    table.len() as u32 - 1
}

impl Tables {
    pub const EMPTY: ContextId = ContextId(0);

    pub fn new(system: System) -> Self {
        let empty = Context {
            parent: Self::EMPTY,
            binding: Binding::Empty,
        };
        Self {
            certificate: Certificate {
                format: FORMAT.into(),
                version: VERSION,
                system,
                names: Vec::new(),
                declarations: Vec::new(),
                types: Vec::new(),
                terms: Vec::new(),
                contexts: vec![empty],
                steps: Vec::new(),
                assumptions: Self::EMPTY,
                phrases: Vec::new(),
            },
            known_names: KnownNames::default(),
            known_types: KnownTypes::default(),
        }
    }

    /// Takes up a certificate again, to add rows to it.
    pub fn resume(certificate: Certificate) -> Self {
        Self {
            known_names: KnownNames::of(&certificate.names),
            known_types: KnownTypes::of(&certificate.types),
            certificate,
        }
    }

    pub fn finish(self) -> Certificate {
        self.certificate
    }

    pub fn reserve_names(&mut self, more: usize) {
        self.certificate.names.reserve(more);
        self.known_names.reserve(more);
    }

    pub fn reserve_types(&mut self, more: usize) {
        self.certificate.types.reserve(more);
        self.known_types.reserve(self.types.len() + more);
    }

    #[inline]
    pub fn find_name(&self, text: &str) -> Option<NameId> {
        self.known_names.find(text, &self.names)
    }

    pub fn name(&mut self, text: &str) -> NameId {
        self.find_name(text).unwrap_or_else(|| self.new_name(text))
    }

    #[inline(never)]
    fn new_name(&mut self, text: &str) -> NameId {
        let id = NameId(push(&mut self.certificate.names, text.into()));
        self.known_names.add(text, id);
        id
    }

    /// A new variable. Its name is only a hint for printing.
    pub fn variable(&mut self, name: Option<NameId>) -> TypeId {
        self.new_type(|| Type::Var(name))
    }

    pub fn con(&mut self, head: Head, arguments: impl AsRef<[TypeId]>) -> TypeId {
        let arguments: &[TypeId] = arguments.as_ref();
        (self.known(Builder::Con(head), arguments))
            .unwrap_or_else(|| self.new_type(|| Type::Con(head, arguments.into())))
    }

    pub fn arrow(&mut self, from: TypeId, to: TypeId) -> TypeId {
        self.con(Head::Arrow, [from, to])
    }

    /// `∀ quantifiers. body`, in any order; the body itself if there are none.
    pub fn forall(&mut self, mut quantifiers: Vec<TypeId>, body: TypeId) -> TypeId {
        if quantifiers.is_empty() {
            return body;
        }
        quantifiers.sort_unstable();
        quantifiers.dedup();
        (self.known(Builder::Forall(body), &quantifiers))
            .unwrap_or_else(|| self.new_type(|| Type::Forall(quantifiers.into(), body)))
    }

    /// The row with these contents. If there is none, it must be the next to be added.
    #[inline(always)]
    fn known(&mut self, builder: Builder, list: &[TypeId]) -> Option<TypeId> {
        let types: &[Type] = &self.certificate.types;
        (self.known_types).find_or_add((builder, list), TypeId(types.len() as u32), types)
    }

    #[inline(always)]
    fn new_type(&mut self, ty: impl FnOnce() -> Type) -> TypeId {
        TypeId(push_with(&mut self.certificate.types, ty))
    }

    pub fn declaration(&mut self, declaration: Declaration) -> DataId {
        DataId(push(&mut self.certificate.declarations, declaration))
    }

    pub fn term(&mut self, form: Form, parts: impl Into<Box<[TermId]>>) -> TermId {
        let parts: Box<[TermId]> = parts.into();
        TermId(push(&mut self.certificate.terms, Term { form, parts }))
    }

    #[inline(always)]
    pub fn term_with(&mut self, row: impl FnOnce() -> Term) -> TermId {
        TermId(push_with(&mut self.certificate.terms, row))
    }

    pub fn context(&mut self, parent: ContextId, binding: Binding) -> ContextId {
        ContextId(push(
            &mut self.certificate.contexts,
            Context { parent, binding },
        ))
    }

    pub fn step(&mut self, step: Step) -> StepId {
        StepId(push(&mut self.certificate.steps, step))
    }
}
