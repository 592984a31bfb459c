//! The time that each phase takes. It is public only for the benchmark, and no part of the API.

use crate::{Certificate, Error, Options, infer::derive, syntax};
use std::time::{Duration, Instant};

/// Takes a program to its types and its certificate back to a theorem.
pub fn measure(source: &str, options: &Options) -> Result<Vec<(&'static str, Duration)>, Error> {
    let (mut phases, mut since): (Vec<(&str, Duration)>, Instant) = (Vec::new(), Instant::now());
    let mut done = |phase: &'static str| {
        phases.push((phase, since.elapsed()));
        since = Instant::now();
    };
    let program = syntax::parse(source, options)?;
    done("parse");
    let certificate = derive(program, options).map_err(|failure| failure.error)?;
    done("infer");
    let theorem = certificate.check()?;
    done("kernel");
    std::hint::black_box(theorem.signature());
    done("print");
    let json: String = theorem.certificate().to_json();
    done("write JSON");
    let _read: Certificate = Certificate::from_json(&json)?;
    done("read JSON");
    Ok(phases)
}
