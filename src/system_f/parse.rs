//! Runs the grammar on plain text, and says why a text does not fit it.

use super::*;
use crate::syntax::{paste::Plain, too_deep, with_stack};
use pest::Parser;

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/system_f.pest"]
struct Grammar;

pub(super) type Node<'t> = pest::iterators::Pair<'t, Rule>;
pub(super) type Nodes<'t> = pest::iterators::Pairs<'t, Rule>;

/// A node's place, less the space that follows it.
pub(super) fn span(node: &Node) -> Span {
    let start: usize = node.as_span().start();
    Span::new(start, start + node.as_str().trim_end().len())
}

/// The next child, which the grammar guarantees.
pub(super) fn next<'t>(nodes: &mut Nodes<'t>) -> Node<'t> {
    nodes.next().expect("the grammar requires one more child")
}

/// The next child, if it is of this rule.
pub(super) fn accept<'t>(nodes: &mut Nodes<'t>, rule: Rule) -> Option<Node<'t>> {
    nodes.peek().filter(|node| node.as_rule() == rule)?;
    nodes.next()
}

/// Calls `visit` on each phrase of a program, or each assumption of a list, and returns their
/// places. Those, and every error, point into `source` as it was given.
pub(super) fn read(
    rule: Rule,
    source: &str,
    limits: &Limits,
    visit: &mut dyn FnMut(Node) -> Result<(), Error>,
) -> Result<Vec<Span>, Error> {
    limits.admit(source, "program")?;
    let plain = Plain::new(source);
    let text: &str = &plain.text;
    // The grammar matches any text, so it fails only when the stack runs out.
    let nodes: Nodes = with_stack(text, limits, || Grammar::parse(rule, text))
        .map_err(|_| plain.relocate(too_deep(Span::default(), limits)))?;
    let mut all = nodes.clone().flatten();
    if let Some(mistake) = all.find_map(|node| mistake(&node, text)) {
        return Err(plain.relocate(mistake));
    }
    let mut places: Vec<Span> = Vec::new();
    for node in nodes.filter(|node| node.as_rule() != Rule::EOI) {
        places.push(plain.original(span(&node)));
        visit(node).map_err(|error| plain.relocate(error))?;
    }
    Ok(places)
}

fn mistake(node: &Node, text: &str) -> Option<Error> {
    let wanted: Option<&str> = match node.as_rule() {
        Rule::missing_term => Some("a term"),
        Rule::missing_type => Some("a type"),
        Rule::missing_name => Some("a name"),
        Rule::missing_parenthesis => Some("`)`"),
        Rule::missing_bracket => Some("`]`"),
        Rule::missing_dot => Some("`.`"),
        Rule::missing_colon => Some("`:`"),
        Rule::missing_equals => Some("`=`"),
        Rule::missing_in => Some("`in`"),
        Rule::missing_then => Some("`then`"),
        Rule::missing_else => Some("`else`"),
        Rule::stray => None,
        _ => return None,
    };
    let (before, rest) = text.split_at(node.as_span().start());
    let word: usize = rest
        .find(|c: char| !c.is_alphanumeric())
        .unwrap_or(rest.len());
    let token: &str = &rest[..rest.ceil_char_boundary(word.clamp(1, 40))];
    let (found, at) = match token {
        "" => ("the end of the input".into(), before.trim_end().len()),
        _ => (
            format!("`{}`", token.replace(char::is_control, "?")),
            before.len(),
        ),
    };
    let message: String = match wanted {
        _ if rest.starts_with("(*") => "this comment is never closed".into(),
        _ if token == "\"" && !rest[1..].contains('"') => "this string is never closed".into(),
        Some(wanted) => format!("syntax error: expected {wanted}, found {found}"),
        None => format!("syntax error: {found} cannot stand here"),
    };
    let error = Error::syntax(Span::new(at, at + token.len()), message);
    Some(match node.as_rule() {
        Rule::missing_equals if !token.is_empty() => {
            error.note("a definition has no parameters here: write `let f = λx : τ. e`")
        }
        _ if token == "[" || before.trim_end().ends_with('[') && !token.is_empty() => {
            error.note("brackets hold a type argument; a list is `cons [int] 1 (nil [int])`")
        }
        _ => error,
    })
}
