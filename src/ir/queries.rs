//! What is looked up in a certificate outside the kernel.

use crate::kernel::certificate::{
    Binding, Certificate, ContextId, DataId, Head, NameId, TermId, Type, TypeId,
};
use rustc_hash::FxHashSet;

impl Certificate {
    /// The terms directly inside a term, in reading order, for a walk that treats them all alike.
    pub(crate) fn children(&self, term: TermId) -> &[TermId] {
        &self[term].parts
    }

    pub(crate) fn is_covariant(&self, head: Head, position: usize) -> bool {
        self.variance(head, position).is_covariant()
    }

    /// The name that the author gave to a type variable, if it is one and has one.
    pub(crate) fn variable_hint(&self, variable: TypeId) -> Option<NameId> {
        match self[variable] {
            Type::Var(hint) => hint,
            Type::Con(..) | Type::Forall(..) => None,
        }
    }

    /// Visits some types and all that is inside them, from left to right. A shared row is visited
    /// once, so the types may be huge as trees, or cyclic.
    fn visit_types(&self, roots: &[TypeId], mut visit: impl FnMut(TypeId)) {
        let mut seen: FxHashSet<TypeId> = FxHashSet::default();
        let mut pending: Vec<TypeId> = roots.iter().rev().copied().collect();
        while let Some(ty) = pending.pop() {
            if !seen.insert(ty) {
                continue;
            }
            visit(ty);
            match &self[ty] {
                Type::Var(_) => {}
                Type::Con(_, arguments) => pending.extend(arguments.iter().rev()),
                Type::Forall(_, body) => pending.push(*body),
            }
        }
    }

    /// The variables of some types, quantified or not, in order of first appearance.
    pub(crate) fn variables_of(&self, roots: &[TypeId]) -> Vec<TypeId> {
        let mut variables: Vec<TypeId> = Vec::new();
        self.visit_types(roots, |ty| {
            if let Type::Var(_) = self[ty] {
                variables.push(ty);
            }
        });
        variables
    }

    /// The variables that a scheme does not quantify, in order of first appearance.
    pub(crate) fn free_in(&self, scheme: TypeId) -> Vec<TypeId> {
        let (quantifiers, body) = self.scheme(scheme);
        let mut variables: Vec<TypeId> = self.variables_of(&[body]);
        variables.retain(|variable| quantifiers.binary_search(variable).is_err());
        variables
    }

    /// The type constructors that some types mention, once each and in order of first appearance.
    pub(crate) fn constructors_of(&self, roots: &[TypeId]) -> Vec<Head> {
        let mut seen: FxHashSet<Head> = FxHashSet::default();
        let mut heads: Vec<Head> = Vec::new();
        self.visit_types(roots, |ty| {
            if let Type::Con(head, _) = self[ty]
                && seen.insert(head)
            {
                heads.push(head);
            }
        });
        heads
    }

    /// The declarations that a type mentions.
    pub(crate) fn heads_of(&self, ty: TypeId) -> Vec<DataId> {
        let mut declarations: Vec<DataId> = Vec::new();
        for head in self.constructors_of(&[ty]) {
            if let Head::Data(data) = head {
                declarations.push(data);
            }
        }
        declarations
    }

    /// Whether a type refers to itself or to a later row, as some row of every cycle does.
    pub(crate) fn may_be_cyclic(&self) -> bool {
        self.types.iter().enumerate().any(|(row, ty)| match ty {
            Type::Con(_, arguments) => arguments.iter().any(|argument| argument.row() >= row),
            Type::Var(_) | Type::Forall(..) => false,
        })
    }

    /// The variables that `inner` binds and its ancestor `outer` does not, each with its scheme,
    /// outermost first.
    pub(crate) fn bound_between(
        &self,
        outer: ContextId,
        inner: ContextId,
    ) -> Vec<(NameId, TypeId)> {
        let mut variables: Vec<(NameId, TypeId)> = Vec::new();
        for binding in self.between(outer, inner) {
            if let Binding::Variable(name, scheme) = *binding {
                variables.push((name, scheme));
            }
        }
        variables
    }

    /// A type constructor as OCaml spells it.
    pub(crate) fn spelling(&self, head: Head) -> &str {
        match head {
            Head::Data(data) => &self[self[data].name],
            Head::Arrow => "->",
            Head::Tuple => "tuple",
            Head::List => "list",
            Head::Array => "array",
            Head::Lazy => "lazy_t",
            Head::Unit => "unit",
            Head::Bool => "bool",
            Head::Int => "int",
            Head::Int32 => "int32",
            Head::Int64 => "int64",
            Head::Nativeint => "nativeint",
            Head::Float => "float",
            Head::Char => "char",
            Head::String => "string",
            Head::Symbol => "symbol",
            Head::Exn => "exn",
        }
    }
}
