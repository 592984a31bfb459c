//! Reads a text as s-expressions.

use crate::base::error::Error;
use crate::base::limits::Limits;
use crate::base::span::Span;
use crate::syntax::front_end::Source;
use crate::syntax::literals::quoted;
use crate::syntax::nesting::{too_deep, with_stack};
use bumpalo::Bump;
use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/flr.pest"]
struct Grammar;

/// An s-expression.
#[derive(Clone, Copy)]
pub(super) struct Datum<'a> {
    pub kind: DatumKind<'a>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub(super) enum DatumKind<'a> {
    Word(&'a str),
    /// `'word`, without the tick.
    Quotation(&'a str),
    /// On one line, with its quotes.
    String(&'a str),
    /// A list in parentheses, or the parts of a `typing` or an `abbreviation` of the grammar.
    List(&'a [Datum<'a>]),
}

impl<'a> Datum<'a> {
    pub fn word(&self) -> Option<&'a str> {
        match self.kind {
            DatumKind::Word(word) => Some(word),
            _ => None,
        }
    }

    pub fn list(&self) -> Option<&'a [Datum<'a>]> {
        match self.kind {
            DatumKind::List(items) => Some(items),
            _ => None,
        }
    }

    /// The rest of a list that begins with `keyword`.
    pub fn after_keyword(&self, keyword: &str) -> Option<&'a [Datum<'a>]> {
        let (head, rest) = self.list()?.split_first()?;
        (head.word() == Some(keyword)).then_some(rest)
    }

    /// The refusal of a datum that is not written as `usage` says.
    pub fn expected(&self, usage: &str) -> Error {
        Error::syntax(self.span, format!("syntax error: expected {usage}"))
    }
}

/// The data that a text holds by one rule of the grammar.
pub(super) fn read<'a>(
    rule: Rule,
    source: Source<'a>,
    arena: &'a Bump,
) -> Result<&'a [Datum<'a>], Error> {
    let (text, limits): (&str, &Limits) = (source.text, &source.options.limits);
    let matched = with_stack(text, limits, || Grammar::parse(rule, text))
        .map_err(|failure| explain(&failure, text, limits))?;
    let mut reader = Reader {
        text,
        arena,
        data: Vec::new(),
        open_rules: Vec::new(),
    };
    for event in matched.tokens() {
        match event {
            pest::Token::Start { pos, .. } if reader.open_rules.len() > limits.nesting => {
                return Err(too_deep(character_at(text, pos.pos()), limits));
            }
            pest::Token::Start { pos, .. } => reader.begin(pos.pos()),
            pest::Token::End { rule, pos } => reader.end(rule, pos.pos())?,
        }
    }
    Ok(arena.alloc_slice_copy(&reader.data))
}

/// Follows the beginnings and ends of the rules that matched, and so needs no recursion.
struct Reader<'a> {
    text: &'a str,
    arena: &'a Bump,
    /// Those that are finished and are not yet part of a list.
    data: Vec<Datum<'a>>,
    open_rules: Vec<OpenRule>,
}

#[derive(Clone, Copy, Default)]
struct OpenRule {
    start: usize,
    /// How many of `data` came before it.
    data_before: usize,
}

impl<'a> Reader<'a> {
    fn begin(&mut self, start: usize) {
        let data_before: usize = self.data.len();
        self.open_rules.push(OpenRule { start, data_before });
    }

    fn end(&mut self, rule: Rule, end: usize) -> Result<(), Error> {
        let OpenRule { start, data_before } = self.open_rules.pop().unwrap_or_default();
        let (text, span) = (&self.text[start..end], Span::new(start, end));
        let kind: DatumKind = match (rule, &self.data[data_before..]) {
            (Rule::word | Rule::name | Rule::assume, _) => DatumKind::Word(self.plain(text)),
            (Rule::contents | Rule::curly_contents, _) => {
                DatumKind::String(self.arena.alloc_str(&quoted(&format!("\"{text}\""), span)?))
            }
            (Rule::list | Rule::typing | Rule::abbreviation, items) => {
                DatumKind::List(self.arena.alloc_slice_copy(items))
            }
            (Rule::string, [contents]) => contents.kind,
            (Rule::quotation, [word]) => DatumKind::Quotation(word.word().unwrap_or_default()),
            (Rule::unclosed, _) => return Err(self.unclosed()),
            _ => return Ok(()),
        };
        self.data.truncate(data_before);
        self.data.push(Datum { kind, span });
        Ok(())
    }

    /// A word without what typesetting makes of FL/R's signs.
    fn plain(&self, word: &'a str) -> &'a str {
        if word.is_ascii() {
            return word;
        }
        let mut plain = String::new();
        for character in word.chars() {
            match plain_sign(character) {
                Some(sign) => plain += sign,
                None => plain.push(character),
            }
        }
        self.arena.alloc_str(&plain)
    }

    fn unclosed(&self) -> Error {
        let start: usize = self.open_rules.last().map_or(0, |rule| rule.start);
        let is_list: bool = self.text[start..].starts_with('(');
        let opened: &str = if is_list { "parenthesis" } else { "string" };
        let message = format!("syntax error: this {opened} is never closed");
        Error::syntax(character_at(self.text, start), message)
    }
}

fn plain_sign(typeset: char) -> Option<&'static str> {
    Some(match typeset {
        '−' | '–' | '‐' => "-",
        '∗' => "*",
        '∧' | 'ˆ' => "^",
        '≤' => "<=",
        '≥' => ">=",
        '≠' => "!=",
        '≔' => ":=",
        '→' => "->",
        'λ' => "lambda",
        'ﬂ' => "fl",
        'ﬁ' => "fi",
        _ => return None,
    })
}

fn character_at(text: &str, offset: usize) -> Span {
    Span::new(offset, text.ceil_char_boundary(offset + 1))
}

fn explain(failure: &pest::error::Error<Rule>, text: &str, limits: &Limits) -> Error {
    let (InputLocation::Pos(offset) | InputLocation::Span((offset, _))) = failure.location;
    let span: Span = character_at(text, offset);
    let ErrorVariant::ParsingError { positives, .. } = &failure.variant else {
        return too_deep(span, limits);
    };
    let message: String = match &text[span.range()] {
        _ if positives.contains(&Rule::missing_colon) => "expected `:`".into(),
        "" => "the text ends too soon".into(),
        ")" => "this parenthesis closes nothing".into(),
        found => format!("`{}` cannot stand here", found.escape_debug()),
    };
    Error::syntax(span, format!("syntax error: {message}"))
}
