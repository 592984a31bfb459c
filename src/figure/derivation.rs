//! The derivation of one phrase as a tree: which steps are shown, and what stands over each.
//!
//! Each `add_` function adds nodes to the tree, and returns their positions. Its `levels` are how
//! many levels may still be drawn, counting the conclusion's. At the last, premises become `⋮`.

use super::judgements::{Judgement, Judgements};
use super::steps::{self, Presenter, ShownStep, Unreached};
use super::survey::Survey;
use super::view::{Format, Rules, View};
use super::{Tree, conditions};
use crate::base::stack::deep;
use crate::ir::rule_names::top_level_rule;
use crate::ir::view::{Definitions, Expr, Pattern, TopLevel};
use crate::kernel::certificate::{
    Certificate, ContextId, NameId, Phrase, Rule, Step, StepId, TermId, TypeId,
};
use crate::print::{Formula, Printer};
use rustc_hash::FxHashMap;
use std::borrow::Cow;

/// Where a derivation comes from, which changes a little how it is shown.
#[derive(Clone, Copy)]
pub(crate) enum Origin<'a> {
    Inferred,
    /// Someone wrote it, so a final Gen is theirs and stays.
    Written,
    /// Inference stopped at these steps.
    Failed(&'a [StepId]),
}

/// The definitions of a `let`, with the contexts before and after them.
#[derive(Clone, Copy)]
struct LetSite<'c> {
    definitions: Definitions<'c>,
    before: ContextId,
    after: ContextId,
}

/// The premises that a rule may generalise, by their terms. With each is the scheme that it gets,
/// if a variable is bound to the whole of it.
type Generalizable = FxHashMap<TermId, Option<TypeId>>;

pub(super) struct TreeBuilder<'b, 'c> {
    certificate: &'c Certificate,
    view: &'b View,
    origin: Origin<'b>,
    presenter: Presenter<'b>,
    judgements: Judgements<'b, 'c>,
    /// The context in which the phrase begins.
    outer: ContextId,
    tree: Tree,
}

impl<'b, 'c> TreeBuilder<'b, 'c> {
    pub fn new(
        printer: &'b mut Printer<'c>,
        view: &'b View,
        origin: Origin<'b>,
        outer: ContextId,
        survey: &'b Survey,
    ) -> Self {
        let certificate: &Certificate = printer.certificate;
        let clash: &[StepId] = match origin {
            Origin::Failed(clash) => clash,
            Origin::Inferred | Origin::Written => &[],
        };
        Self {
            certificate,
            view,
            origin,
            presenter: Presenter {
                certificate,
                view,
                constants: &survey.constants,
                clash,
            },
            judgements: Judgements::new(printer, outer, &survey.outer_rows),
            outer,
            tree: Tree::default(),
        }
    }

    /// The tree of a definition or of an expression.
    pub fn build(mut self, phrase: &Phrase) -> Tree {
        match (
            self.certificate.top_level(phrase.term),
            &phrase.premises[..],
        ) {
            (TopLevel::Let(definitions), _) => self.add_top_level_let(phrase, definitions),
            (_, [step]) => self.add_top_level_expression(*step),
            _ => self.add_underived(phrase.term),
        };
        self.tree
    }

    /// The Gen with which inference ends an expression would only be noise, so it is left out.
    fn add_top_level_expression(&mut self, step: StepId) -> usize {
        let keeps_gen: bool =
            matches!(self.origin, Origin::Written) && self.view.rules == Rules::Declarative;
        if keeps_gen {
            return self.add_step(step, self.view.levels());
        }
        let ungeneralized: StepId = steps::skip_rule(self.certificate, Rule::Gen, step);
        self.add_step(ungeneralized, self.view.levels())
    }

    /// An expression on which inference failed before it had a single step.
    fn add_underived(&mut self, term: TermId) -> usize {
        let context: Option<Formula> = self.judgements.context(self.outer);
        let judgement: Formula = self.judgements.write(Judgement {
            context,
            term,
            ty: None,
            bindings: None,
        });
        self.tree.step(self.label("Def"), judgement, Vec::new())
    }

    /// `let x = e` is drawn as the derivation of `e`. Any other ends in `Γ ⊢ let … ⇒ Δ`.
    fn add_top_level_let(&mut self, phrase: &Phrase, definitions: Definitions<'c>) -> usize {
        let levels: usize = self.view.levels();
        // An ill-typed definition binds nothing. What its phrase leaves is the context of the error.
        let after: ContextId = match self.origin {
            Origin::Failed(_) => self.outer,
            Origin::Inferred | Origin::Written => phrase.after,
        };
        let site = LetSite {
            definitions,
            before: self.outer,
            after,
        };
        if let Some(value) = steps::root_premise(self.certificate, phrase) {
            let bound = self.certificate.bound_between(site.before, site.after);
            let scheme: Option<TypeId> = bound.last().map(|(_, scheme)| *scheme);
            return self.add_generalizable(value, scheme, levels);
        }
        let bindings: Option<Formula> =
            self.judgements.definition_bindings(site.before, site.after);
        let context: Option<Formula> = self.judgements.context(site.before);
        let judgement: Formula = self.judgements.write(Judgement {
            context,
            term: phrase.term,
            ty: None,
            bindings,
        });
        let above: Vec<usize> = self.add_let_premises(site, &phrase.premises, levels);
        self.tree
            .step(self.label(top_level_rule(definitions)), judgement, above)
    }

    fn add_step(&mut self, scoped: StepId, levels: usize) -> usize {
        let id: StepId = steps::skip_scopes(self.certificate, scoped);
        let step: &Step = &self.certificate[id];
        let shown: ShownStep = self.presenter.show(id);
        let is_pattern: bool = step.rule == Rule::Pattern;

        // The conclusion is written first, so that type variables are named from the root up.
        let mut judgement = Judgement {
            context: None,
            term: step.term,
            ty: Some(step.ty),
            bindings: None,
        };
        let label: Cow<str> = if is_pattern {
            judgement.bindings = self.judgements.pattern_bindings(id);
            format!("P-{}", shown.rule).into()
        } else {
            judgement.context = self.judgements.context(step.context);
            self.label(shown.rule)
        };
        let context: Option<Formula> = judgement.context;
        let judgement: Formula = self.judgements.write(judgement);

        let mut above: Vec<usize> = deep(|| self.add_premises_of(id, &shown.premises, levels));
        let is_folded: bool = levels <= 1 && !above.is_empty();
        if self.view.side_conditions
            && !is_folded
            && let Some(condition) =
                conditions::of_step(self.judgements.printer, step, shown.rule, context)
        {
            above.push(self.add_condition(condition));
        }

        let position: usize = self.tree.step(label, judgement, above);
        self.tree.nodes[position].is_pattern = is_pattern;
        self.tree.nodes[position].failed = self.is_at_fault(&[scoped, id], &shown);
        position
    }

    /// Whether inference stopped at one of a node's own steps, or at one that it hides.
    fn is_at_fault(&self, own: &[StepId], shown: &ShownStep) -> bool {
        let is_hidden = |step: &StepId| {
            shown.absorbed.contains(step)
                || shown.premises.contains(step)
                    && steps::is_trivial_pattern(self.certificate, *step)
        };
        let mut clash = self.presenter.clash.iter();
        clash.any(|step| own.contains(step) || is_hidden(step))
    }

    /// Adds what stands over the bar of a step, but for its own side condition.
    fn add_premises_of(&mut self, id: StepId, premises: &[StepId], levels: usize) -> Vec<usize> {
        let certificate: &Certificate = self.certificate;
        let step: &Step = &certificate[id];
        let unreached: Option<Unreached> = match self.origin {
            Origin::Failed(_) => steps::unreached_premises(certificate, id),
            Origin::Inferred | Origin::Written => None,
        };
        let mut above: Vec<usize> = match (step.rule, certificate.as_expr(step.term)) {
            (Rule::Let, Some(Expr::Let { definitions, .. })) => {
                // The context of the body shows what the definitions bind, if inference got there.
                let body = step.premises.last().filter(|_| unreached.is_none());
                let site = LetSite {
                    definitions,
                    before: step.context,
                    after: body.map_or(step.context, |body| certificate[*body].context),
                };
                self.add_let_premises(site, premises, levels)
            }
            (Rule::Match, Some(Expr::Match { subject, .. })) => self.add_premises(
                premises,
                &Generalizable::from_iter([(subject, None)]),
                levels,
            ),
            _ => self.add_premises(premises, &Generalizable::default(), levels),
        };
        match unreached.filter(|_| levels > 1) {
            Some(Unreached::Earlier) => above.insert(0, self.add_sign("⋯")),
            Some(Unreached::Last) => above.push(self.add_sign("⋯")),
            None => {}
        }
        above
    }

    fn add_let_premises(
        &mut self,
        site: LetSite,
        premises: &[StepId],
        levels: usize,
    ) -> Vec<usize> {
        let certificate: &Certificate = self.certificate;
        let bound: Vec<(NameId, TypeId)> = certificate.bound_between(site.before, site.after);
        let mut generalizable = Generalizable::default();
        if !site.definitions.is_recursive {
            let schemes: FxHashMap<NameId, TypeId> = bound.iter().copied().collect();
            for definition in site.definitions.iter() {
                let scheme: Option<TypeId> = match certificate.pattern(definition.pattern) {
                    Pattern::Variable(name) => schemes.get(&name).copied(),
                    _ => None,
                };
                generalizable.insert(definition.value, scheme);
            }
        }
        let mut above: Vec<usize> = self.add_premises(premises, &generalizable, levels);

        // Where no Gen step shows how a scheme arose, a side condition does.
        let has_no_gen: bool =
            site.definitions.is_recursive || self.view.rules == Rules::SyntaxDirected;
        if self.view.side_conditions && has_no_gen && levels > 1 {
            let context: Option<Formula> = self.judgements.context(site.before);
            for (_, scheme) in bound {
                let (quantifiers, _) = certificate.scheme(scheme);
                if !quantifiers.is_empty() {
                    let condition =
                        conditions::generalized(self.judgements.printer, scheme, context);
                    above.push(self.add_condition(condition));
                }
            }
        }
        above
    }

    fn add_premises(
        &mut self,
        premises: &[StepId],
        generalizable: &Generalizable,
        levels: usize,
    ) -> Vec<usize> {
        let certificate: &Certificate = self.certificate;
        let mut above: Vec<usize> = Vec::new();
        for &premise in premises {
            if steps::is_trivial_pattern(certificate, premise) {
                continue;
            }
            if levels <= 1 {
                return vec![self.add_sign("⋮")];
            }
            above.push(match generalizable.get(&certificate[premise].term) {
                Some(scheme) => self.add_generalizable(premise, *scheme, levels - 1),
                None => self.add_step(premise, levels - 1),
            });
        }
        above
    }

    /// Adds a premise that ends in Gen in the declarative rules, but not in the syntax-directed
    /// ones.
    fn add_generalizable(
        &mut self,
        premise: StepId,
        scheme: Option<TypeId>,
        levels: usize,
    ) -> usize {
        let certificate: &Certificate = self.certificate;
        if self.view.rules == Rules::SyntaxDirected {
            return self.add_step(steps::skip_rule(certificate, Rule::Gen, premise), levels);
        }
        // The kernel's Let generalises by itself where a Gen could not reach annotation variables.
        // The reader knows only the textbook's Let, and so is still shown a Gen.
        match scheme {
            Some(scheme)
                if scheme != certificate[premise].ty
                    && !certificate.conventions().has_derived_rules =>
            {
                self.add_implied_gen(premise, scheme, levels)
            }
            _ => self.add_step(premise, levels),
        }
    }

    /// Adds a Gen that the certificate does not have, from `premise` to `scheme`.
    fn add_implied_gen(&mut self, premise: StepId, scheme: TypeId, levels: usize) -> usize {
        let certificate: &Certificate = self.certificate;
        let context: Option<Formula> = self.judgements.context(certificate[premise].context);
        let judgement: Formula = self.judgements.write(Judgement {
            context,
            term: certificate[premise].term,
            ty: Some(scheme),
            bindings: None,
        });
        let ungeneralized: StepId = steps::skip_rule(certificate, Rule::Gen, premise);
        let mut above: Vec<usize> =
            self.add_premises(&[ungeneralized], &Generalizable::default(), levels);
        if self.view.side_conditions && levels > 1 {
            let ty: TypeId = certificate[ungeneralized].ty;
            let condition = conditions::not_free(self.judgements.printer, ty, scheme, context);
            above.push(self.add_condition(condition));
        }
        self.tree.step(self.label("Gen"), judgement, above)
    }

    /// An outline has a side condition as a comment, since its reader takes only steps.
    fn add_condition(&mut self, mut condition: Formula) -> usize {
        if self.view.format == Format::Outline {
            condition = self.judgements.printer.formulas.math("# {}", &[condition]);
        }
        self.tree.hypothesis(condition)
    }

    /// Adds the dots that stand for premises that are not drawn.
    fn add_sign(&mut self, sign: &str) -> usize {
        let formula: Formula = self.judgements.printer.formulas.math(sign, &[]);
        self.tree.hypothesis(formula)
    }

    /// The name of a rule in the figure's style.
    fn label(&self, rule: &'static str) -> Cow<'static, str> {
        self.judgements.printer.style.rule_name(rule)
    }
}
