//! The record of inference: a tree of steps whose types are still being solved.
//!
//! It is built with two stacks. A rule opens a step, and derives its premises, each of which ends
//! up waiting on the second stack. Closing the step takes them off, and leaves it waiting in turn.
//! An error leaves steps open, and closing those gives the derivation as far as it went.

use super::types::Ty;
use super::types::schemes::Scheme;
use crate::kernel::certificate::{Certificate, ContextId, Rule, TermId};
use rustc_hash::FxHashMap;
use typed_arena::Arena;

/// Where the steps live until they are frozen. They refer to each other, and all end together.
#[derive(Default)]
pub(super) struct Arenas<'a> {
    steps: Arena<RecordedStep<'a>>,
    premise_lists: Arena<&'a RecordedStep<'a>>,
}

/// `context ⊢ term : scheme`, and why.
#[derive(Clone, Copy)]
pub(super) struct RecordedStep<'a> {
    pub rule: Rule,
    pub context: ContextId,
    pub term: TermId,
    pub scheme: Scheme,
    pub premises: &'a [&'a RecordedStep<'a>],
    pub expansiveness: Expansiveness,
}

/// How the value restriction sees a term.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Expansiveness {
    Value,
    /// Its result may hold mutable state that its evaluation made.
    Expansive,
}

pub(super) struct RecordedPhrase<'a> {
    pub term: TermId,
    pub premises: &'a [&'a RecordedStep<'a>],
    pub after: ContextId,
}

/// A step whose premises are being derived.
#[derive(Clone, Copy)]
pub(super) struct OpenStep {
    pub rule: Rule,
    pub context: ContextId,
    pub term: TermId,
    pub type_so_far: TypeSoFar,
    /// Whether its premises are derived in another order than that of the term's parts.
    is_out_of_order: bool,
    /// How many steps were waiting when it was opened. The later ones are its premises.
    waiting_before: u32,
}

/// The type that the figure of a failure gives to a step that an error left open.
#[derive(Clone, Copy)]
pub(super) enum TypeSoFar {
    Unknown,
    Known(Ty),
    /// That of the premise in which the error lies, as for the body of a `let`.
    SameAsLastPremise,
}

pub(super) struct Derivation<'a> {
    arenas: &'a Arenas<'a>,
    phrases: Vec<RecordedPhrase<'a>>,
    /// The innermost last.
    open: Vec<OpenStep>,
    /// The finished steps that wait for their conclusion, the latest last.
    waiting: Vec<&'a RecordedStep<'a>>,
}

impl<'a> Derivation<'a> {
    pub fn new(arenas: &'a Arenas<'a>) -> Self {
        Self {
            arenas,
            phrases: Vec::new(),
            open: Vec::new(),
            waiting: Vec::new(),
        }
    }

    pub fn step_count(&self) -> usize {
        self.arenas.steps.len()
    }

    pub fn phrases(&self) -> &[RecordedPhrase<'a>] {
        &self.phrases
    }

    pub fn open(&mut self, rule: Rule, context: ContextId, term: TermId, type_so_far: TypeSoFar) {
        self.open.push(OpenStep {
            rule,
            context,
            term,
            type_so_far,
            is_out_of_order: false,
            waiting_before: self.waiting.len() as u32,
        });
    }

    pub fn innermost(&self) -> Option<OpenStep> {
        self.open.last().copied()
    }

    fn innermost_mut(&mut self) -> &mut OpenStep {
        self.open.last_mut().expect("a step is open")
    }

    pub fn set_type_so_far(&mut self, type_so_far: TypeSoFar) {
        self.innermost_mut().type_so_far = type_so_far;
    }

    /// Lets the innermost step derive its premises in any order. Each must be about a part of its
    /// term, and closing the step puts them in the order of those parts.
    pub fn allow_any_order(&mut self) {
        self.innermost_mut().is_out_of_order = true;
    }

    /// The premises of the innermost step so far, or those of the phrase if no step is open.
    pub fn premises_so_far(&self) -> &[&'a RecordedStep<'a>] {
        let start: u32 = self.open.last().map_or(0, |step| step.waiting_before);
        &self.waiting[start as usize..]
    }

    /// Concludes the innermost step.
    pub fn close(&mut self, program: &Certificate, scheme: Scheme, expansiveness: Expansiveness) {
        let open: OpenStep = self.open.pop().expect("a step is open");
        let start: usize = open.waiting_before as usize;
        if open.is_out_of_order {
            self.sort_waiting(start, program.children(open.term));
        }
        let premises: &[&RecordedStep] = self.take_waiting(start);
        self.add(RecordedStep {
            rule: open.rule,
            context: open.context,
            term: open.term,
            scheme,
            premises,
            expansiveness,
        });
    }

    fn sort_waiting(&mut self, start: usize, parts: &[TermId]) {
        let positions: FxHashMap<TermId, usize> = parts.iter().copied().zip(0..).collect();
        self.waiting[start..].sort_by_key(|step| positions[&step.term]);
    }

    /// Adds the Var step for `term`, which has no premises and so need not be opened.
    pub fn add_variable(&mut self, context: ContextId, term: TermId, scheme: Scheme) {
        self.add(RecordedStep {
            rule: Rule::Var,
            context,
            term,
            scheme,
            premises: &[],
            expansiveness: Expansiveness::Value,
        });
    }

    /// Adds a Gen or an Inst step, which gives the term of the latest step another scheme.
    pub fn continue_latest(&mut self, rule: Rule, scheme: Scheme) {
        let premise: &RecordedStep = self.latest();
        let premises: &[&RecordedStep] = self.take_waiting(self.waiting.len() - 1);
        self.add(RecordedStep {
            rule,
            scheme,
            premises,
            ..*premise
        });
    }

    /// Ends a phrase, whose premises are all the steps that wait.
    pub fn close_phrase(&mut self, term: TermId, after: ContextId) {
        let premises: &[&RecordedStep] = self.take_waiting(0);
        self.phrases.push(RecordedPhrase {
            term,
            premises,
            after,
        });
    }

    /// The step that was finished last.
    pub fn latest(&self) -> &'a RecordedStep<'a> {
        self.waiting.last().expect("a step has just been derived")
    }

    /// Takes the latest step out of the derivation, for [`Derivation::put_back`] to place later.
    pub fn set_aside(&mut self) -> &'a RecordedStep<'a> {
        self.waiting.pop().expect("a step has just been derived")
    }

    pub fn put_back(&mut self, step: &'a RecordedStep<'a>) {
        self.waiting.push(step);
    }

    fn add(&mut self, step: RecordedStep<'a>) {
        self.waiting.push(self.arenas.steps.alloc(step));
    }

    fn take_waiting(&mut self, first: usize) -> &'a [&'a RecordedStep<'a>] {
        self.arenas
            .premise_lists
            .alloc_extend(self.waiting.drain(first..))
    }
}
