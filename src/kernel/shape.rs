//! The invariants of the tables, checked before any rule. Afterwards:
//!
//! - Every index is in range, so looking a row up cannot panic.
//! - Names are distinct, so two variables with one name are one row, and one hides the other.
//! - A scheme occurs only at the top of a type, and its quantifiers are in increasing order.
//! - No type is cyclic, unless the system allows that.
//! - Terms, contexts and steps refer only to earlier rows, so no step can justify itself.
//! - Terms and steps are trees, so a walk over one takes no longer than its table is long.

use super::certificate::{
    Binding, Certificate, Context, Declaration, Form, Head, Kind, Member, NameId, Type, TypeId,
};
use super::literals::literal_type;
use super::read::Format;
use super::violation::{Checked, Fault, Place, Violation::Malformed, check_rows, ensure};
use std::collections::HashMap;

/// Requires a row to come before `end`.
pub(super) fn in_range(row: usize, end: usize) -> Checked {
    ensure(
        row < end,
        Malformed("it refers to a row that is missing or later"),
    )
}

/// The rows of one table that some other row has taken as a part or a premise.
pub(super) struct Parents {
    has_parent: Vec<bool>,
}

impl Parents {
    pub fn new(rows: usize) -> Self {
        Self {
            has_parent: vec![false; rows],
        }
    }

    /// Gives a row its one parent, which must come after it.
    pub fn adopt(&mut self, child: usize, parent: usize) -> Checked {
        in_range(child, parent)?;
        ensure(
            !self.has_parent[child],
            Malformed("it uses a term or a step that is used elsewhere"),
        )?;
        self.has_parent[child] = true;
        Ok(())
    }

    /// Takes a row as the root of a phrase.
    pub fn adopt_as_root(&mut self, root: usize) -> Checked {
        self.adopt(root, self.has_parent.len())
    }
}

/// Blames the keys that are no table.
pub(super) fn in_header(checked: Checked) -> Result<(), Fault> {
    let place = Place::Row {
        table: "header",
        row: 0,
    };
    checked.map_err(|violation| Fault { place, violation })
}

/// A certificate that was deserialised without `from_json` has not had its header looked at.
pub(super) fn check_header(certificate: &impl Format) -> Result<(), Fault> {
    in_header(ensure(
        certificate.has_known_header(),
        Malformed("unknown format or version"),
    ))
}

/// The row of each name.
pub(super) type NameIndex<'c> = HashMap<&'c str, NameId>;

/// Requires names to be distinct, and each to be one word or one literal. Otherwise a name such
/// as `x : int` or one with a line break could pass for other text when the theorem is printed.
pub(super) fn check_names(names: &[String]) -> Result<NameIndex<'_>, Fault> {
    let mut index: NameIndex = HashMap::with_capacity(names.len());
    check_rows("name", names, |row, name| {
        let is_word: bool = !name.is_empty() && !name.contains(char::is_whitespace);
        let is_plain: bool =
            (is_word || literal_type(name).is_some()) && !name.contains(char::is_control);
        ensure(
            is_plain,
            Malformed("it is neither one word nor a literal on one line"),
        )?;
        let earlier: Option<NameId> = index.insert(name, NameId(row as u32));
        ensure(earlier.is_none(), Malformed("the name is listed twice"))
    })?;
    Ok(index)
}

impl Certificate {
    pub(super) fn check_shape(&self) -> Result<NameIndex<'_>, Fault> {
        check_header(self)?;
        in_header(in_range(self.assumptions.row(), self.contexts.len()))?;
        check_rows("type", &self.types, |row, ty| self.check_type_row(row, ty))?;
        check_rows("declaration", &self.declarations, |_, declaration| {
            self.check_declaration_row(declaration)
        })?;

        let mut terms = Parents::new(self.terms.len());
        check_rows("term", &self.terms, |row, term| {
            for part in &term.parts {
                terms.adopt(part.row(), row)?;
            }
            self.check_form_indices(&term.form)
        })?;
        check_rows("context", &self.contexts, |row, context| {
            self.check_context_row(row, context)
        })?;

        let mut steps = Parents::new(self.steps.len());
        check_rows("step", &self.steps, |row, step| {
            in_range(step.context.row(), self.contexts.len())?;
            in_range(step.term.row(), self.terms.len())?;
            in_range(step.ty.row(), self.types.len())?;
            for premise in &step.premises {
                steps.adopt(premise.row(), row)?;
            }
            Ok(())
        })?;
        check_rows("phrase", &self.phrases, |_, phrase| {
            in_range(phrase.after.row(), self.contexts.len())?;
            terms.adopt_as_root(phrase.term.row())?;
            for premise in &phrase.premises {
                steps.adopt_as_root(premise.row())?;
            }
            Ok(())
        })?;
        check_names(&self.names)
    }

    fn check_type_row(&self, row: usize, ty: &Type) -> Checked {
        match ty {
            Type::Var(None) => Ok(()),
            Type::Var(Some(hint)) => self.require_name(*hint),
            Type::Forall(quantifiers, body) => {
                // Otherwise one type could be written both with and without a `∀`.
                ensure(
                    !quantifiers.is_empty(),
                    Malformed("the scheme quantifies nothing"),
                )?;
                self.require_variables(quantifiers)?;
                self.require_monotypes(&[*body])
            }
            Type::Con(head, arguments) => {
                ensure(
                    self.takes(*head, arguments.len()),
                    Malformed("no type has this arity"),
                )?;
                // This stands in for the occurs check: a cycle needs a row that refers forward.
                let is_finite: bool = arguments.iter().all(|argument| argument.row() < row);
                ensure(
                    is_finite || self.system.recursive_types,
                    Malformed("a later row is used, so the type may be cyclic"),
                )?;
                self.require_monotypes(arguments)
            }
        }
    }

    /// Whether a constructor exists and takes so many arguments.
    fn takes(&self, head: Head, count: usize) -> bool {
        match head {
            Head::Tuple => true,
            Head::Arrow => count == 2,
            Head::List | Head::Array | Head::Lazy => count == 1,
            Head::Data(id) => self.declarations.get(id.row()).is_some_and(|declaration| {
                declaration.kind != Kind::Abbreviation && declaration.parameters.len() == count
            }),
            _ => count == 0,
        }
    }

    fn check_declaration_row(&self, declaration: &Declaration) -> Checked {
        self.require_name(declaration.name)?;
        self.require_variables(&declaration.parameters)?;
        let count: usize = declaration.parameters.len();
        ensure(
            declaration.covariant.len() == count && declaration.contravariant.len() == count,
            Malformed("each parameter needs one variance"),
        )?;
        let has_one_type = |member: &Member| member.types.len() == 1;
        let members: &[Member] = &declaration.members;
        let members_fit: bool = match declaration.kind {
            Kind::Abstract => members.is_empty(),
            Kind::Variant => members.iter().all(|constructor| !constructor.mutable),
            Kind::Record => !members.is_empty() && members.iter().all(has_one_type),
            Kind::Abbreviation => {
                matches!(members, [expansion] if has_one_type(expansion) && !expansion.mutable)
            }
        };
        ensure(
            members_fit,
            Malformed("a member does not fit the kind of declaration"),
        )?;
        for member in members {
            self.require_name(member.name)?;
            self.require_monotypes(&member.types)?;
        }
        Ok(())
    }

    /// The number of a term's parts is left to the rule for its form.
    fn check_form_indices(&self, form: &Form) -> Checked {
        match form {
            Form::Var(name)
            | Form::Literal(name)
            | Form::As(name)
            | Form::Construct(name)
            | Form::Field(name)
            | Form::SetField(name) => self.require_name(*name),
            Form::Record(fields) | Form::Update(fields) => fields
                .iter()
                .try_for_each(|field| self.require_name(*field)),
            Form::Let(variables)
            | Form::LetRec(variables)
            | Form::Exists(variables)
            | Form::Scope(variables)
            | Form::Rigid(variables) => self.require_variables(variables),
            Form::Annot(ty) => self.require_monotypes(&[*ty]),
            Form::Types(group) => group
                .iter()
                .try_for_each(|id| in_range(id.row(), self.declarations.len())),
            Form::Exception(name, arguments) => {
                self.require_name(*name)?;
                self.require_monotypes(arguments)
            }
            Form::External(name, scheme) => {
                self.require_name(*name)?;
                in_range(scheme.row(), self.types.len())
            }
            // The other forms hold no index.
            _ => Ok(()),
        }
    }

    fn check_context_row(&self, row: usize, context: &Context) -> Checked {
        // The empty context is its own parent.
        in_range(context.parent.row(), row.max(1))?;
        let is_empty: bool = context.binding == Binding::Empty;
        ensure(
            is_empty == (row == 0),
            Malformed("row 0, and no other, must be empty"),
        )?;
        match &context.binding {
            Binding::Empty => Ok(()),
            Binding::Constant(name, scheme) | Binding::Variable(name, scheme) => {
                self.require_name(*name)?;
                in_range(scheme.row(), self.types.len())
            }
            Binding::Exception(name, arguments) => {
                self.require_name(*name)?;
                self.require_monotypes(arguments)
            }
            Binding::Data(id) => in_range(id.row(), self.declarations.len()),
            Binding::Meaning(variable, ty) => {
                self.require_variables(&[*variable])?;
                self.require_monotypes(&[*ty])
            }
        }
    }

    fn require_name(&self, name: NameId) -> Checked {
        in_range(name.row(), self.names.len())
    }

    fn require_monotypes(&self, types: &[TypeId]) -> Checked {
        let is_monotype =
            |ty: &TypeId| matches!(self.types.get(ty.row()), Some(Type::Var(_) | Type::Con(..)));
        ensure(
            types.iter().all(is_monotype),
            Malformed("a type is missing or is a scheme"),
        )
    }

    /// A strictly increasing list has no duplicate, and can be searched by halves.
    fn require_variables(&self, types: &[TypeId]) -> Checked {
        let is_variable = |ty: &TypeId| matches!(self.types.get(ty.row()), Some(Type::Var(_)));
        ensure(
            types.is_sorted_by(|a, b| a < b) && types.iter().all(is_variable),
            Malformed("binders must be variables, in increasing order"),
        )
    }
}
