//! Warnings and errors on standard error: `file:line:column:`, the message, and the source with
//! its places underlined.
//!
//! A failure to write there is ignored, since there is nowhere left to report it.

use super::excerpt::Excerpt;
use super::terminal;
use crate::api::position::{LineIndex, Position};
use crate::api::response::Warning;
use crate::base::error::{self, Error, NamedText};
use crate::base::span::Span;
use codespan_reporting::diagnostic::{Diagnostic, Label, LabelStyle};
use codespan_reporting::term::{self, termcolor::Buffer};
use std::io::{self, Write};

/// A message of more bytes than this quotes an enormous name or type, and loses its middle.
const LONGEST_MESSAGE: usize = 1_600;

/// The bytes that are kept at each end of such a message.
const KEPT_AT_EACH_END: usize = 400;

pub(super) fn show_warning(warning: Warning) {
    let _ = writeln!(io::stderr(), "warning: {warning}");
}

pub(super) fn show_error(error: &Error) {
    let mut buffer: Buffer = if terminal::has_colors() {
        Buffer::ansi()
    } else {
        Buffer::no_color()
    };
    write_error(error, &mut buffer);
    // One write keeps the lines together when several processes share a terminal.
    let _ = io::stderr().write_all(buffer.as_slice());
}

fn write_error(error: &Error, buffer: &mut Buffer) {
    let details = &error.details;
    let mut diagnostic: Diagnostic<()> = Diagnostic::error()
        .with_message(shortened(&details.message))
        .with_notes(details.notes.clone());
    let Some(NamedText { name, text }) = &details.source else {
        return emit(&diagnostic, &Excerpt::new("", "", &[]), buffer);
    };
    let spans: Vec<Span> = details.labels.iter().map(|label| label.span).collect();
    let excerpt = Excerpt::new(name, text, &spans);
    for error::Label { span, remark } in &details.labels {
        let style: LabelStyle = if diagnostic.labels.is_empty() {
            LabelStyle::Primary
        } else {
            LabelStyle::Secondary
        };
        let label = Label::new(style, (), excerpt.range_of(*span));
        diagnostic.labels.push(label.with_message(remark));
    }
    // Editors find an error by this prefix, as they do a compiler's.
    let _ = match spans.first() {
        Some(span) => {
            let Position { line, column } = LineIndex::new(text).position(span.start as usize);
            write!(buffer, "{name}:{line}:{column}: ")
        }
        None => write!(buffer, "{name}: "),
    };
    emit(&diagnostic, &excerpt, buffer);
}

fn emit(diagnostic: &Diagnostic<()>, excerpt: &Excerpt, buffer: &mut Buffer) {
    let _ = term::emit_to_write_style(buffer, &term::Config::default(), excerpt, diagnostic);
}

fn shortened(message: &str) -> String {
    if message.len() <= LONGEST_MESSAGE {
        return message.into();
    }
    let head: &str = &message[..message.floor_char_boundary(KEPT_AT_EACH_END)];
    let tail: &str = &message[message.ceil_char_boundary(message.len() - KEPT_AT_EACH_END)..];
    format!("{head}…{tail}")
}
