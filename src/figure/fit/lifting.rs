//! Chooses which sub-derivations to lift out, so that every piece fits and the pieces are few.
//!
//! From the leaves down, each step keeps a handful of ways to draw its subtree: those that no
//! other way beats in both cost and width. So the work is linear in the tree.

use super::shape::{Shape, Spacing, balanced};
use super::{Cost, Page};
use crate::figure::Tree;
use crate::print::Width;

const PIECE: Cost = 10.0;
/// Divided by a piece's steps, so that scraps cost more than halves do.
const SCRAP: Cost = 14.0;
const NAME_ABOVE: Cost = 4.0;
const STACKED_ROW: Cost = 13.0;
const LIFTED_HYPOTHESIS: Cost = 60.0;
pub(super) const OVERFLOW: Cost = 1e5;
/// In columns: the braces around stacked premises.
const BRACES: Width = 4;
/// How many ways each step keeps.
const WAYS: usize = 6;

/// The room that a node's own judgement and its rule's name take.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub judgement: Shape,
    pub label: Width,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Arrangement {
    Beside,
    /// Axioms and names of pieces, in several rows.
    Stacked,
    /// Every premise is lifted, and only the first and the last names are shown.
    Range,
}

/// What was chosen for one node.
#[derive(Clone, Copy, Debug)]
pub(super) struct Choice {
    pub lifted: bool,
    pub premises: Arrangement,
    pub shape: Shape,
}

#[derive(Clone, Copy)]
struct Way {
    cost: Cost,
    shape: Shape,
    /// How many steps are drawn in the same piece.
    steps: u32,
    premises: Arrangement,
    /// The row of `picks` for its last premise.
    last: u32,
}

/// The way taken for a premise, whether it is lifted, and the row for the premise before it.
#[derive(Clone, Copy)]
struct Pick(u32, bool, u32);

struct Search<'s> {
    page: &'s Page<'s>,
    spacing: Spacing,
    tree: &'s Tree,
    extents: &'s [Extent],
    lifting: bool,
    /// The shape of a piece's name where it stands for the piece.
    reference: Shape,
    ways: Vec<Way>,
    /// For each node, the end of its ways.
    ends: Vec<u32>,
    picks: Vec<Pick>,
}

/// The cost of the best way to draw a tree, and the choice at each node.
pub(super) fn choose(
    page: &Page,
    tree: &Tree,
    extents: &[Extent],
    lifting: bool,
    reference: Shape,
) -> (Cost, Vec<Choice>) {
    let mut search = Search {
        page,
        spacing: page.spacing,
        tree,
        extents,
        lifting,
        reference,
        ways: Vec::with_capacity(2 * extents.len()),
        ends: Vec::with_capacity(extents.len()),
        picks: Vec::with_capacity(4 * extents.len()),
    };
    for node in 0..tree.nodes.len() {
        let ways = search.ways_of(node);
        search.ways.extend(ways);
        search.ends.push(search.ways.len() as u32);
    }
    search.finish()
}

impl Search<'_> {
    fn ways(&self, node: usize) -> impl Iterator<Item = (u32, Way)> {
        let start = node.checked_sub(1).map_or(0, |before| self.ends[before]);
        (start..self.ends[node]).map(|row| (row, self.ways[row as usize]))
    }

    fn overflow(&self, shape: Shape) -> Cost {
        match shape.width.saturating_sub(self.page.width) {
            0 => 0.0,
            excess => OVERFLOW * (1.0 + Cost::from(excess) / Cost::from(self.page.width)),
        }
    }

    /// The cheapest way to draw a node as the root of a piece, named unless it is the whole's root.
    fn alone(&self, node: usize, named: bool) -> (u32, Cost) {
        let prefix: Width = self.page.prefix(self.reference);
        let lifting: Cost = match (named, &self.tree.nodes[node].rule) {
            (false, _) => 0.0,
            (true, Some(_)) => PIECE,
            (true, None) => LIFTED_HYPOTHESIS,
        };
        let cost = |way: Way| {
            let own: Cost =
                way.cost + self.overflow(way.shape) + SCRAP / Cost::from(way.steps.max(1));
            let above: bool = named && way.shape.width + prefix > self.page.width;
            own + lifting + if above { NAME_ABOVE } else { 0.0 }
        };
        let each = self.ways(node).map(|(row, way)| (row, cost(way)));
        each.min_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or((0, 0.0))
    }

    fn lifted(&self, node: usize) -> (u32, Way) {
        let (row, cost) = self.alone(node, true);
        (row, Way::line(self.reference, cost))
    }

    fn ways_of(&mut self, node: usize) -> Vec<Way> {
        let Extent { judgement, label } = self.extents[node];
        let premises: &[usize] = &self.tree.nodes[node].premises;
        if self.tree.nodes[node].rule.is_none() {
            return vec![Way::line(judgement, 0.0)];
        }
        let spacing = self.spacing;
        let conclude = |row: Way| Way {
            shape: spacing.over(row.shape, judgement, label).shape,
            steps: row.steps + 1,
            ..row
        };
        let mut ways: Vec<Way> = self.beside(premises).into_iter().map(conclude).collect();
        if !self.lifting || premises.is_empty() {
            return ways;
        }
        // A judgement that may not be broken can be too wide by itself, whatever is lifted.
        let bare = spacing.over(self.reference, judgement, label).shape;
        let (width, height) = (
            self.page.width.max(bare.width),
            self.page.height.max(bare.height),
        );
        let fits = |way: &Way| way.shape.width <= width && way.shape.height <= height;
        ways.retain(fits);
        if premises.len() > 1 && ways.iter().all(|way| way.cost > STACKED_ROW) {
            let room = self.page.stack_room(label);
            ways.extend(self.stacked(premises, room).map(conclude).filter(fits));
        }
        if ways.is_empty() {
            ways.push(conclude(self.range(premises)));
        }
        prune(&mut ways);
        ways
    }

    /// The ways to set premises side by side.
    fn beside(&mut self, premises: &[usize]) -> Vec<Way> {
        let mut rows: Vec<Way> = vec![Way::EMPTY];
        for premise in premises {
            let lifted = self.lifting.then(|| self.lifted(*premise));
            let each = self
                .ways(*premise)
                .map(|way| (way, false))
                .chain(lifted.map(|way| (way, true)));
            let mut longer: Vec<Way> = Vec::with_capacity(rows.len() * 3);
            let mut picks: Vec<Pick> = Vec::with_capacity(rows.len() * 3);
            for ((taken, way), lifted) in each {
                for row in &rows {
                    let shape = self.spacing.beside(row.shape, way.shape);
                    if !self.lifting
                        || shape.width <= self.page.width && shape.height < self.page.height
                    {
                        let (cost, steps) = (row.cost + way.cost, row.steps + way.steps);
                        longer.push(Way {
                            cost,
                            shape,
                            steps,
                            last: picks.len() as u32,
                            ..Way::EMPTY
                        });
                        picks.push(Pick(taken, lifted, row.last));
                    }
                }
            }
            prune(&mut longer);
            for row in &mut longer {
                row.last = self.record(picks[row.last as usize]);
            }
            rows = longer;
        }
        rows
    }

    fn record(&mut self, pick: Pick) -> u32 {
        self.picks.push(pick);
        self.picks.len() as u32 - 1
    }

    /// Takes each premise as a piece, or as it is if `stays`. Returns their shapes too.
    fn each(
        &mut self,
        premises: &[usize],
        stays: impl Fn(usize, Shape) -> bool,
    ) -> (Way, Vec<Shape>) {
        let mut all = Way::EMPTY;
        let mut shapes: Vec<Shape> = Vec::with_capacity(premises.len());
        for premise in premises {
            let inline = self
                .ways(*premise)
                .next()
                .filter(|(_, way)| stays(*premise, way.shape));
            let (taken, way) = inline.unwrap_or_else(|| self.lifted(*premise));
            all.last = self.record(Pick(taken, inline.is_none(), all.last));
            (all.cost, all.steps) = (all.cost + way.cost, all.steps + way.steps);
            shapes.push(way.shape);
        }
        (all, shapes)
    }

    fn stacked(&mut self, premises: &[usize], room: Width) -> Option<Way> {
        let tree = self.tree;
        let (mut all, shapes) = self.each(premises, |node, shape| {
            tree.nodes[node].premises.is_empty() && shape.width <= room
        });
        let widths: Vec<Width> = shapes.iter().map(|shape| shape.width).collect();
        let rows: Vec<usize> = balanced(&widths, self.spacing.premises, room);
        let mut shapes = shapes.into_iter();
        for count in &rows {
            let row = (shapes.by_ref().take(*count))
                .fold(Shape::default(), |row, next| self.spacing.beside(row, next));
            all.shape.width = all.shape.width.max(row.width + 2 * self.spacing.padding);
            all.shape.height = all
                .shape
                .height
                .saturating_add(row.height + self.spacing.line / 2);
        }
        all.shape.width += self.page.columns(BRACES);
        all.shape.right = all.shape.width;
        all.cost += STACKED_ROW * (rows.len() - 1) as Cost;
        all.premises = Arrangement::Stacked;
        (rows.len() > 1 && all.shape.height < self.page.height).then_some(all)
    }

    fn range(&mut self, premises: &[usize]) -> Way {
        let (all, _) = self.each(premises, |_, _| false);
        let width = 2 * self.reference.width + 5 * self.page.metrics.column();
        Way {
            shape: self.spacing.text(width, 1),
            premises: Arrangement::Range,
            ..all
        }
    }

    /// Reads the choices back, from the root up.
    fn finish(self) -> (Cost, Vec<Choice>) {
        let unset = Choice {
            lifted: false,
            premises: Arrangement::Beside,
            shape: Shape::default(),
        };
        let mut choices: Vec<Choice> = vec![unset; self.tree.nodes.len()];
        let Some(root) = choices.len().checked_sub(1) else {
            return (0.0, choices);
        };
        let (taken, cost) = self.alone(root, false);
        let mut pending: Vec<(usize, u32, bool)> = vec![(root, taken, false)];
        while let Some((node, taken, lifted)) = pending.pop() {
            let way: Way = self.ways[taken as usize];
            choices[node] = Choice {
                lifted,
                premises: way.premises,
                shape: way.shape,
            };
            let mut last: u32 = way.last;
            for premise in self.tree.nodes[node].premises.iter().rev() {
                let Pick(taken, lifted, before) = self.picks[last as usize];
                pending.push((*premise, taken, lifted));
                last = before;
            }
        }
        (cost, choices)
    }
}

impl Way {
    const EMPTY: Self = Self {
        cost: 0.0,
        shape: Shape {
            width: 0,
            height: 0,
            left: 0,
            right: 0,
        },
        steps: 0,
        premises: Arrangement::Beside,
        last: 0,
    };

    /// A line with no bar: a hypothesis, or the name of a piece.
    fn line(shape: Shape, cost: Cost) -> Self {
        Self {
            cost,
            shape,
            ..Self::EMPTY
        }
    }
}

/// Keeps the cheapest way, and each dearer one that is narrower or much lower than all before it.
fn prune(ways: &mut Vec<Way>) {
    ways.sort_unstable_by(|a, b| {
        a.cost
            .total_cmp(&b.cost)
            .then(a.shape.width.cmp(&b.shape.width))
    });
    let (mut narrowest, mut lowest) = (Width::MAX, Width::MAX);
    ways.retain(|way| {
        let Shape { width, height, .. } = way.shape;
        let better = width < narrowest || height < lowest / 2;
        if better {
            (narrowest, lowest) = (narrowest.min(width), lowest.min(height));
        }
        better
    });
    if ways.len() > WAYS {
        ways.drain(WAYS - 2..ways.len() - 2);
    }
}
