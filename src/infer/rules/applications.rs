//! Applications, and the special order in which OCaml types `x |> f`.

use super::Inference;
use crate::base::stack::deep;
use crate::infer::derivation::TypeSoFar;
use crate::infer::errors::{Inferred, Problem, TypeError};
use crate::infer::expected::{Expected, Reason};
use crate::infer::types::{Constructed, Ty};
use crate::ir::view::Expr;
use crate::kernel::certificate::{Head, Rule, TermId};

/// A function type, and its two sides.
#[derive(Clone, Copy)]
pub(super) struct Arrow {
    pub ty: Ty,
    pub parameter: Ty,
    pub result: Ty,
}

/// The term `value |> function`, which is `operator value` applied to `function`.
#[derive(Clone, Copy)]
struct Pipe {
    /// The inner application, `operator value`.
    partial: TermId,
    operator: TermId,
    value: TermId,
    function: TermId,
}

impl Inference<'_, '_> {
    /// Γ ⊢ f : τ → τ′ and Γ ⊢ a : τ give Γ ⊢ f a : τ′.
    pub(super) fn infer_apply(
        &mut self,
        term: TermId,
        function: TermId,
        argument: TermId,
        expected: Expected,
    ) -> Inferred<Ty> {
        if let Some(pipe) = self.as_pipe(function, argument) {
            return self.infer_pipe(term, pipe, expected);
        }
        self.begin(Rule::App, term, expected);
        let arrow: Arrow = self.infer_applied(function, argument)?;
        // Passing the parameter's type down puts an error inside the argument, not on the call.
        let parameter = Expected::because(arrow.parameter, Reason::ArgumentOf(function));
        self.infer(argument, parameter)?;
        // As in OCaml, what is expected of the call comes too late to help with its argument.
        self.check_against(term, arrow.result, expected)?;
        Ok(self.conclude(arrow.result))
    }

    /// Infers the function of the application whose step is open.
    fn infer_applied(&mut self, function: TermId, argument: TermId) -> Inferred<Arrow> {
        let ty: Ty = self.infer(function, Expected::Anything)?;
        if !self.types.is_unknown(ty) && self.types.arguments(ty, Head::Arrow).is_none() {
            let problem = Problem::NotAFunction { ty, argument };
            return Err(TypeError::at(function, problem));
        }
        let arrow: Arrow = self.expect_arrow(function, Expected::because(ty, Reason::Unstated))?;
        self.derivation
            .set_type_so_far(TypeSoFar::Known(arrow.result));
        Ok(arrow)
    }

    /// The type of a term that is a function.
    pub(super) fn expect_arrow(&mut self, term: TermId, expected: Expected) -> Inferred<Arrow> {
        let Constructed { ty, arguments } =
            self.expect_constructed(term, Head::Arrow, 2, expected)?;
        Ok(Arrow {
            ty,
            parameter: self.types.item(arguments, 0),
            result: self.types.item(arguments, 1),
        })
    }

    /// OCaml types `x |> f` as `f x`, so that the type of `f` chooses the constructors of `x`. It
    /// does so only if `f` has no use for the type of `x`, as a `fun` would.
    fn as_pipe(&self, partial: TermId, function: TermId) -> Option<Pipe> {
        let Expr::Apply {
            function: operator,
            argument: value,
        } = self.tables.expr(partial)
        else {
            return None;
        };
        let Expr::Variable(name) = self.tables.expr(operator) else {
            return None;
        };
        let is_standard_pipe: bool =
            self.context.is_constant(name) && matches!(&self.tables[name], "|>" | "Stdlib.|>");
        if !is_standard_pipe || !self.ignores_expected_type(function) {
            return None;
        }
        Some(Pipe {
            partial,
            operator,
            value,
            function,
        })
    }

    /// Whether a term's type is inferred first and compared with the expected one afterwards.
    /// OCaml calls this `is_inferred`.
    fn ignores_expected_type(&self, term: TermId) -> bool {
        deep(|| match self.tables.expr(term) {
            Expr::Variable(_)
            | Expr::Apply { .. }
            | Expr::Field { .. }
            | Expr::Annotated { .. } => true,
            Expr::Sequence { second, .. } => self.ignores_expected_type(second),
            Expr::If {
                then_branch,
                else_branch: Some(else_branch),
                ..
            } => self.ignores_expected_type(then_branch) && self.ignores_expected_type(else_branch),
            _ => false,
        })
    }

    /// The derivation is that of two ordinary applications. Only the order of the work differs.
    fn infer_pipe(&mut self, term: TermId, pipe: Pipe, expected: Expected) -> Inferred<Ty> {
        self.begin(Rule::App, term, expected);
        self.derivation.allow_any_order();
        let arrow: Arrow = self.infer_applied(pipe.function, pipe.value)?;

        // With f : τ → τ′, the operator has type τ → (τ → τ′) → τ′.
        let partial_type: Ty = self.types.arrow(arrow.ty, arrow.result);
        let operator_type: Ty = self.types.arrow(arrow.parameter, partial_type);
        let unstated = |ty: Ty| Expected::because(ty, Reason::Unstated);
        self.begin(Rule::App, pipe.partial, unstated(partial_type));
        self.infer(pipe.operator, unstated(operator_type))?;
        let parameter = Expected::because(arrow.parameter, Reason::ArgumentOf(pipe.function));
        self.infer(pipe.value, parameter)?;
        self.conclude(partial_type);

        self.check_against(term, arrow.result, expected)?;
        Ok(self.conclude(arrow.result))
    }
}
