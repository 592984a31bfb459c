//! Expressions. Their parts are resolved in the order in which they are written.

use super::built_in::unpaired_cons;
use super::constructors::{Constructor, Member, Owner};
use super::terms::Role;
use super::{Resolved, Resolver};
use crate::base::error::Error;
use crate::base::span::Span;
use crate::base::stack::deep;
use crate::ir::view::{self, Expr, Fields, Pattern};
use crate::kernel::certificate::{NameId, TermId};
use crate::syntax::tree::{Case, Expression, ExpressionKind, Field, ForLoop, Path};

/// The fields of a record or a record pattern.
pub(super) struct ResolvedFields {
    names: Vec<NameId>,
    values: Vec<TermId>,
    /// What the first field that says anything says of the record's type.
    pub owner: Owner,
}

impl ResolvedFields {
    pub fn view(&self) -> Fields<'_> {
        Fields {
            names: &self.names,
            values: &self.values,
        }
    }
}

impl Resolver<'_> {
    pub(super) fn expression(&mut self, expression: &Expression) -> Resolved<TermId> {
        // Half of all expressions are variables, which need no check of the stack.
        if let ExpressionKind::Variable(path) = &expression.kind {
            return self.variable(path, expression.span);
        }
        deep(|| self.expression_of_kind(&expression.kind, expression.span))
    }

    fn expression_of_kind(&mut self, kind: &ExpressionKind, span: Span) -> Resolved<TermId> {
        match *kind {
            ExpressionKind::Variable(ref path) => self.variable(path, span),
            ExpressionKind::Literal(text) => self.add_literal(Role::Expression, text, span),
            ExpressionKind::Construct {
                constructor,
                argument,
            } => self.construct(constructor, argument, span),
            ExpressionKind::Apply { function, argument } => self.apply(function, argument, span),
            ExpressionKind::Unary { operator, operand } => self.unary(operator, operand, span),
            ExpressionKind::Binary {
                left,
                operator,
                right,
            } => self.binary(left, operator, right, span),
            ExpressionKind::Lambda {
                parameters,
                result,
                body,
            } => {
                let function: TermId = self.function(parameters, result, body)?;
                Ok(self.widen(function, span))
            }
            ExpressionKind::Function(cases) => {
                let cases: &[TermId] = &self.cases(cases)?;
                self.add_expr(Expr::Function { cases }, span)
            }
            ExpressionKind::Let { groups, body } => self.let_in(groups, body, span),
            ExpressionKind::LetOperator { first, rest, body } => {
                self.let_operator(first, rest, body, span)
            }
            ExpressionKind::LetException { exception, body } => {
                self.let_exception(exception, body, span)
            }
            ExpressionKind::Open { module, body } => {
                self.with_open(module, |resolver| resolver.expression(body))
            }
            ExpressionKind::Match { subject, cases } => {
                let subject: TermId = self.expression(subject)?;
                let cases: &[TermId] = &self.cases(cases)?;
                self.add_expr(Expr::Match { subject, cases }, span)
            }
            ExpressionKind::Try { body, cases } => {
                let body: TermId = self.expression(body)?;
                let cases: &[TermId] = &self.cases(cases)?;
                self.add_expr(Expr::Try { body, cases }, span)
            }
            ExpressionKind::If {
                condition,
                then_branch,
                else_branch,
            } => self.conditional(condition, then_branch, else_branch, span),
            ExpressionKind::For(for_loop) => self.for_loop(for_loop, span),
            ExpressionKind::While { condition, body } => {
                let condition: TermId = self.expression_of_built_in_type(condition)?;
                let body: TermId = self.expression(body)?;
                self.add_expr(Expr::While { condition, body }, span)
            }
            ExpressionKind::Sequence { effects, last } => self.sequence(effects, last, span),
            ExpressionKind::Assert(condition) => {
                let condition: TermId = self.expression_of_built_in_type(condition)?;
                self.add_expr(Expr::Assert(condition), span)
            }
            ExpressionKind::Lazy(inner) => {
                let inner: TermId = self.expression(inner)?;
                self.add_expr(Expr::Lazy(inner), span)
            }
            ExpressionKind::Tuple(components) => {
                let components: Vec<TermId> = self.expressions(components)?;
                self.add_expr(Expr::Tuple(&components), span)
            }
            ExpressionKind::List(items) => {
                let items: Vec<TermId> = self.expressions(items)?;
                self.add_list(Role::Expression, &items, span)
            }
            ExpressionKind::Cons { head, tail } => {
                let head: TermId = self.expression(head)?;
                let tail: TermId = self.expression(tail)?;
                self.add_cons(Role::Expression, head, tail, span)
            }
            ExpressionKind::Array(items) => {
                let items: Vec<TermId> = self.expressions(items)?;
                self.add_expr(Expr::Array(&items), span)
            }
            ExpressionKind::Record { base, fields } => self.record(base, fields, span),
            ExpressionKind::GetField { record, field } => self.access(record, field, None, span),
            ExpressionKind::SetField {
                record,
                field,
                value,
            } => self.access(record, field, Some(value), span),
            ExpressionKind::Annotated { inner, scheme } => self.annotated(inner, scheme, span),
            ExpressionKind::Forall { variables, body } => self.forall(variables, body, span),
            ExpressionKind::Exists { variables, body } => self.exists(variables, body, span),
        }
    }

    pub(super) fn expressions(&mut self, expressions: &[Expression]) -> Resolved<Vec<TermId>> {
        let mut terms: Vec<TermId> = Vec::with_capacity(expressions.len());
        for expression in expressions {
            terms.push(self.expression(expression)?);
        }
        Ok(terms)
    }

    fn optional_expression(&mut self, expression: Option<&Expression>) -> Resolved<Option<TermId>> {
        expression.map(|it| self.expression(it)).transpose()
    }

    fn apply(
        &mut self,
        function: &Expression,
        argument: &Expression,
        span: Span,
    ) -> Resolved<TermId> {
        let function: TermId = self.expression(function)?;
        let argument: TermId = self.expression(argument)?;
        self.add_expr(Expr::Apply { function, argument }, span)
    }

    /// `operator operand`
    fn unary(&mut self, operator: &Path, operand: &Expression, span: Span) -> Resolved<TermId> {
        let argument: TermId = self.expression(operand)?;
        let function: TermId = self.variable(operator, operator.span)?;
        self.add_expr(Expr::Apply { function, argument }, span)
    }

    /// `(operator left) right`
    fn binary(
        &mut self,
        left: &Expression,
        operator: &Path,
        right: &Expression,
        span: Span,
    ) -> Resolved<TermId> {
        let left: TermId = self.expression(left)?;
        let operator: TermId = self.variable(operator, operator.span)?;
        let argument: TermId = self.expression(right)?;
        let function: TermId = self.add_application(operator, left)?;
        self.add_expr(Expr::Apply { function, argument }, span)
    }

    /// `Constructor argument`. What takes no argument is applied to it, for inference to refuse.
    fn construct(
        &mut self,
        path: &Path,
        argument: Option<&Expression>,
        span: Span,
    ) -> Resolved<TermId> {
        let head: TermId = match self.constructor(path)? {
            Constructor::Declared(constructor) => {
                let argument: Option<TermId> = self.optional_expression(argument)?;
                return self.add_declared(Role::Expression, constructor, argument, span);
            }
            Constructor::Cons => {
                let Some(ExpressionKind::Tuple([head, tail])) = argument.map(|it| it.kind) else {
                    return Err(unpaired_cons(path.span));
                };
                let head: TermId = self.expression(head)?;
                let tail: TermId = self.expression(tail)?;
                return self.add_built_in_cons(Role::Expression, head, tail, span);
            }
            Constructor::Constant => self.add_constant(Role::Expression, path.name(), path.span)?,
            Constructor::Variable(_) => self.variable(path, path.span)?,
        };
        let term: TermId = match self.optional_expression(argument)? {
            Some(argument) => self.add_application(head, argument)?,
            None => head,
        };
        Ok(self.widen(term, span))
    }

    fn conditional(
        &mut self,
        condition: &Expression,
        then_branch: &Expression,
        else_branch: Option<&Expression>,
        span: Span,
    ) -> Resolved<TermId> {
        let conditional = Expr::If {
            condition: self.expression_of_built_in_type(condition)?,
            then_branch: self.expression(then_branch)?,
            else_branch: self.optional_expression(else_branch)?,
        };
        self.add_expr(conditional, span)
    }

    /// `a; b; c` is `a; (b; c)`.
    fn sequence(
        &mut self,
        effects: &[Expression],
        last: &Expression,
        span: Span,
    ) -> Resolved<TermId> {
        let effects: Vec<TermId> = self.expressions(effects)?;
        let mut second: TermId = self.expression(last)?;
        for first in effects.into_iter().rev() {
            let span: Span = self.span_of_both(first, second);
            second = self.add_expr(Expr::Sequence { first, second }, span)?;
        }
        Ok(self.widen(second, span))
    }

    /// The index is in scope in the body, and not in the bounds.
    fn for_loop(&mut self, for_loop: &ForLoop, span: Span) -> Resolved<TermId> {
        let mark: usize = self.scope.mark();
        let count: usize = self.pattern_variables.len();
        let index: TermId = self.pattern(&for_loop.index)?;
        let (Pattern::Variable(_) | Pattern::Wildcard) = self.tables.pattern(index) else {
            let message = "the index of a loop must be a variable or `_`";
            return Err(Error::ill_typed(self.span(index), message));
        };
        let from: TermId = self.expression(&for_loop.from)?;
        let to: TermId = self.expression(&for_loop.to)?;
        self.bind_pattern_variables(count);
        let body: TermId = self.expression(&for_loop.body)?;
        self.scope.leave(mark);
        let resolved = Expr::For {
            index,
            from,
            direction: for_loop.direction,
            to,
            body,
        };
        self.add_expr(resolved, span)
    }

    fn cases(&mut self, cases: &[Case]) -> Resolved<Vec<TermId>> {
        cases.iter().map(|case| self.case(case)).collect()
    }

    fn case(&mut self, case: &Case) -> Resolved<TermId> {
        let mark: usize = self.scope.mark();
        let resolved = view::Case {
            pattern: self.binding_pattern(&case.pattern)?,
            guard: self.optional_expression(case.guard)?,
            body: self.expression(&case.body)?,
        };
        self.scope.leave(mark);
        let term: TermId = self.tables.add_case(resolved);
        self.place(term, case.pattern.span.to(case.body.span))
    }

    /// `{ fields }`, or `{ base with fields }`
    fn record(
        &mut self,
        base: Option<&Expression>,
        fields: &[Field<Expression>],
        span: Span,
    ) -> Resolved<TermId> {
        let base: Option<TermId> = self.optional_expression(base)?;
        let resolved: ResolvedFields = self.fields(fields, Self::expression)?;
        let fields: Fields = resolved.view();
        let term: TermId = match base {
            Some(base) => self.add_expr(Expr::Update { base, fields }, span)?,
            None => self.add_expr(Expr::Record(fields), span)?,
        };
        self.note_opened_type(term, resolved.owner);
        self.with_qualified_type(Role::Expression, term, resolved.owner)
    }

    pub(super) fn fields<Value>(
        &mut self,
        fields: &[Field<Value>],
        resolve: impl Fn(&mut Self, &Value) -> Resolved<TermId>,
    ) -> Resolved<ResolvedFields> {
        let mut resolved = ResolvedFields {
            names: Vec::new(),
            values: Vec::new(),
            owner: Owner::Implied,
        };
        for field in fields {
            let member: Member = self.field(&field.label)?;
            if resolved.owner == Owner::Implied {
                resolved.owner = member.owner;
            }
            resolved.names.push(member.name);
            resolved.values.push(resolve(self, &field.value)?);
        }
        Ok(resolved)
    }

    /// `record.field`, or `record.field <- value`
    fn access(
        &mut self,
        record: &Expression,
        field: &Path,
        value: Option<&Expression>,
        span: Span,
    ) -> Resolved<TermId> {
        let record: TermId = self.expression(record)?;
        let Member { name: field, owner } = self.field(field)?;
        let record: TermId = self.with_qualified_type(Role::Expression, record, owner)?;
        let access: Expr = match self.optional_expression(value)? {
            Some(value) => Expr::SetField {
                record,
                field,
                value,
            },
            None => Expr::Field { record, field },
        };
        let term: TermId = self.add_expr(access, span)?;
        self.note_opened_type(term, owner);
        Ok(term)
    }
}
