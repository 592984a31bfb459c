//! Types, declarations and programs as strings.

use super::types::{Level, Printed};
use super::{
    Columns, Formula, Formulas, Kind, Layout, Line, Notation, Piece, Printer, Sort, Width,
};
use crate::base::stack::deep;
use crate::kernel::certificate::{Certificate, DataId, NameId, TermId, Type, TypeId};
use rustc_hash::FxHashSet;
use std::ops::Range;

/// In columns: a type wider than this has its shared parts named, but for the short ones.
const TOO_LARGE: Width = 10_000;
const SHORT: Width = 40;
/// A phrase wider than this may owe its size to a shared type, so it is not laid out.
const ENORMOUS: Width = 1_000_000;
/// Stand on either side of a marked part until its place is known. No name holds them.
const MARKS: [&str; 2] = ["\u{1}", "\u{2}"];

impl Formulas {
    /// A formula on one line. If that would be enormous, its shared types are named, each on a
    /// further line: `  where τ1 = …`.
    pub fn text(&self, formula: Formula) -> String {
        let mut layout = Layout::new(self, &Columns);
        let mut named: Vec<Formula> = Vec::new();
        if layout.width(formula) > TOO_LARGE {
            let uses = self.uses([formula]);
            named = layout.abbreviate(|part, width| {
                self.sort(part) == Sort::Type && uses[part.row()] > 1 && width > SHORT
            });
            let names = (1..).map(|n: usize| format!("τ{n}"));
            layout.christen(named.iter().copied().zip(names));
        }
        let mut text: String = layout.line(formula, &[]).text();
        for (i, part) in named.iter().enumerate() {
            let word = if i == 0 { "where" } else { "  and" };
            text += &format!("\n  {word} τ{} = {}", i + 1, layout.line(*part, &[]).text());
        }
        text
    }
}

impl Layout<'_> {
    /// A formula in lines of `width` columns where it can be, each with its line end.
    pub fn text(&self, formula: Formula, width: Width) -> String {
        let lines: Vec<Line> = self.broken(formula, &[], width);
        lines.iter().map(|line| line.text() + "\n").collect()
    }
}

impl Printer<'_> {
    /// Builds one formula and returns its text. Variables keep their names for the next.
    fn shown(&mut self, build: impl FnOnce(&mut Self) -> Formula) -> String {
        self.forget();
        self.types.aliases_last = self.notation == Notation::Ocaml && self.dialect.is_none();
        let outer = std::mem::take(&mut self.formulas);
        let formula = build(self);
        let text = self.formulas.text(formula);
        self.formulas = outer;
        self.types.aliases_last = false;
        self.forget();
        text
    }

    /// A type, or a scheme with its quantifiers.
    pub fn show(&mut self, ty: TypeId) -> String {
        self.reserve_hints(&[ty]);
        self.shown(|printer| printer.ty(ty))
    }

    /// A type, and the bytes of its text that show the part at `path`: the positions of the
    /// arguments that lead there.
    pub fn show_marked(&mut self, ty: TypeId, path: &[usize]) -> (String, Range<usize>) {
        self.reserve_hints(&[ty]);
        let mut text = self.shown(|printer| printer.marked(ty, path).0);
        let [start, end] = MARKS.map(|mark| {
            let at = text.find(mark).unwrap_or(0);
            text = text.replace(mark, "");
            at
        });
        (text, start..end)
    }

    fn marked(&mut self, ty: TypeId, path: &[usize]) -> Printed {
        match (&self.certificate[ty], path) {
            (Type::Con(head, arguments), [next, rest @ ..]) if self.dialect.is_none() => {
                let each = |(i, part): (usize, &TypeId)| match i == *next {
                    true => deep(|| self.marked(*part, rest)),
                    false => self.typed(*part),
                };
                let parts: Vec<Printed> = arguments.iter().enumerate().map(each).collect();
                self.assemble(*head, &parts)
            }
            _ => {
                let Printed(part, level) = self.typed(ty);
                let [start, end] = MARKS.map(|mark| Piece::Atom(Kind::Symbol, mark));
                let pieces = [start, Printed(part, level).at(Level::Binder), end];
                Printed(self.formulas.add(Sort::Plain, &pieces), level)
            }
        }
    }

    /// A scheme as a signature shows it: with no quantifier, and with names from the first letter
    /// again. A free variable is `'_weak1`, unless it was named before [`Printer::pin`].
    pub fn show_value(&mut self, scheme: TypeId) -> String {
        let (quantifiers, body) = self.certificate.scheme(scheme);
        self.variables = self.pinned.clone();
        for variable in self.certificate.variables_of(&[body]) {
            if self.variables.get(variable).is_some() {
                continue;
            }
            // FL/R has no definitions at the top, so nothing later can settle a variable.
            if quantifiers.binary_search(&variable).is_ok() || self.dialect.is_some() {
                self.hinted(variable);
            } else {
                self.name_weak(variable);
            }
        }
        self.shown(|printer| printer.ty(body))
    }

    /// A group of type declarations, one a line, whose names now mean them.
    pub fn show_declarations(&mut self, group: &[DataId]) -> String {
        let outer = self.restart();
        let each = self.declarations(group);
        let layout = Layout::new(&self.formulas, &Columns);
        let line = |data: &Formula| match layout.width(*data) > TOO_LARGE {
            true => self.formulas.text(*data),
            false => layout.line(*data, &[]).text(),
        };
        let lines: Vec<String> = each.iter().map(line).collect();
        self.formulas = outer;
        lines.join("\n")
    }

    pub fn show_exception(&mut self, name: NameId, arguments: &[TypeId]) -> String {
        self.shown(|printer| printer.exception(name, arguments))
    }

    /// A term on one line.
    pub fn show_term(&mut self, term: TermId) -> String {
        self.shown(|printer| printer.term(term))
    }
}

/// A program as text that parses to the same terms, in lines of `width` columns where it can be.
/// It is valid OCaml if that is its language.
pub(crate) fn program(certificate: &Certificate, phrases: &[TermId], width: Width) -> String {
    let mut printer = Printer::at_start(certificate, Notation::of(certificate.system.language));
    printer.hints_as_written = true;
    for (row, ty) in certificate.types.iter().enumerate() {
        // A tick makes any name a variable, where a bare one might name a type.
        if let Type::Var(Some(hint)) = ty {
            let name = certificate[*hint].trim_start_matches('\'');
            printer.name_variable(TypeId(row as u32), &format!("'{name}"));
        }
    }
    for phrase in phrases {
        printer.unshadow(*phrase, &mut FxHashSet::default());
    }
    let each: Vec<Formula> = phrases.iter().map(|phrase| printer.term(*phrase)).collect();
    let layout = Layout::new(&printer.formulas, &Columns);
    let mut text = String::new();
    for (i, (phrase, formula)) in phrases.iter().zip(each).enumerate() {
        if i > 0 && !certificate[*phrase].is_definition() && printer.dialect.is_none() {
            text.insert_str(text.len() - 1, ";;");
        }
        text += &match layout.width(formula) > ENORMOUS {
            true => printer.formulas.text(formula) + "\n",
            false => layout.text(formula, width),
        };
    }
    text
}
