//! A fitted figure: what the templates are given. docs/templates.md describes each field.
//!
//! Every string is already in the markup of its format, and every choice of layout is made.

use crate::print::Width;
use serde::Serialize;

/// A section, or one frame of a deck. Lengths are in columns, of half an em outside a terminal.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Sheet {
    /// A frame's title.
    pub title: String,
    pub items: Vec<Item>,
    /// Whether something is wider than the page, for want of a device that was turned off.
    #[serde(skip)]
    pub overflows: bool,
}

#[derive(Clone, Debug, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum Item {
    Heading {
        lines: Vec<Text>,
    },
    Paragraph {
        lines: Vec<Text>,
    },
    Warning {
        lines: Vec<Text>,
    },
    Verbatim {
        lines: Vec<Text>,
    },
    /// Trees that stand side by side.
    Trees {
        trees: Vec<Piece>,
    },
    Outline {
        steps: Vec<Step>,
    },
    /// In plain text, what has become of trees, rows or a legend.
    Drawing {
        lines: Vec<String>,
    },
    Rows {
        rows: Vec<Row>,
    },
    /// Rows of definitions, in as many columns as fit.
    Legend {
        rows: Vec<Vec<Definition>>,
        continued: bool,
        /// Whether it is short enough to stay in one piece, on the page of what precedes it.
        whole: bool,
    },
}

/// One line.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Text {
    pub text: String,
    #[serde(skip)]
    pub width: Width,
    /// The entries of the legend that it mentions.
    #[serde(skip)]
    pub names: Vec<usize>,
}

impl Text {
    pub fn widest<'t>(lines: impl IntoIterator<Item = &'t Text>) -> Width {
        lines.into_iter().map(|line| line.width).max().unwrap_or(0)
    }
}

/// A tree, or a part of one that was lifted out.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Piece {
    /// `𝒟₁`, or nothing for a whole tree or its root part.
    pub name: String,
    /// Whether the name goes above the tree, there being no room beside it.
    pub above: bool,
    /// Depth first: a step is entered, its premises follow, and it is left.
    pub steps: Vec<Step>,
    #[serde(skip)]
    pub width: Width,
    #[serde(skip)]
    pub height: Width,
    #[serde(skip)]
    pub names: Vec<usize>,
}

impl Piece {
    pub fn tallest(pieces: &[Piece]) -> Width {
        pieces.iter().map(|piece| piece.height).max().unwrap_or(0)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Event {
    Enter,
    Leave,
    /// A line with no bar: a side condition, or the name of a lifted piece.
    #[default]
    Hypothesis,
    /// Premises that did not fit side by side, in `rows`. They count as one.
    Stack,
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Step {
    pub event: Event,
    pub judgement: String,
    pub rule: String,
    /// How many premises it has, and which it is of how many siblings, from 1.
    pub premises: usize,
    pub position: usize,
    pub siblings: usize,
    pub depth: usize,
    /// Two spaces for each level of depth; in a tree, only for the first levels.
    pub indent: String,
    /// In columns, how far the names of its rules reach past its box.
    pub overhang: f64,
    pub failed: bool,
    /// When it is revealed, counting through its sheet from 1; or 0 if it is always there.
    pub slide: usize,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rows: Vec<Vec<Step>>,
}

/// One line of a trace.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Row {
    pub depth: usize,
    /// The width of one level of depth.
    pub unit: f64,
    pub text: String,
    pub note: String,
    /// Where the note begins.
    pub tab: f64,
    pub failed: bool,
    pub slide: usize,
    #[serde(skip)]
    pub names: Vec<usize>,
}

/// One line of a legend: the start of a definition, or with no name its continuation.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Definition {
    pub name: String,
    pub text: String,
}
