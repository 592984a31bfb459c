//! What the commands print, whole.
//!
//! Each file of `commands/` lists command lines, which run among the inputs of the gallery. The
//! file of the same name in `transcripts/` holds what they printed. After a change that is meant,
//! run `INSTA_UPDATE=always cargo test --test snapshots` and read the difference.
#![cfg(unix)]

#[path = "../common/mod.rs"]
mod common;

use common::{Folder, project};
use std::fmt::Write;

fn assert_transcript(name: &str) {
    let folder = Folder::new();
    for entry in std::fs::read_dir(project("derivations")).unwrap() {
        let entry = entry.unwrap();
        std::fs::copy(entry.path(), folder.path().join(entry.file_name())).unwrap();
    }
    let list = project(&format!("tests/snapshots/commands/{name}.txt"));
    let mut transcript = String::new();
    for command in std::fs::read_to_string(list).unwrap().lines() {
        let run = folder.shell(command);
        let (out, err, code) = (run.out, run.err, run.code);
        writeln!(transcript, "$ {command}\n{out}{err}[exit {code}]\n").unwrap();
    }
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("transcripts");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, transcript));
}

#[test]
fn types() {
    assert_transcript("types");
}

#[test]
fn errors() {
    assert_transcript("errors");
}

#[test]
fn figures() {
    assert_transcript("figures");
}

#[test]
fn documents() {
    assert_transcript("documents");
}

#[test]
fn algorithms() {
    assert_transcript("algorithms");
}

#[test]
fn outlines() {
    assert_transcript("outlines");
}

#[test]
fn flr() {
    assert_transcript("flr");
}

#[test]
fn system_f() {
    assert_transcript("system_f");
}

#[test]
fn certificates() {
    assert_transcript("certificates");
}
