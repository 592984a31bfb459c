//! Which type a name stands for: the program's, the prelude's or the language's.

use super::scope::Meaning;
use super::type_variables::TypePlace;
use super::{Resolved, Resolver};
use crate::base::error::Error;
use crate::base::span::Span;
use crate::base::wording::near_miss;
use crate::kernel::certificate::{Binding, DataId, Declaration, Head, Kind, NameId, TypeId};
use crate::syntax::prelude::{ModuleId, Namespace, Query, Standard};
use crate::syntax::tree::Path;

/// A type that has a name. It may be an abbreviation.
#[derive(Clone, Copy)]
pub(super) struct TypeConstructor {
    pub head: Head,
    pub arity: usize,
}

impl Resolver<'_> {
    /// What the program has made of the name of a type.
    pub(super) fn type_meaning(&self, path: &Path) -> Meaning {
        if self.types.is_prelude {
            return Meaning::Standard;
        }
        let meaning: Meaning = self.meaning_of(Namespace::Type, path.text);
        let usual_name: &str = self.policy.prelude.usual_type_name(path.text);
        // `List` is how papers write `list`, whoever declared it.
        if meaning == Meaning::Standard && usual_name != path.text && path.module().is_none() {
            return self.meaning_of(Namespace::Type, usual_name);
        }
        meaning
    }

    pub(super) fn type_constructor(&mut self, path: &Path) -> Resolved<Option<TypeConstructor>> {
        match self.type_meaning(path) {
            Meaning::Data(id) => Ok(Some(self.declared_constructor(id))),
            Meaning::Opened(module) => {
                let name: &str = self.policy.prelude.usual_type_name(path.text);
                self.prelude_type(Some(module), name, path.span)
            }
            _ => match path.text.split_once('/') {
                Some((name, number)) => self.numbered_type(name, number, path),
                None => self.standard_type(path),
            },
        }
    }

    /// `t/2` is how the second declaration of `t` is printed once a later one hides it. Any other
    /// number is for a standard type that is hidden.
    fn numbered_type(
        &mut self,
        name: &str,
        number: &str,
        path: &Path,
    ) -> Resolved<Option<TypeConstructor>> {
        let Ok(number) = number.parse::<usize>() else {
            return Ok(None);
        };
        let ids = (0..self.tables.declarations.len() as u32).map(DataId);
        let mut namesakes = ids.filter(|id| &self.tables[self.tables[*id].name] == name);
        match number.checked_sub(1).and_then(|index| namesakes.nth(index)) {
            Some(id) => Ok(Some(self.declared_constructor(id))),
            None => self.standard_type(&Path {
                text: name,
                ..*path
            }),
        }
    }

    /// A type of the language or of the prelude, whatever the program has declared.
    pub(super) fn standard_type(&mut self, path: &Path) -> Resolved<Option<TypeConstructor>> {
        let usual_name: &str = self.policy.prelude.usual_type_name(path.text);
        if usual_name != path.text {
            return self.prelude_type(None, usual_name, path.span);
        }
        let module: Option<ModuleId> = self.module_of(path)?;
        self.prelude_type(module, path.name(), path.span)
    }

    fn prelude_type(
        &mut self,
        module: Option<ModuleId>,
        name: &str,
        span: Span,
    ) -> Resolved<Option<TypeConstructor>> {
        let query = Query {
            module,
            namespace: Namespace::Type,
            name,
            span,
        };
        Ok(match self.policy.prelude.find(query)? {
            Some(Standard::BuiltInType { head, arity }) => Some(TypeConstructor { head, arity }),
            Some(Standard::Type(entry)) => {
                let id: DataId = self.import_type(&entry, span)?;
                Some(self.declared_constructor(id))
            }
            _ => None,
        })
    }

    fn declared_constructor(&self, id: DataId) -> TypeConstructor {
        TypeConstructor {
            head: Head::Data(id),
            arity: self.tables[id].parameters.len(),
        }
    }

    /// A name that is no type and no variable. An assumption may introduce one.
    pub(super) fn unknown_type(&mut self, path: &Path, arity: usize) -> Resolved<TypeConstructor> {
        if self.types.place != TypePlace::Assumption {
            return Err(self.unbound_type(path));
        }
        let name: NameId = self.tables.name(path.text);
        if self.is_in_judgement() && self.types.implicit.contains_key(&name) {
            let message = format!("{} is a type variable, and takes no argument", path.text);
            return Err(Error::ill_typed(path.span, message));
        }
        let parameters: Vec<TypeId> = (0..arity).map(|_| self.tables.variable(None)).collect();
        // Nothing says that it is covariant or contravariant.
        let id: DataId = self.tables.declaration(Declaration {
            name,
            parameters,
            covariant: vec![false; arity],
            contravariant: vec![false; arity],
            kind: Kind::Abstract,
            members: Vec::new(),
        });
        self.add_assumption(Binding::Data(id));
        self.scope
            .bind_outermost(Namespace::Type, name, Meaning::Data(id));
        Ok(self.declared_constructor(id))
    }

    fn unbound_type(&self, path: &Path) -> Error {
        let name: &str = path.text;
        let mut known: Vec<&str> = self.policy.prelude.names(Namespace::Type);
        for declaration in &self.tables.declarations {
            known.push(&self.tables[declaration.name]);
        }
        let error = Error::ill_typed(path.span, format!("unbound type {name}"));
        let may_be_meant_as_variable: bool =
            self.policy.has_paper_types || (self.policy.is_type_variable_name)(name);
        match near_miss(name, known.into_iter()) {
            Some(guess) => error.note(format!("did you mean {guess}?")),
            None if may_be_meant_as_variable => {
                error.note(format!("a type variable is written '{name}"))
            }
            None => error,
        }
    }
}
