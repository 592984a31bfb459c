//! Every operation of typeproof: text goes in, and text, warnings and errors come out.
//!
//! Nothing here prints, starts a process or a thread, or knows of command-line arguments, so any
//! front end can call it: `cli` does, and so does the fuzzer. Only `templates` reads files, and
//! only when a view names a folder.
//!
//! An operation takes an [`input::Input`] and gives a [`response::Response`]:
//!
//! | command | file |
//! | --- | --- |
//! | `infer` | `typing`, and `json` for `--json` |
//! | `derive` | `derivation` |
//! | `verify` | `verification`, which words its result in `statement` |
//! | `explain`, `unify` | `explanation` |
//! | `rules` | `rules` |
//! | `repl` | `repl` for its commands, and `session` for its definitions |
//!
//! They share `theorems`, where a text meets the kernel, and `drawing`, where a figure becomes a
//! document. Every type and derivation in a response is read from a theorem, except a figure that
//! comes with the error which cut it short.

pub(crate) mod derivation;
mod drawing;
pub(crate) mod explanation;
pub(crate) mod input;
pub(crate) mod json;
pub mod phases;
pub(crate) mod position;
pub(crate) mod repl;
pub(crate) mod response;
pub(crate) mod rules;
mod session;
mod statement;
mod templates;
pub(crate) mod theorems;
pub(crate) mod typing;
pub(crate) mod verification;

pub use theorems::{infer, verify};
