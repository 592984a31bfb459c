//! Certificates that name another language or another rule than their source would have.

use crate::forgery::Forgery;
use insta::assert_snapshot;
use serde_json::json;

const SHADOWING: &str = "let x = 1 let x = [| [] |]";

#[test]
fn an_ocaml_file_is_not_stated_in_s_expressions() {
    let mut forgery = Forgery::of("a.ml", SHADOWING, &[]);
    forgery.json["system"]["language"] = json!("flr");
    assert_snapshot!(forgery.verify(&[]), @r"
    a.ml: error: the certificate is about another program
     = it is about a program in FL/R, and this one is in OCaml

    [exit 1]
    ");
}

#[test]
fn an_flr_file_is_not_stated_in_ml() {
    let mut forgery = Forgery::of("a.flr", "(lambda (x y) x)", &[]);
    forgery.json["system"]["language"] = json!("paper");
    assert_snapshot!(forgery.verify(&[]), @r"
    a.flr: error: the certificate is about another program
     = it is about a program in ML, and this one is in FL/R

    [exit 1]
    ");
}

#[test]
fn the_source_decides_which_values_are_shown() {
    let mut forgery = Forgery::of("a.ml", SHADOWING, &[]);
    let honest: String = forgery.verify(&[]);
    forgery.json["system"]["language"] = json!("paper");
    assert_eq!(forgery.verify(&[]), honest);
}

#[test]
fn a_certificate_for_other_flags_says_its_system() {
    let flags = ["--generalize", "always", "--recursive-types"];
    let honest = Forgery::of("a.ml", "let f = (fun x -> x) (fun y -> y y)", &flags);
    assert_snapshot!(honest.verify(&[]), @r"
    verified: OCaml, generalize always, recursive types
    program: that of a.ml
    val f : 'a -> 'b as 'a
    [exit 0]
    ");
    assert_snapshot!(honest.verify(&["--generalize", "relaxed"]), @r"
    proof.json: error: the certificate is for --generalize always

    [exit 1]
    ");
}

#[test]
fn a_certificate_names_the_language_of_a_file_that_has_none() {
    let honest = Forgery::of("a.txt", "(lambda (x) x)", &["--lang", "flr"]);
    assert_snapshot!(honest.verify(&[]), @r"
    verified: FL/R, generalize values
    program: that of a.txt
    - : (-> (?a) ?a)
    [exit 0]
    ");
}
