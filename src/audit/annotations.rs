//! Do the annotations of a certificate demand as much as those of the source?
//!
//! That depends on where their variables are bound. `((1 : 'a), (true : 'a))` has no type, since
//! one `'a` is bound around both. A forger could use two variables, or bind one twice, or leave it
//! unbound, which makes it a wildcard, or bind it further in, where a `let` generalises it.

use super::assumptions::rigid_variables;
use super::comparison::Comparison;
use crate::kernel::certificate::{Certificate, TypeId};
use rustc_hash::FxHashMap;

/// How the annotations of a certificate may differ from the source's.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Annotations {
    /// Only in the names of their variables.
    AsWritten,
    /// Also by having a type where the source has a variable that stands for some one type.
    MaybeSolved,
}

/// How far a binder is from the root of its phrase. The two programs are walked in step, so among
/// the binders that are in scope, those of equal depth are at the same place.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Depth(usize);

impl Depth {
    /// The depth of the rigid variables of the assumptions, around the whole program.
    pub const ASSUMPTIONS: Self = Self(0);

    pub fn deeper(self) -> Self {
        Self(self.0 + 1)
    }
}

/// What a binder says of its variables.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Quantifier {
    /// Each stands for some one type.
    Exists,
    /// Each stays a variable.
    Forall,
}

/// An annotation variable that is in scope.
struct Bound {
    depth: Depth,
    quantifier: Quantifier,
    /// What the other program has in its place, once an annotation has shown that.
    counterpart: Option<TypeId>,
}

impl Bound {
    /// Whether the other program has had nothing but `ty` in its place.
    fn always_meets(&mut self, ty: TypeId) -> bool {
        *self.counterpart.get_or_insert(ty) == ty
    }
}

/// The annotation variables that are in scope in one of the two programs.
#[derive(Default)]
pub(super) struct Scope {
    /// The bindings of each variable, the innermost last.
    bindings: FxHashMap<TypeId, Vec<Bound>>,
    /// Each variable with its depth, in the order in which they were bound.
    entered: Vec<(TypeId, Depth)>,
}

impl Scope {
    pub fn bind(&mut self, variables: &[TypeId], quantifier: Quantifier, depth: Depth) {
        for &variable in variables {
            self.entered.push((variable, depth));
            self.bindings.entry(variable).or_default().push(Bound {
                depth,
                quantifier,
                counterpart: None,
            });
        }
    }

    /// Binds a rigid variable of the assumptions, whose counterpart those may already have shown.
    fn assume(&mut self, variable: TypeId, counterpart: Option<TypeId>) {
        let bound = Bound {
            depth: Depth::ASSUMPTIONS,
            quantifier: Quantifier::Forall,
            counterpart,
        };
        self.bindings.insert(variable, vec![bound]);
    }

    /// A variable that nothing binds is a wildcard: it stands for any one type, in this annotation
    /// alone. So it is bound here.
    fn bind_wildcards(&mut self, certificate: &Certificate, annotation: TypeId, depth: Depth) {
        let mut variables: Vec<TypeId> = certificate.variables_of(&[annotation]);
        variables.retain(|variable| self.innermost(*variable).is_none());
        self.bind(&variables, Quantifier::Exists, depth);
    }

    fn innermost(&mut self, variable: TypeId) -> Option<&mut Bound> {
        self.bindings.get_mut(&variable)?.last_mut()
    }

    fn leave(&mut self, depth: Depth) {
        while let Some((variable, _)) = self.entered.pop_if(|(_, bound_at)| *bound_at >= depth) {
            self.bindings.entry(variable).or_default().pop();
        }
    }
}

/// The annotation variables of both programs, at the place that their comparison has reached.
pub(super) struct AnnotationVariables {
    annotations: Annotations,
    pub of_source: Scope,
    pub of_certificate: Scope,
}

impl AnnotationVariables {
    /// Starts from the rigid variables of the assumptions, as `comparison` has paired them.
    pub fn new(comparison: &Comparison, annotations: Annotations) -> Self {
        let mut of_source = Scope::default();
        for variable in rigid_variables(comparison.expected) {
            of_source.assume(variable, comparison.free_variables.found_for(variable));
        }
        let mut of_certificate = Scope::default();
        for variable in rigid_variables(comparison.found) {
            of_certificate.assume(variable, comparison.free_variables.expected_for(variable));
        }
        Self {
            annotations,
            of_source,
            of_certificate,
        }
    }

    /// Ends the scope of every variable that is bound at `depth` or deeper.
    pub fn leave(&mut self, depth: Depth) {
        self.of_source.leave(depth);
        self.of_certificate.leave(depth);
    }

    /// Whether the certificate's annotation `certified` may stand for the source's `written`.
    pub fn annotations_agree(
        &mut self,
        comparison: &mut Comparison,
        written: TypeId,
        certified: TypeId,
        depth: Depth,
    ) -> bool {
        let certificate: &Certificate = comparison.found;
        self.of_source
            .bind_wildcards(comparison.expected, written, depth);
        self.of_certificate
            .bind_wildcards(certificate, certified, depth);
        let agree: bool = comparison.types_match(written, certified, |variable, image| {
            self.may_stand_for(certificate, variable, image)
        });
        self.leave(depth);
        agree
    }

    /// Whether the certificate may have the type `image` where the source has `variable`.
    fn may_stand_for(
        &mut self,
        certificate: &Certificate,
        variable: TypeId,
        image: TypeId,
    ) -> bool {
        let Some(written) = self.of_source.innermost(variable) else {
            return false;
        };
        // One variable is one type throughout its scope.
        if !written.always_meets(image) {
            return false;
        }
        if self.annotations == Annotations::MaybeSolved && written.quantifier == Quantifier::Exists
        {
            // The solution must be fixed where the source binds its variable. It then serves as
            // that variable's meaning, and the derivation is one of the source too. A variable
            // that is bound further in could be generalised on the way, or be another at each use.
            return certificate.variables_of(&[image]).into_iter().all(|part| {
                let bound = self.of_certificate.innermost(part);
                bound.is_some_and(|bound| bound.depth <= written.depth)
            });
        }
        // Otherwise it must be renamed and no more. The binders at one place are of one kind, so a
        // rigid variable cannot become one that stands for `int`.
        let certified = self.of_certificate.innermost(image);
        certified.is_some_and(|bound| bound.depth == written.depth && bound.always_meets(variable))
    }
}
