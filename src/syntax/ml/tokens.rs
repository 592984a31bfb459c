//! A text that has been cut into tokens. A token is known by its index.

use super::token::Token;
use crate::base::span::Span;

pub(super) struct Tokens<'s> {
    pub text: &'s str,
    /// The last is always `EndOfInput`.
    pub kinds: Vec<Token>,
    pub spans: Vec<Span>,
    /// For each `OperatorName`, the operator between its parentheses.
    pub operators: Vec<Remark>,
    /// Each attribute, at the token that follows it. The grammar does not see attributes, since
    /// they may stand almost anywhere and few of them matter.
    pub attributes: Vec<Remark>,
}

/// A part of the text that belongs to a token. A list of these is in the order of the tokens.
pub(super) struct Remark {
    pub token: usize,
    pub span: Span,
}

impl<'s> Tokens<'s> {
    /// The token at `index`, or `EndOfInput` past the end.
    pub fn kind(&self, index: usize) -> Token {
        self.kinds.get(index).copied().unwrap_or(Token::EndOfInput)
    }

    pub fn kind_before(&self, index: usize) -> Option<Token> {
        index.checked_sub(1).map(|previous| self.kind(previous))
    }

    /// The token at `index`, or the first of the two that a `Joined` there stands before.
    pub fn kind_if_split(&self, index: usize) -> Token {
        match self.kind(index) {
            Token::Joined => self.kind(index + 1),
            kind => kind,
        }
    }

    /// What a token says. For an operator's name, that is without the parentheses.
    pub fn text_of(&self, index: usize) -> &'s str {
        let span: Span = match self.kinds[index] {
            Token::OperatorName => remarks_on(&self.operators, index)[0].span,
            _ => self.spans[index],
        };
        &self.text[span.range()]
    }

    pub fn attributes_before(&self, index: usize) -> impl Iterator<Item = &'s str> {
        let attributes: &[Remark] = remarks_on(&self.attributes, index);
        attributes.iter().map(|it| &self.text[it.span.range()])
    }

    /// The input of the grammar: one character for each token.
    pub fn codes(&self) -> String {
        let bytes: Vec<u8> = self.kinds.iter().map(|kind| *kind as u8).collect();
        String::from_utf8(bytes).expect("the number of every token is in ASCII")
    }
}

fn remarks_on(remarks: &[Remark], token: usize) -> &[Remark] {
    let start: usize = remarks.partition_point(|remark| remark.token < token);
    let end: usize = remarks.partition_point(|remark| remark.token <= token);
    &remarks[start..end]
}
