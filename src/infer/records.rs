//! Records: which type some fields belong to, and their reading, setting and updating.

use super::data::Parts;
use super::faults::Cause;
use super::*;
use rustc_hash::FxHashSet;

impl<'p, 'a> Inference<'p, 'a> {
    /// The record that some fields belong to: the one wanted, else the latest that has them all
    /// (and no others, if they must be `complete`), else the latest that has the first.
    pub(super) fn record_type(
        &self,
        term: TermId,
        names: &[NameId],
        wanted: Option<Ty<'a>>,
        complete: bool,
    ) -> Inferred<'a, DataId> {
        if let Some((id, _)) = self.owner(wanted, Kind::Record, names[0]) {
            return Ok(id);
        }
        let candidates = || {
            names
                .iter()
                .find_map(|name| self.data.fields.get(name))
                .into_iter()
                .flatten()
                .rev()
                .copied()
        };
        let has_all = |id: &DataId| names.iter().all(|name| self.member(*id, *name).is_some());
        let exact = |id: &DataId| {
            has_all(id) && (!complete || self.program[*id].members.len() == names.len())
        };
        let found = candidates()
            .find(exact)
            .or_else(|| candidates().find(has_all))
            .or_else(|| candidates().next());
        found.map_or_else(|| self.unbound_field(term, names[0]), Ok)
    }

    fn unbound_field<T>(&self, term: TermId, name: NameId) -> Inferred<'a, T> {
        let known: Vec<NameId> = self.data.fields.keys().copied().collect();
        Fault::at(
            term,
            Cause::Unbound {
                kind: "field",
                name,
                known,
                missing_rec: None,
            },
        )
    }

    fn field_of(&self, term: TermId, id: DataId, name: NameId) -> Inferred<'a, &'p Member> {
        match self.member(id, name) {
            Some(member) => Ok(member),
            None if !self.data.fields.contains_key(&name) => self.unbound_field(term, name),
            None => {
                let (record, name) = (&self.program[self.program[id].name], &self.program[name]);
                Fault::plain(
                    term,
                    format!("the record type {record} has no field {name}"),
                )
            }
        }
    }

    /// Types the fields that are written, and returns the others.
    pub(super) fn fields(
        &mut self,
        term: TermId,
        id: DataId,
        arguments: &[Ty<'a>],
        values: &[TermId],
        typed: Parts<'_, 'p, 'a>,
    ) -> Inferred<'a, Vec<&'p Member>> {
        let (Form::Record(names) | Form::Update(names)) = &self.program[term].form else {
            return Ok(Vec::new());
        };
        let data: &Declaration = &self.program[id];
        let mut seen: FxHashSet<NameId> = FxHashSet::default();
        for (name, value) in names.iter().zip(values) {
            let member: &Member = self.field_of(term, id, *name)?;
            if !seen.insert(member.name) {
                return Fault::plain(
                    *value,
                    format!("the field {} is given twice", &self.program[*name]),
                );
            }
            let ty: Ty = self.written(member.types[0], &data.parameters, arguments)?;
            typed(self, *value, Want::new(ty, Why::Member(term)))?;
        }
        Ok(data
            .members
            .iter()
            .filter(|member| !seen.contains(&member.name))
            .collect())
    }

    /// `e.x` and `e.x <- v`
    pub(super) fn field(&mut self, term: TermId, want: Want<'a>) -> Inferred<'a, Ty<'a>> {
        let Term { form, parts } = &self.program[term];
        let (Form::Field(name) | Form::SetField(name)) = *form else {
            return Fault::plain(term, "this is no field");
        };
        let found: Ty = self.expression(parts[0], Want::ANY)?;
        let id: DataId = self.record_type(term, &[name], Some(found), false)?;
        let (member, parameters) = (self.field_of(term, id, name)?, &self.program[id].parameters);
        let arguments: &[Ty] = self.record_of(term, found, id)?;
        let mut ty: Ty = self.written(member.types[0], parameters, arguments)?;
        if let Some(value) = parts.get(1) {
            if !member.mutable {
                return Fault::plain(
                    term,
                    format!("the field {} is not mutable", &self.program[name]),
                );
            }
            self.expression(*value, Want::new(ty, Why::Member(term)))?;
            ty = self.atom(Head::Unit);
        }
        self.fit(term, ty, want)
    }

    /// Requires the first part of `term`, of type `found`, to be this record; gives its arguments.
    fn record_of(&mut self, term: TermId, found: Ty<'a>, id: DataId) -> Inferred<'a, &'a [Ty<'a>]> {
        if let Some(arguments) = found.arguments(Head::Data(id)) {
            return Ok(arguments);
        }
        let (record, arguments) = self.built(
            false,
            term,
            Head::Data(id),
            self.program[id].parameters.len(),
            Want::ANY,
        )?;
        self.fit(
            self.program[term].parts[0],
            found,
            Want::new(record, Why::Member(term)),
        )
        .map(|_| arguments)
    }

    /// `{ e with … }`, which may change the parameters that no kept field mentions.
    pub(super) fn update(&mut self, term: TermId, want: Want<'a>) -> Inferred<'a, Ty<'a>> {
        let Term {
            form: Form::Update(names),
            parts,
        } = &self.program[term]
        else {
            return Fault::plain(term, "this is no update");
        };
        let base: Ty = self.expression(parts[0], Want::ANY)?;
        let guide: Option<Ty> = if want.is_known() { want.ty } else { Some(base) };
        let id: DataId = self.record_type(term, names, guide, false)?;
        let old: &[Ty] = self.record_of(term, base, id)?;
        let (ty, arguments) = self.retyped(id, old, names);
        self.fit(term, ty, want)?;
        self.fields(term, id, &arguments, &parts[1..], &mut Self::expression)
            .map(|_| ty)
    }

    /// A record type and its arguments: the `old` ones where a field other than `names` mentions
    /// the parameter, and fresh ones elsewhere.
    pub(super) fn retyped(
        &mut self,
        id: DataId,
        old: &[Ty<'a>],
        names: &[NameId],
    ) -> (Ty<'a>, Vec<Ty<'a>>) {
        let data: &Declaration = &self.program[id];
        let written = names
            .iter()
            .filter_map(|name| Some(self.member(id, *name)?.name));
        let written: FxHashSet<NameId> = written.collect();
        let others = data.members.iter().filter(|m| !written.contains(&m.name));
        let kept: Vec<TypeId> = others.map(|member| member.types[0]).collect();
        let kept: Vec<TypeId> = self.program.variables_of(&kept);
        let argument = |(parameter, old): (&TypeId, &Ty<'a>)| match kept.contains(parameter) {
            true => *old,
            false => self.types.fresh(),
        };
        let arguments: Vec<Ty> = data.parameters.iter().zip(old).map(argument).collect();
        (self.types.con(Head::Data(id), &arguments), arguments)
    }
}
