//! An ML derivation as a System F program: Gen becomes Λ, and Inst a type application.
//!
//! Each step is given the translation of its ML type, so the System F kernel, in accepting the
//! program, confirms the ML typing a second time.
//!
//! `coverage` says which programs can be elaborated. This file takes their phrases, `terms` their
//! steps, and `binders` the steps that bind a pattern.

mod binders;
mod coverage;
mod terms;

use super::builder::Builder;
use super::prelude::StandardType;
use super::translation::{Scheme, Translation, variable_hint};
use crate::base::error::{Error, ErrorKind};
use crate::base::options::Options;
use crate::base::span::Span;
use crate::ir::view::TopLevel;
use crate::kernel::Theorem as MlTheorem;
use crate::kernel::certificate::{self as ml, Binding, ContextId, NameId, StepId, TermId, TypeId};
use crate::kernel::system_f::Theorem;
use crate::kernel::system_f::certificate::Phrase;
use crate::print::signature::values;
use crate::syntax;
use coverage::{Uncovered, first_uncovered};
use rustc_hash::{FxHashMap, FxHashSet};

/// Elaborates a theorem about the core language. With its `source`, a refusal has a place.
pub(crate) fn elaborate(
    theorem: &MlTheorem,
    source: Option<&str>,
    options: &Options,
) -> Result<Theorem, Error> {
    let certificate: &ml::Certificate = theorem.certificate();
    if let Some(Uncovered { construct, term }) = first_uncovered(certificate) {
        let mut error: Error = unsupported(&construct);
        if let (Some(source), Some(term)) = (source, term)
            && let Some(span) = span_of(term, source, options)
        {
            error = error.at(span);
        }
        return Err(error);
    }
    let mut elaborator = Elaborator::new(certificate, Builder::new(options.limits));
    elaborator.declare_assumed_types()?;
    elaborator.declare_free_variables()?;
    elaborator.assumptions()?;
    elaborator.phrases()?;
    elaborator.builder.prove()
}

fn unsupported(construct: &str) -> Error {
    let message: String = format!("unsupported: {construct}, which System F lacks");
    Error::new(ErrorKind::Unsupported, message)
}

/// A theorem keeps no spans. Parsing its source again gives the same term rows, with spans.
fn span_of(term: TermId, source: &str, options: &Options) -> Option<Span> {
    syntax::parse(source, options)
        .ok()?
        .spans
        .get(term.row())
        .copied()
}

/// An elaboration under way.
///
/// Both certificates use the same types for their rows. A `NameId`, `TypeId` or `StepId` that is
/// passed to a method is ML's and one that is returned is System F's, unless the method says otherwise.
struct Elaborator<'c> {
    ml: &'c ml::Certificate,
    builder: Builder,
    translation: Translation<'c>,
    /// By System F name, the schemes at which it is bound, the innermost last. Inside a `let rec`,
    /// that is more general than the scheme in ML's context.
    schemes: FxHashMap<NameId, Vec<Scheme>>,
    list_constructors: ListConstructors,
    /// The names of the program, which a name that we make up must avoid.
    program_names: FxHashSet<&'c str>,
}

/// The names of the constants that build a list.
#[derive(Clone, Copy)]
struct ListConstructors {
    nil: &'static str,
    cons: &'static str,
}

impl ListConstructors {
    /// `nil` and `cons` read better, but a program may bind those, and cannot bind `[]` or `::`.
    fn for_program(certificate: &ml::Certificate) -> Self {
        let hides_a_word = |context: &ml::Context| match context.binding {
            Binding::Variable(name, _) => matches!(&certificate[name], "nil" | "cons"),
            _ => false,
        };
        if certificate.contexts.iter().any(hides_a_word) {
            Self {
                nil: "[]",
                cons: "::",
            }
        } else {
            Self {
                nil: "nil",
                cons: "cons",
            }
        }
    }
}

impl<'c> Elaborator<'c> {
    fn new(ml: &'c ml::Certificate, builder: Builder) -> Self {
        Self {
            ml,
            builder,
            translation: Translation::new(ml),
            schemes: FxHashMap::default(),
            list_constructors: ListConstructors::for_program(ml),
            program_names: ml.names.iter().map(String::as_str).collect(),
        }
    }

    fn name(&mut self, name: NameId) -> NameId {
        self.builder.name(&self.ml[name])
    }

    fn ty(&mut self, ty: TypeId) -> Result<TypeId, Error> {
        self.translation.ty(&mut self.builder, ty)
    }

    fn scheme(&mut self, scheme: &Scheme) -> Result<TypeId, Error> {
        self.translation.scheme(&mut self.builder, scheme)
    }

    /// Brings a System F name into scope at an ML scheme, and returns its type.
    fn bind(&mut self, name: NameId, scheme: Scheme) -> Result<TypeId, Error> {
        let ty: TypeId = self.scheme(&scheme)?;
        self.builder.bind(name, ty);
        self.schemes.entry(name).or_default().push(scheme);
        Ok(ty)
    }

    /// The scheme at which a System F name is bound.
    fn scheme_of(&self, name: NameId) -> Option<&Scheme> {
        self.schemes.get(&name)?.last()
    }

    /// Forgets the schemes of System F names. The builder's rule takes them out of Γ.
    fn forget_schemes(&mut self, names: &[NameId]) {
        for &name in names {
            self.schemes.entry(name).or_default().pop();
        }
    }

    /// Lets an ML type be a variable of Δ for the whole program, under a System F name.
    fn declare_type(&mut self, ty: TypeId, name: NameId) -> Result<(), Error> {
        self.builder.add_phrase(Phrase::Type(name));
        let variable: TypeId = self.builder.bind_type_variable(name)?;
        self.translation.define(ty, variable);
        Ok(())
    }

    /// Puts into Δ each abstract type that an assumption brought, as opposed to the prelude.
    fn declare_assumed_types(&mut self) -> Result<(), Error> {
        let ml: &ml::Certificate = self.ml;
        for (row, ty) in (0..).map(TypeId).zip(&ml.types) {
            let ml::Type::Con(head @ ml::Head::Data(_), arguments) = ty else {
                continue;
            };
            let name: &str = ml.spelling(*head);
            if let Ok(Some(_)) = StandardType::find(name, arguments.len(), Span::default()) {
                continue;
            }
            // A variable of Δ takes no arguments.
            if !arguments.is_empty() {
                return Err(unsupported(&format!("the assumed type constructor {name}")));
            }
            let name: NameId = self.builder.name(name);
            self.declare_type(row, name)?;
        }
        Ok(())
    }

    /// Puts into Δ the variables that the theorem leaves free: those of assumptions, and weak ones.
    fn declare_free_variables(&mut self) -> Result<(), Error> {
        let ml: &ml::Certificate = self.ml;
        let last: ContextId = ml
            .phrases
            .last()
            .map_or(ml.assumptions, |phrase| phrase.after);
        let mut schemes: Vec<TypeId> = Vec::new();
        for binding in ml.between(ContextId::EMPTY, last) {
            if let Binding::Variable(_, scheme) | Binding::Constant(_, scheme) = *binding {
                schemes.push(scheme);
            }
        }
        let expressions = values(ml).into_iter().filter(|value| value.name.is_none());
        schemes.extend(expressions.map(|value| value.scheme));

        let mut declared: FxHashSet<TypeId> = FxHashSet::default();
        for variable in schemes.into_iter().flat_map(|scheme| ml.free_in(scheme)) {
            if declared.insert(variable) {
                let name: NameId = variable_hint(&mut self.builder, 0);
                self.declare_type(variable, name)?;
            }
        }
        Ok(())
    }

    fn assumptions(&mut self) -> Result<(), Error> {
        for binding in self.ml.between(ContextId::EMPTY, self.ml.assumptions) {
            match *binding {
                Binding::Constant(name, scheme) => self.assume(name, scheme, Phrase::Constant)?,
                Binding::Variable(name, scheme) => self.assume(name, scheme, Phrase::Assume)?,
                _ => {}
            }
        }
        Ok(())
    }

    /// `name : scheme`, as a phrase of the given kind.
    fn assume(
        &mut self,
        name: NameId,
        scheme: TypeId,
        phrase: fn(NameId, TypeId) -> Phrase,
    ) -> Result<(), Error> {
        let name: NameId = self.name(name);
        let ty: TypeId = self.bind(name, Scheme::of(self.ml, scheme))?;
        self.builder.add_phrase(phrase(name, ty));
        Ok(())
    }

    fn phrases(&mut self) -> Result<(), Error> {
        let ml: &ml::Certificate = self.ml;
        let mut before: ContextId = ml.assumptions;
        for phrase in &ml.phrases {
            match (ml.top_level(phrase.term), &phrase.premises[..]) {
                (TopLevel::External { name, scheme }, _) => {
                    self.assume(name, scheme, Phrase::External)?
                }
                (TopLevel::Let(definitions), premises) => {
                    let bound: Vec<TypeId> = self.schemes_bound_between(before, phrase.after);
                    for group in self.definitions(definitions, premises, &bound)? {
                        self.builder.define(group);
                    }
                }
                (TopLevel::Expression(_), &[step]) => {
                    let term: StepId = self.term(step)?;
                    self.builder.add_phrase(Phrase::Expression(term));
                }
                _ => unreachable!("a program with a declaration is not covered"),
            }
            before = phrase.after;
        }
        Ok(())
    }

    /// The ML schemes of the variables that `inner` adds to its ancestor `outer`, in order.
    fn schemes_bound_between(&self, outer: ContextId, inner: ContextId) -> Vec<TypeId> {
        let bindings = self.ml.bound_between(outer, inner).into_iter();
        bindings.map(|(_, scheme)| scheme).collect()
    }
}
