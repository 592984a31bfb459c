//! Terms and types as short text, with the names that the author gave to the type variables.

use super::Manner;
use crate::ir::conventions::ConcreteSyntax;
use crate::kernel::certificate::{Binding, Certificate, Head, TermId, Type, TypeId};
use crate::outline::assumptions::{Assumption, ContextDifference};
use crate::print::{Notation, Printer};
use rustc_hash::FxHashSet;

/// How many characters of a term or a type a message shows.
const SHOWN_CHARACTERS: usize = 160;

/// The beginning of a text.
pub(super) fn clipped(text: &str) -> String {
    let line: &str = text.lines().next().unwrap_or("");
    match line.char_indices().nth(SHOWN_CHARACTERS) {
        Some((end, _)) => format!("{} …", &line[..end]),
        None => line.into(),
    }
}

pub(super) fn quoted(term: &str) -> String {
    format!("`{}`", clipped(term))
}

pub(in crate::outline) struct Words<'c> {
    certificate: &'c Certificate,
    printer: Printer<'c>,
}

impl<'c> Words<'c> {
    pub fn new(certificate: &'c Certificate, manner: Manner) -> Self {
        // In an S-expression a tick is part of a name.
        let has_ticks: bool =
            manner.has_ticks && certificate.conventions().syntax != ConcreteSyntax::SExpressions;
        let notation: Notation = if has_ticks {
            Notation::Ocaml
        } else {
            Notation::Math
        };
        let mut printer = Printer::new(certificate, notation);
        printer.writes_forall = true;
        // The prelude's own variables take whichever names are left.
        let of_prelude: FxHashSet<TypeId> = variables_of_prelude(certificate);
        for (variable, ty) in (0..).map(TypeId).zip(&certificate.types) {
            if let Type::Var(Some(name)) = *ty
                && !of_prelude.contains(&variable)
            {
                let name: &str = &certificate[name];
                let tick: &str = if has_ticks && name.is_ascii() {
                    "'"
                } else {
                    ""
                };
                printer.name_variable(variable, &format!("{tick}{name}"));
            }
        }
        Self {
            certificate,
            printer,
        }
    }

    /// A type or a scheme.
    pub fn ty(&mut self, ty: TypeId) -> String {
        clipped(&self.printer.show(ty))
    }

    pub fn head(&self, head: Head) -> String {
        self.printer.head_name(head).into()
    }

    pub fn term(&mut self, term: TermId) -> String {
        quoted(&self.printer.show_term(term))
    }

    pub fn assumption(&mut self, assumption: Assumption) -> String {
        let name: &str = &self.certificate[assumption.name];
        format!("{name} : {}", self.ty(assumption.scheme))
    }

    /// The end of a sentence whose subject is the written context.
    pub fn difference(&mut self, difference: ContextDifference) -> String {
        match difference {
            ContextDifference::Lacks(needed) => {
                let name: &str = &self.certificate[needed.name];
                let needed: String = self.assumption(needed);
                format!("has nothing about {name} where {needed} is needed")
            }
            ContextDifference::HasInstead { written, needed } => {
                let written: String = self.assumption(written);
                format!("has {written} where {} is needed", self.assumption(needed))
            }
            ContextDifference::Adds(extra) => format!("adds {}", self.assumption(extra)),
        }
    }

    /// The end of a sentence whose subject is a rule that was given a scheme.
    pub fn needs_monotype(&mut self, scheme: TypeId) -> String {
        let scheme: String = self.ty(scheme);
        format!("needs a type with no quantifier, but {scheme} is written")
    }
}

fn variables_of_prelude(certificate: &Certificate) -> FxHashSet<TypeId> {
    let mut variables: FxHashSet<TypeId> = FxHashSet::default();
    for context in &certificate.contexts {
        if let Binding::Constant(_, scheme) = context.binding {
            let (quantifiers, _) = certificate.scheme(scheme);
            variables.extend(quantifiers);
        }
    }
    variables
}
