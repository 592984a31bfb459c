//! The textbook algorithms, each with its trace.
//!
//! Each algorithm is one file to read beside its text: `w`, `j`, `m`, `constraints` (with
//! `expansion`), `schematic`, `constraint_language`, and the three in `unify`. The other files are
//! what they share. None uses the main engine: `certify` turns the types that an algorithm found
//! into a derivation for the kernel.

mod binders;
mod certify;
mod collecting;
mod constraint_language;
mod constraints;
mod coverage;
mod display;
mod expansion;
mod generalization;
mod j;
mod language;
mod letters;
mod m;
mod narration;
mod operations;
mod operators;
mod polymorphism;
mod prelude;
mod product;
mod run;
mod schematic;
mod sizes;
mod substitution;
#[cfg(test)]
mod tests;
mod trace;
mod unify;
mod values;
mod w;

pub(crate) use unify::Method;

use crate::base::error::ErrorKind;
use crate::figure::phrases::{self, Origin};
use crate::figure::{Block, Figure, Section, view::View};
use crate::print::Notation;
use crate::syntax::Program;
use crate::{Limits, Options, Theorem};
use clap::ValueEnum;
use letters::Letters;
use prelude::*;
use std::fmt;

/// An inference algorithm from the literature.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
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

    /// The one to show when none is asked for.
    pub fn usual(language: crate::Language) -> Self {
        match language {
            crate::Language::Flr => Self::J,
            _ => Self::W,
        }
    }

    fn text(self, language: Language) -> (Typing, Letters) {
        match self {
            Self::W => (w::phrase, letters::MILNER),
            Self::J if language == Language::Flr => (j::phrase, letters::TURBAK_GIFFORD),
            Self::J => (j::phrase, letters::POTTIER),
            Self::M => (m::phrase, letters::MILNER),
            Self::Constraints => (constraints::phrase, letters::PIERCE),
            Self::Schematic => (schematic::phrase, letters::SCHEMATIC),
            Self::ConstraintLanguage => (constraint_language::phrase, letters::POTTIER),
            Self::LetExpansion => (constraints::expanded_phrase, letters::PIERCE),
        }
    }
}

/// As `--algorithm` spells it.
impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.to_possible_value().ok_or(fmt::Error)?.get_name())
    }
}

/// A trace, and how it ended: in what the kernel accepted, or at a marked step.
pub(crate) struct Explanation<T> {
    pub figure: Figure,
    pub verdict: Result<T>,
}

/// What to show, and how.
#[derive(Clone, Copy)]
pub(crate) struct Lesson<'v> {
    pub algorithm: Algorithm,
    pub method: Option<Method>,
    /// If not that of the algorithm's text.
    pub notation: Option<Notation>,
    /// How to draw the kernel's derivation after the trace, if it is wanted.
    pub derivation: Option<&'v View>,
    /// Whether it goes into someone's document, and so ends in mathematics and not in a report.
    pub for_print: bool,
}

impl Lesson<'_> {
    /// The trace alone, in the notation of the algorithm's text.
    pub fn new(algorithm: Algorithm, method: Option<Method>) -> Self {
        Self {
            algorithm,
            method,
            notation: None,
            derivation: None,
            for_print: false,
        }
    }
}

/// Runs an algorithm without keeping its steps, and has the kernel check the outcome.
pub(crate) fn run(program: Program, algorithm: Algorithm, options: &Options) -> Result<Theorem> {
    let (mut run, typing) = start(&program, algorithm, None, options.limits)?;
    prove(&mut run, typing, program)
}

/// Runs an algorithm step by step. An error other than a type error leaves nothing to show.
pub(crate) fn explain(
    program: Program,
    lesson: Lesson,
    limits: Limits,
) -> Result<Explanation<Theorem>> {
    let (mut run, typing) = start(&program, lesson.algorithm, lesson.notation, limits)?;
    (run.method, run.narrator.speaking) = (lesson.method, true);

    let verdict: Result<Theorem> = shown(prove(&mut run, typing, program))?;
    let Ok(theorem) = &verdict else {
        let figure: Figure = run.figure();
        return Ok(Explanation { figure, verdict });
    };
    let c: &Certificate = theorem.certificate();
    let mut figure: Figure;
    if let Some(view) = lesson.derivation {
        let notation: Option<Notation> = (!run.is_flr()).then_some(run.letters.notation);
        let view = View {
            notation: lesson.notation.or(notation),
            ..view.clone()
        };
        figure = phrases::figure(c, 0..c.phrases.len(), Origin::Inferred, &view)?;
        if let Some(Section { formulas, blocks }) = figure.sections.first_mut() {
            let title: &str = match lesson.for_print {
                true => "The derivation",
                false => "The derivation that the kernel checked",
            };
            blocks.insert(0, Block::Heading(formulas.prose(title, &[])));
        }
        figure.sections.splice(..0, run.figure().sections);
    } else {
        if !c.phrases.is_empty() && !lesson.for_print {
            run.prose(words!("The kernel has checked the resulting derivation."))?;
        }
        figure = run.figure();
    }
    if lesson.for_print {
        figure
            .sections
            .extend(phrases::result(c, run.letters.notation));
    } else if let Some(last) = figure.sections.last_mut() {
        let types: String = crate::print::signature::text(theorem).trim_end().into();
        last.blocks.push(Block::Verbatim(types));
    }
    Ok(Explanation { figure, verdict })
}

/// Solves equations step by step, and shows that the unifier solves them.
pub(crate) fn solve(
    (tables, pairs): (Tables, Vec<(TypeId, TypeId)>),
    method: Method,
    notation: Option<Notation>,
    limits: Limits,
) -> Result<Explanation<()>> {
    let mut run = Run::new(tables, letters::SCHEMATIC.in_notation(notation), limits);
    (run.method, run.narrator.speaking) = (Some(method), true);

    let verdict: Result<()> = shown(unify::demonstrate(&mut run, &pairs))?;
    let figure: Figure = run.figure();
    Ok(Explanation { figure, verdict })
}

/// Separates the outcomes that a trace leads up to from those that cut it short.
fn shown<T>(outcome: Result<T>) -> Result<Result<T>> {
    match outcome {
        Err(error) if error.kind() != ErrorKind::IllTyped => Err(error),
        verdict => Ok(verdict),
    }
}

fn start(
    program: &Program,
    algorithm: Algorithm,
    notation: Option<Notation>,
    limits: Limits,
) -> Result<(Run, Typing)> {
    if program.tables.system.recursive_types {
        let message =
            "unsupported: --recursive-types, as the classic algorithms have an occurs check";
        return Err(Error::new(ErrorKind::Unsupported, message));
    }
    coverage::check(program)?;
    let (typing, letters) = algorithm.text(program.tables.system.language);
    let mut run = Run::new(
        program.tables.clone(),
        letters.in_notation(notation),
        limits,
    );
    run.spans.clone_from(&program.spans);
    run.values = values::of(program);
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
