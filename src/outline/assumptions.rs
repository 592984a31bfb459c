//! Written contexts, and how one differs from the context that a rule needs.

use super::equality::same_scheme;
use crate::base::span::Span;
use crate::kernel::certificate::{Certificate, NameId, TypeId};
use rustc_hash::FxHashMap;
use std::iter::zip;

/// `name : scheme`
#[derive(Clone, Copy)]
pub(super) struct Assumption {
    pub name: NameId,
    pub scheme: TypeId,
}

/// The schemes that are written for the variables that a rule binds. No rule works these out, so
/// each is taken from the text, and then checked.
pub(super) struct WrittenSchemes {
    by_name: FxHashMap<NameId, TypeId>,
    pub span: Span,
    pub place: PlaceOfSchemes,
}

/// Where such schemes are written.
#[derive(Clone, Copy)]
pub(super) enum PlaceOfSchemes {
    /// In the context of the premise on this line.
    Context { line: usize },
    /// After the `⇒` of a definition.
    Bindings,
    /// After the `val` above a derivation.
    Title,
}

impl WrittenSchemes {
    pub fn new(written: &[Assumption], span: Span, place: PlaceOfSchemes) -> Self {
        Self {
            by_name: visible(written),
            span,
            place,
        }
    }

    pub fn get(&self, name: NameId) -> Option<TypeId> {
        self.by_name.get(&name).copied()
    }
}

/// The first way in which a written context is not the one needed.
#[derive(Clone, Copy)]
pub(super) enum ContextDifference {
    Lacks(Assumption),
    HasInstead {
        written: Assumption,
        needed: Assumption,
    },
    Adds(Assumption),
}

/// Compares two contexts. The written one may be in any order, and may leave out an assumption
/// that a later one hides.
pub(super) fn context_difference(
    certificate: &Certificate,
    written: &[Assumption],
    needed: &[Assumption],
) -> Option<ContextDifference> {
    let same = |one: &Assumption, other: &Assumption| {
        one.name == other.name && same_scheme(certificate, one.scheme, other.scheme)
    };
    // This is the usual case, and it needs no tables.
    if written.len() == needed.len() && zip(written, needed).all(|(one, other)| same(one, other)) {
        return None;
    }

    let written_schemes: FxHashMap<NameId, TypeId> = visible(written);
    let needed_schemes: FxHashMap<NameId, TypeId> = visible(needed);
    for &needed in needed {
        let name: NameId = needed.name;
        if needed_schemes[&name] != needed.scheme {
            continue;
        }
        let Some(&scheme) = written_schemes.get(&name) else {
            return Some(ContextDifference::Lacks(needed));
        };
        let written = Assumption { name, scheme };
        if !same(&written, &needed) {
            return Some(ContextDifference::HasInstead { written, needed });
        }
    }

    // What is left are names that are not needed at all, and hidden assumptions.
    let was_compared = |assumption: &Assumption| {
        needed_schemes.contains_key(&assumption.name)
            && written_schemes[&assumption.name] == assumption.scheme
    };
    let is_extra = |assumption: &&Assumption| {
        !was_compared(assumption) && !needed.iter().any(|other| same(assumption, other))
    };
    let extra: Option<&Assumption> = written.iter().find(is_extra);
    extra.copied().map(ContextDifference::Adds)
}

/// The scheme of the last assumption about each name.
fn visible(context: &[Assumption]) -> FxHashMap<NameId, TypeId> {
    context
        .iter()
        .map(|assumption| (assumption.name, assumption.scheme))
        .collect()
}
