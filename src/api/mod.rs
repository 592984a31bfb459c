//! Every operation of typeproof, text in and text out.

pub(crate) mod input;
pub mod phases;
pub(crate) mod response;
mod statement;
pub(crate) mod theorems;
pub(crate) mod verification;

pub use theorems::{infer, verify};
// TRANSITIONAL
pub(crate) use theorems::{audited, certify};
