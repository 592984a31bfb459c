//! Inference against the kernel, against the types that programs were built for, and against what
//! the programs do when they run.

use crate::base::error::ErrorKind;
use crate::fuzz::certified_types;
use crate::fuzz::evaluate::{self, Wrong};
use crate::fuzz::outcome::{Fault, FaultKind, Outcome};
use crate::fuzz::trial::Trial;
use crate::generate::generator::Binding;
use crate::generate::ty::Substitution;
use crate::kernel::Theorem;
use crate::kernel::certificate::Certificate;
use crate::print::signature::{self, Value};
use crate::print::{Printer, Style};

/// A generated program is typed, is refused for its types, or is declined by name.
pub(super) fn kernel(trial: &Trial) -> Outcome {
    let Err(error) = &trial.verdict else {
        return Outcome::Holds;
    };
    let kind: FaultKind = match error.kind() {
        ErrorKind::IllTyped | ErrorKind::Limit | ErrorKind::Unsupported => {
            return Outcome::Inapplicable;
        }
        ErrorKind::Internal => FaultKind::Unproved,
        _ => FaultKind::UnreadableProgram,
    };
    Outcome::Fails(Fault::new(kind).with("typeproof", error))
}

/// A built program has a type, and each goal is an instance of the scheme that is inferred.
pub(super) fn principal(trial: &Trial) -> Outcome {
    let Some(goals) = &trial.goals else {
        return Outcome::Inapplicable;
    };
    match &trial.verdict {
        Ok(theorem) => compare_with_goals(theorem, goals),
        Err(error) if error.kind() == ErrorKind::Limit => Outcome::Inapplicable,
        Err(error) => {
            Outcome::Fails(missed(FaultKind::BuiltProgramRefused, goals).with("typeproof", error))
        }
    }
}

fn compare_with_goals(theorem: &Theorem, goals: &[Binding]) -> Outcome {
    let certificate: &Certificate = theorem.certificate();
    let values: Vec<Value> = signature::values(certificate);
    let not_principal = || {
        Outcome::Fails(missed(FaultKind::NotPrincipal, goals).with("inferred", theorem.signature()))
    };
    let mut weak = Substitution::new();
    let mut outcome = Outcome::Holds;
    for goal in goals {
        let has_its_name = |value: &&Value| {
            value
                .name
                .is_some_and(|name| certificate[name] == *goal.name)
        };
        let Some(value) = values.iter().rfind(has_its_name) else {
            return not_principal();
        };
        let Some(inferred) = certified_types::scheme(certificate, value.scheme) else {
            outcome = Outcome::Inapplicable;
            continue;
        };
        if !inferred.has_instance(&goal.scheme, &mut weak) {
            return not_principal();
        }
    }
    outcome
}

/// A fault that lists the goals.
fn missed(kind: FaultKind, goals: &[Binding]) -> Fault {
    let lines: String = goals
        .iter()
        .map(|goal| format!("val {} : {}\n", goal.name, goal.scheme))
        .collect();
    Fault::new(kind).with("built for", lines)
}

/// A well-typed program does not go wrong.
pub(super) fn evaluation(theorem: &Theorem) -> Outcome {
    match evaluate::run(theorem) {
        Ok(ending) => Outcome::Evaluated(ending),
        Err(wrong) => Outcome::Fails(went_wrong(theorem, wrong)),
    }
}

pub(super) fn went_wrong(theorem: &Theorem, wrong: Wrong) -> Fault {
    let certificate: &Certificate = theorem.certificate();
    let mut printer = Printer::new(certificate, Style::ocaml());
    let fault: Fault = match wrong {
        Wrong::Stuck {
            term,
            reason,
            variables,
        } => Fault::new(FaultKind::Stuck)
            .with("stuck at", printer.show_term(term))
            .with("because", reason)
            .with("where", variables.join("\n")),
        Wrong::IllTypedResult {
            name,
            value,
            scheme,
        } => Fault::new(FaultKind::IllTypedResult)
            .with("value", format!("{} = {value}", &certificate[name]))
            .with("type", printer.show_value(scheme)),
    };
    fault.with("inferred", theorem.signature())
}
