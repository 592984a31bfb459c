//! The invariants of the tables, checked before any rule.
//!
//! Afterwards every index is in range, names are distinct, schemes occur only at the top of a
//! type, and terms, contexts and steps are trees whose rows refer only to earlier rows.

use super::{Binding::*, *};

pub(super) type Located<T = ()> = Result<T, (Place, Violation)>;

pub(super) fn each<'c, T>(
    table: &'static str,
    rows: &'c [T],
    mut check: impl FnMut(usize, &'c T) -> Checked,
) -> Located {
    let mut rows = rows.iter().enumerate();
    rows.try_for_each(|(i, row)| check(i, row).map_err(|v| (Place::Row { table, row: i }, v)))
}

pub(super) fn below(row: usize, end: usize) -> Checked {
    need(row < end, "it refers to a row that is missing or later")
}

/// Gives a row its one parent, which must come after it.
pub(super) fn adopt(taken: &mut [bool], child: usize, parent: usize) -> Checked {
    below(child, parent)?;
    let first = !replace(&mut taken[child], true);
    need(first, "it uses a term or a step that is used elsewhere")
}

/// The row of each name. No name can pass for other text when a theorem is printed.
pub(super) fn distinct_names(names: &[String]) -> Located<HashMap<&str, NameId>> {
    let mut rows: HashMap<&str, NameId> = HashMap::with_capacity(names.len());
    each("name", names, |row, name| {
        let word = !name.is_empty() && !name.contains(char::is_whitespace);
        let plain = (word || literal_type(name).is_some()) && !name.contains(char::is_control);
        need(plain, "it is neither one word nor a literal on one line")?;
        let earlier = rows.insert(name, NameId(row as u32));
        need(earlier.is_none(), "the name is listed twice")
    })?;
    Ok(rows)
}

impl Certificate {
    pub(super) fn check_shape(&self) -> Located {
        let contexts = self.contexts.len();
        each("header", &[()], |_, _| {
            let known = self.format == FORMAT && self.version == VERSION;
            need(known, "unknown format or version").and(below(self.assumptions.row(), contexts))
        })?;
        each("type", &self.types, |row, ty| self.type_row(row, ty))?;
        each("declaration", &self.declarations, |_, d| self.data_row(d))?;
        let mut terms: Vec<bool> = vec![false; self.terms.len()];
        each("term", &self.terms, |row, term| {
            (term.parts.iter()).try_for_each(|part| adopt(&mut terms, part.row(), row))?;
            self.form(&term.form)
        })?;
        each("context", &self.contexts, |row, c| self.context_row(row, c))?;
        let mut steps: Vec<bool> = vec![false; self.steps.len()];
        each("step", &self.steps, |row, step| {
            below(step.context.row(), contexts)?;
            below(step.term.row(), self.terms.len())?;
            below(step.ty.row(), self.types.len())?;
            (step.premises.iter()).try_for_each(|premise| adopt(&mut steps, premise.row(), row))
        })?;
        each("phrase", &self.phrases, |_, phrase| {
            below(phrase.after.row(), contexts)?;
            adopt(&mut terms, phrase.term.row(), self.terms.len())?;
            (phrase.premises.iter()).try_for_each(|p| adopt(&mut steps, p.row(), self.steps.len()))
        })
    }

    fn name(&self, name: &NameId) -> Checked {
        below(name.row(), self.names.len())
    }

    fn monotypes(&self, types: &[TypeId]) -> Checked {
        let mut rows = types.iter().map(|ty| self.types.get(ty.row()));
        let plain = rows.all(|ty| matches!(ty, Some(Type::Var(_) | Type::Con(..))));
        need(plain, "a type is missing or is a scheme")
    }

    fn variables(&self, types: &[TypeId]) -> Checked {
        let variable = |ty: &TypeId| matches!(self.types.get(ty.row()), Some(Type::Var(_)));
        let ordered = types.is_sorted_by(|a, b| a < b) && types.iter().all(variable);
        need(ordered, "binders must be variables, in increasing order")
    }

    fn type_row(&self, row: usize, ty: &Type) -> Checked {
        match ty {
            Type::Var(name) => name.iter().try_for_each(|name| self.name(name)),
            Type::Forall(quantifiers, body) => {
                need(!quantifiers.is_empty(), "the scheme quantifies nothing")?;
                self.variables(quantifiers).and(self.monotypes(&[*body]))
            }
            Type::Con(head, arguments) => {
                let arity: Option<usize> = match head {
                    Head::Tuple => Some(arguments.len()),
                    Head::Arrow => Some(2),
                    Head::List | Head::Array | Head::Lazy => Some(1),
                    Head::Data(id) => (self.declarations.get(id.row()))
                        .filter(|declaration| declaration.kind != Kind::Abbreviation)
                        .map(|declaration| declaration.parameters.len()),
                    _ => Some(0),
                };
                need(arity == Some(arguments.len()), "no type has this arity")?;
                let finite = self.system.recursive_types || arguments.iter().all(|a| a.row() < row);
                need(finite, "a later row is used, so the type may be cyclic")?;
                self.monotypes(arguments)
            }
        }
    }

    fn data_row(&self, data: &Declaration) -> Checked {
        self.name(&data.name)?;
        self.variables(&data.parameters)?;
        let complete =
            [data.covariant.len(), data.contravariant.len()] == [data.parameters.len(); 2];
        need(complete, "each parameter needs one variance")?;
        let field = |member: &Member| member.types.len() == 1;
        let fits = match (data.kind, &data.members[..]) {
            (Kind::Abstract, members) => members.is_empty(),
            (Kind::Variant, members) => members.iter().all(|member| !member.mutable),
            (Kind::Record, members) => !members.is_empty() && members.iter().all(field),
            (Kind::Abbreviation, members) => matches!(members, [m] if field(m) && !m.mutable),
        };
        need(fits, "a member does not fit the kind of declaration")?;
        (data.members.iter()).try_for_each(|m| self.name(&m.name).and(self.monotypes(&m.types)))
    }

    fn form(&self, form: &Form) -> Checked {
        use Form::{Exception, *};
        match form {
            Var(x) | As(x) | Construct(x) | Field(x) | SetField(x) | Literal(x) => self.name(x),
            Record(fields) | Update(fields) => fields.iter().try_for_each(|x| self.name(x)),
            Let(vs) | LetRec(vs) | Exists(vs) | Scope(vs) | Rigid(vs) => self.variables(vs),
            Annot(ty) => self.monotypes(&[*ty]),
            Types(ids) => (ids.iter()).try_for_each(|id| below(id.row(), self.declarations.len())),
            Exception(x, arguments) => self.name(x).and(self.monotypes(arguments)),
            External(x, ty) => self.name(x).and(below(ty.row(), self.types.len())),
            _ => Ok(()),
        }
    }

    fn context_row(&self, row: usize, context: &Context) -> Checked {
        below(context.parent.row(), row.max(1))?;
        let (empty, end) = (context.binding == Empty, self.types.len());
        need(empty == (row == 0), "row 0, and no other, must be empty")?;
        match &context.binding {
            Empty => Ok(()),
            Constant(x, ty) | Variable(x, ty) => self.name(x).and(below(ty.row(), end)),
            Exception(x, arguments) => self.name(x).and(self.monotypes(arguments)),
            Data(id) => below(id.row(), self.declarations.len()),
            Meaning(a, ty) => self.variables(&[*a]).and(self.monotypes(&[*ty])),
        }
    }
}
