//! Operations: the forms that bind nothing, and the standard functions, each with its typing rule.
//!
//! One description serves to build an expression or a pattern of a type, to consume a value, and
//! to mutate a program.

use super::program::{Expr, Field, Name, Pattern};
use super::ty::{Substitution, Ty, TypeVariable};

/// In the types of an operation, the variables below this number stand for any type. They are
/// *generic*. The generator numbers its own variables from here on.
pub(super) const GENERIC_VARIABLES: u32 = 8;

/// The generic variable with this number.
pub(super) const fn generic(number: usize) -> TypeVariable {
    TypeVariable(number as u32)
}

/// The first `count` generic variables.
pub(super) fn generics(count: usize) -> Vec<TypeVariable> {
    (0..count).map(generic).collect()
}

/// The substitution for generic variables that makes a type of an operation `target`.
pub(super) fn instantiation(ty: &Ty, target: &Ty) -> Option<Substitution> {
    ty.matching(target, |variable| variable.0 < GENERIC_VARIABLES)
}

/// What the value restriction makes of an expression. A value is the purer.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Purity {
    Expansive,
    Value,
}

/// How an operation is written.
#[derive(Clone, PartialEq)]
pub(super) enum Syntax {
    Literal(Name),
    /// A value of the standard library, applied to the operands.
    Standard(Name),
    Negate,
    Dereference,
    Infix(Name),
    /// With an `else` if it has three operands.
    If,
    Sequence,
    While,
    Assert,
    Lazy,
    Tuple,
    List,
    Array,
    Index,
    SetIndex,
    Construct(Name),
    /// With the name of each field.
    Record(Vec<Name>),
    Update(Name),
    Field(Name),
    SetField(Name),
}

/// The rule that `syntax`, with operands of these types, has the type `result`.
#[derive(Clone)]
pub(super) struct Operation {
    pub syntax: Syntax,
    pub operands: Vec<Ty>,
    pub result: Ty,
    /// What the whole is when its operands are values.
    pub purity: Purity,
    /// How often it is chosen, relative to the others that would do.
    pub weight: usize,
}

impl Operation {
    const USUAL_WEIGHT: usize = 4;

    pub fn new(syntax: Syntax, operands: &[&Ty], result: &Ty) -> Self {
        Self {
            purity: syntax.purity(operands.len()),
            syntax,
            operands: operands.iter().map(|ty| (*ty).clone()).collect(),
            result: result.clone(),
            weight: Self::USUAL_WEIGHT,
        }
    }

    pub fn weighing(self, weight: usize) -> Self {
        Self { weight, ..self }
    }

    pub fn with_purity(self, purity: Purity) -> Self {
        Self { purity, ..self }
    }

    /// Whether it can also be written as a pattern.
    pub fn is_pattern(&self) -> bool {
        self.syntax.is_data() || self.syntax == Syntax::Array
    }

    /// Whether, as a pattern, it matches every value of its type that its operands match.
    pub fn is_irrefutable(&self) -> bool {
        matches!(
            self.syntax,
            Syntax::Tuple | Syntax::Record(_) | Syntax::Literal("()")
        )
    }

    /// Whether it makes a value from its operands without looking at them.
    pub fn is_constructor(&self) -> bool {
        let makes_ref: bool = self.syntax == Syntax::Standard("ref") && !self.operands.is_empty();
        self.is_pattern() || makes_ref
    }

    /// The operation as an expression. There must be an operand for each of its operand types.
    pub fn expr(&self, operands: Vec<Expr>) -> Expr {
        let mut operands = operands.into_iter();
        let mut next = || Box::new(operands.next().expect("each operand is given"));
        match self.syntax {
            Syntax::Literal(text) => Expr::Literal(text),
            Syntax::Standard(name) => operands.fold(Expr::Variable(name), Expr::apply),
            Syntax::Negate => Expr::Negate(next()),
            Syntax::Dereference => Expr::Dereference(next()),
            Syntax::Infix(operator) => Expr::infix(*next(), operator, *next()),
            Syntax::If => Expr::If {
                condition: next(),
                then_branch: next(),
                else_branch: operands.next().map(Box::new),
            },
            Syntax::Sequence => Expr::sequence(*next(), *next()),
            Syntax::While => Expr::While {
                condition: next(),
                body: next(),
            },
            Syntax::Assert => Expr::Assert(next()),
            Syntax::Lazy => Expr::Lazy(next()),
            Syntax::Tuple => Expr::Tuple(operands.collect()),
            Syntax::List => Expr::List(operands.collect()),
            Syntax::Array => Expr::Array(operands.collect()),
            Syntax::Index => Expr::Index {
                array: next(),
                index: next(),
            },
            Syntax::SetIndex => Expr::SetIndex {
                array: next(),
                index: next(),
                value: next(),
            },
            Syntax::Construct(constructor) => Expr::Construct {
                constructor,
                arguments: operands.collect(),
            },
            Syntax::Record(ref names) => Expr::Record(fields(names, operands)),
            Syntax::Update(name) => Expr::Update {
                base: next(),
                field: Box::new(Field {
                    name,
                    value: *next(),
                }),
            },
            Syntax::Field(field) => Expr::Field {
                record: next(),
                field,
            },
            Syntax::SetField(field) => Expr::SetField {
                record: next(),
                field,
                value: next(),
            },
        }
    }

    /// The operation as a pattern, if it [is one](Self::is_pattern).
    pub fn pattern(&self, operands: Vec<Pattern>) -> Option<Pattern> {
        let mut operands = operands.into_iter();
        let mut next = || operands.next().map(Box::new);
        Some(match self.syntax {
            Syntax::Literal(text) => Pattern::Literal(text),
            Syntax::Infix("::") => Pattern::Cons {
                head: next()?,
                tail: next()?,
            },
            Syntax::Lazy => Pattern::Lazy(next()?),
            Syntax::Tuple => Pattern::Tuple(operands.collect()),
            Syntax::List => Pattern::List(operands.collect()),
            Syntax::Array => Pattern::Array(operands.collect()),
            Syntax::Construct(constructor) => Pattern::Construct {
                constructor,
                arguments: operands.collect(),
            },
            Syntax::Record(ref names) => Pattern::Record(fields(names, operands)),
            _ => return None,
        })
    }
}

impl Syntax {
    /// Whether it only holds its operands, which cannot be replaced later.
    fn is_data(&self) -> bool {
        matches!(
            self,
            Self::Literal(_)
                | Self::Infix("::")
                | Self::Lazy
                | Self::Tuple
                | Self::List
                | Self::Construct(_)
                | Self::Record(_)
        )
    }

    /// As OCaml judges it. A record with a mutable field is the exception, which its declaration
    /// must set.
    fn purity(&self, operand_count: usize) -> Purity {
        match self {
            _ if self.is_data() => Purity::Value,
            Self::If | Self::Sequence | Self::Update(_) | Self::Field(_) => Purity::Value,
            Self::Standard("raise") => Purity::Value,
            Self::Standard(_) | Self::Array if operand_count == 0 => Purity::Value,
            _ => Purity::Expansive,
        }
    }
}

fn fields<T>(names: &[Name], values: impl Iterator<Item = T>) -> Vec<Field<T>> {
    names
        .iter()
        .zip(values)
        .map(|(name, value)| Field { name, value })
        .collect()
}
