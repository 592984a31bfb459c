//! What `derive` and `verify` do with System F, whose programs and certificates have a pipeline
//! and a kernel of their own.

use super::input::Input;
use super::{Exit, Outcome, output};
use crate::error::Error;
use crate::print::Notation;
use crate::signature::{self, Signature};
use crate::system_f::{self, Certificate, Theorem};

/// Whether an input is a System F certificate, or a program to be read as System F.
pub(super) fn handles(input: &Input) -> bool {
    if !input.is_certificate() {
        return input.system_f;
    }
    // The search spares a large ML certificate from being parsed twice.
    input.text.contains("typeproof-system-f") && Certificate::is_format_of(&input.text)
}

/// Checks a certificate and states its theorem, which must be about `source` if that is given.
pub(super) fn verify(input: &Input, source: Option<Input>) -> Outcome {
    if !input.is_certificate() {
        let error = Error::usage("a System F derivation is verified from its certificate");
        return Err(input.blame(error.note("`typeproof infer` checks a System F program")));
    }
    let limits = &input.options.limits;
    let theorem: Theorem =
        system_f::verify(&input.text, &input.options).map_err(|error| input.blame(error))?;
    let subject: String = match source {
        Some(source) => {
            system_f::is_about(&theorem, &source.text, &source.options)
                .map_err(|error| source.blame(error))?;
            format!(" that of {}\n", source.name)
        }
        None => {
            let program: String = system_f::program(&theorem, Notation::Ocaml, 96, limits)?;
            let lines = program.lines().map(|line| format!("\n  {line}"));
            lines.chain(["\n".into()]).collect()
        }
    };
    let Signature { assumed, items } = system_f::signature(&theorem, limits)?;
    let (assumed, items) = (signature::lines(&assumed), signature::lines(&items));
    output::print(format!(
        "verified: System F\n{assumed}program:{subject}{items}"
    ))?;
    Ok(Exit::Yes)
}
