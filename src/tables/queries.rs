//! What those who show a certificate look up in it. Each query visits a shared row once.

use crate::kernel::certificate::{
    Binding, Certificate, ContextId, DataId, Head, NameId, Type, TypeId,
};
use rustc_hash::FxHashSet;

impl Certificate {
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

    /// What each variable of `general` stands for in `instance`, in order of first appearance.
    pub(crate) fn images(&self, general: TypeId, instance: TypeId) -> Vec<(TypeId, TypeId)> {
        let mut seen: FxHashSet<TypeId> = FxHashSet::default();
        let mut pending: Vec<(TypeId, TypeId)> = vec![(general, instance)];
        let mut images: Vec<(TypeId, TypeId)> = Vec::new();
        while let Some((general, instance)) = pending.pop() {
            match (&self[general], &self[instance]) {
                _ if !seen.insert(general) => {}
                (Type::Con(_, these), Type::Con(_, those)) => {
                    pending.extend(these.iter().copied().zip(those.iter().copied()).rev());
                }
                (Type::Var(_), _) => images.push((general, instance)),
                _ => {}
            }
        }
        images
    }

    /// Whether a type refers to itself or to a later row, as some row of every cycle does.
    pub(crate) fn may_be_cyclic(&self) -> bool {
        self.types.iter().enumerate().any(|(row, ty)| {
            matches!(ty, Type::Con(_, arguments) if arguments.iter().any(|a| a.row() >= row))
        })
    }

    /// The declarations that a type mentions.
    pub(super) fn heads_of(&self, ty: TypeId) -> Vec<DataId> {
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
