//! The `system:` line, by which an outline names its language and its rules.

use super::is_filler;
use crate::base::error::{Error, ErrorKind};
use crate::base::limits::Limits;
use crate::base::options::{Language, Options};
use crate::base::span::Span;
use crate::kernel::Generalization;
use crate::outline::grammar::{Rule, parse, span_of};

const CHOICES: &str = "the choices are ML, OCaml or FL/R; generalize always, values, relaxed or \
    never; and recursive types";

/// What a `system:` line says. Each part is optional, and so is the line.
#[derive(Default)]
struct SystemLine {
    span: Span,
    language: Option<Language>,
    generalization: Option<Generalization>,
    recursive_types: bool,
}

/// The options under which an outline is read: those given, with what its `system:` line adds.
pub(in crate::outline) fn with_system_line(text: &str, given: &Options) -> Result<Options, Error> {
    let line: SystemLine = read(text, &given.limits)?;
    if let (Some(asked), Some(stated)) = (given.generalization, line.generalization)
        && asked != stated
    {
        let message = "the outline is for another rule than --generalize asks for";
        return Err(Error::new(ErrorKind::Rejected, message).at(line.span));
    }
    Ok(Options {
        language: line.language.unwrap_or(given.language),
        generalization: given.generalization.or(line.generalization),
        recursive_types: given.recursive_types || line.recursive_types,
        // A variable is assumed by writing it in the context.
        open: false,
        ..given.clone()
    })
}

/// Reads the first line that is no comment, if it is a `system:` line. The other lines cannot be
/// read yet, since the language decides how their text is made plain.
fn read(text: &str, limits: &Limits) -> Result<SystemLine, Error> {
    let rest: &str = text.trim_start_matches(is_filler);
    let offset: usize = text.len() - rest.len();
    let first_line: &str = rest.split(['\n', '\r']).next().unwrap_or(rest).trim_end();
    let mut pieces = parse(Rule::line, first_line, limits)?.into_inner();
    let Some(system) = pieces.find(|piece| piece.as_rule() == Rule::system) else {
        return Ok(SystemLine::default());
    };
    let mut line = SystemLine {
        span: span_of(&system).shifted(offset),
        ..SystemLine::default()
    };
    for choice in system.into_inner() {
        match choice.as_rule() {
            Rule::ml => line.language = Some(Language::Paper),
            Rule::ocaml => line.language = Some(Language::Ocaml),
            Rule::flr => line.language = Some(Language::Flr),
            Rule::always => line.generalization = Some(Generalization::Always),
            Rule::values => line.generalization = Some(Generalization::Values),
            Rule::relaxed => line.generalization = Some(Generalization::Relaxed),
            Rule::never => line.generalization = Some(Generalization::Never),
            Rule::recursive_types => line.recursive_types = true,
            _ => {
                let unknown: Span = span_of(&choice).shifted(offset);
                return Err(Error::syntax(unknown, "syntax error: no such system").note(CHOICES));
            }
        }
    }
    Ok(line)
}
