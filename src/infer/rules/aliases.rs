//! The pattern `p as x`.
//!
//! As in OCaml, `x` gets the most general type of the values that `p` matches, which can be more
//! general than the type of the value matched: in `None as x`, it is of every option type. The
//! evidence is a second derivation for `p`, with fresh types wherever `p` spells the value out.

use super::Inference;
use super::patterns::PatternVariable;
use crate::base::stack::deep;
use crate::infer::derivation::RecordedStep;
use crate::infer::errors::Inferred;
use crate::infer::expected::{Expected, Reason};
use crate::infer::types::schemes::Scheme;
use crate::infer::types::{Constructed, Level, Structure, Ty, Types};
use crate::ir::view::Pattern;
use crate::kernel::certificate::{Generalization, Head, NameId, Rule, TermId};

/// A fresh type for a pattern, and the type that each of its parts must then have.
struct Retyping {
    ty: Ty,
    part_types: Vec<Ty>,
}

impl Inference<'_, '_> {
    pub(super) fn infer_alias(
        &mut self,
        term: TermId,
        inner: TermId,
        name: NameId,
        expected: Expected,
    ) -> Inferred<Ty> {
        self.begin(Rule::Pattern, term, expected);
        let ty: Ty = self.infer_pattern(inner, expected)?;
        let general_type: Option<Ty> = self.derive_more_general(self.derivation.latest())?;
        self.pattern_variables.push(PatternVariable {
            name,
            scheme: general_type.unwrap_or(ty).into(),
            binder: term,
            is_general_alias: general_type.is_some(),
        });
        Ok(self.conclude(ty))
    }

    /// Adds the second derivation for a pattern and returns its type, unless nothing is gained.
    fn derive_more_general(&mut self, original: &RecordedStep) -> Inferred<Option<Ty>> {
        if self.tables.system.generalization == Generalization::Never {
            return Ok(None);
        }
        let level: Level = self.types.next_level();
        let ty: Ty = self.derive_again(original)?;
        let scheme: Scheme = self.types.generalize(ty.into(), level)?;
        if !scheme.is_polymorphic() {
            self.derivation.set_aside();
            return Ok(None);
        }
        Ok(Some(ty))
    }

    /// Where the value matched is not polymorphic, only aliases can be. This generalises those
    /// among the pattern variables from `first` on.
    pub(super) fn generalize_aliases(&mut self, first: usize, level: Level) -> Inferred {
        for variable in &mut self.pattern_variables[first..] {
            if variable.is_general_alias {
                variable.scheme = self.types.generalize(variable.scheme, level)?;
            }
        }
        Ok(())
    }

    fn derive_again(&mut self, step: &RecordedStep) -> Inferred<Ty> {
        let Some(retyping) = self.retype_pattern(step.term, step.scheme.body)? else {
            return self.copy_derivation(step);
        };
        self.begin(Rule::Pattern, step.term, Expected::Anything);
        for (position, &part_type) in retyping.part_types.iter().enumerate() {
            let premise: &RecordedStep = step.premises[position];
            // What is in a mutable field may change, so its type is kept, not made more general.
            let found: Ty = if self.is_mutable_field(step, position) {
                self.copy_derivation(premise)?
            } else {
                deep(|| self.derive_again(premise))?
            };
            self.check_against(
                premise.term,
                found,
                Expected::because(part_type, Reason::Unstated),
            )?;
        }
        Ok(self.conclude(retyping.ty))
    }

    /// A fresh type for a pattern of type `old`, if the pattern spells out how its value is built.
    fn retype_pattern(&mut self, term: TermId, old: Ty) -> Inferred<Option<Retyping>> {
        let Structure::Constructed { head, arguments } = self.types.structure(old) else {
            return Ok(None);
        };
        self.types.spend_work()?;
        let fresh = |types: &mut Types| types.construct_fresh(head, arguments.len());
        let (ty, part_types): (Ty, Vec<Ty>) = match self.tables.pattern(term) {
            Pattern::Tuple(_) => {
                let tuple: Constructed = fresh(&mut self.types);
                (tuple.ty, self.types.items(tuple.arguments).to_vec())
            }
            Pattern::List(items) => {
                let list: Constructed = fresh(&mut self.types);
                (
                    list.ty,
                    vec![self.types.item(list.arguments, 0); items.len()],
                )
            }
            Pattern::Cons { .. } => {
                let list: Constructed = fresh(&mut self.types);
                (list.ty, vec![self.types.item(list.arguments, 0), list.ty])
            }
            Pattern::Or(_) | Pattern::Alias { .. } => {
                let ty: Ty = fresh(&mut self.types).ty;
                (ty, vec![ty; self.tables.children(term).len()])
            }
            Pattern::Annotated { ty: written, .. } => {
                let ty: Ty = fresh(&mut self.types).ty;
                let annotation: Ty = self.convert(written)?;
                self.check_against(term, annotation, Expected::because(ty, Reason::Unstated))?;
                (ty, vec![ty])
            }
            Pattern::Construct { argument: None, .. } => (fresh(&mut self.types).ty, Vec::new()),
            Pattern::Construct { constructor, .. } => {
                let built: Constructed = fresh(&mut self.types);
                let constructor = self.choose_constructor(term, constructor, Some(old))?;
                (
                    built.ty,
                    vec![self.argument_type(&constructor, built.arguments)?],
                )
            }
            Pattern::Record(fields) if let Head::Data(data) = head => {
                let record: Constructed = self.retype_record(data, arguments, fields.names);
                let mut field_types: Vec<Ty> = Vec::with_capacity(fields.names.len());
                for &name in fields.names {
                    let position: usize = self.position_of_field(term, data, name)?;
                    field_types.push(self.field_type(data, position, record.arguments)?);
                }
                (record.ty, field_types)
            }
            _ => return Ok(None),
        };
        Ok(Some(Retyping { ty, part_types }))
    }

    /// Whether a step is about a record pattern whose field at `position` is mutable.
    fn is_mutable_field(&self, step: &RecordedStep, position: usize) -> bool {
        let Pattern::Record(fields) = self.tables.pattern(step.term) else {
            return false;
        };
        self.is_mutable(step.scheme.body, fields.names[position])
    }

    /// Copies a pattern's steps into the second derivation, with their types unchanged. The kernel
    /// lets no step be the premise of two others.
    fn copy_derivation(&mut self, step: &RecordedStep) -> Inferred<Ty> {
        // Nested aliases copy the same steps over and over.
        self.types.spend_memory()?;
        self.begin(Rule::Pattern, step.term, Expected::Anything);
        // An inner alias may have a second premise, which the copy can do without.
        for premise in &step.premises[..self.tables.children(step.term).len()] {
            deep(|| self.copy_derivation(premise))?;
        }
        Ok(self.conclude(step.scheme.body))
    }
}
