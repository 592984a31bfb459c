//! The rules of System F, and the walk that applies one to every node of every phrase.
//!
//! A rule takes the types of its premises at their word, and queues each premise to be checked in
//! its own context. A list of tasks stands in for recursion, so no term is too deep to check.
//!
//! `Λ` needs no value restriction: its body is evaluated anew at each type application, so two
//! instances never share a reference.

use super::certificate::{Certificate, Form, Head, Phrase, Step};
use super::types::{Argument, Types};
use crate::kernel::certificate::{NameId, StepId, TypeId};
use crate::kernel::literals::literal_type;
use crate::kernel::violation::{Checked, Fault, Place, Violation, check_rows, ensure};
use crate::kernel::work::Budget;

enum Task {
    Check(StepId),
    /// Adds `x : τ` to Γ.
    Bind(NameId, TypeId),
    /// Removes the innermost binding of a name from Γ.
    Unbind(NameId),
    /// Removes the innermost variable from Δ.
    UnbindTypeVariable,
}

#[derive(Clone, Copy, PartialEq)]
enum Recursion {
    Plain,
    Recursive,
}

struct Checker<'c> {
    certificate: &'c Certificate,
    types: Types,
    budget: Budget,
    /// Δ. Its variables are numbered, so their number says all.
    type_variables: u32,
    /// Γ: by name, the types that it is bound to, the innermost last.
    variables: Vec<Vec<TypeId>>,
    /// By name, the name of the type that it has as a literal.
    literal_types: Vec<Option<&'static str>>,
    /// What is left to do. It is a stack, so a rule pushes first what must happen last.
    tasks: Vec<Task>,
}

pub(super) fn check_phrases(certificate: &Certificate, budget: Budget) -> Result<(), Fault> {
    let mut types = Types::default();
    check_rows("type", &certificate.types, |_, ty| {
        types.add(certificate, ty)
    })?;
    let type_name = |name: &String| literal_type(name).map(|head| head.tag());
    let mut checker = Checker {
        certificate,
        types,
        budget,
        type_variables: 0,
        variables: vec![Vec::new(); certificate.names.len()],
        literal_types: certificate.names.iter().map(type_name).collect(),
        tasks: Vec::new(),
    };
    for (row, phrase) in certificate.phrases.iter().enumerate() {
        let place = Place::Row {
            table: "phrase",
            row,
        };
        checker
            .queue_phrase(phrase)
            .map_err(|violation| Fault { place, violation })?;
        checker.run_tasks()?;
    }
    Ok(())
}

impl Checker<'_> {
    fn run_tasks(&mut self) -> Result<(), Fault> {
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Check(step) => {
                    let place = Place::Row {
                        table: "step",
                        row: step.row(),
                    };
                    self.check_step(self.certificate.step(step))
                        .map_err(|violation| Fault { place, violation })?;
                }
                Task::Bind(name, ty) => self.variables[name.row()].push(ty),
                Task::Unbind(name) => drop(self.variables[name.row()].pop()),
                Task::UnbindTypeVariable => self.type_variables -= 1,
            }
        }
        Ok(())
    }

    /// What a phrase binds stays bound for all later phrases.
    fn queue_phrase(&mut self, phrase: &Phrase) -> Checked {
        match phrase {
            Phrase::Constant(name, ty) | Phrase::Assume(name, ty) | Phrase::External(name, ty) => {
                self.types.require_well_formed(self.type_variables, *ty)?;
                self.tasks.push(Task::Bind(*name, *ty));
            }
            Phrase::Type(_) => self.type_variables += 1,
            Phrase::Let(names, values) => {
                self.queue_definitions(names, values, Recursion::Plain)?
            }
            Phrase::LetRec(names, values) => {
                self.queue_definitions(names, values, Recursion::Recursive)?
            }
            Phrase::Expression(step) => self.tasks.push(Task::Check(*step)),
        }
        Ok(())
    }

    /// Binds each name to the type of its value: before the values are checked if they are
    /// recursive, and otherwise after.
    fn queue_definitions(
        &mut self,
        names: &[NameId],
        values: &[StepId],
        recursion: Recursion,
    ) -> Checked {
        ensure(
            !names.is_empty() && names.len() == values.len(),
            Violation::WrongForm,
        )?;
        let bind =
            |(name, value): (&NameId, &StepId)| Task::Bind(*name, self.certificate.type_of(*value));
        let bindings = names.iter().zip(values).map(bind);
        let checks = values.iter().copied().map(Task::Check);
        match recursion {
            Recursion::Recursive => self.tasks.extend(bindings.chain(checks).rev()),
            Recursion::Plain => self.tasks.extend(checks.chain(bindings).rev()),
        }
        Ok(())
    }

    fn check_step(&mut self, step: &Step) -> Checked {
        self.types
            .require_well_formed(self.type_variables, step.ty)?;
        match (&step.form, &step.premises[..]) {
            (Form::Abs(name), &[body]) => self.check_abs(step.ty, *name, body),
            (Form::TypeAbs(_), &[body]) => self.check_type_abs(step.ty, body),
            (Form::Let(names), [values @ .., body]) => {
                self.check_let(step.ty, names, values, *body, Recursion::Plain)
            }
            (Form::LetRec(names), [values @ .., body]) => {
                self.check_let(step.ty, names, values, *body, Recursion::Recursive)
            }
            (form, premises) => {
                self.tasks
                    .extend(premises.iter().rev().copied().map(Task::Check));
                let premise_types: Vec<TypeId> = premises
                    .iter()
                    .map(|premise| self.certificate.type_of(*premise))
                    .collect();
                self.check_form(step.ty, form, &premise_types)
            }
        }
    }

    /// `Δ; Γ, x : τ ⊢ e : τ′` gives `Δ; Γ ⊢ λx : τ. e : τ → τ′`.
    fn check_abs(&mut self, ty: TypeId, name: NameId, body: StepId) -> Checked {
        let (parameter, result) = self.arrow_ends(ty)?;
        self.tasks.extend([
            Task::Unbind(name),
            Task::Check(body),
            Task::Bind(name, parameter),
        ]);
        self.types
            .require_equal(self.certificate.type_of(body), result)
    }

    /// `Δ, α; Γ ⊢ e : τ` gives `Δ; Γ ⊢ Λα. e : ∀α. τ`.
    ///
    /// α takes the next number. No type that is well formed in Δ can mention that, so α is not
    /// free in Γ, and the usual side condition needs no test.
    fn check_type_abs(&mut self, ty: TypeId, body: StepId) -> Checked {
        let alpha = Argument::Variable(self.type_variables);
        self.require_instance(ty, alpha, self.certificate.type_of(body))?;
        self.type_variables += 1;
        self.tasks
            .extend([Task::UnbindTypeVariable, Task::Check(body)]);
        Ok(())
    }

    /// `Δ; Γ ⊢ eᵢ : τᵢ` and `Δ; Γ, x̄ : τ̄ ⊢ e : τ` give `Δ; Γ ⊢ let x̄ = ē in e : τ`. Under `rec`,
    /// each eᵢ may use x̄ too.
    fn check_let(
        &mut self,
        ty: TypeId,
        names: &[NameId],
        values: &[StepId],
        body: StepId,
        recursion: Recursion,
    ) -> Checked {
        self.tasks.extend(names.iter().copied().map(Task::Unbind));
        self.tasks.push(Task::Check(body));
        self.queue_definitions(names, values, recursion)?;
        self.types.require_equal(self.certificate.type_of(body), ty)
    }

    /// The forms that bind nothing, so that their premises have the same context.
    fn check_form(&mut self, ty: TypeId, form: &Form, premise_types: &[TypeId]) -> Checked {
        match (form, premise_types) {
            // Γ(x) = τ gives x : τ.
            (Form::Var(name), []) => {
                let bound: &TypeId = self.variables[name.row()]
                    .last()
                    .ok_or(Violation::Unbound(*name))?;
                self.types.require_equal(*bound, ty)
            }
            (Form::Literal(text), []) => {
                let name: &str = self.literal_types[text.row()].ok_or(Violation::WrongForm)?;
                self.require_base_type(name, ty)
            }
            // f : τ → τ′ and a : τ give f a : τ′.
            (Form::App, &[function, argument]) => {
                let (parameter, result) = self.arrow_ends(function)?;
                self.types.require_equal(parameter, argument)?;
                self.types.require_equal(result, ty)
            }
            // e : ∀α. τ and Δ ⊢ τ′ give e [τ′] : τ[τ′/α].
            (Form::TypeApp(argument), &[general]) => {
                self.types
                    .require_well_formed(self.type_variables, *argument)?;
                self.require_instance(general, Argument::Type(*argument), ty)
            }
            (Form::If, &[condition, then_branch, else_branch]) => {
                self.require_base_type("bool", condition)?;
                self.types.require_equal(ty, then_branch)?;
                self.types.require_equal(ty, else_branch)
            }
            (Form::Seq, &[_, second]) => self.types.require_equal(second, ty),
            (Form::Tuple, parts) => {
                let components: &[TypeId] = self.components(ty)?;
                ensure(components.len() == parts.len(), Violation::WrongForm)?;
                parts
                    .iter()
                    .zip(components)
                    .try_for_each(|(part, component)| self.types.require_equal(*part, *component))
            }
            (Form::Project(index), &[tuple]) => {
                let component: Option<&TypeId> = self.components(tuple)?.get(*index as usize);
                self.types
                    .require_equal(*component.ok_or(Violation::WrongForm)?, ty)
            }
            _ => Err(Violation::WrongForm),
        }
    }

    fn require_instance(&mut self, general: TypeId, argument: Argument, found: TypeId) -> Checked {
        self.types
            .require_instance(self.certificate, &mut self.budget, general, argument, found)
    }

    fn require_base_type(&self, name: &str, ty: TypeId) -> Checked {
        let certificate = self.certificate;
        let has_name: bool =
            matches!(certificate.ty(ty), (Head::Named(own), []) if certificate.name(own) == name);
        ensure(
            has_name,
            Violation::Malformed("a literal or a condition has the wrong type"),
        )
    }

    /// The parameter and the result of a function type.
    fn arrow_ends(&self, ty: TypeId) -> Checked<(TypeId, TypeId)> {
        match self.certificate.ty(ty) {
            (Head::Arrow, &[parameter, result]) => Ok((parameter, result)),
            _ => Err(Violation::Malformed("the rule needs a function type")),
        }
    }

    fn components(&self, ty: TypeId) -> Checked<&[TypeId]> {
        match self.certificate.ty(ty) {
            (Head::Tuple, components) => Ok(components),
            _ => Err(Violation::Malformed("the rule needs a tuple type")),
        }
    }
}
