//! Typesetting a trace: its lines become formulas of the figure model.

use super::prelude::*;
use super::trace::{Entry, Role, Trace};
use crate::figure::{Block, Figure, Row, Section, Tree};
use crate::print::Piece::{Atom, Close, Open, Part, Space};
use crate::print::{self, Formula, Kind, Printer, Sort};

/// In characters.
const LONGEST_MESSAGE: usize = 400;

struct Typesetter<'r> {
    printer: Printer<'r>,
    trace: &'r Trace,
}

impl Run {
    /// A section for each heading, so that what fitting abbreviates is defined close by.
    pub fn figure(&self) -> Figure {
        let mut typesetter: Typesetter = self.typesetter();
        let mut figure = Figure::default();
        let entries: &[Entry] = &self.narrator.trace.entries;
        for section in entries.chunk_by(|_, next| !matches!(next, Entry::Heading(_))) {
            let mut blocks: Vec<Block> = Vec::new();
            for entry in section {
                match (typesetter.block(entry), blocks.last_mut()) {
                    (Block::Rows(new), Some(Block::Rows(rows))) => rows.extend(new),
                    (block, _) => blocks.push(block),
                }
            }
            let formulas = typesetter.printer.restart();
            figure.sections.push(Section { formulas, blocks });
        }
        figure
    }

    /// A line as plain text, for a diagnostic.
    pub fn plain(&self, line: &Line) -> String {
        let mut typesetter: Typesetter = self.typesetter();
        let formula: Formula = typesetter.line(&line.0);
        let mut text: String = typesetter.printer.formulas.text(formula);
        if let Some((end, _)) = text.char_indices().nth(LONGEST_MESSAGE) {
            text.replace_range(end.., "…");
        }
        text
    }

    fn typesetter(&self) -> Typesetter<'_> {
        let mut printer = Printer::new(&self.tables, self.letters.notation);
        printer.hints_as_written = true;
        let trace: &Trace = &self.narrator.trace;
        Typesetter { printer, trace }
    }
}

impl Typesetter<'_> {
    fn block(&mut self, entry: &Entry) -> Block {
        match entry {
            Entry::Heading(line) => Block::Heading(self.line(&line.0)),
            Entry::Prose(line) => Block::Paragraph(self.line(&line.0)),
            Entry::Row(row) => Block::Rows(vec![Row {
                depth: row.depth,
                formula: self.line(&row.formula.0),
                note: (!row.note.is_empty()).then(|| self.line(&row.note.0)),
                failed: row.role == Role::Failure,
                pause: row.role != Role::Continuation,
            }]),
            Entry::Tree(root) => {
                let mut tree = Tree::default();
                self.node(&mut tree, *root);
                Block::Tree(tree)
            }
        }
    }

    fn node(&mut self, tree: &mut Tree, index: usize) -> usize {
        let inference = &self.trace.inferences[index];
        let premises = inference
            .premises
            .iter()
            .map(|p| deep(|| self.node(tree, *p)));
        let premises: Vec<usize> = premises.collect();
        let judgement: Formula = self.line(&inference.judgement.0);
        let node: usize = match &inference.rule {
            Some(rule) => tree.step(rule.clone(), judgement, premises),
            None => tree.hypothesis(judgement),
        };
        tree.nodes[node].failed = inference.failed;
        node
    }

    /// A sentence if there are words in it, with the mathematics between them as its parts.
    fn line(&mut self, pieces: &[Piece]) -> Formula {
        let is_words = |piece: &Piece| matches!(piece, Piece::Words(_));
        if !pieces.iter().any(is_words) {
            return self.math(pieces);
        }
        let (mut template, mut parts) = (String::new(), Vec::<Formula>::new());
        for run in pieces.chunk_by(|a, b| !is_words(a) && !is_words(b)) {
            if let [Piece::Words(text)] = run {
                template.push_str(text);
            } else {
                template.push_str("{}");
                parts.push(self.math(run));
            }
        }
        self.printer.formulas.prose(&template, &parts)
    }

    fn math(&mut self, pieces: &[Piece]) -> Formula {
        // A name is never left on a line of its own, above its definition.
        if let [
            name @ (Piece::Indexed(..) | Piece::Math(_)),
            Piece::Math(" = "),
            value @ ..,
        ] = pieces
        {
            let (name, value) = (self.math(std::slice::from_ref(name)), self.math(value));
            let sign = Atom(Kind::Relation, "=");
            return (self.printer.formulas)
                .add(Sort::Plain, &[Part(name), Space, sign, Space, Part(value)]);
        }
        let (mut template, mut parts) = (String::new(), Vec::<Formula>::new());
        for piece in pieces {
            let printer: &mut Printer = &mut self.printer;
            parts.push(match piece {
                Piece::Math(text) | Piece::Words(text) => {
                    template.push_str(&text.replace('{', "{{").replace('}', "}}"));
                    continue;
                }
                Piece::Indexed(letter, index) => {
                    (printer.formulas).atom(Kind::Letter, &print::indexed(letter, index))
                }
                Piece::Number(number) => printer.formulas.atom(Kind::Prose, &number.to_string()),
                Piece::Rule(name) => printer.formulas.atom(Kind::Prose, name),
                Piece::Name(x) => self.name(*x),
                Piece::Type(ty) => printer.ty(*ty),
                Piece::Term(term) => printer.term(*term),
                Piece::Group(line) => self.line(&line.0),
                Piece::List(separator, items) => self.list(*separator, items),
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

    fn list(&mut self, separator: Separator, items: &[Line]) -> Formula {
        use print::Piece::{Indented, Line as Break};
        let between: &[print::Piece] = match separator {
            Separator::Comma => &[Atom(Kind::Punctuation, ","), Open(0), Break],
            Separator::And => &[Open(0), Break, Atom(Kind::Binary, "∧"), Space],
            Separator::Space => &[Open(0), Indented],
        };
        let mut pieces: Vec<print::Piece> = Vec::new();
        for item in items {
            let item = Part(self.line(&item.0));
            match pieces.is_empty() {
                true => pieces.push(item),
                false => pieces.extend(between.iter().chain(&[item, Close])),
            }
        }
        self.printer.formulas.add(Sort::Plain, &pieces)
    }

    fn name(&mut self, x: NameId) -> Formula {
        let name: &str = &self.printer.certificate[x];
        self.printer.formulas.atom(Kind::Variable, name)
    }
}
