//! `infer`: the types of a program, or a verdict on each type that a signature claims for it.

use super::input::{Calculus, Input};
use super::response::Response;
use super::theorems::{self, AnyTheorem};
use crate::audit::claims::{self, Judged, Verdict};
use crate::base::error::{Error, ErrorKind};
use crate::base::limits::Limits;
use crate::base::span::Span;
use crate::ir::Program;
use crate::kernel::Theorem;
use crate::print;
use crate::print::signature::{self, Signature, size};
use crate::syntax;
use crate::system_f::{self, Checked};

/// What is known of a well-typed program. [`Typing::to_text`] and `json` word it.
pub(crate) struct Typing<'i> {
    pub(super) input: &'i Input,
    theorem: AnyTheorem,
    pub(super) signature: Signature,
    /// Where each top-level phrase stands in the input.
    pub(super) phrase_spans: Vec<Span>,
    /// The verdict on each claim, if a signature was expected.
    pub(super) claims: Option<Vec<Judged>>,
    /// An error for each claim that is wrong.
    pub(super) wrong_claims: Vec<Error>,
}

impl<'i> Typing<'i> {
    /// Types a program, and judges what the `expected` signature claims of it.
    pub fn new(input: &'i Input, expected: Option<&Input>) -> Result<Self, Error> {
        let typing: Result<Self, Error> = if input.is_certificate() {
            Err(Error::usage("this is a certificate, not a program")
                .note("`typeproof verify` checks it and prints its types"))
        } else if input.calculus == Calculus::Ml {
            Self::of_ml(input, expected)
        } else if expected.is_some() {
            Err(Error::usage("--expect does not apply to System F"))
        } else {
            Self::of_system_f(input)
        };
        typing.map_err(|error| input.locate(error))
    }

    fn of_ml(input: &'i Input, expected: Option<&Input>) -> Result<Self, Error> {
        let program: Program = parse(input)?;
        let phrases = program.phrases.iter();
        let phrase_spans: Vec<Span> = phrases.map(|term| program.spans[term.row()]).collect();
        let theorem: Theorem = theorems::certify(program, &input.options)?;

        let mut signature: Signature = signature_within(&theorem, &input.options.limits)?;
        // What --assume gave is no news. What --open found is part of the answer.
        if !input.options.open {
            signature.assumed.clear();
        }
        let mut claims: Option<Vec<Judged>> = None;
        let mut wrong_claims: Vec<Error> = Vec::new();
        if let Some(expected) = expected {
            let locate = |error: Error| expected.locate(error);
            let judged = claims::judge(&theorem, &expected.text, &input.options).map_err(locate)?;
            wrong_claims = judged.iter().filter_map(error_of).map(locate).collect();
            claims = Some(judged);
        }
        Ok(Self {
            input,
            theorem: AnyTheorem::Ml(theorem),
            signature,
            phrase_spans,
            claims,
            wrong_claims,
        })
    }

    fn of_system_f(input: &'i Input) -> Result<Self, Error> {
        let Checked {
            theorem,
            phrase_spans,
        } = system_f::check_with_spans(&input.text, &input.options)?;
        let mut signature = print::system_f::signature(&theorem, &input.options.limits)?;
        signature.assumed.clear();
        Ok(Self {
            input,
            theorem: AnyTheorem::SystemF(theorem),
            signature,
            phrase_spans,
            claims: None,
            wrong_claims: Vec::new(),
        })
    }

    pub(super) fn is_unsound(&self) -> bool {
        matches!(&self.theorem, AnyTheorem::Ml(theorem) if theorem.is_unsound())
    }

    /// A line for each claim if a signature was expected, and otherwise the program's signature.
    pub fn to_text(&self) -> Response {
        let text: String = match &self.claims {
            Some(claims) => claims.iter().map(verdict_line).collect(),
            None => {
                signature::lines(&self.signature.assumed) + &signature::lines(&self.signature.items)
            }
        };
        let mut response = Response::from(text);
        response.errors.clone_from(&self.wrong_claims);
        if let AnyTheorem::Ml(theorem) = &self.theorem {
            response.warn_if_unsound(theorem);
        }
        response
    }
}

fn parse(input: &Input) -> Result<Program, Error> {
    // Asked only after a failure, so that a program is not read twice.
    syntax::parse(&input.text, &input.options).map_err(|error| {
        if input.is_outline() {
            error.note("this is an outline, not a program: `typeproof verify` checks it")
        } else {
            error
        }
    })
}

fn signature_within(theorem: &Theorem, limits: &Limits) -> Result<Signature, Error> {
    // A type can be far larger than its program, so the hopeless are refused before printing.
    size::foresee(theorem.certificate(), limits)?;
    let signature = Signature::new(theorem, 0);
    let bytes: usize = signature.items.iter().map(|item| item.text.len()).sum();
    size::within(bytes, limits)?;
    Ok(signature)
}

fn error_of(claim: &Judged) -> Option<Error> {
    let Verdict::Wrong(reason) = &claim.verdict else {
        return None;
    };
    let message = format!("what is claimed for {} is wrong: {reason}", claim.name);
    Some(Error::new(ErrorKind::Rejected, message).at(claim.span))
}

fn verdict_line(claim: &Judged) -> String {
    let name: String = match claim.name.as_str() {
        // This dash stands for a bare expression, and is not the operator.
        "-" => "-".into(),
        name => signature::spelled(name),
    };
    let principal: String = match &claim.principal {
        Some(ty) => format!("; the principal type is {ty}"),
        None => String::new(),
    };
    match &claim.verdict {
        Verdict::Principal => format!("{name}: principal\n"),
        Verdict::LessGeneral => format!("{name}: valid but less general{principal}\n"),
        Verdict::Wrong(reason) => format!("{name}: wrong: {reason}{principal}\n"),
    }
}
