//! The printer of ML certificates, and what it remembers from one formula to the next.

use super::formula::Formulas;
use super::style::Style;
use super::terms::PrintedTerm;
use super::type_names::TypeNames;
use super::types::TypeMemo;
use super::usage::Usage;
use super::variables::VariableNames;
use crate::ir::conventions::ConcreteSyntax;
use crate::kernel::certificate::{Certificate, DataId, Head, TermId, TypeId};
use rustc_hash::FxHashMap;
use std::mem::{replace, take};

/// Prints rows of one certificate, keeping the names of their type variables consistent.
pub(crate) struct Printer<'c> {
    pub certificate: &'c Certificate,
    pub formulas: Formulas,
    pub style: &'c Style,
    /// Whether names are shown as the program has them: a type variable keeps the name in its row
    /// (its hint) even if another has the same, and a shadowed type gets no number to tell it
    /// apart. A trace and a program's own text need that.
    pub hints_as_written: bool,
    /// Whether a scheme begins with `∀` even in OCaml's syntax.
    pub writes_forall: bool,
    /// Whether a λ that must be broken begins on the line of the name that is applied to it.
    pub hugs_functions: bool,
    /// Whether a variable that a term quantifies avoids the names of types, ignoring its leading
    /// `'`. OCaml writes such a variable bare, and under `∀'t.` a bare `t` is read as that
    /// variable.
    pub spares_type_names: bool,
    pub(super) variables: VariableNames,
    pub(super) type_names: TypeNames<'c>,
    pub(super) usage: Usage<'c>,
    pub(super) types: TypeMemo,
    pub(super) terms: FxHashMap<TermId, PrintedTerm>,
    /// The type that an annotated term shows in place of the one that was written.
    pub(super) solved_annotations: FxHashMap<TermId, TypeId>,
}

impl<'c> Printer<'c> {
    /// A printer for which a type name means its last declaration. A language with a syntax of its
    /// own is printed in its own style, whichever is asked for.
    pub fn new(certificate: &'c Certificate, style: impl Into<&'c Style>) -> Self {
        let mut printer = Self::at_start(certificate, style);
        for row in 0..certificate.declarations.len() {
            printer.declare(DataId(row as u32));
        }
        printer
    }

    /// A printer to go through the phrases in order: a type name means the prelude's until
    /// [`Printer::declare`] or the printing of a declaration says otherwise.
    pub fn at_start(certificate: &'c Certificate, style: impl Into<&'c Style>) -> Self {
        Self {
            certificate,
            formulas: Formulas::default(),
            style: style.into().or_native(certificate),
            hints_as_written: false,
            writes_forall: false,
            hugs_functions: false,
            spares_type_names: false,
            variables: VariableNames::default(),
            type_names: TypeNames::new(certificate),
            usage: Usage::new(certificate),
            types: TypeMemo::new(certificate),
            terms: FxHashMap::default(),
            solved_annotations: FxHashMap::default(),
        }
    }

    /// From now on, the name of this declaration means it, and its namesakes have numbers.
    pub fn declare(&mut self, data: DataId) {
        self.type_names.declare(data);
    }

    /// Gives a type constructor this name, in place of its own and its number.
    pub fn name_head(&mut self, head: Head, name: String) {
        self.type_names.choose(head, name);
    }

    /// Prints something in another style.
    pub fn with_style<T>(&mut self, style: &'c Style, print: impl FnOnce(&mut Self) -> T) -> T {
        let outer: &Style = replace(&mut self.style, style.or_native(self.certificate));
        let printed: T = print(self);
        self.style = outer;
        printed
    }

    /// Makes an annotated term show this type in place of the one that was written.
    pub fn solve_annotation(&mut self, annotated: TermId, ty: TypeId) {
        self.solved_annotations.insert(annotated, ty);
        // Any term that has been printed may hold this one.
        self.terms = FxHashMap::default();
    }

    /// Hands over the formulas built so far, and names variables from the first letter again.
    pub fn restart(&mut self) -> Formulas {
        self.variables.restart();
        self.forget_formulas();
        take(&mut self.formulas)
    }

    /// Forgets which rows have a formula.
    pub(super) fn forget_formulas(&mut self) {
        self.types.forget();
        self.terms = FxHashMap::default();
    }

    /// Whether the text must mean to OCaml's compiler what it means to us. OCaml's syntax for a
    /// program in another language need only read back here.
    pub(super) fn writes_real_ocaml(&self) -> bool {
        self.style.syntax == ConcreteSyntax::Ocaml
            && self.certificate.conventions().syntax == ConcreteSyntax::Ocaml
    }
}
