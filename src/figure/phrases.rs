//! The figure of a certificate: a section for each phrase, with its declaration or its derivation.

pub(crate) use super::derivation::Origin;

use super::annotations::{self, Annotation, AnnotationFinder};
use super::derivation::TreeBuilder;
use super::rules::RuleTable;
use super::survey::{Meaning, Surroundings, Survey};
use super::view::{Format, View};
use super::{Block, Figure, Section};
use crate::base::error::Error;
use crate::ir::view::TopLevel;
use crate::kernel::certificate::{Binding, Certificate, ContextId, NameId, Phrase, StepId, TypeId};
use crate::print::{Formula, Formulas, Printer, Style, signature};
use rustc_hash::FxHashSet;
use std::ops::Range;

/// In characters: as much of an error's message as a figure repeats.
const LONGEST_REASON: usize = 300;

/// Draws every phrase, or the one that the view names.
pub(crate) fn whole(
    certificate: &Certificate,
    origin: Origin,
    view: &View,
) -> Result<Figure, Error> {
    figure(certificate, 0..certificate.phrases.len(), origin, view)
}

/// Draws the phrases in `range`, or the one that the view names.
pub(crate) fn figure(
    certificate: &Certificate,
    mut range: Range<usize>,
    origin: Origin,
    view: &View,
) -> Result<Figure, Error> {
    // An ill-typed program is drawn at its error, whatever was asked for.
    if view.only.is_some() && !matches!(origin, Origin::Failed(_)) {
        let chosen: usize = chosen_phrase(certificate, view)?;
        range = chosen..chosen + 1;
    }
    let style: &Style = Style::chosen(certificate, view.notation)?;
    let mut finder = AnnotationFinder::new(certificate, view.format);
    let annotations: Vec<Vec<Annotation>> = certificate.phrases[range.clone()]
        .iter()
        .map(|phrase| finder.annotations_of(phrase))
        .collect();

    let mut drawer = PhraseDrawer::new(finder.certificate(), style, origin, view);
    for phrase in &certificate.phrases[..range.start] {
        drawer.skip(phrase);
    }
    for (phrase, annotations) in certificate.phrases[range].iter().zip(&annotations) {
        drawer.draw(phrase, annotations);
    }
    let mut figure: Figure = drawer.figure;
    if view.format == Format::Html && !certificate.conventions().has_derived_rules {
        figure.schemas = Some(RuleTable::Ml(view.rules).section(style, &[])?);
    }
    Ok(figure)
}

/// The position of the last phrase that defines the name that the view asks for.
fn chosen_phrase(certificate: &Certificate, view: &View) -> Result<usize, Error> {
    let wanted: &str = view.only_name().unwrap_or_default();
    let mut found: Option<usize> = None;
    let mut names: Vec<&str> = Vec::new();
    let mut before: ContextId = certificate.assumptions;
    for (position, phrase) in certificate.phrases.iter().enumerate() {
        for (name, _) in certificate.bound_between(before, phrase.after) {
            if &certificate[name] == wanted {
                found = Some(position);
            }
            names.push(&certificate[name]);
        }
        before = phrase.after;
    }
    found.ok_or_else(|| {
        let error: Error = view.only_is_undefined();
        match names
            .iter()
            .min_by_key(|name| strsim::levenshtein(name, wanted))
        {
            Some(nearest) => error.note(format!("the nearest name is {nearest}")),
            None => error,
        }
    })
}

/// Goes through the phrases in order, since each is shown in the context that the others leave.
struct PhraseDrawer<'d> {
    certificate: &'d Certificate,
    view: &'d View,
    origin: Origin<'d>,
    printer: Printer<'d>,
    surroundings: Surroundings,
    /// The type variables that keep their names from section to section.
    pinned: FxHashSet<TypeId>,
    figure: Figure,
}

impl<'d> PhraseDrawer<'d> {
    fn new(
        certificate: &'d Certificate,
        style: &'d Style,
        origin: Origin<'d>,
        view: &'d View,
    ) -> Self {
        let mut printer = Printer::at_start(certificate, style);
        // Plain text keeps to what the language's own parser reads.
        printer.writes_forall = !view.format.is_plain();
        printer.hugs_functions = !view.format.is_plain();
        printer.spares_type_names = true;
        let mut drawer = Self {
            certificate,
            view,
            origin,
            printer,
            surroundings: Surroundings::empty(),
            pinned: FxHashSet::default(),
            figure: Figure::default(),
        };

        let assumptions: Vec<ContextId> = drawer.advance(certificate.assumptions);
        // A lone term is shown with its whole context, as it would be in a paper.
        if certificate.phrases.len() == 1 {
            drawer.surroundings.always_shown = assumptions;
        }
        for scheme in assumed_schemes(certificate) {
            drawer.printer.pin_free_variables(scheme);
            drawer.pinned.extend(certificate.free_in(scheme));
        }
        if view.format == Format::Outline
            && let Some(system) = certificate.system_line()
        {
            drawer.figure = Figure::new(Formulas::default(), vec![Block::Verbatim(system)]);
        }
        drawer
    }

    fn draw(&mut self, phrase: &Phrase, annotations: &[Annotation]) {
        self.pin_variables_of(phrase);
        let blocks: Vec<Block> = match self.declaration(phrase) {
            Some(blocks) => blocks,
            None => self.derivation(phrase, annotations),
        };
        self.finish(phrase, blocks);
    }

    /// Passes a phrase that is not asked for. An outline still needs its declarations to verify.
    fn skip(&mut self, phrase: &Phrase) {
        self.pin_variables_of(phrase);
        let blocks: Option<Vec<Block>> = match self.view.format {
            Format::Outline => self.declaration(phrase),
            _ => None,
        };
        self.finish(phrase, blocks.unwrap_or_default());
    }

    /// The names that a phrase defines, with their schemes.
    fn defined_by(&self, phrase: &Phrase) -> Vec<(NameId, TypeId)> {
        self.certificate
            .bound_between(self.surroundings.context, phrase.after)
    }

    /// A variable that a definition leaves free must keep its name in every later section.
    fn pin_variables_of(&mut self, phrase: &Phrase) {
        for (_, scheme) in self.defined_by(phrase) {
            self.pinned.extend(self.certificate.free_in(scheme));
            // An ill-typed phrase leaves the context of its error. Had inference gone on, it might
            // have generalised the variables there, so they are not called weak.
            if matches!(self.origin, Origin::Failed(_)) {
                self.printer.pin_free_variables(scheme);
            } else {
                self.printer.pin_weak_variables(scheme);
            }
        }
    }

    fn finish(&mut self, phrase: &Phrase, blocks: Vec<Block>) {
        let formulas: Formulas = self.printer.restart();
        if !blocks.is_empty() {
            self.figure.sections.push(Section { formulas, blocks });
        }
        self.advance(phrase.after);
    }

    /// Moves on to a later context, and returns the rows that it adds.
    fn advance(&mut self, context: ContextId) -> Vec<ContextId> {
        let rows: Vec<ContextId> = self.surroundings.advance(self.certificate, context);
        for &row in &rows {
            if let Binding::Data(data) = self.certificate[row].binding {
                self.printer.declare(data);
            }
        }
        rows
    }

    /// The lines of a phrase that has nothing to derive, or nothing if it has.
    fn declaration(&mut self, phrase: &Phrase) -> Option<Vec<Block>> {
        let declaration: TopLevel = self.certificate.top_level(phrase.term);
        if matches!(declaration, TopLevel::Let(_) | TopLevel::Expression(_)) {
            return None;
        }
        // An outline's declarations are read as OCaml, whatever the notation of its steps.
        let is_plain: bool = self.view.format.is_plain();
        let style: &Style = if is_plain {
            Style::ocaml()
        } else {
            self.printer.style
        };
        let lines: Vec<Formula> = self.printer.with_style(style, |printer| match declaration {
            TopLevel::Types(group) => printer.declarations(group),
            TopLevel::External { name, scheme } if !is_plain => {
                let assumption: Formula = printer.assumption(name, scheme);
                vec![printer.formulas.math("external {}", &[assumption])]
            }
            _ => vec![printer.term(phrase.term)],
        });
        Some(lines.into_iter().map(Block::Paragraph).collect())
    }

    /// A `val` heading for each name that the phrase defines, and then its tree.
    fn derivation(&mut self, phrase: &Phrase, annotations: &[Annotation]) -> Vec<Block> {
        let survey = Survey::of(self.certificate, &self.surroundings, phrase);
        self.name_variables(phrase, &survey);
        let equations: Option<Formula> = annotations::write_solved(&mut self.printer, annotations);
        let outer: ContextId = self.surroundings.context;
        let tree = TreeBuilder::new(&mut self.printer, self.view, self.origin, outer, &survey)
            .build(phrase);

        let mut blocks: Vec<Block> = Vec::new();
        if !matches!(self.origin, Origin::Failed(_)) {
            for (name, scheme) in self.defined_by(phrase) {
                let assumption: Formula = self.printer.assumption(name, scheme);
                blocks.push(Block::Heading(
                    self.printer.formulas.math("val {}", &[assumption]),
                ));
            }
        }
        if let Some(equations) = equations {
            blocks.push(self.remark_on_annotations(equations));
        }
        blocks.push(Block::Tree(tree));
        blocks
    }

    /// The printer names type variables as it meets them. The program's own names must come first,
    /// and then the variables of the result, so that it reads `α → β` rather than `δ → γ`.
    fn name_variables(&mut self, phrase: &Phrase, survey: &Survey) {
        for meaning in &survey.meanings {
            self.lend_pinned_name(meaning);
        }
        self.printer.term(phrase.term);
        for meaning in &survey.meanings {
            self.printer.share_name(meaning.written, meaning.ty);
        }
        for &premise in &phrase.premises {
            self.printer.ty(self.certificate[premise].ty);
        }
    }

    /// A type variable that has been pinned may have taken the name of the very annotation variable
    /// that stands for it. That one must then share the name, or it would be given another.
    fn lend_pinned_name(&mut self, meaning: &Meaning) {
        let has_same_hint: bool = self.certificate[meaning.written] == self.certificate[meaning.ty];
        if has_same_hint && self.pinned.contains(&meaning.ty) {
            let name = self.printer.variable_name(meaning.ty);
            if !name.starts_with(&self.printer.style.variables.weak) {
                self.printer.name_variable(meaning.written, &name);
            }
        }
    }

    fn remark_on_annotations(&mut self, equations: Formula) -> Block {
        let comment_sign: &str = if self.view.format == Format::Outline {
            "#"
        } else {
            ""
        };
        let solver: &str = match self.origin {
            Origin::Written => "The derivation solves",
            Origin::Inferred | Origin::Failed(_) => "Inference solved",
        };
        let sentence = format!("{comment_sign} {solver} the annotations: {{}}.");
        Block::Paragraph(self.printer.formulas.prose(&sentence, &[equations]))
    }
}

/// The schemes of a program's assumptions. A variable free in one means the same in every section.
fn assumed_schemes(certificate: &Certificate) -> impl Iterator<Item = TypeId> {
    let assumptions = certificate.bound_between(ContextId::EMPTY, certificate.assumptions);
    assumptions.into_iter().map(|(_, scheme)| scheme)
}

/// The type of each name that a program defines and of each bare expression, if it has any.
pub(crate) fn result<'c>(
    certificate: &'c Certificate,
    style: impl Into<&'c Style>,
) -> Option<Section> {
    let values = signature::values(certificate);
    if values.is_empty() {
        return None;
    }
    let mut printer = Printer::new(certificate, style);
    printer.writes_forall = true;
    printer.hugs_functions = true;
    printer.spares_type_names = true;
    for scheme in assumed_schemes(certificate) {
        printer.pin_free_variables(scheme);
    }

    let mut blocks: Vec<Block> = vec![Block::Heading(printer.formulas.prose("Result", &[]))];
    for value in values {
        let line: Formula = if let Some(name) = value.name {
            printer.pin_weak_variables(value.scheme);
            printer.assumption(name, value.scheme)
        } else {
            let term: Formula = printer.term(certificate.phrases[value.phrase].term);
            let ty: Formula = printer.ty(value.scheme);
            printer.formulas.math("{} : {}", &[term, ty])
        };
        blocks.push(Block::Paragraph(line));
        // Each line names its variables from the first letter, but all are in one section.
        printer.formulas = printer.restart();
    }
    Some(Section {
        formulas: printer.formulas,
        blocks,
    })
}

/// A derivation that inference gave up on.
pub(crate) struct Unfinished<'a> {
    /// What was derived. Its last phrase is the ill-typed one.
    pub partial: &'a Certificate,
    /// The steps whose types do not fit.
    pub clash: &'a [StepId],
    pub error: &'a Error,
}

/// The ill-typed phrase as far as inference got, under a warning that it proves nothing.
pub(crate) fn unfinished(derivation: Unfinished, view: &View) -> Result<Figure, Error> {
    let count: usize = derivation.partial.phrases.len();
    let last: Range<usize> = count.saturating_sub(1)..count;
    let mut figure: Figure = figure(
        derivation.partial,
        last,
        Origin::Failed(derivation.clash),
        view,
    )?;
    let mut section: Section = figure.sections.pop().unwrap_or_default();

    let nodes = section.trees().flat_map(|tree| &tree.nodes);
    let marks: usize = nodes.filter(|node| node.failed).count();
    let warning = format!("Not a proof: {}.", reason(derivation.error, marks));
    let warning: Formula = section.formulas.prose(&warning, &[]);
    section.blocks.insert(0, Block::Warning(warning));
    figure.sections.push(section);
    Ok(figure)
}

/// Why a figure with so many marks of failure is no proof.
fn reason(error: &Error, marks: usize) -> String {
    // A message about two types names their variables in its own way, which is not the figure's.
    let is_about_types: bool = error.details.clash.is_some();
    match marks {
        1 if is_about_types => "the type marked ✗ does not fit its place".into(),
        2.. if is_about_types => "the types marked ✗ do not fit together".into(),
        _ => {
            let message: String = error.to_string();
            let first_line: &str = message.lines().next().unwrap_or_default();
            first_line.chars().take(LONGEST_REASON).collect()
        }
    }
}
