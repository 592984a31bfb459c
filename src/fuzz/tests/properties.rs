//! typeproof has every property, on random cases and on the programs that once showed a fault.

use crate::base::error::ErrorKind;
use crate::base::options::{Language, Options};
use crate::fuzz::campaign::Campaign;
use crate::fuzz::outcome::{FaultKind, Outcome};
use crate::fuzz::properties;
use crate::fuzz::property::Property;
use crate::fuzz::trial::Trial;
use crate::generate::generator::Binding;
use crate::generate::test_case::{Origin, TestCase};
use crate::generate::ty::{Scheme, Ty};
use quickcheck::{Arbitrary, Gen, QuickCheck, TestResult};

fn check(property: Property, trial: &Trial) -> Outcome {
    properties::check(property, trial, None).unwrap()
}

fn holds(property: Property, case: &TestCase, seed: u64) -> TestResult {
    match check(property, &Campaign::new(seed, 1).trial(case, 0)) {
        Outcome::Inapplicable => TestResult::discard(),
        Outcome::Fails(fault) => {
            TestResult::error(format!("{:?}: {:#?}", fault.kind, fault.details))
        }
        _ => TestResult::passed(),
    }
}

/// Runs quickcheck until the property has applied to this many cases.
fn quickcheck(cases: u64, property: fn(TestCase, u64) -> TestResult) {
    let random = Gen::from_size_and_seed(Campaign::DEFAULT_SIZE, 1);
    QuickCheck::new()
        .rng(random)
        .tests(cases)
        .min_tests_passed(cases)
        .quickcheck(property);
}

#[test]
fn the_kernel_accepts_what_inference_derives() {
    quickcheck(200, |case, seed| holds(Property::Kernel, &case, seed));
}

#[test]
fn inferred_types_are_principal() {
    quickcheck(200, |case, seed| holds(Property::Principal, &case, seed));
}

#[test]
fn well_typed_programs_do_not_go_wrong() {
    quickcheck(200, |case, seed| holds(Property::Evaluation, &case, seed));
}

#[test]
fn certificates_survive_json() {
    quickcheck(80, |case, seed| holds(Property::Json, &case, seed));
}

#[test]
fn altered_certificates_are_rejected_or_true() {
    quickcheck(150, |case, seed| holds(Property::Forgery, &case, seed));
}

#[test]
fn verify_prints_only_instances_of_what_infer_prints() {
    quickcheck(100, |case, seed| holds(Property::Statement, &case, seed));
}

#[test]
fn printed_programs_and_types_read_back() {
    quickcheck(150, |case, seed| holds(Property::Printing, &case, seed));
}

#[test]
fn the_classic_algorithms_agree_with_the_engine() {
    quickcheck(60, |case, seed| holds(Property::Algorithms, &case, seed));
}

#[test]
fn outlines_verify_again() {
    quickcheck(40, |case, seed| holds(Property::Outline, &case, seed));
}

#[test]
fn figures_can_be_drawn() {
    quickcheck(20, |case, seed| holds(Property::Figures, &case, seed));
}

#[test]
fn elaborations_check_in_system_f() {
    quickcheck(60, |case, seed| holds(Property::SystemF, &case, seed));
}

#[test]
fn no_reader_panics() {
    quickcheck(200, |case, seed| holds(Property::Readers, &case, seed));
}

/// A property makes random choices of its own, so it is given several tries at the program.
#[track_caller]
fn assert_holds_of(property: Property, source: &str, tries: u64) {
    for seed in 0..tries {
        let outcome: Outcome = check(
            property,
            &Trial::new(source.into(), Options::new(Language::Ocaml), seed),
        );
        assert!(matches!(outcome, Outcome::Holds), "{outcome:?}");
    }
}

/// The short form `let x : 'a. …` would put the `'a` of the annotation under the quantifier.
#[test]
fn a_definition_is_not_printed_in_a_form_that_moves_a_variable() {
    assert_holds_of(
        Property::Printing,
        "let x = fun (type a) -> ((0 : 'a) : _)",
        12,
    );
}

#[test]
fn no_disguise_hides_a_weak_variable_or_changes_a_type() {
    let sources = [
        "let r = ref []",
        "let e = []\nlet id = fun x -> x",
        "let r = [|[]|]\nlet e = [||]",
        "type 'a t = A of 'a\nlet f = fun (x : 'b) -> x\nlet r = A (f (ref None))",
    ];
    for source in sources {
        assert_holds_of(Property::Statement, source, 40);
    }
}

#[test]
fn a_goal_that_is_no_instance_of_the_inferred_type_is_a_fault() {
    let mut trial = Trial::new("let x = 0".into(), Options::new(Language::Ocaml), 0);
    let scheme = Scheme::monomorphic(Ty::BOOL);
    trial.goals = Some(vec![Binding { name: "x", scheme }]);
    let outcome: Outcome = check(Property::Principal, &trial);
    assert!(matches!(outcome, Outcome::Fails(fault) if fault.kind == FaultKind::NotPrincipal));
}

#[test]
fn a_shrunk_program_is_refused_only_for_its_types() {
    let campaign = Campaign::new(2, 20);
    for number in 0..campaign.cases {
        for smaller in campaign.case(number).shrink().step_by(7).take(10) {
            if let Err(error) = campaign.trial(&smaller, number).verdict {
                assert_eq!(error.kind(), ErrorKind::IllTyped, "{smaller:?}: {error}");
                assert!(
                    !error.to_string().contains("unbound"),
                    "{smaller:?}: {error}"
                );
            }
        }
    }
}

#[test]
fn well_typed_shrinks_meet_their_goals() {
    let campaign = Campaign::new(3, 40);
    let cases = (0..campaign.cases).map(|number| campaign.case(number));
    let mut checked: usize = 0;
    for case in cases.filter(|case| case.origin == Origin::Built && case.program.length() < 200) {
        let shrinks: Vec<TestCase> = case.well_typed_shrinks().collect();
        // Each kind of shrink has its own place in the list, so samples are taken all along it.
        for smaller in shrinks.iter().rev().step_by(shrinks.len() / 15 + 1) {
            let outcome: Outcome = check(Property::Principal, &campaign.trial(smaller, 0));
            assert!(
                matches!(outcome, Outcome::Holds),
                "{smaller:?}: {outcome:?}"
            );
            checked += 1;
        }
    }
    assert!(checked > 50);
}
