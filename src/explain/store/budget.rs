//! Keeps a run within the work limit.

use crate::base::error::Error;
use crate::base::limits::{self, Limits};

/// What a visit to a node costs against the work limit. These algorithms copy where the main
/// engine links, so a visit takes about this much longer.
const COST_OF_A_VISIT: u64 = 50;

/// How many entries of a list can be compared in about the time of one visit.
const COMPARISONS_A_VISIT: usize = 16;

/// Spending cannot fail, so that operations on types need return no `Result`. Every step of an
/// algorithm calls [`Budget::check`] instead.
pub(crate) struct Budget {
    pub limits: Limits,
    spent: u64,
}

impl Budget {
    pub fn new(limits: Limits) -> Self {
        Self { limits, spent: 0 }
    }

    /// Counts visits to nodes.
    pub fn spend(&mut self, visits: usize) {
        self.spent = self.spent.saturating_add(visits as u64 * COST_OF_A_VISIT);
    }

    /// Counts a search through a list of this length.
    pub fn spend_on_search(&mut self, length: usize) {
        self.spend(length / COMPARISONS_A_VISIT);
    }

    /// Refuses to go on if too much has been spent.
    pub fn check(&self) -> Result<(), Error> {
        if self.spent > self.limits.work {
            return Err(limits::passed("work", self.limits.work, "this algorithm"));
        }
        Ok(())
    }

    /// Spends, and then checks.
    pub fn charge(&mut self, visits: usize) -> Result<(), Error> {
        self.spend(visits);
        self.check()
    }
}
