//! Names as they are written, and the place of a node.

use crate::base::span::Span;

/// A name where it is bound or declared.
#[derive(Clone, Copy)]
pub(crate) struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

/// A name where it is used, perhaps with a module before it.
#[derive(Clone, Copy)]
pub(crate) struct Path<'a> {
    /// All of it, without spaces or parentheses: `map`, `List.map`, `Stdlib.+`.
    pub text: &'a str,
    /// Where in `text` the last name begins.
    pub name_start: usize,
    pub span: Span,
}

impl<'a> Path<'a> {
    pub fn unqualified(text: &'a str, span: Span) -> Self {
        Self {
            text,
            name_start: 0,
            span,
        }
    }

    /// The `Stdlib.List` of `Stdlib.List.map`.
    pub fn module(self) -> Option<&'a str> {
        self.text[..self.name_start].strip_suffix('.')
    }

    /// The `map` of `Stdlib.List.map`.
    pub fn name(self) -> &'a str {
        &self.text[self.name_start..]
    }
}

/// A node of the tree, with its place. The place includes any parentheses around it.
#[derive(Clone, Copy)]
pub(crate) struct Located<Kind> {
    pub kind: Kind,
    pub span: Span,
}
