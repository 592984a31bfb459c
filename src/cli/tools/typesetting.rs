//! The formats that are made from a LaTeX document by other programs.

use super::job::{Job, PDF_FILE};
use super::{poppler, tex};
use crate::base::error::Error;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Typeset {
    Pdf,
    Svg,
    Png,
}

impl Typeset {
    /// Its name in a message.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Pdf => "a PDF",
            Self::Svg => "an SVG",
            Self::Png => "a PNG",
        }
    }

    /// The bytes of a file in this format.
    pub fn make(self, document: &str) -> Result<Vec<u8>, Error> {
        let job = Job::new(self.noun())?;
        tex::typeset(&job, document)?;
        match self {
            Self::Pdf => job.read(PDF_FILE),
            Self::Svg => poppler::svg(&job),
            Self::Png => poppler::png(&job),
        }
    }
}
