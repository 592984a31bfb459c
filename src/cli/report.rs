//! Diagnostics: `file:line:column:`, the message, and the source with its place underlined.

use super::{Exit, output};
use crate::base::error::Error;
use crate::base::span::Span;
use crate::kernel::Theorem;
use codespan_reporting::diagnostic::{Diagnostic, Label, LabelStyle};
use codespan_reporting::files::{Error as FileError, Files};
use codespan_reporting::term::{self, termcolor};
use std::io::Write;
use std::ops::Range;

/// How much of a long line is shown on each side of a place, in bytes.
const MARGIN: usize = 100;

/// Shows an error on standard error, and returns its exit code.
pub(super) fn error(error: &Error) -> Exit {
    let _ = std::io::stderr().write_all(&text(error, output::is_coloured(&std::io::stderr())));
    Exit::from(error)
}

pub(super) fn warn(message: &str) {
    let _ = writeln!(std::io::stderr(), "warning: {message}");
}

/// Says so if a theorem holds only in a system that is unsound for its program.
pub(super) fn warn_if_unsound(theorem: &Theorem) {
    if theorem.is_unsound() {
        warn_of_unsoundness();
    }
}

pub(super) fn warn_of_unsoundness() {
    warn("--generalize always is unsound with mutable state: this program may go wrong when run");
}

/// Where the lines of a text begin.
pub(super) struct Lines<'t>(&'t str, Vec<usize>);

impl<'t> Lines<'t> {
    pub fn new(text: &'t str) -> Self {
        let ends = text
            .match_indices(['\n', '\r'])
            .filter(|(at, _)| !text[*at..].starts_with("\r\n"));
        Self(
            text,
            [0].into_iter().chain(ends.map(|(at, _)| at + 1)).collect(),
        )
    }

    /// The line and the column of a byte, each from 1. A column counts characters.
    pub fn position(&self, byte: usize) -> (usize, usize) {
        let byte: usize = self.0.floor_char_boundary(byte);
        let line: usize = self.1.partition_point(|start| *start <= byte);
        (line, self.0[self.1[line - 1]..byte].chars().count() + 1)
    }
}

fn text(error: &Error, coloured: bool) -> Vec<u8> {
    let report = &error.0;
    let mut out = if coloured {
        termcolor::Buffer::ansi()
    } else {
        termcolor::Buffer::no_color()
    };
    let (name, source): (&str, &str) = report.source.as_ref().map_or(("", ""), |(n, t)| (n, t));
    let spans: Vec<Span> = report.labels.iter().map(|label| label.0).collect();
    let excerpt = Excerpt::new(name, source, &spans);
    let mut diagnostic = Diagnostic::error().with_message(shortened(&report.message));
    if report.source.is_some() {
        let _ = match spans
            .first()
            .map(|span| Lines::new(source).position(span.start as usize))
        {
            Some((line, column)) => write!(out, "{name}:{line}:{column}: "),
            None => write!(out, "{name}: "),
        };
        for (i, (span, text)) in report.labels.iter().enumerate() {
            let style = if i == 0 {
                LabelStyle::Primary
            } else {
                LabelStyle::Secondary
            };
            let range = excerpt.offset(span.start as usize)..excerpt.offset(span.end as usize);
            diagnostic
                .labels
                .push(Label::new(style, (), range).with_message(text));
        }
    }
    diagnostic.notes.clone_from(&report.notes);
    let _ = term::emit_to_write_style(&mut out, &term::Config::default(), &excerpt, &diagnostic);
    out.into_inner()
}

/// A message without the middle of an enormous name or type that it quotes.
fn shortened(message: &str) -> String {
    const KEPT: usize = 4 * MARGIN;
    if message.len() <= 4 * KEPT {
        return message.into();
    }
    let (head, tail) = (
        message.floor_char_boundary(KEPT),
        message.ceil_char_boundary(message.len() - KEPT),
    );
    format!("{}…{}", &message[..head], &message[tail..])
}

/// A source as it is safe to show: long lines cut down to the places marked, and control
/// characters replaced. Its lines and columns are still those of the source.
struct Excerpt<'s> {
    name: &'s str,
    source: &'s str,
    text: String,
    /// For each character kept, its offset in the source and in `text`.
    offsets: Vec<(usize, usize)>,
    lines: Vec<usize>,
}

impl<'s> Excerpt<'s> {
    fn new(name: &'s str, source: &'s str, spans: &[Span]) -> Self {
        let places: Vec<usize> = spans
            .iter()
            .flat_map(|s| [s.start, s.end])
            .map(|p| p as usize)
            .collect();
        let mut excerpt = Self {
            name,
            source,
            text: String::new(),
            offsets: Vec::new(),
            lines: vec![0],
        };
        let (mut line_start, mut cut) = (0, false);
        for (at, c) in source.char_indices() {
            let distance: usize = places
                .iter()
                .map(|place| place.abs_diff(at))
                .min()
                .unwrap_or(usize::MAX);
            let ends_line = c == '\n' || c == '\r' && !source[at..].starts_with("\r\n");
            let kept = distance < MARGIN || distance < 16 * MARGIN && at - line_start < MARGIN;
            if kept || ends_line {
                excerpt.offsets.push((at, excerpt.text.len()));
            }
            match c {
                _ if ends_line => {
                    excerpt.text.push('\n');
                    excerpt.lines.push(excerpt.text.len());
                    line_start = at + 1;
                }
                '\r' => {}
                _ if !kept => excerpt.text.extend((!cut).then_some('…')),
                _ if c.is_control() && c != '\t' => excerpt.text.push(char::REPLACEMENT_CHARACTER),
                _ => excerpt.text.push(c),
            }
            cut = !kept && !ends_line;
        }
        excerpt.offsets.push((source.len(), excerpt.text.len()));
        excerpt
    }

    fn offset(&self, byte: usize) -> usize {
        let index = self.offsets.partition_point(|(from, _)| *from < byte);
        self.offsets
            .get(index)
            .map_or(self.text.len(), |(_, to)| *to)
    }
}

impl<'a> Files<'a> for Excerpt<'a> {
    type FileId = ();
    type Name = &'a str;
    type Source = &'a str;

    fn name(&'a self, (): ()) -> Result<&'a str, FileError> {
        Ok(self.name)
    }

    fn source(&'a self, (): ()) -> Result<&'a str, FileError> {
        Ok(&self.text)
    }

    fn line_index(&'a self, (): (), byte: usize) -> Result<usize, FileError> {
        Ok(self.lines.partition_point(|start| *start <= byte) - 1)
    }

    fn line_range(&'a self, (): (), line: usize) -> Result<Range<usize>, FileError> {
        let start = |line: usize| self.lines.get(line).copied().unwrap_or(self.text.len());
        Ok(start(line)..start(line + 1))
    }

    fn column_number(&'a self, (): (), _: usize, byte: usize) -> Result<usize, FileError> {
        let index = self.offsets.partition_point(|(_, to)| *to < byte);
        Ok(Lines::new(self.source)
            .position(self.offsets.get(index).map_or(self.source.len(), |o| o.0))
            .1)
    }
}
