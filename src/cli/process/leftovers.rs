//! Temporary folders and process groups, which are cleared away when dropped or on a signal.
//!
//! A signal runs no destructors, so each folder and group is also on a list. It is made while the
//! list is locked, so that no signal can come between making it and listing it.

use super::system;
use std::io;
use std::path::{Path, PathBuf};
use std::process::{Child, Command};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};

/// What would be left behind if typeproof ended at this moment.
struct Leftovers {
    /// Each by the id of its leader.
    groups: Vec<u32>,
    folders: Vec<PathBuf>,
}

fn leftovers() -> MutexGuard<'static, Leftovers> {
    static LEFTOVERS: Mutex<Leftovers> = Mutex::new(Leftovers {
        groups: Vec::new(),
        folders: Vec::new(),
    });
    // A run that makes no folder and starts no program pays nothing for this.
    static WATCH: Once = Once::new();
    WATCH.call_once(|| system::before_fatal_signal(clear_all));
    LEFTOVERS.lock().unwrap_or_else(PoisonError::into_inner)
}

fn clear_all() {
    let leftovers = leftovers();
    for &group in &leftovers.groups {
        system::kill_descendants(group);
        system::kill_group(group);
    }
    for folder in &leftovers.folders {
        remove_folder(folder);
    }
    // The list stays locked to the end. So no other thread starts anything new, or reports that
    // its command crashed when it was we who killed it.
    std::mem::forget(leftovers);
}

fn remove_folder(folder: &Path) {
    // A process that is being killed may still add a file during the first attempt.
    if std::fs::remove_dir_all(folder).is_err() {
        let _ = std::fs::remove_dir_all(folder);
    }
}

/// A new, empty folder, which is removed with all that it then holds.
pub(crate) struct TemporaryFolder(PathBuf);

impl TemporaryFolder {
    /// One in the system's place for temporary files.
    pub fn new() -> io::Result<Self> {
        Self::named(&std::env::temp_dir(), "typeproof")
    }

    /// A hidden one inside `parent`, from which a file can be moved there in one step.
    pub fn within(parent: &Path) -> io::Result<Self> {
        Self::named(parent, ".typeproof")
    }

    fn named(parent: &Path, prefix: &str) -> io::Result<Self> {
        let mut builder = tempfile::Builder::new();
        builder.prefix(prefix);
        // A file in it has the permissions of any new file, and must not be read too early.
        #[cfg(unix)]
        builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o700));

        let mut leftovers = leftovers();
        let path: PathBuf = builder.tempdir_in(parent)?.keep();
        leftovers.folders.push(path.clone());
        Ok(Self(path))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }
}

impl Drop for TemporaryFolder {
    fn drop(&mut self) {
        remove_folder(self.path());
        leftovers().folders.retain(|folder| folder != self.path());
    }
}

/// A running command, with all that it starts.
pub(super) struct ProcessGroup {
    pub leader: Child,
    /// The process that clears up if typeproof is killed outright.
    watchdog: Option<Child>,
}

impl ProcessGroup {
    pub fn start(command: &mut Command, folder: &TemporaryFolder) -> io::Result<Self> {
        let mut leftovers = leftovers();
        let leader: Child = system::start_group(command)?;
        leftovers.groups.push(leader.id());
        drop(leftovers);
        let watchdog: Option<Child> = system::start_watchdog(leader.id(), folder.path());
        Ok(Self { leader, watchdog })
    }
}

impl Drop for ProcessGroup {
    fn drop(&mut self) {
        let id: u32 = self.leader.id();
        system::kill_group(id);
        leftovers().groups.retain(|group| *group != id);
        for child in std::iter::once(&mut self.leader).chain(&mut self.watchdog) {
            // Whatever fails here has ended already.
            let _ = child.kill();
            let _ = child.wait();
        }
    }
}
