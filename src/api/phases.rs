//! The time that each phase takes. It is public only for the benchmark, and no part of the API.

use crate::base::error::Error;
use crate::base::options::Options;
use crate::infer;
use crate::kernel::certificate::Certificate;
use crate::syntax;
use std::hint::black_box;
use std::time::{Duration, Instant};

/// Takes a program to its types, and its certificate to JSON and back. Returns the name of each
/// phase with the time that it took.
pub fn measure(source: &str, options: &Options) -> Result<Vec<(&'static str, Duration)>, Error> {
    let mut phases: Vec<(&str, Duration)> = Vec::new();
    let mut start: Instant = Instant::now();
    let mut finished = |phase: &'static str| {
        phases.push((phase, start.elapsed()));
        start = Instant::now();
    };

    let program = syntax::parse(source, options)?;
    finished("parse");
    let certificate = infer::derive(program, options).map_err(|failure| failure.error)?;
    finished("infer");
    let theorem = certificate.check()?;
    finished("kernel");
    black_box(theorem.signature());
    finished("print");
    let json: String = theorem.certificate().to_json();
    finished("write JSON");
    // It is kept until the end, so that the phase does not include freeing it.
    let _read: Certificate = Certificate::from_json(&json)?;
    finished("read JSON");
    Ok(phases)
}
