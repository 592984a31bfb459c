//! What OCaml's run time makes of a term, where that differs from what its form suggests.

use super::mode::Mode;
use crate::ir::view::Expr;
use crate::kernel::certificate::{Certificate, DataId, Head, Member, NameId, TermId, Type};
use crate::syntax::prelude::Namespace;
use crate::syntax::resolve::scope::{Meaning, Scope};
use crate::syntax::tree::Primitive;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

#[derive(Clone, Copy)]
pub(super) struct Representation<'r> {
    pub certificate: &'r Certificate,
    /// The scope at the `let rec`. No type is declared inside an expression, so it has them all.
    pub scope: &'r Scope,
    pub unboxed: &'r FxHashSet<DataId>,
    pub primitives: &'r BTreeMap<TermId, Primitive>,
}

impl<'r> Representation<'r> {
    /// A term without the annotations and binders of types around it, which do nothing at run time.
    fn bare_term(self, mut term: TermId) -> TermId {
        while let Expr::Annotated { inner, .. }
        | Expr::Exists { body: inner, .. }
        | Expr::Rigid { body: inner, .. } = self.certificate.expr(term)
        {
            term = inner;
        }
        term
    }

    pub fn bare(self, term: TermId) -> Expr<'r> {
        self.certificate.expr(self.bare_term(term))
    }

    fn primitive(self, term: TermId) -> Option<Primitive> {
        self.primitives.get(&self.bare_term(term)).copied()
    }

    /// If an application is `ref e`, `ref @@ e` or `e |> ref`, that `e`.
    pub fn referenced(self, function: TermId, argument: TermId) -> Option<TermId> {
        let is_ref = |term: TermId| self.primitive(term) == Some(Primitive::MakeReference);
        let Expr::Apply {
            function: operator,
            argument: left,
        } = self.certificate.expr(function)
        else {
            return is_ref(function).then_some(argument);
        };
        match self.primitive(operator)? {
            Primitive::Apply if is_ref(left) => Some(argument),
            Primitive::ReverseApply if is_ref(argument) => Some(left),
            _ => None,
        }
    }

    /// What a constructor does with its argument. An unboxed one is that argument.
    pub fn constructor_mode(self, constructor: NameId) -> Mode {
        match self.scope.meaning(Namespace::Value, constructor) {
            Meaning::Member(id) if self.unboxed.contains(&id) => Mode::Return,
            _ => Mode::Guard,
        }
    }

    /// What a record with these fields does with their values. One that has only floats holds them
    /// directly, and so must read them.
    pub fn record_mode(self, fields: &[NameId]) -> Mode {
        let is_float =
            |field: &Member| matches!(self.certificate[field.types[0]], Type::Con(Head::Float, _));
        match self.scope.meaning(Namespace::Field, fields[0]) {
            Meaning::Member(id) if self.unboxed.contains(&id) => Mode::Return,
            Meaning::Member(id) if self.certificate[id].members.iter().all(is_float) => Mode::Read,
            _ => Mode::Guard,
        }
    }
}
