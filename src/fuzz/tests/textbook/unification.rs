//! The textbook checker's type variables: unification, generalisation and instantiation.

use super::{Failure, Mistake, Textbook};
use crate::generate::ty::{Scheme, Substitution, Ty, TypeName, TypeVariable};

/// No type of a generated program nests this deeply unless it is cyclic.
const STACK_DEPTH: usize = 100;

/// What is known of a type variable.
struct Variable {
    /// How many `let`s were open where it was made, or where the oldest type that holds it was.
    level: usize,
    is_rigid: bool,
    solution: Option<Ty>,
}

/// Every type variable, by number.
pub(super) struct Unifier {
    checker: Textbook,
    variables: Vec<Variable>,
    /// How many `let`s are open.
    pub level: usize,
}

impl Unifier {
    pub fn new(checker: Textbook) -> Self {
        Self {
            checker,
            variables: Vec::new(),
            level: 0,
        }
    }

    fn state(&mut self, variable: TypeVariable) -> &mut Variable {
        &mut self.variables[variable.0 as usize]
    }

    pub fn fresh_variable(&mut self) -> TypeVariable {
        self.variables.push(Variable {
            level: self.level,
            is_rigid: false,
            solution: None,
        });
        TypeVariable(self.variables.len() as u32 - 1)
    }

    pub fn fresh(&mut self) -> Ty {
        Ty::Variable(self.fresh_variable())
    }

    /// A variable that is equal only to itself.
    pub fn fresh_rigid(&mut self) -> TypeVariable {
        let variable: TypeVariable = self.fresh_variable();
        self.state(variable).is_rigid = !self.checker.makes(Mistake::RigidVariableUnifies);
        variable
    }

    /// The type with every solved variable replaced by its solution.
    pub fn resolve(&self, ty: &Ty) -> Result<Ty, Failure> {
        self.resolve_within(ty, STACK_DEPTH)
    }

    fn resolve_within(&self, ty: &Ty, depth: usize) -> Result<Ty, Failure> {
        match ty {
            Ty::Variable(variable) => match &self.variables[variable.0 as usize].solution {
                Some(solution) => self.resolve_within(solution, depth),
                None => Ok(ty.clone()),
            },
            Ty::Constructed { name, arguments } => {
                let depth: usize = depth.checked_sub(1).ok_or(Failure::StackOverflow)?;
                let resolved = arguments
                    .iter()
                    .map(|argument| self.resolve_within(argument, depth));
                Ok(name.of(resolved.collect::<Result<Vec<Ty>, Failure>>()?))
            }
        }
    }

    pub fn unify(&mut self, left: &Ty, right: &Ty) -> Result<(), Failure> {
        let left: Ty = self.resolve(left)?;
        let right: Ty = self.resolve(right)?;
        match (&left, &right) {
            _ if left == right => Ok(()),
            (Ty::Variable(variable), other) | (other, Ty::Variable(variable))
                if !self.state(*variable).is_rigid =>
            {
                self.solve(*variable, other)
            }
            (Ty::Constructed { name, arguments }, _)
                if right.is(*name) && arguments.len() == right.arguments().len() =>
            {
                let forgets_result: bool =
                    *name == TypeName::Arrow && self.checker.makes(Mistake::ArrowResultsNotUnified);
                let count: usize = if forgets_result { 1 } else { arguments.len() };
                let mut pairs = arguments.iter().zip(right.arguments()).take(count);
                pairs.try_for_each(|(left, right)| self.unify(left, right))
            }
            _ => Err(Failure::IllTyped),
        }
    }

    fn solve(&mut self, variable: TypeVariable, solution: &Ty) -> Result<(), Failure> {
        if solution.mentions(&[variable]) && !self.checker.makes(Mistake::NoOccursCheck) {
            return Err(Failure::IllTyped);
        }
        if !self.checker.makes(Mistake::LevelsNotLowered) {
            let level: usize = self.state(variable).level;
            self.lower(solution, level)?;
        }
        self.state(variable).solution = Some(solution.clone());
        Ok(())
    }

    /// Keeps the variables of a resolved type from being generalised by any `let` inside `level`.
    fn lower(&mut self, ty: &Ty, level: usize) -> Result<(), Failure> {
        let notices_escape: bool = !self.checker.makes(Mistake::RigidVariableEscapes);
        for variable in variables_of(ty) {
            let state: &mut Variable = self.state(variable);
            if state.level > level && state.is_rigid && notices_escape {
                return Err(Failure::IllTyped);
            }
            state.level = state.level.min(level);
        }
        Ok(())
    }

    /// The relaxed value restriction, for the type of an expression that is no value: only the
    /// variables in covariant positions may still be generalised.
    pub fn restrict(&mut self, ty: &Ty) -> Result<(), Failure> {
        let ty: Ty = self.resolve(ty)?;
        if let Some(arrow) = ty.as_arrow() {
            self.lower(arrow.parameter, self.level)?;
            return self.restrict(arrow.result);
        }
        if ty.is(TypeName::Ref) && !self.checker.makes(Mistake::CovariantRef) {
            return self.lower(&ty, self.level);
        }
        ty.arguments()
            .iter()
            .try_for_each(|argument| self.restrict(argument))
    }

    /// Quantifies the variables that were made inside the `let` that has just been left.
    pub fn generalize(&mut self, ty: &Ty) -> Result<Scheme, Failure> {
        let body: Ty = self.resolve(ty)?;
        let mut quantifiers: Vec<TypeVariable> = variables_of(&body);
        if self.checker.makes(Mistake::NoGeneralization) {
            quantifiers.clear();
        }
        if !self.checker.makes(Mistake::ContextGeneralized) {
            quantifiers.retain(|variable| self.state(*variable).level > self.level);
        }
        Ok(Scheme { quantifiers, body })
    }

    pub fn instantiate(&mut self, scheme: &Scheme) -> Ty {
        let images: Substitution = scheme
            .quantifiers
            .iter()
            .map(|old| (*old, self.fresh()))
            .collect();
        scheme.body.substitute(&images)
    }
}

/// The variables of a type, once for each occurrence.
pub(super) fn variables_of(ty: &Ty) -> Vec<TypeVariable> {
    match ty {
        Ty::Variable(variable) => vec![*variable],
        Ty::Constructed { arguments, .. } => arguments.iter().flat_map(variables_of).collect(),
    }
}
