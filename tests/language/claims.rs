//! `infer --expect`: verdicts on the types that another tool claims.

use crate::common::{Folder, Run};
use insta::assert_snapshot;

fn judge(program: &str, signature: &str, flags: &[&str]) -> Run {
    let folder = Folder::new();
    folder.write("a.ml", program);
    folder.write("a.mli", signature);
    folder.typeproof(&[&["infer", "a.ml", "--expect", "a.mli"], flags].concat())
}

#[test]
fn a_claim_is_principal_up_to_renaming_and_abbreviations() {
    let program = "type 'a pair = 'a * 'a let twice x = x, x let ( +! ) = max";
    let signature =
        "type 'a pair = 'a * 'a\nval twice : 'z -> 'z pair\nval ( +! ) : 'b -> 'b -> 'b";
    assert_eq!(
        judge(program, signature, &[]).assert_success(),
        "twice: principal\n( +! ): principal\n"
    );
}

#[test]
fn an_instance_is_valid_and_gets_the_principal_type() {
    for claim in [
        "int -> bool -> int",
        "'a -> 'a -> 'a",
        "'a list -> 'b -> 'a list",
    ] {
        assert_eq!(
            judge("let k x y = x", &format!("val k : {claim}"), &[]).assert_success(),
            "k: valid but less general; the principal type is 'a -> 'b -> 'a\n"
        );
    }
}

#[test]
fn a_wrong_claim_gets_its_reason_at_its_place() {
    let mut verdicts = String::new();
    for (program, claim) in [
        ("let f x = x + 1", "val f : 'a -> int"),
        ("let f x = x", "val f : 'a -> 'b"),
        ("let f = ref []", "val f : 'a list ref"),
        ("let f = 1", "val g : int"),
        ("let f = 1", "val f : number"),
        ("type t = A type u = B let f = A", "val f : u"),
    ] {
        verdicts += &judge(program, claim, &[]).assert_fails(1, "a.mli:1:9:").out;
    }
    assert_snapshot!(verdicts, @r"
    f: wrong: it has 'a where the program needs int; the principal type is int -> int
    f: wrong: it has 'a and 'b where the two must be one type; the principal type is 'a -> 'a
    f: wrong: it is polymorphic in 'a, which cannot be generalised; the principal type is '_weak1 list ref
    g: wrong: the program defines no such value
    f: wrong: unbound type number; the principal type is int
    f: wrong: it has u where the program needs t; the principal type is t
    ");
}

#[test]
fn a_weak_variable_may_be_claimed_at_one_type_only() {
    let program = "let r = ref [] let s = r";
    judge(
        program,
        "val r : '_weak1 list ref val s : '_weak1 list ref",
        &[],
    )
    .assert_success();
    judge(program, "val r : int list ref val s : int list ref", &[]).assert_success();
    judge(program, "val r : int list ref val s : bool list ref", &[])
        .assert_fails(1, "claimed for s");
}

#[test]
fn a_claim_is_about_the_last_value_of_its_name() {
    judge("let x = 1 let x = true", "val x : bool", &[]).assert_success();
    judge("let x = 1 let x = true", "val x : int", &[]).assert_fails(1, "wrong");
    judge("let x = 1 let x = true", "val x : int val x : bool", &[]).assert_success();
}

#[test]
fn a_declaration_in_the_signature_must_be_the_programs() {
    let program = "type t = A of int | B type n = int exception E of n let x = B let y = 1";
    judge(
        program,
        "type t = A of int | B type n = int exception E of int val y : n",
        &[],
    )
    .assert_success();
    judge(program, "type t type n val x : t", &[]).assert_success();
    for wrong in [
        "type t = A of bool | B",
        "type n = bool",
        "type 'a t",
        "type u",
        "exception E",
        "exception F",
    ] {
        judge(program, wrong, &[]).assert_fails(1, "a.mli:1:");
    }
}

#[test]
fn verdicts_come_as_json_too() {
    let run = judge(
        "let f x = x let n = 1",
        "val f : int -> int val n : bool",
        &["--json"],
    );
    let answer: serde_json::Value = serde_json::from_str(&run.out).unwrap();
    assert_eq!(run.code, 1);
    assert_eq!(answer["claims"][0]["verdict"], "less-general");
    assert_eq!(answer["claims"][1]["verdict"], "wrong");
    assert_eq!(answer["errors"][0]["file"], "a.mli");
}

#[test]
fn an_unreadable_signature_is_no_verdict() {
    judge("let f = 1", "val f : int ->", &[]).assert_fails(2, "a.mli:1:15:");
    judge("let f = 1", "module M : sig end", &[]).assert_fails(2, "unsupported");
}

#[test]
fn a_hidden_type_may_be_numbered_as_ocaml_does_or_as_we_do() {
    let hiding = "type 'a option = N let s = Some N";
    for (before, claimed) in [
        ("", "'a option/1 option/2"),
        ("", "'a option option/2"),
        ("let _ = Some 1 ", "'a option/1 option/2"),
        ("let _ = Some 1 ", "'a option option/1"),
    ] {
        let signature = format!("type 'a option = N\nval s : {claimed}");
        let run = judge(&format!("{before}{hiding}"), &signature, &[]);
        assert_eq!(run.assert_success(), "s: principal\n", "{before}{claimed}");
    }
    judge(hiding, "val s : 'a option/2 option/1", &[]).assert_fails(1, "is wrong");
}

#[test]
fn the_claim_for_a_bare_expression_needs_no_space() {
    assert_eq!(judge("1", "-:int", &[]).assert_success(), "-: principal\n");
}

#[test]
fn the_claim_for_a_bare_expression_is_proved_even_if_no_let_generalises() {
    let run = judge("fun x -> x", "- : 'a -> 'a", &["--generalize", "never"]);
    assert_eq!(run.assert_success(), "-: principal\n");
}
