//! Assumptions that are hidden, repeated, unused, reordered or of another kind.
//!
//! Most of these would have the weak variable of `ref []` printed as `'a`.

use crate::forgery::{Forgery, verify_outline};
use insta::assert_snapshot;
use serde_json::json;

const WEAK: &str = "let cell = ref []";
const GIVEN: [&str; 2] = ["--assume", "y : b"];

#[test]
fn a_hidden_assumption_is_examined_like_any_other() {
    let mut forgery = Forgery::of("a.ml", WEAK, &[]);
    let binding = json!({"variable": [forgery.name("ref"), forgery.inferred_variable()]});
    forgery.assume_first(binding);
    assert_snapshot!(forgery.verify(&[]), @r"
    proof.json: error: the certificate assumes `ref : 'a`, which is neither the prelude's nor given
     = to accept it, give the same --assume or --open as when it was derived

    [exit 1]
    ");
    assert_eq!(forgery.verify(&["--open"]), forgery.verify(&[]));
    assert_eq!(forgery.verify_alone(&[]), forgery.verify(&[]));
}

#[test]
fn a_hidden_copy_of_a_given_assumption_may_not_bring_a_variable_into_a_type() {
    let mut forgery = Forgery::of("a.ml", WEAK, &GIVEN);
    let binding = json!({"variable": [forgery.name("y"), forgery.inferred_variable()]});
    forgery.assume_first(binding);
    assert_snapshot!(forgery.verify(&GIVEN), @r"
    proof.json: error: the certificate assumes `y : 'a`, which is neither the prelude's nor given
     = to accept it, give the same --assume or --open as when it was derived

    [exit 1]
    ");
}

#[test]
fn an_outline_may_repeat_a_given_assumption_in_other_letters() {
    assert_snapshot!(verify_outline("y : γ ⊢ y : γ", "a.lam", "y", &GIVEN), @r"
    verified: ML, generalize always
    assume y : 'b
    assume y : 'c
    program: that of a.lam
    - : 'c
    [exit 0]
    ");
}

#[test]
fn an_unused_open_assumption_may_not_bring_a_variable_into_a_type() {
    let mut forgery = Forgery::of("a.ml", WEAK, &[]);
    let binding = json!({"variable": [forgery.name("spare"), forgery.inferred_variable()]});
    forgery.assume_first(binding);
    assert_snapshot!(forgery.verify(&["--open"]), @r"
    a.ml: error: the certificate is about another program
     = its types depend on `spare : 'a`, which this program does not assume

    [exit 1]
    ");

    let harmless = "x : α, spare : β ⊢ x : α";
    assert_snapshot!(verify_outline(harmless, "a.lam", "x", &["--open"]), @r"
    verified: ML, generalize always
    assume x : 'a
    assume spare : 'b
    program: that of a.lam
    - : 'a
    [exit 0]
    ");
}

#[test]
fn a_meaning_only_makes_a_variable_of_an_assumption_rigid() {
    let mut stray = Forgery::of("a.ml", WEAK, &GIVEN);
    let weak: usize = stray.inferred_variable();
    stray.assume_first(json!({"meaning": [weak, weak]}));
    assert_snapshot!(stray.verify(&GIVEN), @r"
    proof.json: error: the certificate assumes `'a = 'a`, which is neither the prelude's nor given

    [exit 1]
    ");

    let mut other = Forgery::of("a.ml", WEAK, &GIVEN);
    let weak: usize = other.inferred_variable();
    other.binding("meaning")["meaning"][1] = json!(weak);
    assert_snapshot!(other.verify(&GIVEN), @r"
    proof.json: error: the certificate assumes `'b = 'a`, which is neither the prelude's nor given

    [exit 1]
    ");
}

#[test]
fn a_constant_or_an_exception_has_no_free_variable() {
    for (kind, name) in [("constant", "infinity"), ("exception", "Failure")] {
        let mut forgery = Forgery::of("a.ml", WEAK, &[]);
        let weak: usize = forgery.inferred_variable();
        let stated = if kind == "constant" {
            json!(weak)
        } else {
            json!([weak])
        };
        let binding = json!({kind: [forgery.name(name), stated]});
        forgery.assume_first(binding);
        let transcript: String = forgery.verify(&["--open"]);
        assert!(
            transcript.ends_with("which is neither the prelude's nor given\n\n[exit 1]"),
            "{transcript}"
        );
    }
}

#[test]
fn a_quantifier_of_an_assumption_lends_no_name_to_a_weak_variable() {
    let given = ["--assume", "id : ∀a. a -> a, y : b"];
    let mut forgery = Forgery::of("a.ml", WEAK, &given);
    let scheme = forgery.binding("variable")["variable"][1].as_u64().unwrap() as usize;
    let quantifier = forgery.json["types"][scheme]["forall"][0][0]
        .as_u64()
        .unwrap() as usize;
    let weak: usize = forgery.inferred_variable();
    forgery.replace_variable(weak, quantifier);
    assert_snapshot!(forgery.verify(&given), @r"
    verified: OCaml, generalize relaxed
    assume type 'a ref = { mutable contents : 'a; }
    assume ref : 'a -> 'a ref
    assume id : 'a. 'a -> 'a
    assume y : 'b
    program: that of a.ml
    val cell : '_weak1 list ref
    [exit 0]
    ");
}

#[test]
fn a_given_variable_cannot_pose_as_a_constant() {
    let mut forgery = Forgery::of("a.ml", "let z = y", &GIVEN);
    let binding = forgery.binding("variable");
    *binding = json!({"constant": binding["variable"]});
    assert_snapshot!(forgery.verify(&GIVEN), @r"
    proof.json: error: the certificate assumes `y : 'b`, which is neither the prelude's nor given

    [exit 1]
    ");
}

#[test]
fn a_constant_cannot_pose_as_an_open_variable() {
    let mut ml = Forgery::of("a.ml", "let z = other true", &["--open"]);
    ml.rename("other", "succ");
    let ml = ml.passed_off_as("a.ml", "let z = succ true");
    assert_snapshot!(ml.verify(&["--open"]), @r"
    proof.json: error: the certificate assumes `succ : bool -> 'a`, which is neither the prelude's nor given
     = to accept it, give the same --assume or --open as when it was derived

    [exit 1]
    ");

    let mut flr = Forgery::of("a.flr", "(other #t)", &["--open"]);
    flr.rename("other", "car");
    let flr = flr.passed_off_as("a.flr", "(car #t)");
    assert_snapshot!(flr.verify(&["--open"]), @r"
    proof.json: error: the certificate assumes `car : (-> (bool) ?a)`, which is neither the prelude's nor given
     = to accept it, give the same --assume or --open as when it was derived

    [exit 1]
    ");
}

#[test]
fn an_open_variable_cannot_pose_as_a_constant_of_another_language() {
    let program = "(hd [1], hd [true])";
    let forgery = Forgery::of("a.lam", program, &[]).passed_off_as("a.ml", program);
    assert_snapshot!(forgery.verify(&["--open"]), @r"
    a.ml: error: the certificate is about another program
     = it assumes hd, which means something else in this file

    [exit 1]
    ");
}

#[test]
fn the_context_of_an_outline_may_restate_the_prelude() {
    let outline = "succ : int → int ⊢ succ : int → int";
    assert_snapshot!(verify_outline(outline, "a.lam", "succ", &[]), @r"
    verified: ML, generalize always
    assume succ : int -> int
    program: that of a.lam
    - : int -> int
    [exit 0]
    ");
}

#[test]
fn reordering_does_not_bring_back_a_hidden_assumption() {
    let bool_last = ["--assume", "x : int", "--assume", "x : bool"];
    let int_last = ["--assume", "x : bool", "--assume", "x : int"];
    let forgery = Forgery::of("a.lam", "x", &int_last);
    assert_snapshot!(forgery.verify(&int_last), @r"
    verified: ML, generalize always
    assume x : bool
    assume x : int
    program: that of a.lam
    - : int
    [exit 0]
    ");
    assert_snapshot!(forgery.verify(&bool_last), @r"
    proof.json: error: the certificate assumes `x : bool`, which is neither the prelude's nor given
     = to accept it, give the same --assume or --open as when it was derived

    [exit 1]
    ");
}

#[test]
fn an_annotation_may_name_the_variable_of_a_hidden_assumption() {
    let given = ["--assume", "x : a", "--assume", "x : int"];
    assert_snapshot!(Forgery::of("a.lam", "λy:a. x", &given).verify(&given), @r"
    verified: ML, generalize always
    assume x : 'a
    assume x : int
    program: that of a.lam
    - : 'a -> int
    [exit 0]
    ");
}

#[test]
fn an_outline_that_stops_short_of_gen_is_weak_where_gen_would_fail() {
    let stateful = "⊢ ref [] : α list ref  [Ref]\n  ⊢ [] : α list";
    assert_snapshot!(verify_outline(stateful, "a.lam", "ref []", &[]), @r"
    verified: ML, generalize values
    assume type 'a ref = { mutable contents : 'a; }
    assume ref : 'a -> 'a ref
    program: that of a.lam
    - : '_weak1 list ref
    [exit 0]
    ");
    assert_snapshot!(verify_outline("⊢ [] : α list", "a.lam", "[]", &[]), @r"
    verified: ML, generalize always
    program: that of a.lam
    - : 'a list
    [exit 0]
    ");
}
