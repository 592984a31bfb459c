//! The textbook algorithms for inference and unification, each with its trace.
//!
//! Start with one file of `algorithms` or `unification`, and read it beside its paper. The other
//! modules are what those share. Each imports only from the ones listed after it:
//!
//! - `lesson` has the entry points: it sets up a run, and turns the outcome into a figure.
//! - `certify` turns what an algorithm found into a derivation for the kernel.
//! - `algorithms` are W, J, M, and the four that work with constraints.
//! - `rules` are the parts of the typing rules that all of them treat alike.
//! - `unification` solves equations, by one of three methods.
//! - `run` holds the state that all of the above are handed. Its parts are the `findings`, the
//!   chosen `method`, and:
//! - `trace`, what has been said so far;
//! - `store`, the types and contexts, with substitution on them;
//! - `source`, what is known of the program beforehand.
//!
//! No algorithm uses the main engine, and none is trusted: the type that a trace ends in is read
//! from what the kernel accepted.

mod algorithms;
mod certify;
mod findings;
mod lesson;
mod method;
mod rules;
mod run;
mod source;
mod store;
#[cfg(test)]
mod tests;
mod trace;
mod unification;

pub(crate) use algorithms::Algorithm;
pub(crate) use lesson::{Explanation, Lesson, explain, run, solve};
pub(crate) use method::Method;
