//! Another checker's answer against ours.

use super::{Checked, Failure, Fault, Trial};
use crate::base::error::ErrorKind;
use crate::fuzz::checker::Checker;
use crate::fuzz::peer::{self, Answer};
use crate::kernel::Theorem;

/// A program of every checker's language.
const TRIVIAL: &str = "let f = fun x -> x\n";

const WRONGLY_ACCEPTED: &str = "the other checker accepts, and typeproof refuses";
const WRONGLY_REFUSED: &str = "typeproof accepts, and the other checker refuses";
const OTHER_TYPES: &str = "both checkers accept, with different types";
const UNREADABLE: &str = "the other checker prints a type that cannot be read";
const TIME_OUT: &str = "the other checker timed out";

impl Fault {
    pub fn is_time_out(&self) -> bool {
        self.headline == TIME_OUT
    }

    /// What the other checker says in refusing the identity too, as a mistyped command would.
    pub fn blanket_refusal(&self, checker: &dyn Checker) -> Option<String> {
        let answer = (self.headline == WRONGLY_REFUSED).then(|| peer::ask(checker, TRIVIAL))?;
        let Ok(Answer::Refused(said)) = answer else {
            return None;
        };
        let said: String = said.lines().map(|line| format!("    {line}\n")).collect();
        Some(format!(
            "the command refuses even `{}`, so check that it runs your checker\n{said}",
            TRIVIAL.trim_end()
        ))
    }
}

impl Trial<'_> {
    pub(super) fn against(&self) -> Checked {
        // While shrinking, our own verdict rules out most programs at no cost in processes.
        let is_hopeless: bool = match (self.wanted, &self.verdict) {
            (_, Err(error)) if error.kind() != ErrorKind::IllTyped => true,
            (Some(WRONGLY_ACCEPTED), verdict) => verdict.is_ok(),
            (Some(WRONGLY_REFUSED | OTHER_TYPES | UNREADABLE), verdict) => verdict.is_err(),
            _ => false,
        };
        let Some(checker) = self.campaign.checker.filter(|_| !is_hopeless) else {
            return Ok(false);
        };
        let ours = |fault: Fault| fault.answer("typeproof", &self.verdict);
        let theirs = |headline, said: &str| ours(Fault::new(headline)).with("other checker", said);
        let answer: Answer = peer::ask(checker, &self.source).map_err(Failure::Unusable)?;
        let fault: Fault = match (answer, &self.verdict) {
            (Answer::Refused(_), Err(_)) => return Ok(true),
            (Answer::Refused(said), Ok(theorem)) if is_left_weak(theorem, &said) => {
                return Ok(false);
            }
            (Answer::Refused(said), Ok(theorem)) => {
                theirs(WRONGLY_REFUSED, &said).proved_by(theorem)
            }
            (Answer::Accepted(said), Err(_)) => theirs(WRONGLY_ACCEPTED, &said),
            (Answer::Accepted(said), Ok(theorem)) => match self.difference(theorem, &said) {
                Some((headline, how)) => theirs(headline, &said).with("difference", how),
                None => return Ok(true),
            },
            (Answer::Crashed(how, said), _) => {
                theirs("the other checker crashed", &said).with("ended by", how)
            }
            (Answer::TimedOut(limit), _) => {
                let limit: String = format!("{} s; --timeout changes it", limit.as_secs_f64());
                ours(Fault::new(TIME_OUT)).with("time limit", limit)
            }
        };
        fault.found()
    }

    /// How the `val` lines of an output differ from the principal types, if they do.
    fn difference(&self, theorem: &Theorem, output: &str) -> Option<(&'static str, String)> {
        let values: Vec<String> = peer::values(output);
        self.statistics.borrow_mut().compared += u64::from(!values.is_empty());
        if values.is_empty() || values == peer::values(&theorem.signature()) {
            return None;
        }
        match self.objection(theorem, &values.join("\n")) {
            Ok(objection) => Some((OTHER_TYPES, objection?)),
            Err(error) => {
                let advice: &str = "to compare only the verdicts, end the command with >/dev/null";
                Some((UNREADABLE, format!("{error}\n{advice}")))
            }
        }
    }
}

/// A compiler, as `ocamlc -c` is, types such a program but will not make a module of it.
fn is_left_weak(theorem: &Theorem, refusal: &str) -> bool {
    let words: String = peer::single_spaced(refusal);
    (words.contains("cannot be generalized") || words.contains("non-generalizable type variable"))
        && theorem.signature().contains("'_weak")
}
