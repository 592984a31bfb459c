//! Constraint typing (Pierce, *Types and Programming Languages*, chapter 22): Γ ⊢ t : T | C says
//! that t has type T whenever the equations C hold. They are solved afterwards.
//!
//! A `let` either solves and generalises on the spot, or is typed by substitution (CT-LetPoly).

use super::collecting::{Collector, Judgement, Problem, Rule, Text};
use super::expansion::Expansion;
use super::prelude::*;

const TEXT: Text = Text {
    apply,
    heading: "The constraints of #",
    present,
};

pub(super) fn phrase(run: &mut Run, context: ContextId, term: TermId) -> Result<ContextId> {
    let mut collector = Collector::new(run, &TEXT);
    Ok(collector.phrase("Constraint typing", context, term)?.0)
}

pub(super) fn expanded_phrase(
    run: &mut Run,
    context: ContextId,
    term: TermId,
) -> Result<ContextId> {
    let mut collector = Collector::new(run, &TEXT);
    collector.expansion = Some(Expansion::default());
    Ok(collector.phrase("Let-expansion", context, term)?.0)
}

fn apply(c: &mut Collector, rule: &mut Rule, context: ContextId, term: TermId) -> Result<TypeId> {
    Ok(match c.run.node(term) {
        // Γ ⊢ x : T[Ȳ/X̄] | ∅  if x : ∀X̄. T ∈ Γ
        Node::Var(x) => c.variable(rule, context, x),
        // Γ ⊢ λx. t : X → T | C  if Γ, x : X ⊢ t : T | C
        Node::Fun(parameter, body) => {
            if !matches!(c.run.tables[parameter].form, Form::Annot(_)) {
                rule.name = "AbsInf";
            }
            let (inner, pattern) = c.run.parameter(context, parameter);
            rule.equations = pattern.equations;
            let result: TypeId = c.premise(rule, inner, body)?;
            c.run.tables.arrow(pattern.types[0], result)
        }
        // Γ ⊢ t₁ t₂ : X | C₁ ∪ C₂ ∪ {T₁ = T₂ → X}  if Γ ⊢ tᵢ : Tᵢ | Cᵢ
        Node::App(function, argument) => {
            let function: TypeId = c.premise(rule, context, function)?;
            let argument: TypeId = c.premise(rule, context, argument)?;
            let result: TypeId = c.run.fresh();
            let arrow: TypeId = c.run.tables.arrow(argument, result);
            rule.equations.push(Equation::new(function, arrow, term));
            result
        }
        Node::Let(group, body) if c.expansion.is_some() => expand(c, rule, context, &group, body)?,
        // Γ ⊢ let x = t₁ in t₂ : T₂ | C₂  if Γ ⊢ t₁ : T₁ | C₁, σ = unify(C₁),
        //                                    and Γ, x : gen(σΓ, σT₁) ⊢ t₂ : T₂ | C₂
        Node::Let(group, body) => {
            let inner: ContextId = c.let_(rule, context, &group)?;
            c.premise(rule, inner, body)?
        }
        // Γ ⊢ succ t : Nat | C ∪ {T = Nat}  if Γ ⊢ t : T | C, and likewise `if` and the others
        Node::Operation(operands, operation) => {
            let ty: TypeId = c.operation(rule, context, operands, operation)?;
            if let Form::Literal(text) = c.run.tables[term].form {
                rule.name = match &c.run.tables[text] {
                    "0" => "Zero",
                    "true" => "True",
                    "false" => "False",
                    _ => rule.name,
                };
            }
            ty
        }
        Node::Exists(body) => {
            let (inner, _) = c.run.scope(context, term);
            c.premise(rule, inner, body)?
        }
        Node::Forall(body) => c.forall(rule, context, term, body)?,
    })
}

/// Γ ⊢ let x = t₁ in t₂ : T₂ | C₁ ∪ C₂  if Γ ⊢ t₁ : T₁ | C₁ and Γ ⊢ [x ↦ t₁]t₂ : T₂ | C₂
fn expand(
    c: &mut Collector,
    rule: &mut Rule,
    at: ContextId,
    group: &Group,
    body: TermId,
) -> Result<TypeId> {
    let (context, body) = if Expansion::is_replacement(&c.run.tables, group, body) {
        let opened = c.definitions(rule, at, group)?;
        (c.run.bind(at, &opened.patterns.names), body)
    } else if c.run.generalizes_freely(group) {
        rule.name = "LetPoly";
        c.definitions(rule, at, group)?;
        let expansion: &mut Expansion = c.expansion.get_or_insert_default();
        (at, expansion.expand(c.run, group, body)?)
    } else {
        (c.let_(rule, at, group)?, body)
    };
    c.premise(rule, context, body)
}

/// Equations in the order in which the rules collect them, and the sets that they make.
#[derive(Default)]
struct Sets {
    equations: Vec<Equation>,
    definitions: Vec<Line>,
}

/// The trees with a name for each set of constraints, and then the sets.
fn present(c: &mut Collector, rule: &Rule) -> Result<Problem> {
    let mut sets = Sets::default();
    let (trees, set) = sets.above(c, rule)?;
    trees.into_iter().try_for_each(|tree| c.run.tree(tree))?;
    for definition in sets.definitions {
        c.run.say(definition, Line::default())?;
    }
    Ok((sets.equations, set.map(Line::from).unwrap_or_default()))
}

impl Sets {
    /// The trees of a rule's premises, and the name of its constraint set unless that is empty.
    fn above(&mut self, c: &mut Collector, rule: &Rule) -> Result<(Vec<usize>, Option<Piece>)> {
        let (mut trees, mut sets) = (Vec::<usize>::new(), Vec::<Piece>::new());
        for premise in &rule.premises {
            let own: Judgement = c.judgements[*premise].clone();
            if let Some(leaf) = c.hypothesis(&own)? {
                trees.push(leaf);
                continue;
            }
            let judgement: Line = c.written(own.context, own.term, own.ty);
            let (premises, set) = deep(|| self.above(c, &own.rule))?;
            let judgement = math!("# | #", judgement, set.clone().unwrap_or(Piece::Math("∅")));
            let name: Option<String> = Some(format!("CT-{}", own.rule.name));
            trees.push(
                c.run
                    .inference(premises, name, judgement, own.rule.unbound)?,
            );
            sets.extend(set);
        }
        if rule.equations.is_empty() && sets.len() < 2 {
            return Ok((trees, sets.pop()));
        }
        self.equations.extend(&rule.equations);
        let own = (!rule.equations.is_empty())
            .then(|| math!("{#}", Line::commas(&rule.equations)).grouped());
        let union = Line::join(
            sets.into_iter().map(Line::from).chain(own),
            Piece::Math(" ∪ "),
        );
        let name: Piece = c.run.name("C");
        self.definitions.push(math!("# = #", &name, union));
        Ok((trees, Some(name)))
    }
}
