//! The properties under quickcheck's own runner, and the generators' and shrinkers' invariants.

use super::properties::{Property, Trial};
use super::{Campaign, Feature, Features};
use crate::base::options::{Language, Options};
use crate::generate::program::{Form, Node};
use crate::generate::{Case, Origin};
use quickcheck::{Arbitrary, Gen, QuickCheck, TestResult};

fn quickcheck(tests: u64, property: fn(Case, u64) -> TestResult) {
    let random = Gen::from_size_and_seed(Campaign::DEFAULT_SIZE, 1);
    QuickCheck::new()
        .rng(random)
        .tests(tests)
        .min_tests_passed(tests)
        .quickcheck(property);
}

fn holds(property: Property, case: &Case, seed: u64) -> TestResult {
    let campaign = Campaign::new(seed, 1);
    match Trial::new(&campaign.alone(), case, seed).check(property) {
        Ok(true) => TestResult::passed(),
        Ok(false) => TestResult::discard(),
        Err(failure) => TestResult::error(format!("{failure:?}")),
    }
}

/// Each test needs this many cases of which its property has something to say.
macro_rules! properties {
    ($($name:ident: $property:ident, $tests:literal;)*) => {$(
        #[test]
        fn $name() {
            quickcheck($tests, |case, seed| holds(Property::$property, &case, seed));
        }
    )*};
}

properties! {
    the_kernel_accepts_what_inference_derives: Kernel, 200;
    inferred_types_are_principal: Principal, 200;
    well_typed_programs_do_not_go_wrong: Evaluation, 200;
    certificates_survive_json: Json, 80;
    altered_certificates_are_rejected_or_true: Forgery, 150;
    printed_programs_and_types_read_back: Printing, 150;
    the_classic_algorithms_agree_with_the_engine: Algorithms, 60;
    outlines_verify_again: Outline, 40;
    figures_can_be_drawn: Figures, 20;
    elaborations_check_in_system_f: SystemF, 60;
    no_reader_panics: Readers, 200;
}

fn cases(campaign: Campaign) -> impl Iterator<Item = Case> {
    (0..campaign.cases).map(move |number| campaign.case(number))
}

#[test]
fn shrinking_gives_shorter_programs_that_are_closed_and_parse() {
    let mut seen = 0;
    for case in cases(Campaign::new(2, 20)) {
        for smaller in case.shrink().step_by(7).take(10) {
            let source = smaller.program.to_string();
            assert!(source.len() < case.program.to_string().len(), "{source}");
            if let Err(error) = crate::infer(&source, &Options::new(Language::Ocaml)) {
                assert_eq!(error.kind(), crate::ErrorKind::IllTyped, "{source}{error}");
                assert!(!error.to_string().contains("unbound"), "{source}{error}");
            }
            seen += 1;
        }
    }
    assert!(seen > 100);
}

#[test]
fn well_typed_shrinks_meet_their_goals() {
    let campaign = Campaign::new(3, 40);
    let built = cases(campaign.clone()).filter(|case| case.origin == Origin::Built);
    let shrinks = |case: Case| {
        Vec::from_iter(case.well_typed_shrinks())
            .into_iter()
            .rev()
            .step_by(3)
            .take(15)
    };
    let mut seen = 0;
    for case in built
        .filter(|case| case.program.to_string().len() < 200)
        .flat_map(shrinks)
    {
        let checked = Trial::new(&campaign.alone(), &case, 0).check(Property::Principal);
        assert!(checked.is_ok(), "{case:?}: {checked:?}");
        seen += 1;
    }
    assert!(seen > 50);
}

#[test]
fn a_feature_shows_when_it_is_asked_for_and_only_then() {
    use Feature::*;
    let signs: [(&[Feature], &str); 14] = [
        (&[Let], " in "),
        (&[Rec], "let rec "),
        (&[Ints], "succ"),
        (&[Bools], "if "),
        (&[Strings], "\""),
        (&[Floats], "0.5"),
        (&[Tuples], ", "),
        (&[Lists], "["),
        (&[Refs], "ref "),
        (&[Patterns], "match "),
        (&[Variants], "Some"),
        (&[Exceptions], "try "),
        (&[Rigid], "'a. "),
        (&[Lazy], "lazy "),
    ];
    let programs = |features: &[Feature]| {
        let campaign = Campaign {
            features: Features::of(features),
            ..Campaign::new(4, 150)
        };
        cases(campaign).map(|case| case.program.to_string())
    };
    let plain: String = programs(&[Lambda]).collect();
    for (features, sign) in signs {
        assert!(
            programs(features).any(|program| program.contains(sign)),
            "{features:?}"
        );
        assert!(!plain.contains(sign), "{sign} in plain lambda terms");
    }
}

#[test]
fn a_type_in_place_of_a_parameter_is_no_program() {
    let declaring = |parameter: Form| {
        let data = Form::Data("t").of([parameter.leaf(), Form::Variant("A").leaf()]);
        let definition = Node::define("x", Form::Literal("1").leaf());
        Form::Program.of([Form::Types.of([data]), definition])
    };
    assert!(declaring(Form::TypeVar("a")).is_closed());
    assert!(!declaring(Form::Type("int")).is_closed());
}

#[test]
fn size_sets_the_size() {
    let length = |size| -> usize {
        let campaign = Campaign {
            size,
            ..Campaign::new(5, 40)
        };
        cases(campaign)
            .map(|case| case.program.to_string().len())
            .sum()
    };
    assert!(length(3) * 2 < length(30) && length(30) * 2 < length(300));
}
