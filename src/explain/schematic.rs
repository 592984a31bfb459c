//! Schematic derivations: the tree gets a fresh variable at every node and every binder, each
//! rule asks for one equation between them, and the solution fills the tree in.
//!
//! A `let` needs Clos(τ, E), so the equations of its definition are solved first.

use super::binders::Patterns;
use super::collecting::{Collector, Judgement, Problem, Rule, Text};
use super::prelude::*;

const TEXT: Text = Text {
    apply,
    heading: "The schema of #",
    present,
};

pub(super) fn phrase(run: &mut Run, context: ContextId, term: TermId) -> Result<ContextId> {
    let mut c = Collector::new(run, &TEXT);
    let (after, roots) = c.phrase("Schematic derivation", context, term)?;
    c.run.heading(words!("The solved derivation"))?;
    let solution: Substitution = c.run.solution();
    show(&mut c, &roots, Some(&solution)).map(|()| after)
}

fn apply(c: &mut Collector, rule: &mut Rule, context: ContextId, term: TermId) -> Result<TypeId> {
    // The notes number a binder before its abstraction.
    let (inner, pattern) = match language::node(&c.run.tables, term) {
        Node::Fun(parameter, _) => c.run.parameter(context, parameter),
        _ => (context, Patterns::default()),
    };
    let own: TypeId = c.run.fresh();
    let (left, right) = match c.run.node(term) {
        // VAR: α = an instance of E(x)
        Node::Var(x) => (own, c.variable(rule, context, x)),
        // ABS: α = τ → τ'  over E + {x : τ} ⊢ M : τ'
        Node::Fun(_, body) => {
            rule.equations = pattern.equations;
            let result: TypeId = c.premise(rule, inner, body)?;
            (own, c.run.tables.arrow(pattern.types[0], result))
        }
        // APP: τ = τ' → α  over E ⊢ M : τ and E ⊢ N : τ'
        Node::App(function, argument) => {
            let function: TypeId = c.premise(rule, context, function)?;
            let argument: TypeId = c.premise(rule, context, argument)?;
            (function, c.run.tables.arrow(argument, own))
        }
        // LET: α = τ'  over E ⊢ M : τ and E + {x : Clos(τ, E)} ⊢ N : τ'
        Node::Let(group, body) => {
            let inner: ContextId = c.let_(rule, context, &group)?;
            (own, c.premise(rule, inner, body)?)
        }
        // CONST: α = TypeOf(c), and likewise for a form with operands
        Node::Operation(operands, operation) => {
            (own, c.operation(rule, context, operands, operation)?)
        }
        Node::Exists(body) => {
            let (inner, _) = c.run.scope(context, term);
            (own, c.premise(rule, inner, body)?)
        }
        Node::Forall(body) => (own, c.forall(rule, context, term, body)?),
    };
    if !rule.unbound {
        rule.equations.insert(0, Equation::new(left, right, term));
    }
    Ok(own)
}

/// The schemas, and then each equation with the rule that asks for it.
fn present(c: &mut Collector, rule: &Rule) -> Result<Problem> {
    show(c, &rule.premises, None)?;
    let above: Vec<&Judgement> = c.unsolved(rule);
    let rules = [rule].into_iter().chain(above.iter().map(|j| &j.rule));
    let named = rules.flat_map(|rule| rule.equations.iter().map(|e| (*e, rule.name)));
    let (equations, names): (Vec<Equation>, Vec<&str>) = named.unzip();
    for (equation, name) in equations.iter().zip(names) {
        c.run.say(equation.into(), Piece::Rule(name).into())?;
    }
    Ok((equations, words!("the equations")))
}

/// Shows some trees: as schemas, or whole under a solution.
fn show(c: &mut Collector, roots: &[usize], solution: Option<&Substitution>) -> Result<()> {
    for root in roots {
        if c.run.narrator.speaking {
            let (tree, _) = draw(c, *root, solution)?;
            c.run.tree(tree)?;
        }
    }
    Ok(())
}

/// The tree of a judgement, and its term with the type of each parameter written in.
fn draw(
    c: &mut Collector,
    index: usize,
    solution: Option<&Substitution>,
) -> Result<(usize, TermId)> {
    let own: Judgement = c.judgements[index].clone();
    if solution.is_none()
        && let Some(leaf) = c.hypothesis(&own)?
    {
        return Ok((leaf, own.term));
    }
    let (term, rule) = (own.term, own.rule);
    let identity = Substitution::default();
    let s: &Substitution = solution.unwrap_or(&identity);
    let context: ContextId = c.run.apply_to_context(s, own.context);
    // Named before its extensions are, so that they can be defined from it.
    c.run.context_in_tree(context);
    let (mut premises, mut typed) = (Vec::<usize>::new(), FxHashMap::<TermId, TermId>::default());
    for premise in rule.premises {
        let (tree, part) = deep(|| draw(c, premise, solution))?;
        premises.push(tree);
        typed.insert(c.judgements[premise].term, part);
    }
    if let Node::Fun(parameter, _) = language::node(&c.run.tables, term)
        && let Form::Var(_) = c.run.tables[parameter].form
    {
        let ty: TypeId = c.run.apply(s, c.run.findings.types[&parameter]);
        typed.insert(parameter, c.run.tables.term(Form::Annot(ty), [parameter]));
    }
    let term: TermId = replaced(&mut c.run.tables, term, &typed);
    let ty: TypeId = c.run.apply(s, own.ty);
    let (judgement, name) = (c.written(context, term, ty), Some(rule.name.into()));
    let tree: usize = c.run.inference(premises, name, judgement, rule.unbound)?;
    Ok((tree, term))
}

fn replaced(tables: &mut Tables, term: TermId, by: &FxHashMap<TermId, TermId>) -> TermId {
    by.get(&term).copied().unwrap_or_else(|| {
        let Term { form, mut parts } = tables[term].clone();
        (parts.iter_mut()).for_each(|part| *part = deep(|| replaced(tables, *part, by)));
        tables.term(form, parts)
    })
}
