//! The ways in which a program can have no type, as data. `messages` has their wording.
//!
//! The parameter `T` is [`Ty`] during inference, and a row of the certificate afterwards.

use super::expected::Reason;
use super::types::unification::Clash;
use super::types::{Limit, Ty};
use crate::base::error::Error;
use crate::kernel::certificate::{DataId, NameId, TermId};

/// The error is boxed so that the result of the usual, successful step stays small.
pub(super) type Inferred<T = ()> = Result<T, Box<TypeError>>;

#[derive(Debug)]
pub(super) enum TypeError<T = Ty> {
    At {
        term: TermId,
        problem: Problem<T>,
    },
    /// Inference gave up, at a term if it had come to one.
    PastLimit {
        term: Option<TermId>,
        limit: Limit,
    },
}

/// What is wrong with a term.
#[derive(Debug)]
pub(super) enum Problem<T = Ty> {
    Mismatch(Mismatch<T>),
    /// The term has this type, and yet is applied to `argument`.
    NotAFunction {
        ty: T,
        argument: TermId,
    },
    /// The value restriction forbids quantifying this rigid variable.
    NotAValue {
        variable: T,
    },
    /// A rigid variable of one member of a `let rec` reaches the type of another, which has no
    /// annotation. OCaml allows that, but the kernel's rules do not.
    SharedRigidVariable {
        unannotated: TermId,
    },
    /// The term is a declared constructor such as `[]`, where the built-in one of that name is
    /// expected. OCaml would take the built-in one, for which the term has the wrong form.
    HiddenBuiltIn(NameId),
    /// The front end had this error ready, in case the types turned out as they have.
    Refused(Error),
    Unbound(Unbound),
    Malformed(Malformed),
}

/// The term's type is not the one expected.
#[derive(Debug)]
pub(super) struct Mismatch<T = Ty> {
    pub sort: Sort,
    pub found: T,
    pub expected: T,
    pub reason: Reason,
    pub clash: Clash<T>,
}

/// Which of the two a term is. Tuples, lists, constructors and records can be either.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sort {
    Expression,
    Pattern,
}

#[derive(Debug)]
pub(super) struct Unbound {
    pub kind: NameKind,
    pub name: NameId,
    /// The names that could have been meant.
    pub in_scope: Vec<NameId>,
    /// The pattern of an enclosing `let` that would bind the name if it were a `let rec`.
    pub missing_rec: Option<TermId>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum NameKind {
    Variable,
    Constructor,
    Field,
}

/// The errors that no change to a type could mend.
#[derive(Debug)]
pub(super) enum Malformed {
    ConstructorArity {
        constructor: NameId,
        takes: usize,
        given: usize,
    },
    NoSuchField {
        record: DataId,
        field: NameId,
    },
    RepeatedField(NameId),
    MissingFields(Vec<NameId>),
    ImmutableField(NameId),
    /// The term binds a name that the pattern `first` has bound already.
    BoundTwice {
        name: NameId,
        first: TermId,
    },
    /// The term is an alternative of `|` that lacks a name which another binds at `binder`.
    MissingFromAlternative {
        name: NameId,
        binder: TermId,
    },
    /// `exception p` stands elsewhere than at the top of a case of `match`.
    MisplacedException,
    /// Every case of a `match` is for an exception.
    NoValueCase,
    /// An end of a range is no literal.
    RangeEnd,
}

impl TypeError {
    pub fn at(term: TermId, problem: Problem) -> Box<Self> {
        Box::new(Self::At { term, problem })
    }

    pub fn malformed(term: TermId, malformed: Malformed) -> Box<Self> {
        Self::at(term, Problem::Malformed(malformed))
    }

    pub fn past_limit(term: TermId, limit: Limit) -> Box<Self> {
        let term: Option<TermId> = Some(term);
        Box::new(Self::PastLimit { term, limit })
    }

    pub fn map_types<T>(self, convert: impl FnMut(Ty) -> T) -> TypeError<T> {
        match self {
            Self::At { term, problem } => TypeError::At {
                term,
                problem: problem.map_types(convert),
            },
            Self::PastLimit { term, limit } => TypeError::PastLimit { term, limit },
        }
    }
}

impl From<Limit> for Box<TypeError> {
    fn from(limit: Limit) -> Self {
        Box::new(TypeError::PastLimit { term: None, limit })
    }
}

impl Problem {
    fn map_types<T>(self, mut convert: impl FnMut(Ty) -> T) -> Problem<T> {
        match self {
            Self::Mismatch(mismatch) => Problem::Mismatch(Mismatch {
                sort: mismatch.sort,
                found: convert(mismatch.found),
                expected: convert(mismatch.expected),
                reason: mismatch.reason,
                clash: mismatch.clash.map_types(convert),
            }),
            Self::NotAFunction { ty, argument } => Problem::NotAFunction {
                ty: convert(ty),
                argument,
            },
            Self::NotAValue { variable } => Problem::NotAValue {
                variable: convert(variable),
            },
            Self::SharedRigidVariable { unannotated } => {
                Problem::SharedRigidVariable { unannotated }
            }
            Self::HiddenBuiltIn(name) => Problem::HiddenBuiltIn(name),
            Self::Refused(error) => Problem::Refused(error),
            Self::Unbound(unbound) => Problem::Unbound(unbound),
            Self::Malformed(malformed) => Problem::Malformed(malformed),
        }
    }
}
