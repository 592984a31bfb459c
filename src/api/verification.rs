//! `verify`: has a kernel check a certificate or an outline, and states the theorem.

use super::input::{Calculus, Content, Input};
use super::response::Response;
use super::statement::{self, Subject};
use super::theorems::{self, AnyTheorem};
use crate::audit;
use crate::base::error::{Error, ErrorKind};
use crate::base::limits::Limits;
use crate::kernel::Theorem;
use crate::outline;
use crate::outline::Proof;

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
            AnyTheorem::Ml(mut theorem) => {
                self.check_soundness(&theorem).map_err(locate)?;
                if let Some(source) = self.ml_source()? {
                    theorem = audit::source(theorem, &source.text, &source.options)
                        .map_err(|error| source.locate(error))?;
                }
                response.warn_if_unsound(&theorem);
                Ok(statement::of_certificate(&theorem, self.subject()))
            }
            AnyTheorem::SystemF(theorem) => {
                if let Some(source) = self.source {
                    audit::system_f::is_about(&theorem, &source.text, &source.options)
                        .map_err(|error| source.locate(error))?;
                }
                statement::of_system_f(&theorem, self.subject(), &input.options.limits)
            }
        }
    }

    fn verify_outline(&self, input: &Input) -> Response {
        match outline::check_all(&input.text, &input.options, MOST_WRONG_STEPS) {
            Ok(proofs) => Response::collect(|response| self.state_proofs(proofs, input, response)),
            Err(errors) => Response {
                errors: errors
                    .into_iter()
                    .map(|error| input.locate(error))
                    .collect(),
                ..Response::default()
            },
        }
    }

    fn state_proofs(
        &self,
        mut proofs: Vec<Proof>,
        input: &Input,
        response: &mut Response,
    ) -> Result<String, Error> {
        let locate = |error: Error| input.locate(error);
        for proof in &proofs {
            self.check_soundness(&proof.theorem).map_err(locate)?;
        }
        if let Some(source) = self.ml_source()? {
            let mut proof: Proof = theorems::only_proof(proofs).map_err(locate)?;
            // An outline may assume what it likes, unless it is to be about a given program.
            audit::assumptions(&proof.theorem, &input.options).map_err(locate)?;
            proof.theorem = audit::outline_source(proof.theorem, &source.text, &source.options)
                .map_err(|error| source.locate(error))?;
            proofs = vec![proof];
        }
        let limits: &Limits = &input.options.limits;
        let mut statements: Vec<String> = Vec::new();
        for proof in &proofs {
            response.warn_if_unsound(&proof.theorem);
            statements.push(statement::of_outline(proof, self.subject(), limits));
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

    /// The source, if there is one, for comparing with an ML theorem.
    fn ml_source(&self) -> Result<Option<&Input>, Error> {
        match self.source {
            // Its text may well be readable as ML too, and would then mean something else.
            Some(source) if source.calculus == Calculus::SystemF => {
                let message: &str = "the certificate is about another program";
                let error = Error::new(ErrorKind::Rejected, message)
                    .note("it is not about System F, and this program is in System F");
                Err(source.locate(error))
            }
            source => Ok(source),
        }
    }

    fn subject(&self) -> Subject<'_> {
        match self.source {
            Some(source) => Subject::ComparedWith(&source.name),
            None => Subject::Quoted,
        }
    }
}
