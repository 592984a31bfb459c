//! What the algorithms share that first collect equations and then solve them.
//!
//! Solving waits until the end of the phrase, except where a `let` or a `∀` needs a solved type to
//! generalise. There the tree so far is shown and solved on the spot.

use super::judgements::{Inference, Judgement, JudgementId, Judgements, Solved};
use crate::base::error::Error;
use crate::base::stack::deep;
use crate::explain::rules::annotations::{self, Quantified};
use crate::explain::rules::bottom_up::{self, BottomUp};
use crate::explain::rules::core_expr::{self, CoreExpr};
use crate::explain::rules::definitions::{ClosureWording, OpenLet};
use crate::explain::rules::operations::{Operation, OperationForm};
use crate::explain::rules::operators::OperatorInstance;
use crate::explain::rules::rigid::RigidScope;
use crate::explain::rules::{value_restriction, variables};
use crate::explain::run::Run;
use crate::explain::source::binders::LetGroup;
use crate::explain::store::equation::Equation;
use crate::explain::trace::text::{Text, math, words};
use crate::explain::unification;
use crate::ir::rule_names;
use crate::ir::substitution::Substitution;
use crate::ir::view::TopLevel;
use crate::kernel::certificate::{ContextId, NameId, TermId, TypeId};
use rustc_hash::FxHashSet;
use std::mem::replace;

/// What differs from one text to another.
pub(super) trait RuleSet: Sized {
    const TITLE: &str;
    /// The heading over the trees of some part of the term, which goes in for the `#`.
    const TREE_HEADING: &str;

    /// Applies the rule for `term`, which reads as `expr`, and returns its type.
    fn apply(
        collector: &mut Collector<Self>,
        context: ContextId,
        term: TermId,
        expr: CoreExpr,
    ) -> Result<TypeId, Error>;

    /// Shows the premises of an inference, and returns all that is still to solve.
    fn present(
        run: &mut Run,
        judgements: &Judgements,
        inference: &Inference,
    ) -> Result<Problem, Error>;
}

pub(super) struct Problem {
    pub equations: Vec<Equation>,
    /// What a heading calls them.
    pub name: Text,
}

pub(super) struct Collector<'r, R> {
    pub run: &'r mut Run,
    pub rule_set: R,
    pub judgements: Judgements,
    /// The rule being applied, with the premises and equations that it has so far. Between terms
    /// it is the rule of the whole phrase.
    pub inference: Inference,
}

impl<R: RuleSet> BottomUp for Collector<'_, R> {
    fn run(&mut self) -> &mut Run {
        self.run
    }

    /// Derives Γ ⊢ t : T as a premise of the present rule, and returns T.
    fn infer(&mut self, context: ContextId, term: TermId) -> Result<TypeId, Error> {
        self.run.store.budget.charge(1)?;
        let was_in_copy: bool = self.run.is_in_copy;
        self.run.is_in_copy |= self.run.source.is_copy(term);
        let judgement: Judgement = self.derive(context, term)?;
        self.run.is_in_copy = was_in_copy;

        // Even a copy has its type recorded, as that of the variable which it replaces.
        let ty: TypeId = judgement.ty;
        self.run.record_type(term, ty);
        let premise: JudgementId = self.judgements.add(judgement);
        self.inference.premises.push(premise);
        Ok(ty)
    }

    fn require(&mut self, equation: Equation) -> Result<(), Error> {
        self.inference.equations.push(equation);
        Ok(())
    }

    /// The equations in the tree already show the instance.
    fn announce(&mut self, _: &OperatorInstance) -> Result<(), Error> {
        Ok(())
    }
}

impl<'r, R: RuleSet> Collector<'r, R> {
    pub fn new(run: &'r mut Run, rule_set: R) -> Self {
        Self {
            run,
            rule_set,
            judgements: Judgements::default(),
            inference: Inference::default(),
        }
    }

    /// Types a phrase, and returns the context that it leaves.
    pub fn type_phrase(&mut self, context: ContextId, phrase: TermId) -> Result<ContextId, Error> {
        self.run.narrator().title(R::TITLE, phrase)?;
        let TopLevel::Let(definitions) = self.run.store.tables.top_level(phrase) else {
            self.top_level_expression(context, phrase)?;
            return Ok(context);
        };
        self.inference.rule = rule_names::top_level_rule(definitions);
        let group = LetGroup::new(phrase, definitions);
        self.top_level_definition(context, &group)
    }

    fn top_level_definition(
        &mut self,
        context: ContextId,
        group: &LetGroup,
    ) -> Result<ContextId, Error> {
        self.run.narrator().step(group.term.into(), Text::EMPTY)?;
        let after: ContextId = self.generalize_definitions(context, group)?;
        // No enclosing rule is left to pass these on to, and each is already a solved binding.
        let passed_on = self.inference.equations.iter();
        self.run
            .findings
            .commit(passed_on.map(|equation| (equation.left, equation.right)));
        Ok(after)
    }

    fn top_level_expression(&mut self, context: ContextId, term: TermId) -> Result<(), Error> {
        narrate_question(self.run, context, term)?;
        let ty: TypeId = self.infer(context, term)?;
        let unifier: Substitution = self.solve_so_far(context, term, words!("the term"))?;
        self.run.findings.commit(unifier.iter());
        narrate_principal_solution(self.run, &unifier, ty)
    }

    /// Applies the rule for a term, with an inference of its own.
    fn derive(&mut self, context: ContextId, term: TermId) -> Result<Judgement, Error> {
        let (context, term) = annotations::skip_implicit_exists(self.run, context, term);
        let inference = Inference {
            rule: core_expr::rule_name(self.run, term),
            ..Inference::default()
        };
        let enclosing: Inference = replace(&mut self.inference, inference);
        let expr = CoreExpr::read(self.run, term);
        let ty: TypeId = deep(|| R::apply(self, context, term, expr))?;
        // The tree shows where each variable first appears, so no later step should announce it.
        self.run.store.forget_fresh();
        self.run.record_type(term, ty);
        Ok(Judgement {
            context,
            term,
            ty,
            inference: replace(&mut self.inference, enclosing),
            solved: None,
        })
    }

    /// An instance of Γ(x). If there is none the tree is finished all the same, to show where.
    pub fn variable(&mut self, context: ContextId, name: NameId) -> TypeId {
        let Some(scheme) = self.run.store.lookup(context, name) else {
            self.inference.is_unbound = true;
            return self.run.store.fresh();
        };
        self.run.store.instantiate(scheme)
    }

    /// Γ ⊢ succ t : Nat, if Γ ⊢ t : T and T = Nat. Likewise `if` and the other operations.
    pub fn operation(
        &mut self,
        context: ContextId,
        operation: &Operation,
    ) -> Result<TypeId, Error> {
        if let OperationForm::Operator(operator) = &operation.form {
            self.inference.rule = operator.rule;
        }
        bottom_up::infer_operation(self, context, operation)
    }

    /// Γ ⊢ let x = t₁ in t₂ : T₂, if Γ ⊢ t₁ : T₁, σ solves the equations of that, and
    /// Γ, x : gen(σΓ, σT₁) ⊢ t₂ : T₂. If nothing may be generalised, nothing is solved yet.
    pub fn let_in(
        &mut self,
        context: ContextId,
        group: &LetGroup,
        body: TermId,
    ) -> Result<TypeId, Error> {
        let body_context: ContextId = if value_restriction::may_generalize(self.run, group) {
            self.generalize_definitions(context, group)?
        } else {
            let open: OpenLet = self.definitions(context, group)?;
            value_restriction::explain_monomorphic(self.run, group)?;
            self.run.store.bind(context, open.names())
        };
        self.infer(body_context, body)
    }

    /// Γ ⊢ ∃ā. t : T, if Γ, ā = X̄ ⊢ t : T with X̄ fresh.
    pub fn exists(&mut self, context: ContextId, exists: &Quantified) -> Result<TypeId, Error> {
        let body_context: ContextId = annotations::enter_exists(self.run, context, exists);
        self.infer(body_context, exists.body)
    }

    /// Γ ⊢ ∀ā. t : an instance of ∀X̄. σT, if Γ, ā = X̄ ⊢ t : T with X̄ fresh and rigid, and σ
    /// solves the equations of that.
    pub fn rigid(&mut self, context: ContextId, rigid: &Quantified) -> Result<TypeId, Error> {
        let scope = RigidScope::enter(self.run, context, rigid);
        let body_type: TypeId = self.infer(scope.body_context, rigid.body)?;
        let unifier: Substitution = self.solve_so_far(context, rigid.term, rigid.body.into())?;
        scope.leave(self.run, body_type, &unifier)
    }

    /// Derives the definitions of a `let` as premises of the present rule.
    pub fn definitions(&mut self, context: ContextId, group: &LetGroup) -> Result<OpenLet, Error> {
        let mut open = OpenLet::start(self.run, context, group);
        self.require_all(open.take_pattern_equations())?;
        for &definition in &group.definitions {
            let ty: TypeId = self.infer(open.context, definition.value)?;
            let equation: Option<Equation> = open.accept(self.run, definition, ty);
            self.require_all(equation)?;
        }
        Ok(open)
    }

    /// Γ, x : gen(σΓ, σT₁)
    fn generalize_definitions(
        &mut self,
        context: ContextId,
        group: &LetGroup,
    ) -> Result<ContextId, Error> {
        let open: OpenLet = self.definitions(context, group)?;
        let subject = words!("the definition of #", Text::commas(group.patterns()));
        let unifier: Substitution = self.solve_so_far(context, group.term, subject)?;
        let passed_on: &[Equation] = &self.inference.equations;
        let wording = narrate_generalization(self.run, context, group, &unifier, passed_on)?;
        open.generalize(self.run, context, &unifier, wording)
    }

    /// Shows the premises of the present rule, which is for `term`, and solves all their equations
    /// and its own. `subject` is what the heading says that they are about.
    fn solve_so_far(
        &mut self,
        context: ContextId,
        term: TermId,
        subject: Text,
    ) -> Result<Substitution, Error> {
        self.run
            .narrator()
            .heading(words!(R::TREE_HEADING, subject))?;
        let problem: Problem = R::present(self.run, &self.judgements, &self.inference)?;
        self.refuse_unbound_variables()?;
        let mut unifier = Substitution::default();
        if !problem.equations.is_empty() {
            self.run
                .narrator()
                .heading(words!("Solving #", problem.name))?;
            unifier = unification::solve(self.run, &problem.equations)?;
        }
        for &premise in &self.inference.premises {
            let judgement: &mut Judgement = &mut self.judgements[premise];
            judgement.solved = Some(Solved {
                context: self.run.store.apply_to_context(&unifier, judgement.context),
                ty: self.run.store.apply(&unifier, judgement.ty),
            });
        }
        self.pass_on(context, term, &unifier);
        Ok(unifier)
    }

    fn refuse_unbound_variables(&mut self) -> Result<(), Error> {
        for judgement in self.judgements.unsolved_above(&self.inference) {
            if judgement.inference.is_unbound {
                let context: Text = self.run.narrator().context_in_tree(judgement.context);
                return Err(variables::unbound(self.run, context, judgement.term));
            }
        }
        Ok(())
    }

    /// What a unifier says of the context's variables binds the rest of the term too, so it
    /// replaces the equations of the present rule. The other bindings are final.
    fn pass_on(&mut self, context: ContextId, term: TermId, unifier: &Substitution) {
        let outer: FxHashSet<TypeId> = self
            .run
            .store
            .free_in_context(&Substitution::default(), context);
        self.inference.equations.clear();
        for (variable, image) in unifier.iter() {
            if outer.contains(&variable) {
                self.inference
                    .equations
                    .push(Equation::new(variable, image, term));
            } else {
                self.run.findings.commit([(variable, image)]);
            }
        }
    }
}

/// Γ ⊢ t : ?
fn narrate_question(run: &mut Run, context: ContextId, term: TermId) -> Result<(), Error> {
    let mut narrator = run.narrator();
    let question = math!("# ⊢ # : ?", narrator.context_in_tree(context), term);
    narrator.step(question, Text::EMPTY)?;
    narrator.legend()
}

fn narrate_principal_solution(
    run: &mut Run,
    unifier: &Substitution,
    ty: TypeId,
) -> Result<(), Error> {
    let solved: TypeId = run.store.apply(unifier, ty);
    let mut narrator = run.narrator();
    narrator.heading(words!("The principal solution"))?;
    let name: Text = narrator.unifier(unifier)?;
    narrator.step(
        math!("#(#) = #", name, ty, solved),
        words!("principal type"),
    )
}

/// Shows the unifier of a definition and the equations that it passes on, if there are any.
fn narrate_generalization(
    run: &mut Run,
    context: ContextId,
    group: &LetGroup,
    unifier: &Substitution,
    passed_on: &[Equation],
) -> Result<ClosureWording, Error> {
    let mut narrator = run.narrator();
    let substitution: Text = math!(narrator.letters.substitution);
    let mut context: Text = narrator.context_in_tree(context);
    narrator.legend()?;
    if !unifier.is_empty() {
        narrator.heading(words!("Generalising #", Text::commas(group.patterns())))?;
        narrator.unifier(unifier)?;
    }
    if !passed_on.is_empty() {
        let note = words!("concerns the context, so it is passed on");
        narrator.step(math!("{#}", Text::commas(passed_on)), note)?;
        context = math!("#(#)", &substitution, context);
    }
    Ok(ClosureWording {
        context,
        substitution,
    })
}
