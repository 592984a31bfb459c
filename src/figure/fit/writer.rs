//! Writes the formulas of a planned section in the markup of its page.

use super::page::Page;
use super::plan::{JudgementSetting, PlannedSection};
use crate::figure::Tree;
use crate::figure::sheet::{EventKind, TextLine, TreeEvent};
use crate::print::{Formula, Gap, Kind, Layout, Line, Token, Width, indexed};
use rustc_hash::FxHashMap;

/// What the parts of one sheet share while it is written.
pub(super) struct Writer<'w> {
    pub planned: &'w PlannedSection<'w>,
    pub page: &'w Page<'w>,
    /// The number of the slide on which the latest step appears.
    pub slide: usize,
    pieces_named: usize,
    /// The position of each name in the legend.
    legend_entries: FxHashMap<&'w str, usize>,
}

/// A judgement as one box.
#[derive(Default)]
pub(super) struct WrittenJudgement {
    pub text: TextLine,
    pub line_count: Width,
}

impl<'w> Writer<'w> {
    /// The section's names must have been given.
    pub fn new(planned: &'w PlannedSection<'w>) -> Self {
        let names = planned
            .named
            .iter()
            .filter_map(|formula| planned.abbreviated.name(*formula));
        Self {
            planned,
            page: planned.page,
            slide: 0,
            pieces_named: 0,
            legend_entries: names.zip(0..).collect(),
        }
    }

    /// The next of 𝒟₁, 𝒟₂, …, not yet in markup.
    pub fn next_piece_name(&mut self) -> String {
        self.pieces_named += 1;
        indexed("𝒟", self.pieces_named)
    }

    /// A single token in markup.
    pub fn atom(&self, kind: Kind, text: &str) -> String {
        self.page.markup.line(&Line::atom(kind, text))
    }

    pub fn line(&self, layout: &Layout, line: &Line) -> TextLine {
        let legend_entry = |token: &Token| match token {
            Token::Atom(Kind::Letter, name) => self.legend_entries.get(*name).copied(),
            _ => None,
        };
        TextLine {
            text: self.page.markup.line(line),
            width: layout.line_width(line),
            mentions: line.tokens.iter().filter_map(legend_entry).collect(),
        }
    }

    pub fn lines(&self, layout: &Layout, lines: &[Line]) -> Vec<TextLine> {
        lines.iter().map(|line| self.line(layout, line)).collect()
    }

    /// A formula in lines no wider than `room`.
    pub fn formula(&self, layout: &Layout, formula: Formula, room: Width) -> Vec<TextLine> {
        self.lines(layout, &layout.lines(formula, &[], room))
    }

    /// A node's judgement, named, elided and broken as the plan says.
    pub fn judgement(&self, tree: &Tree, node: usize) -> WrittenJudgement {
        let setting: JudgementSetting = self.planned.setting(tree, node);
        let formula: Formula = tree.nodes[node].judgement;
        let mut lines: Vec<Line> = if setting.width <= setting.room {
            vec![setting.layout.line(formula, &setting.elided)]
        } else {
            setting.layout.lines(formula, &setting.elided, setting.room)
        };
        if tree.nodes[node].failed {
            mark_as_failed(&mut lines);
        }
        let text: TextLine = match &lines[..] {
            [only] => self.line(setting.layout, only),
            several => self.stack(&self.lines(setting.layout, several)),
        };
        WrittenJudgement {
            text,
            line_count: lines.len() as Width,
        }
    }

    fn stack(&self, lines: &[TextLine]) -> TextLine {
        let texts: Vec<&str> = lines.iter().map(|line| line.text.as_str()).collect();
        TextLine {
            text: self.page.markup.stack(&texts),
            width: TextLine::widest(lines),
            mentions: TextLine::all_mentions(lines),
        }
    }

    /// The event with which a node begins, as if it were a root.
    pub fn first_event(&self, tree: &Tree, node: usize, judgement: String) -> TreeEvent {
        let node = &tree.nodes[node];
        let mut event = TreeEvent::hypothesis(judgement);
        event.failed = node.failed;
        if let Some(rule) = &node.rule {
            event.kind = EventKind::Enter;
            event.rule = self.atom(Kind::Rule, rule);
            event.premises = node.premises.len();
        }
        event
    }
}

/// Ends the last line with ✗.
pub(super) fn mark_as_failed(lines: &mut [Line]) {
    if let Some(last) = lines.last_mut() {
        last.tokens
            .extend([Token::Gap(Gap::Word), Token::Atom(Kind::Symbol, "✗")]);
    }
}
