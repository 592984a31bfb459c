//! Declarations of types and exceptions.
//!
//! The types of a group may mention one another. So each is first announced, with a row and its
//! parameters, and only then defined.

use super::built_in::is_built_in;
use super::scope::Meaning;
use super::type_variables::{NamedVariable, TypePlace};
use super::variance::Occurrence;
use super::{Resolved, Resolver};
use crate::base::error::Error;
use crate::base::span::Span;
use crate::base::stack::deep;
use crate::ir::names::split_path;
use crate::kernel::certificate::{self, DataId, Declaration, Kind, Member, NameId, TypeId};
use crate::syntax::prelude::Namespace;
use crate::syntax::tree::{
    Constructor, FieldDeclaration, Type, TypeDeclaration, TypeDefinition, TypeGroup, TypeKind,
};
use rustc_hash::{FxHashMap, FxHashSet};

/// What is known of declarations beyond what the tables hold.
#[derive(Default)]
pub(super) struct Declared {
    /// Where the program declares each of its types and top-level exceptions.
    pub places: FxHashMap<NameId, Span>,
    /// The names of the program's constructors, exceptions and fields, hidden or not.
    pub members: FxHashSet<NameId>,
    /// Whether one of those is `[]`, `true` or the like. Few programs need look.
    pub has_built_in_name: bool,
    pub unboxed: FxHashSet<DataId>,
    /// By declaration, how each parameter occurs in it.
    pub occurrences: FxHashMap<DataId, Vec<Occurrence>>,
    /// The names, without any path, of the constructors that have two arguments or more.
    with_several_arguments: FxHashSet<String>,
}

impl Declared {
    pub fn takes_several_arguments(&self, constructor: &str) -> bool {
        self.with_several_arguments.contains(constructor)
    }

    fn note_arity(&mut self, constructor: &str, arity: usize) {
        if arity > 1 {
            let (_, name) = split_path(constructor);
            self.with_several_arguments.insert(name.into());
        }
    }
}

/// A declaration that has its row.
#[derive(Clone, Copy)]
pub(super) struct Announced<'a> {
    pub id: DataId,
    pub declaration: &'a TypeDeclaration<'a>,
}

/// By name, the abbreviations of a group whose definitions have not been begun.
type Waiting<'a> = FxHashMap<&'a str, Announced<'a>>;

impl Resolver<'_> {
    /// `type … and …`
    pub(super) fn type_group(&mut self, group: &TypeGroup) -> Resolved<Vec<DataId>> {
        let mut announced: Vec<Announced> = Vec::new();
        for declaration in group.declarations {
            let next: Announced = self.announce(declaration)?;
            self.declare_once(self.tables[next.id].name, declaration.name.span, "type")?;
            announced.push(next);
        }
        let ids: Vec<DataId> = announced.iter().map(|it| it.id).collect();
        if group.is_recursive {
            self.bind_type_names(&ids);
            self.define_group(&announced)?;
        } else {
            self.define_group(&announced)?;
            self.bind_type_names(&ids);
        }
        // Within a group, the first constructor or field of a name prevails.
        for id in ids.iter().rev() {
            self.bind_members(*id);
        }
        Ok(ids)
    }

    pub(super) fn bind_type_names(&mut self, ids: &[DataId]) {
        for id in ids {
            let name: NameId = self.tables[*id].name;
            self.scope.bind(Namespace::Type, name, Meaning::Data(*id));
        }
    }

    fn bind_members(&mut self, id: DataId) {
        let namespace: Namespace = match self.tables[id].kind {
            Kind::Variant => Namespace::Value,
            Kind::Record => Namespace::Field,
            Kind::Abstract | Kind::Abbreviation => return,
        };
        let names: Vec<NameId> = self.tables[id].members.iter().map(|it| it.name).collect();
        for name in names {
            self.bind_member(namespace, name, Meaning::Member(id));
        }
    }

    /// Brings a constructor, an exception or a field of the program's into scope.
    pub(super) fn bind_member(&mut self, namespace: Namespace, name: NameId, meaning: Meaning) {
        self.declared.members.insert(name);
        self.declared.has_built_in_name |= is_built_in(&self.tables[name]);
        self.scope.bind(namespace, name, meaning);
    }

    /// Notes where a type or an exception is declared. `kind` says which, for the refusal.
    pub(super) fn declare_once(&mut self, name: NameId, span: Span, kind: &str) -> Resolved<()> {
        match self.declared.places.insert(name, span) {
            Some(first) if !self.policy.allows_redeclaration => {
                let message = format!("the {kind} {} is declared twice", &self.tables[name]);
                Err(Error::ill_typed(span, message).label(first, "first declared here"))
            }
            _ => Ok(()),
        }
    }

    /// Adds a declaration with its parameters, and no members or variance yet.
    pub(super) fn announce<'a>(
        &mut self,
        declaration: &'a TypeDeclaration<'a>,
    ) -> Resolved<Announced<'a>> {
        let mut parameters: Vec<TypeId> = Vec::new();
        let mut seen: FxHashSet<&str> = FxHashSet::default();
        for parameter in declaration.parameters {
            if parameter.name.is_some_and(|name| !seen.insert(name)) {
                let message = "this parameter occurs twice";
                return Err(Error::ill_typed(parameter.span, message));
            }
            let name: Option<NameId> = parameter.name.map(|name| self.tables.name(name));
            parameters.push(self.tables.variable(name));
        }
        let name: NameId = self.tables.name(declaration.name.text);
        let id: DataId = self.tables.declaration(Declaration {
            name,
            covariant: vec![false; parameters.len()],
            contravariant: vec![false; parameters.len()],
            parameters,
            kind: kind_of(declaration.definition),
            members: Vec::new(),
        });
        Ok(Announced { id, declaration })
    }

    /// Gives announced declarations their members and their variance.
    pub(super) fn define_group(&mut self, group: &[Announced]) -> Resolved<()> {
        let mut waiting = Waiting::default();
        for announced in group {
            if self.tables[announced.id].kind == Kind::Abbreviation {
                waiting.insert(announced.declaration.name.text, *announced);
            }
        }
        for announced in group {
            let is_abbreviation: bool = self.tables[announced.id].kind == Kind::Abbreviation;
            if !is_abbreviation || waiting.remove(announced.declaration.name.text).is_some() {
                self.define(*announced, &mut waiting)?;
            }
        }
        self.settle_variance(group)
    }

    /// Defines one type, after the waiting abbreviations that it needs the expansions of.
    fn define<'a>(&mut self, announced: Announced<'a>, waiting: &mut Waiting<'a>) -> Resolved<()> {
        let Announced { id, declaration } = announced;
        for ty in declaration.definition.types() {
            self.in_place(TypePlace::Declaration, |it| {
                it.define_mentioned(ty, waiting)
            })?;
        }
        let members: Vec<Member> = self.members(declaration, id, |_| Ok(()))?;
        if let Some(reserved) = self.types.unfinished.remove(&id) {
            let expansion @ certificate::Type::Con(..) = &self.tables[members[0].types[0]] else {
                let message = "this abbreviation stands only for itself";
                return Err(Error::ill_typed(
                    declaration.definition.types()[0].span,
                    message,
                ));
            };
            self.tables.types[reserved.row()] = expansion.clone();
        }
        if declaration.is_unboxed {
            check_unboxed(declaration, &members)?;
            self.declared.unboxed.insert(id);
        }
        self.tables.declarations[id.row()].members = members;
        Ok(())
    }

    fn define_mentioned<'a>(&mut self, ty: &Type<'a>, waiting: &mut Waiting<'a>) -> Resolved<()> {
        if waiting.is_empty() {
            return Ok(());
        }
        let kind: TypeKind = self.reading(ty)?;
        for (position, child) in kind.children().enumerate() {
            let is_discarded: bool = matches!(kind, TypeKind::Named { name, .. } if self.discards_argument(&name, position));
            if !is_discarded {
                deep(|| self.define_mentioned(child, waiting))?;
            }
        }
        if let TypeKind::Named { name, .. } = kind
            && let Some(abbreviation) = waiting.remove(name.text)
        {
            deep(|| self.define(abbreviation, waiting))?;
        }
        Ok(())
    }

    /// The members that `declaration` gives the type `id`, in terms of that type's parameters.
    /// `prepare` runs first, with those parameters in scope.
    pub(super) fn members(
        &mut self,
        declaration: &TypeDeclaration,
        id: DataId,
        prepare: impl FnOnce(&mut Self) -> Resolved<()>,
    ) -> Resolved<Vec<Member>> {
        let mut parameters: Vec<NamedVariable> = Vec::new();
        let variables: Vec<TypeId> = self.tables[id].parameters.clone();
        for (parameter, variable) in declaration.parameters.iter().zip(variables) {
            if let Some(name) = parameter.name {
                let name: NameId = self.tables.name(name);
                parameters.push(NamedVariable { name, variable });
            }
        }
        self.in_declaration(parameters, |resolver| {
            prepare(resolver)?;
            match declaration.definition {
                TypeDefinition::Abstract => Ok(Vec::new()),
                TypeDefinition::Abbreviation(ty) => Ok(vec![Member {
                    name: resolver.tables[id].name,
                    types: vec![resolver.type_with_local_aliases(ty)?],
                    mutable: false,
                }]),
                TypeDefinition::Variant(constructors) => resolver.constructors(constructors),
                TypeDefinition::Record(fields) => resolver.field_declarations(fields),
            }
        })
    }

    fn constructors(&mut self, constructors: &[Constructor]) -> Resolved<Vec<Member>> {
        let mut seen: FxHashSet<&str> = FxHashSet::default();
        let mut members: Vec<Member> = Vec::new();
        for constructor in constructors {
            members.push(Member {
                name: self.tables.name(constructor.name.text),
                types: self.constructor_arguments(constructor)?,
                mutable: false,
            });
            if !seen.insert(constructor.name.text) {
                return Err(declared_twice(constructor.name.text, constructor.span));
            }
        }
        Ok(members)
    }

    fn field_declarations(&mut self, fields: &[FieldDeclaration]) -> Resolved<Vec<Member>> {
        let mut seen: FxHashSet<&str> = FxHashSet::default();
        let mut members: Vec<Member> = Vec::new();
        for field in fields {
            members.push(Member {
                name: self.tables.name(field.name.text),
                types: vec![self.type_with_local_aliases(&field.ty)?],
                mutable: field.is_mutable,
            });
            if !seen.insert(field.name.text) {
                return Err(declared_twice(field.name.text, field.span));
            }
        }
        Ok(members)
    }

    pub(super) fn constructor_arguments(
        &mut self,
        constructor: &Constructor,
    ) -> Resolved<Vec<TypeId>> {
        let Constructor {
            name, arguments, ..
        } = constructor;
        self.declared.note_arity(name.text, arguments.len());
        let types = arguments.iter().map(|it| self.type_with_local_aliases(it));
        types.collect()
    }

    /// Brings an exception into scope, and gives its name and its arguments.
    pub(super) fn exception(&mut self, exception: &Constructor) -> Resolved<(NameId, Vec<TypeId>)> {
        let name: NameId = self.tables.name(exception.name.text);
        let arguments: Vec<TypeId> =
            self.in_declaration(Vec::new(), |it| it.constructor_arguments(exception))?;
        if !self.tables.variables_of(&arguments).is_empty() {
            let construct = "an exception that carries a locally abstract type";
            return Err(Error::unsupported(exception.span, construct));
        }
        self.bind_member(Namespace::Value, name, Meaning::Exception);
        Ok((name, arguments))
    }
}

fn kind_of(definition: TypeDefinition) -> Kind {
    match definition {
        TypeDefinition::Abstract => Kind::Abstract,
        TypeDefinition::Abbreviation(_) => Kind::Abbreviation,
        TypeDefinition::Variant(_) => Kind::Variant,
        TypeDefinition::Record(_) => Kind::Record,
    }
}

fn declared_twice(name: &str, span: Span) -> Error {
    Error::ill_typed(span, format!("{name} is declared twice in this type"))
}

fn check_unboxed(declaration: &TypeDeclaration, members: &[Member]) -> Resolved<()> {
    let is_abbreviation: bool = kind_of(declaration.definition) == Kind::Abbreviation;
    match members {
        [only] if only.types.len() == 1 && !only.mutable && !is_abbreviation => Ok(()),
        _ => Err(
            Error::ill_typed(declaration.name.span, "this type cannot be unboxed")
                .note("that needs one constructor of one argument, or one immutable field"),
        ),
    }
}
