//! The kernel alone: reads one certificate, checks it, and prints what it proves.

mod arguments;

use arguments::{Command, HELP, Request};
use std::fmt::{self, Display, Write as _};
use std::fs::File;
use std::io::{self, Read, Write as _};
use std::process::ExitCode;
use typeproof::kernel::{Certificate, ReadError, Rejection, decode, system_f};

/// Only for speed. A build with `--no-default-features` uses the system's allocator.
#[cfg(feature = "cli")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const UNSOUND: &str = "it generalises with no value restriction although there is mutable state, \
                       so its program may go wrong";

/// Why there is no theorem to print.
struct Refusal {
    exit_code: u8,
    reason: String,
}

impl Refusal {
    fn rejected(reason: String) -> Self {
        Self {
            exit_code: 1,
            reason,
        }
    }

    fn cannot_say(reason: String) -> Self {
        Self {
            exit_code: 2,
            reason,
        }
    }

    fn past_limit(name: &str, problem: impl Display) -> Self {
        Self::cannot_say(format!("{problem}; raise it with --limit {name}=N"))
    }
}

impl From<ReadError> for Refusal {
    fn from(error: ReadError) -> Self {
        Self::cannot_say(error.to_string())
    }
}

impl From<Rejection> for Refusal {
    fn from(rejection: Rejection) -> Self {
        if rejection.is_limit() {
            return Self::past_limit("work", rejection);
        }
        Self::rejected(format!("rejected at {rejection}"))
    }
}

fn main() -> ExitCode {
    let Err(refusal) = run().and_then(|text| print(&text)) else {
        return ExitCode::SUCCESS;
    };
    // With standard error closed there is nowhere left to say so.
    let _ = writeln!(io::stderr(), "error: {}", refusal.reason);
    ExitCode::from(refusal.exit_code)
}

/// What to print on standard output.
fn run() -> Result<String, Refusal> {
    let request: Request = match arguments::parse(std::env::args_os().skip(1)) {
        Ok(Command::Help) => return Ok(HELP.into()),
        Ok(Command::Version) => {
            return Ok(format!("typeproof-verify {}\n", env!("CARGO_PKG_VERSION")));
        }
        Ok(Command::Verify(request)) => request,
        Err(problem) => return Err(Refusal::cannot_say(format!("{problem}; see --help"))),
    };
    verify(&request).map_err(|refusal| {
        let name = request
            .file
            .as_ref()
            .map_or("<stdin>".into(), |path| path.to_string_lossy());
        Refusal {
            reason: format!("{name}: {}", refusal.reason),
            ..refusal
        }
    })
}

fn verify(request: &Request) -> Result<String, Refusal> {
    let text: String = decode(read(request)?)?;
    let certificate: Certificate = match Certificate::from_json(&text) {
        Ok(certificate) => certificate,
        Err(_) if system_f::Certificate::is_format_of(&text) => {
            let theorem =
                system_f::Certificate::from_json(&text)?.check_within(request.limits.work)?;
            return statement(request, &theorem, theorem.program());
        }
        Err(error) => return Err(error.into()),
    };
    drop(text);
    // The process is about to end, and freeing the rows one by one would only take time.
    let theorem = std::mem::ManuallyDrop::new(certificate.check_within(request.limits.work)?);
    if !theorem.is_unsound() {
        return statement(request, &*theorem, theorem.program());
    }
    if !request.allows_unsound {
        return Err(Refusal::rejected(format!(
            "{UNSOUND}; --allow-unsound accepts it all the same"
        )));
    }
    statement(
        request,
        format_args!("unsound: {UNSOUND}\n{}", *theorem),
        theorem.program(),
    )
}

fn read(request: &Request) -> Result<Vec<u8>, Refusal> {
    let limit: u64 = request.limits.input_bytes;
    let unreadable = |cause: io::Error| Refusal::cannot_say(format!("cannot read it: {cause}"));
    let too_large = || {
        Refusal::past_limit(
            "input",
            format!("its size passes the input limit of {limit}"),
        )
    };
    let mut bytes: Vec<u8> = Vec::new();
    let input: Box<dyn Read> = match &request.file {
        None => Box::new(io::stdin()),
        Some(path) => {
            let file = File::open(path).map_err(unreadable)?;
            let size: u64 = file.metadata().map_err(unreadable)?.len();
            if size > limit {
                return Err(too_large());
            }
            bytes
                .try_reserve(size as usize)
                .map_err(|cause| unreadable(cause.into()))?;
            Box::new(file)
        }
    };
    // A pipe does not tell its size. One byte past the limit shows that it is too large.
    input
        .take(limit.saturating_add(1))
        .read_to_end(&mut bytes)
        .map_err(unreadable)?;
    if bytes.len() as u64 > limit {
        return Err(too_large());
    }
    Ok(bytes)
}

/// The whole text, or none of it: half a theorem could be taken for all of it.
fn statement(
    request: &Request,
    theorem: impl Display,
    program: impl Display,
) -> Result<String, Refusal> {
    let limit: u64 = request.limits.output_bytes;
    let mut output = BoundedText {
        text: String::new(),
        bytes_left: limit,
    };
    let written: fmt::Result = if request.shows_program {
        write!(output, "{theorem}program:\n{program}")
    } else {
        write!(output, "{theorem}")
    };
    match written {
        Ok(()) => Ok(output.text),
        Err(fmt::Error) => Err(Refusal::past_limit(
            "output",
            format!("the theorem passes the output limit of {limit}"),
        )),
    }
}

/// A text that refuses to grow past a number of bytes.
struct BoundedText {
    text: String,
    bytes_left: u64,
}

impl fmt::Write for BoundedText {
    fn write_str(&mut self, more: &str) -> fmt::Result {
        self.bytes_left = self
            .bytes_left
            .checked_sub(more.len() as u64)
            .ok_or(fmt::Error)?;
        self.text.write_str(more)
    }
}

fn print(text: &str) -> Result<(), Refusal> {
    match io::stdout().write_all(text.as_bytes()) {
        // A reader such as `head` may leave early, and that is no fault.
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(Refusal::cannot_say(
            format!("cannot write to standard output: {cause}"),
        )),
        _ => Ok(()),
    }
}
