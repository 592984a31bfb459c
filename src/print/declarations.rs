//! What a context holds, as formulas: `x : σ`, exceptions and type declarations.

use super::formula::{Piece::*, keyword, punctuation, relation, symbol};
use super::operators::value_name;
use super::types::{self, Level};
use super::{Formula, Kind, Piece, Printer, Sort};
use crate::kernel::certificate::{self, DataId, Declaration, NameId, TypeId};
use rustc_hash::FxHashMap;

impl<'c> Printer<'c> {
    /// `x : σ`
    pub fn assumption(&mut self, name: NameId, ty: TypeId) -> Formula {
        let c = self.certificate;
        let mut pieces: Vec<Piece> = match self.dialect {
            Some(_) => vec![Atom(Kind::Variable, &c[name])],
            None => value_name(Kind::Variable, &c[name]),
        };
        let ty = Part(self.ty(ty));
        pieces.extend([Space, relation(":"), Space, Open(2), ty, Close]);
        self.formulas.add(Sort::Plain, &pieces)
    }

    /// `exception E of τ`
    pub fn exception(&mut self, name: NameId, arguments: &[TypeId]) -> Formula {
        let pieces = [
            &[keyword("exception"), Space],
            &self.constructor(name, arguments)[..],
        ]
        .concat();
        self.formulas.add(Sort::Plain, &pieces)
    }

    /// `type t = …`, and `and u = …` for each further member of the group, which becomes visible.
    pub fn declarations(&mut self, group: &[DataId]) -> Vec<Formula> {
        let c = self.certificate;
        // Only a `nonrec` declaration can mention an older type of its own name.
        let own: FxHashMap<NameId, DataId> = group.iter().map(|new| (c[*new].name, *new)).collect();
        let is_hidden = |data: &DataId| own.get(&c[*data].name).is_some_and(|new| new != data);
        let members = group.iter().flat_map(|data| &c[*data].members);
        let types = members.flat_map(|member| &member.types);
        let older: Vec<DataId> = types
            .flat_map(|ty| c.heads_of(*ty))
            .filter(is_hidden)
            .collect();
        group.iter().for_each(|data| self.declare(*data));
        older.iter().for_each(|data| self.declare(*data));
        let first: &[Piece] = match older.is_empty() {
            true => &[keyword("type"), Space],
            false => &[keyword("type"), Space, keyword("nonrec"), Space],
        };
        let further: &[Piece] = &[keyword("and"), Space];
        let lead = |i: usize| if i == 0 { first } else { further };
        let each = group.iter().enumerate();
        let formulas = each
            .map(|(i, data)| self.declaration(lead(i), *data))
            .collect();
        group.iter().for_each(|data| self.declare(*data));
        self.types.forget();
        formulas
    }

    fn declaration(&mut self, lead: &[Piece], data: DataId) -> Formula {
        let c = self.certificate;
        let declaration = &c[data];
        if self.dialect.is_some() && declaration.kind == certificate::Kind::Abstract {
            let name = Atom(Kind::TypeName, &c[declaration.name]);
            return self.formulas.add(Sort::Plain, &[lead, &[name]].concat());
        }
        // Parameters are local to their declaration, so each may begin with the first letter.
        let outer = std::mem::take(&mut self.variables);
        self.types.forget();
        let mut parameters: Vec<types::Printed> = Vec::new();
        for parameter in &declaration.parameters {
            match outer.get(*parameter).filter(|_| self.hints_as_written) {
                Some(name) => self.name_variable(*parameter, &name),
                None => drop(self.hinted(*parameter)),
            }
        }
        for (i, parameter) in declaration.parameters.iter().enumerate() {
            let mut printed = self.typed(*parameter);
            let sign: &str = if declaration.covariant[i] { "+" } else { "-" };
            if declaration.covariant[i] != declaration.contravariant[i]
                && declaration.kind == certificate::Kind::Abstract
            {
                printed.0 = self
                    .formulas
                    .add(Sort::Plain, &[symbol(sign), Part(printed.0)]);
            }
            parameters.push(printed);
        }
        let mut pieces: Vec<Piece> = lead.to_vec();
        pieces.push(Part(self.named(&c[declaration.name], &parameters).0));
        if declaration.kind != certificate::Kind::Abstract {
            pieces.extend([Space, relation("="), Open(2)]);
            pieces.extend(self.members(declaration));
            pieces.push(Close);
        }
        self.variables = outer;
        self.formulas.add(Sort::Plain, &pieces)
    }

    /// What follows the `=` of a declaration.
    fn members(&mut self, declaration: &Declaration) -> Vec<Piece<'c>> {
        use certificate::Kind::*;
        let mut pieces: Vec<Piece> = Vec::new();
        for (i, member) in declaration.members.iter().enumerate() {
            match (declaration.kind, &member.types[..]) {
                (Record, [ty]) => {
                    if i == 0 {
                        pieces.extend([Space, symbol("{")]);
                    }
                    pieces.push(Line);
                    if member.mutable {
                        pieces.extend([keyword("mutable"), Space]);
                    }
                    pieces.extend([Part(self.assumption(member.name, *ty)), punctuation(";")]);
                }
                (Abbreviation, [ty]) => pieces.extend([Line, Part(self.ty(*ty))]),
                _ => {
                    match i {
                        0 => pieces.push(Indented),
                        _ => pieces.extend([Line, relation("|"), Space]),
                    }
                    pieces.extend(self.constructor(member.name, &member.types));
                }
            }
        }
        match declaration.kind {
            Record => pieces.extend([Soft, symbol("}")]),
            Variant if declaration.members.is_empty() => pieces.extend([Space, symbol("|")]),
            _ => {}
        }
        pieces
    }

    fn constructor(&mut self, name: NameId, arguments: &[TypeId]) -> Vec<Piece<'c>> {
        let times: Piece = self.notation.times();
        let mut pieces: Vec<Piece> = vec![Atom(Kind::Constant, &self.certificate[name]), Open(4)];
        for (i, argument) in arguments.iter().enumerate() {
            let word = if i == 0 { keyword("of") } else { times };
            pieces.extend([Space, word, Soft, self.typed(*argument).at(Level::Applied)]);
        }
        pieces.push(Close);
        pieces
    }
}
