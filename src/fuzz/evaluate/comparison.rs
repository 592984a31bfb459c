//! Polymorphic comparison. Values of two different types are stuck, and not just unequal.

use super::machine::Machine;
use super::value::{Evaluated, Field, Suspension, Value};
use crate::base::stack::deep;
use std::cell::Cell;
use std::cmp::Ordering;

impl<'a> Machine<'a> {
    /// Some total order on the values of one type, though not OCaml's.
    pub fn compare(&mut self, left: Value<'a>, right: Value<'a>) -> Evaluated<'a, Ordering> {
        self.spend_fuel(1)?;
        match (left, right) {
            (Value::Unit, Value::Unit) | (Value::Nil, Value::Nil) => Ok(Ordering::Equal),
            (Value::Opaque(a), Value::Opaque(b)) if a == b => Ok(Ordering::Equal),
            (Value::Bool(a), Value::Bool(b)) => Ok(a.cmp(&b)),
            (Value::Int(a), Value::Int(b)) => Ok(a.cmp(&b)),
            (Value::Float(a), Value::Float(b)) => Ok(a.total_cmp(&b)),
            (Value::Char(a), Value::Char(b)) | (Value::String(a), Value::String(b)) => Ok(a.cmp(b)),
            (Value::Tuple(a), Value::Tuple(b)) if a.len() == b.len() => self.compare_each(a, b),
            (Value::Nil | Value::Cons { .. }, Value::Nil | Value::Cons { .. }) => {
                self.compare_each(&left.list()?, &right.list()?)
            }
            (Value::Array(a), Value::Array(b)) => self.compare_each(&contents(a), &contents(b)),
            (Value::Record(a), Value::Record(b)) if have_same_names(a, b) => {
                self.compare_each(&field_values(a), &field_values(b))
            }
            (
                Value::Constructed {
                    constructor,
                    argument,
                },
                Value::Constructed {
                    constructor: other,
                    argument: other_argument,
                },
            ) if self.are_of_one_type(constructor, other) => {
                if constructor != other {
                    return Ok(constructor.cmp(other));
                }
                self.compare_each(
                    argument.copied().as_slice(),
                    other_argument.copied().as_slice(),
                )
            }
            (Value::Lazy(a), Value::Lazy(b)) => match (a.get(), b.get()) {
                (Suspension::Forced(a), Suspension::Forced(b)) => self.compare_each(&[a], &[b]),
                _ => self.raise("Invalid_argument", Some("compare")),
            },
            (Value::Function(_), Value::Function(_)) => {
                self.raise("Invalid_argument", Some("compare"))
            }
            _ => right.stuck("of the type that it is compared with"),
        }
    }

    /// The order of a dictionary.
    fn compare_each(&mut self, left: &[Value<'a>], right: &[Value<'a>]) -> Evaluated<'a, Ordering> {
        for (a, b) in left.iter().zip(right) {
            let order: Ordering = deep(|| self.compare(*a, *b))?;
            if order.is_ne() {
                return Ok(order);
            }
        }
        Ok(left.len().cmp(&right.len()))
    }
}

fn contents<'a>(cells: &[Cell<Value<'a>>]) -> Vec<Value<'a>> {
    cells.iter().map(Cell::get).collect()
}

fn field_values<'a>(fields: &[Field<'a>]) -> Vec<Value<'a>> {
    fields.iter().map(|field| field.value.get()).collect()
}

fn have_same_names(left: &[Field], right: &[Field]) -> bool {
    left.iter()
        .map(|field| field.name)
        .eq(right.iter().map(|field| field.name))
}
