//! System F: reading explicitly typed terms, elaborating ML derivations, and showing the result.
//!
//! `check` and `elaborate` each build a `derivation`, which is untrusted: only the System F kernel
//! turns it into a theorem. `print` and `figure` read theorems, and `audit` ties one to the
//! prelude and to a source file.

mod check;
mod derivation;
mod elaborate;
mod operators;
mod parse;
pub(crate) mod prelude;
mod written;

pub(crate) use crate::audit::system_f::{is_about, verify};
pub(crate) use crate::figure::system_f::{figure, rules};
pub(crate) use crate::kernel::system_f::{Certificate, Theorem};
pub(crate) use crate::print::system_f::{program, signature};
pub(crate) use elaborate::elaborate;

pub(crate) use crate::base::error::{Error, ErrorKind};
pub(crate) use crate::base::limits::{self, Limits};
pub(crate) use crate::base::options::Options;
pub(crate) use crate::base::span::Span;
pub(crate) use crate::base::stack::deep;
pub(crate) use crate::kernel::certificate::{self as ml, NameId, StepId, TypeId};
pub(crate) use crate::kernel::system_f::certificate::{Form, Head, Phrase, Step, Type};
pub(crate) use crate::kernel::system_f::types::unhinted;
pub(crate) use crate::print::Notation;
pub(crate) use check::Checker;
pub(crate) use derivation::Derivation;
pub(crate) use rustc_hash::FxHashMap;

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

/// A checked program, with the place of each phrase of its theorem.
pub(crate) struct Checked {
    pub theorem: Theorem,
    pub phrase_spans: Vec<Span>,
}

pub(crate) fn check_with_spans(source: &str, options: &Options) -> Result<Checked, Error> {
    located(source, options).map(|(theorem, phrase_spans)| Checked {
        theorem,
        phrase_spans,
    })
}

pub(crate) fn is_standard_type(name: &str, arity: usize) -> bool {
    prelude::Constructor::is_standard(name, arity)
}

/// What a certificate may assume: the prelude, and what the options add to it.
pub(crate) struct Assumptions(Derivation);

impl Assumptions {
    pub fn new(options: &Options) -> Result<Self, Error> {
        Ok(Self(Checker::new(options)?.derivation))
    }

    pub fn certificate(&self) -> &Certificate {
        &self.0.certificate
    }

    pub fn constant(&mut self, name: &str) -> Option<TypeId> {
        self.0.constant(name, Span::default()).ok().flatten()
    }

    pub fn assumed(&mut self, name: &str) -> Option<TypeId> {
        let name = self.0.name(name);
        self.0.bound(name)
    }
}
