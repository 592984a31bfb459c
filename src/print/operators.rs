//! Applications, and the operators and indexing that are applications in the tables.

use super::formula::{Piece::*, relation, symbol};
use super::terms::{NOTHING, OPERATOR, Printed};
use super::{Kind, Piece, Printer};
use crate::ir::names::split_path;
use crate::ir::operators::{Precedence as P, infix, is_operator};
use crate::kernel::certificate::{Form, TermId};

/// A value's name as it stands alone: an operator is in parentheses.
pub(crate) fn value_name(kind: Kind, name: &str) -> Vec<Piece<'_>> {
    match split_path(name) {
        (path, short) if !path.is_empty() && is_operator(short) => {
            let path = Atom(kind, &name[..=path.len()]);
            [vec![path], value_name(kind, short)].concat()
        }
        _ if !is_operator(name) => vec![Atom(kind, name)],
        // A star beside a parenthesis would open or close a comment.
        _ if name.starts_with('*') || name.ends_with('*') => {
            vec![symbol("("), Space, symbol(name), Space, symbol(")")]
        }
        _ if name.starts_with(char::is_alphabetic) => {
            vec![symbol("("), Atom(Kind::Keyword, name), symbol(")")]
        }
        _ => vec![symbol("("), symbol(name), symbol(")")],
    }
}

/// An infix operator as a token.
pub(crate) fn sign(name: &str, level: P) -> Piece<'_> {
    let kind = match name {
        _ if name.starts_with(char::is_alphabetic) => Kind::Keyword,
        _ if matches!(level, P::Compare | P::Assign) => Kind::Relation,
        _ => Kind::Binary,
    };
    Atom(kind, name)
}

impl Printer<'_> {
    pub(super) fn application(
        &mut self,
        term: TermId,
        function: TermId,
        argument: TermId,
    ) -> Printed {
        let c = self.certificate;
        let operation = c.operation(term);
        match operation
            .as_ref()
            .map(|(name, operands)| (*name, &operands[..]))
        {
            Some((
                name @ ("Array.get" | "Array.set" | "String.get"),
                [subject, index, value @ ..],
            )) => {
                let [open, close] = if name == "String.get" {
                    ["[", "]"]
                } else {
                    ["(", ")"]
                };
                let index = [symbol(open), self.inner(*index), symbol(close)];
                self.access(*subject, &index, value.first().copied())
            }
            Some((name, [left, right])) => {
                self.infix(name, infix(name).unwrap_or(P::Compare), *left, *right)
            }
            Some((name, [operand])) => self.prefix(name, *operand),
            _ => {
                let hugs: bool = self.hugs_functions
                    && matches!(c[function].form, Form::Var(_))
                    && c[argument].form == Form::Fun;
                // Alone, a constructor would take the argument for its own.
                let function = match c[function].form {
                    Form::Construct(_) => Enclosed(self.term(function)),
                    _ => self.part(function, P::Apply, NOTHING),
                };
                let argument = self.part(argument, P::Postfix, NOTHING);
                let pieces: [Piece; 5] = match hugs {
                    true => [function, Open(2), Soft, Close, argument],
                    false => [function, Open(2), Line, argument, Close],
                };
                self.closed(P::Apply, &pieces)
            }
        }
    }

    pub(super) fn infix(&mut self, name: &str, level: P, left: TermId, right: TermId) -> Printed {
        let tighter = TIGHTER
            .into_iter()
            .find(|other| *other > level)
            .unwrap_or(P::Negate);
        let levels = if level.groups_right() {
            [tighter, level]
        } else {
            [level, tighter]
        };
        let left = self.part(left, levels[0], OPERATOR);
        let (right, swallows) = self.last(right, levels[1]);
        self.open(
            level,
            swallows,
            &[left, Space, sign(name, level), Open(0), Line, right, Close],
        )
    }

    fn prefix(&mut self, name: &str, operand: TermId) -> Printed {
        let form = &self.certificate[operand].form;
        // A sign before a number would become a part of it.
        if !matches!(name, "~-" | "~-." | "~+" | "~+.") || matches!(form, Form::Literal(_)) {
            let operand = self.part(operand, P::Atom, NOTHING);
            return self.closed(P::Prefix, &[symbol(name), operand]);
        }
        let (part, swallows) = self.last(operand, P::Apply);
        // Two signs together would be one operator.
        let bare = matches!((part, form), (Enclosed(_), _) | (_, Form::Var(_)));
        let pieces = [symbol(&name[1..])]
            .into_iter()
            .chain((!bare).then_some(Space));
        self.open(
            P::Negate,
            swallows,
            &pieces.chain([part]).collect::<Vec<Piece>>(),
        )
    }

    /// `subject.selector`, or `subject.selector <- value`.
    pub(super) fn access(
        &mut self,
        subject: TermId,
        selector: &[Piece],
        value: Option<TermId>,
    ) -> Printed {
        // The dot would be read as a part of a number or of a module's name.
        let subject = match self.ends_in_constant(subject) {
            true => Enclosed(self.term(subject)),
            false => self.part(subject, P::Postfix, NOTHING),
        };
        let place = [&[subject, symbol(".")], selector].concat();
        let Some(value) = value else {
            return self.closed(P::Postfix, &place);
        };
        let (value, swallows) = self.last(value, P::Assign);
        let assignment = [Space, relation("<-"), Open(2), Line, value, Close];
        self.open(P::Assign, swallows, &[&place[..], &assignment].concat())
    }

    fn ends_in_constant(&self, term: TermId) -> bool {
        let c = self.certificate;
        let last = match c.operation(term) {
            Some((_, operands)) if operands.len() == 1 => operands[0],
            _ => term,
        };
        match c[last].form {
            Form::Literal(text) => c[text].starts_with(|c: char| c.is_ascii_digit()),
            ref form => matches!(form, Form::Construct(_)),
        }
    }
}

/// The levels of infix operators above assignment, loosest first.
const TIGHTER: [P; 8] = [
    P::Or,
    P::And,
    P::Compare,
    P::Append,
    P::Cons,
    P::Add,
    P::Multiply,
    P::Power,
];
