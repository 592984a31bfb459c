//! Cuts ML into tokens, so that the grammar spends one step on each.
//!
//! logos does most of it. Here is what a regular expression cannot do: nested comments, and tokens
//! that depend on their neighbours. So are names with letters outside ASCII. The lexer never fails:
//! what it cannot read is a token that no rule takes.

use super::dialect::Dialect;
use super::prelude::modules::Module;
use super::token::Token;
use super::tokens::{Remark, Tokens};
use crate::base::span::Span;
use crate::syntax::verbatim::{attribute_length, continues_name, verbatim_length};
use logos::Logos;
use pest::unicode::{XID_CONTINUE, XID_START};

pub(super) fn tokenize(text: &str, dialect: Dialect) -> Tokens<'_> {
    let likely_count: usize = text.len() / 2;
    let mut lexer = Lexer {
        dialect,
        tokens: Tokens {
            text,
            kinds: Vec::with_capacity(likely_count),
            spans: Vec::with_capacity(likely_count),
            operators: Vec::new(),
            attributes: Vec::new(),
        },
    };
    let mut scanner = Token::lexer(text);
    while let Some(scanned) = scanner.next() {
        let range = scanner.span();
        let span = Span::new(range.start, range.end);
        let end: usize = match scanned {
            Ok(token) => lexer.take(token, span),
            Err(()) => lexer.take_unmatched(range.start),
        };
        if end != range.end {
            scanner = Token::lexer(text);
            scanner.bump(end);
        }
    }
    let end: usize = text.trim_end().len();
    lexer.push(Token::EndOfInput, Span::new(end, end));
    lexer.tokens
}

/// Its methods add tokens, and give the offset at which scanning is to go on.
struct Lexer<'s> {
    dialect: Dialect,
    tokens: Tokens<'s>,
}

impl<'s> Lexer<'s> {
    fn take(&mut self, token: Token, span: Span) -> usize {
        let goes_on_outside_ascii: bool = self
            .text_after(span)
            .starts_with(|next: char| !next.is_ascii() && XID_CONTINUE(next));
        if goes_on_outside_ascii && let Some(name) = self.kind_of_name_begun_by(token, span) {
            return self.push(name, self.with_rest_of_identifier(span));
        }
        match token {
            Token::Opening => self.take_verbatim(span),
            Token::Literal => self.take_literal(span),
            Token::Letter => self.take_letter(span),
            Token::InfixOperator => self.take_infix_operator(span),
            Token::Dot if self.is_path_dot(span) => self.push(Token::PathDot, span),
            Token::RightParenthesis => self.take_right_parenthesis(span),
            _ => self.push(token, span),
        }
    }

    fn push(&mut self, token: Token, span: Span) -> usize {
        self.tokens.kinds.push(token);
        self.tokens.spans.push(span);
        span.end as usize
    }

    fn text_after(&self, span: Span) -> &'s str {
        &self.tokens.text[span.end as usize..]
    }

    /// `span`, with the rest of the name that goes on after it.
    fn with_rest_of_name(&self, span: Span) -> Span {
        let after_name: &str = self.text_after(span).trim_start_matches(continues_name);
        Span::new(
            span.start as usize,
            self.tokens.text.len() - after_name.len(),
        )
    }

    /// `span`, with the letters, digits and primes of any script that follow it.
    fn with_rest_of_identifier(&self, span: Span) -> Span {
        let after: &str = self
            .text_after(span)
            .trim_start_matches(|next: char| XID_CONTINUE(next) || next == '\'');
        Span::new(span.start as usize, self.tokens.text.len() - after.len())
    }

    /// What a token is the beginning of, if a letter follows it: the `if` of `ifé` is no keyword.
    fn kind_of_name_begun_by(&self, token: Token, span: Span) -> Option<Token> {
        let text: &str = &self.tokens.text[span.range()];
        match token {
            Token::Capitalized | Token::TypeVariable => Some(token),
            Token::Literal | Token::Letter => None,
            _ if text.is_ascii() && text.chars().all(continues_name) => Some(Token::Name),
            _ => None,
        }
    }

    /// Where no pattern matches, a name or a type variable may begin with a letter outside ASCII.
    fn take_unmatched(&mut self, start: usize) -> usize {
        let first = Span::new(start, self.tokens.text.ceil_char_boundary(start + 1));
        let rest: &str = &self.tokens.text[start..];
        // `λx` and `Λa` are a binder and a name.
        let begins_name = |letter: char| XID_START(letter) && !matches!(letter, 'λ' | 'Λ');
        if rest.starts_with(begins_name) {
            return self.push(Token::Name, self.with_rest_of_identifier(first));
        }
        let after_tick: Option<&str> = rest.strip_prefix("'_").or(rest.strip_prefix('\''));
        if after_tick.is_some_and(|name| name.starts_with(begins_name)) {
            return self.push(Token::TypeVariable, self.with_rest_of_identifier(first));
        }
        self.push(Token::Unknown, first)
    }

    /// A string is a token, an attribute is noted, and a comment is dropped.
    fn take_verbatim(&mut self, opening: Span) -> usize {
        let start: usize = opening.start as usize;
        let rest: &str = &self.tokens.text[start..];
        let length = if rest.starts_with('[') {
            attribute_length(rest)
        } else {
            verbatim_length(rest)
        };
        let Ok(length) = length else {
            self.push(Token::Unknown, opening);
            return self.tokens.text.len();
        };
        let span = Span::new(start, start + length);
        if rest.starts_with('[') {
            let token: usize = self.tokens.kinds.len();
            self.tokens.attributes.push(Remark { token, span });
        } else if !rest.starts_with('(') {
            self.push(Token::Literal, span);
        }
        start + length
    }

    /// `1x` is a mistake, and not a number applied to a name.
    fn take_literal(&mut self, span: Span) -> usize {
        let character: Option<&str> = self.tokens.text[span.range()].strip_prefix('\'');
        if character.is_some_and(|character| character.starts_with(XID_START)) {
            return self.take_letter(span);
        }
        let is_number: bool = character.is_none();
        let runs_on =
            |next: char| continues_name(next) && (next != '\'' || self.dialect == Dialect::Ocaml);
        if is_number && self.text_after(span).starts_with(runs_on) {
            return self.push(Token::Unknown, self.with_rest_of_name(span));
        }
        self.push(Token::Literal, span)
    }

    /// `'a'b` is one type variable, or a character and a name.
    fn take_letter(&mut self, span: Span) -> usize {
        let after: &str = self.text_after(span);
        if !after.starts_with(continues_name) {
            return self.push(Token::Letter, span);
        }
        let is_in_type: bool = match self.tokens.kinds.last() {
            Some(Token::Colon | Token::Of | Token::TypeVariable) => true,
            Some(Token::Forall | Token::Exists) => true,
            Some(_) => false,
            // The scheme of a judgement may begin with `'a'1.`
            None => after.starts_with(char::is_numeric),
        };
        if is_in_type {
            return self.push(Token::TypeVariable, self.with_rest_of_name(span));
        }
        self.push(Token::JoinedLetter, span)
    }

    /// If the operator could be two tokens, adds both readings.
    fn take_infix_operator(&mut self, span: Span) -> usize {
        let Some((first, length)) = first_of_two(&self.tokens.text[span.range()]) else {
            return self.push(Token::InfixOperator, span);
        };
        let start: usize = span.start as usize;
        self.push(Token::Joined, span);
        self.push(first, Span::new(start, start + length))
    }

    /// In OCaml a dot after a capitalised name always makes a path. In a paper that name may be a
    /// variable, so it must be a standard module or have no space around its dot.
    fn is_path_dot(&self, dot: Span) -> bool {
        let (Some(Token::Capitalized), Some(name)) =
            (self.tokens.kinds.last(), self.tokens.spans.last())
        else {
            return false;
        };
        let is_tight: bool =
            name.end == dot.start && !self.text_after(dot).starts_with(char::is_whitespace);
        is_tight
            || self.dialect == Dialect::Ocaml
            || Module::find(&self.tokens.text[name.range()]).is_some()
    }

    /// Makes one token of `( + )`.
    fn take_right_parenthesis(&mut self, span: Span) -> usize {
        let (name, inside_count): (Token, usize) = match self.tokens.kinds[..] {
            [.., Token::LeftParenthesis, Token::Cons] => (Token::ConsName, 1),
            [.., Token::LeftParenthesis, inside] if inside.is_operator() => {
                (Token::OperatorName, 1)
            }
            [.., Token::LeftParenthesis, Token::Joined, _, _] => (Token::OperatorName, 3),
            _ => return self.push(Token::RightParenthesis, span),
        };
        let left: usize = self.tokens.kinds.len() - inside_count - 1;
        let whole: Span = self.tokens.spans[left].to(span);
        self.tokens.operators.push(Remark {
            token: left,
            span: self.tokens.spans[left + 1],
        });
        self.tokens.kinds.truncate(left);
        self.tokens.spans.truncate(left);
        // An attribute inside the parentheses has lost the token that it stood before.
        while self
            .tokens
            .attributes
            .pop_if(|it| it.token > left)
            .is_some()
        {}
        self.push(name, whole)
    }
}

/// The first of two tokens that an operator could also be, and its length.
fn first_of_two(operator: &str) -> Option<(Token, usize)> {
    let (first, length): (Token, usize) = match operator.as_bytes() {
        // As in `type t=|A`, `type +!'a t` and `-: int`.
        b"=|" => return Some((Token::Equals, 1)),
        b"+!" => return Some((Token::Plus, 1)),
        b"-!" | b"-:" => return Some((Token::Minus, 1)),
        [b'-', b'>', ..] => (Token::Arrow, 2),
        [b'=', b'>', ..] => (Token::FatArrow, 2),
        [b'=', ..] => (Token::Equals, 1),
        [b'|', ..] => (Token::Bar, 1),
        _ => return None,
    };
    let second_begins_operand: bool = matches!(
        operator.as_bytes()[length..],
        [b'+' | b'-'] | [b'+' | b'-', b'.'] | [b'!', ..] | [b'~' | b'?', _, ..]
    );
    second_begins_operand.then_some((first, length))
}
