//! How a type constructor uses each of its arguments.

use super::certificate::{Certificate, Head};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Variance {
    /// Values of the argument's type only come out, as from a list.
    Covariant,
    /// They only go in, as into a function.
    Contravariant,
    /// They go both ways, as with an array.
    Invariant,
    /// They go neither way: the parameter does not occur.
    Unused,
}

/// Which way values flow at some place inside a type: out of a value of that type, or into it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sign {
    Positive,
    Negative,
}

impl Variance {
    /// The signs that an argument has, given the sign of the type around it.
    pub(super) fn signs_under(self, outer: Sign) -> &'static [Sign] {
        match (self, outer) {
            (Self::Unused, _) => &[],
            (Self::Invariant, _) => &[Sign::Positive, Sign::Negative],
            (Self::Covariant, Sign::Positive) | (Self::Contravariant, Sign::Negative) => {
                &[Sign::Positive]
            }
            (Self::Covariant, Sign::Negative) | (Self::Contravariant, Sign::Positive) => {
                &[Sign::Negative]
            }
        }
    }

    /// Whether no value of the argument's type goes in.
    pub fn is_covariant(self) -> bool {
        matches!(self, Self::Covariant | Self::Unused)
    }

    /// Whether no value of the argument's type comes out.
    pub fn is_contravariant(self) -> bool {
        matches!(self, Self::Contravariant | Self::Unused)
    }
}

impl Certificate {
    /// The variance of a constructor in its argument at `position`. That of a declared type is
    /// what the declaration claims, which the kernel checks against its members.
    pub(crate) fn variance(&self, head: Head, position: usize) -> Variance {
        match head {
            Head::Arrow if position == 0 => Variance::Contravariant,
            Head::Array => Variance::Invariant,
            Head::Data(id) => match (
                self[id].covariant[position],
                self[id].contravariant[position],
            ) {
                (true, true) => Variance::Unused,
                (true, false) => Variance::Covariant,
                (false, true) => Variance::Contravariant,
                (false, false) => Variance::Invariant,
            },
            _ => Variance::Covariant,
        }
    }
}
