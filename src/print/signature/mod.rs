//! What a theorem says of its program, in the words of an OCaml signature.
//!
//! A signature writes no `∀`. Its variables are quantified, but for those that an assumption
//! names and the weak ones, which are `'_weak1`, `'_weak2`, …

pub(crate) mod size;

pub(crate) use super::show::spelled;

use super::printer::Printer;
use super::style::Style;
use crate::ir::view::TopLevel;
use crate::kernel::Theorem;
use crate::kernel::certificate::{Binding, Certificate, ContextId, NameId, TypeId};
use rustc_hash::FxHashSet;

/// A name that the program binds, or a bare expression.
#[derive(Clone, Copy)]
pub(crate) struct Value {
    /// The position of its phrase.
    pub phrase: usize,
    pub name: Option<NameId>,
    pub scheme: TypeId,
}

/// What an entry of a signature is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ItemKind {
    Assumption,
    Value,
    External,
    /// A group of type declarations.
    Types,
    Exception,
    /// A bare expression.
    Expression,
}

impl ItemKind {
    /// The word that its line begins with.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Assumption => "assume",
            Self::Value => "val",
            Self::External => "external",
            Self::Types => "type",
            Self::Exception => "exception",
            Self::Expression => "-",
        }
    }
}

/// One entry of a signature.
pub(crate) struct Item {
    /// The position of its phrase.
    pub phrase: usize,
    pub kind: ItemKind,
    /// The name of a value that has one.
    pub name: Option<String>,
    /// The type of a value, or the whole of a declaration.
    pub text: String,
}

/// The assumptions and the results of a theorem, as text.
pub(crate) struct Signature {
    /// The variables that `--assume` or `--open` put into the context.
    pub assumed: Vec<Item>,
    pub items: Vec<Item>,
}

impl Signature {
    /// The items of the phrases from `first` on.
    pub fn new(theorem: &Theorem, first: usize) -> Self {
        let mut printer = Printer::at_start(theorem.certificate(), Style::ocaml());
        let assumed: Vec<Item> = assumed_items(&mut printer);
        // The earlier phrases are printed too, since they number weak variables and hide types.
        let mut items: Vec<Item> = program_items(&mut printer);
        items.retain(|item| item.phrase >= first);
        Self { assumed, items }
    }
}

/// Prints the assumed variables, and pins the names of the type variables that are free in them.
fn assumed_items(printer: &mut Printer) -> Vec<Item> {
    let certificate: &Certificate = printer.certificate;
    // The type variables that the user named get their names before any other can take them.
    for binding in certificate.between(ContextId::EMPTY, certificate.assumptions) {
        if let Binding::Meaning(variable, _) = *binding {
            printer.variable_name(variable);
        }
    }
    let mut items: Vec<Item> = Vec::new();
    let mut has_free_variables = false;
    for (name, scheme) in certificate.bound_between(ContextId::EMPTY, certificate.assumptions) {
        items.push(Item {
            phrase: 0,
            kind: ItemKind::Assumption,
            name: Some(certificate[name].into()),
            text: printer.show(scheme),
        });
        printer.pin_free_variables(scheme);
        has_free_variables |= !certificate.free_in(scheme).is_empty();
    }
    // Where `'b` means the same in the results as in an assumption, a reader would think that the
    // `'a` which another assumption quantifies does too.
    if has_free_variables {
        printer.variables.reserve_taken();
    }
    items
}

/// Prints the declarations and the values of every phrase.
fn program_items(printer: &mut Printer) -> Vec<Item> {
    let certificate: &Certificate = printer.certificate;
    let mut values = shown_values(certificate).into_iter().peekable();
    let mut items: Vec<Item> = Vec::with_capacity(values.len());
    for (position, phrase) in certificate.phrases.iter().enumerate() {
        let declaration = |kind: ItemKind, text: String| Item {
            phrase: position,
            kind,
            name: None,
            text,
        };
        let kind: ItemKind = match certificate.top_level(phrase.term) {
            TopLevel::Types(group) => {
                items.push(declaration(
                    ItemKind::Types,
                    printer.show_declarations(group),
                ));
                continue;
            }
            TopLevel::Exception { name, arguments } => {
                items.push(declaration(
                    ItemKind::Exception,
                    printer.show_exception(name, arguments),
                ));
                continue;
            }
            TopLevel::Let(_) => ItemKind::Value,
            TopLevel::External { .. } => ItemKind::External,
            TopLevel::Expression(_) => ItemKind::Expression,
        };
        while let Some(value) = values.next_if(|value| value.phrase == position) {
            items.push(Item {
                phrase: position,
                kind,
                name: value.name.map(|name| certificate[name].into()),
                text: printer.show_value(value.scheme),
            });
        }
    }
    items
}

/// Every value of a program in order, also those that a later one hides.
pub(crate) fn values(certificate: &Certificate) -> Vec<Value> {
    let mut values: Vec<Value> = Vec::new();
    let mut before: ContextId = certificate.assumptions;
    for (position, phrase) in certificate.phrases.iter().enumerate() {
        for binding in certificate.between(before, phrase.after) {
            if let Binding::Variable(name, scheme) = *binding {
                values.push(Value {
                    phrase: position,
                    name: Some(name),
                    scheme,
                });
            }
        }
        if let (TopLevel::Expression(_), Some(&step)) =
            (certificate.top_level(phrase.term), phrase.premises.first())
        {
            values.push(Value {
                phrase: position,
                name: None,
                scheme: certificate[step].ty,
            });
        }
        before = phrase.after;
    }
    values
}

/// The values that a signature lists, in order.
fn shown_values(certificate: &Certificate) -> Vec<Value> {
    let mut values: Vec<Value> = values(certificate);
    if certificate.conventions().hides_shadowed_values {
        let mut defined_later: FxHashSet<NameId> = FxHashSet::default();
        values.reverse();
        values.retain(|value| value.name.is_none_or(|name| defined_later.insert(name)));
        values.reverse();
    }
    values
}

/// The text of some items, a line for each.
pub(crate) fn lines(items: &[Item]) -> String {
    let mut lines = String::new();
    for item in items {
        if let Some(name) = &item.name {
            lines.extend([item.kind.keyword(), " ", &spelled(name), " : "]);
        } else if item.kind == ItemKind::Expression {
            lines.extend([item.kind.keyword(), " : "]);
        }
        lines.extend([&item.text, "\n"]);
    }
    lines
}

/// The lines for the phrases from `first` on.
pub(crate) fn from(theorem: &Theorem, first: usize) -> String {
    lines(&Signature::new(theorem, first).items)
}

impl Theorem {
    /// The program's declarations and types, a line each, as `typeproof infer` prints them.
    pub fn signature(&self) -> String {
        from(self, 0)
    }
}
