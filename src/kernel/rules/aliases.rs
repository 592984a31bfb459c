//! The type of `x` in `p as x`, which may be more general than that of the value matched.
//!
//! Whatever matches `None as x` is `None`, and `None` has every option type. OCaml gives `x` all
//! of them, so the step for an alias may have a second derivation for `p`, and `x` then has the
//! type of that one. This is sound if the two derivations agree wherever `p` does not spell the
//! value out: the value could then be rebuilt, from the same pieces, at the new type.

use crate::kernel::certificate::{Form, NameId, Step, StepId, TypeId};
use crate::kernel::checker::Checker;
use crate::kernel::violation::{Checked, Violation, ensure, same_type};
use crate::kernel::work::STORED_VARIABLE;

/// Two checked derivations for one pattern, or for one of its parts.
#[derive(Clone, Copy)]
struct Retyping<'c> {
    original: &'c Step,
    retyped: &'c Step,
}

impl<'c> Checker<'c> {
    /// Compares two derivations for one pattern. Returns the variables of the types that they had
    /// to agree on, which tie the alias to the value matched.
    pub(super) fn check_retyping(
        &mut self,
        original: StepId,
        retyped: StepId,
    ) -> Checked<Vec<TypeId>> {
        let mut agreed_types: Vec<TypeId> = Vec::new();
        let mut pending: Vec<Retyping> = vec![self.retyping(original, retyped)];
        while let Some(pair) = pending.pop() {
            self.spend(1)?;
            let Retyping { original, retyped } = pair;
            match &self.certificate[original.term].form {
                Form::Tuple | Form::List | Form::Cons | Form::Or | Form::As(_) | Form::Annot(_) => {
                    pending.extend(self.parts_of(pair));
                }
                Form::Construct(name) if !self.certificate.is_exn(original.ty) => {
                    // Two types may each have a constructor of this name.
                    let declaration = self.find_member(original.ty, *name)?.declaration;
                    ensure(
                        declaration == self.find_member(retyped.ty, *name)?.declaration,
                        Violation::Mismatch {
                            needed: original.ty,
                            found: retyped.ty,
                        },
                    )?;
                    pending.extend(self.parts_of(pair));
                }
                Form::Record(fields) => {
                    agreed_types.extend(self.check_retyped_record(pair, fields, &mut pending)?)
                }
                // Everything else keeps its type. A variable or `_` says nothing of the value, a
                // literal has only one type, and the contents of an array or a `lazy` can change.
                _ => {
                    same_type(original.ty, retyped.ty)?;
                    agreed_types.push(original.ty);
                }
            }
        }
        let tied_variables: Vec<TypeId> = self.types.variables(&agreed_types)?;
        self.spend(STORED_VARIABLE * tied_variables.len())?;
        Ok(tied_variables)
    }

    /// A record pattern spells out only the immutable fields that it writes, and those go to
    /// `pending`. Returns the arguments of the record's type on which the other fields depend.
    fn check_retyped_record(
        &mut self,
        pair: Retyping<'c>,
        fields: &[NameId],
        pending: &mut Vec<Retyping<'c>>,
    ) -> Checked<Vec<TypeId>> {
        let record_type: TypeId = pair.original.ty;
        let mut kept_fields: Vec<TypeId> = self.omitted_field_types(record_type, fields)?;
        for (name, part) in fields.iter().zip(self.parts_of(pair)) {
            let field = self.find_member(record_type, *name)?.member;
            if field.mutable {
                kept_fields.extend(&field.types);
            } else {
                pending.push(part);
            }
        }
        self.check_fields_keep_their_types(record_type, pair.retyped.ty, fields[0], &kept_fields)
    }

    fn retyping(&self, original: StepId, retyped: StepId) -> Retyping<'c> {
        Retyping {
            original: &self.certificate[original],
            retyped: &self.certificate[retyped],
        }
    }

    /// The two derivations for each part of a pattern.
    fn parts_of(&self, pair: Retyping<'c>) -> Vec<Retyping<'c>> {
        // An alias inside may have a second premise, which is about no part of its own.
        let count: usize = self.certificate[pair.original.term].parts.len();
        let premises = pair
            .original
            .premises
            .iter()
            .zip(&pair.retyped.premises)
            .take(count);
        premises
            .map(|(original, retyped)| self.retyping(*original, *retyped))
            .collect()
    }
}
