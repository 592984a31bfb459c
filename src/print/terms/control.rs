//! Cases, conditionals, sequences and loops.

use super::{Followers, LastSubterm, OPERAND_ONLY, PrintedTerm, followers_of_item};
use crate::ir::operators::Precedence;
use crate::ir::view::{Case, Direction, Expr};
use crate::kernel::certificate::TermId;
use crate::print::formula::Piece::{Close, Indented, Line, Open, Part, Soft, Space};
use crate::print::formula::{Piece, keyword, punctuation, relation};
use crate::print::printer::Printer;

impl Printer<'_> {
    /// `pattern when guard -> body`, in which the body must not swallow `followers`.
    pub(super) fn case(&mut self, case: Case, followers: Followers) -> PrintedTerm {
        let mut pieces: Vec<Piece> = vec![self.delimited(case.pattern), Open(4)];
        if let Some(guard) = case.guard {
            let guard: Piece = self.subterm(guard, Precedence::Binder, Followers::OPERATOR);
            pieces.extend([Soft, keyword("when"), Space, guard]);
        }
        let body: Piece = self.subterm(case.body, Precedence::Binder, followers);
        pieces.extend([Space, self.style.arrow(), Line, body, Close]);
        self.closed_term(Precedence::Atom, &pieces)
    }

    /// `head case | case | …`
    pub(super) fn with_cases(&mut self, head: &[Piece], cases: &[TermId]) -> PrintedTerm {
        let mut items: Vec<Vec<Piece>> = Vec::with_capacity(cases.len());
        for (position, &term) in cases.iter().enumerate() {
            let followers: Followers = followers_of_item(position, cases.len(), Followers::BAR);
            let printed: PrintedTerm = match self.certificate.as_case(term) {
                Some(case) => self.case(case, followers),
                None => self.malformed(),
            };
            items.push(vec![Part(printed.formula)]);
        }
        let cases: Vec<Piece> = self.elidable_items(&items, &[Line, relation("|"), Space]);
        let pieces: Vec<Piece> = [&[Open(0)], head, &[Close, Indented], &cases].concat();
        let everything =
            Followers::OPERATOR | Followers::SEMICOLON | Followers::ELSE | Followers::BAR;
        self.open_term(OPERAND_ONLY, everything, &pieces)
    }

    /// `word subject with cases`
    pub(super) fn match_or_try(
        &mut self,
        word: &str,
        subject: TermId,
        cases: &[TermId],
    ) -> PrintedTerm {
        let subject: Piece = self.delimited(subject);
        let head = [
            keyword(word),
            Space,
            Open(2),
            subject,
            Close,
            Soft,
            keyword("with"),
        ];
        self.with_cases(&head, cases)
    }

    /// `if condition then … else …`
    pub(super) fn conditional(
        &mut self,
        condition: TermId,
        then_branch: TermId,
        else_branch: Option<TermId>,
    ) -> PrintedTerm {
        let branch = |word, indent, body| [Line, keyword(word), Space, Open(indent), body, Close];
        let condition: Piece = self.delimited(condition);
        let mut pieces: Vec<Piece> = vec![keyword("if"), Space, Open(2), condition, Close];
        let last: LastSubterm =
            self.last_subterm(else_branch.unwrap_or(then_branch), Precedence::Assign);
        let swallows: Followers = last.swallows | Followers::OPERATOR;
        let Some(else_branch) = else_branch else {
            pieces.extend(branch("then", 2, last.piece));
            return self.open_term(OPERAND_ONLY, swallows | Followers::ELSE, &pieces);
        };
        let then_branch: Piece = self.subterm(then_branch, Precedence::Assign, Followers::ELSE);
        pieces.extend(branch("then", 2, then_branch));
        // A chain of `else if` stays at one depth.
        let else_indent: u8 = match self.certificate.as_expr(else_branch) {
            Some(Expr::If { .. }) => 0,
            _ => 2,
        };
        pieces.extend(branch("else", else_indent, last.piece));
        self.open_term(OPERAND_ONLY, swallows, &pieces)
    }

    /// `first; second`
    pub(super) fn sequence(&mut self, first: TermId, second: TermId) -> PrintedTerm {
        let first: Piece = self.subterm(first, Precedence::If, Followers::SEMICOLON);
        let second: LastSubterm = self.last_subterm(second, Precedence::Sequence);
        let pieces = [first, punctuation(";"), Line, second.piece];
        self.open_term(Precedence::Sequence, second.swallows, &pieces)
    }

    /// `for index = from to … do body done`
    pub(super) fn for_loop(
        &mut self,
        index: TermId,
        from: TermId,
        direction: Direction,
        to: TermId,
        body: TermId,
    ) -> PrintedTerm {
        let direction: Piece = match direction {
            Direction::Up => keyword("to"),
            Direction::Down => keyword("downto"),
        };
        let mut head: Vec<Piece> = vec![keyword("for"), Space, self.delimited(index)];
        head.extend([Space, relation("="), Space, self.delimited(from)]);
        head.extend([Soft, direction, Space, self.delimited(to)]);
        self.do_done(&head, body)
    }

    /// `while condition do body done`
    pub(super) fn while_loop(&mut self, condition: TermId, body: TermId) -> PrintedTerm {
        let condition: Piece = self.delimited(condition);
        self.do_done(&[keyword("while"), Space, condition], body)
    }

    /// `head do body done`
    fn do_done(&mut self, head: &[Piece], body: TermId) -> PrintedTerm {
        let mut pieces: Vec<Piece> = [&[Open(2)], head, &[Space, keyword("do"), Close]].concat();
        pieces.extend([Indented, Open(2), self.delimited(body), Close]);
        pieces.extend([Line, keyword("done")]);
        self.closed_term(OPERAND_ONLY, &pieces)
    }
}
