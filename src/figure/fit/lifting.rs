//! Chooses which sub-derivations to lift out, so that every piece fits at the least cost.
//!
//! This is dynamic programming from the leaves to the root. The cheapest way to draw a subtree
//! is not always the one to use, since a dearer but narrower one may spare its siblings from being
//! lifted. So each node keeps a few *candidates*, none of which is both dearer and larger than
//! another. A step's candidates are made from those of its premises, each of which stays in place
//! or is lifted. Since their number is bounded, the work is linear in the tree.

use super::costs::{self, Cost};
use super::flow;
use super::geometry::Bounds;
use super::page::Page;
use crate::figure::Tree;
use crate::print::Width;

/// A node keeps so many of its cheapest candidates, and so many of its narrowest.
const CHEAPEST_KEPT: usize = 4;
const NARROWEST_KEPT: usize = 2;

/// In columns: the braces around stacked premises.
const BRACES: Width = 4;

/// In columns: the dots of `𝒟₁ ⋯ 𝒟₉`, with their spaces.
const RANGE_DOTS: Width = 5;

/// A tree to cut into pieces, and all that is known of its size.
pub(super) struct Problem<'p> {
    pub page: &'p Page<'p>,
    pub tree: &'p Tree,
    /// By node.
    pub sizes: &'p [NodeSize],
    /// The box of `𝒟₁`, where it stands for a lifted piece.
    pub piece_name: Bounds,
    /// If not, the tree stays whole, and the only question is how far it overflows.
    pub may_lift: bool,
}

/// The room that a node takes by itself.
#[derive(Clone, Copy)]
pub(super) struct NodeSize {
    pub judgement: Bounds,
    /// The width of its rule's name.
    pub label: Width,
}

pub(super) struct Solution {
    pub cost: Cost,
    /// By node.
    pub choices: Vec<Choice>,
}

/// How one node is drawn.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Choice {
    pub placement: Placement,
    pub arrangement: Arrangement,
    /// The box of the node and of all that is drawn above it in the same piece.
    pub bounds: Bounds,
}

/// Where a node is drawn.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Placement {
    #[default]
    InPlace,
    /// As the root of another piece, whose name takes its place.
    Lifted,
}

/// How a step's premises stand over its bar.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) enum Arrangement {
    #[default]
    SideBySide,
    /// In several rows, within braces. Any premise that has premises itself is lifted.
    Stacked,
    /// All are lifted, and shown as `𝒟₁ ⋯ 𝒟₉`. This always fits.
    Range,
}

/// One way to draw a subtree, or some of a step's premises.
#[derive(Clone, Copy, Default)]
struct Candidate {
    /// It includes the cost of the pieces that were lifted out.
    cost: Cost,
    bounds: Bounds,
    /// How many steps it draws itself, not counting those of lifted pieces.
    steps: u32,
    arrangement: Arrangement,
    /// The row of [`Solver::picks`] for its last premise.
    last_pick: Option<usize>,
}

/// One way to draw a premise: which of its candidates, and where.
#[derive(Clone, Copy)]
struct PremiseOption {
    /// A position among the premise's candidates.
    candidate: usize,
    placement: Placement,
    /// What it adds to the row of premises. Of a lifted one, the box is that of its name.
    cost: Cost,
    bounds: Bounds,
    steps: u32,
}

/// The option taken for one premise. The picks of a row form a list, from its right end, and
/// candidates that begin alike share that part of it.
#[derive(Clone, Copy)]
struct Pick {
    candidate: usize,
    placement: Placement,
    previous: Option<usize>,
}

struct Solver<'s> {
    problem: &'s Problem<'s>,
    /// By node, from the cheapest to the narrowest. None of these lists is empty.
    candidates: Vec<Vec<Candidate>>,
    picks: Vec<Pick>,
}

impl Problem<'_> {
    pub fn solve(&self) -> Solution {
        let mut solver = Solver {
            problem: self,
            candidates: Vec::with_capacity(self.tree.nodes.len()),
            picks: Vec::new(),
        };
        // Premises come before their conclusion, so their candidates are ready.
        for node in 0..self.tree.nodes.len() {
            let candidates: Vec<Candidate> = solver.candidates_for(node);
            solver.candidates.push(candidates);
        }
        solver.solution()
    }

    /// What a piece costs for sticking out of the page. The further, the worse.
    fn overflow_cost(&self, piece: Bounds) -> Cost {
        match piece.width.saturating_sub(self.page.width) {
            0 => 0.0,
            excess => costs::OVERFLOW * (1.0 + Cost::from(excess) / Cost::from(self.page.width)),
        }
    }

    /// The cost of a candidate that is a whole piece.
    fn piece_cost(&self, piece: &Candidate) -> Cost {
        let smallness: Cost = costs::SMALL_PIECE / Cost::from(piece.steps.max(1));
        piece.cost + self.overflow_cost(piece.bounds) + smallness
    }

    /// The cost of a candidate for `node` that is lifted out and given a name.
    fn lifted_cost(&self, node: usize, piece: &Candidate) -> Cost {
        let mut cost: Cost = self.piece_cost(piece);
        cost += match self.tree.nodes[node].rule {
            Some(_) => costs::LIFTED_PIECE,
            None => costs::LIFTED_HYPOTHESIS,
        };
        if piece.bounds.width + self.page.piece_title_width(self.piece_name) > self.page.width {
            cost += costs::NAME_ABOVE_PIECE;
        }
        cost
    }

    /// Draws a step's bar and conclusion under its premises.
    fn conclude(&self, node: usize, premises: Candidate) -> Candidate {
        let NodeSize { judgement, label } = self.sizes[node];
        let geometry = self.page.spacing.step(premises.bounds, judgement, label);
        Candidate {
            bounds: geometry.bounds,
            steps: premises.steps + 1,
            ..premises
        }
    }

    /// Whether a candidate for `node` is small enough to keep.
    fn fits(&self, node: usize, candidate: &Candidate) -> bool {
        // A judgement that may not be broken can be too large by itself. Then nothing is gained
        // by lifting what is no larger than it.
        let NodeSize { judgement, label } = self.sizes[node];
        let least = self.page.spacing.step(self.piece_name, judgement, label);
        candidate.bounds.width <= self.page.width.max(least.bounds.width)
            && candidate.bounds.height <= self.page.height.max(least.bounds.height)
    }

    /// Whether a row of premises leaves any hope for the step under it.
    fn row_fits(&self, row: Bounds) -> bool {
        row.width <= self.page.width && row.height < self.page.height
    }
}

impl Solver<'_> {
    fn candidates_for(&mut self, node: usize) -> Vec<Candidate> {
        let problem: &Problem = self.problem;
        let premises: &[usize] = &problem.tree.nodes[node].premises;
        if problem.tree.nodes[node].rule.is_none() {
            return vec![Candidate {
                bounds: problem.sizes[node].judgement,
                ..Candidate::default()
            }];
        }

        let mut candidates: Vec<Candidate> = self.side_by_side(premises);
        for candidate in &mut candidates {
            *candidate = problem.conclude(node, *candidate);
        }
        if !problem.may_lift || premises.is_empty() {
            return candidates;
        }
        candidates.retain(|candidate| problem.fits(node, candidate));

        // A stack has at least two rows, so it cannot beat a candidate that costs less than that.
        let stacking_may_pay = candidates.iter().all(|it| it.cost > costs::STACKED_ROW);
        if premises.len() > 1
            && stacking_may_pay
            && let Some(stack) = self.stacked(premises, problem.sizes[node].label)
        {
            let candidate: Candidate = problem.conclude(node, stack);
            if problem.fits(node, &candidate) {
                candidates.push(candidate);
            }
        }
        if candidates.is_empty() {
            candidates.push(problem.conclude(node, self.range(premises)));
        }
        keep_best(&mut candidates);
        candidates
    }

    /// The candidates for [`Arrangement::SideBySide`], built up one premise at a time.
    fn side_by_side(&mut self, premises: &[usize]) -> Vec<Candidate> {
        let problem: &Problem = self.problem;
        let mut rows: Vec<Candidate> = vec![Candidate::default()];
        for &premise in premises {
            let mut longer_rows: Vec<Candidate> = Vec::new();
            for option in self.options(premise) {
                for row in &rows {
                    let bounds: Bounds = problem.page.spacing.beside(row.bounds, option.bounds);
                    if !problem.may_lift || problem.row_fits(bounds) {
                        let longer: Candidate = self.with_premise(*row, option);
                        longer_rows.push(Candidate { bounds, ..longer });
                    }
                }
            }
            keep_best(&mut longer_rows);
            rows = longer_rows;
        }
        rows
    }

    /// The one candidate for [`Arrangement::Stacked`], unless it has a single row or is too tall.
    fn stacked(&mut self, premises: &[usize], label: Width) -> Option<Candidate> {
        let Problem { page, tree, .. } = *self.problem;
        let room: Width = page.stacked_row_room(label);
        let mut stack = Candidate::default();
        let mut boxes: Vec<Bounds> = Vec::with_capacity(premises.len());
        for &premise in premises {
            let mut option: PremiseOption = self.in_place(premise, 0);
            if !tree.nodes[premise].premises.is_empty() || option.bounds.width > room {
                option = self.lifted(premise);
            }
            stack = self.with_premise(stack, option);
            boxes.push(option.bounds);
        }

        let widths: Vec<Width> = boxes.iter().map(|bounds| bounds.width).collect();
        let lengths: Vec<usize> = flow::balanced_rows(&widths, page.spacing.premises, room);
        stack.bounds = stack_bounds(page, &flow::into_rows(boxes, &lengths));
        stack.cost += costs::STACKED_ROW * (lengths.len() - 1) as Cost;
        stack.arrangement = Arrangement::Stacked;
        (lengths.len() > 1 && stack.bounds.height < page.height).then_some(stack)
    }

    /// The one candidate for [`Arrangement::Range`].
    fn range(&mut self, premises: &[usize]) -> Candidate {
        let page: &Page = self.problem.page;
        let mut range = Candidate::default();
        for &premise in premises {
            range = self.with_premise(range, self.lifted(premise));
        }
        let width: Width = 2 * self.problem.piece_name.width + page.columns(RANGE_DOTS);
        range.bounds = page.spacing.text(width, 1);
        range.arrangement = Arrangement::Range;
        range
    }

    /// Every way to draw a premise: each of its candidates in place, or the best one lifted.
    fn options(&self, premise: usize) -> Vec<PremiseOption> {
        let mut options: Vec<PremiseOption> = (0..self.candidates[premise].len())
            .map(|candidate| self.in_place(premise, candidate))
            .collect();
        if self.problem.may_lift {
            options.push(self.lifted(premise));
        }
        options
    }

    fn in_place(&self, premise: usize, candidate: usize) -> PremiseOption {
        let drawn: &Candidate = &self.candidates[premise][candidate];
        PremiseOption {
            candidate,
            placement: Placement::InPlace,
            cost: drawn.cost,
            bounds: drawn.bounds,
            steps: drawn.steps,
        }
    }

    fn lifted(&self, premise: usize) -> PremiseOption {
        let cost_of = |piece: &Candidate| self.problem.lifted_cost(premise, piece);
        let (candidate, cost) = self.cheapest(premise, cost_of);
        PremiseOption {
            candidate,
            placement: Placement::Lifted,
            cost,
            bounds: self.problem.piece_name,
            steps: 0,
        }
    }

    /// The position and the cost of a node's cheapest candidate.
    fn cheapest(&self, node: usize, cost_of: impl Fn(&Candidate) -> Cost) -> (usize, Cost) {
        let costs = self.candidates[node].iter().map(cost_of).enumerate();
        costs
            .min_by(|(_, a), (_, b)| a.total_cmp(b))
            .expect("every node has a candidate")
    }

    /// Adds a premise to a row. The caller works out the new box, which depends on the arrangement.
    fn with_premise(&mut self, row: Candidate, option: PremiseOption) -> Candidate {
        let last_pick: Option<usize> = Some(self.picks.len());
        self.picks.push(Pick {
            candidate: option.candidate,
            placement: option.placement,
            previous: row.last_pick,
        });
        Candidate {
            cost: row.cost + option.cost,
            steps: row.steps + option.steps,
            last_pick,
            ..row
        }
    }

    /// Takes the root's cheapest candidate, and follows its picks up the tree.
    fn solution(&self) -> Solution {
        let tree: &Tree = self.problem.tree;
        let mut choices: Vec<Choice> = vec![Choice::default(); tree.nodes.len()];
        let Some(root) = tree.root() else {
            return Solution { cost: 0.0, choices };
        };
        let (best, cost) = self.cheapest(root, |piece| self.problem.piece_cost(piece));
        let mut pending: Vec<(usize, Candidate)> = vec![(root, self.candidates[root][best])];
        while let Some((node, candidate)) = pending.pop() {
            choices[node].arrangement = candidate.arrangement;
            choices[node].bounds = candidate.bounds;
            let picks = std::iter::successors(candidate.last_pick, |row| self.picks[*row].previous);
            for (&premise, row) in tree.nodes[node].premises.iter().rev().zip(picks) {
                let pick: Pick = self.picks[row];
                choices[premise].placement = pick.placement;
                pending.push((premise, self.candidates[premise][pick.candidate]));
            }
        }
        Solution { cost, choices }
    }
}

/// The box of rows of premises, with half a line between them and braces around.
fn stack_bounds(page: &Page, rows: &[Vec<Bounds>]) -> Bounds {
    let spacing = &page.spacing;
    let mut stack = Bounds::default();
    for premises in rows {
        let row: Bounds = premises
            .iter()
            .fold(Bounds::default(), |row, next| spacing.beside(row, *next));
        stack.width = stack.width.max(row.width + 2 * spacing.padding);
        stack.height = stack.height.saturating_add(row.height + spacing.line / 2);
    }
    stack.width += page.columns(BRACES);
    stack.right = stack.width;
    stack
}

/// Keeps the cheapest candidate, and each dearer one that makes up for its cost: it is narrower
/// than all that are cheaper, or less than half as tall.
fn keep_best(candidates: &mut Vec<Candidate>) {
    candidates.sort_unstable_by(|a, b| {
        let by_cost = a.cost.total_cmp(&b.cost);
        by_cost.then(a.bounds.width.cmp(&b.bounds.width))
    });
    let mut narrowest = Width::MAX;
    let mut lowest = Width::MAX;
    candidates.retain(|candidate| {
        let Bounds { width, height, .. } = candidate.bounds;
        let is_smaller: bool = width < narrowest || height < lowest / 2;
        if is_smaller {
            narrowest = narrowest.min(width);
            lowest = lowest.min(height);
        }
        is_smaller
    });
    if candidates.len() > CHEAPEST_KEPT + NARROWEST_KEPT {
        candidates.drain(CHEAPEST_KEPT..candidates.len() - NARROWEST_KEPT);
    }
}
