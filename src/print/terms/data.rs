//! Tuples, lists, arrays, constructors and records.

use super::{Followers, OPERAND_ONLY, PrintedTerm, followers_of_item};
use crate::ir::operators::Precedence;
use crate::ir::view::Fields;
use crate::kernel::certificate::{NameId, TermId};
use crate::print::formula::Piece::{Atom, Close, Open, Soft, Space};
use crate::print::formula::{Kind, Piece, keyword, punctuation, relation, symbol};
use crate::print::names::member_name;
use crate::print::printer::Printer;
use std::borrow::Cow;

/// What stands between the items of a bracket.
#[derive(Clone, Copy)]
struct Separator {
    sign: &'static str,
    /// How tightly an item must bind.
    item_precedence: Precedence,
    /// What the sign is to the item before it.
    follower: Followers,
}

const COMMA: Separator = Separator {
    sign: ",",
    item_precedence: Precedence::Or,
    follower: Followers::OPERATOR,
};

const SEMICOLON: Separator = Separator {
    sign: ";",
    item_precedence: Precedence::If,
    follower: Followers::SEMICOLON,
};

impl Printer<'_> {
    /// `(a, b, …)`
    pub(super) fn tuple(&mut self, components: &[TermId]) -> PrintedTerm {
        let items: Vec<Vec<Piece>> = self.items(components, COMMA);
        self.bracketed(&[symbol("(")], &items, COMMA, ")")
    }

    /// `[a; b; …]`
    pub(super) fn list(&mut self, items: &[TermId]) -> PrintedTerm {
        if items.is_empty() {
            return self.closed_term(Precedence::Atom, &[symbol("[]")]);
        }
        let items: Vec<Vec<Piece>> = self.items(items, SEMICOLON);
        self.bracketed(&[symbol("[")], &items, SEMICOLON, "]")
    }

    /// `[|a; b; …|]`
    pub(super) fn array(&mut self, items: &[TermId]) -> PrintedTerm {
        let items: Vec<Vec<Piece>> = self.items(items, SEMICOLON);
        self.bracketed(&[symbol("[|")], &items, SEMICOLON, "|]")
    }

    /// `{x = a; …}`, or `{base with x = a; …}`.
    pub(super) fn record(&mut self, base: Option<TermId>, fields: Fields) -> PrintedTerm {
        let certificate = self.certificate;
        let mut opening: Vec<Piece> = vec![symbol("{")];
        if let Some(base) = base {
            let base: Piece = self.subterm(base, Precedence::Postfix, Followers::NONE);
            opening.extend([base, Space, keyword("with"), Soft]);
        }
        let names: Vec<Cow<str>> = fields
            .names
            .iter()
            .map(|name| member_name(&certificate[*name]))
            .collect();
        let mut items: Vec<Vec<Piece>> = self.items(fields.values, SEMICOLON);
        for (item, name) in items.iter_mut().zip(&names) {
            item.splice(
                ..0,
                [Atom(Kind::Variable, name), Space, relation("="), Space],
            );
        }
        self.bracketed(&opening, &items, SEMICOLON, "}")
    }

    /// `record.field`, or `record.field <- value`.
    pub(super) fn field(
        &mut self,
        record: TermId,
        field: NameId,
        value: Option<TermId>,
    ) -> PrintedTerm {
        let name: Cow<str> = member_name(&self.certificate[field]);
        self.access(record, &[Atom(Kind::Variable, &name)], value)
    }

    /// `None`, or `Some argument`.
    pub(super) fn construct(
        &mut self,
        constructor: NameId,
        argument: Option<TermId>,
    ) -> PrintedTerm {
        let name: Cow<str> = member_name(&self.certificate[constructor]);
        let word: Piece = Atom(Kind::Constant, &name);
        match argument {
            Some(argument) => self.word_and_operand(word, argument),
            None => self.closed_term(Precedence::Atom, &[word]),
        }
    }

    /// A constructor or a keyword with its one operand. It cannot be applied in turn.
    pub(super) fn word_and_operand(&mut self, word: Piece, operand: TermId) -> PrintedTerm {
        let operand: Piece = self.subterm(operand, Precedence::Postfix, Followers::NONE);
        self.closed_term(OPERAND_ONLY, &[word, Open(2), Soft, operand, Close])
    }

    /// The pieces of each item of a bracket.
    fn items<'a>(&mut self, terms: &[TermId], separator: Separator) -> Vec<Vec<Piece<'a>>> {
        let mut items: Vec<Vec<Piece>> = Vec::with_capacity(terms.len());
        for (position, &term) in terms.iter().enumerate() {
            let followers: Followers = followers_of_item(position, terms.len(), separator.follower);
            items.push(vec![self.subterm(
                term,
                separator.item_precedence,
                followers,
            )]);
        }
        items
    }

    fn bracketed(
        &mut self,
        opening: &[Piece],
        items: &[Vec<Piece>],
        separator: Separator,
        closing: &str,
    ) -> PrintedTerm {
        let items: Vec<Piece> = self.elidable_items(items, &[punctuation(separator.sign), Soft]);
        let pieces: Vec<Piece> = [opening, &[Open(1)], &items, &[Close, symbol(closing)]].concat();
        self.closed_term(Precedence::Atom, &pieces)
    }
}
