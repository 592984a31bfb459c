//! Runs the pest grammar, and keeps what it matched as one flat tree.

use super::mistakes;
use crate::error::{Error, Span};
use crate::limits::{self, Limits};
use pest::{Parser, Token};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/ml.pest"]
pub(super) struct Grammar;

/// The stack that pest takes for one level of nesting, with room to spare.
const STACK_A_LEVEL: usize = if cfg!(debug_assertions) {
    16 << 10
} else {
    1536
};

/// Nodes in preorder. Node 0 is the root.
pub(super) struct Tree<'s> {
    text: &'s str,
    rows: Vec<Row>,
}

#[derive(Clone, Copy)]
struct Row {
    rule: Rule,
    span: Span,
    /// How many rows this node and its descendants take.
    size: u32,
}

#[derive(Clone, Copy)]
pub(super) struct Node<'t> {
    tree: &'t Tree<'t>,
    index: u32,
}

/// The children of a node that have not been taken yet.
#[derive(Clone, Copy)]
pub(super) struct Nodes<'t> {
    next: Node<'t>,
    end: u32,
}

/// Runs a pest parser on a stack deep enough for the nesting that `text` may have. pest notices
/// for itself when that stack runs out. Calls may nest, and then share one stack.
pub(crate) fn with_stack<T>(text: &str, limits: &Limits, parse: impl FnOnce() -> T) -> T {
    let size: usize = text
        .len()
        .min(limits.nesting)
        .saturating_mul(STACK_A_LEVEL)
        .min(2 << 30)
        + (256 << 10);
    stacker::maybe_grow(size, size + (64 << 10), parse)
}

impl<'s> Tree<'s> {
    fn new(text: &'s str) -> Self {
        Self {
            text,
            rows: vec![Row {
                rule: Rule::first,
                span: Span::new(0, text.len()),
                size: 1,
            }],
        }
    }

    /// A whole text by one rule, whose children become the root's.
    pub fn parse(rule: Rule, text: &'s str, limits: &Limits) -> Result<Self, Error> {
        let mut tree = Self::new(text);
        with_stack(text, limits, || tree.append(rule, 0, limits))?;
        Ok(tree)
    }

    /// The phrases of a program from `start`, up to the first that ends at or after `until`. They
    /// become the root's children. pest gets one phrase at a time, since its own record of a parse
    /// is several times the size of ours.
    pub fn phrases(
        text: &'s str,
        start: usize,
        until: usize,
        limits: &Limits,
    ) -> Result<Self, Error> {
        let mut tree = Self::new(text);
        let rule: Rule = if start == 0 { Rule::first } else { Rule::next };
        let mut at: usize = tree.append(rule, start, limits)?;
        while at < until {
            at = tree.append(Rule::next, at, limits)?;
        }
        tree.rows[0].span = Span::new(start, at);
        Ok(tree)
    }

    /// What was read.
    pub fn span(&self) -> Span {
        self.rows[0].span
    }

    /// Matches `rule` at `start`, adds what is inside it, and returns where it ended.
    fn append(&mut self, rule: Rule, start: usize, limits: &Limits) -> Result<usize, Error> {
        let matched = Grammar::parse(rule, &self.text[start..]);
        let tokens = matched
            .map_err(|e| mistakes::explain(&e, self.text, start, limits))?
            .tokens();
        let mut open: Vec<usize> = Vec::new();
        let mut end: usize = start;
        for token in tokens.skip(1) {
            match token {
                Token::Start {
                    rule: Rule::EOI, ..
                }
                | Token::End {
                    rule: Rule::EOI, ..
                } => {}
                Token::Start { rule, pos } => {
                    open.push(self.rows.len());
                    self.rows.push(Row {
                        rule,
                        span: Span::new(start + pos.pos(), 0),
                        size: 0,
                    });
                }
                Token::End { pos, .. } => {
                    end = start + pos.pos();
                    let Some(index) = open.pop() else { break };
                    self.rows[index].size = (self.rows.len() - index) as u32;
                    self.rows[index].span.end = end as u32;
                }
            }
        }
        self.rows[0].size = self.rows.len() as u32;
        Ok(end)
    }

    pub fn items(&self) -> Nodes<'_> {
        Node {
            tree: self,
            index: 0,
        }
        .children()
    }
}

impl<'t> Node<'t> {
    fn row(self) -> &'t Row {
        &self.tree.rows[self.index as usize]
    }

    pub fn rule(self) -> Rule {
        self.row().rule
    }

    pub fn span(self) -> Span {
        self.row().span
    }

    /// Its span without the space that follows its last token.
    pub fn tight(self) -> Span {
        let start: usize = self.span().start as usize;
        Span::new(start, start + self.text().trim_end().len())
    }

    pub fn text(self) -> &'t str {
        &self.tree.text[self.span().range()]
    }

    pub fn children(self) -> Nodes<'t> {
        Nodes {
            next: Node {
                index: self.index + 1,
                ..self
            },
            end: self.index + self.row().size,
        }
    }
}

impl<'t> Nodes<'t> {
    pub fn peek(&self) -> Option<Node<'t>> {
        (self.next.index < self.end).then_some(self.next)
    }

    pub fn at(&self, rule: Rule) -> bool {
        self.peek().is_some_and(|node| node.rule() == rule)
    }

    /// The next child, if it is of this rule.
    pub fn accept(&mut self, rule: Rule) -> Option<Node<'t>> {
        if self.at(rule) { self.next() } else { None }
    }

    /// The next child, which the grammar guarantees.
    pub fn expect(&mut self) -> Node<'t> {
        self.next().expect("the grammar requires one more child")
    }
}

impl<'t> Iterator for Nodes<'t> {
    type Item = Node<'t>;

    fn next(&mut self) -> Option<Node<'t>> {
        let node = self.peek()?;
        self.next.index += node.row().size;
        Some(node)
    }
}

pub(crate) fn too_deep(span: Span, limits: &Limits) -> Error {
    limits::passed("nesting", limits.nesting, "the depth here").at(span)
}
