//! The properties that a campaign can check, by name. `properties` has the checks themselves.

/// Something that must hold of every test case.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub(crate) enum Property {
    /// The kernel accepts whatever inference derives; always checked
    Kernel,
    /// A program built for a type is accepted, and that type is an instance of the one inferred
    Principal,
    /// A well-typed program does not get stuck, and its results have their types
    Evaluation,
    /// The kernel accepts a certificate after a round trip through JSON
    Json,
    /// An altered certificate is rejected, or still states a true typing
    Forgery,
    /// What verify --source prints of an altered certificate is an instance of what infer prints
    Statement,
    /// Printing a program and parsing it again gives the same program
    Printing,
    /// Every classic algorithm agrees with the main engine
    Algorithms,
    /// A derivation written as an outline verifies again
    Outline,
    /// A derivation or a failure can be drawn in every format, at any width
    Figures,
    /// The System F rules accept the elaboration of a derivation
    SystemF,
    /// No parser or certificate reader panics on damaged text or on noise
    Readers,
    /// Another checker agrees with typeproof. It is checked whenever there is one.
    #[cfg_attr(feature = "cli", value(skip))]
    Against,
}

impl Property {
    /// In the order in which they are checked.
    pub(super) const ALL: [Property; 13] = [
        Self::Kernel,
        Self::Principal,
        Self::Evaluation,
        Self::Json,
        Self::Forgery,
        Self::Statement,
        Self::Printing,
        Self::Algorithms,
        Self::Outline,
        Self::Figures,
        Self::SystemF,
        Self::Readers,
        Self::Against,
    ];

    /// Its name in a report and on the command line.
    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Kernel => "kernel",
            Self::Principal => "principal",
            Self::Evaluation => "evaluation",
            Self::Json => "json",
            Self::Forgery => "forgery",
            Self::Statement => "statement",
            Self::Printing => "printing",
            Self::Algorithms => "algorithms",
            Self::Outline => "outline",
            Self::Figures => "figures",
            Self::SystemF => "system-f",
            Self::Readers => "readers",
            Self::Against => "against",
        }
    }

    /// By default it is checked on one case in this many, so that none takes up most of a run.
    pub(super) fn period(self) -> u64 {
        match self {
            Self::Kernel | Self::Principal | Self::Evaluation | Self::Against => 1,
            Self::Json | Self::Forgery | Self::Printing => 5,
            Self::SystemF => 7,
            Self::Statement => 11,
            Self::Algorithms => 13,
            Self::Readers => 17,
            Self::Outline => 41,
            Self::Figures => 101,
        }
    }
}
