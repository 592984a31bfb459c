//! The variables of a tree: which occur, which are free, and how to replace them.
//!
//! Only [`VARIABLES`] count. The values of the standard library are in scope everywhere.

use super::parts::{Part, PartMut};
use super::{Case, Definitions, Expr, Name, Pattern, VARIABLES};

impl Part<'_> {
    /// The variables that are bound or used anywhere in it, in order of first appearance.
    pub fn variables(self) -> Vec<Name> {
        let mut names: Vec<Name> = Vec::new();
        for part in self.descendants() {
            if let Part::Expr(Expr::Variable(name) | Expr::For { index: name, .. })
            | Part::Pattern(Pattern::Variable(name) | Pattern::Alias { name, .. }) = part
                && VARIABLES.contains(name)
                && !names.contains(name)
            {
                names.push(name);
            }
        }
        names
    }

    /// The variables that a binder around it can take without capturing anything.
    pub fn unused_variables(self) -> Vec<Name> {
        let used: Vec<Name> = self.variables();
        VARIABLES
            .into_iter()
            .filter(|name| !used.contains(name))
            .collect()
    }

    /// The variables that it uses without binding them, once for each use.
    pub fn free_variables(self) -> Vec<Name> {
        let mut search = FreeVariables::default();
        search.visit(self);
        search.free
    }

    /// Whether any of these variables is free in it.
    pub fn uses_any(self, names: &[Name]) -> bool {
        self.free_variables()
            .iter()
            .any(|name| names.contains(name))
    }
}

impl Pattern {
    /// The variables that it binds.
    pub fn bound_variables(&self) -> Vec<Name> {
        Part::Pattern(self).variables()
    }
}

impl Definitions {
    /// The variables that they bind.
    pub fn bound_variables(&self) -> Vec<Name> {
        self.items
            .iter()
            .flat_map(|definition| definition.pattern.bound_variables())
            .collect()
    }
}

impl PartMut<'_> {
    /// Puts `value` for every use of `name`. It takes no notice of binders, so the result may mean
    /// something else: it is only a candidate, for the shrinker to try.
    pub fn substitute(self, name: Name, value: &Expr) {
        self.edit_all(&mut |part| {
            if let PartMut::Expr(expr) = part
                && *expr == Expr::Variable(name)
            {
                expr.clone_from(value);
            }
        });
    }

    /// Gives every variable a new name, where it is bound and where it is used.
    pub fn rename(self, new_name: impl Fn(Name) -> Name) {
        self.edit_all(&mut |part| {
            if let PartMut::Expr(Expr::Variable(name) | Expr::For { index: name, .. })
            | PartMut::Pattern(Pattern::Variable(name) | Pattern::Alias { name, .. }) = part
            {
                *name = new_name(name);
            }
        });
    }
}

/// A walk that collects the uses of variables which are not in scope.
#[derive(Default)]
struct FreeVariables {
    in_scope: Vec<Name>,
    free: Vec<Name>,
}

impl FreeVariables {
    /// Visiting definitions leaves their names in scope, for the phrases or the body that follow.
    fn visit(&mut self, part: Part) {
        match part {
            Part::Expr(expr) => {
                let outer: usize = self.in_scope.len();
                self.visit_expr(expr);
                self.in_scope.truncate(outer);
            }
            Part::Definitions(definitions) if definitions.is_recursive => {
                self.in_scope.extend(definitions.bound_variables());
                self.visit_children(part);
            }
            Part::Definitions(definitions) => {
                self.visit_children(part);
                self.in_scope.extend(definitions.bound_variables());
            }
            Part::Program(_) => self.visit_children(part),
            Part::Pattern(_) | Part::Type(_) => {}
        }
    }

    fn visit_children(&mut self, part: Part) {
        for child in part.children() {
            self.visit(child);
        }
    }

    fn visit_expr(&mut self, expr: &Expr) {
        match expr {
            Expr::Variable(name) => {
                if VARIABLES.contains(name) && !self.in_scope.contains(name) {
                    self.free.push(name);
                }
            }
            Expr::Lambda { parameter, body } => {
                self.in_scope.extend(parameter.bound_variables());
                self.visit(Part::Expr(body));
            }
            Expr::For {
                index,
                from,
                to,
                body,
            } => {
                self.visit(Part::Expr(from));
                self.visit(Part::Expr(to));
                self.in_scope.push(index);
                self.visit(Part::Expr(body));
            }
            Expr::Function { cases } => self.visit_cases(cases),
            Expr::Match {
                subject,
                cases,
                handlers,
            } => {
                self.visit(Part::Expr(subject));
                self.visit_cases(cases);
                self.visit_cases(handlers);
            }
            Expr::Try { body, handlers } => {
                self.visit(Part::Expr(body));
                self.visit_cases(handlers);
            }
            _ => self.visit_children(Part::Expr(expr)),
        }
    }

    fn visit_cases(&mut self, cases: &[Case]) {
        let outer: usize = self.in_scope.len();
        for case in cases {
            self.in_scope.extend(case.pattern.bound_variables());
            if let Some(guard) = &case.guard {
                self.visit(Part::Expr(guard));
            }
            self.visit(Part::Expr(&case.body));
            self.in_scope.truncate(outer);
        }
    }
}
