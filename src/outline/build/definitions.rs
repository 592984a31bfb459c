//! The rules of `let`, in an expression or at the top level.
//!
//! First the definitions are derived. Then each variable gets the scheme that is written for it
//! after them. That must be the scheme of its definition or, where no Gen is written, a
//! generalisation of it.

use super::Builder;
use super::cases::BoundValue;
use super::patterns::BindingPattern;
use super::premises::RuleUse;
use crate::base::error::Error;
use crate::ir::view::{Definition, Definitions, Pattern};
use crate::kernel::certificate::{Binding, NameId, Rule, Step, StepId, TermId, TypeId};
use crate::outline::assumptions::{Assumption, WrittenSchemes};
use crate::outline::equality::{quantifies_more, same_scheme};
use crate::outline::explain::Polymorphism;

/// A copy of the [`Definitions`] of a `let`, which can be kept while the tables grow.
pub(super) struct Group {
    is_recursive: bool,
    variables: Vec<TypeId>,
    pub definitions: Vec<Definition>,
}

impl From<Definitions<'_>> for Group {
    fn from(definitions: Definitions) -> Self {
        Self {
            is_recursive: definitions.is_recursive,
            variables: definitions.variables.to_vec(),
            definitions: definitions.iter().collect(),
        }
    }
}

/// The definitions of a `let`, derived and not yet bound.
pub(super) struct DerivedGroup {
    definitions: Vec<DerivedDefinition>,
    /// Whether they have a larger context than the `let`. No Gen inside it could then reach the
    /// variables that it adds, so the kernel's Let generalises by itself.
    has_own_context: bool,
}

/// The derivations of one `p = e`.
struct DerivedDefinition {
    pattern: BindingPattern,
    value: BoundValue,
    /// The scheme that its judgement gives `e`.
    scheme: TypeId,
    /// Whether that judgement is by Gen.
    is_by_gen: bool,
}

impl<'d> Builder<'d> {
    /// Γ ⊢ e : σ and Γ, x : σ ⊢ e′ : τ give Γ ⊢ let x = e in e′ : τ.
    pub(super) fn let_in(
        &mut self,
        rule: &mut RuleUse<'d>,
        group: Group,
        body: TermId,
    ) -> Result<Vec<StepId>, Error> {
        let outside = self.mark();
        rule.expect_expressions(group.definitions.len() + 1);
        let derived: DerivedGroup = self.derive_group(rule, &group)?;
        let written: WrittenSchemes = self.schemes_in_next_premise(rule, body)?;
        let mut premises: Vec<StepId> = self.bind_group(rule, derived, &written)?;
        premises.push(self.premise(rule, body)?);
        self.restore(outside);
        Ok(premises)
    }

    /// Γ, exception E ⊢ e : τ gives Γ ⊢ let exception E in e : τ.
    pub(super) fn let_exception(
        &mut self,
        rule: &mut RuleUse<'d>,
        name: NameId,
        arguments: Box<[TypeId]>,
        body: TermId,
    ) -> Result<Vec<StepId>, Error> {
        let outside = self.mark();
        self.bind(Binding::Exception(name, arguments));
        let premise: StepId = self.premise(rule, body)?;
        self.restore(outside);
        Ok(vec![premise])
    }

    /// Takes the premises for `p₁ = e₁ and …`, and leaves the context as it was.
    pub(super) fn derive_group(
        &mut self,
        rule: &mut RuleUse<'d>,
        group: &Group,
    ) -> Result<DerivedGroup, Error> {
        let outside = self.mark();
        self.bind_implicit_variables(&group.variables);
        if group.is_recursive {
            self.bind_recursive_names(rule, group)?;
        }
        let has_own_context: bool = self.contexts.has_grown_since(outside);
        let mut definitions: Vec<DerivedDefinition> = Vec::new();
        for &Definition { pattern, value } in &group.definitions {
            let step: StepId = self.premise(rule, value)?;
            let Step {
                ty: scheme,
                rule: last_rule,
                ..
            } = self.certificate()[step];
            // Such a Gen could not reach the variables that the group's annotations stand for.
            let is_variable: bool =
                matches!(self.certificate().pattern(pattern), Pattern::Variable(_));
            let step: StepId = if has_own_context && !group.is_recursive && is_variable {
                self.without_final_gens(step)
            } else {
                step
            };
            let (_, ty) = self.certificate().scheme(scheme);
            definitions.push(DerivedDefinition {
                pattern: self.binding_pattern(rule, pattern, ty)?,
                value: BoundValue::new(step),
                scheme,
                is_by_gen: last_rule == Rule::Gen,
            });
        }
        self.restore(outside);
        Ok(DerivedGroup {
            definitions,
            has_own_context,
        })
    }

    /// The group `let name = e`, given the derivation of `e`.
    pub(super) fn single_definition(&self, name: NameId, step: StepId) -> DerivedGroup {
        let scheme: TypeId = self.type_of(step);
        let (_, ty) = self.certificate().scheme(scheme);
        let definition = DerivedDefinition {
            pattern: BindingPattern {
                step: None,
                variables: vec![Assumption { name, scheme: ty }],
            },
            value: BoundValue::new(step),
            scheme,
            is_by_gen: self.certificate()[step].rule == Rule::Gen,
        };
        DerivedGroup {
            definitions: vec![definition],
            has_own_context: false,
        }
    }

    /// Binds the names of a `let rec` at the schemes that its first premise assumes for them.
    fn bind_recursive_names(&mut self, rule: &RuleUse<'d>, group: &Group) -> Result<(), Error> {
        let Some(first) = group.definitions.first() else {
            return Ok(());
        };
        let written: WrittenSchemes = self.schemes_in_next_premise(rule, first.value)?;
        for definition in &group.definitions {
            if let Pattern::Variable(name) = self.certificate().pattern(definition.pattern) {
                let scheme: TypeId = self.written_scheme(rule, &written, name)?;
                self.bind(Binding::Variable(name, scheme));
            }
        }
        Ok(())
    }

    /// Removes the last steps while they only add quantifiers. Let will check their conditions.
    fn without_final_gens(&mut self, mut step: StepId) -> StepId {
        while self.certificate()[step].rule == Rule::Gen
            && let [premise] = *self.certificate()[step].premises
            && quantifies_more(
                self.certificate(),
                self.type_of(step),
                self.type_of(premise),
            )
        {
            self.remove_last_step();
            step = premise;
        }
        step
    }

    /// Binds the variables of a group at the `written` schemes, and returns the kernel's premises.
    pub(super) fn bind_group(
        &mut self,
        rule: &RuleUse<'d>,
        group: DerivedGroup,
        written: &WrittenSchemes,
    ) -> Result<Vec<StepId>, Error> {
        let mut premises: Vec<StepId> = Vec::new();
        for mut definition in group.definitions {
            for &bound in &definition.pattern.variables {
                let scheme: TypeId = self.scheme_of_defined(rule, &definition, bound, written)?;
                definition.value.must_provide(self.certificate(), scheme);
                self.bind(Binding::Variable(bound.name, scheme));
            }
            premises.push(if group.has_own_context {
                definition.value.step
            } else {
                self.generalized(rule, definition.value)
            });
            premises.extend(definition.pattern.step);
        }
        Ok(premises)
    }

    /// The scheme that is written for a variable of a definition, if the rule allows it.
    fn scheme_of_defined(
        &mut self,
        rule: &RuleUse<'d>,
        definition: &DerivedDefinition,
        bound: Assumption,
        written: &WrittenSchemes,
    ) -> Result<TypeId, Error> {
        let is_whole_value: bool = definition.pattern.step.is_none();
        let as_written: TypeId = self.written_scheme(rule, written, bound.name)?;
        if is_whole_value && same_scheme(self.certificate(), as_written, definition.scheme) {
            return Ok(definition.scheme);
        }
        let scheme = self.written_generalization(rule, written, bound, Polymorphism::Allowed)?;
        // The kernel would allow fewer quantifiers than the premise has. The rule as books give it
        // does not, nor more once Gen has said which there are.
        let generalizes: bool =
            !definition.is_by_gen && quantifies_more(self.certificate(), scheme, definition.scheme);
        if is_whole_value && !generalizes {
            let needed = Assumption {
                name: bound.name,
                scheme: definition.scheme,
            };
            let refusal = self.refuse(rule);
            return Err(refusal.other_scheme(needed, Polymorphism::Forbidden, written));
        }
        Ok(scheme)
    }
}
