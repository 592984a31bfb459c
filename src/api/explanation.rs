//! `explain` and `unify`: the steps of a classic algorithm, drawn up to its result or its failure.

use super::drawing;
use super::input::{Calculus, Input};
use super::response::Response;
use crate::base::error::Error;
use crate::explain::{self, Algorithm, Explanation, Lesson, Method};
use crate::figure::view::{Format, View};
use crate::ir::Program;
use crate::kernel::Theorem;
use crate::syntax;

/// Which algorithm to show, and how much of it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Explain {
    /// If not the usual one for the language.
    pub algorithm: Option<Algorithm>,
    /// How to solve equations, if those steps are to be shown too.
    pub method: Option<Method>,
    /// Whether to end with the derivation that the kernel checked.
    pub with_derivation: bool,
}

impl Explain {
    /// Draws the steps of the algorithm on a program. If the view asks for JSON, the text is the
    /// certificate that the algorithm arrives at.
    pub fn run(&self, input: &Input, view: &View) -> Response {
        let response = Response::collect(|response| {
            let program: Program = read_program(input)?;
            let usual = Algorithm::usual(input.options.language);
            let algorithm: Algorithm = self.algorithm.unwrap_or(usual);
            if view.format == Format::Json {
                let theorem: Theorem = explain::run(program, algorithm, &input.options)?;
                response.warn_if_unsound(&theorem);
                return Ok(theorem.certificate().to_json());
            }
            let lesson = Lesson {
                algorithm,
                method: self.method,
                notation: view.notation,
                derivation: self.with_derivation.then_some(view),
                for_print: matches!(view.format, Format::Latex | Format::Typst),
            };
            let explanation = explain::explain(program, lesson, input.options.limits)?;
            if let Ok(theorem) = &explanation.verdict {
                response.warn_if_unsound(theorem);
            }
            draw(explanation, view, response)
        });
        response.map_errors(|error| input.locate(error))
    }
}

fn read_program(input: &Input) -> Result<Program, Error> {
    if input.calculus == Calculus::SystemF || input.is_certificate() {
        return Err(Error::usage(
            "there is nothing to infer here: explain takes an ML or FL/R program",
        ));
    }
    syntax::parse(&input.text, &input.options)
}

/// Draws the steps of solving equations between types. `name` is what diagnostics call them.
pub(crate) fn unify(name: &str, equations: &str, method: Method, view: &View) -> Response {
    Response::collect(|response| {
        let parsed = syntax::equations(equations).map_err(|error| error.within(name, equations))?;
        let explanation = explain::solve(parsed, method, view.notation, view.limits)?;
        draw(explanation, view, response)
    })
}

/// The document of a trace. If the trace ends in a type error, the response gets that too.
pub(super) fn draw<T>(
    explanation: Explanation<T>,
    view: &View,
    response: &mut Response,
) -> Result<String, Error> {
    let document: String = drawing::document(&explanation.figure, view, response)?;
    if let Err(error) = explanation.verdict {
        response.errors.push(error);
    }
    Ok(document)
}
