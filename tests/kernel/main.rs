//! The kernel as a black box: certificates go in as JSON, and a theorem or a reason comes out.

#[path = "../common/mod.rs"]
mod common;

mod audit;
mod binders;
mod builder;
mod fixtures;
mod forgeries;
mod notation;
mod reading;
mod rules;
mod signatures;
mod system_f_programs;
mod system_f_rules;
mod verifier;

use builder::certificate;
use serde_json::Value;
use typeproof::kernel::{Certificate, Theorem};

fn check(certificate: &Value) -> Result<Theorem, String> {
    let read = Certificate::from_json(&certificate.to_string()).map_err(|e| e.to_string())?;
    read.check().map_err(|rejection| rejection.to_string())
}

#[track_caller]
fn assert_reason<T: std::fmt::Display>(case: &str, reason: &str, verdict: Result<T, String>) {
    match verdict {
        Ok(theorem) => panic!("{case}: accepted, as\n{theorem}"),
        Err(given) => assert!(
            given.contains(reason),
            "{case}: rejected, but for {given:?}"
        ),
    }
}

#[track_caller]
fn accepts(case: &str, derivation: &str) -> Theorem {
    check(&certificate(derivation)).unwrap_or_else(|reason| panic!("{case}: {reason}"))
}

#[track_caller]
fn rejects(case: &str, reason: &str, derivation: &str) {
    assert_reason(case, reason, check(&certificate(derivation)));
}

/// A valid certificate is rejected once the value at a JSON pointer is replaced.
#[track_caller]
fn rejects_altered(case: &str, reason: &str, derivation: &str, pointer: &str, value: Value) {
    accepts(case, derivation);
    let mut altered = certificate(derivation);
    *altered.pointer_mut(pointer).expect(pointer) = value;
    assert_reason(case, reason, check(&altered));
}
