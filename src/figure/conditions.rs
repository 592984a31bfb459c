//! The side conditions of steps, with the step's own types in them.
//!
//! Here as in a judgement, an empty context has no formula.

use crate::ir::view::Expr;
use crate::kernel::certificate::{Certificate, Rule, Step, TypeId};
use crate::print::formula::relation;
use crate::print::{Formula, Piece, Printer, Sort};

/// The side condition of a step that is shown under the name `rule`, if it has one.
pub(super) fn of_step(
    printer: &mut Printer,
    step: &Step,
    rule: &str,
    context: Option<Formula>,
) -> Option<Formula> {
    let certificate: &Certificate = printer.certificate;
    let premise_type: Option<TypeId> = step.premises.first().map(|it| certificate[*it].ty);
    match step.rule {
        // A constant is in no context, so it has no lookup to show.
        Rule::Var if rule == "Var" => lookup(printer, step, context?),
        Rule::Inst if rule == "Inst" => Some(substitution(printer, premise_type?, step.ty)),
        // The step is shown as a Var that instantiates, so no premise shows the scheme.
        Rule::Inst => Some(instance(printer, premise_type?, step.ty)),
        Rule::Gen => Some(not_free(printer, premise_type?, step.ty, context)),
        _ => None,
    }
}

/// `(x : σ) ∈ Γ`
fn lookup(printer: &mut Printer, step: &Step, context: Formula) -> Option<Formula> {
    let Expr::Variable(name) = printer.certificate.as_expr(step.term)? else {
        return None;
    };
    let pieces = [
        Piece::Enclosed(printer.assumption(name, step.ty)),
        Piece::Soft,
        relation("∈"),
        Piece::Space,
        Piece::Enclosed(context),
    ];
    Some(printer.formulas.add(Sort::Plain, &pieces))
}

/// `[α ↦ τ, …]`, which takes a scheme to its instance.
fn substitution(printer: &mut Printer, scheme: TypeId, instance: TypeId) -> Formula {
    let certificate: &Certificate = printer.certificate;
    let (quantifiers, general) = certificate.scheme(scheme);
    let (_, particular) = certificate.scheme(instance);
    let mut mappings: Vec<Formula> = Vec::new();
    for (variable, image) in certificate.images(general, particular) {
        if quantifiers.binary_search(&variable).is_ok() {
            let sides = [printer.ty(variable), printer.ty(image)];
            mappings.push(printer.formulas.math("{} ↦ {}", &sides));
        }
    }
    let mappings: Formula = printer.formulas.separated(&mappings, ",");
    printer.formulas.math("[{}]", &[mappings])
}

/// `σ ⊑ τ`
fn instance(printer: &mut Printer, scheme: TypeId, instance: TypeId) -> Formula {
    let sides = [printer.ty(scheme), printer.ty(instance)];
    printer.formulas.math("{} ⊑ {}", &sides)
}

/// `ᾱ ∉ ftv(Γ)`, for the quantifiers that `after` has and `before` lacks.
pub(super) fn not_free(
    printer: &mut Printer,
    before: TypeId,
    after: TypeId,
    context: Option<Formula>,
) -> Formula {
    let (old_quantifiers, _) = printer.certificate.scheme(before);
    let (new_quantifiers, _) = printer.certificate.scheme(after);
    let mut variables: Vec<Formula> = new_quantifiers
        .iter()
        .filter(|variable| old_quantifiers.binary_search(variable).is_err())
        .map(|variable| printer.ty(*variable))
        .collect();
    // Formulas are numbered as they are first printed, so this is the order of first appearance.
    variables.sort_unstable();
    let variables: Formula = printer.formulas.separated(&variables, ",");
    let context: Formula = or_empty_set(printer, context);
    printer.formulas.math("{} ∉ ftv({})", &[variables, context])
}

/// `σ = gen(Γ; τ)`, where a rule generalises by itself.
pub(super) fn generalized(
    printer: &mut Printer,
    scheme: TypeId,
    context: Option<Formula>,
) -> Formula {
    let (_, body) = printer.certificate.scheme(scheme);
    let parts = [
        printer.ty(scheme),
        or_empty_set(printer, context),
        printer.ty(body),
    ];
    printer.formulas.math("{} = gen({}; {})", &parts)
}

fn or_empty_set(printer: &mut Printer, context: Option<Formula>) -> Formula {
    context.unwrap_or_else(|| printer.formulas.math("∅", &[]))
}
