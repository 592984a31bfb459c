//! The one type matcher outside the kernel.

use crate::kernel::certificate::{Certificate, Type, TypeId};
use rustc_hash::FxHashSet;

/// The first place, from the left, where two types do not match.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Difference {
    pub general: TypeId,
    pub instance: TypeId,
}

impl Certificate {
    /// Walks two types in step. Where `general` has a variable, `accept` is given that variable
    /// and what `instance` has in its place, and says whether they may match.
    ///
    /// Each pair of rows is visited once, so the types may be shared or cyclic.
    pub(crate) fn match_types(
        &self,
        general: TypeId,
        instance: TypeId,
        mut accept: impl FnMut(TypeId, TypeId) -> bool,
    ) -> Result<(), Difference> {
        let mut seen: FxHashSet<(TypeId, TypeId)> = FxHashSet::default();
        let mut pending: Vec<(TypeId, TypeId)> = vec![(general, instance)];
        while let Some((general, instance)) = pending.pop() {
            if !seen.insert((general, instance)) {
                continue;
            }
            match (&self[general], &self[instance]) {
                (Type::Var(_), _) if accept(general, instance) => {}
                (Type::Con(head, arguments), Type::Con(other_head, others))
                    if head == other_head && arguments.len() == others.len() =>
                {
                    pending.extend(arguments.iter().copied().zip(others.iter().copied()).rev());
                }
                _ => return Err(Difference { general, instance }),
            }
        }
        Ok(())
    }

    /// What each variable of `general` stands for in its `instance`, in order of first appearance.
    pub(crate) fn images(&self, general: TypeId, instance: TypeId) -> Vec<(TypeId, TypeId)> {
        let mut images: Vec<(TypeId, TypeId)> = Vec::new();
        let record = |variable: TypeId, image: TypeId| {
            images.push((variable, image));
            true
        };
        // Only an unfinished derivation can differ, and what was found up to there still holds.
        let _ = self.match_types(general, instance, record);
        images
    }
}
