//! Patterns built for a type, and the expressions that have cases.

use super::choices::only_if;
use super::expressions::Instance;
use super::features::Feature;
use super::generator::{Generator, Goal, PatternVariable};
use super::operations::Operation;
use super::program::parts::PartMut;
use super::program::{Case, Expr, Name, Pattern};
use super::ty::{Arrow, Ty, TypeName};
use super::types::Inhabitant;

/// How deeply the patterns of a case or a definition nest.
const DEPTH: usize = 2;

/// Whether a pattern may fail to match a value of its type.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Refutability {
    Irrefutable,
    Refutable,
}

/// What is wanted of a pattern.
#[derive(Clone, Copy)]
pub(super) struct PatternGoal<'t> {
    pub ty: &'t Ty,
    pub refutability: Refutability,
    /// How many more patterns may nest inside it.
    pub depth: usize,
}

impl<'t> PatternGoal<'t> {
    pub fn new(ty: &'t Ty, refutability: Refutability) -> Self {
        Self {
            ty,
            refutability,
            depth: DEPTH,
        }
    }
}

/// The outermost form of a pattern.
#[derive(Clone, Copy)]
enum PatternForm {
    Variable,
    Wildcard,
    Constructor,
    Annotated,
    Alias,
    Or,
    Range,
}

impl Generator<'_> {
    /// A pattern that meets the goal. Its variables are added to `bound`, and differ from those.
    pub(super) fn pattern(
        &mut self,
        goal: PatternGoal,
        bound: &mut Vec<PatternVariable>,
    ) -> Pattern {
        let depth: usize = goal.depth.saturating_sub(1);
        let inner = PatternGoal { depth, ..goal };
        let pattern: Option<Pattern> = match self.pattern_form(goal) {
            PatternForm::Variable => None,
            PatternForm::Wildcard => Some(Pattern::Wildcard),
            PatternForm::Constructor => self.constructor_pattern(inner, bound),
            PatternForm::Annotated => Some(
                self.pattern(inner, bound)
                    .annotated(self.annotation(goal.ty)),
            ),
            PatternForm::Alias => Some(self.alias_pattern(inner, bound)),
            PatternForm::Or => Some(self.or_pattern(inner, bound)),
            PatternForm::Range => Some(Pattern::Range {
                first: "'a'",
                last: "'z'",
            }),
        };
        pattern
            .or_else(|| self.pattern_variable(goal.ty, bound).map(Pattern::Variable))
            .unwrap_or(Pattern::Wildcard)
    }

    fn pattern_form(&mut self, goal: PatternGoal) -> PatternForm {
        let is_refutable: bool = goal.refutability == Refutability::Refutable;
        let may_nest: bool = goal.depth > 0;
        let may_destructure: bool = may_nest && self.has(Feature::Patterns);
        let may_test: bool = may_destructure && is_refutable;
        // A parameter may be the only value of a type variable that the body can come by.
        let may_discard: bool = is_refutable || goal.ty.is_ground();
        self.choices.choose([
            (PatternForm::Variable, 20),
            (
                PatternForm::Wildcard,
                self.needing(Feature::Unit, only_if(may_discard, 3)),
            ),
            (
                PatternForm::Constructor,
                only_if(may_destructure, 15) + only_if(may_test, 45),
            ),
            (
                PatternForm::Annotated,
                self.needing(Feature::Annotations, only_if(may_nest, 4)),
            ),
            (PatternForm::Alias, only_if(may_destructure, 2)),
            (PatternForm::Or, only_if(may_test, 4)),
            (
                PatternForm::Range,
                only_if(may_test && goal.ty.is(TypeName::Char), 20),
            ),
        ])
    }

    /// Adds a variable of this type to `bound`, unless the names have run out.
    pub(super) fn pattern_variable(
        &mut self,
        ty: &Ty,
        bound: &mut Vec<PatternVariable>,
    ) -> Option<Name> {
        let taken: Vec<Name> = bound.iter().map(|variable| variable.name).collect();
        let name: Name = self.name_other_than(&taken)?;
        bound.push(PatternVariable {
            name,
            ty: ty.clone(),
        });
        Some(name)
    }

    /// A literal or a constructor of the goal's type, whose operands nest to the goal's depth.
    pub(super) fn constructor_pattern(
        &mut self,
        goal: PatternGoal,
        bound: &mut Vec<PatternVariable>,
    ) -> Option<Pattern> {
        let suits = |operation: &Operation| match goal.refutability {
            Refutability::Refutable => operation.is_pattern(),
            Refutability::Irrefutable => operation.is_irrefutable(),
        };
        let instance: Instance = self.choose_operation(Goal::new(goal.ty, 0), suits)?;
        let operands: Vec<Pattern> = instance
            .operand_types()
            .iter()
            .map(|ty| self.pattern(PatternGoal { ty, ..goal }, bound))
            .collect();
        instance.operation.pattern(operands)
    }

    /// `pattern as x`
    fn alias_pattern(&mut self, goal: PatternGoal, bound: &mut Vec<PatternVariable>) -> Pattern {
        let inner: Pattern = self.pattern(goal, bound);
        match self.pattern_variable(goal.ty, bound) {
            Some(name) => Pattern::Alias {
                inner: Box::new(inner),
                name,
            },
            None => inner,
        }
    }

    /// `left | right`. Both sides must bind the same variables, so they are built apart, and then
    /// keep at most one variable, of a type that both have.
    fn or_pattern(&mut self, goal: PatternGoal, bound: &mut Vec<PatternVariable>) -> Pattern {
        let mut side = || {
            let mut all: Vec<PatternVariable> = bound.clone();
            let pattern: Pattern = self.pattern(goal, &mut all);
            (Box::new(pattern), all.split_off(bound.len()))
        };
        let (mut left, left_variables) = side();
        let (mut right, right_variables) = side();
        let shared = left_variables.iter().find_map(|on_left| {
            let on_right = right_variables
                .iter()
                .find(|other| other.ty == on_left.ty)?;
            Some((on_left, on_right))
        });
        match shared {
            Some((on_left, on_right)) => {
                keep_variables(&mut left, &[on_left.name]);
                keep_variables(&mut right, &[on_right.name]);
                PartMut::Pattern(&mut right).rename(|_| on_left.name);
                bound.push(on_left.clone());
            }
            None => {
                keep_variables(&mut left, &[]);
                keep_variables(&mut right, &[]);
            }
        }
        Pattern::Or { left, right }
    }

    /// A case for a subject of this type, whose body meets the goal. Only a refutable one may have
    /// a guard.
    fn case(&mut self, subject: &Ty, refutability: Refutability, goal: Goal) -> Option<Case> {
        self.nested(|generator| {
            let mut bound: Vec<PatternVariable> = Vec::new();
            let pattern = generator.pattern(PatternGoal::new(subject, refutability), &mut bound);
            generator.bind(&bound, &[]);
            let mut case = Case::unguarded(pattern, generator.expr(goal)?);
            let may_have_guard: bool =
                refutability == Refutability::Refutable && generator.has(Feature::Bools);
            if may_have_guard && generator.choices.chance(15) {
                case.guard = Some(generator.expr(goal.part(&Ty::BOOL, 3))?);
            }
            Some(case)
        })
    }

    /// Cases, of which the last mostly matches whatever is left.
    fn cases(&mut self, subject: &Ty, mut goal: Goal) -> Option<Vec<Case>> {
        let count: usize = 1 + self.choices.weighted(&[2, 6, 2]);
        let mut cases: Vec<Case> = Vec::new();
        for remaining in (1..=count).rev() {
            let refutability = if remaining > 1 || self.choices.chance(10) {
                Refutability::Refutable
            } else {
                Refutability::Irrefutable
            };
            let size: usize = self.choices.share(&mut goal.size, remaining);
            cases.push(self.case(subject, refutability, goal.part(goal.ty, size))?);
        }
        Some(cases)
    }

    /// Γ ⊢ e : τ′, and cases from τ′ and perhaps from exn to τ, give Γ ⊢ match e with cases : τ.
    pub(super) fn match_with(&mut self, mut goal: Goal) -> Option<Expr> {
        let depth: usize = 1 + self.choices.below(2);
        let ty: Ty = self.ty(&self.ingredients(&[]), depth, Inhabitant::Needed);
        let size: usize = self.choices.share(&mut goal.size, 3);
        let subject = Box::new(self.expr(goal.part(&ty, size))?);
        let cases: Vec<Case> = self.cases(&ty, goal)?;
        let mut handlers: Vec<Case> = Vec::new();
        if goal.allows_effects() && self.has(Feature::Exceptions) && self.choices.chance(15) {
            handlers.push(self.case(&Ty::EXN, Refutability::Refutable, goal.part(goal.ty, 2))?);
        }
        Some(Expr::Match {
            subject,
            cases,
            handlers,
        })
    }

    /// Γ ⊢ e : τ, and cases from exn to τ, give Γ ⊢ try e with cases : τ.
    pub(super) fn try_with(&mut self, mut goal: Goal) -> Option<Expr> {
        let size: usize = self.choices.share(&mut goal.size, 2);
        Some(Expr::Try {
            body: Box::new(self.expr(goal.part(goal.ty, size))?),
            handlers: self.cases(&Ty::EXN, goal)?,
        })
    }

    /// Cases from τ to τ′ give a `fun` or a `function` of type τ → τ′.
    pub(super) fn function(&mut self, goal: Goal) -> Option<Expr> {
        let Arrow { parameter, result } = goal.ty.as_arrow()?;
        // A function is a value whatever its body does.
        let body_goal = Goal::new(result, goal.size);
        if self.has(Feature::Patterns) && self.choices.chance(15) {
            let cases: Vec<Case> = self.cases(parameter, body_goal)?;
            return Some(Expr::Function { cases });
        }
        let case: Case = self.case(parameter, Refutability::Irrefutable, body_goal)?;
        Some(Expr::lambda(case.pattern, case.body))
    }
}

/// Takes every other variable out of a pattern.
fn keep_variables(pattern: &mut Pattern, kept: &[Name]) {
    PartMut::Pattern(pattern).edit_all(&mut |part| {
        let PartMut::Pattern(pattern) = part else {
            return;
        };
        match pattern {
            Pattern::Variable(name) if !kept.contains(name) => *pattern = Pattern::Wildcard,
            Pattern::Alias { inner, name } if !kept.contains(name) => *pattern = (**inner).clone(),
            _ => {}
        }
    });
}
