//! ML read a term or a type at a time. Types may be written as papers write them, in OCaml too.

use super::annotations::{Unbound, Variables};
use super::*;
use crate::syntax::tree::Tree;
use crate::syntax::{Piecewise, Subject, TypeNames};

impl<'o> Lowering<'o> {
    pub fn piecewise(options: &'o Options) -> Lowered<Self> {
        Self::new(options).map(|lowering| Self {
            is_piecewise: true,
            ..lowering
        })
    }

    /// Whether the type being lowered is that of a judgement.
    pub(super) fn is_judged(&self) -> bool {
        self.is_piecewise && self.variables.unbound == Unbound::Assumed
    }

    /// Clears what a piece that failed may have left behind.
    fn begin(&mut self, names: &TypeNames) {
        (self.variables, self.rows, self.bound) = Default::default();
        self.variables.explicit.clone_from(&names.outer);
    }

    fn one_phrase(&mut self, text: &str) -> Lowered {
        match self.program(text)?[..] {
            [term] => Ok(term),
            [_, next, ..] => Err(Error::syntax(
                self.span(next),
                "syntax error: another phrase begins here",
            )),
            [] => Err(Error::syntax(
                Span::new(0, text.len()),
                "syntax error: expected an expression",
            )),
        }
    }

    /// `let name = value`. In `let f : 'a. τ = e`, OCaml scopes the variables of `e` inside `'a.`,
    /// and `value` is then written `∀'a. (e : τ)`.
    fn define(&mut self, name: NameId, mut value: TermId) -> Lowered {
        let last: &[_] = &self.tables.terms[value.row().saturating_sub(2)..];
        if let [annotated, rigid, scope] = last
            && let (Form::Annot(ty), Form::Rigid(rigid), Form::Scope(scoped)) =
                (annotated.form.clone(), rigid.form.clone(), &scope.form)
            && !self.is_paper()
        {
            let stated: Vec<TypeId> = self.tables.variables_of(&[ty]);
            let (outer, inner) = scoped.iter().partition(|a| stated.contains(a));
            let body: TermId = annotated.parts[0];
            self.forget_terms(value.row() - 2);
            value = self.scope_term(inner, body)?;
            value = self.around(Form::Annot(ty), [value])?;
            value = self.around(Form::Rigid(rigid), [value])?;
            value = self.scope_term(outer, value)?;
        }
        let pattern: TermId = self.term(Form::Var(name), [], self.span(value))?;
        self.around(Form::Let([].into()), [pattern, value])
    }

    fn judged(&mut self, scheme: Node) -> Lowered<(Vec<TypeId>, TypeId)> {
        let mut parts: Nodes = scheme.children();
        let quantifiers: Vec<TypeId> = self.quantify(&mut parts);
        if let Some(names) = parts.accept(Rule::locally_abstract) {
            return Err(Error::syntax(names.span(), "syntax error: expected a type"));
        }
        let body: TypeId = self.ty(parts.expect())?;
        Ok((quantifiers, self.unaliased(body)?))
    }
}

impl Piecewise for Lowering<'_> {
    fn tables(&self) -> &Tables {
        &self.tables
    }

    fn tables_mut(&mut self) -> &mut Tables {
        &mut self.tables
    }

    fn subject(&mut self, text: &str, subject: Subject, names: &TypeNames) -> Lowered {
        self.begin(names);
        let mark: usize = self.scope.mark();
        let term: Lowered = match subject {
            Subject::Declaration => return self.one_phrase(text),
            Subject::Phrase => self.one_phrase(text),
            Subject::Defined(name) => self.one_phrase(text).and_then(|e| self.define(name, e)),
            Subject::Pattern => Tree::parse(Rule::lone_pattern, text, &self.options.limits)
                .and_then(|tree| self.pattern(tree.items().expect())),
        };
        self.scope.leave(mark);
        term
    }

    fn forget_terms(&mut self, count: usize) {
        self.tables.terms.truncate(count);
        self.spans.truncate(count);
        self.heights.truncate(count);
    }

    fn written(&mut self, text: &str, names: &mut TypeNames) -> Lowered<(Vec<TypeId>, TypeId)> {
        let tree = Tree::parse(Rule::lone_scheme, text, &self.options.limits)?;
        self.begin(names);
        let mark: usize = self.scope.mark();
        for (name, row) in &names.abbreviations {
            self.scope.bind(Space::Type, *name, Sense::Abstract(*row));
        }
        self.variables.unbound = Unbound::Assumed;
        self.variables.implicit = std::mem::take(&mut names.variables);
        let scheme = self.judged(tree.items().expect());
        let Variables { implicit, .. } = std::mem::take(&mut self.variables);
        names.variables = implicit;
        self.scope.leave(mark);
        scheme
    }

    fn enter(&mut self, binding: &Binding) {
        match *binding {
            Binding::Variable(name, _) => self.scope.bind(Space::Value, name, Sense::Variable),
            Binding::Exception(name, _) => self.scope.bind(Space::Value, name, Sense::Member),
            _ => {}
        }
    }

    fn mark(&self) -> usize {
        self.scope.mark()
    }

    fn leave(&mut self, mark: usize) {
        self.scope.leave(mark);
    }
}
