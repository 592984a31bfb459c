//! What the engines and printers may know of the language that a program was written in.
//!
//! They ask these questions, and never which language it is. So a new language is one more row
//! here, and no new case anywhere else.

use crate::kernel::certificate::{Certificate, Generalization, Language, System};

/// A grammar in which terms and types can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ConcreteSyntax {
    /// `λx. e`, `∀α. τ` and `μα. τ`
    Paper,
    /// `fun x -> e`, `'a. τ` and `τ as 'a`
    Ocaml,
    /// `(lambda (x) e)`, `(generic (?a) τ)` and `(recof ?a τ)`
    SExpressions,
}

/// The habits of one language.
pub(crate) struct Conventions {
    /// Its name on the first line of an outline or a theorem.
    pub title: &'static str,
    /// How its programs are written, which chooses the style that they are shown in.
    pub syntax: ConcreteSyntax,
    /// Whether its derivations are shown by the rules of `derived`, rather than by the kernel's.
    pub has_derived_rules: bool,
    /// Whether a procedure takes a list of arguments all at once. The core term is then a
    /// function of one tuple, which the reader never wrote, and `derived` reads it back.
    pub has_argument_lists: bool,
    /// Whether a signature leaves out a value that a later one hides, as `ocamlc -i` does.
    pub hides_shadowed_values: bool,
    /// Its generalisation rule for a program without mutable state, and for one with it.
    pure_generalization: Generalization,
    stateful_generalization: Generalization,
}

impl Conventions {
    pub fn of(language: Language) -> &'static Self {
        match language {
            Language::Paper => &Self {
                title: "ML",
                syntax: ConcreteSyntax::Paper,
                has_derived_rules: false,
                has_argument_lists: false,
                hides_shadowed_values: false,
                pure_generalization: Generalization::Always,
                stateful_generalization: Generalization::Values,
            },
            Language::Ocaml => &Self {
                title: "OCaml",
                syntax: ConcreteSyntax::Ocaml,
                has_derived_rules: false,
                has_argument_lists: false,
                hides_shadowed_values: true,
                pure_generalization: Generalization::Relaxed,
                stateful_generalization: Generalization::Relaxed,
            },
            Language::Flr => &Self {
                title: "FL/R",
                syntax: ConcreteSyntax::SExpressions,
                has_derived_rules: true,
                has_argument_lists: true,
                hides_shadowed_values: false,
                pure_generalization: Generalization::Values,
                stateful_generalization: Generalization::Values,
            },
        }
    }
}

impl Certificate {
    pub(crate) fn conventions(&self) -> &'static Conventions {
        Conventions::of(self.system.language)
    }

    /// The generalisation rule of this program, if nobody asks for another.
    pub(crate) fn usual_generalization(&self) -> Generalization {
        let conventions: &Conventions = self.conventions();
        let (pure, stateful) = (
            conventions.pure_generalization,
            conventions.stateful_generalization,
        );
        // Looking for state takes a pass over the tables, which most languages can skip.
        if pure != stateful && self.has_state() {
            stateful
        } else {
            pure
        }
    }

    /// The line that an outline of this certificate begins with, unless it goes without saying.
    pub(crate) fn system_line(&self) -> Option<String> {
        let usual = System {
            language: Language::Paper,
            generalization: self.usual_generalization(),
            recursive_types: false,
        };
        (self.system != usual).then(|| format!("system: {}", self.system.in_words()))
    }
}

impl System {
    /// Such as `OCaml, generalize relaxed, recursive types`.
    pub(crate) fn in_words(self) -> String {
        let title: &str = Conventions::of(self.language).title;
        let recursive: &str = if self.recursive_types {
            ", recursive types"
        } else {
            ""
        };
        format!(
            "{title}, generalize {}{recursive}",
            self.generalization.name()
        )
    }
}
