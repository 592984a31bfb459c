//! The variance of a group of declarations: the strongest claims that their members bear out.

use super::declarations::parameters_of;
use super::*;
use rustc_hash::FxHashSet;

impl Lowering<'_> {
    pub(super) fn settle_variance(&mut self, group: &[(DataId, Node)]) -> Lowered<()> {
        while group
            .iter()
            .fold(false, |changed, (id, _)| self.narrow(*id) | changed)
        {}
        for (id, declaration) in group {
            let data: &Declaration = &self.tables[*id];
            for (i, parameter) in parameters_of(*declaration).enumerate() {
                let claim: &str = match parameter.text().as_bytes()[0] {
                    b'+' if !data.covariant[i] => "covariant",
                    b'-' if !data.contravariant[i] => "contravariant",
                    _ => continue,
                };
                let message = format!("this parameter is not {claim} in the definition");
                return Err(Error::ill_typed(parameter.tight(), message));
            }
        }
        Ok(())
    }

    /// Withdraws each claim that a member contradicts, and says if there was one.
    fn narrow(&mut self, id: DataId) -> bool {
        let data: &Declaration = &self.tables[id];
        if data.parameters.is_empty() {
            return false;
        }
        // Each type that occurs, and whether it does so positively.
        let mut pending: Vec<(TypeId, bool)> = Vec::new();
        for member in &data.members {
            pending.extend(member.types.iter().map(|ty| (*ty, true)));
            if member.mutable {
                let stored: Vec<TypeId> = self.tables.variables_of(&member.types);
                pending.extend(stored.into_iter().flat_map(|a| [(a, true), (a, false)]));
            }
        }
        let mut occurs: FxHashSet<(TypeId, bool)> = FxHashSet::default();
        while let Some((ty, positive)) = pending.pop() {
            if occurs.insert((ty, positive))
                && let Type::Con(head, arguments) = &self.tables[ty]
            {
                for (i, argument) in arguments.iter().enumerate() {
                    let [covariant, contravariant] = self.tables.variance(*head, i);
                    pending.extend((!contravariant).then_some((*argument, positive)));
                    pending.extend((!covariant).then_some((*argument, !positive)));
                }
            }
        }
        let data: &mut Declaration = &mut self.tables.declarations[id.row()];
        let mut changed: bool = false;
        for (claims, against) in [
            (&mut data.covariant, false),
            (&mut data.contravariant, true),
        ] {
            for (claim, parameter) in claims.iter_mut().zip(&data.parameters) {
                changed |= occurs.contains(&(*parameter, against)) && std::mem::take(claim);
            }
        }
        changed
    }
}
