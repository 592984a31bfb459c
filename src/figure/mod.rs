//! One model of figures for every format: trees of judgements, rows of a trace, and text.
//!
//! A [`Figure`] says what is shown, and nothing of where. It is made in one of three ways:
//!
//! - `phrases` draws an ML certificate. For each phrase it takes a `survey`, solves the
//!   `annotations`, and has `derivation` build a tree from `steps`, `judgements` and `conditions`.
//! - `system_f` draws a System F theorem.
//! - `rules` draws the rules themselves.
//!
//! `fit` then places any figure on a page, as `sheet`s that the templates only have to spell.
//! A `view` holds the user's choices for all of this.

pub(crate) mod fit;
pub(crate) mod phrases;
pub(crate) mod rules;
pub(crate) mod sheet;
pub(crate) mod system_f;
pub(crate) mod view;

mod annotations;
mod conditions;
mod derivation;
mod judgements;
mod steps;
mod survey;

use crate::print::{Formula, Formulas};
use std::borrow::Cow;

/// All that one document shows.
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

/// A part of a section. Blocks stand one under the other.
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
    /// The trace of an algorithm.
    Rows(Vec<TraceRow>),
    /// Lines that plain text shows exactly as they are, and other formats in typewriter type.
    Verbatim(String),
}

/// A derivation. Premises come before their conclusion, so the last node is the root.
#[derive(Debug, Default)]
pub(crate) struct Tree {
    pub nodes: Vec<TreeNode>,
}

/// A judgement, and the step that concludes it.
#[derive(Clone, Debug)]
pub(crate) struct TreeNode {
    pub judgement: Formula,
    /// With no rule the node is a hypothesis or a side condition: it has no bar and no premises.
    pub rule: Option<Cow<'static, str>>,
    /// Positions in [`Tree::nodes`].
    pub premises: Vec<usize>,
    /// Whether it is marked as ill-typed.
    pub failed: bool,
    /// Whether it is about a pattern, whose variables no other step shows.
    pub is_pattern: bool,
}

/// One entry of a trace.
#[derive(Clone, Debug)]
pub(crate) struct TraceRow {
    /// How far it is indented, as by the nesting of calls.
    pub depth: usize,
    pub formula: Formula,
    /// A short remark, at the right if there is room and below if not.
    pub note: Option<Formula>,
    /// Whether it is marked as the place where the algorithm failed.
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

    /// How many nodes its trees have together.
    pub fn node_count(&self) -> usize {
        self.trees().map(|tree| tree.nodes.len()).sum()
    }

    /// The rows of its traces.
    pub fn rows(&self) -> impl Iterator<Item = &TraceRow> {
        self.blocks.iter().flat_map(|block| match block {
            Block::Rows(rows) => rows.as_slice(),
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

impl TraceRow {
    /// Its note, if it has one, and its formula.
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
        let position: usize = self.hypothesis(judgement);
        self.nodes[position].rule = Some(rule.into());
        self.nodes[position].premises = premises;
        position
    }

    /// Adds a line with no bar over it, and returns its position.
    pub fn hypothesis(&mut self, judgement: Formula) -> usize {
        self.nodes.push(TreeNode {
            judgement,
            rule: None,
            premises: Vec::new(),
            failed: false,
            is_pattern: false,
        });
        self.nodes.len() - 1
    }

    /// By node, how many levels it stands above the root.
    pub fn depths(&self) -> Vec<usize> {
        let mut depths: Vec<usize> = vec![0; self.nodes.len()];
        for (position, node) in self.nodes.iter().enumerate().rev() {
            for &premise in &node.premises {
                depths[premise] = depths[position] + 1;
            }
        }
        depths
    }

    /// By node, how many levels stand above it.
    pub fn heights(&self) -> Vec<usize> {
        let mut heights: Vec<usize> = Vec::with_capacity(self.nodes.len());
        for node in &self.nodes {
            let above = node.premises.iter().map(|premise| heights[*premise] + 1);
            heights.push(above.max().unwrap_or(0));
        }
        heights
    }
}
