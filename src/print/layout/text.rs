//! Formulas as plain strings.

use super::tokens::Line;
use super::{Columns, Layout, Width};
use crate::base::stack::deep;
use crate::print::formula::{Formula, Formulas, Sort, StoredPiece};
use rustc_hash::FxHashSet;

/// In columns: a formula wider than this has its shared types named.
const TOO_WIDE: Width = 10_000;
/// In columns: a shared type that is no wider than this is not worth a name.
const SHORT_TYPE: Width = 40;

impl Formulas {
    /// A formula on one line. If that would be enormous, its shared types are named, each on a
    /// further line: `  where τ1 = …`.
    pub fn text(&self, formula: Formula) -> String {
        let mut text = String::with_capacity(64);
        // Nearly every formula is short, and writing it costs less than measuring it first.
        match self.write_if_short(formula, &mut text) {
            Some(()) => text,
            None => Layout::new(self, &Columns).text_with_names(formula),
        }
    }

    /// Appends a formula to `text`, and gives up once that may be too wide.
    fn write_if_short(&self, formula: Formula, text: &mut String) -> Option<()> {
        for piece in self.pieces(formula) {
            match *piece {
                StoredPiece::Atom { text: range, .. } => text.push_str(self.atom_text(range)),
                StoredPiece::Space(_) | StoredPiece::Line { .. } | StoredPiece::Soft(_) => {
                    text.push(' ')
                }
                StoredPiece::Open(_) | StoredPiece::Close => {}
                StoredPiece::Part(part) => deep(|| self.write_if_short(part, text))?,
                StoredPiece::Enclosed(part) => {
                    text.push('(');
                    deep(|| self.write_if_short(part, text))?;
                    text.push(')');
                }
            }
        }
        (text.len() <= TOO_WIDE as usize).then_some(())
    }
}

impl Layout<'_> {
    /// A formula in lines of `width` columns where it can be, each with its line end.
    pub fn text(&self, formula: Formula, width: Width) -> String {
        let lines: Vec<Line> = self.broken(formula, &[], width);
        lines.iter().map(|line| line.text() + "\n").collect()
    }

    fn text_with_names(mut self, formula: Formula) -> String {
        let formulas: &Formulas = self.formulas;
        if self.width(formula) <= TOO_WIDE {
            return self.line(formula, &[]).text();
        }
        let uses: Vec<u32> = formulas.uses([formula]);
        let named: Vec<Formula> = self.abbreviate(|part, width| {
            formulas.sort(part) == Sort::Type && uses[part.row()] > 1 && width > SHORT_TYPE
        });
        let taken: FxHashSet<&str> = formulas.letters().collect();
        let names: Vec<String> = (1..)
            .map(|number: usize| format!("τ{number}"))
            .filter(|name| !taken.contains(name.as_str()))
            .take(named.len())
            .collect();
        self.set_names(named.iter().copied().zip(names.clone()));

        let mut text: String = self.line(formula, &[]).text();
        let mut keyword: &str = "where";
        for (part, name) in named.iter().zip(names) {
            text += &format!("\n  {keyword} {name} = {}", self.line(*part, &[]).text());
            keyword = "  and";
        }
        text
    }
}
