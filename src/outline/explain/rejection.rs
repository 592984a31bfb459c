//! The kernel's rejection of a step, as the refusal of the judgement that the step came from.

use super::refusal::Refusal;
use super::signatures::{self, Misfit};
use super::violations::{Explainer, Explanation, RejectedStep};
use super::words::Words;
use super::{Manner, Origin, Origins};
use crate::base::error::Error;
use crate::base::span::Span;
use crate::ir::Tables;
use crate::kernel::Rejection;
use crate::kernel::certificate::{Certificate, Phrase, Rule, StepId, TypeId};
use crate::kernel::violation::{Place, Violation};
use crate::outline::document::{Document, Sort};

pub(in crate::outline) fn rejection(
    document: &Document,
    certificate: Certificate,
    origins: &Origins,
    manner: Manner,
    rejection: Rejection,
) -> Error {
    let located = locate(&certificate, origins, rejection.place);
    let Some((origin, mut step)) = located.filter(|_| !rejection.is_limit()) else {
        return rejection.into();
    };
    let violation: Violation = rejection.violation;
    let mut tables = Tables::resume(certificate);
    let misfit: Option<Misfit> = match rejection.place {
        Place::Step { row, .. } => signatures::misfit(&mut tables, origins, row, violation),
        Place::Row { .. } => None,
    };
    if let Some(Misfit::Conclusion { conclusion, .. }) = misfit {
        step = RejectedStep::from(&tables[conclusion]);
    }

    let mut explainer = Explainer {
        certificate: &tables,
        origins,
        origin,
        step: &step,
        words: Words::new(&tables, manner),
    };
    let explanation: Option<Explanation> = match misfit {
        Some(Misfit::Premise { premise, needed }) => explainer.premise_needs_type(premise, needed),
        Some(Misfit::Conclusion { given, .. }) => explainer.rule_gives_type(given),
        None => explainer.explain(violation),
    };
    let explanation: Explanation = explanation.unwrap_or_else(|| {
        let show = |ty: TypeId| Words::new(&tables, manner).ty(ty);
        let in_kernel_terms: String = tables.describe(violation, &show);
        Explanation::from(format!("does not hold here: {in_kernel_terms}"))
    });

    let refusal = Refusal::new(document, &tables, origin, manner);
    let mut error: Error = refusal.because(&explanation.reason);
    if let Some(premise) = explanation.premise {
        let typing = document.typing(premise, Sort::Expression);
        let written: Span = typing.map_or(premise.span, |typing| typing.ty);
        error = error.label(written, "written here");
    }
    match violation {
        Violation::NotAValue(_) => {
            error.note("this is the value restriction; --generalize chooses the rule")
        }
        Violation::UnexpectedScheme(_) if explanation.premise.is_some() => {
            error.note("Inst turns a scheme into a type")
        }
        _ => error,
    }
}

/// What the kernel rejected and where it came from, unless no judgement answers for it.
fn locate<'o, 'd>(
    certificate: &Certificate,
    origins: &'o Origins<'d>,
    place: Place,
) -> Option<(&'o Origin<'d>, RejectedStep)> {
    match place {
        Place::Step { row, .. } => {
            let step = RejectedStep::from(&certificate[StepId(row as u32)]);
            Some((&origins.of_steps[row], step))
        }
        Place::Row {
            table: "phrase",
            row,
        } => {
            let phrase: &Phrase = &certificate.phrases[row];
            let previous: Option<&Phrase> = certificate.phrases[..row].last();
            // A top-level definition is checked as a Let is, but has no type.
            let step = RejectedStep {
                rule: Rule::Let,
                context: previous.map_or(certificate.assumptions, |previous| previous.after),
                term: phrase.term,
                ty: None,
                premises: phrase.premises.to_vec(),
            };
            Some((origins.of_phrases[row].as_ref()?, step))
        }
        Place::Row { .. } => None,
    }
}
