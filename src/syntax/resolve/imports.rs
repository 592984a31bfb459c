//! Adds an item of the prelude to the assumptions when the program first uses it.

use super::names::{Found, Origin};
use super::type_variables::TypeContext;
use super::{Resolved, Resolver};
use crate::base::error::ErrorKind;
use crate::base::span::Span;
use crate::kernel::certificate::{Binding, Certificate, ContextId, DataId, NameId};
use crate::syntax::prelude::{Entry, Namespace, Query, Reading, Standard};
use crate::syntax::tree::{Path, Primitive, SpecificationKind};
use bumpalo::Bump;
use rustc_hash::FxHashMap;

/// What the assumptions have from the prelude, by the names that they know it by.
#[derive(Default)]
pub(super) struct Imports {
    /// Values, exceptions and constructors.
    pub values: FxHashMap<NameId, Option<Primitive>>,
    pub types: FxHashMap<String, DataId>,
}

impl Resolver<'_> {
    /// Imports the value, exception, constructor or field that `query` found.
    pub(super) fn import(&mut self, standard: Standard, query: Query) -> Resolved<Found> {
        match standard {
            Standard::Value { entry, primitive } => {
                self.import_value(&entry, primitive, query.span)
            }
            Standard::Exception(entry) => self.import_value(&entry, None, query.span),
            Standard::Member { name, owner } => {
                let origin = Origin::PreludeMember(self.import_type(&owner, query.span)?);
                let name: NameId = self.tables.name(&name);
                if query.namespace == Namespace::Value {
                    self.imports.values.insert(name, None);
                }
                Ok(Found { name, origin })
            }
            Standard::BuiltInConstructor => Ok(Found {
                name: self.tables.name(query.name),
                origin: Origin::BuiltInConstructor,
            }),
            Standard::BuiltInType { .. } | Standard::Type(_) => {
                unreachable!("a prelude gives a type only when it is asked for one")
            }
        }
    }

    /// Imports a value or an exception.
    pub(super) fn import_value(
        &mut self,
        entry: &Entry,
        primitive: Option<Primitive>,
        span: Span,
    ) -> Resolved<Found> {
        let name: NameId = self.tables.name(&entry.name);
        if !self.imports.values.contains_key(&name) {
            let binding: Binding = self.with_signature(entry, span, |resolver, signature| {
                Ok(match signature {
                    SpecificationKind::Value(typing) => {
                        Binding::Constant(name, resolver.closed_scheme(&typing.scheme, &[])?)
                    }
                    SpecificationKind::Exception(exception) => {
                        let arguments = resolver.constructor_arguments(&exception)?;
                        Binding::Exception(name, arguments.into())
                    }
                    _ => unreachable!("the entry of a value reads as a value or an exception"),
                })
            })?;
            self.add_assumption(binding);
            self.imports.values.insert(name, primitive);
        }
        let origin = Origin::Prelude(primitive);
        Ok(Found { name, origin })
    }

    pub(super) fn import_type(&mut self, entry: &Entry, span: Span) -> Resolved<DataId> {
        if let Some(id) = self.imports.types.get(&entry.name) {
            return Ok(*id);
        }
        self.with_signature(entry, span, |resolver, signature| {
            let SpecificationKind::Types(group) = signature else {
                unreachable!("the entry of a type reads as a type")
            };
            let announced = resolver.announce(&group.declarations[0])?;
            // Its definition may mention it, so it counts as imported from here on.
            resolver
                .imports
                .types
                .insert(entry.name.clone(), announced.id);
            resolver.add_assumption(Binding::Data(announced.id));
            resolver.define_group(&[announced])?;
            Ok(announced.id)
        })
    }

    /// Resolves the signature of an entry, which sees nothing that the program has bound.
    fn with_signature<T>(
        &mut self,
        entry: &Entry,
        span: Span,
        resolve: impl FnOnce(&mut Self, SpecificationKind) -> Resolved<T>,
    ) -> Resolved<T> {
        let arena = Bump::new();
        let signature: SpecificationKind = self.policy.prelude.read(Reading {
            entry,
            arena: &arena,
            options: self.options,
            room: self
                .options
                .limits
                .types
                .saturating_sub(self.tables.types.len()),
            span,
        })?;
        let outer: TypeContext = std::mem::replace(&mut self.types, TypeContext::of_prelude());
        let resolved: Resolved<T> = resolve(self, signature);
        self.types = outer;
        resolved
    }

    /// Imports every item of the prelude whose name the assumptions of a certificate use.
    pub fn import_names_of(&mut self, certificate: &Certificate) -> Resolved<()> {
        for binding in certificate.between(ContextId::EMPTY, certificate.assumptions) {
            let imported: Resolved<()> = match *binding {
                Binding::Constant(name, _)
                | Binding::Variable(name, _)
                | Binding::Exception(name, _) => {
                    let path: Path = self.policy.prelude.path_of(&certificate[name]);
                    self.look_up(Namespace::Value, &path).map(drop)
                }
                Binding::Data(id) => {
                    let name: &str = &certificate[certificate[id].name];
                    let path: Path = self.policy.prelude.path_of(name);
                    self.standard_type(&path).map(drop)
                }
                Binding::Meaning(..) | Binding::Empty => Ok(()),
            };
            // A name that the prelude lacks stays missing, which is what the caller looks for.
            if let Err(error) = imported
                && error.kind() == ErrorKind::Limit
            {
                return Err(error);
            }
        }
        Ok(())
    }
}
