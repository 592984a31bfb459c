//! Whether a value has a type. A function is tried on a sample of its parameter's type.
//!
//! The sample of a type variable is a value that nothing else equals, so a function that claims
//! to be polymorphic must really be so.

use super::machine::Machine;
use super::value::{Evaluated, Field, Function, Halt, Suspension, Value};
use crate::fuzz::certified_types;
use crate::generate::ty::{Substitution, Ty, TypeName};
use crate::kernel::certificate::{Kind, Member};

/// A variant or a record type, at some arguments.
struct DataType<'a> {
    kind: Kind,
    members: Vec<TypedMember<'a>>,
}

/// A constructor or a field.
struct TypedMember<'a> {
    name: &'a str,
    /// The type of what it holds, if anything. Several arguments are one tuple.
    ty: Option<Ty>,
}

impl<'a> Machine<'a> {
    /// Whether the value has the type, as far as can be seen `depth` constructors or calls deep.
    pub fn conforms(&mut self, value: Value<'a>, ty: &Ty, depth: usize) -> Evaluated<'a, bool> {
        self.spend_fuel(1)?;
        let Some(depth) = depth.checked_sub(1) else {
            return Ok(true);
        };
        let name: TypeName = match ty {
            Ty::Variable(variable) => {
                return Ok(matches!(value, Value::Opaque(own) if own == *variable));
            }
            Ty::Constructed { name, .. } => *name,
        };
        match (name, ty.arguments(), value) {
            (TypeName::Unit, _, Value::Unit)
            | (TypeName::Bool, _, Value::Bool(_))
            | (TypeName::Int, _, Value::Int(_))
            | (TypeName::Float, _, Value::Float(_))
            | (TypeName::Char, _, Value::Char(_))
            | (TypeName::String, _, Value::String(_))
            | (TypeName::List, _, Value::Nil) => Ok(true),
            (TypeName::Exn, ..) => Ok(self.is_exception(value)),
            (TypeName::List, [element], Value::Cons { head, tail }) => {
                self.all_conform([(*head, element), (*tail, ty)], depth)
            }
            (TypeName::Array, [element], Value::Array(cells)) => {
                self.all_conform(cells.iter().map(|cell| (cell.get(), element)), depth)
            }
            (TypeName::Tuple, types, Value::Tuple(components))
                if components.len() == types.len() =>
            {
                self.all_conform(components.iter().copied().zip(types), depth)
            }
            (TypeName::Lazy, [result], Value::Lazy(_)) => {
                let forced: Evaluated = self.force(value);
                self.result_conforms(forced, result, depth)
            }
            (TypeName::Arrow, [parameter, result], Value::Function(_)) => {
                let argument: Value = self.sample(parameter, depth + 1)?;
                let returned: Evaluated = self.apply(value, argument);
                self.result_conforms(returned, result, depth)
            }
            _ => match self.data_type(name, ty.arguments()) {
                Some(data) => self.conforms_to_data(value, &data, depth),
                None => Ok(false),
            },
        }
    }

    /// Whether each value has the type that it is paired with.
    fn all_conform<'t>(
        &mut self,
        pairs: impl IntoIterator<Item = (Value<'a>, &'t Ty)>,
        depth: usize,
    ) -> Evaluated<'a, bool> {
        for (value, ty) in pairs {
            if !self.conforms(value, ty, depth)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// To raise an exception is to have every type.
    fn result_conforms(
        &mut self,
        result: Evaluated<'a>,
        ty: &Ty,
        depth: usize,
    ) -> Evaluated<'a, bool> {
        match result {
            Err(Halt::Raised(_)) => Ok(true),
            result => self.conforms(result?, ty, depth),
        }
    }

    fn conforms_to_data(
        &mut self,
        value: Value<'a>,
        data: &DataType,
        depth: usize,
    ) -> Evaluated<'a, bool> {
        if data.kind == Kind::Record {
            let field = |member| typed_field(value, member);
            return match data.members.iter().map(field).collect::<Option<Vec<_>>>() {
                Some(fields) => self.all_conform(fields, depth),
                None => Ok(false),
            };
        }
        let Value::Constructed {
            constructor,
            argument,
        } = value
        else {
            return Ok(false);
        };
        let member = data
            .members
            .iter()
            .find(|member| member.name == constructor);
        match (member.map(|member| &member.ty), argument) {
            (Some(Some(ty)), Some(argument)) => self.conforms(*argument, ty, depth),
            (Some(None), None) => Ok(true),
            _ => Ok(false),
        }
    }

    /// Some value of the type, unless that would nest more than `depth` deep.
    fn sample(&mut self, ty: &Ty, depth: usize) -> Evaluated<'a> {
        self.spend_fuel(1)?;
        let depth: usize = depth.checked_sub(1).ok_or(Halt::OutOfFuel)?;
        let name: TypeName = match ty {
            Ty::Variable(variable) => return Ok(Value::Opaque(*variable)),
            Ty::Constructed { name, .. } => *name,
        };
        let store = self.store;
        Ok(match (name, ty.arguments()) {
            (TypeName::Unit, _) => Value::Unit,
            (TypeName::Bool, _) => Value::Bool(true),
            (TypeName::Int, _) => Value::Int(0),
            (TypeName::Float, _) => Value::Float(0.5),
            (TypeName::Char, _) => Value::Char("a"),
            (TypeName::String, _) => Value::String("a"),
            (TypeName::Exn, _) => store.constructed("Not_found", None),
            (TypeName::Arrow, [_, result]) => {
                Value::Function(Function::Constant(store.value(self.sample(result, depth)?)))
            }
            (TypeName::Tuple, types) => {
                let components: Evaluated<Vec<Value>> =
                    types.iter().map(|ty| self.sample(ty, depth)).collect();
                Value::Tuple(store.values(components?))
            }
            (TypeName::List, [element]) => {
                store.prepend(&[self.sample(element, depth)?], Value::Nil)
            }
            (TypeName::Array, [element]) => store.array(vec![self.sample(element, depth)?]),
            (TypeName::Lazy, [result]) => {
                store.lazy(Suspension::Forced(self.sample(result, depth)?))
            }
            (_, arguments) => {
                let data: DataType = self.data_type(name, arguments).ok_or(Halt::Unknown)?;
                self.sample_of_data(data, depth)?
            }
        })
    }

    fn sample_of_data(&mut self, data: DataType<'a>, depth: usize) -> Evaluated<'a> {
        if data.kind == Kind::Record {
            let mut fields: Vec<Field> = Vec::new();
            for TypedMember { name, ty } in data.members {
                fields.push(Field::new(
                    name,
                    self.sample(&ty.ok_or(Halt::Unknown)?, depth)?,
                ));
            }
            return Ok(self.store.record(fields));
        }
        // A generated type's first constructor is never recursive, and `None` would show little.
        let first = data
            .members
            .into_iter()
            .find(|member| member.name != "None");
        let TypedMember { name, ty } = first.ok_or(Halt::Unknown)?;
        let argument: Option<Value> = ty.map(|ty| self.sample(&ty, depth)).transpose()?;
        Ok(self.store.constructed(name, argument))
    }

    /// What the declaration of this name says, at these arguments.
    fn data_type(&self, name: TypeName, arguments: &[Ty]) -> Option<DataType<'a>> {
        let declarations = &self.certificate.declarations;
        let declaration = declarations
            .iter()
            .find(|declaration| self.name(declaration.name) == name.spelling())?;
        let parameters = declaration
            .parameters
            .iter()
            .copied()
            .map(certified_types::variable);
        let images: Substitution = parameters.zip(arguments.iter().cloned()).collect();
        let members = declaration
            .members
            .iter()
            .map(|member| self.typed_member(member, &images));
        Some(DataType {
            kind: declaration.kind,
            members: members.collect::<Option<_>>()?,
        })
    }

    fn typed_member(&self, member: &Member, images: &Substitution) -> Option<TypedMember<'a>> {
        let mut types: Vec<Ty> = Vec::new();
        for ty in &member.types {
            types.push(certified_types::ty(self.certificate, *ty)?.substitute(images));
        }
        Some(TypedMember {
            name: self.name(member.name),
            ty: if types.len() > 1 {
                Some(TypeName::Tuple.of(types))
            } else {
                types.pop()
            },
        })
    }
}

/// What a record holds in a field, and the type that it should have.
fn typed_field<'a, 't>(record: Value<'a>, field: &'t TypedMember) -> Option<(Value<'a>, &'t Ty)> {
    Some((record.field(field.name).ok()?.get(), field.ty.as_ref()?))
}
