//! What evaluating a term does with a variable.

use crate::kernel::certificate::NameId;
use rustc_hash::FxHashMap;

/// From the most harmless to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Mode {
    /// It stands under a function or `lazy`.
    Delay,
    /// It is stored in a block or thrown away, unread.
    Guard,
    /// It is the value.
    Return,
    Read,
}

impl Mode {
    /// The mode of a use in the `inner` mode, inside a term that is used in this one.
    pub fn then(self, inner: Mode) -> Mode {
        match (self, inner) {
            (Mode::Delay | Mode::Read, _) => self,
            (Mode::Guard, Mode::Return) => Mode::Guard,
            (Mode::Guard | Mode::Return, _) => inner,
        }
    }
}

/// The free variables of a term, each with the worst mode that it is used in.
#[derive(Default)]
pub(super) struct Uses(FxHashMap<NameId, Mode>);

impl Uses {
    pub fn single(name: NameId, mode: Mode) -> Self {
        Self(FxHashMap::from_iter([(name, mode)]))
    }

    pub fn mode_of(&self, name: NameId) -> Option<Mode> {
        self.0.get(&name).copied()
    }

    pub fn remove(&mut self, name: NameId) -> Option<Mode> {
        self.0.remove(&name)
    }

    pub fn iter(&self) -> impl Iterator<Item = (NameId, Mode)> {
        self.0.iter().map(|(name, mode)| (*name, *mode))
    }

    pub fn add(&mut self, name: NameId, mode: Mode) {
        let known: &mut Mode = self.0.entry(name).or_insert(mode);
        *known = mode.max(*known);
    }

    /// The uses of both. The fewer are moved, or a long chain would take quadratic time.
    pub fn join(self, other: Self) -> Self {
        let (mut more, fewer) = if self.0.len() < other.0.len() {
            (other, self)
        } else {
            (self, other)
        };
        for (name, mode) in fewer.iter() {
            more.add(name, mode);
        }
        more
    }
}
