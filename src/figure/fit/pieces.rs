//! Sets trees: as pieces in reading order, each a flat list of events, or as outlines.

use super::lifting::{Arrangement, Choice, Extent};
use super::plan::Setting;
use super::setting::Setter;
use super::shape::{balanced, flow};
use crate::base::stack::deep;
use crate::figure::Tree;
use crate::figure::sheet::{Event, Item, Piece, Step, Text};
use crate::print::{Gap, Kind, Line, Token, Width, indexed};
use std::collections::VecDeque;

/// In columns: between two pieces that stand side by side.
const BETWEEN: Width = 5;
const DEEPEST_INDENT: usize = 40;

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
    /// A node's judgement as one box, and how many lines it has.
    fn judgement(&self, tree: &Tree, node: usize) -> (Text, Width) {
        let setting: Setting = self.planner.setting(tree, node);
        let (layout, formula) = (setting.layout, tree.nodes[node].judgement);
        let lines: Vec<Line> = match setting.width <= setting.room {
            true => vec![layout.line(formula, &setting.elided)],
            false => layout.lines(formula, &setting.elided, setting.room),
        };
        let mut lines: Vec<Text> = self.marked(layout, lines, tree.nodes[node].failed);
        if lines.len() == 1 {
            return (lines.remove(0), 1);
        }
        let texts: Vec<String> = lines.iter().map(|line| line.text.clone()).collect();
        let stacked = Text {
            text: self.page.markup.stack(&texts),
            width: Text::widest(&lines),
            names: lines.iter().flat_map(|line| line.names.clone()).collect(),
        };
        (stacked, lines.len() as Width)
    }

    /// With `stepped`, their steps are revealed one at a time.
    pub fn trees(&mut self, trees: &[Tree], stepped: bool) -> Vec<Item> {
        if self.planner.outlined {
            let each = trees.iter().map(|tree| self.outline(tree));
            return each.map(|steps| Item::Outline { steps }).collect();
        }
        let pieces: Vec<Piece> = trees
            .iter()
            .flat_map(|tree| self.pieces(tree, stepped))
            .collect();
        // A root stands alone on its line, so that nothing is mistaken for a part of it.
        let width = |piece: &Piece| match piece.above || stepped && piece.name.is_empty() {
            true => self.page.width,
            false => piece.width,
        };
        let (gap, room) = (self.page.columns(BETWEEN), self.page.width);
        let rows: Vec<usize> = flow(pieces.iter().map(width), gap, room);
        let mut pieces = pieces.into_iter();
        rows.into_iter()
            .map(|count| Item::Trees {
                trees: pieces.by_ref().take(count).collect(),
            })
            .collect()
    }

    fn outline(&self, tree: &Tree) -> Vec<Step> {
        let mut steps: Vec<Step> = Vec::with_capacity(tree.nodes.len());
        let mut pending: Vec<(usize, usize)> = Vec::from_iter(tree.root().map(|root| (root, 0)));
        while let Some((node, depth)) = pending.pop() {
            steps.push(self.step(tree, node, depth, self.judgement(tree, node).0.text));
            let premises = tree.nodes[node].premises.iter().rev();
            pending.extend(premises.map(|premise| (*premise, depth + 1)));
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
        let waiting = VecDeque::from_iter(tree.root().map(|root| (root, String::new())));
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
            let beside: Width = match name.is_empty() {
                true => shape.width,
                false => shape.width + self.page.prefix(self.planner.reference),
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
        let written: String = self.page.markup.line(&Line::atom(Kind::Letter, &name));
        cut.waiting.push_back((node, written));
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
        match arrangement {
            Arrangement::Range => piece.steps.push(self.range(cut, premises, &step)),
            Arrangement::Beside => self.beside(cut, premises, &step, piece),
            Arrangement::Stacked => {
                let start: usize = piece.steps.len();
                self.beside(cut, premises, &step, piece);
                let events: Vec<Step> = piece.steps.split_off(start);
                piece.steps.push(self.stack(cut, node, events, &step));
            }
        }
        step.event = Event::Leave;
        piece.steps.push(step);
    }

    /// Adds the events of premises that stand side by side.
    fn beside(&mut self, cut: &mut Cut, premises: &[usize], under: &Step, piece: &mut Piece) {
        for (i, premise) in premises.iter().enumerate() {
            let (position, siblings) = (i + 1, premises.len());
            if cut.choices[*premise].lifted {
                let name = self.lift(cut, *premise);
                piece.steps.push(Step {
                    position,
                    siblings,
                    ..self.reference(vec![Token::Atom(Kind::Letter, &name)], under)
                });
            } else {
                deep(|| self.walk(cut, *premise, (position, siblings, under.depth + 1), piece));
            }
        }
    }

    /// Lifts every premise, and shows the first name and the last.
    fn range(&mut self, cut: &mut Cut, premises: &[usize], under: &Step) -> Step {
        let names: Vec<String> = premises.iter().map(|node| self.lift(cut, *node)).collect();
        let mut tokens: Vec<Token> = vec![Token::Atom(Kind::Letter, &names[0])];
        if let [_, .., last] = &names[..] {
            let (gap, dots) = (Token::Gap(Gap::Word), Token::Atom(Kind::Symbol, "⋯"));
            tokens.extend([gap, dots, gap, Token::Atom(Kind::Letter, last)]);
        }
        self.reference(tokens, under)
    }

    /// The events of a node's premises, none of which has any itself, as one event in rows.
    fn stack(&self, cut: &Cut, node: usize, events: Vec<Step>, under: &Step) -> Step {
        let width = |premise: &usize| match cut.choices[*premise] {
            Choice { lifted: true, .. } => self.planner.reference.width,
            Choice { shape, .. } => shape.width,
        };
        let widths: Vec<Width> = cut.tree.nodes[node].premises.iter().map(width).collect();
        let room: Width = self.page.stack_room(self.planner.label(cut.tree, node));
        let mut premises = events.into_iter().filter(|step| step.event != Event::Leave);
        let rows = balanced(&widths, self.page.spacing.premises, room).into_iter();
        Step {
            event: Event::Stack,
            rows: rows
                .map(|count| premises.by_ref().take(count).collect())
                .collect(),
            ..self.reference(Vec::new(), under)
        }
    }
}
