//! The definitions that have been entered at the repl, and entries typed in their context.
//!
//! A session is the text of its accepted entries. Each new entry is checked together with them as
//! one program, so that every answer is read from a theorem that has no assumption of ours.

use super::response::Response;
use super::{derivation, drawing, explanation, theorems};
use crate::base::error::{Error, ErrorKind, Label};
use crate::base::options::Options;
use crate::base::span::Span;
use crate::explain::{self, Lesson};
use crate::figure::Figure;
use crate::figure::phrases::{self, Origin};
use crate::figure::view::View;
use crate::infer;
use crate::ir::view::{Expr, TopLevel};
use crate::ir::{Program, Tables};
use crate::kernel::Theorem;
use crate::kernel::certificate::{Binding, Certificate, ContextId, NameId, TermId};
use crate::print::signature::{self, Item, ItemKind, Signature};
use crate::syntax;
use rustc_hash::FxHashSet;

/// What was typed at the prompt, or loaded from a file.
#[derive(Clone, Copy)]
pub(super) struct Entry<'e> {
    /// What diagnostics call it.
    pub name: &'e str,
    pub text: &'e str,
}

pub(super) struct Session {
    pub options: Options,
    /// The entries that were kept, each followed by `;;`.
    text: String,
    /// The theorem of `text`.
    theorem: Theorem,
}

impl Session {
    /// Fails if the assumptions of the options cannot be read.
    pub fn new(options: Options) -> Result<Self, Error> {
        Ok(Self {
            theorem: theorems::infer("", &options)?,
            text: String::new(),
            options,
        })
    }

    /// Gives the types of an entry, and keeps it if later entries can tell that it was there.
    pub fn add(&mut self, entry: Entry) -> Response {
        Response::collect(|response| {
            let theorem: Theorem = self.check(entry)?;
            let types: String = signature::from(&theorem, self.phrase_count());
            // Only the entry that makes the session unsound is warned about.
            if !self.theorem.is_unsound() {
                response.warn_if_unsound(&theorem);
            }
            if self.has_lasting_effect(entry, theorem.certificate()) {
                self.text = self.followed_by(entry) + "\n;;\n";
                self.theorem = theorem;
            }
            Ok(types)
        })
    }

    /// Keeping every entry would be wrong: one `ref` in a passing expression would bring the value
    /// restriction down on the whole session.
    fn has_lasting_effect(&self, entry: Entry, extended: &Certificate) -> bool {
        let mut new_phrases = extended.phrases.iter().skip(self.phrase_count());
        let defines: bool = new_phrases
            .any(|phrase| !matches!(extended.top_level(phrase.term), TopLevel::Expression(_)));
        // `open List` leaves no phrase, so only the text tells.
        let is_word_break = |c: char| !c.is_alphanumeric() && c != '_' && c != '\'';
        let opens: bool = entry.text.split(is_word_break).any(|word| word == "open");
        // Any expression may settle a weak variable.
        defines || opens || self.definitions().contains("'_weak")
    }

    /// Gives the types of an entry, and does not keep it.
    pub fn types(&self, entry: Entry) -> Response {
        Response::collect(|_| Ok(signature::from(&self.check(entry)?, self.phrase_count())))
    }

    /// The signature of all that has been defined.
    pub fn definitions(&self) -> String {
        let mut items: Vec<Item> = Signature::new(&self.theorem, 0).items;
        items.retain(|item| item.kind != ItemKind::Expression);
        signature::lines(&items)
    }

    /// Draws the derivation of an entry, or as much of it as there is.
    pub fn derive(&self, entry: Entry, view: &View) -> Response {
        let response = Response::collect(|response| {
            let program: Program = syntax::parse(&self.followed_by(entry), &self.options)?;
            let new_phrases = self.phrase_count()..program.phrases.len();
            let figure: Figure = match infer::derive(program, &self.options) {
                Ok(certificate) => {
                    let theorem: Theorem = theorems::check_own(certificate, &self.options)?;
                    phrases::figure(theorem.certificate(), new_phrases, Origin::Inferred, view)?
                }
                Err(failure) if failure.error.kind() == ErrorKind::IllTyped => {
                    let figure: Figure = derivation::unfinished_figure(&failure, view)?;
                    response.errors.push(failure.error);
                    figure
                }
                Err(failure) => return Err(failure.error),
            };
            drawing::document(&figure, view, response)
        });
        response.map_errors(|error| self.locate(error, entry))
    }

    /// Draws the steps of a classic algorithm on an entry.
    pub fn explain(&self, entry: Entry, lesson: Lesson, view: &View) -> Response {
        let response = Response::collect(|response| {
            let program: Program = self.isolate(entry)?;
            let explanation = explain::explain(program, lesson, self.options.limits)?;
            explanation::draw(explanation, view, response)
        });
        response.map_errors(|error| self.locate(error, entry))
    }

    /// An entry as a program by itself, which assumes the definitions that it uses. A trace of it
    /// does not begin by typing the whole session again.
    fn isolate(&self, entry: Entry) -> Result<Program, Error> {
        let mut earlier: Program = syntax::parse(&self.followed_by(entry), &self.options)?;
        let phrases: Vec<TermId> = earlier.phrases.split_off(self.phrase_count());
        let spans: Vec<Span> = earlier.spans.clone();
        let notes = earlier.notes.clone();
        let typed = infer::derive(earlier, &self.options).map_err(|failure| failure.error)?;
        let mut tables = Tables::resume(typed);
        tables.assumptions = context_for(&mut tables, &phrases);
        tables.phrases.clear();
        tables.steps.clear();
        Ok(Program {
            tables,
            spans,
            phrases,
            notes,
        })
    }

    fn check(&self, entry: Entry) -> Result<Theorem, Error> {
        theorems::infer(&self.followed_by(entry), &self.options)
            .map_err(|error| self.locate(error, entry))
    }

    /// The whole program: the session, and then the entry.
    fn followed_by(&self, entry: Entry) -> String {
        format!("{}{}", self.text, entry.text)
    }

    fn phrase_count(&self) -> usize {
        self.theorem.certificate().phrases.len()
    }

    /// Makes an error about the whole program point into the entry, if that is where it lies.
    fn locate(&self, mut error: Error, entry: Entry) -> Error {
        let Some(place) = error.span() else {
            return error;
        };
        // The earlier entries had types, and can lose them only by a change of rule.
        if place.start < self.text.len() {
            return error.within("<session>", &self.followed_by(entry)).note(
                "this entry uses mutable state, and an earlier one breaks the value restriction \
                 that then applies; :reset starts again, and --generalize values applies it \
                 throughout",
            );
        }
        let entry_start = self.text.len() as u32;
        error
            .details
            .labels
            .retain(|label| label.span.start >= entry_start);
        for Label { span, .. } in &mut error.details.labels {
            span.start -= entry_start;
            span.end -= entry_start;
        }
        error.within(entry.name, entry.text)
    }
}

/// The context that the typed phrases leave, without the variables that `terms` never mention.
fn context_for(tables: &mut Tables, terms: &[TermId]) -> ContextId {
    let mut wanted: FxHashSet<NameId> = variables_in(tables, terms);
    let last_context: ContextId = match tables.phrases.last() {
        Some(phrase) => phrase.after,
        None => tables.assumptions,
    };
    // Going outwards, so that only the latest definition of a name is taken.
    let mut kept: Vec<Binding> = Vec::new();
    for binding in tables
        .between(tables.assumptions, last_context)
        .into_iter()
        .rev()
    {
        let is_needed: bool = match binding {
            Binding::Variable(name, _) => wanted.remove(name),
            _ => true,
        };
        if is_needed {
            kept.push(binding.clone());
        }
    }
    let mut context: ContextId = tables.assumptions;
    for binding in kept.into_iter().rev() {
        context = tables.context(context, binding);
    }
    context
}

/// Every variable that occurs in some terms, whether free or bound.
fn variables_in(certificate: &Certificate, terms: &[TermId]) -> FxHashSet<NameId> {
    let mut variables: FxHashSet<NameId> = FxHashSet::default();
    let mut pending: Vec<TermId> = terms.to_vec();
    while let Some(term) = pending.pop() {
        if let Some(Expr::Variable(name)) = certificate.as_expr(term) {
            variables.insert(name);
        }
        pending.extend(certificate.children(term));
    }
    variables
}
