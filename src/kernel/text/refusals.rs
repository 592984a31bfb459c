//! The kernel's refusals in words.

use super::excerpt;
use crate::kernel::certificate::{Certificate, TypeId};
use crate::kernel::read::ReadError;
use crate::kernel::violation::{Place, Rejection, Violation};
use std::fmt::{Display, Formatter, Result};

impl Certificate {
    pub(in crate::kernel) fn violation_text(&self, violation: Violation) -> String {
        self.describe(violation, &|ty| excerpt(self.scheme_text(ty)))
    }

    /// A violation in words, with its types written by `show`.
    pub(crate) fn describe(&self, violation: Violation, show: &dyn Fn(TypeId) -> String) -> String {
        let needs =
            |needed: &str, found: TypeId| format!("the rule needs {needed}, not {}", show(found));
        match violation {
            Violation::Malformed(invariant) => invariant.into(),
            Violation::WrongForm => "the rule does not apply to a term of this form".into(),
            Violation::MissingPremise => "the rule needs one more premise".into(),
            Violation::ExtraPremise => "the rule has no use for one of the premises".into(),
            Violation::WrongTerm => "a premise is about another term than the rule needs".into(),
            Violation::WrongContext => "a premise has another context than the rule needs".into(),
            Violation::WrongBindings => {
                "the bindings added are not those that the rule needs".into()
            }
            Violation::Mismatch { needed, found } => needs(&show(needed), found),
            Violation::WrongHead { needed, found } => {
                needs(&format!("a fitting {} type", self.head_text(needed)), found)
            }
            Violation::NotInstance { general, found } => {
                needs(&format!("an instance of {}", show(general)), found)
            }
            Violation::UnexpectedScheme(found) => needs("a type with no quantifier", found),
            Violation::Unbound(name) => format!("{} is not in the context", &self[name]),
            Violation::NoSuchMember { name, ty } => {
                format!("{} is no constructor or field of {}", &self[name], show(ty))
            }
            Violation::WrongArity(name) => {
                format!("{} takes another number of arguments", &self[name])
            }
            Violation::Immutable(field) => format!("the field {} is not mutable", &self[field]),
            Violation::FreeInContext(variable) => {
                format!("{} is generalised but free in the context", show(variable))
            }
            Violation::NotAValue(variable) => format!(
                "the value restriction forbids generalising {}",
                show(variable)
            ),
            Violation::Captured(variable) => format!(
                "the new quantifier captures the free variable {}",
                show(variable)
            ),
            Violation::NotGeneralized(variable) => format!(
                "{} is quantified, but no step generalised it",
                show(variable)
            ),
            Violation::FalseVariance(parameter) => {
                format!("the parameter {} has another variance", show(parameter))
            }
            Violation::WorkLimit(limit) => format!("checking passes the work limit of {limit}"),
        }
    }
}

impl Display for Rejection {
    fn fmt(&self, out: &mut Formatter) -> Result {
        match self.place {
            Place::Row { table, row } => write!(out, "{table} {row}: {}", self.reason),
            Place::Step { row, rule } => write!(out, "step {row}, rule {rule:?}: {}", self.reason),
        }
    }
}

impl Display for ReadError {
    fn fmt(&self, out: &mut Formatter) -> Result {
        // The reason may quote the file, which must not be able to write to a terminal.
        let reason: String = excerpt(self.reason.replace(char::is_control, "?"));
        write!(out, "not a certificate that this kernel knows: {reason}")
    }
}

impl std::error::Error for Rejection {}
impl std::error::Error for ReadError {}
