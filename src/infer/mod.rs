//! Type inference: from a program to a certificate of its principal types.
//!
//! Nothing here is trusted. A certificate means nothing until the kernel has checked it.
//!
//! [`rules`] walks the program once, with one function for each form. It solves equations between
//! [`types`] as it meets them, looks names up in the [`context`] and among the [`members`] of
//! declared types, and records every step in a [`derivation`] in an arena. The types in that record go on
//! changing until the walk ends. Only then does [`freeze`] write it as a certificate.
//!
//! The walk stops at its first [`TypeError`], which is plain data. [`messages`] alone puts
//! it into words.

mod context;
mod derivation;
mod errors;
mod expected;
mod freeze;
mod members;
mod messages;
mod rules;
mod types;

use crate::base::error::Error;
use crate::base::options::Options;
use crate::ir::Program;
use crate::ir::minimal::merge_equal_types;
use crate::kernel::certificate::{Certificate, StepId};
use derivation::Arenas;
use errors::TypeError;
use freeze::Freezer;
use messages::Reporter;
use rules::Outcome;

/// Why a program has no type, with its derivation as far as it goes.
#[derive(Debug)]
pub(crate) struct Failure {
    pub error: Error,
    /// No proof. Its last phrase is unfinished: a step on the way to the error has only the
    /// premises that were reached, which need not be its first ones. Past a limit it has no
    /// phrases at all.
    pub partial: Certificate,
    /// The steps that disagree.
    pub clash: Vec<StepId>,
}

/// Infers the types of a program, and returns their derivation for the kernel to check.
pub(crate) fn derive(program: Program, options: &Options) -> Result<Certificate, Box<Failure>> {
    let arenas = Arenas::default();
    let Outcome {
        types,
        context,
        derivation,
        error,
    } = rules::infer_program(&program, &arenas, &options.limits);
    let Program {
        mut tables, spans, ..
    } = program;

    let mut freezer = Freezer::new(&mut tables, &types);
    // Writing out a derivation that passed a limit would take what the limit is there to save.
    let is_past_limit: bool = matches!(error, Some(TypeError::PastLimit { .. }));
    if !is_past_limit {
        freezer.write_contexts(&context);
        freezer.write_phrases(&derivation);
    }

    if let Some(error) = error {
        let error = error.map_types(|ty| freezer.write_type(ty));
        let reporter = Reporter {
            partial: &tables,
            spans: &spans,
            limits: &options.limits,
            declarations_in_scope: context.declarations().collect(),
        };
        return Err(Box::new(Failure {
            error: reporter.report(&error),
            clash: reporter.clashing_steps(&error),
            partial: tables.finish(),
        }));
    }

    match merge_equal_types(&mut tables, &options.limits) {
        Ok(_) => Ok(tables.finish()),
        Err(error) => Err(Box::new(Failure {
            error,
            partial: tables.finish(),
            clash: Vec::new(),
        })),
    }
}
