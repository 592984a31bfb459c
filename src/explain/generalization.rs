//! Which variables a `let` may quantify: those not free in the context, under the value restriction.

use super::prelude::*;
use super::substitution::open_type;

/// ftv(Γ)
pub(super) fn free_in(tables: &Certificate, context: ContextId) -> Vec<TypeId> {
    let bindings = tables.between(Tables::EMPTY, context).into_iter();
    let types = bindings.filter_map(|binding| open_type(&mut binding.clone()).copied());
    let (schemes, types): (Vec<TypeId>, Vec<TypeId>) =
        types.partition(|ty| matches!(tables[*ty], Type::Forall(..)));
    let mut free: Vec<TypeId> = tables.variables_of(&types);
    for scheme in schemes {
        let is_free = |a: &TypeId| tables.scheme(scheme).0.binary_search(a).is_err();
        free.extend(tables.variables_of(&[scheme]).into_iter().filter(is_free));
    }
    free
}

/// The variables that the value restriction holds back in the types of terms that it applies to.
pub(super) fn weak(tables: &Certificate, types: &[TypeId]) -> Vec<TypeId> {
    if tables.system.generalization != Generalization::Relaxed {
        return tables.variables_of(types);
    }
    let mut seen: FxHashSet<TypeId> = FxHashSet::default();
    let (mut pending, mut invariant) = (types.to_vec(), Vec::<TypeId>::new());
    while let Some(ty) = pending.pop() {
        if let Type::Con(head, arguments) = &tables[ty]
            && seen.insert(ty)
        {
            for (position, argument) in arguments.iter().enumerate() {
                match tables.is_covariant(*head, position) {
                    true => pending.push(*argument),
                    false => invariant.push(*argument),
                }
            }
        }
    }
    tables.variables_of(&invariant)
}

impl Run {
    /// ftv(SΓ)
    pub fn free(&mut self, context: ContextId, s: &Substitution) -> FxHashSet<TypeId> {
        let free: Vec<TypeId> = free_in(&self.tables, context);
        self.spend(context.row() + free.len());
        let images: Vec<TypeId> = self.apply_all(s, &free);
        self.variables(&images).into_iter().collect()
    }

    /// The types of those definitions that the value restriction applies to.
    pub fn restricted(&self, definitions: &[(TermId, TypeId)]) -> Vec<TypeId> {
        let always: bool = self.tables.system.generalization == Generalization::Always;
        let restricted = definitions
            .iter()
            .filter(|(e, _)| !always && !self.is_value(*e));
        restricted.map(|(_, ty)| *ty).collect()
    }

    /// The variables that the value restriction holds back, given the type of each definition.
    pub fn held_back(&self, definitions: &[(TermId, TypeId)]) -> Vec<TypeId> {
        let types: Vec<TypeId> = self.restricted(definitions);
        weak(&self.tables, &types)
    }

    /// Whether a group could have a polymorphic name, whatever its types turn out to be.
    pub fn may_generalize(&self, group: &Group) -> bool {
        match self.tables.system.generalization {
            Generalization::Never => false,
            Generalization::Values => group.bindings.iter().any(|[_, e]| self.is_value(*e)),
            _ => true,
        }
    }

    /// Whether a group is as polymorphic as Damas and Milner would make it.
    pub fn generalizes_freely(&self, group: &Group) -> bool {
        match self.tables.system.generalization {
            Generalization::Never => false,
            Generalization::Always => true,
            _ => group.bindings.iter().all(|[_, e]| self.is_value(*e)),
        }
    }

    /// Says why a group that may not be generalised is not, if that lies in the group.
    pub fn monomorphic(&mut self, group: &Group) -> Result<()> {
        if self.tables.system.generalization == Generalization::Never {
            return Ok(());
        }
        let definitions = Line::commas(group.bindings.iter().map(|[_, e]| e));
        self.prose(words!(
            "# is not a value, so # is not generalised.",
            definitions,
            group.patterns()
        ))
    }

    fn is_value(&self, term: TermId) -> bool {
        self.values[self.original(term).row()]
    }
}
