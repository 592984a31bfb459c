//! Turbak and Gifford's FL/R.
//!
//! `data` reads a text as s-expressions, and `expressions` and `types` make the syntax tree of
//! those, by the `words` that they begin with. A procedure takes one tuple, which checks its arity.
//! The forms that the tree lacks are calls of `constants` of the `prelude`, whose names begin with
//! `#`. docs/calculi.md has the table, and `ir::derived` reads the forms back.

mod constants;
mod data;
mod expressions;
mod prelude;
mod types;
mod words;

use super::front_end::{AnnotationScope, FrontEnd, Policy, Source};
use super::tree::{Pattern, Phrase, Scheme, Specification, SpecificationKind, Typing};
use crate::base::error::Error;
use crate::base::span::Span;
use bumpalo::Bump;
use data::{Rule, read};
use expressions::Parser;

pub(super) struct Flr;

static POLICY: Policy = Policy {
    prelude: &prelude::FlrPrelude,
    // FL/R has no annotations, constructors or declarations, so these three never apply.
    annotation_scope: AnnotationScope::Phrase,
    has_capitalized_variables: false,
    allows_redeclaration: true,
    has_paper_types: true,
    is_type_variable_name: |_| true,
    weak_variable_prefix: "?_",
    checks_recursion: false,
};

impl FrontEnd for Flr {
    fn policy(&self) -> &'static Policy {
        &POLICY
    }

    fn soft_keywords(&self) -> &'static [&'static str] {
        &words::SOFT_KEYWORDS
    }

    /// Each s-expression is a phrase.
    fn program(
        &self,
        source: Source,
        take: &mut dyn FnMut(&Phrase) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let arena = Bump::new();
        let mut parser = Parser::new(&arena, source.bound_keywords);
        for datum in read(Rule::program, source, &arena)? {
            take(&parser.phrase(datum)?)?;
        }
        Ok(())
    }

    fn assumptions<'a>(
        &self,
        source: Source<'a>,
        arena: &'a Bump,
    ) -> Result<&'a [Typing<'a>], Error> {
        let mut typings: Vec<Typing> = Vec::new();
        for datum in read(Rule::typings, source, arena)? {
            let (name, specification) = types::specification(datum, arena)?;
            words::identifier(name)?;
            match specification.kind {
                SpecificationKind::Value(typing) if specification.abbreviations.is_empty() => {
                    typings.push(typing);
                }
                _ => return Err(datum.expected("I : T")),
            }
        }
        Ok(arena.alloc_slice_copy(&typings))
    }

    fn signature<'a>(
        &self,
        source: Source<'a>,
        arena: &'a Bump,
    ) -> Result<&'a [Specification<'a>], Error> {
        let mut specifications: Vec<Specification> = Vec::new();
        for datum in read(Rule::typings, source, arena)? {
            let (_, specification) = types::specification(datum, arena)?;
            specifications.push(specification);
        }
        Ok(arena.alloc_slice_copy(&specifications))
    }

    fn scheme<'a>(&self, source: Source<'a>, arena: &'a Bump) -> Result<Scheme<'a>, Error> {
        match read(Rule::program, source, arena)? {
            [datum] => types::scheme(datum, arena),
            [] => Err(Error::syntax(
                whole(source),
                "syntax error: expected a type",
            )),
            [_, extra, ..] => Err(extra.expected("nothing after a type")),
        }
    }

    fn pattern<'a>(&self, source: Source<'a>, _: &'a Bump) -> Result<Pattern<'a>, Error> {
        Err(only_expressions(whole(source)))
    }

    fn allow_declaration(&self, span: Span) -> Result<(), Error> {
        Err(only_expressions(span))
    }
}

fn whole(source: Source) -> Span {
    Span::new(0, source.text.len())
}

fn only_expressions(span: Span) -> Error {
    let message = "syntax error: FL/R has no declarations, titles or patterns";
    Error::syntax(span, message)
}
