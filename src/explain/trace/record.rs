//! The trace as data: what has been said so far, and the names that it has introduced.

use super::text::{Fragment, Text};
use crate::kernel::certificate::ContextId;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Trace {
    /// Whether what is said is kept. If not, it only counts as work.
    pub is_recording: bool,
    /// How many calls enclose the next step.
    pub depth: usize,
    pub(super) entries: Vec<Entry>,
    /// The nodes of all its trees. Premises come before their conclusion.
    pub(super) tree_nodes: Vec<TreeNode>,
    /// The contexts that have a name, such as Γ₂.
    pub(super) context_names: FxHashMap<ContextId, Fragment>,
    /// The definitions of the contexts that a tree has named, to be listed under that tree.
    pub(super) legend: Vec<Text>,
    /// For each letter, the last index that it was given.
    pub(super) last_indices: FxHashMap<&'static str, usize>,
    /// How many steps and tree nodes it has, and how many symbols, for the limit on both.
    pub(super) length: usize,
    pub(super) symbols: usize,
}

pub(super) enum Entry {
    Heading(Text),
    Paragraph(Text),
    Step(TraceStep),
    /// A tree, by its root.
    Tree(TreeNodeId),
}

/// A formula, with a note in the margin unless that is empty.
pub(super) struct TraceStep {
    pub depth: usize,
    pub formula: Text,
    pub note: Text,
    pub kind: StepKind,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum StepKind {
    Ordinary,
    /// On slides it appears together with what precedes it.
    Continuation,
    /// The algorithm fails here.
    Failure,
}

/// A position in [`Trace::tree_nodes`].
#[derive(Clone, Copy)]
pub(crate) struct TreeNodeId(pub(super) usize);

/// A judgement in a tree.
pub(crate) struct TreeNode {
    pub judgement: Text,
    /// With no rule the judgement is a hypothesis, which an earlier tree derived.
    pub rule: Option<String>,
    pub premises: Vec<TreeNodeId>,
    pub is_failure: bool,
}

impl TreeNode {
    pub fn hypothesis(judgement: Text) -> Self {
        Self {
            judgement,
            rule: None,
            premises: Vec::new(),
            is_failure: false,
        }
    }
}
