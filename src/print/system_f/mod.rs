//! System F's types and terms, as formulas and as text that reads back.
//!
//! System F has certificates of another shape: a term is a step, and a type variable is a number
//! that means something only under its binders. So this printer walks its own rows and chooses its
//! own names (`variables`), and takes the syntax of types, names and literals from ML's.

mod terms;
mod text;
mod types;
mod variables;

pub(crate) use text::{program, signature};

use super::formula::Piece::{Part, Space};
use super::formula::{Formula, Formulas, Kind, Piece, Sort, relation};
use super::names::{value_name, value_pieces};
use super::style::Style;
use crate::base::error::Error;
use crate::base::limits::{self, Limits};
use crate::kernel::certificate::{NameId, StepId, TypeId};
use crate::kernel::system_f::Certificate;
use crate::kernel::system_f::certificate::{Form, Phrase};
use rustc_hash::{FxHashMap, FxHashSet};
use std::mem::take;
use terms::PrintedTerm;
use types::TypeMemo;
use variables::VariableScope;

/// Prints rows of one System F certificate, in a Δ that its caller keeps up to date.
pub(crate) struct SystemFPrinter<'c> {
    certificate: &'c Certificate,
    style: &'c Style,
    formulas: Formulas,
    scope: VariableScope<'c>,
    types: TypeMemo,
    terms: FxHashMap<StepId, PrintedTerm>,
    /// The names that the program or an assumption binds anywhere.
    bound_names: FxHashSet<NameId>,
    work: Work,
}

/// The effort spent on types. A shared type may be needed under exponentially many names.
struct Work {
    done: u64,
    limit: u64,
}

impl Work {
    fn is_exhausted(&self) -> bool {
        self.done > self.limit
    }
}

impl<'c> SystemFPrinter<'c> {
    /// The certificate's types must be well formed, as those of a theorem are.
    pub fn new(certificate: &'c Certificate, style: impl Into<&'c Style>, limits: &Limits) -> Self {
        let style: &Style = style.into();
        Self {
            certificate,
            style,
            formulas: Formulas::default(),
            scope: VariableScope::new(certificate, style),
            types: TypeMemo::new(certificate),
            terms: FxHashMap::default(),
            bound_names: bound_names(certificate),
            work: Work {
                done: 0,
                limit: limits.work,
            },
        }
    }

    pub fn formulas(&mut self) -> &mut Formulas {
        &mut self.formulas
    }

    /// Whether only the prelude binds a name.
    pub fn is_constant(&self, name: NameId) -> bool {
        !self.bound_names.contains(&name)
    }

    /// Hands over the formulas built so far, unless some were left unfinished. Δ stays as it is.
    pub fn restart(&mut self) -> Result<Formulas, Error> {
        if self.work.is_exhausted() {
            return Err(limits::passed(
                "work",
                self.work.limit,
                "printing the System F types",
            ));
        }
        self.terms = FxHashMap::default();
        self.types.forget();
        Ok(take(&mut self.formulas))
    }

    /// `x : τ`
    pub fn assumption(&mut self, name: NameId, ty: TypeId) -> Formula {
        let name = value_name(self.certificate.name(name));
        let mut pieces: Vec<Piece> = value_pieces(Kind::Variable, &name);
        pieces.extend([Space, relation(":"), Space, Part(self.ty(ty))]);
        self.formulas.add(Sort::Plain, &pieces)
    }

    /// A type as text, on further lines too if it is so large that its parts have names.
    pub fn show(&mut self, ty: TypeId) -> Result<String, Error> {
        let formula: Formula = self.ty(ty);
        Ok(self.restart()?.text(formula))
    }
}

fn bound_names(certificate: &Certificate) -> FxHashSet<NameId> {
    let mut names: FxHashSet<NameId> = FxHashSet::default();
    for step in &certificate.steps {
        if let Form::Abs(_) | Form::Let(_) | Form::LetRec(_) = step.form {
            names.extend(step.form.names());
        }
    }
    for phrase in &certificate.phrases {
        if !matches!(phrase, Phrase::Constant(..) | Phrase::Type(_)) {
            names.extend(phrase.names());
        }
    }
    names
}
