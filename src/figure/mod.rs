//! One model of figures for every format: trees of judgements, rows of steps, and text.
//!
//! A figure says what is shown and nothing of where. `phrases` and `rules` build the figures
//! of ML; `fit` places any figure on a page, as a `sheet` that the templates only have to spell.

pub(crate) mod fit;
pub(crate) mod phrases;
pub(crate) mod rules;
pub(crate) mod sheet;
pub(crate) mod steps;
pub(crate) mod system_f;
pub(crate) mod view;

mod conditions;
mod derivation;
mod judgements;

use crate::print::{Formula, Formulas};
use std::borrow::Cow;

#[derive(Debug, Default)]
pub(crate) struct Figure {
    pub sections: Vec<Section>,
    /// The schemas of its rules, as [`Block::Rules`], which a web page shows under the pointer.
    pub schemas: Option<Section>,
}

/// Blocks that share their formulas, the names in one legend, and one numbering of 𝒟₁, 𝒟₂, ….
#[derive(Debug, Default)]
pub(crate) struct Section {
    pub formulas: Formulas,
    pub blocks: Vec<Block>,
}

#[derive(Debug)]
pub(crate) enum Block {
    /// In bold. It also titles the slides that follow.
    Heading(Formula),
    Paragraph(Formula),
    /// A paragraph in the colour of failure.
    Warning(Formula),
    Tree(Tree),
    /// Rule schemas, which stand side by side and are not stepped through.
    Rules(Vec<Tree>),
    Rows(Vec<Row>),
    /// Lines that plain text shows exactly as they are, and other formats in typewriter type.
    Verbatim(String),
}

/// A derivation. Premises come before their conclusion, so the last node is the root.
#[derive(Debug, Default)]
pub(crate) struct Tree {
    pub nodes: Vec<Node>,
}

#[derive(Clone, Debug)]
pub(crate) struct Node {
    pub judgement: Formula,
    /// With no rule the node is a hypothesis or a side condition: it has no bar and no premises.
    pub rule: Option<Cow<'static, str>>,
    /// Positions in [`Tree::nodes`].
    pub premises: Vec<usize>,
    pub failed: bool,
    /// Whether it is about a pattern, whose variables no other step shows.
    pub pattern: bool,
}

/// One line of a trace.
#[derive(Clone, Debug)]
pub(crate) struct Row {
    /// How far it is indented, as by the nesting of calls.
    pub depth: usize,
    pub formula: Formula,
    /// A short remark, at the right if there is room and below if not.
    pub note: Option<Formula>,
    pub failed: bool,
    /// Whether it begins a new step, for slides and for the arrow keys.
    pub pause: bool,
}

impl Figure {
    /// A figure of one section.
    pub fn new(formulas: Formulas, blocks: Vec<Block>) -> Self {
        Self {
            sections: vec![Section { formulas, blocks }],
            schemas: None,
        }
    }
}

impl Section {
    pub fn trees(&self) -> impl Iterator<Item = &Tree> {
        self.blocks.iter().flat_map(|block| match block {
            Block::Tree(tree) => std::slice::from_ref(tree),
            Block::Rules(trees) => trees,
            _ => &[],
        })
    }

    /// How many nodes its trees have.
    pub fn steps(&self) -> usize {
        self.trees().map(|tree| tree.nodes.len()).sum()
    }

    /// The rows of its traces.
    pub fn rows(&self) -> impl Iterator<Item = &Row> {
        self.blocks.iter().flat_map(|block| match block {
            Block::Rows(rows) => &rows[..],
            _ => &[],
        })
    }

    /// Its headings, paragraphs and warnings.
    pub fn texts(&self) -> impl Iterator<Item = Formula> {
        self.blocks.iter().filter_map(|block| match block {
            Block::Heading(text) | Block::Paragraph(text) | Block::Warning(text) => Some(*text),
            _ => None,
        })
    }
}

impl Row {
    pub fn formulas(&self) -> impl Iterator<Item = Formula> {
        self.note.into_iter().chain([self.formula])
    }
}

impl Tree {
    /// The position of the root, unless the tree is empty.
    pub fn root(&self) -> Option<usize> {
        self.nodes.len().checked_sub(1)
    }

    /// Adds a step over premises that were added before, and returns its position.
    pub fn step(
        &mut self,
        rule: impl Into<Cow<'static, str>>,
        judgement: Formula,
        premises: Vec<usize>,
    ) -> usize {
        let position = self.hypothesis(judgement);
        (self.nodes[position].rule, self.nodes[position].premises) = (Some(rule.into()), premises);
        position
    }

    /// Adds a line with no bar over it, and returns its position.
    pub fn hypothesis(&mut self, judgement: Formula) -> usize {
        self.nodes.push(Node {
            judgement,
            rule: None,
            premises: Vec::new(),
            failed: false,
            pattern: false,
        });
        self.nodes.len() - 1
    }
}
