//! The choice of how to solve equations. The methods themselves are in `unification`.

/// A way to solve equations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Method {
    /// Robinson's algorithm, which composes substitutions
    #[default]
    Robinson,
    /// Rewrite the set: decompose, flip, eliminate, mismatch, cycle
    Rewriting,
    /// Merge classes of types, and look for a cycle last
    UnionFind,
}

impl Method {
    pub const ALL: [Self; 3] = [Self::Robinson, Self::Rewriting, Self::UnionFind];

    /// As `--method` spells it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Robinson => "robinson",
            Self::Rewriting => "rewriting",
            Self::UnionFind => "union-find",
        }
    }

    /// The method with this name, in capitals or not.
    pub fn from_name(name: &str) -> Option<Self> {
        let mut methods = Self::ALL.into_iter();
        methods.find(|method| method.name().eq_ignore_ascii_case(name))
    }
}
