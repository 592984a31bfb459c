//! Which names a term binds, and over which of its children. Only `λ` and `let` bind in the core.

use crate::ir::Tables;
use crate::ir::view::{Definition, Definitions, Expr, Pattern, TopLevel};
use crate::kernel::certificate::{Certificate, NameId, TermId, TypeId};

/// The definitions of one `let`. Unlike the view [`Definitions`] it borrows nothing, so the tables
/// can grow while it is held.
pub(crate) struct LetGroup {
    /// The whole `let`.
    pub term: TermId,
    pub is_recursive: bool,
    /// The variables of annotations that are bound at this `let`.
    pub variables: Vec<TypeId>,
    pub definitions: Vec<Definition>,
}

impl LetGroup {
    pub fn new(term: TermId, definitions: Definitions) -> Self {
        Self {
            term,
            is_recursive: definitions.is_recursive,
            variables: definitions.variables.to_vec(),
            definitions: definitions.iter().collect(),
        }
    }

    /// The group of a top-level phrase, if that is a `let` with no `in`.
    pub fn of_phrase(certificate: &Certificate, phrase: TermId) -> Option<Self> {
        match certificate.top_level(phrase) {
            TopLevel::Let(definitions) => Some(Self::new(phrase, definitions)),
            _ => None,
        }
    }

    /// The group of a `let`, with or without `in`.
    pub fn of_term(certificate: &Certificate, term: TermId) -> Option<Self> {
        match certificate.as_expr(term) {
            Some(Expr::Let { definitions, .. }) => Some(Self::new(term, definitions)),
            _ => Self::of_phrase(certificate, term),
        }
    }

    pub fn patterns(&self) -> impl Iterator<Item = TermId> {
        self.definitions.iter().map(|definition| definition.pattern)
    }

    pub fn values(&self) -> impl Iterator<Item = TermId> {
        self.definitions.iter().map(|definition| definition.value)
    }

    /// A new `let` with these definitions and another body.
    pub fn with_body(&self, tables: &mut Tables, body: TermId) -> TermId {
        let pairs = self.patterns().zip(self.values()).map(<[TermId; 2]>::from);
        let pairs: Vec<[TermId; 2]> = pairs.collect();
        let definitions = Definitions {
            is_recursive: self.is_recursive,
            variables: &self.variables,
            pairs: &pairs,
        };
        tables.add_expr(Expr::Let { definitions, body })
    }
}

/// How a child stands to the names that its parent binds.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Place {
    /// It is a pattern that binds them.
    Pattern,
    /// It sees them, if there are any.
    InScope,
    /// It is a definition that is not recursive, and so does not see them.
    OutOfScope,
}

#[derive(Clone, Copy)]
pub(crate) struct Child {
    pub term: TermId,
    pub place: Place,
}

/// The children of a term, in reading order, each with its place.
pub(crate) fn children(certificate: &Certificate, term: TermId) -> Vec<Child> {
    let in_scope = |&term: &TermId| Child {
        term,
        place: Place::InScope,
    };
    let mut children: Vec<Child> = certificate.children(term).iter().map(in_scope).collect();
    if let Some(Expr::Lambda { .. }) = certificate.as_expr(term) {
        children[0].place = Place::Pattern;
    } else if let Some(group) = LetGroup::of_term(certificate, term) {
        let (definitions, _body) = children.as_chunks_mut();
        for [pattern, value] in definitions {
            pattern.place = Place::Pattern;
            if !group.is_recursive {
                value.place = Place::OutOfScope;
            }
        }
    }
    children
}

/// The name that a term is, if it is a variable. That is one form in a pattern and outside.
pub(crate) fn variable_name(certificate: &Certificate, term: TermId) -> Option<NameId> {
    match certificate.as_expr(term) {
        Some(Expr::Variable(name)) => Some(name),
        _ => None,
    }
}

/// Whether a pattern is a variable or `_`, and so says nothing about the type of its value.
pub(crate) fn is_plain(certificate: &Certificate, pattern: TermId) -> bool {
    matches!(
        certificate.pattern(pattern),
        Pattern::Variable(_) | Pattern::Wildcard
    )
}

/// A variable where a pattern binds it.
#[derive(Clone, Copy)]
pub(crate) struct Binder {
    pub name: NameId,
    pub term: TermId,
}

/// The variables of a pattern, from left to right.
pub(crate) fn pattern_binders(certificate: &Certificate, pattern: TermId) -> Vec<Binder> {
    let mut binders: Vec<Binder> = Vec::new();
    let mut pending: Vec<TermId> = vec![pattern];
    while let Some(term) = pending.pop() {
        if let Some(name) = variable_name(certificate, term) {
            binders.push(Binder { name, term });
        }
        pending.extend(certificate.children(term).iter().rev());
    }
    binders
}

/// The names that a term itself binds, from left to right.
pub(crate) fn bound_names(certificate: &Certificate, term: TermId) -> Vec<NameId> {
    children(certificate, term)
        .into_iter()
        .filter(|child| child.place == Place::Pattern)
        .flat_map(|child| pattern_binders(certificate, child.term))
        .map(|binder| binder.name)
        .collect()
}
