//! A proof-carrying Hindley-Milner type checker.
//!
//! Inference records why each type holds, and a small [`kernel`] checks that record against the
//! declarative rules. Only the kernel makes a [`Theorem`], and every result is read from one.
#![allow(dead_code)]

pub mod kernel;

pub use kernel::{Certificate, Generalization, Theorem};

#[cfg(feature = "full")]
pub use {
    error::{Error, ErrorKind},
    figure::view::{Device, Document, Format, Package, Rules, View},
    limits::Limits,
    options::{Language, Options},
    print::Notation,
};

#[cfg(feature = "full")]
mod audit;
#[cfg(feature = "full")]
mod claims;
#[cfg(feature = "full")]
mod classic;
#[cfg(feature = "full")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "full")]
mod error;
#[cfg(feature = "full")]
mod figure;
#[cfg(feature = "full")]
mod flr;
#[cfg(feature = "full")]
mod fuzz;
#[cfg(feature = "full")]
mod infer;
#[cfg(feature = "full")]
mod limits;
#[cfg(feature = "full")]
mod options;
#[cfg(feature = "full")]
mod outline;
#[cfg(feature = "full")]
mod print;
#[cfg(feature = "full")]
mod render;
#[cfg(feature = "full")]
mod signature;
#[cfg(feature = "full")]
mod syntax;
#[cfg(feature = "full")]
mod system_f;
#[cfg(feature = "full")]
mod tables;

/// Reads a program, infers its principal types, and has the kernel check the derivation.
#[cfg(feature = "full")]
pub fn infer(source: &str, options: &Options) -> Result<Theorem, Error> {
    certify(syntax::parse(source, options)?, options)
}

#[cfg(feature = "full")]
fn certify(program: syntax::Program, options: &Options) -> Result<Theorem, Error> {
    let certificate = infer::derive(program, options).map_err(|failure| failure.error)?;
    certificate
        .check_within(options.limits.work)
        .map_err(Error::own)
}
