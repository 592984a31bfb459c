//! Figures and certificates as documents.

pub(crate) mod json;
pub(crate) mod templates;

use crate::error::Error;
use crate::figure::{Figure, view::View};

/// Fits a figure and writes it in the view's format.
pub(crate) fn figure(_figure: Figure, _view: &View) -> Result<String, Error> {
    Err(Error::usage("drawing is not built yet"))
}
