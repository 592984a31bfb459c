//! What is asked of each case. A property holds, has nothing to say of the case, or finds a fault.

mod against;
mod alterations;
mod bytes;
mod drawings;
mod forgery;
mod panics;
mod readers;
mod round_trips;
mod soundness;
mod witnesses;

pub(crate) use panics::quietly;

use super::campaign::Session;
use super::statistics::{Statistics, count};
use crate::audit;
use crate::audit::claims::{self, Judged, Verdict};
use crate::base::error::{Error, ErrorKind};
use crate::base::options::{Language, Options};
use crate::generate::Case;
use crate::ir::rule_names::rule_name;
use crate::kernel::{Theorem, certificate::StepId};
use clap::ValueEnum;
use panics::guarded;
use quickcheck::Gen;
use std::cell::RefCell;
use std::fmt;

/// The size of the byte strings that quickcheck makes.
const NOISE: usize = 40;
/// The headline when the kernel rejects our own derivation.
const UNPROVED: &str = "typeproof fails to prove the type that it inferred";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, ValueEnum)]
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
    #[value(skip)]
    Against,
}

/// What is wrong with a case.
#[derive(Debug)]
pub(crate) struct Fault {
    /// The kind of fault, which shrinking keeps.
    pub headline: &'static str,
    pub details: Vec<(String, String)>,
    /// The input at fault, if that is not the program.
    pub input: Option<Vec<u8>>,
    /// A theorem that is evidence.
    pub evidence: Option<Theorem>,
}

#[derive(Debug)]
pub(super) enum Failure {
    Fault(Box<Fault>),
    /// The other checker cannot be run or understood, so the campaign cannot go on.
    Unusable(Error),
}

/// Whether the property had something to say of the case.
type Checked = Result<bool, Failure>;

/// One case, with what inference made of it.
pub(super) struct Trial<'t> {
    campaign: &'t Session<'t>,
    case: &'t Case,
    seed: u64,
    source: String,
    options: Options,
    verdict: Result<Theorem, Error>,
    /// While shrinking, the fault that is looked for.
    wanted: Option<&'static str>,
    statistics: RefCell<Statistics>,
}

impl Property {
    pub fn all() -> impl Iterator<Item = Self> {
        Self::value_variants()
            .iter()
            .copied()
            .chain([Self::Against])
    }

    /// By default it is checked on one case in this many, so that none takes up most of a run.
    pub(super) fn period(self) -> u64 {
        use Property::*;
        match self {
            Kernel | Principal | Evaluation | Against => 1,
            Json | Forgery | Printing => 5,
            SystemF => 7,
            Algorithms => 13,
            Readers => 17,
            Outline => 41,
            Figures => 101,
        }
    }
}

impl fmt::Display for Property {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let value = self.to_possible_value();
        f.write_str(value.as_ref().map_or("against", |value| value.get_name()))
    }
}

impl Fault {
    fn new(headline: &'static str) -> Self {
        let (details, input, evidence) = (Vec::new(), None, None);
        Self {
            headline,
            details,
            input,
            evidence,
        }
    }

    fn with(mut self, label: impl ToString, text: impl ToString) -> Self {
        self.details.push((label.to_string(), text.to_string()));
        self
    }

    fn answer(self, label: impl ToString, verdict: &Result<Theorem, Error>) -> Self {
        match verdict {
            Ok(theorem) => self.with(label, theorem.signature()),
            Err(error) => self.with(label, error),
        }
    }

    fn proved_by(mut self, theorem: &Theorem) -> Self {
        self.evidence = Some(theorem.clone());
        self
    }

    fn found<T>(self) -> Result<T, Failure> {
        Err(Failure::Fault(Box::new(self)))
    }
}

impl<'t> Trial<'t> {
    pub fn new(campaign: &'t Session<'t>, case: &'t Case, seed: u64) -> Self {
        let source: String = case.program.to_string();
        let mut options = Options::new(Language::Ocaml);
        options.generalization = Some(case.profile.rule);
        options.recursive_types = campaign.recursive_types;
        let verdict = guarded(|| crate::infer(&source, &options));
        let verdict = verdict.unwrap_or_else(|panic| {
            Err(Error::new(ErrorKind::Internal, format!("a panic: {panic}")))
        });
        let (wanted, statistics) = (None, RefCell::default());
        Self {
            campaign,
            case,
            seed,
            source,
            options,
            verdict,
            wanted,
            statistics,
        }
    }

    pub fn check(&self, property: Property) -> Checked {
        use Property::*;
        let checked = guarded(|| match (property, &self.verdict) {
            (Kernel, _) => self.kernel(),
            (Principal, _) => self.principal(),
            (Forgery, _) => self.forgery(),
            (Printing, _) => self.printing(),
            (Algorithms, _) => self.algorithms(),
            (Figures, _) => self.figures(),
            (Outline, Ok(theorem)) => self.outline(theorem),
            (Readers, _) => self.readers(),
            (Against, _) => self.against(),
            (_, Err(_)) => Ok(false),
            (Evaluation, Ok(theorem)) => self.evaluation(theorem),
            (Json, Ok(theorem)) => self.json(theorem),
            (SystemF, Ok(theorem)) => self.system_f(theorem),
        });
        let panicked = |panic: String| {
            Fault::new("typeproof panicked")
                .with("panic", panic)
                .found()
        };
        let checked: Checked = checked.unwrap_or_else(panicked);
        if !matches!(checked, Ok(false)) {
            count(&mut self.statistics.borrow_mut().checked, property);
        }
        checked
    }

    /// The fault with this headline, if the case has it.
    pub fn repeat(mut self, property: Property, headline: &'static str) -> Option<Fault> {
        self.wanted = Some(headline);
        match self.check(property) {
            Err(Failure::Fault(fault)) if fault.headline == headline => Some(*fault),
            _ => None,
        }
    }

    pub fn statistics(self) -> Statistics {
        let mut statistics: Statistics = self.statistics.into_inner();
        count(&mut statistics.cases, self.case.origin);
        statistics.undecided += u64::from(self.verdict.as_ref().is_err_and(witnesses::abstains));
        if let Ok(theorem) = &self.verdict {
            count(&mut statistics.well_typed, self.case.origin);
            let c = theorem.certificate();
            let steps = (0..c.steps.len() as u32).map(StepId);
            steps.for_each(|step| count(&mut statistics.rules, rule_name(c, step)));
        }
        statistics
    }

    /// The first type in a signature that is not the principal one, and what is wrong with it.
    fn objection(&self, theorem: &Theorem, signature: &str) -> Result<Option<String>, Error> {
        let objection = |Judged { name, verdict, .. }: Judged| match verdict {
            Verdict::Principal => None,
            Verdict::LessGeneral => Some(format!("the type of {name} is less general")),
            Verdict::Wrong(reason) => Some(format!("the type of {name} is wrong: {reason}")),
        };
        match claims::judge(theorem, signature, &audit::reading(theorem, &self.options)) {
            // A huge type is printed with abbreviations, which a signature cannot have.
            Err(error) if error.kind() == ErrorKind::Limit || signature.contains("where τ") => {
                Ok(None)
            }
            claims => Ok(claims?.into_iter().find_map(objection)),
        }
    }

    /// Whether two theorems give a program the same types, whatever they call the variables.
    fn agree(&self, ours: &Theorem, other: &Theorem) -> bool {
        let signature: String = other.signature();
        let same_length: bool = signature.lines().count() == ours.signature().lines().count();
        signature == ours.signature()
            || same_length && matches!(self.objection(ours, &signature), Ok(None))
    }

    /// The choices that a property makes, which are apart from those that made the case.
    fn random(&self) -> Gen {
        Gen::from_size_and_seed(NOISE, !self.seed)
    }
}
