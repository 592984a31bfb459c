//! Substitution in types that may be shared or cyclic, and the tying of a type to itself.
//!
//! Two cyclic types may be equal and yet be different rows; `infer::minimal` merges them.

use super::Tables;
use crate::base::error::Error;
use crate::base::span::Span;
use crate::base::stack::deep;
use crate::kernel::certificate::{Type, TypeId};
use rustc_hash::FxHashMap;

/// The image of each row visited. One that is still being built has none, until it meets itself.
type Images = FxHashMap<TypeId, Option<TypeId>>;

impl Tables {
    /// `ty[to/from]`, visiting each shared row once.
    pub fn replaced(&mut self, ty: TypeId, from: &[TypeId], to: &[TypeId]) -> TypeId {
        let pairs = from.iter().copied().zip(to.iter().copied().map(Some));
        if from.is_empty() {
            ty
        } else {
            self.image(ty, &mut pairs.collect())
        }
    }

    fn image(&mut self, ty: TypeId, images: &mut Images) -> TypeId {
        if let Some(image) = images.get_mut(&ty) {
            return *image.get_or_insert_with(|| self.variable(None));
        }
        let Type::Con(head, arguments) = self[ty].clone() else {
            return ty;
        };
        images.insert(ty, None);
        let each = arguments.iter().map(|a| deep(|| self.image(*a, images)));
        let arguments: Box<[TypeId]> = each.collect();
        if let Some(reserved) = images[&ty] {
            self.types[reserved.row()] = Type::Con(head, arguments);
            return reserved;
        }
        let image: TypeId = self.con(head, arguments);
        images.insert(ty, Some(image));
        image
    }

    /// `μ variable. body`, which is written at `span`.
    pub fn knot(&mut self, variable: TypeId, body: TypeId, span: Span) -> Result<TypeId, Error> {
        if !self.variables_of(&[body]).contains(&variable) {
            return Ok(body);
        }
        if !self.system.recursive_types || variable == body {
            let error = Error::ill_typed(span, "this type contains itself");
            return Err(
                error.note("with --recursive-types, a type may contain itself under a constructor")
            );
        }
        let reserved: TypeId = self.variable(None);
        let body: TypeId = self.replaced(body, &[variable], &[reserved]);
        self.types[reserved.row()] = self[body].clone();
        Ok(reserved)
    }
}
