//! What typeproof writes, it reads back as the same thing: certificates, programs and types.

use crate::api::input::Input;
use crate::api::response::Response;
use crate::api::verification::Verification;
use crate::audit;
use crate::base::options::{Language, Options};
use crate::fuzz::outcome::{Fault, FaultKind, Outcome};
use crate::fuzz::trial::Trial;
use crate::generate::random::one_of;
use crate::kernel::Theorem;
use crate::print;
use crate::syntax;
use quickcheck::Gen;

/// `verify --source` accepts the certificate, and ends its statement with the same types.
pub(super) fn json(trial: &Trial, theorem: &Theorem) -> Outcome {
    let verification = Verification {
        source: Some(&trial.input()),
        allow_unsound: true,
    };
    let certificate = Input::new(
        "case.json",
        theorem.certificate().to_json(),
        trial.options.clone(),
    );
    let Response { text, errors, .. } = verification.run(&certificate);
    let fault: Fault = match text {
        Some(statement) if statement.ends_with(&theorem.signature()) => return Outcome::Holds,
        Some(statement) => Fault::new(FaultKind::CertificateChanged)
            .with("before", theorem.signature())
            .with("after", statement),
        None => {
            let fault = Fault::new(FaultKind::CertificateRejected);
            errors
                .iter()
                .fold(fault, |fault, error| fault.with("typeproof", error))
        }
    };
    Outcome::Fails(fault.with_evidence(theorem))
}

/// A program and its types read back as themselves. Ill-typed programs count too, since they have
/// the odd shapes that need parentheses.
pub(super) fn printing(trial: &Trial) -> Outcome {
    let mut random: Gen = trial.random();
    let options = Options {
        language: one_of(&mut random, &[Language::Ocaml, Language::Paper]),
        ..trial.options.clone()
    };
    let Ok(program) = syntax::parse(&trial.source, &options) else {
        return Outcome::Inapplicable;
    };
    let width = one_of(&mut random, &[20, 80, 1000]);
    let printed: String = print::program(&program.tables, &program.phrases, width);
    let comparison = syntax::parse(&printed, &options)
        .and_then(|again| audit::phrases(&program.tables, &program.phrases, &again));
    if let Err(error) = comparison {
        let fault = Fault::new(FaultKind::ProgramMisprinted);
        return Outcome::Fails(fault.with("printed", printed).with("typeproof", error));
    }
    match &trial.verdict {
        Ok(theorem) => printed_types(trial, theorem),
        Err(_) => Outcome::Holds,
    }
}

/// `infer --expect` finds the output of `infer` principal.
fn printed_types(trial: &Trial, theorem: &Theorem) -> Outcome {
    let signature: String = theorem.signature();
    let objection: String = match trial.objection(theorem, &signature) {
        Ok(None) => return Outcome::Holds,
        Ok(Some(objection)) => objection,
        Err(error) => error.to_string(),
    };
    let fault = Fault::new(FaultKind::TypeMisprinted);
    Outcome::Fails(
        fault
            .with("printed", signature)
            .with("typeproof", objection),
    )
}
