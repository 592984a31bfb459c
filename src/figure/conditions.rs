//! The side conditions of steps, with the step's own types in them.

use crate::kernel::certificate::{Form, Rule, Step, TypeId};
use crate::print::formula::{Piece::*, relation};
use crate::print::{Formula, Printer, Sort};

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
            let (quantifiers, general) = c.scheme(before?);
            let mut images = c.images(general, c.scheme(step.ty).1);
            images.retain(|(variable, _)| quantifiers.binary_search(variable).is_ok());
            let mut each: Vec<Formula> = Vec::new();
            for (variable, image) in images {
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
    let [had, has] = [before, after].map(|ty| printer.certificate.scheme(ty).0);
    let added = has.iter().filter(|a| had.binary_search(a).is_err());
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
