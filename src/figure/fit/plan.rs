//! What a plan makes of a section: which formulas are named, and how each judgement is set.

use super::lifting::{self, Choice, Extent, OVERFLOW};
use super::shape::Shape;
use super::{Cost, Manner, Page};
use crate::figure::view::Device;
use crate::figure::{Row, Section, Tree};
use crate::print::{Formula, Kind, Layout, Sort, Width, indexed};

pub(super) const NEVER: Width = Width::MAX;
/// The lines that the term of a root, or a pattern, may take in order to be shown in full.
const ROOT_LINES: Width = 2;

#[derive(Clone, Debug)]
pub(super) struct Plan {
    /// In columns: how wide a context may be before it is named, and how wide a type.
    pub context: Width,
    pub types: Width,
    /// The share of the line to which a judgement is elided.
    pub share: f64,
    /// Formulas that are not named, although they are wide enough.
    pub spared: Vec<Formula>,
}

impl Plan {
    pub const PLAIN: Self = Self::new(NEVER, NEVER, 1.0);
    const OUTLINE: Self = Self::new(60, 240, 1.0);

    pub const fn new(context: Width, types: Width, share: f64) -> Self {
        Self {
            context,
            types,
            share,
            spared: Vec::new(),
        }
    }
}

/// How one judgement is set.
pub(super) struct Setting<'s, 'f> {
    pub layout: &'s Layout<'f>,
    pub elided: Vec<Formula>,
    /// Its width on one line, and the room for each line if it must be broken.
    pub width: Width,
    pub room: Width,
}

pub(super) struct Planner<'f> {
    pub section: &'f Section,
    pub page: &'f Page<'f>,
    /// With nothing named, and with the plan's names.
    pub whole: Layout<'f>,
    pub layout: Layout<'f>,
    pub named: Vec<Formula>,
    /// Whether trees are written as outlines.
    pub outlined: bool,
    /// The shape of a lifted piece's name.
    pub reference: Shape,
    plan: Plan,
    /// By formula, how often it stands where a name may.
    pub uses: Vec<u32>,
    /// By formula, whether it stands anywhere but inside a type.
    exposed: Vec<bool>,
}

impl<'f> Planner<'f> {
    pub fn new(section: &'f Section, page: &'f Page<'f>) -> Self {
        let formulas = &section.formulas;
        let whole = Layout::new(formulas, page.metrics);

        let name = indexed("𝒟", (section.steps() / 3).max(1));
        let mut planner = Self {
            section,
            page,
            layout: whole.clone(),
            whole,
            named: Vec::new(),
            outlined: page.manner == Manner::Outline,
            reference: page.spacing.text(page.metrics.atom(Kind::Letter, &name), 1),
            plan: Plan::PLAIN,
            uses: Vec::new(),
            exposed: vec![false; formulas.len()],
        };
        planner.uses = formulas.uses(planner.abbreviable());
        for formula in formulas.all() {
            if planner.uses[formula.row()] > 0
                && !matches!(formulas.sort(formula), Sort::Type | Sort::Scheme)
            {
                formulas
                    .parts(formula)
                    .for_each(|part| planner.exposed[part.row()] = true);
            }
        }
        if !planner.outlined {
            planner.outlined = planner.search() >= OVERFLOW && page.manner == Manner::Terminal;
        }
        if planner.outlined {
            planner.adopt(Plan::OUTLINE);
        }
        planner
    }

    /// The formulas in which names may stand.
    fn abbreviable(&self) -> Vec<Formula> {
        let mut roots: Vec<Formula> = Vec::new();
        for tree in self.section.trees() {
            let abbreviated = (0..tree.nodes.len()).filter(|node| !self.is_whole(tree, *node));
            roots.extend(abbreviated.map(|node| tree.nodes[node].judgement));
        }
        roots.extend(self.section.rows().flat_map(Row::formulas));
        roots.extend(self.section.texts().filter(|text| !self.is_short(*text)));
        roots
    }

    /// Whether a heading or a paragraph is shown with nothing named.
    pub fn is_short(&self, text: Formula) -> bool {
        self.whole.width(text) <= self.page.columns(400)
    }

    /// A root that fits on its line is shown with nothing named, since it is the result.
    fn is_whole(&self, tree: &Tree, node: usize) -> bool {
        tree.root() == Some(node)
            && self.whole.width(tree.nodes[node].judgement) <= self.room(tree, node)
    }

    pub fn label(&self, tree: &Tree, node: usize) -> Width {
        (tree.nodes[node].rule.as_ref()).map_or(0, |rule| self.page.metrics.atom(Kind::Rule, rule))
    }

    /// The room for a judgement in a piece that has nothing else.
    fn room(&self, tree: &Tree, node: usize) -> Width {
        let spacing = &self.page.spacing;
        let mark: Width = self.page.mark(tree.nodes[node].failed);
        let beside = self.label(tree, node) + spacing.label + 2 * spacing.padding + mark;
        self.page
            .width
            .saturating_sub(beside)
            .max(self.page.columns(8))
    }

    pub fn adopt(&mut self, plan: Plan) {
        let (page, formulas) = (self.page, &self.section.formulas);
        let half: Width = page.width / 5 * 2;
        let huge: Width = (page.width.saturating_mul(3)).max(page.columns(Plan::OUTLINE.types));
        self.named = self.layout.abbreviate(|formula, width| {
            let (uses, exposed) = (self.uses[formula.row()], self.exposed[formula.row()]);
            let (device, columns) = match formulas.sort(formula) {
                _ if uses == 0 => return false,
                Sort::Context | Sort::Bindings => (Device::Contexts, plan.context),
                Sort::Type | Sort::Scheme => (Device::Types, plan.types),
                // Nothing else can shorten a literal that would fill the page.
                Sort::Term if formulas.parts(formula).next().is_none() => (Device::Elision, NEVER),
                Sort::Term | Sort::Plain => return false,
            };
            let wide = width > columns.saturating_mul(page.metrics.column());
            let worth =
                wide && (uses > 1 || exposed && width > half) && !plan.spared.contains(&formula);
            (worth || width > huge) && page.uses(device)
        });
        self.plan = plan;
    }

    pub fn lift(&self, tree: &Tree, extents: &[Extent]) -> (Cost, Vec<Choice>) {
        let lifts: bool = self.page.uses(Device::Lifting);
        lifting::choose(self.page, tree, extents, lifts, self.reference)
    }

    pub fn setting(&self, tree: &Tree, node: usize) -> Setting<'_, 'f> {
        let (page, judgement) = (self.page, tree.nodes[node].judgement);
        let layout: &Layout = if self.is_whole(tree, node) {
            &self.whole
        } else {
            &self.layout
        };
        let (room, mut width) = (self.room(tree, node), layout.width(judgement));
        let breaks = page.uses(Device::Breaking);
        let beside = room.saturating_sub(page.prefix(self.reference));
        let lines = ROOT_LINES.min(page.height / page.spacing.line / 4).max(1);
        let in_full = |width: Width| breaks && width <= (room / 4 * 3).saturating_mul(lines);
        let pattern: Option<Formula> = (tree.nodes[node].pattern)
            .then(|| self.term(tree, node))
            .flatten();
        let limit: Width = match tree.root() == Some(node) {
            true if in_full(width) => width,
            true => room,
            false if pattern.is_some_and(|pattern| in_full(layout.width(pattern))) => width,
            false if pattern.is_some() => room,
            false => beside.min((self.plan.share * f64::from(page.width)) as Width),
        };
        let mut elided: Vec<Formula> = Vec::new();
        if width > limit && page.uses(Device::Elision) {
            width = layout.elide(judgement, limit, &mut elided);
            elided.sort_unstable();
        }
        Setting {
            layout,
            elided,
            width,
            room: if breaks { room } else { NEVER },
        }
    }

    /// The term of a tree's root if the root elides it, so that it can be listed in full.
    pub fn listing(&self, tree: &Tree) -> Option<Formula> {
        let root: usize = tree.root()?;
        (self.term(tree, root)).filter(|_| !self.setting(tree, root).elided.is_empty())
    }

    /// The expression or the pattern that a judgement is about.
    fn term(&self, tree: &Tree, node: usize) -> Option<Formula> {
        let formulas = &self.section.formulas;
        formulas
            .parts(tree.nodes[node].judgement)
            .find(|part| formulas.sort(*part) == Sort::Term)
    }

    /// About how many characters the section shows.
    pub fn size(&self) -> u64 {
        let columns = |width: Width| match width {
            Width::MAX => u64::MAX,
            _ => u64::from(width / self.page.metrics.column()),
        };
        let mut sizes: Vec<u64> = Vec::new();
        for tree in self.section.trees() {
            let mut depths: Vec<u64> = vec![0; tree.nodes.len()];
            for node in (0..tree.nodes.len()).rev() {
                for premise in &tree.nodes[node].premises {
                    depths[*premise] = depths[node] + 1;
                }
                let indent: u64 = if self.outlined { 2 * depths[node] } else { 0 };
                sizes.extend([indent, columns(self.setting(tree, node).width)]);
            }
        }
        let others = (self.named.iter().copied())
            .chain(self.section.trees().filter_map(|tree| self.listing(tree)))
            .chain(self.section.rows().flat_map(Row::formulas))
            .chain(self.section.texts());
        sizes.extend(others.map(|formula| columns(self.layout.width(formula))));
        sizes.into_iter().fold(0, u64::saturating_add)
    }
}
