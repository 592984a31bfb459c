//! Certificates as the rest of the crate builds and reads them.
//!
//! The kernel's tables are a wire format: a term is a tag and a list of parts. This layer is the
//! only one outside the kernel that knows which part is which. Front ends and engines write terms
//! through [`Tables`], and read them through the views of [`view`].

pub(crate) mod conventions;
pub(crate) mod derived;
pub(crate) mod matching;
pub(crate) mod minimal;
pub(crate) mod names;
pub(crate) mod operators;
mod program;
mod queries;
pub(crate) mod rule_names;
pub(crate) mod substitution;
mod tables;
mod terms;
pub(crate) mod view;

pub(crate) use program::{Notes, Program};
pub(crate) use tables::Tables;
