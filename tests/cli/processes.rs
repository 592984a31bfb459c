//! Neither a program that typeproof starts, nor that program's files, outlives its use.

use crate::common::{Folder, TYPEPROOF};
use crate::names_in;
use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

/// Starts a child and a grandchild that sleep, and a third sleeper under `timeout`, which leaves
/// the process group. Each notes its id, and `ready` appears when all have.
const SLEEPERS: &str = r#"
    sleeper='echo $$ >> "$0/ids"; : > "$0/$1"; exec sleep 300'
    sh -c "$sleeper" "$NOTES" a$$ &
    (sh -c "$sleeper" "$NOTES" b$$; :) &
    timeout 300 sh -c "$sleeper" "$NOTES" c$$ &
    until [ -e "$NOTES/a$$" ] && [ -e "$NOTES/b$$" ] && [ -e "$NOTES/c$$" ]; do sleep 0.01; done
    : > "$NOTES/ready"
    wait
"#;

/// Starts one sleeper that stays in the process group, and holds no stream open.
const ONE_SLEEPER: &str = r#"
    sleep 300 > /dev/null 2>&1 &
    echo $! >> "$NOTES/ids"
    : > "$NOTES/ready"
"#;

const AGAINST: [&str; 5] = ["fuzz", "--seed=1", "--cases=1", "--against", "tool {}"];
const TYPESET: [&str; 5] = ["derive", "-e", "1", "-o", "tree.pdf"];

const SIGHUP: i32 = 1;
const SIGINT: i32 = 2;
const SIGKILL: i32 = 9;
const SIGTERM: i32 = 15;

/// A folder in which both `tool` and `pdflatex` are one script.
struct Sandbox(Folder);

impl Sandbox {
    fn new(script: &str) -> Self {
        let folder = Folder::new();
        // A shell writes it: a file that this process has open for writing cannot be run.
        let install = "mkdir tmp; cat > tool; chmod +x tool; ln -s tool pdflatex";
        let run = folder.feed("sh", &["-c", install], &format!("#!/bin/sh\n{script}"));
        run.assert_success();
        Self(folder)
    }

    /// Starts typeproof through `env`, whose option says how signals are to be treated.
    fn start(&self, signal_option: &str, arguments: &[&str]) -> Child {
        let folder = self.0.path();
        let path = format!("{}:{}", folder.display(), std::env::var("PATH").unwrap());
        Command::new("env")
            .args([signal_option, TYPEPROOF])
            .args(arguments)
            .current_dir(folder)
            .env("PATH", path)
            .env("NOTES", folder)
            .env("TMPDIR", folder.join("tmp"))
            .stdout(Stdio::null())
            .spawn()
            .unwrap()
    }

    fn signal_when_ready(&self, child: &Child, signal: i32) {
        wait_until("the tool is ready", || self.0.path().join("ready").exists());
        self.0
            .shell(&format!("kill -{signal} {}", child.id()))
            .assert_success();
    }

    fn temporary_files(&self) -> Vec<String> {
        names_in(&self.0.path().join("tmp"))
    }

    /// Requires the end of every process that noted its id. Dying takes a moment.
    fn assert_no_sleeper_lives(&self) {
        for id in self.0.read("ids").lines() {
            wait_until("a sleeper is killed", || !is_alive(id));
        }
    }
}

/// A process that has ended may still be listed, as a zombie.
fn is_alive(id: &str) -> bool {
    fs::read_to_string(format!("/proc/{id}/stat")).is_ok_and(|stat| !stat.contains(") Z "))
}

#[track_caller]
fn wait_until(what: &str, has_happened: impl Fn() -> bool) {
    for _ in 0..6_000 {
        if has_happened() {
            return;
        }
        std::thread::sleep(Duration::from_millis(10));
    }
    panic!("gave up waiting until {what}");
}

#[test]
fn a_signal_ends_every_descendant_and_then_typeproof() {
    for arguments in [
        [&AGAINST[..], &["--timeout=300"]].concat(),
        TYPESET.to_vec(),
    ] {
        for signal in [SIGHUP, SIGINT, SIGTERM] {
            let sandbox = Sandbox::new(SLEEPERS);
            let mut typeproof: Child = sandbox.start("--default-signal", &arguments);
            sandbox.signal_when_ready(&typeproof, signal);
            assert_eq!(typeproof.wait().unwrap().signal(), Some(signal));
            assert_eq!(sandbox.temporary_files(), [""; 0]);
            sandbox.assert_no_sleeper_lives();
        }
    }
}

#[test]
fn a_time_out_ends_every_descendant() {
    // Only the first call hangs, since the fuzzer tries again to shrink the case.
    let sandbox = Sandbox::new(&format!("[ -e \"$NOTES/ready\" ] && exit 0\n{SLEEPERS}"));
    let arguments: Vec<&str> = [&AGAINST[..], &["--timeout=3"]].concat();
    let status = sandbox
        .start("--default-signal", &arguments)
        .wait()
        .unwrap();
    assert_eq!(status.code(), Some(1));
    assert_eq!(sandbox.temporary_files(), [""; 0]);
    sandbox.assert_no_sleeper_lives();
}

#[test]
fn what_a_finished_command_leaves_running_is_ended() {
    let sandbox = Sandbox::new(&format!("{ONE_SLEEPER}\n: > figure.pdf"));
    let status = sandbox.start("--default-signal", &TYPESET).wait().unwrap();
    assert_eq!(status.code(), Some(0));
    assert_eq!(sandbox.temporary_files(), [""; 0]);
    sandbox.assert_no_sleeper_lives();
}

#[test]
fn a_group_is_cleared_away_even_if_typeproof_is_killed_outright() {
    let sandbox = Sandbox::new(&format!("{ONE_SLEEPER}\nwait"));
    let mut typeproof: Child = sandbox.start("--default-signal", &TYPESET);
    // Its children are TeX and the process that watches over it.
    let children = format!("/proc/{0}/task/{0}/children", typeproof.id());
    let count = || {
        fs::read_to_string(&children)
            .unwrap()
            .split_whitespace()
            .count()
    };
    wait_until("both children have started", || count() == 2);
    sandbox.signal_when_ready(&typeproof, SIGKILL);
    assert_eq!(typeproof.wait().unwrap().signal(), Some(SIGKILL));
    sandbox.assert_no_sleeper_lives();
    assert_eq!(sandbox.temporary_files(), [""; 0]);
}

#[test]
fn a_signal_that_was_ignored_stays_ignored() {
    let script =
        r#": > "$NOTES/ready"; until [ -e "$NOTES/go" ]; do sleep 0.01; done; : > figure.pdf"#;
    let sandbox = Sandbox::new(script);
    let mut typeproof: Child = sandbox.start("--ignore-signal=HUP", &TYPESET);
    sandbox.signal_when_ready(&typeproof, SIGHUP);
    sandbox.0.write("go", "");
    assert_eq!(typeproof.wait().unwrap().code(), Some(0));
}
