//! The `system:` line of an outline: reading it, and writing it so that it reads back.

use super::text::{Rule, parse, span};
use crate::error::{Error, Span};
use crate::kernel::certificate::{self, Certificate, Generalization, System};
use crate::limits::Limits;
use crate::options::Language;
use crate::syntax;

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

/// A system in the words of an outline's first line, and of a theorem's.
pub(crate) fn system(system: System) -> String {
    let language: &str = match system.language {
        certificate::Language::Ocaml => "OCaml",
        certificate::Language::Paper => "ML",
        certificate::Language::Flr => "FL/R",
    };
    let rule: String = format!("{:?}", system.generalization).to_lowercase();
    let recursive: &str = if system.recursive_types {
        ", recursive types"
    } else {
        ""
    };
    format!("{language}, generalize {rule}{recursive}")
}

/// The line that the outline of a certificate begins with, unless its system goes without saying.
pub(crate) fn header(c: &Certificate) -> Option<String> {
    let usual = System {
        language: certificate::Language::Paper,
        generalization: syntax::usual_generalization(c),
        recursive_types: false,
    };
    (c.system != usual).then(|| format!("system: {}", system(c.system)))
}
