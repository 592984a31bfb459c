//! The ways to a theorem: inferring one, and checking a certificate. The other files start here.

use super::input::Input;
use crate::audit;
use crate::base::error::{Error, ErrorKind};
use crate::base::options::Options;
use crate::ir::Program;
use crate::kernel::{self, Certificate, Generalization, Theorem};
use crate::outline::Proof;
use crate::syntax;

/// Reads a program, infers its principal types, and has the kernel check the derivation.
pub fn infer(source: &str, options: &Options) -> Result<Theorem, Error> {
    certify(syntax::parse(source, options)?, options)
}

/// Checks the JSON of an ML certificate as `typeproof verify` does, with no inference.
///
/// Beyond [`Certificate::check`], each assumption must be the prelude's or one of `options`. An
/// [unsound](Theorem::is_unsound) theorem is refused unless `options` ask for
/// [`Generalization::Always`].
pub fn verify(certificate: &str, options: &Options) -> Result<Theorem, Error> {
    let theorem: Theorem = check_and_audit(Certificate::from_json(certificate)?, options)?;
    if options.generalization != Some(Generalization::Always) {
        require_sound(&theorem)?;
    }
    Ok(theorem)
}

impl Theorem {
    /// Requires the theorem to be about the program in `source`, up to layout and comments.
    pub fn check_source(&self, source: &str, options: &Options) -> Result<(), Error> {
        let program: Program = syntax::parse(source, &audit::reading(self, options))?;
        audit::program(self, &program)
    }
}

/// Infers the types of a program that has been read, and has the kernel check the derivation.
pub(super) fn certify(program: Program, options: &Options) -> Result<Theorem, Error> {
    let certificate = crate::infer::derive(program, options).map_err(|failure| failure.error)?;
    check_own(certificate, options)
}

/// Has the kernel check a derivation of our own making, whose rejection would be our bug.
pub(super) fn check_own(certificate: Certificate, options: &Options) -> Result<Theorem, Error> {
    certificate
        .check_within(options.limits.work)
        .map_err(Error::own)
}

/// A theorem of either kernel.
pub(super) enum AnyTheorem {
    Ml(Theorem),
    SystemF(kernel::system_f::Theorem),
}

/// Checks and audits a certificate of either format.
pub(super) fn check_certificate(input: &Input) -> Result<AnyTheorem, Error> {
    // ML comes first, so that its certificates, which may be huge, are parsed only once.
    match Certificate::from_json(&input.text) {
        Ok(certificate) => check_and_audit(certificate, &input.options).map(AnyTheorem::Ml),
        Err(_) if kernel::system_f::Certificate::is_format_of(&input.text) => {
            audit::system_f::verify(&input.text, &input.options).map(AnyTheorem::SystemF)
        }
        Err(error) => Err(error.into()),
    }
}

/// The theorem of a certificate whose assumptions and system are those of the options.
fn check_and_audit(certificate: Certificate, options: &Options) -> Result<Theorem, Error> {
    let theorem: Theorem = certificate.check_within(options.limits.work)?;
    audit::certificate(&theorem, options)?;
    Ok(theorem)
}

/// Refuses a theorem whose program may go wrong in spite of its type.
pub(super) fn require_sound(theorem: &Theorem) -> Result<(), Error> {
    if theorem.is_unsound() {
        return Err(Error::new(
            ErrorKind::Rejected,
            "it generalises with no value restriction and has mutable state, which is unsound",
        ));
    }
    Ok(())
}

/// The one thing that an outline proves, for a use that needs a whole program.
pub(super) fn only_proof(proofs: Vec<Proof>) -> Result<Proof, Error> {
    if let Ok([only]) = <[Proof; 1]>::try_from(proofs) {
        return Ok(only);
    }
    let error = Error::usage(
        "the derivations of this outline have contexts of their own, so they are no one program",
    );
    Err(error.note("put the one that is meant in a file by itself"))
}
