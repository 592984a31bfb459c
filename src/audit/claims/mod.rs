//! Are the types that another tool claims for a program valid, and are they principal?
//!
//! `instance` sorts the claims by matching each against the principal type. Those that it finds
//! valid go to `proof`, so that no claim is called valid on the word of matching alone.

mod instance;
mod proof;

use crate::base::error::Error;
use crate::base::options::Options;
use crate::base::span::Span;
use crate::ir::minimal::merge_equal_types;
use crate::kernel::Theorem;
use crate::kernel::certificate::{Certificate, TypeId};
use crate::print::signature::{self, Value};
use crate::print::{Notation, Printer};
use crate::syntax::{self, Claim};
use instance::WeakVariables;
use proof::ValidClaim;
use rustc_hash::FxHashMap;

/// The name by which a claim refers to a bare expression.
const BARE_EXPRESSION: &str = "-";

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Verdict {
    Principal,
    LessGeneral,
    /// With the reason.
    Wrong(String),
}

/// One claim with its verdict.
pub(crate) struct Judged {
    /// `-` stands for a bare expression.
    pub name: String,
    pub verdict: Verdict,
    /// The principal type, if the program has such a value.
    pub principal: Option<String>,
    /// Where the claimed type stands in the signature.
    pub span: Span,
}

/// Judges each `val` of a signature against an inferred theorem. An error points into the signature.
pub(crate) fn judge(
    theorem: &Theorem,
    signature: &str,
    options: &Options,
) -> Result<Vec<Judged>, Error> {
    let certificate: &Certificate = theorem.certificate();
    let (mut tables, claims) = syntax::claims(signature, certificate.clone(), options)?;
    // Matching compares the images of a variable by row, so equal recursive types must be one row.
    let merged: Vec<TypeId> = merge_equal_types(&mut tables, &options.limits)?;
    let values: Vec<Option<Value>> = values_claimed(certificate, &claims);

    let mut printer = Printer::new(certificate, Notation::Ocaml);
    let mut weak = WeakVariables::default();
    let mut judged: Vec<Judged> = Vec::new();
    let mut valid: Vec<ValidClaim> = Vec::new();
    for (claim, value) in claims.into_iter().zip(values) {
        let verdict: Verdict = match (claim.scheme, value) {
            (Err(error), _) => Verdict::Wrong(error.to_string()),
            (Ok(_), None) => Verdict::Wrong("the program defines no such value".into()),
            (Ok(scheme), Some(value)) => {
                let scheme: TypeId = merged.get(scheme.row()).copied().unwrap_or(scheme);
                let verdict: Verdict = instance::judge(&tables, value.scheme, scheme, &mut weak);
                if !matches!(verdict, Verdict::Wrong(_)) {
                    valid.push(ValidClaim { value, scheme });
                }
                verdict
            }
        };
        judged.push(Judged {
            name: claim.name,
            verdict,
            principal: value.map(|value| printer.show_value(value.scheme)),
            span: claim.span,
        });
    }
    proof::prove(tables, valid, options)?;
    Ok(judged)
}

/// The value that each claim is about.
///
/// The last claim about a name is about its last value, the claim before about the value before,
/// and so on. Any claims that are left over are about its first value.
fn values_claimed(certificate: &Certificate, claims: &[Claim]) -> Vec<Option<Value>> {
    let mut by_name: FxHashMap<&str, Vec<Value>> = FxHashMap::default();
    for value in signature::values(certificate) {
        let name: &str = value
            .name
            .map_or(BARE_EXPRESSION, |name| &certificate[name]);
        by_name.entry(name).or_default().push(value);
    }
    let mut values: Vec<Option<Value>> = Vec::new();
    for claim in claims.iter().rev() {
        values.push(match by_name.get_mut(claim.name.as_str()) {
            Some(namesakes) if namesakes.len() > 1 => namesakes.pop(),
            Some(namesakes) => namesakes.first().copied(),
            None => None,
        });
    }
    values.reverse();
    values
}
