//! An altered certificate is rejected, or is still true.
//!
//! Where the kernel and the audit accept one, inference and the evaluator are asked if it is true.

use super::soundness::went_wrong;
use crate::api::theorems;
use crate::audit;
use crate::base::error::ErrorKind;
use crate::base::options::Options;
use crate::fuzz::forging::derivations;
use crate::fuzz::outcome::{Fault, FaultKind, Outcome};
use crate::fuzz::trial::Trial;
use crate::fuzz::{certified_types, evaluate};
use crate::generate::ty::Substitution;
use crate::infer;
use crate::ir::view::{Expr, Pattern};
use crate::ir::{Program, Tables};
use crate::kernel::Theorem;
use crate::kernel::certificate::{
    Binding, Certificate, ContextId, Generalization, Step, TermId, TypeId,
};
use crate::print::signature::{self, Value};
use crate::print::{Printer, Style};
use quickcheck::Gen;

/// How many altered certificates are made from one case.
const FORGERIES: usize = 4;

pub(super) fn check(trial: &Trial) -> Outcome {
    let Ok(theorem) = &trial.verdict else {
        return check_laxer_derivation(trial);
    };
    let mut random: Gen = trial.random();
    Outcome::unless((0..FORGERIES).find_map(|_| {
        let mut forged: Certificate = theorem.certificate().clone();
        let alteration: &str = derivations::alter(&mut forged, &mut random)?;
        fault_of_forgery(forged, alteration, &trial.options)
    }))
}

/// An ill-typed program may have a derivation in a laxer system, to pass off as one in this.
fn check_laxer_derivation(trial: &Trial) -> Outcome {
    let lax = Options {
        generalization: Some(Generalization::Always),
        recursive_types: true,
        ..trial.options.clone()
    };
    let (Ok(theorem), Some(rule)) = (
        theorems::infer(&trial.source, &lax),
        trial.options.generalization,
    ) else {
        return Outcome::Inapplicable;
    };
    let mut forged: Certificate = theorem.certificate().clone();
    forged.system.generalization = rule;
    forged.system.recursive_types = trial.options.recursive_types;
    Outcome::unless(fault_of_forgery(
        forged,
        "the system, from a laxer one",
        &trial.options,
    ))
}

/// The fault, if the certificate is accepted and is false.
fn fault_of_forgery(forged: Certificate, alteration: &str, options: &Options) -> Option<Fault> {
    let theorem: Theorem = forged.check().ok()?;
    audit::assumptions(&theorem, options).ok()?;
    let fault: Fault = false_typing(&theorem, options).or_else(|| wrong_run(&theorem))?;
    Some(fault.with("altered", alteration).with_evidence(&theorem))
}

fn wrong_run(theorem: &Theorem) -> Option<Fault> {
    if theorem.is_unsound() {
        return None;
    }
    Some(went_wrong(theorem, evaluate::run(theorem).err()?))
}

/// Types a theorem's program afresh. Each type stated must be an instance of the principal one.
fn false_typing(theorem: &Theorem, options: &Options) -> Option<Fault> {
    let stated: &Certificate = theorem.certificate();
    if may_exceed_inference(stated) {
        return None;
    }
    // The kernel is on trial here, so inference answers alone.
    let objection: String = match infer::derive(untyped_program(stated), options) {
        Ok(principal) => {
            let scheme: TypeId = first_scheme_exceeded(&principal, stated)?;
            Printer::new(&principal, Style::ocaml()).show_value(scheme)
        }
        Err(failure) if failure.error.kind() == ErrorKind::Limit => return None,
        Err(failure) => failure.error.to_string(),
    };
    let fault = Fault::new(FaultKind::FalseTyping);
    Some(
        fault
            .with("stated", theorem.signature())
            .with("inference", objection),
    )
}

/// The program of a certificate, without its derivation.
fn untyped_program(certificate: &Certificate) -> Program {
    let mut tables = Tables::resume(certificate.clone());
    tables.steps.clear();
    let phrases: Vec<TermId> = tables.phrases.drain(..).map(|phrase| phrase.term).collect();
    Program {
        tables,
        spans: Vec::new(),
        phrases,
        notes: Default::default(),
    }
}

/// The first principal scheme of which the stated one is no instance.
fn first_scheme_exceeded(principal: &Certificate, stated: &Certificate) -> Option<TypeId> {
    let principal_values: Vec<Value> = signature::values(principal);
    let mut weak = Substitution::new();
    for (principal_value, stated_value) in principal_values.iter().zip(signature::values(stated)) {
        if let Some(general) = certified_types::scheme(principal, principal_value.scheme)
            && let Some(special) = certified_types::scheme(stated, stated_value.scheme)
            && !general.has_instance(&special, &mut weak)
        {
            return Some(principal_value.scheme);
        }
    }
    None
}

/// Whether the certificate may have a sound typing that inference does not look for. The kernel
/// lets the `_` of an annotation stand for a rigid variable, and inference, like OCaml, may not.
fn may_exceed_inference(certificate: &Certificate) -> bool {
    let is_rigid = |step: &Step| matches!(certificate.as_expr(step.term), Some(Expr::Rigid { .. }));
    certificate.steps.iter().any(is_rigid)
        && certificate
            .steps
            .iter()
            .any(|step| has_wildcard(certificate, step))
}

/// A variable of an annotation is a `_` wherever the context gives it no meaning, even if it has
/// one elsewhere.
fn has_wildcard(certificate: &Certificate, step: &Step) -> bool {
    let ty: TypeId = match (
        certificate.as_expr(step.term),
        certificate.as_pattern(step.term),
    ) {
        (Some(Expr::Annotated { ty, .. }), _) | (_, Some(Pattern::Annotated { ty, .. })) => ty,
        _ => return false,
    };
    let bindings: Vec<&Binding> = certificate.between(ContextId::EMPTY, step.context);
    let has_meaning = |variable: &TypeId| {
        bindings
            .iter()
            .any(|binding| matches!(binding, Binding::Meaning(own, _) if own == variable))
    };
    !certificate.variables_of(&[ty]).iter().all(has_meaning)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::base::options::Language;
    use crate::kernel::certificate::Form;

    /// The second annotation becomes `'b. 'b -> 'a`, where `'a` is bound only in the first phrase.
    #[test]
    fn a_sound_typing_that_inference_does_not_seek_is_no_forgery() {
        let source = "let x = fun (y : 'a) -> y\nlet f : 'b. 'b -> 'b = fun y -> y\n";
        let options = Options::new(Language::Ocaml);
        let honest: Theorem = theorems::infer(source, &options).unwrap();
        assert!(!may_exceed_inference(honest.certificate()));

        let mut tables = Tables::resume(honest.certificate().clone());
        let annotation = |row: usize| match tables.terms[row].form {
            Form::Annot(ty) => Some((row, ty)),
            _ => None,
        };
        let annotations: Vec<(usize, TypeId)> =
            (0..tables.terms.len()).filter_map(annotation).collect();
        let [(_, a), (second, b_to_b)] = annotations[..] else {
            panic!("{annotations:?}")
        };
        let b: TypeId = tables.variables_of(&[b_to_b])[0];
        let b_to_a: TypeId = tables.arrow(b, a);
        tables.terms[second].form = Form::Annot(b_to_a);
        let forged: Certificate = tables.finish();

        forged
            .clone()
            .check()
            .expect("the kernel takes 'a for a wildcard");
        assert!(infer::derive(untyped_program(&forged), &options).is_err());
        assert!(fault_of_forgery(forged, "an annotation", &options).is_none());
    }

    #[test]
    fn a_generalized_weak_variable_exceeds_the_principal_scheme() {
        let typed_under = |rule: Generalization| {
            let options = Options {
                generalization: Some(rule),
                ..Options::new(Language::Ocaml)
            };
            theorems::infer("let f = (fun x -> x) (fun y -> y)", &options).unwrap()
        };
        let polymorphic: Theorem = typed_under(Generalization::Always);
        let weak: Theorem = typed_under(Generalization::Values);
        assert!(first_scheme_exceeded(polymorphic.certificate(), weak.certificate()).is_none());
        assert!(first_scheme_exceeded(weak.certificate(), polymorphic.certificate()).is_some());
    }
}
