//! Run-time values, the store that holds them, and the ways in which an evaluation can halt.

use crate::generate::ty::TypeVariable;
use crate::kernel::certificate::{NameId, TermId};
use std::cell::Cell;
use std::fmt;
use typed_arena::Arena;

/// How many values deep a value is shown. It may be cyclic.
const SHOWN_DEPTH: usize = 6;

/// The one field of a `ref`.
pub(super) const CONTENTS: &str = "contents";

/// A value says what kind it is, so that a misuse can be seen.
#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    Unit,
    Bool(bool),
    Int(i64),
    Float(f64),
    /// As it is written between its quotes. So is a string.
    Char(&'a str),
    String(&'a str),
    Tuple(&'a [Value<'a>]),
    Nil,
    Cons {
        head: &'a Value<'a>,
        tail: &'a Value<'a>,
    },
    Array(&'a [Cell<Value<'a>>]),
    /// A constructor or an exception. Several arguments are one tuple.
    Constructed {
        constructor: &'a str,
        argument: Option<&'a Value<'a>>,
    },
    /// The fields are in the order of their names.
    Record(&'a [Field<'a>]),
    Lazy(&'a Cell<Suspension<'a>>),
    Function(Function<'a>),
    /// The one value of a type variable, of which nothing can be known.
    Opaque(TypeVariable),
}

/// A field of a record. Any can be assigned to: the evaluator does not read declarations for that.
pub(super) struct Field<'a> {
    pub name: &'a str,
    pub value: Cell<Value<'a>>,
}

/// A value that can be applied.
#[derive(Clone, Copy)]
pub(super) enum Function<'a> {
    /// A `fun` or a `function`.
    Closure(Closure<'a>),
    /// A standard function, with the arguments that it has had so far.
    Primitive {
        name: &'a str,
        arguments: &'a [Value<'a>],
    },
    /// A function that returns this whatever it is given.
    Constant(&'a Value<'a>),
}

/// The contents of a lazy value.
#[derive(Clone, Copy)]
pub(super) enum Suspension<'a> {
    Delayed(Closure<'a>),
    Forced(Value<'a>),
}

/// A term, with the values of its variables.
#[derive(Clone, Copy)]
pub(super) struct Closure<'a> {
    pub term: TermId,
    pub environment: Environment<'a>,
}

/// The variables in scope.
#[derive(Clone, Copy, Default)]
pub(super) struct Environment<'a> {
    innermost: Option<&'a Variable<'a>>,
}

/// A variable in scope.
pub(super) struct Variable<'a> {
    pub name: NameId,
    /// Empty while its `let rec` is being evaluated.
    pub value: Cell<Option<Value<'a>>>,
    outer: Environment<'a>,
}

impl<'a> Environment<'a> {
    /// The variables from the innermost outwards, shadowed ones too.
    pub fn variables(self) -> impl Iterator<Item = &'a Variable<'a>> {
        std::iter::successors(self.innermost, |variable| variable.outer.innermost)
    }

    pub fn lookup(self, name: NameId) -> Option<&'a Variable<'a>> {
        self.variables().find(|variable| variable.name == name)
    }
}

/// Why an evaluation gave no value.
pub(super) enum Halt<'a> {
    Raised(Value<'a>),
    OutOfFuel,
    /// The program uses something that the evaluator has no meaning for.
    Unknown,
    Stuck(Stuck<'a>),
}

/// A value that is not of the kind that its use needs.
pub(super) struct Stuck<'a> {
    pub value: Value<'a>,
    /// Such as `an int`.
    pub needed: &'static str,
    /// The innermost expression around the use, which is filled in as the stack unwinds.
    pub place: Option<Closure<'a>>,
}

/// The result of an evaluation, unless it halted.
pub(super) type Evaluated<'a, T = Value<'a>> = Result<T, Halt<'a>>;

/// Owns whatever values point to, until the run is over. Counting references would leak the cycles
/// that `let rec` and assignment make.
#[derive(Default)]
pub(super) struct Store<'a> {
    values: Arena<Value<'a>>,
    cells: Arena<Cell<Value<'a>>>,
    fields: Arena<Field<'a>>,
    suspensions: Arena<Cell<Suspension<'a>>>,
    variables: Arena<Variable<'a>>,
    text: Arena<u8>,
}

impl<'a> Store<'a> {
    pub fn value(&'a self, value: Value<'a>) -> &'a Value<'a> {
        self.values.alloc(value)
    }

    pub fn values(&'a self, values: Vec<Value<'a>>) -> &'a [Value<'a>] {
        self.values.alloc_extend(values)
    }

    pub fn string(&'a self, text: &str) -> Value<'a> {
        Value::String(self.text.alloc_str(text))
    }

    /// `items @ tail`
    pub fn prepend(&'a self, items: &[Value<'a>], tail: Value<'a>) -> Value<'a> {
        items.iter().rfold(tail, |tail, head| Value::Cons {
            head: self.value(*head),
            tail: self.value(tail),
        })
    }

    pub fn array(&'a self, items: Vec<Value<'a>>) -> Value<'a> {
        Value::Array(self.cells.alloc_extend(items.into_iter().map(Cell::new)))
    }

    pub fn constructed(&'a self, constructor: &'a str, argument: Option<Value<'a>>) -> Value<'a> {
        let argument: Option<&Value> = argument.map(|value| self.value(value));
        Value::Constructed {
            constructor,
            argument,
        }
    }

    pub fn record(&'a self, mut fields: Vec<Field<'a>>) -> Value<'a> {
        fields.sort_by_key(|field| field.name);
        Value::Record(self.fields.alloc_extend(fields))
    }

    pub fn lazy(&'a self, suspension: Suspension<'a>) -> Value<'a> {
        Value::Lazy(self.suspensions.alloc(Cell::new(suspension)))
    }

    /// Adds a variable to an environment.
    pub fn bind(
        &'a self,
        name: NameId,
        value: Option<Value<'a>>,
        environment: &mut Environment<'a>,
    ) -> &'a Variable<'a> {
        let variable: &Variable = self.variables.alloc(Variable {
            name,
            value: Cell::new(value),
            outer: *environment,
        });
        environment.innermost = Some(variable);
        variable
    }
}

impl<'a> Field<'a> {
    pub fn new(name: &'a str, value: Value<'a>) -> Self {
        let value = Cell::new(value);
        Self { name, value }
    }
}

/// Each of these takes a value of one kind apart, and is stuck on any other.
impl<'a> Value<'a> {
    pub fn stuck<T>(self, needed: &'static str) -> Evaluated<'a, T> {
        Err(Halt::Stuck(Stuck {
            value: self,
            needed,
            place: None,
        }))
    }

    pub fn int(self) -> Evaluated<'a, i64> {
        match self {
            Value::Int(number) => Ok(number),
            _ => self.stuck("an int"),
        }
    }

    pub fn float(self) -> Evaluated<'a, f64> {
        match self {
            Value::Float(number) => Ok(number),
            _ => self.stuck("a float"),
        }
    }

    pub fn bool(self) -> Evaluated<'a, bool> {
        match self {
            Value::Bool(truth) => Ok(truth),
            _ => self.stuck("a bool"),
        }
    }

    pub fn string(self) -> Evaluated<'a, &'a str> {
        match self {
            Value::String(text) => Ok(text),
            _ => self.stuck("a string"),
        }
    }

    pub fn tuple(self, length: usize) -> Evaluated<'a, &'a [Self]> {
        match self {
            Value::Tuple(components) if components.len() == length => Ok(components),
            _ => self.stuck("a tuple of that length"),
        }
    }

    pub fn list(mut self) -> Evaluated<'a, Vec<Self>> {
        let mut items: Vec<Self> = Vec::new();
        while let Value::Cons { head, tail } = self {
            items.push(*head);
            self = *tail;
        }
        match self {
            Value::Nil => Ok(items),
            _ => self.stuck("a list"),
        }
    }

    pub fn array(self) -> Evaluated<'a, &'a [Cell<Self>]> {
        match self {
            Value::Array(cells) => Ok(cells),
            _ => self.stuck("an array"),
        }
    }

    pub fn field(self, name: &str) -> Evaluated<'a, &'a Cell<Self>> {
        if let Value::Record(fields) = self
            && let Some(field) = fields.iter().find(|field| field.name == name)
        {
            return Ok(&field.value);
        }
        self.stuck(if name == CONTENTS {
            "a ref"
        } else {
            "a record with that field"
        })
    }
}

/// As OCaml's toplevel would show it.
impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&show(*self, 0))
    }
}

fn show(value: Value, depth: usize) -> String {
    let inner = |value: Value| show(value, depth + 1);
    match value {
        Value::Unit => "()".into(),
        Value::Bool(truth) => truth.to_string(),
        Value::Int(number) => number.to_string(),
        Value::Float(number) => format!("{number:?}"),
        Value::Char(text) => format!("'{text}'"),
        Value::String(text) => format!("\"{text}\""),
        Value::Opaque(_) => "<poly>".into(),
        Value::Lazy(_) => "<lazy>".into(),
        Value::Function(_) => "<fun>".into(),
        Value::Nil => "[]".into(),
        Value::Constructed {
            constructor,
            argument: None,
        } => constructor.into(),
        _ if depth > SHOWN_DEPTH => "...".into(),
        Value::Constructed {
            constructor,
            argument: Some(argument),
        } => match argument {
            Value::Constructed {
                argument: Some(_), ..
            } => format!("{constructor} ({})", inner(*argument)),
            _ => format!("{constructor} {}", inner(*argument)),
        },
        Value::Cons { head, tail } => match value.list() {
            Ok(items) => format!("[{}]", join(items.into_iter().map(inner), "; ")),
            Err(_) => format!("({} :: {})", inner(*head), inner(*tail)),
        },
        Value::Tuple(components) => {
            format!("({})", join(components.iter().copied().map(inner), ", "))
        }
        Value::Array(cells) => {
            format!("[|{}|]", join(cells.iter().map(Cell::get).map(inner), "; "))
        }
        Value::Record(fields) => {
            let entry = |field: &Field| format!("{} = {}", field.name, inner(field.value.get()));
            format!("{{{}}}", join(fields.iter().map(entry), "; "))
        }
    }
}

fn join(texts: impl Iterator<Item = String>, separator: &str) -> String {
    texts.collect::<Vec<String>>().join(separator)
}
