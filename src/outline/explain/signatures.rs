//! Which part of a rejected step does not fit the signature of its operator, constructor or field.
//!
//! The kernel compares whole types: for `1 + true`, it finds that `int → bool → int` is not the type
//! of `+`. The author wrote no such type, and wants to hear of the one operand at fault.

use super::Origins;
use crate::ir::Tables;
use crate::ir::substitution::Substituter;
use crate::ir::view::Expr;
use crate::kernel::certificate::{Certificate, Head, Rule, Step, StepId, Type, TypeId};
use crate::kernel::violation::Violation;
use rustc_hash::FxHashMap;
use std::iter::zip;

#[derive(Clone, Copy)]
pub(super) enum Misfit {
    /// The signature needs another type of this premise.
    Premise { premise: StepId, needed: TypeId },
    /// The premises fit, and the signature then gives another type than this step has.
    Conclusion { conclusion: StepId, given: TypeId },
}

/// The misfit behind the violation at the step in `row`, if that step applies a signature.
pub(super) fn misfit(
    tables: &mut Tables,
    origins: &Origins,
    row: usize,
    violation: Violation,
) -> Option<Misfit> {
    let rejected = StepId(row as u32);
    let step: Step = tables[rejected].clone();
    let judgement = origins.of_steps[row].judgement.id;
    let is_same_judgement = |other: StepId| origins.of_steps[other.row()].judgement.id == judgement;
    match (violation, tables.as_expr(step.term)?) {
        (
            Violation::Mismatch { needed: scheme, .. }
            | Violation::NotInstance {
                general: scheme, ..
            },
            Expr::Variable(_),
        ) => {
            // The steps that apply an operator follow its own at once.
            let later = (rejected.0 + 1..tables.steps.len() as u32).map(StepId);
            let is_call =
                |call: &StepId| tables[*call].rule == Rule::App && is_same_judgement(*call);
            let calls: Vec<StepId> = later.take_while(is_call).collect();
            operator_misfit(tables, scheme, &calls)
        }
        (Violation::Mismatch { .. }, Expr::Tuple(_)) if step.rule == Rule::Form => {
            let components: Vec<TypeId> = step.premises.iter().map(|p| tables[*p].ty).collect();
            Some(Misfit::Conclusion {
                conclusion: rejected,
                given: tables.con(Head::Tuple, components),
            })
        }
        (_, Expr::Annotated { .. }) => None,
        (Violation::NotInstance { general, found }, _) if step.rule == Rule::Form => {
            member_misfit(tables, rejected, general, found, is_same_judgement)
        }
        _ => None,
    }
}

/// The misfit of a constructor or a field that is `declared` at one type and given `found`.
fn member_misfit(
    tables: &mut Tables,
    rejected: StepId,
    declared: TypeId,
    found: TypeId,
    is_same_judgement: impl Fn(StepId) -> bool,
) -> Option<Misfit> {
    let step: &Step = &tables[rejected];
    let (owner, arguments): (TypeId, &[StepId]) = match tables.as_expr(step.term)? {
        Expr::Field { .. } | Expr::SetField { .. } => {
            let (record, value) = step.premises.split_first()?;
            (tables[*record].ty, value)
        }
        _ => (step.ty, &step.premises),
    };
    // The tuple of a constructor's arguments need not have a judgement of its own.
    let arguments: &[StepId] = match *arguments {
        [tuple] if is_same_judgement(tuple) => &tables[tuple].premises,
        _ => arguments,
    };
    let mut arguments = arguments.iter().copied();
    let at_fault: Option<StepId> = arguments.find(|argument| tables[*argument].ty == found);

    let Type::Con(Head::Data(data), type_arguments) = &tables[owner] else {
        return None;
    };
    let parameters = tables[*data].parameters.iter().copied();
    let mut instantiation = Substituter::new(zip(parameters, type_arguments.iter().copied()));
    let needed: TypeId = instantiation.apply(tables, declared);
    Some(match at_fault {
        Some(premise) => Misfit::Premise { premise, needed },
        None => Misfit::Conclusion {
            conclusion: rejected,
            given: needed,
        },
    })
}

/// A step whose type must be an instance of a part of an operator's scheme.
struct Demand {
    step: StepId,
    general: TypeId,
}

/// The first operand that does not fit an operator's scheme, given those before it. If all fit,
/// the result does not. `calls` are the steps that apply it, the innermost first.
fn operator_misfit(tables: &mut Tables, scheme: TypeId, calls: &[StepId]) -> Option<Misfit> {
    let conclusion: StepId = *calls.last()?;
    let mut images: FxHashMap<TypeId, TypeId> = FxHashMap::default();
    for Demand { step, general } in demands(tables, scheme, calls)? {
        let (quantifiers, _) = tables.scheme(scheme);
        let mut known_before = Substituter::new(images.clone());
        let is_image = |variable: TypeId, image: TypeId| {
            if quantifiers.contains(&variable) {
                image == *images.entry(variable).or_insert(image)
            } else {
                image == variable
            }
        };
        if tables
            .match_types(general, tables[step].ty, is_image)
            .is_ok()
        {
            continue;
        }
        let ty: TypeId = known_before.apply(tables, general);
        return Some(if step == conclusion {
            Misfit::Conclusion {
                conclusion,
                given: ty,
            }
        } else {
            Misfit::Premise {
                premise: step,
                needed: ty,
            }
        });
    }
    None
}

/// What an operator's scheme demands of each operand and then of the result, unless it takes
/// another number of operands.
fn demands(certificate: &Certificate, scheme: TypeId, calls: &[StepId]) -> Option<Vec<Demand>> {
    let mut demands: Vec<Demand> = Vec::new();
    let (_, mut rest) = certificate.scheme(scheme);
    for call in calls {
        let Type::Con(Head::Arrow, ends) = &certificate[rest] else {
            return None;
        };
        let (&[parameter, result], &[_, operand]) = (&**ends, &*certificate[*call].premises) else {
            return None;
        };
        rest = result;
        match &certificate[parameter] {
            Type::Con(Head::Tuple, parameters) if certificate.conventions().has_argument_lists => {
                let arguments: &[StepId] = &certificate[operand].premises;
                if arguments.len() != parameters.len() {
                    return None;
                }
                for (&step, &general) in zip(arguments, parameters) {
                    demands.push(Demand { step, general });
                }
            }
            _ => demands.push(Demand {
                step: operand,
                general: parameter,
            }),
        }
    }
    demands.push(Demand {
        step: *calls.last()?,
        general: rest,
    });
    Some(demands)
}
