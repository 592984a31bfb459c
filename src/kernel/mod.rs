//! The trusted kernel: certificates, the declarative rules, and theorems.
//!
//! It imports nothing else from the crate, and it neither unifies nor searches: it compares what
//! a certificate says with what a rule demands. docs/rules.md states the rules. Read the files in
//! this order: `certificate`, `shape`, `types`, `scope`, `checker`, `rules`, `signatures`,
//! `binders`, `theorem`; `violation` and `display` only produce text. `system_f` is a second
//! kernel, for certificates of another format; nothing here depends on it.
//!
//! No check recurses on its input, and `shape` vouches for every index before one is used.

mod binders;
pub(crate) mod certificate;
mod checker;
mod display;
pub(crate) mod literals;
mod rules;
mod scope;
mod shape;
mod signatures;
pub mod system_f;
mod theorem;
mod types;
pub(crate) mod variance;
pub(crate) mod violation;

pub use certificate::{Certificate, Generalization, ReadError};
pub use theorem::Theorem;
pub use violation::Rejection;

use certificate::*;
use std::{collections::*, mem::replace};
use types::{Types, disjoint, has};
use violation::{Checked, Place, Violation, Violation::*, ensure, need, same};
use {checker::Checker, literals::literal_type, scope::Scope};
