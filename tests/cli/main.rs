//! The command line as a program among others: what it reads, writes, starts and leaves behind.

#[path = "../common/mod.rs"]
mod common;

mod diagnostics;
mod encodings;
mod inputs;
mod json;
#[cfg(unix)]
mod outputs;
#[cfg(unix)]
mod pictures;
#[cfg(target_os = "linux")]
mod processes;
mod statements;

use common::Run;
use std::path::Path;

/// The exit code of a run, with all that it printed.
fn transcript(run: &Run) -> String {
    format!("exit {}\n{}{}", run.code, run.out, run.err)
}

/// The names in a folder, hidden ones too, in order.
fn names_in(folder: &Path) -> Vec<String> {
    let entries = std::fs::read_dir(folder).unwrap();
    let mut names: Vec<String> = entries
        .map(|entry| entry.unwrap().file_name().into_string().unwrap())
        .collect();
    names.sort();
    names
}
