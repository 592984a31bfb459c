//! How a program is to be read and typed.

use crate::base::limits::Limits;
use crate::kernel::{Generalization, certificate};

/// The way a program is written, which also sets the prelude and the default generalisation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// ML as papers write it, with OCaml's syntax allowed too.
    #[default]
    Paper,
    /// OCaml's core language, typed as a `.ml` file is.
    Ocaml,
    /// Turbak and Gifford's FL/R.
    Flr,
}

impl From<Language> for certificate::Language {
    fn from(language: Language) -> Self {
        match language {
            Language::Paper => Self::Paper,
            Language::Ocaml => Self::Ocaml,
            Language::Flr => Self::Flr,
        }
    }
}

impl From<certificate::Language> for Language {
    fn from(language: certificate::Language) -> Self {
        match language {
            certificate::Language::Paper => Self::Paper,
            certificate::Language::Ocaml => Self::Ocaml,
            certificate::Language::Flr => Self::Flr,
        }
    }
}

/// The choices of one run. Start from [`Options::new`] or the default, and set fields.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// How the program is written.
    pub language: Language,
    /// The generalisation rule, if not the language's own.
    pub generalization: Option<Generalization>,
    /// Whether a type may contain itself.
    pub recursive_types: bool,
    /// Whether an unbound variable becomes an assumption, with an inferred monomorphic type.
    pub open: bool,
    /// Additions to the context, each such as `g : ∀a. a -> a list`.
    pub assumptions: Vec<String>,
    /// Bounds on the run.
    pub limits: Limits,
    /// Whether the program's file had one byte for each character. `'é'` is then a character for
    /// OCaml, whereas in UTF-8 it is two bytes and no literal.
    pub(crate) is_single_byte_text: bool,
}

impl Options {
    /// The defaults for a language.
    pub fn new(language: Language) -> Self {
        Self {
            language,
            ..Self::default()
        }
    }
}
