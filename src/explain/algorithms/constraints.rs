//! Constraint typing (Pierce, *Types and Programming Languages*, chapter 22): Γ ⊢ t : T | C says
//! that t has type T whenever the equations C hold. They are solved afterwards.

use super::collector::{Collector, Problem, RuleSet};
use super::judgements::{Inference, Judgement, Judgements};
use crate::base::error::Error;
use crate::base::stack::deep;
use crate::explain::rules::bottom_up::BottomUp;
use crate::explain::rules::core_expr::{Application, CoreExpr, Lambda};
use crate::explain::rules::operations::{Operation, OperationForm};
use crate::explain::rules::patterns::Parameter;
use crate::explain::run::Run;
use crate::explain::store::equation::Equation;
use crate::explain::trace::letters::{OwnRule, pierce};
use crate::explain::trace::narrator::Narrator;
use crate::explain::trace::record::{TreeNode, TreeNodeId};
use crate::explain::trace::text::{Fragment, Text, math};
use crate::ir::view::Pattern;
use crate::kernel::certificate::{ContextId, TermId, TypeId};

pub(super) fn type_phrase(
    run: &mut Run,
    context: ContextId,
    phrase: TermId,
) -> Result<ContextId, Error> {
    Collector::new(run, ConstraintTyping).type_phrase(context, phrase)
}

pub(super) struct ConstraintTyping;

impl RuleSet for ConstraintTyping {
    const TITLE: &str = "Constraint typing";
    const TREE_HEADING: &str = "The constraints of #";

    fn apply(
        collector: &mut Collector<Self>,
        context: ContextId,
        _: TermId,
        expr: CoreExpr,
    ) -> Result<TypeId, Error> {
        apply_rule(collector, context, expr)
    }

    /// The trees with a name for each set of constraints, and then the sets.
    fn present(
        run: &mut Run,
        judgements: &Judgements,
        inference: &Inference,
    ) -> Result<Problem, Error> {
        let mut drawing = Drawing {
            narrator: run.narrator(),
            judgements,
            equations: Vec::new(),
            set_definitions: Vec::new(),
        };
        let drawn: DrawnPremises = drawing.premises(inference)?;
        for tree in drawn.trees {
            drawing.narrator.tree(tree)?;
        }
        for definition in drawing.set_definitions {
            drawing.narrator.step(definition, Text::EMPTY)?;
        }
        Ok(Problem {
            equations: drawing.equations,
            name: drawn.set,
        })
    }
}

/// Pierce's rules. Those that are not below are the same in every text, and the collector has them.
pub(super) fn apply_rule(
    collector: &mut Collector<impl RuleSet>,
    context: ContextId,
    expr: CoreExpr,
) -> Result<TypeId, Error> {
    match expr {
        CoreExpr::Variable(name) => Ok(collector.variable(context, name)),
        CoreExpr::Lambda(lambda) => abstraction(collector, context, lambda),
        CoreExpr::Apply(apply) => application(collector, context, apply),
        CoreExpr::Let { group, body } => collector.let_in(context, &group, body),
        CoreExpr::Operation(operation) => operation_or_literal(collector, context, &operation),
        CoreExpr::Exists(exists) => collector.exists(context, &exists),
        CoreExpr::Rigid(rigid) => collector.rigid(context, &rigid),
    }
}

/// CT-Abs: Γ ⊢ λx:T₁. t : T₁ → T₂ | C, if Γ, x : T₁ ⊢ t : T₂ | C.
/// CT-AbsInf is the same with no annotation, and a fresh variable for T₁.
fn abstraction(
    collector: &mut Collector<impl RuleSet>,
    context: ContextId,
    lambda: Lambda,
) -> Result<TypeId, Error> {
    let pattern: Pattern = collector.run.store.tables.pattern(lambda.parameter);
    if !matches!(pattern, Pattern::Annotated { .. }) {
        collector.inference.rule = pierce::UNANNOTATED_LAMBDA;
    }
    let parameter = Parameter::new(collector.run, context, lambda.parameter);
    collector.require_all(parameter.equations)?;
    let result: TypeId = collector.infer(parameter.body_context, lambda.body)?;
    Ok(collector.run.store.arrow(parameter.ty, result))
}

/// CT-App: Γ ⊢ t₁ t₂ : X | C₁ ∪ C₂ ∪ {T₁ = T₂ → X}, if Γ ⊢ tᵢ : Tᵢ | Cᵢ and X is fresh.
fn application(
    collector: &mut Collector<impl RuleSet>,
    context: ContextId,
    application: Application,
) -> Result<TypeId, Error> {
    let function_type: TypeId = collector.infer(context, application.function)?;
    let argument_type: TypeId = collector.infer(context, application.argument)?;
    let result: TypeId = collector.run.store.fresh();
    let arrow: TypeId = collector.run.store.arrow(argument_type, result);
    collector.require(Equation::new(function_type, arrow, application.term))?;
    Ok(result)
}

/// CT-Zero: Γ ⊢ 0 : Nat | ∅, and likewise CT-True and CT-False. Other operations keep their names.
fn operation_or_literal(
    collector: &mut Collector<impl RuleSet>,
    context: ContextId,
    operation: &Operation,
) -> Result<TypeId, Error> {
    if let OperationForm::Literal(text) = operation.form
        && let Some(rule) = OwnRule::find(pierce::LITERALS, &collector.run.store.tables[text])
    {
        collector.inference.rule = rule;
    }
    collector.operation(context, operation)
}

/// Draws trees of Γ ⊢ t : T | C, with a name for each C.
struct Drawing<'a> {
    narrator: Narrator<'a>,
    judgements: &'a Judgements,
    /// All the equations drawn so far, in the order in which the rules collect them.
    equations: Vec<Equation>,
    /// `C₃ = C₁ ∪ C₂ ∪ {…}`, for each name given out.
    set_definitions: Vec<Text>,
}

struct DrawnPremises {
    trees: Vec<TreeNodeId>,
    /// The name of the constraint set of their conclusion, or nothing if that set is empty.
    set: Text,
}

impl Drawing<'_> {
    fn premises(&mut self, inference: &Inference) -> Result<DrawnPremises, Error> {
        let mut trees: Vec<TreeNodeId> = Vec::new();
        let mut sets: Vec<Text> = Vec::new();
        for &premise in &inference.premises {
            let judgement: &Judgement = &self.judgements[premise];
            if let Some(leaf) = judgement.as_hypothesis(&mut self.narrator)? {
                trees.push(leaf);
                continue;
            }
            // The conclusion is written first, so that contexts are numbered from the root up.
            let typing: Text =
                self.narrator
                    .judgement(judgement.context, judgement.term, judgement.ty);
            let above: DrawnPremises = deep(|| self.premises(&judgement.inference))?;
            trees.push(self.narrator.tree_node(TreeNode {
                judgement: math!("# | #", typing, above.set.clone().or(math!("∅"))),
                rule: Some(format!("{}{}", pierce::PREFIX, judgement.inference.rule)),
                premises: above.trees,
                is_failure: judgement.inference.is_unbound,
            })?);
            if !above.set.is_empty() {
                sets.push(above.set);
            }
        }
        let set: Text = self.union(sets, &inference.equations);
        Ok(DrawnPremises { trees, set })
    }

    /// The name of the union of some named sets and some equations. It is new only if the set is.
    fn union(&mut self, mut sets: Vec<Text>, equations: &[Equation]) -> Text {
        if equations.is_empty() && sets.len() < 2 {
            return sets.pop().unwrap_or_default();
        }
        if !equations.is_empty() {
            self.equations.extend(equations);
            sets.push(math!("{#}", Text::commas(equations)).grouped());
        }
        let name: Fragment = self.narrator.new_name("C");
        let union = Text::join(sets, Fragment::Math(" ∪ "));
        self.set_definitions.push(math!("# = #", &name, union));
        name.into()
    }
}
