//! The names, found by their text.
//!
//! A short name is its own key, so that finding it reads no string.

use crate::kernel::certificate::NameId;
use hashbrown::HashTable;
use rustc_hash::FxBuildHasher;
use std::hash::BuildHasher;

/// Set in the key of a name that is too long to fit in it.
const LONG: u64 = 1 << 63;

#[derive(Clone, Debug, Default)]
pub(super) struct KnownNames(HashTable<Entry>);

/// A name's key, and its row.
type Entry = (u64, NameId);

fn hash(entry: &Entry) -> u64 {
    FxBuildHasher.hash_one(entry.0)
}

/// A text of up to seven bytes, after its length; or the hash of a longer one.
#[inline]
fn key(text: &str) -> u64 {
    match text.len() {
        length @ ..8 => (text.bytes()).fold(length as u64, |key, byte| key << 8 | u64::from(byte)),
        _ => FxBuildHasher.hash_one(text) | LONG,
    }
}

impl KnownNames {
    pub fn of(names: &[String]) -> Self {
        let mut known = Self::default();
        ((0..).map(NameId).zip(names)).for_each(|(id, text)| known.add(text, id));
        known
    }

    #[inline]
    pub fn find(&self, text: &str, names: &[String]) -> Option<NameId> {
        let wanted: u64 = key(text);
        let is_it =
            |(key, id): &Entry| *key == wanted && (key & LONG == 0 || names[id.row()] == text);
        (self.0.find(FxBuildHasher.hash_one(wanted), is_it)).map(|(_, id)| *id)
    }

    pub fn add(&mut self, text: &str, id: NameId) {
        let entry: Entry = (key(text), id);
        self.0.insert_unique(hash(&entry), entry, hash);
    }

    pub fn reserve(&mut self, more: usize) {
        self.0.reserve(more, hash);
    }
}
