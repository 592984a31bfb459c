//! On an ill-typed term the trace runs to the failing step, and marks it.

use crate::{ALGORITHMS, AS_OUTLINE, METHODS, explain, last_line, unify};
use insta::assert_snapshot;

#[track_caller]
fn assert_ends_in_failure(trace: &str, reason: &str) {
    let after_mark = last_line(trace).split_once('✗').map(|(_, note)| note);
    assert!(
        after_mark.is_some_and(|note| note.contains(reason)),
        "{trace}"
    );
}

#[test]
fn the_last_step_is_marked_and_no_type_is_given() {
    for algorithm in ALGORITHMS {
        for (term, reason) in [
            ("λf. f f", "occurs in"),
            ("λf. (f 1, f ())", "clashes with"),
            ("λx. let y = x in (y 1, y ())", "clashes with"),
            ("let r = ref [] in r := [1]; r := [()]", "clashes with"),
            ("λx. (x, missing)", "unbound variable missing"),
            ("∀α. λ(x : α). x + 1", "the rigid α is not"),
            ("λx. ∀α. (x : α)", "the rigid α escapes"),
            ("∀α. ref ([] : α list)", "not a value"),
        ] {
            let trace: String = explain(algorithm, term, &[]).assert_fails(1, reason).out;
            assert_ends_in_failure(&trace, reason);
            assert!(
                !trace.contains("kernel") && !trace.contains("\n- :"),
                "{trace}"
            );
        }
    }
}

#[test]
fn w_fails_at_the_application_and_m_at_its_argument() {
    let term = "(λx. x + 1) true";
    let traces = [
        explain("w", term, &[]).assert_fails(1, "<term>:1:1:").out,
        explain("m", term, &[]).assert_fails(1, "<term>:1:13:").out,
    ];
    assert_snapshot!(traces.join("\n"));
}

#[test]
fn a_tree_shows_where_a_variable_is_unbound() {
    let traces = ["constraints", "schematic"].map(|algorithm| {
        let run = explain(algorithm, "λx. x y", AS_OUTLINE);
        run.assert_fails(1, "<term>:1:7:").out
    });
    assert_snapshot!(traces.join("\n"));
}

#[test]
fn let_expansion_checks_a_definition_that_is_never_used() {
    explain("let-expansion", "let x = 1 2 in 5", &[]).assert_fails(1, "Nat clashes with Nat → X₁");
}

#[test]
fn argument_lists_differ_in_length_and_are_not_called_tuples() {
    let run = explain("j", "((lambda (x) x) 1 2)", &["--lang", "flr"]);
    run.assert_fails(1, "(?v₁) and (int int) differ in length");
}

#[test]
fn every_method_stops_on_equations_with_two_cycles() {
    for method in METHODS {
        let run = unify(method, "a = a -> a, b = b -> b, a = b").assert_fails(1, "occurs in");
        assert_ends_in_failure(&run.out, "occurs in");
    }
}
