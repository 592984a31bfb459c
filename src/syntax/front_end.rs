//! What a language supplies: a parser to the shared tree, a prelude, and a few choices for
//! `resolve`. `languages` lists those that there are.

use super::paste::Plain;
use super::prelude::Prelude;
use super::tree::{Pattern, Phrase, Scheme, Specification, Typing};
use crate::base::error::Error;
use crate::base::options::Options;
use crate::base::span::Span;
use bumpalo::Bump;

/// A text to be parsed. Spans in its tree and its errors point into it.
#[derive(Clone, Copy)]
pub(super) struct Source<'a> {
    pub text: &'a str,
    pub options: &'a Options,
    /// Those of the language's [`FrontEnd::soft_keywords`] that are variables already where the
    /// text begins, by an assumption or by the context of an outline's line.
    pub bound_keywords: &'a [&'static str],
    /// Whether the text is a piece of an outline's line.
    pub is_outline: bool,
}

pub(super) trait FrontEnd: Sync {
    fn policy(&self) -> &'static Policy;

    /// The policy for the lines of an outline, which may be in another notation than the program.
    fn outline_policy(&self) -> &'static Policy {
        self.policy()
    }

    /// The words that are read otherwise once the program has bound them.
    fn soft_keywords(&self) -> &'static [&'static str];

    /// Undoes what typesetting did to a text, before it is parsed.
    fn make_plain<'s>(&self, text: &'s str) -> Plain<'s> {
        Plain::unchanged(text)
    }

    /// Hands the phrases of a program to `take`, in the order in which they are to be typed. A
    /// phrase need not outlive the call, so a long program need never be a tree all at once.
    fn program(
        &self,
        source: Source,
        take: &mut dyn FnMut(&Phrase) -> Result<(), Error>,
    ) -> Result<(), Error>;

    /// `x : σ, …`, as `--assume` takes it.
    fn assumptions<'a>(
        &self,
        source: Source<'a>,
        arena: &'a Bump,
    ) -> Result<&'a [Typing<'a>], Error>;

    /// What `infer` prints and `--expect` takes.
    fn signature<'a>(
        &self,
        source: Source<'a>,
        arena: &'a Bump,
    ) -> Result<&'a [Specification<'a>], Error>;

    /// A type or a scheme alone, as in a judgement.
    fn scheme<'a>(&self, source: Source<'a>, arena: &'a Bump) -> Result<Scheme<'a>, Error>;

    /// A pattern alone, as in a judgement.
    fn pattern<'a>(&self, source: Source<'a>, arena: &'a Bump) -> Result<Pattern<'a>, Error>;

    /// Refuses a declaration or a top-level definition at `span`, if the language has none.
    fn allow_declaration(&self, _span: Span) -> Result<(), Error> {
        Ok(())
    }
}

/// Where languages differ on what the same tree means.
pub(super) struct Policy {
    pub prelude: &'static dyn Prelude,
    pub annotation_scope: AnnotationScope,
    /// Whether a name that is written as a constructor, and is none, is a variable.
    pub has_capitalized_variables: bool,
    /// Whether a program may write types as assumptions always may: a variable without its tick,
    /// and a constructor before its arguments.
    pub has_paper_types: bool,
    /// Whether a name that is no type, in a place that allows it, is a type variable.
    pub is_type_variable_name: fn(&str) -> bool,
    /// What the name of a weak variable begins with in a signature, apart from any tick.
    pub weak_variable_prefix: &'static str,
    /// Whether a type or an exception may be declared again under the same name.
    pub allows_redeclaration: bool,
    /// Whether a `let rec` is refused if it would read a name before defining it.
    pub checks_recursion: bool,
}

/// Where a variable of an annotation is bound, if no quantifier binds it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum AnnotationScope {
    /// Around its top-level phrase, as in OCaml.
    Phrase,
    /// At the outermost `let` in which it stands outside any inner one, as in Standard ML.
    OutermostLet,
}
