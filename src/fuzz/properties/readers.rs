//! Every reader answers every input, with a result or with an error that has a place in it.

use super::drawings::any_view;
use super::noise;
use super::second_opinions::printed_elaboration;
use crate::api::theorems;
use crate::audit;
use crate::audit::claims;
use crate::base::error::{Error, ErrorKind};
use crate::base::options::{Language, Options};
use crate::figure::view::{Format, View};
use crate::fuzz::outcome::{Fault, FaultKind, Outcome};
use crate::fuzz::panics;
use crate::fuzz::trial::Trial;
use crate::generate::random::one_of;
use crate::kernel::{self, Certificate, Theorem};
use crate::outline;
use crate::print;
use crate::print::Notation;
use crate::render;
use crate::render::templates::UserTemplates;
use crate::syntax;
use crate::system_f;
use quickcheck::Gen;

/// How many damaged texts a reader is given for one case, after one of noise.
const DAMAGED_TEXTS: usize = 3;

// Valid inputs for the readers that no generated program is written for.
const EQUATIONS: &str = "a = b -> int, (c * 'd) list = t1 list, (α, X) f = (Nat → Y, a ref) f";
const ASSUMPTIONS: &str = "g : ∀a b. a -> (b * c) list, (+) : 'a. 'a tree -> X";
const FLR_PROGRAMS: [&str; 4] = [
    "(flr (n) (f n) (define f (lambda (x) (if (= x 0) 1 (* x (f (- x 1)))))))",
    "(let ((id (lambda (x) x)) (c (cell (symbol a)))) (begin (:= c 'b) (pair (id #t) (id \"s\"))))",
    "(letrec ((map (lambda (f l) (if (null? l) (null) (cons (f (car l)) (map f (cdr l))))))) map)",
    "(lambda (t) (go (c) (talk! c (tuple-ref (tuple t #u) 1 2)) (primop + (listen c) (error no))))",
];

/// A way in which text gets into typeproof.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Reader {
    Ocaml,
    Paper,
    Flr,
    Outline,
    FlrOutline,
    Assumptions,
    Equations,
    Signature,
    Certificate,
    SystemF,
    SystemFCertificate,
}

/// Gives one of the readers noise, and then this case in its own format with damage done to it.
pub(super) fn check(trial: &Trial) -> Outcome {
    let mut random: Gen = trial.random();
    let reader: Reader = one_of(&mut random, &Reader::ALL);
    let valid: Option<String> = reader.valid_input(trial, &mut random);
    let mut inputs: Vec<Vec<u8>> = vec![noise::noise(&mut random)];
    for _ in 0..DAMAGED_TEXTS {
        inputs.push(match &valid {
            Some(text) => noise::damaged(text, &mut random),
            None => noise::noise(&mut random),
        });
    }
    let fault: Option<Fault> = inputs
        .into_iter()
        .find_map(|input| reader.fault(trial, input));
    Outcome::unless(fault.map(|fault| reader.shrink(trial, fault)))
}

impl Reader {
    const ALL: [Reader; 11] = [
        Self::Ocaml,
        Self::Paper,
        Self::Flr,
        Self::Outline,
        Self::FlrOutline,
        Self::Assumptions,
        Self::Equations,
        Self::Signature,
        Self::Certificate,
        Self::SystemF,
        Self::SystemFCertificate,
    ];

    /// Something to damage, if there is anything.
    fn valid_input(self, trial: &Trial, random: &mut Gen) -> Option<String> {
        let theorem: Option<&Theorem> = trial.verdict.as_ref().ok();
        match self {
            Self::Ocaml => Some(trial.source.clone()),
            Self::Paper => {
                let program = syntax::parse(&trial.source, &Options::default()).ok()?;
                Some(print::program(&program.tables, &program.phrases, 80))
            }
            Self::Flr => Some(one_of(random, &FLR_PROGRAMS).into()),
            Self::Outline => theorem?.draw(&any_view(Format::Outline, random)).ok(),
            Self::FlrOutline => {
                let source: &str = one_of(random, &FLR_PROGRAMS);
                let theorem: Theorem =
                    theorems::infer(source, &Options::new(Language::Flr)).ok()?;
                theorem.draw(&View::new(Format::Outline)).ok()
            }
            Self::Assumptions => Some(ASSUMPTIONS.into()),
            Self::Equations => Some(EQUATIONS.into()),
            Self::Signature => Some(theorem?.signature()),
            Self::Certificate => Some(theorem?.certificate().to_json()),
            Self::SystemF => printed_elaboration(trial, theorem?).ok(),
            Self::SystemFCertificate => {
                let elaborated = system_f::elaborate(theorem?, None, &trial.options).ok()?;
                render::json::system_f_certificate(
                    elaborated.certificate(),
                    &UserTemplates::default(),
                )
                .ok()
            }
        }
    }

    /// Reads a text, and goes on to do with it what a command would.
    fn read(self, trial: &Trial, text: &str) -> Result<(), Error> {
        let defaults = Options::default();
        match self {
            Self::Ocaml => infer_and_print(text, &trial.options),
            Self::Paper => {
                let options = Options {
                    language: Language::Paper,
                    open: true,
                    ..trial.options.clone()
                };
                infer_and_print(text, &options)
            }
            Self::Flr => infer_and_print(text, &Options::new(Language::Flr)),
            Self::Assumptions => infer_and_print(
                "g",
                &Options {
                    assumptions: vec![text.into()],
                    ..defaults
                },
            ),
            Self::Outline | Self::FlrOutline => {
                for proof in outline::check(text, &defaults)? {
                    proof.theorem.signature();
                }
                Ok(())
            }
            Self::Equations => syntax::equations(text).map(drop),
            Self::Signature => match &trial.verdict {
                Ok(theorem) => claims::judge(theorem, text, &trial.options).map(drop),
                Err(_) => Ok(()),
            },
            Self::Certificate => verify_and_print(text, &trial.options),
            Self::SystemF => print_system_f(&system_f::check(text, &defaults)?, &defaults),
            Self::SystemFCertificate => {
                print_system_f(&audit::system_f::verify(text, &defaults)?, &defaults)
            }
        }
    }

    /// What goes wrong in reading the input. A refusal is no fault.
    fn fault(self, trial: &Trial, input: Vec<u8>) -> Option<Fault> {
        let text = String::from_utf8_lossy(&input);
        let fault: Fault = match panics::catch(|| self.read(trial, &text)) {
            Err(panic) => Fault::new(FaultKind::ReaderPanic).with("panic", panic),
            Ok(Err(error)) if error.kind() == ErrorKind::Internal => {
                Fault::new(FaultKind::Unproved).with("typeproof", error)
            }
            // An error in typing `g` points into that program, and not into its assumptions.
            Ok(Err(error)) if self != Self::Assumptions && points_outside(&error, &text) => {
                Fault::new(FaultKind::ErrorOutsideText).with("typeproof", error)
            }
            Ok(_) => return None,
        };
        Some(Fault {
            input: Some(input),
            ..fault.with("read as", format!("{self:?}"))
        })
    }

    /// Cuts the input of a fault for as long as the fault stays.
    fn shrink(self, trial: &Trial, mut fault: Fault) -> Fault {
        loop {
            let smaller: Option<Fault> = noise::shrinks(fault.input.as_deref().unwrap_or_default())
                .filter_map(|input| self.fault(trial, input))
                .find(|smaller| smaller.kind == fault.kind);
            match smaller {
                Some(smaller) => fault = smaller,
                None => return fault,
            }
        }
    }
}

fn infer_and_print(source: &str, options: &Options) -> Result<(), Error> {
    theorems::infer(source, options)?.signature();
    Ok(())
}

/// What `typeproof-verify` does with a certificate, and then what `typeproof verify` adds.
fn verify_and_print(json: &str, options: &Options) -> Result<(), Error> {
    let theorem: Theorem = Certificate::from_json(json)?.check()?;
    drop(format!("{theorem}{}", theorem.program()));
    audit::assumptions(&theorem, options)?;
    theorem.signature();
    Ok(())
}

fn print_system_f(theorem: &kernel::system_f::Theorem, options: &Options) -> Result<(), Error> {
    print::system_f::program(theorem, Notation::Math, 80, &options.limits).map(drop)
}

fn points_outside(error: &Error, text: &str) -> bool {
    error
        .span()
        .is_some_and(|span| span.start > span.end || span.end > text.len())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_reader_accepts_its_input_before_it_is_damaged() {
        for seed in 0..8 {
            let source = String::from("let f = fun x -> let g = fun y -> y in g g x\n");
            let trial = Trial::new(source, Options::new(Language::Ocaml), seed);
            for reader in Reader::ALL {
                let input: String = reader.valid_input(&trial, &mut trial.random()).unwrap();
                reader
                    .read(&trial, &input)
                    .unwrap_or_else(|error| panic!("{reader:?}: {error}\n{input}"));
            }
        }
        for source in FLR_PROGRAMS {
            infer_and_print(source, &Options::new(Language::Flr)).expect(source);
        }
    }
}
