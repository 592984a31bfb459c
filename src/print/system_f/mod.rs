//! System F's types and terms as formulas and as text that reads back.

mod terms;
mod types;

use crate::ir::Tables;
use crate::print::formula::{Piece::*, keyword, relation};
use crate::print::operators::value_name;
use crate::print::signature::{Item, Signature};
use crate::print::{self, Columns, Formula, Formulas, Kind, Layout, Piece, Sort, Width};
use crate::system_f::*;
use std::{rc::Rc, sync::LazyLock};

/// ML's printer lays out what the two languages share, and has no rows of its own to print.
static BLANK: LazyLock<Tables> = LazyLock::new(|| {
    Tables::new(ml::System {
        language: ml::Language::Paper,
        generalization: ml::Generalization::Always,
        recursive_types: false,
    })
});

pub(crate) type SystemFPrinter<'c> = Printer<'c>;

/// An infix operator of the prelude, applied to both its operands.
pub(crate) struct InfixOperation {
    pub left: StepId,
    pub right: StepId,
}

pub(crate) struct Printer<'c> {
    c: &'c Certificate,
    limits: Limits,
    ml: print::Printer<'static>,
    types: types::Memory,
    terms: FxHashMap<StepId, terms::Printed>,
    /// By name, whether only the prelude binds it.
    pub constants: Vec<bool>,
}

impl<'c> Printer<'c> {
    pub fn new(c: &'c Certificate, style: impl Into<&'c print::Style>, limits: &Limits) -> Self {
        let notation = print::notation_of(style.into());
        let mut constants: Vec<bool> = vec![true; c.names.len()];
        let local = c.steps.iter().filter_map(|Step { form, .. }| match form {
            Form::Abs(_) | Form::Let(_) | Form::LetRec(_) => Some(form.names()),
            _ => None,
        });
        let is_own = |phrase: &&Phrase| !matches!(phrase, Phrase::Constant(..) | Phrase::Type(_));
        let global = c
            .phrases
            .iter()
            .filter(is_own)
            .map(|phrase| phrase.parts().0);
        for x in local.chain(global).flatten() {
            constants[x.row()] = false;
        }
        Self {
            c,
            limits: *limits,
            ml: print::Printer::new(&BLANK, notation),
            types: types::Memory::new(c),
            terms: FxHashMap::default(),
            constants,
        }
    }

    pub fn is_constant(&self, name: NameId) -> bool {
        self.constants[name.row()]
    }

    pub fn infix_operation(&self, step: StepId) -> Option<InfixOperation> {
        self.operation(step)
            .map(|(_, _, [left, right])| InfixOperation { left, right })
    }

    pub fn formulas(&mut self) -> &mut Formulas {
        &mut self.ml.formulas
    }

    /// Hands over the formulas built so far. Δ stays as it is.
    pub fn restart(&mut self) -> Result<Formulas, Error> {
        self.terms = FxHashMap::default();
        self.types.forget(&self.limits)?;
        Ok(self.ml.restart())
    }

    /// `x : τ`
    pub fn assumption(&mut self, name: NameId, ty: TypeId) -> Formula {
        let mut pieces: Vec<Piece> = value_name(Kind::Variable, self.c.name(name));
        pieces.extend([Space, relation(":"), Space, Part(self.ty(ty))]);
        self.formulas().add(Sort::Plain, &pieces)
    }

    /// A type as text, on further lines too if it is so large that its parts have names.
    fn show(&mut self, ty: TypeId) -> Result<String, Error> {
        let formula: Formula = self.ty(ty);
        Ok(self.restart()?.text(formula))
    }
}

/// Types for a message about the place that a derivation has reached.
pub(crate) fn types<const N: usize>(derivation: &Derivation, types: [TypeId; N]) -> [String; N] {
    let mut printer = Printer::new(&derivation.certificate, Notation::Math, &derivation.limits);
    for name in &derivation.variables {
        printer.enter(*name);
    }
    types.map(|ty| {
        printer
            .show(ty)
            .unwrap_or_else(|_| "(too large to show)".into())
    })
}

/// The assumptions, the prelude's among them, then the definitions and the expressions.
pub(crate) fn signature(theorem: &Theorem, limits: &Limits) -> Result<Signature, Error> {
    let c: &Certificate = theorem.certificate();
    let mut printer = Printer::new(c, Notation::Ocaml, limits);
    let (mut assumed, mut items, mut size) = (Vec::<Item>::new(), Vec::<Item>::new(), 0_usize);
    for (position, phrase) in c.phrases.iter().enumerate() {
        let (names, steps) = phrase.parts();
        let (kind, types): (&str, Vec<TypeId>) = match phrase {
            Phrase::Constant(_, ty) | Phrase::Assume(_, ty) => ("assume", vec![*ty]),
            Phrase::External(_, ty) => ("external", vec![*ty]),
            _ => ("val", steps.iter().map(|step| c.type_of(*step)).collect()),
        };
        if let Phrase::Type(name) = phrase {
            printer.enter(*name);
        }
        for (i, ty) in types.into_iter().enumerate() {
            let name: Option<&str> = names.get(i).map(|x| c.name(*x));
            let name: Option<&str> = name.filter(|name| *name != "_" || kind != "val");
            let text: String = printer.show(ty)?;
            size += text.len();
            within_output(size, limits)?;
            let list = if kind == "assume" {
                &mut assumed
            } else {
                &mut items
            };
            list.push(Item {
                phrase: position,
                kind: name.map_or("-", |_| kind),
                name: name.map(String::from),
                text,
            });
        }
    }
    Ok(Signature { assumed, items })
}

/// The program, as text that `--lang system-f` reads, in lines of `width` columns where it can be.
pub(crate) fn program<'c>(
    theorem: &'c Theorem,
    notation: impl Into<&'c print::Style>,
    width: Width,
    limits: &Limits,
) -> Result<String, Error> {
    let c: &Certificate = theorem.certificate();
    let (mut printer, mut text) = (Printer::new(c, notation, limits), String::new());
    for phrase in &c.phrases {
        let pieces: Vec<Piece> = match phrase {
            Phrase::Constant(..) => continue,
            Phrase::Assume(x, ty) | Phrase::External(x, ty) => {
                let typed = Part(printer.assumption(*x, *ty));
                vec![keyword("val"), Space, Open(2), typed, Close]
            }
            Phrase::Type(name) => vec![keyword("type"), Space, Part(printer.enter(*name))],
            Phrase::Let(names, steps) => printer.bindings(false, names, steps),
            Phrase::LetRec(names, steps) => printer.bindings(true, names, steps),
            Phrase::Expression(step) => {
                if text.pop().is_some() {
                    text += ";;\n";
                }
                vec![Part(printer.term(*step))]
            }
        };
        let formula: Formula = printer.formulas().add(Sort::Plain, &pieces);
        let formulas: Formulas = printer.restart()?;
        let layout = Layout::new(&formulas, &Columns);
        // A type is written out here, however much of it is shared.
        within_output(text.len() + layout.width(formula) as usize, limits)?;
        text += &layout.text(formula, width);
    }
    Ok(text)
}

fn within_output(size: usize, limits: &Limits) -> Result<(), Error> {
    if size <= limits.output.min(Width::MAX as usize - 1) {
        return Ok(());
    }
    Err(limits::passed("output", limits.output, "the System F text"))
}
