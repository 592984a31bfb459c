//! Ties a theorem to what its reader has in hand: the prelude, the flags given, a source file.
//!
//! The kernel proves that a certificate's program has its types under its assumptions, whatever
//! those are. So a forger need not break a rule: it is enough to prove something else, which
//! prints like the wanted statement. This folder is trusted to refuse that. It infers nothing, and
//! the comment at each of its conditions says which forgery the condition stops.
//!
//! | file | question |
//! | --- | --- |
//! | `system` | Is it in the language and under the rule that the reader means? |
//! | `assumptions` | Does it assume only the prelude and what the reader gave? |
//! | `program` | Is it about the source file? |
//! | `annotations` | Do its annotations demand as much as the source's? |
//! | `declarations` | Do its constructors, fields and type names mean what the source's do? |
//! | `size` | Can its statement be printed within the limits? |
//! | `system_f` | The same, for a certificate of System F. |
//! | `claims` | Are the types that another tool claims for a program valid? |
//!
//! `comparison` is the equality of types across two certificates that they share.

mod annotations;
mod assumptions;
pub(crate) mod claims;
mod comparison;
mod declarations;
mod program;
mod size;
mod system;
pub(crate) mod system_f;

pub(crate) use size::printable;
pub(crate) use system::reading;

use crate::base::error::{Error, ErrorKind};
use crate::base::options::Options;
use crate::ir::{Program, Tables};
use crate::kernel::Theorem;
use crate::kernel::certificate::{Certificate, TermId};
use crate::syntax;
use annotations::Annotations;

/// Everything that is asked of a certificate even without a source: its statement can be printed,
/// and its assumptions and its rule are those of `options`.
pub(crate) fn certificate(theorem: &Theorem, options: &Options) -> Result<(), Error> {
    printable(theorem, &options.limits)?;
    assumptions(theorem, options)?;
    system::check_generalization(theorem.certificate(), options)
}

/// Requires each assumption to be the prelude's or one of `options`. With `options.open`, any
/// other variable may be assumed too, at one type.
pub(crate) fn assumptions(theorem: &Theorem, options: &Options) -> Result<(), Error> {
    let certificate: &Certificate = theorem.certificate();
    let given: Tables = syntax::assumptions(certificate, &reading(theorem, options))?;
    assumptions::check_against_given(certificate, &given, options)
}

/// Requires the theorem of a certificate to be about the program `text`, into which an error
/// points. Returns the theorem to print, which is in the language of that program.
pub(crate) fn source(theorem: Theorem, text: &str, options: &Options) -> Result<Theorem, Error> {
    about(theorem, text, options, Annotations::AsWritten)
}

/// As [`source`] for the theorem of an outline, which may show the source's annotations solved.
pub(crate) fn outline_source(
    theorem: Theorem,
    text: &str,
    options: &Options,
) -> Result<Theorem, Error> {
    about(theorem, text, options, Annotations::MaybeSolved)
}

fn about(
    theorem: Theorem,
    text: &str,
    options: &Options,
    annotations: Annotations,
) -> Result<Theorem, Error> {
    let source: Program = syntax::parse(text, &reading(&theorem, options))?;
    let certificate: &Certificate = theorem.certificate();
    program::check(certificate, &terms_of(certificate), &source, annotations)?;
    system::in_language(theorem, source.tables.system.language, &options.limits)
}

/// Requires a theorem to be about a program that was read with the options of [`reading`].
pub(crate) fn program(theorem: &Theorem, source: &Program) -> Result<(), Error> {
    let certificate: &Certificate = theorem.certificate();
    phrases(certificate, &terms_of(certificate), source)
}

/// Requires some phrases in the tables of a certificate, typed or not, to be those of a program.
pub(crate) fn phrases(
    certificate: &Certificate,
    terms: &[TermId],
    source: &Program,
) -> Result<(), Error> {
    program::check(certificate, terms, source, Annotations::AsWritten)
}

fn terms_of(certificate: &Certificate) -> Vec<TermId> {
    let phrases = certificate.phrases.iter();
    phrases.map(|phrase| phrase.term).collect()
}

fn rejected(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Rejected, message)
}

/// The start of every refusal that concerns a source. A label or a note says how the two differ.
fn another_program() -> Error {
    rejected("the certificate is about another program")
}

/// The refusal of an assumption, which is described by `what`.
fn not_given(what: &str) -> Error {
    rejected(format!(
        "the certificate assumes {what}, which is neither the prelude's nor given"
    ))
}
