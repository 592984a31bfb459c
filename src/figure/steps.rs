//! The kernel's steps as a reader knows them: each under the name of its own form, and without
//! those that only the kernel needs.

use super::view::{Rules, View};
use crate::ir::rule_names::{CONSTANT_RULE, operator_rule, rule_name};
use crate::ir::view::{Definition, Expr, Pattern, TopLevel};
use crate::kernel::certificate::{Certificate, Phrase, Rule, StepId, TermId};
use rustc_hash::FxHashSet;

/// Every level of a tower of annotations asks whether a variable is inside. Looking only so far
/// keeps that linear, and a taller tower is merely shown in full.
const MOST_ANNOTATIONS_SKIPPED: usize = 100;

/// One step of a figure, which may stand for several of the certificate.
pub(super) struct ShownStep {
    pub rule: &'static str,
    pub premises: Vec<StepId>,
    /// The other steps that it stands for. If one of them is ill-typed, this one gets the mark.
    pub absorbed: Vec<StepId>,
}

/// Decides how the steps of one phrase are shown.
pub(super) struct Presenter<'p> {
    pub certificate: &'p Certificate,
    pub view: &'p View,
    /// The Var steps that are about the prelude.
    pub constants: &'p FxHashSet<StepId>,
    /// The steps at which inference stopped, if it did.
    pub clash: &'p [StepId],
}

impl Presenter<'_> {
    pub fn show(&self, step: StepId) -> ShownStep {
        self.as_derived_rule(step)
            .or_else(|| self.as_variable(step))
            .or_else(|| self.as_operation(step))
            .or_else(|| self.as_constructor_of_several(step))
            .unwrap_or_else(|| ShownStep {
                rule: rule_name(self.certificate, step),
                premises: self.certificate[step].premises.to_vec(),
                absorbed: Vec::new(),
            })
    }

    /// A step of a language that has rules of its own.
    fn as_derived_rule(&self, step: StepId) -> Option<ShownStep> {
        let derived = self.certificate.derived_step(step)?;
        Some(ShownStep {
            rule: derived.rule,
            premises: derived.premises,
            absorbed: Vec::new(),
        })
    }

    /// Var or Const. In the syntax-directed rules, it takes in the Inst below it.
    fn as_variable(&self, step: StepId) -> Option<ShownStep> {
        let variable: StepId = match self.view.rules {
            Rules::SyntaxDirected => skip_rule(self.certificate, Rule::Inst, step),
            Rules::Declarative => step,
        };
        if self.certificate[variable].rule != Rule::Var {
            return None;
        }
        Some(ShownStep {
            rule: if self.constants.contains(&variable) {
                CONSTANT_RULE
            } else {
                "Var"
            },
            premises: Vec::new(),
            absorbed: self.certificate[step].premises.to_vec(),
        })
    }

    /// An operator of the prelude applied to all its operands, with a premise for each operand.
    fn as_operation(&self, step: StepId) -> Option<ShownStep> {
        let certificate: &Certificate = self.certificate;
        if self.view.expand_operators || certificate[step].rule != Rule::App {
            return None;
        }
        let (operator, operands) = certificate.operation(certificate[step].term)?;
        let mut premises: Vec<StepId> = Vec::new();
        let mut absorbed: Vec<StepId> = Vec::new();
        // The applications are nested to the left, so this meets the last operand first.
        let mut applied: StepId = step;
        for _ in operands {
            let (Rule::App, Some(Expr::Apply { function, argument })) = (
                certificate[applied].rule,
                certificate.as_expr(certificate[applied].term),
            ) else {
                return None;
            };
            premises.extend(premise_about(certificate, applied, argument));
            applied = premise_about(certificate, applied, function)?;
            absorbed.push(applied);
        }
        premises.reverse();

        let is_constant: bool =
            self.constants
                .contains(&skip_rule(certificate, Rule::Inst, applied));
        // An operator at fault stays in view, with the type that it wanted.
        let is_at_fault: bool = absorbed.iter().any(|step| self.clash.contains(step));
        (is_constant && !is_at_fault).then_some(ShownStep {
            rule: operator_rule(operator),
            premises,
            absorbed,
        })
    }

    /// `C (e₁, …, eₙ)` with a premise for each argument, and none for their tuple.
    fn as_constructor_of_several(&self, id: StepId) -> Option<ShownStep> {
        let certificate: &Certificate = self.certificate;
        let [argument] = certificate[id].premises[..] else {
            return None;
        };
        let rule: &str = rule_name(certificate, id);
        (rule == "Con" && rule_name(certificate, argument) == "Tuple").then(|| ShownStep {
            rule,
            premises: certificate[argument].premises.to_vec(),
            absorbed: vec![argument],
        })
    }
}

/// The step that is the root of a phrase's tree, if the phrase is an expression or `let x = e`.
/// Any other definition gets a step of its own under its premises.
pub(super) fn root_premise(certificate: &Certificate, phrase: &Phrase) -> Option<StepId> {
    let [premise] = phrase.premises[..] else {
        return None;
    };
    let TopLevel::Let(definitions) = certificate.top_level(phrase.term) else {
        return Some(premise);
    };
    let binds_variable = |definition: Definition| {
        matches!(
            certificate.pattern(definition.pattern),
            Pattern::Variable(_)
        )
    };
    let is_simple: bool = !definitions.is_recursive
        && definitions.iter().len() == 1
        && definitions.iter().all(binds_variable);
    is_simple.then_some(premise)
}

/// The premise of a step that is about a term. Inference may have stopped before it.
fn premise_about(certificate: &Certificate, step: StepId, term: TermId) -> Option<StepId> {
    let mut premises = certificate[step].premises.iter().copied();
    premises.find(|premise| certificate[*premise].term == term)
}

/// The first step at or above this one that is not about an implicit scope of annotation variables.
/// The program does not write such a scope, so the figure has no step for it.
pub(super) fn skip_scopes(certificate: &Certificate, mut step: StepId) -> StepId {
    while certificate[step].rule == Rule::Exists
        && let Some(Expr::Exists {
            is_implicit: true, ..
        }) = certificate.as_expr(certificate[step].term)
        && let [premise] = certificate[step].premises[..]
    {
        step = premise;
    }
    step
}

/// As [`skip_scopes`], and past any uses of Gen or of Inst too.
pub(super) fn skip_rule(certificate: &Certificate, rule: Rule, step: StepId) -> StepId {
    let mut step: StepId = skip_scopes(certificate, step);
    while certificate[step].rule == rule
        && let [premise] = certificate[step].premises[..]
    {
        step = skip_scopes(certificate, premise);
    }
    step
}

/// Whether a step is about a variable or `_` as a pattern, perhaps annotated. It would only repeat
/// what the contexts show.
pub(super) fn is_trivial_pattern(certificate: &Certificate, step: StepId) -> bool {
    if certificate[step].rule != Rule::Pattern {
        return false;
    }
    let mut pattern: TermId = certificate[step].term;
    for _ in 0..MOST_ANNOTATIONS_SKIPPED {
        match certificate.as_pattern(pattern) {
            Some(Pattern::Variable(_) | Pattern::Wildcard) => return true,
            Some(Pattern::Annotated { inner, .. }) => pattern = inner,
            _ => break,
        }
    }
    false
}

/// Where a step lacks premises, because inference stopped before it reached them.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Unreached {
    Earlier,
    Last,
}

pub(super) fn unreached_premises(certificate: &Certificate, id: StepId) -> Option<Unreached> {
    let step = &certificate[id];
    if matches!(step.rule, Rule::Gen | Rule::Inst) {
        return None;
    }
    let parts: &[TermId] = certificate.children(step.term);
    let last_part: TermId = *parts.last()?;
    let last_part: TermId = certificate
        .as_case(last_part)
        .map_or(last_part, |case| case.body);
    if premise_about(certificate, id, last_part).is_none() {
        return Some(Unreached::Last);
    }
    // Only the parts of these forms can be typed out of order. Each part has one premise.
    let may_have_gaps: bool = matches!(
        certificate.as_expr(step.term),
        Some(Expr::Apply { .. } | Expr::Record(_) | Expr::Update { .. })
    );
    (may_have_gaps && step.premises.len() < parts.len()).then_some(Unreached::Earlier)
}
