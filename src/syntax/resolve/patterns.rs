//! Patterns. Their variables are collected, for the form around them to bring into scope.

use super::built_in::unpaired_cons;
use super::constructors::{Constructor, Member, Owner};
use super::expressions::ResolvedFields;
use super::terms::Role;
use super::{Resolved, Resolver};
use crate::base::error::Error;
use crate::base::span::Span;
use crate::base::stack::deep;
use crate::ir::view;
use crate::kernel::certificate::{self, Head, NameId, TermId, TypeId};
use crate::syntax::tree::{Binding, Field, Name, Parameter, Path, Pattern, PatternKind, Type};
use bumpalo::Bump;

impl Resolver<'_> {
    /// A pattern whose variables come into scope at once.
    pub(super) fn binding_pattern(&mut self, pattern: &Pattern) -> Resolved<TermId> {
        let count: usize = self.pattern_variables.len();
        let term: TermId = self.pattern(pattern)?;
        self.bind_pattern_variables(count);
        Ok(term)
    }

    pub(super) fn pattern(&mut self, pattern: &Pattern) -> Resolved<TermId> {
        let span: Span = pattern.span;
        deep(|| match pattern.kind {
            PatternKind::Variable(name) => self.pattern_variable(name, span),
            PatternKind::ConstructorOrVariable(name) => self.constructor_or_variable(name, span),
            PatternKind::Wildcard => self.add_pattern(view::Pattern::Wildcard, span),
            PatternKind::Literal(text) => self.add_literal(Role::Pattern, text, span),
            PatternKind::Range { first, last } => {
                let first: TermId = self.pattern(first)?;
                let last: TermId = self.pattern(last)?;
                self.add_pattern(view::Pattern::Range { first, last }, span)
            }
            PatternKind::Construct {
                constructor,
                argument,
            } => self.constructor_pattern(constructor, argument, span),
            PatternKind::Tuple(components) => {
                let components: Vec<TermId> = self.patterns(components)?;
                self.add_pattern(view::Pattern::Tuple(&components), span)
            }
            PatternKind::List(items) => {
                let items: Vec<TermId> = self.patterns(items)?;
                self.add_list(Role::Pattern, &items, span)
            }
            PatternKind::Cons { head, tail } => {
                let head: TermId = self.pattern(head)?;
                let tail: TermId = self.pattern(tail)?;
                self.add_cons(Role::Pattern, head, tail, span)
            }
            PatternKind::Array(items) => {
                let items: Vec<TermId> = self.patterns(items)?;
                self.add_pattern(view::Pattern::Array(&items), span)
            }
            PatternKind::Record(fields) => self.record_pattern(fields, span),
            PatternKind::Or(alternatives) => {
                let alternatives: Vec<TermId> = self.patterns(alternatives)?;
                self.add_pattern(view::Pattern::Or(&alternatives), span)
            }
            PatternKind::Alias { inner, name } => self.alias_pattern(inner, name, span),
            PatternKind::Lazy(inner) => {
                let inner: TermId = self.pattern(inner)?;
                self.add_pattern(view::Pattern::Lazy(inner), span)
            }
            PatternKind::Exception(inner) => {
                let inner: TermId = self.pattern(inner)?;
                self.add_pattern(view::Pattern::Exception(inner), span)
            }
            PatternKind::Annotated { inner, ty } => {
                let inner: TermId = self.pattern(inner)?;
                let annotated: TermId = self.annotate(Role::Pattern, inner, ty)?;
                Ok(self.widen(annotated, span))
            }
            PatternKind::Open { module, inner } => {
                self.with_open(module, |resolver| resolver.pattern(inner))
            }
        })
    }

    fn patterns(&mut self, patterns: &[Pattern]) -> Resolved<Vec<TermId>> {
        let mut terms: Vec<TermId> = Vec::with_capacity(patterns.len());
        for pattern in patterns {
            terms.push(self.pattern(pattern)?);
        }
        Ok(terms)
    }

    /// `inner as name`
    fn alias_pattern(&mut self, inner: &Pattern, name: Name, span: Span) -> Resolved<TermId> {
        let inner: TermId = self.pattern(inner)?;
        let name: NameId = self.tables.name(name.text);
        self.pattern_variables.push(name);
        self.add_pattern(view::Pattern::Alias { inner, name }, span)
    }

    fn record_pattern(&mut self, fields: &[Field<Pattern>], span: Span) -> Resolved<TermId> {
        let fields: ResolvedFields = self.fields(fields, Self::pattern)?;
        let term: TermId = self.add_pattern(view::Pattern::Record(fields.view()), span)?;
        self.note_opened_type(term, fields.owner);
        self.with_qualified_type(Role::Pattern, term, fields.owner)
    }

    fn constructor_or_variable(&mut self, name: &str, span: Span) -> Resolved<TermId> {
        let path = Path::unqualified(name, span);
        match self.constructor(&path)? {
            Constructor::Variable(_) => self.pattern_variable(name, span),
            _ => self.constructor_pattern(&path, None, span),
        }
    }

    /// `Constructor argument`. As in OCaml, `_` stands for any number of arguments, even none.
    fn constructor_pattern(
        &mut self,
        path: &Path,
        argument: Option<&Pattern>,
        span: Span,
    ) -> Resolved<TermId> {
        let constructor: Member = match self.constructor(path)? {
            Constructor::Declared(constructor) => constructor,
            Constructor::Variable(name) => Member {
                name,
                owner: Owner::Implied,
            },
            Constructor::Cons => return self.prefix_cons_pattern(path, argument, span),
            Constructor::Constant => {
                if argument.is_some_and(|it| !matches!(it.kind, PatternKind::Wildcard)) {
                    let message = format!("the constructor {} takes no argument", path.name());
                    return Err(Error::ill_typed(span, message));
                }
                return self.add_constant(Role::Pattern, path.name(), span);
            }
        };
        let argument: Option<TermId> = match argument {
            Some(argument) if self.declared.takes_several_arguments(path.name()) => {
                Some(self.several_arguments(argument)?)
            }
            Some(argument) => Some(self.pattern(argument)?),
            None => None,
        };
        self.add_declared(Role::Pattern, constructor, argument, span)
    }

    /// `(::) (head, tail)`, or `(::) _`
    fn prefix_cons_pattern(
        &mut self,
        cons: &Path,
        argument: Option<&Pattern>,
        span: Span,
    ) -> Resolved<TermId> {
        let (head, tail): (&Pattern, &Pattern) = match argument.map(|it| (it, it.kind)) {
            Some((_, PatternKind::Tuple([head, tail]))) => (head, tail),
            Some((wildcard, PatternKind::Wildcard)) => (wildcard, wildcard),
            _ => return Err(unpaired_cons(cons.span)),
        };
        let head: TermId = self.pattern(head)?;
        let tail: TermId = self.pattern(tail)?;
        self.add_built_in_cons(Role::Pattern, head, tail, span)
    }

    /// The arguments of a constructor that takes several. They are no tuple, but in a pattern
    /// OCaml lets them be annotated as one. So `A (_ : int * bool)` is `A ((_ : int), (_ : bool))`.
    fn several_arguments(&mut self, argument: &Pattern) -> Resolved<TermId> {
        let PatternKind::Annotated { inner, ty } = argument.kind else {
            return self.pattern(argument);
        };
        let (PatternKind::Tuple(_) | PatternKind::Wildcard) = inner.kind else {
            return self.pattern(argument);
        };
        let written: Vec<TypeId> = self.annotation(ty)?;
        let component_types: Vec<TypeId> = match (&self.tables[written[0]], written.len()) {
            (certificate::Type::Con(Head::Tuple, components), 1) => components.to_vec(),
            (certificate::Type::Var(None), 1) => return self.pattern(inner),
            (certificate::Type::Con(..), 1) => Vec::new(),
            _ => return Err(named_arguments(ty)),
        };
        let components: Vec<Pattern> = match inner.kind {
            PatternKind::Tuple(components) => components.to_vec(),
            _ => vec![*inner; component_types.len()],
        };
        // The annotation does not fit, or is for a namesake with one argument: inference will tell.
        if components.is_empty() || components.len() != component_types.len() {
            return self.pattern(argument);
        }
        let mut terms: Vec<TermId> = Vec::new();
        for (component, component_type) in components.iter().zip(component_types) {
            let term: TermId = self.pattern(component)?;
            terms.push(self.add_annotated(Role::Pattern, term, component_type, ty.span)?);
        }
        self.add_pattern(view::Pattern::Tuple(&terms), argument.span)
    }

    /// The left side of `let Some x = …`, which was parsed as a function `Some` with a parameter.
    pub(super) fn heading_as_pattern(&mut self, binding: &Binding) -> Resolved<TermId> {
        let arena = Bump::new();
        let mut argument: Option<&Pattern> = None;
        for parameter in binding.parameters.iter().rev() {
            argument = Some(match parameter {
                Parameter::Pattern(head) => applied_pattern(head, argument, &arena)?,
                Parameter::Types { span, .. } => {
                    let message = "syntax error: `(type …)` can only be a parameter";
                    return Err(Error::syntax(*span, message));
                }
            });
        }
        self.pattern(applied_pattern(&binding.pattern, argument, &arena)?)
    }
}

fn named_arguments(ty: &Type) -> Error {
    Error::unsupported(
        ty.span,
        "a type variable for all the arguments of a constructor",
    )
}

/// `head argument`, where a name that might have been a variable is a constructor.
fn applied_pattern<'a>(
    head: &'a Pattern<'a>,
    argument: Option<&'a Pattern<'a>>,
    arena: &'a Bump,
) -> Resolved<&'a Pattern<'a>> {
    let constructor: &Path = match (head.kind, argument) {
        (PatternKind::ConstructorOrVariable(name), _) => {
            arena.alloc(Path::unqualified(name, head.span))
        }
        (_, None) => return Ok(head),
        (PatternKind::Construct { constructor, .. }, _) if constructor.span == head.span => {
            constructor
        }
        (_, Some(argument)) => return Err(head.cannot_take(argument.span)),
    };
    Ok(arena.alloc(Pattern {
        kind: PatternKind::Construct {
            constructor,
            argument,
        },
        span: argument.map_or(head.span, |it| head.span.to(it.span)),
    }))
}
