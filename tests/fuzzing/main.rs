//! `typeproof fuzz`, as its users run it. The fuzzer's own tests are in src/fuzz and src/generate.
//!
//! A test here gives a seed only so that it does the same each time. None depends on which programs
//! that seed makes.

#[cfg(unix)]
mod against;
#[path = "../common/mod.rs"]
mod common;
mod own;

use common::{Folder, Run};

/// Runs `typeproof fuzz` with these flags, and then with arguments that may have spaces in them.
fn fuzz(folder: &Folder, flags: &str, more: &[&str]) -> Run {
    let mut words: Vec<&str> = vec!["fuzz"];
    words.extend(flags.split(' '));
    words.extend(more);
    folder.typeproof(&words)
}

/// What a run that found a counterexample printed after its statistics.
#[derive(Debug, PartialEq)]
struct Finding(String);

impl Finding {
    #[track_caller]
    fn of(run: Run) -> Self {
        assert_eq!(run.code, 1, "{}{}", run.out, run.err);
        let start = run
            .out
            .find("warning: ")
            .or(run.out.find("counterexample to"));
        Self(run.out[start.expect("a counterexample")..].into())
    }

    /// The rest of the line that begins with `label`.
    #[track_caller]
    fn line(&self, label: &str) -> &str {
        let line = self.0.lines().find_map(|line| line.strip_prefix(label));
        line.unwrap_or_else(|| panic!("no {label} in {}", self.0))
    }

    /// The kind of fault.
    #[track_caller]
    fn headline(&self) -> &str {
        let (_, headline) = self.line("counterexample to ").split_once(": ").unwrap();
        headline
    }

    /// The report without what depends on the seed, and without the certificate, which is long.
    fn summary(&self) -> String {
        let mut summary = String::new();
        for line in self.0.lines() {
            if let Some((property, _)) = line.split_once(" at case ") {
                summary += &format!("{property}: {}\n", self.headline());
            } else if !["shrunk: ", "replay: ", "certificate: {"]
                .iter()
                .any(|label| line.starts_with(label))
            {
                summary += &format!("{line}\n");
            }
        }
        summary
    }

    /// Runs the command that the report gives after `label`.
    fn follow(&self, folder: &Folder, label: &str) -> Run {
        let words: Vec<String> = shlex::split(self.line(label)).unwrap();
        let words: Vec<&str> = words.iter().map(String::as_str).collect();
        assert_eq!(words[0], "typeproof");
        folder.typeproof(&words[1..])
    }
}

/// The lines of the table with this heading in a report, each split into words.
#[track_caller]
fn table<'r>(report: &'r str, heading: &str) -> Vec<Vec<&'r str>> {
    let table = report
        .split("\n\n")
        .find(|table| table.starts_with(heading));
    let lines = table
        .unwrap_or_else(|| panic!("no {heading} in {report}"))
        .lines()
        .skip(1);
    lines
        .map(|line| line.split_whitespace().collect())
        .collect()
}
