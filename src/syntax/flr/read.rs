//! Text to s-expressions.

use crate::base::error::Error;
use crate::base::limits::Limits;
use crate::base::span::Span;
use crate::syntax::{literals, too_deep, with_stack};
use pest::error::{ErrorVariant, InputLocation};
use pest::{Parser, Token};
use std::borrow::Cow;
use typed_arena::Arena;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/flr.pest"]
struct Grammar;

pub(super) struct Datum<'a> {
    pub span: Span,
    pub shape: Shape<'a>,
}

pub(super) enum Shape<'a> {
    Word(Cow<'a, str>),
    /// `'word`, without the tick.
    Quotation(Cow<'a, str>),
    /// On one line, with its quotes.
    Text(String),
    List(&'a [Datum<'a>]),
}

impl<'a> Datum<'a> {
    pub fn word(&self) -> Option<&str> {
        match &self.shape {
            Shape::Word(word) => Some(word),
            _ => None,
        }
    }

    pub fn list(&self) -> Option<&'a [Datum<'a>]> {
        match self.shape {
            Shape::List(items) => Some(items),
            _ => None,
        }
    }
}

/// What typesetting makes of FL/R's signs.
const PASTED: [(char, &str); 14] = [
    ('−', "-"),
    ('–', "-"),
    ('‐', "-"),
    ('∗', "*"),
    ('∧', "^"),
    ('ˆ', "^"),
    ('≤', "<="),
    ('≥', ">="),
    ('≠', "!="),
    ('≔', ":="),
    ('→', "->"),
    ('λ', "lambda"),
    ('ﬂ', "fl"),
    ('ﬁ', "fi"),
];

fn plain(word: &str) -> Cow<'_, str> {
    if word.is_ascii() {
        return word.into();
    }
    let replace = |word: String, (from, to): &(char, &str)| word.replace(*from, to);
    PASTED.iter().fold(word.to_owned(), replace).into()
}

/// The data that a text holds by one rule of the grammar.
pub(super) fn read<'a>(
    rule: Rule,
    text: &'a str,
    arena: &'a Arena<Datum<'a>>,
    limits: &Limits,
) -> Result<&'a [Datum<'a>], Error> {
    let parsed = with_stack(text, limits, || Grammar::parse(rule, text));
    let tokens = parsed.map_err(|error| mistake(&error, text, limits))?;
    let mut data: Vec<Datum> = Vec::new();
    // For each rule that has begun: where, and how many data there were.
    let mut open: Vec<(usize, usize)> = Vec::new();
    for token in tokens.tokens() {
        let (rule, end) = match token {
            Token::Start { pos, .. } if open.len() > limits.nesting => {
                return Err(too_deep(character(text, pos.pos()), limits));
            }
            Token::Start { pos, .. } => {
                open.push((pos.pos(), data.len()));
                continue;
            }
            Token::End { rule, pos } => (rule, pos.pos()),
        };
        let (start, count) = open.pop().unwrap_or_default();
        let span = Span::new(start, end);
        let shape: Shape = match rule {
            Rule::word | Rule::name => Shape::Word(plain(&text[start..end])),
            Rule::content | Rule::curly_content => {
                let quoted = format!("\"{}\"", &text[start..end]);
                Shape::Text(literals::quoted(&quoted, span)?.into())
            }
            Rule::list => Shape::List(arena.alloc_extend(data.drain(count..))),
            Rule::string | Rule::quotation => match data.pop().map(|inner| inner.shape) {
                Some(Shape::Word(word)) => Shape::Quotation(word),
                Some(shape) => shape,
                None => continue,
            },
            Rule::unclosed => {
                let opener: Span = character(text, open.last().map_or(0, |rule| rule.0));
                let is_list: bool = &text[opener.range()] == "(";
                let what: &str = if is_list { "parenthesis" } else { "string" };
                let message = format!("syntax error: this {what} is never closed");
                return Err(Error::syntax(opener, message));
            }
            _ => continue,
        };
        data.push(Datum { span, shape });
    }
    Ok(arena.alloc_extend(data))
}

fn character(text: &str, at: usize) -> Span {
    Span::new(at, text.ceil_char_boundary(at + 1))
}

fn mistake(failure: &pest::error::Error<Rule>, text: &str, limits: &Limits) -> Error {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = failure.location;
    let span: Span = character(text, at);
    let ErrorVariant::ParsingError { positives, .. } = &failure.variant else {
        return too_deep(span, limits);
    };
    let message: String = match &text[span.range()] {
        _ if positives.contains(&Rule::expect_colon) => "expected `:`".into(),
        "" => "the text ends too soon".into(),
        ")" => "this parenthesis closes nothing".into(),
        found => format!("`{}` cannot stand here", found.escape_debug()),
    };
    Error::syntax(span, format!("syntax error: {message}"))
}
