//! Does a System F theorem assume only the prelude and what was given, and is it about the source?
//!
//! System F infers nothing, so the source has one derivation. We build it, and require the
//! certificate to be that derivation, up to the names of its bound type variables.

use super::{another_program, not_given, rejected};
use crate::base::error::Error;
use crate::base::options::{Language, Options};
use crate::base::stack::deep;
use crate::kernel::certificate::{NameId, StepId, TypeId};
use crate::kernel::system_f::certificate::{Form, Head, Phrase, Step};
use crate::kernel::system_f::{Certificate, Theorem};
use crate::system_f::{self, Assumptions, Checked};
use rustc_hash::FxHashSet;
use std::iter::zip;

/// Checks a certificate, and that it assumes nothing but the prelude and what `options` assume.
pub(crate) fn verify(json: &str, options: &Options) -> Result<Theorem, Error> {
    let theorem: Theorem = Certificate::from_json(json)?.check_within(options.limits.work)?;
    let mut given = Assumptions::new(options)?;
    check_type_names(theorem.certificate())?;
    check_assumptions(theorem.certificate(), &mut given)?;
    check_constants_hide_nothing(theorem.certificate())?;
    Ok(theorem)
}

/// Requires a theorem to be about the program `source`, into which an error points.
pub(crate) fn is_about(theorem: &Theorem, source: &str, options: &Options) -> Result<(), Error> {
    // Some OCaml files can be read as System F too, but then with the prelude of papers.
    if options.language != Language::default() {
        return Err(
            another_program().note("it is about a program in System F, and this is not one")
        );
    }
    let Checked {
        theorem: expected,
        phrase_spans,
    } = system_f::check_with_spans(source, options)?;
    let expected: &Certificate = expected.certificate();
    let found: &Certificate = theorem.certificate();

    // The constants were compared with the prelude, and may be listed in any order.
    let is_constant = |phrase: &Phrase| matches!(phrase, Phrase::Constant(..));
    let mut certified = found.phrases.iter().filter(|phrase| !is_constant(phrase));
    let mut comparison = Comparison::new(expected, found);
    for (written, span) in zip(&expected.phrases, phrase_spans) {
        if is_constant(written) {
            continue;
        }
        let next: Option<&Phrase> = certified.next();
        if !next.is_some_and(|certified| comparison.same_phrase(written, certified)) {
            return Err(another_program().label(span, "it differs here"));
        }
    }
    if certified.next().is_some() {
        return Err(another_program().note("it has more phrases than this program"));
    }
    Ok(())
}

/// The kernel knows a type constructor only by its name, so one named `int*int` would print as a pair.
fn check_type_names(certificate: &Certificate) -> Result<(), Error> {
    let mut checked: FxHashSet<(NameId, usize)> = FxHashSet::default();
    for ty in &certificate.types {
        let arity: usize = ty.arguments.len();
        if let Head::Named(name) = ty.head
            && checked.insert((name, arity))
            && !system_f::is_standard_type(certificate.name(name), arity)
        {
            return Err(not_given(&format!("the type {}", certificate.name(name))));
        }
    }
    Ok(())
}

/// Requires each constant to have the prelude's type, and each assumed variable the given one.
fn check_assumptions(certificate: &Certificate, given: &mut Assumptions) -> Result<(), Error> {
    for phrase in &certificate.phrases {
        let (Phrase::Constant(name, found) | Phrase::Assume(name, found)) = *phrase else {
            continue;
        };
        let name: &str = certificate.name(name);
        let expected: Option<TypeId> = match (phrase, given.assumed(name)) {
            (Phrase::Assume(..), assumed) => assumed,
            // The reader gave this name another type, so the prelude's value is out of reach.
            (_, Some(_)) => None,
            (_, None) => given.constant(name),
        };
        let mut comparison = Comparison::new(given.certificate(), certificate);
        if !expected.is_some_and(|expected| comparison.same_type(expected, found)) {
            return Err(not_given(&format!("a type for {name}")));
        }
    }
    Ok(())
}

/// A constant is no part of the program's text. Listed after the program's own `succ`, it would
/// take that name back unseen.
fn check_constants_hide_nothing(certificate: &Certificate) -> Result<(), Error> {
    let mut defined: FxHashSet<NameId> = FxHashSet::default();
    for phrase in &certificate.phrases {
        match phrase {
            Phrase::Constant(name, _) if defined.contains(name) => {
                let name: &str = certificate.name(*name);
                return Err(rejected(format!(
                    "the certificate hides the program's {name} behind the prelude's"
                )));
            }
            Phrase::External(name, _) => defined.extend([name]),
            Phrase::Let(names, _) | Phrase::LetRec(names, _) => defined.extend(names),
            Phrase::Constant(..) | Phrase::Assume(..) | Phrase::Type(_) | Phrase::Expression(_) => {
            }
        }
    }
    Ok(())
}

/// Compares rows of a certificate with rows that we built ourselves.
struct Comparison<'c> {
    expected: &'c Certificate,
    found: &'c Certificate,
    /// The pairs of types met so far. They are equal, since one difference ends the comparison.
    seen: FxHashSet<(TypeId, TypeId)>,
}

impl<'c> Comparison<'c> {
    fn new(expected: &'c Certificate, found: &'c Certificate) -> Self {
        Self {
            expected,
            found,
            seen: FxHashSet::default(),
        }
    }

    fn same_phrase(&mut self, expected: &Phrase, found: &Phrase) -> bool {
        match (expected, found) {
            // The types of values are printed with this name, so swapping two would change them.
            (Phrase::Type(expected), Phrase::Type(found)) => self.same_name(*expected, *found),
            (Phrase::Assume(name, ty), Phrase::Assume(found_name, found_type))
            | (Phrase::External(name, ty), Phrase::External(found_name, found_type)) => {
                self.same_name(*name, *found_name) && self.same_type(*ty, *found_type)
            }
            (Phrase::Let(names, steps), Phrase::Let(found_names, found_steps))
            | (Phrase::LetRec(names, steps), Phrase::LetRec(found_names, found_steps)) => {
                self.same_names(names, found_names) && self.same_steps(steps, found_steps)
            }
            (Phrase::Expression(expected), Phrase::Expression(found)) => {
                self.same_step(*expected, *found)
            }
            _ => false,
        }
    }

    fn same_steps(&mut self, expected: &[StepId], found: &[StepId]) -> bool {
        expected.len() == found.len()
            && zip(expected, found).all(|(expected, found)| self.same_step(*expected, *found))
    }

    /// A step's type holds the annotation of its term, so the types are compared too.
    fn same_step(&mut self, expected: StepId, found: StepId) -> bool {
        let expected: &Step = &self.expected.steps[expected.row()];
        let found: &Step = &self.found.steps[found.row()];
        self.same_form(&expected.form, &found.form)
            && self.same_type(expected.ty, found.ty)
            && deep(|| self.same_steps(&expected.premises, &found.premises))
    }

    fn same_form(&mut self, expected: &Form, found: &Form) -> bool {
        match (expected, found) {
            // The name of a bound type variable is only a hint.
            (Form::TypeAbs(_), Form::TypeAbs(_)) => true,
            (Form::TypeApp(expected), Form::TypeApp(found)) => self.same_type(*expected, *found),
            (Form::Project(expected), Form::Project(found)) => expected == found,
            _ => {
                expected.rule() == found.rule() && self.same_names(expected.names(), found.names())
            }
        }
    }

    fn same_type(&mut self, expected: TypeId, found: TypeId) -> bool {
        if !self.seen.insert((expected, found)) {
            return true;
        }
        let (expected_head, expected_arguments) = self.expected.ty(expected);
        let (found_head, found_arguments) = self.found.ty(found);
        let same_head: bool = match (expected_head, found_head) {
            (Head::Named(expected), Head::Named(found)) => self.same_name(expected, found),
            (Head::Forall(_), Head::Forall(_)) => true,
            _ => expected_head == found_head,
        };
        same_head
            && expected_arguments.len() == found_arguments.len()
            && zip(expected_arguments, found_arguments)
                .all(|(expected, found)| deep(|| self.same_type(*expected, *found)))
    }

    fn same_names(&self, expected: &[NameId], found: &[NameId]) -> bool {
        expected.len() == found.len()
            && zip(expected, found).all(|(expected, found)| self.same_name(*expected, *found))
    }

    fn same_name(&self, expected: NameId, found: NameId) -> bool {
        self.expected.name(expected) == self.found.name(found)
    }
}
