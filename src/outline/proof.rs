//! From a document to its theorems, or to the list of its wrong steps.

use super::build::{self, Built};
use super::document::{Document, Item, JudgementId};
use super::explain::{self, Words};
use crate::base::error::{Error, ErrorKind};
use crate::base::limits::Limits;
use crate::base::options::Options;
use crate::figure::view::Rules;
use crate::ir::Tables;
use crate::ir::view::TopLevel;
use crate::kernel::Theorem;
use crate::kernel::certificate::{Certificate, ContextId, Rule, Step, StepId, TypeId};
use rustc_hash::FxHashSet;
use std::fmt::{self, Display, Formatter};

/// What an outline proves.
pub(crate) struct Proof {
    pub theorem: Theorem,
    /// The presentation that its steps follow.
    pub rules: Rules,
    /// The annotations that hold only if their variables are read as other types.
    pub solved: Vec<SolvedAnnotation>,
}

/// A variable of an annotation that does not stand for itself, as `C` in `λx:C. … : A → …`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct SolvedAnnotation {
    pub variable: String,
    pub meaning: String,
}

impl Display for SolvedAnnotation {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Self { variable, meaning } = self;
        write!(
            out,
            "the annotation variable {variable} stands for {meaning}"
        )
    }
}

impl Proof {
    /// Whether the theorem is one judgement `Γ ⊢ e : τ`, in which Gen could quantify every variable
    /// of τ that is not free in Γ. If so, those variables need not be printed as weak.
    ///
    /// The kernel is asked, by adding that step.
    pub fn is_generalizable(&self, limits: &Limits) -> bool {
        let certificate: &Certificate = self.theorem.certificate();
        let [phrase] = &certificate.phrases[..] else {
            return false;
        };
        let (TopLevel::Expression(term), &[root]) =
            (certificate.top_level(phrase.term), &phrase.premises[..])
        else {
            return false;
        };
        let mut in_context: FxHashSet<TypeId> = FxHashSet::default();
        for (_, scheme) in certificate.bound_between(ContextId::EMPTY, certificate.assumptions) {
            in_context.extend(certificate.free_in(scheme));
        }
        let mut variables: Vec<TypeId> = certificate.free_in(certificate[root].ty);
        variables.retain(|variable| !in_context.contains(variable));
        if variables.is_empty() {
            return true;
        }

        let (quantifiers, body) = certificate.scheme(certificate[root].ty);
        variables.extend(quantifiers);
        let mut tables = Tables::resume(certificate.clone());
        let scheme: TypeId = tables.forall(variables, body);
        let generalized: StepId = tables.step(Step {
            rule: Rule::Gen,
            context: certificate.assumptions,
            term,
            ty: scheme,
            premises: [root].into(),
        });
        tables.phrases[0].premises = [generalized].into();
        tables.finish().check_within(limits.work).is_ok()
    }
}

/// The theorems of a document, or up to `most_errors` of its errors in the order of the text.
pub(super) fn prove_all(
    document: &Document,
    options: &Options,
    most_errors: usize,
) -> Result<Vec<Proof>, Vec<Error>> {
    let mut proofs: Vec<Proof> = Vec::new();
    let mut errors: Vec<Error> = Vec::new();
    for items in document.programs() {
        match prove(document, &items, options, &[]) {
            Ok(proof) => proofs.push(proof),
            Err(first) => {
                let room: usize = most_errors.saturating_sub(errors.len());
                errors.extend(wrong_steps(document, &items, options, first, room));
                if errors.len() >= most_errors {
                    break;
                }
            }
        }
    }
    if errors.is_empty() {
        return Ok(proofs);
    }
    errors.sort_by_key(|error| error.span().map(|span| span.start));
    Err(errors)
}

/// The `first` error of a program, and the other wrong steps, up to `most_errors` in all.
///
/// Building and the kernel both stop at one error. So the program is built again and again, each
/// time with one more of the wrong judgements taken on trust.
fn wrong_steps(
    document: &Document,
    items: &[&Item],
    options: &Options,
    first: Error,
    most_errors: usize,
) -> Vec<Error> {
    let mut trusted: Vec<JudgementId> = Vec::new();
    let mut latest: Option<JudgementId> = judgement_blamed(document, &first);
    let mut errors: Vec<Error> = vec![first];
    while let Some(wrong) = latest.filter(|_| errors.len() < most_errors) {
        trusted.push(wrong);
        let Err(error) = prove(document, items, options, &trusted) else {
            break;
        };
        latest = judgement_blamed(document, &error);
        // Only a judgement about an expression can be trusted, so any other is blamed again. And
        // an error that is no wrong step may come from reading a premise out of its scope.
        let is_repeated: bool = latest.is_some_and(|judgement| trusted.contains(&judgement));
        if is_repeated || error.kind() != ErrorKind::Rejected {
            break;
        }
        errors.push(error);
    }
    errors
}

fn judgement_blamed(document: &Document, error: &Error) -> Option<JudgementId> {
    let blamed = error.span()?;
    let mut judgements = document.judgements.iter();
    let judgement = judgements.find(|judgement| judgement.span.range() == blamed)?;
    Some(judgement.id)
}

/// Builds one program and has the kernel check it. With `trusted` judgements, only an error counts.
fn prove(
    document: &Document,
    items: &[&Item],
    options: &Options,
    trusted: &[JudgementId],
) -> Result<Proof, Error> {
    let built: Built = build::build(document, items, options, trusted)?;
    match built.for_kernel().check_within(options.limits.work) {
        Ok(theorem) => Ok(Proof {
            theorem,
            rules: built.manner.rules,
            solved: solved_annotations(&built),
        }),
        Err(rejection) => Err(explain::rejection(
            document,
            built.certificate,
            &built.origins,
            built.manner,
            rejection,
        )),
    }
}

fn solved_annotations(built: &Built) -> Vec<SolvedAnnotation> {
    let mut solved: Vec<SolvedAnnotation> = Vec::new();
    if built.solved.is_empty() {
        return solved;
    }
    let mut words = Words::new(&built.certificate, built.manner);
    let mut seen: FxHashSet<SolvedAnnotation> = FxHashSet::default();
    for (variable, meaning) in built.solved.iter() {
        let annotation = SolvedAnnotation {
            variable: words.ty(variable),
            meaning: words.ty(meaning),
        };
        if seen.insert(annotation.clone()) {
            solved.push(annotation);
        }
    }
    solved
}
