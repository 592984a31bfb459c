//! A certificate under construction.
//!
//! The kernel compares names and types by row, so each is added once: asking again for the same
//! name, or for the same constructor over the same rows, gives the same row.

mod known;
mod queries;
mod substitution;

use crate::kernel::certificate::*;
use hashbrown::HashTable;
use known::{Builder, KnownTypes};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::ops::{Deref, DerefMut};

#[derive(Clone, Debug)]
pub(crate) struct Tables {
    certificate: Certificate,
    /// Rows, found by their contents.
    known_names: HashTable<NameId>,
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
fn push<T>(table: &mut Vec<T>, row: T) -> u32 {
    table.push(row);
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
            known_names: HashTable::new(),
            known_types: KnownTypes::default(),
        }
    }

    /// Takes up a certificate again, to add rows to it.
    pub fn resume(certificate: Certificate) -> Self {
        let c: &Certificate = &certificate;
        let (mut known_names, known_types) = (HashTable::new(), KnownTypes::of(&c.types));
        let of_name = |id: &NameId| FxBuildHasher.hash_one(&c[*id]);
        for id in (0..c.names.len() as u32).map(NameId) {
            known_names.insert_unique(of_name(&id), id, of_name);
        }
        Self {
            certificate,
            known_names,
            known_types,
        }
    }

    pub fn finish(self) -> Certificate {
        self.certificate
    }

    pub fn find_name(&self, text: &str) -> Option<NameId> {
        let hash: u64 = FxBuildHasher.hash_one(text);
        self.known_names
            .find(hash, |id| &self[*id] == text)
            .copied()
    }

    pub fn name(&mut self, text: &str) -> NameId {
        self.find_name(text).unwrap_or_else(|| {
            let id = NameId(push(&mut self.certificate.names, text.into()));
            let hash = |id: &NameId| FxBuildHasher.hash_one(&self.certificate[*id]);
            *self.known_names.insert_unique(hash(&id), id, hash).get()
        })
    }

    /// A new variable. Its name is only a hint for printing.
    pub fn variable(&mut self, name: Option<NameId>) -> TypeId {
        TypeId(push(&mut self.certificate.types, Type::Var(name)))
    }

    pub fn con(&mut self, head: Head, arguments: impl AsRef<[TypeId]>) -> TypeId {
        self.shared(Builder::Con(head), arguments.as_ref())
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
        self.shared(Builder::Forall(body), &quantifiers)
    }

    fn shared(&mut self, builder: Builder, list: &[TypeId]) -> TypeId {
        let types: &mut Vec<Type> = &mut self.certificate.types;
        let new = TypeId(types.len() as u32);
        self.known_types
            .find_or_add((builder, list), new, types)
            .unwrap_or_else(|| {
                types.push(match builder {
                    Builder::Con(head) => Type::Con(head, list.into()),
                    Builder::Forall(body) => Type::Forall(list.into(), body),
                });
                new
            })
    }

    pub fn declaration(&mut self, declaration: Declaration) -> DataId {
        DataId(push(&mut self.certificate.declarations, declaration))
    }

    pub fn term(&mut self, form: Form, parts: impl Into<Box<[TermId]>>) -> TermId {
        let parts: Box<[TermId]> = parts.into();
        TermId(push(&mut self.certificate.terms, Term { form, parts }))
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
