//! The refusal of one judgement, and the faults that are found while its steps are built.

use super::words::{Words, clipped, quoted};
use super::{Manner, Origin};
use crate::base::error::{Error, ErrorKind};
use crate::base::span::Span;
use crate::figure::rules::RuleTable;
use crate::kernel::certificate::{Certificate, NameId, TermId, TypeId};
use crate::outline::assumptions::{Assumption, ContextDifference, PlaceOfSchemes, WrittenSchemes};
use crate::outline::document::{Document, Judgement, Sort};
use unicode_width::UnicodeWidthStr;

/// Whether a rule may give a variable a scheme, as Let may and Abs may not.
#[derive(Clone, Copy, PartialEq)]
pub(in crate::outline) enum Polymorphism {
    Allowed,
    Forbidden,
}

/// A judgement that does not follow by its rule. Each method gives the error for one reason.
pub(in crate::outline) struct Refusal<'a> {
    document: &'a Document<'a>,
    certificate: &'a Certificate,
    origin: &'a Origin<'a>,
    manner: Manner,
    words: Words<'a>,
}

impl<'a> Refusal<'a> {
    pub fn new(
        document: &'a Document<'a>,
        certificate: &'a Certificate,
        origin: &'a Origin<'a>,
        manner: Manner,
    ) -> Self {
        Self {
            document,
            certificate,
            origin,
            manner,
            words: Words::new(certificate, manner),
        }
    }

    /// `reason` goes on from the name of the rule, whose schema follows as a note.
    pub fn because(&self, reason: &str) -> Error {
        let message = format!("the rule {} {reason}", self.origin.rule);
        let error: Error = Error::new(ErrorKind::Rejected, message).at(self.origin.judgement.span);
        match self.schema() {
            Some(schema) => error.note(schema),
            None => error,
        }
    }

    /// The rule as a figure in plain text.
    fn schema(&self) -> Option<String> {
        let rule: &str = &self.origin.rule;
        let schema: &str = RuleTable::of(self.certificate, self.manner.rules).schema(rule)?;
        let without_markup = schema
            .replace("{{", "{")
            .replace("}}", "}")
            .replace('`', "");
        let (premises, conclusion) = without_markup.split_once('⟹')?;
        let (premises, conclusion) = (premises.trim(), conclusion.trim());
        let bar: String = "─".repeat(premises.width().max(conclusion.width()));
        let figure = format!("{premises}\n{bar} {rule}\n{conclusion}");
        Some(figure.trim_start().into())
    }

    /// The step bears the name of another rule than its own.
    pub fn misnamed(mut self, written: &str, term: TermId) -> Error {
        let term: String = self.words.term(term);
        let written: String = clipped(written);
        self.because(&format!("is the one for {term}, but {written} is written"))
    }

    pub fn missing_premise(mut self, term: TermId) -> Error {
        let term: String = self.words.term(term);
        let written: String = match self.origin.judgement.premises.len() {
            0 => "none is written".into(),
            1 => "only one premise is written".into(),
            count => format!("only {count} premises are written"),
        };
        self.because(&format!("needs a premise about {term}, but {written}"))
    }

    /// The rule has taken `taken` premises, and needs no more.
    pub fn extra_premise(self, extra: &Judgement, taken: usize) -> Error {
        let needed: String = match taken {
            0 => "no premise".into(),
            1 => "one premise".into(),
            count => format!("{count} premises"),
        };
        let line: usize = extra.line;
        self.because(&format!("needs {needed} here, but line {line} is one more"))
            .label(extra.span, "the rule has no use for this")
    }

    /// The next premise is not about `needed`. A `later` one may be.
    pub fn other_subject(
        mut self,
        premise: &Judgement,
        needed: TermId,
        sort: Sort,
        later: Option<&Judgement>,
    ) -> Error {
        let apparent_sort: Sort = if premise.double_arrows.is_empty() {
            sort
        } else {
            Sort::Pattern
        };
        let typing = self.document.typing(premise, apparent_sort);
        let subject: Span = typing.map_or(premise.claim, |typing| typing.subject);
        let needed: String = match sort {
            Sort::Expression => self.words.term(needed),
            Sort::Pattern => format!("the pattern {}", self.words.term(needed)),
        };
        let reason = format!(
            "needs a premise about {needed} next, but line {} is about {}",
            premise.line,
            quoted(self.document.slice(subject))
        );
        let error: Error = self.because(&reason).label(subject, "this premise");
        match later {
            Some(later) => error.note(format!(
                "premises stand in the order of the rule, so line {} comes first",
                later.line
            )),
            None => error,
        }
    }

    /// The premise about `term` has another context than the rule gives it.
    pub fn other_context(
        mut self,
        premise: &Judgement,
        term: TermId,
        difference: ContextDifference,
    ) -> Error {
        let reason = format!(
            "needs another context for its premise about {}: line {} {}",
            self.words.term(term),
            premise.line,
            self.words.difference(difference)
        );
        self.because(&reason)
            .label(premise.context_or_whole(), "the context differs here")
    }

    /// What is written after `⇒` is not what the rule binds.
    pub fn other_bindings(mut self, difference: ContextDifference) -> Error {
        let difference: String = self.words.difference(difference);
        self.because(&format!(
            "binds something else than is written after ⇒, which {difference}"
        ))
    }

    pub fn unexpected_scheme(mut self, scheme: TypeId) -> Error {
        let reason: String = self.words.needs_monotype(scheme);
        self.because(&reason)
    }

    /// The conclusion's type is `written`, and is not of the kind that the rule `gives`.
    pub fn other_conclusion(mut self, gives: &str, written: TypeId) -> Error {
        let written: String = self.words.ty(written);
        self.because(&format!("gives {gives}, but {written} is written"))
    }

    /// No scheme is written for a variable that the rule binds.
    pub fn missing_scheme(self, name: NameId, written: &WrittenSchemes) -> Error {
        let name: &str = &self.certificate[name];
        let place: String = in_words(written.place);
        self.because(&format!("needs a type for {name}, but {place} has none"))
            .label(written.span, format!("{name} is missing here"))
    }

    /// The scheme written for a variable is not the one that the rule binds it to, nor, where that
    /// is allowed, a generalisation of it.
    pub fn other_scheme(
        mut self,
        needed: Assumption,
        polymorphism: Polymorphism,
        written: &WrittenSchemes,
    ) -> Error {
        let has_variables: bool = !self.certificate.variables_of(&[needed.scheme]).is_empty();
        let mut needs: String = self.words.assumption(needed);
        if polymorphism == Polymorphism::Allowed && has_variables {
            needs += " or a generalisation of it";
        }
        self.needs_but_written(&needs, needed.name, written)
    }

    /// A scheme is written for a variable that must have the one type in `needed`.
    pub fn polymorphic_parameter(mut self, needed: Assumption, written: &WrittenSchemes) -> Error {
        let needs = format!("{}, with no quantifier", self.words.assumption(needed));
        self.needs_but_written(&needs, needed.name, written)
            .note("only a variable that `let` or `match` binds can be polymorphic")
    }

    fn needs_but_written(mut self, needs: &str, name: NameId, written: &WrittenSchemes) -> Error {
        let Some(scheme) = written.get(name) else {
            return self.missing_scheme(name, written);
        };
        let found: String = self.words.assumption(Assumption { name, scheme });
        let place: String = in_words(written.place);
        self.because(&format!("needs {needs}, but {place} has {found}"))
            .label(written.span, "written here")
    }

    /// The premise about a pattern gives it the type `written`, which stands at `span`.
    pub fn other_pattern_type(
        mut self,
        premise: &Judgement,
        pattern: TermId,
        needed: TypeId,
        written: TypeId,
        span: Span,
    ) -> Error {
        let reason = format!(
            "needs the pattern {} to have type {}, but line {} gives it {}",
            self.words.term(pattern),
            self.words.ty(needed),
            premise.line,
            self.words.ty(written)
        );
        self.because(&reason).label(span, "written here")
    }

    pub fn impossible_pattern(mut self, pattern: TermId, ty: TypeId) -> Error {
        let reason = format!(
            "needs the pattern {} to fit the type {}, which it cannot",
            self.words.term(pattern),
            self.words.ty(ty)
        );
        self.because(&reason)
    }
}

fn in_words(place: PlaceOfSchemes) -> String {
    match place {
        PlaceOfSchemes::Context { line } => format!("the context of line {line}"),
        PlaceOfSchemes::Bindings => "what follows ⇒".into(),
        PlaceOfSchemes::Title => "the title".into(),
    }
}
