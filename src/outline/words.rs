//! A wrong step in words: its line, its rule, what the rule needs, and what was written.

use super::*;
use crate::figure::rules;
use crate::print::{Notation, Printer};
use unicode_width::UnicodeWidthStr;

/// How many characters of a term or a type a message shows.
const SHOWN: usize = 160;

fn clipped(text: &str) -> String {
    let line: &str = text.lines().next().unwrap_or("");
    match line.char_indices().nth(SHOWN) {
        Some((at, _)) => format!("{} …", &line[..at]),
        None => line.into(),
    }
}

pub(super) fn quoted(term: &str) -> String {
    format!("`{}`", clipped(term))
}

/// Prints with the names that the outline gave its type variables.
pub(super) struct Words<'c>(pub Printer<'c>);

impl<'c> Words<'c> {
    pub fn new(c: &'c Certificate, has_ticks: bool) -> Self {
        let has_ticks: bool = has_ticks && c.system.language != Language::Flr;
        let notation = if has_ticks {
            Notation::Ocaml
        } else {
            Notation::Math
        };
        let mut printer = Printer::new(c, notation);
        printer.writes_forall = true;
        // The prelude's own variables take whichever names are left.
        let constants = c.contexts.iter().filter_map(|row| match row.binding {
            Binding::Constant(_, scheme) => Some(c.scheme(scheme).0),
            _ => None,
        });
        let standard: FxHashSet<&TypeId> = constants.flatten().collect();
        for (row, ty) in (0..).map(TypeId).zip(&c.types) {
            if let (Type::Var(Some(name)), false) = (ty, standard.contains(&row)) {
                let tick: &str = if has_ticks && c[*name].is_ascii() {
                    "'"
                } else {
                    ""
                };
                printer.name_variable(row, &format!("{tick}{}", &c[*name]));
            }
        }
        Self(printer)
    }

    pub fn ty(&mut self, ty: TypeId) -> String {
        clipped(&self.0.show(ty))
    }

    pub fn term(&mut self, term: TermId) -> String {
        quoted(&self.0.show_term(term))
    }

    pub fn assumption(&mut self, (name, scheme): Assumption) -> String {
        format!("{} : {}", &self.0.certificate[name], self.ty(scheme))
    }

    pub fn no_scheme(&mut self, scheme: TypeId) -> String {
        format!(
            "needs a type with no quantifier, but {} is written",
            self.ty(scheme)
        )
    }
}

impl Builder<'_> {
    pub(super) fn words(&self) -> Words<'_> {
        Words::new(self.c(), self.has_ticks)
    }

    /// `message` goes on from the name of the rule, whose schema follows as a note.
    pub(super) fn wrong(&self, site: &Site, message: String) -> Error {
        let (rule, span): (&str, Span) = (&site.rule, site.line.span);
        let error = refusal(span, format!("the rule {rule} {message}"));
        let schema: Option<&str> = match self.c().system.language {
            Language::Flr => crate::figure::rules::flr_schema(rule),
            _ => rules::schema(rule, self.style()),
        };
        let Some((premises, conclusion)) = schema.and_then(|schema| schema.split_once('⟹'))
        else {
            return error;
        };
        let plain = |part: &str| {
            part.trim()
                .replace("{{", "{")
                .replace("}}", "}")
                .replace('`', "")
        };
        let (above, below) = (plain(premises), plain(conclusion));
        let bar: String = "─".repeat(above.width().max(below.width()));
        error.note(format!("{above}\n{bar} {rule}\n{below}").trim_start())
    }

    /// The refusal of a step that bears the name of another rule than its own.
    pub(super) fn misnamed(&self, site: &Site, name: Span, term: TermId) -> Error {
        let (term, written) = (self.words().term(term), clipped(self.outline.slice(name)));
        self.wrong(
            site,
            format!("is the one for {term}, but {written} is written"),
        )
    }

    /// Requires what a line says after `⇒` to be what its rule binds.
    pub(super) fn binds(
        &self,
        site: &Site,
        written: &[Assumption],
        bound: &[Assumption],
    ) -> Result<(), Error> {
        let Some(difference) = self.difference(written, bound) else {
            return Ok(());
        };
        let message = format!("binds something else than is written after ⇒, which {difference}");
        Err(self.wrong(site, message))
    }
}
