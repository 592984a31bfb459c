//! How long types and terms are when written out, and a shorter way to write a long term.

use super::prelude::*;

/// In nodes: the longest term that a call writes in full, and the longest part that a longer keeps.
const LONG: usize = 30;
const PART: usize = 12;

/// By row, for as many rows as have been asked about.
#[derive(Default)]
pub(super) struct Sizes {
    types: Vec<u32>,
    terms: Vec<u32>,
}

impl Run {
    /// A term as a call writes it. The outermost call has it in full. An inner one has `…` for the
    /// long parts of a long term, which its own calls go on to show.
    pub fn brief(&mut self, term: TermId, is_outermost: bool) -> TermId {
        match is_outermost || !self.narrator.speaking || self.term_size(term) <= LONG {
            true => term,
            false => self.elided(term, 3),
        }
    }

    /// An operator or a call of FL/R is several rows of the table: at most `rows` more are kept.
    fn elided(&mut self, term: TermId, rows: usize) -> TermId {
        let row: Term = self.tables[term].clone();
        let is_flr: bool = self.is_flr();
        let part = |(i, part): (usize, &TermId)| match (&row.form, &self.tables[*part].form) {
            _ if language::is_pattern(&row, i) => *part,
            (Form::App, Form::App) if i == 0 && rows > 0 && !is_flr => self.elided(*part, rows - 1),
            (Form::App, Form::Tuple) if i == 1 && is_flr => self.elided(*part, 0),
            (Form::Scope(_), _) => self.elided(*part, rows),
            _ => match self.term_size(*part) <= PART {
                true => *part,
                false => {
                    let ellipsis: NameId = self.tables.name("…");
                    self.tables.term(Form::Var(ellipsis), [])
                }
            },
        };
        let parts: Vec<TermId> = row.parts.iter().enumerate().map(part).collect();
        self.tables.term(row.form, parts)
    }

    /// The names and the nodes of types and terms in a line.
    pub fn size(&mut self, line: &Line) -> usize {
        let size = |piece: &Piece| match piece {
            Piece::Type(ty) => self.type_size(*ty),
            Piece::Term(term) => self.term_size(*term),
            Piece::Group(line) => self.size(line),
            Piece::List(_, items) => items.iter().map(|item| self.size(item)).sum(),
            Piece::Math(_) | Piece::Words(_) => 0,
            _ => 1,
        };
        line.0.iter().map(size).sum()
    }

    pub fn type_size(&mut self, ty: TypeId) -> usize {
        let sizes: &mut Vec<u32> = &mut self.sizes.types;
        for row in &self.tables.types[sizes.len()..] {
            let parts: &[TypeId] = match row {
                Type::Var(_) => &[],
                Type::Con(_, arguments) => arguments,
                Type::Forall(_, body) => std::slice::from_ref(body),
            };
            sizes.push(total(parts.iter().map(|part| sizes[part.row()])));
        }
        sizes[ty.row()] as usize
    }

    pub fn term_size(&mut self, term: TermId) -> usize {
        while let Some(row) = self.tables.terms.get(self.sizes.terms.len()) {
            let sizes: &[u32] = &self.sizes.terms;
            let mut size: u32 = total(row.parts.iter().map(|part| sizes[part.row()]));
            if let Form::Annot(ty) = row.form {
                size = size.saturating_add(self.type_size(ty) as u32);
            }
            self.sizes.terms.push(size);
        }
        self.sizes.terms[term.row()] as usize
    }
}

/// The size of a node with parts of these sizes.
fn total(parts: impl Iterator<Item = u32>) -> u32 {
    parts.fold(1, u32::saturating_add)
}
