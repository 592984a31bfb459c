//! What a definition adds to the context: the judgement `Γ ⊢ d ⇒ Γ′`, for a local definition and
//! for a top-level one alike.

use super::bindings::Occurrence;
use crate::kernel::certificate::{
    Binding, ContextId, Form, Generalization, StepId, TermId, TypeId,
};
use crate::kernel::checker::Checker;
use crate::kernel::premises::Judgement;
use crate::kernel::violation::{Checked, Violation, ensure, same_type};

/// `let [rec] p₁ = e₁ and … and pₙ = eₙ`
struct LetGroup<'c> {
    is_recursive: bool,
    /// The annotation variables ā that are bound at this `let`.
    variables: &'c [TypeId],
    /// Each pattern with its value.
    definitions: &'c [[TermId; 2]],
}

impl<'c> Checker<'c> {
    /// Checks that the definition with this form and these parts turns `before` into `after`.
    pub(super) fn check_definition(
        &mut self,
        before: ContextId,
        form: &Form,
        parts: &[TermId],
        after: ContextId,
    ) -> Checked {
        let declared: Vec<Binding> = match (form, parts) {
            (Form::Let(variables) | Form::LetRec(variables), [_, ..]) => {
                let (definitions, []) = parts.as_chunks() else {
                    return Err(Violation::WrongForm);
                };
                let is_recursive: bool = matches!(form, Form::LetRec(_));
                let group = LetGroup {
                    is_recursive,
                    variables,
                    definitions,
                };
                return self.check_let_group(before, &group, after);
            }
            (Form::Types(group), []) => group.iter().map(|id| Binding::Data(*id)).collect(),
            (Form::External(name, scheme), []) => vec![Binding::Variable(*name, *scheme)],
            (Form::Exception(name, arguments), []) => {
                // The type `exn` does not show the arguments. With a variable among them, a value
                // could be raised at one type and caught at another.
                ensure(
                    self.types.variables(arguments)?.is_empty(),
                    Violation::WrongForm,
                )?;
                vec![Binding::Exception(*name, arguments.clone())]
            }
            _ => return Err(Violation::WrongForm),
        };
        self.require_extension(before, after, declared.len())?;
        let added: Vec<&Binding> = self.certificate.between(before, after);
        ensure(added.into_iter().eq(&declared), Violation::WrongBindings)
    }

    /// ```text
    /// Γ′ ⊢ eᵢ : σᵢ    Γ′ ⊢ pᵢ : σᵢ ⇒ Δᵢ
    /// ─────────────────────────────────────────────
    /// Γ ⊢ let [rec] ā. p₁ = e₁ and … ⇒ Γ, ∀ᾱ. Δ₁, …
    /// ```
    /// Γ′ is `Γ, ā = τ̄`, and under `rec` it goes on with `p₁ : σ₁, …`. ᾱ are further quantifiers,
    /// which this rule itself adds to the bindings. For a plain `let`, Γ′ is Γ and there are none.
    fn check_let_group(
        &mut self,
        before: ContextId,
        group: &LetGroup,
        after: ContextId,
    ) -> Checked {
        let certificate = self.certificate;
        let inner: ContextId = self.premises.next_context()?;
        let recursive_count: usize = if group.is_recursive {
            group.definitions.len()
        } else {
            0
        };
        let with_meanings: ContextId = certificate
            .ancestors(inner)
            .nth(recursive_count)
            .unwrap_or(ContextId::EMPTY);
        self.check_meanings(before, with_meanings, group.variables)?;
        let recursive_bindings: Vec<&Binding> = certificate.between(with_meanings, inner);

        let mut values: Vec<StepId> = Vec::with_capacity(group.definitions.len());
        let mut occurrences: Vec<Occurrence> = Vec::with_capacity(group.definitions.len());
        for (position, &[pattern, value]) in group.definitions.iter().enumerate() {
            let premise: StepId = self.premises.take(Judgement::Expression, inner, value)?;
            if group.is_recursive {
                let binding: &Binding = recursive_bindings
                    .get(position)
                    .ok_or(Violation::WrongBindings)?;
                self.check_recursive_binding(binding, pattern, premise)?;
            }
            self.check_pattern(inner, pattern, certificate[premise].ty, &mut occurrences)?;
            values.push(premise);
        }

        let generalized: Vec<TypeId> = self.check_bindings(before, after, &occurrences)?;
        let Some(first) = generalized.first() else {
            return Ok(());
        };
        // A Gen step in Γ′ cannot generalise the variables that Γ′ adds, since they are free there.
        // Only for that reason may this rule generalise, and then under Gen's own conditions.
        ensure(inner != before, Violation::NotGeneralized(*first))?;
        self.require_not_free(&generalized, before)?;
        // Every value counts, not only the one whose name is generalised: the values can reach
        // one another, so a function could hand out the cell that its neighbour made.
        for value in values {
            self.check_value_restriction(value, &generalized)?;
        }
        Ok(())
    }

    /// Requires the name that a `let rec` defines to be bound, inside its own definition, to the
    /// scheme that `premise` gives that definition.
    ///
    /// Any term may be defined so, not only a function. `Theorem::recursive_non_functions` says
    /// what follows from that.
    fn check_recursive_binding(
        &self,
        binding: &Binding,
        pattern: TermId,
        premise: StepId,
    ) -> Checked {
        let certificate = self.certificate;
        let value = &certificate[premise];
        match (binding, &certificate[pattern].form) {
            (Binding::Variable(bound, scheme), Form::Var(defined)) if bound == defined => {
                same_type(*scheme, value.ty)?
            }
            _ => return Err(Violation::WrongBindings),
        }
        // Recursion is polymorphic only where the program asks for it with `∀ā. e`.
        let is_annotated: bool = matches!(certificate[value.term].form, Form::Rigid(_));
        if !is_annotated || certificate.system.generalization == Generalization::Never {
            certificate.require_monotype(value.ty)?;
        }
        Ok(())
    }
}
