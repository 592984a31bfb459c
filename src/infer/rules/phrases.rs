//! The top level: the program's assumptions, and then each of its phrases.

use super::Inference;
use super::annotations::Image;
use super::definitions::Position;
use crate::infer::context::Assumption;
use crate::infer::derivation::{Expansiveness, TypeSoFar};
use crate::infer::errors::{Inferred, Problem, TypeError};
use crate::infer::types::schemes::Scheme;
use crate::infer::types::{Level, Ty};
use crate::ir::view::TopLevel;
use crate::kernel::certificate::{Binding, ContextId, DataId, TermId, TypeId};
use rustc_hash::FxHashMap;

impl Inference<'_, '_> {
    pub(super) fn infer_phrases(&mut self) -> Inferred {
        self.take_up_assumptions()?;
        for &phrase in &self.program.phrases {
            if let Err(mut error) = self.infer_phrase(phrase) {
                self.abandon_phrase(phrase, &mut error);
                return Err(error);
            }
            self.derivation.close_phrase(phrase, self.context.current());
        }
        Ok(())
    }

    fn infer_phrase(&mut self, phrase: TermId) -> Inferred {
        match self.tables.top_level(phrase) {
            TopLevel::Let(definitions) => self.define(definitions, Position::TopLevel)?,
            TopLevel::Types(group) => self.declare_types(group),
            TopLevel::Exception { name, arguments } => {
                let arguments: Box<[TypeId]> = arguments.into();
                self.context
                    .assume(Assumption::Exception { name, arguments });
            }
            TopLevel::External { name, scheme } => {
                let scheme: Scheme = self.convert_scheme(scheme, Vec::new())?;
                self.context.bind(name, scheme);
            }
            TopLevel::Expression(term) => {
                let level: Level = self.types.next_level();
                self.infer_bare_scheme(term)?;
                self.restrict(self.derivation.latest(), level)?;
                self.generalize_latest(level)?;
            }
        }
        self.check_recursive_arrays()
    }

    fn declare_types(&mut self, group: &[DataId]) {
        // Within one group, OCaml lets the first constructor or field of a name prevail.
        for &data in group.iter().rev() {
            self.members
                .declare(self.tables, data, self.context.current());
        }
        for &data in group {
            self.types.declare(data);
            self.context.assume(Assumption::Data(data));
        }
    }

    /// Closes the steps on the way to an error, so that the failed derivation can be drawn.
    fn abandon_phrase(&mut self, phrase: TermId, error: &mut TypeError) {
        let (at_fault, problem): (TermId, &Problem) = match error {
            TypeError::At { term, problem } => (*term, problem),
            TypeError::PastLimit { term, .. } => {
                term.get_or_insert(phrase);
                return;
            }
        };
        while let Some(step) = self.derivation.innermost() {
            let ty: Ty = match (problem, step.type_so_far) {
                (Problem::Mismatch(mismatch), _) if step.term == at_fault => mismatch.found,
                (_, TypeSoFar::Known(ty)) => ty,
                (_, TypeSoFar::SameAsLastPremise) => self.derivation.latest().scheme.body,
                (_, TypeSoFar::Unknown) => self.types.fresh(),
            };
            self.derivation
                .close(self.tables, ty.into(), Expansiveness::Expansive);
        }
        self.derivation.close_phrase(phrase, self.context.current());
    }

    /// Builds the context of the first phrase: the prelude's items, and the user's assumptions.
    fn take_up_assumptions(&mut self) -> Inferred {
        let mut unknowns: FxHashMap<TypeId, Ty> = FxHashMap::default();
        for binding in self
            .tables
            .between(ContextId::EMPTY, self.tables.assumptions)
        {
            let assumption: Assumption = match *binding {
                Binding::Empty => Assumption::Nothing,
                Binding::Constant(name, scheme) => {
                    let scheme: Scheme = self.convert_assumed(scheme, &mut unknowns)?;
                    Assumption::Constant { name, scheme }
                }
                Binding::Variable(name, scheme) => {
                    let scheme: Scheme = self.convert_assumed(scheme, &mut unknowns)?;
                    Assumption::Variable { name, scheme }
                }
                Binding::Exception(name, ref arguments) => Assumption::Exception {
                    name,
                    arguments: arguments.clone(),
                },
                Binding::Data(data) => {
                    self.members
                        .declare(self.tables, data, self.context.current());
                    Assumption::Data(data)
                }
                Binding::Meaning(variable, _) => {
                    let ty: Ty = self.types.rigid(self.tables.variable_hint(variable));
                    self.types.keep_row(ty, variable);
                    Assumption::Meaning { variable, ty }
                }
            };
            self.context.assume(assumption);
        }
        self.context.assumptions = self.context.current();
        Ok(())
    }

    /// The scheme of an assumption. A free variable of it that has no meaning is an unknown, which
    /// all the assumptions share and which no `let` may generalise.
    fn convert_assumed(
        &mut self,
        scheme: TypeId,
        unknowns: &mut FxHashMap<TypeId, Ty>,
    ) -> Inferred<Scheme> {
        let mut images: Vec<Image> = Vec::new();
        for variable in self.tables.free_in(scheme) {
            if self.context.meaning_of(variable).is_some() {
                continue;
            }
            let ty: Ty = *unknowns.entry(variable).or_insert_with(|| {
                let unknown: Ty = self
                    .types
                    .unknown_assumption(self.tables.variable_hint(variable));
                self.types.keep_row(unknown, variable);
                unknown
            });
            images.push(Image { variable, ty });
        }
        self.convert_scheme(scheme, images)
    }
}
