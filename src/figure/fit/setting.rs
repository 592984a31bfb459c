//! Writes a planned section out as a sheet: its text, and its trees as pieces in reading order.

use super::legend::{self, Legend};
use super::lifting::{Arrangement, Choice, Extent};
use super::plan::{Planner, Setting};
use super::shape::{balanced, flow};
use super::{Manner, Page, rows};
use crate::figure::sheet::{Event, Item, Piece, Sheet, Step, Text};
use crate::figure::{Block, Tree};
use crate::limits::deep;
use crate::print::{Formula, Formulas, Gap, Kind, Layout, Line, Token, Width, indexed};
use std::collections::VecDeque;

/// In columns: between two pieces that stand side by side.
const BETWEEN: Width = 5;
const DEEPEST_INDENT: usize = 40;

pub(super) struct Setter<'s, 'p> {
    pub planner: &'s Planner<'p>,
    pub page: &'p Page<'p>,
    pub legend: Legend<'p>,
    /// How many steps have been numbered, and how many pieces named.
    pub steps: usize,
    pieces: usize,
}

pub(super) fn set<'p>(planner: &Planner<'p>) -> (Sheet, Legend<'p>) {
    let (page, blocks) = (planner.page, &planner.section.blocks);
    let mut setter = Setter {
        planner,
        page,
        legend: Legend::new(planner),
        steps: 0,
        pieces: 0,
    };
    let mut sheet = Sheet::default();
    let mut end: usize = 0;
    for block in blocks {
        match block {
            // Bold type is wider.
            Block::Heading(text) => sheet.items.push(Item::Heading {
                lines: setter.paragraph(*text, page.width / 8 * 7),
            }),
            Block::Paragraph(text) => sheet.items.push(Item::Paragraph {
                lines: setter.paragraph(*text, page.width),
            }),
            Block::Warning(text) => sheet.items.push(Item::Warning {
                lines: setter.paragraph(*text, page.width),
            }),
            Block::Verbatim(text) => sheet.items.push(Item::Verbatim {
                lines: setter.verbatim(text),
            }),
            Block::Rows(rows) => sheet.items.push(Item::Rows {
                rows: rows::set(&mut setter, rows),
            }),
            Block::Tree(tree) => {
                let listing = planner
                    .listing(tree)
                    .map(|term| setter.paragraph(term, page.width));
                sheet
                    .items
                    .extend(listing.map(|lines| Item::Paragraph { lines }));
                sheet
                    .items
                    .extend(setter.trees(std::slice::from_ref(tree), true));
            }
            Block::Rules(trees) => sheet.items.extend(setter.trees(trees, false)),
        }
        if !matches!(block, Block::Verbatim(_)) {
            end = sheet.items.len();
        }
    }
    let too_wide = |item: &Item| matches!(item, Item::Trees { trees } if trees.iter().any(|piece| piece.width > page.width));
    sheet.overflows = sheet.items.iter().any(too_wide);
    let rows = setter.legend.rows(&setter.legend.all(), !planner.outlined);
    if planner.outlined {
        let lines = rows.iter().flatten().map(|line| Text {
            text: format!("{} = {}", line.name, line.text),
            ..Text::default()
        });
        sheet.items.splice(
            ..0,
            (!rows.is_empty()).then(|| Item::Paragraph {
                lines: lines.collect(),
            }),
        );
    } else {
        let whole: bool = legend::stays_whole(page, rows.len(), sheet.items[..end].last());
        sheet
            .items
            .splice(end..end, legend::parts(&rows, usize::MAX, whole));
    }
    (sheet, setter.legend)
}

/// A tree whose judgements are set and whose pieces are chosen.
struct Cut<'t> {
    tree: &'t Tree,
    judgements: Vec<Text>,
    choices: Vec<Choice>,
    stepped: bool,
    /// Pieces that have been named and are not written yet.
    waiting: VecDeque<(usize, String)>,
}

impl Setter<'_, '_> {
    fn paragraph(&self, text: Formula, room: Width) -> Vec<Text> {
        let layout: &Layout = if self.planner.is_short(text) {
            &self.planner.whole
        } else {
            &self.planner.layout
        };
        let unbroken = self.page.manner == Manner::Outline;
        let lines = layout.lines(text, &[], if unbroken { Width::MAX } else { room });
        lines
            .iter()
            .map(|line| self.legend.text(layout, line))
            .collect()
    }

    fn verbatim(&self, text: &str) -> Vec<Text> {
        let mut formulas = Formulas::default();
        let each: Vec<Formula> = text.lines().map(|line| formulas.verbatim(line)).collect();
        let layout = Layout::new(&formulas, self.page.metrics);
        let room = if self.page.manner == Manner::Typeset {
            self.page.width
        } else {
            Width::MAX
        };
        let lines = each
            .into_iter()
            .flat_map(|line| layout.lines(line, &[], room));
        lines.map(|line| self.legend.text(&layout, &line)).collect()
    }

    /// Lines in the page's markup, the last of them marked if they are a failure.
    pub fn marked(&self, layout: &Layout, mut lines: Vec<Line>, failed: bool) -> Vec<Text> {
        if let Some(last) = lines.last_mut().filter(|_| failed) {
            last.tokens
                .extend([Token::Gap(Gap::Word), Token::Atom(Kind::Symbol, "✗")]);
        }
        lines
            .iter()
            .map(|line| self.legend.text(layout, line))
            .collect()
    }

    /// A node's judgement as one box, and how many lines it has.
    fn judgement(&self, tree: &Tree, node: usize) -> (Text, Width) {
        let Setting {
            layout,
            elided,
            width,
            room,
        } = self.planner.setting(tree, node);
        let formula = tree.nodes[node].judgement;
        let lines = if width <= room {
            vec![layout.line(formula, &elided)]
        } else {
            layout.lines(formula, &elided, room)
        };
        let mut lines: Vec<Text> = self.marked(layout, lines, tree.nodes[node].failed);
        if lines.len() == 1 {
            return (lines.remove(0), 1);
        }
        let stacked = Text {
            text: self.page.markup.stack(
                &lines
                    .iter()
                    .map(|line| line.text.clone())
                    .collect::<Vec<String>>(),
            ),
            width: lines.iter().map(|line| line.width).max().unwrap_or(0),
            names: lines.iter().flat_map(|line| line.names.clone()).collect(),
        };
        (stacked, lines.len() as Width)
    }

    fn trees(&mut self, trees: &[Tree], stepped: bool) -> Vec<Item> {
        if self.planner.outlined {
            return trees
                .iter()
                .map(|tree| Item::Outline {
                    steps: self.outline(tree),
                })
                .collect();
        }
        let pieces: Vec<Piece> = trees
            .iter()
            .flat_map(|tree| self.pieces(tree, stepped))
            .collect();
        // A root stands alone on its line, so that nothing is mistaken for a part of it.
        let widths =
            pieces.iter().map(
                |piece| match piece.above || stepped && piece.name.is_empty() {
                    true => self.page.width,
                    false => piece.width,
                },
            );
        let rows: Vec<usize> = flow(widths, self.page.columns(BETWEEN), self.page.width);
        let mut pieces = pieces.into_iter();
        rows.into_iter()
            .map(|count| Item::Trees {
                trees: pieces.by_ref().take(count).collect(),
            })
            .collect()
    }

    fn outline(&mut self, tree: &Tree) -> Vec<Step> {
        let mut steps: Vec<Step> = Vec::with_capacity(tree.nodes.len());
        let mut pending: Vec<(usize, usize)> = tree
            .nodes
            .len()
            .checked_sub(1)
            .map(|root| (root, 0))
            .into_iter()
            .collect();
        while let Some((node, depth)) = pending.pop() {
            steps.push(self.step(tree, node, depth, self.judgement(tree, node).0.text));
            pending.extend(
                tree.nodes[node]
                    .premises
                    .iter()
                    .rev()
                    .map(|premise| (*premise, depth + 1)),
            );
        }
        steps
    }

    fn step(&self, tree: &Tree, node: usize, depth: usize, judgement: String) -> Step {
        let node = &tree.nodes[node];
        let rule = node
            .rule
            .as_ref()
            .map(|rule| self.page.markup.line(&Line::atom(Kind::Rule, rule)));
        Step {
            event: if rule.is_some() {
                Event::Enter
            } else {
                Event::Hypothesis
            },
            judgement,
            rule: rule.unwrap_or_default(),
            premises: node.premises.len(),
            position: 1,
            siblings: 1,
            depth,
            indent: self.indent(depth),
            failed: node.failed,
            ..Step::default()
        }
    }

    /// Only in an outline does indentation mean something, so only there may it grow for ever.
    fn indent(&self, depth: usize) -> String {
        "  ".repeat(if self.planner.outlined {
            depth
        } else {
            depth.min(DEEPEST_INDENT)
        })
    }

    /// The root's piece, and then each piece in the order in which its name is met.
    fn pieces(&mut self, tree: &Tree, stepped: bool) -> Vec<Piece> {
        let (mut judgements, mut extents): (Vec<Text>, Vec<Extent>) = (Vec::new(), Vec::new());
        for node in 0..tree.nodes.len() {
            let (text, lines) = self.judgement(tree, node);
            extents.push(Extent {
                judgement: self.page.spacing.text(text.width, lines),
                label: self.planner.label(tree, node),
            });
            judgements.push(text);
        }
        let (_, choices) = self.planner.lift(tree, &extents);
        let waiting = tree
            .nodes
            .len()
            .checked_sub(1)
            .map(|root| (root, String::new()))
            .into_iter()
            .collect();
        let mut cut = Cut {
            tree,
            judgements,
            choices,
            stepped,
            waiting,
        };
        let mut pieces: Vec<Piece> = Vec::new();
        while let Some((root, name)) = cut.waiting.pop_front() {
            let shape = cut.choices[root].shape;
            let beside = shape.width
                + if name.is_empty() {
                    0
                } else {
                    self.page.prefix(self.planner.reference)
                };
            let above = !name.is_empty() && beside > self.page.width;
            let mut piece = Piece {
                name,
                above,
                width: if above { shape.width } else { beside },
                height: shape.height + if above { self.page.spacing.line } else { 0 },
                ..Piece::default()
            };
            self.walk(&mut cut, root, (1, 1, 0), &mut piece);
            pieces.push(piece);
        }
        pieces
    }

    /// Names a lifted node, which then waits for its turn.
    fn lift(&mut self, cut: &mut Cut, node: usize) -> String {
        self.pieces += 1;
        let name = indexed("𝒟", self.pieces);
        cut.waiting.push_back((
            node,
            self.page.markup.line(&Line::atom(Kind::Letter, &name)),
        ));
        name
    }

    /// A line that stands for lifted pieces, and appears with the step under it.
    fn reference(&self, tokens: Vec<Token>, under: &Step) -> Step {
        Step {
            judgement: self.page.markup.line(&Line { indent: 0, tokens }),
            position: 1,
            siblings: 1,
            depth: under.depth + 1,
            indent: self.indent(under.depth + 1),
            slide: under.slide,
            ..Step::default()
        }
    }

    /// Adds the events of a subtree, whose root is at `position` of `siblings`, `depth` deep.
    fn walk(
        &mut self,
        cut: &mut Cut,
        node: usize,
        (position, siblings, depth): (usize, usize, usize),
        piece: &mut Piece,
    ) {
        let (tree, arrangement) = (cut.tree, cut.choices[node].premises);
        let Text { text, names, .. } = std::mem::take(&mut cut.judgements[node]);
        piece.names.extend(names);
        let mut step = Step {
            position,
            siblings,
            ..self.step(tree, node, depth, text)
        };
        let shape = cut.choices[node].shape;
        step.overhang = self
            .page
            .in_columns(shape.width.saturating_sub(shape.right));
        self.steps += usize::from(cut.stepped && (step.event == Event::Enter || depth == 0));
        step.slide = if cut.stepped { self.steps } else { 0 };
        if step.event == Event::Hypothesis {
            return piece.steps.push(step);
        }
        let premises: &[usize] = &tree.nodes[node].premises;
        if arrangement != Arrangement::Beside {
            step.premises = 1;
        }
        piece.steps.push(step.clone());
        let start = piece.steps.len();
        if arrangement == Arrangement::Range {
            let names: Vec<String> = premises
                .iter()
                .map(|premise| self.lift(cut, *premise))
                .collect();
            let ends =
                [&names[0], &names[names.len() - 1]].map(|name| Token::Atom(Kind::Letter, name));
            let gap = Token::Gap(Gap::Word);
            let tokens = if names.len() > 1 {
                vec![ends[0], gap, Token::Atom(Kind::Symbol, "⋯"), gap, ends[1]]
            } else {
                vec![ends[0]]
            };
            piece.steps.push(self.reference(tokens, &step));
        }
        for (i, premise) in premises
            .iter()
            .enumerate()
            .filter(|_| arrangement != Arrangement::Range)
        {
            let (position, siblings) = (i + 1, premises.len());
            if cut.choices[*premise].lifted {
                let name = self.lift(cut, *premise);
                piece.steps.push(Step {
                    position,
                    siblings,
                    ..self.reference(vec![Token::Atom(Kind::Letter, &name)], &step)
                });
            } else {
                deep(|| self.walk(cut, *premise, (position, siblings, depth + 1), piece));
            }
        }
        if arrangement == Arrangement::Stacked {
            let mut items = piece
                .steps
                .split_off(start)
                .into_iter()
                .filter(|item| item.event != Event::Leave);
            let width = |premise: &usize| match cut.choices[*premise] {
                Choice { lifted: true, .. } => self.planner.reference.width,
                Choice { shape, .. } => shape.width,
            };
            let room = self.page.stack_room(self.planner.label(tree, node));
            let rows = balanced(
                &premises.iter().map(width).collect::<Vec<Width>>(),
                self.page.spacing.premises,
                room,
            );
            let rows = rows
                .into_iter()
                .map(|count| items.by_ref().take(count).collect())
                .collect();
            piece.steps.push(Step {
                event: Event::Stack,
                rows,
                ..self.reference(Vec::new(), &step)
            });
        }
        piece.steps.push(Step {
            event: Event::Leave,
            ..step
        });
    }
}
