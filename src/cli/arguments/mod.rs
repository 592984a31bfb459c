//! The flags that several commands share, in groups, each with what it means to the library.
//!
//! A doc comment on a field or a variant here is its text in `--help`. The groups themselves have
//! none, since clap would show it in place of the description of the command.

pub(super) mod format;
pub(super) mod input;
mod length;
pub(super) mod limits;
pub(super) mod output;
pub(super) mod typing;

use std::path::Path;

/// A file's extension in lower case, which is empty if it has none.
fn extension_of(path: &Path) -> String {
    let extension = path.extension().unwrap_or_default();
    extension.to_string_lossy().to_lowercase()
}
