//! A certificate under construction.
//!
//! The kernel compares names and types by row, so each is added once: asking again for the same
//! name, or for the same constructor over the same rows, gives the same row.

use crate::kernel::certificate::{
    Binding, Certificate, Context, ContextId, DataId, Declaration, FORMAT, Form, Head, NameId,
    Step, StepId, System, Term, TermId, Type, TypeId, VERSION,
};
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;
use std::ops::{Deref, DerefMut};

/// A certificate, and what is needed to add to it without repeating a name or a type. It can be
/// used wherever a [`Certificate`] can.
#[derive(Clone, Debug)]
pub(crate) struct Tables {
    certificate: Certificate,
    known_names: RowIndex<NameId>,
    known_types: RowIndex<TypeId>,
}

/// Finds the rows of a table by their contents, which stay in the table and are not copied.
#[derive(Clone, Debug)]
struct RowIndex<Id> {
    entries: HashTable<IndexEntry<Id>>,
}

#[derive(Clone, Debug)]
struct IndexEntry<Id> {
    /// It is kept so that growing the index need not read every row again.
    hash: u64,
    row: Id,
}

impl<Id: Copy> RowIndex<Id> {
    fn new() -> Self {
        Self {
            entries: HashTable::new(),
        }
    }

    fn find(&self, hash: u64, is_wanted: impl Fn(Id) -> bool) -> Option<Id> {
        let matches = |entry: &IndexEntry<Id>| entry.hash == hash && is_wanted(entry.row);
        self.entries.find(hash, matches).map(|entry| entry.row)
    }

    fn insert(&mut self, hash: u64, row: Id) {
        self.entries
            .insert_unique(hash, IndexEntry { hash, row }, |entry| entry.hash);
    }
}

/// What makes a type the type that it is, borrowed so that a look-up allocates nothing.
#[derive(Clone, Copy, PartialEq, Hash)]
enum TypeKey<'t> {
    Con {
        head: Head,
        arguments: &'t [TypeId],
    },
    Forall {
        quantifiers: &'t [TypeId],
        body: TypeId,
    },
}

impl<'t> TypeKey<'t> {
    /// A variable has no key, since no two variables are equal.
    fn of(ty: &'t Type) -> Option<Self> {
        match *ty {
            Type::Var(_) => None,
            Type::Con(head, ref arguments) => Some(Self::Con { head, arguments }),
            Type::Forall(ref quantifiers, body) => Some(Self::Forall { quantifiers, body }),
        }
    }

    fn to_type(self) -> Type {
        match self {
            Self::Con { head, arguments } => Type::Con(head, arguments.into()),
            Self::Forall { quantifiers, body } => Type::Forall(quantifiers.into(), body),
        }
    }
}

/// Appends a row and returns its index.
fn push<T>(table: &mut Vec<T>, row: T) -> u32 {
    table.push(row);
    table.len() as u32 - 1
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

impl Tables {
    /// Tables that hold only the empty context.
    pub fn new(system: System) -> Self {
        let empty = Context {
            parent: ContextId::EMPTY,
            binding: Binding::Empty,
        };
        Self::resume(Certificate {
            format: FORMAT.into(),
            version: VERSION,
            system,
            names: Vec::new(),
            declarations: Vec::new(),
            types: Vec::new(),
            terms: Vec::new(),
            contexts: vec![empty],
            steps: Vec::new(),
            assumptions: ContextId::EMPTY,
            phrases: Vec::new(),
        })
    }

    /// Takes up a certificate again, to add rows to it.
    pub fn resume(certificate: Certificate) -> Self {
        let mut tables = Self {
            certificate,
            known_names: RowIndex::new(),
            known_types: RowIndex::new(),
        };
        for (row, text) in (0..).map(NameId).zip(&tables.certificate.names) {
            let hash: u64 = FxBuildHasher.hash_one(text.as_str());
            tables.known_names.insert(hash, row);
        }
        for (row, ty) in (0..).map(TypeId).zip(&tables.certificate.types) {
            let Some(key) = TypeKey::of(ty) else { continue };
            let hash: u64 = FxBuildHasher.hash_one(key);
            // A certificate from elsewhere may list a type twice. Its first row stands for both.
            if tables.find_type(hash, key).is_none() {
                tables.known_types.insert(hash, row);
            }
        }
        tables
    }

    pub fn finish(self) -> Certificate {
        self.certificate
    }

    /// The row of a name, if it has one.
    pub fn find_name(&self, text: &str) -> Option<NameId> {
        let hash: u64 = FxBuildHasher.hash_one(text);
        self.known_names.find(hash, |row| &self[row] == text)
    }

    /// The row of a name, which is added if it has none.
    pub fn name(&mut self, text: &str) -> NameId {
        if let Some(row) = self.find_name(text) {
            return row;
        }
        let row = NameId(push(&mut self.certificate.names, text.into()));
        self.known_names.insert(FxBuildHasher.hash_one(text), row);
        row
    }

    /// A new type variable. Its name is only a hint for printing.
    pub fn variable(&mut self, hint: Option<NameId>) -> TypeId {
        TypeId(push(&mut self.certificate.types, Type::Var(hint)))
    }

    /// The type constructor `head` applied to `arguments`.
    pub fn con(&mut self, head: Head, arguments: impl AsRef<[TypeId]>) -> TypeId {
        let arguments: &[TypeId] = arguments.as_ref();
        self.shared_type(TypeKey::Con { head, arguments })
    }

    pub fn arrow(&mut self, parameter: TypeId, result: TypeId) -> TypeId {
        self.con(Head::Arrow, [parameter, result])
    }

    /// `∀ quantifiers. body`, in any order; the body itself if there are none.
    pub fn forall(&mut self, mut quantifiers: Vec<TypeId>, body: TypeId) -> TypeId {
        if quantifiers.is_empty() {
            return body;
        }
        quantifiers.sort_unstable();
        quantifiers.dedup();
        self.shared_type(TypeKey::Forall {
            quantifiers: &quantifiers,
            body,
        })
    }

    fn find_type(&self, hash: u64, key: TypeKey) -> Option<TypeId> {
        self.known_types
            .find(hash, |row| TypeKey::of(&self[row]) == Some(key))
    }

    fn shared_type(&mut self, key: TypeKey) -> TypeId {
        let hash: u64 = FxBuildHasher.hash_one(key);
        if let Some(row) = self.find_type(hash, key) {
            return row;
        }
        let row = TypeId(push(&mut self.certificate.types, key.to_type()));
        self.known_types.insert(hash, row);
        row
    }

    pub fn declaration(&mut self, declaration: Declaration) -> DataId {
        DataId(push(&mut self.certificate.declarations, declaration))
    }

    /// Adds a term in the wire format. [`Tables::add_expr`] and its like name the parts.
    pub fn term(&mut self, form: Form, parts: impl Into<Box<[TermId]>>) -> TermId {
        let parts: Box<[TermId]> = parts.into();
        TermId(push(&mut self.certificate.terms, Term { form, parts }))
    }

    /// The context that is `parent` and one more binding.
    pub fn context(&mut self, parent: ContextId, binding: Binding) -> ContextId {
        let context = Context { parent, binding };
        ContextId(push(&mut self.certificate.contexts, context))
    }

    pub fn step(&mut self, step: Step) -> StepId {
        StepId(push(&mut self.certificate.steps, step))
    }
}
