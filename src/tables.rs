//! A certificate under construction.
//!
//! The kernel compares names and types by row, so each is added once: asking again for the same
//! name, or for the same constructor over the same rows, gives the same row.

mod substitution;

use crate::kernel::certificate::*;
use rustc_hash::FxHashMap;
use std::ops::{Deref, DerefMut};

#[derive(Clone, Debug)]
pub(crate) struct Tables {
    certificate: Certificate,
    known_names: FxHashMap<Box<str>, NameId>,
    known_types: FxHashMap<Type, TypeId>,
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
            known_names: FxHashMap::default(),
            known_types: FxHashMap::default(),
        }
    }

    /// Takes up a certificate again, to add rows to it.
    pub fn resume(certificate: Certificate) -> Self {
        let names = certificate.names.iter().map(|name| name.as_str().into());
        let types = certificate.types.iter().cloned().zip((0..).map(TypeId));
        Self {
            known_names: names.zip((0..).map(NameId)).collect(),
            known_types: types
                .filter(|(ty, _)| !matches!(ty, Type::Var(_)))
                .collect(),
            certificate,
        }
    }

    pub fn finish(self) -> Certificate {
        self.certificate
    }

    pub fn find_name(&self, text: &str) -> Option<NameId> {
        self.known_names.get(text).copied()
    }

    pub fn name(&mut self, text: &str) -> NameId {
        self.find_name(text).unwrap_or_else(|| {
            let id = NameId(push(&mut self.certificate.names, text.into()));
            self.known_names.insert(text.into(), id);
            id
        })
    }

    /// A new variable. Its name is only a hint for printing.
    pub fn variable(&mut self, name: Option<NameId>) -> TypeId {
        TypeId(push(&mut self.certificate.types, Type::Var(name)))
    }

    pub fn con(&mut self, head: Head, arguments: impl Into<Box<[TypeId]>>) -> TypeId {
        self.shared(Type::Con(head, arguments.into()))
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
        self.shared(Type::Forall(quantifiers.into(), body))
    }

    fn shared(&mut self, ty: Type) -> TypeId {
        let types = &mut self.certificate.types;
        *(self.known_types.entry(ty)).or_insert_with_key(|ty| TypeId(push(types, ty.clone())))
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

impl Certificate {
    pub(crate) fn is_covariant(&self, head: Head, position: usize) -> bool {
        self.variance(head, position)[0]
    }

    /// The variables of some types, quantified or not, in order of first appearance.
    pub(crate) fn variables_of(&self, roots: &[TypeId]) -> Vec<TypeId> {
        let mut seen: rustc_hash::FxHashSet<TypeId> = Default::default();
        let mut pending: Vec<TypeId> = roots.iter().rev().copied().collect();
        let mut variables: Vec<TypeId> = Vec::new();
        while let Some(ty) = pending.pop() {
            match &self[ty] {
                _ if !seen.insert(ty) => {}
                Type::Var(_) => variables.push(ty),
                Type::Con(_, arguments) => pending.extend(arguments.iter().rev()),
                Type::Forall(_, body) => pending.push(*body),
            }
        }
        variables
    }
}

impl Form {
    /// The annotation variables that it binds.
    pub(crate) fn bound_types(&self) -> &[TypeId] {
        use Form::*;
        match self {
            Let(vs) | LetRec(vs) | Exists(vs) | Scope(vs) | Rigid(vs) => vs,
            _ => &[],
        }
    }
}
