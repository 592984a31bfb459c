//! Schematic derivations: the tree gets a fresh variable at every node and every binder, each
//! rule asks for one equation between them, and the solution fills the tree in.
//!
//! A `let` needs Clos(τ, E), so the equations of its definition are solved first.

use super::collector::{Collector, Problem, RuleSet};
use super::judgements::{Inference, Judgement, JudgementId, Judgements};
use crate::base::error::Error;
use crate::base::stack::deep;
use crate::explain::rules::bottom_up::BottomUp;
use crate::explain::rules::core_expr::{Application, CoreExpr, Lambda};
use crate::explain::rules::patterns::Parameter;
use crate::explain::run::Run;
use crate::explain::source::binders::variable_name;
use crate::explain::store::equation::Equation;
use crate::explain::trace::record::{TreeNode, TreeNodeId};
use crate::explain::trace::text::{Fragment, Text, words};
use crate::ir::Tables;
use crate::ir::substitution::Substitution;
use crate::ir::view::{Expr, Pattern};
use crate::kernel::certificate::{ContextId, TermId, TypeId};
use rustc_hash::FxHashMap;

pub(super) fn type_phrase(
    run: &mut Run,
    context: ContextId,
    phrase: TermId,
) -> Result<ContextId, Error> {
    let mut collector = Collector::new(run, Schematic);
    let after: ContextId = collector.type_phrase(context, phrase)?;

    let run: &mut Run = collector.run;
    run.narrator().heading(words!("The solved derivation"))?;
    let solution: Substitution = run.findings.solution(&mut run.store);
    let drawing = Drawing {
        judgements: &collector.judgements,
        stage: Stage::Solved,
        solution,
    };
    drawing.show(run, &collector.inference.premises)?;
    Ok(after)
}

struct Schematic;

impl RuleSet for Schematic {
    const TITLE: &str = "Schematic derivation";
    const TREE_HEADING: &str = "The schema of #";

    fn apply(
        collector: &mut Collector<Self>,
        context: ContextId,
        term: TermId,
        expr: CoreExpr,
    ) -> Result<TypeId, Error> {
        match expr {
            CoreExpr::Lambda(lambda) => abstraction(collector, context, lambda),
            CoreExpr::Apply(apply) => application(collector, context, apply),
            CoreExpr::Variable(name) => as_usual(collector, term, |collector| {
                Ok(collector.variable(context, name))
            }),
            CoreExpr::Let { group, body } => as_usual(collector, term, |collector| {
                collector.let_in(context, &group, body)
            }),
            CoreExpr::Operation(operation) => as_usual(collector, term, |collector| {
                collector.operation(context, &operation)
            }),
            CoreExpr::Exists(exists) => as_usual(collector, term, |collector| {
                collector.exists(context, &exists)
            }),
            CoreExpr::Rigid(rigid) => as_usual(collector, term, |collector| {
                collector.rigid(context, &rigid)
            }),
        }
    }

    /// The schemas, and then each equation with the rule that asks for it.
    fn present(
        run: &mut Run,
        judgements: &Judgements,
        inference: &Inference,
    ) -> Result<Problem, Error> {
        let drawing = Drawing {
            judgements,
            stage: Stage::Schema,
            solution: Substitution::default(),
        };
        drawing.show(run, &inference.premises)?;

        let mut inferences: Vec<&Inference> = vec![inference];
        for judgement in judgements.unsolved_above(inference) {
            inferences.push(&judgement.inference);
        }
        let mut equations: Vec<Equation> = Vec::new();
        for inference in inferences {
            for &equation in &inference.equations {
                run.narrator()
                    .step(equation.into(), Fragment::Rule(inference.rule).into())?;
                equations.push(equation);
            }
        }
        let name: Text = words!("the equations");
        Ok(Problem { equations, name })
    }
}

/// ABS: E ⊢ λx. M : α asks for α = τ → τ′, over E + {x : τ} ⊢ M : τ′.
fn abstraction(
    collector: &mut Collector<Schematic>,
    context: ContextId,
    lambda: Lambda,
) -> Result<TypeId, Error> {
    // A binder is numbered before its abstraction.
    let parameter = Parameter::new(collector.run, context, lambda.parameter);
    let own: TypeId = collector.run.store.fresh();
    collector.require_all(parameter.equations)?;
    let result: TypeId = collector.infer(parameter.body_context, lambda.body)?;
    let arrow: TypeId = collector.run.store.arrow(parameter.ty, result);
    require_first(collector, Equation::new(own, arrow, lambda.term));
    Ok(own)
}

/// APP: E ⊢ M N : α asks for τ = τ′ → α, over E ⊢ M : τ and E ⊢ N : τ′.
fn application(
    collector: &mut Collector<Schematic>,
    context: ContextId,
    application: Application,
) -> Result<TypeId, Error> {
    let own: TypeId = collector.run.store.fresh();
    let function_type: TypeId = collector.infer(context, application.function)?;
    let argument_type: TypeId = collector.infer(context, application.argument)?;
    let arrow: TypeId = collector.run.store.arrow(argument_type, own);
    require_first(
        collector,
        Equation::new(function_type, arrow, application.term),
    );
    Ok(own)
}

/// VAR, LET, CONST and the rest: E ⊢ M : α asks for α = τ, where the usual rule gives M the type τ.
fn as_usual<'r>(
    collector: &mut Collector<'r, Schematic>,
    term: TermId,
    usual_rule: impl FnOnce(&mut Collector<'r, Schematic>) -> Result<TypeId, Error>,
) -> Result<TypeId, Error> {
    let own: TypeId = collector.run.store.fresh();
    let ty: TypeId = usual_rule(collector)?;
    if !collector.inference.is_unbound {
        require_first(collector, Equation::new(own, ty, term));
    }
    Ok(own)
}

/// The equation for the node's own variable is listed before any other that its rule asks for.
fn require_first(collector: &mut Collector<Schematic>, equation: Equation) {
    collector.inference.equations.insert(0, equation);
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// Before solving. What an earlier tree has solved is a hypothesis.
    Schema,
    /// At the end, when the whole tree is drawn.
    Solved,
}

/// Draws trees in which each parameter has its type written in: `λx:α₀. M`.
struct Drawing<'j> {
    judgements: &'j Judgements,
    stage: Stage,
    solution: Substitution,
}

struct DrawnJudgement {
    tree: TreeNodeId,
    /// Its term as the tree writes it.
    annotated_term: TermId,
}

impl Drawing<'_> {
    fn show(&self, run: &mut Run, roots: &[JudgementId]) -> Result<(), Error> {
        if !run.trace.is_recording {
            return Ok(());
        }
        for &root in roots {
            let drawn: DrawnJudgement = self.draw(run, &self.judgements[root])?;
            run.narrator().tree(drawn.tree)?;
        }
        Ok(())
    }

    fn draw(&self, run: &mut Run, judgement: &Judgement) -> Result<DrawnJudgement, Error> {
        if self.stage == Stage::Schema
            && let Some(leaf) = judgement.as_hypothesis(&mut run.narrator())?
        {
            return Ok(DrawnJudgement {
                tree: leaf,
                annotated_term: judgement.term,
            });
        }
        let context: ContextId = run
            .store
            .apply_to_context(&self.solution, judgement.context);
        // The context is named before its extensions are, so that they can be defined from it.
        run.narrator().context_in_tree(context);

        let mut premises: Vec<TreeNodeId> = Vec::new();
        let mut annotated_parts: FxHashMap<TermId, TermId> = FxHashMap::default();
        for &premise in &judgement.inference.premises {
            let premise: &Judgement = &self.judgements[premise];
            let drawn: DrawnJudgement = deep(|| self.draw(run, premise))?;
            premises.push(drawn.tree);
            annotated_parts.insert(premise.term, drawn.annotated_term);
        }
        if let Expr::Lambda { parameter, .. } = run.store.tables.expr(judgement.term) {
            annotated_parts.insert(parameter, self.annotate(run, parameter));
        }
        let annotated_term: TermId =
            with_parts(&mut run.store.tables, judgement.term, &annotated_parts);

        let ty: TypeId = run.store.apply(&self.solution, judgement.ty);
        let node = TreeNode {
            judgement: run.narrator().judgement(context, annotated_term, ty),
            rule: Some(judgement.inference.rule.into()),
            premises,
            is_failure: judgement.inference.is_unbound,
        };
        Ok(DrawnJudgement {
            tree: run.narrator().tree_node(node)?,
            annotated_term,
        })
    }

    /// `x : τ` for a parameter that is one variable. Any other pattern stays as it is.
    fn annotate(&self, run: &mut Run, parameter: TermId) -> TermId {
        if variable_name(&run.store.tables, parameter).is_none() {
            return parameter;
        }
        let ty: TypeId = run
            .store
            .apply(&self.solution, run.findings.types[&parameter]);
        let inner: TermId = parameter;
        run.store
            .tables
            .add_pattern(Pattern::Annotated { inner, ty })
    }
}

/// A term with some of its parts replaced. They may lie several rows down, as operands do.
fn with_parts(tables: &mut Tables, term: TermId, parts: &FxHashMap<TermId, TermId>) -> TermId {
    if let Some(&part) = parts.get(&term) {
        return part;
    }
    let mut children: Vec<TermId> = tables.children(term).to_vec();
    for child in &mut children {
        *child = deep(|| with_parts(tables, *child, parts));
    }
    tables.copy_with_children(term, children)
}
