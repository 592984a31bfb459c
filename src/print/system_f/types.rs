//! System F's types as formulas. A row is built once for each way of naming its variables.

use super::SystemFPrinter;
use super::variables::{Naming, Reach};
use crate::base::stack::deep;
use crate::ir::conventions::ConcreteSyntax;
use crate::kernel::certificate::{NameId, TypeId};
use crate::kernel::system_f::Certificate;
use crate::kernel::system_f::certificate::Head;
use crate::kernel::system_f::types::{Facts, Types};
use crate::print::formula::Piece::{Enclosed, Space};
use crate::print::formula::{Formula, Kind, Piece, keyword, symbol};
use crate::print::names::type_name;
use crate::print::type_syntax::{PrintedType, TypePrecedence, TypeSyntax};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// The work of building one row, in comparisons of two names.
const WORK_PER_ROW: u64 = 100;

/// The types built so far.
pub(super) struct TypeMemo {
    /// The kernel's account of which variables each row can mention.
    table: Types,
    built: FxHashMap<(TypeId, Naming), BuiltType>,
    /// One formula for each name, so that a binder can find the parts that mention its variable.
    variables: FxHashMap<Rc<str>, Formula>,
}

/// A type that has a formula.
#[derive(Clone, Copy)]
struct BuiltType {
    printed: PrintedType,
    /// Whether it has a dot, as `Queue.t` does.
    names_module: bool,
}

impl BuiltType {
    fn without_module(printed: PrintedType) -> Self {
        Self {
            printed,
            names_module: false,
        }
    }
}

impl TypeMemo {
    pub fn new(certificate: &Certificate) -> Self {
        let mut table = Types::default();
        for ty in &certificate.types {
            table
                .add(certificate, ty)
                .expect("only well-formed types are printed");
        }
        Self {
            table,
            built: FxHashMap::default(),
            variables: FxHashMap::default(),
        }
    }

    pub fn forget(&mut self) {
        self.built = FxHashMap::default();
        self.variables = FxHashMap::default();
    }

    fn reach(&self, ty: TypeId) -> Reach {
        let Facts { free, loose, .. } = self.table.facts[ty.row()];
        Reach {
            free: free as usize,
            bound: loose as usize,
        }
    }
}

impl SystemFPrinter<'_> {
    /// Adds a variable to Δ, and returns its name.
    pub fn enter(&mut self, hint: NameId) -> Formula {
        let name: Rc<str> = self
            .scope
            .push_free(self.certificate.name(hint), &mut self.work);
        self.formulas.atom(Kind::TypeVariable, &name)
    }

    /// Takes the last variable out of Δ.
    pub fn leave(&mut self) {
        self.scope.pop_free();
    }

    /// The variables of Δ, outermost first.
    pub fn variables(&mut self) -> Vec<Formula> {
        let names = self.scope.free_names();
        names
            .map(|name| self.formulas.atom(Kind::TypeVariable, name))
            .collect()
    }

    /// A type that is well formed in the present Δ.
    pub fn ty(&mut self, ty: TypeId) -> Formula {
        self.built_type(ty).printed.formula
    }

    /// The τ of `λx:τ.`, in parentheses if it has a dot of its own.
    pub(super) fn type_before_dot(&mut self, ty: TypeId) -> Piece<'static> {
        let BuiltType {
            printed,
            names_module,
        } = self.built_type(ty);
        if names_module {
            Enclosed(printed.formula)
        } else {
            printed.at(TypePrecedence::Arrow)
        }
    }

    fn built_type(&mut self, ty: TypeId) -> BuiltType {
        let naming: Naming = self.scope.naming(self.types.reach(ty));
        if let Some(built) = self.types.built.get(&(ty, naming)) {
            return *built;
        }
        let built: BuiltType = deep(|| self.build_type(ty));
        self.types.built.insert((ty, naming), built);
        built
    }

    fn build_type(&mut self, ty: TypeId) -> BuiltType {
        self.work.done += WORK_PER_ROW;
        if self.work.is_exhausted() {
            return BuiltType::without_module(self.type_syntax().named("…", &[]));
        }
        let name: Rc<str> = match self.certificate.ty(ty) {
            (Head::Free(level), _) => self.scope.free_name(level),
            (Head::Bound(index), _) => self.scope.bound_name(index),
            (Head::Forall(_), _) => return self.forall(ty),
            (head, arguments) => return self.constructed_type(head, arguments),
        };
        BuiltType::without_module(PrintedType::atom(self.type_variable(name)))
    }

    fn type_variable(&mut self, name: Rc<str>) -> Formula {
        let new = |name: &Rc<str>| self.formulas.atom(Kind::TypeVariable, name);
        *self.types.variables.entry(name).or_insert_with_key(new)
    }

    /// An arrow, a product or a named type.
    fn constructed_type(&mut self, head: Head, arguments: &[TypeId]) -> BuiltType {
        let mut names_module = false;
        let mut parts: Vec<PrintedType> = Vec::with_capacity(arguments.len());
        for &argument in arguments {
            let built: BuiltType = self.built_type(argument);
            names_module |= built.names_module;
            parts.push(built.printed);
        }
        let printed: PrintedType = match (head, &parts[..]) {
            (Head::Named(name), _) => {
                let name = type_name(self.certificate.name(name), parts.len());
                names_module |= name.contains('.');
                self.type_syntax().application(&name, &parts)
            }
            (Head::Arrow, &[parameter, result]) => self.type_syntax().arrow(parameter, result),
            _ => self.type_syntax().product(&parts),
        };
        BuiltType {
            printed,
            names_module,
        }
    }

    /// A run of quantifiers, as `∀α β. τ`.
    fn forall(&mut self, mut ty: TypeId) -> BuiltType {
        let mut variables: Vec<Formula> = Vec::new();
        while let (Head::Forall(hint), &[body]) = self.certificate.ty(ty) {
            // The variables of one run differ from each other, even if the body omits some.
            let mut reach: Reach = self.types.reach(ty);
            reach.bound = reach.bound.max(variables.len());
            let name: Rc<str> =
                self.scope
                    .push_bound(self.certificate.name(hint), reach, &mut self.work);
            variables.push(self.type_variable(name));
            ty = body;
        }
        let body: BuiltType = self.built_type(ty);
        self.scope.pop_bound(variables.len());

        let sign: &[Piece] = match self.style.syntax {
            ConcreteSyntax::Ocaml => &[keyword("forall"), Space],
            _ => &[symbol("∀")],
        };
        let printed: PrintedType =
            self.type_syntax()
                .quantified(sign, &variables, body.printed.formula);
        BuiltType { printed, ..body }
    }

    fn type_syntax(&mut self) -> TypeSyntax<'_> {
        TypeSyntax {
            formulas: &mut self.formulas,
            style: self.style,
        }
    }
}
