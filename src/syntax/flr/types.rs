//! Written types: those of the prelude, of `--assume`, of `--expect` and of outlines.
//!
//! A procedure takes one tuple, so `(-> (int int) int)` is an arrow from a pair, and procedures of
//! different arities have different types.

use super::lower::{Lowered, Lowering, malformed};
use super::read::{Datum, Rule, read};
use crate::base::error::Error;
use crate::base::stack::deep;
use crate::ir::derived::BASE_TYPES;
use crate::kernel::certificate::*;
use crate::syntax::{Claim, TypeNames};
use typed_arena::Arena;

impl Lowering<'_> {
    pub(super) fn procedure(&mut self, parameters: Vec<TypeId>, result: TypeId) -> TypeId {
        let parameters: TypeId = self.tables.con(Head::Tuple, parameters);
        self.tables.arrow(parameters, result)
    }

    /// A type that the kernel does not have built in, which is assumed when first mentioned.
    pub(super) fn abstract_type(&mut self, text: &str, arity: usize, covariant: bool) -> Head {
        let name: NameId = self.tables.name(text);
        if let Some(row) = self.tables.declarations.iter().position(|d| d.name == name) {
            return Head::Data(DataId(row as u32));
        }
        let parameters: Vec<TypeId> = (0..arity).map(|_| self.tables.variable(None)).collect();
        let id: DataId = self.tables.declaration(Declaration {
            name,
            parameters,
            covariant: vec![covariant; arity],
            contravariant: vec![false; arity],
            kind: Kind::Abstract,
            members: Vec::new(),
        });
        self.assumption(Binding::Data(id));
        Head::Data(id)
    }

    /// The constructor of this name, and its arity if it has one.
    pub(super) fn constructor(&mut self, word: &str) -> Option<(Head, Option<usize>)> {
        Some(match word {
            "tupleof" | "tuple-of" => (Head::Tuple, None),
            "listof" | "list-of" => (Head::List, Some(1)),
            "pairof" | "pair-of" => (self.abstract_type("pairof", 2, true), Some(2)),
            "cellof" | "cell-of" => (self.abstract_type("cellof", 1, false), Some(1)),
            "commof" | "comm-of" => (self.abstract_type("commof", 1, false), Some(1)),
            _ => return None,
        })
    }

    fn type_variable(&mut self, datum: &Datum, names: &mut TypeNames) -> Lowered<TypeId> {
        let is_base = |word: &&str| BASE_TYPES.iter().any(|(name, _)| name == word);
        let word: Option<&str> = datum.word().filter(|word| !is_base(word));
        let word: &str = word.ok_or_else(|| malformed(datum, "a type variable"))?;
        let name: NameId = self.tables.name(word);
        Ok(names.variable(&mut self.tables, name))
    }

    fn types(&mut self, data: &[Datum], names: &mut TypeNames) -> Lowered<Vec<TypeId>> {
        data.iter().map(|ty| deep(|| self.ty(ty, names))).collect()
    }

    fn ty(&mut self, datum: &Datum, names: &mut TypeNames) -> Lowered<TypeId> {
        let Some([head, parts @ ..]) = datum.list() else {
            let word: &str = datum.word().ok_or_else(|| malformed(datum, "a type"))?;
            let abbreviation = (self.tables.find_name(word)).and_then(|x| names.abbreviation(x));
            return match (BASE_TYPES.iter().find(|base| base.0 == word), abbreviation) {
                (Some((_, head)), _) => Ok(self.tables.con(*head, [])),
                (_, Some(row)) => Ok(row),
                _ => self.type_variable(datum, names),
            };
        };
        match (head.word().unwrap_or(""), parts) {
            ("->", [parameters, result]) if let Some(parameters) = parameters.list() => {
                let parameters: Vec<TypeId> = self.types(parameters, names)?;
                let result: TypeId = deep(|| self.ty(result, names))?;
                Ok(self.procedure(parameters, result))
            }
            ("->", _) => Err(malformed(datum, "(-> (T ...) T)")),
            ("generic", _) => Err(Error::ill_typed(
                datum.span,
                "a schema cannot stand inside a type",
            )),
            ("recof", [variable, body]) => {
                let variable: TypeId = self.type_variable(variable, names)?;
                let body: TypeId = deep(|| self.ty(body, names))?;
                self.tables.knot(variable, body, datum.span)
            }
            (word, _) => match self.constructor(word) {
                Some((_, Some(arity))) if arity != parts.len() => {
                    Err(malformed(datum, &format!("({word}{})", " T".repeat(arity))))
                }
                Some((head, _)) => {
                    let arguments: Vec<TypeId> = self.types(parts, names)?;
                    Ok(self.tables.con(head, arguments))
                }
                None => Err(malformed(
                    head,
                    "->, pairof, listof, cellof, tupleof or commof",
                )),
            },
        }
    }

    /// A schema's quantifiers, and its body.
    pub(super) fn scheme(
        &mut self,
        datum: &Datum,
        names: &mut TypeNames,
    ) -> Lowered<(Vec<TypeId>, TypeId)> {
        match datum.list() {
            Some([head, rest @ ..]) if head.word() == Some("generic") => {
                let [variables, body] = rest else {
                    return Err(malformed(datum, "(generic (I ...) T)"));
                };
                let variables =
                    (variables.list()).ok_or_else(|| malformed(variables, "(I ...)"))?;
                let each = variables.iter().map(|a| self.type_variable(a, names));
                Ok((each.collect::<Lowered<_>>()?, self.ty(body, names)?))
            }
            _ => Ok((Vec::new(), self.ty(datum, names)?)),
        }
    }

    /// A schema with every variable quantified.
    pub(super) fn closed_scheme(&mut self, datum: &Datum) -> Lowered<TypeId> {
        let (_, body) = self.scheme(datum, &mut TypeNames::default())?;
        Ok(self.closure(body))
    }

    pub(super) fn closure(&mut self, ty: TypeId) -> TypeId {
        let variables: Vec<TypeId> = self.tables.variables_of(&[ty]);
        self.tables.forall(variables, ty)
    }

    /// `x : σ, …`. A variable that σ does not quantify is rigid, and one name is one variable.
    pub(super) fn assume(&mut self, text: &str, rigid: &mut TypeNames) -> Lowered<()> {
        let arena = Arena::new();
        let data: &[Datum] = read(Rule::assumptions, text, &arena, &self.options.limits)?;
        for [name, written] in data.as_chunks::<2>().0 {
            let name: NameId = self.identifier(name)?;
            let (quantifiers, body) = self.scheme(written, rigid)?;
            // A quantifier has a row of its own, since another assumption may have its name free.
            let own: Vec<TypeId> =
                (quantifiers.iter().map(|_| self.tables.variable(None))).collect();
            let body: TypeId = self.tables.replaced(body, &quantifiers, &own);
            for variable in self.tables.variables_of(&[body]) {
                if !own.contains(&variable) {
                    self.assumption(Binding::Meaning(variable, variable));
                }
            }
            let scheme: TypeId = self.tables.forall(own, body);
            self.assumption(Binding::Variable(name, scheme));
            self.bound.enter(name);
        }
        Ok(())
    }

    pub(super) fn claims(&mut self, text: &str) -> Lowered<Vec<Claim>> {
        let arena = Arena::new();
        let data: &[Datum] = read(Rule::assumptions, text, &arena, &self.options.limits)?;
        let claim = |[name, written]: &[Datum; 2]| {
            Ok(Claim {
                name: name.word().unwrap_or("-").into(),
                scheme: Ok(self.closed_scheme(written)?),
                span: written.span,
            })
        };
        data.as_chunks::<2>().0.iter().map(claim).collect()
    }
}
