//! Second opinions: the classic algorithms, and the System F kernel.

use super::{Checked, Fault, Trial};
use crate::base::error::{Error, ErrorKind};
use crate::explain::{self, Algorithm, Lesson, Method};
use crate::generate::choices::one_of;
use crate::kernel::Theorem;
use crate::print::Notation;
use crate::syntax::{self, Program};
use crate::system_f;
use clap::ValueEnum;

/// Whether an error says only that a checker does not cover the program.
pub(super) fn abstains(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::Limit)
}

impl Trial<'_> {
    /// Every algorithm runs, and one of them also tells its steps, with any method of unification.
    pub(super) fn algorithms(&self) -> Checked {
        let program: Program = match syntax::parse(&self.source, &self.options) {
            Ok(program) if !self.verdict.as_ref().is_err_and(abstains) => program,
            _ => return Ok(false),
        };
        let mut random = self.random();
        let narrated: Algorithm = one_of(&mut random, Algorithm::value_variants());
        let method: Option<Method> = Some(one_of(&mut random, Method::value_variants()));
        let mut any_ran: bool = false;
        for &algorithm in Algorithm::value_variants() {
            let lesson = Lesson::new(algorithm, method);
            let outcome: Result<Theorem, Error> = match algorithm == narrated {
                true => explain::explain(program.clone(), lesson, self.options.limits)
                    .and_then(|shown| shown.verdict),
                false => explain::run(program.clone(), algorithm, &self.options),
            };
            let agrees: bool = match (&self.verdict, &outcome) {
                (_, Err(error)) if abstains(error) => continue,
                (Err(_), Err(error)) => error.kind() == ErrorKind::IllTyped,
                (Ok(ours), Ok(theirs)) => self.agree(ours, theirs),
                _ => false,
            };
            if !agrees {
                let fault = Fault::new("a classic algorithm disagrees with the main engine");
                return fault
                    .answer("typeproof", &self.verdict)
                    .answer(algorithm, &outcome)
                    .found();
            }
            any_ran = true;
        }
        Ok(any_ran)
    }

    /// The kernel accepts the elaboration, and so does the checker when that is printed.
    pub(super) fn system_f(&self, theorem: &Theorem) -> Checked {
        let printed: String = match self.elaboration(theorem) {
            Ok(printed) => printed,
            Err(error) if abstains(&error) => return Ok(false),
            Err(error) => {
                return Fault::new("an elaboration into System F is rejected")
                    .with("typeproof", error)
                    .found();
            }
        };
        match system_f::check(&printed, &Default::default()) {
            Err(error) if error.kind() != ErrorKind::Limit => {
                let fault = Fault::new("a printed elaboration into System F is rejected");
                fault
                    .with("printed", printed)
                    .with("typeproof", error)
                    .found()
            }
            checked => Ok(checked.is_ok()),
        }
    }

    /// A theorem's program in System F, as text.
    pub(super) fn elaboration(&self, theorem: &Theorem) -> Result<String, Error> {
        let notation: Notation = one_of(&mut self.random(), Notation::value_variants());
        let elaborated: system_f::Theorem = system_f::elaborate(theorem, None, &self.options)?;
        system_f::program(&elaborated, notation, 80, &self.options.limits)
    }
}
