//! Derivations that someone typed, turned into certificates for the kernel.
//!
//! ```text
//! text ─ read ─▶ document ─ build ─▶ certificate ─ kernel ─▶ theorem
//!                             │                      │
//!                             └─────▶ explain ◀──────┘
//! ```
//!
//! `read` knows the layout of an outline, and nothing of typing. It makes a `document`: trees of
//! judgements, whose parts are still text. `build` knows the rules, and nothing of layout. It turns
//! each judgement into steps of the kernel, and `explain` says why a judgement does not follow.
//! `proof` runs these on one document. `grammar`, `assumptions` and `equality` are shared.
//!
//! Nothing is inferred and nothing is corrected. Each judgement is compared with what the rule
//! below it needs, and each type goes to the kernel as it was written. So a step that the theorem
//! does not bear out is refused, even if the term has the type claimed.

mod assumptions;
mod build;
mod document;
mod equality;
mod explain;
mod grammar;
mod proof;
mod read;

pub(crate) use proof::Proof;
pub(crate) use read::recognizes;

use crate::base::error::Error;
use crate::base::options::Options;
use crate::syntax::{self, paste::Plain};

/// Checks an outline. It proves one theorem, or one for each derivation if these define nothing
/// and have contexts of their own. An error points into `source`.
pub(crate) fn check(source: &str, options: &Options) -> Result<Vec<Proof>, Error> {
    check_all(source, options, 1).map_err(|mut errors| errors.remove(0))
}

/// As [`check`], but goes on to find up to `most_errors` wrong steps, in the order of their lines.
pub(crate) fn check_all(
    source: &str,
    options: &Options,
    most_errors: usize,
) -> Result<Vec<Proof>, Vec<Error>> {
    let alone = |error: Error| vec![error];
    options.limits.admit(source, "outline").map_err(alone)?;
    let text: String = read::without_comment_lines(source);
    let options: Options = read::with_system_line(&text, options).map_err(alone)?;
    let plain: Plain = syntax::make_plain(&text, options.language);
    let proofs = match read::document(&plain.text, &options.limits) {
        Ok(document) => proof::prove_all(&document, &options, most_errors),
        Err(error) => Err(alone(error)),
    };
    proofs.map_err(|errors| {
        let relocated = errors.into_iter().map(|error| plain.relocate(error));
        relocated.collect()
    })
}
