//! Uses of a variable, built forwards from its type: it is applied, read, written or taken apart.
//!
//! An expression that is built only towards a goal seldom uses a name twice. These uses put a name
//! to work at several types, and look at what comes out, so that a wrong type shows when the
//! program runs.

use super::expressions::Instance;
use super::features::Feature;
use super::generator::{Generator, Goal, PatternVariable};
use super::operations::{Operation, instantiation};
use super::patterns::{PatternGoal, Refutability};
use super::program::{Case, Definitions, Expr, Name, Pattern};
use super::ty::{Arrow, Scheme, Substitution, Ty, TypeName};
use std::sync::Arc;

/// The most eliminations in one use.
const LONGEST_CHAIN: usize = 5;

/// An expression, and the type that it was built with.
pub(super) struct TypedExpr {
    pub expr: Expr,
    pub ty: Ty,
}

/// An operation that looks at a value which is given as one of its operands.
struct Consumer {
    instance: Instance,
    position: usize,
}

impl Generator<'_> {
    /// Uses of these variables, in order, and then an expression for the goal.
    pub(super) fn after_uses(&mut self, names: &[Name], mut goal: Goal) -> Option<Expr> {
        let [name, later @ ..] = names else {
            return self.expr(goal);
        };
        let size: usize = self.choices.share(&mut goal.size, names.len() + 1);
        if !goal.allows_effects() {
            return self.after_uses(later, goal);
        }
        let Some(used) = self.nested(|generator| generator.use_of(name, size)) else {
            return self.after_uses(later, goal);
        };
        if used.ty.is(TypeName::Unit) && self.has(Feature::Unit) {
            return Some(Expr::sequence(used.expr, self.after_uses(later, goal)?));
        }
        let result = Pattern::Variable(self.bind_new(used.ty));
        let rest: Expr = self.after_uses(later, goal)?;
        if self.has(Feature::Let) {
            Some(Expr::let_in(Definitions::single(result, used.expr), rest))
        } else {
            Some(Expr::apply(Expr::lambda(result, rest), used.expr))
        }
    }

    /// The variable at some instance of its scheme, under a chain of eliminations.
    pub(super) fn use_of(&mut self, name: Name, mut size: usize) -> Option<TypedExpr> {
        let scheme: Scheme = self
            .visible()
            .find(|binding| binding.name == name)?
            .scheme
            .clone();
        let mut used = TypedExpr {
            expr: Expr::Variable(name),
            ty: self.instantiate(&scheme, Substitution::new()),
        };
        for _ in 0..LONGEST_CHAIN {
            let size: usize = self.choices.share(&mut size, 3);
            let was_atomic: bool = used.ty.arguments().is_empty();
            let Some(longer) = self.nested(|generator| generator.eliminate(&used, size)) else {
                break;
            };
            used = longer;
            // Once a value of a base type has been looked at, there is no more to learn from it.
            if was_atomic || used.ty.is(TypeName::Unit) || !self.choices.chance(85) {
                break;
            }
        }
        Some(used)
    }

    /// An expression that looks at `subject`.
    fn eliminate(&mut self, subject: &TypedExpr, size: usize) -> Option<TypedExpr> {
        if let Some(Arrow { parameter, result }) = subject.ty.as_arrow() {
            let argument: Expr = self.expr(Goal::new(parameter, size))?;
            return Some(TypedExpr {
                expr: Expr::apply(subject.expr.clone(), argument),
                ty: result.clone(),
            });
        }
        let consumers: Vec<Consumer> = self
            .operations
            .iter()
            .filter_map(|operation| Consumer::of(operation, &subject.ty))
            .collect();
        let has_components: bool =
            !subject.ty.arguments().is_empty() && !subject.ty.is(TypeName::Ref);
        let suits_match: bool = has_components || consumers.is_empty();
        if suits_match && self.has(Feature::Patterns) && self.choices.chance(60) {
            return self.take_apart(subject);
        }
        let weights: Vec<usize> = consumers
            .iter()
            .map(|c| c.instance.operation.weight)
            .collect();
        let consumer: Consumer = consumers.into_iter().nth(self.choices.weighted(&weights))?;
        self.consume(subject, consumer, size)
    }

    /// The consumer applied to `subject`, and to other operands that are built for it.
    fn consume(
        &mut self,
        subject: &TypedExpr,
        consumer: Consumer,
        size: usize,
    ) -> Option<TypedExpr> {
        let Consumer {
            mut instance,
            position,
        } = consumer;
        self.settle_generic_variables(&mut instance);
        let ty: Ty = instance.operation.result.substitute(&instance.images);
        let mut other_types: Vec<Ty> = instance.operand_types();
        other_types.remove(position);
        let mut operands: Vec<Expr> = self.exprs(&other_types, Goal::new(&ty, size))?;
        operands.insert(position, subject.expr.clone());
        let expr: Expr = instance.operation.expr(operands);
        Some(TypedExpr { expr, ty })
    }

    /// `match subject with C x -> x | _ -> …`
    fn take_apart(&mut self, subject: &TypedExpr) -> Option<TypedExpr> {
        let goal = PatternGoal {
            ty: &subject.ty,
            refutability: Refutability::Refutable,
            depth: 0,
        };
        let mut bound: Vec<PatternVariable> = Vec::new();
        let pattern: Pattern = self.constructor_pattern(goal, &mut bound)?;
        let PatternVariable { name, ty } = self.choices.pick(&bound)?.clone();
        let cases: Vec<Case> = vec![
            Case::unguarded(pattern, Expr::Variable(name)),
            Case::unguarded(Pattern::Wildcard, self.expr(Goal::new(&ty, 0))?),
        ];
        let expr = Expr::match_with(subject.expr.clone(), cases);
        Some(TypedExpr { expr, ty })
    }
}

impl Consumer {
    /// The operation as a consumer of values of this type, if it is one. An operand that may be of
    /// any type is not looked at, so it does not count.
    fn of(operation: &Arc<Operation>, ty: &Ty) -> Option<Consumer> {
        if operation.is_constructor() {
            return None;
        }
        for (position, operand) in operation.operands.iter().enumerate() {
            if !operand.is_variable()
                && let Some(images) = instantiation(operand, ty)
            {
                let operation = Arc::clone(operation);
                let instance = Instance { operation, images };
                return Some(Consumer { instance, position });
            }
        }
        None
    }
}
