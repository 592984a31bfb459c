//! Types, terms and declarations, as formulas and as plain text.
//!
//! A [`Printer`] turns the rows of a certificate into [`Formulas`], once each and with the fewest
//! parentheses, in some [`Style`]. A [`Layout`] measures formulas in a medium, shortens them, and
//! breaks them into lines.
//!
//! - `formula`, `layout` and `style` know nothing of terms or types.
//! - `names`, `hints` and `type_syntax` are the building blocks that ML and System F share.
//! - `printer` has the printer's state. `variables` and `type_names` choose its names, and `types`,
//!   `terms`, `sexp` and `declarations` build its formulas.
//! - `show`, `program` and `signature` give strings.
//! - `system_f` prints System F's certificates, whose types have binders inside them.
//!
//! A certificate may come from anyone, and the kernel does not look at its names. So this folder
//! keeps one invariant: **no name can make a printed type or signature say something else.** A
//! hint is used only if it is a plain variable name that is still free, a weak variable is told
//! from a quantified one, a hidden type has a number, and a name that is not a name is quoted.

mod declarations;
pub(crate) mod formula;
mod hints;
mod layout;
mod names;
mod printer;
mod program;
mod sexp;
mod show;
pub(crate) mod signature;
pub(crate) mod style;
pub(crate) mod system_f;
mod terms;
mod type_names;
mod type_syntax;
mod types;
mod usage;
mod variables;

pub(crate) use formula::{Formula, Formulas, Gap, Kind, Piece, Sort, indexed};
pub(crate) use layout::{Columns, Layout, Line, Metrics, Token, Width};
pub(crate) use printer::Printer;
pub(crate) use program::program;
pub use style::Notation;
pub(crate) use style::Style;
