//! OCaml's operators and their precedence. The lowering groups by this table and the printer
//! parenthesises by it, so the two cannot disagree.

use crate::kernel::certificate::{Certificate, Form, TermId};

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
        use Precedence::*;
        matches!(self, Sequence | Assign | Or | And | Append | Cons | Power)
    }
}

/// The precedence of an infix operator; nothing for any other name.
pub(crate) fn infix(name: &str) -> Option<Precedence> {
    use Precedence::*;
    Some(match name.as_bytes() {
        b":=" | b"<-" => Assign,
        b"," => Tuple,
        b"||" | b"or" => Or,
        b"&&" | b"&" => And,
        b"::" => Cons,
        b"lsl" | b"lsr" | b"asr" | [b'*', b'*', ..] => Power,
        b"mod" | b"land" | b"lor" | b"lxor" | [b'*' | b'/' | b'%', ..] => Multiply,
        [b'+' | b'-', ..] => Add,
        [b'@' | b'^', ..] => Append,
        [b'=' | b'<' | b'>' | b'|' | b'&' | b'$', ..] | b"!=" => Compare,
        _ => return None,
    })
}

/// Whether a name is written before its operand, as `!` and `~-` are.
pub(crate) fn is_prefix(name: &str) -> bool {
    name.starts_with(['!', '~', '?']) && name != "!="
}

/// Whether a name needs parentheses to stand alone, as in `( + )` and `( let* )`.
pub(crate) fn is_operator(name: &str) -> bool {
    let binding = name.strip_prefix("let").or(name.strip_prefix("and"));
    let symbol = |c: char| c.is_ascii_punctuation() && !matches!(c, '_' | '\'');
    infix(name).is_some() || is_prefix(name) || binding.is_some_and(|rest| rest.starts_with(symbol))
}

/// How many operands a name takes when it is written as an operator.
fn arity(name: &str) -> Option<usize> {
    match name {
        "Array.set" => Some(3),
        "Array.get" | "String.get" => Some(2),
        "," | "::" | "<-" => None,
        _ if is_prefix(name) => Some(1),
        _ => infix(name).map(|_| 2),
    }
}

impl Certificate {
    /// If a term applies an operator to all its operands: the operator and the operands.
    pub(crate) fn operation(&self, mut term: TermId) -> Option<(&str, Vec<TermId>)> {
        let mut operands: Vec<TermId> = Vec::new();
        while let (Form::App, [function, operand], ..3) =
            (&self[term].form, &self[term].parts[..], operands.len())
        {
            operands.insert(0, *operand);
            term = *function;
        }
        match self[term].form {
            Form::Var(x) if arity(&self[x]) == Some(operands.len()) => Some((&self[x], operands)),
            _ => None,
        }
    }
}
