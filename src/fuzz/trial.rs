//! One program with what typeproof made of it, which is what every property starts from.

use super::panics;
use crate::api::input::Input;
use crate::api::theorems;
use crate::audit;
use crate::audit::claims::{self, Judged, Verdict};
use crate::base::error::{Error, ErrorKind};
use crate::base::options::Options;
use crate::generate::generator::Binding;
use crate::kernel::Theorem;
use quickcheck::Gen;

/// The greatest length of the noise that quickcheck makes for a property.
const NOISE_BYTES: usize = 40;

/// A program on trial.
pub(super) struct Trial {
    pub source: String,
    pub options: Options,
    /// What inference and the kernel made of it.
    pub verdict: Result<Theorem, Error>,
    /// If it was built to be well typed, the schemes that its names were built for.
    pub goals: Option<Vec<Binding>>,
    seed: u64,
}

impl Trial {
    /// Types a program. `seed` settles the choices that properties make.
    pub fn new(source: String, options: Options, seed: u64) -> Self {
        let verdict =
            panics::catch(|| theorems::infer(&source, &options)).unwrap_or_else(|panic| {
                Err(Error::new(ErrorKind::Internal, format!("a panic: {panic}")))
            });
        Self {
            source,
            options,
            verdict,
            goals: None,
            seed,
        }
    }

    /// The choices of a property. They are the same at each call, so a fault can be found again in
    /// a smaller program, and they differ from those that made the program from the same seed.
    pub fn random(&self) -> Gen {
        Gen::from_size_and_seed(NOISE_BYTES, !self.seed)
    }

    /// The program as the commands take it.
    pub fn input(&self) -> Input {
        Input::new("case.ml", &self.source, self.options.clone())
    }

    /// Whether typeproof could not say if the program has a type.
    pub fn is_undecided(&self) -> bool {
        self.verdict.as_ref().is_err_and(is_abstention)
    }

    /// What is wrong with the first type in a signature that is not the theorem's own.
    pub fn objection(&self, theorem: &Theorem, signature: &str) -> Result<Option<String>, Error> {
        let claims: Vec<Judged> =
            match claims::judge(theorem, signature, &audit::reading(theorem, &self.options)) {
                Ok(claims) => claims,
                // A huge type is printed with abbreviations, which a signature cannot have.
                Err(error) if error.kind() == ErrorKind::Limit || signature.contains("where τ") => {
                    return Ok(None);
                }
                Err(error) => return Err(error),
            };
        Ok(claims
            .into_iter()
            .find_map(|Judged { name, verdict, .. }| match verdict {
                Verdict::Principal => None,
                Verdict::LessGeneral => Some(format!("the type of {name} is less general")),
                Verdict::Wrong(reason) => Some(format!("the type of {name} is wrong: {reason}")),
            }))
    }

    /// Whether two theorems give the program the same types, whatever they call the variables.
    pub fn have_same_types(&self, theorem: &Theorem, other: &Theorem) -> bool {
        let signature: String = theorem.signature();
        let other_signature: String = other.signature();
        if signature == other_signature {
            return true;
        }
        signature.lines().count() == other_signature.lines().count()
            && matches!(self.objection(theorem, &other_signature), Ok(None))
    }
}

/// Whether an error says only that a checker does not cover the program.
pub(super) fn is_abstention(error: &Error) -> bool {
    matches!(error.kind(), ErrorKind::Unsupported | ErrorKind::Limit)
}
