//! Where a result goes: a stream, which is added to, or a file, which is replaced whole.
//!
//! `-o` reaches what a shell's `>` would reach, and refuses what it would refuse. Unlike `>`, it
//! loses nothing on the way: not an input, not what a stream already holds, and not the old
//! content of a file when the new content cannot be finished.

use super::process::TemporaryFolder;
use super::source::Source;
use crate::base::error::Error;
use same_file::Handle;
use std::fs::{self, File, Metadata};
use std::io::{self, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

/// How many symbolic links in a row are followed, as in Linux.
const MOST_LINKS: usize = 40;

/// What the argument of `-o` turns out to name.
pub(super) struct Destination {
    /// The argument as it was written, for messages.
    name: String,
    target: Target,
}

enum Target {
    StandardOutput,
    StandardError,
    /// A pipe, a device or another open descriptor. Replacing it would cut off its reader.
    Stream(PathBuf),
    /// A regular file, or a name that is still free. It is not a link.
    File(PathBuf),
}

/// Writes to standard output.
pub(super) fn print(bytes: impl AsRef<[u8]>) -> Result<(), Error> {
    write_to_stream(io::stdout().lock(), bytes.as_ref())
        .map_err(|cause| cannot_write("to standard output", &cause))
}

/// Whether `-o` was left out, or given as `-`.
pub(super) fn means_standard_output(path: Option<&Path>) -> bool {
    path.is_none_or(|path| path == Path::new("-"))
}

impl Destination {
    /// Finds what a path names, and refuses it if it is one of the inputs.
    pub fn new(path: Option<&Path>, inputs: &[Source]) -> Result<Self, Error> {
        let Some(path) = path.filter(|_| !means_standard_output(path)) else {
            return Ok(Self {
                name: "to standard output".into(),
                target: Target::StandardOutput,
            });
        };
        let name: String = path.display().to_string();
        if let Some(file) = regular_file(path)
            && inputs.iter().any(|input| is_read_from(*input, &file))
        {
            let message = format!("{name} is an input, and is not overwritten");
            return Err(Error::usage(message));
        }
        match target_of(path) {
            Ok(target) => Ok(Self { name, target }),
            Err(cause) => Err(cannot_write(&name, &cause)),
        }
    }

    /// Whether the result will be a file of its own, beside which others can be put.
    pub fn is_file(&self) -> bool {
        matches!(self.target, Target::File(_))
    }

    pub fn is_terminal(&self) -> bool {
        match self.target {
            Target::StandardOutput => io::stdout().is_terminal(),
            Target::StandardError => io::stderr().is_terminal(),
            Target::Stream(_) | Target::File(_) => false,
        }
    }

    pub fn write(&self, bytes: impl AsRef<[u8]>) -> Result<(), Error> {
        let bytes: &[u8] = bytes.as_ref();
        let written: io::Result<()> = match &self.target {
            Target::StandardOutput => write_to_stream(io::stdout().lock(), bytes),
            Target::StandardError => write_to_stream(io::stderr().lock(), bytes),
            Target::Stream(path) => {
                let stream = File::options().append(true).open(path);
                stream.and_then(|stream| write_to_stream(stream, bytes))
            }
            Target::File(path) => replace(path, bytes),
        };
        written.map_err(|cause| cannot_write(&self.name, &cause))
    }
}

fn cannot_write(name: &str, cause: &io::Error) -> Error {
    Error::usage(format!("cannot write {name}: {cause}"))
}

/// The identity of a regular file, which is the same by every name and link. Anything else is
/// left unopened, since opening a named pipe waits for its other end.
fn regular_file(path: &Path) -> Option<Handle> {
    if !path.is_file() {
        return None;
    }
    Handle::from_path(path).ok()
}

fn is_read_from(input: Source, file: &Handle) -> bool {
    let input: Option<Handle> = match input {
        Source::Term(_) => None,
        Source::StandardInput => Handle::stdin().ok(),
        Source::File(path) => regular_file(path),
    };
    input.as_ref() == Some(file)
}

fn target_of(path: &Path) -> io::Result<Target> {
    // The system follows the links first, so that its refusal to follow one stands.
    let is_special: bool = metadata_if_any(path)?.is_some_and(|found| !found.is_file());
    // In `-o log >> log`, the shell has opened the file and means it to be added to.
    if let Some(file) = regular_file(path) {
        if Handle::stdout().is_ok_and(|stream| stream == file) {
            return Ok(Target::StandardOutput);
        }
        if Handle::stderr().is_ok_and(|stream| stream == file) {
            return Ok(Target::StandardError);
        }
    }
    // One link at a time, because a descriptor may be on the way and the last name may be free.
    let mut path: PathBuf = path.into();
    for _ in 0..=MOST_LINKS {
        if let Some(descriptor) = descriptor_at(&path) {
            return Ok(descriptor);
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder_of(&path).join(next),
            Err(_) if is_special => return Ok(Target::Stream(path)),
            Err(_) => return Ok(Target::File(path)),
        }
    }
    Err(io::Error::other("too many levels of symbolic links"))
}

/// The open descriptor that a path such as `/dev/fd/3` or `/proc/self/fd/1` stands for.
fn descriptor_at(path: &Path) -> Option<Target> {
    let folder: PathBuf = folder_of(path).canonicalize().ok()?;
    // Our own two are used as they are: they may be sockets, which cannot be opened again.
    if fs::canonicalize("/dev/fd").is_ok_and(|own| own == folder) {
        return Some(match path.file_name()?.to_str()? {
            "1" => Target::StandardOutput,
            "2" => Target::StandardError,
            _ => Target::Stream(path.into()),
        });
    }
    let is_of_some_process: bool = folder.starts_with("/proc") && folder.ends_with("fd");
    is_of_some_process.then(|| Target::Stream(path.into()))
}

fn folder_of(path: &Path) -> &Path {
    match path.parent() {
        Some(folder) if folder != Path::new("") => folder,
        _ => Path::new("."),
    }
}

fn metadata_if_any(path: &Path) -> io::Result<Option<Metadata>> {
    match fs::metadata(path) {
        Ok(metadata) => Ok(Some(metadata)),
        Err(cause) if cause.kind() == ErrorKind::NotFound => Ok(None),
        Err(cause) => Err(cause),
    }
}

/// A reader that has gone away, as `head` does, is no error.
fn write_to_stream(mut stream: impl Write, bytes: &[u8]) -> io::Result<()> {
    match stream.write_all(bytes).and_then(|()| stream.flush()) {
        Err(cause) if cause.kind() == ErrorKind::BrokenPipe => Ok(()),
        written => written,
    }
}

/// Writes a new file nearby and moves it into place, so that no reader ever sees a part of it.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let old: Option<Metadata> = metadata_if_any(path)?;
    if let Some(old) = &old {
        check_writable(path, old)?;
    }
    // Asked first, so that the message for a missing folder names no temporary file.
    fs::metadata(folder_of(path))?;
    let folder = TemporaryFolder::within(folder_of(path))?;
    let draft: PathBuf = folder.path().join("output");
    let mut file = File::create_new(&draft)?;
    file.write_all(bytes)?;
    if let Some(old) = &old {
        keep_owner(&file, old);
        file.set_permissions(old.permissions())?;
    }
    file.sync_all()?;
    fs::rename(&draft, path)
}

/// Moving a file into place needs only the folder's permission, so the file's own is asked here.
fn check_writable(path: &Path, metadata: &Metadata) -> io::Result<()> {
    // The superuser may open any file, but one that is marked read-only is meant to be kept.
    if metadata.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    File::options().write(true).open(path).map(drop)
}

/// Gives a new file the group and the owner of the old one, as far as this user is allowed to.
#[cfg(unix)]
fn keep_owner(file: &File, old: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    let _ = fchown(file, None, Some(old.gid()));
    let _ = fchown(file, Some(old.uid()), None);
}

#[cfg(not(unix))]
fn keep_owner(_file: &File, _old: &Metadata) {}
