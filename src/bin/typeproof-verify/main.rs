//! The kernel alone: reads one certificate, checks it, and prints what it proves.

mod scanner;

use std::ffi::OsString;
use std::fmt::{self, Display, Write as _};
use std::fs::File;
use std::io::{self, BufReader, IsTerminal, Read, Write as _};
use std::process::ExitCode;
use typeproof::kernel::{Certificate, ReadError, Rejection, Theorem, system_f};

/// Only for speed: `--no-default-features` leaves the system's.
#[cfg(feature = "full")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const HELP: &str = "\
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

const UNSOUND: &str = "it generalises with no value restriction although there is mutable state, \
                       so its program may go wrong";

/// Why there is no theorem to print.
enum Refusal {
    Rejected(String),
    CannotSay(String),
}

fn usage(problem: impl Display) -> Refusal {
    Refusal::CannotSay(format!("{problem}; see --help"))
}

fn passed(problem: impl Display, limit: &str) -> Refusal {
    Refusal::CannotSay(format!("{problem}; raise it with --limit {limit}=N"))
}

impl From<ReadError> for Refusal {
    fn from(error: ReadError) -> Self {
        Self::CannotSay(error.to_string())
    }
}

impl From<Rejection> for Refusal {
    fn from(rejection: Rejection) -> Self {
        if rejection.is_limit() {
            return passed(rejection, "work");
        }
        Self::Rejected(format!("rejected at {rejection}"))
    }
}

struct Request {
    file: Option<OsString>,
    program: bool,
    allow_unsound: bool,
    input: u64,
    output: u64,
    work: u64,
}

impl Request {
    /// `NAME=N`
    fn limit(&mut self, change: &str) -> Option<()> {
        let (name, value) = change.split_once('=')?;
        let digits: &str = value.trim_end_matches(char::is_alphabetic);
        let mut units = ["", "K", "M", "G"].into_iter();
        let power = units.position(|unit| value[digits.len()..].eq_ignore_ascii_case(unit))?;
        let number: u64 = digits.replace('_', "").parse().ok()?;
        *match name {
            "input" => &mut self.input,
            "output" => &mut self.output,
            "work" => &mut self.work,
            _ => return None,
        } = number.checked_mul(1000_u64.pow(power as u32))?;
        Some(())
    }

    /// Nothing stands for standard input.
    fn path(&self) -> Option<&OsString> {
        self.file.as_ref().filter(|file| *file != "-")
    }

    fn read(&self) -> Result<String, Refusal> {
        let most: u64 = self.input.saturating_add(1);
        let mut bytes: Vec<u8> = Vec::new();
        let size: io::Result<u64> = match self.path() {
            None => (io::stdin().take(most).read_to_end(&mut bytes)).map(|size| size as u64),
            Some(path) => File::open(path).and_then(|file| {
                let size: u64 = file.metadata()?.len();
                if size >= most {
                    return Ok(size);
                }
                bytes.try_reserve(size as usize)?;
                Ok(file.take(most).read_to_end(&mut bytes)? as u64)
            }),
        };
        let size = size.map_err(|cause| Refusal::CannotSay(format!("cannot read it: {cause}")))?;
        if size > self.input {
            let problem = format!("its size passes the input limit of {}", self.input);
            return Err(passed(problem, "input"));
        }
        Ok(decode(bytes))
    }

    /// The verdict on a plain ML certificate in a file that can be read again, if it is not no.
    fn short_cut(&self) -> Option<Result<Theorem, Rejection>> {
        let path = self.path()?;
        let about = std::fs::metadata(path).ok()?;
        let file = (about.is_file() && about.len() <= self.input).then(|| File::open(path))?;
        let input = BufReader::with_capacity(1 << 15, file.ok()?.take(about.len()));
        let certificate: Certificate = scanner::read(input)?;
        let verdict = certificate.check_within(self.work);
        (verdict.as_ref().err().is_none_or(Rejection::is_limit)).then_some(verdict)
    }

    fn verify(&self) -> Result<String, Refusal> {
        let verdict: Result<Theorem, Rejection> = match self.short_cut() {
            Some(verdict) => verdict,
            None => {
                let text: String = self.read()?;
                let read = Certificate::from_json(&text);
                if read.is_err() && system_f::Certificate::is_format_of(&text) {
                    let theorem =
                        system_f::Certificate::from_json(&text)?.check_within(self.work)?;
                    return self.statement(&theorem, theorem.program(), false);
                }
                drop(text);
                read?.check_within(self.work)
            }
        };
        // The process is about to end, and freeing the rows one by one would only take time.
        let theorem = std::mem::ManuallyDrop::new(verdict?);
        self.statement(&*theorem, theorem.program(), theorem.is_unsound())
    }

    fn statement(
        &self,
        theorem: impl Display,
        program: impl Display,
        unsound: bool,
    ) -> Result<String, Refusal> {
        if unsound && !self.allow_unsound {
            let advice = "--allow-unsound accepts it all the same";
            return Err(Refusal::Rejected(format!("{UNSOUND}; {advice}")));
        }
        let mut text = Bounded(String::new(), self.output);
        if unsound {
            text.0 = format!("unsound: {UNSOUND}\n");
        }
        let written: fmt::Result = match self.program {
            true => write!(text, "{theorem}program:\n{program}"),
            false => write!(text, "{theorem}"),
        };
        let problem = format!("the theorem passes the output limit of {}", self.output);
        written.map(|()| text.0).or(Err(passed(problem, "output")))
    }
}

/// A text that refuses to grow past a number of bytes.
struct Bounded(String, u64);

impl fmt::Write for Bounded {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.1 = self.1.checked_sub(text.len() as u64).ok_or(fmt::Error)?;
        self.0.write_str(text)
    }
}

/// JSON begins with an ASCII character, so UTF-16 shows in its first two bytes, marked or not.
/// What is neither that nor UTF-8 is read as Latin-1.
fn decode(bytes: Vec<u8>) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| -> String {
        let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        String::from_utf16_lossy(&units)
    };
    let mut text: String = match bytes[..] {
        [0xFF, 0xFE, ..] | [_, 0, ..] => utf16(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, _, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8(bytes)
            .unwrap_or_else(|error| error.as_bytes().iter().copied().map(char::from).collect()),
    };
    if text.starts_with('\u{FEFF}') {
        text.remove(0);
    }
    text
}

/// What to print on standard output.
fn run(mut arguments: impl Iterator<Item = OsString>) -> Result<String, Refusal> {
    let mut request = Request {
        file: None,
        program: false,
        allow_unsound: false,
        input: 1 << 30,
        output: 128 << 20,
        work: Certificate::DEFAULT_WORK,
    };
    let mut files: Vec<OsString> = Vec::new();
    while let Some(argument) = arguments.next() {
        let word = argument.to_string_lossy();
        let (flag, value) = word.split_once('=').unzip();
        match (flag.unwrap_or(&word), value) {
            ("-h" | "--help", None) => return Ok(HELP.into()),
            ("-V" | "--version", None) => {
                return Ok(format!("typeproof-verify {}\n", env!("CARGO_PKG_VERSION")));
            }
            ("--program", None) => request.program = true,
            ("--allow-unsound", None) => request.allow_unsound = true,
            ("--limit", _) => {
                let change = value.map(OsString::from).or_else(|| arguments.next());
                let changed = change.and_then(|change| request.limit(change.to_str()?));
                changed.ok_or(usage("--limit takes input=N, output=N or work=N"))?;
            }
            ("--", None) => files.extend(&mut arguments),
            _ if word.starts_with('-') && word != "-" => {
                return Err(usage(format!("unknown option {word}")));
            }
            _ => files.push(argument),
        }
    }
    request.file = files.pop();
    if !files.is_empty() || request.file.is_none() && io::stdin().is_terminal() {
        return Err(usage("give one certificate"));
    }
    let name = (request.path()).map_or("<stdin>".into(), |path| path.to_string_lossy());
    request.verify().map_err(|refusal| match refusal {
        Refusal::Rejected(why) => Refusal::Rejected(format!("{name}: {why}")),
        Refusal::CannotSay(why) => Refusal::CannotSay(format!("{name}: {why}")),
    })
}

fn main() -> ExitCode {
    let print = |text: String| match io::stdout().write_all(text.as_bytes()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(Refusal::CannotSay(
            format!("cannot write to standard output: {cause}"),
        )),
        _ => Ok(()),
    };
    let (code, why) = match run(std::env::args_os().skip(1)).and_then(print) {
        Ok(()) => return ExitCode::SUCCESS,
        Err(Refusal::Rejected(why)) => (1, why),
        Err(Refusal::CannotSay(why)) => (2, why),
    };
    // With standard error closed there is nowhere left to say so.
    let _ = writeln!(io::stderr(), "error: {why}");
    ExitCode::from(code)
}
