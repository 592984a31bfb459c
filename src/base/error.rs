//! Why a program has no theorem: one kind, one message, and the places that it concerns.

use super::span::Span;
use crate::kernel::{ReadError, Rejection};
use std::ops::Range;

/// What sort of answer an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The program has no type. Unbound names count.
    IllTyped,
    /// A certificate or an outline does not prove what it claims.
    Rejected,
    /// The text cannot be read.
    Syntax,
    /// The text uses a construct that typeproof does not cover.
    Unsupported,
    /// One of the [`Limits`](crate::Limits) was passed.
    Limit,
    /// The request cannot be carried out, as when a file or a tool is missing.
    Usage,
    /// The kernel rejected typeproof's own derivation, which is a bug in typeproof.
    Internal,
}

/// A refusal, with its cause and its place.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{}", .0.message)]
pub struct Error(pub(crate) Box<Report>);

#[derive(Clone, Debug)]
pub(crate) struct Report {
    pub kind: ErrorKind,
    pub message: String,
    /// Places with what to say at each. The first is the place of the error.
    pub labels: Vec<(Span, String)>,
    pub notes: Vec<String>,
    /// The two types of a clash: the one expected and the one found.
    pub clash: Option<[String; 2]>,
    /// The name and the text that the labels point into, when that is not the program.
    pub source: Option<(String, String)>,
}

impl Error {
    /// What sort of answer this is.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// The bytes of the program at fault, if the fault has a place there.
    pub fn span(&self) -> Option<Range<usize>> {
        let first = self.0.labels.first().filter(|_| self.0.source.is_none());
        first.map(|(span, _)| span.range())
    }

    /// Hints and details, one sentence each.
    pub fn notes(&self) -> &[String] {
        &self.0.notes
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self(Box::new(Report {
            kind,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            clash: None,
            source: None,
        }))
    }

    pub(crate) fn ill_typed(span: Span, message: impl Into<String>) -> Self {
        Self::new(ErrorKind::IllTyped, message).at(span)
    }

    pub(crate) fn syntax(span: Span, message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Syntax, message).at(span)
    }

    /// `construct` is a noun phrase, such as "a functor".
    pub(crate) fn unsupported(span: Span, construct: &str) -> Self {
        Self::new(ErrorKind::Unsupported, format!("unsupported: {construct}")).at(span)
    }

    pub(crate) fn usage(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Usage, message)
    }

    /// The kernel's refusal of a derivation that we made ourselves.
    pub(crate) fn own(rejection: Rejection) -> Self {
        if rejection.is_limit() {
            return rejection.into();
        }
        let message = format!("the kernel rejected our own derivation, at {rejection}");
        Self::new(ErrorKind::Internal, message)
            .note("this is a bug in typeproof, and says nothing about your program")
    }

    pub(crate) fn at(self, span: Span) -> Self {
        self.label(span, "")
    }

    pub(crate) fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        self.0.labels.push((span, text.into()));
        self
    }

    pub(crate) fn note(mut self, text: impl Into<String>) -> Self {
        self.0.notes.push(text.into());
        self
    }

    /// A fault in an assumption or an equation says nothing of whether a program has a type.
    pub(crate) fn without_verdict(mut self) -> Self {
        if self.kind() == ErrorKind::IllTyped {
            self.0.kind = ErrorKind::Usage;
        }
        self
    }

    /// Says which text the labels point into, unless that is already said.
    pub(crate) fn within(mut self, name: &str, text: &str) -> Self {
        self.0
            .source
            .get_or_insert_with(|| (name.into(), text.into()));
        self
    }
}

impl From<Rejection> for Error {
    fn from(rejection: Rejection) -> Self {
        if rejection.is_limit() {
            return Self::new(ErrorKind::Limit, rejection.to_string())
                .note("raise it with --limit work=N");
        }
        Self::new(ErrorKind::Rejected, format!("rejected at {rejection}"))
    }
}

impl From<ReadError> for Error {
    fn from(error: ReadError) -> Self {
        Self::new(ErrorKind::Syntax, error.to_string())
    }
}
