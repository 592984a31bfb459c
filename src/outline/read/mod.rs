//! The text of an outline to a [`Document`].
//!
//! The grammar says what kind each line is. `lines` gathers the lines into items, `indentation`
//! makes trees of the steps, and `system_line` reads the one line that decides how the others are
//! read. No term or type is read here.

mod indentation;
mod lines;
mod system_line;

pub(super) use system_line::with_system_line;

use super::document::Document;
use super::grammar::{context_entries, is_comment_line};
use crate::base::error::Error;
use crate::base::limits::Limits;
use crate::base::options::Language;
use crate::syntax::{self, paste::Plain};

/// The ways to write `⊢`, before a text is made plain.
const TURNSTILES: [&str; 5] = ["⊢", "⊦", "├", "|-", "\\vdash"];

/// What is left of a comment line by [`without_comment_lines`], apart from spaces.
const WIPED_COMMENT: char = '#';

pub(super) fn document<'t>(text: &'t str, limits: &Limits) -> Result<Document<'t>, Error> {
    let mut document = Document::new(text);
    lines::read_into(&mut document, limits)?;
    Ok(document)
}

/// Whether a text is meant as an outline rather than as a program: it has a step before any line
/// that an outline cannot have.
pub(crate) fn recognizes(source: &str, limits: &Limits) -> bool {
    if source.len() > limits.input || !TURNSTILES.iter().any(|sign| source.contains(sign)) {
        return false;
    }
    let text: String = without_comment_lines(source);
    let plain: Plain = syntax::make_plain(&text, Language::default());
    let mut document = Document::new(&plain.text);
    // A later line may be malformed, and the text is an outline all the same.
    let _ = lines::read_into(&mut document, limits);
    let Some(first) = document.judgements.first() else {
        return false;
    };
    // A program may define `|-` as an operator, but what stands around it is then no judgement.
    let has_context: bool = context_entries(document.slice(first.context), limits).is_ok();
    has_context && (first.rule.is_some() || !first.colons.is_empty())
}

/// The text with its comment lines wiped, since a quote in one would seem to begin a string. Every
/// other byte keeps its place.
pub(super) fn without_comment_lines(text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    for line in text.split_inclusive(['\n', '\r']) {
        let content: &str = line.trim_end_matches(['\n', '\r']);
        if is_comment_line(content) {
            // A blank line would begin a new paragraph, so the line stays a comment.
            kept.push(WIPED_COMMENT);
            kept += &" ".repeat(content.len() - 1);
            kept += &line[content.len()..];
        } else {
            kept += line;
        }
    }
    kept
}

/// Whether a character is one of those that blank lines and wiped comments consist of.
fn is_filler(character: char) -> bool {
    character == WIPED_COMMENT || character.is_whitespace()
}
