//! Finds the plan that costs the reader least. The larger a section is, the fewer plans are tried.

use super::Cost;
use super::lifting::{Extent, OVERFLOW};
use super::plan::{NEVER, Plan, Planner, Setting};
use crate::figure::view::Device;
use crate::print::{Formula, Sort, Width};

const NAMED_CONTEXT: Cost = 2.0;
const NAMED_TYPE: Cost = 4.5;
/// Doubled where nearly all of a judgement is hidden.
const ELIDED: Cost = 3.0;
const FURTHER_LINE: Cost = 5.0;
/// For each line's worth of judgements, so that a long context is not repeated just because it can be.
const INK: Cost = 1.5;

/// The values that are tried for the fields of a plan.
const CONTEXT: Width = 7;
const TYPES: [Width; 4] = [NEVER, 26, 14, 7];
const SHARES: [f64; 3] = [1.0, 0.66, 0.44];
/// In steps: up to here every plan is tried, and then each name is tried without.
const SMALL: usize = 40;
/// In steps: from here on only one plan is tried.
const LARGE: usize = 5_000;

impl Planner<'_> {
    /// Adopts the cheapest plan, and returns its cost.
    pub fn search(&mut self) -> Cost {
        let steps: usize = self.section.steps();
        let mut best: (Cost, Plan) = (Cost::MAX, Plan::PLAIN);
        if steps < LARGE {
            self.adopt(Plan::PLAIN);
            match self.cost() {
                (cost, true) => return cost,
                (cost, false) => best.0 = cost,
            }
        }
        let shares: &[f64] = match self.page.uses(Device::Elision) {
            true => &SHARES,
            false => &SHARES[..1],
        };
        let first: &[f64] = match steps <= SMALL {
            true => shares,
            false => &[shares[shares.len() / 2]],
        };
        let types: &[Width] = if steps < LARGE { &TYPES } else { &TYPES[2..3] };
        for share in first {
            for types in types {
                self.consider(Plan::new(CONTEXT, *types, *share), &mut best);
            }
        }
        if steps < LARGE {
            for share in shares.iter().filter(|share| !first.contains(share)) {
                self.consider(Plan::new(best.1.context, best.1.types, *share), &mut best);
            }
        }
        self.adopt(best.1.clone());
        if steps <= 2 * SMALL && self.named.len() <= SMALL / 2 && best.0 < OVERFLOW {
            let mut named: Vec<Formula> = self.named.clone();
            named.sort_by_key(|formula| {
                let uses: u32 = self.uses[formula.row()].min(100);
                self.layout.width(*formula).saturating_mul(uses)
            });
            for formula in named {
                let mut plan: Plan = best.1.clone();
                plan.spared.push(formula);
                self.consider(plan, &mut best);
            }
            self.adopt(best.1);
        }
        best.0
    }

    fn consider(&mut self, plan: Plan, best: &mut (Cost, Plan)) {
        self.adopt(plan.clone());
        let (cost, _) = self.cost();
        if cost < best.0 {
            *best = (cost, plan);
        }
    }

    /// The cost of the adopted plan, and whether under it everything fits with no device at all.
    fn cost(&self) -> (Cost, bool) {
        let (page, line) = (self.page, Cost::from(self.page.width));
        let name = |formula: &Formula| match self.section.formulas.sort(*formula) {
            Sort::Context | Sort::Bindings => NAMED_CONTEXT,
            _ => NAMED_TYPE,
        };
        let mut devices: Cost = self.named.iter().map(name).sum();
        let (mut rest, mut lifted): (Cost, bool) = (0.0, false);
        for tree in self.section.trees() {
            let mut extents: Vec<Extent> = Vec::with_capacity(tree.nodes.len());
            for (i, node) in tree.nodes.iter().enumerate() {
                let setting: Setting = self.setting(tree, i);
                let lines: Width = further_lines(setting.width, setting.room);
                let discount: Cost = if tree.root() == Some(i) { 4.0 } else { 1.0 };
                devices += Cost::from(lines) * FURTHER_LINE / discount;
                let full = Cost::from(setting.layout.width(node.judgement));
                if !setting.elided.is_empty() {
                    devices += ELIDED * (2.0 - Cost::from(setting.width) / full);
                }
                rest += INK * full.min(4.0 * line) / line;
                let width =
                    (setting.width.min(setting.room)).saturating_add(page.mark(node.failed));
                extents.push(Extent {
                    judgement: page.spacing.text(width, lines + 1),
                    label: self.label(tree, i),
                });
            }
            let (cost, choices) = self.lift(tree, &extents);
            rest += cost;
            lifted |= cost >= OVERFLOW || choices.iter().any(|choice| choice.lifted);
        }
        for row in self.section.rows() {
            // A name costs a trace's reader more than a second line does.
            let lines: Width = further_lines(self.layout.width(row.formula), page.width / 6 * 5);
            devices += Cost::from(lines.saturating_sub(2)) * FURTHER_LINE;
        }
        (devices + rest, devices == 0.0 && !lifted)
    }
}

/// About how many lines after the first a formula takes, since broken lines are not full.
fn further_lines(width: Width, room: Width) -> Width {
    match width <= room {
        true => 0,
        false => (width - 1) / (room / 6 * 5),
    }
}
