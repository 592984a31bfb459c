//! What has been entered so far.
//!
//! A session is the text of its accepted entries. Each new entry is checked together with them as
//! one program, so that every answer is read from a theorem that has no assumption of ours.

use crate::base::error::{Error, ErrorKind};
use crate::base::span::Span;
use crate::cli::{output, report};
use crate::explain::{self, Explanation, Lesson};
use crate::figure::phrases::{self, Origin};
use crate::figure::view::View;
use crate::ir::Tables;
use crate::kernel::certificate::{Binding, Certificate, ContextId, Form, NameId, TermId};
use crate::print::signature;
use crate::syntax::{self, Program};
use crate::{Options, Theorem, infer, render};
use rustc_hash::FxHashSet;

/// What diagnostics call a typed-in entry.
pub(super) const INPUT: &str = "<input>";

pub(super) struct Session {
    pub options: Options,
    text: String,
    /// The theorem of `text`.
    theorem: Theorem,
}

/// Whether a typed-in entry only stops too early.
pub(super) fn is_unfinished(error: &Error) -> bool {
    let (Some((name, text)), Some((span, _))) = (&error.0.source, error.0.labels.first()) else {
        return false;
    };
    let at_end: bool =
        span.start as usize >= text.len() || error.0.message.contains("never closed");
    error.kind() == ErrorKind::Syntax && name == INPUT && at_end
}

impl Session {
    pub fn new(options: Options) -> Result<Self, Error> {
        Ok(Self {
            theorem: crate::infer("", &options)?,
            text: String::new(),
            options,
        })
    }

    /// Returns the types of an entry, and keeps it if it defines something or may have settled a
    /// weak variable.
    pub fn add(&mut self, name: &str, entry: &str) -> Result<String, Error> {
        let theorem: Theorem = self.check(name, entry)?;
        let types: String = signature::from(&theorem, self.phrases());
        if !self.theorem.is_unsound() {
            report::warn_if_unsound(&theorem);
        }
        let c: &Certificate = theorem.certificate();
        let mut new = c.phrases.iter().skip(self.phrases());
        let defines: bool = new.any(|phrase| c[phrase.term].is_definition());
        // `open List` leaves no phrase, so only the text tells.
        let mut words = entry.split(|c: char| !c.is_alphanumeric() && !"_'".contains(c));
        let opens: bool = words.any(|word| word == "open");
        if defines || opens || self.definitions().contains("'_weak") {
            (self.text, self.theorem) = (format!("{}{entry}\n;;\n", self.text), theorem);
        }
        Ok(types)
    }

    /// The types of an entry, which is not kept.
    pub fn types(&self, entry: &str) -> Result<String, Error> {
        Ok(signature::from(&self.check(INPUT, entry)?, self.phrases()))
    }

    /// The types of all that has been defined.
    pub fn definitions(&self) -> String {
        let all: String = signature::text(&self.theorem);
        let mut keeping: bool = false;
        let lines = all.split_inclusive('\n').filter(|line| {
            // An indented line continues the item above it.
            if !line.starts_with(' ') {
                keeping = !line.starts_with("- :");
            }
            keeping
        });
        lines.collect()
    }

    /// Draws the derivation of an entry, or as much of it as there is.
    pub fn derive(&self, entry: &str, view: &View) -> Result<(), Error> {
        let program: Program = self.parse(entry)?;
        let new = self.phrases()..program.phrases.len();
        let failure = match infer::derive(program, &self.options) {
            Ok(certificate) => {
                let theorem = certificate
                    .check_within(view.limits.work)
                    .map_err(Error::own)?;
                let figure = phrases::figure(theorem.certificate(), new, Origin::Inferred, view)?;
                return output::print(render::figure(figure, view)?);
            }
            Err(failure) => failure,
        };
        if failure.error.kind() == ErrorKind::IllTyped {
            output::print(render::figure(phrases::failure(&failure, view)?, view)?)?;
        }
        Err(self.blame(failure.error, INPUT, entry))
    }

    /// Runs a classic algorithm on an entry alone, with the definitions that it uses as its context.
    pub fn explain(&self, entry: &str, lesson: Lesson) -> Result<Explanation<Theorem>, Error> {
        let blame = |error: Error| self.blame(error, INPUT, entry);
        let mut earlier: Program = self.parse(entry)?;
        let phrases: Vec<TermId> = earlier.phrases.split_off(self.phrases());
        let spans: Vec<Span> = earlier.spans.clone();
        let typed =
            infer::derive(earlier, &self.options).map_err(|failure| blame(failure.error))?;
        let mut tables = Tables::resume(typed);
        tables.assumptions = context_for(&mut tables, &phrases);
        tables.phrases.clear();
        tables.steps.clear();
        let program = Program {
            tables,
            spans,
            phrases,
        };
        let mut explanation =
            explain::explain(program, lesson, self.options.limits).map_err(blame)?;
        explanation.verdict = explanation.verdict.map_err(blame);
        Ok(explanation)
    }

    fn check(&self, name: &str, entry: &str) -> Result<Theorem, Error> {
        let checked = crate::infer(&format!("{}{entry}", self.text), &self.options);
        checked.map_err(|error| self.blame(error, name, entry))
    }

    fn parse(&self, entry: &str) -> Result<Program, Error> {
        let parsed = syntax::parse(&format!("{}{entry}", self.text), &self.options);
        parsed.map_err(|error| self.blame(error, INPUT, entry))
    }

    fn phrases(&self) -> usize {
        self.theorem.certificate().phrases.len()
    }

    /// Makes an error about the whole program point into the entry, if that is where it lies.
    fn blame(&self, mut error: Error, name: &str, entry: &str) -> Error {
        let start = self.text.len() as u32;
        let Some(span) = error.span() else {
            return error;
        };
        if span.start < self.text.len() {
            let error = error.within("<session>", &format!("{}{entry}", self.text));
            return error.note(
                "this entry uses mutable state, and an earlier one breaks the value restriction \
                 that then applies; :reset starts again, and --generalize values applies it throughout",
            );
        }
        error.0.labels.retain(|(span, _)| span.start >= start);
        for (span, _) in &mut error.0.labels {
            (span.start, span.end) = (span.start - start, span.end - start);
        }
        error.within(name, entry)
    }
}

/// The context that the typed phrases leave, without the variables that `terms` never mention.
fn context_for(tables: &mut Tables, terms: &[TermId]) -> ContextId {
    let mut mentioned: FxHashSet<NameId> = FxHashSet::default();
    let mut pending: Vec<TermId> = terms.to_vec();
    while let Some(term) = pending.pop() {
        if let Form::Var(x) = tables[term].form {
            mentioned.insert(x);
        }
        pending.extend(&tables[term].parts);
    }
    let after: ContextId = tables
        .phrases
        .last()
        .map_or(tables.assumptions, |last| last.after);
    let bindings = tables.between(tables.assumptions, after).into_iter().rev();
    // Going outwards, so that only the latest definition of a name is taken.
    let kept = bindings.filter(|b| !matches!(b, Binding::Variable(x, _) if !mentioned.remove(x)));
    let kept: Vec<Binding> = kept.cloned().collect();
    (kept.into_iter().rev()).fold(tables.assumptions, |parent, b| tables.context(parent, b))
}
