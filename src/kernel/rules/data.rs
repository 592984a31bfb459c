//! Constructors, exceptions and records.
//!
//! The step's type, not the scope, decides which declaration a constructor or a field belongs to:
//! in a step of type `int tree`, a name means that member of `tree`.

use crate::kernel::certificate::{
    Binding, ContextId, DataId, Form, Head, Kind, Member, NameId, Step, Type, TypeId,
};
use crate::kernel::checker::Checker;
use crate::kernel::violation::{Checked, Violation, ensure, same_type};
use std::collections::HashSet;

const WRONG_FIELDS: Violation = Violation::Malformed("a field is missing or repeated");

/// A constructor or a field of a type `(τ₁, …, τₙ) t`.
pub(super) struct FoundMember<'c> {
    pub declaration: DataId,
    pub member: &'c Member,
    /// τ₁, …, τₙ, which stand for the declaration's parameters.
    pub arguments: &'c [TypeId],
}

impl<'c> Checker<'c> {
    pub(super) fn find_member(&self, ty: TypeId, name: NameId) -> Checked<FoundMember<'c>> {
        let no_such_member = Violation::NoSuchMember { name, ty };
        let Type::Con(Head::Data(declaration), arguments) = &self.certificate[ty] else {
            return Err(no_such_member);
        };
        let member: &Member = self
            .members
            .get(&(*declaration, name))
            .ok_or(no_such_member)?;
        Ok(FoundMember {
            declaration: *declaration,
            member,
            arguments,
        })
    }

    /// Requires `owner` to be a type of this kind that the context declares, and its member `name`
    /// to have the types `found`, once the parameters are replaced by the arguments of `owner`.
    fn check_member(
        &mut self,
        context: ContextId,
        owner: TypeId,
        kind: Kind,
        name: NameId,
        found: &[TypeId],
    ) -> Checked {
        let FoundMember {
            declaration: id,
            member,
            arguments,
        } = self.find_member(owner, name)?;
        let declaration = &self.certificate[id];
        ensure(
            declaration.kind == kind,
            Violation::NoSuchMember { name, ty: owner },
        )?;
        ensure(
            self.scope_of(context)?.declares(id),
            Violation::Unbound(name),
        )?;
        ensure(
            member.types.len() == found.len(),
            Violation::WrongArity(name),
        )?;
        // Every variable has a fixed image here, so this compares and chooses nothing.
        let image = |variable: TypeId| match declaration.parameters.binary_search(&variable) {
            Ok(position) => Some(arguments[position]),
            Err(_) => Some(variable),
        };
        for (declared, found) in member.types.iter().zip(found) {
            self.types.require_instance(*declared, *found, image)?;
        }
        Ok(())
    }

    /// `C` or `C e`, where C is a constructor of the step's type or an exception of its context.
    pub(super) fn check_construct(
        &mut self,
        step: &Step,
        name: NameId,
        part_types: &[TypeId],
    ) -> Checked {
        if self.certificate.is_exn(step.ty)
            && let Some(Binding::Exception(_, declared)) =
                self.scope_of(step.context)?.binding(name)
        {
            let found: &[TypeId] = self.constructor_arguments(step, declared.len(), part_types);
            ensure(declared.len() == found.len(), Violation::WrongArity(name))?;
            self.spend(found.len())?;
            for (declared, found) in declared.iter().zip(found) {
                same_type(*declared, *found)?;
            }
            return Ok(());
        }
        let arity: usize = self.find_member(step.ty, name)?.member.types.len();
        let found: &[TypeId] = self.constructor_arguments(step, arity, part_types);
        self.check_member(step.context, step.ty, Kind::Variant, name, found)
    }

    /// The types of the arguments that a step gives to a constructor which takes `arity` of them.
    fn constructor_arguments<'t>(
        &self,
        step: &Step,
        arity: usize,
        part_types: &'t [TypeId],
    ) -> &'t [TypeId]
    where
        'c: 't,
    {
        let certificate = self.certificate;
        let (&[part], &[part_type]) = (&certificate[step.term].parts[..], part_types) else {
            return part_types;
        };
        match (arity, &certificate[part].form, &certificate[part_type]) {
            // In a pattern, `C _` matches even a constructor with no argument.
            (0, Form::Any, _) => &[],
            // Several arguments must be written as a tuple, or as `_` in a pattern. A variable of a
            // tuple type is one argument, as in OCaml, and so has the wrong arity.
            (2.., Form::Tuple | Form::Any, Type::Con(Head::Tuple, components)) => components,
            _ => part_types,
        }
    }

    /// `{ x₁ = e₁; … }` gives every field of its type.
    pub(super) fn check_record(
        &mut self,
        step: &Step,
        fields: &[NameId],
        values: &[TypeId],
    ) -> Checked {
        let omitted: Vec<TypeId> = self.check_written_fields(step, fields, values)?;
        ensure(omitted.is_empty(), WRONG_FIELDS)
    }

    /// `{ e with x₁ = e₁; … }` may have another type than `e`, but the fields that it copies
    /// must keep theirs.
    pub(super) fn check_update(
        &mut self,
        step: &Step,
        base: TypeId,
        fields: &[NameId],
        values: &[TypeId],
    ) -> Checked {
        let copied: Vec<TypeId> = self.check_written_fields(step, fields, values)?;
        self.check_fields_keep_their_types(base, step.ty, fields[0], &copied)?;
        Ok(())
    }

    /// The field of this name in `record` has the type `found`.
    pub(super) fn check_field(
        &mut self,
        context: ContextId,
        record: TypeId,
        field: NameId,
        found: TypeId,
    ) -> Checked {
        self.check_member(context, record, Kind::Record, field, &[found])
    }

    /// `e.x ← e′`
    pub(super) fn check_set_field(
        &mut self,
        step: &Step,
        record: TypeId,
        field: NameId,
        value: TypeId,
    ) -> Checked {
        self.check_field(step.context, record, field, value)?;
        ensure(
            self.find_member(record, field)?.member.mutable,
            Violation::Immutable(field),
        )?;
        self.certificate.require_base_type(Head::Unit, step.ty)
    }

    /// Requires at least one field to be written, each at its type in the step's record type.
    /// Returns the declared types of the fields that are not written.
    pub(super) fn check_written_fields(
        &mut self,
        step: &Step,
        fields: &[NameId],
        values: &[TypeId],
    ) -> Checked<Vec<TypeId>> {
        ensure(
            !fields.is_empty() && fields.len() == values.len(),
            Violation::WrongForm,
        )?;
        for (field, value) in fields.iter().zip(values) {
            self.check_field(step.context, step.ty, *field, *value)?;
        }
        self.omitted_field_types(step.ty, fields)
    }

    /// The declared types of the fields other than `written`, which names some and none twice.
    pub(super) fn omitted_field_types(
        &mut self,
        record: TypeId,
        written: &[NameId],
    ) -> Checked<Vec<TypeId>> {
        // A field may answer to two names, so repeats are found by the name that it is declared with.
        let mut declared_names: HashSet<NameId> = HashSet::new();
        for name in written {
            let field: &Member = self.find_member(record, *name)?.member;
            ensure(declared_names.insert(field.name), WRONG_FIELDS)?;
        }
        let declaration: DataId = self.find_member(record, written[0])?.declaration;
        let fields: &[Member] = &self.certificate[declaration].members;
        self.spend(fields.len())?;
        let omitted = fields
            .iter()
            .filter(|field| !declared_names.contains(&field.name));
        Ok(omitted.map(|field| field.types[0]).collect())
    }

    /// Requires `old` and `new` to be instances of one record, which has `some_field`, and to
    /// agree on each parameter that the declared types `kept` mention. Returns those arguments.
    pub(super) fn check_fields_keep_their_types(
        &mut self,
        old: TypeId,
        new: TypeId,
        some_field: NameId,
        kept: &[TypeId],
    ) -> Checked<Vec<TypeId>> {
        let in_old: FoundMember = self.find_member(old, some_field)?;
        let in_new: FoundMember = self.find_member(new, some_field)?;
        ensure(
            in_old.declaration == in_new.declaration,
            Violation::Mismatch {
                needed: new,
                found: old,
            },
        )?;
        let parameters: &[TypeId] = &self.certificate[in_old.declaration].parameters;
        let mut agreed: Vec<TypeId> = Vec::new();
        for variable in self.types.variables(kept)? {
            if let Ok(position) = parameters.binary_search(&variable) {
                same_type(in_old.arguments[position], in_new.arguments[position])?;
                agreed.push(in_old.arguments[position]);
            }
        }
        Ok(agreed)
    }
}
