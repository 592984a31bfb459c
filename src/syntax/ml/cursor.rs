//! Walks through what the grammar matched.
//!
//! The contents of a rule are tokens and other rules, in the order in which they are written. A
//! cursor stands before one of them, or at the end of the rule. Since the grammar has accepted the
//! tokens, whoever reads them needs to ask only about what is optional.

use super::grammar::{Boundaries, Boundary, Grammar, Rule};
use super::mistakes;
use super::token::Token;
use super::tokens::Tokens;
use crate::base::error::Error;
use crate::base::limits::Limits;
use crate::base::span::Span;
use crate::syntax::tree::Name;
use pest::Parser;

/// What follows the last boundary of a parse.
const NO_BOUNDARY: Boundary = Boundary {
    position: usize::MAX,
    begins: None,
};

pub(super) struct Cursor<'t, 's> {
    tokens: &'t Tokens<'s>,
    /// The index of the next token.
    position: usize,
    next_boundary: Boundary,
    later_boundaries: Boundaries<'t>,
    /// The index of the first token that the parse left.
    end: usize,
}

impl<'t, 's> Cursor<'t, 's> {
    /// Matches `rule` from the token `start` on. The caller provides the stack.
    pub fn parse(
        rule: Rule,
        tokens: &'t Tokens<'s>,
        codes: &'t str,
        start: usize,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let pairs = Grammar::parse(rule, &codes[start..])
            .map_err(|failure| mistakes::explain_failure(&failure, tokens, start, limits))?;
        let mut boundaries = Boundaries::new(pairs, start);
        // With no boundary, there was nothing but `;;` before the end.
        let end: usize = boundaries.end().unwrap_or(codes.len() - 1);
        // Only a rule for a mistake takes the last token, which is `EndOfInput`.
        if end == codes.len() {
            return Err(mistakes::explain(boundaries, tokens, start));
        }
        Ok(Self {
            tokens,
            position: start,
            next_boundary: boundaries.next().unwrap_or(NO_BOUNDARY),
            later_boundaries: boundaries,
            end,
        })
    }

    /// The index of the first token that the parse left.
    pub fn end(&self) -> usize {
        self.end
    }

    fn is_at_boundary(&self) -> bool {
        self.next_boundary.position == self.position
    }

    /// The rule that begins here.
    pub fn rule(&self) -> Option<Rule> {
        self.next_boundary.begins.filter(|_| self.is_at_boundary())
    }

    pub fn is_at_rule(&self, rule: Rule) -> bool {
        self.rule() == Some(rule)
    }

    /// Whether the present rule has nothing more in it.
    pub fn is_at_end(&self) -> bool {
        self.is_at_boundary() && self.next_boundary.begins.is_none()
    }

    /// The next token, if it comes before any boundary.
    pub fn token(&self) -> Option<Token> {
        if self.is_at_boundary() {
            return None;
        }
        Some(self.tokens.kinds[self.position])
    }

    pub fn is_at(&self, token: Token) -> bool {
        self.token() == Some(token)
    }

    /// Goes into the rule that begins here, and gives the place of its first token.
    pub fn enter(&mut self) -> Span {
        debug_assert!(self.rule().is_some());
        self.pass_boundary();
        self.next_span()
    }

    /// Comes out of the rule that was entered at `start`, past any tokens that are left in it, such
    /// as a closing bracket. Gives the place of all of it.
    pub fn leave(&mut self, start: Span) -> Span {
        debug_assert!(self.next_boundary.begins.is_none());
        self.position = self.next_boundary.position;
        self.pass_boundary();
        self.span_from(start)
    }

    /// Passes the tokens up to the next boundary, such as the keywords between two parts of a rule.
    pub fn skip_tokens(&mut self) {
        self.position = self.next_boundary.position.min(self.end);
    }

    fn pass_boundary(&mut self) {
        self.next_boundary = self.later_boundaries.next().unwrap_or(NO_BOUNDARY);
    }

    /// Passes the next token, and gives its text.
    pub fn take(&mut self) -> Name<'s> {
        let name = Name {
            text: self.next_text(),
            span: self.next_span(),
        };
        self.skip();
        name
    }

    /// Passes the next token.
    pub fn skip(&mut self) {
        debug_assert!(!self.is_at_boundary());
        self.position += 1;
    }

    /// Passes the next token if it is this one, even if it is written up against the one after.
    pub fn accept(&mut self, token: Token) -> bool {
        if self.is_at_boundary() || self.tokens.kind_if_split(self.position) != token {
            return false;
        }
        if self.is_at(Token::Joined) {
            self.skip();
        }
        self.skip();
        true
    }

    pub fn next_text(&self) -> &'s str {
        self.tokens.text_of(self.position)
    }

    pub fn next_span(&self) -> Span {
        self.tokens.spans[self.position]
    }

    /// From `start` to the last token that was passed.
    pub fn span_from(&self, start: Span) -> Span {
        start.to(self.tokens.spans[self.position - 1])
    }

    pub fn text_at(&self, span: Span) -> &'s str {
        &self.tokens.text[span.range()]
    }

    /// The attributes between the last token and the next.
    pub fn attributes(&self) -> impl Iterator<Item = &'s str> {
        self.tokens.attributes_before(self.position)
    }
}
