//! Runs the grammar on a text, and says why a text does not fit it.

use crate::base::error::Error;
use crate::base::limits::Limits;
use crate::base::span::Span;
use crate::syntax::paste::Plain;
use crate::syntax::{too_deep, with_stack};
use pest::Parser;
use pest::iterators::{Pair, Pairs};

/// In bytes: how much of an unexpected word a message quotes.
const LONGEST_QUOTE: usize = 40;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/system_f.pest"]
struct Grammar;

/// The text that one rule of the grammar matched.
#[derive(Clone)]
pub(super) struct Parsed<'t>(Pair<'t, Rule>);

impl<'t> Parsed<'t> {
    pub fn rule(&self) -> Rule {
        self.0.as_rule()
    }

    pub fn text(&self) -> &'t str {
        self.0.as_str()
    }

    /// Its place, less the space that follows it.
    pub fn span(&self) -> Span {
        let start: usize = self.0.as_span().start();
        Span::new(start, start + self.text().trim_end().len())
    }

    pub fn children(&self) -> Children<'t> {
        Children(self.0.clone().into_inner())
    }
}

/// What the rules inside a rule matched, from left to right.
#[derive(Clone)]
pub(super) struct Children<'t>(Pairs<'t, Rule>);

impl<'t> Iterator for Children<'t> {
    type Item = Parsed<'t>;

    fn next(&mut self) -> Option<Parsed<'t>> {
        self.0.next().map(Parsed)
    }
}

impl<'t> Children<'t> {
    pub fn remaining(&self) -> usize {
        self.0.len()
    }

    pub fn peek(&self) -> Option<Parsed<'t>> {
        self.0.peek().map(Parsed)
    }

    /// The next child, which the grammar guarantees.
    pub fn required(&mut self) -> Parsed<'t> {
        self.next().expect("the grammar requires one more child")
    }

    /// The next child, if it is of this rule.
    pub fn optional(&mut self, rule: Rule) -> Option<Parsed<'t>> {
        self.peek().filter(|child| child.rule() == rule)?;
        self.next()
    }

    /// Skips the next child if it is this operator, and says whether it was.
    pub fn skip_operator(&mut self, operator: &str) -> bool {
        let is_next: bool = self.peek().is_some_and(|child| child.text() == operator);
        if is_next {
            self.next();
        }
        is_next
    }
}

/// Calls `visit` on each phrase of a program, or each assumption of a list, and returns their
/// places. Those, and every error, point into `source` as it was given.
pub(super) fn read(
    start: Rule,
    source: &str,
    limits: &Limits,
    mut visit: impl FnMut(Parsed) -> Result<(), Error>,
) -> Result<Vec<Span>, Error> {
    limits.admit(source, "program")?;
    let plain = Plain::new(source);
    let phrases: Children =
        parse(start, &plain.text, limits).map_err(|error| plain.relocate(error))?;
    let mut spans: Vec<Span> = Vec::new();
    for phrase in phrases.filter(|phrase| phrase.rule() != Rule::EOI) {
        spans.push(plain.original(phrase.span()));
        visit(phrase).map_err(|error| plain.relocate(error))?;
    }
    Ok(spans)
}

fn parse<'t>(start: Rule, text: &'t str, limits: &Limits) -> Result<Children<'t>, Error> {
    // The grammar matches any text, so it fails only when the stack runs out.
    let pairs: Pairs<Rule> = with_stack(text, limits, || Grammar::parse(start, text))
        .map_err(|_| too_deep(Span::default(), limits))?;
    let is_mistake = |rule: Rule| rule == Rule::stray || what_is_missing(rule).is_some();
    match pairs
        .clone()
        .flatten()
        .find(|pair| is_mistake(pair.as_rule()))
    {
        Some(mistake) => Err(syntax_error(
            mistake.as_rule(),
            text,
            mistake.as_span().start(),
        )),
        None => Ok(Children(pairs)),
    }
}

/// What a rule stands in for, if it is one of those that match where something is missing.
fn what_is_missing(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::missing_term => "a term",
        Rule::missing_type => "a type",
        Rule::missing_name => "a name",
        Rule::missing_parenthesis => "`)`",
        Rule::missing_bracket => "`]`",
        Rule::missing_dot => "`.`",
        Rule::missing_colon => "`:`",
        Rule::missing_equals => "`=`",
        Rule::missing_in => "`in`",
        Rule::missing_then => "`then`",
        Rule::missing_else => "`else`",
        _ => return None,
    })
}

/// The error for a mistake that the grammar marked at a byte of the text.
fn syntax_error(mistake: Rule, text: &str, position: usize) -> Error {
    let (before, rest) = text.split_at(position);
    let before: &str = before.trim_end();
    if rest.is_empty() {
        let span = Span::new(before.len(), before.len());
        return Error::syntax(span, unexpected(mistake, "the end of the input"));
    }
    let token: &str = first_token(rest);
    let message: String = if rest.starts_with("(*") {
        "this comment is never closed".into()
    } else if rest
        .strip_prefix('"')
        .is_some_and(|string| !string.contains('"'))
    {
        "this string is never closed".into()
    } else {
        unexpected(
            mistake,
            &format!("`{}`", token.replace(char::is_control, "?")),
        )
    };
    let error = Error::syntax(Span::new(position, position + token.len()), message);
    if mistake == Rule::missing_equals {
        error.note("a definition has no parameters here: write `let f = λx : τ. e`")
    } else if token == "[" || before.ends_with('[') {
        error.note("brackets hold a type argument; a list is `cons [int] 1 (nil [int])`")
    } else {
        error
    }
}

fn unexpected(mistake: Rule, found: &str) -> String {
    match what_is_missing(mistake) {
        Some(wanted) => format!("syntax error: expected {wanted}, found {found}"),
        None => format!("syntax error: {found} cannot stand here"),
    }
}

/// The word that a text begins with, or else its first character.
fn first_token(text: &str) -> &str {
    let word: usize = text
        .find(|c: char| !c.is_alphanumeric())
        .unwrap_or(text.len());
    &text[..text.ceil_char_boundary(word.clamp(1, LONGEST_QUOTE))]
}
