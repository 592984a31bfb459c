//! The textbook algorithms, each with its trace.
//!
//! Each algorithm is one file to read beside its text: `w`, `j`, `m`, `constraints` (with
//! `expansion`), `schematic`, `constraint_language`, and the three in `unify`. They share `run`,
//! `substitution`, `language`, `binders` and `generalization`, and speak through `narration`. None
//! uses the main engine: `certify` turns the types that they find into a derivation for the kernel.

mod binders;
mod certify;
mod constraint_language;
mod constraints;
mod display;
mod expansion;
mod generalization;
mod j;
mod language;
mod m;
mod narration;
mod prelude;
mod product;
mod run;
mod schematic;
mod settling;
mod substitution;
mod trace;
mod unify;
mod w;

pub(crate) use unify::Method;

use crate::error::ErrorKind;
use crate::figure::{Block, Figure};
use crate::print::Notation;
use crate::syntax::Program;
use crate::{Limits, Options, Theorem};
use prelude::*;

/// An inference algorithm from the literature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Algorithm {
    /// Milner's W: bottom-up, returning substitutions
    W,
    /// Milner's J: W with one global substitution. On FL/R it is algorithm R
    #[value(alias = "r")]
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

/// Types one phrase in a context, and returns the context that it leaves.
type Typing = fn(&mut Run, ContextId, TermId) -> Result<ContextId>;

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

    /// The one to show when none is asked for.
    pub fn usual(language: crate::Language) -> Self {
        match language {
            crate::Language::Flr => Self::J,
            _ => Self::W,
        }
    }

    fn text(self, language: Language) -> (Typing, &'static Letters) {
        match self {
            Self::W => (w::phrase, &Letters::MILNER),
            Self::J if language == Language::Flr => (j::phrase, &j::FLR),
            Self::J => (j::phrase, &j::POTTIER),
            Self::M => (m::phrase, &Letters::MILNER),
            Self::Constraints => (constraints::phrase, &constraints::PIERCE),
            Self::Schematic => (schematic::phrase, &schematic::LETTERS),
            Self::ConstraintLanguage => (constraint_language::phrase, &j::POTTIER),
            Self::LetExpansion => (constraints::expanded_phrase, &constraints::PIERCE),
        }
    }
}

/// A trace, and how it ended: in what the kernel accepted, or at a marked step.
pub(crate) struct Explanation<T> {
    pub figure: Figure,
    pub verdict: Result<T>,
}

/// What to show, and how.
#[derive(Clone, Copy)]
pub(crate) struct Lesson {
    pub algorithm: Algorithm,
    pub method: Option<Method>,
    /// If not that of the algorithm's text.
    pub notation: Option<Notation>,
}

/// Runs an algorithm without keeping its steps, and has the kernel check the outcome.
pub(crate) fn run(program: Program, algorithm: Algorithm, options: &Options) -> Result<Theorem> {
    let (mut run, typing) = start(&program, algorithm, options.limits)?;
    prove(&mut run, typing, program)
}

/// Runs an algorithm step by step. An error other than a type error leaves nothing to show.
pub(crate) fn explain(
    program: Program,
    lesson: Lesson,
    limits: Limits,
) -> Result<Explanation<Theorem>> {
    let (mut run, typing) = start(&program, lesson.algorithm, limits)?;
    (run.method, run.narrator.speaking) = (lesson.method, true);
    run.notation = lesson.notation.unwrap_or(run.notation);
    let verdict: Result<Theorem> = shown(prove(&mut run, typing, program))?;
    let mut ending: Option<Block> = None;
    if let Ok(theorem) = &verdict {
        let steps = Piece::Number(theorem.certificate().steps.len());
        let checked = words!(
            "The kernel checked the derivation that this gives (steps: #).",
            steps
        );
        run.prose(checked)?;
        ending = Some(Block::Verbatim(
            crate::signature::text(theorem).trim_end().into(),
        ));
    }
    let figure: Figure = run.figure(ending);
    Ok(Explanation { figure, verdict })
}

/// Solves equations step by step, and shows that the unifier solves them.
pub(crate) fn solve(
    (tables, pairs): (Tables, Vec<(TypeId, TypeId)>),
    method: Method,
    notation: Option<Notation>,
    limits: Limits,
) -> Result<Explanation<()>> {
    let mut run = Run::new(tables, &unify::LETTERS, limits);
    (run.method, run.narrator.speaking) = (Some(method), true);
    run.notation = notation.unwrap_or(run.notation);
    let verdict: Result<()> = shown(unify::demonstrate(&mut run, &pairs))?;
    let figure: Figure = run.figure(None);
    Ok(Explanation { figure, verdict })
}

/// Separates the outcomes that a trace leads up to from those that cut it short.
fn shown<T>(outcome: Result<T>) -> Result<Result<T>> {
    match outcome {
        Err(error) if error.kind() != ErrorKind::IllTyped => Err(error),
        verdict => Ok(verdict),
    }
}

fn start(program: &Program, algorithm: Algorithm, limits: Limits) -> Result<(Run, Typing)> {
    if program.tables.system.recursive_types {
        let message =
            "unsupported: --recursive-types, as the classic algorithms have an occurs check";
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    language::check_core(program)?;
    let (typing, letters) = algorithm.text(program.tables.system.language);
    let mut run = Run::new(program.tables.clone(), letters, limits);
    run.spans.clone_from(&program.spans);
    run.adopt_variables();
    Ok((run, typing))
}

fn prove(run: &mut Run, typing: Typing, program: Program) -> Result<Theorem> {
    let mut context: ContextId = run.tables.assumptions;
    for phrase in &program.phrases {
        let solution: Substitution = run.solution();
        context = run.apply_to_context(&solution, context);
        context = typing(run, context, *phrase)?;
    }
    let certificate: Certificate = certify::certify(run, program.tables, &program.phrases)?;
    certificate
        .check_within(run.limits.work)
        .map_err(Error::own)
}
