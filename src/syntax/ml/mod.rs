//! ML, as OCaml and as papers write it. One grammar reads both dialects.
//!
//! The `lexer` cuts a text into `token`s, and `soft_keywords` finds the names among them that are
//! keywords where they stand. `grammar` runs grammar/ml.pest over the tokens, and `mistakes` puts
//! its complaint into words. The `parser` then follows what was matched with a `cursor`, and builds
//! the syntax tree.
//!
//! Whatever papers add is read in an OCaml file too, but never so that valid OCaml would change
//! its meaning.

mod cursor;
mod dialect;
mod grammar;
mod lexer;
mod mistakes;
mod parser;
mod prelude;
mod soft_keywords;
mod token;
mod tokens;

pub(super) use dialect::Dialect;

use super::front_end::{AnnotationScope, FrontEnd, Policy, Source};
use super::paste::Plain;
use super::tree::{Equation, Pattern, Phrase, Scheme, Specification, Typing};
use crate::base::error::Error;
use crate::base::options::Options;
use bumpalo::Bump;

static PAPER: Policy = Policy {
    prelude: &prelude::PAPER,
    annotation_scope: AnnotationScope::OutermostLet,
    has_capitalized_variables: true,
    has_paper_types: true,
    is_type_variable_name,
    weak_variable_prefix: "_",
    allows_redeclaration: true,
    checks_recursion: true,
};

const OCAML: Policy = Policy {
    prelude: &prelude::OCAML,
    annotation_scope: AnnotationScope::Phrase,
    has_capitalized_variables: false,
    has_paper_types: false,
    is_type_variable_name,
    weak_variable_prefix: "_",
    // A `.ml` file is one structure, in which each name of a type or an exception is unique.
    allows_redeclaration: false,
    checks_recursion: true,
};

/// An outline may show an OCaml program in the notation of papers.
static OCAML_OUTLINE: Policy = Policy {
    prelude: &prelude::OCAML_WITH_PAPER_TYPES,
    has_paper_types: true,
    ..OCAML
};

/// `X`, `t1`, `α`, `τ_res`: a Latin letter with at most an index, or anything that begins in Greek.
fn is_type_variable_name(name: &str) -> bool {
    let is_greek = |letter: char| ('Α'..='ω').contains(&letter);
    let is_index = |sign: char| sign.is_ascii_digit() || matches!(sign, '_' | '\'');
    name.starts_with(is_greek)
        || (name.starts_with(char::is_alphabetic) && name.chars().skip(1).all(is_index))
}

impl FrontEnd for Dialect {
    fn policy(&self) -> &'static Policy {
        match self {
            Self::Paper => &PAPER,
            Self::Ocaml => &OCAML,
        }
    }

    fn outline_policy(&self) -> &'static Policy {
        match self {
            Self::Paper => &PAPER,
            Self::Ocaml => &OCAML_OUTLINE,
        }
    }

    fn soft_keywords(&self) -> &'static [&'static str] {
        &soft_keywords::BINDABLE
    }

    fn make_plain<'s>(&self, text: &'s str) -> Plain<'s> {
        Plain::new(text)
    }

    fn program(
        &self,
        source: Source,
        take: &mut dyn FnMut(&Phrase) -> Result<(), Error>,
    ) -> Result<(), Error> {
        parser::program(*self, source, take)
    }

    fn assumptions<'a>(
        &self,
        source: Source<'a>,
        arena: &'a Bump,
    ) -> Result<&'a [Typing<'a>], Error> {
        parser::assumptions(*self, source, arena)
    }

    fn signature<'a>(
        &self,
        source: Source<'a>,
        arena: &'a Bump,
    ) -> Result<&'a [Specification<'a>], Error> {
        parser::signature(*self, source, arena)
    }

    fn scheme<'a>(&self, source: Source<'a>, arena: &'a Bump) -> Result<Scheme<'a>, Error> {
        parser::judged_scheme(*self, source, arena)
    }

    fn pattern<'a>(&self, source: Source<'a>, arena: &'a Bump) -> Result<Pattern<'a>, Error> {
        parser::judged_pattern(*self, source, arena)
    }
}

/// `τ = τ, …`, as papers write types.
pub(super) fn equations<'a>(
    text: &'a str,
    options: &'a Options,
    arena: &'a Bump,
) -> Result<&'a [Equation<'a>], Error> {
    let source = Source {
        text,
        options,
        bound_keywords: &[],
        is_outline: false,
    };
    parser::equations(Dialect::Paper, source, arena)
}
