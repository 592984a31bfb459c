//! Tuples, lists, arrays and `lazy`, whose rules are the same for expressions and for patterns.

use super::Inference;
use super::recursion::RecursiveArray;
use crate::infer::derivation::TypeSoFar;
use crate::infer::errors::Inferred;
use crate::infer::expected::{Expected, Reason};
use crate::infer::types::{Ty, TyList};
use crate::kernel::certificate::{Head, TermId};

/// The type of a term whose parts are about to be typed.
struct Collection {
    ty: Ty,
    arguments: TyList,
    /// Why its parts are expected to have those arguments as their types.
    reason: Reason,
}

impl Inference<'_, '_> {
    /// Γ ⊢ eᵢ : τᵢ gives Γ ⊢ (e₁, …, eₙ) : τ₁ × … × τₙ.
    pub(super) fn infer_tuple(
        &mut self,
        term: TermId,
        components: &[TermId],
        expected: Expected,
    ) -> Inferred<Ty> {
        let tuple = self.begin_collection(term, Head::Tuple, components.len(), expected)?;
        for (position, &component) in components.iter().enumerate() {
            let ty: Ty = self.types.item(tuple.arguments, position);
            self.infer_part(component, Expected::because(ty, tuple.reason))?;
        }
        Ok(self.conclude(tuple.ty))
    }

    /// Γ ⊢ eᵢ : τ gives Γ ⊢ [e₁; …; eₙ] : τ list. It is the same for an array, and for `lazy e`
    /// with its one item.
    pub(super) fn infer_items(
        &mut self,
        term: TermId,
        head: Head,
        items: &[TermId],
        expected: Expected,
    ) -> Inferred<Ty> {
        let collection: Collection = self.begin_collection(term, head, 1, expected)?;
        if let [first, others @ ..] = items {
            let like_first: Expected = self.infer_first_item(*first, &collection)?;
            for &item in others {
                self.infer_part(item, like_first)?;
            }
        }
        Ok(self.conclude(collection.ty))
    }

    /// An array is typed as a list is. If it holds a value that its `let rec` is
    /// defining, `check_recursive_arrays` later requires that its elements cannot be floats.
    pub(super) fn infer_array(
        &mut self,
        term: TermId,
        items: &[TermId],
        expected: Expected,
    ) -> Inferred<Ty> {
        let ty: Ty = self.infer_items(term, Head::Array, items, expected)?;
        if self.program.notes.boxed_arrays.contains_key(&term)
            && let Some(arguments) = self.types.arguments(ty, Head::Array)
        {
            let element: Ty = self.types.item(arguments, 0);
            self.recursive_arrays.push(RecursiveArray { term, element });
        }
        Ok(ty)
    }

    /// Γ ⊢ h : τ and Γ ⊢ t : τ list give Γ ⊢ h :: t : τ list.
    pub(super) fn infer_cons(
        &mut self,
        term: TermId,
        head: TermId,
        tail: TermId,
        expected: Expected,
    ) -> Inferred<Ty> {
        let list: Collection = self.begin_collection(term, Head::List, 1, expected)?;
        let like_head: Expected = self.infer_first_item(head, &list)?;
        self.infer_part(tail, like_head.for_part(list.ty))?;
        Ok(self.conclude(list.ty))
    }

    fn infer_first_item(&mut self, item: TermId, collection: &Collection) -> Inferred<Expected> {
        let element: Ty = self.types.item(collection.arguments, 0);
        self.infer_first_of_several(item, Expected::because(element, collection.reason))
    }

    fn begin_collection(
        &mut self,
        term: TermId,
        head: Head,
        argument_count: usize,
        expected: Expected,
    ) -> Inferred<Collection> {
        self.begin_form(term, expected);
        // An expectation that says nothing of the whole cannot be blamed for an error in a part.
        let reason: Reason = if self.is_informative(expected) {
            expected.reason()
        } else {
            Reason::Unstated
        };
        let constructed = self.expect_constructed(term, head, argument_count, expected)?;
        self.derivation
            .set_type_so_far(TypeSoFar::Known(constructed.ty));
        Ok(Collection {
            ty: constructed.ty,
            arguments: constructed.arguments,
            reason,
        })
    }
}
