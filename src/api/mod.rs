//! The two ways to a theorem: inferring one, and verifying a certificate.

pub mod phases;

use crate::base::error::{Error, ErrorKind};
use crate::base::options::Options;
use crate::kernel::{Certificate, Generalization, Theorem};
use crate::syntax::{self, Program};
use crate::{audit, infer::derive};

/// Reads a program, infers its principal types, and has the kernel check the derivation.
pub fn infer(source: &str, options: &Options) -> Result<Theorem, Error> {
    certify(syntax::parse(source, options)?, options)
}

pub(crate) fn certify(program: Program, options: &Options) -> Result<Theorem, Error> {
    let certificate = derive(program, options).map_err(|failure| failure.error)?;
    (certificate.check_within(options.limits.work)).map_err(Error::own)
}

/// Checks the JSON of an ML certificate as `typeproof verify` does, with no inference.
///
/// Beyond [`Certificate::check`], each assumption must be the prelude's or one of `options`. An
/// [unsound](Theorem::is_unsound) theorem is refused unless `options` ask for
/// [`Generalization::Always`].
pub fn verify(certificate: &str, options: &Options) -> Result<Theorem, Error> {
    let theorem: Theorem = audited(certificate, options)?;
    if options.generalization != Some(Generalization::Always) {
        require_sound(&theorem)?;
    }
    Ok(theorem)
}

/// The theorem of a certificate whose assumptions and system are those of the options.
pub(crate) fn audited(certificate: &str, options: &Options) -> Result<Theorem, Error> {
    let theorem: Theorem =
        Certificate::from_json(certificate)?.check_within(options.limits.work)?;
    audit::printable(&theorem, &options.limits)?;
    audit::assumptions(&theorem, options)?;
    let stated: Generalization = theorem.certificate().system.generalization;
    if options.generalization.is_some_and(|asked| asked != stated) {
        let rule: String = format!("{stated:?}").to_lowercase();
        let message = format!("the certificate is for --generalize {rule}");
        return Err(Error::new(ErrorKind::Rejected, message));
    }
    Ok(theorem)
}

pub(crate) fn require_sound(theorem: &Theorem) -> Result<(), Error> {
    if !theorem.is_unsound() {
        return Ok(());
    }
    let message =
        "it generalises with no value restriction and has mutable state, which is unsound";
    Err(Error::new(ErrorKind::Rejected, message))
}

impl Theorem {
    /// Requires the theorem to be about the program in `source`, up to layout and comments.
    pub fn check_source(&self, source: &str, options: &Options) -> Result<(), Error> {
        audit::program(
            self,
            &syntax::parse(source, &audit::reading(self, options))?,
        )
    }
}
