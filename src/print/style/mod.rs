//! Styles: everything about how terms, types and rules look, as plain data.
//!
//! The printer and the figures read a style's fields, and never ask which style it is.

mod built_in;

use super::formula::indexed;
use crate::base::error::Error;
use crate::ir::conventions::{ConcreteSyntax, Conventions};
use crate::kernel::certificate::{Certificate, Language};
use std::borrow::Cow;
use std::collections::BTreeMap;

/// How terms and types are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Notation {
    /// As in papers: `λx. e` and `∀α. α × α → α`.
    Math,
    /// As in OCaml: `fun x -> e` and `'a. 'a * 'a -> 'a`.
    Ocaml,
    /// As in Pierce's Types and Programming Languages: `X → Nat`, `List X` and `T-Abs`.
    Tapl,
}

impl Notation {
    /// The built-in style that goes by this name.
    pub(crate) fn style(self) -> &'static Style {
        match self {
            Self::Math => Style::math(),
            Self::Ocaml => Style::ocaml(),
            Self::Tapl => Style::tapl(),
        }
    }
}

impl From<Notation> for &Style {
    fn from(notation: Notation) -> Self {
        notation.style()
    }
}

/// One way of writing terms, types and rules.
#[derive(Clone, Debug)]
pub(crate) struct Style {
    /// The grammar that terms and types follow.
    pub syntax: ConcreteSyntax,
    pub symbols: Symbols,
    pub variables: VariableStyle,
    pub types: TypeStyle,
    pub metavariables: Metavariables,
    /// What stands before the name of a typing rule, as in `T-Abs`.
    pub rule_prefix: String,
    /// Rule schemas are written as in papers. These are applied to one, in order, to restyle it.
    pub schema_replacements: Vec<Replacement>,
}

/// The signs that vary between styles.
#[derive(Clone, Debug)]
pub(crate) struct Symbols {
    /// In a function type, and after the pattern of a case.
    pub arrow: String,
    /// In the type of a tuple.
    pub times: String,
    /// System F's abstraction over a type.
    pub type_lambda: String,
}

/// How type variables are named.
#[derive(Clone, Debug)]
pub(crate) struct VariableStyle {
    /// They are used in order, and then again with a number. There is at least one.
    pub letters: Vec<String>,
    /// What stands before a letter, such as OCaml's tick.
    pub sigil: String,
    pub numbering: Numbering,
    /// The name of a weak variable, less its number. No other variable's name may begin so.
    pub weak: String,
}

/// How a number is attached to a letter.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Numbering {
    /// `α₁`
    Subscript,
    /// `'a1`
    Digits,
}

/// How type constructors are written.
#[derive(Clone, Debug, Default)]
pub(crate) struct TypeStyle {
    /// The style's own name for a type, by the name that OCaml gives it.
    pub names: BTreeMap<String, String>,
    /// Whether those names stand before their argument, as in `List X`.
    pub names_are_prefix: bool,
}

/// The letters that stand for things in rule schemas and in a figure's legend.
#[derive(Clone, Debug)]
pub(crate) struct Metavariables {
    pub term: String,
    pub ty: String,
    pub scheme: String,
    pub context: String,
    /// What a pattern binds.
    pub bindings: String,
}

/// A piece of a rule schema, and what a style writes in its place.
#[derive(Clone, Debug)]
pub(crate) struct Replacement {
    pub from: String,
    pub to: String,
}

impl Style {
    /// The style in which the programs of a language are written.
    pub fn of_language(language: Language) -> &'static Self {
        match Conventions::of(language).syntax {
            ConcreteSyntax::Paper => Self::math(),
            ConcreteSyntax::Ocaml => Self::ocaml(),
            ConcreteSyntax::SExpressions => Self::flr(),
        }
    }

    /// The style in which a certificate's program was written.
    pub fn native(certificate: &Certificate) -> &'static Self {
        Self::of_language(certificate.system.language)
    }

    /// The style that the user asked for, or else the program's own.
    pub fn chosen(
        certificate: &Certificate,
        notation: Option<Notation>,
    ) -> Result<&'static Self, Error> {
        let Some(notation) = notation else {
            return Ok(Self::native(certificate));
        };
        if !notation.style().can_write(certificate) {
            let language: &str = certificate.conventions().title;
            return Err(Error::usage(format!(
                "{language} has a notation of its own, so --notation does not apply"
            )));
        }
        Ok(notation.style())
    }

    /// This style if it can write the certificate's program, and otherwise the program's own.
    pub(super) fn or_native(&self, certificate: &Certificate) -> &Self {
        if self.can_write(certificate) {
            self
        } else {
            Self::native(certificate)
        }
    }

    /// Only S-expressions have a form for argument lists, and they have none for most of ML.
    fn can_write(&self, certificate: &Certificate) -> bool {
        let writes_argument_lists: bool = self.syntax == ConcreteSyntax::SExpressions;
        writes_argument_lists == certificate.conventions().has_argument_lists
    }

    /// The name of a rule as a figure shows it. A pattern's rule has a prefix already.
    pub fn rule_name<'n>(&self, name: &'n str) -> Cow<'n, str> {
        if self.rule_prefix.is_empty() || name.starts_with("P-") {
            return name.into();
        }
        format!("{}{name}", self.rule_prefix).into()
    }

    /// A rule schema that is written as in papers, in this style.
    pub fn respell_schema(&self, schema: &str) -> String {
        let mut text: String = schema.to_owned();
        for Replacement { from, to } in &self.schema_replacements {
            text = text.replace(from, to);
        }
        // Only an `e` that stands alone is a term: those of `let` and `else` must stay.
        let mut respelled = String::new();
        for word in text.split_inclusive(|c: char| !c.is_ascii_alphabetic()) {
            match word.strip_prefix('e') {
                Some(rest) if !rest.starts_with(|c: char| c.is_ascii_alphabetic()) => {
                    respelled.extend([&self.metavariables.term, rest]);
                }
                _ => respelled.push_str(word),
            }
        }
        respelled
    }
}

impl VariableStyle {
    /// The name at a position of the endless sequence α, β, …, α₁, β₁, …
    pub fn nth(&self, position: usize) -> String {
        let letter: &str = &self.letters[position % self.letters.len()];
        let name: String = [&self.sigil, letter].concat();
        match (position / self.letters.len(), self.numbering) {
            (0, _) => name,
            (round, Numbering::Subscript) => indexed(&name, round),
            (round, Numbering::Digits) => format!("{name}{round}"),
        }
    }
}
