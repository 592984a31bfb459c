//! What a type variable means, which depends on where its type is written.

use super::scope::Meaning;
use super::{Resolved, Resolver};
use crate::base::error::Error;
use crate::base::span::Span;
use crate::kernel::certificate::{DataId, NameId, TypeId};
use crate::syntax::prelude::Namespace;
use crate::syntax::tree::Quantifier;
use rustc_hash::FxHashMap;

/// Where a type is written. That decides what becomes of a variable that nothing has bound.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum TypePlace {
    /// It is bound implicitly, around some part of the program.
    #[default]
    Annotation,
    /// It is left free, for the caller to quantify.
    Signature,
    /// As in a signature, and an unknown type is a new one. Equations and judgements count.
    Assumption,
    /// It is refused.
    Declaration,
}

/// All that the meaning of a written type depends on, besides the scope.
#[derive(Default)]
pub(super) struct TypeContext {
    pub place: TypePlace,
    /// Whether the type is the prelude's, which does not see the program's scope.
    pub is_prelude: bool,
    /// Whether it is an argument that an abbreviation does not use.
    pub is_discarded: bool,
    /// The variables that a quantifier or a declaration binds, the innermost last.
    pub explicit: Vec<NamedVariable>,
    /// The others. One name is one variable throughout a phrase, or an item of a signature.
    pub implicit: FxHashMap<NameId, TypeId>,
    /// Those that stay free throughout a signature: the weak ones, and those of assumptions.
    pub free: FxHashMap<NameId, TypeId>,
    /// Those that a prelude made up.
    pub numbered: FxHashMap<usize, TypeId>,
    /// The `τ as 'a` met in the type being resolved.
    pub aliases: Vec<Alias>,
    /// For an abbreviation that is met inside itself, the row that will be its expansion.
    pub unfinished: FxHashMap<DataId, TypeId>,
}

#[derive(Clone, Copy)]
pub(super) struct NamedVariable {
    pub name: NameId,
    pub variable: TypeId,
}

/// `meaning as 'variable`
#[derive(Clone, Copy)]
pub(super) struct Alias {
    pub variable: TypeId,
    pub meaning: TypeId,
    pub span: Span,
}

impl TypeContext {
    pub fn of_prelude() -> Self {
        Self {
            place: TypePlace::Signature,
            is_prelude: true,
            ..Self::default()
        }
    }

    pub fn explicit_variable(&self, name: NameId) -> Option<TypeId> {
        let bound: Option<&NamedVariable> = self.explicit.iter().rfind(|it| it.name == name);
        bound.map(|it| it.variable)
    }

    pub fn is_explicit(&self, variable: TypeId) -> bool {
        self.explicit.iter().any(|it| it.variable == variable)
    }
}

impl Resolver<'_> {
    /// The type variable with this name.
    pub(super) fn type_variable(&mut self, text: &str, span: Span) -> Resolved<TypeId> {
        let name: NameId = self.tables.name(text);
        if let Some(variable) = self.types.explicit_variable(name) {
            return Ok(variable);
        }
        let is_weak: bool = text.starts_with(self.policy.weak_variable_prefix);
        match self.types.place {
            TypePlace::Declaration => {
                let message =
                    format!("the type variable '{text} is no parameter of this declaration");
                Err(Error::ill_typed(span, message))
            }
            // An outline shows annotations solved, and so may have to name one.
            TypePlace::Annotation if is_weak && !self.is_outline => {
                let message = format!("a program cannot name the weak variable '{text}");
                Err(Error::ill_typed(span, message))
            }
            TypePlace::Annotation => {
                let variable: TypeId = self.implicit_variable(name);
                self.claim_variable(variable);
                Ok(variable)
            }
            TypePlace::Signature if is_weak || self.types.free.contains_key(&name) => {
                let entry = self.types.free.entry(name);
                Ok(*entry.or_insert_with(|| self.tables.variable(Some(name))))
            }
            TypePlace::Signature | TypePlace::Assumption => Ok(self.implicit_variable(name)),
        }
    }

    fn implicit_variable(&mut self, name: NameId) -> TypeId {
        let entry = self.types.implicit.entry(name);
        *entry.or_insert_with(|| self.tables.variable(Some(name)))
    }

    /// Whether the type being resolved is that of a judgement in an outline.
    pub(super) fn is_in_judgement(&self) -> bool {
        self.is_outline && self.types.place == TypePlace::Assumption
    }

    /// Binds some type variables. The caller ends their scope.
    pub(super) fn quantify(&mut self, quantifiers: &[Quantifier]) -> Vec<TypeId> {
        let mut variables: Vec<TypeId> = Vec::new();
        for quantifier in quantifiers {
            let name: NameId = self.tables.name(quantifier.name());
            // In a judgement, Gen binds the very variable that its premise has free.
            let variable: TypeId = if self.is_in_judgement() {
                self.implicit_variable(name)
            } else {
                self.tables.variable(Some(name))
            };
            match quantifier {
                Quantifier::Abstract(_) => {
                    self.scope
                        .bind(Namespace::Type, name, Meaning::Type(variable));
                }
                // `'a` is found there anyway, and an entry would hide a type named `a`.
                Quantifier::Ticked(_) if self.is_in_judgement() => {}
                Quantifier::Ticked(_) | Quantifier::Bare(_) => {
                    self.types.explicit.push(NamedVariable { name, variable });
                }
            }
            variables.push(variable);
        }
        variables
    }

    /// Resolves something under some quantifiers, and gives their variables with it.
    pub(super) fn under_quantifiers<T>(
        &mut self,
        quantifiers: &[Quantifier],
        resolve: impl FnOnce(&mut Self) -> Resolved<T>,
    ) -> Resolved<(Vec<TypeId>, T)> {
        let mark: usize = self.scope.mark();
        let count: usize = self.types.explicit.len();
        let variables: Vec<TypeId> = self.quantify(quantifiers);
        let resolved: Resolved<T> = resolve(self);
        self.types.explicit.truncate(count);
        self.scope.leave(mark);
        Ok((variables, resolved?))
    }

    /// Resolves types that are written in another place.
    pub(super) fn in_place<T>(
        &mut self,
        place: TypePlace,
        resolve: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer: TypePlace = std::mem::replace(&mut self.types.place, place);
        let resolved: T = resolve(self);
        self.types.place = outer;
        resolved
    }

    /// Resolves the types of a declaration, which may mention no variable but its parameters.
    pub(super) fn in_declaration<T>(
        &mut self,
        parameters: Vec<NamedVariable>,
        resolve: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer: Vec<NamedVariable> = std::mem::replace(&mut self.types.explicit, parameters);
        let resolved: T = self.in_place(TypePlace::Declaration, resolve);
        self.types.explicit = outer;
        resolved
    }
}
