//! Constraint typing (Pierce, *Types and Programming Languages*, chapter 22): Γ ⊢ t : T | C says
//! that t has type T whenever the equations C hold. They are solved afterwards.
//!
//! A `let` either solves and generalises on the spot, or is typed by substitution (CT-LetPoly).

use super::binders::Opened;
use super::expansion::Expansion;
use super::generalization::{lookup, may_generalize};
use super::prelude::*;
use super::settling::{Settled, defined};

pub(super) const PIERCE: Letters = Letters {
    notation: crate::print::Notation::Tapl,
    variable: ("X", 1),
    quantifiers: ["X", "Y", "Z"],
    substitution: "σ",
    ..Letters::MILNER
};

/// A derivation of Γ ⊢ t : T | C.
struct Typed {
    /// The name of C, unless it is empty.
    set: Option<Piece>,
    tree: usize,
}

/// The last rule of a derivation, before it is written down.
struct Rule {
    name: &'static str,
    premises: Vec<Typed>,
    equations: Vec<Equation>,
}

struct Generator<'r> {
    run: &'r mut Run,
    /// Present if a `let` is typed by substitution.
    expansion: Option<Expansion>,
    /// The equations not yet solved, and the definitions of their sets not yet shown.
    equations: Vec<Equation>,
    sets: Vec<Line>,
}

pub(super) fn phrase(run: &mut Run, context: ContextId, term: TermId) -> Result<ContextId> {
    Generator::new(run, None).phrase(context, term)
}

pub(super) fn expanded_phrase(
    run: &mut Run,
    context: ContextId,
    term: TermId,
) -> Result<ContextId> {
    Generator::new(run, Some(Expansion::default())).phrase(context, term)
}

impl<'r> Generator<'r> {
    fn new(run: &'r mut Run, expansion: Option<Expansion>) -> Self {
        Self {
            run,
            expansion,
            equations: Vec::new(),
            sets: Vec::new(),
        }
    }

    fn phrase(mut self, context: ContextId, term: TermId) -> Result<ContextId> {
        if let Some(group) = language::definition(&self.run.tables, term) {
            let (after, rule) = self.define(context, &group)?;
            self.run
                .commit(&rule.equations.iter().map(|e| (e.left, e.right)).collect());
            return Ok(after);
        }
        let mut rule = Rule::new("");
        let ty: TypeId = self.premise(&mut rule, context, term)?;
        let settled: Settled = self.settle(context, term, words!("the term"), &mut rule, (0, 0))?;
        self.run.principal(&settled, ty).map(|()| context)
    }

    /// Adds Γ ⊢ t : T | C to the premises of `parent`, and returns T.
    fn premise(&mut self, parent: &mut Rule, context: ContextId, given: TermId) -> Result<TypeId> {
        let is_copy: bool = self.expansion.as_ref().is_some_and(|e| e.is_copy(given));
        let was_in_copy: bool = self.run.in_copy;
        self.run.in_copy |= is_copy;
        let (context, term) = self.run.unwrap_scope(context, given);
        let shown: Line = self.run.context_in_tree(context);
        let mut rule = Rule::new(language::rule_name(&self.run.tables, context, term));
        let ty: TypeId = deep(|| self.apply(&mut rule, context, term))?;
        self.run.record(term, ty);
        self.run.in_copy = was_in_copy;
        self.run.record(given, ty);

        let set: Option<Piece> = self.union(&rule);
        let written: Piece = set.clone().unwrap_or(Piece::Math("∅"));
        let judgement = math!("# ⊢ # : # | #", shown, term, ty, written);
        let premises: Vec<usize> = rule.premises.iter().map(|premise| premise.tree).collect();
        let name: String = format!("CT-{}", rule.name);
        let tree: usize = self.run.inference(premises, Some(name), judgement)?;
        parent.premises.push(Typed { set, tree });
        Ok(ty)
    }

    fn apply(&mut self, rule: &mut Rule, context: ContextId, term: TermId) -> Result<TypeId> {
        Ok(match language::node(&self.run.tables, term) {
            // Γ ⊢ x : T[Ȳ/X̄] | ∅  if x : ∀X̄. T ∈ Γ
            Node::Var(x) => self.run.instance(context, x, term)?.0,
            // Γ ⊢ λx. t : X → T | C  if Γ, x : X ⊢ t : T | C
            Node::Fun(parameter, body) => {
                if !matches!(self.run.tables[parameter].form, Form::Annot(_)) {
                    rule.name = "AbsInf";
                }
                let (inner, pattern) = self.run.parameter(context, parameter);
                rule.equations = pattern.equations;
                let result: TypeId = self.premise(rule, inner, body)?;
                self.run.tables.arrow(pattern.types[0], result)
            }
            // Γ ⊢ succ t : Nat | C ∪ {T = Nat}  if Γ ⊢ t : T | C, and likewise pred and iszero
            Node::App(function, argument)
                if let Some((name, from, to)) = self.primitive(context, function) =>
            {
                rule.name = name;
                let ty: TypeId = self.premise(rule, context, argument)?;
                rule.equations.push(Equation::new(ty, from, argument));
                to
            }
            // Γ ⊢ t₁ t₂ : X | C₁ ∪ C₂ ∪ {T₁ = T₂ → X}  if Γ ⊢ tᵢ : Tᵢ | Cᵢ
            Node::App(function, argument) => {
                let function: TypeId = self.premise(rule, context, function)?;
                let argument: TypeId = self.premise(rule, context, argument)?;
                let result: TypeId = self.run.fresh();
                let arrow: TypeId = self.run.tables.arrow(argument, result);
                rule.equations.push(Equation::new(function, arrow, term));
                result
            }
            Node::Let(group, body) => self.let_(rule, context, &group, body)?,
            Node::Operation(parts) => {
                if let Form::Literal(text) = self.run.tables[term].form {
                    rule.name = match &self.run.tables[text] {
                        "0" => "Zero",
                        "true" => "True",
                        "false" => "False",
                        _ => rule.name,
                    };
                }
                let mut types: Vec<TypeId> = Vec::new();
                for part in parts {
                    types.push(self.premise(rule, context, part)?);
                    (rule.equations).extend(self.run.demand(context, term, &types));
                }
                self.run.result(term, &types)
            }
            Node::Exists(body) => {
                let (inner, _) = self.run.scope(context, term);
                self.premise(rule, inner, body)?
            }
            Node::Forall(body) => {
                let start: (usize, usize) = self.position();
                let (inner, rigid) = self.run.scope(context, term);
                let ty: TypeId = self.premise(rule, inner, body)?;
                let settled: Settled = self.settle(context, term, body.into(), rule, start)?;
                (self.run).release(context, term, rigid, ty, &settled.unifier)?
            }
        })
    }

    fn let_(
        &mut self,
        rule: &mut Rule,
        at: ContextId,
        group: &Group,
        body: TermId,
    ) -> Result<TypeId> {
        let expands: Option<bool> = (self.expansion.as_ref())
            .and_then(|_| Expansion::applies(&self.run.tables, group, body));
        if expands.is_none() && may_generalize(&self.run.tables, group) {
            let (inner, settled) = self.define(at, group)?;
            (rule.premises, rule.equations) = (settled.premises, settled.equations);
            return self.premise(rule, inner, body);
        }
        let opened: Opened = self.definitions(rule, at, group)?;
        match &mut self.expansion {
            // Γ ⊢ let x = t₁ in t₂ : T₂ | C₁ ∪ C₂  if Γ ⊢ t₁ : T₁ | C₁ and Γ ⊢ [x ↦ t₁]t₂ : T₂ | C₂
            Some(expansion) if expands == Some(true) => {
                rule.name = "LetPoly";
                let expanded: TermId = expansion.expand(self.run, group, body)?;
                self.premise(rule, at, expanded)
            }
            // The same, with Γ, x : T₁ ⊢ t₂ : T₂ | C₂ as its second premise.
            _ => {
                let inner: ContextId = self.run.bind(at, &opened.patterns.names);
                self.premise(rule, inner, body)
            }
        }
    }

    fn definitions(&mut self, rule: &mut Rule, at: ContextId, group: &Group) -> Result<Opened> {
        let mut opened: Opened = self.run.open(at, group);
        rule.equations = take(&mut opened.patterns.equations);
        for [_, definition] in &group.bindings {
            let ty: TypeId = self.premise(rule, opened.context, *definition)?;
            (rule.equations).extend(self.run.define(group, &mut opened, ty));
        }
        Ok(opened)
    }

    /// Solves the constraints of the definitions, and generalises their types.
    fn define(&mut self, context: ContextId, group: &Group) -> Result<(ContextId, Rule)> {
        let (start, mut rule) = (self.position(), Rule::new(""));
        let opened: Opened = self.definitions(&mut rule, context, group)?;
        let title = words!("the definition of #", defined(group));
        let settled: Settled = self.settle(context, group.term, title, &mut rule, start)?;
        Ok((self.run.close_settled(context, opened, &settled)?, rule))
    }

    /// Shows the premises of `rule` and solves all that was collected since `start`. The rule is
    /// left with hypotheses, and with the equations that bear on the context.
    fn settle(
        &mut self,
        context: ContextId,
        term: TermId,
        title: Line,
        rule: &mut Rule,
        start: (usize, usize),
    ) -> Result<Settled> {
        let set: Option<Piece> = self.union(rule);
        self.run.heading(words!("The constraints of #", title))?;
        for premise in &mut rule.premises {
            (premise.tree, premise.set) = (self.run.tree(premise.tree)?, None);
        }
        for definition in self.sets.split_off(start.1) {
            self.run.say(definition, Line::default())?;
        }
        let equations: Vec<Equation> = self.equations.split_off(start.0);
        let name: Line = set.map(Line::from).unwrap_or_default();
        let settled: Settled = self.run.settle(context, term, name, &equations)?;
        rule.equations.clone_from(&settled.left);
        Ok(settled)
    }

    /// Collects the equations of a rule, and names their union with the sets of its premises.
    fn union(&mut self, rule: &Rule) -> Option<Piece> {
        self.equations.extend(&rule.equations);
        let mut sets: Vec<Piece> = rule.premises.iter().filter_map(|p| p.set.clone()).collect();
        if rule.equations.is_empty() && sets.len() < 2 {
            return sets.pop();
        }
        let own = (!rule.equations.is_empty()).then(|| math!("{#}", Line::commas(&rule.equations)));
        let union = Line::join(
            sets.into_iter().map(Line::from).chain(own),
            Piece::Math(" ∪ "),
        );
        let name: Piece = self.run.name("C");
        self.sets.push(math!("# = #", &name, union));
        Some(name)
    }

    fn position(&self) -> (usize, usize) {
        (self.equations.len(), self.sets.len())
    }

    /// The rule, the operand type and the result type, if `function` has a rule of its own.
    fn primitive(
        &mut self,
        at: ContextId,
        function: TermId,
    ) -> Option<(&'static str, TypeId, TypeId)> {
        let tables: &Certificate = &self.run.tables;
        let Form::Var(x) = tables[function].form else {
            return None;
        };
        let name: &str = match &tables[x] {
            "succ" => "Succ",
            "pred" => "Pred",
            "iszero" => "IsZero",
            _ => return None,
        };
        let &Binding::Constant(_, ty) = lookup(tables, at, x)? else {
            return None;
        };
        let Type::Con(Head::Arrow, sides) = &tables[ty] else {
            return None;
        };
        let found = (name, sides[0], sides[1]);
        self.run.record(function, ty);
        Some(found)
    }
}

impl Rule {
    fn new(name: &'static str) -> Self {
        Self {
            name,
            premises: Vec::new(),
            equations: Vec::new(),
        }
    }
}
