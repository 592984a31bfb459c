//! Every reader answers every input, with a result or with an error that has a place in it.

use super::bytes::Bytes;
use super::drawings::view;
use super::{Checked, Fault, Trial, UNPROVED, guarded};
use crate::audit::claims;
use crate::base::error::{Error, ErrorKind};
use crate::base::options::{Language, Options};
use crate::figure::view::{Format, View};
use crate::generate::choices::one_of;
use crate::kernel::{Certificate, Theorem};
use crate::outline::{self, Proof};
use crate::syntax::{self, decode::decode};
use crate::{audit, print, render, system_f};
use clap::ValueEnum;
use quickcheck::{Arbitrary, Gen};

const EQUATIONS: &str = "a = b -> int, (c * 'd) list = t1 list, (α, X) f = (Nat → Y, a ref) f";
const ASSUMPTIONS: &str = "g : ∀a b. a -> (b * c) list, (+) : 'a. 'a tree -> X";

const FLR: [&str; 4] = [
    "(flr (n) (f n) (define f (lambda (x) (if (= x 0) 1 (* x (f (- x 1)))))))",
    "(let ((id (lambda (x) x)) (c (cell (symbol a)))) (begin (:= c 'b) (pair (id #t) (id \"s\"))))",
    "(letrec ((map (lambda (f l) (if (null? l) (null) (cons (f (car l)) (map f (cdr l))))))) map)",
    "(lambda (t) (go (c) (talk! c (tuple-ref (tuple t #u) 1 2)) (primop + (listen c) (error no))))",
];

/// A way in which text gets into typeproof.
#[derive(Clone, Copy, Debug, ValueEnum)]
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

impl Trial<'_> {
    pub(super) fn readers(&self) -> Checked {
        let mut random = self.random();
        let reader: Reader = one_of(&mut random, Reader::value_variants());
        let valid: Option<String> = self.valid_input(reader, &mut random);
        for round in 0..4 {
            let mut input: Bytes = match &valid {
                Some(text) if round > 0 => Bytes::damaged(text, &mut random),
                _ => Bytes::arbitrary(&mut random),
            };
            let Some(mut fault) = self.misreading(reader, &input) else {
                continue;
            };
            let headline: &str = fault.headline;
            let fails = |input: Bytes| {
                let fault: Fault = self.misreading(reader, &input)?;
                (fault.headline == headline).then_some((input, fault))
            };
            while let Some(smaller) = input.shrink().find_map(fails) {
                (input, fault) = smaller;
            }
            fault.input = Some(input.0);
            return fault.with("read as", format!("{reader:?}")).found();
        }
        Ok(true)
    }

    /// Something to damage: where it can be, this case in the reader's own format.
    fn valid_input(&self, reader: Reader, random: &mut Gen) -> Option<String> {
        let theorem: Option<&Theorem> = self.verdict.as_ref().ok();
        Some(match reader {
            Reader::Ocaml => self.source.clone(),
            Reader::Paper => {
                let program = syntax::parse(&self.source, &Options::default()).ok()?;
                print::program(&program.tables, &program.phrases, 80)
            }
            Reader::Flr => one_of(random, &FLR).into(),
            Reader::Outline => theorem?.draw(&view(Format::Outline, random)).ok()?,
            Reader::FlrOutline => {
                let theorem: Theorem =
                    crate::infer(one_of(random, &FLR), &Options::new(Language::Flr)).ok()?;
                theorem.draw(&View::new(Format::Outline)).ok()?
            }
            Reader::Assumptions => ASSUMPTIONS.into(),
            Reader::Equations => EQUATIONS.into(),
            Reader::Signature => theorem?.signature(),
            Reader::Certificate => theorem?.certificate().to_json(),
            Reader::SystemF => self.elaboration(theorem?).ok()?,
            Reader::SystemFCertificate => {
                let elaborated = system_f::elaborate(theorem?, None, &self.options).ok()?;
                render::json::system_f(elaborated.certificate(), None).ok()?
            }
        })
    }

    /// Reads a text, and goes on to do with it what the command line would.
    fn read(&self, reader: Reader, text: &str) -> Result<(), Error> {
        let infer = |source: &str, options: &Options| {
            crate::infer(source, options).map(|theorem| drop(theorem.signature()))
        };
        let show = |theorem: system_f::Theorem| {
            system_f::program(&theorem, print::Notation::Math, 80, &self.options.limits).map(drop)
        };
        match reader {
            Reader::Ocaml => infer(text, &self.options),
            Reader::Paper => infer(
                text,
                &Options {
                    language: Language::Paper,
                    open: true,
                    ..self.options.clone()
                },
            ),
            Reader::Assumptions => infer("g", &assuming(text)),
            Reader::SystemF => show(system_f::check(text, &Options::default())?),
            Reader::SystemFCertificate => show(system_f::verify(text, &Options::default())?),
            Reader::Flr => infer(text, &Options::new(Language::Flr)),
            Reader::Outline | Reader::FlrOutline => {
                let proofs: Vec<Proof> = outline::check(text, &Options::default())?;
                proofs
                    .iter()
                    .for_each(|proof| drop(proof.theorem.signature()));
                Ok(())
            }
            Reader::Equations => syntax::equations(text).map(drop),
            Reader::Signature => match &self.verdict {
                Ok(theorem) => claims::judge(theorem, text, &self.options).map(drop),
                Err(_) => Ok(()),
            },
            Reader::Certificate => {
                let theorem: Theorem = Certificate::from_json(text)?.check()?;
                drop((theorem.to_string(), theorem.program().to_string()));
                audit::assumptions(&theorem, &self.options).map(|()| drop(theorem.signature()))
            }
        }
    }

    fn misreading(&self, reader: Reader, input: &Bytes) -> Option<Fault> {
        let text: String = decode(input.0.clone());
        let error: Error = match guarded(|| self.read(reader, &text)) {
            Ok(result) => result.err()?,
            Err(panic) => return Some(Fault::new("a reader panicked").with("panic", panic)),
        };
        let is_outside =
            |span: std::ops::Range<usize>| span.start > span.end || span.end > text.len();
        let headline: &str = match error.kind() {
            ErrorKind::Internal => UNPROVED,
            _ if !matches!(reader, Reader::Assumptions) && error.span().is_some_and(is_outside) => {
                "an error points outside its text"
            }
            _ => return None,
        };
        Some(Fault::new(headline).with("typeproof", error))
    }
}

fn assuming(text: &str) -> Options {
    Options {
        assumptions: vec![text.into()],
        ..Options::default()
    }
}

#[test]
fn the_samples_are_valid_before_they_are_damaged() {
    for sample in FLR {
        crate::infer(sample, &Options::new(Language::Flr)).expect(sample);
    }
    syntax::equations(EQUATIONS).unwrap();
    crate::infer("g", &assuming(ASSUMPTIONS)).unwrap();
}
