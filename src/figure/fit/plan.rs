//! What a plan makes of a section: which formulas are named, and how each judgement is set.

use super::geometry::Bounds;
use super::lifting::{NodeSize, Problem, Solution};
use super::page::{Medium, Page};
use crate::figure::view::Device;
use crate::figure::{Section, TraceRow, Tree};
use crate::print::{Formula, Formulas, Kind, Layout, Sort, Width, indexed};

/// A limit that nothing passes.
pub(super) const UNLIMITED: Width = Width::MAX;

/// In columns: whatever the plan, a formula is named if it is wider than this and than three lines.
/// Otherwise a shared type could be written out at exponential length.
const ENORMOUS_FORMULA: Width = 240;

/// In columns: a longer type is named even inside a term of an outline, which then does not verify.
/// It takes abbreviations that double each other to write one.
const LONGEST_WRITTEN_TYPE: Width = 20_000;

/// In columns: a heading or a paragraph up to this long is shown with nothing named.
const SHORT_TEXT: Width = 400;

/// In columns: a judgement has this much room, however long the name of its rule.
const LEAST_ROOM: Width = 8;

/// A root, or a pattern, is broken rather than elided if it takes no more lines than this.
const LINES_TO_STAY_WHOLE: Width = 2;

/// What to name, and how much to elide.
#[derive(Clone, Debug)]
pub(super) struct Plan {
    /// In columns: a context wider than this is named, if it is used more than once.
    pub widest_context: Width,
    /// The same for a type.
    pub widest_type: Width,
    /// The share of the page's width down to which a judgement is elided.
    pub judgement_share: f64,
    /// Formulas that are not named, although they are wide enough.
    pub exempt: Vec<Formula>,
}

impl Plan {
    /// Shows everything that fits on a line.
    pub const NOTHING_NAMED: Self = Self {
        widest_context: UNLIMITED,
        widest_type: UNLIMITED,
        judgement_share: 1.0,
        exempt: Vec::new(),
    };
}

/// How the trees of a section are shown.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum TreeForm {
    /// With premises over a bar.
    Drawn,
    /// One whole judgement a line, with premises indented under their conclusion.
    Outline,
    /// An outline with long terms elided and deep parts lifted, for a tree so deep that the
    /// complete one would repeat most of the program on most of its lines.
    AbridgedOutline,
}

/// How one judgement is set.
pub(super) struct JudgementSetting<'s, 'f> {
    pub layout: &'s Layout<'f>,
    /// The subterms that become `⋯`, in increasing order.
    pub elided: Vec<Formula>,
    /// Its width after that, on one line.
    pub width: Width,
    /// The room for a line. If the judgement is wider, it is broken.
    pub room: Width,
}

/// A section with a plan in force. The search changes the plan many times.
pub(super) struct PlannedSection<'f> {
    pub section: &'f Section,
    pub page: &'f Page<'f>,
    pub form: TreeForm,
    /// The widths of formulas with nothing named.
    pub in_full: Layout<'f>,
    /// Their widths with the plan's names.
    pub abbreviated: Layout<'f>,
    /// What the plan names, each after the named formulas that it mentions.
    pub named: Vec<Formula>,
    /// The box of `𝒟₁`.
    pub piece_name: Bounds,
    judgement_share: f64,
    /// By formula, how often it stands where a name could.
    uses: Vec<u32>,
    /// By formula, whether it stands anywhere but inside a type.
    is_outermost: Vec<bool>,
}

impl<'f> PlannedSection<'f> {
    /// A section whose trees are drawn, with nothing named.
    pub fn new(section: &'f Section, page: &'f Page<'f>) -> Self {
        let in_full = Layout::new(&section.formulas, page.metrics);
        // The number of pieces is not known yet. A third of the steps is a generous guess.
        let widest_name: String = indexed("𝒟", (section.node_count() / 3).max(1));
        let name_width: Width = page.metrics.atom(Kind::Letter, &widest_name);
        let mut planned = Self {
            section,
            page,
            form: TreeForm::Drawn,
            abbreviated: in_full.clone(),
            in_full,
            named: Vec::new(),
            piece_name: page.spacing.text(name_width, 1),
            judgement_share: 1.0,
            uses: Vec::new(),
            is_outermost: Vec::new(),
        };
        planned.uses = section.formulas.uses(planned.formulas_with_names());
        planned.is_outermost = outermost(&section.formulas, &planned.uses);
        // The reader of outlines expands names in contexts and in types, but not inside terms.
        if page.medium == Medium::OutlineFile {
            planned.forbid_names_in_terms();
        }
        planned
    }

    /// The judgements, rows and texts in which names may stand.
    fn formulas_with_names(&self) -> Vec<Formula> {
        let mut formulas: Vec<Formula> = Vec::new();
        for tree in self.section.trees() {
            for node in 0..tree.nodes.len() {
                if !self.is_shown_in_full(tree, node) {
                    formulas.push(tree.nodes[node].judgement);
                }
            }
        }
        formulas.extend(self.section.rows().flat_map(TraceRow::formulas));
        formulas.extend(self.section.texts().filter(|text| !self.is_short(*text)));
        formulas
    }

    /// Counts the parts of terms as unused, which keeps any plan from naming them.
    fn forbid_names_in_terms(&mut self) {
        let formulas: &Formulas = &self.section.formulas;
        let terms = formulas
            .all()
            .filter(|formula| formulas.sort(*formula) == Sort::Term);
        let uses_in_terms: Vec<u32> = formulas.uses(terms);
        for formula in formulas.all() {
            let can_be_written: bool = self.in_full.width(formula) <= LONGEST_WRITTEN_TYPE;
            if uses_in_terms[formula.row()] > 0 && can_be_written {
                self.uses[formula.row()] = 0;
            }
        }
    }

    /// A root that fits on its line has nothing named, since it is the result.
    fn is_shown_in_full(&self, tree: &Tree, node: usize) -> bool {
        tree.root() == Some(node)
            && self.in_full.width(tree.nodes[node].judgement) <= self.room(tree, node)
    }

    fn is_short(&self, text: Formula) -> bool {
        self.in_full.width(text) <= self.page.columns(SHORT_TEXT)
    }

    /// The layout for a heading or a paragraph.
    pub fn text_layout(&self, text: Formula) -> &Layout<'f> {
        if self.is_short(text) {
            &self.in_full
        } else {
            &self.abbreviated
        }
    }

    /// Whether both the user and the medium allow a device.
    pub fn allows(&self, device: Device) -> bool {
        let is_typeset: bool = self.page.medium == Medium::Typeset;
        let suits_medium: bool = match device {
            Device::Contexts | Device::Types => true,
            Device::Elision | Device::Lifting => {
                is_typeset || self.form == TreeForm::AbridgedOutline
            }
            Device::Breaking => is_typeset,
        };
        suits_medium && self.page.view.allows(device)
    }

    /// How often a formula stands where a name could.
    pub fn uses(&self, formula: Formula) -> u32 {
        self.uses[formula.row()]
    }

    /// Puts a plan in force.
    pub fn adopt(&mut self, plan: &Plan) {
        let page: &Page = self.page;
        let formulas: &Formulas = &self.section.formulas;
        let enormous: Width = page
            .columns(ENORMOUS_FORMULA)
            .max(page.width.saturating_mul(3));
        let if_allowed =
            |device: Device, columns: Width| self.allows(device).then(|| page.columns(columns));
        let widest_context: Option<Width> = if_allowed(Device::Contexts, plan.widest_context);
        let widest_type: Option<Width> = if_allowed(Device::Types, plan.widest_type);
        let widest_literal: Option<Width> = if_allowed(Device::Elision, UNLIMITED);

        self.judgement_share = plan.judgement_share;
        self.named = self.abbreviated.abbreviate(|formula, width| {
            let uses: u32 = self.uses[formula.row()];
            let widest: Option<Width> = match formulas.sort(formula) {
                Sort::Context | Sort::Bindings => widest_context,
                Sort::Type | Sort::Scheme => widest_type,
                // A term with no parts cannot be elided, so only a name can shorten a long string.
                Sort::Term if formulas.parts(formula).next().is_none() => widest_literal,
                Sort::Term | Sort::Plain => None,
            };
            let Some(widest) = widest.filter(|_| uses > 0) else {
                return false;
            };
            // Naming what is used once saves no ink, but it may still save a judgement's line.
            let crowds_line: bool = self.is_outermost[formula.row()] && width > page.width / 5 * 2;
            let is_worth_naming: bool = width > widest && (uses > 1 || crowds_line);
            is_worth_naming && !plan.exempt.contains(&formula) || width > enormous
        });
    }

    /// The width of the name of a node's rule.
    pub fn label_width(&self, tree: &Tree, node: usize) -> Width {
        match &tree.nodes[node].rule {
            Some(rule) => self.page.metrics.atom(Kind::Rule, rule),
            None => 0,
        }
    }

    /// The width of a node's ✗, if it has one.
    pub fn mark_width(&self, tree: &Tree, node: usize) -> Width {
        if tree.nodes[node].failed {
            self.page.failure_mark_width()
        } else {
            0
        }
    }

    /// The room for a judgement in a piece that has nothing else.
    fn room(&self, tree: &Tree, node: usize) -> Width {
        let room: Width = self.page.room_beside_label(self.label_width(tree, node));
        room.saturating_sub(self.mark_width(tree, node))
            .max(self.page.columns(LEAST_ROOM))
    }

    pub fn setting(&self, tree: &Tree, node: usize) -> JudgementSetting<'_, 'f> {
        let judgement: Formula = tree.nodes[node].judgement;
        let layout: &Layout = if self.is_shown_in_full(tree, node) {
            &self.in_full
        } else {
            &self.abbreviated
        };
        let room: Width = self.room(tree, node);
        let mut setting = JudgementSetting {
            layout,
            elided: Vec::new(),
            width: layout.width(judgement),
            room: if self.allows(Device::Breaking) {
                room
            } else {
                UNLIMITED
            },
        };
        if self.allows(Device::Elision) {
            let limit: Width = self.elision_limit(tree, node, layout, room);
            setting.width = layout.elide(judgement, limit, &mut setting.elided);
            setting.elided.sort_unstable();
        }
        setting
    }

    /// The width down to which a judgement is elided.
    fn elision_limit(&self, tree: &Tree, node: usize, layout: &Layout, room: Width) -> Width {
        // What an ordinary step elides, its conclusion has shown or its premises will. But the
        // root is the result, and a pattern's variables have no steps of their own.
        let precious: Option<Formula> = if tree.root() == Some(node) {
            Some(tree.nodes[node].judgement)
        } else if tree.nodes[node].is_pattern {
            self.subject(tree, node)
        } else {
            None
        };
        match precious {
            Some(formula) if self.can_stay_whole(layout.width(formula), room) => UNLIMITED,
            Some(_) => room,
            None => {
                // Any step may become the root of a piece, with `𝒟₁ =` before it.
                let title: Width = self.page.piece_title_width(self.piece_name);
                let share = (self.judgement_share * f64::from(self.page.width)) as Width;
                share.min(room.saturating_sub(title))
            }
        }
    }

    /// Whether a formula takes only a few lines when it is broken.
    fn can_stay_whole(&self, width: Width, room: Width) -> bool {
        let quarter_page: Width = self.page.height / self.page.spacing.line / 4;
        let lines: Width = quarter_page.clamp(1, LINES_TO_STAY_WHOLE);
        // Broken lines are about three quarters full.
        self.allows(Device::Breaking) && width <= (room / 4 * 3).saturating_mul(lines)
    }

    /// The expression or the pattern that a judgement is about.
    fn subject(&self, tree: &Tree, node: usize) -> Option<Formula> {
        let formulas: &Formulas = &self.section.formulas;
        formulas
            .parts(tree.nodes[node].judgement)
            .find(|part| formulas.sort(*part) == Sort::Term)
    }

    /// The term of a tree's root, if the root elides some of it. It is listed before the tree.
    pub fn listing(&self, tree: &Tree) -> Option<Formula> {
        let root: usize = tree.root()?;
        if self.setting(tree, root).elided.is_empty() {
            return None;
        }
        self.subject(tree, root)
    }

    /// The cheapest way to cut a tree whose nodes have these sizes.
    pub fn cut(&self, tree: &Tree, sizes: &[NodeSize]) -> Solution {
        let problem = Problem {
            page: self.page,
            tree,
            sizes,
            piece_name: self.piece_name,
            may_lift: self.allows(Device::Lifting),
        };
        problem.solve()
    }

    /// About how many characters the section shows.
    pub fn character_count(&self) -> u64 {
        let mut widths: Vec<Width> = Vec::new();
        let mut others: Vec<Formula> = self.named.clone();
        let mut count: u64 = 0;
        let indents_freely: bool = self.form != TreeForm::Drawn && !self.allows(Device::Lifting);
        for tree in self.section.trees() {
            widths.extend((0..tree.nodes.len()).map(|node| self.setting(tree, node).width));
            others.extend(self.listing(tree));
            if indents_freely {
                count += tree
                    .depths()
                    .iter()
                    .map(|depth| 2 * *depth as u64)
                    .sum::<u64>();
            }
        }
        others.extend(self.section.rows().flat_map(TraceRow::formulas));
        others.extend(self.section.texts());
        widths.extend(others.iter().map(|other| self.abbreviated.width(*other)));

        for width in widths {
            // Sums of widths saturate, so this one may stand for any length at all.
            if width == Width::MAX {
                return u64::MAX;
            }
            count += u64::from(width / self.page.metrics.column());
        }
        count
    }
}

/// By formula, whether it is a part of something that is used and is no type.
fn outermost(formulas: &Formulas, uses: &[u32]) -> Vec<bool> {
    let mut is_outermost: Vec<bool> = vec![false; uses.len()];
    for formula in formulas.all() {
        let is_type: bool = matches!(formulas.sort(formula), Sort::Type | Sort::Scheme);
        if uses[formula.row()] > 0 && !is_type {
            for part in formulas.parts(formula) {
                is_outermost[part.row()] = true;
            }
        }
    }
    is_outermost
}
