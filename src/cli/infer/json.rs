//! The answer of `infer --json`; docs/command-line.md lists its members.

use super::Answer;
use crate::audit::claims::{Judged, Verdict};
use crate::base::error::{Error, ErrorKind};
use crate::base::span::Span;
use crate::cli::{Exit, report};
use crate::print::signature::Item;
use serde_json::{Value, json};

pub(super) fn place(lines: &report::Lines, span: Span) -> Value {
    let point = |byte: u32| {
        let (line, column) = lines.position(byte as usize);
        json!({ "line": line, "column": column })
    };
    json!({ "start": point(span.start), "end": point(span.end) })
}

/// An object with the members of two.
fn merged(mut first: Value, second: &Value) -> Value {
    if let (Some(first), Some(second)) = (first.as_object_mut(), second.as_object()) {
        first.extend(second.clone());
    }
    first
}

fn error_json(error: &Error) -> Value {
    let report = &error.0;
    let kind: &str = match report.kind {
        ErrorKind::IllTyped => "ill-typed",
        ErrorKind::Rejected => "wrong-claim",
        ErrorKind::Syntax => "syntax",
        ErrorKind::Unsupported => "unsupported",
        ErrorKind::Limit => "limit",
        ErrorKind::Usage => "usage",
        ErrorKind::Internal => "internal",
    };
    let (file, text): (Option<&str>, &str) = report
        .source
        .as_ref()
        .map_or((None, ""), |(name, text)| (Some(name), text));
    let lines = report::Lines::new(text);
    let related = report.labels.iter().filter(|label| !label.1.is_empty());
    let related: Vec<Value> = related
        .map(|(span, text)| merged(json!({ "message": text }), &place(&lines, *span)))
        .collect();
    let mut value = json!({ "kind": kind, "message": report.message, "file": file, "related": related, "notes": report.notes });
    if let Some([expected, found]) = &report.clash {
        value = merged(value, &json!({ "expected": expected, "found": found }));
    }
    report
        .labels
        .first()
        .into_iter()
        .fold(value, |value, (span, _)| {
            merged(value, &place(&lines, *span))
        })
}

pub(super) fn as_json(answer: &Answer, exit: Exit) -> Value {
    let item = |item: &Item| match item.kind {
        "type" | "exception" => json!({ "kind": item.kind, "text": item.text }),
        "-" => json!({ "kind": "expression", "type": item.text }),
        _ => json!({ "kind": item.kind, "name": item.name, "type": item.text }),
    };
    let placed = answer
        .items
        .iter()
        .zip(&answer.places)
        .map(|(it, place)| merged(item(it), place));
    let items: Vec<Value> = answer.assumed.iter().map(item).chain(placed).collect();
    let errors: Vec<Value> = answer.errors.iter().map(error_json).collect();
    let mut value = json!({ "file": answer.name, "exit": exit as u8, "items": items, "errors": errors, "unsound": answer.is_unsound });
    if let Some(claims) = &answer.claims {
        let claim = |claim: &Judged| {
            let (verdict, reason): (&str, Option<&str>) = match &claim.verdict {
                Verdict::Principal => ("principal", None),
                Verdict::LessGeneral => ("less-general", None),
                Verdict::Wrong(reason) => ("wrong", Some(reason)),
            };
            json!({ "name": claim.name, "verdict": verdict, "reason": reason, "principal": claim.principal })
        };
        value["claims"] = claims.iter().map(claim).collect();
    }
    value
}
