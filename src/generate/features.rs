//! The parts of the language that generated programs may use.

/// A part of the language. Variables, `fun` and application are always there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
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

impl Feature {
    /// The features that `Core` stands for.
    const CORE: [Feature; 13] = [
        Self::Lambda,
        Self::Let,
        Self::Rec,
        Self::Toplevel,
        Self::Ints,
        Self::Bools,
        Self::Strings,
        Self::Floats,
        Self::Unit,
        Self::Tuples,
        Self::Lists,
        Self::Refs,
        Self::Annotations,
    ];

    /// The other features that `All` stands for.
    const BEYOND_CORE: [Feature; 9] = [
        Self::Rigid,
        Self::Patterns,
        Self::Variants,
        Self::Records,
        Self::Exceptions,
        Self::Arrays,
        Self::Loops,
        Self::Operators,
        Self::Lazy,
    ];
}

/// A set of features, with a bit for each. It always has `Lambda`, and never an abbreviation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Features(u32);

impl Features {
    pub const CORE: Self = Self::of(&[Feature::Core]);
    pub const ALL: Self = Self::of(&[Feature::All]);

    /// The set of these features, with each abbreviation spelled out.
    pub const fn of(features: &[Feature]) -> Self {
        let [first, rest @ ..] = features else {
            return Self(bit(Feature::Lambda));
        };
        let bits: u32 = match first {
            Feature::Pure => bit(Feature::Let),
            Feature::Core => Self::of(&Feature::CORE).0,
            Feature::All => Self::of(&Feature::CORE).0 | Self::of(&Feature::BEYOND_CORE).0,
            single => bit(*single),
        };
        Self(bits | Self::of(rest).0)
    }

    pub fn has(self, feature: Feature) -> bool {
        self.0 & bit(feature) != 0
    }

    pub fn includes(self, other: Self) -> bool {
        self.0 & other.0 == other.0
    }

    /// The features of this set that `keep` accepts.
    pub fn filter(self, mut keep: impl FnMut(Feature) -> bool) -> Self {
        let all = Feature::CORE.into_iter().chain(Feature::BEYOND_CORE);
        let kept: Vec<Feature> = all
            .filter(|feature| self.has(*feature) && keep(*feature))
            .collect();
        Self::of(&kept)
    }
}

const fn bit(feature: Feature) -> u32 {
    1 << feature as u32
}
