//! The terms, types and contexts that the pieces of a line stand for, with abbreviations expanded.

use super::equality::same_term;
use super::lines::{Abbreviation, Line};
use super::text::{Entry, entries};
use super::*;
use crate::syntax::Subject;
use std::ops::Range;
use std::rc::Rc;

/// What has been read in one derivation.
#[derive(Default)]
pub(super) struct Memory<'t> {
    pub names: TypeNames,
    /// Where the derivation stands: its paragraph, and the end of its last line.
    pub place: (usize, u32),
    types: FxHashMap<&'t str, TypeId>,
    contexts: FxHashMap<&'t str, Rc<[Assumption]>>,
    /// The abbreviations being expanded.
    expanding: FxHashSet<&'t str>,
}

/// An error about the piece at `span`, as one about the outline. An outline has no type to lack,
/// so what would make a program ill-typed makes it wrong.
fn placed(mut error: Error, span: Span) -> Error {
    for (label, _) in &mut error.0.labels {
        *label = label.shifted(span.start as usize);
    }
    if error.kind() == ErrorKind::IllTyped {
        error.0.kind = ErrorKind::Rejected;
    }
    error
}

fn inner_quantifier(span: Span) -> Error {
    let message = "a quantifier stands inside this type, which Hindley-Milner does not allow";
    let error = refusal(span, message);
    error.note(
        "only a scheme has quantifiers, all at its front; a function's parameter has one type",
    )
}

impl<'b> Builder<'b> {
    pub(super) fn subject(&mut self, span: Span, subject: Subject) -> Result<TermId, Error> {
        let term = (self.language).subject(self.outline.slice(span), subject, &self.memory.names);
        term.map_err(|error| placed(error, span))
    }

    /// Whether a line is about `term`.
    pub(super) fn is_about(
        &mut self,
        line: &Line,
        term: TermId,
        is_pattern: bool,
    ) -> Result<bool, Error> {
        let claim = self.outline.claim(line, is_pattern)?;
        let count: usize = self.c().terms.len();
        let subject = match is_pattern {
            true => Subject::Pattern,
            false => Subject::Phrase,
        };
        let written = self.subject(claim.subject, subject);
        let is_same = written.map(|written| same_term(self.c(), written, term));
        self.language.forget_terms(count);
        is_same
    }

    /// The definition that a name has here: that of the derivation's paragraph, or else the last
    /// one above its end, or else the first.
    fn abbreviation(&self, name: &str) -> Option<Abbreviation> {
        let (all, (paragraph, end)) = (self.outline.abbreviations.get(name)?, self.memory.place);
        let own: &[Abbreviation] = &all[all.partition_point(|a| a.paragraph < paragraph)..];
        let own: &[Abbreviation] = &own[..own.partition_point(|a| a.paragraph == paragraph)];
        let among: &[Abbreviation] = if own.is_empty() { all } else { own };
        let above: usize = among.partition_point(|a| a.name.start < end);
        Some(among[above.saturating_sub(1)])
    }

    fn expanded<T>(
        &mut self,
        abbreviation: Abbreviation,
        read: fn(&mut Self, Span) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let name: &str = self.outline.slice(abbreviation.name);
        if !self.memory.expanding.insert(name) {
            let message = format!("the abbreviation {name} is defined by itself");
            return Err(Error::syntax(abbreviation.name, message));
        }
        let meaning = deep(|| read(self, abbreviation.body));
        self.memory.expanding.remove(name);
        meaning
    }

    /// The type or the scheme that a line gives its subject.
    pub(super) fn claimed(&mut self, line: &Line, is_pattern: bool) -> Result<TypeId, Error> {
        self.scheme(self.outline.claim(line, is_pattern)?.ty)
    }

    /// A type or a scheme.
    pub(super) fn scheme(&mut self, span: Span) -> Result<TypeId, Error> {
        let text: &'b str = self.outline.slice(span);
        if let Some(known) = self.memory.types.get(text) {
            return Ok(*known);
        }
        let mut used: Vec<(NameId, TypeId)> = Vec::new();
        for word in text.split(|c: char| !c.is_alphanumeric() && !matches!(c, '_' | '\'' | '?')) {
            self.has_ticks |= word.starts_with('\'');
            if let Some(abbreviation) = self.abbreviation(word) {
                used.push((
                    self.tables().name(word),
                    self.expanded(abbreviation, Self::scheme)?,
                ));
            }
        }
        used.sort_unstable();
        used.dedup();
        self.memory.names.abbreviations.clone_from(&used);
        let quantifies = |at: Range<usize>| {
            ["∀", "forall"]
                .iter()
                .any(|sign| text[at.start..].starts_with(sign))
        };
        let (mut quantifiers, outer) = match self.language.written(text, &mut self.memory.names) {
            Err(error) if error.span().is_some_and(quantifies) => {
                return Err(inner_quantifier(span));
            }
            written => written.map_err(|error| placed(error, span))?,
        };
        if used
            .iter()
            .any(|(_, row)| *row != outer && matches!(self.c()[*row], Type::Forall(..)))
        {
            return Err(inner_quantifier(span));
        }
        let (inner, body) = self.c().scheme(outer);
        quantifiers.extend(inner);
        let scheme: TypeId = self.tables().forall(quantifiers, body);
        let limit: usize = self.options.limits.types;
        if self.c().types.len() > limit {
            return Err(limits::passed("types", limit, "the size of the types").at(span));
        }
        self.memory.types.insert(text, scheme);
        Ok(scheme)
    }

    /// The assumptions of a written context, in order.
    pub(super) fn context(&mut self, span: Span) -> Result<Rc<[Assumption]>, Error> {
        let (text, limits): (&'b str, _) = (self.outline.slice(span), self.options.limits);
        if let Some(known) = self.memory.contexts.get(text).cloned() {
            return self.spend(known.len(), span).map(|()| known);
        }
        let mut all: Vec<Assumption> = Vec::new();
        let within = |part: Span| part.shifted(span.start as usize);
        for entry in entries(text, &limits).map_err(|error| placed(error, span))? {
            match entry {
                Entry::Binding { name, written } => {
                    let name: NameId = self.tables().name(&text[name.range()]);
                    all.push((name, self.scheme(within(written))?));
                }
                Entry::Reference(at) => {
                    let name: &str = &text[at.range()];
                    let abbreviation = self.abbreviation(name).ok_or_else(|| {
                        let message = format!("no line says what the context {name} is");
                        let note =
                            format!("add a line such as `{name} = x : int`, or `{name} = ∅`");
                        refusal(within(at), message).note(note)
                    })?;
                    all.extend(self.expanded(abbreviation, Self::context)?.iter());
                }
            }
            if all.len() > limits.nesting {
                let what: &str = "the length of this context";
                return Err(limits::passed("nesting", limits.nesting, what).at(span));
            }
        }
        // It is kept, so it counts for more than a visit.
        self.spend(20 * all.len(), span)?;
        let known = self.memory.contexts.entry(text);
        Ok(known.or_insert(all.into()).clone())
    }

    /// The name that a context begins with.
    pub(super) fn first_name(&mut self, span: Span) -> Result<Option<NameId>, Error> {
        let text: &str = self.outline.slice(span);
        let entries = entries(text, &self.options.limits).map_err(|error| placed(error, span))?;
        Ok(match entries.first() {
            Some(Entry::Binding { name, .. }) => Some(self.tables().name(&text[name.range()])),
            _ => None,
        })
    }

    fn spend(&mut self, work: usize, span: Span) -> Result<(), Error> {
        self.work += work as u64;
        match self.options.limits.work {
            limit if self.work > limit => {
                Err(limits::passed("work", limit, "reading the outline").at(span))
            }
            _ => Ok(()),
        }
    }
}
