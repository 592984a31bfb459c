//! Finds the plan that costs the reader least.
//!
//! Costing a plan takes a pass over the section, so the larger the section, the fewer are tried.

use super::costs::{self, Cost};
use super::lifting::{NodeSize, Placement};
use super::page::{Medium, Page};
use super::plan::{JudgementSetting, Plan, PlannedSection, TreeForm, UNLIMITED};
use crate::figure::view::Device;
use crate::figure::{Section, Tree};
use crate::print::{Formula, Sort, Width};

/// The values that are tried for the fields of a [`Plan`]. Naming a context is cheap enough that
/// one value does for those.
const WIDEST_CONTEXT: Width = 7;
const WIDEST_TYPES: [Width; 4] = [UNLIMITED, 26, USUAL_WIDEST_TYPE, 7];
const JUDGEMENT_SHARES: [f64; 3] = [1.0, USUAL_JUDGEMENT_SHARE, 0.44];

/// The values that are taken where there is no time to try the others.
const USUAL_WIDEST_TYPE: Width = 14;
const USUAL_JUDGEMENT_SHARE: f64 = 0.66;

/// In nodes: up to here, every combination of those values is tried.
const SMALL_SECTION: usize = 40;

/// In nodes: from here on, only the usual values are.
const LARGE_SECTION: usize = 5_000;

/// A section with no more nodes and names than these tries to do without each of its names.
const MOST_NODES_TO_REFINE: usize = 80;
const MOST_NAMES_TO_REFINE: usize = 20;

/// In levels: in a terminal, the outline of a deeper tree is abridged. Each part of a program is
/// repeated once for each level below it, so this bounds the text by a multiple of the program.
const DEEPEST_COMPLETE_OUTLINE: usize = 40;

/// An outline's lines may be long, so it names only what would swamp them.
const OUTLINE_PLAN: Plan = Plan {
    widest_context: 60,
    widest_type: 240,
    judgement_share: 1.0,
    exempt: Vec::new(),
};

/// This leaves the rest of the line to the indentation and the name of the rule.
const ABRIDGED_OUTLINE_PLAN: Plan = Plan {
    widest_context: 20,
    widest_type: 30,
    judgement_share: 0.6,
    exempt: Vec::new(),
};

/// A section with the best plan for it in force.
pub(super) fn best_plan<'f>(section: &'f Section, page: &'f Page<'f>) -> PlannedSection<'f> {
    let mut planned = PlannedSection::new(section, page);
    if page.medium != Medium::OutlineFile {
        let fits: bool = adopt_cheapest_plan(&mut planned) < costs::OVERFLOW;
        if fits || page.medium == Medium::Typeset {
            return planned;
        }
    }
    let is_deep = |tree: &Tree| tree.depths().into_iter().max() > Some(DEEPEST_COMPLETE_OUTLINE);
    if page.medium == Medium::Terminal && section.trees().any(is_deep) {
        planned.form = TreeForm::AbridgedOutline;
        planned.adopt(&ABRIDGED_OUTLINE_PLAN);
    } else {
        planned.form = TreeForm::Outline;
        planned.adopt(&OUTLINE_PLAN);
    }
    planned
}

/// Leaves the cheapest plan in force, and returns its cost.
fn adopt_cheapest_plan(planned: &mut PlannedSection) -> Cost {
    let nodes: usize = planned.section.node_count();
    let mut search = Search {
        planned,
        best: Plan::NOTHING_NAMED,
        best_cost: Cost::MAX,
    };
    // A figure that fits as it is stays so, even if some names would save ink.
    if nodes < LARGE_SECTION && search.try_plan(Plan::NOTHING_NAMED).needs_no_device() {
        return search.best_cost;
    }
    search.try_thresholds(nodes);
    search.planned.adopt(&search.best);
    if nodes <= MOST_NODES_TO_REFINE
        && search.planned.named.len() <= MOST_NAMES_TO_REFINE
        && search.best_cost < costs::OVERFLOW
    {
        search.try_without_each_name();
        search.planned.adopt(&search.best);
    }
    search.best_cost
}

struct Search<'s, 'f> {
    planned: &'s mut PlannedSection<'f>,
    /// Of plans that cost the same, the one that was tried first.
    best: Plan,
    best_cost: Cost,
}

impl Search<'_, '_> {
    fn try_plan(&mut self, plan: Plan) -> Bill {
        self.planned.adopt(&plan);
        let bill = Bill::of(self.planned);
        if bill.total() < self.best_cost {
            self.best_cost = bill.total();
            self.best = plan;
        }
        bill
    }

    fn try_naming(&mut self, widest_type: Width, judgement_share: f64) {
        self.try_plan(Plan {
            widest_context: WIDEST_CONTEXT,
            widest_type,
            judgement_share,
            exempt: Vec::new(),
        });
    }

    fn try_thresholds(&mut self, nodes: usize) {
        let (shares, usual_share): (&[f64], f64) = if self.planned.allows(Device::Elision) {
            (&JUDGEMENT_SHARES, USUAL_JUDGEMENT_SHARE)
        } else {
            (&[1.0], 1.0)
        };
        if nodes <= SMALL_SECTION {
            for &share in shares {
                for widest_type in WIDEST_TYPES {
                    self.try_naming(widest_type, share);
                }
            }
        } else if nodes < LARGE_SECTION {
            // One field at a time: first the naming, and then the elision that suits it.
            for widest_type in WIDEST_TYPES {
                self.try_naming(widest_type, usual_share);
            }
            for &share in shares.iter().filter(|share| **share != usual_share) {
                self.try_plan(Plan {
                    judgement_share: share,
                    ..self.best.clone()
                });
            }
        } else {
            self.try_naming(USUAL_WIDEST_TYPE, usual_share);
        }
    }

    /// A threshold names all that passes it, needed or not. This takes back the names that do not
    /// pay, beginning with those that save least.
    fn try_without_each_name(&mut self) {
        const MOST_USES_COUNTED: u32 = 100;
        let planned: &PlannedSection = self.planned;
        let mut named: Vec<Formula> = planned.named.clone();
        named.sort_by_key(|formula| {
            let uses: u32 = planned.uses(*formula).min(MOST_USES_COUNTED);
            planned.abbreviated.width(*formula).saturating_mul(uses)
        });
        for formula in named {
            let mut plan: Plan = self.best.clone();
            plan.exempt.push(formula);
            self.try_plan(plan);
        }
    }
}

/// What the plan in force costs.
#[derive(Default)]
struct Bill {
    /// For names, elisions and broken lines.
    shortening: Cost,
    /// For the amount of text and for the pieces. Even an untouched figure has some of this.
    drawing: Cost,
    lifts_or_overflows: bool,
}

impl Bill {
    fn of(planned: &PlannedSection) -> Self {
        let mut bill = Self::default();
        for formula in &planned.named {
            bill.shortening += match planned.section.formulas.sort(*formula) {
                Sort::Context | Sort::Bindings => costs::NAMED_CONTEXT,
                _ => costs::NAMED_TYPE,
            };
        }
        for tree in planned.section.trees() {
            bill.add_tree(planned, tree);
        }
        for row in planned.section.rows() {
            // A name costs the reader of a trace more than a longer row does, so the first lines
            // are free. A sixth of the page is allowed for indentation.
            const FREE_FURTHER_LINES: Width = 2;
            let width: Width = planned.abbreviated.width(row.formula);
            let lines: Width = further_lines(width, planned.page.width / 6 * 5);
            bill.shortening +=
                Cost::from(lines.saturating_sub(FREE_FURTHER_LINES)) * costs::FURTHER_LINE;
        }
        bill
    }

    fn add_tree(&mut self, planned: &PlannedSection, tree: &Tree) {
        let sizes: Vec<NodeSize> = (0..tree.nodes.len())
            .map(|node| self.add_judgement(planned, tree, node))
            .collect();
        let solution = planned.cut(tree, &sizes);
        let mut choices = solution.choices.iter();
        let lifts: bool = choices.any(|choice| choice.placement == Placement::Lifted);
        self.drawing += solution.cost;
        self.lifts_or_overflows |= lifts || solution.cost >= costs::OVERFLOW;
    }

    /// Adds what one judgement costs, and returns an estimate of its size. Breaking it in earnest
    /// would be too slow to do for every plan.
    fn add_judgement(&mut self, planned: &PlannedSection, tree: &Tree, node: usize) -> NodeSize {
        let setting: JudgementSetting = planned.setting(tree, node);
        let further_lines: Width = further_lines(setting.width, setting.room);
        let line_cost: Cost = if tree.root() == Some(node) {
            costs::FURTHER_LINE_OF_ROOT
        } else {
            costs::FURTHER_LINE
        };
        self.shortening += Cost::from(further_lines) * line_cost;

        let full_width = f64::from(setting.layout.width(tree.nodes[node].judgement));
        if !setting.elided.is_empty() {
            let share_shown: f64 = f64::from(setting.width) / full_width;
            self.shortening += costs::ELIDED_JUDGEMENT * (2.0 - share_shown);
        }
        // A very long judgement will be elided, so its length is not held against the plan.
        const MOST_LINES_COUNTED: f64 = 4.0;
        let line = f64::from(planned.page.width);
        self.drawing += costs::LINE_OF_TEXT * full_width.min(MOST_LINES_COUNTED * line) / line;

        let widest_line: Width = setting.width.min(setting.room);
        let width: Width = widest_line.saturating_add(planned.mark_width(tree, node));
        NodeSize {
            judgement: planned.page.spacing.text(width, further_lines + 1),
            label: planned.label_width(tree, node),
        }
    }

    fn total(&self) -> Cost {
        self.shortening + self.drawing
    }

    fn needs_no_device(&self) -> bool {
        self.shortening == 0.0 && !self.lifts_or_overflows
    }
}

/// About how many lines after the first a formula takes, if broken lines are five sixths full.
fn further_lines(width: Width, room: Width) -> Width {
    if width <= room {
        return 0;
    }
    (width - 1) / (room / 6 * 5)
}
