//! Resolves a term or a type at a time, for the lines of an outline.

use super::implicit_scopes::ImplicitScopes;
use super::scope::Meaning;
use super::terms::Role;
use super::type_variables::{NamedVariable, TypeContext, TypePlace};
use super::{Resolved, Resolver};
use crate::base::error::Error;
use crate::base::span::Span;
use crate::ir::Tables;
use crate::ir::view::{Definitions, Expr, Pattern, TopLevel};
use crate::kernel::certificate::{Binding, NameId, TermId, TypeId};
use crate::syntax::front_end::AnnotationScope;
use crate::syntax::piecewise::{Piecewise, Subject, TypeNames};
use crate::syntax::prelude::Namespace;
use crate::syntax::tree::Scheme;
use bumpalo::Bump;

impl Resolver<'_> {
    pub fn for_outline(self) -> Self {
        Self {
            policy: self.front_end.outline_policy(),
            is_outline: true,
            ..self
        }
    }

    /// Clears what a piece that failed may have left behind.
    fn begin_piece(&mut self, names: &TypeNames) {
        self.pattern_variables.clear();
        self.implicit_scopes = ImplicitScopes::default();
        self.types = TypeContext::default();
        for &(name, variable) in &names.outer {
            self.types.explicit.push(NamedVariable { name, variable });
        }
    }

    fn one_phrase(&mut self, text: &str) -> Resolved<TermId> {
        match self.phrases(text)?[..] {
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

    fn lone_pattern(&mut self, text: &str) -> Resolved<TermId> {
        let arena = Bump::new();
        let pattern = self.front_end.pattern(self.source(text), &arena)?;
        self.pattern(&pattern)
    }

    /// The phrase `let name = …`, whose value is `text`.
    fn definition_of(&mut self, name: NameId, text: &str) -> Resolved<TermId> {
        let mut value: TermId = self.one_phrase(text)?;
        if self.policy.annotation_scope == AnnotationScope::Phrase {
            value = self.with_scope_inside_quantifiers(value)?;
        }
        let span: Span = self.span(value);
        let pattern: TermId = self.add_pattern(Pattern::Variable(name), span)?;
        let definitions = Definitions {
            is_recursive: false,
            variables: &[],
            pairs: &[[pattern, value]],
        };
        self.add_phrase(TopLevel::Let(definitions), span)
    }

    /// An outline writes the value of `let f : 'a. τ = e` as `∀'a. (e : τ)`, and reading that alone
    /// scopes the variables of `e` around it all. In the program they are scoped inside `'a.`
    fn with_scope_inside_quantifiers(&mut self, value: TermId) -> Resolved<TermId> {
        let Expr::Exists {
            variables: scoped,
            body: rigid_term,
            is_implicit: true,
        } = self.tables.expr(value)
        else {
            return Ok(value);
        };
        let Expr::Rigid { variables, body } = self.tables.expr(rigid_term) else {
            return Ok(value);
        };
        let Expr::Annotated { inner, ty } = self.tables.expr(body) else {
            return Ok(value);
        };
        let variables: Vec<TypeId> = variables.to_vec();
        let in_type: Vec<TypeId> = self.tables.variables_of(&[ty]);
        let (outside, inside): (Vec<TypeId>, Vec<TypeId>) =
            scoped.iter().partition(|it| in_type.contains(it));
        // The three terms to be replaced are the last that were added.
        self.keep_first_terms(body.row());
        let span: Span = self.span(inner);
        let scoped_inner: TermId = self.add_implicit_exists(&inside, inner)?;
        let body: TermId = self.add_annotated(Role::Expression, scoped_inner, ty, span)?;
        let rigid_term: TermId = self.add_expr(
            Expr::Rigid {
                variables: &variables,
                body,
            },
            span,
        )?;
        self.add_implicit_exists(&outside, rigid_term)
    }
}

impl Piecewise for Resolver<'_> {
    fn tables(&self) -> &Tables {
        &self.tables
    }

    fn tables_mut(&mut self) -> &mut Tables {
        &mut self.tables
    }

    fn subject(&mut self, text: &str, subject: Subject, names: &TypeNames) -> Resolved<TermId> {
        if let Subject::Declaration | Subject::Defined(_) = subject {
            self.front_end.allow_declaration(Span::new(0, text.len()))?;
        }
        self.begin_piece(names);
        let mark: usize = self.scope.mark();
        let term: Resolved<TermId> = match subject {
            Subject::Declaration => return self.one_phrase(text),
            Subject::Phrase => self.one_phrase(text),
            Subject::Defined(name) => self.definition_of(name, text),
            Subject::Pattern => self.lone_pattern(text),
        };
        self.scope.leave(mark);
        term
    }

    fn forget_terms(&mut self, count: usize) {
        self.keep_first_terms(count);
    }

    fn written(&mut self, text: &str, names: &mut TypeNames) -> Resolved<(Vec<TypeId>, TypeId)> {
        let arena = Bump::new();
        let scheme: Scheme = self.front_end.scheme(self.source(text), &arena)?;
        self.begin_piece(names);
        let mark: usize = self.scope.mark();
        for &(name, ty) in &names.abbreviations {
            self.scope.bind(Namespace::Type, name, Meaning::Type(ty));
        }
        self.types.implicit = std::mem::take(&mut names.variables);
        let resolved = self.scheme(&scheme, &[], TypePlace::Assumption);
        names.variables = std::mem::take(&mut self.types.implicit);
        self.scope.leave(mark);
        resolved
    }

    fn enter(&mut self, binding: &Binding) {
        match *binding {
            Binding::Variable(name, _) => {
                self.scope.bind(Namespace::Value, name, Meaning::Variable)
            }
            Binding::Exception(name, _) => {
                self.bind_member(Namespace::Value, name, Meaning::Exception);
            }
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
