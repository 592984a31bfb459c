//! The trusted kernel: certificates, the declarative rules, and theorems.
//!
//! A certificate is a program with a complete typing derivation. The kernel goes through the steps
//! of that derivation and compares what each one says with what its rule demands. It never unifies
//! and never searches, and it imports nothing else from the crate. docs/rules.md states the rules.
//!
//! To believe it, read these files in order:
//!
//! 1. `certificate`: the tables that a certificate consists of; `read` gets them from JSON.
//! 2. `theorem`: the one function that makes a [`Theorem`], and the order of its checks.
//! 3. `shape`: the invariants of the tables, on which all the rest relies.
//! 4. `checker`, `premises`, `scope` and `types`: the few questions that rules ask.
//! 5. `rules`: one function for each rule. `literals` and `variance` are their tables.
//!
//! `violation` lists the reasons for a refusal, `work` bounds the time taken, and `text` prints a
//! theorem. `system_f` is a second, separate kernel for System F; nothing here depends on it.
//!
//! No check recurses on its input or expands a shared type, and `shape` vouches for every index
//! before one is used. So no certificate can overflow the stack or cause a panic.

pub(crate) mod certificate;
mod checker;
pub(crate) mod literals;
mod premises;
pub(crate) mod read;
mod rules;
mod scope;
mod shape;
pub mod system_f;
pub(crate) mod text;
mod theorem;
mod types;
pub(crate) mod variance;
pub(crate) mod violation;
mod work;

pub use certificate::{Certificate, Generalization};
pub use read::{ReadError, decode};
pub use theorem::Theorem;
pub use violation::Rejection;
