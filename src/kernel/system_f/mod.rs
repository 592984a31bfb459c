//! The kernel of System F: explicitly typed terms, checked under `Δ; Γ ⊢ e : τ`.
//!
//! The rules are directed by the syntax, so a certificate is just the term with a type at each
//! node, and a node's place in the term gives its context. docs/system-f.md states the rules and
//! the format. Read `certificate`, `types`, `rules`; `display` only produces text.

pub(crate) mod certificate;
mod display;
mod rules;
pub(crate) mod types;

pub use certificate::Certificate;
pub use rules::Theorem;

use super::certificate::{NameId, StepId, TypeId};
use super::shape::{Located, below, each};
use super::violation::{Checked, Place, Violation, Violation::*, ensure, need};
use certificate::*;
