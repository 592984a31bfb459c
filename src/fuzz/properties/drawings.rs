//! Derivations as figures: each can be drawn, and an outline is a proof again.

use super::{Checked, Fault, Trial};
use crate::base::error::{Error, ErrorKind};
use crate::base::options::{Language, Options};
use crate::figure::phrases::{self, Origin};
use crate::figure::view::{Document, Format, Package, Rules, View};
use crate::generate::choices::one_of;
use crate::kernel::Theorem;
use crate::outline::{self, Proof};
use crate::print::Notation::{Math, Ocaml, Tapl};
use crate::{audit, render, syntax};
use clap::ValueEnum;
use quickcheck::{Arbitrary, Gen};

/// A view in this format, with any presentation of the rules.
pub(super) fn view(format: Format, random: &mut Gen) -> View {
    View {
        rules: one_of(random, Rules::value_variants()),
        notation: one_of(random, &[None, Some(Math), Some(Ocaml), Some(Tapl)]),
        expand_operators: bool::arbitrary(random),
        side_conditions: bool::arbitrary(random),
        ..View::new(format)
    }
}

impl Trial<'_> {
    pub(super) fn outline(&self, theorem: &Theorem) -> Checked {
        let mut random: Gen = self.random();
        // The same program as a paper would type it, if it has a type there too.
        let paper = Options {
            language: Language::Paper,
            ..self.options.clone()
        };
        let other: Option<Theorem> = bool::arbitrary(&mut random)
            .then(|| crate::infer(&self.source, &paper).ok())
            .flatten();
        let theorem: &Theorem = other.as_ref().unwrap_or(theorem);
        let Ok(text) = theorem.draw(&view(Format::Outline, &mut random)) else {
            return Ok(false);
        };
        let verify = || -> Result<Theorem, Error> {
            let Proof { theorem: again, .. } =
                outline::check(&text, &Options::default())?.swap_remove(0);
            // An outline does not show where the variable of an annotation is bound.
            let mut forms = theorem.certificate().terms.iter().map(|term| &term.form);
            if forms.all(|form| form.bound_types().is_empty()) {
                audit::program(
                    &again,
                    &syntax::parse(&self.source, &audit::reading(theorem, &self.options))?,
                )?;
            }
            Ok(again)
        };
        let verdict: Result<Theorem, Error> = verify();
        let headline: &str = match &verdict {
            Ok(again) if self.agree(theorem, again) => return Ok(true),
            Ok(_) => "an outline states other types than those inferred",
            Err(error) if error.kind() == ErrorKind::Limit => return Ok(false),
            Err(_) => "an outline that typeproof wrote does not verify",
        };
        Fault::new(headline)
            .with("outline", text)
            .answer("verify", &verdict)
            .found()
    }

    pub(super) fn figures(&self) -> Checked {
        let mut random: Gen = self.random();
        let format: Format = one_of(
            &mut random,
            &[Format::Text, Format::Latex, Format::Typst, Format::Html],
        );
        let mut view: View = view(format, &mut random);
        view.package = one_of(&mut random, Package::value_variants());
        view.depth = one_of(&mut random, &[None, None, None, Some(1), Some(3)]);
        view.width = Some(
            one_of(&mut random, &[1.0, 2.0, 4.0]) * if format.is_plain() { 30.0 } else { 130.0 },
        );
        if format == Format::Latex {
            view.document = one_of(&mut random, &[Document::Fragment, Document::Beamer]);
        }
        let Ok(program) = syntax::parse(&self.source, &self.options) else {
            return Ok(false);
        };
        let figure = match crate::infer::derive(program, &self.options) {
            Ok(c) => phrases::figure(&c, 0..c.phrases.len(), Origin::Inferred, &view),
            Err(failure) => phrases::failure(&failure, &view),
        };
        match figure.and_then(|figure| render::figure(figure, &view)) {
            Err(error) if error.kind() != ErrorKind::Limit => {
                let fault =
                    Fault::new("a figure cannot be drawn").with("view", format!("{view:?}"));
                fault.with("typeproof", error).found()
            }
            drawn => Ok(drawn.is_ok()),
        }
    }
}
