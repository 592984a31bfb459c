//! What an operation hands back: a text, and what there is to say beside it.

use crate::base::error::{Error, ErrorKind};
use crate::kernel::Theorem;
use std::fmt;

/// The outcome of an operation. A text and errors may come together: the derivation of an
/// ill-typed program is drawn as far as it goes.
#[derive(Debug, Default)]
pub(crate) struct Response {
    /// The result, if there is one. An empty text is a result: an empty file has no types.
    pub text: Option<String>,
    pub warnings: Vec<Warning>,
    /// The answer is yes only if there are none.
    pub errors: Vec<Error>,
}

/// Something that the reader of a result should know, and that does not change the answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Warning {
    /// The theorem holds only in a system that is unsound for its program.
    Unsound,
    /// No way of fitting made the figure narrow enough.
    TooWide,
}

/// The answer in a word, numbered as the exit codes are. Of several, the greatest stands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Exit {
    Yes = 0,
    No = 1,
    CannotSay = 2,
    Bug = 3,
}

impl Response {
    /// Runs an operation that adds warnings and errors as it goes, and ends in a text or in one
    /// last error.
    pub(super) fn collect(operation: impl FnOnce(&mut Self) -> Result<String, Error>) -> Self {
        let mut response = Self::default();
        match operation(&mut response) {
            Ok(text) => response.text = Some(text),
            Err(error) => response.errors.push(error),
        }
        response
    }

    pub(super) fn warn_if_unsound(&mut self, theorem: &Theorem) {
        if theorem.is_unsound() {
            self.warnings.push(Warning::Unsound);
        }
    }

    /// Passes each error through `change`.
    pub(super) fn map_errors(mut self, change: impl FnMut(Error) -> Error) -> Self {
        self.errors = self.errors.into_iter().map(change).collect();
        self
    }
}

impl From<Error> for Response {
    fn from(error: Error) -> Self {
        Self {
            errors: vec![error],
            ..Self::default()
        }
    }
}

impl From<String> for Response {
    fn from(text: String) -> Self {
        Self {
            text: Some(text),
            ..Self::default()
        }
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Unsound => {
                "--generalize always is unsound with mutable state: \
                 this program may go wrong when run"
            }
            Self::TooWide => {
                "a tree is wider than the page: give it more --width, or allow more ways of fitting"
            }
        })
    }
}

impl Exit {
    /// The answer of an operation that ended with these errors.
    pub fn of(errors: &[Error]) -> Self {
        errors.iter().map(Self::from).max().unwrap_or(Self::Yes)
    }
}

impl From<&Error> for Exit {
    fn from(error: &Error) -> Self {
        match error.kind() {
            ErrorKind::IllTyped | ErrorKind::Rejected => Self::No,
            ErrorKind::Syntax | ErrorKind::Unsupported | ErrorKind::Limit | ErrorKind::Usage => {
                Self::CannotSay
            }
            ErrorKind::Internal => Self::Bug,
        }
    }
}
