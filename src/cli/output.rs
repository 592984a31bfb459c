//! Where results go: standard output, or a file that is replaced whole or not at all.

use crate::base::error::Error;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

/// Writes to standard output. A reader that has gone away is no error.
pub(super) fn print(bytes: impl AsRef<[u8]>) -> Result<(), Error> {
    let mut out = io::stdout().lock();
    match out.write_all(bytes.as_ref()).and_then(|()| out.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(Error::usage(format!(
            "cannot write to standard output: {cause}"
        ))),
        _ => Ok(()),
    }
}

/// Writes to `target`, or to standard output if there is none or it is `-`.
pub(super) fn write(
    target: Option<&Path>,
    bytes: impl AsRef<[u8]>,
    inputs: &[PathBuf],
) -> Result<(), Error> {
    let Some(path) = target.filter(|path| *path != Path::new("-")) else {
        return print(bytes);
    };
    let name = path.display();
    // A link is followed, so that the file it names is replaced and the link stays.
    let real: PathBuf = path.canonicalize().unwrap_or_else(|_| path.into());
    if inputs
        .iter()
        .any(|input| input.canonicalize().is_ok_and(|input| input == real))
    {
        return Err(Error::usage(format!(
            "{name} is an input, and is not overwritten"
        )));
    }
    replace(&real, bytes.as_ref())
        .map_err(|cause| Error::usage(format!("cannot write {name}: {cause}")))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old = std::fs::metadata(path).ok();
    // A device or a pipe cannot be replaced, only written to.
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return std::fs::write(path, bytes);
    }
    let folder: &Path = path
        .parent()
        .filter(|p| !p.as_os_str().is_empty())
        .unwrap_or(Path::new("."));
    folder.metadata()?;
    // Opened by us, so that it gets the permissions of any new file rather than private ones.
    let mut file = tempfile::Builder::new()
        .prefix(".typeproof")
        .make_in(folder, |path| std::fs::File::create_new(path))?;
    if let Some(old) = old {
        file.as_file().set_permissions(old.permissions())?;
    }
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(path)
        .map(drop)
        .map_err(|failure| failure.error)
}

/// Whether to colour what goes to a stream: only on a terminal, and never under NO_COLOR.
pub(super) fn is_coloured(stream: &impl IsTerminal) -> bool {
    let unwanted = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    stream.is_terminal() && !unwanted && std::env::var_os("TERM").is_none_or(|term| term != "dumb")
}
