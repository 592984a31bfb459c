//! Runs the grammar of outlines, and reads what needs no other line: a context or a comment.

use crate::base::error::Error;
use crate::base::span::Span;

use crate::base::limits::Limits;

use crate::syntax::{too_deep, with_stack};
use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/outline.pest"]
struct Grammar;

/// One entry of a context.
pub(super) enum Entry {
    Binding { name: Span, written: Span },
    Reference(Span),
}

pub(super) fn span(pair: &Pair<Rule>) -> Span {
    Span::new(pair.as_span().start(), pair.as_span().end())
}

/// A span without the space at its ends.
pub(super) fn trimmed(text: &str, span: Span) -> Span {
    let rest: &str = text[span.range()].trim_start();
    let start: usize = span.end as usize - rest.len();
    Span::new(start, start + rest.trim_end().len())
}

pub(super) fn parse<'t>(
    start: Rule,
    text: &'t str,
    limits: &Limits,
) -> Result<Pair<'t, Rule>, Error> {
    let parsed = with_stack(text, limits, || Grammar::parse(start, text));
    let mut pairs = parsed.map_err(|failure| {
        let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = failure.location;
        let here = Span::new(at, text.ceil_char_boundary(at + 1));
        match failure.variant {
            ErrorVariant::ParsingError { positives, .. } => {
                let expected: &str = match positives.contains(&Rule::expect_separator) {
                    true => "`,` before the next `x : τ`",
                    false => "`x : τ`",
                };
                Error::syntax(
                    here,
                    format!("syntax error: in a context, expected {expected}"),
                )
            }
            ErrorVariant::CustomError { .. } => too_deep(here, limits),
        }
    })?;
    Ok(pairs.next().expect("a rule that matches gives its pair"))
}

/// The entries of the context that is all of `text`.
pub(super) fn entries(text: &str, limits: &Limits) -> Result<Vec<Entry>, Error> {
    let entry = |pair: Pair<Rule>| match pair.as_rule() {
        Rule::reference => Some(Entry::Reference(span(&pair))),
        _ => {
            let mut parts = pair.into_inner().map(|part| span(&part));
            let (name, written) = (parts.next()?, trimmed(text, parts.next()?));
            Some(Entry::Binding { name, written })
        }
    };
    Ok(parse(Rule::context, text, limits)?
        .into_inner()
        .filter_map(entry)
        .collect())
}

/// The text with its comment lines wiped, since a quote in one would seem to begin a string. Every
/// other byte keeps its place.
pub(super) fn without_remarks(text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    for line in text.split_inclusive(['\n', '\r']) {
        let content: &str = line.trim_end_matches(['\n', '\r']);
        let signed: bool = content
            .trim_start()
            .starts_with(|c: char| c.is_ascii_punctuation());
        match signed && Grammar::parse(Rule::is_remark, content).is_ok() {
            true => kept.extend(["#", &" ".repeat(content.len() - 1), &line[content.len()..]]),
            false => kept += line,
        }
    }
    kept
}
