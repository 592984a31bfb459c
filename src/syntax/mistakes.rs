//! Why parsing stopped, in words: what was wanted there, or which construct is not covered.

use super::paste::verbatim;
use super::tree::{Grammar, Rule, too_deep};
use crate::error::{Error, Span};
use crate::limits::Limits;
use pest::Parser;
use pest::error::{ErrorVariant, InputLocation};

fn unsupported(rule: Rule) -> Option<&'static str> {
    Some(match rule {
        Rule::modules => "modules, functors and signatures",
        Rule::objects => "objects and classes",
        Rule::labels | Rule::no_labels => "labelled and optional arguments",
        Rule::polymorphic_variants => "polymorphic variants",
        Rule::coercions => "coercions",
        Rule::extensions => "extension nodes",
        Rule::directives => "toplevel directives",
        Rule::private_types => "private types and type constraints",
        Rule::index_operators => "big arrays and user-defined index operators",
        Rule::refutations => "refutation cases, which belong to GADTs",
        Rule::no_inner_quantifiers => "a quantifier inside a type",
        Rule::no_gadts => "GADTs",
        Rule::no_inline_records => "inline records",
        Rule::no_extensible_types => "extensible variant types",
        Rule::no_reexports => "re-exported types and rebound exceptions",
        Rule::no_list_constructors => "redefining the constructors of list, bool or unit",
        _ => return None,
    })
}

/// What a marker rule stands for. A missing operand comes first, as it explains the rest.
const WANTED: [(&[Rule], &str); 16] = [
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
    (&[Rule::expect_do], "`do`"),
];

/// Explains pest's failure on the part of `text` that begins at `start`.
pub(super) fn explain(
    failure: &pest::error::Error<Rule>,
    text: &str,
    start: usize,
    limits: &Limits,
) -> Error {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = failure.location;
    let at: usize = start + at;
    let ErrorVariant::ParsingError { positives, .. } = &failure.variant else {
        return too_deep(Span::new(at, text.ceil_char_boundary(at + 1)), limits);
    };
    let token = |at: usize| -> Option<(Rule, Span)> {
        let rest: &str = text.get(at..)?;
        let pair = Grammar::parse(Rule::refused, &rest[..rest.floor_char_boundary(200)])
            .ok()?
            .next()?;
        Some((pair.as_rule(), Span::new(at, at + pair.as_str().len())))
    };
    // These begin with a token that also begins something else, so parsing stops inside them.
    let inside = at.checked_sub(1).and_then(token);
    let inside = inside.filter(|(rule, _)| matches!(rule, Rule::coercions | Rule::index_operators));
    let Some((rule, span)) = inside.or_else(|| token(at)) else {
        let end: usize = text.trim_end().len();
        return syntax(
            Span::new(end, end),
            "the end of the input",
            positives,
            text,
            start,
        );
    };
    let found: &str = &text[span.range()];
    let is_word: bool = found != "module" && found.bytes().all(|b| b.is_ascii_lowercase());
    let wants = |wanted: usize| WANTED[wanted].0.iter().any(|rule| positives.contains(rule));
    if found == "∀" && wants(2) {
        return Error::unsupported(span, "a quantifier inside a type, or on a parameter").note(
            "Hindley-Milner quantifies only the type of a `let`; --lang system-f goes further",
        );
    }
    if is_word && rule != Rule::lexeme && wants(1) {
        return Error::syntax(
            span,
            format!("syntax error: `{found}` is a keyword, and cannot be a name"),
        );
    }
    if let Some(construct) = positives
        .iter()
        .chain([&rule])
        .find_map(|rule| unsupported(*rule))
    {
        return Error::unsupported(span, construct);
    }
    match found {
        "(*" => Error::syntax(span, "this comment is never closed")
            .note("a comment ends at `*)`; a `\"` inside it begins a string, which must end first"),
        "\"" if verbatim(&text[at..]) == text.len() - at => {
            Error::syntax(span, "this string is never closed")
        }
        _ if found.starts_with(char::is_control) => Error::syntax(
            span,
            format!("this is not text: it has the character {found:?}"),
        ),
        _ if found.starts_with('"') => syntax(span, "a string", positives, text, start),
        _ => syntax(span, &format!("`{found}`"), positives, text, start),
    }
}

fn syntax(span: Span, found: &str, tried: &[Rule], text: &str, start: usize) -> Error {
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
    match unclosed(text, start, span.start as usize) {
        Some(opener) if matches!(wanted, "`)`" | "`]`" | "`}`") => {
            error.label(opener, "opened here")
        }
        _ => error,
    }
}

/// The innermost bracket that is open at `end`.
fn unclosed(text: &str, mut at: usize, end: usize) -> Option<Span> {
    let mut open: Vec<usize> = Vec::new();
    while let Some(c) = text.get(at..end)?.chars().next() {
        let skipped: usize = verbatim(&text[at..end]);
        match c {
            '(' | '[' | '{' if skipped == 0 => open.push(at),
            ')' | ']' | '}' => drop(open.pop()),
            _ => {}
        }
        at += skipped.max(c.len_utf8());
    }
    open.pop().map(|at| Span::new(at, at + 1))
}
