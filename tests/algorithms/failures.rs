//! On an ill-typed term the trace runs to the failing step, and marks it.

use crate::{ALGORITHMS, METHODS, explain, has_steps, unify};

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
            let trace = explain(algorithm, term, &[]).assert_fails(1, reason).out;
            let last = trace.lines().last().unwrap();
            assert!(
                last.contains('✗') && last.contains(reason),
                "{algorithm}:\n{trace}"
            );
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
    let w = explain("w", term, &[]).assert_fails(1, "<term>:1:1:");
    has_steps(
        &w.out,
        &["𝒲(∅, true) = (Id, bool)", "𝒰(int → int, bool → α₂) ✗"],
    );
    let m = explain("m", term, &[]).assert_fails(1, "<term>:1:13:");
    has_steps(&m.out, &["ℳ(∅, true, int)", "𝒰(int, bool) ✗"]);
}

#[test]
fn a_tree_shows_where_a_variable_is_unbound() {
    for algorithm in ["constraints", "schematic"] {
        let trace = explain(algorithm, "λx. x y", &["-f", "outline"])
            .assert_fails(1, "<term>:1:7:")
            .out;
        assert!(
            trace
                .lines()
                .any(|line| line.contains("⊢ y :") && line.contains('✗')),
            "{trace}"
        );
    }
}

#[test]
fn every_method_stops_on_equations_with_two_cycles() {
    for method in METHODS {
        let run = unify(method, "a = a -> a, b = b -> b, a = b").assert_fails(1, "occurs in");
        assert!(run.out.contains('✗'), "{}", run.out);
    }
}
