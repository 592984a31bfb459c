//! What an operation hands back: a text, and what there is to say beside it.

use crate::base::error::Error;
use crate::kernel::Theorem;
use std::fmt;

/// The outcome of an operation. A text and errors may come together: the derivation of an
/// ill-typed program is drawn as far as it goes.
#[derive(Debug, Default)]
pub(crate) struct Response {
    /// `None` is not the empty text: it leaves an output file as it was.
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
}

impl fmt::Display for Warning {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(match self {
            Self::Unsound => {
                "--generalize always is unsound with mutable state: \
                 this program may go wrong when run"
            }
        })
    }
}
