//! What each name means at the place that is being resolved.

use crate::kernel::certificate::{DataId, NameId, TypeId};
use crate::syntax::prelude::{ModuleId, Namespace};
use crate::syntax::tree::Primitive;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Meaning {
    /// Nothing that the program has said: the prelude's item of this name, if there is one.
    #[default]
    Standard,
    /// The item of this name in a module that has been opened.
    Opened(ModuleId),
    Variable,
    /// A variable that an `external` gives one of the compiler's own implementations.
    Primitive(Primitive),
    Exception,
    /// A constructor or a field of a type that the program declared.
    Member(DataId),
    /// A declared type.
    Data(DataId),
    /// A name for one type: a locally abstract one, or an abbreviation in an outline.
    Type(TypeId),
}

/// A look-up is one index, however many bindings there are. Leaving a scope undoes its bindings.
#[derive(Default)]
pub(super) struct Scope {
    /// By namespace and name.
    meanings: [Vec<Meaning>; Namespace::COUNT],
    /// What each binding in force hides, the latest last.
    hidden: Vec<Hidden>,
}

struct Hidden {
    namespace: Namespace,
    name: NameId,
    meaning: Meaning,
}

impl Scope {
    pub fn meaning(&self, namespace: Namespace, name: NameId) -> Meaning {
        let meanings: &[Meaning] = &self.meanings[namespace as usize];
        meanings.get(name.row()).copied().unwrap_or_default()
    }

    pub fn bind(&mut self, namespace: Namespace, name: NameId, meaning: Meaning) {
        let meaning: Meaning = self.replace(namespace, name, meaning);
        self.hidden.push(Hidden {
            namespace,
            name,
            meaning,
        });
    }

    /// Binds a name that has no binding, as if around the whole program: no `leave` unbinds it.
    pub fn bind_outermost(&mut self, namespace: Namespace, name: NameId, meaning: Meaning) {
        self.replace(namespace, name, meaning);
    }

    fn replace(&mut self, namespace: Namespace, name: NameId, meaning: Meaning) -> Meaning {
        let meanings: &mut Vec<Meaning> = &mut self.meanings[namespace as usize];
        if meanings.len() <= name.row() {
            meanings.resize(name.row() + 1, Meaning::Standard);
        }
        std::mem::replace(&mut meanings[name.row()], meaning)
    }

    /// The present scope, to come back to.
    pub fn mark(&self) -> usize {
        self.hidden.len()
    }

    /// Ends every binding made since `mark`.
    pub fn leave(&mut self, mark: usize) {
        for hidden in self.hidden.drain(mark..).rev() {
            self.meanings[hidden.namespace as usize][hidden.name.row()] = hidden.meaning;
        }
    }
}
