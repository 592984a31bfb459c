//! What typeproof writes, it reads back as the same thing: certificates, programs and types.

use super::{Checked, Fault, Trial};
use crate::base::options::{Language, Options};
use crate::generate::choices::one_of;
use crate::kernel::Theorem;
use crate::syntax::{self, Program};
use crate::{api, audit, print};

impl Trial<'_> {
    /// All that `verify --source` does.
    pub(super) fn json(&self, theorem: &Theorem) -> Checked {
        let json: String = theorem.certificate().to_json();
        let verdict = api::audited(&json, &self.options)
            .and_then(|again| (again.check_source(&self.source, &self.options)).map(|()| again));
        let fault: Fault = match verdict {
            Ok(again) if again.signature() == theorem.signature() => return Ok(true),
            Ok(again) => Fault::new("a certificate states other types after it is read back")
                .with("before", theorem.signature())
                .with("after", again.signature()),
            Err(error) => Fault::new("a certificate is rejected after it is read back")
                .with("typeproof", error),
        };
        fault.proved_by(theorem).found()
    }

    /// Ill-typed programs count too: they have the odd shapes that need parentheses.
    pub(super) fn printing(&self) -> Checked {
        let mut random = self.random();
        let language = one_of(&mut random, &[Language::Ocaml, Language::Paper]);
        let options = Options {
            language,
            ..self.options.clone()
        };
        let Ok(first) = syntax::parse(&self.source, &options) else {
            return Ok(false);
        };
        let width = one_of(&mut random, &[20, 80, 1000]);
        let printed: String = print::program(&first.tables, &first.phrases, width);
        let same = |second: Program| audit::phrases(&first.tables, &first.phrases, &second);
        if let Err(error) = syntax::parse(&printed, &options).and_then(same) {
            let fault = Fault::new("a printed program does not read back as itself");
            return fault
                .with("printed", printed)
                .with("typeproof", error)
                .found();
        }
        self.verdict
            .as_ref()
            .map_or(Ok(true), |theorem| self.printed_types(theorem))
    }

    /// `infer --expect` finds the output of `infer` principal.
    fn printed_types(&self, theorem: &Theorem) -> Checked {
        let signature: String = theorem.signature();
        let fault =
            Fault::new("a printed type does not read back as itself").with("printed", &signature);
        match self.objection(theorem, &signature) {
            Ok(None) => Ok(true),
            Ok(Some(objection)) => fault.with("typeproof", objection).found(),
            Err(error) => fault.with("typeproof", error).found(),
        }
    }
}
