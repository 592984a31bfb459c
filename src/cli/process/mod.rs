//! Runs other programs, so that neither they nor their files outlive their use.
//!
//! A command runs under a time limit, in a process group of its own, with a [`TemporaryFolder`] for
//! its files. However it ends, everything that it started is killed. If typeproof itself is told
//! to stop, `leftovers` first kills each group and removes each folder.
//!
//! Process groups and signals are Unix's, and are all in `unix`. On other systems the command
//! alone is killed.

mod leftovers;
#[cfg(not(unix))]
mod portable;
#[cfg(unix)]
mod unix;

pub(super) use leftovers::TemporaryFolder;
#[cfg(not(unix))]
use portable as system;
#[cfg(unix)]
use unix as system;

use leftovers::ProcessGroup;
use std::io::{self, Read};
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};
use wait_timeout::ChildExt;

/// How many bytes of each output stream are kept.
const KEPT_BYTES: u64 = 1 << 20;

/// A command that came to its end in time.
pub(super) struct Finished {
    pub status: ExitStatus,
    pub stdout: String,
    pub stderr: String,
}

/// Runs a command that keeps its files in `folder`. `None` means that its time ran out.
pub(super) fn run(
    command: &mut Command,
    folder: &TemporaryFolder,
    time_limit: Duration,
) -> io::Result<Option<Finished>> {
    command
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut group = ProcessGroup::start(command, folder)?;
    let finished: Option<Finished> = wait(&mut group.leader, time_limit)?;
    if finished.is_none() {
        system::kill_descendants(group.leader.id());
    }
    Ok(finished)
}

/// Waits for a child to exit and for both its streams to close.
fn wait(child: &mut Child, time_limit: Duration) -> io::Result<Option<Finished>> {
    let started = Instant::now();
    let stdout: Receiver<String> = read_in_background(child.stdout.take());
    let stderr: Receiver<String> = read_in_background(child.stderr.take());
    let Some(status) = child.wait_timeout(time_limit)? else {
        return Ok(None);
    };
    // Something that the child left running may hold its streams open for ever.
    let time_left = || time_limit.saturating_sub(started.elapsed());
    match (
        stdout.recv_timeout(time_left()),
        stderr.recv_timeout(time_left()),
    ) {
        (Ok(stdout), Ok(stderr)) => Ok(Some(Finished {
            status,
            stdout,
            stderr,
        })),
        _ => Ok(None),
    }
}

/// Reads a stream to its end on another thread, so that a full pipe never holds the command up.
fn read_in_background(stream: Option<impl Read + Send + 'static>) -> Receiver<String> {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        let mut bytes: Vec<u8> = Vec::new();
        if let Some(mut stream) = stream {
            // A stream that fails has simply ended.
            let _ = stream.by_ref().take(KEPT_BYTES).read_to_end(&mut bytes);
            let _ = io::copy(&mut stream, &mut io::sink());
        }
        sender.send(String::from_utf8_lossy(&bytes).into_owned())
    });
    receiver
}
