//! What the algorithms do not cover, and input too large to show, is refused by name.

use crate::common::{Folder, typeproof};
use crate::{ALGORITHMS, METHODS, explain, last_line, unify};

#[test]
fn a_construct_outside_the_core_is_named() {
    for (term, name) in [
        ("λx. match x with _ -> 1", "`match`"),
        ("Some 1", "a constructor"),
        (
            "let f : 'a. _ -> 'a = λx. x in f",
            "`_` in a polymorphic annotation",
        ),
        ("while true do () done", "a `while` loop"),
        ("λ[x]. x", "a list pattern"),
        ("type t = { a : int }", "a type declaration"),
    ] {
        let run = explain("w", term, &[]).assert_fails(2, &format!("unsupported: {name}"));
        assert_eq!(run.out, "");
    }
    explain("j", "(go (c) (listen c))", &["--lang", "flr"])
        .assert_fails(2, "<term>:1:2: error: unsupported: `go`");
    explain("j", "λx. x x", &["--recursive-types"]).assert_fails(2, "occurs check");
    explain("w", "Λα. λx:α. x", &["--lang", "system-f"]).assert_fails(2, "nothing to infer");
}

#[test]
fn the_blow_up_of_let_expansion_has_a_limit() {
    let doubling = "let f = λx. f (f x) in ".repeat(30);
    let term = format!("let f = λx. x in {doubling} f");
    explain("let-expansion", &term, &[]).assert_fails(2, "--limit steps=N");
    let trace: String = explain("j", &term, &[]).assert_success();
    assert_eq!(last_line(&trace), "- : 'a -> 'a");
}

#[test]
fn a_deep_term_or_an_enormous_type_is_refused_and_nothing_is_written() {
    let folder = Folder::new();
    let nested_calls = format!("λf. {}1{}", "f (".repeat(6_000), ")".repeat(6_000));
    folder.write("deep", nested_calls);
    let squarings: String = "let f = λx. f (f x) in ".repeat(6);
    folder.write("wide", format!("let f = λx. (x, x) in {squarings} f"));
    for algorithm in ALGORITHMS {
        for file in ["deep", "wide"] {
            let run = folder.typeproof(&["explain", "-a", algorithm, file, "-o", "out.tex"]);
            run.assert_fails(2, "passes the steps limit");
            assert!(!folder.path().join("out.tex").exists());
        }
    }
}

#[test]
fn a_unifier_of_exponential_size_is_refused() {
    let equations = Vec::from_iter((0..60).map(|i| format!("a{} = a{i} * a{i}", i + 1)));
    for method in METHODS {
        unify(method, &equations.join(", ")).assert_fails(2, "passes the steps limit");
    }
}

#[test]
fn the_limit_can_be_changed() {
    explain("w", "λf. f (f 1)", &["--limit", "steps=8"]).assert_fails(2, "the steps limit of 8");
}

#[test]
fn equations_that_cannot_be_read_are_pointed_at() {
    typeproof(&["unify", "a = int, b"]).assert_fails(2, "<equations>:1:11:");
}

#[test]
fn a_name_bound_twice_is_a_type_error() {
    for term in ["λ(x, x). x", "let x = 1 and x = 2 in x"] {
        explain("w", term, &[]).assert_fails(1, "x is bound twice");
    }
}
