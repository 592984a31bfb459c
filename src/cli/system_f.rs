//! What `derive` and `verify` do with System F, whose programs and certificates have a pipeline
//! and a kernel of their own.

use super::input::Input;
use crate::base::error::Error;
use crate::figure::Figure;
use crate::figure::view::{Format, View};
use crate::print::{Notation, Width};
use crate::system_f::{self, Certificate, Theorem};
use crate::{kernel, render};

/// Whether an input is a System F certificate, or a program to be read as System F.
pub(super) fn handles(input: &Input) -> bool {
    if !input.is_certificate() {
        return input.system_f;
    }
    // The search spares a large ML certificate from being parsed twice.
    input.text.contains("typeproof-system-f") && Certificate::is_format_of(&input.text)
}

fn theorem(input: &Input) -> Result<Theorem, Error> {
    match input.is_certificate() {
        true => system_f::verify(&input.text, &input.options),
        false => system_f::check(&input.text, &input.options),
    }
}

pub(super) fn figure(input: &Input, view: &View) -> Result<Figure, Error> {
    system_f::figure(&theorem(input)?, view)
}

/// The certificate of an input if the view asks for JSON, and otherwise its program.
pub(super) fn whole(input: &Input, view: &View) -> Result<String, Error> {
    let theorem: Theorem = theorem(input)?;
    match view.format {
        Format::Json => render::json::system_f(theorem.certificate(), view.templates.as_deref())
            .and_then(|json| render::within_limit(json, view)),
        _ => program(&theorem, view),
    }
}

/// The System F program that an ML theorem stands for, once the System F kernel has accepted it.
pub(super) fn elaborated(
    ml: &kernel::Theorem,
    input: &Input,
    view: &View,
) -> Result<String, Error> {
    let source: Option<&str> = (!input.is_certificate()).then_some(&input.text);
    let theorem = system_f::elaborate(ml, source, &input.options);
    (theorem.and_then(|theorem| program(&theorem, view))).map_err(|error| input.blame(error))
}

fn program(theorem: &Theorem, view: &View) -> Result<String, Error> {
    let notation: Notation = view.notation.unwrap_or(Notation::Math);
    let width: f64 = view.width.unwrap_or(100.0);
    system_f::program(theorem, notation, width as Width, &view.limits)
}
