//! What every other layer needs: places in a text, errors, limits and the options of a run.

pub(crate) mod error;
pub(crate) mod limits;
pub(crate) mod options;
pub(crate) mod span;
pub(crate) mod stack;
pub(crate) mod wording;
