//! The command line, read by hand so that this program needs no crate for it.

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use typeproof::kernel::Certificate;

pub const HELP: &str = "\
Checks a certificate with the kernel alone, and prints the theorem that it proves

Usage: typeproof-verify [OPTIONS] [CERTIFICATE]

Arguments:
  [CERTIFICATE]  A file made by `typeproof derive --format json`, or - for standard input

Options:
      --program         Also print the program that the theorem is about
      --allow-unsound   Accept generalisation with no value restriction beside mutable state
      --limit <NAME=N>  Change a limit: input or output (bytes), or work. N may end in K, M or G
  -h, --help            Print help
  -V, --version         Print version

Exit status: 0 accepted, 1 rejected, 2 cannot say (usage, unreadable file, limit passed)

Examples:
  typeproof-verify proof.json
  typeproof derive -e 'fun x -> x' --format json | typeproof-verify --program
";

pub enum Command {
    Help,
    Version,
    Verify(Request),
}

pub struct Request {
    /// Nothing stands for standard input.
    pub file: Option<PathBuf>,
    pub shows_program: bool,
    pub allows_unsound: bool,
    pub limits: Limits,
}

pub struct Limits {
    pub input_bytes: u64,
    pub output_bytes: u64,
    pub work: u64,
}

/// An error says what is wrong with the arguments.
pub fn parse(mut arguments: impl Iterator<Item = OsString>) -> Result<Command, String> {
    let mut request = Request {
        file: None,
        shows_program: false,
        allows_unsound: false,
        limits: Limits {
            input_bytes: 1 << 30,
            output_bytes: 128 << 20,
            work: Certificate::DEFAULT_WORK,
        },
    };
    let mut files: Vec<OsString> = Vec::new();
    while let Some(argument) = arguments.next() {
        match &*argument.to_string_lossy() {
            "-h" | "--help" => return Ok(Command::Help),
            "-V" | "--version" => return Ok(Command::Version),
            "--program" => request.shows_program = true,
            "--allow-unsound" => request.allows_unsound = true,
            "--limit" => {
                let change: OsString = arguments.next().unwrap_or_default();
                request.limits.change(&change.to_string_lossy())?;
            }
            word if let Some(change) = word.strip_prefix("--limit=") => {
                request.limits.change(change)?
            }
            "--" => files.extend(&mut arguments),
            word if word.starts_with('-') && word != "-" => {
                return Err(format!("unknown option {word}"));
            }
            _ => files.push(argument.clone()),
        }
    }
    request.file = match &files[..] {
        [] if !io::stdin().is_terminal() => None,
        [dash] if dash == "-" => None,
        [file] => Some(file.into()),
        _ => return Err("give one certificate".into()),
    };
    Ok(Command::Verify(request))
}

impl Limits {
    /// Takes `NAME=N`.
    fn change(&mut self, change: &str) -> Result<(), &'static str> {
        const USAGE: &str = "--limit takes input=N, output=N or work=N";
        let (name, value) = change.split_once('=').ok_or(USAGE)?;
        let limit: &mut u64 = match name {
            "input" => &mut self.input_bytes,
            "output" => &mut self.output_bytes,
            "work" => &mut self.work,
            _ => return Err(USAGE),
        };
        *limit = parse_amount(value).ok_or(USAGE)?;
        Ok(())
    }
}

/// `5000`, `5_000` or `5K`
fn parse_amount(text: &str) -> Option<u64> {
    let digits: &str = text.trim_end_matches(char::is_alphabetic);
    let unit: u64 = match &text[digits.len()..] {
        "" => 1,
        "K" | "k" => 1_000,
        "M" | "m" => 1_000_000,
        "G" | "g" => 1_000_000_000,
        _ => return None,
    };
    let number: u64 = digits.replace('_', "").parse().ok()?;
    number.checked_mul(unit)
}
