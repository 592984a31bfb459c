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
    limits::Limits,
    options::{Language, Options},
};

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
mod syntax;
#[cfg(feature = "full")]
mod system_f;
#[cfg(feature = "full")]
mod tables;
