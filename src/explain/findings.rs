//! What an algorithm leaves behind for `certify`.

use super::store::Store;
use crate::ir::substitution::{Substituter, Substitution};
use crate::kernel::certificate::{TermId, TypeId};
use rustc_hash::FxHashMap;

/// The terms are the program's, and the types are rows of the run's tables.
#[derive(Default)]
pub(crate) struct Findings {
    /// The type of each expression and pattern, before the solution is applied.
    pub types: FxHashMap<TermId, TypeId>,
    /// For a term that binds variables of annotations, the type that each stands for.
    pub meanings: FxHashMap<TermId, Vec<TypeId>>,
    /// Each variable that was eliminated. Its type may mention variables eliminated later.
    eliminated: FxHashMap<TypeId, TypeId>,
}

impl Findings {
    /// Adds bindings to the solution.
    pub fn commit(&mut self, bindings: impl IntoIterator<Item = (TypeId, TypeId)>) {
        self.eliminated.extend(bindings);
    }

    /// Applies the solution so far to any type.
    pub fn substituter(&self) -> Substituter {
        Substituter::triangular(self.eliminated.clone())
    }

    /// The solution so far, as one substitution.
    pub fn solution(&self, store: &mut Store) -> Substitution {
        let mut substituter: Substituter = self.substituter();
        let solved =
            |variable: &TypeId| (*variable, substituter.apply(&mut store.tables, *variable));
        let solution: Substitution = self.eliminated.keys().map(solved).collect();
        store.budget.spend(substituter.work());
        solution
    }
}
