//! Whether a claimed scheme is the principal one, an instance of it, or neither.

use super::Verdict;
use crate::ir::matching::Difference;
use crate::kernel::certificate::{Certificate, Type, TypeId};
use crate::print::{Notation, Printer};
use rustc_hash::{FxHashMap, FxHashSet};

/// What the valid claims so far have made of the program's weak variables. Each is one type, so
/// a later claim must agree.
#[derive(Default)]
pub(super) struct WeakVariables(FxHashMap<TypeId, TypeId>);

/// Why a claim is no instance of the principal type.
enum Objection {
    /// The two have different constructors somewhere.
    Clash(Difference),
    /// It has two types in the places of one variable.
    TwoImages { first: TypeId, second: TypeId },
    /// It has this quantified variable in the place of a weak one.
    GeneralizesWeak(TypeId),
}

/// Judges one claim, and notes in `weak` what it settles if it is valid.
pub(super) fn judge(
    certificate: &Certificate,
    principal: TypeId,
    claimed: TypeId,
    weak: &mut WeakVariables,
) -> Verdict {
    let images: FxHashMap<TypeId, TypeId> = match images(certificate, principal, claimed, weak) {
        Ok(images) => images,
        Err(objection) => return Verdict::Wrong(in_words(certificate, claimed, objection)),
    };
    for (&variable, &image) in &images {
        if !quantifies(certificate, principal, variable) {
            weak.0.insert(variable, image);
        }
    }
    let distinct: FxHashSet<&TypeId> = images.values().collect();
    let is_renamed = |(&variable, &image): (&TypeId, &TypeId)| {
        matches!(certificate[image], Type::Var(_))
            && quantifies(certificate, principal, variable)
                == quantifies(certificate, claimed, image)
    };
    if distinct.len() == images.len() && images.iter().all(is_renamed) {
        Verdict::Principal
    } else {
        Verdict::LessGeneral
    }
}

fn quantifies(certificate: &Certificate, scheme: TypeId, variable: TypeId) -> bool {
    let (quantifiers, _) = certificate.scheme(scheme);
    quantifiers.binary_search(&variable).is_ok()
}

/// What the claim has in the place of each variable of the principal scheme.
fn images(
    certificate: &Certificate,
    principal: TypeId,
    claimed: TypeId,
    weak: &WeakVariables,
) -> Result<FxHashMap<TypeId, TypeId>, Objection> {
    let mut images: FxHashMap<TypeId, TypeId> = FxHashMap::default();
    let mut object_to = |variable: TypeId, image: TypeId| -> Option<Objection> {
        let is_weak: bool = !quantifies(certificate, principal, variable);
        let settled: Option<TypeId> = weak.0.get(&variable).copied().filter(|_| is_weak);
        let first: TypeId = *images.entry(variable).or_insert(settled.unwrap_or(image));
        if first != image {
            let second: TypeId = image;
            return Some(Objection::TwoImages { first, second });
        }
        if !is_weak {
            return None;
        }
        let mut variables = certificate.variables_of(&[image]).into_iter();
        let quantified = variables.find(|part| quantifies(certificate, claimed, *part));
        quantified.map(Objection::GeneralizesWeak)
    };

    let (_, general) = certificate.scheme(principal);
    let (_, instance) = certificate.scheme(claimed);
    let mut objection: Option<Objection> = None;
    let outcome = certificate.match_types(general, instance, |variable, image| {
        objection = object_to(variable, image);
        objection.is_none()
    });
    match outcome {
        Ok(()) => Ok(images),
        Err(difference) => Err(objection.unwrap_or(Objection::Clash(difference))),
    }
}

fn in_words(certificate: &Certificate, claimed: TypeId, objection: Objection) -> String {
    let mut printer = Printer::new(certificate, Notation::Ocaml);
    // The claim's variables keep the names that its author gave them.
    printer.reserve_hints(&[claimed]);
    match objection {
        Objection::Clash(Difference { general, instance }) => format!(
            "it has {} where the program needs {}",
            printer.show(instance),
            printer.show(general)
        ),
        Objection::TwoImages { first, second } => format!(
            "it has {} and {} where the two must be one type",
            printer.show(first),
            printer.show(second)
        ),
        Objection::GeneralizesWeak(variable) => format!(
            "it is polymorphic in {}, which cannot be generalised",
            printer.show(variable)
        ),
    }
}
