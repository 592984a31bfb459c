//! Builds the syntax tree from what the grammar matched.
//!
//! There is a function for each rule of grammar/ml.pest. It is called with the cursor before its
//! rule, and leaves it after. The grammar has already found most syntax errors; those found here
//! are of a construct that it matches too generously.

mod declarations;
mod definitions;
mod expressions;
mod literals;
mod names;
mod operators;
mod patterns;
mod signatures;
mod types;

use super::cursor::Cursor;
use super::dialect::Dialect;
use super::grammar::Rule;
use super::lexer::tokenize;
use super::soft_keywords;
use super::token::Token;
use super::tokens::Tokens;
use crate::base::error::Error;
use crate::base::options::Options;
use crate::syntax::front_end::Source;
use crate::syntax::nesting::with_stack;
use crate::syntax::tree::{Equation, Pattern, Phrase, Scheme, Specification, Typing};
use bumpalo::Bump;
use bumpalo::collections::Vec as ArenaVec;

type Parsed<T> = Result<T, Error>;

/// The tree lives for `'a`, which is as long as the text and the arena do.
struct Parser<'t, 'a> {
    cursor: Cursor<'t, 'a>,
    arena: &'a Bump,
    dialect: Dialect,
    options: &'t Options,
    is_outline: bool,
}

impl<'a> Parser<'_, 'a> {
    fn alloc<T>(&self, node: T) -> &'a T {
        self.arena.alloc(node)
    }

    fn new_list<T>(&self) -> ArenaVec<'a, T> {
        ArenaVec::new_in(self.arena)
    }

    /// Reads each rule that is left in the present one, and passes the tokens between them.
    fn each<T>(&mut self, mut read: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<&'a [T]> {
        let mut items: ArenaVec<T> = self.new_list();
        self.cursor.skip_tokens();
        while self.cursor.rule().is_some() {
            items.push(read(self)?);
            self.cursor.skip_tokens();
        }
        Ok(items.into_bump_slice())
    }
}

/// Parses one phrase at a time, since pest's record of a parse is many times the size of its text.
pub(super) fn program(
    dialect: Dialect,
    source: Source,
    take: &mut dyn FnMut(&Phrase) -> Result<(), Error>,
) -> Result<(), Error> {
    let Source { text, options, .. } = source;
    let mut tokens: Tokens = tokenize(text, dialect);
    soft_keywords::mark_in_terms(&mut tokens, dialect, source.bound_keywords);
    let codes: String = tokens.codes();
    let mut arena = Bump::new();
    with_stack(text, &options.limits, || {
        // A syntax error anywhere is reported before any other fault, so the grammar reads on.
        let mut outcome: Result<(), Error> = Ok(());
        let mut start: usize = 0;
        while tokens.kind(start) != Token::EndOfInput {
            let rule: Rule = if start == 0 || tokens.kind(start) == Token::DoubleSemicolon {
                Rule::phrase_or_expression
            } else {
                Rule::phrase
            };
            arena.reset();
            let mut parser = Parser {
                cursor: Cursor::parse(rule, &tokens, &codes, start, &options.limits)?,
                arena: &arena,
                dialect,
                options,
                is_outline: source.is_outline,
            };
            start = parser.cursor.end();
            parser.cursor.skip_tokens();
            if outcome.is_ok() && parser.cursor.rule().is_some() {
                outcome = parser.phrase().and_then(|phrase| take(&phrase));
            }
        }
        outcome
    })
}

/// Parses by `rule` all of a text that has no expression in it.
fn whole_text<'a, T>(
    rule: Rule,
    dialect: Dialect,
    source: Source<'a>,
    arena: &'a Bump,
    read: impl FnOnce(&mut Parser<'_, 'a>) -> Parsed<T>,
) -> Parsed<T> {
    let Source { text, options, .. } = source;
    let mut tokens: Tokens = tokenize(text, dialect);
    soft_keywords::mark_in_types(&mut tokens, dialect);
    let codes: String = tokens.codes();
    let cursor: Cursor = with_stack(text, &options.limits, || {
        Cursor::parse(rule, &tokens, &codes, 0, &options.limits)
    })?;
    read(&mut Parser {
        cursor,
        arena,
        dialect,
        options,
        is_outline: source.is_outline,
    })
}

pub(super) fn signature<'a>(
    dialect: Dialect,
    source: Source<'a>,
    arena: &'a Bump,
) -> Parsed<&'a [Specification<'a>]> {
    whole_text(Rule::signature, dialect, source, arena, |parser| {
        parser.each(Parser::specification)
    })
}

pub(super) fn assumptions<'a>(
    dialect: Dialect,
    source: Source<'a>,
    arena: &'a Bump,
) -> Parsed<&'a [Typing<'a>]> {
    whole_text(Rule::assumptions, dialect, source, arena, |parser| {
        parser.each(Parser::assumption)
    })
}

pub(super) fn equations<'a>(
    dialect: Dialect,
    source: Source<'a>,
    arena: &'a Bump,
) -> Parsed<&'a [Equation<'a>]> {
    whole_text(Rule::equations, dialect, source, arena, |parser| {
        parser.each(Parser::equation)
    })
}

pub(super) fn judged_scheme<'a>(
    dialect: Dialect,
    source: Source<'a>,
    arena: &'a Bump,
) -> Parsed<Scheme<'a>> {
    whole_text(Rule::judged_scheme, dialect, source, arena, |parser| {
        parser.scheme()
    })
}

pub(super) fn judged_pattern<'a>(
    dialect: Dialect,
    source: Source<'a>,
    arena: &'a Bump,
) -> Parsed<Pattern<'a>> {
    whole_text(Rule::judged_pattern, dialect, source, arena, |parser| {
        parser.pattern()
    })
}
