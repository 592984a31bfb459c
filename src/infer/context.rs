//! The context Γ. Every context of a run is kept, as its parent plus one assumption, since the
//! steps of the derivation refer to them. Names are looked up in the current one in constant time.

use super::types::Ty;
use super::types::schemes::Scheme;
use crate::kernel::certificate::{Certificate, ContextId, DataId, NameId, TypeId};
use rustc_hash::FxHashMap;

/// The kernel's `Binding`, with types that are still being solved.
pub(super) enum Assumption {
    /// What the empty context holds.
    Nothing,
    /// A value of the prelude.
    Constant {
        name: NameId,
        scheme: Scheme,
    },
    Variable {
        name: NameId,
        scheme: Scheme,
    },
    Exception {
        name: NameId,
        arguments: Box<[TypeId]>,
    },
    Data(DataId),
    /// The type that a variable of an annotation stands for.
    Meaning {
        variable: TypeId,
        ty: Ty,
    },
}

/// One context. Its number is the row that it will have in the certificate.
pub(super) struct Extension {
    pub parent: ContextId,
    pub assumption: Assumption,
    /// The context whose assumption about the same name this one hides.
    hidden: ContextId,
}

pub(super) struct Contexts {
    all: Vec<Extension>,
    current: ContextId,
    /// The last of the contexts that the program's own assumptions make.
    pub assumptions: ContextId,
    /// By name, the context that binds it as a value or an exception, or else the empty one.
    names: Vec<ContextId>,
    /// The same for the variables of annotations.
    meanings: FxHashMap<TypeId, ContextId>,
}

impl Contexts {
    pub fn new(program: &Certificate) -> Self {
        // Few programs bind more often, so the table is seldom copied as it grows.
        let mut all: Vec<Extension> = Vec::with_capacity(program.terms.len() / 3);
        all.push(Extension {
            parent: ContextId::EMPTY,
            assumption: Assumption::Nothing,
            hidden: ContextId::EMPTY,
        });
        Self {
            all,
            current: ContextId::EMPTY,
            assumptions: ContextId::EMPTY,
            names: vec![ContextId::EMPTY; program.names.len()],
            meanings: FxHashMap::default(),
        }
    }

    pub fn all(&self) -> &[Extension] {
        &self.all
    }

    pub fn current(&self) -> ContextId {
        self.current
    }

    /// Adds an assumption to the current context.
    pub fn assume(&mut self, assumption: Assumption) {
        let extended = ContextId(self.all.len() as u32);
        let hidden: ContextId = match assumption {
            Assumption::Constant { name, .. }
            | Assumption::Variable { name, .. }
            | Assumption::Exception { name, .. } => {
                std::mem::replace(&mut self.names[name.row()], extended)
            }
            Assumption::Meaning { variable, .. } => self
                .meanings
                .insert(variable, extended)
                .unwrap_or(ContextId::EMPTY),
            Assumption::Nothing | Assumption::Data(_) => ContextId::EMPTY,
        };
        self.all.push(Extension {
            parent: self.current,
            assumption,
            hidden,
        });
        self.current = extended;
    }

    pub fn bind(&mut self, name: NameId, scheme: Scheme) {
        self.assume(Assumption::Variable { name, scheme });
    }

    /// Goes back to an ancestor of the current context.
    pub fn restore(&mut self, outer: ContextId) {
        while self.current > outer {
            let left: &Extension = &self.all[self.current.row()];
            match left.assumption {
                Assumption::Constant { name, .. }
                | Assumption::Variable { name, .. }
                | Assumption::Exception { name, .. } => self.names[name.row()] = left.hidden,
                Assumption::Meaning { variable, .. } => {
                    self.meanings.insert(variable, left.hidden);
                }
                Assumption::Nothing | Assumption::Data(_) => {}
            }
            self.current = left.parent;
        }
    }

    /// The context that binds a value or an exception. One that is bound later has a greater one.
    pub fn binder_of(&self, name: NameId) -> ContextId {
        self.names[name.row()]
    }

    fn assumption_about(&self, name: NameId) -> &Assumption {
        &self.all[self.binder_of(name).row()].assumption
    }

    /// Γ(x), if x is a value.
    pub fn scheme_of(&self, name: NameId) -> Option<Scheme> {
        match *self.assumption_about(name) {
            Assumption::Constant { scheme, .. } | Assumption::Variable { scheme, .. } => {
                Some(scheme)
            }
            _ => None,
        }
    }

    /// Whether a name means what the prelude says.
    pub fn is_constant(&self, name: NameId) -> bool {
        matches!(self.assumption_about(name), Assumption::Constant { .. })
    }

    pub fn exception_arguments(&self, name: NameId) -> Option<&[TypeId]> {
        match self.assumption_about(name) {
            Assumption::Exception { arguments, .. } => Some(arguments),
            _ => None,
        }
    }

    pub fn meaning_of(&self, variable: TypeId) -> Option<Ty> {
        match self.all[self.meanings.get(&variable)?.row()].assumption {
            Assumption::Meaning { ty, .. } => Some(ty),
            _ => None,
        }
    }

    /// The values and exceptions in scope.
    pub fn names_in_scope(&self) -> impl Iterator<Item = NameId> {
        let names = (0..self.names.len() as u32).map(NameId);
        names.filter(|name| self.binder_of(*name) != ContextId::EMPTY)
    }

    /// The types declared so far, in order. A declaration never goes out of scope.
    pub fn declarations(&self) -> impl Iterator<Item = DataId> {
        self.all
            .iter()
            .filter_map(|extension| match extension.assumption {
                Assumption::Data(data) => Some(data),
                _ => None,
            })
    }
}
