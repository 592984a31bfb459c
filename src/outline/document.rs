//! Derivations as they were written: trees of judgements, with the declarations and abbreviations
//! around them.
//!
//! This is all that passes from reading to building. Terms, types and contexts are still spans of
//! the text, since what they mean depends on the scope that the rules give them.

use super::grammar::trimmed;
use crate::base::error::Error;
use crate::base::span::Span;
use rustc_hash::FxHashMap;
use std::iter;

pub(super) struct Document<'t> {
    /// The text that every span points into.
    pub text: &'t str,
    pub items: Vec<Item>,
    /// The judgements of all derivations, in the order of the text.
    pub judgements: Vec<Judgement>,
    /// The definitions of each name, in the order of the text.
    pub abbreviations: FxHashMap<&'t str, Vec<Abbreviation>>,
}

pub(super) enum Item {
    /// `type …`, `exception …` or `external …`
    Declaration(Span),
    Derivation(Derivation),
}

pub(super) struct Derivation {
    /// Each `x : σ` that a `val` above it says that it defines.
    pub titles: Vec<Span>,
    pub root: JudgementId,
    /// How many blank lines stand before it.
    pub paragraph: usize,
}

/// A position in [`Document::judgements`].
#[derive(Clone, Copy, PartialEq)]
pub(super) struct JudgementId(pub usize);

/// `CONTEXT ⊢ CLAIM [RULE]`, with the judgements that it is said to follow from.
pub(super) struct Judgement {
    pub id: JudgementId,
    /// The number of its line, from 1.
    pub line: usize,
    pub span: Span,
    pub context: Span,
    /// `TERM : TYPE`, `PATTERN : TYPE ⇒ BINDINGS` or `DEFINITION ⇒ BINDINGS`.
    pub claim: Span,
    /// Each `:` of the claim that no bracket encloses. Which of them divides it depends on its sort.
    pub colons: Vec<Span>,
    /// Each such `⇒`.
    pub double_arrows: Vec<Span>,
    pub rule: Option<Span>,
    pub premises: Vec<JudgementId>,
}

/// What a judgement is about. Its text does not say: the rule that has it as a premise does.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Sort {
    Expression,
    Pattern,
}

/// The parts of `SUBJECT : TYPE ⇒ BINDINGS`.
#[derive(Clone, Copy)]
pub(super) struct Typing {
    pub subject: Span,
    pub ty: Span,
    pub bindings: Option<Span>,
}

/// `NAME = BODY`, for a context, a type or a scheme.
#[derive(Clone, Copy)]
pub(super) struct Abbreviation {
    pub name: Span,
    pub body: Span,
    /// How many blank lines stand before it.
    pub paragraph: usize,
}

/// Where a derivation stands, which decides among the abbreviations of one name.
#[derive(Clone, Copy, Default)]
pub(super) struct Position {
    paragraph: usize,
    /// The byte at which its last judgement ends.
    end: u32,
}

impl Judgement {
    /// Where to point at its context, which may be written as nothing at all.
    pub fn context_or_whole(&self) -> Span {
        if self.context.range().is_empty() {
            self.span
        } else {
            self.context
        }
    }
}

impl<'t> Document<'t> {
    pub fn new(text: &'t str) -> Self {
        Self {
            text,
            items: Vec::new(),
            judgements: Vec::new(),
            abbreviations: FxHashMap::default(),
        }
    }

    pub fn slice(&self, span: Span) -> &'t str {
        &self.text[span.range()]
    }

    pub fn judgement(&self, id: JudgementId) -> &Judgement {
        &self.judgements[id.0]
    }

    pub fn premises<'d>(&'d self, of: &'d Judgement) -> impl Iterator<Item = &'d Judgement> {
        of.premises.iter().map(|premise| self.judgement(*premise))
    }

    /// The name of the rule that is written beside a judgement.
    pub fn rule_name(&self, judgement: &Judgement) -> Option<&'t str> {
        judgement.rule.map(|name| self.slice(name))
    }

    /// Divides a claim at its last colon. A term may hold a `:` or a `=>` of its own, as in
    /// `λx:int. x` and `fn x => x`. A pattern holds no `=>`, so its first one begins the bindings.
    pub fn typing(&self, judgement: &Judgement, sort: Sort) -> Result<Typing, Error> {
        let double_arrow: Option<&Span> = match sort {
            Sort::Pattern => judgement.double_arrows.first(),
            Sort::Expression => None,
        };
        let (typed, bindings) = self.split(judgement.claim, double_arrow);
        let mut colons = judgement.colons.iter();
        let colon: Option<&Span> = colons.rfind(|colon| colon.end <= typed.end);
        let (subject, Some(ty)) = self.split(typed, colon) else {
            let message = "syntax error: expected `: TYPE` after this";
            return Err(Error::syntax(typed, message));
        };
        Ok(Typing {
            subject,
            ty,
            bindings,
        })
    }

    /// What stands before a sign in `span`, and what after it. With no sign, all stands before.
    pub fn split(&self, span: Span, sign: Option<&Span>) -> (Span, Option<Span>) {
        let part = |start: u32, end: u32| trimmed(self.text, Span { start, end });
        match sign {
            Some(sign) => (part(span.start, sign.start), Some(part(sign.end, span.end))),
            None => (part(span.start, span.end), None),
        }
    }

    pub fn position(&self, derivation: &Derivation) -> Position {
        let mut last: &Judgement = self.judgement(derivation.root);
        while let Some(premise) = last.premises.last() {
            last = self.judgement(*premise);
        }
        Position {
            paragraph: derivation.paragraph,
            end: last.span.end,
        }
    }

    /// The definition that a name has for a derivation. Those in its own paragraph are preferred.
    /// Among several, it is the last one above the derivation's end, or else the first.
    pub fn abbreviation(&self, name: &str, position: Position) -> Option<Abbreviation> {
        let all: &[Abbreviation] = self.abbreviations.get(name)?;
        let start: usize = all.partition_point(|other| other.paragraph < position.paragraph);
        let end: usize = all.partition_point(|other| other.paragraph <= position.paragraph);
        let candidates: &[Abbreviation] = if start < end { &all[start..end] } else { all };
        let above: usize = candidates.partition_point(|other| other.name.start < position.end);
        candidates.get(above.saturating_sub(1)).copied()
    }

    /// The items of each theorem. Usually all of them make one program. Separate exercises make
    /// one each, with the declarations above it.
    pub fn programs(&self) -> Box<dyn Iterator<Item = Vec<&Item>> + '_> {
        if !self.has_separate_exercises() {
            return Box::new(iter::once(self.items.iter().collect()));
        }
        let mut declarations: Vec<&Item> = Vec::new();
        Box::new(self.items.iter().filter_map(move |item| match item {
            Item::Declaration(_) => {
                declarations.push(item);
                None
            }
            Item::Derivation(_) => Some([&declarations[..], &[item]].concat()),
        }))
    }

    /// Whether there are several derivations that define nothing and have contexts of their own.
    fn has_separate_exercises(&self) -> bool {
        let mut derivations: usize = 0;
        let mut has_context: bool = false;
        for item in &self.items {
            let Item::Derivation(derivation) = item else {
                continue;
            };
            let root: &Judgement = self.judgement(derivation.root);
            if !derivation.titles.is_empty() || self.looks_like_definition(root) {
                return false;
            }
            derivations += 1;
            has_context |= !root.context.range().is_empty();
        }
        derivations > 1 && has_context
    }

    /// Whether a judgement has the form `let p = e ⇒ Δ`, rather than `let … in … : τ`.
    fn looks_like_definition(&self, judgement: &Judgement) -> bool {
        self.slice(judgement.claim).starts_with("let")
            && (judgement.colons.is_empty() || !judgement.double_arrows.is_empty())
    }
}
