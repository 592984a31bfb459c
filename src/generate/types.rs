//! Random types, mostly such as some expression has, and annotations for them.

use super::choices::only_if;
use super::features::Feature;
use super::generator::{DeclaredType, Generator};
use super::program::{TYPE_VARIABLES, TypeExpr};
use super::ty::{Arrow, Ty, TypeName, TypeVariable};
use crate::kernel::Generalization;

/// Each base type, with the feature that it needs.
const BASE_TYPES: [(TypeName, Feature); 6] = [
    (TypeName::Int, Feature::Ints),
    (TypeName::Bool, Feature::Bools),
    (TypeName::Unit, Feature::Unit),
    (TypeName::String, Feature::Strings),
    (TypeName::Float, Feature::Floats),
    (TypeName::Char, Feature::Floats),
];

/// How many types of the context new types are made from, and the greatest size of each.
const CONTEXT_TYPES: usize = 4;
const CONTEXT_TYPE_SIZE: usize = 4;

/// Whether some expression must have the type. A parameter or the element of a list needs none.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Inhabitant {
    Needed,
    NotNeeded,
}

/// What a type may be made from, besides the base types.
#[derive(Clone, Default)]
pub(super) struct Ingredients {
    /// Types of which a value is at hand, the newest first.
    pub inhabited: Vec<Ty>,
    /// Variables of which there may be no value. They go where no inhabitant is needed.
    pub variables: Vec<TypeVariable>,
}

impl Ingredients {
    /// The ingredients in the body of a function. It has a value of its parameter's type, and
    /// whatever applying one value at hand to another gives.
    fn with_parameter(&self, parameter: &Ty) -> Ingredients {
        let mut inhabited: Vec<Ty> = self.inhabited.clone();
        inhabited.insert(0, parameter.clone());
        for Arrow { parameter, result } in inhabited.clone().iter().filter_map(Ty::as_arrow) {
            if inhabited.contains(parameter) && !inhabited.contains(result) {
                inhabited.insert(0, result.clone());
            }
        }
        Ingredients {
            inhabited,
            variables: self.variables.clone(),
        }
    }
}

/// The outermost form of a type.
#[derive(Clone, Copy)]
enum TypeForm {
    Atom,
    Arrow,
    Tuple,
    /// A container that can be empty, and so has a value whatever its argument is.
    Container(TypeName),
    /// A type that has a value only if its argument has.
    Wrapper(TypeName),
    Declared,
}

/// Where a type that is not built up any further comes from.
#[derive(Clone, Copy)]
enum AtomSource {
    BaseType,
    Inhabited,
    Variable,
    Identity,
}

impl Generator<'_> {
    /// These variables, and the types of the newest monomorphic bindings, so that expressions come
    /// to use what is bound around them.
    pub(super) fn ingredients(&self, variables: &[TypeVariable]) -> Ingredients {
        let inhabited: Vec<Ty> = self
            .visible()
            .map(|binding| &binding.scheme)
            .filter(|scheme| {
                scheme.quantifiers.is_empty() && scheme.body.size() <= CONTEXT_TYPE_SIZE
            })
            .take(CONTEXT_TYPES)
            .map(|scheme| scheme.body.clone())
            .collect();
        Ingredients {
            inhabited,
            variables: variables.to_vec(),
        }
    }

    /// A small type that some expression has here.
    pub(super) fn small_type(&mut self) -> Ty {
        let depth: usize = self.choices.weighted(&[10, 5, 1]);
        self.ty(&self.ingredients(&[]), depth, Inhabitant::Needed)
    }

    /// A type with at most `depth` constructors above its atoms.
    pub(super) fn ty(&mut self, from: &Ingredients, depth: usize, inhabitant: Inhabitant) -> Ty {
        if depth == 0 {
            return self.atom(from, inhabitant);
        }
        match self.type_form(from, depth) {
            TypeForm::Atom => self.atom(from, inhabitant),
            TypeForm::Arrow => self.arrow_type(from, depth, inhabitant),
            TypeForm::Tuple => {
                let count: usize = if self.choices.chance(20) { 3 } else { 2 };
                TypeName::Tuple.of(self.types(count, from, depth - 1, inhabitant))
            }
            TypeForm::Container(name) => name.of([self.ty(from, depth - 1, Inhabitant::NotNeeded)]),
            TypeForm::Wrapper(name) => name.of([self.ty(from, depth - 1, inhabitant)]),
            TypeForm::Declared => {
                let position: usize = self.choices.below(self.declared_types.len());
                let DeclaredType { name, arity } = self.declared_types[position];
                // Many declared types have a value whatever their arguments are, as `option` has.
                let is_risked: bool = inhabitant == Inhabitant::Needed && self.choices.chance(40);
                let inhabitant = if is_risked {
                    Inhabitant::NotNeeded
                } else {
                    inhabitant
                };
                TypeName::Declared(name).of(self.types(arity, from, depth - 1, inhabitant))
            }
        }
    }

    fn types(
        &mut self,
        count: usize,
        from: &Ingredients,
        depth: usize,
        inhabitant: Inhabitant,
    ) -> Vec<Ty> {
        (0..count)
            .map(|_| self.ty(from, depth, inhabitant))
            .collect()
    }

    fn type_form(&mut self, from: &Ingredients, depth: usize) -> TypeForm {
        // Without a value restriction, a reference at a quantified type is what goes wrong.
        let may_be_unsound: bool =
            self.profile.generalization == Generalization::Always && !from.variables.is_empty();
        let ref_weight: usize = if may_be_unsound && depth > 1 { 40 } else { 3 };
        self.choices.choose([
            (TypeForm::Atom, 3),
            (TypeForm::Arrow, 8),
            (TypeForm::Tuple, self.needing(Feature::Tuples, 3)),
            (
                TypeForm::Container(TypeName::List),
                self.needing(Feature::Lists, 4),
            ),
            (
                TypeForm::Wrapper(TypeName::Ref),
                self.needing(Feature::Refs, ref_weight),
            ),
            (
                TypeForm::Container(TypeName::Option),
                self.needing(Feature::Variants, 2),
            ),
            (
                TypeForm::Container(TypeName::Array),
                self.needing(Feature::Arrays, 1),
            ),
            (
                TypeForm::Wrapper(TypeName::Lazy),
                self.needing(Feature::Lazy, 1),
            ),
            (
                TypeForm::Declared,
                only_if(!self.declared_types.is_empty(), 6),
            ),
        ])
    }

    /// A function type, whose result may be made from its parameter.
    pub(super) fn arrow_type(
        &mut self,
        from: &Ingredients,
        depth: usize,
        inhabitant: Inhabitant,
    ) -> Ty {
        let parameter_depth: usize = self.choices.below(depth.min(2));
        let parameter: Ty = self.ty(from, parameter_depth, Inhabitant::NotNeeded);
        let result: Ty = self.ty(&from.with_parameter(&parameter), depth - 1, inhabitant);
        TypeName::Arrow.of([parameter, result])
    }

    fn atom(&mut self, from: &Ingredients, inhabitant: Inhabitant) -> Ty {
        let bases: Vec<TypeName> = BASE_TYPES
            .into_iter()
            .filter_map(|(name, feature)| self.has(feature).then_some(name))
            .collect();
        let has_variables: bool = !from.variables.is_empty();
        let inhabited_weight: usize = if has_variables { 20 } else { 8 };
        let may_be_variable: bool = has_variables && inhabitant == Inhabitant::NotNeeded;
        let source: AtomSource = self.choices.choose([
            (AtomSource::BaseType, only_if(!bases.is_empty(), 8)),
            (
                AtomSource::Inhabited,
                only_if(!from.inhabited.is_empty(), inhabited_weight),
            ),
            (AtomSource::Variable, only_if(may_be_variable, 40)),
            (
                AtomSource::Identity,
                only_if(!self.is_declaring && bases.len() < 2, 4),
            ),
        ]);
        let atom: Option<Ty> = match source {
            AtomSource::BaseType => self.choices.pick_early(&bases).copied().map(Ty::constant),
            AtomSource::Inhabited => self.choices.pick_early(&from.inhabited).cloned(),
            AtomSource::Variable => self
                .choices
                .pick(&from.variables)
                .copied()
                .map(Ty::Variable),
            AtomSource::Identity => None,
        };
        atom.unwrap_or_else(|| self.substitute_for_base_type())
    }

    /// In a language with no base type, the type of the identity serves as one. A declaration
    /// cannot write that, since it has a variable.
    fn substitute_for_base_type(&mut self) -> Ty {
        if self.is_declaring {
            return Ty::UNIT;
        }
        let variable = Ty::Variable(self.fresh_variable());
        Ty::arrow(&variable, &variable)
    }

    /// An annotation that `ty` satisfies.
    pub(super) fn annotation(&mut self, ty: &Ty) -> TypeExpr {
        match ty {
            Ty::Variable(variable) => {
                if let Some(found) = self.abstract_types.iter().find(|a| a.variable == *variable) {
                    return TypeExpr::constant(found.name);
                }
            }
            Ty::Constructed { name, arguments } => {
                let is_left_open: bool = self.choices.chance(20);
                if !is_left_open {
                    return name.written(arguments.iter().map(|ty| self.annotation(ty)).collect());
                }
            }
        }
        self.annotation_variable(ty).unwrap_or(TypeExpr::Wildcard)
    }

    /// Mostly a variable such as `'a` that stands for `ty` throughout the phrase, if one can.
    fn annotation_variable(&mut self, ty: &Ty) -> Option<TypeExpr> {
        // Such a variable is scoped over the whole phrase, so no inner `let` could generalise it.
        if ty.mentions(&self.local_quantifiers) {
            return None;
        }
        let taken: usize = self.annotation_variables.len();
        let known: Option<usize> = self
            .annotation_variables
            .iter()
            .position(|other| other == ty);
        let name = TYPE_VARIABLES.get(known.unwrap_or(taken))?;
        if !self.choices.chance(70) {
            return None;
        }
        if known.is_none() {
            self.annotation_variables.push(ty.clone());
        }
        Some(TypeExpr::Variable(name))
    }
}
