//! What a context holds, as formulas: `x : σ`, exceptions, externals and type declarations.

use super::formula::Piece::{Atom, Close, Indented, Line, Open, Part, Soft, Space};
use super::formula::{Formula, Kind, Piece, Sort, keyword, punctuation, relation, symbol};
use super::names::{member_name, value_name, value_pieces};
use super::printer::Printer;
use super::type_syntax::{PrintedType, TypePrecedence};
use super::variables::VariableNames;
use crate::ir::conventions::ConcreteSyntax;
use crate::kernel::certificate::{
    DataId, Declaration, Head, Kind as DeclarationKind, Member, NameId, TypeId,
};
use crate::kernel::variance::Variance;
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::mem::take;

impl<'c> Printer<'c> {
    /// `x : σ`
    pub fn assumption(&mut self, name: NameId, ty: TypeId) -> Formula {
        let name: Cow<str> = value_name(&self.certificate[name]);
        let name: Vec<Piece> = match self.style.syntax {
            ConcreteSyntax::SExpressions => vec![Atom(Kind::Variable, &name)],
            _ => value_pieces(Kind::Variable, &name),
        };
        self.name_and_type(name, ty)
    }

    fn name_and_type(&mut self, mut pieces: Vec<Piece>, ty: TypeId) -> Formula {
        pieces.extend([
            Space,
            relation(":"),
            Space,
            Open(2),
            Part(self.ty(ty)),
            Close,
        ]);
        self.formulas.add(Sort::Plain, &pieces)
    }

    /// `external x : τ = "primitive"`. A certificate does not keep the name of the primitive.
    pub(super) fn external(&mut self, name: NameId, scheme: TypeId) -> Formula {
        self.name_implicit_scheme(scheme);
        let (_, body) = self.certificate.scheme(scheme);
        let name: Cow<str> = value_name(&self.certificate[name]);
        let mut pieces: Vec<Piece> = vec![keyword("external"), Space];
        pieces.extend(value_pieces(Kind::Variable, &name));
        pieces.extend([Space, relation(":"), Indented, Part(self.ty(body))]);
        pieces.extend([
            Space,
            relation("="),
            Space,
            Atom(Kind::Verbatim, "\"primitive\""),
        ]);
        self.formulas.add(Sort::Plain, &pieces)
    }

    /// `exception E of τ`
    pub fn exception(&mut self, name: NameId, arguments: &[TypeId]) -> Formula {
        let name: Cow<str> = member_name(&self.certificate[name]);
        let mut pieces: Vec<Piece> = vec![keyword("exception"), Space, Atom(Kind::Constant, &name)];
        self.push_constructor_arguments(arguments, &mut pieces);
        self.formulas.add(Sort::Plain, &pieces)
    }

    /// `type t = …`, and `and u = …` for each further member of the group, whose names then mean it.
    pub fn declarations(&mut self, group: &[DataId]) -> Vec<Formula> {
        // Inside a `nonrec` group, its names still mean the older types.
        let older: Vec<DataId> = self.older_namesakes(group);
        for &data in group.iter().chain(&older) {
            self.declare(data);
        }
        let mut keywords: &[Piece] = if older.is_empty() {
            &[keyword("type"), Space]
        } else {
            &[keyword("type"), Space, keyword("nonrec"), Space]
        };
        let further: &[Piece] = &[keyword("and"), Space];
        let mut formulas: Vec<Formula> = Vec::with_capacity(group.len());
        for &data in group {
            formulas.push(self.declaration(keywords, data));
            keywords = further;
        }
        for &data in group {
            self.declare(data);
        }
        // A type that was printed earlier may have a number now.
        self.types.forget();
        formulas
    }

    /// The types that a group mentions, and that have the name of one of its own.
    fn older_namesakes(&self, group: &[DataId]) -> Vec<DataId> {
        let certificate = self.certificate;
        let own: FxHashMap<NameId, DataId> = group
            .iter()
            .map(|&data| (certificate[data].name, data))
            .collect();
        let members = group.iter().flat_map(|&data| &certificate[data].members);
        members
            .flat_map(|member| &member.types)
            .flat_map(|&ty| certificate.heads_of(ty))
            .filter(|&data| {
                own.get(&certificate[data].name)
                    .is_some_and(|&new| new != data)
            })
            .collect()
    }

    /// `keywords ('a, 'b) t = …`
    fn declaration(&mut self, keywords: &[Piece], data: DataId) -> Formula {
        let declaration: &Declaration = &self.certificate[data];
        let name: Cow<str> = self.type_names.written(Head::Data(data));
        let mut pieces: Vec<Piece> = keywords.to_vec();
        let is_abstract: bool = declaration.kind == DeclarationKind::Abstract;
        // S-expressions have no form for a declaration, and their prelude's types are all abstract.
        if is_abstract && self.style.syntax == ConcreteSyntax::SExpressions {
            pieces.push(Atom(Kind::TypeName, &name));
            return self.formulas.add(Sort::Plain, &pieces);
        }

        // Parameters are local to their declaration, so each may begin with the first letter.
        let outer: VariableNames = take(&mut self.variables);
        self.types.forget();
        self.name_parameters(&declaration.parameters, &outer);
        let parameters: Vec<PrintedType> = (0..declaration.parameters.len())
            .map(|position| self.parameter(data, position))
            .collect();
        pieces.push(Part(self.type_syntax().named(&name, &parameters).formula));
        let member_names: Vec<Cow<str>> = declaration
            .members
            .iter()
            .map(|member| member_name(&self.certificate[member.name]))
            .collect();
        if !is_abstract {
            pieces.extend([Space, relation("="), Open(2)]);
            self.push_definition(declaration, &member_names, &mut pieces);
            pieces.push(Close);
        }
        self.variables = outer;
        self.formulas.add(Sort::Plain, &pieces)
    }

    fn name_parameters(&mut self, parameters: &[TypeId], outer: &VariableNames) {
        for &parameter in parameters {
            match outer.get(parameter).filter(|_| self.hints_as_written) {
                Some(name) if self.variables.is_free(&name) => self.name_variable(parameter, &name),
                Some(_) => {
                    self.name_afresh(parameter);
                }
                None => {
                    self.name_after_hint(parameter);
                }
            }
        }
    }

    /// A parameter, with its variance if no definition shows that.
    fn parameter(&mut self, data: DataId, position: usize) -> PrintedType {
        let declaration: &Declaration = &self.certificate[data];
        let variable: PrintedType = self.printed_type(declaration.parameters[position]);
        let sign: &str = match (
            declaration.kind,
            self.certificate.variance(Head::Data(data), position),
        ) {
            (DeclarationKind::Abstract, Variance::Covariant) => "+",
            (DeclarationKind::Abstract, Variance::Contravariant) => "-",
            _ => return variable,
        };
        PrintedType::atom(
            self.formulas
                .add(Sort::Plain, &[symbol(sign), Part(variable.formula)]),
        )
    }

    /// What follows the `=` of a declaration, given the name of each member.
    fn push_definition<'p>(
        &mut self,
        declaration: &Declaration,
        names: &'p [Cow<str>],
        pieces: &mut Vec<Piece<'p>>,
    ) where
        'c: 'p,
    {
        let members = declaration.members.iter().zip(names);
        match declaration.kind {
            DeclarationKind::Abstract => {}
            DeclarationKind::Abbreviation => {
                for &expansion in declaration.members.iter().flat_map(|member| &member.types) {
                    pieces.extend([Line, Part(self.ty(expansion))]);
                }
            }
            DeclarationKind::Record => {
                pieces.extend([Space, symbol("{")]);
                for (field, name) in members {
                    self.push_field(field, name, pieces);
                }
                pieces.extend([Soft, symbol("}")]);
            }
            DeclarationKind::Variant if names.is_empty() => pieces.extend([Space, symbol("|")]),
            DeclarationKind::Variant => {
                for (position, (constructor, name)) in members.enumerate() {
                    if position == 0 {
                        pieces.push(Indented);
                    } else {
                        pieces.extend([Line, relation("|"), Space]);
                    }
                    pieces.push(Atom(Kind::Constant, name));
                    self.push_constructor_arguments(&constructor.types, pieces);
                }
            }
        }
    }

    /// `mutable name : τ;`
    fn push_field(&mut self, field: &Member, name: &str, pieces: &mut Vec<Piece>) {
        pieces.push(Line);
        if field.mutable {
            pieces.extend([keyword("mutable"), Space]);
        }
        for &ty in &field.types {
            let typed: Formula = self.name_and_type(vec![Atom(Kind::Variable, name)], ty);
            pieces.extend([Part(typed), punctuation(";")]);
        }
    }

    /// ` of τ₁ × τ₂`, if there are any.
    fn push_constructor_arguments<'p>(&mut self, arguments: &[TypeId], pieces: &mut Vec<Piece<'p>>)
    where
        'c: 'p,
    {
        pieces.push(Open(4));
        let mut separator: Piece = keyword("of");
        for &argument in arguments {
            let argument: Piece = self.printed_type(argument).at(TypePrecedence::Application);
            pieces.extend([Space, separator, Soft, argument]);
            separator = self.style.times();
        }
        pieces.push(Close);
    }
}
