//! The standard functions that generated programs use.

use super::{machine::Machine, value::*};
use std::cell::Cell;

/// The functions that wait for a further argument.
#[rustfmt::skip]
const CURRIED: [&str; 18] = [
    "+", "-", "*", "+.", "&&", "||", "=", "<", "^", ":=", "@", "@@", "|>",
    "List.map", "List.fold_left", "Array.make", "Array.get", "Array.set",
];

impl<'a> Machine<'a> {
    /// A standard function on the arguments so far. `&&` and `||` are strict, which only runs more.
    pub fn primitive(&mut self, name: &'a str, arguments: &[Value<'a>]) -> Evaluated<'a> {
        use Value::*;
        Ok(match (name, arguments) {
            ("+", [a, b]) => Int(a.int()?.wrapping_add(b.int()?)),
            ("-", [a, b]) => Int(a.int()?.wrapping_sub(b.int()?)),
            ("*", [a, b]) => Int(a.int()?.wrapping_mul(b.int()?)),
            ("~-", [a]) => Int(a.int()?.wrapping_neg()),
            ("succ", [a]) => Int(a.int()?.wrapping_add(1)),
            ("+.", [a, b]) => Float(a.float()? + b.float()?),
            ("&&", [a, b]) => Bool(a.bool()? & b.bool()?),
            ("||", [a, b]) => Bool(a.bool()? | b.bool()?),
            ("not", [a]) => Bool(!a.bool()?),
            ("=", [a, b]) => Bool(self.compare(*a, *b)?.is_eq()),
            ("<", [a, b]) => Bool(self.compare(*a, *b)?.is_lt()),
            ("^", [a, b]) => {
                let text = [a.string()?, b.string()?].concat();
                self.burn(text.len())?;
                String(self.store.text.alloc_str(&text))
            }
            ("@@", [function, argument]) | ("|>", [argument, function]) => {
                self.apply(*function, *argument)?
            }
            ("ignore", [_]) => Unit,
            ("fst", [pair]) => pair.tuple(2)?[0].get(),
            ("snd", [pair]) => pair.tuple(2)?[1].get(),
            ("ref", [value]) => self.record(vec![("contents", *value)]),
            ("!", [cell]) => cell.field("contents")?.get(),
            (":=", [cell, value]) => {
                cell.field("contents")?.set(*value);
                Unit
            }
            ("raise", [exception @ Block(Tag::Constructor(name), _)])
                if self.owner(name).is_none() =>
            {
                return Err(Halt::Raised(*exception));
            }
            ("raise", [other]) => other.is_not("an exception")?,
            ("failwith", [message]) => self.raise("Failure", Some(message.string()?))?,
            ("Lazy.force", [lazy]) => self.force(*lazy)?,

            ("List.hd" | "List.tl", [list]) if list.list()?.is_empty() => {
                self.raise("Failure", Some(name))?
            }
            ("List.hd", [Block(_, cells)]) => cells[0].get(),
            ("List.tl", [Block(_, cells)]) => cells[1].get(),
            ("List.length", [list]) => Int(list.list()?.len() as i64),
            ("@", [front, back]) => {
                let items: Vec<Value> = self.items(*front)?;
                self.prepend(&items, *back)
            }
            ("List.map", [function, list]) => {
                let mut items: Vec<Value> = self.items(*list)?;
                for item in &mut items {
                    *item = self.apply(*function, *item)?;
                }
                self.list(&items)
            }
            ("List.fold_left", [function, start, list]) => {
                let mut items = self.items(*list)?.into_iter();
                items.try_fold(*start, |sum, item| {
                    let partial: Value = self.apply(*function, sum)?;
                    self.apply(partial, item)
                })?
            }

            ("Array.make", [length, value]) => match usize::try_from(length.int()?) {
                Ok(length) => self
                    .burn(length)
                    .map(|()| self.block(Tag::Array, &vec![*value; length]))?,
                Err(_) => self.raise("Invalid_argument", Some(name))?,
            },
            ("Array.get", [array, index]) => self.element(*array, *index)?.get(),
            ("Array.set", [array, index, value]) => {
                self.element(*array, *index)?.set(*value);
                Unit
            }
            _ if CURRIED.contains(&name) => self.block(Tag::Primitive(name), arguments),
            _ => return Err(Halt::Unknown),
        })
    }

    fn items(&mut self, list: Value<'a>) -> Evaluated<'a, Vec<Value<'a>>> {
        let items: Vec<Value> = list.list()?;
        self.burn(items.len()).map(|()| items)
    }

    fn element(&self, array: Value<'a>, index: Value<'a>) -> Evaluated<'a, &'a Cell<Value<'a>>> {
        let (cells, index) = (array.cells(Tag::Array, "an array")?, index.int()?);
        match usize::try_from(index).ok().and_then(|i| cells.get(i)) {
            Some(cell) => Ok(cell),
            None => self.raise("Invalid_argument", Some("index out of bounds")),
        }
    }
}
