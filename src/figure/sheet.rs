//! A fitted figure: what the templates are given.
//!
//! Every string is already in the markup of its format, and every choice of layout is made.
//! Users' templates depend on the serialised names, which docs/templates.md lists. A field that is
//! not serialised is there for the fitting.

use crate::print::Width;
use serde::Serialize;

/// A section, or one frame of a deck.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Sheet {
    /// A frame's title.
    pub title: String,
    pub items: Vec<Item>,
    /// Whether a tree is wider than the page, for want of a device that was turned off.
    #[serde(skip)]
    pub overflows: bool,
}

/// A part of a sheet that takes its whole width.
#[derive(Clone, Debug, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
pub(crate) enum Item {
    Heading {
        lines: Vec<TextLine>,
    },
    Paragraph {
        lines: Vec<TextLine>,
    },
    Warning {
        lines: Vec<TextLine>,
    },
    Verbatim {
        lines: Vec<TextLine>,
    },
    /// Pieces that stand side by side.
    Trees {
        trees: Vec<TreePiece>,
    },
    /// One event for each step, a conclusion before its premises.
    Outline {
        steps: Vec<TreeEvent>,
    },
    /// A trace.
    Rows {
        rows: Vec<TraceLine>,
    },
    /// Definitions of names, in as many columns as fit.
    Legend {
        rows: Vec<Vec<LegendLine>>,
        /// Whether an earlier item began this legend.
        continued: bool,
        /// Whether it is short enough to stay in one piece, on the page of what precedes it.
        whole: bool,
    },
    /// In plain text, what has become of trees, a trace or a legend.
    Drawing {
        lines: Vec<String>,
    },
}

/// One line of a heading, a paragraph or a judgement.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct TextLine {
    pub text: String,
    #[serde(skip)]
    pub width: Width,
    /// The positions in the legend of the names that it uses.
    #[serde(skip)]
    pub mentions: Vec<usize>,
}

impl TextLine {
    pub fn widest<'t>(lines: impl IntoIterator<Item = &'t TextLine>) -> Width {
        lines.into_iter().map(|line| line.width).max().unwrap_or(0)
    }

    pub fn all_mentions(lines: &[TextLine]) -> Vec<usize> {
        lines
            .iter()
            .flat_map(|line| &line.mentions)
            .copied()
            .collect()
    }
}

/// A tree, or a part of one that was lifted out.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct TreePiece {
    /// `𝒟₁`, or nothing for the piece that holds the root.
    pub name: String,
    /// Whether the name goes above the tree, there being no room beside it.
    #[serde(rename = "above")]
    pub has_name_above: bool,
    /// Depth first: a step is entered, its premises follow, and it is left.
    pub steps: Vec<TreeEvent>,
    #[serde(skip)]
    pub width: Width,
    #[serde(skip)]
    pub height: Width,
    /// The positions in the legend of the names that it uses.
    #[serde(skip)]
    pub mentions: Vec<usize>,
}

impl TreePiece {
    pub fn tallest(pieces: &[TreePiece]) -> Width {
        pieces.iter().map(|piece| piece.height).max().unwrap_or(0)
    }
}

/// One moment of a walk over a tree. With a flat list of these, no template needs recursion.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct TreeEvent {
    #[serde(rename = "event")]
    pub kind: EventKind,
    pub judgement: String,
    pub rule: String,
    /// How many premises the step has.
    pub premises: usize,
    /// Which premise of the step below it is, from 1.
    pub position: usize,
    /// How many premises that step has.
    pub siblings: usize,
    /// How many levels it is above the root of its piece.
    pub depth: usize,
    /// Two spaces for each level of depth; in a drawn tree, only for the first levels.
    pub indent: String,
    /// In columns, how far the tree and its rules' names reach past the end of its bottom line.
    pub overhang: f64,
    pub failed: bool,
    /// When it is revealed, counting through its sheet from 1; or 0 if it is always there.
    pub slide: usize,
    /// The premises in a stack.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub rows: Vec<Vec<TreeEvent>>,
}

impl TreeEvent {
    /// A line with no bar, all by itself.
    pub fn hypothesis(judgement: String) -> Self {
        Self {
            kind: EventKind::Hypothesis,
            judgement,
            rule: String::new(),
            premises: 0,
            position: 1,
            siblings: 1,
            depth: 0,
            indent: String::new(),
            overhang: 0.0,
            failed: false,
            slide: 0,
            rows: Vec::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum EventKind {
    /// Before the premises of a step.
    Enter,
    /// After them.
    Leave,
    /// A line with no bar: a side condition, or the name of a lifted piece.
    Hypothesis,
    /// Premises that did not fit side by side. They count as one.
    Stack,
}

/// One line of a trace. Its lengths are in columns, which are half an em outside a terminal.
#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct TraceLine {
    pub depth: usize,
    /// The width of one level of depth.
    #[serde(rename = "unit")]
    pub level_width: f64,
    pub text: String,
    pub note: String,
    #[serde(rename = "tab")]
    pub note_start: f64,
    pub failed: bool,
    /// When it is revealed, counting through its sheet from 1.
    pub slide: usize,
    /// The positions in the legend of the names that it uses.
    #[serde(skip)]
    pub mentions: Vec<usize>,
}

/// One line of a legend: the start of a definition, or with no name its continuation.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct LegendLine {
    pub name: String,
    pub text: String,
}
