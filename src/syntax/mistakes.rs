//! Why parsing stopped, in words: what was wanted there, or which construct is not covered.

use super::lexer::Tokens;
use super::token::Token;
use super::tree::{Rule, too_deep};
use crate::base::error::Error;
use crate::base::limits::Limits;
use crate::base::span::Span;
use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};
use refused::Rule as Refused;
use std::ops::Range;

mod refused {
    #[derive(pest_derive::Parser)]
    #[grammar = "../grammar/ml_refused.pest"]
    pub(super) struct Grammar;
}

const LABELS: &str = "labelled and optional arguments";
const EXTENSIBLE_TYPES: &str = "extensible variant types";

/// The construct that a marker rule refuses.
fn marked(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::no_labels => LABELS,
        Rule::no_inner_quantifiers => "a quantifier inside a type",
        Rule::no_gadts => "GADTs",
        Rule::no_inline_records => "inline records",
        Rule::no_extensible_types => EXTENSIBLE_TYPES,
        Rule::no_reexports => "re-exported types and rebound exceptions",
        Rule::no_list_constructors => "redefining the constructors of list, bool or unit",
        _ => return None,
    })
}

fn construct(rule: Refused) -> Option<&'static str> {
    Some(match rule {
        Refused::modules => "modules, functors and signatures",
        Refused::objects => "objects and classes",
        Refused::labels => LABELS,
        Refused::polymorphic_variants => "polymorphic variants",
        Refused::coercions => "coercions",
        Refused::extensions => "extension nodes",
        Refused::directives => "toplevel directives",
        Refused::private_types => "private types and type constraints",
        Refused::extensible_types => EXTENSIBLE_TYPES,
        Refused::index_operators => "big arrays and user-defined index operators",
        Refused::refutations => "refutation cases, which belong to GADTs",
        _ => return None,
    })
}

/// The refused construct that begins with a token, and how much of the text shows that.
fn refused_at(token: Span, text: &str) -> Option<(Refused, Span)> {
    let start: usize = token.start as usize;
    let rest: &str = &text[start..text.floor_char_boundary(start + 200)];
    let pair = refused::Grammar::parse(Refused::refused, rest)
        .ok()?
        .next()?;
    Some((
        pair.as_rule(),
        Span::new(start, start + pair.as_str().len()),
    ))
}

/// What a marker rule stands for. A missing operand comes first, as it explains the rest.
const WANTED: [(&[Rule], &str); 17] = [
    (
        &[
            Rule::expect_expression,
            Rule::expression,
            Rule::sequence,
            Rule::first,
        ],
        "an expression",
    ),
    (
        &[Rule::expect_pattern, Rule::pattern, Rule::case],
        "a pattern",
    ),
    (
        &[
            Rule::expect_type,
            Rule::ty,
            Rule::ty_operand,
            Rule::scheme,
            Rule::binder_ty,
            Rule::binder_operand,
            Rule::equation,
            Rule::equations,
        ],
        "a type",
    ),
    (&[Rule::expect_parenthesis], "`)`"),
    (&[Rule::expect_bracket], "`]`"),
    (&[Rule::expect_brace], "`}`"),
    (&[Rule::expect_end], "`end`"),
    (&[Rule::expect_done], "`done`"),
    (&[Rule::expect_equals], "`=`"),
    (&[Rule::expect_colon], "`:`"),
    (&[Rule::expect_in], "`in`"),
    (&[Rule::expect_arrow], "`->`"),
    (&[Rule::expect_dot], "`.`"),
    (&[Rule::expect_with], "`with`"),
    (&[Rule::expect_then], "`then`"),
    (&[Rule::expect_to], "`to`"),
    (&[Rule::expect_do], "`do`"),
];

/// Explains pest's failure on the tokens from `start` on.
pub(super) fn explain(
    failure: &pest::error::Error<Rule>,
    tokens: &Tokens,
    start: usize,
    limits: &Limits,
) -> Error {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = failure.location;
    let (at, text): (usize, &str) = ((start + at).min(tokens.spans.len() - 1), tokens.text);
    let ErrorVariant::ParsingError { positives, .. } = &failure.variant else {
        return too_deep(tokens.spans[at], limits);
    };
    let expected = |found: &str| syntax(found, positives, tokens, start..at);
    if tokens.is(at, Token::Eof) {
        return expected("the end of the input");
    }
    // An index operator begins as a field does, so parsing stops inside it.
    let inside = refused_at(tokens.spans[at.saturating_sub(1)], text)
        .filter(|(rule, _)| *rule == Refused::index_operators);
    let refused: Option<(Refused, Span)> = inside.or_else(|| refused_at(tokens.spans[at], text));
    let span: Span = refused.map_or(tokens.spans[at], |(_, span)| span);
    let found: &str = &text[span.range()];
    let is_word: bool = found != "module" && found.bytes().all(|b| b.is_ascii_lowercase());
    let wants = |wanted: usize| WANTED[wanted].0.iter().any(|rule| positives.contains(rule));
    if found == "∀" && wants(2) {
        return Error::unsupported(span, "a quantifier inside a type, or on a parameter").note(
            "Hindley-Milner quantifies only the type of a `let`; --lang system-f goes further",
        );
    }
    if is_word && refused.is_some() && wants(1) {
        return Error::syntax(
            span,
            format!("syntax error: `{found}` is a keyword, and cannot be a name"),
        );
    }
    let marked: Option<&str> = positives.iter().find_map(|rule| marked(*rule));
    if let Some(construct) = marked.or(refused.and_then(|(rule, _)| construct(rule))) {
        return Error::unsupported(span, construct);
    }
    match found {
        "(*" => Error::syntax(span, "this comment is never closed")
            .note("a comment ends at `*)`; a `\"` inside it begins a string, which must end first"),
        "[@" => Error::syntax(span, "this attribute is never closed"),
        "\"" | "{|" => Error::syntax(span, "this string is never closed"),
        _ if found.starts_with(char::is_control) => Error::syntax(
            span,
            format!("this is not text: it has the character {found:?}"),
        ),
        _ if tokens.is(at, Token::String) => expected("a string"),
        _ => expected(&format!("`{found}`")),
    }
}

/// The error for the token after those that were `read`.
fn syntax(found: &str, tried: &[Rule], tokens: &Tokens, read: Range<usize>) -> Error {
    let span: Span = tokens.spans[read.end];
    let is_tried = |(rules, _): &&(&[Rule], &str)| rules.iter().any(|rule| tried.contains(rule));
    let closer = WANTED[3..].iter().find(is_tried);
    let wanted: Option<&str> = match (WANTED[..3].iter().find(is_tried), closer) {
        // After `(` or `;` either will do, and the closer is the likelier to be missing.
        (Some(_), Some((_, closer))) | (None, Some((_, closer))) => Some(closer),
        (Some((_, operand)), None) if !tried.contains(&Rule::expect_phrase) => Some(operand),
        (None, None) if tried.contains(&Rule::name) && !tried.contains(&Rule::expect_phrase) => {
            Some("a name")
        }
        _ => None,
    };
    let Some(wanted) = wanted else {
        let error = Error::syntax(span, format!("syntax error: {found} cannot stand here"));
        return match found {
            "`in`" => error.note("after a definition, `let … in …` needs `;;` before it"),
            _ => error,
        };
    };
    let error = Error::syntax(
        span,
        format!("syntax error: expected {wanted}, found {found}"),
    );
    match unclosed(tokens, read) {
        Some(opener) if matches!(wanted, "`)`" | "`]`" | "`}`") => {
            error.label(opener, "opened here")
        }
        _ => error,
    }
}

/// The innermost bracket that some tokens leave open.
fn unclosed(tokens: &Tokens, read: Range<usize>) -> Option<Span> {
    use Token::*;
    let mut open: Vec<Span> = Vec::new();
    for at in read {
        if tokens.is_any(at, &[Lparen, Lbracket, Larray, Lbrace]) {
            open.push(tokens.spans[at]);
        } else if tokens.is_any(at, &[Rparen, Rbracket, Rarray, Rbrace]) {
            open.pop();
        }
    }
    open.pop()
}
