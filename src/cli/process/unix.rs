//! Process groups and signals. A group is known by the id of its leader.

use rustix::process::{Pid, Signal, kill_process, kill_process_group};
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use signal_hook::iterator::{Handle, Signals};
use signal_hook::low_level::emulate_default_handler;
use std::fs;
use std::io;
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};

/// Starts a command as the leader of a new group, which its own children join.
pub(super) fn start_group(command: &mut Command) -> io::Result<Child> {
    command.process_group(0).spawn()
}

/// Adds a process to a group that waits for typeproof to end, and then removes a folder and kills
/// the group. It stands in when we cannot act ourselves, as after `SIGKILL`.
pub(super) fn start_watchdog(group: u32, folder: &Path) -> Option<Child> {
    // Nothing is ever written to its input, so `read` returns only when our end of it closes.
    let script: &str = r#"read -r line; rm -rf -- "$1"; kill -s KILL 0"#;
    Command::new("/bin/sh")
        .args(["-c", script, "sh"])
        .arg(folder)
        .process_group(group.cast_signed())
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .stderr(Stdio::null())
        .spawn()
        .ok()
}

pub(super) fn kill_group(group: u32) {
    if let Some(leader) = Pid::from_raw(group.cast_signed()) {
        // A group that cannot be found has ended already.
        let _ = kill_process_group(leader, Signal::KILL);
    }
}

/// Kills the members of a group and all their descendants, even those that have left the group, as
/// `timeout` does. Only Linux says who they are.
pub(super) fn kill_descendants(group: u32) {
    let processes: Vec<Process> = processes();
    let members = processes.iter().filter(|process| process.group == group);
    let mut pending: Vec<&Process> = members.collect();
    while let Some(parent) = pending.pop() {
        let children = processes
            .iter()
            .filter(|process| process.parent == parent.id);
        pending.extend(children.filter(|child| child.group != group));
        // If it leads a group, that takes in the children that it started a moment ago.
        kill_group(parent.id);
        if let Some(id) = Pid::from_raw(parent.id.cast_signed()) {
            let _ = kill_process(id, Signal::KILL);
        }
    }
}

struct Process {
    id: u32,
    parent: u32,
    group: u32,
}

/// The processes that `/proc` lists.
fn processes() -> Vec<Process> {
    let Ok(entries) = fs::read_dir("/proc") else {
        return Vec::new();
    };
    let ids = entries.filter_map(|entry| entry.ok()?.file_name().to_str()?.parse().ok());
    ids.filter_map(read_process).collect()
}

/// Reads `ID (NAME) STATE PARENT GROUP …`, in which the name may hold any bytes.
fn read_process(id: u32) -> Option<Process> {
    let bytes: Vec<u8> = fs::read(format!("/proc/{id}/stat")).ok()?;
    let line = String::from_utf8_lossy(&bytes);
    let (_, after_name) = line.rsplit_once(')')?;
    let mut fields = after_name.split_whitespace().skip(1);
    Some(Process {
        id,
        parent: fields.next()?.parse().ok()?,
        group: fields.next()?.parse().ok()?,
    })
}

/// Arranges for `clear_up` to run when typeproof is told to stop. The signal then ends it as usual,
/// so that a shell still sees how it ended.
pub(super) fn before_fatal_signal(clear_up: fn()) {
    // If the signals cannot be watched, each watchdog still clears up a moment after we end.
    let _ = watch_signals(clear_up);
}

fn watch_signals(clear_up: fn()) -> io::Result<()> {
    // The thread comes first, since a signal that is caught with no one listening is lost.
    let mut signals = Signals::new([0; 0])?;
    let watched: Handle = signals.handle();
    std::thread::Builder::new().spawn(move || {
        if let Some(signal) = signals.forever().next() {
            clear_up();
            let _ = emulate_default_handler(signal);
        }
    })?;
    for signal in [SIGHUP, SIGINT, SIGTERM] {
        // Under `nohup`, watching for a hang-up would make fatal what was meant to be ignored.
        if is_ignored(signal) == Some(false) {
            watched.add_signal(signal)?;
        }
    }
    Ok(())
}

/// Whether whoever started typeproof has it ignore a signal, if the system says.
fn is_ignored(signal: i32) -> Option<bool> {
    let status: String = fs::read_to_string("/proc/self/status").ok()?;
    let mask: &str = status
        .lines()
        .find_map(|line| line.strip_prefix("SigIgn:"))?;
    let mask = u128::from_str_radix(mask.trim(), 16).ok()?;
    Some((mask >> (signal - 1)) & 1 == 1)
}
