//! Near misses: well-typed programs with one change, which may or may not leave them a type.
//!
//! They lie close to the border between the programs that have a type and those that have none,
//! which is where a checker's mistakes show.

use super::features::Feature;
use super::generator::Generator;
use super::operations::Operation;
use super::overclaims::for_every_type;
use super::program::parts::{Part, Site};
use super::program::{
    Case, Declaration, Definition, Definitions, Expr, FieldDeclaration, Name, Pattern, Program,
    TYPE_VARIABLES, TypeBody, TypeExpr, VARIABLES,
};
use super::shrink::removals;
use std::sync::Arc;

/// How many changes are tried in search of one that leaves a valid program.
const ATTEMPTS: usize = 300;

/// A kind of change.
#[derive(Clone, Copy)]
enum Change {
    /// Any expression, pattern or type becomes a slightly different one.
    Disturb,
    /// A definition becomes less polymorphic, or sees other names.
    Rebind,
    /// Something claims to be polymorphic, which it may well not be.
    Overclaim,
    ToggleMutability,
}

/// A way to disturb a part, if it applies to a part of that form.
#[derive(Clone, Copy)]
enum Disturbance {
    OtherVariable,
    SelfApplication,
    ApplicationOperator,
    ReverseOperands,
    RemoveOperand,
    WrapInOperation,
    Annotate,
    CopyFromElsewhere,
}

/// What `let x = e in body` can become.
#[derive(Clone, Copy)]
enum Rebinding {
    /// `(fun x -> body) e`
    Application,
    /// `(fun y -> let x = y in body) e`
    ThroughParameter,
    /// `(fun y -> let x = fun z -> y z in body) e`
    ThroughExpandedParameter,
    /// `match e with x -> body`
    Match,
    /// `let rec x = e in body`
    Recursive,
}

impl Generator<'_> {
    /// A well-typed program with one change, or with none if no change can be made.
    pub(super) fn near_miss(&mut self, size: usize) -> Program {
        let program: Program = self.well_typed_program(size);
        // New parts may go anywhere, so they must not use the top-level names.
        self.context.clear();
        let sites: Vec<Site> = program.sites();
        for _ in 0..ATTEMPTS {
            if let Some(changed) = self.change(&program, &sites)
                && changed != program
                && changed.is_valid()
            {
                return changed;
            }
        }
        program
    }

    /// One change at a random site, if it applies there.
    fn change(&mut self, program: &Program, sites: &[Site]) -> Option<Program> {
        // The weights are high for the changes that apply at few sites.
        let change: Change = self.choices.choose([
            (Change::Disturb, 20),
            (Change::Rebind, 90),
            (Change::Overclaim, self.needing(Feature::Rigid, 80)),
            (Change::ToggleMutability, self.needing(Feature::Refs, 1)),
        ]);
        let Site { path, part } = self.choices.pick(sites)?;
        let with_expr = |new: Expr| program.with(path, Part::Expr(&new));
        let with_definitions = |new: Definitions| program.with(path, Part::Definitions(&new));
        match (change, *part) {
            (Change::Disturb, _) => self.disturb(program, path, sites),
            (Change::Rebind, Part::Expr(Expr::Let { definitions, body })) => {
                self.rebind_let(definitions, body).map(with_expr)
            }
            (Change::Rebind, Part::Definitions(old)) => Some(with_definitions(self.redefine(old))),
            (Change::Overclaim, Part::Expr(old)) => self.overclaim(old).map(with_expr),
            (Change::Overclaim, Part::Definitions(old)) => {
                self.overclaim_annotation(old).map(with_definitions)
            }
            (Change::ToggleMutability, _) => self.toggle_mutability(program),
            _ => None,
        }
    }

    fn disturb(&mut self, program: &Program, path: &[usize], sites: &[Site]) -> Option<Program> {
        let disturbance: Disturbance = self.choices.choose([
            (Disturbance::OtherVariable, 4),
            (Disturbance::SelfApplication, 1),
            (
                Disturbance::ApplicationOperator,
                self.needing(Feature::Operators, 1),
            ),
            (Disturbance::ReverseOperands, 1),
            (Disturbance::RemoveOperand, 1),
            (Disturbance::WrapInOperation, 2),
            (Disturbance::Annotate, self.needing(Feature::Annotations, 1)),
            (Disturbance::CopyFromElsewhere, 4),
        ]);
        let part: Part = Part::Program(program).at(path);
        match (disturbance, part) {
            (Disturbance::ReverseOperands, _) => reverse_children(program, path),
            (Disturbance::CopyFromElsewhere, _) => {
                let other: Part = self.choices.pick(sites)?.part;
                part.has_sort_of(other).then(|| program.with(path, other))
            }
            (_, Part::Expr(old)) => {
                let new: Expr = self.disturb_expr(old, disturbance, program)?;
                Some(program.with(path, Part::Expr(&new)))
            }
            (_, Part::Pattern(old)) => {
                let new: Pattern = self.disturb_pattern(old, disturbance, program)?;
                Some(program.with(path, Part::Pattern(&new)))
            }
            (
                Disturbance::OtherVariable,
                Part::Type(TypeExpr::Variable(_) | TypeExpr::Wildcard),
            ) => {
                let new = TypeExpr::Variable(self.choices.pick(&TYPE_VARIABLES)?);
                Some(program.with(path, Part::Type(&new)))
            }
            _ => None,
        }
    }

    fn disturb_expr(&mut self, expr: &Expr, how: Disturbance, program: &Program) -> Option<Expr> {
        match (how, expr) {
            (Disturbance::OtherVariable, Expr::Variable(_)) => {
                self.variable_of(program).map(Expr::Variable)
            }
            (Disturbance::SelfApplication, Expr::Variable(_)) => {
                Some(Expr::apply(expr.clone(), expr.clone()))
            }
            (Disturbance::ApplicationOperator, Expr::Apply { function, argument }) => Some(
                Expr::infix((**function).clone(), "@@", (**argument).clone()),
            ),
            (Disturbance::RemoveOperand, _) => self.choices.pick(&removals::of_expr(expr)).cloned(),
            (Disturbance::WrapInOperation, _) => {
                let operation: Arc<Operation> = Arc::clone(self.choices.pick(&self.operations)?);
                let operands = (0..operation.operands.len()).map(|position| match position {
                    0 => expr.clone(),
                    _ => self.arbitrary_expr(1),
                });
                Some(operation.expr(operands.collect()))
            }
            (Disturbance::Annotate, _) => Some(expr.clone().annotated(self.arbitrary_annotation())),
            _ => None,
        }
    }

    fn disturb_pattern(
        &mut self,
        pattern: &Pattern,
        how: Disturbance,
        program: &Program,
    ) -> Option<Pattern> {
        match (how, pattern) {
            (Disturbance::OtherVariable, Pattern::Variable(_)) => {
                self.variable_of(program).map(Pattern::Variable)
            }
            (Disturbance::RemoveOperand, _) => {
                self.choices.pick(&removals::of_pattern(pattern)).cloned()
            }
            (Disturbance::Annotate, _) => {
                Some(pattern.clone().annotated(self.arbitrary_annotation()))
            }
            _ => None,
        }
    }

    fn variable_of(&mut self, program: &Program) -> Option<Name> {
        self.choices
            .pick(&Part::Program(program).variables())
            .copied()
    }

    /// Another way to bind the same names, mostly one that cannot generalise their types.
    fn rebind_let(&mut self, definitions: &Definitions, body: &Expr) -> Option<Expr> {
        let body: Expr = body.clone();
        if definitions.is_recursive {
            return Some(Expr::let_in(definitions.clone().non_recursive(), body));
        }
        let Definition { pattern, value, .. } = definitions.as_single()?.clone();
        let rebinding: Rebinding = self.choices.choose([
            (Rebinding::Application, 1),
            (Rebinding::ThroughParameter, 1),
            (Rebinding::ThroughExpandedParameter, 1),
            (Rebinding::Match, self.needing(Feature::Patterns, 1)),
            (Rebinding::Recursive, self.needing(Feature::Rec, 1)),
        ]);
        let [parameter, argument] = *Part::Expr(&body).unused_variables().first_chunk()?;
        let through_parameter = |inner_value: Expr| {
            let inner = Expr::let_in(
                Definitions::single(pattern.clone(), inner_value),
                body.clone(),
            );
            Expr::apply(
                Expr::lambda(Pattern::Variable(parameter), inner),
                value.clone(),
            )
        };
        Some(match rebinding {
            Rebinding::Application => Expr::apply(Expr::lambda(pattern, body), value),
            Rebinding::ThroughParameter => through_parameter(Expr::Variable(parameter)),
            Rebinding::ThroughExpandedParameter => {
                let call = Expr::apply(Expr::Variable(parameter), Expr::Variable(argument));
                through_parameter(Expr::lambda(Pattern::Variable(argument), call))
            }
            Rebinding::Match => Expr::match_with(value, vec![Case::unguarded(pattern, body)]),
            Rebinding::Recursive => Expr::let_in(definitions.clone().recursive(), body),
        })
    }

    /// One of the definitions loses its annotation, gains one, or stops being a value.
    fn redefine(&mut self, definitions: &Definitions) -> Definitions {
        let mut changed: Definitions = definitions.clone();
        let position: usize = self.choices.below(changed.items.len());
        let Definition {
            annotation, value, ..
        } = &mut changed.items[position];
        if annotation.is_some() && self.choices.chance(60) {
            *annotation = None;
        } else if annotation.is_none() && self.has(Feature::Rigid) && self.choices.chance(20) {
            *annotation = Some(for_every_type(self.arbitrary_annotation()));
        } else {
            *value = Expr::apply(Expr::identity(VARIABLES[0]), value.clone());
        }
        changed
    }

    fn toggle_mutability(&mut self, program: &Program) -> Option<Program> {
        let mut changed: Program = program.clone();
        let mut fields: Vec<&mut FieldDeclaration> = Vec::new();
        for declaration in &mut changed.declarations {
            let Declaration::Types(group) = declaration else {
                continue;
            };
            for declared in group {
                if let TypeBody::Record(own) = &mut declared.body {
                    fields.extend(own);
                }
            }
        }
        let position: usize = self.choices.below(fields.len());
        fields.get_mut(position)?.is_mutable ^= true;
        Some(changed)
    }
}

/// The program with the first and the last child of a part exchanged, if they are of one sort.
fn reverse_children(program: &Program, path: &[usize]) -> Option<Program> {
    let children: Vec<Part> = Part::Program(program).at(path).children();
    let [first, .., last] = children[..] else {
        return None;
    };
    if !first.has_sort_of(last) {
        return None;
    }
    let child = |position: usize| [path, &[position]].concat();
    Some(
        program
            .with(&child(0), last)
            .with(&child(children.len() - 1), first),
    )
}
