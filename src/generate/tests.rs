//! What holds of programs and their shrinks without asking any checker.

use super::features::{Feature, Features};
use super::profile::Profile;
use super::program::parts::Part;
use super::program::{Case, Definitions, Expr, Pattern, Program, TypeExpr};
use super::test_case::TestCase;
use super::ty::{Scheme, Substitution, Ty, TypeName, TypeVariable};
use quickcheck::{Arbitrary, Gen};

fn cases(features: Features, size: usize, count: usize) -> Vec<TestCase> {
    let mut random = Gen::from_size_and_seed(size, 1);
    let case = |_| {
        let profile = Profile::draw(&mut random, features, None);
        TestCase::generate(&mut random, profile)
    };
    (0..count).map(case).collect()
}

fn sources(features: Features, size: usize, count: usize) -> String {
    cases(features, size, count)
        .iter()
        .map(|case| case.program.to_string())
        .collect()
}

#[test]
fn every_program_is_valid() {
    for case in cases(Features::ALL, 30, 500) {
        assert!(case.program.is_valid(), "{case:?}");
    }
}

#[test]
fn a_path_leads_to_the_same_part_for_reading_and_for_replacing() {
    for TestCase { program, .. } in cases(Features::ALL, 30, 60) {
        for site in program.sites() {
            assert_eq!(Part::Program(&program).at(&site.path), site.part);
            assert_eq!(program.with(&site.path, site.part), program);
        }
    }
}

#[test]
fn shrinks_are_valid_and_shorter() {
    for case in cases(Features::ALL, 8, 30) {
        for smaller in case.shrink().chain(case.well_typed_shrinks()) {
            assert!(smaller.program.is_valid(), "{smaller:?}");
            assert!(
                smaller.program.length() < case.program.length(),
                "{smaller:?}"
            );
        }
    }
}

#[test]
fn a_feature_shows_when_it_is_asked_for_and_only_then() {
    let signs: [(&[Feature], &str); 19] = [
        (&[Feature::Let], " in "),
        (&[Feature::Rec], "let rec "),
        (&[Feature::Ints], "succ"),
        (&[Feature::Bools], "if "),
        (&[Feature::Strings], "\""),
        (&[Feature::Floats], "0.5"),
        (&[Feature::Unit], "()"),
        (&[Feature::Tuples], ", "),
        (&[Feature::Lists], "["),
        (&[Feature::Refs], "ref "),
        (&[Feature::Annotations], " : "),
        (&[Feature::Patterns], "match "),
        (&[Feature::Variants], "Some"),
        (&[Feature::Records], "{"),
        (&[Feature::Exceptions], "try "),
        (&[Feature::Arrays], "[|"),
        (&[Feature::Operators], "|>"),
        (&[Feature::Rigid], "'a. "),
        (&[Feature::Lazy], "lazy "),
    ];
    let plain: String = sources(Features::of(&[]), 30, 150);
    for (features, sign) in signs {
        assert!(
            sources(Features::of(features), 30, 150).contains(sign),
            "no {sign} with {features:?}"
        );
        assert!(!plain.contains(sign), "{sign} in plain lambda terms");
    }
}

#[test]
fn size_sets_the_size() {
    let length = |size: usize| sources(Features::ALL, size, 40).len();
    assert!(length(3) * 2 < length(30));
    assert!(length(30) * 2 < length(300));
}

#[test]
fn an_unbound_name_or_a_malformed_form_is_no_program() {
    let x = || Expr::Variable("x");
    let invalid: [Expr; 7] = [
        x(),
        Expr::let_in(Definitions::single(Pattern::Variable("x"), x()), x()),
        Expr::let_in(
            Definitions::single(Pattern::Variable("x"), Expr::Literal("0")).recursive(),
            x(),
        ),
        Expr::Tuple(vec![Expr::Literal("0")]),
        Expr::match_with(Expr::Literal("0"), Vec::new()),
        Expr::Construct {
            constructor: "A",
            arguments: Vec::new(),
        },
        Expr::Literal("0").annotated(TypeExpr::constant("list")),
    ];
    for expr in invalid {
        let program = Program::of_expression(Vec::new(), expr);
        assert!(!program.is_valid(), "{program}");
    }
}

#[test]
fn parentheses_are_written_where_ocaml_needs_them() {
    let zero = || Expr::Literal("0");
    let inner = Expr::match_with(zero(), vec![Case::unguarded(Pattern::Wildcard, zero())]);
    let cases = vec![
        Case::unguarded(Pattern::Literal("-1"), inner.clone()),
        Case::unguarded(Pattern::Wildcard, inner),
    ];
    let difference = || Expr::infix(zero(), "-", zero());
    let exprs: [Expr; 4] = [
        Expr::Function { cases },
        Expr::infix(difference(), "-", difference()),
        Expr::apply(Expr::Literal("()"), Expr::Literal("-1")),
        Expr::sequence(Expr::identity("x"), Expr::identity("y")),
    ];
    insta::assert_snapshot!(exprs.map(|expr| expr.to_string()).join("\n"), @r"
    function -1 -> (match 0 with _ -> 0) | _ -> match 0 with _ -> 0
    0 - 0 - (0 - 0)
    (()) (-1)
    (fun x -> x); fun y -> y
    ");
}

#[test]
fn a_weak_variable_stands_for_one_type_that_is_not_quantified() {
    let a = TypeVariable(0);
    let list = |element: Ty| TypeName::List.of([element]);
    let polymorphic = Scheme::over(&[a], list(Ty::Variable(a)));
    let weak = Scheme::monomorphic(list(Ty::Variable(a)));
    assert!(polymorphic.has_instance(&weak, &mut Substitution::new()));
    assert!(!weak.has_instance(&polymorphic, &mut Substitution::new()));

    let mut settled = Substitution::new();
    assert!(weak.has_instance(&Scheme::monomorphic(list(Ty::INT)), &mut settled));
    assert!(!weak.has_instance(&Scheme::monomorphic(list(Ty::BOOL)), &mut settled));
}
