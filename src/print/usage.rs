//! What the printer must know of a whole program in order to print a part of it.
//!
//! Each answer takes a pass over a table, so it is worked out when first asked for, and kept.

use crate::ir::view::Expr;
use crate::kernel::certificate::{Binding, Certificate, NameId, TermId, TypeId};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cell::OnceCell;

/// How a certificate uses its names and its annotations' variables.
pub(super) struct Usage<'c> {
    certificate: &'c Certificate,
    constants: OnceCell<FxHashSet<NameId>>,
    annotation_counts: OnceCell<FxHashMap<TypeId, usize>>,
    quantified: OnceCell<FxHashSet<TypeId>>,
}

impl<'c> Usage<'c> {
    pub fn new(certificate: &'c Certificate) -> Self {
        Self {
            certificate,
            constants: OnceCell::new(),
            annotation_counts: OnceCell::new(),
            quantified: OnceCell::new(),
        }
    }

    /// Whether only the prelude binds a name.
    pub fn is_constant(&self, name: NameId) -> bool {
        self.constants
            .get_or_init(|| self.find_constants())
            .contains(&name)
    }

    /// How many annotations mention a variable.
    pub fn annotation_count(&self, variable: TypeId) -> usize {
        let counts = self
            .annotation_counts
            .get_or_init(|| self.count_annotations());
        counts.get(&variable).copied().unwrap_or(0)
    }

    /// Whether a term binds a variable with a written `∀` or `∃`.
    pub fn is_quantified_by_term(&self, variable: TypeId) -> bool {
        self.quantified
            .get_or_init(|| self.find_quantified())
            .contains(&variable)
    }

    fn find_constants(&self) -> FxHashSet<NameId> {
        let mut constants: FxHashSet<NameId> = FxHashSet::default();
        for context in &self.certificate.contexts {
            if let Binding::Constant(name, _) = context.binding {
                constants.insert(name);
            }
        }
        for context in &self.certificate.contexts {
            if let Binding::Variable(name, _) = context.binding {
                constants.remove(&name);
            }
        }
        constants
    }

    fn count_annotations(&self) -> FxHashMap<TypeId, usize> {
        let mut counts: FxHashMap<TypeId, usize> = FxHashMap::default();
        for expr in self.expressions() {
            let Expr::Annotated { ty, .. } = expr else {
                continue;
            };
            for variable in self.certificate.variables_of(&[ty]) {
                *counts.entry(variable).or_default() += 1;
            }
        }
        counts
    }

    fn find_quantified(&self) -> FxHashSet<TypeId> {
        let mut quantified: FxHashSet<TypeId> = FxHashSet::default();
        for expr in self.expressions() {
            if let Expr::Rigid { variables, .. }
            | Expr::Exists {
                variables,
                is_implicit: false,
                ..
            } = expr
            {
                quantified.extend(variables);
            }
        }
        quantified
    }

    /// Every term that reads as an expression, which an annotated pattern does too.
    fn expressions(&self) -> impl Iterator<Item = Expr<'c>> {
        let terms = (0..self.certificate.terms.len() as u32).map(TermId);
        terms.filter_map(|term| self.certificate.as_expr(term))
    }
}
