//! The standard functions that generated programs use.

use super::machine::Machine;
use super::value::{CONTENTS, Evaluated, Field, Function, Halt, Value};
use std::cell::Cell;

/// How many arguments a standard function waits for before it does anything.
fn arity(name: &str) -> usize {
    match name {
        "List.fold_left" | "Array.set" => 3,
        "+" | "-" | "*" | "+." | "&&" | "||" | "=" | "<" | "^" | ":=" | "@" | "@@" | "|>" => 2,
        "List.map" | "Array.make" | "Array.get" => 2,
        _ => 1,
    }
}

impl<'a> Machine<'a> {
    /// A standard function on the arguments that it has had so far.
    pub fn primitive(&mut self, name: &'a str, arguments: &[Value<'a>]) -> Evaluated<'a> {
        if arguments.len() < arity(name) {
            let arguments: &[Value] = self.store.values(arguments.to_vec());
            return Ok(Value::Function(Function::Primitive { name, arguments }));
        }
        Ok(match (name, arguments) {
            ("+", [a, b]) => Value::Int(a.int()?.wrapping_add(b.int()?)),
            ("-", [a, b]) => Value::Int(a.int()?.wrapping_sub(b.int()?)),
            ("*", [a, b]) => Value::Int(a.int()?.wrapping_mul(b.int()?)),
            ("~-", [a]) => Value::Int(a.int()?.wrapping_neg()),
            ("succ", [a]) => Value::Int(a.int()?.wrapping_add(1)),
            ("+.", [a, b]) => Value::Float(a.float()? + b.float()?),
            // Unlike OCaml's, these two evaluate both sides, which only runs more of the program.
            ("&&", [a, b]) => Value::Bool(a.bool()? & b.bool()?),
            ("||", [a, b]) => Value::Bool(a.bool()? | b.bool()?),
            ("not", [a]) => Value::Bool(!a.bool()?),
            ("=", [a, b]) => Value::Bool(self.compare(*a, *b)?.is_eq()),
            ("<", [a, b]) => Value::Bool(self.compare(*a, *b)?.is_lt()),
            ("^", [a, b]) => {
                let text: String = [a.string()?, b.string()?].concat();
                self.spend_fuel(text.len())?;
                self.store.string(&text)
            }
            ("@@", [function, argument]) | ("|>", [argument, function]) => {
                self.apply(*function, *argument)?
            }
            ("ignore", [_]) => Value::Unit,
            ("fst", [pair]) => pair.tuple(2)?[0],
            ("snd", [pair]) => pair.tuple(2)?[1],
            ("ref", [value]) => self.store.record(vec![Field::new(CONTENTS, *value)]),
            ("!", [reference]) => reference.field(CONTENTS)?.get(),
            (":=", [reference, value]) => {
                reference.field(CONTENTS)?.set(*value);
                Value::Unit
            }
            ("raise", [exception]) if self.is_exception(*exception) => {
                return Err(Halt::Raised(*exception));
            }
            ("raise", [other]) => other.stuck("an exception")?,
            ("failwith", [message]) => self.raise("Failure", Some(message.string()?))?,
            ("Lazy.force", [lazy]) => self.force(*lazy)?,
            _ if name.starts_with("Array.") => self.array_primitive(name, arguments)?,
            _ => self.list_primitive(name, arguments)?,
        })
    }

    fn list_primitive(&mut self, name: &'a str, arguments: &[Value<'a>]) -> Evaluated<'a> {
        match (name, arguments) {
            ("List.hd", [Value::Cons { head, .. }]) => Ok(**head),
            ("List.tl", [Value::Cons { tail, .. }]) => Ok(**tail),
            ("List.hd" | "List.tl", [Value::Nil]) => self.raise("Failure", Some(name)),
            ("List.hd" | "List.tl", [other]) => other.stuck("a list"),
            ("List.length", [list]) => Ok(Value::Int(self.items(*list)?.len() as i64)),
            ("@", [front, back]) => Ok(self.store.prepend(&self.items(*front)?, *back)),
            ("List.map", [function, list]) => {
                let mut items: Vec<Value> = self.items(*list)?;
                for item in &mut items {
                    *item = self.apply(*function, *item)?;
                }
                Ok(self.store.prepend(&items, Value::Nil))
            }
            ("List.fold_left", [function, initial, list]) => {
                let mut result: Value = *initial;
                for item in self.items(*list)? {
                    let partial: Value = self.apply(*function, result)?;
                    result = self.apply(partial, item)?;
                }
                Ok(result)
            }
            _ => Err(Halt::Unknown),
        }
    }

    /// The items of a list, at a step each: appending can double a list again and again.
    fn items(&mut self, list: Value<'a>) -> Evaluated<'a, Vec<Value<'a>>> {
        let items: Vec<Value> = list.list()?;
        self.spend_fuel(items.len())?;
        Ok(items)
    }

    fn array_primitive(&mut self, name: &'a str, arguments: &[Value<'a>]) -> Evaluated<'a> {
        match (name, arguments) {
            ("Array.make", [length, value]) => {
                let Ok(length) = usize::try_from(length.int()?) else {
                    return self.raise("Invalid_argument", Some(name));
                };
                self.spend_fuel(length)?;
                Ok(self.store.array(vec![*value; length]))
            }
            ("Array.get", [array, index]) => Ok(self.element(*array, *index)?.get()),
            ("Array.set", [array, index, value]) => {
                self.element(*array, *index)?.set(*value);
                Ok(Value::Unit)
            }
            _ => Err(Halt::Unknown),
        }
    }

    fn element(&self, array: Value<'a>, index: Value<'a>) -> Evaluated<'a, &'a Cell<Value<'a>>> {
        let cells: &[Cell<Value>] = array.array()?;
        match usize::try_from(index.int()?)
            .ok()
            .and_then(|index| cells.get(index))
        {
            Some(cell) => Ok(cell),
            None => self.raise("Invalid_argument", Some("index out of bounds")),
        }
    }
}
