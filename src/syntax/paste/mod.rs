//! Makes pasted text plain: `typography` from a PDF, and markup from `latex` source.
//!
//! The contents of strings, character literals and comments stay as written. Outside those, valid
//! OCaml has no backslash and nothing but ASCII, so it is never changed. Every place in the plain
//! text maps back to the original.

mod latex;
mod typography;

use super::verbatim::{continues_name, verbatim_length};
use crate::base::error::{Error, Label};
use crate::base::span::Span;
use crate::ir::Program;
use std::borrow::Cow;
use unicode_normalization::char::compose;

/// A text that has been made plain.
pub(crate) struct Plain<'s> {
    pub text: Cow<'s, str>,
    anchors: Vec<Anchor>,
}

/// A place where the two texts agree again after a change.
#[derive(Clone, Copy, Default)]
struct Anchor {
    plain: u32,
    original: u32,
}

/// What to write for the first `length` bytes of the rest of a text.
struct Replacement<'s> {
    length: usize,
    text: Cow<'s, str>,
}

impl<'s> Replacement<'s> {
    fn new(length: usize, text: impl Into<Cow<'s, str>>) -> Self {
        let text: Cow<str> = text.into();
        Self { length, text }
    }
}

impl<'s> Plain<'s> {
    pub fn new(source: &'s str) -> Self {
        let is_latex: bool = latex::is_latex(source);
        if !is_latex && source.is_ascii() {
            return Self::unchanged(source);
        }
        let mut rewriter = Rewriter {
            is_latex,
            is_in_name: false,
            text: String::with_capacity(source.len()),
        };
        let mut anchors: Vec<Anchor> = Vec::new();
        let mut read: usize = 0;
        while let Some(first) = source[read..].chars().next() {
            let replacement: Replacement = rewriter.replacement(first, &source[read..]);
            rewriter.text += &replacement.text;
            read += replacement.length;
            if replacement.length != replacement.text.len() || !replacement.text.is_ascii() {
                anchors.push(Anchor {
                    plain: rewriter.text.len() as u32,
                    original: read as u32,
                });
            }
        }
        Self {
            text: rewriter.text.into(),
            anchors,
        }
    }

    pub(super) fn unchanged(source: &'s str) -> Self {
        Self {
            text: source.into(),
            anchors: Vec::new(),
        }
    }

    /// Where a span of the plain text stands in the original.
    pub fn original(&self, span: Span) -> Span {
        Span {
            start: self.original_offset(span.start),
            end: self.original_offset(span.end),
        }
    }

    fn original_offset(&self, offset: u32) -> u32 {
        let passed: usize = self.anchors.partition_point(|it| it.plain <= offset);
        let (before, after) = self.anchors.split_at(passed);
        let anchor: Anchor = before.last().copied().unwrap_or_default();
        // An offset inside a replacement that is longer than its original must not overshoot.
        let most: u32 = after.first().map_or(u32::MAX, |next| next.original);
        most.min(anchor.original + offset - anchor.plain)
    }

    /// Makes an error in the plain text point into the original.
    pub fn relocate(&self, mut error: Error) -> Error {
        if error.details.source.is_none() {
            for Label { span, .. } in &mut error.details.labels {
                *span = self.original(*span);
            }
        }
        error
    }

    /// Makes a program that was read from the plain text point into the original.
    pub(super) fn relocate_program(&self, program: &mut Program) {
        if self.anchors.is_empty() {
            return;
        }
        for span in &mut program.spans {
            *span = self.original(*span);
        }
        for error in program.notes.boxed_arrays.values_mut() {
            *error = self.relocate(error.clone());
        }
    }
}

/// The plain text so far.
struct Rewriter {
    is_latex: bool,
    /// Whether `text` ends inside a name, where a tick is a prime and begins no character literal.
    is_in_name: bool,
    text: String,
}

impl Rewriter {
    /// What to write for the beginning of `rest`, whose first character is `first`.
    fn replacement<'s>(&mut self, first: char, rest: &'s str) -> Replacement<'s> {
        let is_prime: bool = first == '\'' && self.is_in_name;
        if !is_prime {
            let length: usize = verbatim_length(rest).unwrap_or(rest.len());
            if length > 0 {
                self.is_in_name = false;
                return Replacement::new(length, &rest[..length]);
            }
        }
        let replacement: Replacement = if first.is_ascii() {
            self.ascii_replacement(rest)
        } else {
            self.unicode_replacement(first, rest)
        };
        if let Some(last) = replacement.text.chars().next_back() {
            self.is_in_name = continues_name(last) && (last != '\'' || self.is_in_name);
        }
        replacement
    }

    fn ascii_replacement<'s>(&self, rest: &'s str) -> Replacement<'s> {
        if self.is_latex
            && let Some(replacement) = latex::markup(rest, &self.text)
        {
            return replacement;
        }
        Replacement::new(1, &rest[..1])
    }

    fn unicode_replacement<'s>(&mut self, first: char, rest: &'s str) -> Replacement<'s> {
        if let Some(string) = typography::curly_string(rest) {
            return string;
        }
        let length: usize = first.len_utf8();
        if let Some(symbol) = typography::symbol(first, &self.text) {
            return Replacement::new(length, symbol);
        }
        let previous: Option<char> = self.text.chars().next_back();
        if let Some(accented) = previous.and_then(|letter| compose(letter, first)) {
            self.text.pop();
            return Replacement::new(length, accented.to_string());
        }
        Replacement::new(length, typography::upright(first))
    }
}
