//! A proof-carrying Hindley-Milner type checker.
//!
//! Inference records why each type holds, and a small [`kernel`] checks that record against the
//! declarative rules. Only the kernel makes a [`Theorem`], and every result is read from one.
//!
//! ```
//! # #[cfg(feature = "full")] {
//! use typeproof::{Format, Options, View};
//!
//! let (source, options) = ("let f = λx.(x,x) in f 3", Options::default());
//! let theorem = typeproof::infer(source, &options)?;
//! assert_eq!(theorem.signature(), "- : int * int\n");
//! assert!(theorem.draw(&View::new(Format::Latex))?.contains(r"\RightLabel"));
//!
//! // Whoever receives the certificate checks it, and that it is about this program.
//! let json: String = theorem.certificate().to_json();
//! typeproof::verify(&json, &options)?.check_source(source, &options)?;
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! Without its default feature `full`, the crate is the kernel alone.

pub mod kernel;

pub use kernel::{Certificate, Generalization, Theorem};

#[cfg(feature = "full")]
use api::certify;
#[cfg(feature = "full")]
pub use {
    api::{infer, verify},
    error::{Error, ErrorKind},
    figure::view::{Device, Document, Format, Package, Rules, View},
    limits::Limits,
    options::{Language, Options},
    print::Notation,
};

#[cfg(feature = "full")]
mod api;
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
#[doc(hidden)]
pub mod phases;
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
