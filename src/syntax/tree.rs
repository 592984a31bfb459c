//! Runs the pest grammar, and keeps what it matched as one flat tree.

use super::lexer::Tokens;
use super::mistakes;
use super::token::Token;
use crate::base::error::Error;
use crate::base::limits::{self, Limits};
use crate::base::span::Span;
use pest::{Parser, Token as Edge};

#[derive(pest_derive::Parser)]
#[grammar = "../grammar/ml.pest"]
#[grammar = "../grammar/ml_tokens.pest"]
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

/// Its own row, and the rows of its descendants.
#[derive(Clone, Copy)]
pub(super) struct Node<'t>(&'t Row, Nodes<'t>);

/// The children of a node that have not been taken yet.
#[derive(Clone, Copy)]
pub(super) struct Nodes<'t> {
    text: &'t &'t str,
    rows: &'t [Row],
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
    /// A whole text by one rule, which becomes the root.
    pub fn parse(rule: Rule, text: &'s str, limits: &Limits) -> Result<Self, Error> {
        let tokens: Tokens = Tokens::new(text);
        with_stack(text, limits, || Self::at(rule, &tokens, 0, limits)).map(|(tree, _)| tree)
    }

    /// What `rule` matches from the token `start` on, and the token after that. The caller
    /// provides the stack.
    pub fn at(
        rule: Rule,
        tokens: &Tokens<'s>,
        start: usize,
        limits: &Limits,
    ) -> Result<(Self, usize), Error> {
        let edges = Grammar::parse(rule, &tokens.codes[start..])
            .map_err(|failure| mistakes::explain(&failure, tokens, start, limits))?
            .tokens();
        let (text, rows) = (tokens.text, Vec::with_capacity(edges.len()));
        let mut tree = Self { text, rows };
        // An unfinished row has its parent's index for a size.
        let (mut at, mut open): (usize, usize) = (start, 0);
        for edge in edges {
            let (Edge::Start { pos, .. } | Edge::End { pos, .. }) = &edge;
            while at < start + pos.pos() {
                tree.leaf(tokens, at);
                at += 1;
            }
            if let Edge::Start { rule, .. } = edge {
                let (span, size) = (tokens.spans[at], open as u32);
                open = tree.rows.len();
                tree.rows.push(Row { rule, span, size });
            } else {
                let size: u32 = (tree.rows.len() - open) as u32;
                let row: &mut Row = &mut tree.rows[open];
                row.span.end = tokens.spans[at.saturating_sub(1)].end;
                open = std::mem::replace(&mut row.size, size) as usize;
            }
        }
        Ok((tree, at))
    }

    /// The commonest leaves are made here, at a fraction of the cost of a rule of pest's.
    fn leaf(&mut self, tokens: &Tokens, at: usize) {
        let rule: Rule = match at {
            _ if tokens.is(at, Token::Name) => Rule::name,
            _ if tokens.is(at, Token::Rec) => Rule::rec,
            _ => return,
        };
        let (span, size) = (tokens.spans[at], 1);
        self.rows.push(Row { rule, span, size });
    }

    /// The root's children.
    pub fn items(&self) -> Nodes<'_> {
        Nodes {
            text: &self.text,
            rows: &self.rows[1..],
        }
    }
}

impl<'t> Node<'t> {
    pub fn rule(self) -> Rule {
        self.0.rule
    }

    pub fn span(self) -> Span {
        self.0.span
    }

    pub fn text(self) -> &'t str {
        &self.1.text[self.span().range()]
    }

    pub fn children(self) -> Nodes<'t> {
        self.1
    }
}

impl<'t> Nodes<'t> {
    pub fn peek(&self) -> Option<Node<'t>> {
        { *self }.next()
    }

    /// The rule of the next child.
    pub fn rule(&self) -> Option<Rule> {
        self.rows.first().map(|row| row.rule)
    }

    pub fn at(&self, rule: Rule) -> bool {
        self.rule() == Some(rule)
    }

    /// The next child, if it is of this rule.
    pub fn accept(&mut self, rule: Rule) -> Option<Node<'t>> {
        if self.at(rule) { self.next() } else { None }
    }

    /// The next children, for as long as they are of this rule, which has no children itself.
    pub fn leaves(&mut self, rule: Rule) -> Self {
        let count: usize = self.rows.iter().take_while(|row| row.rule == rule).count();
        let (rows, rest) = self.rows.split_at(count);
        self.rows = rest;
        Self { rows, ..*self }
    }

    /// From the first to the last, of which there is one.
    pub fn span(mut self) -> Span {
        let first: Span = self.expect().span();
        self.fold(first, |span, node| span.to(node.span()))
    }

    /// The next child, which the grammar guarantees.
    pub fn expect(&mut self) -> Node<'t> {
        self.next().expect("the grammar requires one more child")
    }
}

impl<'t> Iterator for Nodes<'t> {
    type Item = Node<'t>;

    fn next(&mut self) -> Option<Node<'t>> {
        let row: &Row = self.rows.split_off_first()?;
        let rows: &[Row] = self.rows.split_off(..row.size as usize - 1)?;
        Some(Node(row, Nodes { rows, ..*self }))
    }
}

pub(crate) fn too_deep(span: Span, limits: &Limits) -> Error {
    limits::passed("nesting", limits.nesting, "the depth here").at(span)
}
