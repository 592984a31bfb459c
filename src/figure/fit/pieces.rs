//! Cuts a tree into pieces that fit, and writes each as the flat list of events that templates read.

use super::flow;
use super::lifting::{Arrangement, Choice, NodeSize, Placement};
use super::page::{BETWEEN_PIECES, Page};
use super::writer::Writer;
use crate::base::stack::deep;
use crate::figure::Tree;
use crate::figure::sheet::{EventKind, Item, TextLine, TreeEvent, TreePiece};
use crate::print::{Gap, Kind, Line, Token, Width};
use std::collections::VecDeque;

/// Here indentation only makes the markup readable. It stops at this depth, or the markup of a
/// deep tree would be quadratic.
const DEEPEST_INDENT: usize = 40;

/// When the steps of a tree appear, on slides and under the arrow keys.
#[derive(Clone, Copy, PartialEq)]
enum Reveal {
    StepByStep,
    AtOnce,
}

/// The root's piece on a row of its own, so that nothing is taken for a part of it, and then the
/// lifted pieces.
pub(super) fn write_derivation(writer: &mut Writer, tree: &Tree) -> Vec<Item> {
    let pieces: Vec<TreePiece> = write_pieces(writer, tree, Reveal::StepByStep);
    in_rows(writer.page, pieces, |piece| piece.name.is_empty())
}

/// Rule schemas, as many to a row as fit.
pub(super) fn write_schemas(writer: &mut Writer, trees: &[Tree]) -> Vec<Item> {
    let pieces: Vec<TreePiece> = trees
        .iter()
        .flat_map(|tree| write_pieces(writer, tree, Reveal::AtOnce))
        .collect();
    in_rows(writer.page, pieces, |_| false)
}

fn in_rows(page: &Page, pieces: Vec<TreePiece>, stands_alone: fn(&TreePiece) -> bool) -> Vec<Item> {
    let width = |piece: &TreePiece| {
        if piece.has_name_above || stands_alone(piece) {
            page.width
        } else {
            piece.width
        }
    };
    let widths: Vec<Width> = pieces.iter().map(width).collect();
    let lengths: Vec<usize> = flow::filled_rows(&widths, page.columns(BETWEEN_PIECES), page.width);
    flow::into_rows(pieces, &lengths)
        .into_iter()
        .map(|trees| Item::Trees { trees })
        .collect()
}

/// The root's piece, and then each other in the order in which the reader meets its name.
fn write_pieces(writer: &mut Writer, tree: &Tree, reveal: Reveal) -> Vec<TreePiece> {
    // The search went by estimates. Now that the judgements are broken, their sizes are known.
    let mut judgements: Vec<TextLine> = Vec::with_capacity(tree.nodes.len());
    let mut sizes: Vec<NodeSize> = Vec::with_capacity(tree.nodes.len());
    for node in 0..tree.nodes.len() {
        let written = writer.judgement(tree, node);
        sizes.push(NodeSize {
            judgement: writer
                .page
                .spacing
                .text(written.text.width, written.line_count),
            label: writer.planned.label_width(tree, node),
        });
        judgements.push(written.text);
    }
    let mut cutter = Cutter {
        choices: writer.planned.cut(tree, &sizes).choices,
        writer,
        tree,
        judgements,
        reveal,
        waiting: VecDeque::new(),
        piece: TreePiece::default(),
    };

    let mut pieces: Vec<TreePiece> = Vec::new();
    if let Some(root) = tree.root() {
        pieces.push(cutter.write_piece(root, String::new()));
    }
    while let Some(Waiting { root, name }) = cutter.waiting.pop_front() {
        pieces.push(cutter.write_piece(root, name));
    }
    pieces
}

/// A piece that has been named and is still to be written.
struct Waiting {
    root: usize,
    name: String,
}

/// Where a node stands in its piece.
#[derive(Clone, Copy)]
struct Place {
    depth: usize,
    /// Which premise it is, from 1, and of how many.
    position: usize,
    siblings: usize,
}

impl Place {
    fn alone(depth: usize) -> Self {
        Self {
            depth,
            position: 1,
            siblings: 1,
        }
    }

    fn apply_to(self, event: &mut TreeEvent) {
        event.depth = self.depth;
        event.indent = "  ".repeat(self.depth.min(DEEPEST_INDENT));
        event.position = self.position;
        event.siblings = self.siblings;
    }
}

struct Cutter<'c, 'w> {
    writer: &'c mut Writer<'w>,
    tree: &'c Tree,
    /// By node. Each is taken out when its node is written.
    judgements: Vec<TextLine>,
    /// By node.
    choices: Vec<Choice>,
    reveal: Reveal,
    waiting: VecDeque<Waiting>,
    /// The piece that is being written.
    piece: TreePiece,
}

impl Cutter<'_, '_> {
    fn write_piece(&mut self, root: usize, name: String) -> TreePiece {
        let page: &Page = self.writer.page;
        let bounds = self.choices[root].bounds;
        self.piece.width = bounds.width;
        self.piece.height = bounds.height;
        if !name.is_empty() {
            let title: Width = page.piece_title_width(self.writer.planned.piece_name);
            if bounds.width + title <= page.width {
                self.piece.width += title;
            } else {
                self.piece.has_name_above = true;
                self.piece.height += page.spacing.line;
            }
        }
        self.piece.name = name;
        self.write_subtree(root, Place::alone(0));
        std::mem::take(&mut self.piece)
    }

    fn write_subtree(&mut self, node: usize, place: Place) {
        let mut event: TreeEvent = self.first_event(node, place);
        if event.kind == EventKind::Hypothesis {
            self.piece.steps.push(event);
            return;
        }
        let arrangement: Arrangement = self.choices[node].arrangement;
        if arrangement != Arrangement::SideBySide {
            // To a package that draws trees, a stack or a range is a single premise.
            event.premises = 1;
        }
        self.piece.steps.push(event.clone());
        match arrangement {
            Arrangement::SideBySide => self.write_side_by_side(node, &event),
            Arrangement::Stacked => self.write_stack(node, &event),
            Arrangement::Range => self.write_range(node, &event),
        }
        event.kind = EventKind::Leave;
        self.piece.steps.push(event);
    }

    fn first_event(&mut self, node: usize, place: Place) -> TreeEvent {
        let judgement: TextLine = std::mem::take(&mut self.judgements[node]);
        self.piece.mentions.extend(judgement.mentions);
        let mut event: TreeEvent = self.writer.first_event(self.tree, node, judgement.text);
        place.apply_to(&mut event);

        let bounds = self.choices[node].bounds;
        event.overhang = self
            .writer
            .page
            .in_columns(bounds.width.saturating_sub(bounds.right));
        if self.reveal == Reveal::StepByStep {
            // A side condition gets no slide of its own, unless it is all that its piece holds.
            if event.kind == EventKind::Enter || place.depth == 0 {
                self.writer.slide += 1;
            }
            event.slide = self.writer.slide;
        }
        event
    }

    fn write_side_by_side(&mut self, node: usize, conclusion: &TreeEvent) {
        let premises: &[usize] = &self.tree.nodes[node].premises;
        for (&premise, position) in premises.iter().zip(1..) {
            let place = Place {
                depth: conclusion.depth + 1,
                position,
                siblings: premises.len(),
            };
            match self.choices[premise].placement {
                Placement::InPlace => deep(|| self.write_subtree(premise, place)),
                Placement::Lifted => {
                    let name: String = self.lift(premise);
                    let mut event = line_over(conclusion, self.writer.atom(Kind::Letter, &name));
                    place.apply_to(&mut event);
                    self.piece.steps.push(event);
                }
            }
        }
    }

    /// Writes the premises as one event, in the rows that `lifting` counted on.
    fn write_stack(&mut self, node: usize, conclusion: &TreeEvent) {
        let start: usize = self.piece.steps.len();
        self.write_side_by_side(node, conclusion);
        let mut premises: Vec<TreeEvent> = self.piece.steps.split_off(start);
        // No stacked premise has premises of its own, so its first event says everything.
        premises.retain(|event| event.kind != EventKind::Leave);

        let planned = self.writer.planned;
        let width = |premise: &usize| match self.choices[*premise].placement {
            Placement::InPlace => self.choices[*premise].bounds.width,
            Placement::Lifted => planned.piece_name.width,
        };
        let widths: Vec<Width> = self.tree.nodes[node].premises.iter().map(width).collect();
        let room: Width = planned
            .page
            .stacked_row_room(planned.label_width(self.tree, node));
        let lengths: Vec<usize> = flow::balanced_rows(&widths, planned.page.spacing.premises, room);

        let mut stack: TreeEvent = line_over(conclusion, String::new());
        stack.kind = EventKind::Stack;
        stack.rows = flow::into_rows(premises, &lengths);
        self.piece.steps.push(stack);
    }

    /// Lifts every premise, and writes `𝒟₁ ⋯ 𝒟₉`.
    fn write_range(&mut self, node: usize, conclusion: &TreeEvent) {
        let premises: &[usize] = &self.tree.nodes[node].premises;
        let names: Vec<String> = premises.iter().map(|premise| self.lift(*premise)).collect();
        let mut line: Line = Line::atom(Kind::Letter, &names[0]);
        if let [_, .., last] = &names[..] {
            line.tokens.extend([
                Token::Gap(Gap::Word),
                Token::Atom(Kind::Symbol, "⋯"),
                Token::Gap(Gap::Word),
                Token::Atom(Kind::Letter, last),
            ]);
        }
        let range: TreeEvent = line_over(conclusion, self.writer.page.markup.line(&line));
        self.piece.steps.push(range);
    }

    /// Sets a node aside for a later piece, and returns the name of that piece.
    fn lift(&mut self, node: usize) -> String {
        let name: String = self.writer.next_piece_name();
        self.waiting.push_back(Waiting {
            root: node,
            name: self.writer.atom(Kind::Letter, &name),
        });
        name
    }
}

/// A line with no bar that is the only premise of a step, and appears together with it.
fn line_over(conclusion: &TreeEvent, text: String) -> TreeEvent {
    let mut event = TreeEvent::hypothesis(text);
    Place::alone(conclusion.depth + 1).apply_to(&mut event);
    event.slide = conclusion.slide;
    event
}
