//! A small Hindley-Milner checker, in which one classic mistake at a time can be switched on.
//!
//! It is Algorithm J with levels and OCaml's relaxed value restriction. It borrows typeproof's
//! parser and prelude, and nothing of its inference. `unification` has the type variables, and
//! `inference` the rules. Search for `Mistake::` to see where each one is made.

mod inference;
mod unification;

use crate::base::error::Error;
use crate::base::options::{Language, Options};
use crate::fuzz::checker::{Checker, Reply, Status};
use crate::syntax;

/// The signal that ends a process whose stack overflows.
const SEGMENTATION_FAULT: i32 = 11;

/// A mistake that people make when they write a type checker.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Mistake {
    NoOccursCheck,
    LevelsNotLowered,
    ArrowResultsNotUnified,
    ContextGeneralized,
    NoGeneralization,
    NoValueRestriction,
    CovariantRef,
    SharedInstantiation,
    PolymorphicParameter,
    PolymorphicRecursion,
    ElseNotUnified,
    ShadowingIgnored,
    ScopeLeaks,
    RigidVariableUnifies,
    RigidVariableEscapes,
}

/// The checker, with at most one mistake.
#[derive(Clone, Copy)]
pub(super) struct Textbook {
    pub mistake: Option<Mistake>,
}

/// Why the checker gives a program no type.
#[derive(Debug)]
enum Failure {
    IllTyped,
    /// It has followed a cyclic type further than a real checker's stack would have let it.
    StackOverflow,
}

impl Textbook {
    fn makes(self, mistake: Mistake) -> bool {
        self.mistake == Some(mistake)
    }
}

impl Checker for Textbook {
    fn check(&self, source: &str) -> Result<Reply, Error> {
        let signature: Result<String, Failure> =
            match syntax::parse(source, &Options::new(Language::Ocaml)) {
                Ok(program) => inference::signature(*self, &program),
                Err(_) => Err(Failure::IllTyped),
            };
        let status: Status = match signature {
            Ok(_) => Status::Exited(0),
            Err(Failure::IllTyped) => Status::Exited(1),
            Err(Failure::StackOverflow) => Status::Killed(SEGMENTATION_FAULT),
        };
        Ok(Reply::Finished {
            status,
            stdout: signature.unwrap_or_default(),
            stderr: String::new(),
        })
    }
}
