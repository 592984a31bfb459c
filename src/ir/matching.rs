//! The one type matcher outside the kernel, and the comparison of terms that goes with it.
//!
//! Both work within one certificate or across two, whose rows are numbered apart. What a variable
//! may stand for is the caller's to say, so the same walk decides equality, renaming and instance.

use super::view::Expr;
use crate::kernel::certificate::{Certificate, DataId, Form, Head, NameId, TermId, Type, TypeId};
use rustc_hash::FxHashSet;
use std::mem::discriminant;

/// The first place, from the left, where two types do not match.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Difference {
    pub general: TypeId,
    pub instance: TypeId,
}

/// What the matcher cannot decide by itself, and asks its caller to accept or refuse.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Correspondence {
    /// The general type has `variable` where the instance has `image`.
    Variable { variable: TypeId, image: TypeId },
    /// Both types apply a declared constructor in the same place.
    Declaration { general: DataId, instance: DataId },
}

/// The certificates whose rows are compared. They may be the same one.
#[derive(Clone, Copy)]
pub(crate) struct Matcher<'c> {
    pub general: &'c Certificate,
    pub instance: &'c Certificate,
}

impl Matcher<'_> {
    /// Walks two types in step, from left to right. A scheme matches nothing.
    ///
    /// Each pair of rows is visited once, so the types may be shared or cyclic.
    pub fn match_types(
        self,
        general: TypeId,
        instance: TypeId,
        mut accept: impl FnMut(Correspondence) -> bool,
    ) -> Result<(), Difference> {
        let mut seen: FxHashSet<(TypeId, TypeId)> = FxHashSet::default();
        let mut pending: Vec<(TypeId, TypeId)> = vec![(general, instance)];
        while let Some((general, instance)) = pending.pop() {
            if !seen.insert((general, instance)) {
                continue;
            }
            let matches: bool = match (&self.general[general], &self.instance[instance]) {
                (Type::Var(_), _) => accept(Correspondence::Variable {
                    variable: general,
                    image: instance,
                }),
                (Type::Con(head, arguments), Type::Con(other_head, others)) => {
                    pending.extend(arguments.iter().copied().zip(others.iter().copied()).rev());
                    arguments.len() == others.len() && heads_match(*head, *other_head, &mut accept)
                }
                _ => false,
            };
            if !matches {
                return Err(Difference { general, instance });
            }
        }
        Ok(())
    }

    /// Whether two terms are the same construct, with the same names and as many children. Neither
    /// their children nor their [types](Certificate::types_in) are compared.
    pub fn have_same_form(self, general: TermId, instance: TermId) -> bool {
        let general_form: &Form = &self.general[general].form;
        let instance_form: &Form = &self.instance[instance].form;
        let general_names = names_in(general_form).iter().map(|x| &self.general[*x]);
        let instance_names = names_in(instance_form).iter().map(|x| &self.instance[*x]);
        discriminant(general_form) == discriminant(instance_form)
            && general_names.eq(instance_names)
            && self.general.children(general).len() == self.instance.children(instance).len()
    }
}

fn heads_match(general: Head, instance: Head, accept: impl FnOnce(Correspondence) -> bool) -> bool {
    match (general, instance) {
        (Head::Data(general), Head::Data(instance)) => {
            accept(Correspondence::Declaration { general, instance })
        }
        _ => general == instance,
    }
}

/// The variable, literal, constructor or fields that a form names.
fn names_in(form: &Form) -> &[NameId] {
    match form {
        Form::Var(name)
        | Form::Literal(name)
        | Form::As(name)
        | Form::Construct(name)
        | Form::Field(name)
        | Form::SetField(name)
        | Form::Exception(name, _)
        | Form::External(name, _) => std::slice::from_ref(name),
        Form::Record(names) | Form::Update(names) => names,
        _ => &[],
    }
}

/// The types that a term holds itself, apart from those of its children.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum TypesInTerm<'c> {
    Nothing,
    /// The τ of `(e : τ)` or `(p : τ)`.
    Annotation(TypeId),
    /// The annotation variables of a `let` or an `∃`, each of which stands for some one type.
    Solvable(&'c [TypeId]),
    /// The annotation variables of a `∀`, which must stay variables.
    Rigid(&'c [TypeId]),
    Declarations(&'c [DataId]),
    ExceptionArguments(&'c [TypeId]),
    ExternalScheme(TypeId),
}

impl Certificate {
    /// A matcher for two types or two terms of this certificate.
    pub(crate) fn matcher(&self) -> Matcher<'_> {
        Matcher {
            general: self,
            instance: self,
        }
    }

    /// Walks two types of this certificate in step. Where `general` has a variable, `accept` is
    /// given that variable and what `instance` has in its place, and says whether they may match.
    pub(crate) fn match_types(
        &self,
        general: TypeId,
        instance: TypeId,
        mut accept: impl FnMut(TypeId, TypeId) -> bool,
    ) -> Result<(), Difference> {
        let decide = |correspondence: Correspondence| match correspondence {
            Correspondence::Variable { variable, image } => accept(variable, image),
            Correspondence::Declaration { general, instance } => general == instance,
        };
        self.matcher().match_types(general, instance, decide)
    }

    /// What each variable of `general` stands for in its `instance`, in order of first appearance.
    pub(crate) fn images(&self, general: TypeId, instance: TypeId) -> Vec<(TypeId, TypeId)> {
        let mut images: Vec<(TypeId, TypeId)> = Vec::new();
        let record = |variable: TypeId, image: TypeId| {
            images.push((variable, image));
            true
        };
        // Only an unfinished derivation can differ, and what was found up to there still holds.
        let _ = self.match_types(general, instance, record);
        images
    }

    /// What is left to compare of two terms that [have the same form](Matcher::have_same_form).
    pub(crate) fn types_in(&self, term: TermId) -> TypesInTerm<'_> {
        match &self[term].form {
            Form::Annot(ty) => TypesInTerm::Annotation(*ty),
            Form::Let(variables)
            | Form::LetRec(variables)
            | Form::Exists(variables)
            | Form::Scope(variables) => TypesInTerm::Solvable(variables),
            Form::Rigid(variables) => TypesInTerm::Rigid(variables),
            Form::Types(group) => TypesInTerm::Declarations(group),
            Form::Exception(_, arguments) => TypesInTerm::ExceptionArguments(arguments),
            Form::External(_, scheme) => TypesInTerm::ExternalScheme(*scheme),
            _ => TypesInTerm::Nothing,
        }
    }

    /// A term as its author wrote it, without the `∃` that a front end puts around it to bind the
    /// variables of its annotations. Also returns those variables.
    pub(crate) fn without_implicit_binders(&self, mut term: TermId) -> (TermId, Vec<TypeId>) {
        let mut bound: Vec<TypeId> = Vec::new();
        while let Some(Expr::Exists {
            variables,
            body,
            is_implicit: true,
        }) = self.as_expr(term)
        {
            bound.extend(variables);
            term = body;
        }
        (term, bound)
    }
}
