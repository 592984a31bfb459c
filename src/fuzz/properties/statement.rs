//! Whatever is done to a certificate, what `verify --source` prints of it reads back as an instance
//! of what `infer` prints.
//!
//! The forgery property asks whether what the kernel accepted is true. This one asks whether the
//! reader is told so truly, and so it looks at nothing but the printed text.

use crate::api::input::Input;
use crate::api::theorems;
use crate::api::verification::Verification;
use crate::base::options::{Language, Options};
use crate::fuzz::forging::{derivations, disguises};
use crate::fuzz::outcome::{Fault, FaultKind, Outcome};
use crate::fuzz::printed_types::PrintedSignature;
use crate::fuzz::trial::{Trial, is_abstention};
use crate::generate::random::{below, chance};
use crate::generate::ty::Substitution;
use crate::kernel::{Certificate, Generalization, Theorem};
use quickcheck::Gen;

/// How many forgeries are made from one case, and the most disguises in each.
const FORGERIES: usize = 6;
const MOST_DISGUISES: usize = 3;

/// A certificate that has been tampered with.
struct Forgery {
    certificate: Certificate,
    /// What was changed, in words.
    changes: Vec<&'static str>,
}

pub(super) fn check(trial: &Trial, theorem: &Theorem) -> Outcome {
    let mut random: Gen = trial.random();
    Outcome::unless(
        (0..FORGERIES).find_map(|_| fault_of(forge(theorem, &mut random), &trial.source)),
    )
}

fn forge(theorem: &Theorem, random: &mut Gen) -> Forgery {
    let mut certificate: Certificate = theorem.certificate().clone();
    let mut changes: Vec<&str> = Vec::new();
    for _ in 0..=below(random, MOST_DISGUISES) {
        changes.extend(disguises::apply(&mut certificate, random));
    }
    // The kernel rejects most altered derivations, so most forgeries go without.
    if chance(random, 10) {
        changes.extend(derivations::alter(&mut certificate, random));
    }
    Forgery {
        certificate,
        changes,
    }
}

/// The fault, if `verify --source` accepts the forgery and misstates the program's types.
fn fault_of(forgery: Forgery, source: &str) -> Option<Fault> {
    let theorem: Theorem = forgery.certificate.check().ok()?;
    let statement: String = statement_of(&theorem, source)?;
    let objection: String = objection(&statement, source)?;
    let fault = Fault::new(FaultKind::FalseStatement)
        .with("altered", forgery.changes.join("; "))
        .with("verify", statement)
        .with("objection", objection);
    Some(fault.with_evidence(&theorem))
}

/// What `typeproof verify case.json --source case.ml` prints, if it exits with 0.
fn statement_of(theorem: &Theorem, source: &str) -> Option<String> {
    let verification = Verification {
        source: Some(&Input::new(
            "case.ml",
            source,
            Options::new(Language::Ocaml),
        )),
        allow_unsound: false,
    };
    let json: String = theorem.certificate().to_json();
    verification
        .run(&Input::new("case.json", json, Options::default()))
        .text
}

/// The system that the first line of a statement names. A certificate may choose its own, so the
/// types are to be judged in that one.
fn stated_system(statement: &str) -> Options {
    let heading: &str = statement.lines().next().unwrap_or_default();
    let is_named = |rule: &Generalization| heading.contains(&format!("generalize {}", rule.name()));
    Options {
        generalization: disguises::GENERALIZATIONS.into_iter().find(is_named),
        recursive_types: heading.contains("recursive types"),
        ..Options::new(Language::Ocaml)
    }
}

/// Why the statement is not true of the program, if it is not.
fn objection(statement: &str, source: &str) -> Option<String> {
    let options: Options = stated_system(statement);
    let inferred: String = match theorems::infer(source, &options) {
        Ok(theorem) => theorem.signature(),
        Err(error) if is_abstention(&error) => return None,
        Err(error) => return Some(format!("infer finds no type: {error}")),
    };
    // A recursive or a huge type is beyond this reader, which is no fault of the statement.
    let principal = PrintedSignature::read(&inferred).ok()?;
    let difference: String = match PrintedSignature::read(statement) {
        Ok(stated) => difference(&stated, &principal)?,
        Err(line) if options.recursive_types && line.contains(" as ") => return None,
        Err(line) => format!("`{line}` cannot be read"),
    };
    Some(format!("{difference}; infer prints\n{inferred}"))
}

fn difference(stated: &PrintedSignature, principal: &PrintedSignature) -> Option<String> {
    if stated.declarations != principal.declarations {
        return Some("the declarations are not the program's".into());
    }
    if !stated.values.keys().eq(principal.values.keys()) {
        return Some("the names are not the program's".into());
    }
    let mut weak = Substitution::new();
    for (name, scheme) in &stated.values {
        if !principal.values[name].has_instance(scheme, &mut weak) {
            return Some(format!(
                "the type of {name} is no instance of the principal one"
            ));
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::kernel::certificate::{self, Binding, ContextId, Type, TypeId};

    const SOURCE: &str = "type 'a t = A of 'a\nlet r = ref []\nlet s = r\nlet f = fun x -> A x\n";

    /// The statement of `SOURCE`, with one text replaced by another.
    fn objection_after(old: &str, new: &str) -> Option<String> {
        let theorem: Theorem = theorems::infer(SOURCE, &Options::new(Language::Ocaml)).unwrap();
        let statement: String = statement_of(&theorem, SOURCE).unwrap();
        assert!(statement.contains(old), "{statement}");
        let objection: String = objection(&statement.replace(old, new), SOURCE)?;
        Some(objection.split(';').next().unwrap().into())
    }

    #[test]
    fn an_instance_is_a_true_statement() {
        assert_eq!(objection_after("'_weak1", "int"), None);
        assert_eq!(objection_after("'_weak1", "ghost"), None);
        assert_eq!(objection_after("'a", "'z"), None);
        assert_eq!(
            objection_after("'a -> 'a t", "int * bool list -> (int * bool list) t"),
            None
        );
    }

    #[test]
    fn anything_else_is_a_false_one() {
        let objections = [
            objection_after("'_weak1", "'a"),
            objection_after("val s : '_weak1", "val s : int"),
            objection_after("'_weak1", "'_weak1->int"),
            objection_after("'a -> 'a t", "'a -> 'b t"),
            objection_after("'a -> 'a t", "(-> (?a) (t ?a))"),
            objection_after("val s", "val u"),
            objection_after("A of 'a", "A of 'a*'a"),
            objection_after("generalize relaxed", "generalize never"),
        ];
        insta::assert_snapshot!(objections.map(Option::unwrap).join("\n"), @r"
        the type of r is no instance of the principal one
        the type of s is no instance of the principal one
        the type of r is no instance of the principal one
        the type of f is no instance of the principal one
        `val f : (-> (?a) (t ?a))` cannot be read
        the names are not the program's
        the declarations are not the program's
        the type of f is no instance of the principal one
        ");
    }

    /// Whether the forgeries of a few dozen cases have one that the kernel accepts and that
    /// `is_wanted`. Only the audit and the printer stand between such a one and the reader.
    fn is_forged(source: &str, is_wanted: impl Fn(&Certificate) -> bool) -> bool {
        let theorem: Theorem = theorems::infer(source, &Options::new(Language::Ocaml)).unwrap();
        let mut random = Gen::from_size_and_seed(1, 1);
        (0..50 * FORGERIES)
            .filter_map(|_| forge(&theorem, &mut random).certificate.check().ok())
            .any(|forged| is_wanted(forged.certificate()))
    }

    /// Otherwise the property would hold for want of any statement to read.
    #[test]
    fn some_disguises_get_past_the_audit_and_change_the_statement() {
        let theorem: Theorem = theorems::infer(SOURCE, &Options::new(Language::Ocaml)).unwrap();
        let honest: String = statement_of(&theorem, SOURCE).unwrap();
        assert!(is_forged(SOURCE, |forged| {
            let statement = statement_of(&forged.clone().check().unwrap(), SOURCE);
            statement.is_some_and(|statement| statement != honest)
        }));
    }

    #[test]
    fn a_weak_variable_is_put_in_an_assumption_that_another_hides() {
        assert!(is_forged("let r = ref []", |forged| {
            let assumptions: Vec<&Binding> = forged.between(ContextId::EMPTY, forged.assumptions);
            let Some(Binding::Constant(last_name, _)) = assumptions.last() else {
                return false;
            };
            assumptions.iter().any(|binding| {
                let Binding::Variable(name, ty) = binding else {
                    return false;
                };
                name == last_name && !forged.free_in(*ty).is_empty()
            })
        }));
    }

    #[test]
    fn a_variable_is_given_a_hint_that_reads_as_a_type() {
        assert!(is_forged("let e = []", |forged| {
            let mut types = (0..forged.types.len() as u32).map(TypeId);
            types.any(
                |ty| matches!(forged[ty], Type::Var(Some(hint)) if forged[hint].contains("->")),
            )
        }));
    }

    #[test]
    fn a_certificate_is_given_another_language() {
        assert!(is_forged("let r = [|[]|]", |forged| forged.system.language
            == certificate::Language::Flr));
    }
}
