//! The terms, types and contexts that the parts of a judgement stand for.
//!
//! The outline's language reads each part. This file adds the abbreviations, and remembers what it
//! has read, since a derivation repeats its contexts on every line.

use crate::base::error::{Error, ErrorKind, Label};
use crate::base::limits::{self, Limits};
use crate::base::options::Options;
use crate::base::span::Span;
use crate::base::stack::deep;
use crate::ir::Tables;
use crate::kernel::certificate::{NameId, TermId, Type, TypeId};
use crate::outline::assumptions::Assumption;
use crate::outline::document::{Abbreviation, Document, Judgement, Position, Sort};
use crate::outline::equality::same_term;
use crate::outline::grammar::{ContextEntry, context_entries};
use crate::syntax::{self, Piecewise, Subject, TypeNames};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// The work of keeping one assumption of a context, so that the work limit bounds memory too.
const WORK_TO_KEEP: usize = 20;

pub(super) struct Fragments<'d> {
    document: &'d Document<'d>,
    limits: Limits,
    pub language: Box<dyn Piecewise + 'd>,
    /// What the names in the types of the present derivation mean.
    pub type_names: TypeNames,
    /// Whether some type variable was written with a tick.
    pub has_ticks: bool,
    /// Where the present derivation stands.
    position: Position,
    /// What the present derivation has read, by its text.
    schemes: FxHashMap<&'d str, TypeId>,
    contexts: FxHashMap<&'d str, Rc<[Assumption]>>,
    /// The abbreviations being expanded. Without it, one that mentions itself would loop.
    expanding: FxHashSet<&'d str>,
    work: u64,
}

impl<'d> Fragments<'d> {
    pub fn new(document: &'d Document<'d>, options: &'d Options) -> Result<Self, Error> {
        Ok(Self {
            document,
            limits: options.limits,
            language: syntax::piecewise(options)?,
            type_names: TypeNames::default(),
            has_ticks: false,
            position: Position::default(),
            schemes: FxHashMap::default(),
            contexts: FxHashMap::default(),
            expanding: FxHashSet::default(),
            work: 0,
        })
    }

    /// Begins another item, in which the same text may mean something else.
    pub fn begin(&mut self, type_names: TypeNames, position: Position) {
        self.type_names = type_names;
        self.position = position;
        self.schemes = FxHashMap::default();
        self.contexts = FxHashMap::default();
    }

    fn tables(&mut self) -> &mut Tables {
        self.language.tables_mut()
    }

    /// How many terms there are, for `Piecewise::forget_terms` to come back to.
    pub fn term_count(&self) -> usize {
        self.language.tables().terms.len()
    }

    pub fn term(&mut self, span: Span, subject: Subject) -> Result<TermId, Error> {
        let text: &str = self.document.slice(span);
        let term = self.language.subject(text, subject, &self.type_names);
        term.map_err(|error| within(span, error))
    }

    /// Whether a judgement is about `term`.
    pub fn is_about(
        &mut self,
        judgement: &Judgement,
        term: TermId,
        sort: Sort,
    ) -> Result<bool, Error> {
        let span: Span = self.document.typing(judgement, sort)?.subject;
        let subject: Subject = match sort {
            Sort::Expression => Subject::Phrase,
            Sort::Pattern => Subject::Pattern,
        };
        let count: usize = self.term_count();
        let written: Result<TermId, Error> = self.term(span, subject);
        let is_same = written.map(|written| same_term(self.language.tables(), written, term));
        // Every line repeats a part of the root's term, so keeping these would be quadratic.
        self.language.forget_terms(count);
        is_same
    }

    /// The type or the scheme that a judgement gives its subject.
    pub fn type_given_by(&mut self, judgement: &Judgement, sort: Sort) -> Result<TypeId, Error> {
        self.scheme(self.document.typing(judgement, sort)?.ty)
    }

    /// The type variable of the judgements that has the name of an annotation's `variable`.
    pub fn namesake(&mut self, variable: TypeId) -> TypeId {
        let tables: &mut Tables = self.language.tables_mut();
        match tables[variable] {
            Type::Var(Some(name)) => self.type_names.variable(tables, name),
            _ => variable,
        }
    }

    /// A type or a scheme.
    pub fn scheme(&mut self, span: Span) -> Result<TypeId, Error> {
        let text: &'d str = self.document.slice(span);
        if let Some(known) = self.schemes.get(text) {
            return Ok(*known);
        }
        self.has_ticks |= words_of(text).any(|word| word.starts_with('\''));
        self.type_names.abbreviations = self.abbreviations_in(text)?;
        let (mut quantifiers, rest) = match self.language.written(text, &mut self.type_names) {
            Ok(written) => written,
            Err(error) if is_at_quantifier(&error, text) => return Err(inner_quantifier(span)),
            Err(error) => return Err(within(span, error)),
        };
        // An abbreviation for a scheme may be all that follows the quantifiers, but no part of it.
        let tables: &Tables = self.language.tables();
        let mut meanings = self.type_names.abbreviations.iter().map(|(_, ty)| *ty);
        if meanings.any(|ty| ty != rest && matches!(tables[ty], Type::Forall(..))) {
            return Err(inner_quantifier(span));
        }
        let (more_quantifiers, body) = tables.scheme(rest);
        quantifiers.extend(more_quantifiers);
        let scheme: TypeId = self.tables().forall(quantifiers, body);
        if self.tables().types.len() > self.limits.types {
            return Err(
                limits::passed("types", self.limits.types, "the size of the types").at(span),
            );
        }
        self.schemes.insert(text, scheme);
        Ok(scheme)
    }

    /// The abbreviations that a type mentions, each with what it stands for.
    fn abbreviations_in(&mut self, text: &str) -> Result<Vec<(NameId, TypeId)>, Error> {
        let mut used: Vec<(NameId, TypeId)> = Vec::new();
        for word in words_of(text) {
            if let Some(abbreviation) = self.document.abbreviation(word, self.position) {
                let name: NameId = self.tables().name(word);
                used.push((name, self.expand(abbreviation, Self::scheme)?));
            }
        }
        used.sort_unstable();
        used.dedup();
        Ok(used)
    }

    /// Reads the body of an abbreviation, as a type or as a context.
    fn expand<T>(
        &mut self,
        abbreviation: Abbreviation,
        read: fn(&mut Self, Span) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let name: &str = self.document.slice(abbreviation.name);
        if !self.expanding.insert(name) {
            let message = format!("the abbreviation {name} is defined by itself");
            return Err(Error::syntax(abbreviation.name, message));
        }
        let meaning: Result<T, Error> = deep(|| read(self, abbreviation.body));
        self.expanding.remove(name);
        meaning
    }

    /// The assumptions of a written context, in order.
    pub fn context(&mut self, span: Span) -> Result<Rc<[Assumption]>, Error> {
        let text: &'d str = self.document.slice(span);
        if let Some(known) = self.contexts.get(text).cloned() {
            self.spend(known.len(), span)?;
            return Ok(known);
        }
        let mut assumptions: Vec<Assumption> = Vec::new();
        for entry in self.entries(span)? {
            match entry {
                ContextEntry::Assumption { name, scheme } => assumptions.push(Assumption {
                    name: self.name(name),
                    scheme: self.scheme(scheme)?,
                }),
                ContextEntry::Reference(name) => assumptions.extend(&*self.named_context(name)?),
            }
            // Each of a few abbreviations may double the length of the one before.
            if assumptions.len() > self.limits.nesting {
                let what = "the length of this context";
                return Err(limits::passed("nesting", self.limits.nesting, what).at(span));
            }
        }
        self.spend(WORK_TO_KEEP * assumptions.len(), span)?;
        let assumptions: Rc<[Assumption]> = assumptions.into();
        self.contexts.insert(text, assumptions.clone());
        Ok(assumptions)
    }

    fn named_context(&mut self, span: Span) -> Result<Rc<[Assumption]>, Error> {
        let name: &str = self.document.slice(span);
        let Some(abbreviation) = self.document.abbreviation(name, self.position) else {
            let message = format!("no line says what the context {name} is");
            let advice = format!("add a line such as `{name} = x : int`, or `{name} = ∅`");
            return Err(Error::new(ErrorKind::Rejected, message)
                .at(span)
                .note(advice));
        };
        self.expand(abbreviation, Self::context)
    }

    /// The name that a context begins with. Its scheme is not read.
    pub fn first_name(&mut self, span: Span) -> Result<Option<NameId>, Error> {
        Ok(match self.entries(span)?.first() {
            Some(ContextEntry::Assumption { name, .. }) => Some(self.name(*name)),
            _ => None,
        })
    }

    fn name(&mut self, span: Span) -> NameId {
        let text: &str = self.document.slice(span);
        self.tables().name(text)
    }

    /// The entries of a context, with their places in the document.
    fn entries(&self, span: Span) -> Result<Vec<ContextEntry>, Error> {
        let entries = context_entries(self.document.slice(span), &self.limits);
        let entries: Vec<ContextEntry> = entries.map_err(|error| within(span, error))?;
        let offset: usize = span.start as usize;
        let shifted = entries.into_iter().map(|entry| entry.shifted(offset));
        Ok(shifted.collect())
    }

    fn spend(&mut self, work: usize, span: Span) -> Result<(), Error> {
        self.work += work as u64;
        if self.work > self.limits.work {
            return Err(limits::passed("work", self.limits.work, "reading the outline").at(span));
        }
        Ok(())
    }
}

/// The names in a written type, in any of the languages.
fn words_of(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric() && !matches!(c, '_' | '\'' | '?'))
}

/// An error about the fragment at `span`, as one about the document.
fn within(span: Span, mut error: Error) -> Error {
    for Label { span: label, .. } in &mut error.details.labels {
        *label = label.shifted(span.start as usize);
    }
    // An outline has no type to lack, so what would make a program ill-typed makes it wrong.
    if error.kind() == ErrorKind::IllTyped {
        error.details.kind = ErrorKind::Rejected;
    }
    error
}

/// Whether the reading of a type stopped at a quantifier. Its author then believes in a type that
/// the system lacks, which is a wrong answer rather than a slip of syntax.
fn is_at_quantifier(error: &Error, text: &str) -> bool {
    let rest: Option<&str> = error.span().and_then(|span| text.get(span.start..));
    rest.is_some_and(|rest| rest.starts_with('∀') || rest.starts_with("forall"))
}

fn inner_quantifier(span: Span) -> Error {
    let message = "a quantifier stands inside this type, which Hindley-Milner does not allow";
    Error::new(ErrorKind::Rejected, message).at(span).note(
        "only a scheme has quantifiers, all at its front; a function's parameter has one type",
    )
}
