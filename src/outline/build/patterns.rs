//! Patterns. A pattern's type determines those of its parts, so its judgements may be left out.

use super::Builder;
use super::premises::RuleUse;
use crate::base::error::Error;
use crate::base::stack::deep;
use crate::ir::names::split_path;
use crate::ir::substitution::Substituter;
use crate::ir::view::Pattern;
use crate::kernel::certificate::{
    Binding, Certificate, Declaration, Head, Member, NameId, Rule, StepId, TermId, Type, TypeId,
};
use crate::kernel::literals::literal_type;
use crate::outline::assumptions::{Assumption, context_difference};
use crate::outline::document::{Judgement, Sort, Typing};
use crate::outline::equality::same_scheme;
use std::iter::zip;

/// The whole pattern of a case or of a definition, derived.
pub(super) struct BindingPattern {
    /// A pattern that is one variable has no step in the kernel.
    pub step: Option<StepId>,
    /// The variables that it binds, each with its type.
    pub variables: Vec<Assumption>,
}

/// Throughout, `bound` collects the variables of the whole pattern, from left to right.
impl<'d> Builder<'d> {
    /// Derives that a whole pattern has the type `ty`.
    pub(super) fn binding_pattern(
        &mut self,
        rule: &mut RuleUse<'d>,
        pattern: TermId,
        ty: TypeId,
    ) -> Result<BindingPattern, Error> {
        let mut variables: Vec<Assumption> = Vec::new();
        let step: StepId = self.pattern_premise(rule, pattern, ty, &mut variables)?;
        let step: Option<StepId> = match self.certificate().pattern(pattern) {
            Pattern::Variable(_) => {
                self.remove_last_step();
                None
            }
            _ => Some(step),
        };
        Ok(BindingPattern { step, variables })
    }

    /// Derives that a pattern has the type `ty`, from the next premise of `rule` if it has one.
    fn pattern_premise(
        &mut self,
        rule: &mut RuleUse<'d>,
        pattern: TermId,
        ty: TypeId,
        bound: &mut Vec<Assumption>,
    ) -> Result<StepId, Error> {
        if !self.has_pattern_premise(rule, pattern) {
            // The parts of an unwritten pattern are unwritten too.
            let mut unwritten = RuleUse::new(rule.origin.judgement, &rule.origin.rule);
            return deep(|| self.pattern_by_form(&mut unwritten, pattern, ty, bound));
        }
        let premise: &Judgement = self.take_premise(rule, pattern, Sort::Pattern)?;
        let typing: Typing = self.document.typing(premise, Sort::Pattern)?;
        let written: TypeId = self.fragments.scheme(typing.ty)?;
        if !same_scheme(self.certificate(), written, ty) {
            let refusal = self.refuse(rule);
            return Err(refusal.other_pattern_type(premise, pattern, ty, written, typing.ty));
        }

        let mut own_rule: RuleUse = self.pattern_rule(premise, pattern)?;
        let bound_before: usize = bound.len();
        let step: StepId = deep(|| self.pattern_by_form(&mut own_rule, pattern, ty, bound))?;
        self.check_no_premise_is_left(&own_rule)?;
        let bindings = self
            .fragments
            .context(typing.bindings.unwrap_or_default())?;
        match context_difference(self.certificate(), &bindings, &bound[bound_before..]) {
            Some(difference) => Err(self.refuse(&own_rule).other_bindings(difference)),
            None => Ok(step),
        }
    }

    /// A variable or `_`, perhaps annotated, needs no premise even where other patterns have theirs.
    fn has_pattern_premise(&mut self, rule: &RuleUse<'d>, pattern: TermId) -> bool {
        if !rule.has_pattern_premises {
            return false;
        }
        let mut innermost: Pattern = self.certificate().pattern(pattern);
        while let Pattern::Annotated { inner, .. } = innermost {
            innermost = self.certificate().pattern(inner);
        }
        match innermost {
            // Only the `⇒` tells a premise about the pattern `x` from one about the expression.
            Pattern::Variable(_) => self.next_premise(rule).is_some_and(|premise| {
                !premise.double_arrows.is_empty() && self.is_about(premise, pattern, Sort::Pattern)
            }),
            Pattern::Wildcard => self.is_next_about(rule, pattern, Sort::Pattern),
            _ => true,
        }
    }

    /// Derives that a pattern has the type `ty`, by the rule for its form.
    fn pattern_by_form(
        &mut self,
        rule: &mut RuleUse<'d>,
        pattern: TermId,
        ty: TypeId,
        bound: &mut Vec<Assumption>,
    ) -> Result<StepId, Error> {
        let children: Vec<TermId> = self.certificate().children(pattern).to_vec();
        let types: Option<Vec<TypeId>> = self.types_of_children(pattern, ty);
        let Some(types) = types.filter(|types| types.len() == children.len()) else {
            return Err(self.refuse(rule).impossible_pattern(pattern, ty));
        };
        let mut premises: Vec<StepId> = Vec::new();
        let is_or: bool = matches!(self.certificate().pattern(pattern), Pattern::Or(_));
        for (child, child_type) in zip(children, types) {
            let bound_before: usize = bound.len();
            premises.push(if self.is_unwritten_tuple(rule, pattern, child) {
                self.pattern_by_form(rule, child, child_type, bound)?
            } else {
                self.pattern_premise(rule, child, child_type, bound)?
            });
            // Every alternative binds the same names, so only the first counts.
            if is_or && premises.len() > 1 {
                bound.truncate(bound_before);
            }
        }
        match self.certificate().pattern(pattern) {
            Pattern::Variable(name) => bound.push(Assumption { name, scheme: ty }),
            Pattern::Alias { inner, name } => {
                let retyped: Option<StepId> = self.second_typing(rule, inner)?;
                let scheme: TypeId = retyped.map_or(ty, |step| self.type_of(step));
                premises.extend(retyped);
                bound.push(Assumption { name, scheme });
            }
            Pattern::Annotated { ty: annotation, .. } => self.solve_annotation(annotation, ty),
            _ => {}
        }
        Ok(self.conclude(rule, Rule::Pattern, pattern, ty, premises))
    }

    /// Whether `child` is the tuple of a constructor's arguments, and the premises are about those.
    fn is_unwritten_tuple(&mut self, rule: &RuleUse<'d>, pattern: TermId, child: TermId) -> bool {
        let certificate: &Certificate = self.certificate();
        matches!(certificate.pattern(pattern), Pattern::Construct { .. })
            && matches!(certificate.pattern(child), Pattern::Tuple(_))
            && !(rule.has_pattern_premises && self.is_next_about(rule, child, Sort::Pattern))
    }

    /// `p as x` may have a second premise about `p`, which gives `x` another type: in `None as x`,
    /// `x` may be any option.
    fn second_typing(
        &mut self,
        rule: &mut RuleUse<'d>,
        inner: TermId,
    ) -> Result<Option<StepId>, Error> {
        let Some(premise) = self
            .next_premise(rule)
            .filter(|_| rule.has_pattern_premises)
        else {
            return Ok(None);
        };
        let written: TypeId = self.fragments.type_given_by(premise, Sort::Pattern)?;
        let ty: TypeId = self.require_monotype(rule, written)?;
        let step: StepId = self.pattern_premise(rule, inner, ty, &mut Vec::new())?;
        Ok(Some(step))
    }

    /// The types that the children of a pattern have if it has the type `ty`, unless it cannot.
    fn types_of_children(&mut self, pattern: TermId, ty: TypeId) -> Option<Vec<TypeId>> {
        let certificate: &Certificate = self.certificate();
        let count: usize = certificate.children(pattern).len();
        let arguments_of = |needed: Head| match &certificate[ty] {
            Type::Con(head, arguments) if *head == needed => Some(&arguments[..]),
            _ => None,
        };
        let element_of = |container: Head| arguments_of(container)?.first().copied();
        match certificate.pattern(pattern) {
            Pattern::Literal(text) => {
                arguments_of(literal_type(&certificate[text])?).map(Vec::from)
            }
            Pattern::Tuple(_) => arguments_of(Head::Tuple).map(Vec::from),
            Pattern::List(_) => Some(vec![element_of(Head::List)?; count]),
            Pattern::Array(_) => Some(vec![element_of(Head::Array)?; count]),
            Pattern::Lazy(_) => Some(vec![element_of(Head::Lazy)?]),
            Pattern::Cons { .. } => Some(vec![element_of(Head::List)?, ty]),
            Pattern::Exception(_) => Some(vec![self.tables().con(Head::Exn, [])]),
            Pattern::Construct {
                constructor,
                argument,
            } => {
                let arguments: Vec<TypeId> = self.constructor_arguments(constructor, ty)?;
                if argument.is_none() || arguments.len() == 1 {
                    return Some(arguments);
                }
                Some(vec![self.tables().con(Head::Tuple, arguments)])
            }
            Pattern::Record(fields) => {
                let fields: Vec<NameId> = fields.names.to_vec();
                let type_of_field = |field: NameId| self.member_types(field, ty)?.pop();
                fields.into_iter().map(type_of_field).collect()
            }
            Pattern::Variable(_)
            | Pattern::Wildcard
            | Pattern::Range { .. }
            | Pattern::Annotated { .. }
            | Pattern::Or(_)
            | Pattern::Alias { .. } => Some(vec![ty; count]),
        }
    }

    /// The types of the arguments of a constructor or an exception that builds the type `ty`.
    fn constructor_arguments(&mut self, constructor: NameId, ty: TypeId) -> Option<Vec<TypeId>> {
        if matches!(self.certificate()[ty], Type::Con(Head::Exn, _))
            && let Some(Binding::Exception(_, arguments)) = self.lookup(constructor)
        {
            return Some(arguments.into());
        }
        self.member_types(constructor, ty)
    }

    /// The types that a constructor or a field of the declared type `owner` has there.
    fn member_types(&mut self, name: NameId, owner: TypeId) -> Option<Vec<TypeId>> {
        let certificate: &Certificate = self.certificate();
        let Type::Con(Head::Data(data), arguments) = &certificate[owner] else {
            return None;
        };
        let declaration: &Declaration = &certificate[*data];
        // `Seq.Nil` may be written `Nil` where its type is known.
        let is_named = |member: &&Member| {
            let (_, short_name) = split_path(&certificate[member.name]);
            member.name == name || short_name == &certificate[name]
        };
        let declared: Vec<TypeId> = declaration.members.iter().find(is_named)?.types.clone();
        let parameters = declaration.parameters.iter().copied();
        let mut instantiation = Substituter::new(zip(parameters, arguments.iter().copied()));
        let instantiate = |ty: TypeId| instantiation.apply(self.tables(), ty);
        Some(declared.into_iter().map(instantiate).collect())
    }
}
