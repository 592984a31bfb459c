//! A theorem as `verify` states it: its system, its assumptions, its program and its types.

use crate::kernel::Theorem;
use crate::kernel::certificate::{Binding, Certificate, ContextId, Form, Language, TermId};
use crate::print::signature::{self, Signature};
use crate::print::{self, Notation, Printer};

/// How many lines of its program a theorem shows, and how many bytes of each.
const PROGRAM_LINES: usize = 12;
const LINE_BYTES: usize = 1_000;

/// `source` names the file that the program was compared with, which then stands for it.
pub(super) fn statement(theorem: &Theorem, source: Option<&str>, is_outline: bool) -> String {
    let c: &Certificate = theorem.certificate();
    let Signature {
        mut assumed,
        mut items,
    } = Signature::new(theorem, 0);
    // A derivation need not end in Gen, and its variables are then no weaker for that.
    if let ([phrase], [item]) = (&c.phrases[..], &mut items[..])
        && is_outline
        && !c[phrase.term].is_definition()
    {
        let mut printer = Printer::new(c, Notation::Ocaml);
        let variables = c.bound_between(ContextId(0), c.assumptions);
        for (item, (_, scheme)) in assumed.iter_mut().zip(variables) {
            item.text = printer.show(scheme);
        }
        item.text = printer.show(c.scheme(c[phrase.premises[0]].ty).1);
    }
    let program: String = match source {
        Some(name) => format!("program: that of {name}\n"),
        None => excerpt(c),
    };
    let (assumed, items) = (signature::lines(&assumed), signature::lines(&items));
    let (system, constants) = (c.system.in_words(), constants(c));
    format!("verified: {system}\n{constants}{assumed}{program}{items}")
}

/// What the theorem assumes of the prelude, and the program's `external` values.
fn constants(c: &Certificate) -> String {
    let is_flr: bool = c.system.language == Language::Flr;
    let (mut printer, mut text) = (Printer::at_start(c, Notation::Ocaml), String::new());
    for binding in c.between(ContextId(0), c.assumptions) {
        let stated: String = match binding {
            Binding::Constant(x, ty) if is_flr => {
                format!("{} : {}", &c[*x], printer.show_value(*ty))
            }
            Binding::Constant(x, ty) => {
                signature::spelled(&c[*x]) + " : " + &printer.show_value(*ty)
            }
            Binding::Exception(x, arguments) => printer.show_exception(*x, arguments),
            Binding::Data(id) if is_flr => format!("type {}", &c[c[*id].name]),
            Binding::Data(id) => printer.show_declarations(&[*id]),
            _ => continue,
        };
        text += &format!("assume {stated}\n");
    }
    // The signature leaves out an `external` that a later value hides.
    for phrase in &c.phrases {
        if let Form::External(x, ty) = c[phrase.term].form {
            let name: String = signature::spelled(&c[x]);
            text += &format!("assume external {name} : {}\n", printer.show_value(ty));
        }
    }
    text
}

/// The beginning of the program.
fn excerpt(c: &Certificate) -> String {
    let first = c.phrases.iter().take(PROGRAM_LINES + 1);
    let first: Vec<TermId> = first.map(|phrase| phrase.term).collect();
    let program: String = print::program(c, &first, 96);
    let mut text: String = "program:\n".into();
    for line in program.lines().take(PROGRAM_LINES) {
        let (start, rest) = line.split_at(line.floor_char_boundary(LINE_BYTES));
        text.extend(["  ", start, if rest.is_empty() { "\n" } else { "…\n" }]);
    }
    if program.lines().nth(PROGRAM_LINES).is_some() {
        text += "  … (--source FILE compares the whole program with a file)\n";
    }
    text
}
