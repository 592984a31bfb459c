//! Types a program some phrases at a time, so that the arenas stay small.
//!
//! A batch ends only where no later phrase can change one of its types. It is then frozen and its
//! arenas are freed; a later batch reads the schemes that it needs back from the certificate.

use super::context::{Contexts, Lookup};
use super::derivation::Typed;
use super::types::Ledger;
use super::*;
use crate::base::limits::Limits;

/// The steps of a batch, at least. The unit tests end one wherever they can.
const STEPS: usize = if cfg!(test) { 1 } else { 2_000 };

/// A scheme with more nodes than this, as a tree, would be too slow to read back in every batch.
const NODES: usize = 256;

/// Adds the derivation of the phrases to the tables, as far as it goes. `explain` puts a fault
/// into a form that outlasts its batch.
pub(super) fn derive<E>(
    tables: &mut Tables,
    mut phrases: &[TermId],
    limits: &Limits,
    explain: impl FnOnce(&Fault, &mut Tables) -> E,
) -> Result<(), E> {
    let terms: usize = tables.terms.len();
    // Few programs need more, so the tables are seldom copied as they grow.
    tables.steps.reserve(terms * 5 / 4);
    tables.contexts.reserve(terms / 3);
    let (mut ledger, mut lookup) = (Ledger::new(tables, limits), Lookup::new(tables));
    let mut data = data::Members::default();
    loop {
        // A phrase's terms end with its own.
        let done: usize = tables.phrases.last().map_or(0, |phrase| phrase.term.row());
        let next: usize = phrases
            .first()
            .map_or(0, |term| term.row().saturating_sub(done));
        let size: usize = next.max(STEPS).min(terms);
        let arenas = Arenas::new(size);
        let mut inference = Inference {
            program: tables,
            arenas: &arenas,
            types: Types::new(&arenas.types, tables, ledger),
            context: Contexts::new(tables, lookup, size),
            data,
            premises: Vec::new(),
            bound: Vec::new(),
            defining: Vec::new(),
        };
        let (mut outcome, mut assumptions): (Inferred, ContextId) = (Ok(()), tables.assumptions);
        if tables.phrases.is_empty() {
            // The contexts are numbered afresh, since a signature may have added an assumption late.
            (outcome, assumptions) = (inference.assume(), inference.context.current());
        }
        let mut typed: Vec<Typed> = Vec::new();
        outcome = outcome.and_then(|()| inference.batch(&mut phrases, &mut typed));
        let entries: Vec<context::Entry> = inference.context.entries;
        (ledger, lookup, data) = (
            inference.types.ledger,
            inference.context.lookup,
            inference.data,
        );
        if outcome.as_ref().is_err_and(|fault| fault.is_limit()) {
            tables.phrases.clear();
        } else {
            tables.contexts.truncate(lookup.frozen);
            tables.assumptions = assumptions;
            freeze::freeze(tables, entries, &typed);
            lookup.frozen = tables.contexts.len();
        }
        if outcome.is_err() || phrases.is_empty() {
            return outcome.map_err(|fault| explain(&fault, tables));
        }
    }
}

impl<'a> Inference<'_, 'a> {
    /// Takes phrases until the batch can end.
    fn batch(&mut self, phrases: &mut &[TermId], typed: &mut Vec<Typed<'a>>) -> Inferred<'a> {
        let mut due: usize = STEPS;
        while let Some(&term) = phrases.split_off_first() {
            let outcome: Inferred = self.phrase(term);
            typed.push(Typed {
                term,
                premises: self.arenas.premises.copy(&self.premises),
                after: self.context.current(),
            });
            self.premises.clear();
            outcome?;
            if self.arenas.steps.len() >= due {
                if self.context.leaves_only(is_small_and_closed) {
                    break;
                }
                // Asking less and less often keeps the asking linear.
                due = 2 * self.arenas.steps.len();
            }
        }
        Ok(())
    }
}

fn is_small_and_closed(scheme: Scheme) -> bool {
    let mut pending: Vec<Ty> = Vec::with_capacity(16);
    pending.push(scheme.body);
    for _ in 0..NODES {
        let Some(node) = pending.pop() else {
            return true;
        };
        match node.shape() {
            Shape::Con(_, arguments) => pending.extend(arguments),
            _ if scheme.quantifies(node.find()) => {}
            _ => return false,
        }
    }
    false
}
