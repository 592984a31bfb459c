//! System F: checking explicitly typed programs, and elaborating ML derivations into them.
//!
//! There are two ways to a certificate. `check` types a text that `parse` has read, and `elaborate`
//! translates an ML theorem. Both write through `builder`, and neither is trusted: only the System F
//! kernel turns what they build into a theorem.
//!
//! System F has no prelude of its own. `prelude` consults ML's, and `translation` carries ML's types
//! over.

mod builder;
mod check;
mod elaborate;
mod parse;
mod prelude;
mod translation;

pub(crate) use check::{Assumptions, Checked, check, check_with_spans};
pub(crate) use elaborate::elaborate;
pub(crate) use prelude::is_standard_type;
