//! The parts of the language that generated programs may use.

use clap::ValueEnum;

/// A part of the language. Variables, `fun` and application are always there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Feature {
    /// Variables, fun and application; always on
    Lambda,
    /// let ... in
    Let,
    /// let rec, and
    Rec,
    /// Several top-level definitions
    Toplevel,
    /// Integers and + - * succ
    Ints,
    /// true, false, if, && || not = <
    Bools,
    /// Strings and ^
    Strings,
    /// Floats and characters
    Floats,
    /// (), ; and the pattern _
    Unit,
    /// Tuples, fst and snd
    Tuples,
    /// Lists, :: @ and some of List
    Lists,
    /// ref ! :=
    Refs,
    /// (e : t), with 'a and _
    Annotations,
    /// let f : 'a. t = e, and fun (type a) -> e
    Rigid,
    /// match, function, when, and patterns in let and fun
    Patterns,
    /// option, and declared variants
    Variants,
    /// Declared records; mutable fields too, with refs
    Records,
    /// exception, raise, try, assert
    Exceptions,
    /// Arrays
    Arrays,
    /// for and while
    Loops,
    /// @@ and |>
    Operators,
    /// lazy and Lazy.force
    Lazy,
    /// Short for lambda,let
    Pure,
    /// Short for everything from lambda to annotations
    Core,
    /// Everything
    All,
}

/// A set of features.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Features(u32);

impl Features {
    pub const ALL: Self = Self::through(Feature::Lazy);
    pub const CORE: Self = Self::through(Feature::Annotations);

    const fn through(last: Feature) -> Self {
        Self((2 << last as u32) - 1)
    }

    pub fn of(features: &[Feature]) -> Self {
        let bits = features.iter().map(|feature| match feature {
            Feature::Pure => Self::through(Feature::Let).0,
            Feature::Core => Self::CORE.0,
            Feature::All => Self::ALL.0,
            single => 1 << *single as u32,
        });
        Self(bits.fold(1 << Feature::Lambda as u32, |all, bit| all | bit))
    }

    pub fn has(self, feature: Feature) -> bool {
        self.0 & 1 << feature as u32 != 0
    }

    pub fn includes(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    /// Those that `keep` accepts.
    pub fn filter(self, mut keep: impl FnMut(Feature) -> bool) -> Self {
        let all = Feature::value_variants().iter().copied();
        let kept: Vec<Feature> = all.filter(|f| self.has(*f) && keep(*f)).collect();
        Self::of(&kept)
    }
}
