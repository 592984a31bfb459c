//! The rule for each operation, from the root down: every type is stated before an operand is seen.

use super::annotations;
use super::operations::{Operation, OperationForm, type_of_literal};
use super::operators::{ArgumentListCall, OperatorInstance};
use crate::explain::run::Run;
use crate::explain::store::{Store, TypedTerm};
use crate::kernel::certificate::{ContextId, Head, TermId, TypeId};

/// The type that an operation has, if its operands have the types listed.
pub(crate) struct Signature {
    pub result: TypeId,
    pub operands: Vec<TypedTerm>,
    /// The instance that the signature comes from, if the operation is an operator.
    pub operator: Option<OperatorInstance>,
}

impl Signature {
    /// The signature of an operation. One that can have any type has the type `expected`.
    pub fn of(run: &mut Run, context: ContextId, operation: &Operation, expected: TypeId) -> Self {
        let store: &mut Store = &mut run.store;
        let signature: Self = match operation.form {
            OperationForm::Literal(text) => Self::new(type_of_literal(store, text), Vec::new()),
            OperationForm::If {
                condition,
                then_branch,
                else_branch,
            } => conditional(store, condition, then_branch, else_branch, expected),
            OperationForm::Sequence {
                ref statements,
                last,
            } => sequence(store, statements, last, expected),
            OperationForm::Tuple(ref components) => tuple(store, components),
            OperationForm::List(ref items) => list(store, items),
            OperationForm::Cons { head, tail } => cons(store, head, tail),
            OperationForm::Annotated { inner, written } => {
                let ty: TypeId = annotations::meaning(store, context, written);
                Self::new(ty, vec![typed(inner, ty)])
            }
            OperationForm::Operator(ref operator) => Self::from(operator.instantiate(run)),
            OperationForm::Call(call) => procedure_call(run, call, expected),
        };
        if let Some(call) = operation.hidden_call {
            call.record_constant(run, &types_of(&signature.operands), signature.result);
        }
        signature
    }

    /// Whether the rule states `result = expected`. It need not if that is plain to see, but a rule
    /// with no premises would then state nothing at all.
    pub fn needs_equation(&self, expected: TypeId) -> bool {
        self.result != expected || self.operands.is_empty()
    }

    fn new(result: TypeId, operands: Vec<TypedTerm>) -> Self {
        Self {
            result,
            operands,
            operator: None,
        }
    }
}

impl From<OperatorInstance> for Signature {
    fn from(instance: OperatorInstance) -> Self {
        Self {
            result: instance.result,
            operands: instance.operands.clone(),
            operator: Some(instance),
        }
    }
}

/// `if` takes bool, ρ and ρ to ρ. With no `else` it takes bool and unit to unit.
fn conditional(
    store: &mut Store,
    condition: TermId,
    then_branch: TermId,
    else_branch: Option<TermId>,
    expected: TypeId,
) -> Signature {
    let result: TypeId = match else_branch {
        Some(_) => expected,
        None => store.base(Head::Unit),
    };
    let mut operands = vec![
        typed(condition, store.base(Head::Bool)),
        typed(then_branch, result),
    ];
    if let Some(else_branch) = else_branch {
        operands.push(typed(else_branch, result));
    }
    Signature::new(result, operands)
}

/// `;` takes β₁, …, βₙ and ρ to ρ.
fn sequence(store: &mut Store, statements: &[TermId], last: TermId, expected: TypeId) -> Signature {
    let mut operands: Vec<TypedTerm> = at_fresh_types(store, statements);
    operands.push(typed(last, expected));
    Signature::new(expected, operands)
}

/// A tuple takes β₁, …, βₙ to β₁ × … × βₙ.
fn tuple(store: &mut Store, components: &[TermId]) -> Signature {
    let operands: Vec<TypedTerm> = at_fresh_types(store, components);
    Signature::new(store.tuple(&types_of(&operands)), operands)
}

/// A list takes β, …, β to β list.
fn list(store: &mut Store, items: &[TermId]) -> Signature {
    let element: TypeId = store.fresh();
    let operands: Vec<TypedTerm> = items.iter().map(|item| typed(*item, element)).collect();
    Signature::new(store.list(element), operands)
}

/// `::` takes β and β list to β list.
fn cons(store: &mut Store, head: TermId, tail: TermId) -> Signature {
    let element: TypeId = store.fresh();
    let list: TypeId = store.list(element);
    Signature::new(list, vec![typed(head, element), typed(tail, list)])
}

/// A call takes (β₁ … βₙ) → ρ and β₁, …, βₙ to ρ.
fn procedure_call(run: &mut Run, call: ArgumentListCall, expected: TypeId) -> Signature {
    let arguments: Vec<TermId> = call.arguments(&run.store.tables);
    let mut operands: Vec<TypedTerm> = at_fresh_types(&mut run.store, &arguments);
    let function_type: TypeId = call.function_type(run, &types_of(&operands), expected);
    operands.insert(0, typed(call.function, function_type));
    Signature::new(expected, operands)
}

fn typed(term: TermId, ty: TypeId) -> TypedTerm {
    TypedTerm { term, ty }
}

fn at_fresh_types(store: &mut Store, terms: &[TermId]) -> Vec<TypedTerm> {
    terms
        .iter()
        .map(|term| typed(*term, store.fresh()))
        .collect()
}

fn types_of(operands: &[TypedTerm]) -> Vec<TypeId> {
    operands.iter().map(|operand| operand.ty).collect()
}
