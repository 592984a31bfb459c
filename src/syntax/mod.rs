//! Text to terms with spans, and the prelude's signatures.

pub(crate) mod decode;
pub(crate) mod operators;
