//! Writes a tree as an outline: one step a line, with its premises indented under it.

use super::writer::Writer;
use crate::figure::Tree;
use crate::figure::sheet::{Item, TreeEvent};
use crate::figure::view::Device;
use crate::print::Kind;
use std::collections::VecDeque;

/// Where lifting is allowed, a step that is indented this far begins a new piece.
const DEEPEST_LEVEL: usize = 12;

/// But not if it has only so many levels of premises, which would make a scrap of a piece.
const SHALLOW_SUBTREE: usize = 3;

/// A part of the tree that is still to be written.
struct Waiting {
    root: usize,
    /// The root's own piece has none.
    name: Option<String>,
}

/// The outline of a tree. In an abridged one, the pieces that were lifted out of it follow.
pub(super) fn write(writer: &mut Writer, tree: &Tree) -> Vec<Item> {
    let mut outliner = Outliner {
        may_lift: writer.planned.allows(Device::Lifting),
        writer,
        tree,
        heights: tree.heights(),
        waiting: VecDeque::new(),
    };
    if let Some(root) = tree.root() {
        outliner.waiting.push_back(Waiting { root, name: None });
    }
    let mut items: Vec<Item> = Vec::new();
    while let Some(piece) = outliner.waiting.pop_front() {
        let steps: Vec<TreeEvent> = outliner.write_piece(piece);
        items.push(Item::Outline { steps });
    }
    items
}

struct Outliner<'o, 'w> {
    writer: &'o mut Writer<'w>,
    tree: &'o Tree,
    may_lift: bool,
    /// By node.
    heights: Vec<usize>,
    waiting: VecDeque<Waiting>,
}

impl Outliner<'_, '_> {
    fn write_piece(&mut self, piece: Waiting) -> Vec<TreeEvent> {
        let mut lines: Vec<TreeEvent> = Vec::new();
        let mut root_depth: usize = 0;
        if let Some(name) = piece.name {
            lines.push(TreeEvent::hypothesis(format!("{name} =")));
            root_depth = 1;
        }
        let mut pending: Vec<(usize, usize)> = vec![(piece.root, root_depth)];
        while let Some((node, depth)) = pending.pop() {
            let is_lifted: bool =
                self.may_lift && depth >= DEEPEST_LEVEL && self.heights[node] > SHALLOW_SUBTREE;
            let mut line: TreeEvent = if is_lifted {
                self.lift(node)
            } else {
                let premises = self.tree.nodes[node].premises.iter().rev();
                pending.extend(premises.map(|premise| (*premise, depth + 1)));
                let judgement = self.writer.judgement(self.tree, node);
                self.writer
                    .first_event(self.tree, node, judgement.text.text)
            };
            line.depth = depth;
            line.indent = "  ".repeat(depth);
            lines.push(line);
        }
        lines
    }

    /// Sets a node aside for a later piece, and returns the line that stands in its place.
    fn lift(&mut self, node: usize) -> TreeEvent {
        let name: String = self.writer.next_piece_name();
        let name: String = self.writer.atom(Kind::Letter, &name);
        self.waiting.push_back(Waiting {
            root: node,
            name: Some(name.clone()),
        });
        TreeEvent::hypothesis(name)
    }
}
