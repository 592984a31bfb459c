//! Which names mean values of the prelude.

use super::binders::bound_names;
use crate::kernel::certificate::{Binding, Certificate, ContextId, NameId, TermId, TypeId};
use rustc_hash::FxHashMap;

/// The scheme of each value of the prelude that no other assumption hides.
pub(super) fn assumed(certificate: &Certificate) -> FxHashMap<NameId, TypeId> {
    let mut constants: FxHashMap<NameId, TypeId> = FxHashMap::default();
    for binding in certificate.between(ContextId::EMPTY, certificate.assumptions) {
        match *binding {
            Binding::Constant(name, scheme) => {
                constants.insert(name, scheme);
            }
            Binding::Variable(name, _) => {
                constants.remove(&name);
            }
            _ => {}
        }
    }
    constants
}

/// Those of them whose name the program binds nowhere, so that no context need be searched.
pub(super) fn never_rebound(certificate: &Certificate) -> FxHashMap<NameId, TypeId> {
    let mut constants: FxHashMap<NameId, TypeId> = assumed(certificate);
    for term in (0..certificate.terms.len() as u32).map(TermId) {
        for name in bound_names(certificate, term) {
            constants.remove(&name);
        }
    }
    constants
}
