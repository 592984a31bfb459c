//! OCaml's operators and their precedence. The parser groups by this table and the printer
//! parenthesises by it, so the two cannot disagree.

use super::view::Expr;
use crate::kernel::certificate::{Certificate, TermId};

/// How tightly an expression binds, loosest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Precedence {
    /// `let`, `fun`, `match`, `try`: they extend as far to the right as they can.
    Binder,
    Sequence,
    If,
    Assign,
    Tuple,
    Or,
    And,
    Compare,
    Append,
    Cons,
    Add,
    Multiply,
    Power,
    Negate,
    Apply,
    /// `e.x`, `e.(i)`, `e.[i]`
    Postfix,
    /// `!e`, `~-e`
    Prefix,
    Atom,
}

impl Precedence {
    /// Whether `a • b • c` is `a • (b • c)` at this level.
    pub fn groups_right(self) -> bool {
        matches!(
            self,
            Self::Sequence
                | Self::Assign
                | Self::Or
                | Self::And
                | Self::Append
                | Self::Cons
                | Self::Power
        )
    }
}

/// The precedence of an infix operator, which mostly its first character decides. Nothing for any
/// other name.
pub(crate) fn infix(name: &str) -> Option<Precedence> {
    Some(match name.as_bytes() {
        b":=" | b"<-" => Precedence::Assign,
        b"," => Precedence::Tuple,
        b"||" | b"or" => Precedence::Or,
        b"&&" | b"&" => Precedence::And,
        b"::" => Precedence::Cons,
        b"lsl" | b"lsr" | b"asr" | [b'*', b'*', ..] => Precedence::Power,
        b"mod" | b"land" | b"lor" | b"lxor" | [b'*' | b'/' | b'%', ..] => Precedence::Multiply,
        [b'+' | b'-', ..] => Precedence::Add,
        [b'@' | b'^', ..] => Precedence::Append,
        [b'=' | b'<' | b'>' | b'|' | b'&' | b'$', ..] | b"!=" => Precedence::Compare,
        _ => return None,
    })
}

/// Whether a name is written before its operand, as `!` and `~-` are.
pub(crate) fn is_prefix(name: &str) -> bool {
    name.starts_with(['!', '~', '?']) && name != "!="
}

/// Whether a name needs parentheses to stand alone, as in `( + )` and `( let* )`.
pub(crate) fn is_operator(name: &str) -> bool {
    infix(name).is_some() || is_prefix(name) || is_binding_operator(name)
}

fn is_binding_operator(name: &str) -> bool {
    let is_symbol = |sign: char| sign.is_ascii_punctuation() && !matches!(sign, '_' | '\'');
    let after_keyword: Option<&str> = name.strip_prefix("let").or(name.strip_prefix("and"));
    after_keyword.is_some_and(|rest| rest.starts_with(is_symbol))
}

/// The operands of `a.(i) <- v`. No operator has more.
const MOST_OPERANDS: usize = 3;

/// How many operands a name takes when it is written as an operator.
fn arity(name: &str) -> Option<usize> {
    match name {
        "Array.set" => Some(MOST_OPERANDS),
        "Array.get" | "String.get" => Some(2),
        "," | "::" | "<-" => None,
        _ if is_prefix(name) => Some(1),
        _ => infix(name).map(|_| 2),
    }
}

impl Certificate {
    /// If a term applies an operator to all its operands: the operator and the operands.
    pub(crate) fn operation(&self, term: TermId) -> Option<(&str, Vec<TermId>)> {
        let mut head: Expr = self.as_expr(term)?;
        let mut operands: Vec<TermId> = Vec::new();
        while let Expr::Apply { function, argument } = head
            && operands.len() < MOST_OPERANDS
        {
            operands.insert(0, argument);
            head = self.as_expr(function)?;
        }
        let Expr::Variable(name) = head else {
            return None;
        };
        let operator: &str = &self[name];
        (arity(operator) == Some(operands.len())).then_some((operator, operands))
    }
}
