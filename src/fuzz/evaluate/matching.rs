//! Pattern matching and comparison. Values of two different types are stuck, not just unequal.

use super::{machine::Machine, value::*};
use crate::kernel::certificate::{Form, Term, TermId};
use std::{cell::Cell, cmp::Ordering};

impl<'a> Machine<'a> {
    /// The result of a pattern, perhaps a guard, and a body, if they accept the value.
    pub fn arm(
        &mut self,
        parts: &[TermId],
        value: Value<'a>,
        mut scope: Environment<'a>,
    ) -> Evaluated<'a, Option<Value<'a>>> {
        let [pattern, guard @ .., body] = parts else {
            return Err(Halt::Unknown);
        };
        let taken: bool = self.matches(*pattern, value, &mut scope)?
            && (guard.is_empty() || self.evaluate(guard[0], scope)?.bool()?);
        taken.then(|| self.evaluate(*body, scope)).transpose()
    }

    pub fn select(
        &mut self,
        cases: &[TermId],
        value: Value<'a>,
        scope: Environment<'a>,
    ) -> Evaluated<'a> {
        for case in cases {
            if let Some(result) = self.arm(&self.c[*case].parts, value, scope)? {
                return Ok(result);
            }
        }
        self.raise("Match_failure", None)
    }

    /// In a `match`, the cases for an exception are those `marked` as such.
    pub fn handle(
        &mut self,
        cases: &[TermId],
        exception: Value<'a>,
        marked: bool,
        scope: Environment<'a>,
    ) -> Evaluated<'a> {
        for case in cases {
            let mut parts: Vec<TermId> = self.c[*case].parts.to_vec();
            match &self.c[parts[0]] {
                raised if raised.form == Form::Raised => parts[0] = raised.parts[0],
                _ if marked => continue,
                _ => {}
            }
            if let Some(result) = self.arm(&parts, exception, scope)? {
                return Ok(result);
            }
        }
        Err(Halt::Raised(exception))
    }

    pub fn matches(
        &mut self,
        pattern: TermId,
        value: Value<'a>,
        scope: &mut Environment<'a>,
    ) -> Evaluated<'a, bool> {
        use Form::*;
        let c = self.c;
        let Term { form, parts } = &c[pattern];
        let contents = |cells: &[Cell<Value<'a>>]| cells.iter().map(Cell::get).collect();
        let values: Vec<Value> = match form {
            Any => Vec::new(),
            Raised => return Ok(false),
            Annot(_) => vec![value],
            Var(name) | As(name) => {
                self.bind(*name, Some(value), scope);
                vec![value; parts.len()]
            }
            Literal(text) => return Ok(self.compare(self.literal(*text)?, value)?.is_eq()),
            Range => {
                let mut bound = |position: usize| {
                    let end: Value = self.evaluate(parts[position], None)?;
                    self.compare(end, value)
                };
                return Ok(bound(0)?.is_le() && bound(1)?.is_ge());
            }
            Or => {
                for alternative in parts {
                    if self.matches(*alternative, value, scope)? {
                        return Ok(true);
                    }
                }
                return Ok(false);
            }
            Tuple => contents(value.tuple(parts.len())?),
            List => value.list()?,
            Cons if value.list()?.is_empty() => Vec::new(),
            Cons => contents(value.cells(Tag::Cons, "a list")?),
            Array => contents(value.cells(Tag::Array, "an array")?),
            Lazy => vec![self.force(value)?],
            Record(names) => {
                let fields = names
                    .iter()
                    .map(|name| value.field(&c[*name]).map(Cell::get));
                fields.collect::<Evaluated<Vec<Value>>>()?
            }
            Construct(name) => match value {
                Value::Block(Tag::Constructor(own), []) if *own == c[*name] => return Ok(true),
                Value::Block(Tag::Constructor(own), cells) if *own == c[*name] => contents(cells),
                Value::Block(Tag::Constructor(own), _) if self.are_siblings(own, &c[*name]) => {
                    return Ok(false);
                }
                _ => return value.is_not("of that constructor's type"),
            },
            _ => return Err(Halt::Unknown),
        };
        let mut matched: bool = values.len() == parts.len();
        for (part, value) in parts.iter().zip(values) {
            matched = matched && self.matches(*part, value, scope)?;
        }
        Ok(matched)
    }

    /// The declaration that has this constructor. An exception has none.
    pub fn owner(&self, constructor: &str) -> Option<usize> {
        let mut declarations = self.c.declarations.iter();
        declarations.position(|d| d.members.iter().any(|m| self.c[m.name] == *constructor))
    }

    fn are_siblings(&self, one: &str, other: &str) -> bool {
        self.owner(one) == self.owner(other)
    }

    /// Some total order on the values of one type, though not OCaml's.
    pub fn compare(&mut self, left: Value<'a>, right: Value<'a>) -> Evaluated<'a, Ordering> {
        use Value::*;
        self.burn(1)?;
        let is_list = |tag: Tag| matches!(tag, Tag::Nil | Tag::Cons);
        let alike = |one: Tag, other: Tag| match (one, other) {
            (Tag::Constructor(one), Tag::Constructor(other)) => self.are_siblings(one, other),
            _ => one == other || is_list(one) && is_list(other),
        };
        Ok(match (left, right) {
            (Thunk(..), _) | (_, Thunk(..)) => self.raise("Invalid_argument", Some("compare"))?,
            _ if left.is_function() && right.is_function() => {
                self.raise("Invalid_argument", Some("compare"))?
            }
            (Unit, Unit) => Ordering::Equal,
            (Opaque(a), Opaque(b)) if a == b => Ordering::Equal,
            (Bool(a), Bool(b)) => a.cmp(&b),
            (Int(a), Int(b)) => a.cmp(&b),
            (Float(a), Float(b)) => a.total_cmp(&b),
            (Char(a), Char(b)) | (String(a), String(b)) => a.cmp(b),
            (Block(one, xs), Block(other, ys)) if alike(one, other) => {
                let heads = (one, xs.len()).partial_cmp(&(other, ys.len()));
                let mut order: Ordering = heads.unwrap_or(Ordering::Equal);
                for (x, y) in xs.iter().zip(ys) {
                    if order.is_eq() {
                        order = crate::base::stack::deep(|| self.compare(x.get(), y.get()))?;
                    }
                }
                order
            }
            _ => right.is_not("of the type that it is compared with")?,
        })
    }
}
