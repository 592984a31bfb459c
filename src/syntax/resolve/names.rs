//! Looks up values, constructors and fields, through paths and `open`.

use super::scope::Meaning;
use super::{Resolved, Resolver};
use crate::base::span::Span;
use crate::ir::view::{Expr, Pattern};
use crate::kernel::certificate::{Binding, DataId, NameId, TermId, TypeId};
use crate::syntax::prelude::{ModuleId, Namespace, Query};
use crate::syntax::tree::{Name, Path, Primitive};

/// What a name that is used stands for.
pub(super) struct Found {
    /// The name by which the certificate knows it.
    pub name: NameId,
    pub origin: Origin,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Origin {
    /// It exists nowhere.
    Unbound,
    Program(Meaning),
    /// The assumptions have it, from the prelude.
    Prelude(Option<Primitive>),
    /// A constructor or a field of this type of the prelude.
    PreludeMember(DataId),
    BuiltInConstructor,
}

impl Resolver<'_> {
    /// What a name means, without adding it to the tables.
    pub(super) fn meaning_of(&self, namespace: Namespace, text: &str) -> Meaning {
        let name: Option<NameId> = self.tables.find_name(text);
        name.map_or(Meaning::Standard, |it| self.scope.meaning(namespace, it))
    }

    /// Looks up a value, a constructor or a field. One of the prelude's is imported.
    pub(super) fn look_up(&mut self, namespace: Namespace, path: &Path) -> Resolved<Found> {
        let name: NameId = self.tables.name(path.text);
        let found = |origin: Origin| Ok(Found { name, origin });
        let module: Option<ModuleId> = match self.scope.meaning(namespace, name) {
            Meaning::Opened(module) => Some(module),
            Meaning::Standard => {
                if namespace == Namespace::Value
                    && let Some(primitive) = self.imports.values.get(&name)
                    && path.module().is_none_or(|it| self.parent_of(it).is_none())
                {
                    return found(Origin::Prelude(*primitive));
                }
                self.module_of(path)?
            }
            meaning => return found(Origin::Program(meaning)),
        };
        let query = Query {
            module,
            namespace,
            name: path.name(),
            span: path.span,
        };
        match self.policy.prelude.find(query)? {
            Some(standard) => self.import(standard, query),
            None => found(Origin::Unbound),
        }
    }

    /// The opened module in which the path of a module begins.
    fn parent_of(&self, module_path: &str) -> Option<ModuleId> {
        let first: &str = module_path.split('.').next()?;
        match self.meaning_of(Namespace::Module, first) {
            Meaning::Opened(parent) => Some(parent),
            _ => None,
        }
    }

    fn module(&self, path: Name) -> Resolved<ModuleId> {
        self.policy.prelude.module(self.parent_of(path.text), path)
    }

    /// The module that a path names before its last name.
    pub(super) fn module_of(&self, path: &Path) -> Resolved<Option<ModuleId>> {
        let Some(text) = path.module() else {
            return Ok(None);
        };
        let span: Span = path.span;
        self.module(Name { text, span }).map(Some)
    }

    /// Brings the names of a module into scope.
    pub(super) fn open(&mut self, path: Name) -> Resolved<()> {
        let module: ModuleId = self.module(path)?;
        for export in self.policy.prelude.exports(module, path.span)? {
            let name: NameId = self.tables.name(export.name);
            let is_visible: bool = export.is_pervasive
                && self.scope.meaning(export.namespace, name) == Meaning::Standard;
            // What is visible already keeps its short name in the certificate.
            if !is_visible {
                self.scope
                    .bind(export.namespace, name, Meaning::Opened(module));
            }
        }
        Ok(())
    }

    /// Resolves something with a module opened around it.
    pub(super) fn with_open(
        &mut self,
        module: Name,
        resolve: impl FnOnce(&mut Self) -> Resolved<TermId>,
    ) -> Resolved<TermId> {
        let mark: usize = self.scope.mark();
        self.open(module)?;
        let term: TermId = resolve(self)?;
        self.scope.leave(mark);
        Ok(term)
    }

    /// A variable in an expression. Under `--open`, an unknown one becomes an assumption.
    pub(super) fn variable(&mut self, path: &Path, span: Span) -> Resolved<TermId> {
        let Found { name, origin } = self.look_up(Namespace::Value, path)?;
        let term: TermId = self.add_expr(Expr::Variable(name), span)?;
        match origin {
            Origin::Unbound if self.options.open => {
                let unknown: TypeId = self.tables.variable(None);
                self.add_assumption(Binding::Variable(name, unknown));
                self.scope
                    .bind_outermost(Namespace::Value, name, Meaning::Variable);
            }
            Origin::Prelude(Some(primitive)) | Origin::Program(Meaning::Primitive(primitive)) => {
                self.primitives.insert(term, primitive);
            }
            _ => {}
        }
        Ok(term)
    }

    /// A variable in a pattern. It waits for [`Self::bind_pattern_variables`].
    pub(super) fn pattern_variable(&mut self, text: &str, span: Span) -> Resolved<TermId> {
        let name: NameId = self.tables.name(text);
        self.pattern_variables.push(name);
        self.add_pattern(Pattern::Variable(name), span)
    }

    /// Brings into scope the pattern variables that have been met since there were `count`.
    pub(super) fn bind_pattern_variables(&mut self, count: usize) {
        for name in self.pattern_variables.drain(count..) {
            self.scope.bind(Namespace::Value, name, Meaning::Variable);
        }
    }
}
