//! The kernel of System F: explicitly typed terms, checked under `Δ; Γ ⊢ e : τ`, where Δ holds
//! the type variables in scope and Γ the types of the other variables.
//!
//! The rules are directed by the syntax, so a certificate is just the term with a type at each
//! node, and a node's place in the term gives its context. docs/system-f.md states the rules and
//! the format. Read `certificate`, `theorem`, `types` and `rules`; `text` only prints.

pub(crate) mod certificate;
mod rules;
mod text;
mod theorem;
pub(crate) mod types;

pub use certificate::Certificate;
pub use theorem::Theorem;
