//! Definitions built for a scheme, local and top-level, under the profile's generalisation rule.

use super::choices::only_if;
use super::features::Feature;
use super::generator::{AbstractType, Generator, Goal, PatternVariable};
use super::operations::Purity;
use super::patterns::{PatternGoal, Refutability};
use super::program::{
    Declaration, Definition, Definitions, Expr, Name, Pattern, Program, TYPE_VARIABLES, VARIABLES,
};
use super::ty::{Scheme, Ty, TypeName, TypeVariable};
use super::types::{Ingredients, Inhabitant};
use super::uses::TypedExpr;
use crate::kernel::Generalization;

/// How many times a top-level phrase is attempted.
const ATTEMPTS: usize = 8;

/// Where a `let` stands.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    TopLevel,
    Local,
}

/// What is decided about a `let` before any of it is built.
struct Plan {
    /// The variables that it is to generalise.
    quantifiers: Vec<TypeVariable>,
    is_recursive: bool,
    /// Whether each definition declares its scheme, by an annotation or by `fun (type a)`.
    is_rigid: bool,
    definition_count: usize,
}

/// The left side of a definition, and the scheme that its right side is to have.
struct LeftSide {
    pattern: Pattern,
    scheme: Scheme,
}

/// The definitions of one `let`, and what they add to the context.
struct BuiltLet {
    definitions: Definitions,
    variables: Vec<PatternVariable>,
    quantifiers: Vec<TypeVariable>,
}

impl Generator<'_> {
    /// A well-typed program. The names that it defines stay in the context, each with the scheme
    /// that it was built for.
    pub(super) fn well_typed_program(&mut self, mut size: usize) -> Program {
        let declarations: Vec<Declaration> = self.declarations();
        let count: usize = self.choices.choose([
            (1, 4),
            (2, self.needing(Feature::Toplevel, 3)),
            (3, self.needing(Feature::Toplevel, 3)),
            (4, self.needing(Feature::Toplevel, 2)),
        ]);
        let mut phrases: Vec<Definitions> = Vec::new();
        for remaining in (1..=count).rev() {
            let size: usize = self.choices.share(&mut size, remaining);
            if let Some(phrase) = (0..ATTEMPTS).find_map(|_| self.phrase(size)) {
                phrases.push(phrase);
            }
        }
        if phrases.is_empty() {
            return Program::of_expression(Vec::new(), Expr::identity(VARIABLES[0]));
        }
        Program {
            declarations,
            phrases,
        }
        .without_unused_declarations()
    }

    /// A top-level `let`, which is something new or a use of an earlier one.
    fn phrase(&mut self, size: usize) -> Option<Definitions> {
        self.annotation_variables.clear();
        let built: BuiltLet = self.nested(|generator| {
            if generator.choices.chance(50) && !generator.context.is_empty() {
                generator.let_of_use(size)
            } else {
                generator.definitions(Place::TopLevel, size, Purity::Expansive)
            }
        })?;
        self.bind(&built.variables, &built.quantifiers);
        Some(built.definitions)
    }

    /// `let y = … x …`, for some `x` in scope.
    fn let_of_use(&mut self, size: usize) -> Option<BuiltLet> {
        let names: Vec<Name> = self.visible_names();
        let used: Name = self.choices.pick(&names)?;
        let TypedExpr { expr, ty } = self.use_of(used, size)?;
        let name: Name = self.name();
        Some(BuiltLet {
            definitions: Definitions::single(Pattern::Variable(name), expr),
            variables: vec![PatternVariable { name, ty }],
            quantifiers: Vec::new(),
        })
    }

    /// Γ ⊢ e : σ and Γ, x : σ ⊢ e′ : τ give Γ ⊢ let x = e in e′ : τ.
    pub(super) fn let_in(&mut self, mut goal: Goal) -> Option<Expr> {
        let size: usize = self.choices.share(&mut goal.size, 3);
        let built: BuiltLet =
            self.nested(|generator| generator.definitions(Place::Local, size, goal.purity))?;
        // Polymorphism shows only when a name is used more than once.
        let is_polymorphic: bool = !built.quantifiers.is_empty();
        let use_count: usize = self.choices.choose([
            (0, 3),
            (1, 3),
            (2, if is_polymorphic { 7 } else { 1 }),
            (3, only_if(is_polymorphic, 3)),
        ]);
        let used: Vec<Name> = (0..use_count)
            .filter_map(|_| Some(self.choices.pick(&built.variables)?.name))
            .collect();
        self.bind(&built.variables, &built.quantifiers);
        Some(Expr::let_in(
            built.definitions,
            self.after_uses(&used, goal)?,
        ))
    }

    /// The definitions of one `let`, which are at least as pure as `purity`.
    fn definitions(&mut self, place: Place, mut size: usize, purity: Purity) -> Option<BuiltLet> {
        let plan: Plan = self.plan(place);
        let mut variables: Vec<PatternVariable> = Vec::new();
        let mut left_sides: Vec<LeftSide> = Vec::new();
        for _ in 0..plan.definition_count {
            left_sides.push(self.left_side(&plan, &mut variables)?);
        }
        if plan.is_recursive {
            // Only an annotation makes a function polymorphic in its own body.
            let quantifiers: &[TypeVariable] = if plan.is_rigid {
                &plan.quantifiers
            } else {
                &[]
            };
            self.bind(&variables, quantifiers);
        }
        let mut items: Vec<Definition> = Vec::new();
        for left_side in left_sides {
            let size: usize = self
                .choices
                .share(&mut size, plan.definition_count - items.len());
            items.push(self.definition(&plan, left_side, size, purity)?);
        }
        Some(BuiltLet {
            definitions: Definitions {
                is_recursive: plan.is_recursive,
                items,
            },
            variables,
            quantifiers: plan.quantifiers,
        })
    }

    fn plan(&mut self, place: Place) -> Plan {
        let quantifier_count: usize = match (self.profile.generalization, place) {
            (Generalization::Never, _) => 0,
            (_, Place::TopLevel) => self.choices.weighted(&[6, 3, 2, 1]),
            (_, Place::Local) => self.choices.weighted(&[2, 7, 2]),
        };
        let quantifiers: Vec<TypeVariable> = (0..quantifier_count)
            .map(|_| self.fresh_variable())
            .collect();
        let is_recursive: bool = self.has(Feature::Rec) && self.choices.chance(20);
        let is_rigid: bool =
            quantifier_count > 0 && self.has(Feature::Rigid) && self.choices.chance(25);
        let and_weight: usize = self.needing(Feature::Rec, if is_recursive { 4 } else { 1 });
        let definition_count: usize = self.choices.choose([(1, 9), (2, and_weight)]);
        if place == Place::Local || is_rigid {
            self.local_quantifiers.extend(&quantifiers);
        }
        Plan {
            quantifiers,
            is_recursive,
            is_rigid,
            definition_count,
        }
    }

    fn left_side(&mut self, plan: &Plan, bound: &mut Vec<PatternVariable>) -> Option<LeftSide> {
        let from: Ingredients = self.ingredients(&plan.quantifiers);
        let depth: usize = 1 + self.choices.weighted(&[3, 6, 2]);
        // Only functions can be recursive, and functions make the most of type variables.
        let is_function: bool =
            plan.is_recursive || (!plan.quantifiers.is_empty() && !self.choices.chance(55));
        let ty: Ty = if is_function {
            self.arrow_type(&from, depth, Inhabitant::Needed)
        } else {
            self.ty(&from, depth, Inhabitant::Needed)
        };
        let pattern: Pattern = if plan.is_recursive || plan.is_rigid {
            Pattern::Variable(self.pattern_variable(&ty, bound)?)
        } else {
            self.pattern(PatternGoal::new(&ty, Refutability::Irrefutable), bound)
        };
        let scheme = Scheme::over(&plan.quantifiers, ty);
        Some(LeftSide { pattern, scheme })
    }

    fn definition(
        &mut self,
        plan: &Plan,
        LeftSide { pattern, scheme }: LeftSide,
        size: usize,
        purity: Purity,
    ) -> Option<Definition> {
        let goal = Goal {
            ty: &scheme.body,
            size,
            purity: if self.needs_value(&scheme) {
                Purity::Value
            } else {
                purity
            },
        };
        let value: Expr = if plan.is_recursive {
            self.nested(|generator| generator.function(goal))?
        } else if plan.is_rigid
            && goal.ty.is(TypeName::Arrow)
            && let Some(variable) = scheme.quantifiers.first()
            && self.choices.chance(40)
        {
            self.nested(|generator| generator.function_over_type(*variable, goal))?
        } else {
            self.expr(goal)?
        };
        let needs_annotation: bool = plan.is_rigid && !matches!(value, Expr::AbstractType { .. });
        Some(Definition {
            pattern,
            annotation: needs_annotation.then(|| scheme.written()),
            value,
        })
    }

    /// Whether the generalisation rule gives this scheme only to a value.
    fn needs_value(&self, scheme: &Scheme) -> bool {
        match self.profile.generalization {
            Generalization::Always => false,
            Generalization::Relaxed => !scheme.body.is_covariant_in(&scheme.quantifiers),
            Generalization::Values | Generalization::Never => !scheme.quantifiers.is_empty(),
        }
    }

    /// `fun (type a) -> fun …`, in which annotations call `variable` by that name.
    fn function_over_type(&mut self, variable: TypeVariable, goal: Goal) -> Option<Expr> {
        let name: Name = TYPE_VARIABLES.get(self.abstract_types.len())?;
        self.abstract_types.push(AbstractType { name, variable });
        Some(Expr::abstract_type(name, self.function(goal)?))
    }
}
