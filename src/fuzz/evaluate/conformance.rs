//! Whether a value has a type. A function is tried on a sample of its parameter's type.
//!
//! The sample of a type variable is a value that nothing else equals, so a function that claims
//! to be polymorphic must really be so.

use super::{machine::Machine, value::*};
use crate::generate::ty::{Scheme, Substitution, Ty};
use crate::kernel::certificate::{Kind, Member, TypeId};

/// A declared type's members, each with its argument: none, one, or a tuple of several.
type Members<'a> = Vec<(&'a str, Option<Ty>)>;

impl<'a> Machine<'a> {
    /// Looks `depth` constructors or calls deep. `Ok(false)` is a value of the wrong type.
    pub fn conforms(&mut self, value: Value<'a>, ty: &Ty, depth: usize) -> Evaluated<'a, bool> {
        use Value::*;
        self.burn(1)?;
        let (name, arguments) = match ty {
            _ if depth == 0 => return Ok(true),
            Ty::Var(variable) => return Ok(matches!(value, Opaque(own) if own == *variable)),
            Ty::Con(name, arguments) => (*name, &arguments[..]),
        };
        let parts: Vec<(Value, Ty)> = match (name, value) {
            ("unit", Unit) | ("bool", Bool(_)) | ("int", Int(_)) => Vec::new(),
            ("float", Float(_)) | ("char", Char(_)) | ("string", String(_)) => Vec::new(),
            ("exn", Block(Tag::Constructor(own), _)) if self.owner(own).is_none() => Vec::new(),
            ("list", Block(Tag::Nil, _)) => Vec::new(),
            ("list", Block(Tag::Cons, [head, tail])) => {
                vec![(head.get(), arguments[0].clone()), (tail.get(), ty.clone())]
            }
            ("array", Block(Tag::Array, cells)) => {
                (cells.iter().map(|cell| (cell.get(), arguments[0].clone()))).collect()
            }
            ("*", Block(Tag::Tuple, cells)) if cells.len() == arguments.len() => {
                (cells.iter().map(|cell| cell.get()).zip(arguments.to_vec())).collect()
            }
            ("Lazy.t", Block(Tag::Lazy, _)) => {
                let forced: Option<Value> = returned(self.force(value))?;
                Vec::from_iter(forced.map(|value| (value, arguments[0].clone())))
            }
            ("->", _) if value.is_function() => {
                let call = self
                    .sample(&arguments[0], depth)
                    .and_then(|x| self.apply(value, x));
                Vec::from_iter(returned(call)?.map(|result| (result, arguments[1].clone())))
            }
            (_, Block(tag, cells)) if let Some((kind, members)) = self.members(name, arguments) => {
                let mut parts: Vec<(Value, Ty)> = Vec::new();
                let mut found: bool = kind == Kind::Record;
                for (member, ty) in members {
                    match (kind, value.field(member)) {
                        (Kind::Record, Ok(cell)) => parts.extend(ty.map(|ty| (cell.get(), ty))),
                        (Kind::Record, Err(_)) => return Ok(false),
                        _ if tag != Tag::Constructor(member) => {}
                        _ => {
                            found = cells.len() == usize::from(ty.is_some());
                            parts.extend(cells.iter().map(|cell| cell.get()).zip(ty));
                        }
                    }
                }
                if found { parts } else { return Ok(false) }
            }
            _ => return Ok(false),
        };
        for (part, ty) in parts {
            if !self.conforms(part, &ty, depth - 1)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn sample(&mut self, ty: &Ty, depth: usize) -> Evaluated<'a> {
        self.burn(1)?;
        let depth: usize = depth.checked_sub(1).ok_or(Halt::OutOfFuel)?;
        let (name, arguments) = match ty {
            Ty::Var(variable) => return Ok(Value::Opaque(*variable)),
            Ty::Con(name, arguments) => (*name, &arguments[..]),
        };
        let mut block = |tag: Tag<'a>, types: &[Ty]| {
            let each = types.iter().map(|ty| self.sample(ty, depth));
            let values: Vec<Value> = each.collect::<Evaluated<Vec<Value>>>()?;
            Ok(if tag == Tag::Cons {
                self.list(&values)
            } else {
                self.block(tag, &values)
            })
        };
        match name {
            "unit" => Ok(Value::Unit),
            "bool" => Ok(Value::Bool(true)),
            "int" => Ok(Value::Int(0)),
            "float" => Ok(Value::Float(0.5)),
            "char" => Ok(Value::Char("a")),
            "string" => Ok(Value::String("a")),
            "exn" => block(Tag::Constructor("Not_found"), &[]),
            "->" => block(Tag::Constant, &arguments[1..]),
            "*" => block(Tag::Tuple, arguments),
            "list" => block(Tag::Cons, arguments),
            "array" => block(Tag::Array, arguments),
            "Lazy.t" => block(Tag::Lazy, arguments),
            _ => {
                let (kind, members) = self.members(name, arguments).ok_or(Halt::Unknown)?;
                let mut fields: Vec<(&str, Value)> = Vec::new();
                for (member, ty) in members {
                    let value = ty.map(|ty| self.sample(&ty, depth)).transpose()?;
                    // The first constructor is never recursive, and `None` would show little.
                    if kind == Kind::Variant && member != "None" {
                        return Ok(self.block(Tag::Constructor(member), value.as_slice()));
                    }
                    fields.extend(value.map(|value| (member, value)));
                }
                Ok(self.record(fields))
            }
        }
    }

    /// What the declaration of this name says, at these arguments.
    fn members(&self, name: &str, arguments: &[Ty]) -> Option<(Kind, Members<'a>)> {
        let c = self.c;
        let declared = c.declarations.iter().find(|data| c[data.name] == *name)?;
        let parameters = declared.parameters.iter().map(|parameter| parameter.0);
        let images: Substitution = parameters.zip(arguments.to_vec()).collect();
        let read = |ty: &TypeId| Some(Scheme::read(c, *ty)?.body.substitute(&images));
        let member = |member: &Member| {
            let mut types: Vec<Ty> = member.types.iter().map(read).collect::<Option<_>>()?;
            let argument = if types.len() < 2 {
                types.pop()
            } else {
                Some(Ty::Con("*", types))
            };
            Some((&c[member.name], argument))
        };
        Some((
            declared.kind,
            declared.members.iter().map(member).collect::<Option<_>>()?,
        ))
    }
}

/// The value, if there was one. To raise an exception is to have every type.
fn returned(result: Evaluated<'_>) -> Evaluated<'_, Option<Value<'_>>> {
    match result {
        Err(Halt::Raised(_)) => Ok(None),
        other => other.map(Some),
    }
}
