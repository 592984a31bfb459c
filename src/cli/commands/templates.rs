//! `typeproof templates`: writes the built-in templates into a folder, to be edited.

use crate::api::response::Exit;
use crate::base::error::Error;
use crate::cli::destination::{self, Destination};
use crate::render::templates;
use std::path::{Path, PathBuf};

#[derive(clap::Args)]
#[command(after_help = "\
Example:
  typeproof templates mine && $EDITOR mine/macros.tex
  typeproof derive -e 'λx. x' --templates mine -o id.tex")]
pub(crate) struct Arguments {
    /// The folder to write them into, which is made if need be
    #[arg(value_name = "DIR")]
    folder: PathBuf,
    /// Replace templates there that differ from the built-in ones
    #[arg(long)]
    force: bool,
}

pub(crate) fn run(arguments: &Arguments) -> Result<Exit, Error> {
    let folder: &Path = &arguments.folder;
    if !arguments.force {
        check_unedited(folder)?;
    }
    std::fs::create_dir_all(folder)
        .map_err(|cause| Error::usage(format!("cannot make {}: {cause}", folder.display())))?;
    for template in templates::built_in() {
        let path: PathBuf = folder.join(template.name);
        Destination::new(Some(&path), &[])?.write(template.text)?;
        destination::print(format!("{}\n", path.display()))?;
    }
    Ok(Exit::Yes)
}

/// Refuses, before anything is written, a folder in which someone's edits would be lost.
fn check_unedited(folder: &Path) -> Result<(), Error> {
    for template in templates::built_in() {
        let path: PathBuf = folder.join(template.name);
        if std::fs::read(&path).is_ok_and(|old| old != template.text.as_bytes()) {
            let message = format!(
                "{} differs from the built-in template, and is not overwritten",
                path.display()
            );
            return Err(Error::usage(message).note("--force replaces it"));
        }
    }
    Ok(())
}
