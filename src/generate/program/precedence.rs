//! Where expressions, patterns and types need parentheses.

use super::{Expr, Name, Pattern, TypeExpr};
use std::fmt::{Display, from_fn};

/// How tightly a form binds, from the loosest up.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Level {
    Sequence,
    /// The forms that reach as far to the right as they can, such as `fun` and `match`.
    Binder,
    Conditional,
    Assignment,
    Disjunction,
    Conjunction,
    Comparison,
    Concatenation,
    Cons,
    Sum,
    Product,
    Sign,
    Application,
    Argument,
    Atom,
}

/// An expression, pattern or type: something that may need parentheses.
pub(super) trait Precedence: Display + Sized {
    fn level(&self) -> Level;

    /// Its text in a place that needs this level or a tighter one.
    fn at(&self, needed: Level) -> impl Display {
        from_fn(move |f| {
            if self.level() >= needed {
                self.fmt(f)
            } else {
                write!(f, "({self})")
            }
        })
    }

    /// Its text in a place that needs a level tighter than this one.
    fn above(&self, level: Level) -> impl Display {
        from_fn(move |f| {
            if self.level() > level {
                self.fmt(f)
            } else {
                write!(f, "({self})")
            }
        })
    }

    /// Its text in a form that cannot take in what follows it.
    fn closed(&self) -> impl Display {
        self.above(Level::Binder)
    }
}

/// The level of an infix operator, as OCaml has it.
pub(super) fn operator_level(operator: Name) -> Level {
    match operator {
        ":=" => Level::Assignment,
        "||" => Level::Disjunction,
        "&&" => Level::Conjunction,
        "=" | "<" | "|>" => Level::Comparison,
        "@" | "@@" | "^" => Level::Concatenation,
        "::" => Level::Cons,
        "+" | "-" | "+." => Level::Sum,
        _ => Level::Product,
    }
}

impl Precedence for Expr {
    fn level(&self) -> Level {
        match self {
            Expr::Sequence { .. } => Level::Sequence,
            Expr::Lambda { .. }
            | Expr::AbstractType { .. }
            | Expr::Function { .. }
            | Expr::Let { .. }
            | Expr::Match { .. }
            | Expr::Try { .. } => Level::Binder,
            Expr::If { .. } | Expr::For { .. } | Expr::While { .. } => Level::Conditional,
            Expr::SetIndex { .. } | Expr::SetField { .. } => Level::Assignment,
            Expr::Infix { operator, .. } => operator_level(operator),
            Expr::Negate(_) => Level::Sign,
            Expr::Literal(text) if text.starts_with('-') => Level::Sign,
            Expr::Apply { .. } | Expr::Assert(_) | Expr::Lazy(_) => Level::Application,
            Expr::Construct { arguments, .. } if !arguments.is_empty() => Level::Application,
            Expr::Dereference(_) | Expr::Index { .. } | Expr::Field { .. } => Level::Argument,
            _ => Level::Atom,
        }
    }
}

impl Precedence for Pattern {
    fn level(&self) -> Level {
        match self {
            Pattern::Alias { .. } => Level::Binder,
            Pattern::Or { .. } => Level::Conditional,
            Pattern::Cons { .. } => Level::Cons,
            Pattern::Range { .. } => Level::Sign,
            Pattern::Literal(text) if text.starts_with('-') => Level::Sign,
            Pattern::Lazy(_) => Level::Application,
            Pattern::Construct { arguments, .. } if !arguments.is_empty() => Level::Application,
            _ => Level::Atom,
        }
    }
}

impl Precedence for TypeExpr {
    fn level(&self) -> Level {
        match self {
            TypeExpr::Arrow { .. } => Level::Binder,
            TypeExpr::Tuple(_) => Level::Product,
            _ => Level::Atom,
        }
    }
}
