//! The hints of type variables.

use crate::{derive, name_row, run_on, signature, with_hint};
use serde_json::{Value, json};

/// Texts that the kernel takes for names, and that would be misread as names of variables.
const MISLEADING_HINTS: [&str; 14] = [
    "a->int",
    "a->'b",
    "a*int",
    "a)list(",
    "a.",
    "_weak1",
    "'_weak1",
    "?_weak1",
    "_",
    "''a",
    "τ1",
    "μ",
    "\"a b\"",
    "a\u{200b}",
];

const PROGRAM: &str = "type ('a, 'b) pair = Pair of 'a * 'b
let empty = []
let first x y = x
let cell = [| [] |]
external convert : 'a -> 'b = \"%identity\"";

#[test]
fn a_hint_that_is_no_plain_name_is_ignored() {
    let honest: Value = derive(&["--lang", "ocaml"], PROGRAM);
    for hint in MISLEADING_HINTS {
        assert_eq!(
            signature(&with_hint(&honest, hint), &[]),
            signature(&honest, &[]),
            "{hint}"
        );
    }
}

#[test]
fn figures_ignore_such_a_hint_in_every_notation() {
    let honest: Value = derive(&[], "let first x y = x let cell = [| [] |]");
    for notation in ["math", "ocaml", "tapl"] {
        let draw = |certificate: &Value| run_on(certificate, &["derive", "--notation", notation]);
        let expected: String = draw(&honest);
        for hint in MISLEADING_HINTS {
            assert_eq!(
                draw(&with_hint(&honest, hint)),
                expected,
                "{hint} in {notation}"
            );
        }
    }
}

#[test]
fn one_hint_names_one_variable_and_never_a_weak_one() {
    let forged: Value = with_hint(&derive(&["--lang", "ocaml"], PROGRAM), "x");
    insta::assert_snapshot!(run_on(&forged, &["verify"]));
}

#[test]
fn a_weak_variable_in_a_figure_does_not_take_the_tick_of_a_signature() {
    let forged: Value = with_hint(&derive(&[], "let cell = [| [] |]"), "x");
    let figure: String = run_on(&forged, &["derive", "--notation", "math"]);
    assert_eq!(figure.lines().next(), Some("val cell : α list array"));
}

#[test]
fn a_variable_is_not_named_like_a_type() {
    let mut forged: Value = with_hint(&derive(&[], "type t = A let pair x = (x, A)"), "T");
    forged["declarations"][0]["name"] = json!(name_row(&mut forged, "T"));
    let figure: String = run_on(&forged, &["derive", "--only", "pair"]);
    assert_eq!(figure.lines().next(), Some("val pair : ∀α. α → α × T"));
}

/// A copy of a System F certificate in which every `∀` and `Λ` has the same hint.
fn with_system_f_hint(certificate: &Value, hint: &str) -> Value {
    let mut forged: Value = certificate.clone();
    let row: usize = name_row(&mut forged, hint);
    for (table, binder) in [("types", "forall"), ("steps", "type-abs")] {
        for entry in forged[table].as_array_mut().unwrap() {
            if let Some(own_hint) = entry[0].get_mut(binder) {
                *own_hint = json!(row);
            }
        }
    }
    forged
}

#[test]
fn a_system_f_hint_captures_no_variable_and_no_type() {
    let honest: Value = derive(&["--lang", "system-f"], "Λa. Λb. λx : a. λy : b. (x, 1)");
    for hint in MISLEADING_HINTS.into_iter().chain(["a", "int", "'int"]) {
        assert_eq!(
            signature(&with_system_f_hint(&honest, hint), &[]),
            ["- : forall 'a 'b. 'a -> 'b -> 'a * int"],
            "{hint}"
        );
    }
}
