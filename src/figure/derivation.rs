//! The derivation of one phrase as a tree of judgements.
//!
//! A context shows the phrase's own bindings, after those earlier ones that the phrase uses. The
//! prelude, declarations and the meanings of annotation variables are left out.

use super::steps::{self, Shown, beneath, is_trivial_pattern, unscoped};
use super::view::{Format, Rules, View};
use super::{Tree, conditions};
use crate::kernel::certificate::{
    Binding, Certificate, ContextId, Form, NameId, Phrase, Rule, StepId, TermId, TypeId,
};
use crate::limits::deep;
use crate::print::formula::{Piece::*, joined, punctuation, relation};
use crate::print::{Formula, Notation, Piece, Printer, Sort};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;

/// What is in force where a phrase begins.
pub(super) struct Surroundings {
    pub context: ContextId,
    /// The row that binds each name.
    pub names: FxHashMap<NameId, ContextId>,
    /// Rows to show even if the phrase does not use them.
    pub always: Vec<ContextId>,
}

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
    printer: &'b mut Printer<'c>,
    c: &'c Certificate,
    view: &'b View,
    origin: Origin<'b>,
    around: &'b Surroundings,
    /// The Var steps that are about the prelude.
    constants: FxHashSet<StepId>,
    /// Each context as it is shown, unless nothing of it is.
    contexts: FxHashMap<ContextId, Option<Formula>>,
    /// Contexts that read alike are one formula, and so get one name.
    extensions: FxHashMap<(Option<Formula>, NameId, TypeId), Option<Formula>>,
    bindings: FxHashMap<StepId, Option<Formula>>,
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
            printer,
            view,
            origin,
            around,
            constants: FxHashSet::default(),
            contexts: FxHashMap::default(),
            extensions: FxHashMap::default(),
            bindings: FxHashMap::default(),
            tree: Tree::default(),
        };
        builder.survey(phrase);
        builder.phrase(phrase);
        builder.tree
    }

    /// Finds what the phrase uses from outside, and names type variables so that the program's
    /// own names and then the phrase's result come first.
    fn survey(&mut self, phrase: &Phrase) {
        let c = self.c;
        self.printer.term(phrase.term);
        let mut seen: FxHashSet<ContextId> =
            [self.around.context, ContextId(0)].into_iter().collect();
        let mut local: FxHashSet<NameId> = FxHashSet::default();
        let mut used: Vec<ContextId> = self.around.always.clone();
        // Several `let`s may scope one annotation variable. Their meanings can all have its name
        // only if each is generalised where it is scoped, so that no two ever meet.
        let mut confined: FxHashSet<TypeId> = FxHashSet::default();
        let mut holders: FxHashMap<TypeId, TypeId> = FxHashMap::default();
        let mut pending: Vec<StepId> = phrase.premises.to_vec();
        while let Some(id) = pending.pop() {
            if let (Rule::Gen, Form::Scope(_)) = (c[id].rule, &c[c[id].term].form) {
                confined.extend(c.scheme(c[id].ty).0);
            }
            let mut context = c[id].context;
            while seen.insert(context) {
                match c[context].binding {
                    Binding::Meaning(written, meaning) => {
                        let first: TypeId = *holders.entry(written).or_insert(meaning);
                        if first == meaning
                            || confined.contains(&first) && confined.contains(&meaning)
                        {
                            self.printer.share_name(written, meaning);
                        }
                    }
                    Binding::Variable(x, _) => drop(local.insert(x)),
                    _ => {}
                }
                context = c[context].parent;
            }
            if let (Rule::Var, Form::Var(x)) = (c[id].rule, &c[c[id].term].form)
                && let Some(row) = self.around.names.get(x)
                && !(local.contains(x) && self.is_rebound(*x, c[id].context))
            {
                match c[*row].binding {
                    Binding::Constant(..) => drop(self.constants.insert(id)),
                    _ => used.push(*row),
                }
            }
            pending.extend(&c[id].premises);
        }
        for premise in &phrase.premises {
            self.printer.ty(c[*premise].ty);
        }
        used.sort_unstable();
        used.dedup();
        let shown = used
            .into_iter()
            .fold(None, |before, row| self.extended(before, row));
        self.contexts
            .extend([(ContextId(0), None), (self.around.context, shown)]);
    }

    fn is_rebound(&self, name: NameId, mut context: ContextId) -> bool {
        while context > self.around.context {
            if matches!(self.c[context].binding, Binding::Variable(x, _) if x == name) {
                return true;
            }
            context = self.c[context].parent;
        }
        false
    }

    fn context(&mut self, mut context: ContextId) -> Option<Formula> {
        let mut missing: Vec<ContextId> = Vec::new();
        while !self.contexts.contains_key(&context) {
            missing.push(context);
            context = self.c[context].parent;
        }
        let mut shown: Option<Formula> = self.contexts[&context];
        for row in missing.into_iter().rev() {
            shown = self.extended(shown, row);
            self.contexts.insert(row, shown);
        }
        shown
    }

    fn extended(&mut self, before: Option<Formula>, row: ContextId) -> Option<Formula> {
        let Binding::Variable(x, ty) = self.c[row].binding else {
            return before;
        };
        if let Some(known) = self.extensions.get(&(before, x, ty)) {
            return *known;
        }
        let binding = self.printer.assumption(x, ty);
        let shown = self.listed(Sort::Context, before.into_iter().chain([binding]));
        self.extensions.insert((before, x, ty), shown);
        shown
    }

    fn listed(&mut self, sort: Sort, parts: impl IntoIterator<Item = Formula>) -> Option<Formula> {
        let pieces: Vec<Piece> = joined(parts.into_iter().map(Part), &[punctuation(","), Soft]);
        (!pieces.is_empty()).then(|| self.printer.formulas.add(sort, &pieces))
    }

    /// `Γ ⊢ e : τ ⇒ Δ`, less the parts that are not given.
    fn judgement(
        &mut self,
        context: Option<Formula>,
        term: TermId,
        ty: Option<TypeId>,
        binds: Option<Formula>,
    ) -> Formula {
        let mut pieces: Vec<Piece> = context
            .into_iter()
            .flat_map(|shown| [Part(shown), Soft])
            .collect();
        pieces.extend([
            relation("⊢"),
            Space,
            Open(2),
            Part(self.printer.term(term)),
            Close,
        ]);
        for (sign, part) in [(":", ty.map(|ty| self.printer.ty(ty))), ("⇒", binds)] {
            // In a group of its own, it stays on the line before if that has room for all of it.
            if let Some(part) = part {
                pieces.extend([Open(0), Indented, relation(sign), Space]);
                pieces.extend([Open(4), Part(part), Close, Close]);
            }
        }
        self.printer.formulas.add(Sort::Plain, &pieces)
    }

    fn phrase(&mut self, phrase: &Phrase) {
        let (c, depth) = (self.c, self.view.depth.unwrap_or(usize::MAX));
        let term = &c[phrase.term];
        match (&term.form, &term.parts[..], &phrase.premises[..]) {
            (_, _, [only]) if !term.is_definition() => match self.origin {
                Origin::Written if self.view.rules == Rules::Declarative => self.step(*only, depth),
                _ => self.step(beneath(c, Rule::Gen, *only), depth),
            },
            (Form::Let(_), [pattern, _], [only]) if matches!(c[*pattern].form, Form::Var(_)) => {
                let scheme = c.bound_between(self.around.context, phrase.after).pop();
                self.definition(*only, scheme.map(|(_, scheme)| scheme), depth)
            }
            (form, ..) => {
                let (before, after) = (self.around.context, phrase.after);
                let each: Vec<Formula> = (c.bound_between(before, after).into_iter())
                    .map(|(x, ty)| self.printer.assumption(x, ty))
                    .collect();
                let (context, binds) = (self.context(before), self.listed(Sort::Plain, each));
                let judgement = self.judgement(context, phrase.term, None, binds);
                let premises = self.premises(phrase.term, &phrase.premises, before, after, depth);
                let rule = if matches!(form, Form::LetRec(_)) {
                    "DefRec"
                } else {
                    "Def"
                };
                self.tree.step(self.named(rule), judgement, premises)
            }
        };
    }

    fn named(&self, rule: &'static str) -> Cow<'static, str> {
        match self.printer.notation {
            Notation::Tapl => format!("T-{rule}").into(),
            _ => rule.into(),
        }
    }

    /// Adds a step, with `depth` levels of it shown, and returns its position.
    fn step(&mut self, outer: StepId, depth: usize) -> usize {
        let (c, id) = (self.c, unscoped(self.c, outer));
        let step = &c[id];
        let clash: &[StepId] = if let Origin::Failed(clash) = self.origin {
            clash
        } else {
            &[]
        };
        let own = self
            .printer
            .dialect
            .and_then(|dialect| (dialect.step)(c, id));
        let Shown {
            rule,
            premises,
            merged,
        } = match own {
            Some((rule, premises)) => Shown {
                rule,
                premises,
                merged: Vec::new(),
            },
            None => steps::shown(c, self.view, id, clash, &|step| {
                self.constants.contains(&step)
            }),
        };
        let (context, binds, name) = match step.rule {
            Rule::Pattern => (None, self.bindings(id), format!("P-{rule}").into()),
            _ => (self.context(step.context), None, self.named(rule)),
        };
        let judgement = self.judgement(context, step.term, Some(step.ty), binds);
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
            let condition = conditions::of_step(self.printer, step, rule, context);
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
            condition = self.printer.formulas.math("# {}", &[condition]);
        }
        self.tree.hypothesis(condition)
    }

    fn remark(&mut self, text: &str) -> usize {
        let formula = self.printer.formulas.math(text, &[]);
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
        let mut premises = premises
            .iter()
            .copied()
            .filter(|premise| !is_trivial_pattern(c, *premise))
            .peekable();
        if depth <= 1 {
            return premises
                .peek()
                .map(|_| self.remark("⋮"))
                .into_iter()
                .collect();
        }
        let (form, parts) = (&c[term].form, &c[term].parts[..]);
        let schemes: FxHashMap<NameId, TypeId> =
            c.bound_between(before, after).into_iter().collect();
        // Each term that may be generalised, with the scheme of its name if it has one.
        let defined: FxHashMap<TermId, Option<TypeId>> = match form {
            Form::Let(_) => (parts.as_chunks::<2>().0.iter())
                .map(|[pattern, value]| match &c[*pattern].form {
                    Form::Var(x) => (*value, schemes.get(x).copied()),
                    _ => (*value, None),
                })
                .collect(),
            Form::Match => parts
                .iter()
                .take(1)
                .map(|subject| (*subject, None))
                .collect(),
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
            let context = self.context(before);
            for (_, scheme) in c.bound_between(before, after) {
                if !c.scheme(scheme).0.is_empty() {
                    let condition = conditions::generalized(self.printer, scheme, context);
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
        match scheme {
            _ if self.view.rules == Rules::SyntaxDirected => self.step(inner, depth),
            Some(scheme) if scheme != c[premise].ty && self.printer.dialect.is_none() => {
                let context = self.context(c[premise].context);
                let judgement = self.judgement(context, c[premise].term, Some(scheme), None);
                let mut above = vec![if depth > 1 {
                    self.step(inner, depth - 1)
                } else {
                    self.remark("⋮")
                }];
                if self.view.side_conditions && depth > 1 {
                    let condition =
                        conditions::not_free(self.printer, c[inner].ty, scheme, context);
                    above.push(self.condition(condition));
                }
                self.tree.step(self.named("Gen"), judgement, above)
            }
            _ => self.step(premise, depth),
        }
    }

    /// What a pattern binds, through the first alternative of each `|`.
    fn bindings(&mut self, id: StepId) -> Option<Formula> {
        if let Some(known) = self.bindings.get(&id) {
            return *known;
        }
        let (c, step) = (self.c, &self.c[id]);
        let form = &c[step.term].form;
        let count = if matches!(form, Form::Or | Form::As(_)) {
            1
        } else {
            usize::MAX
        };
        let inner = step.premises.iter().take(count);
        let mut parts: Vec<Formula> = inner
            .filter_map(|part| deep(|| self.bindings(*part)))
            .collect();
        if let Form::Var(x) | Form::As(x) = form {
            let ty = step
                .premises
                .last()
                .map_or(step.ty, |rebuilt| c[*rebuilt].ty);
            parts.push(self.printer.assumption(*x, ty));
        }
        let all = if let [only] = parts[..] {
            Some(only)
        } else {
            self.listed(Sort::Bindings, parts)
        };
        self.bindings.insert(id, all);
        all
    }
}
