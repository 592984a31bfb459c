//! Can the statement of a theorem be printed within the limits?
//!
//! Many values may share one large type, so a small certificate can have an enormous statement.
//! The kernel checks such a certificate quickly, and the printer would then seem to hang.

use crate::base::error::Error;
use crate::base::limits::{self, Limits};
use crate::ir::view::TopLevel;
use crate::kernel::Theorem;
use crate::kernel::certificate::{Binding, Certificate, ContextId, Head, NameId, Type, TypeId};
use std::slice;

/// Printing a row of the table of types takes several allocations and look-ups in hash tables.
const WORK_A_ROW: u64 = 50;

/// Each row of a recursive type is printed knowing every cycle that it lies on.
const WORK_A_ROW_AND_CYCLE: u64 = 10;

/// Refuses a theorem whose types, each with its shared parts written once, pass the work limit.
pub(crate) fn printable(theorem: &Theorem, limits: &Limits) -> Result<(), Error> {
    let certificate: &Certificate = theorem.certificate();
    let mut estimator = Estimator {
        certificate,
        last_seen_on: vec![None; certificate.types.len()],
    };
    let mut work: u64 = 0;
    for (line, types) in types_by_line(certificate).into_iter().enumerate() {
        work = work.saturating_add(estimator.work_of_line(line, types));
        if work > limits.work {
            return Err(limits::passed("work", limits.work, "printing the theorem"));
        }
    }
    Ok(())
}

/// The types that a statement prints, grouped as far as they can share their parts.
fn types_by_line(certificate: &Certificate) -> Vec<&[TypeId]> {
    let mut lines: Vec<&[TypeId]> = Vec::new();
    let last_phrase = certificate.phrases.last();
    let final_context: ContextId = last_phrase.map_or(certificate.assumptions, |last| last.after);
    for binding in certificate.between(ContextId::EMPTY, final_context) {
        match binding {
            Binding::Constant(_, ty) | Binding::Variable(_, ty) | Binding::Meaning(_, ty) => {
                lines.push(slice::from_ref(ty));
            }
            Binding::Exception(_, arguments) => lines.push(arguments),
            Binding::Empty | Binding::Data(_) => {}
        }
    }
    for phrase in &certificate.phrases {
        if let TopLevel::Expression(_) = certificate.top_level(phrase.term)
            && let [conclusion] = *phrase.premises
        {
            lines.push(slice::from_ref(&certificate[conclusion].ty));
        }
    }
    for declaration in &certificate.declarations {
        lines.extend(declaration.members.iter().map(|member| &member.types[..]));
    }
    lines
}

struct Estimator<'c> {
    certificate: &'c Certificate,
    /// For each type, the last line that has it. A line pays once for the parts of a shared type.
    last_seen_on: Vec<Option<usize>>,
}

impl Estimator<'_> {
    fn work_of_line(&mut self, line: usize, types: &[TypeId]) -> u64 {
        let certificate: &Certificate = self.certificate;
        let mut work: u64 = 0;
        let mut rows: u64 = 0;
        let mut cycles: u64 = 0;
        let mut pending: Vec<TypeId> = types.to_vec();
        while let Some(ty) = pending.pop() {
            let name_length: usize = self.name_in(ty).map_or(0, |name| certificate[name].len());
            work = work.saturating_add(WORK_A_ROW + name_length as u64);
            if self.last_seen_on[ty.row()].replace(line) == Some(line) {
                continue;
            }
            rows += 1;
            match &certificate[ty] {
                Type::Var(_) => {}
                Type::Con(_, arguments) => {
                    // Every cycle has a row that refers to itself or to a later one.
                    if arguments.iter().any(|argument| *argument >= ty) {
                        cycles += 1;
                    }
                    pending.extend(arguments);
                }
                Type::Forall(quantifiers, body) => {
                    pending.push(*body);
                    pending.extend(quantifiers);
                }
            }
        }
        let work_of_cycles: u64 = rows.saturating_mul(cycles * WORK_A_ROW_AND_CYCLE);
        work.saturating_add(work_of_cycles)
    }

    /// The name that is printed for a type itself, if the certificate chooses it. It may be long.
    fn name_in(&self, ty: TypeId) -> Option<NameId> {
        match self.certificate[ty] {
            Type::Var(hint) => hint,
            Type::Con(Head::Data(data), _) => Some(self.certificate[data].name),
            _ => None,
        }
    }
}
