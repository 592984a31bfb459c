//! An equation between two types.

use crate::kernel::certificate::{Certificate, TermId, Type, TypeId};

/// `left = right`
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Equation {
    pub left: TypeId,
    pub right: TypeId,
    /// The term to blame if it has no solution. An equation that the user wrote has none.
    pub origin: Option<TermId>,
}

impl Equation {
    pub fn new(left: TypeId, right: TypeId, origin: TermId) -> Self {
        Self {
            left,
            right,
            origin: Some(origin),
        }
    }

    pub fn sides(&self) -> [TypeId; 2] {
        [self.left, self.right]
    }

    /// Whether both sides are one type.
    pub fn is_trivial(&self) -> bool {
        self.left == self.right
    }

    /// An equation that follows from this one, and so blames the same term.
    pub fn with_sides(self, left: TypeId, right: TypeId) -> Self {
        Self {
            left,
            right,
            ..self
        }
    }

    /// `right = left`
    pub fn flipped(self) -> Self {
        self.with_sides(self.right, self.left)
    }

    /// The equations between the arguments, if both sides apply one constructor.
    pub fn decompose(self, certificate: &Certificate) -> Option<Vec<Self>> {
        match (&certificate[self.left], &certificate[self.right]) {
            (Type::Con(left_head, lefts), Type::Con(right_head, rights))
                if left_head == right_head && lefts.len() == rights.len() =>
            {
                let pairs = lefts.iter().zip(rights);
                Some(
                    pairs
                        .map(|(left, right)| self.with_sides(*left, *right))
                        .collect(),
                )
            }
            _ => None,
        }
    }
}
