//! The syntax of constraints.

use crate::explain::store::equation::Equation;
use crate::explain::store::{TypedName, TypedTerm};
use crate::kernel::certificate::{NameId, TermId, TypeId};

/// A constraint in the arena of its phrase.
pub(super) type ConstraintRef<'a> = &'a Constraint<'a>;

/// ```text
/// C ::= τ = τ | C ∧ C | ∃ᾱ. C | x ≼ τ | def x : σ in C | let x : ∀ᾱ[C]. τ in C | ∀ᾱ. C
/// ```
pub(super) enum Constraint<'a> {
    Equal(Equation),
    /// With no parts, it is `true`.
    And(Vec<ConstraintRef<'a>>),
    Exists {
        variables: Vec<TypeId>,
        body: ConstraintRef<'a>,
    },
    /// `name ≼ ty`, where `term` is that use of the name.
    Instance {
        name: NameId,
        ty: TypeId,
        term: TermId,
    },
    Def {
        names: Vec<TypedName>,
        body: ConstraintRef<'a>,
    },
    Let {
        scheme: Scheme<'a>,
        /// At the top level a `let` has no body: its scope is the rest of the program.
        body: Option<ConstraintRef<'a>>,
    },
    /// `∀ᾱ. C`, as a scheme that names nothing.
    Forall(Scheme<'a>),
    /// `⟦term : ty⟧`. It means the same as its `expansion`, and only records where that came from.
    Typing {
        term: TermId,
        ty: TypeId,
        expansion: ConstraintRef<'a>,
    },
}

/// `∀ᾱ[C]. τ`, with a τ for each name.
pub(super) struct Scheme<'a> {
    /// The quantifiers for all of whose values C must hold.
    pub rigid: Vec<TypeId>,
    /// The quantifiers that C may constrain.
    pub flexible: Vec<TypeId>,
    pub constraint: ConstraintRef<'a>,
    pub names: Vec<TypedName>,
    /// The terms that are generalised, of which there is at least one, for the value restriction.
    pub values: Vec<TypedTerm>,
    /// The `let` or the `∀` that it comes from.
    pub origin: TermId,
}

pub(super) struct PhraseConstraint<'a> {
    pub constraint: ConstraintRef<'a>,
    /// The variable for the type of the phrase, if that is an expression.
    pub goal: Option<TypeId>,
}

impl<'a> Constraint<'a> {
    /// The constraint itself, or what it stands for if it is `⟦e : τ⟧`.
    pub fn expanded(&self) -> &Self {
        let mut constraint: &Self = self;
        while let Self::Typing { expansion, .. } = constraint {
            constraint = expansion;
        }
        constraint
    }

    /// The constraints directly inside it, from left to right.
    pub fn children(&self) -> Vec<ConstraintRef<'a>> {
        match *self {
            Self::Equal(_) | Self::Instance { .. } => Vec::new(),
            Self::And(ref conjuncts) => conjuncts.clone(),
            Self::Exists { body, .. } | Self::Def { body, .. } => vec![body],
            Self::Let { ref scheme, body } => [scheme.constraint].into_iter().chain(body).collect(),
            Self::Forall(ref scheme) => vec![scheme.constraint],
            Self::Typing { expansion, .. } => vec![expansion],
        }
    }
}
