//! The variance of a group of declarations: the strongest claims that their members bear out.

use super::declarations::parameters_of;
use super::*;
use rustc_hash::{FxHashMap, FxHashSet};

/// For each declaration, those whose variance was worked out from its own.
type Users = FxHashMap<DataId, FxHashSet<DataId>>;

impl Lowering<'_> {
    pub(super) fn settle_variance(&mut self, group: &[(DataId, Node)]) -> Lowered<()> {
        // Each is looked at again whenever a type that it mentions loses a claim.
        let mut pending: Vec<DataId> = group.iter().map(|(id, _)| *id).collect();
        let mut users: Users = Users::default();
        while let Some(id) = pending.pop() {
            if self.narrow(id, &mut users) {
                pending.extend(users.remove(&id).unwrap_or_default());
            }
        }
        for (id, declaration) in group {
            let data: &Declaration = &self.tables[*id];
            for (i, parameter) in parameters_of(*declaration).enumerate() {
                let claim: &str = match parameter.text().as_bytes()[0] {
                    b'+' if !data.covariant[i] => "covariant",
                    b'-' if !data.contravariant[i] => "contravariant",
                    _ => continue,
                };
                let message = format!("this parameter is not {claim} in the definition");
                return Err(Error::ill_typed(parameter.span(), message));
            }
        }
        Ok(())
    }

    /// Withdraws each claim that a member contradicts, and says if there was one.
    fn narrow(&mut self, id: DataId, users: &mut Users) -> bool {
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
                if let Head::Data(mentioned) = head {
                    users.entry(*mentioned).or_default().insert(id);
                }
                for (i, argument) in arguments.iter().enumerate() {
                    let variance = self.tables.variance(*head, i);
                    let (covariant, contravariant) =
                        (variance.is_covariant(), variance.is_contravariant());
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
