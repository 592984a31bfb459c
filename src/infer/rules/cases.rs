//! The forms that match a value against patterns: `fun`, `function`, `match`, `try` and `for`.
//!
//! A case `p when g -> e` takes τ to τ′ if `p` has type τ and, with the variables of `p` in the
//! context, `g` has type bool and `e` has type τ′.

use super::Inference;
use super::applications::Arrow;
use super::patterns::Exceptions;
use crate::infer::derivation::{RecordedStep, TypeSoFar};
use crate::infer::errors::{Inferred, Malformed, TypeError};
use crate::infer::expected::{Expected, Place, Reason};
use crate::infer::types::schemes::Scheme;
use crate::infer::types::{Level, Ty};
use crate::ir::view::Case;
use crate::kernel::certificate::{ContextId, Head, Rule, TermId};
use std::ops::Range;

/// Cases whose patterns have been typed, and whose bodies have not.
struct TypedPatterns<'a> {
    cases: Vec<TypedPattern<'a>>,
    /// Where their variables begin in `pattern_variables`.
    first_variable: usize,
}

struct TypedPattern<'a> {
    case: Case,
    /// The instance of the matched value's scheme at which it was typed.
    ty: Ty,
    /// A pattern that is one variable has no step.
    step: Option<&'a RecordedStep<'a>>,
    /// Where its variables are in `pattern_variables`.
    variables: Range<usize>,
}

impl<'a> Inference<'_, 'a> {
    /// Γ, x : τ ⊢ e : τ′ gives Γ ⊢ λx. e : τ → τ′, and the same for any pattern in place of x.
    pub(super) fn infer_lambda(
        &mut self,
        term: TermId,
        parameter: TermId,
        body: TermId,
        expected: Expected,
    ) -> Inferred<Ty> {
        let arrow: Arrow = self.begin_abstraction(term, expected)?;
        let outer: ContextId = self.context.current();
        self.bind_pattern(parameter, expected.for_part(arrow.parameter))?;
        self.infer(body, expected.for_part(arrow.result))?;
        self.context.restore(outer);
        Ok(self.conclude(arrow.ty))
    }

    /// If each case takes τ to τ′, then Γ ⊢ function cases : τ → τ′.
    pub(super) fn infer_function(
        &mut self,
        term: TermId,
        cases: &[TermId],
        expected: Expected,
    ) -> Inferred<Ty> {
        let arrow: Arrow = self.begin_abstraction(term, expected)?;
        let result: Expected = expected.for_part(arrow.result);
        self.infer_cases(cases, arrow.parameter, expected.reason(), result)?;
        Ok(self.conclude(arrow.ty))
    }

    fn begin_abstraction(&mut self, term: TermId, expected: Expected) -> Inferred<Arrow> {
        self.begin(Rule::Abs, term, expected);
        let arrow: Arrow = self.expect_arrow(term, expected)?;
        self.derivation.set_type_so_far(TypeSoFar::Known(arrow.ty));
        Ok(arrow)
    }

    /// If Γ ⊢ e : σ and each case takes σ to τ, then Γ ⊢ match e with cases : τ.
    /// As in OCaml, the variables of the patterns are as polymorphic as a `let` would make them.
    pub(super) fn infer_match(
        &mut self,
        term: TermId,
        subject: TermId,
        cases: &[TermId],
        expected: Expected,
    ) -> Inferred<Ty> {
        self.begin(Rule::Match, term, expected);
        let level: Level = self.types.next_level();
        let subject_type: Ty = self.infer(subject, Expected::Anything)?;
        let subject_step: &RecordedStep = self.derivation.latest();

        // Where the subject is polymorphic, no pattern learns from an earlier one what type it has.
        self.restrict(subject_step, level)?;
        let scheme: Scheme = self.types.generalize(subject_type.into(), level)?;
        let reason = Reason::Matches(subject);
        let patterns: TypedPatterns =
            self.infer_patterns(cases, scheme, reason, Exceptions::Allowed)?;
        let is_for_exceptions = |typed: &TypedPattern| self.matches_no_value(typed.case.pattern);
        if patterns.cases.iter().all(is_for_exceptions) {
            return Err(TypeError::malformed(cases[0], Malformed::NoValueCase));
        }

        // The patterns may have refined the subject's type, so its final scheme is found only now.
        // Their steps are set aside, which leaves the subject's as the latest.
        self.restrict(subject_step, level)?;
        self.generalize_pattern_variables(patterns.first_variable, level)?;
        let variables = &self.pattern_variables[patterns.first_variable..];
        if variables.iter().any(|x| x.scheme.is_polymorphic()) {
            self.generalize_latest(level)?;
        }

        let ty: Ty = self.infer_bodies(patterns, expected)?;
        Ok(self.conclude(ty))
    }

    /// If Γ ⊢ e : τ and each case takes exn to τ, then Γ ⊢ try e with cases : τ.
    pub(super) fn infer_try(
        &mut self,
        term: TermId,
        body: TermId,
        cases: &[TermId],
        expected: Expected,
    ) -> Inferred<Ty> {
        self.begin(Rule::Match, term, expected);
        let like_body: Expected = self.infer_first_of_several(body, expected)?;
        let exception: Ty = self.types.base(Head::Exn);
        let ty: Ty =
            self.infer_cases(cases, exception, Reason::Place(Place::Handler), like_body)?;
        Ok(self.conclude(ty))
    }

    /// With both bounds of type int, Γ, i : int ⊢ e : τ gives Γ ⊢ for i = a to b do e done : unit.
    pub(super) fn infer_for(
        &mut self,
        term: TermId,
        index: TermId,
        bounds: [TermId; 2],
        body: TermId,
        expected: Expected,
    ) -> Inferred<Ty> {
        self.begin(Rule::Match, term, expected);
        for bound in bounds {
            self.infer_in_place(bound, Head::Int, Place::ForBound)?;
        }
        let outer: ContextId = self.context.current();
        let int: Ty = self.types.base(Head::Int);
        self.bind_pattern(index, Expected::because(int, Reason::Unstated))?;
        self.infer(body, Expected::Anything)?;
        self.context.restore(outer);
        self.conclude_base(term, Head::Unit, expected)
    }

    /// Types a pattern that stands alone, and adds its variables to the context.
    fn bind_pattern(&mut self, pattern: TermId, expected: Expected) -> Inferred {
        let level: Level = self.types.next_level();
        let first: usize = self.pattern_variables.len();
        self.infer_whole_pattern(pattern, expected, Exceptions::Forbidden)?;
        self.check_distinct(first)?;
        self.generalize_aliases(first, level)?;
        self.bind_pattern_variables(first);
        Ok(())
    }

    /// Types cases for a value that is not polymorphic, and returns the type of their bodies.
    fn infer_cases(
        &mut self,
        cases: &[TermId],
        matched: Ty,
        reason: Reason,
        result: Expected,
    ) -> Inferred<Ty> {
        let level: Level = self.types.next_level();
        let patterns: TypedPatterns =
            self.infer_patterns(cases, matched.into(), reason, Exceptions::Forbidden)?;
        self.generalize_aliases(patterns.first_variable, level)?;
        self.infer_bodies(patterns, result)
    }

    /// All the patterns are typed before any body, as in OCaml, so a later pattern can say what
    /// type an earlier one's variable has. Each is typed at its own instance of the scheme
    /// `matched`, and these are then made equal.
    fn infer_patterns(
        &mut self,
        cases: &[TermId],
        matched: Scheme,
        reason: Reason,
        exceptions: Exceptions,
    ) -> Inferred<TypedPatterns<'a>> {
        let first_variable: usize = self.pattern_variables.len();
        let mut typed: Vec<TypedPattern> = Vec::with_capacity(cases.len());
        for &case in cases {
            let case: Case = self.tables.case(case);
            let first: usize = self.pattern_variables.len();
            let ty: Ty = self.types.instantiate(matched)?;
            let expected = Expected::because(ty, reason);
            let step = self.infer_whole_pattern(case.pattern, expected, exceptions)?;
            self.check_distinct(first)?;
            typed.push(TypedPattern {
                case,
                ty,
                step,
                variables: first..self.pattern_variables.len(),
            });
        }
        for pattern in &typed {
            let same = Expected::because(matched.body, Reason::AgreesWith(typed[0].case.pattern));
            self.in_pattern(|this| this.check_against(pattern.case.pattern, pattern.ty, same))?;
        }
        // The kernel wants each pattern's step just before that of its own body.
        for pattern in typed.iter().rev() {
            if pattern.step.is_some() {
                self.derivation.set_aside();
            }
        }
        Ok(TypedPatterns {
            cases: typed,
            first_variable,
        })
    }

    /// Types the guards and the bodies, each with its pattern's variables, and returns their type.
    fn infer_bodies(
        &mut self,
        patterns: TypedPatterns<'a>,
        mut expected: Expected,
    ) -> Inferred<Ty> {
        let outer: ContextId = self.context.current();
        for (position, typed) in patterns.cases.into_iter().enumerate() {
            if let Some(step) = typed.step {
                self.derivation.put_back(step);
            }
            for variable in &self.pattern_variables[typed.variables] {
                self.context.bind(variable.name, variable.scheme);
            }
            let Case { guard, body, .. } = typed.case;
            if let Some(guard) = guard {
                self.infer_in_place(guard, Head::Bool, Place::Guard)?;
            }
            if position == 0 {
                expected = self.infer_first_of_several(body, expected)?;
            } else {
                self.infer(body, expected)?;
            }
            self.context.restore(outer);
        }
        self.pattern_variables.truncate(patterns.first_variable);
        Ok(self.expected_or_fresh(expected))
    }
}
