//! What a theorem says of its program, in the words of an OCaml signature.

pub(crate) mod size;
mod texts;

use crate::ir::operators::is_operator;
use crate::kernel::Theorem;
use crate::kernel::certificate::*;
use crate::print::{Notation, Printer};
use rustc_hash::FxHashSet;
use texts::Texts;

/// A name that the program binds, or a bare expression.
#[derive(Clone, Copy)]
pub(crate) struct Value {
    pub phrase: usize,
    pub name: Option<NameId>,
    pub scheme: TypeId,
}

/// One entry of a signature.
pub(crate) struct Item {
    pub phrase: usize,
    /// `val`, `external`, `type`, `exception`, or `-` for a bare expression.
    pub kind: &'static str,
    pub name: Option<String>,
    /// The type of a value, or the whole of a declaration.
    pub text: String,
}

/// What an entry of a signature is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ItemKind {
    Assumption,
    Value,
    External,
    Types,
    Exception,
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

impl Item {
    pub fn kind(&self) -> ItemKind {
        match self.kind {
            "assume" => ItemKind::Assumption,
            "val" => ItemKind::Value,
            "external" => ItemKind::External,
            "type" => ItemKind::Types,
            "exception" => ItemKind::Exception,
            _ => ItemKind::Expression,
        }
    }
}

pub(crate) struct Signature {
    /// The variables that `--assume` or `--open` put into the context.
    pub assumed: Vec<Item>,
    pub items: Vec<Item>,
}

/// Every value of a program in order, also those that a later one hides.
pub(crate) fn values(c: &Certificate) -> Vec<Value> {
    let mut values: Vec<Value> = Vec::new();
    let mut before: ContextId = c.assumptions;
    for (
        phrase,
        Phrase {
            term,
            premises,
            after,
        },
    ) in c.phrases.iter().enumerate()
    {
        for binding in c.between(std::mem::replace(&mut before, *after), *after) {
            if let Binding::Variable(name, scheme) = *binding {
                values.push(Value {
                    phrase,
                    name: Some(name),
                    scheme,
                });
            }
        }
        if !c[*term].is_definition() {
            values.push(Value {
                phrase,
                name: None,
                scheme: c[premises[0]].ty,
            });
        }
    }
    values
}

/// The values of a signature, the last first. Like `ocamlc -i`, that of an OCaml file leaves out
/// a value that a later one hides.
fn shown(c: &Certificate) -> Vec<Value> {
    let mut later: FxHashSet<NameId> = FxHashSet::default();
    let is_shown = |value: &Value| {
        c.system.language != Language::Ocaml || value.name.is_none_or(|name| later.insert(name))
    };
    values(c).into_iter().rev().filter(is_shown).collect()
}

/// A value's name as a signature writes it.
pub(crate) fn spelled(name: &str) -> String {
    if is_operator(name) {
        format!("( {name} )")
    } else {
        name.into()
    }
}

impl Signature {
    /// The items of the phrases from `first` on.
    pub fn new(theorem: &Theorem, first: usize) -> Self {
        let c: &Certificate = theorem.certificate();
        let mut printer = Printer::at_start(c, Notation::Ocaml);
        let mut assumed: Vec<Item> = Vec::new();
        let assumptions: Vec<&Binding> = c.between(ContextId(0), c.assumptions);
        // The variables that the user named keep their names.
        for binding in &assumptions {
            if let Binding::Meaning(variable, _) = binding {
                printer.variable_name(*variable);
            }
        }
        for binding in &assumptions {
            if let Binding::Variable(name, scheme) = **binding {
                assumed.push(Item {
                    phrase: 0,
                    kind: "assume",
                    name: Some(c[name].into()),
                    text: printer.show(scheme),
                });
            }
        }
        if assumptions.iter().any(|binding| is_open(c, binding)) {
            printer.pin();
        }
        let mut values: Vec<Value> = shown(c);
        let mut items: Vec<Item> = Vec::with_capacity(values.len());
        let mut texts = Texts::default();
        for (phrase, row) in c.phrases.iter().enumerate() {
            let form: &Form = &c[row.term].form;
            match form {
                Form::Types(group) => {
                    texts.forget();
                    items.push(Item {
                        phrase,
                        kind: "type",
                        name: None,
                        text: printer.show_declarations(group),
                    })
                }
                Form::Exception(name, arguments) if c[row.term].is_definition() => {
                    items.push(Item {
                        phrase,
                        kind: "exception",
                        name: None,
                        text: printer.show_exception(*name, arguments),
                    });
                }
                _ => {}
            }
            while let Some(value) = values.pop_if(|value| value.phrase == phrase) {
                let kind: &str = match (form, value.name) {
                    (Form::External(..), _) => "external",
                    (_, Some(_)) => "val",
                    (_, None) => "-",
                };
                items.push(Item {
                    phrase,
                    kind,
                    name: value.name.map(|name| c[name].into()),
                    text: texts.of(&mut printer, value.scheme),
                });
            }
        }
        items.retain(|item| item.phrase >= first);
        Self { assumed, items }
    }
}

/// Whether an assumption has a free type variable, whose name the types must then keep.
fn is_open(c: &Certificate, binding: &Binding) -> bool {
    let Binding::Variable(_, scheme) = *binding else {
        return false;
    };
    c.variables_of(&[scheme])
        .iter()
        .any(|a| !c.scheme(scheme).0.contains(a))
}

pub(crate) fn lines(items: &[Item]) -> String {
    let mut lines = String::new();
    for Item {
        kind, name, text, ..
    } in items
    {
        match name {
            Some(name) => lines.extend([kind, " ", &spelled(name), " : "]),
            None if *kind == "-" => lines += "- : ",
            None => {}
        }
        lines.extend([text, "\n"]);
    }
    lines
}

/// The lines for the phrases from `first` on.
pub(crate) fn from(theorem: &Theorem, first: usize) -> String {
    lines(&Signature::new(theorem, first).items)
}

pub(crate) fn text(theorem: &Theorem) -> String {
    from(theorem, 0)
}

impl Theorem {
    /// The program's declarations and types, a line each, as `typeproof infer` prints them.
    pub fn signature(&self) -> String {
        text(self)
    }
}
