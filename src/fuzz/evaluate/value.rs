//! Run-time values, the store that holds them, and how an evaluation can halt.

use crate::kernel::certificate::{NameId, TermId};
use std::cell::Cell;
use std::fmt::{Display, Formatter, Result};
use typed_arena::Arena;

/// How many blocks deep a value is shown. A value may be cyclic.
const SHOWN_DEPTH: usize = 6;

/// A value says what kind it is, so that a misuse can be seen.
#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    Unit,
    Bool(bool),
    Int(i64),
    Float(f64),
    Char(&'a str),
    String(&'a str),
    Block(Tag<'a>, &'a [Cell<Value<'a>>]),
    Closure(TermId, Environment<'a>),
    /// The contents of a lazy value that has not been forced.
    Thunk(TermId, Environment<'a>),
    /// The one value of a type variable.
    Opaque(u32),
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Tag<'a> {
    Tuple,
    Nil,
    Cons,
    Array,
    Lazy,
    /// With no argument or one, which may be a tuple.
    Constructor(&'a str),
    /// Of `Field` blocks, in the order of their names.
    Record,
    Field(&'a str),
    /// A standard function, with the arguments that it has so far.
    Primitive(&'a str),
    /// A function that returns the block's one value.
    Constant,
}

pub(super) type Environment<'a> = Option<&'a Link<'a>>;

pub(super) struct Link<'a> {
    pub name: NameId,
    /// Empty while a `let rec` is being defined.
    pub value: Cell<Option<Value<'a>>>,
    pub outer: Environment<'a>,
}

#[derive(Default)]
pub(super) struct Store<'a> {
    pub cells: Arena<Cell<Value<'a>>>,
    pub links: Arena<Link<'a>>,
    pub text: Arena<u8>,
}

pub(super) enum Halt<'a> {
    Raised(Value<'a>),
    OutOfFuel,
    /// The program uses something that the evaluator has no meaning for.
    Unknown,
    /// A value is not what is needed, in the term that is found as the stack unwinds.
    Stuck {
        value: Value<'a>,
        needed: &'static str,
        place: Option<(TermId, Environment<'a>)>,
    },
}

pub(super) type Evaluated<'a, T = Value<'a>> = std::result::Result<T, Halt<'a>>;

pub(super) fn links(environment: Environment<'_>) -> impl Iterator<Item = &Link<'_>> {
    std::iter::successors(environment, |link| link.outer)
}

/// The innermost binding of a variable.
pub(super) fn lookup(environment: Environment<'_>, x: NameId) -> Option<&Link<'_>> {
    links(environment).find(|link| link.name == x)
}

impl<'a> Value<'a> {
    pub fn is_not<T>(self, needed: &'static str) -> Evaluated<'a, T> {
        let (value, place) = (self, None);
        Err(Halt::Stuck {
            value,
            needed,
            place,
        })
    }

    pub fn int(self) -> Evaluated<'a, i64> {
        match self {
            Value::Int(n) => Ok(n),
            _ => self.is_not("an int"),
        }
    }

    pub fn float(self) -> Evaluated<'a, f64> {
        match self {
            Value::Float(x) => Ok(x),
            _ => self.is_not("a float"),
        }
    }

    pub fn bool(self) -> Evaluated<'a, bool> {
        match self {
            Value::Bool(b) => Ok(b),
            _ => self.is_not("a bool"),
        }
    }

    pub fn string(self) -> Evaluated<'a, &'a str> {
        match self {
            Value::String(text) => Ok(text),
            _ => self.is_not("a string"),
        }
    }

    pub fn cells(self, tag: Tag, needed: &'static str) -> Evaluated<'a, &'a [Cell<Self>]> {
        match self {
            Value::Block(own, cells) if own == tag => Ok(cells),
            _ => self.is_not(needed),
        }
    }

    pub fn tuple(self, length: usize) -> Evaluated<'a, &'a [Cell<Self>]> {
        match self {
            Value::Block(Tag::Tuple, cells) if cells.len() == length => Ok(cells),
            _ => self.is_not("a tuple of that length"),
        }
    }

    pub fn list(mut self) -> Evaluated<'a, Vec<Self>> {
        let mut items: Vec<Self> = Vec::new();
        while let Value::Block(Tag::Cons, [head, tail]) = self {
            items.push(head.get());
            self = tail.get();
        }
        self.cells(Tag::Nil, "a list").map(|_| items)
    }

    pub fn field(self, name: &str) -> Evaluated<'a, &'a Cell<Self>> {
        let needed: &str = if name == "contents" {
            "a ref"
        } else {
            "a record with that field"
        };
        let mut fields = self.cells(Tag::Record, needed)?.iter();
        let found = fields.find_map(|field| field.get().cells(Tag::Field(name), needed).ok());
        found.map_or(self.is_not(needed), |cells| Ok(&cells[0]))
    }

    pub fn is_function(self) -> bool {
        matches!(
            self,
            Value::Closure(..) | Value::Block(Tag::Primitive(_) | Tag::Constant, _)
        )
    }

    fn text(self, depth: usize) -> String {
        let each = |values: &mut dyn Iterator<Item = Self>, separator: &str| {
            let texts: Vec<String> = values.map(|value| value.text(depth + 1)).collect();
            texts.join(separator)
        };
        let all =
            |cells: &[Cell<Self>], separator| each(&mut cells.iter().map(Cell::get), separator);
        match self {
            Value::Unit => "()".into(),
            Value::Bool(b) => b.to_string(),
            Value::Int(n) => n.to_string(),
            Value::Float(x) => format!("{x:?}"),
            Value::Char(c) => format!("'{c}'"),
            Value::String(text) => format!("\"{text}\""),
            Value::Opaque(_) => "<poly>".into(),
            Value::Thunk(..) | Value::Block(Tag::Lazy, _) => "<lazy>".into(),
            Value::Closure(..) | Value::Block(Tag::Primitive(_) | Tag::Constant, _) => {
                "<fun>".into()
            }
            Value::Block(Tag::Constructor(name), []) => name.into(),
            Value::Block(..) if depth > SHOWN_DEPTH => "...".into(),
            Value::Block(Tag::Nil | Tag::Cons, cells) => match self.list() {
                Ok(items) => format!("[{}]", each(&mut items.into_iter(), "; ")),
                Err(_) => format!("({})", all(cells, " :: ")),
            },
            Value::Block(Tag::Tuple, cells) => format!("({})", all(cells, ", ")),
            Value::Block(Tag::Array, cells) => format!("[|{}|]", all(cells, "; ")),
            Value::Block(Tag::Record, cells) => format!("{{{}}}", all(cells, "; ")),
            Value::Block(Tag::Field(name), cells) => format!("{name} = {}", all(cells, "")),
            Value::Block(Tag::Constructor(name), cells) => match cells[0].get() {
                Value::Block(Tag::Constructor(_), [_]) => format!("{name} ({})", all(cells, "")),
                _ => format!("{name} {}", all(cells, "")),
            },
        }
    }
}

impl Display for Value<'_> {
    fn fmt(&self, f: &mut Formatter) -> Result {
        f.write_str(&self.text(0))
    }
}
