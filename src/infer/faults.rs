//! What a term's surroundings want of it, and the ways in which it can fail them.

use super::types::Clash;
use super::*;

pub(super) type Inferred<'a, T = ()> = Result<T, Box<Fault<'a>>>;

/// The type that a term must have, if that is known before it is typed. Handing it down finds an
/// error where it is, and lets it choose among constructors or fields of one name.
#[derive(Clone, Copy)]
pub(super) struct Want<'a> {
    pub ty: Option<Ty<'a>>,
    pub why: Why,
}

/// Where an expectation comes from.
#[derive(Clone, Copy)]
pub(super) enum Why {
    Unsaid,
    /// The term is an argument of this function.
    Argument(TermId),
    /// It is a part of this constructor, record or field access.
    Member(TermId),
    /// It is inside this annotation.
    Annotation(TermId),
    /// It must agree with this earlier branch, item or alternative.
    Like(TermId),
    /// It is a pattern for this expression.
    Subject(TermId),
    /// It defines this pattern.
    Defines(TermId),
    /// It is the recursive definition of this variable.
    Recursion(TermId),
    /// Its place in the construct says so.
    Place(Place),
}

/// The parts of constructs that have one type wherever they stand.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Raised,
    Range,
    Condition,
    LoneBranch,
    Handler,
    LoopCondition,
    LoopBound,
    Asserted,
    Guard,
}

impl<'a> Want<'a> {
    pub const ANY: Self = Self {
        ty: None,
        why: Why::Unsaid,
    };

    pub fn new(ty: Ty<'a>, why: Why) -> Self {
        Self { ty: Some(ty), why }
    }

    /// The same expectation, for a part of the term.
    pub fn part(self, ty: Ty<'a>) -> Self {
        Self {
            ty: Some(ty),
            ..self
        }
    }

    /// Whether the type is more than a variable, so that it says something of the term.
    pub fn is_known(self) -> bool {
        self.ty
            .is_some_and(|ty| !matches!(ty.shape(), Shape::Var(_)))
    }
}

pub(super) struct Fault<'a> {
    /// Where it is. A limit can be passed before any term is reached.
    pub term: Option<TermId>,
    pub cause: Cause<'a>,
    /// The enclosing term that the fault is passing through, and its type as far as it is known.
    unfinished: Option<(TermId, Ty<'a>)>,
}

pub(super) enum Cause<'a> {
    Clash {
        found: Ty<'a>,
        expected: Ty<'a>,
        why: Why,
        clash: Clash<'a>,
        is_pattern: bool,
    },
    /// The term, of this type, is applied to this argument.
    NotAFunction(Ty<'a>, TermId),
    /// The value restriction forbids quantifying this rigid variable.
    NotAValue(Ty<'a>),
    /// A rigid variable of a `let rec` reaches the type of this unannotated member of it.
    SharedRigid(TermId),
    Unbound {
        kind: &'static str,
        name: NameId,
        known: Vec<NameId>,
        missing_rec: Option<TermId>,
    },
    /// A fault that needs no type to describe, with another term that it concerns.
    Plain(String, Option<(TermId, &'static str)>),
    TooManyTypes,
    TooMuchWork,
}

impl<'a> From<Clash<'a>> for Box<Fault<'a>> {
    fn from(clash: Clash<'a>) -> Self {
        let cause: Cause = match clash {
            Clash::TooManyTypes => Cause::TooManyTypes,
            Clash::TooMuchWork => Cause::TooMuchWork,
            Clash::Escape(ty, _) | Clash::Cycle(ty, _) | Clash::Mismatch(ty, _) => {
                Cause::NotAValue(ty)
            }
        };
        Box::new(Fault {
            term: None,
            cause,
            unfinished: None,
        })
    }
}

impl<'a> Fault<'a> {
    pub fn at<T>(term: TermId, cause: Cause<'a>) -> Inferred<'a, T> {
        Err(Box::new(Self {
            term: Some(term),
            cause,
            unfinished: None,
        }))
    }

    pub fn plain<T>(term: TermId, message: impl Into<String>) -> Inferred<'a, T> {
        Self::at(term, Cause::Plain(message.into(), None))
    }

    /// Gives a place to a fault that has none yet.
    pub fn within(mut self: Box<Self>, term: TermId) -> Box<Self> {
        self.term.get_or_insert(term);
        self
    }

    /// Notes the type that a term around the fault was to have, for the figure of the failure.
    pub fn during(mut self: Box<Self>, term: TermId, ty: Ty<'a>) -> Box<Self> {
        self.unfinished = Some((term, ty));
        self
    }

    pub fn is_limit(&self) -> bool {
        matches!(self.cause, Cause::TooManyTypes | Cause::TooMuchWork)
    }

    /// The type that `term` has on its own, if it is the one that clashes or was left unfinished.
    pub fn found(&self, term: TermId) -> Option<Ty<'a>> {
        match self.cause {
            Cause::Clash { found, .. } if self.term == Some(term) => Some(found),
            _ => self
                .unfinished
                .filter(|(around, _)| *around == term)
                .map(|(_, ty)| ty),
        }
    }

    /// The last steps about the term at fault and about the one that it disagrees with.
    pub fn steps(&self, partial: &Certificate) -> Vec<StepId> {
        let other: Option<TermId> = match self.cause {
            Cause::Clash {
                why: Why::Argument(t) | Why::Like(t) | Why::Subject(t) | Why::Defines(t),
                ..
            } => Some(t),
            _ => None,
        };
        let last = |term: TermId| partial.steps.iter().rposition(|step| step.term == term);
        other
            .into_iter()
            .chain(self.term)
            .filter_map(last)
            .map(|row| StepId(row as u32))
            .collect()
    }
}

impl<'a> Inference<'_, 'a> {
    /// Requires the type found for an expression to be the one wanted.
    pub(super) fn fit(
        &mut self,
        term: TermId,
        found: Ty<'a>,
        want: Want<'a>,
    ) -> Inferred<'a, Ty<'a>> {
        self.fit_as(false, term, found, want)
    }

    #[inline]
    pub(super) fn fit_as(
        &mut self,
        is_pattern: bool,
        term: TermId,
        found: Ty<'a>,
        want: Want<'a>,
    ) -> Inferred<'a, Ty<'a>> {
        match want.ty {
            Some(expected) => self.equate(is_pattern, term, found, expected, want.why),
            None => Ok(found),
        }
    }

    fn equate(
        &mut self,
        is_pattern: bool,
        term: TermId,
        found: Ty<'a>,
        expected: Ty<'a>,
        why: Why,
    ) -> Inferred<'a, Ty<'a>> {
        match self.types.unify(found, expected) {
            Ok(()) => Ok(found),
            Err(limit @ (Clash::TooManyTypes | Clash::TooMuchWork)) => {
                Err(Box::<Fault>::from(limit).within(term))
            }
            Err(clash) => Fault::at(
                term,
                Cause::Clash {
                    found,
                    expected,
                    why,
                    clash,
                    is_pattern,
                },
            ),
        }
    }

    /// The type of a term that is built by `head` from `count` types, and those types.
    #[inline(always)]
    pub(super) fn built(
        &mut self,
        is_pattern: bool,
        term: TermId,
        head: Head,
        count: usize,
        want: Want<'a>,
    ) -> Inferred<'a, (Ty<'a>, &'a [Ty<'a>])> {
        if let Some(ty) = want.ty
            && let Some(arguments) = ty.arguments(head).filter(|found| found.len() == count)
        {
            return Ok((ty, arguments));
        }
        let (ty, arguments) = self.types.fresh_con(head, count);
        self.fit_as(is_pattern, term, ty, want)
            .map(|ty| (ty, arguments))
    }
}
