//! What a run covered: the programs that had a type, the properties that applied, the rules used.

use super::evaluate::Ending;
use super::outcome::Outcome;
use super::property::Property;
use super::trial::Trial;
use crate::generate::test_case::Origin;
use crate::ir::rule_names::rule_name;
use crate::kernel::certificate::{Certificate, StepId};
use std::cmp::Reverse;
use std::collections::BTreeMap;
use std::fmt::{Display, Formatter, Result};

/// How many rules stand on one line of the report.
const RULES_A_LINE: usize = 4;

/// The counts of one case, or of many.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Statistics {
    cases: Counts<Origin>,
    well_typed: Counts<Origin>,
    /// The cases of which typeproof cannot say whether they have a type.
    undecided: u64,
    /// The cases to which each property applied.
    checked: Counts<Property>,
    /// The cases in which another checker's `val` lines were compared with our types.
    compared: u64,
    endings: Counts<Ending>,
    rules: Counts<&'static str>,
}

/// How often each key was seen.
type Counts<K> = BTreeMap<K, u64>;

fn count<K: Ord>(counts: &mut Counts<K>, key: K) {
    *counts.entry(key).or_default() += 1;
}

fn merge<K: Ord>(total: &mut Counts<K>, more: Counts<K>) {
    for (key, count) in more {
        *total.entry(key).or_default() += count;
    }
}

impl Statistics {
    /// How many cases were run.
    pub fn cases(&self) -> u64 {
        self.cases.values().sum()
    }

    /// The counts of one case, before any property is checked.
    pub(super) fn of_case(origin: Origin, trial: &Trial) -> Self {
        let mut statistics = Self::default();
        count(&mut statistics.cases, origin);
        statistics.undecided = u64::from(trial.is_undecided());
        if let Ok(theorem) = &trial.verdict {
            count(&mut statistics.well_typed, origin);
            let certificate: &Certificate = theorem.certificate();
            for step in (0..certificate.steps.len() as u32).map(StepId) {
                count(&mut statistics.rules, rule_name(certificate, step));
            }
        }
        statistics
    }

    pub(super) fn record(&mut self, property: Property, outcome: &Outcome) {
        match outcome {
            Outcome::Evaluated(ending) => count(&mut self.endings, *ending),
            Outcome::SameTypes => self.compared += 1,
            Outcome::Fails(fault) if fault.kind.is_in_checker_types() => self.compared += 1,
            _ => {}
        }
        if !matches!(
            outcome,
            Outcome::Inapplicable | Outcome::Evaluated(Ending::Unknown)
        ) {
            count(&mut self.checked, property);
        }
    }

    pub(super) fn add(&mut self, more: Statistics) {
        merge(&mut self.cases, more.cases);
        merge(&mut self.well_typed, more.well_typed);
        self.undecided += more.undecided;
        merge(&mut self.checked, more.checked);
        self.compared += more.compared;
        merge(&mut self.endings, more.endings);
        merge(&mut self.rules, more.rules);
    }

    fn write_programs(&self, f: &mut Formatter) -> Result {
        writeln!(f, "{:<20}{:>10}{:>12}", "programs", "cases", "well-typed")?;
        for (origin, cases) in &self.cases {
            let label: &str = match origin {
                Origin::Built => "built for a type",
                Origin::NearMiss => "near misses",
                Origin::Arbitrary => "arbitrary",
            };
            write_share(
                f,
                label,
                *cases,
                self.well_typed.get(origin).copied().unwrap_or(0),
            )?;
        }
        write_share(f, "all", self.cases(), self.well_typed.values().sum())?;
        if self.undecided > 0 {
            writeln!(
                f,
                "  {:<18}{:>10}  (unsupported, or past a limit)",
                "undecided", self.undecided
            )?;
        }
        Ok(())
    }

    fn write_properties(&self, f: &mut Formatter) -> Result {
        writeln!(f, "\n{:<20}{:>10}", "properties", "cases")?;
        for (property, cases) in &self.checked {
            write!(f, "  {:<18}{cases:>10}", property.name())?;
            match property {
                Property::Evaluation => write!(f, "  ({})", self.endings_in_words())?,
                Property::Against if self.compared == 0 => {
                    f.write_str("  (verdicts only: no `val` lines to compare)")?;
                }
                Property::Against => write!(f, "  (types compared in {})", self.compared)?,
                _ => {}
            }
            writeln!(f)?;
        }
        Ok(())
    }

    fn endings_in_words(&self) -> String {
        let describe = |(ending, count): (&Ending, &u64)| match ending {
            Ending::Finished => format!("{count} finished"),
            Ending::Raised => format!("{count} raised"),
            Ending::OutOfFuel => format!("{count} ran out of fuel"),
            Ending::Unknown => format!("{count} could not be run"),
        };
        self.endings
            .iter()
            .map(describe)
            .collect::<Vec<String>>()
            .join(", ")
    }

    fn write_rules(&self, f: &mut Formatter) -> Result {
        if self.rules.is_empty() {
            return Ok(());
        }
        writeln!(f, "\nrules used")?;
        let mut rules: Vec<&str> = self.rules.keys().copied().collect();
        rules.sort_by_key(|rule| Reverse(self.rules[rule]));
        for line in rules.chunks(RULES_A_LINE) {
            for rule in line {
                write!(f, "  {rule:<10}{:>8}", self.rules[rule])?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

fn write_share(f: &mut Formatter, label: &str, cases: u64, well_typed: u64) -> Result {
    let percent: f64 = 100.0 * well_typed as f64 / cases.max(1) as f64;
    writeln!(f, "  {label:<18}{cases:>10}{percent:>11.1}%")
}

impl Display for Statistics {
    fn fmt(&self, f: &mut Formatter) -> Result {
        self.write_programs(f)?;
        self.write_properties(f)?;
        self.write_rules(f)
    }
}
