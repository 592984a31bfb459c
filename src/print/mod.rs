//! Types, terms and declarations of a certificate, as formulas and as plain text.
//!
//! A [`Printer`] turns rows into [`Formulas`], once each, with minimal parentheses. A [`Layout`]
//! measures formulas in some medium, shortens them, and breaks them into lines. `plain` has the
//! entry points for those who only want a string.

mod binders;
mod declarations;
pub(crate) mod formula;
mod layout;
mod lines;
pub(crate) mod operators;
mod phrasing;
mod plain;
mod sexp;
pub(crate) mod signature;
pub(crate) mod style;
pub(crate) mod system_f;
pub(crate) mod terms;
pub(crate) mod types;
pub(crate) mod variables;

pub(crate) use formula::{Formula, Formulas, Gap, Kind, Piece, Sort, indexed};
pub(crate) use layout::{Columns, Layout, Metrics, Width};
pub(crate) use lines::{Line, Token};
pub(crate) use plain::program;
pub use style::Notation;
pub(crate) use style::Style;

use crate::kernel::certificate::{
    Binding, Certificate, DataId, Head, Language, NameId, StepId, TermId, TypeId,
};
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::Rc;
use variables::Variables;

impl Notation {
    /// The notation that programs of a language are written in.
    pub(crate) fn of(language: Language) -> Self {
        match language {
            Language::Ocaml => Self::Ocaml,
            Language::Paper | Language::Flr => Self::Math,
        }
    }

    /// The name of a rule as a figure shows it.
    pub(crate) fn rule(self, name: &'static str) -> Cow<'static, str> {
        match self {
            Self::Tapl => format!("T-{name}").into(),
            _ => name.into(),
        }
    }

    fn arrow(self) -> Piece<'static> {
        formula::relation(if self == Self::Ocaml { "->" } else { "→" })
    }

    fn times(self) -> Piece<'static> {
        Piece::Atom(Kind::Binary, if self == Self::Ocaml { "*" } else { "×" })
    }
}

// TRANSITIONAL
fn notation_of(style: &Style) -> Notation {
    let known = [Notation::Ocaml, Notation::Tapl]
        .into_iter()
        .find(|notation| std::ptr::eq(notation.style(), style));
    known.unwrap_or(Notation::Math)
}

/// The name of a rule, and the steps that are its premises.
pub(crate) type OwnStep = (&'static str, Vec<StepId>);

/// The way of writing of a language that is not ML. Its functions call back into the printer for
/// the parts, which are then built once, and never put in parentheses.
pub(crate) struct Dialect {
    pub term: fn(&mut Printer, TermId) -> Formula,
    /// A type constructor applied to its arguments.
    pub ty: fn(&mut Printer, Head, &[TypeId]) -> Formula,
    /// A scheme, from its quantified variables and its body.
    pub scheme: fn(&mut Printer, &[Formula], Formula) -> Formula,
    /// A type that contains itself, from its variable and its body.
    pub recursive: fn(&mut Printer, Formula, Formula) -> Formula,
    /// The name of the nth type variable.
    pub variable: fn(usize) -> String,
    /// A step as the language's own rules see it. With `None` it is shown as ML shows it.
    pub step: fn(&Certificate, StepId) -> Option<OwnStep>,
}

/// Prints rows of one certificate, keeping the names of their type variables consistent.
pub(crate) struct Printer<'c> {
    pub certificate: &'c Certificate,
    pub formulas: Formulas,
    pub notation: Notation,
    pub style: &'c Style,
    solved: FxHashMap<TermId, TypeId>,
    pub dialect: Option<&'static Dialect>,
    /// Whether a variable's hint is its name even if another has the same. In mathematical
    /// notations the hint is not translated either, and its final digits become a subscript.
    pub hints_as_written: bool,
    /// Whether a scheme begins with `∀` even in OCaml's notation.
    pub writes_forall: bool,
    /// Whether a λ that must be broken begins on the line of the name that is applied to it.
    pub hugs_functions: bool,
    /// Whether a variable gives up a name under which it could be taken for a type.
    pub spares_type_names: bool,
    variables: Variables,
    /// The names that [`Printer::restart`] keeps.
    pinned: Variables,
    weak: FxHashMap<TypeId, Rc<str>>,
    types: types::Memory,
    terms: FxHashMap<TermId, terms::Printed>,
    /// The declaration that each type name means just now.
    visible: FxHashMap<&'c str, DataId>,
    /// By name, whether only the prelude binds it.
    constants: OnceCell<Vec<bool>>,
    /// For each annotation variable, how many annotations mention it.
    mentions: OnceCell<FxHashMap<TypeId, usize>>,
    /// The names of the declared types.
    declared: OnceCell<FxHashSet<&'c str>>,
    /// The variables that a term binds with `∀` or `∃`.
    quantified: OnceCell<FxHashSet<TypeId>>,
}

impl<'c> Printer<'c> {
    /// A printer for which a type name means its last declaration.
    pub fn new(certificate: &'c Certificate, style: impl Into<&'c Style>) -> Self {
        let style: &Style = style.into();
        let notation = notation_of(style);
        let mut printer = Self {
            style: style.or_native(certificate),
            solved: FxHashMap::default(),
            certificate,
            formulas: Formulas::default(),
            notation,
            dialect: (certificate.system.language == Language::Flr).then_some(&sexp::DIALECT),
            hints_as_written: false,
            writes_forall: false,
            hugs_functions: false,
            spares_type_names: false,
            variables: Variables::default(),
            pinned: Variables::default(),
            weak: FxHashMap::default(),
            types: types::Memory::new(certificate),
            terms: FxHashMap::default(),
            visible: FxHashMap::default(),
            constants: OnceCell::new(),
            mentions: OnceCell::new(),
            declared: OnceCell::new(),
            quantified: OnceCell::new(),
        };
        (0..certificate.declarations.len() as u32).for_each(|row| printer.declare(DataId(row)));
        printer
    }

    /// A printer to go through the phrases in order: a type name means the prelude's until
    /// [`Printer::declare`] or the printing of a declaration says otherwise.
    pub fn at_start(certificate: &'c Certificate, style: impl Into<&'c Style>) -> Self {
        let mut printer = Self::new(certificate, style);
        printer.visible.clear();
        printer
    }

    /// From now on, the name of this declaration means it, and its namesakes are told apart.
    pub fn declare(&mut self, data: DataId) {
        let c = self.certificate;
        self.visible.insert(&c[c[data].name], data);
    }

    /// Hands over the formulas built so far, and names variables from the first letter again.
    pub fn restart(&mut self) -> Formulas {
        self.variables = self.pinned.clone();
        self.forget();
        std::mem::take(&mut self.formulas)
    }

    /// Prints something in another style.
    pub fn with_style<T>(&mut self, style: &'c Style, print: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (self.style, self.notation);
        (self.style, self.notation) = (style.or_native(self.certificate), notation_of(style));
        let printed: T = print(self);
        (self.style, self.notation) = outer;
        printed
    }

    /// Makes an annotated term show this type in place of the one that was written.
    pub fn solve_annotation(&mut self, annotated: TermId, ty: TypeId) {
        self.solved.insert(annotated, ty);
        self.terms = FxHashMap::default();
    }

    pub fn pin_free_variables(&mut self, scheme: TypeId) {
        self.pin_free(&[(NameId(0), scheme)], false);
    }

    pub fn pin_weak_variables(&mut self, scheme: TypeId) {
        self.pin_free(&[(NameId(0), scheme)], true);
    }

    pub fn show_assumption(&mut self, binding: &Binding) -> Option<String> {
        match binding {
            Binding::Constant(name, scheme) => Some(format!(
                "{} : {}",
                self.show_name(*name),
                self.show_value(*scheme)
            )),
            Binding::Exception(name, arguments) => Some(self.show_exception(*name, arguments)),
            Binding::Data(data) => Some(self.show_declarations(&[*data])),
            _ => None,
        }
    }

    pub fn show_name(&self, name: NameId) -> String {
        match self.dialect {
            Some(_) => self.certificate[name].into(),
            None => signature::spelled(&self.certificate[name]),
        }
    }

    /// Forgets which rows have a formula.
    fn forget(&mut self) {
        self.types.forget();
        self.terms = FxHashMap::default();
    }

    pub fn is_constant(&self, name: NameId) -> bool {
        let c = self.certificate;
        self.constants.get_or_init(|| {
            let mut constants: Vec<bool> = vec![false; c.names.len()];
            for constant in [true, false] {
                for context in &c.contexts {
                    match context.binding {
                        Binding::Constant(x, _) if constant => constants[x.row()] = true,
                        Binding::Variable(x, _) if !constant => constants[x.row()] = false,
                        _ => {}
                    }
                }
            }
            constants
        })[name.row()]
    }
}
