//! Schematic derivations: the tree gets a fresh variable at every node and every binder, each
//! rule asks for one equation between them, and the solution fills the tree in.
//!
//! A `let` needs Clos(τ, E), so the equations of its definition are solved first.

use super::binders::Opened;
use super::generalization::may_generalize;
use super::prelude::*;
use super::settling::{Settled, defined};

pub(super) const LETTERS: Letters = Letters {
    variable: ("α", 0),
    context: "E",
    extension: ["{#}", "# + {#}"],
    bindings: ["{#}", "# ↦ #"],
    closure: |context, ty| math!("Clos(#, #)", ty, context),
    ..Letters::MILNER
};

/// E ⊢ M : α
#[derive(Clone)]
struct Judgement {
    context: ContextId,
    term: TermId,
    variable: TypeId,
    rule: &'static str,
    premises: Vec<usize>,
    /// Whether its tree has been shown with the equations that it gives.
    settled: bool,
}

struct Schema<'r> {
    run: &'r mut Run,
    judgements: Vec<Judgement>,
    /// The equations not yet solved, from the root up, each with its rule.
    equations: Vec<(&'static str, Equation)>,
}

/// What one rule has gathered.
#[derive(Default)]
struct Rule {
    premises: Vec<usize>,
    equations: Vec<Equation>,
}

pub(super) fn phrase(run: &mut Run, context: ContextId, term: TermId) -> Result<ContextId> {
    let mut schema = Schema {
        run,
        judgements: Vec::new(),
        equations: Vec::new(),
    };
    let mut rule = Rule::default();
    let after: ContextId = match language::definition(&schema.run.tables, term) {
        Some(group) => {
            let after: ContextId = schema.define(&mut rule, context, &group)?;
            (schema.run).commit(&rule.equations.iter().map(|e| (e.left, e.right)).collect());
            after
        }
        None => {
            let ty: TypeId = schema.premise(&mut rule, context, term)?;
            let settled = schema.settle(&mut rule, context, term, words!("the term"), 0)?;
            schema.run.principal(&settled, ty)?;
            context
        }
    };
    schema.run.heading(words!("The solved derivation"))?;
    let solution: Substitution = schema.run.solution();
    schema.show(&rule.premises, Some(&solution)).map(|()| after)
}

impl Schema<'_> {
    /// Adds E ⊢ M : α to the premises of `parent`, and returns the fresh α.
    fn premise(&mut self, parent: &mut Rule, context: ContextId, term: TermId) -> Result<TypeId> {
        deep(|| self.judge(parent, context, term))
    }

    fn judge(&mut self, parent: &mut Rule, context: ContextId, term: TermId) -> Result<TypeId> {
        self.run.within_work()?;
        let (context, term) = self.run.unwrap_scope(context, term);
        let (start, mut rule) = (self.equations.len(), Rule::default());
        let node: Node = language::node(&self.run.tables, term);
        // The notes number a binder before its abstraction.
        let (inner, pattern) = match node {
            Node::Fun(parameter, _) => self.run.parameter(context, parameter),
            _ => (context, Default::default()),
        };
        let own: TypeId = self.run.fresh();
        let (left, right) = match node {
            // VAR: α = an instance of E(x)
            Node::Var(x) => (own, self.run.instance(context, x, term)?.0),
            // ABS: α = τ → τ'  over E + {x : τ} ⊢ M : τ'
            Node::Fun(_, body) => {
                rule.equations = pattern.equations;
                let result: TypeId = self.premise(&mut rule, inner, body)?;
                (own, self.run.tables.arrow(pattern.types[0], result))
            }
            // APP: τ = τ' → α  over E ⊢ M : τ and E ⊢ N : τ'
            Node::App(function, argument) => {
                let function: TypeId = self.premise(&mut rule, context, function)?;
                let argument: TypeId = self.premise(&mut rule, context, argument)?;
                (function, self.run.tables.arrow(argument, own))
            }
            // LET: α = τ'  over E ⊢ M : τ and E + {x : Clos(τ, E)} ⊢ N : τ'
            Node::Let(group, body) => {
                let inner: ContextId = match may_generalize(&self.run.tables, &group) {
                    true => self.define(&mut rule, context, &group)?,
                    false => {
                        let opened: Opened = self.definitions(&mut rule, context, &group)?;
                        self.run.bind(context, &opened.patterns.names)
                    }
                };
                (own, self.premise(&mut rule, inner, body)?)
            }
            // CONST: α = TypeOf(c), and likewise for a form with parts
            Node::Operation(parts) => {
                let mut types: Vec<TypeId> = Vec::new();
                for part in parts {
                    types.push(self.premise(&mut rule, context, part)?);
                    (rule.equations).extend(self.run.demand(context, term, &types));
                }
                (own, self.run.result(term, &types))
            }
            Node::Exists(body) => {
                let (inner, _) = self.run.scope(context, term);
                (own, self.premise(&mut rule, inner, body)?)
            }
            Node::Forall(body) => {
                let (inner, rigid) = self.run.scope(context, term);
                let ty: TypeId = self.premise(&mut rule, inner, body)?;
                let Settled { unifier, .. } =
                    self.settle(&mut rule, context, term, body.into(), start)?;
                (own, self.run.release(context, term, rigid, ty, &unifier)?)
            }
        };
        let name: &str = language::rule_name(&self.run.tables, context, term);
        let equations = [Equation::new(left, right, term)]
            .into_iter()
            .chain(rule.equations);
        self.run.spend((self.equations.len() - start) / 16);
        (self.equations).splice(start..start, equations.map(|equation| (name, equation)));
        parent.premises.push(self.judgements.len());
        self.judgements.push(Judgement {
            context,
            term,
            variable: own,
            rule: name,
            premises: rule.premises,
            settled: false,
        });
        Ok(self.run.record(term, own))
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

    /// Solves the equations of the definitions, and closes their types.
    fn define(&mut self, rule: &mut Rule, context: ContextId, group: &Group) -> Result<ContextId> {
        let start: usize = self.equations.len();
        let opened: Opened = self.definitions(rule, context, group)?;
        let title = words!("the definition of #", defined(group));
        let settled: Settled = self.settle(rule, context, group.term, title, start)?;
        self.run.close_settled(context, opened, &settled)
    }

    /// Shows the premises of the rule for `term`, and solves the equations from `start` on. The
    /// rule is left with those that bear on the context.
    fn settle(
        &mut self,
        rule: &mut Rule,
        context: ContextId,
        term: TermId,
        title: Line,
        start: usize,
    ) -> Result<Settled> {
        self.run
            .heading(words!("The schematic derivation of #", title))?;
        self.show(&rule.premises, None)?;
        let name: &str = language::rule_name(&self.run.tables, context, term);
        let own = rule.equations.iter().map(|equation| (name, *equation));
        let mut equations: Vec<Equation> = Vec::new();
        for (name, equation) in own.chain(self.equations.split_off(start)) {
            self.run.say(equation.into(), Piece::Rule(name).into())?;
            equations.push(equation);
        }
        let settled = (self.run).settle(context, term, words!("its equations"), &equations)?;
        rule.equations.clone_from(&settled.left);
        Ok(settled)
    }

    /// Shows some trees: as schemas, or whole under a solution.
    fn show(&mut self, roots: &[usize], solution: Option<&Substitution>) -> Result<()> {
        for root in roots {
            if self.run.narrator.speaking {
                let (tree, _) = self.draw(*root, solution)?;
                self.run.tree(tree)?;
            }
            self.judgements[*root].settled = true;
        }
        Ok(())
    }

    /// The tree of a judgement, and its term with the type of each parameter written in.
    fn draw(&mut self, index: usize, solution: Option<&Substitution>) -> Result<(usize, TermId)> {
        let judgement: Judgement = self.judgements[index].clone();
        let identity = Substitution::default();
        let s: &Substitution = solution.unwrap_or(&identity);
        let context: ContextId = self.run.apply_to_context(s, judgement.context);
        let context: Line = self.run.context_in_tree(context);
        let Term { form, mut parts } = self.run.tables[judgement.term].clone();
        let (mut rule, mut premises) = (None, Vec::<usize>::new());
        if solution.is_some() || !judgement.settled {
            rule = Some(judgement.rule.to_owned());
            let row: Term = self.run.tables[judgement.term].clone();
            let places = (0..parts.len()).filter(|i| !language::is_pattern(&row, *i));
            for (place, premise) in places.zip(judgement.premises) {
                let (tree, term) = deep(|| self.draw(premise, solution))?;
                premises.push(tree);
                parts[place] = term;
            }
            if form == Form::Fun && matches!(self.run.tables[parts[0]].form, Form::Var(_)) {
                let ty: TypeId = self.run.apply(s, self.run.findings.types[&parts[0]]);
                parts[0] = self.run.tables.term(Form::Annot(ty), [parts[0]]);
            }
        }
        let term: TermId = self.run.tables.term(form, parts);
        let line = math!(
            "# ⊢ # : #",
            context,
            term,
            self.run.apply(s, judgement.variable)
        );
        Ok((self.run.inference(premises, rule, line)?, term))
    }
}
