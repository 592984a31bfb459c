//! The patterns that look like no expression.

use super::{Followers, OPERAND_ONLY, PrintedTerm};
use crate::ir::operators::Precedence;
use crate::ir::view::Pattern;
use crate::kernel::certificate::{NameId, TermId};
use crate::print::formula::Piece::{Atom, Soft, Space};
use crate::print::formula::{Kind, Piece, joined, keyword, relation, symbol};
use crate::print::names::{value_name, value_pieces};
use crate::print::printer::Printer;

/// `as` binds more loosely than `|`, and that more loosely than a comma. They borrow the two levels
/// of expressions that lie there.
const ALIAS: Precedence = Precedence::Sequence;
const ALTERNATIVES: Precedence = Precedence::If;

impl Printer<'_> {
    /// A pattern that has no reading as an expression.
    pub(super) fn pattern(&mut self, pattern: Pattern) -> PrintedTerm {
        match pattern {
            Pattern::Wildcard => self.closed_term(Precedence::Atom, &[Atom(Kind::Variable, "_")]),
            Pattern::Range { first, last } => self.range(first, last),
            Pattern::Or(alternatives) => self.alternatives(alternatives),
            Pattern::Alias { inner, name } => self.alias(inner, name),
            Pattern::Exception(inner) => self.word_and_operand(keyword("exception"), inner),
            _ => self.malformed(),
        }
    }

    /// `'a'..'z'`
    fn range(&mut self, first: TermId, last: TermId) -> PrintedTerm {
        let pieces = [self.delimited(first), symbol(".."), self.delimited(last)];
        self.closed_term(OPERAND_ONLY, &pieces)
    }

    /// `p | q | …`
    fn alternatives(&mut self, alternatives: &[TermId]) -> PrintedTerm {
        let alternatives = alternatives
            .iter()
            .map(|pattern| self.subterm(*pattern, Precedence::Or, Followers::NONE));
        let pieces: Vec<Piece> = joined(alternatives, &[Soft, relation("|"), Space]);
        self.closed_term(ALTERNATIVES, &pieces)
    }

    /// `inner as name`
    fn alias(&mut self, inner: TermId, name: NameId) -> PrintedTerm {
        let inner: Piece = self.subterm(inner, ALIAS, Followers::NONE);
        let name = value_name(&self.certificate[name]);
        let mut pieces: Vec<Piece> = vec![inner, Soft, keyword("as"), Space];
        pieces.extend(value_pieces(Kind::Variable, &name));
        self.closed_term(ALIAS, &pieces)
    }
}
