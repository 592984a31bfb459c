//! A bound on the time and memory that a certificate can make the kernel spend.
//!
//! One pass over each table is free. Every loop that a certificate could make run more often than
//! that pays here. Nothing about soundness depends on it.

use super::violation::{Checked, Violation, ensure};

/// The price of a variable that is kept in memory, so that the limit bounds memory too.
pub(super) const STORED_VARIABLE: usize = 16;

pub(super) struct Budget {
    spent: u64,
    limit: u64,
}

impl Budget {
    pub fn new(limit: u64) -> Self {
        Self { spent: 0, limit }
    }

    /// One unit is about one visit to a row.
    pub fn spend(&mut self, units: usize) -> Checked {
        self.spent += units as u64;
        ensure(self.spent <= self.limit, Violation::WorkLimit(self.limit))
    }
}
