//! Another checker's answer against ours.

use crate::base::error::{Error, ErrorKind};
use crate::fuzz::answer::{self, Answer};
use crate::fuzz::checker::Checker;
use crate::fuzz::counterexample::indented;
use crate::fuzz::outcome::{Fault, FaultKind, Outcome};
use crate::fuzz::trial::Trial;
use crate::kernel::Theorem;

/// A program of every checker's language.
const IDENTITY: &str = "let f = fun x -> x";

/// The checker gives typeproof's verdict, and the same types if it prints any.
pub(super) fn check(trial: &Trial, checker: &dyn Checker) -> Result<Outcome, Error> {
    let has_no_verdict = |error: &Error| error.kind() != ErrorKind::IllTyped;
    if trial.verdict.as_ref().is_err_and(has_no_verdict) {
        return Ok(Outcome::Inapplicable);
    }
    let answer = Answer::from(checker.check(&trial.source)?);
    Ok(match (answer, &trial.verdict) {
        (Answer::Refused { .. }, Err(_)) => Outcome::Holds,
        (Answer::Refused { output }, Ok(theorem))
            if is_refusal_of_weak_variable(theorem, &output) =>
        {
            Outcome::Inapplicable
        }
        (Answer::Refused { output }, Ok(theorem)) => Outcome::Fails(
            disagreement(FaultKind::CheckerRefuses, trial, &output).with_evidence(theorem),
        ),
        (Answer::Accepted { stdout }, Err(_)) => {
            Outcome::Fails(disagreement(FaultKind::CheckerAccepts, trial, &stdout))
        }
        (Answer::Accepted { stdout }, Ok(theorem)) => compare_types(trial, theorem, &stdout),
        (Answer::Crashed { cause, output }, _) => Outcome::Fails(
            disagreement(FaultKind::CheckerCrashed, trial, &output).with("ended by", cause),
        ),
        (Answer::TimedOut { limit }, _) => {
            let limit: String = format!("{} s; --timeout changes it", limit.as_secs_f64());
            Outcome::Fails(
                disagreement(FaultKind::CheckerTimedOut, trial, "").with("time limit", limit),
            )
        }
    })
}

/// A fault that shows what each of the two checkers said.
fn disagreement(kind: FaultKind, trial: &Trial, output: &str) -> Fault {
    Fault::new(kind)
        .with_verdict("typeproof", &trial.verdict)
        .with("other checker", output)
}

/// Requires the `val` lines of an output to give the principal types.
fn compare_types(trial: &Trial, theorem: &Theorem, stdout: &str) -> Outcome {
    let values: Vec<String> = answer::value_lines(stdout);
    if values.is_empty() {
        return Outcome::Holds;
    }
    if values == answer::value_lines(&theorem.signature()) {
        return Outcome::SameTypes;
    }
    let fails = |kind: FaultKind, difference: String| {
        Outcome::Fails(disagreement(kind, trial, stdout).with("difference", difference))
    };
    match objection(trial, theorem, &values) {
        Ok(None) => Outcome::SameTypes,
        Ok(Some(objection)) => fails(FaultKind::CheckerTypesDiffer, objection),
        Err(error) => {
            let advice: &str = "to compare only the verdicts, end the command with >/dev/null";
            fails(
                FaultKind::CheckerTypesUnreadable,
                format!("{error}\n{advice}"),
            )
        }
    }
}

/// What is wrong with the first of the `val` lines that is wrong.
fn objection(trial: &Trial, theorem: &Theorem, values: &[String]) -> Result<Option<String>, Error> {
    let objection: Option<String> = trial.objection(theorem, &values.join("\n"))?;
    if objection.is_none() || !values.iter().any(|line| has_lettered_weak_variable(line)) {
        return Ok(objection);
    }
    for line in values {
        if let Some(objection) = trial.objection(theorem, line)? {
            return Ok(Some(objection));
        }
    }
    Ok(None)
}

/// OCaml calls a weak variable `'_a` if an annotation called it `'a`. Unlike `'_weak1`, such a name
/// holds only within its line: the next may call the same variable `'_a0`.
fn has_lettered_weak_variable(line: &str) -> bool {
    line.split("'_")
        .skip(1)
        .any(|name| !name.starts_with("weak"))
}

/// A compiler, as `ocamlc -c` is, types a program with a weak variable, but makes no module of it.
fn is_refusal_of_weak_variable(theorem: &Theorem, refusal: &str) -> bool {
    let words: String = answer::single_spaced(refusal);
    let blames_weakness: bool = words.contains("cannot be generalized")
        || words.contains("non-generalizable type variable");
    blames_weakness && theorem.signature().contains("'_weak")
}

/// Whether typeproof's own verdict shows that a program cannot have this kind of fault. It spares
/// the other checker most of the programs that shrinking proposes.
pub(in crate::fuzz) fn is_ruled_out(kind: FaultKind, trial: &Trial) -> bool {
    match kind {
        FaultKind::CheckerAccepts => trial.verdict.is_ok(),
        FaultKind::CheckerRefuses
        | FaultKind::CheckerTypesDiffer
        | FaultKind::CheckerTypesUnreadable => trial.verdict.is_err(),
        _ => false,
    }
}

/// A command that refuses even the identity has probably been mistyped.
pub(in crate::fuzz) fn warning_if_it_refuses_everything(checker: &dyn Checker) -> Option<String> {
    let reply = checker.check(&format!("{IDENTITY}\n")).ok()?;
    let Answer::Refused { output } = Answer::from(reply) else {
        return None;
    };
    Some(format!(
        "the command refuses even `{IDENTITY}`, so check that it runs your checker\n{}",
        indented(&output)
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::options::{Language, Options};

    fn compare(source: &str, stdout: &str) -> Option<FaultKind> {
        let trial = Trial::new(source.into(), Options::new(Language::Ocaml), 0);
        match compare_types(&trial, trial.verdict.as_ref().unwrap(), stdout) {
            Outcome::SameTypes => None,
            Outcome::Fails(fault) => Some(fault.kind),
            other => panic!("{other:?}"),
        }
    }

    #[test]
    fn only_a_numbered_weak_variable_keeps_its_name_from_line_to_line() {
        let source = "let r : 'a list ref = ref []\nlet f = fun (x : 'a) -> r";
        let compare_with = |first: &str, second: &str| {
            compare(
                source,
                &format!("val r : {first} list ref\nval f : 'a -> {second} list ref\n"),
            )
        };
        assert_eq!(compare_with("'_a", "'_a0"), None);
        assert_eq!(compare_with("'_weak7", "'_weak7"), None);
        assert_eq!(
            compare_with("'_weak1", "'_weak2"),
            Some(FaultKind::CheckerTypesDiffer)
        );
        assert_eq!(
            compare_with("'_a", "'b"),
            Some(FaultKind::CheckerTypesDiffer)
        );
    }
}
