//! The types of patterns, and of the names that they bind.

use super::annotations;
use super::operations::type_of_literal;
use crate::base::stack::deep;
use crate::explain::run::Run;
use crate::explain::store::TypedName;
use crate::explain::store::equation::Equation;
use crate::ir::view::Pattern;
use crate::kernel::certificate::{ContextId, Head, TermId, Type, TypeId};

/// The parameter of a function, typed.
pub(crate) struct Parameter {
    pub ty: TypeId,
    pub names: Vec<TypedName>,
    pub equations: Vec<Equation>,
    /// The context with its names added.
    pub body_context: ContextId,
}

impl Parameter {
    pub fn new(run: &mut Run, context: ContextId, pattern: TermId) -> Self {
        let mut patterns = Patterns::default();
        let ty: TypeId = patterns.add(run, context, pattern, None);
        Self {
            ty,
            body_context: run.store.bind(context, &patterns.names),
            names: patterns.names,
            equations: patterns.equations,
        }
    }
}

/// What the patterns of one binder have yielded so far.
#[derive(Default)]
pub(super) struct Patterns {
    pub names: Vec<TypedName>,
    /// What their annotations demand, where that cannot simply be read off.
    pub equations: Vec<Equation>,
}

impl Patterns {
    /// Types a pattern. A type that is `given` passes down into it, so that `λx : τ` needs no
    /// fresh variable and no equation.
    pub fn add(
        &mut self,
        run: &mut Run,
        context: ContextId,
        pattern: TermId,
        given: Option<TypeId>,
    ) -> TypeId {
        let ty: TypeId = deep(|| match run.store.tables.pattern(pattern) {
            Pattern::Wildcard => given.unwrap_or_else(|| run.store.fresh()),
            Pattern::Variable(name) => {
                let ty: TypeId = given.unwrap_or_else(|| run.store.fresh());
                self.names.push(TypedName { name, ty });
                ty
            }
            Pattern::Literal(text) => type_of_literal(&mut run.store, text),
            Pattern::Annotated { inner, ty: written } => {
                let ty: TypeId = annotations::meaning(&mut run.store, context, written);
                self.add(run, context, inner, Some(ty));
                ty
            }
            Pattern::Tuple(components) => {
                let components: Vec<TermId> = components.to_vec();
                self.add_tuple(run, context, &components, given)
            }
            other => unreachable!("the coverage check refuses {other:?}"),
        });
        if let Some(given) = given
            && given != ty
        {
            self.equations.push(Equation::new(ty, given, pattern));
        }
        run.record_type(pattern, ty);
        ty
    }

    fn add_tuple(
        &mut self,
        run: &mut Run,
        context: ContextId,
        components: &[TermId],
        given: Option<TypeId>,
    ) -> TypeId {
        let given_components: Vec<TypeId> = match given.map(|ty| &run.store.tables[ty]) {
            Some(Type::Con(Head::Tuple, types)) if types.len() == components.len() => {
                types.to_vec()
            }
            _ => Vec::new(),
        };
        let mut types: Vec<TypeId> = Vec::new();
        for (position, &component) in components.iter().enumerate() {
            let given: Option<TypeId> = given_components.get(position).copied();
            types.push(self.add(run, context, component, given));
        }
        run.store.tuple(&types)
    }
}
