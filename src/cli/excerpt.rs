//! A source as it is safe to show in a diagnostic.
//!
//! One line may be megabytes long, and a control character could rewrite the user's screen. So an
//! excerpt keeps only what is near the marked places, and replaces control characters. It keeps
//! every line break, and reports the columns of the source.

use crate::api::position::{self, LineIndex};
use crate::base::span::Span;
use codespan_reporting::files::{Error as FileError, Files};
use std::ops::Range;

/// The bytes that are kept on each side of a marked place, and at the start of a nearby line.
const MARGIN: usize = 100;

/// How many bytes from a marked place the start of a line counts as nearby.
const NEARBY: usize = 1_600;

pub(super) struct Excerpt<'s> {
    name: &'s str,
    source_lines: LineIndex<'s>,
    text: String,
    /// Where each line begins in `text`.
    line_starts: Vec<usize>,
    /// Each character that was kept, and then the end of the source.
    kept: Vec<Offsets>,
}

/// Where one character stands in the source, and where in the excerpt.
#[derive(Clone, Copy)]
struct Offsets {
    source: usize,
    excerpt: usize,
}

impl<'s> Excerpt<'s> {
    pub fn new(name: &'s str, source: &'s str, marked: &[Span]) -> Self {
        let mut excerpt = Self {
            name,
            source_lines: LineIndex::new(source),
            text: String::new(),
            line_starts: vec![0],
            kept: Vec::new(),
        };
        let mut line_start: usize = 0;
        let mut is_in_gap: bool = false;
        for (offset, character) in source.char_indices() {
            if position::ends_line(&source[offset..]) {
                excerpt.keep(offset, "\n");
                excerpt.line_starts.push(excerpt.text.len());
                line_start = offset + 1;
                is_in_gap = false;
            } else if is_wanted(offset, line_start, marked) {
                excerpt.keep(offset, harmless(&source[offset..][..character.len_utf8()]));
                is_in_gap = false;
            } else if !is_in_gap && character != '\r' {
                excerpt.text.push('…');
                is_in_gap = true;
            }
        }
        excerpt.keep(source.len(), "");
        excerpt
    }

    fn keep(&mut self, source_offset: usize, shown: &str) {
        self.kept.push(Offsets {
            source: source_offset,
            excerpt: self.text.len(),
        });
        self.text.push_str(shown);
    }

    /// The bytes of the excerpt that stand for a span of the source.
    pub fn range_of(&self, span: Span) -> Range<usize> {
        let in_excerpt = |offset: u32| {
            self.first_kept(|kept| kept.source >= offset as usize)
                .excerpt
        };
        in_excerpt(span.start)..in_excerpt(span.end)
    }

    /// The first kept character that is far enough on, or else the end.
    fn first_kept(&self, is_far_enough: impl Fn(&Offsets) -> bool) -> Offsets {
        let index: usize = self.kept.partition_point(|kept| !is_far_enough(kept));
        self.kept[index.min(self.kept.len() - 1)]
    }
}

fn is_wanted(offset: usize, line_start: usize, marked: &[Span]) -> bool {
    let reach: usize = if offset - line_start < MARGIN {
        NEARBY
    } else {
        MARGIN
    };
    let is_near = |place: u32| offset.abs_diff(place as usize) < reach;
    marked
        .iter()
        .any(|span| is_near(span.start) || is_near(span.end))
}

/// What to show for one character within a line.
fn harmless(character: &str) -> &str {
    match character {
        "\t" => character,
        // It is the first half of `\r\n`.
        "\r" => "",
        _ if character.starts_with(char::is_control) => "\u{FFFD}",
        _ => character,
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

    fn line_index(&'a self, (): (), offset: usize) -> Result<usize, FileError> {
        Ok(self.line_starts.partition_point(|start| *start <= offset) - 1)
    }

    fn line_range(&'a self, (): (), line: usize) -> Result<Range<usize>, FileError> {
        let start = |line: usize| {
            self.line_starts
                .get(line)
                .copied()
                .unwrap_or(self.text.len())
        };
        Ok(start(line)..start(line + 1))
    }

    fn column_number(&'a self, (): (), _line: usize, offset: usize) -> Result<usize, FileError> {
        let in_source: usize = self.first_kept(|kept| kept.excerpt >= offset).source;
        Ok(self.source_lines.position(in_source).column)
    }
}
