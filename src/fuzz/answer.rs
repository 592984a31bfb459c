//! What the reply of another checker means.

use super::checker::{Reply, Status};
use std::ops::Range;
use std::time::Duration;

/// The code with which a Rust program exits when it panics.
const PANIC: i32 = 101;
/// A shell reports that a signal killed its child by exiting with 128 and the signal's number.
const KILLED_UNDER_SHELL: Range<i32> = 129..160;

/// Another checker's judgement of a program.
#[derive(Debug, PartialEq)]
pub(super) enum Answer {
    Accepted {
        stdout: String,
    },
    /// `output` is all that it printed.
    Refused {
        output: String,
    },
    Crashed {
        cause: String,
        output: String,
    },
    TimedOut {
        limit: Duration,
    },
}

impl From<Reply> for Answer {
    fn from(reply: Reply) -> Self {
        match reply {
            Reply::TimedOut { limit } => Self::TimedOut { limit },
            Reply::Finished {
                status: Status::Exited(0),
                stdout,
                ..
            } => Self::Accepted { stdout },
            Reply::Finished {
                status,
                stdout,
                stderr,
            } => {
                let output: String = stderr + &stdout;
                match cause_of_crash(status) {
                    Some(cause) => Self::Crashed { cause, output },
                    None => Self::Refused { output },
                }
            }
        }
    }
}

fn cause_of_crash(status: Status) -> Option<String> {
    match status {
        Status::Killed(signal) => Some(format!("signal: {signal}")),
        Status::Exited(code) if KILLED_UNDER_SHELL.contains(&code) => {
            Some(format!("signal: {}", code - 128))
        }
        Status::Exited(PANIC) => Some(format!("exit {PANIC}, a panic")),
        Status::Exited(_) => None,
    }
}

/// The `val` lines of an output, each joined with the indented lines that continue it.
pub(super) fn value_lines(output: &str) -> Vec<String> {
    let mut items: Vec<String> = Vec::new();
    for line in output.lines() {
        let is_continuation: bool =
            line.starts_with([' ', '\t']) && !line.trim_start().starts_with("val ");
        match items.last_mut() {
            Some(item) if is_continuation => item.push_str(line),
            _ => items.push(line.into()),
        }
    }
    let mut values: Vec<String> = items.iter().map(|item| single_spaced(item)).collect();
    values.retain(|item| item.starts_with("val "));
    for value in &mut values {
        // A toplevel adds the value itself, as in `val x : int = 1`.
        if let Some(end_of_type) = value.find(" = ") {
            value.truncate(end_of_type);
        }
    }
    values
}

/// The words of a text, with one space between them.
pub(super) fn single_spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<&str>>().join(" ")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn answer(status: Status) -> Answer {
        Answer::from(Reply::Finished {
            status,
            stdout: "out".into(),
            stderr: "err ".into(),
        })
    }

    #[test]
    fn a_crash_is_not_taken_for_a_refusal() {
        let output = || String::from("err out");
        let crashed = |cause: &str| Answer::Crashed {
            cause: cause.into(),
            output: output(),
        };
        assert_eq!(
            answer(Status::Exited(0)),
            Answer::Accepted {
                stdout: "out".into()
            }
        );
        assert_eq!(
            answer(Status::Exited(2)),
            Answer::Refused { output: output() }
        );
        assert_eq!(answer(Status::Exited(101)), crashed("exit 101, a panic"));
        assert_eq!(answer(Status::Exited(139)), crashed("signal: 11"));
        assert_eq!(answer(Status::Killed(9)), crashed("signal: 9"));
    }

    #[test]
    fn value_lines_are_found_whatever_their_layout() {
        let output = "type t = A\n  | B\nval f :\n  'a ->\n\t'a\n  val x : int = 1\nok\n";
        assert_eq!(value_lines(output), ["val f : 'a -> 'a", "val x : int"]);
    }
}
