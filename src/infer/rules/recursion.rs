//! `let rec`: the types that its variables have while their own definitions are being typed.

use super::Inference;
use super::annotations::Declared;
use crate::base::error::Error;
use crate::base::stack::deep;
use crate::infer::errors::{Inferred, Problem, TypeError};
use crate::infer::expected::{Expected, Reason};
use crate::infer::types::schemes::Scheme;
use crate::infer::types::unification::Clash;
use crate::infer::types::{Level, Ty};
use crate::ir::view::{Definition, Definitions, Expr, Pattern};
use crate::kernel::certificate::{Generalization, Head, Kind, TermId, Type, TypeId};

/// What is assumed of a variable of a `let rec` before its definition is typed.
enum Announcement {
    /// Its annotation gives it a scheme, so its recursive uses may have different types.
    Polymorphic(Declared),
    /// All its recursive uses have this type, and so has its value.
    Monomorphic { ty: Ty, reason: Reason },
}

/// An array in a `let rec` that holds one of the values being defined.
pub(super) struct RecursiveArray {
    pub term: TermId,
    pub element: Ty,
}

impl Inference<'_, '_> {
    /// Γ, x̄ : σ̄ ⊢ eᵢ : σᵢ for each definition `xᵢ = eᵢ`. It leaves the x̄ in the context, and adds
    /// them to the pattern variables too.
    pub(super) fn infer_recursive_definitions(
        &mut self,
        definitions: Definitions,
        level: Level,
    ) -> Inferred {
        let group_level: Level = self.types.next_level();
        let mut announcements: Vec<Announcement> = Vec::with_capacity(definitions.iter().len());
        for definition in definitions.iter() {
            announcements.push(self.announce(definition, group_level)?);
        }
        for (definition, announcement) in definitions.iter().zip(&announcements) {
            self.infer_announced(definition.value, announcement)
                .map_err(|error| self.blame_shared_rigid(error, definitions, &announcements))?;
            self.restrict_definition(level)?;
        }
        Ok(())
    }

    /// Binds the variable of one definition.
    fn announce(&mut self, definition: Definition, level: Level) -> Inferred<Announcement> {
        let Definition { pattern, value } = definition;
        let Pattern::Variable(name) = self.tables.pattern(pattern) else {
            unreachable!("the front ends let `let rec` define only variables");
        };
        let declared: Option<Declared> = match self.tables.system.generalization {
            Generalization::Never => None,
            _ => self.declare(value, level)?,
        };
        let announcement: Announcement = match declared {
            Some(declared) => Announcement::Polymorphic(declared),
            None => self.announce_monomorphic(definition, level)?,
        };
        let scheme: Scheme = match announcement {
            Announcement::Polymorphic(ref declared) => declared.scheme,
            Announcement::Monomorphic { ty, .. } => ty.into(),
        };
        self.context.bind(name, scheme);
        self.add_pattern_variable(pattern, name, scheme);
        Ok(announcement)
    }

    fn announce_monomorphic(
        &mut self,
        definition: Definition,
        level: Level,
    ) -> Inferred<Announcement> {
        let Definition { pattern, value } = definition;
        let annotated: Option<Ty> = match self.annotation_of_pattern(value) {
            Some(annotation) => Some(self.convert(annotation.written)?),
            None => self.approximate(value)?,
        };
        let (ty, reason) = match annotated {
            Some(ty) => (ty, Reason::AnnotatedRecursion(pattern)),
            None => (self.types.fresh(), Reason::Recursion(pattern)),
        };
        // The type must be older than the rigid variables of the group's other definitions, or
        // they could escape into it unnoticed.
        self.weaken(pattern, ty, level)?;
        Ok(Announcement::Monomorphic { ty, reason })
    }

    fn infer_announced(&mut self, value: TermId, announcement: &Announcement) -> Inferred {
        match *announcement {
            Announcement::Polymorphic(ref declared) => {
                self.infer_declared(declared)?;
            }
            Announcement::Monomorphic { ty, reason } => {
                self.infer(value, Expected::because(ty, reason))?;
            }
        }
        Ok(())
    }

    /// What the annotations on the results of a term say of its type, without typing the term.
    ///
    /// This is OCaml's `type_approx`. It lets `let rec f x : t = … (f y).a …` choose the field by
    /// `t`. Arrows and tuples alone choose nothing, so without an annotation there is no answer.
    fn approximate(&mut self, term: TermId) -> Inferred<Option<Ty>> {
        let tables = self.tables;
        let first_body = |cases: &[TermId]| tables.case(cases[0]).body;
        deep(|| match self.tables.expr(term) {
            Expr::Annotated { inner, ty } => self.approximate_annotated(inner, ty).map(Some),
            Expr::Lambda { body, .. } => self.approximate_function(body),
            Expr::Function { cases } => self.approximate_function(first_body(cases)),
            Expr::Tuple(components) => self.approximate_tuple(components),
            Expr::Match { cases, .. } => self.approximate(first_body(cases)),
            Expr::Let { body, .. } | Expr::Try { body, .. } | Expr::Exists { body, .. } => {
                self.approximate(body)
            }
            Expr::If { then_branch, .. } => self.approximate(then_branch),
            Expr::Sequence { second, .. } => self.approximate(second),
            _ => Ok(None),
        })
    }

    fn approximate_annotated(&mut self, inner: TermId, written: TypeId) -> Inferred<Ty> {
        let ty: Ty = self.approximate_written(written)?;
        if let Some(inner_type) = self.approximate(inner)? {
            // A clash is met again when the term is typed, with a derivation to show for it.
            if let Err(Clash::Limit(limit)) = self.types.unify(inner_type, ty) {
                return Err(limit.into());
            }
        }
        Ok(ty)
    }

    fn approximate_function(&mut self, body: TermId) -> Inferred<Option<Ty>> {
        let result: Option<Ty> = self.approximate(body)?;
        Ok(result.map(|result| self.arrow_from_unknown(result)))
    }

    fn approximate_tuple(&mut self, components: &[TermId]) -> Inferred<Option<Ty>> {
        let mut approximations: Vec<Option<Ty>> = Vec::with_capacity(components.len());
        for &component in components {
            approximations.push(self.approximate(component)?);
        }
        if approximations.iter().all(Option::is_none) {
            return Ok(None);
        }
        let or_unknown = |ty: Option<Ty>| ty.unwrap_or_else(|| self.types.fresh());
        let types: Vec<Ty> = approximations.into_iter().map(or_unknown).collect();
        Ok(Some(self.types.construct(Head::Tuple, &types).ty))
    }

    /// Of an annotation `a -> b -> r`, OCaml's approximation keeps only `_ -> _ -> r`.
    fn approximate_written(&mut self, written: TypeId) -> Inferred<Ty> {
        // A result that is no earlier row belongs to a recursive type, and would lead back here.
        if let Type::Con(Head::Arrow, ref sides) = self.tables[written]
            && let [_, result] = **sides
            && result < written
            && !self.may_be_abbreviated(written)?
        {
            let result: Ty = deep(|| self.approximate_written(result))?;
            return Ok(self.arrow_from_unknown(result));
        }
        self.convert(written)
    }

    /// OCaml keeps an abbreviation whole, even one of an arrow. The front ends expand
    /// abbreviations, so any type that one could stand for gets the benefit of the doubt.
    fn may_be_abbreviated(&mut self, written: TypeId) -> Inferred<bool> {
        for &expansion in self.members.abbreviated_arrows() {
            self.types.spend_work()?;
            let anything = |_variable: TypeId, _image: TypeId| true;
            if self
                .tables
                .match_types(expansion, written, anything)
                .is_ok()
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn arrow_from_unknown(&mut self, result: Ty) -> Ty {
        let parameter: Ty = self.types.fresh();
        self.types.arrow(parameter, result)
    }

    /// OCaml stores floats in an array by value, so it must read an element that may be a float.
    /// It therefore refuses `let rec a = [| b |] and b = 1.0`, which would read `b` too early.
    /// The elements' types are final only at the end of a phrase.
    pub(super) fn check_recursive_arrays(&mut self) -> Inferred {
        for RecursiveArray { term, element } in std::mem::take(&mut self.recursive_arrays) {
            if self.may_be_float(element) {
                let refusal: Error = self.program.notes.boxed_arrays[&term].clone();
                return Err(TypeError::at(term, Problem::Refused(refusal)));
            }
        }
        Ok(())
    }

    fn may_be_float(&self, ty: Ty) -> bool {
        match self.types.head(ty) {
            None | Some(Head::Float) => true,
            // Of the prelude's abstract types, `bytes` is the one that OCaml's compiler knows.
            Some(head @ Head::Data(data)) => {
                self.tables[data].kind == Kind::Abstract && self.tables.spelling(head) != "bytes"
            }
            Some(_) => false,
        }
    }

    /// OCaml lets a definition without an annotation share the rigid variables of one that has an
    /// annotation. The kernel's Rigid rule does not, so such an escape is unsupported, not wrong.
    fn blame_shared_rigid(
        &self,
        error: Box<TypeError>,
        definitions: Definitions,
        announcements: &[Announcement],
    ) -> Box<TypeError> {
        let TypeError::At {
            term,
            problem: Problem::Mismatch(ref mismatch),
        } = *error
        else {
            return error;
        };
        let Clash::EscapingRigid { variable, into } = mismatch.clash else {
            return error;
        };
        let mut escapes_within_group: bool = false;
        let mut unannotated: Option<TermId> = None;
        for (definition, announcement) in definitions.iter().zip(announcements) {
            match announcement {
                Announcement::Polymorphic(declared) => {
                    let rigid: &[Ty] = self.types.quantified_variables(declared.scheme);
                    escapes_within_group |= rigid.contains(&variable) && into == declared.level;
                }
                Announcement::Monomorphic { .. } => {
                    unannotated.get_or_insert(definition.pattern);
                }
            }
        }
        if escapes_within_group && let Some(unannotated) = unannotated {
            return TypeError::at(term, Problem::SharedRigidVariable { unannotated });
        }
        error
    }
}
