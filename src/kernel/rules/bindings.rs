//! What a pattern binds: the judgement `Γ ⊢ p : σ ⇒ Δ`.
//!
//! The derivation of a pattern gives a type to each occurrence of a name in it. A rule first
//! collects those with `check_pattern`, and then compares them with the context of its body in
//! `check_bindings`.

use crate::kernel::certificate::{
    Binding, ContextId, Form, Generalization, NameId, StepId, Term, TermId, TypeId,
};
use crate::kernel::checker::Checker;
use crate::kernel::premises::Judgement;
use crate::kernel::types::is_among;
use crate::kernel::violation::{Checked, Violation, ensure, same_type};
use crate::kernel::work::STORED_VARIABLE;

/// One place where a pattern names a variable.
pub(super) struct Occurrence<'c> {
    name: NameId,
    ty: TypeId,
    /// Whether it is in the first alternative of every `|` around it. Only such an occurrence
    /// adds a binding; the others must agree with it.
    is_first: bool,
    /// The quantifiers of the value matched. A part of a polymorphic value is as polymorphic.
    quantifiers: &'c [TypeId],
    /// For an alias that was typed anew, the variables that tie it to the value matched. It is
    /// polymorphic in every other; see `aliases`.
    tied_variables: Option<Vec<TypeId>>,
}

impl Occurrence<'_> {
    fn is_polymorphic_in(&self, variable: TypeId) -> bool {
        let is_untied = |tied: &Vec<TypeId>| !is_among(variable, tied);
        is_among(variable, self.quantifiers) || self.tied_variables.as_ref().is_some_and(is_untied)
    }
}

/// The names that get a binding, from left to right.
fn bound_names(occurrences: &[Occurrence]) -> impl DoubleEndedIterator<Item = NameId> {
    let firsts = occurrences.iter().filter(|occurrence| occurrence.is_first);
    firsts.map(|occurrence| occurrence.name)
}

impl<'c> Checker<'c> {
    /// Requires a pattern to match values of the scheme `matched`, and adds its occurrences.
    pub(super) fn check_pattern(
        &mut self,
        context: ContextId,
        pattern: TermId,
        matched: TypeId,
        occurrences: &mut Vec<Occurrence<'c>>,
    ) -> Checked {
        let (quantifiers, ty) = self.certificate.scheme(matched);
        // One variable needs no premise, which leaves Abs and Let as Damas and Milner wrote them.
        if let (&Form::Var(name), []) = (
            &self.certificate[pattern].form,
            &self.certificate[pattern].parts[..],
        ) {
            occurrences.push(Occurrence {
                name,
                ty,
                is_first: true,
                quantifiers,
                tied_variables: None,
            });
            return Ok(());
        }
        let premise: StepId = self.premises.take(Judgement::Pattern, context, pattern)?;
        same_type(ty, self.certificate[premise].ty)?;
        // The pattern was typed with the quantifiers as plain variables. Were one also free in the
        // context, an annotation in the pattern could mean either, and confuse the two.
        self.require_not_free(quantifiers, context)?;
        self.collect_occurrences(premise, quantifiers, occurrences)
    }

    /// Adds the variables and aliases of a pattern's checked derivation, from left to right.
    fn collect_occurrences(
        &mut self,
        root: StepId,
        quantifiers: &'c [TypeId],
        occurrences: &mut Vec<Occurrence<'c>>,
    ) -> Checked {
        let start: usize = occurrences.len();
        let mut pending: Vec<(StepId, bool)> = vec![(root, true)];
        while let Some((id, is_first)) = pending.pop() {
            self.spend(1)?;
            let step = &self.certificate[id];
            let Term { form, parts } = &self.certificate[step.term];
            if let Form::Var(name) | Form::As(name) = *form {
                let (ty, tied_variables) = match step.premises[..] {
                    [original, retyped] => (
                        self.certificate[retyped].ty,
                        Some(self.check_retyping(original, retyped)?),
                    ),
                    _ => (step.ty, None),
                };
                occurrences.push(Occurrence {
                    name,
                    ty,
                    is_first,
                    quantifiers,
                    tied_variables,
                });
            }
            // One premise for each part. The second premise of an alias binds nothing.
            for (position, premise) in step.premises[..parts.len()].iter().enumerate() {
                let is_later_alternative: bool = *form == Form::Or && position > 0;
                pending.push((*premise, is_first && !is_later_alternative));
            }
        }
        // The walk met each pattern before its parts, and those from right to left.
        occurrences[start..].reverse();
        Ok(())
    }

    /// Requires the alternatives of a `|` to bind the same names. Otherwise the body could use a
    /// variable that the alternative which matched never set.
    pub(super) fn check_same_names(&mut self, alternatives: &[StepId]) -> Checked {
        let mut previous: Option<Vec<NameId>> = None;
        for alternative in alternatives {
            let mut occurrences: Vec<Occurrence> = Vec::new();
            self.collect_occurrences(*alternative, &[], &mut occurrences)?;
            let mut names: Vec<NameId> = bound_names(&occurrences).collect();
            names.sort_unstable();
            ensure(
                previous.is_none_or(|previous| previous == names),
                Violation::WrongBindings,
            )?;
            previous = Some(names);
        }
        Ok(())
    }

    /// Requires `inner` to be `outer, Δ`: one binding for each name, in order, at the type of all
    /// its occurrences.
    ///
    /// Returns the quantifiers of Δ that the patterns do not justify, in increasing order. The
    /// caller must either refuse them or generalise them under the conditions of Gen.
    pub(super) fn check_bindings(
        &mut self,
        outer: ContextId,
        inner: ContextId,
        occurrences: &[Occurrence],
    ) -> Checked<Vec<TypeId>> {
        let certificate = self.certificate;
        self.require_extension(outer, inner, bound_names(occurrences).count())?;
        for (name, context) in bound_names(occurrences)
            .rev()
            .zip(certificate.ancestors(inner))
        {
            let Binding::Variable(bound, scheme) = certificate[context].binding else {
                return Err(Violation::WrongBindings);
            };
            let is_bound_twice: bool = self.new_schemes[name.row()].is_some();
            ensure(bound == name && !is_bound_twice, Violation::WrongBindings)?;
            self.new_schemes[name.row()] = Some(scheme);
        }

        let mut unjustified: Vec<TypeId> = Vec::new();
        for occurrence in occurrences {
            let scheme: TypeId =
                self.new_schemes[occurrence.name.row()].ok_or(Violation::WrongBindings)?;
            if certificate.system.generalization == Generalization::Never {
                certificate.require_monotype(scheme)?;
            }
            let (quantifiers, body) = certificate.scheme(scheme);
            same_type(occurrence.ty, body)?;
            self.spend(STORED_VARIABLE * quantifiers.len())?;
            unjustified.extend(
                quantifiers
                    .iter()
                    .filter(|variable| !occurrence.is_polymorphic_in(**variable)),
            );
        }

        for name in bound_names(occurrences) {
            self.new_schemes[name.row()] = None;
        }
        unjustified.sort_unstable();
        Ok(unjustified)
    }
}
