//! Terms in ML's syntax, with only the parentheses that the grammar needs.
//!
//! A term is printed the same wherever it stands. It reports how tightly it binds and what its
//! right end would swallow, and the term around it decides whether to enclose it.
//!
//! This file has that machinery and chooses the form. The forms are in `binders`, `control`, `data`
//! and `operators`. A pattern is written like the expression of its shape, so `patterns` has only
//! the forms that no expression has.

mod binders;
mod control;
mod data;
mod operators;
mod patterns;

use super::formula::Piece::{Enclosed, Part};
use super::formula::{Formula, Kind, Piece, Sort, keyword, symbol};
use super::names::{literal_pieces, literal_precedence, value_name, value_pieces};
use super::printer::Printer;
use crate::base::stack::deep;
use crate::ir::conventions::ConcreteSyntax;
use crate::ir::operators::Precedence;
use crate::ir::view::Expr;
use crate::kernel::certificate::{NameId, TermId};
use std::ops::BitOr;

/// How many items of a list or cases of a `match` are shown before the rest may be elided as one.
const ITEMS_BEFORE_ELISION: usize = 3;

/// A set of tokens that may follow a term. `fun x -> x` swallows a `+ 1` after it, and `if a then b`
/// an `else`, so such a term needs parentheses before such a token.
#[derive(Clone, Copy, Debug)]
struct Followers(u8);

impl Followers {
    const NONE: Self = Self(0);
    const OPERATOR: Self = Self(1);
    const SEMICOLON: Self = Self(2);
    const ELSE: Self = Self(4);
    const BAR: Self = Self(8);

    fn intersects(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl BitOr for Followers {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// `fun`, `let`, `match`, `if` and `Some x` may be a right operand but never an argument. That is
/// how a negation binds.
const OPERAND_ONLY: Precedence = Precedence::Negate;

/// The formula of a term, and what decides whether it needs parentheses.
#[derive(Clone, Copy, Debug)]
pub(super) struct PrintedTerm {
    formula: Formula,
    precedence: Precedence,
    /// What would be taken for a part of it, were it to follow.
    swallows: Followers,
}

/// The subterm at the right end of a term.
struct LastSubterm {
    piece: Piece<'static>,
    /// What the whole term swallows because of it.
    swallows: Followers,
}

impl Printer<'_> {
    /// An expression, a pattern, a case or a phrase.
    pub fn term(&mut self, term: TermId) -> Formula {
        self.printed_term(term).formula
    }

    fn printed_term(&mut self, term: TermId) -> PrintedTerm {
        if let Some(printed) = self.terms.get(&term) {
            return *printed;
        }
        let printed: PrintedTerm = deep(|| self.build_term(term));
        self.terms.insert(term, printed);
        printed
    }

    fn build_term(&mut self, term: TermId) -> PrintedTerm {
        let certificate = self.certificate;
        if self.style.syntax == ConcreteSyntax::SExpressions {
            return PrintedTerm {
                formula: self.sexp_term(term),
                precedence: Precedence::Atom,
                swallows: Followers::NONE,
            };
        }
        if let Some(expr) = certificate.as_expr(term) {
            self.expression(term, expr)
        } else if let Some(pattern) = certificate.as_pattern(term) {
            self.pattern(pattern)
        } else if let Some(case) = certificate.as_case(term) {
            self.case(case, Followers::NONE)
        } else {
            self.top_level(certificate.top_level(term))
        }
    }

    fn expression(&mut self, term: TermId, expr: Expr) -> PrintedTerm {
        match expr {
            Expr::Variable(name) => self.variable(name),
            Expr::Literal(text) => self.literal(text),
            Expr::Lambda { parameter, body } => self.lambda(parameter, body),
            Expr::Function { cases } => self.with_cases(&[keyword("function")], cases),
            Expr::Apply { function, argument } => self.application(term, function, argument),
            Expr::Let { definitions, body } => self.let_in(definitions, body),
            Expr::LetException {
                name,
                arguments,
                body,
            } => self.let_exception(name, arguments, body),
            Expr::Match { subject, cases } => self.match_or_try("match", subject, cases),
            Expr::Try { body, cases } => self.match_or_try("try", body, cases),
            Expr::For {
                index,
                from,
                direction,
                to,
                body,
            } => self.for_loop(index, from, direction, to, body),
            Expr::Annotated { inner, ty } => self.annotated(term, inner, ty),
            Expr::Exists {
                variables,
                body,
                is_implicit: true,
            } => self.implicit_scope(variables, body),
            Expr::Exists {
                variables, body, ..
            } => self.exists(variables, body),
            Expr::Rigid { variables, body } => self.rigid(variables, body),
            Expr::If {
                condition,
                then_branch,
                else_branch,
            } => self.conditional(condition, then_branch, else_branch),
            Expr::Sequence { first, second } => self.sequence(first, second),
            Expr::While { condition, body } => self.while_loop(condition, body),
            Expr::Assert(condition) => self.word_and_operand(keyword("assert"), condition),
            Expr::Lazy(inner) => self.word_and_operand(keyword("lazy"), inner),
            Expr::Tuple(components) => self.tuple(components),
            Expr::List(items) => self.list(items),
            Expr::Cons { head, tail } => self.infix("::", Precedence::Cons, head, tail),
            Expr::Array(items) => self.array(items),
            Expr::Construct {
                constructor,
                argument,
            } => self.construct(constructor, argument),
            Expr::Record(fields) => self.record(None, fields),
            Expr::Update { base, fields } => self.record(Some(base), fields),
            Expr::Field { record, field } => self.field(record, field, None),
            Expr::SetField {
                record,
                field,
                value,
            } => self.field(record, field, Some(value)),
        }
    }

    fn variable(&mut self, name: NameId) -> PrintedTerm {
        let kind: Kind = self.kind_of_value(name);
        let text = value_name(&self.certificate[name]);
        self.closed_term(Precedence::Atom, &value_pieces(kind, &text))
    }

    /// The prelude's values are set in another font than the program's.
    pub(super) fn kind_of_value(&self, name: NameId) -> Kind {
        if self.usage.is_constant(name) {
            Kind::Constant
        } else {
            Kind::Variable
        }
    }

    fn literal(&mut self, text: NameId) -> PrintedTerm {
        let text: &str = &self.certificate[text];
        self.closed_term(literal_precedence(text), &literal_pieces(text))
    }

    /// A form with the wrong number of parts, which only an unchecked certificate can have.
    fn malformed(&mut self) -> PrintedTerm {
        self.closed_term(Precedence::Atom, &[symbol("?")])
    }

    /// A subterm that must bind at least as tightly as `needed`, and swallow none of `followers`.
    fn subterm(
        &mut self,
        term: TermId,
        needed: Precedence,
        followers: Followers,
    ) -> Piece<'static> {
        let printed: PrintedTerm = self.printed_term(term);
        if printed.precedence < needed || printed.swallows.intersects(followers) {
            Enclosed(printed.formula)
        } else {
            Part(printed.formula)
        }
    }

    /// A subterm between keywords or brackets, which needs no parentheses.
    fn delimited(&mut self, term: TermId) -> Piece<'static> {
        Part(self.term(term))
    }

    /// The subterm that a term ends with, which must bind at least as tightly as `needed`.
    fn last_subterm(&mut self, term: TermId, needed: Precedence) -> LastSubterm {
        let piece: Piece = self.subterm(term, needed, Followers::NONE);
        let swallows: Followers = match piece {
            Enclosed(_) => Followers::NONE,
            _ => self.printed_term(term).swallows,
        };
        LastSubterm { piece, swallows }
    }

    /// A term that swallows nothing.
    fn closed_term(&mut self, precedence: Precedence, pieces: &[Piece]) -> PrintedTerm {
        self.open_term(precedence, Followers::NONE, pieces)
    }

    fn open_term(
        &mut self,
        precedence: Precedence,
        swallows: Followers,
        pieces: &[Piece],
    ) -> PrintedTerm {
        let formula: Formula = self.formulas.add(Sort::Term, pieces);
        PrintedTerm {
            formula,
            precedence,
            swallows,
        }
    }

    /// Items with a separator. After every few, the rest is a formula of its own, so that it can be
    /// elided as one.
    fn elidable_items<'a>(
        &mut self,
        items: &[Vec<Piece<'a>>],
        separator: &[Piece<'a>],
    ) -> Vec<Piece<'a>> {
        let mut rest: Vec<Piece> = Vec::new();
        for chunk in items.chunks(ITEMS_BEFORE_ELISION).rev() {
            let mut pieces: Vec<Piece> = chunk.join(separator);
            if !rest.is_empty() {
                pieces.extend(separator);
                pieces.push(Part(self.formulas.add(Sort::Term, &rest)));
            }
            rest = pieces;
        }
        rest
    }
}

/// What follows the item at a position of a list: the separator, unless the item is the last.
fn followers_of_item(position: usize, count: usize, separator: Followers) -> Followers {
    if position + 1 < count {
        separator
    } else {
        Followers::NONE
    }
}
