//! The figure of a certificate: a section for each phrase, with its declaration or its derivation.

pub(crate) use super::derivation::Origin;

use super::derivation::Builder;
use super::judgements::Surroundings;
use super::view::{Format, View};
use super::{Block, Figure, Section, rules};
use crate::base::error::Error;
use crate::kernel::certificate::{Certificate, ContextId, Form, Phrase, StepId};
use crate::print::{Formula, Formulas, Notation, Printer};
use std::ops::Range;

/// Draws every phrase, or the one that the view names.
pub(crate) fn whole(c: &Certificate, origin: Origin, view: &View) -> Result<Figure, Error> {
    figure(c, 0..c.phrases.len(), origin, view)
}

/// Draws the phrases in `range`, or the one that the view names.
pub(crate) fn figure(
    c: &Certificate,
    range: Range<usize>,
    origin: Origin,
    view: &View,
) -> Result<Figure, Error> {
    let range: Range<usize> = match (&view.only, origin) {
        (Some(name), Origin::Inferred | Origin::Written) => defining(c, name).map(|i| i..i + 1)?,
        _ => range,
    };
    let notation = view.notation.unwrap_or(Notation::of(c.system.language));
    let mut printer = Printer::at_start(c, notation);
    if printer.dialect.is_some() && view.notation.is_some() {
        return Err(Error::usage(
            "FL/R has a notation of its own, so --notation does not apply",
        ));
    }
    printer.writes_forall = !view.format.is_plain();
    printer.hugs_functions = !view.format.is_plain();
    printer.spares_type_names = true;
    let mut around = Surroundings {
        context: ContextId(0),
        names: Default::default(),
        always: Vec::new(),
    };
    let assumed: Vec<ContextId> = around.advance(&mut printer, c.assumptions);
    if c.phrases.len() == 1 {
        around.always = assumed;
    }
    printer.pin_free(&c.bound_between(ContextId(0), c.assumptions), false);
    let mut figure = Figure::default();
    if let Some(header) = c.system_line().filter(|_| view.format == Format::Outline) {
        let (formulas, blocks) = (Formulas::default(), vec![Block::Verbatim(header)]);
        figure.sections.push(Section { formulas, blocks });
    }
    for (i, phrase) in c.phrases.iter().enumerate().take(range.end) {
        let weak: bool = !matches!(origin, Origin::Failed(_));
        printer.pin_free(&c.bound_between(around.context, phrase.after), weak);
        let blocks: Vec<Block> = match phrase.premises.is_empty() && is_declaration(c, phrase) {
            // An outline needs its declarations in order to be checked.
            true if range.contains(&i) || view.format == Format::Outline => {
                declaration(&mut printer, view, phrase)
            }
            false if range.contains(&i) => derivation(&mut printer, view, origin, &around, phrase),
            _ => Vec::new(),
        };
        let formulas: Formulas = printer.restart();
        if !blocks.is_empty() {
            figure.sections.push(Section { formulas, blocks });
        }
        around.advance(&mut printer, phrase.after);
    }
    if view.format == Format::Html && printer.dialect.is_none() {
        figure.schemas = Some(rules::section(view.rules, notation, &[])?);
    }
    Ok(figure)
}

fn is_declaration(c: &Certificate, phrase: &Phrase) -> bool {
    let term = &c[phrase.term];
    term.is_definition() && !matches!(term.form, Form::Let(_) | Form::LetRec(_))
}

/// The name that `--only` asks for, which may be an operator in parentheses.
pub(crate) fn unbracketed(name: &str) -> &str {
    name.trim_matches(['(', ')', ' '])
}

pub(crate) fn undefined(name: &str) -> Error {
    Error::usage(format!("the program has no top-level definition of {name}"))
}

/// The last phrase that defines `name`.
fn defining(c: &Certificate, name: &str) -> Result<usize, Error> {
    let mut defined: Vec<(usize, &str)> = Vec::new();
    let mut before: ContextId = c.assumptions;
    for (i, phrase) in c.phrases.iter().enumerate() {
        let bound = c.bound_between(before, phrase.after);
        defined.extend(bound.iter().map(|(x, _)| (i, &c[*x])));
        before = phrase.after;
    }
    let wanted = unbracketed(name);
    let found = defined.iter().rev().find(|(_, other)| *other == wanted);
    found.map(|(i, _)| *i).ok_or_else(|| {
        let names = defined.iter().map(|(_, other)| other);
        match names.min_by_key(|other| strsim::levenshtein(other, wanted)) {
            Some(nearest) => undefined(name).note(format!("the nearest name is {nearest}")),
            None => undefined(name),
        }
    })
}

fn declaration(printer: &mut Printer, view: &View, phrase: &Phrase) -> Vec<Block> {
    let (c, notation) = (printer.certificate, printer.notation);
    let plain: bool = view.format.is_plain();
    if plain {
        printer.notation = Notation::Ocaml;
    }
    let lines: Vec<Formula> = match &c[phrase.term].form {
        Form::Types(group) => printer.declarations(group),
        Form::External(x, ty) if !plain => {
            let assumption = printer.assumption(*x, *ty);
            vec![printer.formulas.math("external {}", &[assumption])]
        }
        _ => vec![printer.term(phrase.term)],
    };
    printer.notation = notation;
    lines.into_iter().map(Block::Paragraph).collect()
}

fn derivation(
    printer: &mut Printer,
    view: &View,
    origin: Origin,
    around: &Surroundings,
    phrase: &Phrase,
) -> Vec<Block> {
    let tree = Builder::tree(printer, view, origin, around, phrase);
    let mut blocks: Vec<Block> = Vec::new();
    if !matches!(origin, Origin::Failed(_)) {
        for (x, scheme) in printer
            .certificate
            .bound_between(around.context, phrase.after)
        {
            let assumption = printer.assumption(x, scheme);
            blocks.push(Block::Heading(
                printer.formulas.math("val {}", &[assumption]),
            ));
        }
    }
    blocks.push(Block::Tree(tree));
    blocks
}

/// The type of each name that a program defines and of each bare expression, if it has any.
pub(crate) fn result(c: &Certificate, notation: Notation) -> Option<Section> {
    let mut printer = Printer::new(c, notation);
    (printer.writes_forall, printer.hugs_functions) = (true, true);
    printer.spares_type_names = true;
    printer.pin_free(&c.bound_between(ContextId(0), c.assumptions), false);
    let mut blocks: Vec<Block> = vec![Block::Heading(printer.formulas.prose("Result", &[]))];
    for value in crate::print::signature::values(c) {
        blocks.push(Block::Paragraph(match value.name {
            Some(x) => {
                printer.pin_free(&[(x, value.scheme)], true);
                printer.assumption(x, value.scheme)
            }
            None => {
                let term: Formula = printer.term(c.phrases[value.phrase].term);
                let ty: Formula = printer.ty(value.scheme);
                printer.formulas.math("{} : {}", &[term, ty])
            }
        }));
        // Each line names its variables from the first letter.
        printer.formulas = printer.restart();
    }
    let formulas: Formulas = printer.formulas;
    (blocks.len() > 1).then_some(Section { formulas, blocks })
}

/// A derivation that inference gave up on.
pub(crate) struct Unfinished<'a> {
    /// What was derived. Its last phrase is the ill-typed one.
    pub partial: &'a Certificate,
    /// The steps whose types do not fit.
    pub clash: &'a [StepId],
    pub error: &'a Error,
}

// TRANSITIONAL
pub(crate) fn failure(failure: &crate::infer::Failure, view: &View) -> Result<Figure, Error> {
    let derivation = Unfinished {
        partial: &failure.partial,
        clash: &failure.clash,
        error: &failure.error,
    };
    unfinished(derivation, view)
}

/// The derivation that inference gave up on, under a warning that it proves nothing.
pub(crate) fn unfinished(failure: Unfinished, view: &View) -> Result<Figure, Error> {
    let count: usize = failure.partial.phrases.len();
    let (last, origin) = (
        count.saturating_sub(1)..count,
        Origin::Failed(failure.clash),
    );
    let mut figure: Figure = figure(failure.partial, last, origin, view)?;
    let mut section: Section = figure.sections.pop().unwrap_or_default();
    let nodes = section.trees().flat_map(|tree| &tree.nodes);
    let message: String = failure.error.to_string();
    // A message about types names their variables in its own way, which is not the figure's.
    let reason: String = match (
        &failure.error.0.clash,
        nodes.filter(|node| node.failed).count(),
    ) {
        (Some(_), 1) => "the type marked ✗ does not fit its place".into(),
        (Some(_), 2..) => "the types marked ✗ do not fit together".into(),
        _ => message
            .lines()
            .take(1)
            .flat_map(str::chars)
            .take(300)
            .collect(),
    };
    let warning: String = format!("Not a proof: {reason}.");
    let warning: Formula = section.formulas.prose(&warning, &[]);
    section.blocks.insert(0, Block::Warning(warning));
    figure.sections.push(section);
    Ok(figure)
}
