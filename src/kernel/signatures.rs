//! One rule for every form that binds nothing, as an expression or as a pattern: each part is
//! typed in the same context, and the types fit the form's signature.
//!
//! ```text
//! Γ ⊢ e₁ : τ₁  …  Γ ⊢ eₙ : τₙ    F : τ₁ … τₙ ⇒ τ
//! ────────────────────────────────────────────── Form, Pattern
//!             Γ ⊢ F(e₁, …, eₙ) : τ
//! ```

use super::*;

const FIELDS: &str = "a field is missing or repeated";

fn all(needed: TypeId, types: &[TypeId]) -> Checked {
    types.iter().try_for_each(|found| same(needed, *found))
}

fn pairwise(needed: &[TypeId], found: &[TypeId]) -> Checked {
    (needed.iter().zip(found)).try_for_each(|(a, b)| same(*a, *b))
}

impl<'c> Checker<'c> {
    pub fn signature(&mut self, step: &'c Step) -> Checked {
        use Form::*;
        let Term { form, parts } = &self.c[step.term];
        let (pattern, ty) = (step.rule == Rule::Pattern, step.ty);
        let mut types: Vec<TypeId> = Vec::with_capacity(parts.len());
        for part in parts {
            let premise = self.take(step.context, *part, pattern)?;
            types.push(self.monotype(self.c[premise].ty)?);
        }
        let element = |head: Head| self.split(head, ty).map(|[element]| element);
        let condition = |test: &TypeId| self.is(Head::Bool, *test);
        let unit = self.is(Head::Unit, ty);
        let written = |i: usize| &self.c[parts[i]].form;
        let is_false = |form: &Form| matches!(form, Literal(text) if &self.c[*text] == "false");
        match (form, &types[..], pattern) {
            (Literal(text), [], _) => self.is(self.literals[text.row()].ok_or(WrongForm)?, ty),
            (Annot(written), [inner], _) => same(*inner, ty).and(self.annotation(*written, ty)),
            (Tuple, _, _) => match &self.c[ty] {
                Type::Con(Head::Tuple, ts) if ts.len() == types.len() => pairwise(&types, ts),
                _ => Err(WrongHead {
                    needed: Head::Tuple,
                    found: ty,
                }),
            },
            (List, _, _) => all(element(Head::List)?, &types),
            (Array, _, _) => all(element(Head::Array)?, &types),
            (Lazy, [inner], _) => same(element(Head::Lazy)?, *inner),
            (Cons, [head, tail], _) => same(element(Head::List)?, *head).and(same(ty, *tail)),
            (Construct(name), [], _) => self.construct(ty, *name, None, &[]),
            (Construct(name), [_], _) => self.construct(ty, *name, Some(written(0)), &types),
            (Record(names), _, true) => self.fields(ty, names, &types).map(drop),

            (If, [test, yes, no], false) => condition(test).and(all(ty, &[*yes, *no])),
            (If, [test, yes], false) => condition(test).and(unit).and(same(ty, *yes)),
            (Seq, [_, last], false) => same(*last, ty),
            (Assert, [_], false) if is_false(written(0)) => Ok(()),
            (While, [test, _], false) | (Assert, [test], false) => condition(test).and(unit),
            (Record(xs), _, false) => need(self.fields(ty, xs, &types)?.is_empty(), FIELDS),
            (Update(names), [base, types @ ..], false) => {
                let kept = self.fields(ty, names, types)?;
                self.agree([*base, ty], names[0], &kept).map(drop)
            }
            (Field(name), [record], false) => self.fits(*record, Kind::Record, *name, &[ty]),
            (SetField(name), [record, value], false) => {
                self.fits(*record, Kind::Record, *name, &[*value])?;
                ensure(self.member(*record, *name)?.1.mutable, Immutable(*name)).and(unit)
            }

            (Var(_) | Any, [], true) => Ok(()),
            (Or, [_, _, ..], true) => all(ty, &types).and(self.same_names(&step.premises)),
            (Range, [_, _], true) if matches!([0, 1].map(written), [Literal(_), Literal(_)]) => {
                self.is(Head::Char, ty).and(all(ty, &types))
            }
            (Raised, [exn], true) => self.is(Head::Exn, *exn),
            (As(_), [inner], true) if self.premises.is_empty() => same(*inner, ty),
            // A second typing of the same pattern, which `rebuilt` examines.
            (As(_), [p], true) => self.take(step.context, parts[0], true).and(same(*p, ty)),
            _ => Err(WrongForm),
        }
    }

    /// `ty` is the written type, each variable standing for its meaning in the context.
    /// A variable with no meaning is a wildcard.
    fn annotation(&mut self, written: TypeId, ty: TypeId) -> Checked {
        self.scope()?;
        let meaning = |a: TypeId| match self.scope.meanings[a.row()] {
            Some(Binding::Meaning(_, ty)) => Some(*ty),
            _ => None,
        };
        self.types.instance(written, ty, &meaning)
    }

    /// The declaration that `ty` applies, its constructor or field `x`, and the arguments.
    pub fn member(&self, ty: TypeId, x: NameId) -> Checked<(DataId, &'c Member, &'c [TypeId])> {
        let Type::Con(Head::Data(id), arguments) = &self.c[ty] else {
            return Err(NoSuchMember { name: x, ty });
        };
        let member = self.members.get(&(*id, x));
        Ok((*id, member.ok_or(NoSuchMember { name: x, ty })?, arguments))
    }

    /// `owner` is in the context and of this kind, and its member `x` has the types `found`.
    fn fits(&mut self, owner: TypeId, kind: Kind, x: NameId, found: &[TypeId]) -> Checked {
        let (id, member, arguments) = self.member(owner, x)?;
        ensure(self.c[id].kind == kind, NoSuchMember { name: x, ty: owner })?;
        ensure(self.scope()?.data[id.row()].is_some(), Unbound(x))?;
        ensure(member.types.len() == found.len(), WrongArity(x))?;
        let parameters = &self.c[id].parameters;
        let image = |a: TypeId| Some(parameters.binary_search(&a).map_or(a, |i| arguments[i]));
        (member.types.iter().zip(found)).try_for_each(|(d, f)| self.types.instance(*d, *f, &image))
    }

    /// Several arguments are written as a tuple; in a pattern, `_` stands for any number.
    fn construct(&mut self, ty: TypeId, x: NameId, part: Option<&Form>, of: &[TypeId]) -> Checked {
        let exception = self.is(Head::Exn, ty).is_ok();
        let declared: &[TypeId] = match self.scope()?.names[x.row()] {
            Some(Binding::Exception(_, arguments)) if exception => arguments,
            _ => &self.member(ty, x)?.1.types,
        };
        let found: &[TypeId] = match (declared.len(), part, of.first().map(|t| &self.c[*t])) {
            (0, Some(Form::Any), _) => &[],
            (2.., Some(Form::Tuple | Form::Any), Some(Type::Con(Head::Tuple, types))) => types,
            _ => of,
        };
        if !exception {
            return self.fits(ty, Kind::Variant, x, found);
        }
        ensure(declared.len() == found.len(), WrongArity(x)).and(self.types.spend(found.len()))?;
        pairwise(declared, found)
    }

    /// Checks the fields written, and returns the declared types of the others.
    fn fields(&mut self, record: TypeId, xs: &[NameId], types: &[TypeId]) -> Checked<Vec<TypeId>> {
        ensure(!xs.is_empty() && xs.len() == types.len(), WrongForm)?;
        (xs.iter().zip(types)).try_for_each(|(x, t)| self.fits(record, Kind::Record, *x, &[*t]))?;
        self.omitted(record, xs)
    }

    /// The declared types of the fields other than `xs`, which names some and none twice.
    pub fn omitted(&mut self, record: TypeId, xs: &[NameId]) -> Checked<Vec<TypeId>> {
        let mut written: HashSet<NameId> = HashSet::new();
        for x in xs {
            need(written.insert(self.member(record, *x)?.1.name), FIELDS)?;
        }
        let members = &self.c[self.member(record, xs[0])?.0].members;
        self.types.spend(members.len())?;
        let others = members.iter().filter(|m| !written.contains(&m.name));
        Ok(others.map(|member| member.types[0]).collect())
    }

    /// Two types of the record with the field `x` agree on each parameter that the `kept` fields
    /// mention. Returns what stands for those parameters.
    pub fn agree(&mut self, of: [TypeId; 2], x: NameId, kept: &[TypeId]) -> Checked<Vec<TypeId>> {
        let ((id, _, old), (other, _, new)) = (self.member(of[0], x)?, self.member(of[1], x)?);
        ensure(
            id == other,
            Mismatch {
                needed: of[1],
                found: of[0],
            },
        )?;
        let kept = self.types.variables(kept)?;
        let fixed = (kept.iter()).filter_map(|a| self.c[id].parameters.binary_search(a).ok());
        (fixed.map(|i| same(old[i], new[i]).and(Ok(old[i])))).collect()
    }
}
