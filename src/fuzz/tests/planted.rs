//! The fuzzer has teeth: it catches each classic mistake, and shrinks it to a line.

use super::textbook::{Mistake, Textbook};
use crate::base::options::{Language, Options};
use crate::fuzz::campaign::Campaign;
use crate::fuzz::counterexample::Counterexample;
use crate::fuzz::outcome::{FaultKind, Outcome};
use crate::fuzz::property::Property;
use crate::fuzz::trial::Trial;
use crate::fuzz::{properties, runner};
use crate::generate::features::{Feature, Features};

/// As many cases as `typeproof fuzz --against` tries by default.
const CASES: u64 = 1000;
const LINE_LENGTH: usize = 80;

/// What the textbook checker knows. It cannot combine `rec` with rigid annotations.
const WITH_RECURSION: Features = Features::of(&[
    Feature::Let,
    Feature::Rec,
    Feature::Toplevel,
    Feature::Ints,
    Feature::Bools,
    Feature::Unit,
    Feature::Tuples,
    Feature::Lists,
    Feature::Refs,
]);
const WITH_RIGID_TYPES: Features = Features::of(&[
    Feature::Let,
    Feature::Toplevel,
    Feature::Ints,
    Feature::Bools,
    Feature::Rigid,
]);

const SOUND: Textbook = Textbook { mistake: None };

fn hunt(checker: Textbook, features: Features) -> Option<Counterexample> {
    let campaign = Campaign {
        features,
        ..Campaign::new(1, CASES)
    };
    runner::run(&campaign, Some(&checker), || ())
        .unwrap()
        .counterexample
}

/// How the checker differs from typeproof on one program, if it does.
fn disagreement(checker: Textbook, source: &str) -> Option<FaultKind> {
    let trial = Trial::new(source.into(), Options::new(Language::Ocaml), 0);
    match properties::check(Property::Against, &trial, Some(&checker)).unwrap() {
        Outcome::Fails(fault) => Some(fault.kind),
        _ => None,
    }
}

/// The comparison sees the mistake in a program that is known to show it, as the given kind of
/// fault. And a campaign finds such a program by itself, and shrinks it to a line.
#[track_caller]
fn assert_caught(mistake: Mistake, witness: &str, kind: FaultKind) {
    let checker = Textbook {
        mistake: Some(mistake),
    };
    assert_eq!(disagreement(checker, witness), Some(kind));
    assert_eq!(disagreement(SOUND, witness), None);

    let features: Features = match mistake {
        Mistake::RigidVariableUnifies | Mistake::RigidVariableEscapes => WITH_RIGID_TYPES,
        _ => WITH_RECURSION,
    };
    let found: Counterexample = hunt(checker, features).expect("the mistake is never noticed");
    assert!(found.source.len() <= LINE_LENGTH, "{found}");
    assert_eq!(
        disagreement(checker, &found.source),
        Some(found.fault.kind),
        "{found}"
    );
    assert_eq!(disagreement(SOUND, &found.source), None, "{found}");
}

#[test]
fn nothing_is_found_when_no_mistake_is_made() {
    for features in [WITH_RECURSION, WITH_RIGID_TYPES] {
        if let Some(found) = hunt(SOUND, features) {
            panic!("{found}");
        }
    }
}

#[test]
fn no_occurs_check() {
    assert_caught(
        Mistake::NoOccursCheck,
        "let f = fun g -> g g",
        FaultKind::CheckerCrashed,
    );
}

#[test]
fn levels_not_lowered() {
    let witness = "let f = fun g -> let h = fun x -> g x in h";
    assert_caught(
        Mistake::LevelsNotLowered,
        witness,
        FaultKind::CheckerTypesDiffer,
    );
}

#[test]
fn arrow_results_not_unified() {
    assert_caught(
        Mistake::ArrowResultsNotUnified,
        "let x = not (succ 0)",
        FaultKind::CheckerAccepts,
    );
}

#[test]
fn context_generalized() {
    let witness = "let f = fun x -> let y = x in y";
    assert_caught(
        Mistake::ContextGeneralized,
        witness,
        FaultKind::CheckerTypesDiffer,
    );
}

#[test]
fn no_generalization() {
    let witness = "let x = let f = fun x -> x in f f 0";
    assert_caught(
        Mistake::NoGeneralization,
        witness,
        FaultKind::CheckerRefuses,
    );
}

#[test]
fn no_value_restriction() {
    let witness = "let f = (fun x -> x) (fun x -> x)";
    assert_caught(
        Mistake::NoValueRestriction,
        witness,
        FaultKind::CheckerTypesDiffer,
    );
}

#[test]
fn covariant_ref() {
    let witness = "let x = let r = ref [] in r := [0]; r := [true]";
    assert_caught(Mistake::CovariantRef, witness, FaultKind::CheckerAccepts);
}

#[test]
fn shared_instantiation() {
    let witness = "let x = let f = fun x -> x in (f 0, f true)";
    assert_caught(
        Mistake::SharedInstantiation,
        witness,
        FaultKind::CheckerRefuses,
    );
}

#[test]
fn polymorphic_parameter() {
    let witness = "let f = fun g -> (g 0, g true)";
    assert_caught(
        Mistake::PolymorphicParameter,
        witness,
        FaultKind::CheckerAccepts,
    );
}

#[test]
fn polymorphic_recursion() {
    assert_caught(
        Mistake::PolymorphicRecursion,
        "let rec f = fun x -> f",
        FaultKind::CheckerAccepts,
    );
}

#[test]
fn else_not_unified() {
    let witness = "let x = if true then 0 else true";
    assert_caught(Mistake::ElseNotUnified, witness, FaultKind::CheckerAccepts);
}

#[test]
fn shadowing_ignored() {
    let witness = "let f = fun x -> fun x -> x";
    assert_caught(
        Mistake::ShadowingIgnored,
        witness,
        FaultKind::CheckerTypesDiffer,
    );
}

#[test]
fn scope_leaks() {
    let witness = "let f = fun x -> (fun x -> 0); x";
    assert_caught(Mistake::ScopeLeaks, witness, FaultKind::CheckerTypesDiffer);
}

#[test]
fn rigid_variable_unifies() {
    assert_caught(
        Mistake::RigidVariableUnifies,
        "let x : 'a. 'a = 0",
        FaultKind::CheckerAccepts,
    );
}

#[test]
fn rigid_variable_escapes() {
    let witness = "let f = fun x -> let y : 'a. 'a = x in y";
    assert_caught(
        Mistake::RigidVariableEscapes,
        witness,
        FaultKind::CheckerAccepts,
    );
}
