//! Derivations as figures: each can be drawn, and an outline is a proof again.

use crate::api::{derivation, theorems};
use crate::audit;
use crate::base::error::{Error, ErrorKind};
use crate::base::options::{Language, Options};
use crate::figure::view::{Document, Format, Package, Rules, View};
use crate::fuzz::outcome::{Fault, FaultKind, Outcome};
use crate::fuzz::trial::{Trial, is_abstention};
use crate::generate::random::{chance, one_of};
use crate::ir::view::{Expr, TopLevel};
use crate::kernel::Theorem;
use crate::kernel::certificate::{Certificate, TermId};
use crate::outline;
use crate::print::Notation;
use quickcheck::Gen;

pub(super) const NOTATIONS: [Notation; 3] = [Notation::Math, Notation::Ocaml, Notation::Tapl];
const PACKAGES: [Package; 4] = [
    Package::Bussproofs,
    Package::Ebproof,
    Package::Mathpartir,
    Package::Proof,
];

/// A narrow page: in columns for the formats of plain text, and in points for the others.
const NARROW_COLUMNS: f64 = 30.0;
const NARROW_POINTS: f64 = 130.0;

/// A view in this format, with any presentation of the rules.
pub(super) fn any_view(format: Format, random: &mut Gen) -> View {
    View {
        rules: one_of(random, &[Rules::Declarative, Rules::SyntaxDirected]),
        notation: chance(random, 75).then(|| one_of(random, &NOTATIONS)),
        expand_operators: chance(random, 50),
        side_conditions: chance(random, 50),
        ..View::new(format)
    }
}

/// The outline of a theorem verifies, is about the same program, and gives it the same types.
pub(super) fn outline(trial: &Trial, theorem: &Theorem) -> Outcome {
    let mut random: Gen = trial.random();
    let in_paper: Option<Theorem> = if chance(&mut random, 50) {
        typed_as_in_a_paper(trial)
    } else {
        None
    };
    let theorem: &Theorem = in_paper.as_ref().unwrap_or(theorem);
    let Ok(text) = theorem.draw(&any_view(Format::Outline, &mut random)) else {
        return Outcome::Inapplicable;
    };
    let verdict: Result<Theorem, Error> = verify_outline(&text, trial, theorem);
    let kind: FaultKind = match &verdict {
        Ok(again) if trial.have_same_types(theorem, again) => return Outcome::Holds,
        Ok(_) => FaultKind::OutlineChanged,
        Err(error) if error.kind() == ErrorKind::Limit => return Outcome::Inapplicable,
        Err(_) => FaultKind::OutlineRejected,
    };
    Outcome::Fails(
        Fault::new(kind)
            .with("outline", text)
            .with_verdict("verify", &verdict),
    )
}

fn typed_as_in_a_paper(trial: &Trial) -> Option<Theorem> {
    let options = Options {
        language: Language::Paper,
        ..trial.options.clone()
    };
    theorems::infer(&trial.source, &options).ok()
}

/// The theorem of an outline that was written of `original`.
fn verify_outline(text: &str, trial: &Trial, original: &Theorem) -> Result<Theorem, Error> {
    let theorem: Theorem = outline::check(text, &Options::default())?
        .swap_remove(0)
        .theorem;
    // An outline does not show where the variable of an annotation is bound.
    if binds_type_variables(original.certificate()) {
        return Ok(theorem);
    }
    let options = Options {
        language: Language::default(),
        ..trial.options.clone()
    };
    audit::outline_source(theorem, &trial.source, &options)
}

fn binds_type_variables(certificate: &Certificate) -> bool {
    (0..certificate.terms.len() as u32).map(TermId).any(|term| {
        match (certificate.as_expr(term), certificate.top_level(term)) {
            (Some(Expr::Exists { .. } | Expr::Rigid { .. }), _) => true,
            (Some(Expr::Let { definitions, .. }), _) | (_, TopLevel::Let(definitions)) => {
                !definitions.variables.is_empty()
            }
            _ => false,
        }
    })
}

/// `derive` draws the derivation, or as much of it as there is.
pub(super) fn figures(trial: &Trial) -> Outcome {
    let view: View = any_page(&mut trial.random());
    let response = derivation::draw(&[trial.input()], &view, Some(view.rules));
    if response.text.is_some() {
        return Outcome::Holds;
    }
    // With no text, the last error is the one that stopped the drawing.
    match response.errors.last() {
        Some(error) if !is_abstention(error) => {
            let fault = Fault::new(FaultKind::Undrawable);
            Outcome::Fails(
                fault
                    .with("view", format!("{view:?}"))
                    .with("typeproof", error),
            )
        }
        _ => Outcome::Inapplicable,
    }
}

/// A view of a tree in any format, mostly on a page too narrow for it.
fn any_page(random: &mut Gen) -> View {
    let format: Format = one_of(
        random,
        &[Format::Text, Format::Latex, Format::Typst, Format::Html],
    );
    let narrow: f64 = if format.is_plain() {
        NARROW_COLUMNS
    } else {
        NARROW_POINTS
    };
    let mut view: View = any_view(format, random);
    view.package = one_of(random, &PACKAGES);
    view.depth = one_of(random, &[None, None, None, Some(1), Some(3)]);
    view.width = Some(narrow * one_of(random, &[1.0, 2.0, 4.0]));
    if format == Format::Latex {
        view.document = one_of(random, &[Document::Fragment, Document::Beamer]);
    }
    view
}
