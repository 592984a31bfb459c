//! Random variants, records and exceptions, and the operations that they add.

use super::features::Feature;
use super::generator::{DeclaredType, Generator};
use super::operations::{GENERIC_VARIABLES, Operation, Purity, Syntax, generic, generics};
use super::program::{
    ConstructorDeclaration, DECLARED_TYPES, Declaration, FieldDeclaration, Name, TYPE_VARIABLES,
    TypeBody, TypeDeclaration,
};
use super::ty::{Substitution, Ty, TypeName, TypeVariable};
use super::types::{Ingredients, Inhabitant};
use std::sync::Arc;

/// The constructors and the fields for each of the [`DECLARED_TYPES`]. No two types share a name,
/// since OCaml would choose between them by the types that it has inferred so far.
const CONSTRUCTORS: [[Name; 3]; 3] = [["A", "B", "C"], ["D", "F", "G"], ["H", "K", "L"]];
const FIELDS: [[Name; 2]; 3] = [["a", "b"], ["c", "d"], ["i", "j"]];
const EXCEPTION: Name = "E";

/// A type that is about to be declared.
struct NewType {
    /// Its position among the [`DECLARED_TYPES`].
    position: usize,
    parameters: Vec<TypeVariable>,
    /// The arguments of its first constructor, or the types of its fields. They mention only
    /// earlier types, so that the type has finite values.
    first_types: Vec<Ty>,
}

impl NewType {
    /// The type applied to its own parameters.
    fn applied(&self) -> Ty {
        let arguments: Vec<Ty> = self.parameters.iter().copied().map(Ty::Variable).collect();
        TypeName::Declared(DECLARED_TYPES[self.position]).of(arguments)
    }
}

/// What the members of a type with these parameters are made from.
fn member_ingredients(parameters: &[TypeVariable]) -> Ingredients {
    Ingredients {
        inhabited: parameters.iter().copied().map(Ty::Variable).collect(),
        variables: parameters.to_vec(),
    }
}

impl Generator<'_> {
    /// The declarations that open a program.
    pub(super) fn declarations(&mut self) -> Vec<Declaration> {
        let mut declarations: Vec<Declaration> = Vec::new();
        self.is_declaring = true;
        let may_declare: bool = self.has(Feature::Variants) || self.has(Feature::Records);
        // A group may take two names, so it is begun only while two are left.
        while may_declare
            && self.declared_types.len() + 2 <= DECLARED_TYPES.len()
            && self.choices.chance(55)
        {
            declarations.extend(self.nested(|generator| Some(generator.type_group())));
        }
        if self.has(Feature::Exceptions) && self.choices.chance(40) {
            let arguments: Vec<Ty> = self.member_types(&[], Inhabitant::Needed);
            let exception = self.declare_constructor(EXCEPTION, &arguments, &Ty::EXN);
            declarations.push(Declaration::Exception(exception));
        }
        self.is_declaring = false;
        declarations
    }

    /// One type, or two that may refer to each other.
    fn type_group(&mut self) -> Declaration {
        let first: usize = self.declared_types.len();
        let count: usize = if self.choices.chance(20) { 2 } else { 1 };
        let mut group: Vec<NewType> = Vec::new();
        for position in first..first + count {
            let parameters: Vec<TypeVariable> = generics(self.choices.weighted(&[2, 6, 2]));
            let first_types: Vec<Ty> = self.member_types(&parameters, Inhabitant::Needed);
            group.push(NewType {
                position,
                parameters,
                first_types,
            });
        }
        self.declared_types
            .extend(group.iter().map(|new| DeclaredType {
                name: DECLARED_TYPES[new.position],
                arity: new.parameters.len(),
            }));
        Declaration::Types(group.iter().map(|new| self.type_declaration(new)).collect())
    }

    fn type_declaration(&mut self, new: &NewType) -> TypeDeclaration {
        let is_record: bool =
            self.has(Feature::Records) && (!self.has(Feature::Variants) || self.choices.chance(40));
        TypeDeclaration {
            name: DECLARED_TYPES[new.position],
            parameters: TYPE_VARIABLES[..new.parameters.len()].to_vec(),
            body: if is_record {
                self.record(new)
            } else {
                self.variant(new)
            },
        }
    }

    /// Up to two types, for the arguments of a constructor or the fields of a record.
    fn member_types(&mut self, parameters: &[TypeVariable], inhabitant: Inhabitant) -> Vec<Ty> {
        let from: Ingredients = member_ingredients(parameters);
        let count: usize = self.choices.weighted(&[3, 5, 2]);
        let member_type = |_| {
            let depth: usize = self.choices.weighted(&[4, 4, 2]);
            self.ty(&from, depth, inhabitant)
        };
        (0..count).map(member_type).collect()
    }

    fn variant(&mut self, new: &NewType) -> TypeBody {
        let [first, later @ ..] = CONSTRUCTORS[new.position];
        let later_count: usize = self.choices.below(later.len() + 1);
        let mut constructors =
            vec![self.declare_constructor(first, &new.first_types, &new.applied())];
        for name in &later[..later_count] {
            let arguments: Vec<Ty> = self.member_types(&new.parameters, Inhabitant::NotNeeded);
            constructors.push(self.declare_constructor(name, &arguments, &new.applied()));
        }
        TypeBody::Variant(constructors)
    }

    fn declare_constructor(
        &mut self,
        name: Name,
        arguments: &[Ty],
        result: &Ty,
    ) -> ConstructorDeclaration {
        let operands: Vec<&Ty> = arguments.iter().collect();
        self.add_operation(Operation::new(Syntax::Construct(name), &operands, result));
        let parameters: Vec<TypeVariable> = generics(result.arguments().len());
        ConstructorDeclaration {
            name,
            arguments: arguments.iter().map(|ty| ty.written(&parameters)).collect(),
        }
    }

    fn record(&mut self, new: &NewType) -> TypeBody {
        let mut types: Vec<Ty> = new.first_types.clone();
        if types.is_empty() {
            types.push(self.ty(&member_ingredients(&new.parameters), 0, Inhabitant::Needed));
        }
        let fields: Vec<FieldDeclaration> = (0..types.len())
            .map(|position| self.declare_field(new, &types, position))
            .collect();
        let names: Vec<Name> = fields.iter().map(|field| field.name).collect();
        let operands: Vec<&Ty> = types.iter().collect();
        let mut construction = Operation::new(Syntax::Record(names), &operands, &new.applied());
        if fields.iter().any(|field| field.is_mutable) {
            construction = construction.with_purity(Purity::Expansive);
        }
        self.add_operation(construction.weighing(12));
        TypeBody::Record(fields)
    }

    /// Declares the field at `position` of a record whose fields have these `types`.
    fn declare_field(&mut self, new: &NewType, types: &[Ty], position: usize) -> FieldDeclaration {
        let name: Name = FIELDS[new.position][position];
        let ty: &Ty = &types[position];
        let record: &Ty = &new.applied();
        let is_mutable: bool = self.has(Feature::Refs) && self.choices.chance(40);
        self.add_operation(Operation::new(Syntax::Field(name), &[record], ty));
        let base: Ty = base_of_update(new, types, position);
        let mut update = Operation::new(Syntax::Update(name), &[&base, ty], record).weighing(1);
        if is_mutable {
            update = update.with_purity(Purity::Expansive);
            self.add_operation(Operation::new(
                Syntax::SetField(name),
                &[record, ty],
                &Ty::UNIT,
            ));
        }
        self.add_operation(update);
        FieldDeclaration {
            name,
            is_mutable,
            ty: ty.written(&new.parameters),
        }
    }

    fn add_operation(&mut self, operation: Operation) {
        self.operations.push(Arc::new(operation));
    }
}

/// The type of `base` in `{base with field = …}`. A parameter that no other field mentions may
/// differ from the result's, so it becomes a generic variable that no declaration uses.
fn base_of_update(new: &NewType, field_types: &[Ty], updated: usize) -> Ty {
    let mut kept_fields: Vec<Ty> = field_types.to_vec();
    kept_fields.remove(updated);
    let mut images = Substitution::new();
    for (position, parameter) in new.parameters.iter().enumerate() {
        if !kept_fields.iter().any(|ty| ty.mentions(&[*parameter])) {
            let other: TypeVariable = generic(GENERIC_VARIABLES as usize - 1 - position);
            images.insert(*parameter, Ty::Variable(other));
        }
    }
    new.applied().substitute(&images)
}
