//! Inference against the classic algorithms, and against the System F kernel.

use super::drawings::NOTATIONS;
use crate::base::error::{Error, ErrorKind};
use crate::base::options::Options;
use crate::explain::{self, Algorithm, Lesson, Method};
use crate::fuzz::outcome::{Fault, FaultKind, Outcome};
use crate::fuzz::trial::{Trial, is_abstention};
use crate::generate::random::one_of;
use crate::kernel::Theorem;
use crate::print;
use crate::print::Notation;
use crate::syntax;
use crate::system_f;
use quickcheck::Gen;

/// Every algorithm that covers the program gives the same verdict and the same types. One of them
/// also tells its steps, with any method of unification.
pub(super) fn algorithms(trial: &Trial) -> Outcome {
    let program = match syntax::parse(&trial.source, &trial.options) {
        Ok(program) if !trial.is_undecided() => program,
        _ => return Outcome::Inapplicable,
    };
    let mut random: Gen = trial.random();
    let narrated: Algorithm = one_of(&mut random, &Algorithm::ALL);
    let method: Method = one_of(&mut random, &Method::ALL);
    let mut outcome = Outcome::Inapplicable;
    for algorithm in Algorithm::ALL {
        let verdict: Result<Theorem, Error> = if algorithm == narrated {
            let lesson = Lesson::new(algorithm, Some(method));
            explain::explain(program.clone(), lesson, trial.options.limits)
                .and_then(|explanation| explanation.verdict)
        } else {
            explain::run(program.clone(), algorithm, &trial.options)
        };
        if verdict.as_ref().is_err_and(is_abstention) {
            continue;
        }
        if !agrees(trial, &verdict) {
            let fault =
                Fault::new(FaultKind::AlgorithmDisagrees).with_verdict("typeproof", &trial.verdict);
            return Outcome::Fails(fault.with_verdict(algorithm, &verdict));
        }
        outcome = Outcome::Holds;
    }
    outcome
}

fn agrees(trial: &Trial, other: &Result<Theorem, Error>) -> bool {
    match (&trial.verdict, other) {
        (Ok(ours), Ok(theirs)) => trial.have_same_types(ours, theirs),
        (Err(_), Err(error)) => error.kind() == ErrorKind::IllTyped,
        _ => false,
    }
}

/// The System F kernel accepts the elaboration, and so does the checker when that is printed.
pub(super) fn system_f(trial: &Trial, theorem: &Theorem) -> Outcome {
    let printed: String = match printed_elaboration(trial, theorem) {
        Ok(printed) => printed,
        Err(error) if is_abstention(&error) => return Outcome::Inapplicable,
        Err(error) => {
            return Outcome::Fails(
                Fault::new(FaultKind::ElaborationRejected).with("typeproof", error),
            );
        }
    };
    match system_f::check(&printed, &Options::default()) {
        Ok(_) => Outcome::Holds,
        Err(error) if error.kind() == ErrorKind::Limit => Outcome::Inapplicable,
        Err(error) => {
            let fault = Fault::new(FaultKind::PrintedElaborationRejected);
            Outcome::Fails(fault.with("printed", printed).with("typeproof", error))
        }
    }
}

/// A theorem's program in System F, in any notation.
pub(super) fn printed_elaboration(trial: &Trial, theorem: &Theorem) -> Result<String, Error> {
    let notation: Notation = one_of(&mut trial.random(), &NOTATIONS);
    let elaborated = system_f::elaborate(theorem, None, &trial.options)?;
    print::system_f::program(&elaborated, notation, 80, &trial.options.limits)
}
