//! What checking one property on one case can come to.

use super::evaluate::Ending;
use crate::base::error::Error;
use crate::kernel::Theorem;

/// The result of one check.
#[derive(Debug)]
pub(super) enum Outcome {
    /// The property says nothing of this case.
    Inapplicable,
    Holds,
    /// It holds, and the run of the program ended so.
    Evaluated(Ending),
    /// It holds, and the other checker's types were compared as well as its verdict.
    SameTypes,
    Fails(Fault),
}

impl Outcome {
    /// It holds, unless there is a fault.
    pub fn unless(fault: Option<Fault>) -> Self {
        fault.map_or(Self::Holds, Self::Fails)
    }
}

/// What is wrong with a case.
#[derive(Debug)]
pub(super) struct Fault {
    pub kind: FaultKind,
    pub details: Vec<Detail>,
    /// The input at fault, if that is not the program.
    pub input: Option<Vec<u8>>,
    /// A theorem that backs the finding up.
    pub evidence: Option<Box<Theorem>>,
}

/// A labelled text in the report of a fault.
#[derive(Debug)]
pub(super) struct Detail {
    pub label: String,
    pub text: String,
}

/// The ways to fail. Shrinking keeps the kind, so that it does not slip from one fault to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum FaultKind {
    Panic,
    Unproved,
    UnreadableProgram,
    BuiltProgramRefused,
    NotPrincipal,
    Stuck,
    IllTypedResult,
    CertificateRejected,
    CertificateChanged,
    FalseTyping,
    FalseStatement,
    ProgramMisprinted,
    TypeMisprinted,
    AlgorithmDisagrees,
    OutlineRejected,
    OutlineChanged,
    Undrawable,
    ElaborationRejected,
    PrintedElaborationRejected,
    ReaderPanic,
    ErrorOutsideText,
    CheckerAccepts,
    CheckerRefuses,
    CheckerTypesDiffer,
    CheckerTypesUnreadable,
    CheckerCrashed,
    CheckerTimedOut,
}

impl FaultKind {
    /// How a report announces it.
    pub fn headline(self) -> &'static str {
        match self {
            Self::Panic => "typeproof panicked",
            Self::Unproved => "typeproof fails to prove the type that it inferred",
            Self::UnreadableProgram => "typeproof cannot read a valid program",
            Self::BuiltProgramRefused => "a program that was built for a type is refused",
            Self::NotPrincipal => "the inferred type is not the most general",
            Self::Stuck => "a well-typed program gets stuck",
            Self::IllTypedResult => "a result does not have its type",
            Self::CertificateRejected => "a certificate is rejected after it is read back",
            Self::CertificateChanged => "a certificate states other types after it is read back",
            Self::FalseTyping => "an altered certificate states a false typing, and is accepted",
            Self::FalseStatement => "verify prints types that the program does not have",
            Self::ProgramMisprinted => "a printed program does not read back as itself",
            Self::TypeMisprinted => "a printed type does not read back as itself",
            Self::AlgorithmDisagrees => "a classic algorithm disagrees with the main engine",
            Self::OutlineRejected => "an outline that typeproof wrote does not verify",
            Self::OutlineChanged => "an outline states other types than those inferred",
            Self::Undrawable => "a figure cannot be drawn",
            Self::ElaborationRejected => "an elaboration into System F is rejected",
            Self::PrintedElaborationRejected => "a printed elaboration into System F is rejected",
            Self::ReaderPanic => "a reader panicked",
            Self::ErrorOutsideText => "an error points outside its text",
            Self::CheckerAccepts => "the other checker accepts, and typeproof refuses",
            Self::CheckerRefuses => "typeproof accepts, and the other checker refuses",
            Self::CheckerTypesDiffer => "both checkers accept, with different types",
            Self::CheckerTypesUnreadable => "the other checker prints a type that cannot be read",
            Self::CheckerCrashed => "the other checker crashed",
            Self::CheckerTimedOut => "the other checker timed out",
        }
    }

    /// Whether it was found in the types that another checker printed.
    pub fn is_in_checker_types(self) -> bool {
        matches!(
            self,
            Self::CheckerTypesDiffer | Self::CheckerTypesUnreadable
        )
    }
}

impl Fault {
    pub fn new(kind: FaultKind) -> Self {
        Self {
            kind,
            details: Vec::new(),
            input: None,
            evidence: None,
        }
    }

    /// Adds a detail.
    pub fn with(mut self, label: impl ToString, text: impl ToString) -> Self {
        self.details.push(Detail {
            label: label.to_string(),
            text: text.to_string(),
        });
        self
    }

    /// Adds the types or the error that a checker came to.
    pub fn with_verdict(self, label: impl ToString, verdict: &Result<Theorem, Error>) -> Self {
        match verdict {
            Ok(theorem) => self.with(label, theorem.signature()),
            Err(error) => self.with(label, error),
        }
    }

    pub fn with_evidence(mut self, theorem: &Theorem) -> Self {
        self.evidence = Some(Box::new(theorem.clone()));
        self
    }
}
