//! The answer of `infer --json`: one line for each input. docs/command-line.md lists its members.

use super::position::{LineIndex, Position};
use super::response::{Exit, Response};
use super::typing::Typing;
use crate::audit::claims::{Judged, Verdict};
use crate::base::error::{Error, ErrorKind, Label, NamedText, TypeClash};
use crate::base::span::Span;
use crate::print::signature::{Item, ItemKind};
use serde_json::{Value, json};

/// The line for a well-typed input, which `file` names.
pub(crate) fn of_typing(file: &str, typing: &Typing) -> Response {
    let lines = LineIndex::new(&typing.input.text);
    let mut items: Vec<Value> = typing.signature.assumed.iter().map(item_object).collect();
    for item in &typing.signature.items {
        let span: Span = typing.phrase_spans[item.phrase];
        items.push(placed(item_object(item), span, &lines));
    }
    let mut answer = json!({ "file": file, "unsound": typing.is_unsound() });
    answer["items"] = Value::Array(items);
    if let Some(claims) = &typing.claims {
        answer["claims"] = claims.iter().map(claim_object).collect();
    }
    with_errors(answer, typing.wrong_claims.clone())
}

/// The line for an input that has no types, or could not be read.
pub(crate) fn of_error(file: &str, error: Error) -> Response {
    let answer = json!({ "file": file, "items": [], "unsound": false });
    with_errors(answer, vec![error])
}

/// Finishes the line. The errors are in the response too, for a caller that wants its verdict.
fn with_errors(mut answer: Value, errors: Vec<Error>) -> Response {
    answer["exit"] = json!(Exit::of(&errors) as u8);
    answer["errors"] = errors.iter().map(error_object).collect();
    Response {
        text: Some(format!("{answer}\n")),
        warnings: Vec::new(),
        errors,
    }
}

fn item_object(item: &Item) -> Value {
    let keyword: &str = item.kind.keyword();
    match item.kind {
        ItemKind::Types | ItemKind::Exception => json!({ "kind": keyword, "text": item.text }),
        ItemKind::Expression => json!({ "kind": "expression", "type": item.text }),
        ItemKind::Assumption | ItemKind::Value | ItemKind::External => {
            json!({ "kind": keyword, "name": item.name, "type": item.text })
        }
    }
}

fn claim_object(claim: &Judged) -> Value {
    let (verdict, reason): (&str, Option<&str>) = match &claim.verdict {
        Verdict::Principal => ("principal", None),
        Verdict::LessGeneral => ("less-general", None),
        Verdict::Wrong(reason) => ("wrong", Some(reason)),
    };
    json!({
        "name": claim.name,
        "verdict": verdict,
        "reason": reason,
        "principal": claim.principal,
    })
}

fn error_object(error: &Error) -> Value {
    let details = &error.details;
    let (file, text): (Option<&str>, &str) = match &details.source {
        Some(NamedText { name, text }) => (Some(name), text),
        None => (None, ""),
    };
    let lines = LineIndex::new(text);
    let mut related: Vec<Value> = Vec::new();
    for Label { span, remark } in &details.labels {
        if !remark.is_empty() {
            related.push(placed(json!({ "message": remark }), *span, &lines));
        }
    }
    let mut object = json!({
        "kind": kind_name(error.kind()),
        "message": details.message,
        "file": file,
        "related": related,
        "notes": error.notes(),
    });
    if let Some(TypeClash { expected, found }) = &details.clash {
        object["expected"] = json!(expected);
        object["found"] = json!(found);
    }
    match details.labels.first() {
        Some(Label { span, .. }) => placed(object, *span, &lines),
        None => object,
    }
}

fn kind_name(kind: ErrorKind) -> &'static str {
    match kind {
        ErrorKind::IllTyped => "ill-typed",
        ErrorKind::Rejected => "wrong-claim",
        ErrorKind::Syntax => "syntax",
        ErrorKind::Unsupported => "unsupported",
        ErrorKind::Limit => "limit",
        ErrorKind::Usage => "usage",
        ErrorKind::Internal => "internal",
    }
}

/// An object with the members `start` and `end` added.
fn placed(mut object: Value, span: Span, lines: &LineIndex) -> Value {
    let point = |offset: u32| {
        let Position { line, column } = lines.position(offset as usize);
        json!({ "line": line, "column": column })
    };
    object["start"] = point(span.start);
    object["end"] = point(span.end);
    object
}
