//! What `constraints` and `schematic` share: a tree of rules that each ask for some equations,
//! which are solved afterwards. That is at the end of the phrase, and on the spot where a `let` or
//! a `∀` needs a solved type to generalise.

use super::expansion::Expansion;
use super::polymorphism::Opened;
use super::prelude::*;

/// What differs between the texts.
pub(super) struct Text {
    /// Applies the rule for a term, and returns its type.
    pub apply: fn(&mut Collector, &mut Rule, ContextId, TermId) -> Result<TypeId>,
    /// The heading over the trees of some part of the term.
    pub heading: &'static str,
    /// Shows the premises of a rule, and returns what is still to solve.
    pub present: fn(&mut Collector, &Rule) -> Result<Problem>,
}

/// Equations to solve, and what a heading calls them.
pub(super) type Problem = (Vec<Equation>, Line);

#[derive(Clone, Default)]
pub(super) struct Rule {
    pub name: &'static str,
    /// Positions in [`Collector::judgements`].
    pub premises: Vec<usize>,
    pub equations: Vec<Equation>,
    /// Whether it is the rule for a variable that the context lacks.
    pub unbound: bool,
}

/// Γ ⊢ t : T
#[derive(Clone)]
pub(super) struct Judgement {
    pub context: ContextId,
    pub term: TermId,
    pub ty: TypeId,
    pub rule: Rule,
    /// σΓ and σT, once σ has solved its equations. A later tree has that as a hypothesis.
    pub solved: Option<(ContextId, TypeId)>,
}

pub(super) struct Collector<'r> {
    pub run: &'r mut Run,
    pub judgements: Vec<Judgement>,
    /// Present if a `let` is typed by substitution.
    pub expansion: Option<Expansion>,
    text: &'static Text,
}

impl<'r> Collector<'r> {
    pub fn new(run: &'r mut Run, text: &'static Text) -> Self {
        Self {
            run,
            judgements: Vec::new(),
            expansion: None,
            text,
        }
    }

    /// Types a phrase. Returns the context that it leaves, and its judgements.
    pub fn phrase(
        &mut self,
        title: &'static str,
        context: ContextId,
        term: TermId,
    ) -> Result<(ContextId, Vec<usize>)> {
        self.run.title(title, term)?;
        let mut rule = Rule::default();
        if let Some(group) = language::definition(&self.run.tables, term) {
            self.run.say(term.into(), Line::default())?;
            rule.name = self.run.rule_name(term);
            let after: ContextId = self.define(&mut rule, context, &group)?;
            (self.run).commit(&rule.equations.iter().map(|e| (e.left, e.right)).collect());
            return Ok((after, rule.premises));
        }
        let shown: Line = self.run.context_in_tree(context);
        self.run
            .say(math!("# ⊢ # : ?", shown, term), Line::default())?;
        self.run.legend()?;
        let ty: TypeId = self.premise(&mut rule, context, term)?;
        let unifier: Substitution = self.settle(&mut rule, context, term, words!("the term"))?;
        self.run.commit(&unifier);
        self.run.heading(words!("The principal solution"))?;
        let name: Line = self.run.show_unifier(&unifier)?;
        let solved: TypeId = self.run.apply(&unifier, ty);
        (self.run).say(
            math!("#(#) = #", name, ty, solved),
            words!("principal type"),
        )?;
        Ok((context, rule.premises))
    }

    /// Adds Γ ⊢ t : T to the premises of `parent`, and returns T.
    pub fn premise(
        &mut self,
        parent: &mut Rule,
        context: ContextId,
        given: TermId,
    ) -> Result<TypeId> {
        self.run.spend(1);
        self.run.within_work()?;
        let was_in_copy: bool = self.run.in_copy;
        self.run.in_copy |= self.expansion.as_ref().is_some_and(|e| e.is_copy(given));
        let (context, term) = self.run.unwrap_scope(context, given);
        let mut rule = Rule {
            name: self.run.rule_name(term),
            ..Rule::default()
        };
        let ty: TypeId = deep(|| (self.text.apply)(self, &mut rule, context, term))?;
        self.run.take_fresh();
        self.run.record(term, ty);
        self.run.in_copy = was_in_copy;
        parent.premises.push(self.judgements.len());
        self.judgements.push(Judgement {
            context,
            term,
            ty,
            rule,
            solved: None,
        });
        Ok(self.run.record(given, ty))
    }

    /// An instance of Γ(x). If there is none the tree is finished all the same, to show where.
    pub fn variable(&mut self, rule: &mut Rule, context: ContextId, x: NameId) -> TypeId {
        let scheme: Option<TypeId> = self.run.lookup(context, x);
        rule.unbound = scheme.is_none();
        match scheme {
            Some(scheme) => self.run.instantiate(scheme),
            None => self.run.fresh(),
        }
    }

    pub fn operation(
        &mut self,
        rule: &mut Rule,
        context: ContextId,
        operands: Vec<TermId>,
        mut operation: Operation,
    ) -> Result<TypeId> {
        rule.name = operation.rule(self.run);
        for operand in operands {
            let ty: TypeId = self.premise(rule, context, operand)?;
            (rule.equations).extend(operation.demand(self.run, context, ty));
        }
        Ok(operation.result(self.run))
    }

    /// The context of the body of a `let`. Only if it may generalise is anything solved.
    pub fn let_(
        &mut self,
        rule: &mut Rule,
        context: ContextId,
        group: &Group,
    ) -> Result<ContextId> {
        if self.run.may_generalize(group) {
            return self.define(rule, context, group);
        }
        let opened: Opened = self.definitions(rule, context, group)?;
        self.run.monomorphic(group)?;
        Ok(self.run.bind(context, &opened.patterns.names))
    }

    pub fn forall(
        &mut self,
        rule: &mut Rule,
        context: ContextId,
        term: TermId,
        body: TermId,
    ) -> Result<TypeId> {
        let (inner, rigid) = self.run.scope(context, term);
        let ty: TypeId = self.premise(rule, inner, body)?;
        let unifier: Substitution = self.settle(rule, context, term, body.into())?;
        self.run.release(context, term, rigid, ty, &unifier)
    }

    /// Adds the definitions of a `let` to the premises of its rule.
    pub fn definitions(&mut self, rule: &mut Rule, at: ContextId, group: &Group) -> Result<Opened> {
        let mut opened: Opened = self.run.open(at, group);
        rule.equations = take(&mut opened.patterns.equations);
        for [_, definition] in &group.bindings {
            let ty: TypeId = self.premise(rule, opened.context, *definition)?;
            (rule.equations).extend(self.run.define(group, &mut opened, ty));
        }
        Ok(opened)
    }

    /// Solves the equations of the definitions, and generalises their types.
    fn define(&mut self, rule: &mut Rule, context: ContextId, group: &Group) -> Result<ContextId> {
        let opened: Opened = self.definitions(rule, context, group)?;
        let part = words!("the definition of #", group.patterns());
        let unifier: Substitution = self.settle(rule, context, group.term, part)?;
        let mut shown: Line = self.run.context_in_tree(context);
        self.run.legend()?;
        if !unifier.is_empty() {
            self.run
                .heading(words!("Generalising #", group.patterns()))?;
            let name: Line = self.run.show_unifier(&unifier)?;
            if !rule.equations.is_empty() {
                let kept = math!("{#}", Line::commas(&rule.equations));
                self.run
                    .say(kept, words!("concerns the context, so it is passed on"))?;
                shown = math!("#(#)", name, shown);
            }
        }
        let name = math!(self.run.letters.substitution);
        self.run.close(context, [shown, name], opened, &unifier)
    }

    /// Shows the premises of the rule for `term`, and solves all their equations and its own. The
    /// rule is left with what the unifier says of the context, which the rest must respect.
    fn settle(
        &mut self,
        rule: &mut Rule,
        context: ContextId,
        term: TermId,
        part: Line,
    ) -> Result<Substitution> {
        self.run.heading(words!(self.text.heading, part))?;
        let (equations, name) = (self.text.present)(self, rule)?;
        if let Some(unbound) = self.unsolved(rule).into_iter().find(|j| j.rule.unbound) {
            let (context, variable) = (unbound.context, unbound.term);
            let shown: Line = self.run.context_in_tree(context);
            return Err(self.run.unbound(shown, variable));
        }
        let mut unifier = Substitution::default();
        if !equations.is_empty() {
            self.run.heading(words!("Solving #", name))?;
            unifier = self.run.solve(&equations)?;
        }
        for premise in &rule.premises {
            let judgement: &mut Judgement = &mut self.judgements[*premise];
            let context: ContextId = self.run.apply_to_context(&unifier, judgement.context);
            judgement.solved = Some((context, self.run.apply(&unifier, judgement.ty)));
        }
        let outer: FxHashSet<TypeId> = self.run.free(context, &Substitution::default());
        let (left, own): (Vec<_>, Vec<_>) = unifier.iter().partition(|(a, _)| outer.contains(a));
        self.run.findings.solution.extend(own);
        rule.equations = (left.into_iter().map(|(a, ty)| Equation::new(a, ty, term))).collect();
        Ok(unifier)
    }

    /// The judgements above a rule whose equations are still to solve, from the root up.
    pub fn unsolved(&self, rule: &Rule) -> Vec<&Judgement> {
        let mut pending: Vec<usize> = rule.premises.iter().rev().copied().collect();
        let mut found: Vec<&Judgement> = Vec::new();
        while let Some(judgement) = pending.pop().map(|index| &self.judgements[index]) {
            if judgement.solved.is_none() {
                pending.extend(judgement.rule.premises.iter().rev());
                found.push(judgement);
            }
        }
        found
    }

    /// The leaf that stands for a judgement which an earlier tree has solved, if this is one.
    pub fn hypothesis(&mut self, judgement: &Judgement) -> Result<Option<usize>> {
        let Some((context, ty)) = judgement.solved else {
            return Ok(None);
        };
        let line: Line = self.written(context, judgement.term, ty);
        self.run.inference(Vec::new(), None, line, false).map(Some)
    }

    /// Γ ⊢ t : T, as a tree writes it.
    pub fn written(&mut self, context: ContextId, term: TermId, ty: TypeId) -> Line {
        math!("# ⊢ # : #", self.run.context_in_tree(context), term, ty)
    }
}
