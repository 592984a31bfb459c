//! The one way to obtain a theorem: check every table, declaration, step and phrase.

use super::certificate::{
    Binding, Certificate, ContextId, DataId, Declaration, Form, Generalization, Head, Kind, NameId,
    Term, TermId, Type,
};
use super::checker::Checker;
use super::violation::{Fault, Place, Rejection, Violation, check_rows, ensure};
use super::work::Budget;

/// A certificate that the kernel accepted: under its assumptions, its program has its types.
///
/// Displaying a theorem prints the system, the assumptions and the types.
#[derive(Clone, Debug)]
pub struct Theorem(Certificate);

impl Certificate {
    /// The work that [`Certificate::check`] allows: about one unit for each row that a rule visits.
    pub const DEFAULT_WORK: u64 = 500_000_000;

    /// Checks every step against the declarative rules.
    pub fn check(self) -> Result<Theorem, Rejection> {
        self.check_within(Self::DEFAULT_WORK)
    }

    /// As [`Certificate::check`], with another bound on the work.
    pub fn check_within(self, work: u64) -> Result<Theorem, Rejection> {
        match check_everything(&self, Budget::new(work)) {
            Ok(()) => Ok(Theorem(self)),
            Err(Fault { place, violation }) => Err(Rejection {
                place,
                violation,
                reason: self.violation_text(violation),
            }),
        }
    }
}

/// Each stage relies on those before it.
fn check_everything(certificate: &Certificate, budget: Budget) -> Result<(), Fault> {
    let names = certificate.check_shape()?;
    let mut checker = Checker::new(certificate, budget);

    check_rows("declaration", &certificate.declarations, |row, _| {
        checker.check_declaration(DataId(row as u32), &names)
    })?;

    // A step's premises are earlier rows, so by induction each step that passes is derivable.
    for (row, step) in certificate.steps.iter().enumerate() {
        let place = Place::Step {
            row,
            rule: step.rule,
        };
        checker
            .check_step(step)
            .map_err(|violation| Fault { place, violation })?;
    }

    let mut context: ContextId = certificate.assumptions;
    check_rows("phrase", &certificate.phrases, |_, phrase| {
        checker.check_phrase(context, phrase)?;
        context = phrase.after;
        Ok(())
    })?;

    check_declarations_are_stated(certificate, context)
}

/// Requires the context that the program leaves to bind each declaration once. A theorem prints
/// that context, so no type can rest on a declaration that the reader never sees.
fn check_declarations_are_stated(certificate: &Certificate, last: ContextId) -> Result<(), Fault> {
    let mut times_bound: Vec<usize> = vec![0; certificate.declarations.len()];
    for binding in certificate.between(ContextId::EMPTY, last) {
        if let Binding::Data(id) = binding {
            times_bound[id.row()] += 1;
        }
    }
    check_rows("declaration", &times_bound, |_, times| {
        ensure(
            *times == 1,
            Violation::Malformed("it must be assumed or declared exactly once"),
        )
    })
}

impl Theorem {
    /// The certificate that proves it.
    pub fn certificate(&self) -> &Certificate {
        &self.0
    }

    /// Whether it generalises with no value restriction although there is mutable state. It is
    /// then a derivation in that system, but its program may go wrong when run.
    pub fn is_unsound(&self) -> bool {
        self.0.system.generalization == Generalization::Always && self.0.has_state()
    }

    /// The names that a `let rec` defines by something other than a function.
    ///
    /// The rule for `let rec` takes any term, so `let rec x = x` gives `x` every type. That is
    /// true only because `x` never gets a value, and the statement of a theorem must say so.
    pub(crate) fn recursive_non_functions(&self) -> Vec<NameId> {
        let certificate: &Certificate = self.certificate();
        let mut names: Vec<NameId> = Vec::new();
        for term in &certificate.terms {
            if !matches!(term.form, Form::LetRec(_)) {
                continue;
            }
            let (definitions, _body) = term.parts.as_chunks();
            for [pattern, value] in definitions {
                if let Form::Var(name) = certificate[*pattern].form
                    && !certificate.is_function(*value)
                {
                    names.push(name);
                }
            }
        }
        names
    }
}

impl Certificate {
    /// Whether the program or its assumptions can hold mutable state: an array, a mutable field,
    /// an `external`, or an abstract type that does not claim to be covariant.
    pub(crate) fn has_state(&self) -> bool {
        let may_hide_state = |declaration: &Declaration| {
            declaration.kind == Kind::Abstract && declaration.covariant.contains(&false)
        };
        let has_mutable_field =
            |declaration: &Declaration| declaration.members.iter().any(|member| member.mutable);
        let is_array = |ty: &Type| matches!(ty, Type::Con(Head::Array, _));
        let makes_state = |term: &Term| matches!(term.form, Form::Array | Form::External(..));
        self.declarations.iter().any(may_hide_state)
            || self.declarations.iter().any(has_mutable_field)
            || self.types.iter().any(is_array)
            || self.terms.iter().any(makes_state)
    }

    /// Whether a term is a `fun` or a `function`, perhaps under annotations.
    fn is_function(&self, mut term: TermId) -> bool {
        loop {
            match (&self[term].form, &self[term].parts[..]) {
                (Form::Fun | Form::Function, _) => return true,
                (Form::Annot(_) | Form::Exists(_) | Form::Scope(_) | Form::Rigid(_), [inner]) => {
                    term = *inner
                }
                _ => return false,
            }
        }
    }
}
