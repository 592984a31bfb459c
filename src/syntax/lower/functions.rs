//! Functions of several parameters, as nested ones of one.

use super::*;

fn is_parameter(node: &Node) -> bool {
    !matches!(
        node.rule(),
        Rule::sequence | Rule::binder_ty | Rule::ty_operand
    )
}

impl Lowering<'_> {
    pub(super) fn lambda(&mut self, node: Node) -> Lowered {
        let mut rest: Nodes = node.children();
        while rest.peek().is_some_and(|part| is_parameter(&part)) {
            rest.next();
        }
        let (each, result) = (rest.accept(Rule::binder_ty), rest.accept(Rule::ty_operand));
        let term: TermId = self.function(node.children(), each, result, rest.expect())?;
        self.spans[term.row()].start = node.span().start;
        Ok(term)
    }

    /// `fun p₁ … pₙ : result -> body`. In `λx y : τ. e`, `each` is the type of every parameter.
    pub(super) fn function(
        &mut self,
        mut parameters: Nodes,
        each: Option<Node>,
        result: Option<Node>,
        body: Node,
    ) -> Lowered {
        let Some(parameter) = parameters.next().filter(is_parameter) else {
            return self.result(body, result);
        };
        let (mark, count) = (self.scope.mark(), self.bound.len());
        let rest = |this: &mut Self| match parameters.peek().filter(is_parameter) {
            Some(_) => deep(|| this.function(parameters, each, result, body)),
            None => this.result(body, result),
        };
        let term: TermId = if parameter.rule() == Rule::abstract_types {
            let variables: Vec<TypeId> = self.abstract_types(parameter.children());
            let inner: TermId = rest(self)?;
            self.term(Form::Rigid(variables.into()), [inner], parameter.span())?
        } else {
            let pattern: TermId = self.binder(parameter)?;
            let pattern: TermId = each.map_or(Ok(pattern), |ty| self.annotate(pattern, ty))?;
            self.bind_from(count);
            let inner: TermId = rest(self)?;
            self.around(Form::Fun, [pattern, inner])?
        };
        self.scope.leave(mark);
        Ok(term)
    }

    /// The body of a function, at the type written for it if there is one.
    fn result(&mut self, body: Node, ty: Option<Node>) -> Lowered {
        let term: TermId = self.expression(body)?;
        ty.map_or(Ok(term), |ty| self.annotate(term, ty))
    }
}
