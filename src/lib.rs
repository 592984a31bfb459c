//! A proof-carrying Hindley-Milner type checker.
//!
//! Inference records why each type holds, and a small [`kernel`] checks that record against the
//! declarative rules. Only the kernel makes a [`Theorem`], and every result is read from one.
//!
//! ```
//! # #[cfg(feature = "library")] {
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
//! With no features the crate is the kernel alone. `library` adds every operation on texts, `fuzz`
//! the fuzzer, and `cli` the command line; the default, `full`, is all of them.

// Most operations are private to the crate, so without the command line nothing calls them. The
// default build still reports whatever is really unused.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

pub mod kernel;

pub use kernel::{Certificate, Generalization, Theorem};

#[cfg(feature = "library")]
pub use {
    api::{infer, verify},
    base::error::{Error, ErrorKind},
    base::limits::Limits,
    base::options::{Language, Options},
    figure::view::{Device, Document, Format, Package, Rules, View},
    print::Notation,
};

#[cfg(feature = "library")]
#[doc(hidden)]
pub use api::phases;

// The layers, from the lowest up. Each imports only from those before it.
#[cfg(feature = "library")]
mod base;

#[cfg(feature = "library")]
mod ir;

#[cfg(feature = "library")]
mod syntax;

#[cfg(feature = "library")]
mod print;

#[cfg(feature = "library")]
mod infer;

#[cfg(feature = "library")]
mod system_f;

#[cfg(feature = "library")]
mod figure;

#[cfg(feature = "fuzz")]
mod generate;

#[cfg(feature = "library")]
mod audit;

#[cfg(feature = "library")]
mod outline;

#[cfg(feature = "library")]
mod render;

#[cfg(feature = "library")]
mod explain;

#[cfg(feature = "library")]
mod api;

#[cfg(feature = "fuzz")]
mod fuzz;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
