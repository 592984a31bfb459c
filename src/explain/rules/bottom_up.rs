//! The rule for each operation, from the leaves up: type each operand, then say what it must equal.

use super::annotations;
use super::operations::{Operation, OperationForm, type_of_literal};
use super::operators::{ArgumentListCall, Operator, OperatorInstance};
use crate::base::error::Error;
use crate::explain::run::Run;
use crate::explain::store::Store;
use crate::explain::store::equation::Equation;
use crate::explain::trace::letters::follows_turbak_and_gifford;
use crate::kernel::certificate::{ContextId, Head, TermId, TypeId};

/// An algorithm that finds the type of a term from the types of its parts.
pub(crate) trait BottomUp {
    fn run(&mut self) -> &mut Run;

    /// Types a part of the present term.
    fn infer(&mut self, context: ContextId, term: TermId) -> Result<TypeId, Error>;

    /// Solves an equation, or keeps it to solve later.
    fn require(&mut self, equation: Equation) -> Result<(), Error>;

    fn require_all(&mut self, equations: impl IntoIterator<Item = Equation>) -> Result<(), Error> {
        equations
            .into_iter()
            .try_for_each(|equation| self.require(equation))
    }

    /// Shows the type that an operator was given.
    fn announce(&mut self, operator: &OperatorInstance) -> Result<(), Error> {
        operator.announce(self.run())
    }
}

/// The type of an operation.
pub(crate) fn infer_operation(
    algorithm: &mut impl BottomUp,
    context: ContextId,
    operation: &Operation,
) -> Result<TypeId, Error> {
    let mut rules = OperationRules {
        algorithm,
        context,
        operand_types: Vec::new(),
    };
    let ty: TypeId = match operation.form {
        OperationForm::Literal(text) => type_of_literal(rules.store(), text),
        OperationForm::If {
            condition,
            then_branch,
            else_branch,
        } => rules.conditional(condition, then_branch, else_branch)?,
        OperationForm::Sequence {
            ref statements,
            last,
        } => rules.sequence(statements, last)?,
        OperationForm::Tuple(ref components) => rules.tuple(components)?,
        OperationForm::List(ref items) => rules.list(items)?,
        OperationForm::Cons { head, tail } => rules.cons(head, tail)?,
        OperationForm::Annotated { inner, written } => rules.annotated(inner, written)?,
        OperationForm::Operator(ref operator) => rules.operator(operator)?,
        OperationForm::Call(call) => rules.call(operation.term, call)?,
    };
    if let Some(call) = operation.hidden_call {
        call.record_constant(rules.algorithm.run(), &rules.operand_types, ty);
    }
    Ok(ty)
}

/// In the comments below, each operand eᵢ has been found to have the type τᵢ.
struct OperationRules<'a, A> {
    algorithm: &'a mut A,
    context: ContextId,
    /// The types of the operands so far.
    operand_types: Vec<TypeId>,
}

impl<A: BottomUp> OperationRules<'_, A> {
    /// `if e₁ then e₂ else e₃` has type τ₂, where τ₁ = bool and τ₂ = τ₃. With no `else`, τ₂ = unit.
    fn conditional(
        &mut self,
        condition: TermId,
        then_branch: TermId,
        else_branch: Option<TermId>,
    ) -> Result<TypeId, Error> {
        let condition_type: TypeId = self.operand(condition)?;
        let bool_type: TypeId = self.store().base(Head::Bool);
        self.require(condition_type, bool_type, condition)?;

        let then_type: TypeId = self.operand(then_branch)?;
        let Some(else_branch) = else_branch else {
            let unit_type: TypeId = self.store().base(Head::Unit);
            self.require(then_type, unit_type, then_branch)?;
            return Ok(then_type);
        };
        let else_type: TypeId = self.operand(else_branch)?;
        self.require(then_type, else_type, else_branch)?;
        // Either type would do, but a trace should return the one that its text returns.
        if follows_turbak_and_gifford(self.store().tables.conventions()) {
            return Ok(else_type);
        }
        Ok(then_type)
    }

    /// `e₁; …; eₙ` has type τₙ.
    fn sequence(&mut self, statements: &[TermId], last: TermId) -> Result<TypeId, Error> {
        self.operands(statements)?;
        self.operand(last)
    }

    /// `(e₁, …, eₙ)` has type τ₁ × … × τₙ.
    fn tuple(&mut self, components: &[TermId]) -> Result<TypeId, Error> {
        let types: Vec<TypeId> = self.operands(components)?;
        Ok(self.store().tuple(&types))
    }

    /// `[e₁; …; eₙ]` has type τ₁ list, where τ₁ = τᵢ. `[]` has type α list, with α fresh.
    fn list(&mut self, items: &[TermId]) -> Result<TypeId, Error> {
        let Some((&first, others)) = items.split_first() else {
            let element: TypeId = self.store().fresh();
            return Ok(self.store().list(element));
        };
        let element: TypeId = self.operand(first)?;
        for &item in others {
            let item_type: TypeId = self.operand(item)?;
            self.require(element, item_type, item)?;
        }
        Ok(self.store().list(element))
    }

    /// `e₁ :: e₂` has type τ₂, where τ₂ = τ₁ list.
    fn cons(&mut self, head: TermId, tail: TermId) -> Result<TypeId, Error> {
        let head_type: TypeId = self.operand(head)?;
        let tail_type: TypeId = self.operand(tail)?;
        let list_type: TypeId = self.store().list(head_type);
        self.require(tail_type, list_type, tail)?;
        Ok(tail_type)
    }

    /// `(e₁ : τ)` has type τ₁, where τ₁ = τ.
    fn annotated(&mut self, inner: TermId, written: TypeId) -> Result<TypeId, Error> {
        let inner_type: TypeId = self.operand(inner)?;
        let context: ContextId = self.context;
        let annotation: TypeId = annotations::meaning(self.store(), context, written);
        self.require(inner_type, annotation, inner)?;
        Ok(inner_type)
    }

    /// `op e₁ … eₙ` has type ρ, where ρ₁ → … → ρₙ → ρ is a fresh instance of op, and τᵢ = ρᵢ.
    fn operator(&mut self, operator: &Operator) -> Result<TypeId, Error> {
        let instance: OperatorInstance = operator.instantiate(self.algorithm.run());
        self.algorithm.announce(&instance)?;
        for expected in &instance.operands {
            let operand_type: TypeId = self.operand(expected.term)?;
            self.require(operand_type, expected.ty, expected.term)?;
        }
        Ok(instance.result)
    }

    /// `(e₀ e₁ … eₙ)` has type α, where α is fresh and τ₀ = (τ₁ … τₙ) → α.
    fn call(&mut self, term: TermId, call: ArgumentListCall) -> Result<TypeId, Error> {
        let function_type: TypeId = self.operand(call.function)?;
        let arguments: Vec<TermId> = call.arguments(&self.store().tables);
        let argument_types: Vec<TypeId> = self.operands(&arguments)?;
        let result: TypeId = self.store().fresh();
        let needed: TypeId = call.function_type(self.algorithm.run(), &argument_types, result);
        self.require(function_type, needed, term)?;
        Ok(result)
    }

    fn operand(&mut self, operand: TermId) -> Result<TypeId, Error> {
        let ty: TypeId = self.algorithm.infer(self.context, operand)?;
        self.operand_types.push(ty);
        Ok(ty)
    }

    fn operands(&mut self, operands: &[TermId]) -> Result<Vec<TypeId>, Error> {
        operands
            .iter()
            .map(|operand| self.operand(*operand))
            .collect()
    }

    fn require(&mut self, left: TypeId, right: TypeId, origin: TermId) -> Result<(), Error> {
        self.algorithm.require(Equation::new(left, right, origin))
    }

    fn store(&mut self) -> &mut Store {
        &mut self.algorithm.run().store
    }
}
