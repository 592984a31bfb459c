//! Random testing of a type checker: ours, against its kernel and an evaluator, or anyone's,
//! against ours. docs/fuzzing.md describes the properties and the programs.
//!
//! A `campaign` says which cases there are. The `runner` puts each on `trial`, checks it with the
//! `properties`, adds their `outcome`s to the `statistics`, and shrinks the first fault to a
//! `counterexample`. The properties draw on an evaluator (`evaluate`), on `forging`, and on another
//! `checker` and its `answer`.
//!
//! The same campaign always gives the same report. Nothing here starts a process or opens a file:
//! whoever implements [`Checker`] does.

mod answer;
mod campaign;
mod certified_types;
mod checker;
mod counterexample;
mod evaluate;
mod forging;
mod outcome;
mod panics;
mod parallel;
mod printed_types;
mod properties;
mod property;
mod runner;
mod statistics;
#[cfg(test)]
mod tests;
mod trial;

pub(crate) use campaign::Campaign;
pub(crate) use checker::{Checker, Reply, Status};
pub(crate) use counterexample::Counterexample;
pub(crate) use panics::quietly;
pub(crate) use property::Property;
pub(crate) use runner::{Report, run};
