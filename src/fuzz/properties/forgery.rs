//! An altered certificate is rejected, or is still true.
//!
//! Where `verify` accepts one, inference and the evaluator are asked whether it is true.

use super::{Checked, Fault, Trial, alterations::alter, soundness::went_wrong};
use crate::audit;
use crate::base::error::ErrorKind;
use crate::base::options::Options;
use crate::fuzz::evaluate;
use crate::generate::ty::{Scheme, Substitution};
use crate::ir::Tables;
use crate::kernel::{Theorem, certificate::*};
use crate::print::signature::{self, Value};
use crate::print::{Notation, Printer};
use crate::syntax::Program;
use quickcheck::Gen;

/// How many altered certificates are made from one case.
const FORGERIES: usize = 4;

impl Trial<'_> {
    pub(super) fn forgery(&self) -> Checked {
        let mut random: Gen = self.random();
        let original: Certificate = match &self.verdict {
            Ok(theorem) => theorem.certificate().clone(),
            Err(_) => return self.relabelled(),
        };
        for _ in 0..FORGERIES {
            let mut forged: Certificate = original.clone();
            if let Some(what) = (0..8).find_map(|_| alter(&mut forged, &mut random)) {
                self.is_rejected_or_true(forged, what)?;
            }
        }
        Ok(true)
    }

    /// An ill-typed program may have a derivation in a laxer system, to pass off as one in this.
    fn relabelled(&self) -> Checked {
        let generalization = Some(Generalization::Always);
        let lax = Options {
            generalization,
            recursive_types: true,
            ..self.options.clone()
        };
        let Ok(theorem) = crate::infer(&self.source, &lax) else {
            return Ok(false);
        };
        let mut forged: Certificate = theorem.certificate().clone();
        forged.system.generalization = self.case.profile.rule;
        forged.system.recursive_types = self.options.recursive_types;
        self.is_rejected_or_true(forged, "the system, from a laxer one")
    }

    fn is_rejected_or_true(&self, forged: Certificate, what: &str) -> Checked {
        let verified = |theorem: &Theorem| audit::assumptions(theorem, &self.options).is_ok();
        let Some(theorem) = forged.check().ok().filter(verified) else {
            return Ok(true);
        };
        let stuck = || match theorem.is_unsound() {
            true => None,
            false => Some(went_wrong(&theorem, evaluate::run(&theorem).err()?)),
        };
        match self.falsehood(&theorem).or_else(stuck) {
            Some(fault) => fault.with("altered", what).proved_by(&theorem).found(),
            None => Ok(true),
        }
    }

    /// Types a theorem's program afresh. Each type stated must be an instance of the principal one.
    fn falsehood(&self, theorem: &Theorem) -> Option<Fault> {
        let stated: &Certificate = Some(theorem.certificate()).filter(|c| is_inferable(c))?;
        let mut tables = Tables::resume(stated.clone());
        tables.steps.clear();
        let phrases: Vec<TermId> = tables.phrases.drain(..).map(|phrase| phrase.term).collect();
        let program = Program {
            tables,
            spans: Vec::new(),
            phrases,
        };
        let fault = || {
            Fault::new("an altered certificate states a false typing, and is accepted")
                .with("stated", theorem.signature())
        };
        // The kernel is on trial here, so inference answers alone.
        let c: &Certificate = &match crate::infer::derive(program, &self.options) {
            Ok(principal) => principal,
            Err(failure) if failure.error.kind() == ErrorKind::Limit => return None,
            Err(failure) => return Some(fault().with("inference", failure.error)),
        };
        let mut weak = Substitution::new();
        let mut is_instance = |general: &Value, special: &Value| {
            let schemes = Scheme::read(c, general.scheme).zip(Scheme::read(stated, special.scheme));
            schemes.is_none_or(|(general, special)| general.covers(&special, &mut weak))
        };
        let mut pairs = signature::values(c)
            .into_iter()
            .zip(signature::values(stated));
        let (general, _) = pairs.find(|(general, special)| !is_instance(general, special))?;
        let principal: String = Printer::new(c, Notation::Ocaml).show_value(general.scheme);
        Some(fault().with("inference", principal))
    }
}

/// The kernel lets the `_` of an annotation stand for a rigid variable, which is sound; inference,
/// like OCaml, does not. So its refusal of such a program shows nothing.
/// A variable is a `_` wherever the context gives it no meaning, even if it has one elsewhere.
fn is_inferable(c: &Certificate) -> bool {
    let has_wildcard = |step: &Step| {
        let Form::Annot(ty) = c[step.term].form else {
            return false;
        };
        let bindings: Vec<&Binding> = c.between(Tables::EMPTY, step.context);
        let has_meaning =
            |a: &TypeId| (bindings.iter()).any(|b| matches!(b, Binding::Meaning(v, _) if v == a));
        !c.variables_of(&[ty]).iter().all(has_meaning)
    };
    let is_rigid = |term: &Term| matches!(term.form, Form::Rigid(_));
    !(c.terms.iter().any(is_rigid) && c.steps.iter().any(has_wildcard))
}
