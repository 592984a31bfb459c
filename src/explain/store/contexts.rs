//! Typing contexts: extending them, searching them, and substituting in them.

use super::{Store, TypedName};
use crate::ir::substitution::Substitution;
use crate::kernel::certificate::{Binding, Certificate, ContextId, NameId, Type, TypeId};
use rustc_hash::FxHashSet;

/// How many bindings a look-up passes in about the time of one visit to a type.
const BINDINGS_A_VISIT: usize = 4;

impl Store {
    /// Γ and one more binding. Equal contexts are one row, so that the trace gives them one name.
    pub fn extend(&mut self, parent: ContextId, binding: Binding) -> ContextId {
        let key = (parent, open_type(&binding));
        let siblings: &mut Vec<ContextId> = self.extensions.entry(key).or_default();
        self.budget.spend(1);
        self.budget.spend_on_search(siblings.len());
        let is_same = |sibling: &&ContextId| self.tables[**sibling].binding == binding;
        if let Some(known) = siblings.iter().rfind(is_same) {
            return *known;
        }
        let context: ContextId = self.tables.context(parent, binding);
        siblings.push(context);
        context
    }

    /// Γ, x₁ : σ₁, …, xₙ : σₙ
    pub fn bind(&mut self, mut context: ContextId, names: &[TypedName]) -> ContextId {
        for typed in names {
            context = self.extend(context, Binding::Variable(typed.name, typed.ty));
        }
        context
    }

    /// Γ(x)
    pub fn lookup(&mut self, context: ContextId, name: NameId) -> Option<TypeId> {
        let mut searched: usize = 0;
        let scheme: Option<TypeId> = innermost_first(&self.tables, context)
            .inspect(|_| searched += 1)
            .find_map(|binding| scheme_of(binding, name));
        self.budget.spend(searched / BINDINGS_A_VISIT);
        scheme
    }

    /// The type that a variable of an annotation stands for, if the context says.
    pub fn meaning(&mut self, context: ContextId, variable: TypeId) -> Option<TypeId> {
        // A context is a later row than its parent, so its row bounds its length.
        self.budget.spend_on_search(context.row());
        innermost_first(&self.tables, context).find_map(|binding| match *binding {
            Binding::Meaning(bound, ty) if bound == variable => Some(ty),
            _ => None,
        })
    }

    /// SΓ
    pub fn apply_to_context(
        &mut self,
        substitution: &Substitution,
        context: ContextId,
    ) -> ContextId {
        if substitution.is_empty() {
            return context;
        }
        let bindings: Vec<&Binding> = self.tables.between(ContextId::EMPTY, context);
        let types: Vec<TypeId> = bindings.iter().copied().filter_map(open_type).collect();
        let mut bindings: Vec<Binding> = bindings.into_iter().cloned().collect();
        let mut images = self.apply_to_all(substitution, &types).into_iter();

        // The bindings before the first that changes keep their rows, and so their names.
        let mut unchanged: usize = bindings.len();
        for (position, binding) in bindings.iter_mut().enumerate() {
            if let Some(ty) = open_type(binding)
                && let Some(image) = images.next()
                && image != ty
            {
                *binding = with_open_type(binding, image);
                unchanged = unchanged.min(position);
            }
        }
        let mut result: ContextId = context;
        for _ in unchanged..bindings.len() {
            result = self.tables[result].parent;
        }
        for binding in bindings.drain(unchanged..) {
            result = self.extend(result, binding);
        }
        result
    }

    /// ftv(SΓ)
    pub fn free_in_context(
        &mut self,
        substitution: &Substitution,
        context: ContextId,
    ) -> FxHashSet<TypeId> {
        let free: Vec<TypeId> = free_variables(&self.tables, context);
        self.budget.spend(context.row() + free.len());
        let images: Vec<TypeId> = self.apply_to_all(substitution, &free);
        self.variables(&images).into_iter().collect()
    }
}

/// Γ(x), in any tables.
pub(crate) fn lookup(
    certificate: &Certificate,
    context: ContextId,
    name: NameId,
) -> Option<TypeId> {
    innermost_first(certificate, context).find_map(|binding| scheme_of(binding, name))
}

/// ftv(Γ), in any tables. A variable may be listed more than once.
pub(crate) fn free_variables(certificate: &Certificate, context: ContextId) -> Vec<TypeId> {
    let (schemes, types): (Vec<TypeId>, Vec<TypeId>) = certificate
        .between(ContextId::EMPTY, context)
        .into_iter()
        .filter_map(open_type)
        .partition(|ty| matches!(certificate[*ty], Type::Forall(..)));
    // The types can share one walk, but each scheme has quantifiers of its own to leave out.
    let mut free: Vec<TypeId> = certificate.variables_of(&types);
    for scheme in schemes {
        free.extend(certificate.free_in(scheme));
    }
    free
}

/// The type in a binding that may have free variables. Those of the prelude have none.
pub(crate) fn open_type(binding: &Binding) -> Option<TypeId> {
    match *binding {
        Binding::Variable(_, ty) | Binding::Meaning(_, ty) => Some(ty),
        _ => None,
    }
}

/// A binding with another [`open_type`].
pub(crate) fn with_open_type(binding: &Binding, ty: TypeId) -> Binding {
    match *binding {
        Binding::Variable(name, _) => Binding::Variable(name, ty),
        Binding::Meaning(variable, _) => Binding::Meaning(variable, ty),
        _ => binding.clone(),
    }
}

fn innermost_first(
    certificate: &Certificate,
    context: ContextId,
) -> impl Iterator<Item = &Binding> {
    std::iter::successors(Some(context), |inner| Some(certificate[*inner].parent))
        .take_while(|context| *context != ContextId::EMPTY)
        .map(|context| &certificate[context].binding)
}

/// The scheme that a binding gives to `name`, if it binds that.
fn scheme_of(binding: &Binding, name: NameId) -> Option<TypeId> {
    match *binding {
        Binding::Variable(bound, scheme) | Binding::Constant(bound, scheme) if bound == name => {
            Some(scheme)
        }
        _ => None,
    }
}
