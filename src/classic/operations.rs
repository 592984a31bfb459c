//! The forms that bind nothing: literals, `if`, `;`, tuples, lists, annotations, and the
//! prelude's operators. Each has a signature, which is stated here once for all the algorithms.

use super::prelude::*;
use crate::kernel::signatures::literal_type;

/// A form whose operands are being typed.
pub(super) struct Operation {
    term: TermId,
    operator: Option<Operator>,
    /// The types of the operands so far.
    types: Vec<TypeId>,
}

/// A constant of the prelude that has all its operands, at a fresh instance of its scheme.
struct Operator {
    rule: &'static str,
    constant: TermId,
    scheme: TypeId,
    instance: TypeId,
    parameters: Vec<(TermId, TypeId)>,
    result: TypeId,
}

impl Operation {
    pub fn new(term: TermId) -> Self {
        Self {
            term,
            operator: None,
            types: Vec::new(),
        }
    }

    /// The rule of an operator. Any other form has its own.
    pub fn rule(&self) -> Option<&'static str> {
        self.operator.as_ref().map(|operator| operator.rule)
    }

    /// A step that gives the type of the operator, if there is one.
    pub fn announce(&self, run: &mut Run) -> Result<()> {
        let Some(operator) = &self.operator else {
            return Ok(());
        };
        let note: Line = run.instantiated(operator.scheme, true);
        run.say(math!("# : #", operator.constant, operator.instance), note)
    }

    /// Bottom-up: takes the type of the next operand, and returns what the form demands of it.
    pub fn demand(&mut self, run: &mut Run, context: ContextId, ty: TypeId) -> Vec<Equation> {
        let index: usize = self.types.len();
        self.types.push(ty);
        if let Some(operator) = &self.operator {
            let (operand, parameter) = operator.parameters[index];
            return vec![Equation::new(ty, parameter, operand)];
        }
        let Term { form, parts } = &run.tables[self.term];
        let operand: TermId = parts[index];
        let (left, right) = match (form, &self.types[..]) {
            (Form::If, &[test]) => (test, run.constant(Head::Bool)),
            (Form::If, &[_, yes]) if parts.len() == 2 => (yes, run.constant(Head::Unit)),
            (Form::If, &[_, yes, no]) => (yes, no),
            (Form::List, &[first, .., last]) => (first, last),
            (Form::Cons, &[head, tail]) => (tail, run.tables.con(Head::List, [head])),
            (&Form::Annot(written), &[inner]) => (inner, run.annotation(context, written)),
            _ => return Vec::new(),
        };
        vec![Equation::new(left, right, operand)]
    }

    /// Bottom-up: the type of the form, once its operands have met its demands.
    pub fn result(&self, run: &mut Run) -> TypeId {
        match &self.operator {
            Some(operator) => operator.result,
            None => result(run, self.term, &self.types),
        }
    }

    /// Top-down: the type that the form has, and the types that its operands must have. Where
    /// the form can have any type, it has the one `expected`.
    pub fn signature(
        &self,
        run: &mut Run,
        context: ContextId,
        expected: TypeId,
    ) -> (TypeId, Vec<TypeId>) {
        if let Some(Operator {
            parameters, result, ..
        }) = &self.operator
        {
            return (*result, parameters.iter().map(|(_, ty)| *ty).collect());
        }
        let count: usize = run.tables[self.term].parts.len();
        match run.tables[self.term].form {
            Form::If if count == 3 => {
                (expected, vec![run.constant(Head::Bool), expected, expected])
            }
            Form::If => {
                let unit: TypeId = run.constant(Head::Unit);
                (unit, vec![run.constant(Head::Bool), unit])
            }
            Form::Seq => (expected, vec![run.fresh(), expected]),
            Form::List | Form::Cons => {
                let element: TypeId = run.fresh();
                let list: TypeId = run.tables.con(Head::List, [element]);
                match run.tables[self.term].form {
                    Form::Cons => (list, vec![element, list]),
                    _ => (list, vec![element; count]),
                }
            }
            Form::Annot(written) => {
                let ty: TypeId = run.annotation(context, written);
                (ty, vec![ty])
            }
            _ => {
                let parts: Vec<TypeId> = (0..count).map(|_| run.fresh()).collect();
                (result(run, self.term, &parts), parts)
            }
        }
    }
}

/// The type of a form, or of a pattern, whose parts have these types.
pub(super) fn result(run: &mut Run, term: TermId, types: &[TypeId]) -> TypeId {
    match (&run.tables[term].form, types) {
        // The parser makes no literal that the kernel cannot read.
        (Form::Literal(text), _) => {
            run.constant(literal_type(&run.tables[*text]).unwrap_or(Head::Unit))
        }
        (Form::List, [element, ..]) => run.tables.con(Head::List, [*element]),
        (Form::List, []) => {
            let element: TypeId = run.fresh();
            run.tables.con(Head::List, [element])
        }
        (Form::If, [_, yes, ..]) => *yes,
        (Form::Cons | Form::Seq | Form::Annot(_), [.., last]) => *last,
        _ => run.tables.con(Head::Tuple, types),
    }
}

impl Run {
    /// What a term is. `x + 1` is one operation, as on a blackboard, and not two applications.
    pub fn node(&mut self, term: TermId) -> Node {
        let Some(operator) = self.operator(term) else {
            return language::node(&self.tables, term);
        };
        let operands: Vec<TermId> = operator.parameters.iter().map(|(e, _)| *e).collect();
        let operator: Option<Operator> = Some(operator);
        Node::Operation(
            operands,
            Operation {
                operator,
                ..Operation::new(term)
            },
        )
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
            let Type::Con(Head::Arrow, sides) = &self.tables[result] else {
                return None;
            };
            parameters.push((operand, sides[0]));
            result = sides[1];
        }
        Some(Operator {
            rule,
            constant,
            scheme,
            instance,
            parameters,
            result,
        })
    }
}
