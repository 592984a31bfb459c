//! Types, terms and declarations as strings, for messages and signatures.

use super::formula::{Formula, Piece, Sort, symbol};
use super::names::value_name;
use super::printer::Printer;
use super::type_syntax::PrintedType;
use crate::base::stack::deep;
use crate::ir::conventions::ConcreteSyntax;
use crate::ir::operators::is_operator;
use crate::kernel::certificate::{Binding, DataId, NameId, TermId, Type, TypeId};
use std::borrow::Cow;
use std::ops::Range;

/// These stand on either side of a marked part until its place is known. No name holds them, since
/// none holds a control character.
const MARK_START: &str = "\u{1}";
const MARK_END: &str = "\u{2}";

/// A value's name as an OCaml signature writes it.
pub(crate) fn spelled(name: &str) -> String {
    let name: Cow<str> = value_name(name);
    if is_operator(&name) {
        format!("( {name} )")
    } else {
        name.into_owned()
    }
}

impl Printer<'_> {
    /// Builds one formula, returns its text, and drops it. Variables keep their names for the next.
    fn text_of(&mut self, build: impl FnOnce(&mut Self) -> Formula) -> String {
        let checkpoint = self.formulas.checkpoint();
        self.forget_formulas();
        self.types.aliases_persist = self.style.syntax == ConcreteSyntax::Ocaml;
        let formula: Formula = build(self);
        let text: String = self.formulas.text(formula);
        self.types.aliases_persist = false;
        self.forget_formulas();
        self.formulas.roll_back(checkpoint);
        text
    }

    /// A type, or a scheme with its quantifiers.
    pub fn show(&mut self, ty: TypeId) -> String {
        self.reserve_hints(&[ty]);
        self.text_of(|printer| printer.ty(ty))
    }

    /// A scheme as a signature shows it: with no quantifier, and with names from the first letter
    /// again. A free variable is `'_weak1`, unless its name is pinned.
    pub fn show_value(&mut self, scheme: TypeId) -> String {
        self.variables.restart();
        self.name_implicit_scheme(scheme);
        let (_, body) = self.certificate.scheme(scheme);
        self.text_of(|printer| printer.ty(body))
    }

    /// A type, and the bytes of its text that show the part at `path`: the positions of the
    /// arguments that lead there.
    pub fn show_marked(&mut self, ty: TypeId, path: &[usize]) -> (String, Range<usize>) {
        self.reserve_hints(&[ty]);
        let mut text: String = self.text_of(|printer| printer.marked_type(ty, path).formula);
        let start: usize = remove_mark(&mut text, MARK_START);
        let end: usize = remove_mark(&mut text, MARK_END);
        (text, start..end)
    }

    fn marked_type(&mut self, ty: TypeId, path: &[usize]) -> PrintedType {
        // An S-expression does not show every argument as a part, so all of it is marked.
        if self.style.syntax != ConcreteSyntax::SExpressions
            && let Type::Con(head, arguments) = &self.certificate[ty]
            && let Some((&next, rest)) = path.split_first()
        {
            let mut printed: Vec<PrintedType> = Vec::with_capacity(arguments.len());
            for (position, &argument) in arguments.iter().enumerate() {
                printed.push(if position == next {
                    deep(|| self.marked_type(argument, rest))
                } else {
                    self.printed_type(argument)
                });
            }
            return self.apply_head(*head, &printed);
        }
        let PrintedType {
            formula,
            precedence,
        } = self.printed_type(ty);
        let pieces = [symbol(MARK_START), Piece::Part(formula), symbol(MARK_END)];
        let formula: Formula = self.formulas.add(Sort::Plain, &pieces);
        PrintedType {
            formula,
            precedence,
        }
    }

    /// A group of type declarations, one a line, whose names then mean them.
    pub fn show_declarations(&mut self, group: &[DataId]) -> String {
        let outer = self.restart();
        let declarations: Vec<Formula> = self.declarations(group);
        let lines: Vec<String> = declarations
            .iter()
            .map(|declaration| self.formulas.text(*declaration))
            .collect();
        self.formulas = outer;
        lines.join("\n")
    }

    pub fn show_exception(&mut self, name: NameId, arguments: &[TypeId]) -> String {
        self.text_of(|printer| printer.exception(name, arguments))
    }

    /// A term on one line.
    pub fn show_term(&mut self, term: TermId) -> String {
        self.text_of(|printer| printer.term(term))
    }

    /// A value's name as a signature writes it. S-expressions have no operators to enclose.
    pub fn show_name(&self, name: NameId) -> String {
        let name: &str = &self.certificate[name];
        match self.style.syntax {
            ConcreteSyntax::SExpressions => value_name(name).into_owned(),
            _ => spelled(name),
        }
    }

    /// A constant, an exception or a type that a theorem takes from the prelude.
    pub fn show_assumption(&mut self, binding: &Binding) -> Option<String> {
        match *binding {
            Binding::Constant(name, scheme) => Some(format!(
                "{} : {}",
                self.show_name(name),
                self.show_value(scheme)
            )),
            Binding::Exception(name, ref arguments) => Some(self.show_exception(name, arguments)),
            Binding::Data(data) => Some(self.show_declarations(&[data])),
            Binding::Empty | Binding::Variable(..) | Binding::Meaning(..) => None,
        }
    }
}

/// Takes a mark out of a text, and returns where it stood.
fn remove_mark(text: &mut String, mark: &str) -> usize {
    let position: usize = text.find(mark).unwrap_or(0);
    *text = text.replace(mark, "");
    position
}
