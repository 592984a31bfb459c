//! Phrases, `let` in its forms, and functions.

use super::constructors::Constructor;
use super::scope::Meaning;
use super::terms::Role;
use super::{Resolved, Resolver};
use crate::base::error::Error;
use crate::base::span::Span;
use crate::base::stack::deep;
use crate::ir::view::{self, Expr, TopLevel};
use crate::kernel::certificate::{NameId, TermId, TypeId};
use crate::syntax::front_end::AnnotationScope;
use crate::syntax::prelude::Namespace;
use crate::syntax::tree::{
    self, Binding, Definitions, Expression, Name, OperatorBinding, Parameter, Path, Pattern,
    PatternKind, Phrase, PhraseKind, Primitive, Type, Typing,
};

/// The definitions of a `let` that waits for its body.
struct PendingLet {
    is_recursive: bool,
    /// The variables of annotations that are bound here.
    variables: Vec<TypeId>,
    /// Each pattern with its value.
    pairs: Vec<[TermId; 2]>,
    span: Span,
}

impl PendingLet {
    fn view(&self) -> view::Definitions<'_> {
        view::Definitions {
            is_recursive: self.is_recursive,
            variables: &self.variables,
            pairs: &self.pairs,
        }
    }
}

/// Where a `let` stands.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Level {
    Phrase,
    Inner,
}

impl Resolver<'_> {
    /// The term of a phrase. An `open` has none.
    pub(super) fn phrase(&mut self, phrase: &Phrase) -> Resolved<Option<TermId>> {
        self.begin_phrase();
        let span: Span = phrase.span;
        let term: TermId = match &phrase.kind {
            PhraseKind::Open(module) => return self.open(*module).map(|()| None),
            PhraseKind::Let(group) => {
                let pending: PendingLet = self.definitions(group, Level::Phrase)?;
                self.add_phrase(TopLevel::Let(pending.view()), span)?
            }
            PhraseKind::Types(group) => {
                let declarations = self.type_group(group)?;
                self.add_phrase(TopLevel::Types(&declarations), span)?
            }
            PhraseKind::Exception(exception) => {
                let (name, arguments) = self.exception(exception)?;
                self.declare_once(name, exception.name.span, "exception")?;
                let arguments: &[TypeId] = &arguments;
                self.add_phrase(TopLevel::Exception { name, arguments }, span)?
            }
            PhraseKind::External { value, primitive } => self.external(value, *primitive, span)?,
            PhraseKind::Expression(expression) => self.in_implicit_scope(expression)?,
        };
        Ok(Some(term))
    }

    pub(super) fn add_phrase(&mut self, phrase: TopLevel, span: Span) -> Resolved<TermId> {
        let term: TermId = self.tables.add_top_level(phrase);
        self.place(term, span)
    }

    fn external(
        &mut self,
        value: &Typing,
        primitive: Option<Primitive>,
        span: Span,
    ) -> Resolved<TermId> {
        let name: NameId = self.tables.name(value.name);
        let scheme: TypeId = self.closed_scheme(&value.scheme, &[])?;
        if !self.tables.free_in(scheme).is_empty() {
            let message = "a program cannot name a weak variable";
            return Err(Error::ill_typed(value.scheme.span, message));
        }
        let meaning: Meaning = primitive.map_or(Meaning::Variable, Meaning::Primitive);
        self.scope.bind(Namespace::Value, name, meaning);
        self.add_phrase(TopLevel::External { name, scheme }, span)
    }

    /// A run of `let … in`, and its body.
    pub(super) fn let_in(
        &mut self,
        groups: &[Definitions],
        body: &Expression,
        span: Span,
    ) -> Resolved<TermId> {
        let mark: usize = self.scope.mark();
        let mut pending_lets: Vec<PendingLet> = Vec::with_capacity(groups.len());
        for group in groups {
            pending_lets.push(self.definitions(group, Level::Inner)?);
        }
        let end: Span = body.span;
        let mut body: TermId = self.expression(body)?;
        self.scope.leave(mark);
        for mut pending in pending_lets.into_iter().rev() {
            // The body belongs to the `let` around this one, which may have claimed a variable.
            let scopes = &self.implicit_scopes;
            pending.variables.retain(|it| !scopes.is_claimed(*it));
            let definitions: view::Definitions = pending.view();
            body = self.add_expr(Expr::Let { definitions, body }, pending.span.to(end))?;
            self.implicit_scopes.note_binder(body, &pending.variables);
        }
        Ok(self.widen(body, span))
    }

    /// Resolves the bindings of a `let`, and brings their names into scope.
    fn definitions(&mut self, group: &Definitions, level: Level) -> Resolved<PendingLet> {
        let count: usize = self.pattern_variables.len();
        let is_scope: bool =
            level == Level::Phrase || self.policy.annotation_scope == AnnotationScope::OutermostLet;
        if is_scope {
            self.enter_implicit_scope();
        }
        let mut pending = PendingLet {
            is_recursive: group.is_recursive,
            variables: Vec::new(),
            pairs: if group.is_recursive {
                self.recursive_bindings(group.bindings, level)?
            } else {
                self.bindings(group.bindings, level)?
            },
            span: group.span,
        };
        if group.is_recursive && self.policy.checks_recursion {
            self.check_recursion(pending.view())?;
        }
        if is_scope {
            pending.variables = self.implicit_scopes.leave();
            self.move_variables_into_value(&mut pending)?;
        }
        self.bind_pattern_variables(count);
        Ok(pending)
    }

    /// Around the value of `let x = e`, the variables leave Let and Gen as the textbook has them.
    fn move_variables_into_value(&mut self, pending: &mut PendingLet) -> Resolved<()> {
        if let [[pattern, value]] = &mut pending.pairs[..]
            && !pending.variables.is_empty()
            && !pending.is_recursive
            && matches!(self.tables.pattern(*pattern), view::Pattern::Variable(_))
        {
            *value = self.add_implicit_exists(&pending.variables, *value)?;
            pending.variables.clear();
        }
        Ok(())
    }

    /// The patterns of a `let`, and then their values. The names are left for the caller to bind.
    fn bindings(&mut self, bindings: &[Binding], level: Level) -> Resolved<Vec<[TermId; 2]>> {
        let mut pairs: Vec<[TermId; 2]> = Vec::with_capacity(bindings.len());
        for binding in bindings {
            let pattern: TermId = self.defined_pattern(binding)?;
            pairs.push([pattern, pattern]);
        }
        for ([pattern, value], binding) in pairs.iter_mut().zip(bindings) {
            *value = self.defining_value(binding, *pattern, level)?;
        }
        Ok(pairs)
    }

    /// The same for a `let rec`, which defines only variables. An annotation on one of them moves
    /// to its value.
    fn recursive_bindings(
        &mut self,
        bindings: &[Binding],
        level: Level,
    ) -> Resolved<Vec<[TermId; 2]>> {
        let count: usize = self.pattern_variables.len();
        let mut pairs: Vec<[TermId; 2]> = Vec::with_capacity(bindings.len());
        for binding in bindings {
            let name: Option<Name> = AnnotatedName::of(&binding.pattern).map(|it| it.name);
            let (Some(name), false) = (name, self.begins_with_constructor(binding)?) else {
                let message = "`let rec` can only define a variable";
                return Err(Error::ill_typed(binding.left_side(), message));
            };
            let pattern: TermId = self.pattern_variable(name.text, name.span)?;
            pairs.push([pattern, pattern]);
        }
        self.bind_pattern_variables(count);
        for ([pattern, value], binding) in pairs.iter_mut().zip(bindings) {
            *value = self.defining_value(binding, *pattern, level)?;
            let annotations = AnnotatedName::of(&binding.pattern).map(|it| it.annotations);
            for ty in annotations.unwrap_or_default().into_iter().rev() {
                *value = self.annotate(Role::Expression, *value, ty)?;
            }
        }
        Ok(pairs)
    }

    /// Whether the `K` of `let K x = …` is a constructor, so that `K x` is a pattern.
    fn begins_with_constructor(&mut self, binding: &Binding) -> Resolved<bool> {
        let PatternKind::ConstructorOrVariable(name) = binding.pattern.kind else {
            return Ok(false);
        };
        let constructor = self.constructor(&Path::unqualified(name, binding.pattern.span))?;
        Ok(!matches!(constructor, Constructor::Variable(_)))
    }

    fn defined_pattern(&mut self, binding: &Binding) -> Resolved<TermId> {
        if self.begins_with_constructor(binding)? {
            return self.heading_as_pattern(binding);
        }
        self.pattern(&binding.pattern)
    }

    /// The value of a binding whose left side became `pattern`. `let f x = e` defines `fun x -> e`.
    fn defining_value(
        &mut self,
        binding: &Binding,
        pattern: TermId,
        level: Level,
    ) -> Resolved<TermId> {
        let is_function: bool = !binding.parameters.is_empty()
            && matches!(self.tables.pattern(pattern), view::Pattern::Variable(_));
        if is_function {
            let result: Option<&Type> = binding.annotation.map(|scheme| &scheme.body);
            return self.function(binding.parameters, result, &binding.value);
        }
        match binding.annotation {
            Some(scheme) => self.with_scheme(&binding.value, scheme, level),
            None => self.expression(&binding.value),
        }
    }

    /// `fun p₁ p₂ : result -> body` is `fun p₁ -> fun p₂ -> (body : result)`.
    pub(super) fn function(
        &mut self,
        parameters: &[Parameter],
        result: Option<&Type>,
        body: &Expression,
    ) -> Resolved<TermId> {
        let Some((first, rest)) = parameters.split_first() else {
            return self.function_body(body, result);
        };
        let mark: usize = self.scope.mark();
        let span: Span = first.span().to(body.span);
        let function: TermId = match first {
            Parameter::Pattern(pattern) => {
                let parameter: TermId = self.binding_pattern(pattern)?;
                let body: TermId = deep(|| self.function(rest, result, body))?;
                self.add_expr(Expr::Lambda { parameter, body }, span)?
            }
            Parameter::Types { variables, .. } => {
                let variables: &[TypeId] = &self.quantify(variables);
                let body: TermId = deep(|| self.function(rest, result, body))?;
                self.add_expr(Expr::Rigid { variables, body }, span)?
            }
        };
        self.scope.leave(mark);
        Ok(function)
    }

    fn function_body(&mut self, body: &Expression, result: Option<&Type>) -> Resolved<TermId> {
        let Some(ty) = result else {
            return self.expression(body);
        };
        let body: TermId = self.expression_of_type(body, ty)?;
        self.annotate(Role::Expression, body, ty)
    }

    pub(super) fn let_exception(
        &mut self,
        exception: &tree::Constructor,
        body: &Expression,
        span: Span,
    ) -> Resolved<TermId> {
        let mark: usize = self.scope.mark();
        let (name, arguments) = self.exception(exception)?;
        let resolved = Expr::LetException {
            name,
            arguments: &arguments,
            body: self.expression(body)?,
        };
        self.scope.leave(mark);
        self.add_expr(resolved, span)
    }

    /// `let* p = a and+ q = b in e` is `( let* ) (( and+ ) a b) (fun (p, q) -> e)`.
    pub(super) fn let_operator(
        &mut self,
        first: &OperatorBinding,
        rest: &[OperatorBinding],
        body: &Expression,
        span: Span,
    ) -> Resolved<TermId> {
        let mark: usize = self.scope.mark();
        let count: usize = self.pattern_variables.len();
        let mut parameter: TermId = self.defined_pattern(&first.binding)?;
        let mut values: TermId = self.defining_value(&first.binding, parameter, Level::Inner)?;
        for OperatorBinding { operator, binding } in rest {
            let pattern: TermId = self.defined_pattern(binding)?;
            let value: TermId = self.defining_value(binding, pattern, Level::Inner)?;
            let span: Span = self.span_of_both(parameter, pattern);
            parameter = self.add_tuple(Role::Pattern, &[parameter, pattern], span)?;
            values = self.call(operator, values, value)?;
        }
        self.bind_pattern_variables(count);
        let body: TermId = self.expression(body)?;
        self.scope.leave(mark);
        let rest_span: Span = self.span_of_both(parameter, body);
        let continuation: TermId = self.add_expr(Expr::Lambda { parameter, body }, rest_span)?;
        let call: TermId = self.call(&first.operator, values, continuation)?;
        Ok(self.widen(call, span))
    }

    /// `operator left right`
    fn call(&mut self, operator: &Path, left: TermId, right: TermId) -> Resolved<TermId> {
        let function: TermId = self.variable(operator, operator.span)?;
        let partial: TermId = self.add_application(function, left)?;
        self.add_application(partial, right)
    }
}

/// A pattern that binds one name to the whole value: `f`, `(f : τ)` or `_ as f`.
struct AnnotatedName<'a> {
    name: Name<'a>,
    /// The outermost first.
    annotations: Vec<&'a Type<'a>>,
}

impl<'a> AnnotatedName<'a> {
    fn of(mut pattern: &'a Pattern<'a>) -> Option<Self> {
        let mut annotations: Vec<&Type> = Vec::new();
        let name: Name = loop {
            match pattern.kind {
                PatternKind::Variable(text) | PatternKind::ConstructorOrVariable(text) => {
                    let span: Span = pattern.span;
                    break Name { text, span };
                }
                PatternKind::Alias { inner, name }
                    if matches!(inner.kind, PatternKind::Wildcard) =>
                {
                    break name;
                }
                PatternKind::Annotated { inner, ty } => {
                    annotations.push(ty);
                    pattern = inner;
                }
                PatternKind::Open { inner, .. } => pattern = inner,
                _ => return None,
            }
        };
        Some(Self { name, annotations })
    }
}
