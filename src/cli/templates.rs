//! `typeproof templates`: writes the built-in templates into a folder, to be edited.

use super::{Exit, Outcome, output};
use crate::base::error::Error;
use crate::render::templates::BUILT_IN;
use std::path::PathBuf;

#[derive(clap::Args)]
#[command(after_help = "\
Example:
  typeproof templates mine && $EDITOR mine/macros.tex
  typeproof derive -e 'λx. x' --templates mine -o id.tex")]
pub(super) struct Arguments {
    /// The folder to write them into, which is made if need be
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Replace templates there that differ from the built-in ones
    #[arg(long)]
    force: bool,
}

pub(super) fn run(Arguments { folder, force }: Arguments) -> Outcome {
    let is_edited = |(name, text): &&(&str, &str)| {
        std::fs::read(folder.join(name)).is_ok_and(|old| old != text.as_bytes())
    };
    if let Some((name, _)) = BUILT_IN.iter().find(is_edited).filter(|_| !force) {
        let message = format!(
            "{} differs from the built-in template, and is not overwritten",
            folder.join(name).display()
        );
        return Err(Error::usage(message).note("--force replaces it"));
    }
    std::fs::create_dir_all(&folder)
        .map_err(|cause| Error::usage(format!("cannot make {}: {cause}", folder.display())))?;
    for (name, text) in BUILT_IN {
        let path: PathBuf = folder.join(name);
        output::write(Some(&path), text, &[])?;
        output::print(format!("{}\n", path.display()))?;
    }
    Ok(Exit::Yes)
}
