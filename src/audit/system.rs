//! Is a theorem in the system that its reader means?
//!
//! A certificate names its language, its generalisation rule, and whether types may be recursive.
//! The kernel holds it to the last two, and a statement begins by saying all three. No rule reads
//! the language, yet it decides how a statement is printed, so a source must confirm it.

use super::{another_program, rejected};
use crate::base::error::Error;
use crate::base::limits::Limits;
use crate::base::options::{self, Options};
use crate::kernel::Theorem;
use crate::kernel::certificate::{Certificate, Generalization, Language, System};

/// The options under which the program of a theorem is to be read. The certificate chooses the
/// language only if the options leave it at the default.
pub(crate) fn reading(theorem: &Theorem, options: &Options) -> Options {
    let system: System = theorem.certificate().system;
    let language: options::Language = if options.language == options::Language::default() {
        system.language.into()
    } else {
        options.language
    };
    Options {
        language,
        recursive_types: system.recursive_types,
        ..options.clone()
    }
}

/// Requires the rule that `options` ask for, if they ask for one.
pub(super) fn check_generalization(
    certificate: &Certificate,
    options: &Options,
) -> Result<(), Error> {
    let stated: Generalization = certificate.system.generalization;
    if options.generalization.is_some_and(|asked| asked != stated) {
        let name: &str = stated.name();
        return Err(rejected(format!(
            "the certificate is for --generalize {name}"
        )));
    }
    Ok(())
}

/// Requires the language of a certificate to mean by its types what that of the source does.
///
/// This stops a relabelled certificate from printing a source's types in a foreign notation. Where
/// procedures take argument lists, a function of one pair would read as a procedure of two values.
pub(super) fn check_language(certificate: &Certificate, source: &Certificate) -> Result<(), Error> {
    let stated = certificate.conventions();
    let actual = source.conventions();
    if stated.has_argument_lists == actual.has_argument_lists {
        return Ok(());
    }
    Err(another_program().note(format!(
        "it is about a program in {}, and this one is in {}",
        stated.title, actual.title
    )))
}

/// The same theorem, to be printed by the conventions of `language`.
///
/// This stops a certificate from choosing, by its label, which of the source's values are shown.
pub(super) fn in_language(
    theorem: Theorem,
    language: Language,
    limits: &Limits,
) -> Result<Theorem, Error> {
    if theorem.certificate().system.language == language {
        return Ok(theorem);
    }
    let mut certificate: Certificate = theorem.certificate().clone();
    certificate.system.language = language;
    Ok(certificate.check_within(limits.work)?)
}
