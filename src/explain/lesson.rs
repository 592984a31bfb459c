//! The entry points: run an algorithm or a unifier, and make a figure of its trace and its result.

use super::algorithms::Algorithm;
use super::certify::certify;
use super::method::Method;
use super::run::Run;
use super::source::coverage;
use super::store::equation::Equation;
use super::trace::letters::{self, Letters};
use super::trace::text::words;
use super::unification;
use crate::base::error::{Error, ErrorKind};
use crate::base::limits::Limits;
use crate::base::options::Options;
use crate::figure::phrases::{self, Origin};
use crate::figure::view::View;
use crate::figure::{Block, Figure, Section};
use crate::ir::{Program, Tables};
use crate::kernel::Theorem;
use crate::kernel::certificate::{Certificate, TypeId};
use crate::print::{Notation, Style};

/// What to show, and how.
#[derive(Clone, Copy)]
pub(crate) struct Lesson<'v> {
    pub algorithm: Algorithm,
    /// How to solve equations. If none is chosen, an algorithm that unifies as it goes does not
    /// show the steps of that.
    pub method: Option<Method>,
    /// The notation, if not that of the algorithm's text.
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

/// A trace, and how it ended: in a result, or in a type error at a marked step.
pub(crate) struct Explanation<T> {
    pub figure: Figure,
    pub verdict: Result<T, Error>,
}

/// Runs an algorithm without keeping its steps, and has the kernel check the outcome.
pub(crate) fn run(
    program: Program,
    algorithm: Algorithm,
    options: &Options,
) -> Result<Theorem, Error> {
    let mut run: Run = start(&program, Lesson::new(algorithm, None), options.limits)?;
    prove(&mut run, algorithm, program)
}

/// Runs an algorithm step by step. An error other than a type error leaves nothing to show.
pub(crate) fn explain(
    program: Program,
    lesson: Lesson,
    limits: Limits,
) -> Result<Explanation<Theorem>, Error> {
    let mut run: Run = start(&program, lesson, limits)?;
    run.trace.is_recording = true;
    let verdict = verdict_of(prove(&mut run, lesson.algorithm, program))?;
    let figure: Figure = match &verdict {
        Ok(theorem) => trace_and_result(&mut run, lesson, theorem)?,
        Err(_) => run.typesetter().figure(&run.trace),
    };
    Ok(Explanation { figure, verdict })
}

/// Solves equations between types of some tables step by step, and checks the unifier.
pub(crate) fn solve(
    (tables, sides): (Tables, Vec<(TypeId, TypeId)>),
    method: Method,
    notation: Option<Notation>,
    limits: Limits,
) -> Result<Explanation<()>, Error> {
    let mut run = Run::on_types(tables, letters::SCHEMATIC.in_notation(notation), limits);
    run.method = Some(method);
    run.trace.is_recording = true;
    let without_origin = |(left, right)| Equation {
        left,
        right,
        origin: None,
    };
    let equations: Vec<Equation> = sides.into_iter().map(without_origin).collect();
    let verdict = verdict_of(unification::demonstrate(&mut run, &equations))?;
    let figure: Figure = run.typesetter().figure(&run.trace);
    Ok(Explanation { figure, verdict })
}

fn start(program: &Program, lesson: Lesson, limits: Limits) -> Result<Run, Error> {
    coverage::check(program)?;
    let letters: Letters = lesson.algorithm.letters(program.tables.conventions());
    let mut run = Run::on_program(program, letters.in_notation(lesson.notation), limits);
    run.method = lesson.method;
    Ok(run)
}

fn prove(run: &mut Run, algorithm: Algorithm, program: Program) -> Result<Theorem, Error> {
    algorithm.type_phrases(run, &program.phrases)?;
    let certificate: Certificate = certify(run, program)?;
    let work: u64 = run.store.budget.limits.work;
    certificate.check_within(work).map_err(Error::own)
}

/// Separates the outcomes that a trace leads up to from the errors that cut it short.
fn verdict_of<T>(outcome: Result<T, Error>) -> Result<Result<T, Error>, Error> {
    match outcome {
        Err(error) if error.kind() != ErrorKind::IllTyped => Err(error),
        verdict => Ok(verdict),
    }
}

/// The trace of a run that succeeded, then the derivation if it is wanted, and last the types.
fn trace_and_result(run: &mut Run, lesson: Lesson, theorem: &Theorem) -> Result<Figure, Error> {
    let certificate: &Certificate = theorem.certificate();
    if lesson.derivation.is_none() && !lesson.for_print && !certificate.phrases.is_empty() {
        let sentence = words!("The kernel has checked the resulting derivation.");
        run.narrator().paragraph(sentence)?;
    }
    let mut figure: Figure = run.typesetter().figure(&run.trace);
    if let Some(view) = lesson.derivation {
        let derivation: Figure = derivation(certificate, lesson, run.letters.notation, view)?;
        figure.sections.extend(derivation.sections);
        figure.schemas = derivation.schemas;
    }
    if lesson.for_print {
        figure
            .sections
            .extend(phrases::result(certificate, run.letters.notation));
    } else if let Some(last) = figure.sections.last_mut() {
        let types: String = theorem.signature().trim_end().into();
        last.blocks.push(Block::Verbatim(types));
    }
    Ok(figure)
}

/// The derivation that the kernel checked, under a heading.
fn derivation(
    certificate: &Certificate,
    lesson: Lesson,
    trace_notation: Notation,
    view: &View,
) -> Result<Figure, Error> {
    // The derivation reads as the trace does, unless the language has a notation of its own.
    let suits_language: bool = Style::chosen(certificate, Some(trace_notation)).is_ok();
    let notation: Option<Notation> = if suits_language {
        Some(trace_notation)
    } else {
        lesson.notation
    };
    let view = View {
        notation,
        ..view.clone()
    };
    let all_phrases = 0..certificate.phrases.len();
    let mut figure: Figure = phrases::figure(certificate, all_phrases, Origin::Inferred, &view)?;
    if let Some(Section { formulas, blocks }) = figure.sections.first_mut() {
        let title: &str = if lesson.for_print {
            "The derivation"
        } else {
            "The derivation that the kernel checked"
        };
        blocks.insert(0, Block::Heading(formulas.prose(title, &[])));
    }
    Ok(figure)
}
