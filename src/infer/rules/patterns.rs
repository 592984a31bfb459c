//! Patterns, and the variables that they bind.
//!
//! Typing a pattern adds its variables to `pattern_variables`, from left to right. The form around
//! it generalises them as it may, and then moves them to the context.

use super::Inference;
use crate::base::stack::deep;
use crate::infer::derivation::RecordedStep;
use crate::infer::errors::{Inferred, Malformed, Sort, TypeError};
use crate::infer::expected::{Expected, Place, Reason};
use crate::infer::types::Ty;
use crate::infer::types::schemes::Scheme;
use crate::ir::view::Pattern;
use crate::kernel::certificate::{Head, NameId, Rule, TermId, TypeId};

#[derive(Clone, Copy)]
pub(super) struct PatternVariable {
    pub name: NameId,
    pub scheme: Scheme,
    /// The pattern that binds it.
    pub binder: TermId,
    /// Whether it is the `x` of a `p as x`, with a more general type than the value matched.
    pub is_general_alias: bool,
}

/// Whether `exception p` may stand in some place. It may at the top of a case of `match`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Exceptions {
    Allowed,
    Forbidden,
}

impl<'a> Inference<'_, 'a> {
    /// Types the whole pattern of a case or a definition, and returns its step. One variable has
    /// none, which leaves Abs and Let as Damas and Milner wrote them.
    pub(super) fn infer_whole_pattern(
        &mut self,
        term: TermId,
        expected: Expected,
        exceptions: Exceptions,
    ) -> Inferred<Option<&'a RecordedStep<'a>>> {
        if let Pattern::Variable(name) = self.tables.pattern(term) {
            let ty: Ty = self.expected_or_fresh(expected);
            self.add_pattern_variable(term, name, ty.into());
            return Ok(None);
        }
        self.in_pattern(|this| this.infer_pattern_with(term, expected, exceptions))?;
        Ok(Some(self.derivation.latest()))
    }

    /// Does some work on a pattern. No pattern holds an expression, so the sort changes only here.
    pub(super) fn in_pattern<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.sort_being_typed = Sort::Pattern;
        let result: T = work(self);
        self.sort_being_typed = Sort::Expression;
        result
    }

    /// Derives that a part of a pattern matches values of some type, and returns that type.
    pub(super) fn infer_pattern(&mut self, term: TermId, expected: Expected) -> Inferred<Ty> {
        self.infer_pattern_with(term, expected, Exceptions::Forbidden)
    }

    fn infer_pattern_with(
        &mut self,
        term: TermId,
        expected: Expected,
        exceptions: Exceptions,
    ) -> Inferred<Ty> {
        deep(|| match self.tables.pattern(term) {
            Pattern::Variable(name) => {
                let ty: Ty = self.infer_wildcard(term, expected);
                self.add_pattern_variable(term, name, ty.into());
                Ok(ty)
            }
            Pattern::Wildcard => Ok(self.infer_wildcard(term, expected)),
            Pattern::Literal(text) => self.infer_literal(term, text, expected),
            Pattern::Range { first, last } => self.infer_range(term, [first, last], expected),
            Pattern::Annotated { inner, ty } => {
                self.infer_annotated_pattern(term, inner, ty, expected, exceptions)
            }
            Pattern::Tuple(components) => self.infer_tuple(term, components, expected),
            Pattern::List(items) => self.infer_items(term, Head::List, items, expected),
            Pattern::Cons { head, tail } => self.infer_cons(term, head, tail, expected),
            Pattern::Array(items) => self.infer_items(term, Head::Array, items, expected),
            Pattern::Lazy(inner) => self.infer_items(term, Head::Lazy, &[inner], expected),
            Pattern::Construct {
                constructor,
                argument,
            } => self.infer_construct(term, constructor, argument, expected),
            Pattern::Record(fields) => self.infer_record_pattern(term, fields, expected),
            Pattern::Or(alternatives) => self.infer_or(term, alternatives, expected, exceptions),
            Pattern::Alias { inner, name } => self.infer_alias(term, inner, name, expected),
            Pattern::Exception(inner) => self.infer_exception(term, inner, expected, exceptions),
        })
    }

    /// `_` and a variable match values of any type.
    fn infer_wildcard(&mut self, term: TermId, expected: Expected) -> Ty {
        self.begin(Rule::Pattern, term, expected);
        let ty: Ty = self.expected_or_fresh(expected);
        self.conclude(ty)
    }

    /// `'a' .. 'z'` matches characters.
    fn infer_range(&mut self, term: TermId, ends: [TermId; 2], expected: Expected) -> Inferred<Ty> {
        self.begin(Rule::Pattern, term, expected);
        let character: Expected = self.expected_in_place(Head::Char, Place::RangeEnd);
        for end in ends {
            if !matches!(self.tables.pattern(end), Pattern::Literal(_)) {
                return Err(TypeError::malformed(end, Malformed::RangeEnd));
            }
            self.infer_pattern(end, character)?;
        }
        self.conclude_base(term, Head::Char, expected)
    }

    /// If `p` matches τ, so does `(p : τ)`.
    fn infer_annotated_pattern(
        &mut self,
        term: TermId,
        inner: TermId,
        written: TypeId,
        expected: Expected,
        exceptions: Exceptions,
    ) -> Inferred<Ty> {
        self.begin(Rule::Pattern, term, expected);
        let ty: Ty = self.convert(written)?;
        // A pattern's type comes from outside it, so in `(A : _)` the value still chooses A.
        self.check_against(term, ty, expected)?;
        let annotation = Expected::because(ty, Reason::Annotation(term));
        self.infer_pattern_with(inner, annotation, exceptions)?;
        Ok(self.conclude(ty))
    }

    /// If `p` matches exn, then `exception p` may stand among the cases for any type.
    fn infer_exception(
        &mut self,
        term: TermId,
        inner: TermId,
        expected: Expected,
        exceptions: Exceptions,
    ) -> Inferred<Ty> {
        self.begin(Rule::Pattern, term, expected);
        if exceptions == Exceptions::Forbidden {
            return Err(TypeError::malformed(term, Malformed::MisplacedException));
        }
        let exception: Expected = self.expected_in_place(Head::Exn, Place::ExceptionPattern);
        self.infer_pattern(inner, exception)?;
        let ty: Ty = self.expected_or_fresh(expected);
        Ok(self.conclude(ty))
    }

    /// Whether a pattern is for exceptions only.
    pub(super) fn matches_no_value(&self, pattern: TermId) -> bool {
        deep(|| match self.tables.pattern(pattern) {
            Pattern::Exception(_) => true,
            Pattern::Annotated { inner, .. } => self.matches_no_value(inner),
            Pattern::Or(alternatives) => alternatives.iter().all(|p| self.matches_no_value(*p)),
            _ => false,
        })
    }

    /// `p₁ | … | pₙ` matches τ if each pᵢ does, and all bind the same names at the same types.
    /// The variables of the first stand for those of the others.
    fn infer_or(
        &mut self,
        term: TermId,
        alternatives: &[TermId],
        expected: Expected,
        exceptions: Exceptions,
    ) -> Inferred<Ty> {
        self.begin(Rule::Pattern, term, expected);
        let ty: Ty = self.expected_or_fresh(expected);
        let expected: Expected = expected.for_part(ty);
        let (&first, others) = alternatives.split_first().expect("`|` has two sides");

        let start: usize = self.pattern_variables.len();
        self.infer_pattern_with(first, expected, exceptions)?;
        let end: usize = self.pattern_variables.len();
        let bound_by_first: Vec<PatternVariable> = by_name(&self.pattern_variables[start..]);

        for &other in others {
            self.infer_pattern_with(other, expected, exceptions)?;
            self.check_distinct(end)?;
            let bound_by_other: Vec<PatternVariable> = by_name(&self.pattern_variables[end..]);
            self.pattern_variables.truncate(end);
            check_binds_all(other, &bound_by_other, &bound_by_first)?;
            check_binds_all(first, &bound_by_first, &bound_by_other)?;
            for (original, again) in bound_by_first.iter().zip(&bound_by_other) {
                let reason = Reason::AgreesWith(original.binder);
                let same = Expected::because(original.scheme.body, reason);
                self.check_against(again.binder, again.scheme.body, same)?;
            }
        }
        Ok(self.conclude(ty))
    }

    pub(super) fn add_pattern_variable(&mut self, binder: TermId, name: NameId, scheme: Scheme) {
        self.pattern_variables.push(PatternVariable {
            name,
            scheme,
            binder,
            is_general_alias: false,
        });
    }

    /// Requires the pattern variables from `first` on to have different names.
    pub(super) fn check_distinct(&self, first: usize) -> Inferred {
        let variables: &[PatternVariable] = &self.pattern_variables[first..];
        if variables.len() < 2 {
            return Ok(());
        }
        for [earlier, later] in by_name(variables).array_windows() {
            if earlier.name == later.name {
                let twice = Malformed::BoundTwice {
                    name: earlier.name,
                    first: earlier.binder,
                };
                return Err(TypeError::malformed(later.binder, twice));
            }
        }
        Ok(())
    }

    /// Moves the pattern variables from `first` on to the context.
    pub(super) fn bind_pattern_variables(&mut self, first: usize) {
        for variable in self.pattern_variables.drain(first..) {
            self.context.bind(variable.name, variable.scheme);
        }
    }
}

/// The variables in order of their names. Those of one name stay in the order of the text.
fn by_name(variables: &[PatternVariable]) -> Vec<PatternVariable> {
    let mut sorted: Vec<PatternVariable> = variables.to_vec();
    sorted.sort_by_key(|variable| variable.name);
    sorted
}

/// Requires an alternative, whose variables are `bound` in order of name, to bind all of `needed`.
fn check_binds_all(
    alternative: TermId,
    bound: &[PatternVariable],
    needed: &[PatternVariable],
) -> Inferred {
    for &PatternVariable { name, binder, .. } in needed {
        if bound.binary_search_by_key(&name, |x| x.name).is_err() {
            let missing = Malformed::MissingFromAlternative { name, binder };
            return Err(TypeError::malformed(alternative, missing));
        }
    }
    Ok(())
}
