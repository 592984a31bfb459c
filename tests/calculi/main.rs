//! Typed-in derivations, FL/R, recursive types and open terms, through the command line.

#[path = "../common/mod.rs"]
mod common;

mod flr;
mod open_terms;
mod outlines;
mod recursive_types;
mod round_trip;
