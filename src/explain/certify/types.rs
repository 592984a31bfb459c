//! Carries the types that an algorithm found over into the program's own tables.

use crate::base::stack::deep;
use crate::explain::findings::Findings;
use crate::ir::Tables;
use crate::ir::substitution::Substituter;
use crate::kernel::certificate::{Type, TypeId};
use rustc_hash::FxHashMap;

/// The run's tables are full of scratch rows, which no certificate should carry. So the certificate
/// grows from the program's tables, and takes only the solved types that it needs.
pub(super) struct TypeImporter<'r> {
    scratch: &'r mut Tables,
    solution: Substituter,
    /// The number of rows that both tables had from the start.
    shared_rows: usize,
    /// What each solved row became. Without it, one variable would become several.
    copies: FxHashMap<TypeId, TypeId>,
}

impl<'r> TypeImporter<'r> {
    pub fn new(scratch: &'r mut Tables, findings: &Findings, target: &Tables) -> Self {
        Self {
            scratch,
            solution: findings.substituter(),
            shared_rows: target.types.len(),
            copies: FxHashMap::default(),
        }
    }

    /// A type of the run, solved, as a row of `target`.
    pub fn import(&mut self, target: &mut Tables, ty: TypeId) -> TypeId {
        let solved: TypeId = self.solution.apply(self.scratch, ty);
        self.copy(target, solved)
    }

    fn copy(&mut self, target: &mut Tables, ty: TypeId) -> TypeId {
        if let Some(&known) = self.copies.get(&ty) {
            return known;
        }
        let copy: TypeId = deep(|| match self.scratch[ty].clone() {
            Type::Var(_) if ty.row() < self.shared_rows => ty,
            Type::Var(_) => target.variable(None),
            Type::Con(head, mut arguments) => {
                for argument in &mut arguments {
                    *argument = self.copy(target, *argument);
                }
                target.con(head, arguments)
            }
            // Only an assumption has a scheme that comes this way, so its quantifiers are shared.
            Type::Forall(quantifiers, body) => {
                let body: TypeId = self.copy(target, body);
                target.forall(quantifiers.into(), body)
            }
        });
        self.copies.insert(ty, copy);
        copy
    }
}
