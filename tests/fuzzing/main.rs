//! `typeproof fuzz`, as its users run it.

#[cfg(unix)]
mod against;
#[path = "../common/mod.rs"]
mod common;
mod own;

use common::{Folder, Run, TYPEPROOF};

fn fuzz(folder: &Folder, flags: &str, more: &[&str]) -> Run {
    let words: Vec<&str> = ["fuzz"].into_iter().chain(flags.split(' ')).collect();
    folder.typeproof(&[&words, more].concat())
}

/// The report of a run that must have found a counterexample, from its headline on.
#[track_caller]
fn finding(run: Run) -> String {
    assert_eq!(run.code, 1, "{}{}", run.out, run.err);
    run.out[run.out.find("counterexample to").unwrap()..].into()
}

/// Runs the command that a report gives after `label`.
fn follow(folder: &Folder, report: &str, label: &str) -> Run {
    let line = report.lines().find_map(|line| line.strip_prefix(label));
    let words = shlex::split(line.unwrap_or_else(|| panic!("no {label} in {report}"))).unwrap();
    assert_eq!(words[0], "typeproof");
    folder.run(
        TYPEPROOF,
        &Vec::from_iter(words[1..].iter().map(String::as_str)),
    )
}
