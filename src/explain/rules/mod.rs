//! The parts of the typing rules that every algorithm treats alike.
//!
//! The papers differ on variables, functions, applications and `let`, so each algorithm has its
//! own case for those. `core_expr` reads a term as one of those cases, and the other files are the
//! steps that the cases share:
//!
//! - `variables` instantiates a scheme, and `patterns` types what a `λ` or a `let` binds.
//! - `definitions` opens and generalises a `let`, under the `value_restriction`.
//! - `annotations` gives meanings to written type variables, and `rigid` checks a `∀`.
//! - `operations` are all the forms that bind nothing, among them the prelude's `operators`. Their
//!   rules are stated twice: `bottom_up`, and `top_down`.
//!
//! None of these solves an equation. They hand equations to the algorithm, which decides when.

pub(super) mod annotations;
pub(super) mod bottom_up;
pub(super) mod core_expr;
pub(super) mod definitions;
pub(super) mod operations;
pub(super) mod operators;
pub(super) mod patterns;
pub(super) mod rigid;
pub(super) mod top_down;
pub(super) mod value_restriction;
pub(super) mod variables;
