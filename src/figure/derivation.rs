//! The derivation of one phrase as a tree: which steps are shown, and what stands over each.

use super::judgements::{Judgements, Surroundings};
use super::steps::{self, Shown, beneath, is_trivial_pattern, unscoped};
use super::view::{Format, Rules, View};
use super::{Tree, conditions};
use crate::base::stack::deep;
use crate::kernel::certificate::{
    Certificate, ContextId, Form, NameId, Phrase, Rule, StepId, TermId, TypeId,
};
use crate::print::{Formula, Notation, Printer, Sort};
use rustc_hash::FxHashMap;

/// Where a derivation comes from, which changes a little how it is shown.
#[derive(Clone, Copy)]
pub(crate) enum Origin<'a> {
    Inferred,
    /// Someone wrote it, so a final Gen is theirs and stays.
    Written,
    /// Inference stopped at these steps.
    Failed(&'a [StepId]),
}

pub(super) struct Builder<'b, 'c> {
    c: &'c Certificate,
    view: &'b View,
    notation: Notation,
    origin: Origin<'b>,
    judgements: Judgements<'b, 'c>,
    tree: Tree,
}

impl<'b, 'c> Builder<'b, 'c> {
    pub fn tree(
        printer: &'b mut Printer<'c>,
        view: &'b View,
        origin: Origin<'b>,
        around: &'b Surroundings,
        phrase: &Phrase,
    ) -> Tree {
        let mut builder = Self {
            c: printer.certificate,
            view,
            notation: printer.notation,
            origin,
            judgements: Judgements::new(printer, around, phrase),
            tree: Tree::default(),
        };
        builder.phrase(around.context, phrase);
        builder.tree
    }

    fn phrase(&mut self, before: ContextId, phrase: &Phrase) {
        let (c, depth) = (self.c, self.view.depth.unwrap_or(usize::MAX));
        let term = &c[phrase.term];
        match (&term.form, &term.parts[..], &phrase.premises[..]) {
            (_, _, [only]) if !term.is_definition() => match self.origin {
                Origin::Written if self.view.rules == Rules::Declarative => self.step(*only, depth),
                _ => self.step(beneath(c, Rule::Gen, *only), depth),
            },
            (Form::Let(_), [pattern, _], [only]) if matches!(c[*pattern].form, Form::Var(_)) => {
                let scheme = c.bound_between(before, phrase.after).pop();
                self.definition(*only, scheme.map(|(_, scheme)| scheme), depth)
            }
            (form, ..) => {
                let after: ContextId = phrase.after;
                let each: Vec<Formula> = (c.bound_between(before, after).into_iter())
                    .map(|(x, ty)| self.judgements.printer.assumption(x, ty))
                    .collect();
                let context = self.judgements.context(before);
                let binds = self.judgements.listed(Sort::Plain, each);
                let judgement = self.judgements.typing(context, phrase.term, None, binds);
                let premises = self.premises(phrase.term, &phrase.premises, before, after, depth);
                let rule: &str = crate::ir::rule_names::definition_rule(form);
                self.tree
                    .step(self.notation.rule(rule), judgement, premises)
            }
        };
    }

    fn shown(&self, step: StepId, clash: &[StepId]) -> Shown {
        let dialect = self.judgements.printer.dialect;
        let is_constant = |step: StepId| self.judgements.constants.contains(&step);
        match dialect.and_then(|dialect| (dialect.step)(self.c, step)) {
            Some((rule, premises)) => Shown::new(rule, premises),
            None => steps::shown(self.c, self.view, step, clash, &is_constant),
        }
    }

    /// Adds a step, with `depth` levels of it shown, and returns its position.
    fn step(&mut self, outer: StepId, depth: usize) -> usize {
        let (c, id) = (self.c, unscoped(self.c, outer));
        let step = &c[id];
        let clash: &[StepId] = match self.origin {
            Origin::Failed(clash) => clash,
            _ => &[],
        };
        let Shown {
            rule,
            premises,
            merged,
        } = self.shown(id, clash);
        let judgements: &mut Judgements = &mut self.judgements;
        let (context, binds, name) = match step.rule {
            Rule::Pattern => (None, judgements.bindings(id), format!("P-{rule}").into()),
            _ => (
                judgements.context(step.context),
                None,
                self.notation.rule(rule),
            ),
        };
        let judgement = judgements.typing(context, step.term, Some(step.ty), binds);
        let unfinished = matches!(self.origin, Origin::Failed(_)) && steps::is_unfinished(c, id);
        let after = match (step.rule, step.premises.last()) {
            (Rule::Let, Some(body)) if !unfinished => c[*body].context,
            _ => step.context,
        };
        let mut above: Vec<usize> = match step.rule {
            Rule::Gen | Rule::Inst if depth > 1 => premises
                .iter()
                .map(|p| deep(|| self.step(*p, depth - 1)))
                .collect(),
            _ => deep(|| self.premises(step.term, &premises, step.context, after, depth)),
        };
        if unfinished && depth > 1 {
            above.push(self.remark("⋯"));
        }
        if self.view.side_conditions && (depth > 1 || above.is_empty()) {
            let condition = conditions::of_step(self.judgements.printer, step, rule, context);
            above.extend(condition.map(|condition| self.condition(condition)));
        }
        let position = self.tree.step(name, judgement, above);
        self.tree.nodes[position].pattern = step.rule == Rule::Pattern;
        if !clash.is_empty() {
            let hidden = premises
                .iter()
                .filter(|premise| is_trivial_pattern(c, **premise));
            let mut all = [&outer, &id].into_iter().chain(&merged).chain(hidden);
            self.tree.nodes[position].failed = all.any(|step| clash.contains(step));
        }
        position
    }

    /// Adds a side condition. An outline has it as a comment, since its reader checks only steps.
    fn condition(&mut self, mut condition: Formula) -> usize {
        if self.view.format == Format::Outline {
            condition = self.judgements.printer.formulas.math("# {}", &[condition]);
        }
        self.tree.hypothesis(condition)
    }

    fn remark(&mut self, text: &str) -> usize {
        let formula = self.judgements.printer.formulas.math(text, &[]);
        self.tree.hypothesis(formula)
    }

    /// Adds the premises of a step about `term`. If that defines names, it turns the context
    /// `before` into `after`.
    fn premises(
        &mut self,
        term: TermId,
        premises: &[StepId],
        before: ContextId,
        after: ContextId,
        depth: usize,
    ) -> Vec<usize> {
        let c = self.c;
        let is_shown = |premise: &StepId| !is_trivial_pattern(c, *premise);
        let mut premises = premises.iter().copied().filter(is_shown);
        if depth <= 1 {
            return Vec::from_iter(premises.next().map(|_| self.remark("⋮")));
        }
        let (form, parts) = (&c[term].form, &c[term].parts[..]);
        let bound: Vec<(NameId, TypeId)> = c.bound_between(before, after);
        let schemes: FxHashMap<NameId, TypeId> = bound.iter().copied().collect();
        // Each term that may be generalised, with the scheme of its name if it has one.
        let defined: FxHashMap<TermId, Option<TypeId>> = match form {
            Form::Let(_) => (parts.as_chunks::<2>().0.iter())
                .map(|[pattern, value]| match &c[*pattern].form {
                    Form::Var(x) => (*value, schemes.get(x).copied()),
                    _ => (*value, None),
                })
                .collect(),
            Form::Match => FxHashMap::from_iter(parts.first().map(|subject| (*subject, None))),
            _ => FxHashMap::default(),
        };
        let mut above: Vec<usize> = Vec::new();
        for premise in premises {
            above.push(match defined.get(&c[premise].term) {
                Some(scheme) => self.definition(premise, *scheme, depth - 1),
                None => self.step(premise, depth - 1),
            });
        }
        let by_itself = matches!(form, Form::LetRec(_)) || self.view.rules == Rules::SyntaxDirected;
        if self.view.side_conditions && by_itself {
            let context = self.judgements.context(before);
            for (_, scheme) in bound {
                if !c.scheme(scheme).0.is_empty() {
                    let condition =
                        conditions::generalized(self.judgements.printer, scheme, context);
                    above.push(self.condition(condition));
                }
            }
        }
        above
    }

    /// Adds the derivation of a term that a `let` binds at `scheme`. Where the kernel's Let
    /// generalises by itself, to reach annotation variables, the figure still has its Gen.
    fn definition(&mut self, premise: StepId, scheme: Option<TypeId>, depth: usize) -> usize {
        let (c, inner) = (self.c, beneath(self.c, Rule::Gen, premise));
        if self.view.rules == Rules::SyntaxDirected {
            return self.step(inner, depth);
        }
        let is_ml: bool = self.judgements.printer.dialect.is_none();
        let Some(scheme) = scheme.filter(|scheme| is_ml && *scheme != c[premise].ty) else {
            return self.step(premise, depth);
        };
        let (term, context) = (c[premise].term, self.judgements.context(c[premise].context));
        let judgement = self.judgements.typing(context, term, Some(scheme), None);
        let mut above: Vec<usize> = vec![match depth > 1 {
            true => self.step(inner, depth - 1),
            false => self.remark("⋮"),
        }];
        if self.view.side_conditions && depth > 1 {
            let condition =
                conditions::not_free(self.judgements.printer, c[inner].ty, scheme, context);
            above.push(self.condition(condition));
        }
        self.tree.step(self.notation.rule("Gen"), judgement, above)
    }
}
