//! `derive`: the derivation of a program, a certificate or an outline, as a figure, as a
//! certificate, or as a System F program.

use super::drawing;
use super::input::{Content, Input};
use super::response::Response;
use super::theorems::{self, AnyTheorem};
use crate::base::error::{Error, ErrorKind};
use crate::base::options::Options;
use crate::figure::phrases::{self, Origin, Unfinished};
use crate::figure::view::{Rules, View};
use crate::figure::{self, Block, Figure, Section};
use crate::infer::{self, Failure};
use crate::ir::Program;
use crate::kernel::{self, Theorem};
use crate::outline::{self, Proof};
use crate::print::{self, Notation, Width};
use crate::syntax;
use crate::system_f;

/// The columns of a System F program, unless the view gives a width.
const PROGRAM_WIDTH: Width = 100;

/// Draws the derivations of some inputs in one document. An ill-typed program is drawn as far as
/// it goes, and its error comes with the text.
///
/// `rules` takes the place of the view's. With none, an outline is drawn in the presentation that
/// it was written in.
pub(crate) fn draw(inputs: &[Input], view: &View, rules: Option<Rules>) -> Response {
    Response::collect(|response| {
        let mut whole = Figure::default();
        let mut type_errors: Vec<Error> = Vec::new();
        for input in inputs {
            let locate = |error: Error| input.locate(error);
            let derivation = Derivation::of(input, response).map_err(locate)?;
            if inputs.len() > 1 {
                whole.sections.push(title(&input.name));
            }
            append(&mut whole, derivation.figure(view, rules).map_err(locate)?);
            if let Derivation::Failed(failure) = derivation {
                type_errors.push(locate(failure.error));
            }
        }
        response.errors = type_errors;
        drawing::document(&whole, view, response)
    })
}

/// Writes the certificate of a whole input.
pub(crate) fn certificate(input: &Input, view: &View) -> Response {
    Response::collect(|response| match whole_theorem(input, view, response)? {
        AnyTheorem::Ml(theorem) => drawing::ml_certificate(&theorem, view),
        AnyTheorem::SystemF(theorem) => drawing::system_f_certificate(&theorem, view),
    })
}

/// Writes a whole input as a System F program, which the System F kernel has accepted.
pub(crate) fn system_f_program(input: &Input, view: &View) -> Response {
    Response::collect(|response| {
        let locate = |error: Error| input.locate(error);
        let theorem = match whole_theorem(input, view, response)? {
            AnyTheorem::Ml(theorem) => elaborate(&theorem, input).map_err(locate)?,
            AnyTheorem::SystemF(theorem) => theorem,
        };
        let notation: Notation = view.notation.unwrap_or(Notation::Math);
        let width: Width = view.width.map_or(PROGRAM_WIDTH, |width| width as Width);
        print::system_f::program(&theorem, notation, width, &view.limits).map_err(locate)
    })
}

/// What there is to show of one input.
enum Derivation {
    Proved(AnyTheorem),
    /// What an outline proves, with its steps as its author wrote them.
    Written(Vec<Proof>),
    /// As much as inference derived of an ill-typed program.
    Failed(Box<Failure>),
}

impl Derivation {
    fn of(input: &Input, response: &mut Response) -> Result<Self, Error> {
        let Input { text, options, .. } = input;
        let derivation: Self = match input.content() {
            Content::Certificate => Self::Proved(theorems::check_certificate(input)?),
            Content::Outline => Self::Written(outline::check(text, options)?),
            Content::Program => Self::infer(syntax::parse(text, options)?, options)?,
            Content::SystemFProgram => {
                Self::Proved(AnyTheorem::SystemF(system_f::check(text, options)?))
            }
        };
        match &derivation {
            Self::Proved(AnyTheorem::Ml(theorem)) => response.warn_if_unsound(theorem),
            Self::Written(proofs) => {
                for proof in proofs {
                    response.warn_if_unsound(&proof.theorem);
                }
            }
            Self::Proved(AnyTheorem::SystemF(_)) | Self::Failed(_) => {}
        }
        Ok(derivation)
    }

    fn infer(program: Program, options: &Options) -> Result<Self, Error> {
        match infer::derive(program, options) {
            Ok(certificate) => {
                let theorem: Theorem = theorems::check_own(certificate, options)?;
                Ok(Self::Proved(AnyTheorem::Ml(theorem)))
            }
            Err(failure) if failure.error.kind() == ErrorKind::IllTyped => {
                Ok(Self::Failed(failure))
            }
            // Past a limit there is nothing to draw.
            Err(failure) => Err(failure.error),
        }
    }

    fn figure(&self, view: &View, rules: Option<Rules>) -> Result<Figure, Error> {
        let view_preferring = |usual: Rules| View {
            rules: rules.unwrap_or(usual),
            ..view.clone()
        };
        let view: &View = &view_preferring(Rules::default());
        match self {
            Self::Proved(AnyTheorem::Ml(theorem)) => {
                phrases::whole(theorem.certificate(), Origin::Inferred, view)
            }
            Self::Proved(AnyTheorem::SystemF(theorem)) => figure::system_f::figure(theorem, view),
            Self::Written(proofs) => {
                let mut whole = Figure::default();
                for proof in proofs {
                    let view: View = view_preferring(proof.rules);
                    let part = phrases::whole(proof.theorem.certificate(), Origin::Written, &view)?;
                    append(&mut whole, part);
                }
                Ok(whole)
            }
            Self::Failed(failure) => unfinished_figure(failure, view),
        }
    }
}

/// The figure of an ill-typed program, which says that it proves nothing.
pub(super) fn unfinished_figure(failure: &Failure, view: &View) -> Result<Figure, Error> {
    let derivation = Unfinished {
        partial: &failure.partial,
        clash: &failure.clash,
        error: &failure.error,
    };
    phrases::unfinished(derivation, view)
}

/// The one theorem of an input, for a format that cannot hold a part of a program or a failure.
fn whole_theorem(input: &Input, view: &View, response: &mut Response) -> Result<AnyTheorem, Error> {
    if view.only.is_some() || view.depth.is_some() {
        return Err(Error::usage(
            "--only and --depth choose what is drawn, and this format holds the whole program",
        ));
    }
    let locate = |error: Error| input.locate(error);
    match Derivation::of(input, response).map_err(locate)? {
        Derivation::Proved(theorem) => Ok(theorem),
        Derivation::Written(proofs) => {
            let proof: Proof = theorems::only_proof(proofs).map_err(locate)?;
            Ok(AnyTheorem::Ml(proof.theorem))
        }
        Derivation::Failed(failure) => Err(locate(failure.error)),
    }
}

fn elaborate(theorem: &Theorem, input: &Input) -> Result<kernel::system_f::Theorem, Error> {
    // An error can point into a program's source, but not into a certificate.
    let source: Option<&str> = (!input.is_certificate()).then_some(&input.text);
    system_f::elaborate(theorem, source, &input.options)
}

/// The line that names an input among several.
fn title(name: &str) -> Section {
    let mut section = Section::default();
    let comment = section.formulas.verbatim(&format!("(* {name} *)"));
    section.blocks.push(Block::Paragraph(comment));
    section
}

fn append(whole: &mut Figure, part: Figure) {
    whole.sections.extend(part.sections);
    // A document has room for one set of rule schemas.
    if whole.schemas.is_none() {
        whole.schemas = part.schemas;
    }
}
