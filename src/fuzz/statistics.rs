//! What a run covered: the programs that had a type, the properties that applied, the rules used.

use super::{evaluate::Ending, properties::Property};
use crate::generate::Origin;
use std::collections::BTreeMap;
use std::fmt::{Display, Formatter, Result};

/// Rules on one line of the report.
const COLUMNS: usize = 4;

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Statistics {
    pub(super) cases: Counts<Origin>,
    pub(super) well_typed: Counts<Origin>,
    /// The cases of which typeproof cannot say whether they have a type.
    pub(super) undecided: u64,
    /// The cases of which a property had something to say.
    pub(super) checked: Counts<Property>,
    /// The cases in which the other checker's `val` lines were compared with our types.
    pub(super) compared: u64,
    pub(super) endings: Counts<Ending>,
    pub(super) rules: Counts<&'static str>,
}

pub(super) type Counts<K> = BTreeMap<K, u64>;

pub(super) fn count<K: Ord>(counts: &mut Counts<K>, key: K) {
    *counts.entry(key).or_default() += 1;
}

fn merge<K: Ord>(total: &mut Counts<K>, more: Counts<K>) {
    for (key, count) in more {
        *total.entry(key).or_default() += count;
    }
}

impl Statistics {
    pub fn cases(&self) -> u64 {
        self.cases.values().sum()
    }

    pub(super) fn add(&mut self, more: Statistics) {
        merge(&mut self.cases, more.cases);
        merge(&mut self.well_typed, more.well_typed);
        self.undecided += more.undecided;
        self.compared += more.compared;
        merge(&mut self.checked, more.checked);
        merge(&mut self.endings, more.endings);
        merge(&mut self.rules, more.rules);
    }
}

impl Display for Statistics {
    fn fmt(&self, f: &mut Formatter) -> Result {
        writeln!(f, "{:<20}{:>10}{:>12}", "programs", "cases", "well-typed")?;
        let mut row = |name: &str, cases: u64, typed: u64| {
            let share: f64 = 100.0 * typed as f64 / cases.max(1) as f64;
            writeln!(f, "  {name:<18}{cases:>10}{share:>11.1}%")
        };
        for (origin, cases) in &self.cases {
            let name: &str = match origin {
                Origin::Built => "built for a type",
                Origin::NearMiss => "near misses",
                Origin::Arbitrary => "arbitrary",
            };
            row(
                name,
                *cases,
                self.well_typed.get(origin).copied().unwrap_or(0),
            )?;
        }
        row("all", self.cases(), self.well_typed.values().sum())?;
        if self.undecided > 0 {
            writeln!(
                f,
                "  {:<18}{:>10}  (unsupported, or past a limit)",
                "undecided", self.undecided
            )?;
        }

        writeln!(f, "\n{:<20}{:>10}", "properties", "cases")?;
        for (property, cases) in &self.checked {
            write!(f, "  {:<18}{cases:>10}", property.to_string())?;
            if *property == Property::Evaluation {
                let ending = |(ending, count): (&Ending, &u64)| match ending {
                    Ending::Value => format!("{count} finished"),
                    Ending::Exception => format!("{count} raised"),
                    Ending::OutOfFuel => format!("{count} ran out of fuel"),
                    Ending::Unknown => format!("{count} could not be run"),
                };
                let endings: Vec<String> = self.endings.iter().map(ending).collect();
                write!(f, "  ({})", endings.join(", "))?;
            }
            match (property, self.compared) {
                (Property::Against, 0) => {
                    f.write_str("  (verdicts only: no `val` lines to compare)")?
                }
                (Property::Against, compared) => write!(f, "  (types compared in {compared})")?,
                _ => {}
            }
            writeln!(f)?;
        }

        let mut rules: Vec<(&&str, &u64)> = self.rules.iter().collect();
        rules.sort_by_key(|(_, uses)| std::cmp::Reverse(**uses));
        if !rules.is_empty() {
            writeln!(f, "\nrules used")?;
        }
        rules.chunks(COLUMNS).try_for_each(|line| {
            let cell = |(rule, uses): &(&&str, &u64)| format!("  {rule:<10}{uses:>8}");
            writeln!(f, "{}", line.iter().map(cell).collect::<String>())
        })
    }
}
