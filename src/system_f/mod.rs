//! System F: reading explicitly typed terms, elaborating ML derivations, and showing the result.
//!
//! `check` and `elaborate` each build a `derivation`, which is untrusted: only the System F kernel
//! turns it into a theorem. `print` and `figure` read theorems, and `audit` ties one to the
//! prelude and to a source file.

mod audit;
mod check;
mod derivation;
mod elaborate;
mod figure;
mod operators;
mod parse;
mod prelude;
mod print;
mod written;

pub(crate) use crate::kernel::system_f::{Certificate, Theorem};
pub(crate) use audit::{is_about, verify};
pub(crate) use elaborate::elaborate;
pub(crate) use figure::{figure, rules};
pub(crate) use print::{program, signature};

use crate::error::{Error, ErrorKind, Span};
use crate::kernel::certificate::{self as ml, NameId, StepId, TypeId};
use crate::kernel::system_f::certificate::{Form, Head, Phrase, Step, Type};
use crate::kernel::system_f::types::unhinted;
use crate::limits::{self, Limits, deep};
use crate::options::Options;
use crate::print::Notation;
use check::Checker;
use derivation::Derivation;
use rustc_hash::FxHashMap;

/// Reads a program, types it, and has the kernel check the result.
pub(crate) fn check(source: &str, options: &Options) -> Result<Theorem, Error> {
    located(source, options).map(|(theorem, _)| theorem)
}

/// As [`check`], with the place of each phrase of the theorem. An assumption's place is empty.
pub(crate) fn located(source: &str, options: &Options) -> Result<(Theorem, Vec<Span>), Error> {
    let mut checker = Checker::new(options)?;
    let visit = &mut |phrase: parse::Node| checker.phrase(phrase);
    let written: Vec<Span> = parse::read(parse::Rule::program, source, &options.limits, visit)?;
    let theorem: Theorem = checker.derivation.prove()?;
    let assumed: usize = theorem.certificate().phrases.len() - written.len();
    Ok((theorem, [vec![Span::default(); assumed], written].concat()))
}
