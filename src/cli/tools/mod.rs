//! The other programs that typeproof runs: TeX for a PDF, poppler for a picture of that PDF, and
//! the type checker that `fuzz --against` names.

pub(super) mod checker;
mod job;
mod poppler;
mod tex;
pub(super) mod typesetting;
