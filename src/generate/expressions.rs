//! Expressions built for a goal type, by running the typing rules from conclusion to premises.
//!
//! A rule may fail, since not every type has an expression. Then another is tried, and at last the
//! smallest expression that can be found.

use super::choices::only_if;
use super::features::Feature;
use super::generator::{Binding, Generator, Goal};
use super::operations::{GENERIC_VARIABLES, Operation, generics, instantiation};
use super::program::{Expr, Name, Pattern};
use super::ty::{Arrow, Scheme, Substitution, Ty, TypeName};
use std::ops::RangeInclusive;
use std::sync::Arc;

/// How many rules are tried for a goal before it is given the smallest expression.
const ATTEMPTS: usize = 3;
/// How deeply the search for a smallest expression nests calls and constructors.
const SEARCH_DEPTH: usize = 7;

/// A way to build an expression from smaller ones.
#[derive(Clone, Copy)]
enum Production {
    Function,
    Let,
    Call,
    UseThenGoal,
    Operation,
    Application,
    Match,
    Annotation,
    Try,
    For,
}

/// How the operands of a form are to be built.
#[derive(Clone, Copy)]
enum Effort {
    /// By any rule, to about the size of their goals.
    Full,
    /// As small as possible, and nested no deeper than this.
    Smallest { depth: usize },
}

/// A variable that has the goal's type when it is applied to some number of arguments.
#[derive(Clone)]
struct Callee {
    binding: Binding,
    argument_count: usize,
    /// What the goal settles of its quantifiers.
    images: Substitution,
}

/// An operation, with what is settled of its generic variables.
pub(super) struct Instance {
    pub operation: Arc<Operation>,
    pub images: Substitution,
}

impl Instance {
    pub fn operand_types(&self) -> Vec<Ty> {
        self.operation
            .operands
            .iter()
            .map(|ty| ty.substitute(&self.images))
            .collect()
    }
}

impl Generator<'_> {
    /// An expression that meets the goal, if one is found.
    pub(super) fn expr(&mut self, goal: Goal) -> Option<Expr> {
        for attempt in 0..=ATTEMPTS {
            self.attempts_left = self.attempts_left.saturating_sub(1);
            let may_grow: bool = goal.size > 1 && attempt < ATTEMPTS && self.attempts_left > 0;
            let built: Option<Expr> = self.nested(|generator| {
                if generator.choices.decide(|| may_grow) {
                    generator.by_some_rule(goal.part(goal.ty, goal.size.saturating_sub(1)))
                } else {
                    generator.smallest(goal, SEARCH_DEPTH)
                }
            });
            if built.is_some() || !may_grow {
                return built;
            }
        }
        None
    }

    fn by_some_rule(&mut self, goal: Goal) -> Option<Expr> {
        let has_effects: bool = goal.allows_effects();
        let may_call: bool = has_effects && !self.context.is_empty();
        let may_loop: bool = has_effects && goal.ty.is(TypeName::Unit);
        let production: Production = self.choices.choose([
            (
                Production::Function,
                only_if(goal.ty.is(TypeName::Arrow), 30),
            ),
            (Production::Let, self.needing(Feature::Let, 14)),
            (Production::Call, only_if(may_call, 10)),
            (Production::UseThenGoal, only_if(may_call, 10)),
            (
                Production::Operation,
                only_if(!self.operations.is_empty(), 18),
            ),
            (Production::Application, only_if(has_effects, 4)),
            (Production::Match, self.needing(Feature::Patterns, 5)),
            (
                Production::Annotation,
                self.needing(Feature::Annotations, 3),
            ),
            (
                Production::Try,
                self.needing(Feature::Exceptions, only_if(has_effects, 2)),
            ),
            (
                Production::For,
                self.needing(Feature::Loops, only_if(may_loop, 8)),
            ),
        ]);
        match production {
            Production::Function => self.function(goal),
            Production::Let => self.let_in(goal),
            Production::Call => self.call(goal, 1..=3, Effort::Full),
            Production::UseThenGoal => {
                let names: Vec<Name> = self.visible_names();
                let name: Name = self.choices.pick_early(&names)?;
                self.after_uses(&[name], goal)
            }
            Production::Operation => self.operation(goal),
            Production::Application => self.application(goal),
            Production::Match => self.match_with(goal),
            Production::Annotation => Some(self.expr(goal)?.annotated(self.annotation(goal.ty))),
            Production::Try => self.try_with(goal),
            Production::For => self.for_loop(goal),
        }
    }

    /// Γ ⊢ f : τ′ → τ and Γ ⊢ a : τ′ give Γ ⊢ f a : τ, for any τ′.
    fn application(&mut self, mut goal: Goal) -> Option<Expr> {
        let parameter: Ty = self.small_type();
        let size: usize = self.choices.share(&mut goal.size, 2);
        let function: Expr = self.expr(goal.part(&Ty::arrow(&parameter, goal.ty), size))?;
        let argument: Expr = self.expr(goal.part(&parameter, goal.size))?;
        Some(Expr::apply(function, argument))
    }

    /// Γ ⊢ a, b : int and Γ, i : int ⊢ e : unit give Γ ⊢ for i = a to b do e done : unit.
    fn for_loop(&mut self, goal: Goal) -> Option<Expr> {
        let mut bounds_size: usize = 2;
        let size: usize = self.choices.share(&mut bounds_size, 2);
        Some(Expr::For {
            from: Box::new(self.expr(Goal::new(&Ty::INT, size))?),
            to: Box::new(self.expr(Goal::new(&Ty::INT, bounds_size))?),
            index: self.bind_new(Ty::INT),
            body: Box::new(self.expr(goal)?),
        })
    }

    /// An operation whose result is the goal's type, with operands built for it.
    fn operation(&mut self, goal: Goal) -> Option<Expr> {
        let mut instance: Instance = self.choose_operation(goal, |_| true)?;
        self.settle_generic_variables(&mut instance);
        let operands: Vec<Expr> = self.exprs(&instance.operand_types(), goal)?;
        Some(instance.operation.expr(operands))
    }

    /// An operation that `suits`, is pure enough, and can have the goal's type.
    pub(super) fn choose_operation(
        &mut self,
        goal: Goal,
        suits: impl Fn(&Operation) -> bool,
    ) -> Option<Instance> {
        let candidates: Vec<&Arc<Operation>> = self
            .operations
            .iter()
            .filter(|operation| suits(operation) && operation.purity >= goal.purity)
            .filter(|operation| instantiation(&operation.result, goal.ty).is_some())
            .collect();
        // An operation with any result fits every goal, and would crowd out the others.
        let weights: Vec<usize> = candidates
            .iter()
            .map(|operation| operation.weight * if operation.result.is_variable() { 1 } else { 2 })
            .collect();
        let operation: &Arc<Operation> = candidates.get(self.choices.weighted(&weights))?;
        Some(Instance {
            images: instantiation(&operation.result, goal.ty)?,
            operation: Arc::clone(operation),
        })
    }

    /// Chooses a type for each generic variable of an operation that has none yet.
    pub(super) fn settle_generic_variables(&mut self, instance: &mut Instance) {
        let Instance { operation, images } = instance;
        for variable in generics(GENERIC_VARIABLES as usize) {
            let mut types = operation.operands.iter().chain([&operation.result]);
            if types.any(|ty| ty.mentions(&[variable])) {
                images.entry(variable).or_insert_with(|| self.small_type());
            }
        }
    }

    /// The body of a scheme, with random types for the quantifiers that `images` leaves open.
    pub(super) fn instantiate(&mut self, scheme: &Scheme, mut images: Substitution) -> Ty {
        for variable in &scheme.quantifiers {
            images.entry(*variable).or_insert_with(|| self.small_type());
        }
        scheme.body.substitute(&images)
    }

    /// An expression of each type. They share the goal's size, and are as pure as it asks.
    pub(super) fn exprs(&mut self, types: &[Ty], goal: Goal) -> Option<Vec<Expr>> {
        self.operands(types, goal, Effort::Full)
    }

    fn operands(&mut self, types: &[Ty], mut goal: Goal, effort: Effort) -> Option<Vec<Expr>> {
        let mut operands: Vec<Expr> = Vec::new();
        for (position, ty) in types.iter().enumerate() {
            let size: usize = self.choices.share(&mut goal.size, types.len() - position);
            operands.push(match effort {
                Effort::Full => self.expr(goal.part(ty, size))?,
                Effort::Smallest { depth } => self.smallest(goal.part(ty, size), depth)?,
            });
        }
        Some(operands)
    }

    /// Mostly a variable; else a function or a constructor, and at last a call, whose own parts are
    /// smallest in their turn.
    fn smallest(&mut self, goal: Goal, depth: usize) -> Option<Expr> {
        self.search_steps_left = self.search_steps_left.checked_sub(1)?;
        let depth: usize = depth.checked_sub(1)?;
        let variable: Option<Expr> = self.call(goal, 0..=0, Effort::Smallest { depth });
        if variable.is_some() && !self.choices.chance(20) {
            return variable;
        }
        let constructed: Option<Expr> = self.nested(|generator| match goal.ty.as_arrow() {
            Some(arrow) => generator.smallest_function(arrow, depth),
            None => generator.smallest_constructor(goal, depth),
        });
        let found: Option<Expr> = constructed.or(variable);
        if found.is_some() || !goal.allows_effects() {
            return found;
        }
        let depth: usize = depth.min(2);
        self.call(goal, 1..=2, Effort::Smallest { depth })
    }

    fn smallest_function(&mut self, arrow: Arrow, depth: usize) -> Option<Expr> {
        let parameter: Name = self.bind_new(arrow.parameter.clone());
        let body: Expr = self.smallest(Goal::new(arrow.result, 0), depth)?;
        Some(Expr::lambda(Pattern::Variable(parameter), body))
    }

    fn smallest_constructor(&mut self, goal: Goal, depth: usize) -> Option<Expr> {
        (1..=ATTEMPTS).find_map(|attempt| {
            // The last attempt takes a constructor with no operands, which cannot fail.
            let suits = |operation: &Operation| {
                operation.is_constructor() && (attempt < ATTEMPTS || operation.operands.is_empty())
            };
            let instance: Instance = self.choose_operation(goal, suits)?;
            let types: Vec<Ty> = instance.operand_types();
            let operands: Vec<Expr> = self.operands(&types, goal, Effort::Smallest { depth })?;
            Some(instance.operation.expr(operands))
        })
    }

    /// A variable in scope, applied to one of these numbers of arguments.
    fn call(&mut self, goal: Goal, counts: RangeInclusive<usize>, effort: Effort) -> Option<Expr> {
        let callees: Vec<Callee> = self.callees(goal.ty, counts);
        let callee: Callee = self.choices.pick_early(&callees)?.clone();
        let function = Expr::Variable(callee.binding.name);
        if callee.argument_count == 0 {
            return Some(function);
        }
        let ty: Ty = self.instantiate(&callee.binding.scheme, callee.images);
        let arrows = std::iter::successors(ty.as_arrow(), |arrow| arrow.result.as_arrow());
        let parameters: Vec<Ty> = arrows
            .take(callee.argument_count)
            .map(|arrow| arrow.parameter.clone())
            .collect();
        let arguments: Vec<Expr> = self.operands(&parameters, goal, effort)?;
        Some(arguments.into_iter().fold(function, Expr::apply))
    }

    /// Every way to get a `target` from a variable and one of these numbers of arguments.
    fn callees(&self, target: &Ty, counts: RangeInclusive<usize>) -> Vec<Callee> {
        let mut callees: Vec<Callee> = Vec::new();
        for binding in self.visible() {
            let Scheme { quantifiers, body } = &binding.scheme;
            let results = std::iter::successors(Some(body), |ty| Some(ty.as_arrow()?.result));
            for (argument_count, result) in results.enumerate() {
                if counts.contains(&argument_count)
                    && let Some(images) = result.matching(target, |a| quantifiers.contains(&a))
                {
                    callees.push(Callee {
                        binding: binding.clone(),
                        argument_count,
                        images,
                    });
                }
            }
        }
        callees
    }
}
