//! Turns a finished trace into a figure, and its texts into the printer's formulas.

use super::record::{Entry, StepKind, Trace, TraceStep, TreeNode, TreeNodeId};
use super::text::{Fragment, Separator, Text};
use crate::base::stack::deep;
use crate::figure::{Block, Figure, Section, TraceRow, Tree};
use crate::kernel::certificate::Certificate;
use crate::print::{self, Formula, Kind, Notation, Piece, Printer, Sort};

/// In characters.
const LONGEST_MESSAGE: usize = 400;

pub(crate) struct Typesetter<'c> {
    certificate: &'c Certificate,
    printer: Printer<'c>,
}

impl<'c> Typesetter<'c> {
    pub fn new(certificate: &'c Certificate, notation: Notation) -> Self {
        let mut printer = Printer::new(certificate, notation);
        // The run has named its variables, and one must keep its name from step to step.
        printer.hints_as_written = true;
        Self {
            certificate,
            printer,
        }
    }

    /// A section for each heading, so that what fitting abbreviates is defined close by.
    pub fn figure(mut self, trace: &Trace) -> Figure {
        let continues_section = |_: &Entry, next: &Entry| !matches!(next, Entry::Heading(_));
        let mut figure = Figure::default();
        for entries in trace.entries.chunk_by(continues_section) {
            figure.sections.push(self.section(trace, entries));
        }
        figure
    }

    /// A text as one line for an error message, cut short if need be.
    pub fn message(mut self, text: &Text) -> String {
        let formula: Formula = self.text(text);
        let mut message: String = self.printer.formulas.text(formula);
        if let Some((end, _)) = message.char_indices().nth(LONGEST_MESSAGE) {
            message.replace_range(end.., "…");
        }
        message
    }

    fn section(&mut self, trace: &Trace, entries: &[Entry]) -> Section {
        let mut blocks: Vec<Block> = Vec::new();
        for entry in entries {
            match entry {
                Entry::Heading(text) => blocks.push(Block::Heading(self.text(text))),
                Entry::Paragraph(text) => blocks.push(Block::Paragraph(self.text(text))),
                Entry::Tree(root) => {
                    let mut tree = Tree::default();
                    self.add_subtree(&mut tree, trace, *root);
                    blocks.push(Block::Tree(tree));
                }
                // Consecutive steps are one block, so that their notes line up.
                Entry::Step(step) => match blocks.last_mut() {
                    Some(Block::Rows(rows)) => rows.push(self.row(step)),
                    _ => blocks.push(Block::Rows(vec![self.row(step)])),
                },
            }
        }
        let formulas = self.printer.restart();
        Section { formulas, blocks }
    }

    fn row(&mut self, step: &TraceStep) -> TraceRow {
        TraceRow {
            depth: step.depth,
            formula: self.text(&step.formula),
            note: (!step.note.is_empty()).then(|| self.text(&step.note)),
            failed: step.kind == StepKind::Failure,
            pause: step.kind != StepKind::Continuation,
        }
    }

    /// Adds a node with all that is above it, and returns its position in `tree`.
    fn add_subtree(&mut self, tree: &mut Tree, trace: &Trace, root: TreeNodeId) -> usize {
        let node: &TreeNode = &trace.tree_nodes[root.0];
        let mut premises: Vec<usize> = Vec::new();
        for &premise in &node.premises {
            premises.push(deep(|| self.add_subtree(tree, trace, premise)));
        }
        let judgement: Formula = self.text(&node.judgement);
        let position: usize = match &node.rule {
            Some(rule) => tree.step(rule.clone(), judgement, premises),
            None => tree.hypothesis(judgement),
        };
        tree.nodes[position].failed = node.is_failure;
        position
    }

    /// A sentence if there are words in it, with the mathematics between them as its parts.
    fn text(&mut self, text: &Text) -> Formula {
        let is_words = |fragment: &Fragment| matches!(fragment, Fragment::Words(_));
        if !text.fragments.iter().any(is_words) {
            return self.math(&text.fragments);
        }
        let mut template = String::new();
        let mut parts: Vec<Formula> = Vec::new();
        for stretch in text.fragments.chunk_by(|a, b| !is_words(a) && !is_words(b)) {
            if let [Fragment::Words(words)] = stretch {
                template.push_str(words);
            } else {
                template.push_str("{}");
                parts.push(self.math(stretch));
            }
        }
        self.printer.formulas.prose(&template, &parts)
    }

    fn math(&mut self, fragments: &[Fragment]) -> Formula {
        if let [name, Fragment::Math(" = "), value @ ..] = fragments
            && matches!(name, Fragment::Indexed { .. } | Fragment::Math(_))
        {
            return self.definition(name, value);
        }
        let mut template = String::new();
        let mut parts: Vec<Formula> = Vec::new();
        for fragment in fragments {
            parts.push(match *fragment {
                Fragment::Math(literal) | Fragment::Words(literal) => {
                    template.push_str(&literal.replace('{', "{{").replace('}', "}}"));
                    continue;
                }
                Fragment::Indexed { letter, index } => {
                    self.atom(Kind::Letter, &print::indexed(letter, index))
                }
                Fragment::Number(number) => self.atom(Kind::Prose, &number.to_string()),
                Fragment::Rule(name) => self.atom(Kind::Prose, name),
                Fragment::Name(name) => self.atom(Kind::Variable, &self.certificate[name]),
                Fragment::Type(ty) => self.printer.ty(ty),
                Fragment::Term(term) => self.printer.term(term),
                Fragment::Group(ref text) => self.text(text),
                Fragment::List {
                    separator,
                    ref items,
                } => self.list(separator, items),
            });
            template.push_str("{}");
        }
        match parts[..] {
            [only] if template == "{}" => only,
            _ => self
                .printer
                .formulas
                .math_of(Sort::Plain, &template, &parts),
        }
    }

    /// `name = value`, with no place to break that would leave the name on a line of its own.
    fn definition(&mut self, name: &Fragment, value: &[Fragment]) -> Formula {
        let pieces = [
            Piece::Part(self.math(std::slice::from_ref(name))),
            Piece::Space,
            Piece::Atom(Kind::Relation, "="),
            Piece::Space,
            Piece::Part(self.math(value)),
        ];
        self.printer.formulas.add(Sort::Plain, &pieces)
    }

    /// Each item but the first is a group together with the break before it, so that a line takes
    /// as many items as fit.
    fn list(&mut self, separator: Separator, items: &[Text]) -> Formula {
        let opening: &[Piece] = match separator {
            Separator::Comma => &[
                Piece::Atom(Kind::Punctuation, ","),
                Piece::Open(0),
                Piece::Line,
            ],
            Separator::And => &[
                Piece::Open(0),
                Piece::Line,
                Piece::Atom(Kind::Binary, "∧"),
                Piece::Space,
            ],
            Separator::Space => &[Piece::Open(0), Piece::Indented],
        };
        let mut pieces: Vec<Piece> = Vec::new();
        for item in items {
            let item = Piece::Part(self.text(item));
            if pieces.is_empty() {
                pieces.push(item);
            } else {
                pieces.extend(opening);
                pieces.extend([item, Piece::Close]);
            }
        }
        self.printer.formulas.add(Sort::Plain, &pieces)
    }

    fn atom(&mut self, kind: Kind, spelling: &str) -> Formula {
        self.printer.formulas.atom(kind, spelling)
    }
}
