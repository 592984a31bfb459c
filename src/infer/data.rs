//! The forms that expressions and patterns share, and the choice of constructors and fields.
//!
//! Where several types have a member of one name, the type that is wanted decides; failing that,
//! the latest declaration does, as in OCaml.

use super::faults::Cause;
use super::*;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(super) struct Members {
    /// The position of each member in its declaration, under its full name and its short one.
    positions: FxHashMap<(DataId, NameId), usize>,
    /// The latest variant with each constructor, and the row of the context that declared it.
    constructors: FxHashMap<NameId, (DataId, ContextId)>,
    /// The records with each field, the latest last.
    fields: FxHashMap<NameId, Vec<DataId>>,
    pub literals: FxHashMap<NameId, Head>,
}

impl Members {
    pub fn constructors(&self) -> impl Iterator<Item = NameId> {
        self.constructors.keys().copied()
    }
}

/// How the parts of a form are typed: as expressions, or as patterns.
pub(super) type Parts<'f, 'p, 'a> =
    &'f mut dyn FnMut(&mut Inference<'p, 'a>, TermId, Want<'a>) -> Inferred<'a, Ty<'a>>;

impl<'p, 'a> Inference<'p, 'a> {
    /// Brings the constructors or fields of a declaration into scope.
    pub(super) fn declare_members(&mut self, id: DataId) {
        let data: &Declaration = &self.program[id];
        for (position, member) in data.members.iter().enumerate() {
            let short: Option<NameId> = self.program[member.name]
                .rsplit_once('.')
                .and_then(|(_, short)| self.program.find_name(short));
            for name in short.into_iter().chain([member.name]) {
                self.data.positions.insert((id, name), position);
            }
            match data.kind {
                Kind::Variant => {
                    let latest: (DataId, ContextId) = (id, self.context.current());
                    self.data.constructors.insert(member.name, latest);
                }
                Kind::Record => self.data.fields.entry(member.name).or_default().push(id),
                _ => {}
            }
        }
    }

    fn member(&self, id: DataId, name: NameId) -> Option<&'p Member> {
        self.data
            .positions
            .get(&(id, name))
            .map(|position| &self.program[id].members[*position])
    }

    /// The declaration of a type, if it is of this kind and has this member.
    fn owner(&self, ty: Option<Ty<'a>>, kind: Kind, name: NameId) -> Option<(DataId, &'p Member)> {
        match ty?.shape() {
            Shape::Con(Head::Data(id), _) if self.program[id].kind == kind => {
                Some((id, self.member(id, name)?))
            }
            _ => None,
        }
    }

    pub(super) fn is_mutable(&self, record: Ty<'a>, name: NameId) -> bool {
        self.owner(Some(record), Kind::Record, name)
            .is_some_and(|(_, member)| member.mutable)
    }

    pub(super) fn structure(
        &mut self,
        is_pattern: bool,
        term: TermId,
        want: Want<'a>,
        typed: Parts<'_, 'p, 'a>,
    ) -> Inferred<'a, Ty<'a>> {
        let Term { form, parts } = &self.program[term];
        let known: bool = want.is_known();
        let (head, count): (Head, usize) = match form {
            Form::Literal(text) => {
                let ty: Ty = self.literal(*text);
                return self.fit_as(is_pattern, term, ty, want);
            }
            Form::Annot(written) => {
                let ty: Ty = self.written(*written, &[], &[])?;
                // A pattern's type comes from outside it, and an expression's from inside.
                if is_pattern {
                    self.fit_as(true, term, ty, want)?;
                }
                typed(self, parts[0], Want::new(ty, Why::Annotation(term)))?;
                return self.fit_as(is_pattern, term, ty, want);
            }
            Form::Construct(name) => return self.construct(is_pattern, term, *name, want, typed),
            Form::Record(names) => {
                let id: DataId = self.record_type(term, names, want.ty, !is_pattern)?;
                let (ty, arguments) = self.built(
                    is_pattern,
                    term,
                    Head::Data(id),
                    self.program[id].parameters.len(),
                    want,
                )?;
                let others: Vec<&Member> = self.fields(term, id, arguments, parts, typed)?;
                if !is_pattern && !others.is_empty() {
                    let missing: Vec<&str> = others
                        .iter()
                        .map(|member| &self.program[member.name])
                        .collect();
                    return Fault::plain(
                        term,
                        format!("this record has no value for {}", missing.join(", ")),
                    );
                }
                return Ok(ty);
            }
            Form::Tuple => (Head::Tuple, parts.len()),
            Form::List | Form::Cons => (Head::List, 1),
            Form::Array => (Head::Array, 1),
            Form::Lazy => (Head::Lazy, 1),
            _ => return Fault::plain(term, "this cannot stand here"),
        };
        let (ty, arguments) = self.built(is_pattern, term, head, count, want)?;
        let mut item: Want = if known { want } else { Want::ANY };
        for (i, part) in parts.iter().enumerate() {
            let wanted: Ty = match form {
                Form::Tuple => arguments[i],
                Form::Cons if i == 1 => ty,
                _ => arguments[0],
            };
            let settled: bool = item.part(wanted).is_known();
            typed(self, *part, item.part(wanted)).map_err(|fault| fault.during(term, ty))?;
            if head != Head::Tuple && i == 0 && !settled {
                item.why = Why::Like(*part);
            }
        }
        Ok(ty)
    }

    fn construct(
        &mut self,
        is_pattern: bool,
        term: TermId,
        name: NameId,
        want: Want<'a>,
        typed: Parts<'_, 'p, 'a>,
    ) -> Inferred<'a, Ty<'a>> {
        let exception: &Context = self.binding(name);
        let wants_exn: bool = want.ty.is_some_and(|ty| ty.arguments(Head::Exn).is_some());
        let latest = self
            .data
            .constructors
            .get(&name)
            .and_then(|(id, at)| Some((*id, self.member(*id, name)?, *at)));
        let carried: Box<[TypeId]>;
        let (head, parameters, declared): (Head, &[TypeId], &[TypeId]) = match (
            self.owner(want.ty, Kind::Variant, name),
            &exception.binding,
            latest,
        ) {
            (None, Binding::Exception(_, types), _)
                if wants_exn || latest.is_none_or(|(.., at)| at < exception.parent) =>
            {
                carried = types.clone();
                (Head::Exn, &[], &carried)
            }
            (Some((id, member)), ..) | (None, _, Some((id, member, _))) => {
                (Head::Data(id), &self.program[id].parameters, &member.types)
            }
            (None, _, None) => {
                let known: Vec<NameId> = self
                    .data
                    .constructors()
                    .chain(self.context.visible())
                    .collect();
                return Fault::at(
                    term,
                    Cause::Unbound {
                        kind: "constructor",
                        name,
                        known,
                        missing_rec: None,
                    },
                );
            }
        };
        let part: Option<TermId> = self.program[term].parts.first().copied();
        let given: usize = match part.map(|part| &self.program[part]) {
            None => 0,
            Some(Term {
                form: Form::Any, ..
            }) => declared.len(),
            Some(Term {
                form: Form::Tuple,
                parts,
            }) if declared.len() > 1 => parts.len(),
            Some(_) => 1,
        };
        if given != declared.len() {
            let (name, takes) = (&self.program[name], counted(declared.len(), "argument"));
            return Fault::plain(
                term,
                format!("the constructor {name} takes {takes}, and is given {given}"),
            );
        }
        let (ty, arguments) = self.built(is_pattern, term, head, parameters.len(), want)?;
        if let Some(part) = part {
            let wanted: Ty = match declared {
                [only] => self.written(*only, parameters, arguments)?,
                _ => {
                    let each = declared
                        .iter()
                        .map(|ty| self.written(*ty, parameters, arguments));
                    let types: Vec<Ty> = each.collect::<Inferred<_>>()?;
                    if types.is_empty() {
                        self.atom(Head::Unit)
                    } else {
                        self.types.con(Head::Tuple, &types)
                    }
                }
            };
            let is_parameter: bool = matches!(declared, [only] if parameters.contains(only));
            typed(
                self,
                part,
                if is_parameter {
                    want.part(wanted)
                } else {
                    Want::new(wanted, Why::Member(term))
                },
            )?;
        }
        Ok(ty)
    }

    /// The record that some fields belong to: the one wanted, else the latest that has them all
    /// (and no others, if they must be `complete`), else the latest that has the first.
    fn record_type(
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
    fn fields(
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
