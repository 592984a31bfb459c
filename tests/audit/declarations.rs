//! Declarations that look like others, stand in another order, or claim too much.

use crate::forgery::{Forgery, verify_outline};
use insta::assert_snapshot;
use serde_json::json;

#[test]
fn types_of_one_name_keep_their_order() {
    let mut forgery = Forgery::of("a.lam", "type t = A;; let x = A;; type t = B;; x", &[]);
    assert_snapshot!(forgery.verify(&[]), @r"
    verified: ML, generalize always
    program: that of a.lam
    type t = A
    val x : t
    type t = B
    - : t/1
    [exit 0]
    ");
    forgery.swap_declarations(0, 1);
    assert_snapshot!(forgery.verify(&[]), @r"
    a.lam: error: the certificate is about another program
     = it lists the types named t in another order

    [exit 1]
    ");
}

#[test]
fn other_types_may_stand_in_any_order() {
    let mut forgery = Forgery::of("a.ml", "type t = A type u = B let x = (A, B)", &[]);
    let honest: String = forgery.verify(&[]);
    forgery.swap_declarations(0, 1);
    assert_eq!(forgery.verify(&[]), honest);
}

#[test]
fn a_type_of_the_prelude_is_assumed_only_once() {
    let mut forgery = Forgery::of("a.ml", "let x = Some 1", &[]);
    let copy = forgery.json["declarations"][0].clone();
    let row: usize = forgery.push("declarations", copy);
    forgery.assume_first(json!({"data": row}));
    assert_snapshot!(forgery.verify(&[]), @r"
    proof.json: error: the certificate assumes `type 'a option = None | Some of 'a`, which is neither the prelude's nor given

    [exit 1]
    ");
}

#[test]
fn a_constructor_is_not_borrowed_from_a_type_that_the_source_lacks() {
    let outline = "type side = Left of int\n⊢ Left 1 : (int, bool) Either.t\n  ⊢ 1 : int";
    let program = "type side = Left of int;; Left 1";
    assert_snapshot!(verify_outline(outline, "a.lam", program, &[]), @r"
    a.lam: error: the certificate is about another program
     = it takes a constructor or a field from Either.t, which this program does not use

    [exit 1]
    ");
}

#[test]
fn a_less_general_type_may_mention_a_type_that_the_source_lacks() {
    let outline = "⊢ [] : int option list";
    assert_snapshot!(verify_outline(outline, "a.lam", "[]", &[]), @r"
    verified: ML, generalize always
    assume type 'a option = None | Some of 'a
    program: that of a.lam
    - : int option list
    [exit 0]
    ");
}

#[test]
fn an_abbreviation_stands_for_what_the_source_says() {
    let forgery = Forgery::of("a.ml", "type n = bool", &[]).passed_off_as("a.ml", "type n = int");
    assert_snapshot!(forgery.verify(&[]), @r"
    a.ml:1:1: error: the certificate is about another program
      ┌─ a.ml:1:1
      │
    1 │ type n = int
      │ ^^^^^^^^^^^^ it differs here

    [exit 1]
    ");
}

#[test]
fn parameters_keep_their_order() {
    let forgery = Forgery::of("a.ml", "type ('a, 'b) t = T of 'b", &[])
        .passed_off_as("a.ml", "type ('a, 'b) t = T of 'a");
    assert_snapshot!(forgery.verify(&[]), @r"
    a.ml:1:1: error: the certificate is about another program
      ┌─ a.ml:1:1
      │
    1 │ type ('a, 'b) t = T of 'a
      │ ^^^^^^^^^^^^^^^^^^^^^^^^^ it differs here

    [exit 1]
    ");
}

#[test]
fn an_abstract_type_has_no_more_variance_than_the_source_gives_it() {
    let program = "external make : unit -> 'a t = \"make\" let x = make ()";
    let forgery = Forgery::of("a.ml", &format!("type +'a t {program}"), &[])
        .passed_off_as("a.ml", &format!("type 'a t {program}"));
    assert_snapshot!(forgery.verify(&[]), @r#"
    a.ml:1:1: error: the certificate is about another program
      ┌─ a.ml:1:1
      │
    1 │ type 'a t external make : unit -> 'a t = "make" let x = make ()
      │ ^^^^^^^^^ it differs here

    [exit 1]
    "#);
}
