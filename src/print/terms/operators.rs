//! Applications, and the operators and indexing that are applications in a certificate.

use super::{Followers, LastSubterm, PrintedTerm};
use crate::ir::operators::{Precedence, infix};
use crate::ir::view::Expr;
use crate::kernel::certificate::TermId;
use crate::print::formula::Piece::{Close, Enclosed, Line, Open, Soft, Space};
use crate::print::formula::{Piece, relation, symbol};
use crate::print::names::infix_sign;
use crate::print::printer::Printer;

/// The levels of the infix operators that bind more tightly than assignment, loosest first.
const INFIX_LEVELS: [Precedence; 8] = [
    Precedence::Or,
    Precedence::And,
    Precedence::Compare,
    Precedence::Append,
    Precedence::Cons,
    Precedence::Add,
    Precedence::Multiply,
    Precedence::Power,
];

/// The functions that a sign before an operand stands for: `-x` is `~- x`.
const SIGNS: [&str; 4] = ["~-", "~-.", "~+", "~+."];

impl Printer<'_> {
    /// `term`, which applies `function` to `argument`, as an operation if it is one.
    pub(super) fn application(
        &mut self,
        term: TermId,
        function: TermId,
        argument: TermId,
    ) -> PrintedTerm {
        let Some((operator, operands)) = self.certificate.operation(term) else {
            return self.call(function, argument);
        };
        match (operator, &operands[..]) {
            ("String.get", &[string, index]) => {
                let selector = [symbol("["), self.delimited(index), symbol("]")];
                self.access(string, &selector, None)
            }
            ("Array.get", &[array, index]) => self.array_access(array, index, None),
            ("Array.set", &[array, index, value]) => self.array_access(array, index, Some(value)),
            (_, &[left, right]) if let Some(precedence) = infix(operator) => {
                self.infix(operator, precedence, left, right)
            }
            (_, &[operand]) => self.prefix(operator, operand),
            _ => self.call(function, argument),
        }
    }

    /// `function argument`
    fn call(&mut self, function: TermId, argument: TermId) -> PrintedTerm {
        let callee: Option<Expr> = self.certificate.as_expr(function);
        let hugs_argument: bool = self.hugs_functions
            && matches!(callee, Some(Expr::Variable(_)))
            && matches!(
                self.certificate.as_expr(argument),
                Some(Expr::Lambda { .. })
            );
        let function: Piece = match callee {
            // Alone, a constructor would take the argument for its own.
            Some(Expr::Construct { .. }) => Enclosed(self.term(function)),
            _ => self.subterm(function, Precedence::Apply, Followers::NONE),
        };
        let argument: Piece = self.subterm(argument, Precedence::Postfix, Followers::NONE);
        let pieces: [Piece; 5] = if hugs_argument {
            [function, Open(2), Soft, Close, argument]
        } else {
            [function, Open(2), Line, argument, Close]
        };
        self.closed_term(Precedence::Apply, &pieces)
    }

    /// `left operator right`
    pub(super) fn infix(
        &mut self,
        operator: &str,
        precedence: Precedence,
        left: TermId,
        right: TermId,
    ) -> PrintedTerm {
        let next_level: Option<Precedence> =
            INFIX_LEVELS.into_iter().find(|level| *level > precedence);
        let tighter: Precedence = next_level.unwrap_or(Precedence::Negate);
        let (left_needs, right_needs) = if precedence.groups_right() {
            (tighter, precedence)
        } else {
            (precedence, tighter)
        };
        let left: Piece = self.subterm(left, left_needs, Followers::OPERATOR);
        let right: LastSubterm = self.last_subterm(right, right_needs);
        let sign: Piece = infix_sign(operator, precedence);
        let pieces = [left, Space, sign, Open(0), Line, right.piece, Close];
        self.open_term(precedence, right.swallows, &pieces)
    }

    /// `!operand`, or `-operand`.
    fn prefix(&mut self, operator: &str, operand: TermId) -> PrintedTerm {
        let expr: Option<Expr> = self.certificate.as_expr(operand);
        // A bare sign before a number would become a part of it.
        if !SIGNS.contains(&operator) || matches!(expr, Some(Expr::Literal(_))) {
            let operand: Piece = self.subterm(operand, Precedence::Atom, Followers::NONE);
            return self.closed_term(Precedence::Prefix, &[symbol(operator), operand]);
        }
        let operand: LastSubterm = self.last_subterm(operand, Precedence::Apply);
        let mut pieces: Vec<Piece> = vec![symbol(operator.trim_start_matches('~'))];
        // Any other operand may begin with a sign, and two signs together would be one operator.
        let may_touch: bool =
            matches!(operand.piece, Enclosed(_)) || matches!(expr, Some(Expr::Variable(_)));
        if !may_touch {
            pieces.push(Space);
        }
        pieces.push(operand.piece);
        self.open_term(Precedence::Negate, operand.swallows, &pieces)
    }

    /// `array.(index)`, or `array.(index) <- value`.
    fn array_access(&mut self, array: TermId, index: TermId, value: Option<TermId>) -> PrintedTerm {
        let selector = [symbol("("), self.delimited(index), symbol(")")];
        self.access(array, &selector, value)
    }

    /// `subject.selector`, or `subject.selector <- value`.
    pub(super) fn access(
        &mut self,
        subject: TermId,
        selector: &[Piece],
        value: Option<TermId>,
    ) -> PrintedTerm {
        let subject: Piece = if self.would_take_dot(subject) {
            Enclosed(self.term(subject))
        } else {
            self.subterm(subject, Precedence::Postfix, Followers::NONE)
        };
        let mut pieces: Vec<Piece> = [&[subject, symbol(".")], selector].concat();
        let Some(value) = value else {
            return self.closed_term(Precedence::Postfix, &pieces);
        };
        let value: LastSubterm = self.last_subterm(value, Precedence::Assign);
        pieces.extend([Space, relation("<-"), Open(2), Line, value.piece, Close]);
        self.open_term(Precedence::Assign, value.swallows, &pieces)
    }

    /// Whether a dot after a term would be read as a part of a number or of a module's name.
    fn would_take_dot(&self, term: TermId) -> bool {
        let last: TermId = match self.certificate.operation(term) {
            Some((_, operands)) if let [operand] = operands[..] => operand,
            _ => term,
        };
        match self.certificate.as_expr(last) {
            Some(Expr::Literal(text)) => {
                self.certificate[text].starts_with(|c: char| c.is_ascii_digit())
            }
            Some(Expr::Construct { .. }) => true,
            _ => false,
        }
    }
}
