//! Cuts ML into tokens, so that the grammar spends one step on each.
//!
//! It never fails: what it cannot read is a token that no rule takes. Where the reading of some
//! text depends on its place in a phrase, the tokens keep both readings open.

use super::token::Token;
use super::verbatim;
use crate::base::span::Span;
use logos::{Lexer, Logos};

/// What can name a type.
#[rustfmt::skip]
const WORDS: [Token; 9] = {
    use Token::*;
    [Name, Capitalised, Greek, Mu, MuName, Fn, ForallWord, ExistsWord, Letrec]
};

/// After these, `'a'b` is one variable and not a character and a name.
const BEFORE_TYPES: [Token; 6] = {
    use Token::*;
    [Colon, Of, TypeVariable, Forall, ForallWord, Exists]
};

/// The last is always `Eof`.
pub(super) struct Tokens<'s> {
    pub text: &'s str,
    /// One character for each token.
    pub codes: String,
    pub spans: Vec<Span>,
}

impl<'s> Tokens<'s> {
    pub fn new(text: &'s str) -> Self {
        let mut tokens = Self {
            text,
            codes: String::with_capacity(text.len() / 2),
            spans: Vec::with_capacity(text.len() / 2),
        };
        let mut from: Option<usize> = Some(0);
        while let Some(start) = from {
            from = tokens.scan(start);
        }
        let end: usize = text.trim_end().len();
        tokens.push(Token::Eof, end, end);
        tokens
    }

    pub fn is(&self, at: usize, token: Token) -> bool {
        self.codes.as_bytes()[at] == token as u8
    }

    pub fn is_any(&self, at: usize, tokens: &[Token]) -> bool {
        tokens.iter().any(|token| self.is(at, *token))
    }

    #[inline]
    fn push(&mut self, token: Token, start: usize, end: usize) {
        self.codes.push(char::from(token as u8));
        self.spans.push(Span::new(start, end));
    }

    /// Adds the tokens from `start` on. If it cuts one short, it returns where to go on.
    fn scan(&mut self, start: usize) -> Option<usize> {
        use Token::*;
        let text: &str = self.text;
        let mut lexer: Lexer<Token> = Token::lexer(text);
        lexer.bump(start);
        loop {
            let read: Result<Token, ()> = lexer.next()?;
            let std::ops::Range { start, mut end } = lexer.span();
            let Ok(mut token) = read else {
                end = text.ceil_char_boundary(start + 1);
                self.push(Unknown, start, end);
                return Some(end);
            };
            let after = move || -> &str { &text[end..] };
            match token {
                Aside | String => {
                    let length: Option<usize> = match lexer.slice() {
                        "[@" => verbatim::attribute(&text[start..]),
                        _ => verbatim::closed(&text[start..]),
                    };
                    let Some(length) = length else {
                        self.push(Unknown, start, end);
                        return None;
                    };
                    lexer.bump(start + length - end);
                    end = start + length;
                }
                Number if after().starts_with(is_word) => {
                    end += run(after(), is_word);
                    self.push(Unknown, start, end);
                    return Some(end);
                }
                Dot if self.ends_at(start, &[Capitalised]) && !begins_space(after()) => {
                    token = PathDot
                }
                Infix
                    if lexer.slice() == "/"
                        && self.ends_at(start, &WORDS)
                        && after().starts_with(|c: char| c.is_ascii_digit()) =>
                {
                    token = NumberSlash
                }
                Infix => {
                    if let Some((first, length)) = seam(lexer.slice()) {
                        self.push(Joined, start, end);
                        self.push(first, start, start + length);
                        return Some(start + length);
                    }
                }
                Letter if after().starts_with(is_in_name) => {
                    // A scheme of an outline may begin with `'a'1.`
                    let begins: bool =
                        self.spans.is_empty() && after().starts_with(char::is_numeric);
                    if begins || self.follows(&BEFORE_TYPES) {
                        end += run(after(), is_in_name);
                        self.push(TypeVariable, start, end);
                        return Some(end);
                    }
                    self.push(Joined, start, end);
                }
                _ => {}
            }
            if token != Aside {
                self.push(token, start, end);
            }
        }
    }

    /// Whether the latest token is one of these.
    fn follows(&self, tokens: &[Token]) -> bool {
        !self.spans.is_empty() && self.is_any(self.spans.len() - 1, tokens)
    }

    /// The same, if it ends at `offset`.
    fn ends_at(&self, offset: usize, tokens: &[Token]) -> bool {
        self.follows(tokens) && self.spans[self.spans.len() - 1].end as usize == offset
    }
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

fn is_in_name(c: char) -> bool {
    is_word(c) || c == '\''
}

/// The length of the start of `text` whose characters pass a test.
fn run(text: &str, test: fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(test).len()
}

/// Whether `text` begins with something that the grammar never sees.
fn begins_space(text: &str) -> bool {
    text.starts_with(|c: char| c.is_whitespace() || c == '#')
        || matches!(text.as_bytes(), [b'(', b'*', ..] | [b'[', b'@', ..])
}

/// The first of two tokens that an operator could also be, and its length.
fn seam(operator: &str) -> Option<(Token, usize)> {
    use Token::*;
    let (first, length): (Token, usize) = match operator.as_bytes() {
        b"=|" => return Some((Equals, 1)),
        b"+!" => return Some((Plus, 1)),
        b"-!" | b"-:" => return Some((Minus, 1)),
        [b'-', b'>', ..] => (Arrow, 2),
        [b'=', b'>', ..] => (FatArrow, 2),
        [b'=', ..] => (Equals, 1),
        [b'|', ..] => (Bar, 1),
        _ => return None,
    };
    let begins_operand: bool = matches!(
        operator.as_bytes()[length..],
        [b'+' | b'-'] | [b'+' | b'-', b'.'] | [b'!', ..] | [b'~' | b'?', _, ..]
    );
    begins_operand.then_some((first, length))
}
