//! Runs another type checker on a program, under a time limit, and reads its answer.

use super::checker::{Checker, Reply, Status};
use crate::base::error::Error;
use std::io::Read;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};
use wait_timeout::ChildExt;

/// What the program's file is called, in its own temporary directory.
const FILE: &str = "case.ml";
/// The bytes of each output stream that are kept.
const KEPT: u64 = 1 << 20;
/// How Rust programs exit when they panic.
const PANIC: i32 = 101;

/// A shell command, in which `{}` stands for the file to check.
#[derive(Clone, Debug)]
pub(crate) struct Peer {
    pub command: String,
    pub timeout: Duration,
}

pub(super) enum Answer {
    /// With what it printed on standard output.
    Accepted(String),
    /// With what it printed.
    Refused(String),
    /// With how it ended, and what it printed.
    Crashed(String, String),
    TimedOut(Duration),
}

pub(super) fn ask(checker: &dyn Checker, source: &str) -> Result<Answer, Error> {
    Ok(match checker.check(source)? {
        Reply::TimedOut { limit } => Answer::TimedOut(limit),
        Reply::Finished {
            status: Status::Exited(0),
            stdout,
            ..
        } => Answer::Accepted(stdout),
        Reply::Finished {
            status,
            stdout,
            stderr,
        } => match crash(status) {
            Some(how) => Answer::Crashed(how, stderr + &stdout),
            None => Answer::Refused(stderr + &stdout),
        },
    })
}

// TRANSITIONAL: the command line implements `Checker`.
impl Checker for Peer {
    fn check(&self, source: &str) -> Result<Reply, Error> {
        let failed = |what: &str, cause: std::io::Error| Error::usage(format!("{what}: {cause}"));
        let folder = tempfile::Builder::new().prefix("typeproof").tempdir();
        let folder = folder.map_err(|cause| failed("cannot make a temporary directory", cause))?;
        let path = folder.path().join(FILE);
        std::fs::write(&path, source).map_err(|cause| failed("cannot write a program", cause))?;

        let line: String = self.line(&path)?;
        let mut shell = Command::new("sh");
        shell.args(["-c", &line]).stdin(Stdio::null());
        #[cfg(unix)]
        let _group = Group::around(&mut shell, folder.path())
            .map_err(|cause| failed("cannot start sh", cause))?;
        let started = Instant::now();
        let spawned = shell.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn();
        let mut child: Child = spawned.map_err(|cause| failed("cannot start sh", cause))?;
        let streams = [collect(child.stdout.take()), collect(child.stderr.take())];
        let waited = child.wait_timeout(self.timeout);
        let status = waited.map_err(|cause| failed("cannot wait for the command", cause))?;
        let left = || {
            status.map_or(Duration::ZERO, |_| {
                self.timeout.saturating_sub(started.elapsed())
            })
        };
        let (Some(status), [Ok(out), Ok(err)]) = (status, streams.map(|s| s.recv_timeout(left())))
        else {
            // Whatever fails here has ended already.
            let _ = child.kill().and_then(|()| child.wait());
            return Ok(Reply::TimedOut {
                limit: self.timeout,
            });
        };
        // The directory's name is random, and the same seed is to give the same report.
        let [stdout, stderr] = [out, err].map(|text| text.replace(&*path.to_string_lossy(), FILE));
        let status = match status.code() {
            Some(126 | 127) => return Err(self.cannot_start(&(stderr + &stdout))),
            Some(2) if !parses(&line) => return Err(self.cannot_start(&(stderr + &stdout))),
            Some(code) => Status::Exited(code),
            None => {
                Status::Killed(std::os::unix::process::ExitStatusExt::signal(&status).unwrap_or(0))
            }
        };
        Ok(Reply::Finished {
            status,
            stdout,
            stderr,
        })
    }
}

impl Peer {
    /// The command for one file. Quotes that were put around `{}` give way to ours.
    fn line(&self, path: &Path) -> Result<String, Error> {
        let quoted = path.to_str().and_then(|path| shlex::try_quote(path).ok());
        let quoted = quoted.ok_or_else(|| {
            Error::usage(format!("{} cannot be given to a shell", path.display()))
        })?;
        let bare: String = self.command.replace("'{}'", "{}").replace("\"{}\"", "{}");
        Ok(bare.replace("{}", &quoted))
    }

    fn cannot_start(&self, said: &str) -> Error {
        let reason: &str = said.lines().next().unwrap_or("it was not found");
        Error::usage(format!("cannot start `{}`: {reason}", self.command))
    }
}

/// The shell exits with 2 on a syntax error of its own, as `ocamlc` does on a type error.
fn parses(line: &str) -> bool {
    let checked = Command::new("sh").args(["-n", "-c", line]).output();
    checked.is_ok_and(|done| done.status.success())
}

/// Reads a stream to its end on another thread, so that a full pipe never holds the command up.
fn collect(stream: Option<impl Read + Send + 'static>) -> Receiver<String> {
    let (sender, receiver) = channel::<String>();
    std::thread::spawn(move || {
        let mut bytes: Vec<u8> = Vec::new();
        if let Some(mut stream) = stream {
            // A stream that fails has simply ended.
            let _ = stream.by_ref().take(KEPT).read_to_end(&mut bytes);
            let _ = std::io::copy(&mut stream, &mut std::io::sink());
        }
        sender.send(String::from_utf8_lossy(&bytes).into_owned())
    });
    receiver
}

/// A process group for one command, so that nothing which the command starts outlives its case.
///
/// The group's leader waits for a line from us, and then kills the group. If the pipe just closes,
/// we were interrupted, and it first removes the directory that we no longer can.
#[cfg(unix)]
struct Group(Child);

#[cfg(unix)]
impl Group {
    fn around(command: &mut Command, folder: &Path) -> std::io::Result<Group> {
        use std::os::unix::process::CommandExt;
        let script: &str = r#"read -r line || rm -rf -- "$1"; kill -s KILL 0"#;
        let mut leader = Command::new("sh");
        leader
            .args(["-c", script, "sh"])
            .arg(folder)
            .process_group(0);
        leader
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null());
        let leader: Child = leader.spawn()?;
        command.process_group(leader.id().cast_signed());
        Ok(Group(leader))
    }
}

#[cfg(unix)]
impl Drop for Group {
    fn drop(&mut self) {
        // Whatever fails here has ended already.
        if let Some(mut pipe) = self.0.stdin.take() {
            let _ = std::io::Write::write_all(&mut pipe, b"\n");
        }
        let _ = self.0.wait();
    }
}

/// How the command crashed, if it did. A shell reports a child's signal as 128 and its number.
fn crash(status: Status) -> Option<String> {
    match status {
        Status::Killed(signal) => Some(format!("signal: {signal}")),
        Status::Exited(code @ 129..160) => Some(format!("signal: {}", code - 128)),
        Status::Exited(PANIC) => Some(format!("exit {PANIC}, a panic")),
        Status::Exited(_) => None,
    }
}

/// The `val` lines of an output, each joined with the indented lines that continue it.
pub(super) fn values(output: &str) -> Vec<String> {
    let mut items: Vec<String> = Vec::new();
    for line in output.lines() {
        let continues = line.starts_with([' ', '\t']) && !line.trim_start().starts_with("val ");
        match items.last_mut() {
            Some(item) if continues => *item += line,
            _ => items.push(line.into()),
        }
    }
    let items = items.iter().map(|item| single_spaced(item));
    let values = items.filter(|item| item.starts_with("val "));
    // A toplevel adds the value itself, as in `val x : int = 1`.
    values
        .map(|item| item.split(" = ").next().unwrap_or(&item).into())
        .collect()
}

pub(super) fn single_spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<&str>>().join(" ")
}
