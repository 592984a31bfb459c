//! Cuts ML into tokens, so that the grammar spends one step on each.
//!
//! It never fails: what it cannot read is a token that no rule takes. Where the reading of some
//! text depends on its place in a phrase, the tokens keep both readings open.

use super::token::Token;
use super::verbatim;
use crate::error::Span;
use logos::{Lexer, Logos};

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
                Number => {
                    let rest: &str = lexer.remainder();
                    let letters: usize = rest.len() - rest.trim_start_matches(is_word).len();
                    if letters > 0 {
                        lexer.bump(letters);
                        (token, end) = (Unknown, end + letters);
                    }
                }
                Dot if self.ends_at(start, &[Capitalised])
                    && !lexer.remainder().starts_with(char::is_whitespace) =>
                {
                    token = PathDot;
                }
                Infix
                    if lexer.slice() == "/"
                        && self.ends_at(start, &[Name, Greek, Capitalised])
                        && lexer.remainder().starts_with(|c: char| c.is_ascii_digit()) =>
                {
                    token = NumberSlash;
                }
                Infix | Greek | Letter => {
                    if let Some((first, length)) = seam(token, lexer.slice(), lexer.remainder()) {
                        self.push(Joined, start, end);
                        self.push(first, start, start + length);
                        return Some(start + length);
                    }
                }
                _ => {}
            }
            if token != Aside {
                self.push(token, start, end);
            }
        }
    }

    /// Whether the latest token is one of these, and ends at `offset`.
    fn ends_at(&self, offset: usize, tokens: &[Token]) -> bool {
        let is_adjacent: bool = (self.spans.last()).is_some_and(|span| span.end as usize == offset);
        is_adjacent && (tokens.iter()).any(|token| self.is(self.spans.len() - 1, *token))
    }
}

fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// The first of two tokens that are written as one, and its length.
fn seam(token: Token, text: &str, after: &str) -> Option<(Token, usize)> {
    use Token::*;
    if token == Letter {
        let goes_on: bool = after.starts_with(|c| is_word(c) || c == '\'');
        return goes_on.then_some((Letter, text.len()));
    }
    if token == Greek {
        let variable: &str = text.strip_prefix('μ')?;
        let letters: &str = variable.strip_prefix('\'').unwrap_or(variable);
        let is_one: bool = letters.starts_with(|c: char| c.is_alphabetic() && !"μλΛ".contains(c))
            && (variable == letters || !letters.contains('\''));
        return is_one.then_some((Mu, 'μ'.len_utf8()));
    }
    let (first, length): (Token, usize) = match text.as_bytes() {
        b"=|" => return Some((Equals, 1)),
        b"+!" => return Some((Plus, 1)),
        b"-!" => return Some((Minus, 1)),
        [b'-', b'>', ..] => (Arrow, 2),
        [b'=', b'>', ..] => (FatArrow, 2),
        [b'=', ..] => (Equals, 1),
        [b'|', ..] => (Bar, 1),
        _ => return None,
    };
    let begins_operand: bool = matches!(
        text.as_bytes()[length..],
        [b'+' | b'-'] | [b'+' | b'-', b'.'] | [b'!', ..] | [b'~' | b'?', _, ..]
    );
    begins_operand.then_some((first, length))
}
