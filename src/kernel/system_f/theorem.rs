//! The one way to obtain a System F theorem: check the tables, and then every phrase.

use super::certificate::{Certificate, Form, Phrase};
use super::rules::check_phrases;
use crate::kernel::certificate::{NameId, StepId};
use crate::kernel::shape::{Parents, check_header, check_names, in_range};
use crate::kernel::violation::{Checked, Fault, Rejection, check_rows};
use crate::kernel::work::Budget;

/// A System F certificate that the kernel accepted: under its assumptions, its terms have its types.
#[derive(Clone, Debug)]
pub struct Theorem(Certificate);

impl Certificate {
    /// Checks every step against the rules.
    pub fn check(self) -> Result<Theorem, Rejection> {
        self.check_within(crate::kernel::Certificate::DEFAULT_WORK)
    }

    /// As [`Certificate::check`], with another bound on the work.
    pub fn check_within(self, work: u64) -> Result<Theorem, Rejection> {
        match self
            .check_shape()
            .and_then(|()| check_phrases(&self, Budget::new(work)))
        {
            Ok(()) => Ok(Theorem(self)),
            Err(Fault { place, violation }) => Err(Rejection {
                place,
                violation,
                reason: self.violation_text(place, violation),
            }),
        }
    }

    /// Afterwards names are distinct, the indices in steps are in range, and the steps are trees.
    /// So each step has one place in one term, and with it one context.
    fn check_shape(&self) -> Result<(), Fault> {
        check_header(self)?;
        check_names(&self.names)?;
        let mut steps = Parents::new(self.steps.len());
        check_rows("step", &self.steps, |row, step| {
            in_range(step.ty.row(), self.types.len())?;
            self.require_names(step.form.names())?;
            step.premises
                .iter()
                .try_for_each(|premise| steps.adopt(premise.row(), row))
        })?;
        check_rows("phrase", &self.phrases, |_, phrase| {
            self.require_names(phrase.names())?;
            phrase
                .steps()
                .iter()
                .try_for_each(|root| steps.adopt_as_root(root.row()))
        })
    }

    fn require_names(&self, names: &[NameId]) -> Checked {
        names
            .iter()
            .try_for_each(|name| in_range(name.row(), self.names.len()))
    }

    /// Whether a term is a `λ`, perhaps under some `Λ`.
    fn is_function(&self, mut step: StepId) -> bool {
        while let (Form::TypeAbs(_), [body]) =
            (&self.step(step).form, &self.step(step).premises[..])
        {
            step = *body;
        }
        matches!(self.step(step).form, Form::Abs(_))
    }
}

impl Theorem {
    /// The certificate that proves it.
    pub fn certificate(&self) -> &Certificate {
        &self.0
    }

    /// The names that a `let rec` defines by something other than a function. As in ML, such a
    /// name has its type only because it may never get a value.
    pub(super) fn recursive_non_functions(&self) -> Vec<NameId> {
        let certificate: &Certificate = self.certificate();
        let mut found: Vec<NameId> = Vec::new();
        let mut look_through = |names: &[NameId], values: &[StepId]| {
            for (name, value) in names.iter().zip(values) {
                if !certificate.is_function(*value) {
                    found.push(*name);
                }
            }
        };
        for step in &certificate.steps {
            if let Form::LetRec(names) = &step.form {
                look_through(names, &step.premises);
            }
        }
        for phrase in &certificate.phrases {
            if let Phrase::LetRec(names, values) = phrase {
                look_through(names, values);
            }
        }
        found
    }
}
