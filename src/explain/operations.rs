//! The forms that bind nothing: literals, `if`, `;`, tuples, lists, annotations, the
//! prelude's operators, and FL/R's calls. Each has a signature, which is stated here once for all
//! the algorithms.

use super::operators::Operator;
use super::prelude::*;
use crate::kernel::literals::literal_type;

/// A form whose operands are being typed.
pub(super) struct Operation {
    term: TermId,
    shape: Shape,
    /// The types of the operands so far.
    types: Vec<TypeId>,
}

pub(super) enum Shape {
    /// A form of its own. For one of FL/R that the tables write as a call: the constant and its tuple.
    Form(Option<[TermId; 2]>),
    Operator(Operator),
    /// FL/R's `(E₀ E₁ … Eₙ)`, with the tuple that the tables put E₁ … Eₙ in.
    Call(TermId),
}

impl Operation {
    pub fn new(term: TermId, shape: Shape) -> Self {
        Self {
            term,
            shape,
            types: Vec::new(),
        }
    }

    /// What the rule for it is called.
    pub fn rule(&self, run: &Run) -> &'static str {
        match &self.shape {
            Shape::Operator(operator) => operator.rule,
            _ => run.rule_name(self.term),
        }
    }

    /// A step that gives the type of the operator, if there is one.
    pub fn announce(&self, run: &mut Run) -> Result<()> {
        let Shape::Operator(operator) = &self.shape else {
            return Ok(());
        };
        let note: Line = run.instantiated(operator.scheme, true);
        run.say(math!("# : #", &operator.name, operator.instance), note)
    }

    /// Bottom-up: takes the type of the next operand, and returns what the form demands of it.
    pub fn demand(&mut self, run: &mut Run, context: ContextId, ty: TypeId) -> Vec<Equation> {
        let index: usize = self.types.len();
        self.types.push(ty);
        match self.shape {
            Shape::Form(_) => {}
            Shape::Operator(ref operator) => {
                let (operand, parameter) = operator.parameters[index];
                return vec![Equation::new(ty, parameter, operand)];
            }
            Shape::Call(tuple) if index < run.tables[tuple].parts.len() => return Vec::new(),
            // T₀ = (-> (T₁ … Tₙ) ?v)
            Shape::Call(tuple) => {
                let result: TypeId = run.fresh();
                let procedure: TypeId = procedure(run, tuple, &self.types[1..], result);
                self.types.push(result);
                return vec![Equation::new(self.types[0], procedure, self.term)];
            }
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
        match &self.shape {
            Shape::Form(call) => {
                let ty: TypeId = result(run, self.term, &self.types);
                called(run, *call, &self.types, ty);
                ty
            }
            Shape::Operator(operator) => operator.result,
            Shape::Call(_) => self.types[self.types.len() - 1],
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
        match self.shape {
            Shape::Form(call) => {
                let (ty, types) = signature(run, context, self.term, expected);
                called(run, call, &types, ty);
                (ty, types)
            }
            Shape::Operator(ref operator) => (
                operator.result,
                operator.parameters.iter().map(|(_, ty)| *ty).collect(),
            ),
            Shape::Call(tuple) => {
                let mut types: Vec<TypeId> = (0..run.tables[tuple].parts.len())
                    .map(|_| run.fresh())
                    .collect();
                types.insert(0, procedure(run, tuple, &types, expected));
                (expected, types)
            }
        }
    }
}

fn signature(
    run: &mut Run,
    context: ContextId,
    term: TermId,
    expected: TypeId,
) -> (TypeId, Vec<TypeId>) {
    let count: usize = run.tables[term].parts.len();
    match run.tables[term].form {
        Form::If if count == 3 => (expected, vec![run.constant(Head::Bool), expected, expected]),
        Form::If => {
            let unit: TypeId = run.constant(Head::Unit);
            (unit, vec![run.constant(Head::Bool), unit])
        }
        Form::Seq => (
            expected,
            (1..count).map(|_| run.fresh()).chain([expected]).collect(),
        ),
        Form::List | Form::Cons => {
            let element: TypeId = run.fresh();
            let list: TypeId = run.tables.con(Head::List, [element]);
            match run.tables[term].form {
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
            (result(run, term, &parts), parts)
        }
    }
}

/// Gives the constant that stands for a form the type at which the form uses it.
fn called(run: &mut Run, call: Option<[TermId; 2]>, types: &[TypeId], result: TypeId) {
    if let Some([constant, tuple]) = call {
        let ty: TypeId = procedure(run, tuple, types, result);
        run.record(constant, ty);
    }
}

/// The type of a procedure that is called on the parts of `tuple`, which have these types.
fn procedure(run: &mut Run, tuple: TermId, types: &[TypeId], result: TypeId) -> TypeId {
    let operands: TypeId = run.tables.con(Head::Tuple, types);
    run.record(tuple, operands);
    run.tables.arrow(operands, result)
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
        (Form::If, [_, _, no]) if run.is_flr() => *no,
        (Form::If, [_, yes, ..]) => *yes,
        (Form::Cons | Form::Seq | Form::Annot(_), [.., last]) => *last,
        _ => run.tables.con(Head::Tuple, types),
    }
}
