//! The forms that expressions and patterns share, and the choice of constructors and fields.
//!
//! Where several types have a member of one name, the type that is wanted decides; failing that,
//! the latest declaration does, as in OCaml.

use super::faults::Cause;
use super::*;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Members {
    /// The position of each member in its declaration, under its full name and its short one.
    positions: FxHashMap<(DataId, NameId), usize>,
    /// The latest variant with each constructor, and the row of the context that declared it.
    constructors: FxHashMap<NameId, (DataId, ContextId)>,
    /// The records with each field, the latest last.
    pub fields: FxHashMap<NameId, Vec<DataId>>,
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

    pub(super) fn member(&self, id: DataId, name: NameId) -> Option<&'p Member> {
        self.data
            .positions
            .get(&(id, name))
            .map(|position| &self.program[id].members[*position])
    }

    /// The declaration of a type, if it is of this kind and has this member.
    pub(super) fn owner(
        &self,
        ty: Option<Ty<'a>>,
        kind: Kind,
        name: NameId,
    ) -> Option<(DataId, &'p Member)> {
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
}
