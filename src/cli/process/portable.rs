//! What stands for `unix` on a system without process groups or signals.

use std::io;
use std::path::Path;
use std::process::{Child, Command};

pub(super) fn start_group(command: &mut Command) -> io::Result<Child> {
    command.spawn()
}

pub(super) fn start_watchdog(_group: u32, _folder: &Path) -> Option<Child> {
    None
}

pub(super) fn kill_group(_group: u32) {}

pub(super) fn kill_descendants(_group: u32) {}

pub(super) fn before_fatal_signal(_clear_up: fn()) {}
