//! Finds where each variable of an annotation is bound, if no quantifier binds it.
//!
//! A scope is a top-level phrase or, in some languages, the definitions of any `let`. A variable
//! belongs to the outermost scope in which it stands outside any inner one. The walk meets the
//! variable in an inner scope first as often as not, so a scope that claims a variable takes it
//! away from those inside it that are finished already.

use super::{Resolved, Resolver};
use crate::ir::view::{Definitions, Expr};
use crate::kernel::certificate::{TermId, TypeId};
use crate::syntax::tree::Expression;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(super) struct ImplicitScopes {
    /// The scopes around the place being resolved, the innermost last.
    open: Vec<OpenScope>,
    /// The variables of all those.
    claimed: FxHashSet<TypeId>,
    /// For each variable, the finished terms of this phrase that bind it, in order.
    binders: FxHashMap<TypeId, Vec<TermId>>,
}

#[derive(Default)]
struct OpenScope {
    /// The terms from this row on are inside it.
    first_term: usize,
    variables: Vec<TypeId>,
}

impl ImplicitScopes {
    pub fn is_claimed(&self, variable: TypeId) -> bool {
        self.claimed.contains(&variable)
    }

    /// Ends the innermost scope, and gives its variables.
    pub fn leave(&mut self) -> Vec<TypeId> {
        let mut variables: Vec<TypeId> = self.open.pop().unwrap_or_default().variables;
        for variable in &variables {
            self.claimed.remove(variable);
        }
        variables.sort_unstable();
        variables
    }

    pub fn note_binder(&mut self, term: TermId, variables: &[TypeId]) {
        for variable in variables {
            self.binders.entry(*variable).or_default().push(term);
        }
    }

    /// Gives a variable to the innermost scope, unless one around it has it. Returns the terms that
    /// must give it up.
    fn claim(&mut self, variable: TypeId) -> Vec<TermId> {
        let Some(scope) = self.open.last_mut() else {
            return Vec::new();
        };
        if !self.claimed.insert(variable) {
            return Vec::new();
        }
        scope.variables.push(variable);
        let binders: &mut Vec<TermId> = self.binders.entry(variable).or_default();
        binders.split_off(binders.partition_point(|term| term.row() < scope.first_term))
    }
}

impl Resolver<'_> {
    /// One name is one variable throughout a phrase, and another in the next.
    pub(super) fn begin_phrase(&mut self) {
        self.types.implicit.clear();
        self.implicit_scopes.binders.clear();
    }

    pub(super) fn enter_implicit_scope(&mut self) {
        self.implicit_scopes.open.push(OpenScope {
            first_term: self.tables.terms.len(),
            variables: Vec::new(),
        });
    }

    /// An expression that is the scope of its own variables.
    pub(super) fn in_implicit_scope(&mut self, expression: &Expression) -> Resolved<TermId> {
        self.enter_implicit_scope();
        let body: TermId = self.expression(expression)?;
        let variables: Vec<TypeId> = self.implicit_scopes.leave();
        self.add_implicit_exists(&variables, body)
    }

    /// `∃ variables. body`, or the body alone if there are none.
    pub(super) fn add_implicit_exists(
        &mut self,
        variables: &[TypeId],
        body: TermId,
    ) -> Resolved<TermId> {
        if variables.is_empty() {
            return Ok(body);
        }
        let exists = Expr::Exists {
            variables,
            body,
            is_implicit: true,
        };
        let term: TermId = self.add_expr(exists, self.span(body))?;
        self.implicit_scopes.note_binder(term, variables);
        Ok(term)
    }

    /// Notes a use of a variable that no quantifier binds.
    pub(super) fn claim_variable(&mut self, variable: TypeId) {
        for binder in self.implicit_scopes.claim(variable) {
            self.unbind(binder, variable);
        }
    }

    /// Takes a variable from among those that a finished term binds.
    fn unbind(&mut self, binder: TermId, variable: TypeId) {
        let without = |variables: &[TypeId]| -> Vec<TypeId> {
            let others = variables.iter().filter(|other| **other != variable);
            others.copied().collect()
        };
        match self.tables.expr(binder) {
            Expr::Exists {
                variables, body, ..
            } => {
                let variables: &[TypeId] = &without(variables);
                self.tables.add_expr(Expr::Exists {
                    variables,
                    body,
                    is_implicit: true,
                });
            }
            Expr::Let { definitions, body } => {
                let pairs: Vec<[TermId; 2]> = definitions.pairs.to_vec();
                let definitions = Definitions {
                    is_recursive: definitions.is_recursive,
                    variables: &without(definitions.variables),
                    pairs: &pairs,
                };
                self.tables.add_expr(Expr::Let { definitions, body });
            }
            _ => return,
        }
        // The new term takes the row of the old one, to which other terms refer.
        self.tables.terms.swap_remove(binder.row());
    }
}
