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
#[error("{}", .details.message)]
pub struct Error {
    /// Boxed, so that a `Result` stays small on the paths where nothing goes wrong.
    pub(crate) details: Box<Details>,
}

#[derive(Clone, Debug)]
pub(crate) struct Details {
    pub kind: ErrorKind,
    pub message: String,
    /// The first is the place of the error, and the others explain it.
    pub labels: Vec<Label>,
    pub notes: Vec<String>,
    pub clash: Option<TypeClash>,
    /// The text that the labels point into. Without one, that is the program.
    pub source: Option<NamedText>,
}

/// A place in a text, with what to say there, if anything.
#[derive(Clone, Debug)]
pub(crate) struct Label {
    pub span: Span,
    pub remark: String,
}

/// Two types that should have been one, as printed.
#[derive(Clone, Debug)]
pub(crate) struct TypeClash {
    pub expected: String,
    pub found: String,
}

#[derive(Clone, Debug)]
pub(crate) struct NamedText {
    /// A file's name, or a flag such as `--assume`.
    pub name: String,
    pub text: String,
}

impl Error {
    /// What sort of answer this is.
    pub fn kind(&self) -> ErrorKind {
        self.details.kind
    }

    /// The bytes of the program at fault, if the fault has a place there.
    pub fn span(&self) -> Option<Range<usize>> {
        if self.details.source.is_some() {
            return None;
        }
        self.details.labels.first().map(|label| label.span.range())
    }

    /// Hints and details, one sentence each.
    pub fn notes(&self) -> &[String] {
        &self.details.notes
    }

    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        let details = Box::new(Details {
            kind,
            message: message.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            clash: None,
            source: None,
        });
        Self { details }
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

    /// Adds a place, with nothing to say there.
    pub(crate) fn at(self, span: Span) -> Self {
        self.label(span, "")
    }

    pub(crate) fn label(mut self, span: Span, remark: impl Into<String>) -> Self {
        let remark: String = remark.into();
        self.details.labels.push(Label { span, remark });
        self
    }

    pub(crate) fn note(mut self, text: impl Into<String>) -> Self {
        self.details.notes.push(text.into());
        self
    }

    /// A fault in an assumption or an equation says nothing of whether a program has a type.
    pub(crate) fn without_verdict(mut self) -> Self {
        if self.kind() == ErrorKind::IllTyped {
            self.details.kind = ErrorKind::Usage;
        }
        self
    }

    /// Says which text the labels point into, unless that is already said.
    pub(crate) fn within(mut self, name: &str, text: &str) -> Self {
        self.details.source.get_or_insert_with(|| NamedText {
            name: name.into(),
            text: text.into(),
        });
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
