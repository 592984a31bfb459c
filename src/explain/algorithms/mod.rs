//! The inference algorithms. Each is a file to read beside its text, with one function a case.
//!
//! - `w` and `m` return substitutions, which they multiply out in a `product`. `j` keeps one.
//! - `constraints`, `let_expansion` and `schematic` build a tree of `judgements` whose equations
//!   the `collector` solves afterwards. `term_substitution` serves `let_expansion`.
//! - `constraint_language` turns the whole term into one constraint, and then solves that.
//!
//! Each types one top-level phrase at a time, and must leave in the run's findings the type of
//! every term and the substitution that solves them.

mod collector;
mod constraint_language;
mod constraints;
mod j;
mod judgements;
mod let_expansion;
mod m;
mod product;
mod schematic;
mod term_substitution;
mod w;

use super::run::Run;
use super::trace::letters::{self, Letters, follows_turbak_and_gifford};
use crate::base::error::Error;
use crate::base::options::Language;
use crate::ir::conventions::Conventions;
use crate::ir::substitution::Substitution;
use crate::kernel::certificate::{ContextId, TermId};
use std::fmt;

/// An inference algorithm from the literature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Algorithm {
    /// Milner's W: bottom-up, returning substitutions
    W,
    /// Milner's J: W with one global substitution. On FL/R it is algorithm R
    #[cfg_attr(feature = "cli", value(alias = "r"))]
    J,
    /// Lee and Yi's M: top-down, passing the expected type
    M,
    /// Pierce's CT- rules: collect equations, then solve them
    Constraints,
    /// A fresh variable at every node, and one equation a rule
    Schematic,
    /// Pottier's constraints with ∃, def and let, solved with ranks
    ConstraintLanguage,
    /// The CT- rules, with let typed by substitution
    LetExpansion,
}

impl Algorithm {
    pub const ALL: [Self; 7] = [
        Self::W,
        Self::J,
        Self::M,
        Self::Constraints,
        Self::Schematic,
        Self::ConstraintLanguage,
        Self::LetExpansion,
    ];

    /// As `--algorithm` spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::W => "w",
            Self::J => "j",
            Self::M => "m",
            Self::Constraints => "constraints",
            Self::Schematic => "schematic",
            Self::ConstraintLanguage => "constraint-language",
            Self::LetExpansion => "let-expansion",
        }
    }

    /// The algorithm with this name, in capitals or not. `r` is another name for `j`.
    pub fn from_name(name: &str) -> Option<Self> {
        if name.eq_ignore_ascii_case("r") {
            return Some(Self::J);
        }
        let mut algorithms = Self::ALL.into_iter();
        algorithms.find(|algorithm| algorithm.name().eq_ignore_ascii_case(name))
    }

    /// The one to show when none is asked for.
    pub fn usual(language: Language) -> Self {
        if follows_turbak_and_gifford(Conventions::of(language.into())) {
            Self::J
        } else {
            Self::W
        }
    }

    /// How its text writes things.
    pub(super) fn letters(self, conventions: &Conventions) -> Letters {
        match self {
            Self::J if follows_turbak_and_gifford(conventions) => letters::TURBAK_GIFFORD,
            Self::W | Self::M => letters::MILNER,
            Self::J | Self::ConstraintLanguage => letters::POTTIER,
            Self::Constraints | Self::LetExpansion => letters::PIERCE,
            Self::Schematic => letters::SCHEMATIC,
        }
    }

    /// Types the phrases of a program in turn.
    pub(super) fn type_phrases(self, run: &mut Run, phrases: &[TermId]) -> Result<(), Error> {
        let mut context: ContextId = run.store.tables.assumptions;
        for &phrase in phrases {
            // One phrase may settle a weak variable of an earlier one.
            let solution: Substitution = run.findings.solution(&mut run.store);
            context = run.store.apply_to_context(&solution, context);
            context = self.type_phrase(run, context, phrase)?;
        }
        Ok(())
    }

    /// Types one phrase, and returns the context that it leaves to the next.
    fn type_phrase(
        self,
        run: &mut Run,
        context: ContextId,
        phrase: TermId,
    ) -> Result<ContextId, Error> {
        match self {
            Self::W => w::type_phrase(run, context, phrase),
            Self::J => j::type_phrase(run, context, phrase),
            Self::M => m::type_phrase(run, context, phrase),
            Self::Constraints => constraints::type_phrase(run, context, phrase),
            Self::Schematic => schematic::type_phrase(run, context, phrase),
            Self::ConstraintLanguage => constraint_language::type_phrase(run, context, phrase),
            Self::LetExpansion => let_expansion::type_phrase(run, context, phrase),
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(self.name())
    }
}
