//! Records: building, matching and updating them, and reading and setting their fields.

use super::Inference;
use super::patterns::PatternVariable;
use crate::infer::derivation::TypeSoFar;
use crate::infer::errors::{Inferred, Malformed, NameKind, Problem, TypeError, Unbound};
use crate::infer::expected::{Expected, Reason};
use crate::infer::types::{Constructed, Ty, TyList};
use crate::ir::view::Fields;
use crate::kernel::certificate::{DataId, Head, Kind, Member, NameId, Rule, TermId, TypeId};
use rustc_hash::FxHashSet;

/// Whether a term has to name every field of its record.
#[derive(Clone, Copy, PartialEq)]
enum Coverage {
    AllFields,
    SomeFields,
}

/// One `name = value` of a record, an update or a record pattern.
#[derive(Clone, Copy)]
struct WrittenField {
    name: NameId,
    value: TermId,
    position_in_term: usize,
    position_in_type: usize,
}

/// A record term whose fields are about to be typed.
struct OpenRecord {
    term: TermId,
    data: DataId,
    instance: Constructed,
    /// In the order of the declaration, which is the order in which OCaml types them.
    fields: Vec<WrittenField>,
}

impl OpenRecord {
    fn is_written_in_order(&self) -> bool {
        self.fields.is_sorted_by_key(|field| field.position_in_term)
    }
}

impl<'p> Inference<'p, '_> {
    /// If `ᾱ t = {x₁ : τ₁; …}`, then Γ ⊢ eᵢ : τᵢ[τ̄/ᾱ] gives Γ ⊢ {x₁ = e₁; …} : τ̄ t.
    pub(super) fn infer_record(
        &mut self,
        term: TermId,
        fields: Fields,
        expected: Expected,
    ) -> Inferred<Ty> {
        self.begin(Rule::Form, term, expected);
        let data = self.choose_record(term, fields.names, expected.ty(), Coverage::AllFields)?;
        let record: OpenRecord = self.open_record(term, data, fields, expected)?;
        self.infer_field_values(&record, expected)?;
        if fields.names.len() < self.tables[data].members.len() {
            let omitted: Vec<&Member> = self.omitted_fields(data, fields.names);
            let names: Vec<NameId> = omitted.iter().map(|member| member.name).collect();
            return Err(TypeError::malformed(term, Malformed::MissingFields(names)));
        }
        Ok(self.conclude(record.instance.ty))
    }

    /// `{e with x₁ = e₁; …}` is typed as a record. The type of `e` must be the same, but for the
    /// parameters that only the new fields mention.
    pub(super) fn infer_update(
        &mut self,
        term: TermId,
        base: TermId,
        fields: Fields,
        expected: Expected,
    ) -> Inferred<Ty> {
        self.begin(Rule::Form, term, expected);
        let base_type: Ty = self.infer(base, Expected::Anything)?;
        let guide: Option<Ty> = if self.is_informative(expected) {
            expected.ty()
        } else {
            Some(base_type)
        };
        let data: DataId = self.choose_record(term, fields.names, guide, Coverage::SomeFields)?;
        let record: OpenRecord = self.open_record(term, data, fields, expected)?;
        self.infer_field_values(&record, expected)?;
        // OCaml ties the base to the result last. So in `{r with x = r.x + 1}`, the type of the
        // whole does not help to choose the second `x`.
        let old: Constructed = self.retype_record(data, record.instance.arguments, fields.names);
        self.check_against(
            base,
            base_type,
            Expected::because(old.ty, Reason::PartOf(term)),
        )?;
        Ok(self.conclude(record.instance.ty))
    }

    /// A record pattern is typed as a record, but may leave fields out.
    pub(super) fn infer_record_pattern(
        &mut self,
        term: TermId,
        fields: Fields,
        expected: Expected,
    ) -> Inferred<Ty> {
        self.begin(Rule::Pattern, term, expected);
        let data = self.choose_record(term, fields.names, expected.ty(), Coverage::SomeFields)?;
        let record: OpenRecord = self.open_record(term, data, fields, expected)?;
        if record.is_written_in_order() {
            for &field in &record.fields {
                let field_type: Expected = self.expected_of_field(&record, field)?;
                self.infer_pattern(field.value, field_type)?;
            }
        } else {
            self.infer_permuted_field_patterns(&record)?;
        }
        self.check_against(term, record.instance.ty, expected)?;
        Ok(self.conclude(record.instance.ty))
    }

    /// The kernel wants a pattern's variables in the order of the text, whatever the order of the
    /// work. So those of each field are held apart until all are typed.
    fn infer_permuted_field_patterns(&mut self, record: &OpenRecord) -> Inferred {
        let first: usize = self.pattern_variables.len();
        let mut by_field: Vec<Vec<PatternVariable>> = vec![Vec::new(); record.fields.len()];
        for &field in &record.fields {
            let field_type: Expected = self.expected_of_field(record, field)?;
            self.infer_pattern(field.value, field_type)?;
            by_field[field.position_in_term] = self.pattern_variables.split_off(first);
        }
        for variable in by_field.into_iter().flatten() {
            // A variable is moved once for each such record around it.
            self.types.spend_work()?;
            self.pattern_variables.push(variable);
        }
        Ok(())
    }

    /// If `ᾱ t = {x : τ; …}`, then Γ ⊢ e : τ̄ t gives Γ ⊢ e.x : τ[τ̄/ᾱ].
    pub(super) fn infer_field(
        &mut self,
        term: TermId,
        record: TermId,
        field: NameId,
        expected: Expected,
    ) -> Inferred<Ty> {
        self.begin(Rule::Form, term, expected);
        let found: Ty = self.infer(record, Expected::Anything)?;
        let data: DataId = self.choose_record(term, &[field], Some(found), Coverage::SomeFields)?;
        let position: usize = self.position_of_field(term, data, field)?;
        let instance: Constructed = self.fresh_record(data);
        self.check_against(
            record,
            found,
            Expected::because(instance.ty, Reason::PartOf(term)),
        )?;
        let ty: Ty = self.field_type(data, position, instance.arguments)?;
        self.check_against(term, ty, expected)?;
        Ok(self.conclude(ty))
    }

    /// If `e.x` has type τ and x is mutable, then Γ ⊢ v : τ gives Γ ⊢ e.x <- v : unit.
    pub(super) fn infer_set_field(
        &mut self,
        term: TermId,
        record: TermId,
        field: NameId,
        value: TermId,
        expected: Expected,
    ) -> Inferred<Ty> {
        self.begin(Rule::Form, term, expected);
        let found: Ty = self.infer(record, Expected::Anything)?;
        let data: DataId = self.choose_record(term, &[field], Some(found), Coverage::SomeFields)?;
        let position: usize = self.position_of_field(term, data, field)?;
        let instance: Constructed = self.fresh_record(data);
        let record_type = Expected::because(instance.ty, Reason::PartOf(term));
        // If nothing is known of the record's type, OCaml leaves it so until the value is typed.
        if !self.types.is_unknown(found) {
            self.check_against(record, found, record_type)?;
        }
        if !self.tables[data].members[position].mutable {
            return Err(TypeError::malformed(term, Malformed::ImmutableField(field)));
        }
        let ty: Ty = self.field_type(data, position, instance.arguments)?;
        self.infer(value, Expected::because(ty, Reason::PartOf(term)))?;
        self.check_against(record, found, record_type)?;
        self.conclude_base(term, Head::Unit, expected)
    }

    /// The record type that some fields belong to. It is `guide` if that has the first of them.
    /// Otherwise it is the latest that fits them, and failing that the one to blame.
    fn choose_record(
        &self,
        term: TermId,
        names: &[NameId],
        guide: Option<Ty>,
        coverage: Coverage,
    ) -> Inferred<DataId> {
        let has = |data: DataId, name: NameId| self.members.position(data, name).is_some();
        if let Some(Head::Data(data)) = guide.and_then(|ty| self.types.head(ty))
            && self.tables[data].kind == Kind::Record
            && has(data, names[0])
        {
            return Ok(data);
        }
        // Not every field need be in scope: in `{M.x = 1; y = 2}` the first says where both are.
        let mut by_name = names.iter().map(|name| self.members.records_with(*name));
        let declared: &[DataId] = by_name.find(|records| !records.is_empty()).unwrap_or(&[]);
        let opened: Option<DataId> = self.opened_declaration(term);
        let latest_first = || opened.into_iter().chain(declared.iter().rev().copied());
        let has_all = |data: &DataId| names.iter().all(|name| has(*data, *name));
        let fits = |data: &DataId| {
            let has_others: bool = self.tables[*data].members.len() != names.len();
            has_all(data) && !(coverage == Coverage::AllFields && has_others)
        };
        latest_first()
            .find(fits)
            .or_else(|| latest_first().find(has_all))
            .or_else(|| latest_first().next())
            .ok_or_else(|| self.unbound_field(term, names[0]))
    }

    fn unbound_field(&self, term: TermId, name: NameId) -> Box<TypeError> {
        let unbound = Unbound {
            kind: NameKind::Field,
            name,
            in_scope: self.members.field_names().collect(),
            missing_rec: None,
        };
        TypeError::at(term, Problem::Unbound(unbound))
    }

    pub(super) fn position_of_field(
        &self,
        term: TermId,
        record: DataId,
        field: NameId,
    ) -> Inferred<usize> {
        if let Some(position) = self.members.position(record, field) {
            return Ok(position);
        }
        if self.members.records_with(field).is_empty() {
            return Err(self.unbound_field(term, field));
        }
        Err(TypeError::malformed(
            term,
            Malformed::NoSuchField { record, field },
        ))
    }

    /// Gives a record term its type, and finds its fields in the declaration.
    fn open_record(
        &mut self,
        term: TermId,
        data: DataId,
        fields: Fields,
        expected: Expected,
    ) -> Inferred<OpenRecord> {
        let instance: Constructed = self.fresh_record(data);
        // If nothing is known of the expected type, OCaml leaves it so until the fields are typed.
        if self.is_informative(expected) {
            self.check_against(term, instance.ty, expected)?;
        }
        self.derivation
            .set_type_so_far(TypeSoFar::Known(instance.ty));

        let mut written: Vec<WrittenField> = Vec::with_capacity(fields.names.len());
        for (position_in_term, (name, value)) in fields.iter().enumerate() {
            written.push(WrittenField {
                name,
                value,
                position_in_term,
                position_in_type: self.position_of_field(term, data, name)?,
            });
        }
        written.sort_by_key(|field| field.position_in_type);
        for [first, second] in written.array_windows() {
            if first.position_in_type == second.position_in_type {
                let repeated = Malformed::RepeatedField(second.name);
                return Err(TypeError::malformed(second.value, repeated));
            }
        }

        let record = OpenRecord {
            term,
            data,
            instance,
            fields: written,
        };
        if !record.is_written_in_order() {
            self.derivation.allow_any_order();
        }
        Ok(record)
    }

    fn infer_field_values(&mut self, record: &OpenRecord, expected: Expected) -> Inferred {
        for &field in &record.fields {
            let field_type: Expected = self.expected_of_field(record, field)?;
            self.infer(field.value, field_type)?;
        }
        self.check_against(record.term, record.instance.ty, expected)?;
        Ok(())
    }

    fn expected_of_field(
        &mut self,
        record: &OpenRecord,
        field: WrittenField,
    ) -> Inferred<Expected> {
        let arguments: TyList = record.instance.arguments;
        let ty: Ty = self.field_type(record.data, field.position_in_type, arguments)?;
        Ok(Expected::because(ty, Reason::PartOf(record.term)))
    }

    fn fresh_record(&mut self, data: DataId) -> Constructed {
        let parameter_count: usize = self.tables[data].parameters.len();
        self.types
            .construct_fresh(Head::Data(data), parameter_count)
    }

    /// The type of a field, where the record's parameters are `instance`.
    pub(super) fn field_type(
        &mut self,
        data: DataId,
        position: usize,
        instance: TyList,
    ) -> Inferred<Ty> {
        let declaration = &self.tables[data];
        let declared: TypeId = declaration.members[position].types[0];
        self.convert_declared(declared, &declaration.parameters, instance)
    }

    /// The fields of a record type other than `names`.
    fn omitted_fields(&self, data: DataId, names: &[NameId]) -> Vec<&'p Member> {
        let position = |name: &NameId| self.members.position(data, *name);
        let written: FxHashSet<usize> = names.iter().filter_map(position).collect();
        let mut omitted: Vec<&Member> = Vec::new();
        for (position, member) in self.tables[data].members.iter().enumerate() {
            if !written.contains(&position) {
                omitted.push(member);
            }
        }
        omitted
    }

    /// The most general type of a record that agrees with one of `instance` in every field but
    /// `changed`. A parameter that the other fields do not mention becomes a fresh variable.
    pub(super) fn retype_record(
        &mut self,
        data: DataId,
        instance: TyList,
        changed: &[NameId],
    ) -> Constructed {
        let kept_fields: Vec<&Member> = self.omitted_fields(data, changed);
        let kept_types: Vec<TypeId> = kept_fields.iter().map(|field| field.types[0]).collect();
        let kept_parameters: Vec<TypeId> = self.tables.variables_of(&kept_types);
        let mut arguments: Vec<Ty> = self.types.items(instance).to_vec();
        for (argument, parameter) in arguments.iter_mut().zip(&self.tables[data].parameters) {
            if !kept_parameters.contains(parameter) {
                *argument = self.types.fresh();
            }
        }
        self.types.construct(Head::Data(data), &arguments)
    }
}
