//! The examples that the algorithms' texts work through, each with its whole trace.

use crate::{AS_OUTLINE, METHODS, PAIRS, explain, unify};
use insta::assert_snapshot;

#[test]
fn w_generalizes_once_and_instantiates_twice() {
    assert_snapshot!(explain("w", PAIRS, &[]).assert_success());
}

#[test]
fn j_applies_its_substitution_only_where_it_must() {
    assert_snapshot!(explain("j", PAIRS, &[]).assert_success());
}

#[test]
fn m_passes_the_expected_type_down() {
    assert_snapshot!(explain("m", PAIRS, &[]).assert_success());
}

#[test]
fn r_threads_its_substitution() {
    let term = "(lambda (f x) (if (f x 1) x #f))";
    assert_snapshot!(explain("r", term, &["--lang", "flr"]).assert_success());
}

#[test]
fn the_schema_of_an_application_to_three() {
    assert_snapshot!(explain("schematic", "λy. y 3", AS_OUTLINE).assert_success());
}

#[test]
fn pierces_constraints_for_applying_twice() {
    assert_snapshot!(explain("constraints", "λf:Y. λa:X. f (f a)", AS_OUTLINE).assert_success());
}

#[test]
fn pierces_rules_for_numbers() {
    let term = "λx. if iszero x then 0 else succ x";
    assert_snapshot!(explain("constraints", term, AS_OUTLINE).assert_success());
}

#[test]
fn a_let_passes_on_what_it_learns_of_the_context() {
    let term = "λf. let g = λz. f z in g 1";
    assert_snapshot!(explain("constraints", term, AS_OUTLINE).assert_success());
}

#[test]
fn let_expansion_substitutes_without_capture() {
    let term = "λy. let f = λz. y in λy. f y";
    assert_snapshot!(explain("let-expansion", term, AS_OUTLINE).assert_success());
}

#[test]
fn pottiers_constraint_is_generated_whole_and_solved_with_ranks() {
    let term = "λf. let g = λz. f z in g";
    assert_snapshot!(explain("constraint-language", term, &[]).assert_success());
}

#[test]
fn robinson_composes_four_substitutions() {
    let equations = "α1 = α0 -> α2, α3 = α4 -> α2, α4 = int, α3 = α0";
    assert_snapshot!(unify("robinson", equations).assert_success());
}

#[test]
fn rewriting_reaches_solved_form_in_two_steps() {
    let equations = "{⟨u, t1 → t2⟩, ⟨t1, t3 → t4⟩, ⟨t2, unit⟩}";
    assert_snapshot!(unify("rewriting", equations).assert_success());
}

#[test]
fn rewriting_names_each_of_its_rules() {
    let traces = [
        unify("rewriting", "int * a = b * a").assert_success(),
        unify("rewriting", "int = bool")
            .assert_fails(1, "int clashes with bool")
            .out,
        unify("rewriting", "a = a list")
            .assert_fails(1, "a occurs in a list")
            .out,
    ];
    assert_snapshot!(traces.join("\n"));
}

#[test]
fn union_find_looks_for_a_cycle_last() {
    let run = unify("union-find", "t = u -> int, u = t -> int, v = bool");
    assert_snapshot!(run.assert_fails(1, "t occurs in (t → int) → int").out);
}

#[test]
fn every_method_solves_turbak_and_giffords_problems() {
    let unifier = |method: &str, equations: &str| -> String {
        let trace: String = unify(method, equations).assert_success();
        let line = trace
            .lines()
            .find_map(|line| line.strip_suffix("the unifier"));
        line.unwrap().trim().into()
    };
    for method in METHODS {
        assert_eq!(unifier(method, "x * y = int * x"), "S = {x ↦ int, y ↦ int}");
        assert_eq!(
            unifier(method, "x -> x -> y = int -> z"),
            "S = {x ↦ int, z ↦ int → y}"
        );
        unify(method, "int -> bool = bool -> x").assert_fails(1, "int clashes with bool");
    }
}
