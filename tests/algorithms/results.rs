//! Each algorithm ends in the principal type, and in a certificate that stands alone.

use crate::common::{Folder, VERIFIER};
use crate::{ALGORITHMS, METHODS, PAIRS, explain, has_steps};

#[test]
fn the_text_ends_with_the_principal_type() {
    let cases: [(&str, &[&str], &str); 12] = [
        (
            "λf g x. g (f x) x",
            &[],
            "('a -> 'b) -> ('b -> 'a -> 'c) -> 'a -> 'c",
        ),
        (
            "let rec all l = if null l then [] else [hd l] :: all (tl l) in all",
            &[],
            "'a list -> 'a list list",
        ),
        (
            "let rec a n = b (n - 1) and b n = n = 0 || a n in a",
            &[],
            "int -> bool",
        ),
        (
            "let (k, i) = ((λx y. x), λx. x) in k (i 1) (i ())",
            &[],
            "int",
        ),
        ("let r = ref [] in r := [true]; !r", &[], "bool list"),
        ("ref (λx. x)", &[], "('_weak1 -> '_weak1) ref"),
        (
            "let same = (=) [] in (same [1], same [()])",
            &[],
            "bool * bool",
        ),
        ("∀α. λ(x : α). λy. (x, y)", &[], "'a -> 'b -> 'a * 'b"),
        (
            "let l = List.tl [] in (1 :: l, () :: l)",
            &["--lang", "ocaml"],
            "int list * unit list",
        ),
        (
            "(flr (n) (begin (error a) (primop + n 1)))",
            &["--lang", "flr"],
            "(-> (int) int)",
        ),
        (
            "(letrec ((f (lambda (x y) x))) (f (f 1 #t) #u))",
            &["--lang", "flr"],
            "int",
        ),
        (
            "wrap (wrap 1)",
            &["--assume", "wrap : ∀a. a -> a list"],
            "int list list",
        ),
    ];
    for algorithm in ALGORITHMS {
        for (term, flags, ty) in cases {
            let trace = explain(algorithm, term, flags).assert_success();
            assert!(
                trace.ends_with(&format!("\n- : {ty}\n")),
                "{algorithm}:\n{trace}"
            );
        }
    }
}

#[test]
fn an_annotation_can_name_a_variable_that_an_assumption_fixes() {
    let flags = ["--assume", "g : 'a -> 'a"];
    let recursive = "let rec f : ∀β. β -> 'a -> 'a = λx. λy. f () (g y) in f 1";
    for algorithm in ALGORITHMS {
        for term in ["λ(x : 'a). x", recursive] {
            let trace = explain(algorithm, term, &flags).assert_success();
            assert!(trace.ends_with("\n- : 'a -> 'a\n"), "{trace}");
        }
        explain(algorithm, "(1 : 'a)", &flags).assert_fails(1, "the rigid");
    }
}

#[test]
fn a_call_is_a_value_exactly_where_it_names_the_preludes_raise() {
    let flags = ["--generalize", "values"];
    let twice = |f: &str| format!("λe. let x = {f} e in (x + 1, not x)");
    let (raise, other) = (twice("raise"), "λe. failwith \"\"");
    for algorithm in ALGORITHMS {
        for term in [
            format!("let g = λraise. 1 in {raise}"),
            format!("let raise = {raise} in raise"),
            format!("let f = {raise} let raise = 1;; f"),
        ] {
            let trace = explain(algorithm, &term, &flags).assert_success();
            assert!(trace.ends_with("- : exn -> int * bool\n"), "{trace}");
        }
        for term in [
            format!("let r = raise in {}", twice("r")),
            format!("let raise = {other} in {raise}"),
            format!("let raise = {other};; {raise}"),
        ] {
            explain(algorithm, &term, &flags).assert_fails(1, "clashes with");
        }
    }
}

#[test]
fn the_certificate_verifies_alone() {
    let folder = Folder::new();
    for algorithm in ALGORITHMS {
        folder
            .typeproof(&["explain", "-a", algorithm, "-e", PAIRS, "-o", "proof.json"])
            .assert_success();
        let statement = folder.run(VERIFIER, &["proof.json"]).assert_success();
        assert!(
            statement.contains("(int * int) * (bool * bool)"),
            "{statement}"
        );
    }
}

#[test]
fn the_method_is_the_one_asked_for() {
    for algorithm in ALGORITHMS {
        for (method, sign) in METHODS.into_iter().zip(["∘", "U:Dec", "union("]) {
            let trace = explain(algorithm, "(λx. x) 1", &["--method", method]).assert_success();
            assert!(
                trace.contains(sign) && trace.ends_with("- : int\n"),
                "{trace}"
            );
        }
    }
}

#[test]
fn definitions_are_typed_in_turn() {
    for algorithm in ALGORITHMS {
        let trace = explain(
            algorithm,
            "let r = ref [] let add x = r := x :: !r;; add 1",
            &[],
        )
        .assert_success();
        assert!(
            trace.ends_with("val r : int list ref\nval add : int -> unit\n- : unit\n"),
            "{trace}"
        );
    }
}

#[test]
fn the_checked_derivation_can_follow_the_trace() {
    has_steps(
        &explain("constraints", "λx. x", &["--derivation", "-f", "outline"]).assert_success(),
        &[
            "σ(X₁ → X₁) = X₁ → X₁",
            "The derivation that the kernel checked",
            "⊢ λx. x : X → X [T-Abs]",
            "- : 'a -> 'a",
        ],
    );
}

#[test]
fn another_notation_renames_the_variables_too() {
    let trace = explain("w", "λx. [x]", &["--notation", "ocaml"]).assert_success();
    has_steps(
        &trace,
        &["𝒲(∅, fun x -> [x])", "return (Id, 'a1 -> 'a1 list)"],
    );
}

#[test]
fn only_the_outermost_call_writes_a_long_term_in_full() {
    let lets = String::from_iter((1..20).map(|i| format!("let x{i} = x{} + 1 in ", i - 1)));
    let term = format!("λx0. {lets}x19");
    for algorithm in ["w", "j", "m", "constraint-language"] {
        let trace = explain(algorithm, &term, &[]).assert_success();
        assert!(
            trace.contains(&term) && trace.contains("let x2 = x1 + 1 in …"),
            "{trace}"
        );
    }
}
