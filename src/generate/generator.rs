//! The state of the generator: its choices, and the context in which it is building.

use super::choices::{Choices, only_if};
use super::features::Feature;
use super::operations::{GENERIC_VARIABLES, Operation, Purity};
use super::profile::Profile;
use super::program::{Name, VARIABLES};
use super::standard;
use super::ty::{Scheme, Ty, TypeVariable};
use crate::base::stack::deep;
use std::sync::Arc;

/// Builds one program. Its methods are spread over the files of this folder, by what they build.
pub(super) struct Generator<'c> {
    pub choices: Choices<'c>,
    pub profile: Profile,
    /// The standard operations, and those of the declarations so far.
    pub operations: Vec<Arc<Operation>>,
    pub declared_types: Vec<DeclaredType>,
    /// The variables in scope, the oldest first.
    pub context: Vec<Binding>,
    /// Whether a declaration is being built, whose types may have no variable but its parameters.
    pub is_declaring: bool,
    /// What `'a`, `'b` and `'c` stand for in the annotations of the present phrase.
    pub annotation_variables: Vec<Ty>,
    /// The type variables that an inner `let` or a rigid annotation quantifies.
    pub local_quantifiers: Vec<TypeVariable>,
    /// The locally abstract types in scope.
    pub abstract_types: Vec<AbstractType>,
    /// How many more attempts at an expression may grow it. Attempts can fail, so the size alone
    /// would not bound the work.
    pub attempts_left: usize,
    /// The same for the steps of the search for smallest expressions.
    pub search_steps_left: usize,
    next_variable: u32,
}

/// `name : scheme`
#[derive(Clone, Debug)]
pub(crate) struct Binding {
    pub name: Name,
    pub scheme: Scheme,
}

/// A variable of a pattern.
#[derive(Clone)]
pub(super) struct PatternVariable {
    pub name: Name,
    pub ty: Ty,
}

/// A type that the program declares.
#[derive(Clone, Copy)]
pub(super) struct DeclaredType {
    pub name: Name,
    pub arity: usize,
}

/// `(type name)`, under which annotations call `variable` by that name.
pub(super) struct AbstractType {
    pub name: Name,
    pub variable: TypeVariable,
}

/// What is wanted of an expression.
#[derive(Clone, Copy)]
pub(super) struct Goal<'t> {
    pub ty: &'t Ty,
    /// About how many forms it should have.
    pub size: usize,
    /// It must be at least this pure.
    pub purity: Purity,
}

impl<'t> Goal<'t> {
    /// A goal that need not be met by a value.
    pub fn new(ty: &'t Ty, size: usize) -> Self {
        let purity = Purity::Expansive;
        Self { ty, size, purity }
    }

    /// The goal for a part, which must be as pure as the whole.
    pub fn part<'p>(self, ty: &'p Ty, size: usize) -> Goal<'p> {
        let purity: Purity = self.purity;
        Goal { ty, size, purity }
    }

    pub fn allows_effects(self) -> bool {
        self.purity == Purity::Expansive
    }
}

impl<'c> Generator<'c> {
    pub fn new(choices: Choices<'c>, profile: Profile, size: usize) -> Self {
        Self {
            choices,
            profile,
            operations: standard::operations(profile.features),
            declared_types: Vec::new(),
            context: Vec::new(),
            is_declaring: false,
            annotation_variables: Vec::new(),
            local_quantifiers: Vec::new(),
            abstract_types: Vec::new(),
            attempts_left: 8 * size + 20,
            search_steps_left: 40 * size + 2000,
            next_variable: GENERIC_VARIABLES,
        }
    }

    pub fn has(&self, feature: Feature) -> bool {
        self.profile.features.has(feature)
    }

    /// The weight of an alternative that needs a feature.
    pub fn needing(&self, feature: Feature, weight: usize) -> usize {
        only_if(self.has(feature), weight)
    }

    pub fn fresh_variable(&mut self) -> TypeVariable {
        let variable = TypeVariable(self.next_variable);
        self.next_variable += 1;
        variable
    }

    /// Builds something with a recording of its own, and then forgets the names that it bound.
    pub fn nested<T>(&mut self, build: impl FnOnce(&mut Self) -> Option<T>) -> Option<T> {
        let bindings: usize = self.context.len();
        let abstract_types: usize = self.abstract_types.len();
        let annotation_variables: usize = self.annotation_variables.len();
        self.choices.enter();
        let built: Option<T> = deep(|| build(self));
        self.context.truncate(bindings);
        self.abstract_types.truncate(abstract_types);
        if built.is_some() {
            self.choices.commit();
        } else {
            self.choices.abandon();
            // An annotation's variable is scoped over its whole phrase, so it stays taken unless
            // the annotation is thrown away.
            self.annotation_variables.truncate(annotation_variables);
        }
        built
    }

    /// The bindings that are not shadowed, the newest first.
    pub fn visible(&self) -> impl Iterator<Item = &Binding> {
        self.context
            .iter()
            .enumerate()
            .rev()
            .filter_map(|(position, binding)| {
                let later: &[Binding] = &self.context[position + 1..];
                later
                    .iter()
                    .all(|other| other.name != binding.name)
                    .then_some(binding)
            })
    }

    pub fn visible_names(&self) -> Vec<Name> {
        self.visible().map(|binding| binding.name).collect()
    }

    /// A name that is not `taken`, if any is left: mostly a new one, and sometimes one that
    /// shadows.
    pub fn name_other_than(&mut self, taken: &[Name]) -> Option<Name> {
        let (in_scope, unused): (Vec<Name>, Vec<Name>) = VARIABLES
            .into_iter()
            .filter(|name| !taken.contains(name))
            .partition(|name| self.context.iter().any(|binding| binding.name == *name));
        let shadows: bool = self.choices.chance(10) && !in_scope.is_empty();
        if shadows || unused.is_empty() {
            return self.choices.pick(&in_scope).copied();
        }
        unused.first().copied()
    }

    /// A name for a variable that is bound by itself.
    pub fn name(&mut self) -> Name {
        self.name_other_than(&[]).unwrap_or(VARIABLES[0])
    }

    /// Brings a new variable of this type into scope.
    pub fn bind_new(&mut self, ty: Ty) -> Name {
        let name: Name = self.name();
        let scheme = Scheme::monomorphic(ty);
        self.context.push(Binding { name, scheme });
        name
    }

    /// Brings the variables of patterns into scope, generalised over `quantifiers`.
    pub fn bind(&mut self, variables: &[PatternVariable], quantifiers: &[TypeVariable]) {
        self.context
            .extend(variables.iter().map(|variable| Binding {
                name: variable.name,
                scheme: Scheme::over(quantifiers, variable.ty.clone()),
            }));
    }
}
