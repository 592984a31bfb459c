//! The side conditions of steps, with the step's own types in them.

use crate::kernel::certificate::{Certificate, Form, Rule, Step, Type, TypeId};
use crate::print::formula::{Piece::*, relation};
use crate::print::{Formula, Printer, Sort};
use rustc_hash::FxHashSet;

/// The side condition of a Var, Inst or Gen step, shown under `rule` in the context `context`.
pub(super) fn of_step(
    printer: &mut Printer,
    step: &Step,
    rule: &str,
    context: Option<Formula>,
) -> Option<Formula> {
    let c = printer.certificate;
    let before: Option<TypeId> = step.premises.first().map(|premise| c[*premise].ty);
    match (step.rule, &c[step.term].form) {
        (Rule::Var, Form::Var(x)) if rule == "Var" => {
            let binding = Enclosed(printer.assumption(*x, step.ty));
            let pieces = [binding, Soft, relation("∈"), Space, Enclosed(context?)];
            Some(printer.formulas.add(Sort::Plain, &pieces))
        }
        (Rule::Inst, _) if rule == "Inst" => {
            let mut each: Vec<Formula> = Vec::new();
            for (variable, image) in substitution(c, before?, step.ty) {
                let parts = [printer.ty(variable), printer.ty(image)];
                each.push(printer.formulas.math("{} ↦ {}", &parts));
            }
            let all = printer.formulas.separated(&each, ",");
            Some(printer.formulas.math("[{}]", &[all]))
        }
        (Rule::Inst, _) => {
            let parts = [printer.ty(before?), printer.ty(step.ty)];
            Some(printer.formulas.math("{} ⊑ {}", &parts))
        }
        (Rule::Gen, _) => Some(not_free(printer, before?, step.ty, context)),
        _ => None,
    }
}

/// `ᾱ ∉ ftv(Γ)`, for the quantifiers that `after` has and `before` lacks.
pub(super) fn not_free(
    printer: &mut Printer,
    before: TypeId,
    after: TypeId,
    context: Option<Formula>,
) -> Formula {
    let c = printer.certificate;
    let added = c
        .scheme(after)
        .0
        .iter()
        .filter(|a| c.scheme(before).0.binary_search(a).is_err());
    let mut added: Vec<Formula> = added.map(|variable| printer.ty(*variable)).collect();
    added.sort_unstable();
    let parts = [
        printer.formulas.separated(&added, ","),
        or_empty(printer, context),
    ];
    printer.formulas.math("{} ∉ ftv({})", &parts)
}

/// `σ = gen(Γ, τ)`, where a rule generalises by itself.
pub(super) fn generalized(
    printer: &mut Printer,
    scheme: TypeId,
    context: Option<Formula>,
) -> Formula {
    let body = printer.certificate.scheme(scheme).1;
    let parts = [
        printer.ty(scheme),
        or_empty(printer, context),
        printer.ty(body),
    ];
    printer.formulas.math("{} = gen({}; {})", &parts)
}

fn or_empty(printer: &mut Printer, context: Option<Formula>) -> Formula {
    context.unwrap_or_else(|| printer.formulas.math("∅", &[]))
}

/// What each quantifier of `scheme` stands for in `instance`, in order of appearance.
fn substitution(c: &Certificate, scheme: TypeId, instance: TypeId) -> Vec<(TypeId, TypeId)> {
    let (quantifiers, general) = c.scheme(scheme);
    let mut seen: FxHashSet<TypeId> = FxHashSet::default();
    let mut pending: Vec<(TypeId, TypeId)> = vec![(general, c.scheme(instance).1)];
    let mut found: Vec<(TypeId, TypeId)> = Vec::new();
    while let Some((general, special)) = pending.pop() {
        match (&c[general], &c[special]) {
            _ if !seen.insert(general) => {}
            (Type::Con(_, these), Type::Con(_, those)) => {
                pending.extend(these.iter().copied().zip(those.iter().copied()).rev());
            }
            _ if quantifiers.binary_search(&general).is_ok() => found.push((general, special)),
            _ => {}
        }
    }
    found
}
