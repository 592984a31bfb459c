//! The shared types, found by their contents.
//!
//! Most types are the only one over their latest part, and are found at that row, near in memory
//! to what was written last. Only the others are hashed.

use crate::kernel::certificate::{Head, Type, TypeId};
use hashbrown::{HashTable, hash_table::Entry};
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// What a shared type is besides its list of types.
#[derive(Clone, Copy, PartialEq, Hash)]
pub(super) enum Builder {
    Con(Head),
    Forall(TypeId),
}

/// A type as it is looked up, with no allocation.
type Contents<'t> = (Builder, &'t [TypeId]);

/// A variable is never looked up.
fn contents(ty: &Type) -> Option<Contents<'_>> {
    match ty {
        Type::Var(_) => None,
        Type::Con(head, arguments) => Some((Builder::Con(*head), arguments)),
        Type::Forall(quantifiers, body) => Some((Builder::Forall(*body), quantifiers)),
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct KnownTypes {
    /// By row, the first type whose latest part it is.
    first: Vec<Option<TypeId>>,
    /// The others, each with its hash.
    others: HashTable<(u64, TypeId)>,
}

impl KnownTypes {
    pub fn of(types: &[Type]) -> Self {
        let mut known = Self::default();
        for (row, ty) in (0..).map(TypeId).zip(types) {
            contents(ty).and_then(|wanted| known.find_or_add(wanted, row, types));
        }
        known
    }

    pub fn reserve(&mut self, rows: usize) {
        self.first.resize(rows.max(self.first.len()), None);
    }

    /// The row with these contents. If there is none, the caller must write them at `new`.
    #[inline(always)]
    pub fn find_or_add(&mut self, wanted: Contents, new: TypeId, types: &[Type]) -> Option<TypeId> {
        let latest: usize = match wanted {
            (Builder::Forall(body), _) => body.row(),
            (Builder::Con(_), parts) => parts.iter().max().map_or(0, |part| part.row()),
        };
        if self.first.len() <= latest {
            self.first.resize(2 * latest + 1, None);
        }
        match *self.first[latest].get_or_insert(new) {
            first if first == new => None,
            first if contents(&types[first.row()]) == Some(wanted) => Some(first),
            _ => self.hashed(wanted, new, types),
        }
    }

    #[inline(never)]
    fn hashed(&mut self, wanted: Contents, new: TypeId, types: &[Type]) -> Option<TypeId> {
        let is_wanted = |row: TypeId| contents(&types[row.row()]) == Some(wanted);
        let hash: u64 = FxBuildHasher.hash_one(wanted);
        let is_it = |entry: &(u64, TypeId)| entry.0 == hash && is_wanted(entry.1);
        match self.others.entry(hash, is_it, |entry| entry.0) {
            Entry::Occupied(known) => Some(known.get().1),
            Entry::Vacant(place) => {
                place.insert((hash, new));
                None
            }
        }
    }
}
