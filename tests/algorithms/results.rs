//! Each algorithm ends in the principal type, and in a certificate that stands alone.

use crate::common::{Folder, VERIFIER};
use crate::{ALGORITHMS, METHODS, PAIRS, explain, last_line};
use insta::assert_snapshot;

/// Requires every algorithm to give a program this type.
#[track_caller]
fn assert_type(program: &str, flags: &[&str], expected: &str) {
    for algorithm in ALGORITHMS {
        let trace: String = explain(algorithm, program, flags).assert_success();
        assert_eq!(last_line(&trace), format!("- : {expected}"), "{trace}");
    }
}

/// Requires every algorithm to find a type error, with these words in its message.
#[track_caller]
fn assert_ill_typed(program: &str, flags: &[&str], words: &str) {
    for algorithm in ALGORITHMS {
        explain(algorithm, program, flags).assert_fails(1, words);
    }
}

#[test]
fn the_text_ends_with_the_principal_type() {
    for (term, ty) in [
        (
            "λf g x. g (f x) x",
            "('a -> 'b) -> ('b -> 'a -> 'c) -> 'a -> 'c",
        ),
        (
            "let rec all l = if null l then [] else [hd l] :: all (tl l) in all",
            "'a list -> 'a list list",
        ),
        (
            "let rec a n = b (n - 1) and b n = n = 0 || a n in a",
            "int -> bool",
        ),
        ("let (k, i) = ((λx y. x), λx. x) in k (i 1) (i ())", "int"),
        ("let r = ref [] in r := [true]; !r", "bool list"),
        ("ref (λx. x)", "('_weak1 -> '_weak1) ref"),
        ("let same = (=) [] in (same [1], same [()])", "bool * bool"),
        ("∀α. λ(x : α). λy. (x, y)", "'a -> 'b -> 'a * 'b"),
    ] {
        assert_type(term, &[], ty);
    }
}

#[test]
fn ocaml_has_the_relaxed_value_restriction() {
    let term = "let l = List.tl [] in (1 :: l, () :: l)";
    assert_type(term, &["--lang", "ocaml"], "int list * unit list");
}

#[test]
fn every_algorithm_types_flr() {
    let flags = ["--lang", "flr"];
    assert_type(
        "(flr (n) (begin (error a) (primop + n 1)))",
        &flags,
        "(-> (int) int)",
    );
    assert_type(
        "(letrec ((f (lambda (x y) x))) (f (f 1 #t) #u))",
        &flags,
        "int",
    );
    assert_type("(let () (letrec () 1))", &flags, "int");
}

#[test]
fn an_assumption_may_be_polymorphic() {
    assert_type(
        "wrap (wrap 1)",
        &["--assume", "wrap : ∀a. a -> a list"],
        "int list list",
    );
}

#[test]
fn an_annotation_can_name_a_variable_that_an_assumption_fixes() {
    let flags = ["--assume", "g : 'a -> 'a"];
    let recursive = "let rec f : ∀β. β -> 'a -> 'a = λx. λy. f () (g y) in f 1";
    assert_type("λ(x : 'a). x", &flags, "'a -> 'a");
    assert_type(recursive, &flags, "'a -> 'a");
    assert_ill_typed("(1 : 'a)", &flags, "the rigid");
}

#[test]
fn a_call_is_a_value_exactly_where_it_names_the_preludes_raise() {
    let flags = ["--generalize", "values"];
    let used_at_two_types = |function: &str| format!("λe. let x = {function} e in (x + 1, not x)");
    let raising: String = used_at_two_types("raise");
    for term in [
        format!("let g = λraise. 1 in {raising}"),
        format!("let raise = {raising} in raise"),
        format!("let f = {raising} let raise = 1;; f"),
    ] {
        assert_type(&term, &flags, "exn -> int * bool");
    }
    let impostor = "λe. failwith \"\"";
    for term in [
        format!("let r = raise in {}", used_at_two_types("r")),
        format!("let raise = {impostor} in {raising}"),
        format!("let raise = {impostor};; {raising}"),
    ] {
        assert_ill_typed(&term, &flags, "clashes with");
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
    let flags = ["--derivation", "--format", "outline"];
    assert_snapshot!(explain("constraints", "λx. x", &flags).assert_success());
}

#[test]
fn another_notation_renames_the_variables_too() {
    assert_snapshot!(explain("w", "λx. [x]", &["--notation", "ocaml"]).assert_success());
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
