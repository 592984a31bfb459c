//! Random testing of a type checker: ours, against its kernel and an evaluator, or anyone's,
//! against ours. docs/fuzzing.md describes the properties and the programs.
//!
//! `generate` makes a case, a `program` from recorded `choices`; `properties` judges it, with
//! `evaluate` or a `peer`; `campaign` runs many and shrinks the first that fails.

mod campaign;
mod checker;
mod counterexample;
mod evaluate;
mod peer;
mod properties;
mod statistics;
#[cfg(test)]
mod tests;

pub(crate) use {
    crate::generate::features::{Feature, Features},
    campaign::{Campaign, Report, run},
    checker::{Checker, Reply, Status},
    counterexample::Counterexample,
    peer::Peer,
    properties::{Property, quietly},
};
