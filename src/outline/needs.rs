//! Where the lines of a refused step depart from the signature that its rule is an instance of.
//!
//! The kernel compares whole types. A reader wants the one operand, argument or field at fault.

use super::equality::walk;
use super::*;
use crate::kernel::Rejection;
use crate::kernel::violation::{Place, Violation};

/// The type that a rule needs of a premise, or with no premise of its conclusion.
type Need = (Option<StepId>, TypeId);

impl Builder<'_> {
    /// The step of the line's conclusion, and what its rule needs, if a signature says so.
    pub(super) fn need(
        &self,
        c: &mut Tables,
        site: &Site,
        step: Step,
        rejection: &Rejection,
    ) -> (Step, Option<Need>) {
        use Violation::{Mismatch, NotInstance};
        let is_own = |origin: &Origin| origin.0.number == site.line.number;
        let conclusion: Option<usize> = self.origins.iter().rposition(is_own);
        let (Place::Step { row, .. }, Some(conclusion)) = (rejection.place, conclusion) else {
            return (step, None);
        };
        let is_operator: bool = c
            .steps
            .get(row + 1)
            .is_some_and(|next| next.rule == Rule::App && is_own(&self.origins[row + 1]));
        let need: Option<Need> = match (rejection.violation, &c[step.term].form) {
            (
                Mismatch { needed: scheme, .. }
                | NotInstance {
                    general: scheme, ..
                },
                Form::Var(_),
            ) if is_operator => {
                let calls: Vec<Step> = c.steps[row + 1..=conclusion]
                    .iter()
                    .take_while(|call| call.rule == Rule::App)
                    .cloned()
                    .collect();
                let last: Step = c.steps[row + calls.len()].clone();
                return (last, operands(c, scheme, &calls));
            }
            (Mismatch { .. }, Form::Tuple) if step.rule == Rule::Form => {
                let types: Vec<TypeId> =
                    step.premises.iter().map(|premise| c[*premise].ty).collect();
                Some((None, c.con(Head::Tuple, types)))
            }
            (NotInstance { .. }, Form::Annot(_)) => None,
            (
                NotInstance {
                    general: declared,
                    found,
                },
                _,
            ) if !matches!(step.rule, Rule::Inst | Rule::Pattern) => {
                member(c, &step, declared, found, |step| {
                    is_own(&self.origins[step.row()])
                })
            }
            _ => None,
        };
        (step, need)
    }
}

/// What a constructor or a field needs where it is `declared` at one type and given `found`.
/// `is_unwritten` says whether a step has no line of its own, as a constructor's tuple may not.
fn member(
    c: &mut Tables,
    step: &Step,
    declared: TypeId,
    found: TypeId,
    is_unwritten: impl Fn(StepId) -> bool,
) -> Option<Need> {
    let is_access: bool = matches!(c[step.term].form, Form::Field(_) | Form::SetField(_));
    let owner: &Step = if is_access {
        &c[step.premises[0]]
    } else {
        step
    };
    let Type::Con(Head::Data(id), arguments) = c[owner.ty].clone() else {
        return None;
    };
    let parts = step
        .premises
        .iter()
        .flat_map(|premise| match is_unwritten(*premise) {
            true => &c[*premise].premises[..],
            false => std::slice::from_ref(premise),
        });
    let mut parts = parts.copied().skip(usize::from(is_access));
    let culprit: Option<StepId> = parts.find(|part| c[*part].ty == found);
    let parameters: Vec<TypeId> = c[id].parameters.clone();
    Some((culprit, c.replaced(declared, &parameters, &arguments)))
}

/// The first operand that does not fit an operator's scheme, given those before; else the result.
fn operands(c: &mut Tables, scheme: TypeId, calls: &[Step]) -> Option<Need> {
    let (quantifiers, mut rest) = c.scheme(scheme);
    let mut places: Vec<Need> = Vec::new();
    for call in calls {
        let (Type::Con(Head::Arrow, ends), operand) = (&c[rest], call.premises[1]) else {
            return None;
        };
        match &c[ends[0]] {
            Type::Con(Head::Tuple, each) if c.system.language == Language::Flr => {
                let given: &[StepId] =
                    Some(&c[operand].premises).filter(|given| given.len() == each.len())?;
                places.extend(given.iter().copied().map(Some).zip(each.iter().copied()));
            }
            _ => places.push((Some(operand), ends[0])),
        }
        rest = ends[1];
    }
    places.push((None, rest));
    let mut images: FxHashMap<TypeId, TypeId> = FxHashMap::default();
    let mut known: (Vec<TypeId>, Vec<TypeId>) = Default::default();
    let (premise, needed) = places.into_iter().find(|(premise, needed)| {
        known = images.iter().unzip();
        let found: TypeId = premise.map_or(calls[calls.len() - 1].ty, |premise| c[premise].ty);
        !walk(c, *needed, found, |a, b| match quantifiers.contains(&a) {
            true => b == *images.entry(a).or_insert(b),
            false => b == a,
        })
    })?;
    Some((premise, c.replaced(needed, &known.0, &known.1)))
}
