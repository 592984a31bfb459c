//! The `system:` line of an outline: reading it, and writing it so that it reads back.

use super::text::{Rule, parse, span};
use crate::base::error::Error;
use crate::base::limits::Limits;
use crate::base::options::Language;
use crate::base::span::Span;
use crate::kernel::certificate::Generalization;

/// What a `system:` line says.
#[derive(Clone, Copy, Default)]
pub(super) struct Header {
    pub span: Span,
    pub language: Option<Language>,
    pub generalization: Option<Generalization>,
    pub recursive_types: bool,
}

/// The `system:` line, which stands before every other.
pub(super) fn read(text: &str, limits: &Limits) -> Result<Header, Error> {
    let mut header = Header::default();
    let mut lines = text.split(['\n', '\r']).map(str::trim);
    let first: &str = lines
        .find(|line| !line.is_empty() && *line != "#")
        .unwrap_or(text);
    let offset: usize = first.as_ptr().addr() - text.as_ptr().addr();
    let mut parts = parse(Rule::line, first, limits)?.into_inner();
    let Some(system) = parts.find(|part| part.as_rule() == Rule::system) else {
        return Ok(header);
    };
    header.span = span(&system).shifted(offset);
    for choice in system.into_inner() {
        match (choice.as_rule(), &choice.as_str().to_lowercase()[..]) {
            (Rule::language, "ml") => header.language = Some(Language::Paper),
            (Rule::language, "ocaml") => header.language = Some(Language::Ocaml),
            (Rule::language, _) => header.language = Some(Language::Flr),
            (Rule::generalization, rule) => {
                header.generalization = serde_json::from_value(rule.into()).ok()
            }
            (Rule::recursive, _) => header.recursive_types = true,
            _ => {
                let at: Span = span(&choice).shifted(offset);
                let error = Error::syntax(at, "syntax error: no such system");
                return Err(error.note(
                    "the choices are ML, OCaml or FL/R; generalize always, values, relaxed or never; and recursive types",
                ));
            }
        }
    }
    Ok(header)
}
