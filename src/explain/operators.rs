//! Applications that a blackboard shows as one step: `x + 1`, `r := e`, and FL/R's calls and forms.
//!
//! The algorithms never visit the inner terms of these, so their types are recorded here.

use super::operations::Shape;
use super::prelude::*;

/// A constant of the prelude that has all its operands, at a fresh instance of its scheme.
pub(super) struct Operator {
    pub rule: &'static str,
    pub name: Piece,
    pub scheme: TypeId,
    pub instance: TypeId,
    pub parameters: Vec<(TermId, TypeId)>,
    pub result: TypeId,
}

impl Operator {
    fn node(self, term: TermId) -> Node {
        let operands: Vec<TermId> = self.parameters.iter().map(|p| p.0).collect();
        Node::Operation(operands, Operation::new(term, Shape::Operator(self)))
    }
}

impl Run {
    /// What a term is. `x + 1` is one operation, as on a blackboard, and not two applications.
    pub fn node(&mut self, term: TermId) -> Node {
        match language::node(&self.tables, term) {
            Node::App(function, tuple) if self.is_flr() => self.call(term, function, tuple),
            node @ Node::App(..) => self
                .operator(term)
                .map_or(node, |operator| operator.node(term)),
            // The tables write FL/R's `let` of nothing as that of an empty tuple.
            Node::Let(group, body)
                if self.is_flr()
                    && language::binders(&self.tables, &self.tables[term]).is_empty() =>
            {
                let nothing: TypeId = self.constant(Head::Tuple);
                for part in group.bindings.concat() {
                    self.record(part, nothing);
                }
                Node::Exists(body)
            }
            node => node,
        }
    }

    /// What the tables write as a call in FL/R: a real one, or a form that the kernel lacks.
    fn call(&mut self, term: TermId, function: TermId, tuple: TermId) -> Node {
        let mut operands: Vec<TermId> = self.tables[tuple].parts.to_vec();
        let rule: &str =
            crate::ir::derived::rule(&self.tables, term).map_or("apply", |(rule, _)| rule);
        let form: Form = match rule {
            "if" => Form::If,
            "begin" => Form::Seq,
            "tuple" => Form::Tuple,
            _ if rule != "apply"
                && let Some(operator) = self.primitive(rule, function, tuple) =>
            {
                return operator.node(term);
            }
            _ => {
                operands.insert(0, function);
                return Node::Operation(operands, Operation::new(term, Shape::Call(tuple)));
            }
        };
        let form: TermId = self.tables.term(form, operands.clone());
        Node::Operation(
            operands,
            Operation::new(form, Shape::Form(Some([function, tuple]))),
        )
    }

    /// A form of FL/R that has a scheme, such as `primop`.
    fn primitive(
        &mut self,
        rule: &'static str,
        constant: TermId,
        tuple: TermId,
    ) -> Option<Operator> {
        let Form::Var(name) = self.tables[constant].form else {
            return None;
        };
        let scheme: TypeId = *self.constants.get(&name)?;
        let instance: TypeId = self.instantiate(scheme);
        let [from, result] = arguments(&self.tables, instance).try_into().ok()?;
        let (operands, types) = (
            self.tables[tuple].parts.to_vec(),
            arguments(&self.tables, from).to_vec(),
        );
        self.record(constant, instance);
        self.record(tuple, from);
        (operands.len() == types.len()).then(|| Operator {
            rule,
            name: Piece::Rule(rule),
            scheme,
            instance,
            parameters: operands.into_iter().zip(types).collect(),
            result,
        })
    }

    fn operator(&mut self, term: TermId) -> Option<Operator> {
        // Each function with its argument, from the last application to the first.
        let mut spine: Vec<[TermId; 2]> = Vec::new();
        let mut constant: TermId = term;
        while let (Node::App(function, argument), ..3) =
            (language::node(&self.tables, constant), spine.len())
        {
            // A partial application that was substituted for a variable stays in one piece.
            if constant != term && self.tables[self.original(constant)].form != Form::App {
                return None;
            }
            spine.push([function, argument]);
            constant = function;
        }
        let Form::Var(name) = self.tables[constant].form else {
            return None;
        };
        let scheme: TypeId = *self.constants.get(&name)?;
        let rule: &str = match (self.tables.operation(term), spine.len()) {
            (Some(("!", _)), _) => "Deref",
            (Some((":=", _)), _) => "Assign",
            (Some(_), _) => "Op",
            (None, 1) => {
                (self.letters.primitives.iter())
                    .find(|p| p.0 == &self.tables[name])?
                    .1
            }
            (None, _) => return None,
        };
        let instance: TypeId = self.instantiate(scheme);
        let (mut result, mut parameters) = (instance, Vec::<(TermId, TypeId)>::new());
        for [function, operand] in spine.into_iter().rev() {
            self.record(function, result);
            let [parameter, rest] = arguments(&self.tables, result).try_into().ok()?;
            parameters.push((operand, parameter));
            result = rest;
        }
        Some(Operator {
            rule,
            name: Piece::Term(constant),
            scheme,
            instance,
            parameters,
            result,
        })
    }
}

fn arguments(tables: &Certificate, ty: TypeId) -> &[TypeId] {
    match &tables[ty] {
        Type::Con(_, arguments) => arguments,
        _ => &[],
    }
}
