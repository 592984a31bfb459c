//! Opening and closing a `∀`.
//!
//! A variable of Δ is numbered from the outside and a variable of a `∀` from the inside, so neither
//! operation renumbers anything, and neither can capture a variable.

use super::Builder;
use crate::base::error::Error;
use crate::base::stack::deep;
use crate::kernel::certificate::TypeId;
use crate::kernel::system_f::certificate::Head;
use crate::kernel::system_f::types::Facts;
use rustc_hash::FxHashMap;

/// What is replaced, and by what.
#[derive(Clone, Copy)]
enum Replacement {
    /// The variable of the `∀` that was taken off, by a type.
    BoundByType(TypeId),
    /// The last variable of Δ, which has this level, by that of a new `∀`.
    FreeByBound { level: u32 },
}

/// One substitution under way.
struct Substitution<'b> {
    builder: &'b mut Builder,
    replacement: Replacement,
    /// The image of each row under so many `∀`. Without it a shared type would be walked as a tree.
    images: FxHashMap<(TypeId, u32), TypeId>,
}

impl Builder {
    /// τ[argument/α], given the `body` τ of ∀α. τ.
    pub(super) fn instantiate(&mut self, body: TypeId, argument: TypeId) -> Result<TypeId, Error> {
        Substitution::new(self, Replacement::BoundByType(argument)).image(body, 0)
    }

    /// The body of ∀α. `ty`, where α is the last variable of Δ and has this level.
    pub(super) fn abstract_over(&mut self, level: u32, ty: TypeId) -> Result<TypeId, Error> {
        Substitution::new(self, Replacement::FreeByBound { level }).image(ty, 0)
    }
}

impl<'b> Substitution<'b> {
    fn new(builder: &'b mut Builder, replacement: Replacement) -> Self {
        Self {
            builder,
            replacement,
            images: FxHashMap::default(),
        }
    }

    /// The image of a part that lies under `binders` of the type's own `∀`.
    fn image(&mut self, ty: TypeId, binders: u32) -> Result<TypeId, Error> {
        if !self.mentions_variable(ty, binders) {
            return Ok(ty);
        }
        let (head, arguments) = self.builder.certificate.ty(ty);
        match (self.replacement, head) {
            (Replacement::BoundByType(argument), Head::Bound(_)) => return Ok(argument),
            (Replacement::FreeByBound { .. }, Head::Free(_)) => {
                return self.builder.ty(Head::Bound(binders), []);
            }
            _ => {}
        }
        if let Some(&image) = self.images.get(&(ty, binders)) {
            return Ok(image);
        }
        let binders_inside: u32 = binders + u32::from(matches!(head, Head::Forall(_)));
        let mut arguments: Vec<TypeId> = arguments.to_vec();
        for argument in &mut arguments {
            *argument = deep(|| self.image(*argument, binders_inside))?;
        }
        let image: TypeId = self.builder.ty(head, arguments)?;
        self.images.insert((ty, binders), image);
        Ok(image)
    }

    /// The variable replaced is the farthest that the whole type can mention, so a part has it
    /// exactly when the part reaches that far.
    fn mentions_variable(&self, ty: TypeId, binders: u32) -> bool {
        let Facts { free, loose, .. } = self.builder.table.facts[ty.row()];
        match self.replacement {
            Replacement::BoundByType(_) => loose > u64::from(binders),
            Replacement::FreeByBound { level } => free > u64::from(level),
        }
    }
}
