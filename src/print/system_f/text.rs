//! A System F theorem as a signature, and as a program.

use super::SystemFPrinter;
use super::terms::Recursion;
use crate::base::error::Error;
use crate::base::limits::{self, Limits};
use crate::kernel::certificate::{NameId, TypeId};
use crate::kernel::system_f::certificate::Phrase;
use crate::kernel::system_f::{Certificate, Theorem};
use crate::print::formula::Piece::{Close, Open, Part, Space};
use crate::print::formula::{Formula, Formulas, Piece, Sort, keyword};
use crate::print::layout::{Columns, Layout, Width};
use crate::print::program::end_with_double_semicolon;
use crate::print::signature::{Item, ItemKind, Signature};
use crate::print::style::Style;

/// A line of a signature, before it is printed.
struct Statement {
    kind: ItemKind,
    name: Option<NameId>,
    ty: TypeId,
}

/// The assumptions, the prelude's among them, then the definitions and the expressions.
pub(crate) fn signature(theorem: &Theorem, limits: &Limits) -> Result<Signature, Error> {
    let certificate: &Certificate = theorem.certificate();
    let mut printer = SystemFPrinter::new(certificate, Style::ocaml(), limits);
    let mut signature = Signature {
        assumed: Vec::new(),
        items: Vec::new(),
    };
    let mut size: usize = 0;
    for (position, phrase) in certificate.phrases.iter().enumerate() {
        if let Phrase::Type(hint) = *phrase {
            printer.enter(hint);
        }
        for Statement { kind, name, ty } in statements(certificate, phrase) {
            let text: String = printer.show(ty)?;
            size += text.len();
            check_size(size, limits)?;
            let name: Option<String> = name.map(|name| certificate.name(name).into());
            let item = Item {
                phrase: position,
                kind,
                name,
                text,
            };
            match kind {
                ItemKind::Assumption => signature.assumed.push(item),
                _ => signature.items.push(item),
            }
        }
    }
    Ok(signature)
}

/// What a signature says of one phrase.
fn statements(certificate: &Certificate, phrase: &Phrase) -> Vec<Statement> {
    let named = |kind: ItemKind, name: NameId, ty: TypeId| Statement {
        kind,
        name: Some(name),
        ty,
    };
    let unnamed = |ty: TypeId| Statement {
        kind: ItemKind::Expression,
        name: None,
        ty,
    };
    match *phrase {
        Phrase::Constant(name, ty) | Phrase::Assume(name, ty) => {
            vec![named(ItemKind::Assumption, name, ty)]
        }
        Phrase::External(name, ty) => vec![named(ItemKind::External, name, ty)],
        Phrase::Type(_) => Vec::new(),
        Phrase::Expression(step) => vec![unnamed(certificate.type_of(step))],
        Phrase::Let(ref names, ref values) | Phrase::LetRec(ref names, ref values) => {
            let definitions = names.iter().zip(values);
            definitions
                .map(|(&name, &value)| match certificate.name(name) {
                    "_" => unnamed(certificate.type_of(value)),
                    _ => named(ItemKind::Value, name, certificate.type_of(value)),
                })
                .collect()
        }
    }
}

/// The program, as text that `--lang system-f` reads, in lines of `width` columns where it can be.
pub(crate) fn program<'c>(
    theorem: &'c Theorem,
    style: impl Into<&'c Style>,
    width: Width,
    limits: &Limits,
) -> Result<String, Error> {
    let certificate: &Certificate = theorem.certificate();
    let mut printer = SystemFPrinter::new(certificate, style, limits);
    let mut text = String::new();
    for phrase in &certificate.phrases {
        let Some(formula) = printer.phrase(phrase) else {
            continue;
        };
        if let Phrase::Expression(_) = phrase {
            end_with_double_semicolon(&mut text);
        }
        let formulas: Formulas = printer.restart()?;
        let layout = Layout::new(&formulas, &Columns);
        // A type is written out here, however much of it is shared, so measure it first.
        check_size(text.len() + layout.width(formula) as usize, limits)?;
        text += &layout.text(formula, width);
    }
    Ok(text)
}

impl SystemFPrinter<'_> {
    /// A phrase as a program writes it. A program does not write the prelude's constants.
    fn phrase(&mut self, phrase: &Phrase) -> Option<Formula> {
        let pieces: Vec<Piece> = match phrase {
            Phrase::Constant(..) => return None,
            Phrase::Assume(name, ty) | Phrase::External(name, ty) => {
                let typed: Piece = Part(self.assumption(*name, *ty));
                vec![keyword("val"), Space, Open(2), typed, Close]
            }
            Phrase::Type(hint) => vec![keyword("type"), Space, Part(self.enter(*hint))],
            Phrase::Let(names, values) => self.definitions(Recursion::NotRecursive, names, values),
            Phrase::LetRec(names, values) => self.definitions(Recursion::Recursive, names, values),
            Phrase::Expression(step) => vec![Part(self.term(*step))],
        };
        Some(self.formulas.add(Sort::Plain, &pieces))
    }
}

fn check_size(bytes: usize, limits: &Limits) -> Result<(), Error> {
    // A width that has saturated says only that the text is at least so long.
    if bytes > limits.output || bytes >= Width::MAX as usize {
        return Err(limits::passed("output", limits.output, "the System F text"));
    }
    Ok(())
}
