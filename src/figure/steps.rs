//! The kernel's steps as a reader knows them: each under the name of its own form, and without
//! those that only the kernel needs.

use super::view::{Rules, View};
use crate::ir::rule_names::{operator_rule, rule_name};
use crate::kernel::certificate::{Certificate, Form, Rule, StepId, TermId};

/// One step of a figure, which may stand for several of the certificate.
pub(super) struct Shown {
    pub rule: &'static str,
    pub premises: Vec<StepId>,
    /// The steps that it takes in.
    pub merged: Vec<StepId>,
}

impl Shown {
    pub fn new(rule: &'static str, premises: Vec<StepId>) -> Self {
        let merged: Vec<StepId> = Vec::new();
        Self {
            rule,
            premises,
            merged,
        }
    }
}

/// The step that implicit scopes stand around.
pub(super) fn unscoped(c: &Certificate, mut step: StepId) -> StepId {
    while let (Rule::Exists, Form::Scope(_), [inner]) =
        (c[step].rule, &c[c[step].term].form, &c[step].premises[..])
    {
        step = *inner;
    }
    step
}

/// The step under any uses of `rule`.
pub(super) fn beneath(c: &Certificate, rule: Rule, step: StepId) -> StepId {
    let mut step = unscoped(c, step);
    while let (true, [inner]) = (c[step].rule == rule, &c[step].premises[..]) {
        step = unscoped(c, *inner);
    }
    step
}

/// Whether a step is about a pattern that says nothing of its type but what its place does.
pub(super) fn is_trivial_pattern(c: &Certificate, step: StepId) -> bool {
    let annotated = |term: &TermId| match (&c[*term].form, &c[*term].parts[..]) {
        (Form::Annot(_), [inner]) => Some(*inner),
        _ => None,
    };
    // Every level of a tower of annotations asks this, so none looks through them all.
    let mut inward = std::iter::successors(Some(c[step].term), annotated).take(100);
    c[step].rule == Rule::Pattern
        && inward.any(|term| matches!(c[term].form, Form::Var(_) | Form::Any))
}

/// Whether inference stopped before it reached the last part of this step's term.
pub(super) fn is_unfinished(c: &Certificate, step: StepId) -> bool {
    let mut last: Option<&TermId> = c[c[step].term].parts.last();
    if let Some(case) = last.filter(|part| c[**part].form == Form::Case) {
        last = c[*case].parts.last();
    }
    let reached = |part: &TermId| {
        c[step]
            .premises
            .iter()
            .any(|premise| c[*premise].term == *part)
    };
    !matches!(c[step].rule, Rule::Gen | Rule::Inst) && last.is_some_and(|part| !reached(part))
}

/// How a view shows a step. `is_constant` says whether a Var step is about the prelude,
/// and `clash` holds the steps at which inference stopped.
pub(super) fn shown(
    c: &Certificate,
    view: &View,
    step: StepId,
    clash: &[StepId],
    is_constant: &dyn Fn(StepId) -> bool,
) -> Shown {
    let mut shown = Shown::new(rule_name(c, step), c[step].premises.to_vec());
    let variable = match view.rules {
        Rules::SyntaxDirected => beneath(c, Rule::Inst, step),
        Rules::Declarative => step,
    };
    match (c[step].rule, &c[c[step].term].form, &c[step].premises[..]) {
        _ if c[variable].rule == Rule::Var => {
            shown.rule = if is_constant(variable) {
                "Const"
            } else {
                "Var"
            };
            shown.merged = std::mem::take(&mut shown.premises);
        }
        (Rule::App, ..) if !view.expand_operators => {
            // An operator at fault stays in view, with the type that it wanted.
            let blameless = |one: &Shown| !one.merged.iter().any(|step| clash.contains(step));
            return operation(c, step, is_constant)
                .filter(blameless)
                .unwrap_or(shown);
        }
        (Rule::Form | Rule::Pattern, Form::Construct(_), [tuple])
            if rule_name(c, *tuple) == "Tuple" =>
        {
            shown.merged = std::mem::replace(&mut shown.premises, c[*tuple].premises.to_vec());
        }
        _ => {}
    }
    shown
}

/// An operator of the prelude applied to all its operands, as one step.
fn operation(c: &Certificate, step: StepId, is_constant: &dyn Fn(StepId) -> bool) -> Option<Shown> {
    let (name, operands) = c.operation(c[step].term)?;
    let mut shown = Shown::new(operator_rule(name), Vec::new());
    let mut function = step;
    for _ in operands {
        let (Rule::App, [next, operand @ ..]) = (c[function].rule, &c[function].premises[..])
        else {
            return None;
        };
        shown.premises.splice(..0, operand.iter().copied());
        shown.merged.push(*next);
        function = *next;
    }
    let variable = beneath(c, Rule::Inst, function);
    (c[variable].rule == Rule::Var && is_constant(variable)).then_some(shown)
}
