//! Forged certificates of System F.

use crate::forgery::Forgery;
use insta::assert_snapshot;
use serde_json::json;

#[test]
fn declared_type_variables_keep_their_names() {
    let forgery = Forgery::of("a.sysf", "type b type a val x : b", &[])
        .passed_off_as("a.sysf", "type a type b val x : a");
    assert_snapshot!(forgery.verify(&[]), @r"
    a.sysf:1:1: error: the certificate is about another program
      ┌─ a.sysf:1:1
      │
    1 │ type a type b val x : a
      │ ^^^^^^ it differs here

    [exit 1]
    ");
}

#[test]
fn a_constant_does_not_hide_a_definition() {
    let mut forgery = Forgery::of("a.sysf", "let first = succ let succ = pred;; succ", &[]);
    let name: usize = forgery.name("succ");
    let phrases = forgery.table("phrases");
    let constant = phrases.iter().find(|phrase| phrase["constant"][0] == name);
    let constant = constant.unwrap().clone();
    phrases.insert(phrases.len() - 1, constant);
    assert_snapshot!(forgery.verify(&[]), @r"
    proof.json: error: the certificate hides the program's succ behind the prelude's

    [exit 1]
    ");
}

#[test]
fn a_constant_does_not_stand_in_for_a_given_variable() {
    let forgery = Forgery::of("a.sysf", "succ 1", &[]);
    assert_snapshot!(forgery.verify_alone(&["--assume", "succ : bool"]), @r"
    proof.json: error: the certificate assumes a type for succ, which is neither the prelude's nor given

    [exit 1]
    ");
}

#[test]
fn a_given_variable_does_not_pose_as_a_constant() {
    let given = ["--assume", "n : int"];
    let mut forgery = Forgery::of("a.sysf", "n", &given);
    let assumed = forgery.json["phrases"][0]["assume"].clone();
    forgery.json["phrases"][0] = json!({"constant": assumed});
    assert_snapshot!(forgery.verify(&given), @r"
    proof.json: error: the certificate assumes a type for n, which is neither the prelude's nor given

    [exit 1]
    ");
}

#[test]
fn an_ocaml_file_is_not_read_as_system_f() {
    let forgery = Forgery::of("a.sysf", "iszero 1", &[]).passed_off_as("a.ml", "iszero 1");
    assert_snapshot!(forgery.verify(&[]), @r"
    a.ml: error: the certificate is about another program
     = it is about a program in System F, and this is not one

    [exit 1]
    ");
}
