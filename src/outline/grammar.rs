//! Runs the grammar of outlines, and divides a written context into its entries.

use crate::base::error::Error;
use crate::base::limits::Limits;
use crate::base::span::Span;
use crate::syntax::{too_deep, with_stack};
use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/outline.pest"]
struct Grammar;

/// One entry of a written context.
pub(super) enum ContextEntry {
    /// `name : scheme`
    Assumption { name: Span, scheme: Span },
    /// The name of a context, such as `Γ`.
    Reference(Span),
}

impl ContextEntry {
    /// The same entry, of a context that begins at `offset` in a longer text.
    pub fn shifted(self, offset: usize) -> Self {
        match self {
            Self::Assumption { name, scheme } => Self::Assumption {
                name: name.shifted(offset),
                scheme: scheme.shifted(offset),
            },
            Self::Reference(name) => Self::Reference(name.shifted(offset)),
        }
    }
}

pub(super) fn span_of(pair: &Pair<Rule>) -> Span {
    Span::new(pair.as_span().start(), pair.as_span().end())
}

/// A span without the space at its ends.
pub(super) fn trimmed(text: &str, span: Span) -> Span {
    let rest: &str = text[span.range()].trim_start();
    let start: usize = span.end as usize - rest.len();
    Span::new(start, start + rest.trim_end().len())
}

/// Whether a line begins with a sign that makes all of it a comment.
pub(super) fn is_comment_line(line: &str) -> bool {
    // Every such sign is punctuation, and this test spares most lines a run of the parser.
    let may_be_comment = line
        .trim_start()
        .starts_with(|c: char| c.is_ascii_punctuation());
    may_be_comment && Grammar::parse(Rule::comment_start, line).is_ok()
}

/// Parses a text by one rule. Any text is a sequence of lines, so only a context can be malformed.
pub(super) fn parse<'t>(
    rule: Rule,
    text: &'t str,
    limits: &Limits,
) -> Result<Pair<'t, Rule>, Error> {
    let parsed = with_stack(text, limits, || Grammar::parse(rule, text));
    let mut pairs = parsed.map_err(|failure| syntax_error(failure, text, limits))?;
    Ok(pairs.next().expect("a rule that matches gives its pair"))
}

fn syntax_error(failure: pest::error::Error<Rule>, text: &str, limits: &Limits) -> Error {
    let (InputLocation::Pos(start) | InputLocation::Span((start, _))) = failure.location;
    let here = Span::new(start, text.ceil_char_boundary(start + 1));
    // pest gives an error of its own only when it runs out of stack.
    let ErrorVariant::ParsingError { positives, .. } = failure.variant else {
        return too_deep(here, limits);
    };
    let expected: &str = if positives.contains(&Rule::expect_separator) {
        "`,` before the next `x : τ`"
    } else {
        "`x : τ`"
    };
    let message = format!("syntax error: in a context, expected {expected}");
    Error::syntax(here, message)
}

/// The entries of the context that is all of `text`.
pub(super) fn context_entries(text: &str, limits: &Limits) -> Result<Vec<ContextEntry>, Error> {
    let mut entries: Vec<ContextEntry> = Vec::new();
    for entry in parse(Rule::context, text, limits)?.into_inner() {
        if entry.as_rule() == Rule::reference {
            entries.push(ContextEntry::Reference(span_of(&entry)));
            continue;
        }
        let mut pieces = entry.into_inner();
        if let (Some(name), Some(scheme)) = (pieces.next(), pieces.next()) {
            entries.push(ContextEntry::Assumption {
                name: span_of(&name),
                scheme: trimmed(text, span_of(&scheme)),
            });
        }
    }
    Ok(entries)
}
