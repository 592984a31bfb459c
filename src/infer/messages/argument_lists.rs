//! Errors about procedures that take a list of arguments all at once, as FL/R's do.
//!
//! Inference sees such a list as one tuple, which the author never wrote. So where two of those
//! tuples differ in length, the message counts arguments instead of showing the tuples' types.

use super::Reporter;
use crate::base::error::Error;
use crate::base::wording::counted;
use crate::infer::errors::{Mismatch, Sort};
use crate::infer::expected::Reason;
use crate::ir::derived::DerivedExpr;
use crate::ir::view::{Expr, Pattern};
use crate::kernel::certificate::{Head, TermId, Type, TypeId};

impl Reporter<'_> {
    /// The message for a mismatch, if it is one between two numbers of arguments.
    pub(super) fn report_argument_count(
        &self,
        term: TermId,
        mismatch: &Mismatch<TypeId>,
    ) -> Option<Error> {
        if !self.has_argument_lists() {
            return None;
        }
        match mismatch.sort {
            Sort::Expression => self.report_call(term, mismatch),
            Sort::Pattern => self.report_parameters(term, mismatch.reason),
        }
    }

    /// A call gives another number of operands than its operator takes.
    fn report_call(&self, operands: TermId, mismatch: &Mismatch<TypeId>) -> Option<Error> {
        let Reason::ArgumentOf(operator) = mismatch.reason else {
            return None;
        };
        let Expr::Tuple(given) = self.partial.expr(operands) else {
            return None;
        };
        let Type::Con(Head::Tuple, parameters) = &self.partial[mismatch.expected] else {
            return None;
        };
        let message = format!(
            "{} takes {}, and is given {}",
            self.describe_operator(operator),
            counted(parameters.len(), "argument"),
            given.len()
        );
        let label = format!("it has type {}", self.show_type_of(operator)?);
        Some(Error::ill_typed(self.span(operands), message).label(self.span(operator), label))
    }

    /// A procedure has another number of parameters than its place requires.
    fn report_parameters(&self, parameters: TermId, reason: Reason) -> Option<Error> {
        let Pattern::Tuple(written) = self.partial.pattern(parameters) else {
            return None;
        };
        let procedure: TermId = self.find_expression(
            |expr| matches!(expr, Expr::Lambda { parameter, .. } if parameter == parameters),
        )?;
        let message = format!(
            "this procedure has {}, but type {} is expected",
            counted(written.len(), "parameter"),
            self.show_type_of(procedure)?
        );
        Some(self.with_reason(parameters, message, reason))
    }

    /// What to call the operator of a call. It may be a constant that stands for a keyword.
    pub(super) fn describe_operator(&self, operator: TermId) -> String {
        let call: Option<TermId> = self.find_expression(
            |expr| matches!(expr, Expr::Apply { function, .. } if function == operator),
        );
        match call.and_then(|call| self.partial.derived_expr(call)) {
            Some(DerivedExpr::Primop { .. }) => "this primitive".into(),
            Some(DerivedExpr::Simple { keyword, .. }) => format!("this `{keyword}`"),
            Some(DerivedExpr::Error { .. }) => "this `error`".into(),
            Some(DerivedExpr::TupleRef { .. }) => "this `tuple-ref`".into(),
            Some(DerivedExpr::Go { .. }) => "this `go`".into(),
            _ => "this procedure".into(),
        }
    }

    fn find_expression(&self, is_wanted: impl Fn(Expr) -> bool) -> Option<TermId> {
        let mut terms = (0..self.partial.terms.len() as u32).map(TermId);
        terms.find(|term| self.partial.as_expr(*term).is_some_and(&is_wanted))
    }

    /// The type that the unfinished derivation gives to a term.
    fn show_type_of(&self, term: TermId) -> Option<String> {
        Some(self.show(self.partial[self.last_step_about(term)?].ty))
    }
}
