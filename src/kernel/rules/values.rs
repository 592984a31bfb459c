//! The value restriction.
//!
//! `ref []` must not be polymorphic, or a program could store an `int list` in it and read back
//! a `bool list`. So a variable is generalised only if evaluating the term cannot have made a
//! mutable cell whose type mentions it.

use crate::kernel::certificate::{Form, Generalization, Head, NameId, Rule, Step, StepId, TypeId};
use crate::kernel::checker::Checker;
use crate::kernel::types::first_among;
use crate::kernel::violation::{Checked, Violation};

impl Checker<'_> {
    /// Requires that `variables`, in increasing order, may be generalised in what `premise` proves.
    pub(super) fn check_value_restriction(
        &mut self,
        premise: StepId,
        variables: &[TypeId],
    ) -> Checked {
        if self.is_value[premise.row()] {
            return Ok(());
        }
        let (_, ty) = self.certificate.scheme(self.certificate[premise].ty);
        let forbidden: Vec<TypeId> = match self.certificate.system.generalization {
            // Sound only without mutable state; `Theorem::is_unsound` tells.
            Generalization::Always => return Ok(()),
            // A variable that occurs only covariantly could be taken as the empty type, which
            // subtyping widens to any other (Garrigue, "Relaxing the value restriction", 2004).
            Generalization::Relaxed => self.types.unsafe_variables(ty)?,
            Generalization::Values | Generalization::Never => self.types.variables(&[ty])?,
        };
        match first_among(&forbidden, variables) {
            Some(variable) => Err(Violation::NotAValue(variable)),
            None => Ok(()),
        }
    }

    /// Whether the term of a checked step is a value: its result holds no mutable state that
    /// evaluating it made. The definition is modelled on OCaml's non-expansive terms.
    pub(super) fn concludes_a_value(&self, step: &Step) -> bool {
        let form: &Form = &self.certificate[step.term].form;
        match step.rule {
            Rule::Gen | Rule::Inst => self.are_values(&step.premises),
            // Matching makes no state. OCaml counts a `match` with an `exception` case as a `try`,
            // and so do we. Soundness does not rest on that, since exceptions hold no variables.
            Rule::Pattern => *form != Form::Raised,
            _ => self.is_value_expression(step, form),
        }
    }

    fn is_value_expression(&self, step: &Step, form: &Form) -> bool {
        match (form, &step.premises[..]) {
            (Form::Fun | Form::Function, _) => true,
            // The empty array has no cell.
            (Form::Array, items) => items.is_empty(),
            (Form::Try | Form::ForUp | Form::ForDown | Form::While | Form::SetField(_), _) => false,
            (Form::App, &[function, argument]) => {
                self.never_returns(function) && self.is_value[argument.row()]
            }
            // What the condition or the first expression gives is no part of the result.
            (Form::If | Form::Seq, [_, results @ ..]) => self.are_values(results),
            (Form::Record(fields) | Form::Update(fields), parts) => {
                let is_mutable = |field: &NameId| {
                    let found = self.find_member(step.ty, *field);
                    found.is_ok_and(|found| found.member.mutable)
                };
                !fields.iter().any(is_mutable) && self.are_values(parts)
            }
            // Variables and literals, and what only binds, takes apart or puts together values.
            (_, parts) => self.are_values(parts),
        }
    }

    fn are_values(&self, steps: &[StepId]) -> bool {
        steps.iter().all(|step| self.is_value[step.row()])
    }

    /// Whether a step instantiates a variable of the scheme `∀α. exn → α`, as `raise` is.
    /// Whatever its name, a function of that scheme has no result that it could return.
    fn never_returns(&self, function: StepId) -> bool {
        let certificate = self.certificate;
        let (Rule::Inst, &[variable]) = (
            certificate[function].rule,
            &certificate[function].premises[..],
        ) else {
            return false;
        };
        let (quantifiers, body) = certificate.scheme(certificate[variable].ty);
        let Ok([parameter, result]) = certificate.arguments_of(Head::Arrow, body) else {
            return false;
        };
        certificate[variable].rule == Rule::Var
            && certificate.is_exn(parameter)
            && quantifiers == [result]
    }
}
