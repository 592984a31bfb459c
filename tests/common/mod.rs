//! Running the built binaries in a folder of their own.
#![allow(dead_code)] // Each test binary uses its own part of this.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const TYPEPROOF: &str = env!("CARGO_BIN_EXE_typeproof");
pub const VERIFIER: &str = env!("CARGO_BIN_EXE_typeproof-verify");

#[derive(Debug)]
pub struct Run {
    pub code: i32,
    pub out: String,
    pub err: String,
}

impl Run {
    /// The standard output of a run that must have succeeded.
    #[track_caller]
    pub fn assert_success(self) -> String {
        assert_eq!(self.code, 0, "{}{}", self.out, self.err);
        self.out
    }

    /// Requires an exit code, and words on standard error.
    #[track_caller]
    pub fn assert_fails(self, code: i32, words: &str) -> Self {
        assert!(
            self.code == code && self.err.contains(words),
            "wanted exit {code} and {words:?}, got exit {}:\n{}{}",
            self.code,
            self.out,
            self.err
        );
        self
    }
}

/// A temporary folder in which commands run.
pub struct Folder(tempfile::TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path().join(name);
        std::fs::write(&path, content).unwrap();
        path
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    pub fn typeproof(&self, arguments: &[&str]) -> Run {
        self.run(TYPEPROOF, arguments)
    }

    pub fn run(&self, program: &str, arguments: &[&str]) -> Run {
        self.feed(program, arguments, "")
    }

    /// Runs a line of shell, with the built binaries on its path.
    pub fn shell(&self, command: &str) -> Run {
        let binaries = Path::new(TYPEPROOF).parent().unwrap().to_str().unwrap();
        let script = format!("PATH=\"$0:$PATH\"; {command}");
        self.run("sh", &["-c", &script, binaries])
    }

    /// Runs a program with `input` on its standard input.
    pub fn feed(&self, program: &str, arguments: &[&str], input: &str) -> Run {
        let mut child = Command::new(program)
            .args(arguments)
            .current_dir(self.path())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap_or_else(|cause| panic!("cannot start {program}: {cause}"));
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            // The program may end without reading.
            scope.spawn(move || stdin.write_all(input.as_bytes()).ok());
            child.wait_with_output().unwrap()
        });
        Run {
            code: output.status.code().unwrap_or(-1),
            out: String::from_utf8_lossy(&output.stdout).into(),
            err: String::from_utf8_lossy(&output.stderr).into(),
        }
    }
}

pub fn typeproof(arguments: &[&str]) -> Run {
    Folder::new().typeproof(arguments)
}

/// A path from the project's root.
pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}
