//! Closed programs that are made with no regard for types.

use super::choices::only_if;
use super::features::Feature;
use super::generator::{Generator, PatternVariable};
use super::operations::{Operation, generics};
use super::patterns::{PatternGoal, Refutability};
use super::program::{Case, Declaration, Definitions, Expr, Name, Pattern, Program, TypeExpr};
use super::ty::{Ty, TypeVariable};
use super::types::Inhabitant;
use std::sync::Arc;

/// The outermost form of an arbitrary expression.
#[derive(Clone, Copy)]
enum ExprForm {
    Variable,
    Lambda,
    Apply,
    Let,
    Operation,
    Match,
    Annotated,
}

impl Generator<'_> {
    /// Declarations and one definition.
    pub(super) fn arbitrary_program(&mut self, size: usize) -> Program {
        let declarations: Vec<Declaration> = self.declarations();
        // A large expression of this kind hardly ever has a type.
        let value: Expr = self.arbitrary_expr(size / 3 + 2);
        Program::of_expression(declarations, value).without_unused_declarations()
    }

    /// An expression with about `size` forms, whose variables are all in scope.
    pub(super) fn arbitrary_expr(&mut self, size: usize) -> Expr {
        let outer: usize = self.context.len();
        let form: ExprForm = self.arbitrary_form(size);
        let mut size: usize = size.saturating_sub(1);
        let expr: Expr = match form {
            ExprForm::Variable => self.arbitrary_variable(),
            ExprForm::Lambda => Expr::lambda(self.bind_untyped(), self.arbitrary_expr(size)),
            ExprForm::Apply => {
                let function: Expr = self.arbitrary_part(&mut size, 2);
                Expr::apply(function, self.arbitrary_expr(size))
            }
            ExprForm::Let => self.arbitrary_let(size),
            ExprForm::Operation => self.arbitrary_operation(size),
            ExprForm::Match => self.arbitrary_match(size),
            ExprForm::Annotated => self
                .arbitrary_expr(size)
                .annotated(self.arbitrary_annotation()),
        };
        self.context.truncate(outer);
        expr
    }

    fn arbitrary_form(&mut self, size: usize) -> ExprForm {
        let has_room: bool = size > 1;
        let has_variables: bool = !self.context.is_empty();
        let has_operations: bool = !self.operations.is_empty();
        let compound = |weight: usize| only_if(has_room, weight);
        // With no variable in scope, a `fun` may be the only way to come to an end.
        let lambda_weight: usize = if has_variables { compound(10) } else { 4 };
        self.choices.choose([
            (ExprForm::Variable, only_if(has_variables && !has_room, 8)),
            (ExprForm::Lambda, lambda_weight),
            (ExprForm::Apply, compound(10)),
            (ExprForm::Let, self.needing(Feature::Let, compound(8))),
            (
                ExprForm::Operation,
                only_if(has_operations, 2 + compound(4)),
            ),
            (
                ExprForm::Match,
                self.needing(Feature::Patterns, compound(2)),
            ),
            (
                ExprForm::Annotated,
                self.needing(Feature::Annotations, compound(1)),
            ),
        ])
    }

    fn arbitrary_variable(&mut self) -> Expr {
        let names: Vec<Name> = self.visible_names();
        let name = self.choices.pick_early(&names);
        Expr::Variable(name.expect("a variable is chosen only when one is in scope"))
    }

    /// The first of `parts` expressions that share `size`.
    fn arbitrary_part(&mut self, size: &mut usize, parts: usize) -> Expr {
        let share: usize = self.choices.share(size, parts);
        self.arbitrary_expr(share)
    }

    /// Brings a new variable into scope. The type that it is given means nothing.
    fn bind_untyped(&mut self) -> Pattern {
        Pattern::Variable(self.bind_new(Ty::UNIT))
    }

    fn arbitrary_let(&mut self, mut size: usize) -> Expr {
        let definitions: Definitions = if self.has(Feature::Rec) && self.choices.chance(25) {
            let name: Pattern = self.bind_untyped();
            let function = Expr::lambda(self.bind_untyped(), self.arbitrary_part(&mut size, 2));
            // The function stays in scope, and its parameter does not.
            self.context.pop();
            Definitions::single(name, function).recursive()
        } else {
            let value: Expr = self.arbitrary_part(&mut size, 2);
            Definitions::single(self.bind_untyped(), value)
        };
        Expr::let_in(definitions, self.arbitrary_expr(size))
    }

    /// An operation with operands if there is any size left for them, and else one without.
    fn arbitrary_operation(&mut self, mut size: usize) -> Expr {
        let weights: Vec<usize> = self
            .operations
            .iter()
            .map(|operation| {
                only_if(
                    operation.operands.is_empty() == (size == 0),
                    operation.weight,
                )
            })
            .collect();
        let operation: Arc<Operation> =
            Arc::clone(&self.operations[self.choices.weighted(&weights)]);
        let operands: Vec<Expr> = (1..=operation.operands.len())
            .rev()
            .map(|remaining| self.arbitrary_part(&mut size, remaining))
            .collect();
        operation.expr(operands)
    }

    fn arbitrary_match(&mut self, mut size: usize) -> Expr {
        let subject: Expr = self.arbitrary_part(&mut size, 2);
        let ty: Ty = self.small_type();
        let mut bound: Vec<PatternVariable> = Vec::new();
        let pattern = self.pattern(PatternGoal::new(&ty, Refutability::Refutable), &mut bound);
        self.bind(&bound, &[]);
        let case = Case::unguarded(pattern, self.arbitrary_expr(size));
        Expr::match_with(subject, vec![case])
    }

    /// Any small type, which may mention `'a` and `'b`.
    pub(super) fn arbitrary_annotation(&mut self) -> TypeExpr {
        let variables: Vec<TypeVariable> = generics(2);
        let depth: usize = self.choices.below(3);
        let ty: Ty = self.ty(&self.ingredients(&variables), depth, Inhabitant::NotNeeded);
        ty.written(&variables)
    }
}
