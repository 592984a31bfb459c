//! `verify`: has a kernel check a certificate or an outline, and states the theorem.

use super::input::{Content, Input};
use super::response::Response;
use super::statement::{self, Subject};
use super::theorems::{self, AnyTheorem};
use crate::base::error::Error;
use crate::kernel::{self, Theorem};
use crate::outline::Proof;
use crate::{audit, outline};

/// How many wrong steps of an outline are reported. Each costs one more reading of it.
const MOST_WRONG_STEPS: usize = 10;

/// What is asked of a derivation, beyond that each of its steps follows the rules.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Verification<'s> {
    /// The program that the theorem must be about.
    pub source: Option<&'s Input>,
    /// Whether it may generalise with no value restriction although it has mutable state.
    pub allow_unsound: bool,
}

impl Verification<'_> {
    /// Checks a certificate or an outline. The text of the response states what was proved, and
    /// there is one only if there is no error.
    pub fn run(&self, input: &Input) -> Response {
        match input.content() {
            Content::Certificate => {
                Response::collect(|response| self.verify_certificate(input, response))
            }
            Content::SystemFProgram => {
                let error = Error::usage("a System F derivation is verified from its certificate")
                    .note("`typeproof infer` checks a System F program");
                Response::from(input.locate(error))
            }
            // What does not look like an outline is read as one too, to say where it is not one.
            Content::Outline | Content::Program => self.verify_outline(input),
        }
    }

    fn verify_certificate(&self, input: &Input, response: &mut Response) -> Result<String, Error> {
        let locate = |error: Error| input.locate(error);
        match theorems::check_certificate(input).map_err(locate)? {
            AnyTheorem::Ml(theorem) => {
                self.check_soundness(&theorem).map_err(locate)?;
                self.check_source(&theorem)?;
                response.warn_if_unsound(&theorem);
                Ok(statement::of_certificate(&theorem, self.subject()))
            }
            AnyTheorem::SystemF(theorem) => {
                self.check_system_f_source(&theorem)?;
                statement::of_system_f(&theorem, self.subject(), &input.options.limits)
            }
        }
    }

    fn verify_outline(&self, input: &Input) -> Response {
        match outline::check_all(&input.text, &input.options, MOST_WRONG_STEPS) {
            Ok(proofs) => Response::collect(|response| self.state_proofs(&proofs, input, response)),
            Err(errors) => Response {
                errors: errors.into_iter().map(|error| input.locate(error)).collect(),
                ..Response::default()
            },
        }
    }

    fn state_proofs(
        &self,
        proofs: &[Proof],
        input: &Input,
        response: &mut Response,
    ) -> Result<String, Error> {
        let locate = |error: Error| input.locate(error);
        for proof in proofs {
            self.check_soundness(&proof.theorem).map_err(locate)?;
        }
        // An outline may assume what it likes, unless it is to be about a given program.
        if self.source.is_some() {
            let theorem: &Theorem = &theorems::only_proof(proofs).map_err(locate)?.theorem;
            audit::assumptions(theorem, &input.options).map_err(locate)?;
            self.check_source(theorem)?;
        }
        let mut statements: Vec<String> = Vec::new();
        for proof in proofs {
            response.warn_if_unsound(&proof.theorem);
            statements.push(statement::of_outline(proof, self.subject()));
        }
        Ok(statements.join("\n"))
    }

    fn check_soundness(&self, theorem: &Theorem) -> Result<(), Error> {
        if self.allow_unsound {
            return Ok(());
        }
        theorems::require_sound(theorem).map_err(|error| {
            error.note("--allow-unsound accepts it as a derivation in that system")
        })
    }

    fn check_source(&self, theorem: &Theorem) -> Result<(), Error> {
        let Some(source) = self.source else {
            return Ok(());
        };
        theorem
            .check_source(&source.text, &source.options)
            .map_err(|error| source.locate(error))
    }

    fn check_system_f_source(&self, theorem: &kernel::system_f::Theorem) -> Result<(), Error> {
        let Some(source) = self.source else {
            return Ok(());
        };
        audit::system_f::is_about(theorem, &source.text, &source.options)
            .map_err(|error| source.locate(error))
    }

    fn subject(&self) -> Subject<'_> {
        match self.source {
            Some(source) => Subject::ComparedWith(&source.name),
            None => Subject::Quoted,
        }
    }
}
