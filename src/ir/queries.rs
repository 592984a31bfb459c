//! What is looked up in a certificate outside the kernel. Each query visits a shared row once.

use crate::kernel::certificate::{
    Binding, Certificate, ContextId, DataId, Form, Head, NameId, TermId, Type, TypeId,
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

    /// The variables of some types, quantified or not, in order of first appearance.
    pub(crate) fn variables_of(&self, roots: &[TypeId]) -> Vec<TypeId> {
        let mut seen: FxHashSet<TypeId> = Default::default();
        let mut pending: Vec<TypeId> = roots.iter().rev().copied().collect();
        let mut variables: Vec<TypeId> = Vec::new();
        while let Some(ty) = pending.pop() {
            match &self[ty] {
                _ if !seen.insert(ty) => {}
                Type::Var(_) => variables.push(ty),
                Type::Con(_, arguments) => pending.extend(arguments.iter().rev()),
                Type::Forall(_, body) => pending.push(*body),
            }
        }
        variables
    }

    /// The variables that `inner` has and its ancestor `outer` lacks, outermost first.
    pub(crate) fn bound_between(
        &self,
        outer: ContextId,
        inner: ContextId,
    ) -> Vec<(NameId, TypeId)> {
        let variable = |binding: &Binding| match *binding {
            Binding::Variable(x, scheme) => Some((x, scheme)),
            _ => None,
        };
        let bindings = self.between(outer, inner).into_iter();
        bindings.filter_map(variable).collect()
    }

    /// The variables that a scheme does not quantify, in order of first appearance.
    pub(crate) fn free_in(&self, scheme: TypeId) -> Vec<TypeId> {
        let (quantifiers, body) = self.scheme(scheme);
        let mut variables: Vec<TypeId> = self.variables_of(&[body]);
        variables.retain(|a| quantifiers.binary_search(a).is_err());
        variables
    }

    /// Whether a type refers to itself or to a later row, as some row of every cycle does.
    pub(crate) fn may_be_cyclic(&self) -> bool {
        self.types.iter().enumerate().any(|(row, ty)| {
            matches!(ty, Type::Con(_, arguments) if arguments.iter().any(|a| a.row() >= row))
        })
    }

    /// The declarations that a type mentions.
    pub(crate) fn heads_of(&self, ty: TypeId) -> Vec<DataId> {
        let mut seen: FxHashSet<TypeId> = FxHashSet::default();
        let mut pending: Vec<TypeId> = vec![ty];
        let mut heads: Vec<DataId> = Vec::new();
        while let Some(ty) = pending.pop() {
            if let Type::Con(head, arguments) = &self[ty] {
                pending.extend(arguments.iter().filter(|a| seen.insert(**a)));
                if let Head::Data(data) = head {
                    heads.push(*data);
                }
            }
        }
        heads
    }

    /// A type constructor as OCaml spells it.
    pub(crate) fn spelling(&self, head: Head) -> &str {
        match head {
            Head::Data(id) => &self[self[id].name],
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

impl Form {
    /// The annotation variables that it binds.
    pub(crate) fn bound_types(&self) -> &[TypeId] {
        use Form::*;
        match self {
            Let(vs) | LetRec(vs) | Exists(vs) | Scope(vs) | Rigid(vs) => vs,
            _ => &[],
        }
    }
}
