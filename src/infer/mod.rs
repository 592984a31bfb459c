//! Principal types by union-find and levels, with the whole derivation recorded in an arena.
//!
//! Nothing here is trusted. The result is a certificate, which means nothing until the kernel has
//! checked it.

/// Whether a test has planted this bug. Outside the unit tests it is the constant `false`.
macro_rules! bug {
    ($bug:ident) => {{
        #[cfg(test)]
        let planted: bool = $crate::infer::bugs::is_planted($crate::infer::bugs::Bug::$bug);
        #[cfg(not(test))]
        let planted: bool = false;
        planted
    }};
}

mod batches;
#[cfg(test)]
pub(crate) mod bugs;
mod context;
mod data;
mod definitions;
mod derivation;
mod expressions;
mod faults;
pub(crate) mod flr_messages;
mod freeze;
mod hints;
mod messages;
mod patterns;
mod records;
mod types;

use crate::base::error::Error;
use crate::base::options::Options;
use crate::base::stack::deep;
use crate::base::stack::deeper;
use crate::base::stack::is_stack_low;
use crate::base::wording::counted;
use crate::ir::Tables;
use crate::kernel::certificate::*;
use crate::syntax::Program;
use derivation::{Arenas, Derivation};
use faults::{Fault, Inferred, Place, Want, Why};
use types::{Level, Scheme, Shape, Ty, Types};

/// Why a program has no type, with its derivation as far as it goes.
#[derive(Debug)]
pub(crate) struct Failure {
    pub error: Error,
    /// No proof. Its last phrase is unfinished: a step on the way to the fault has only the
    /// premises that were reached. Past a limit it has no phrases at all.
    pub partial: Certificate,
    /// The steps that disagree.
    pub clash: Vec<StepId>,
}

struct Inference<'p, 'a> {
    program: &'p Tables,
    arenas: &'a Arenas<'a>,
    types: Types<'a>,
    context: context::Contexts<'a>,
    data: data::Members,
    /// Finished derivations that wait for their conclusion, the latest last.
    premises: Vec<&'a Derivation<'a>>,
    /// The variables of the patterns being typed.
    bound: Vec<patterns::Bound<'a>>,
    /// The patterns of the `let`s without `rec` whose definitions are being typed.
    defining: Vec<TermId>,
}

pub(crate) fn derive(program: Program, options: &Options) -> Result<Certificate, Box<Failure>> {
    let Program {
        mut tables,
        spans,
        phrases,
    } = program;
    let explain = |fault: &Fault, tables: &mut Tables| -> (Error, Vec<StepId>) {
        let mut error: Error = messages::explain(fault, tables, &spans, options);
        if let (Language::Flr, Some(term)) = (tables.system.language, fault.term) {
            error = crate::infer::flr_messages::reworded(error, tables, &spans, term);
        }
        (error, fault.steps(tables))
    };
    let derived = batches::derive(&mut tables, &phrases, &options.limits, explain).and_then(|()| {
        crate::ir::minimal::merge_equal_types(&mut tables, &options.limits)
            .map_err(|e| (e, Vec::new()))
    });
    match derived {
        Ok(_) => Ok(tables.finish()),
        Err((error, clash)) => Err(Box::new(Failure {
            error,
            partial: tables.finish(),
            clash,
        })),
    }
}
