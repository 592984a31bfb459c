//! `typeproof verify` on certificates that the kernel accepts, but that are not about what the
//! reader has in hand: the prelude, the assumptions given, the source file. These are built step by
//! step. Those made by tampering with an inferred certificate are in tests/audit.

use crate::common::{Folder, Run};
use crate::notation::push;
use crate::{accepts, certificate};
use insta::assert_snapshot;
use serde_json::{Value, json};

const UNKNOWN: &str = "neither the prelude's nor given";
const ANOTHER: &str = "about another program";

fn verify_json(certificate: &Value, source: Option<(&str, &str)>, flags: &[&str]) -> Run {
    let folder = Folder::new();
    folder.write("proof.json", certificate.to_string());
    let mut arguments = [&["verify", "proof.json"], flags].concat();
    if let Some((name, text)) = source {
        folder.write(name, text);
        arguments.extend(["--source", name]);
    }
    folder.typeproof(&arguments)
}

#[track_caller]
fn verify(derivation: &str, source: Option<&str>, flags: &[&str]) -> Run {
    accepts("the kernel", derivation);
    verify_json(
        &certificate(derivation),
        source.map(|text| ("a.txt", text)),
        flags,
    )
}

fn derived(arguments: &[&str]) -> Value {
    let run = Folder::new().typeproof(&[&["derive", "--format", "json"], arguments].concat());
    serde_json::from_str(&run.assert_success()).unwrap()
}

#[test]
fn an_assumption_is_the_preludes_up_to_renaming() {
    verify("{fst:∀a,b.tuple(b,a)>b} 1:int", None, &[]).assert_success();
    for forged in [
        "{succ:bool>bool}",
        "{fst:∀a,b.tuple(a,b)>b}",
        "{fst:∀a.tuple(a,b)>a}",
        "{magic:∀a.a}",
        "{!Failure(int)}",
        "{Exit:exn}",
        "{x:sink(int);x:int}",
        "{a=int}",
        "{!Exit(int);!Exit}",
    ] {
        verify(&format!("{forged} 1:int"), None, &[]).assert_fails(1, UNKNOWN);
    }
}

#[test]
fn other_assumptions_must_be_given() {
    verify("{x:int} x:int", None, &["--assume", "x : int"]).assert_success();
    verify("{x:int} x:int", None, &["--open"]).assert_success();
    verify("{x:int} x:int", None, &["--assume", "x : bool"]).assert_fails(1, UNKNOWN);
    verify("{x:int} x:int", None, &["--assume", "x : a"]).assert_fails(1, UNKNOWN);
    verify("{x:a;y:a} x:a", None, &["--assume", "x : a, y : b"]).assert_fails(1, UNKNOWN);
    verify("{x:∀a.a} 1:int", None, &["--open"]).assert_fails(1, UNKNOWN);
    verify("{succ:bool} 1:int", None, &["--open"]).assert_fails(1, UNKNOWN);
}

#[test]
fn a_type_of_the_prelude_keeps_its_state_and_its_variance() {
    let mut immutable = certificate("{ref:∀a.a>ref(a)} 1:int");
    verify_json(&immutable, None, &[]).assert_success();
    immutable["declarations"][0][5][0][2] = json!(false);
    verify_json(&immutable, None, &[]).assert_fails(1, UNKNOWN);
    for claim in ["covariant", "contravariant"] {
        let mut queue = derived(&["-e", "Queue.create"]);
        queue["declarations"][0][claim] = json!([true]);
        verify_json(&queue, None, &[]).assert_fails(1, UNKNOWN);
    }
    let mut modest = derived(&["-e", "inl 1"]);
    modest["declarations"][0]["covariant"] = json!([false, false]);
    verify_json(&modest, None, &["--allow-unsound"]).assert_success();
}

#[test]
fn a_value_of_the_prelude_cannot_take_a_look_alike_of_its_type() {
    let assumed = "{int_of_string_opt:string>option(int)}";
    verify(&format!("{assumed} 1:int"), None, &[]).assert_success();
    verify(
        &format!("{assumed} [types=option _ {{#option}}]"),
        None,
        &[],
    )
    .assert_fails(1, "the program's own type option");
}

#[test]
fn a_rigid_variable_of_an_assumption_is_no_wildcard() {
    let flags = ["--assume", "x : a"];
    verify("{a=a;x:a} [annot=a a x:a]", Some("(x : a)"), &flags).assert_success();
    for (forged, reason) in [
        ("{x:a} [annot=a int 1:int]", ANOTHER),
        ("[annot=a int 1:int]", ANOTHER),
        ("{a=a;x:a} [annot=b int 1:int]", ANOTHER),
        ("{a=a;a=int;x:a} [annot=a int 1:int]", UNKNOWN),
    ] {
        verify(forged, Some("(1 : a)"), &flags).assert_fails(1, reason);
    }
}

#[test]
fn an_annotation_variable_is_bound_where_the_source_binds_it() {
    let source = Some("((1 : 'a), (true : 'a))");
    let pair = |second: &str| {
        format!("[tuple tuple(int,bool) [annot=a int 1:int] [annot={second} bool true:bool]]")
    };
    for forged in [
        pair("a"),
        format!("[scope=a tuple(int,bool) {{a=int}} {}]", pair("b")),
        format!("[scope=c tuple(int,bool) {{c=int}} {}]", pair("a")),
        "[scope=a tuple(int,bool) {a=int} [tuple tuple(int,bool) [annot=a int 1:int] true:bool]]"
            .into(),
    ] {
        verify(&forged, source, &[]).assert_fails(1, ANOTHER);
    }
    let flexible = "[exists=a int {a=int} [annot=a int 1:int]]";
    verify(flexible, Some("∃a. (1 : a)"), &[]).assert_success();
    verify(flexible, Some("∀a. (1 : a)"), &[]).assert_fails(1, ANOTHER);
}

#[test]
fn the_variables_of_a_let_do_not_reach_its_body() {
    let body = "[tuple tuple(int,bool) [annot=a int 1:int] [annot=a bool true:bool]]";
    let forged = format!("[let=a tuple(int,bool) {{a=int}} 0:int x {{x:int}} {body}]");
    let source = Some("let x = 0 in ((1 : 'a), (true : 'a))");
    verify(&forged, source, &[]).assert_fails(1, ANOTHER);
}

#[test]
fn no_phrase_is_added_or_left_out() {
    verify("1:int 2:int", Some("1;; 2"), &[]).assert_success();
    verify("1:int", Some("1;; 1 2"), &[]).assert_fails(1, ANOTHER);
    verify("1:int 2:int", Some("1"), &[]).assert_fails(1, ANOTHER);
}

#[test]
fn a_certificate_does_not_choose_the_language_of_an_ocaml_file() {
    let papers = derived(&["-e", "iszero 1"]);
    verify_json(&papers, Some(("a.txt", "iszero 1")), &[]).assert_success();
    verify_json(&papers, Some(("a.ml", "iszero 1")), &[]).assert_fails(1, "assumes iszero");
    verify_json(&derived(&["-e", "succ 1"]), Some(("a.ml", "succ 1")), &[]).assert_success();
}

#[test]
fn an_external_is_stated_even_if_it_is_hidden() {
    let source = "external m : 'a -> 'b = \"%identity\" let x : int = m true let m = 0";
    let hidden = derived(&["--lang", "ocaml", "-e", source]);
    assert_snapshot!(verify_json(&hidden, Some(("a.ml", source)), &[]).assert_success(), @r"
    verified: OCaml, generalize relaxed
    assume external m : 'a -> 'b
    program: that of a.ml
    val x : int
    val m : int
    ");
}

#[test]
fn an_unsound_system_needs_its_flag() {
    let source = "let r = ref [] in r := [1]; not (List.hd !r)";
    let unsound = derived(&["--generalize", "always", "-e", source]);
    verify_json(&unsound, None, &[]).assert_fails(1, "--allow-unsound");
    verify_json(&unsound, None, &["--allow-unsound"]).assert_fails(0, "unsound");
    verify_json(&unsound, None, &["--generalize", "values"]).assert_fails(1, "--generalize always");
}

#[test]
fn system_f_assumes_only_the_prelude_and_what_is_given() {
    let sound = derived(&["--lang", "system-f", "--assume", "n : int", "-e", "succ n"]);
    let given = ["--assume", "n : int"];
    verify_json(&sound, Some(("a.sysf", "succ n")), &given).assert_success();
    verify_json(&sound, Some(("a.sysf", "pred n")), &given).assert_fails(1, ANOTHER);
    verify_json(&sound, Some(("a.sysf", "succ n;; 1")), &given).assert_fails(1, ANOTHER);
    verify_json(&sound, None, &[]).assert_fails(1, UNKNOWN);
    verify_json(&sound, None, &["--assume", "n : bool"]).assert_fails(1, UNKNOWN);
    for (name, forged) in [
        ("succ", "not"),
        ("succ", "succ(true)"),
        ("int", "Nat"),
        ("int", "int*int"),
    ] {
        let text = sound
            .to_string()
            .replace(&format!("\"{name}\""), &format!("\"{forged}\""));
        verify_json(&serde_json::from_str(&text).unwrap(), None, &given).assert_fails(1, UNKNOWN);
    }
}

/// Adds a list of pairs of pairs, which has `2^depth` leaves.
fn doubled(certificate: &mut Value, depth: usize) -> usize {
    let mut top: usize = 0;
    for _ in 0..depth {
        top = push(certificate, "types", json!({"con": ["tuple", [top, top]]}));
    }
    push(certificate, "types", json!({"con": ["list", [top]]}))
}

#[test]
fn a_shared_type_is_not_expanded_in_the_program_or_in_a_refusal() {
    let mut annotated = certificate("[annot=list(a) list(a) [list list(a)]]");
    let ty = json!(doubled(&mut annotated, 300));
    annotated["terms"][1][0]["annot"] = ty.clone();
    annotated["steps"][0][3] = ty.clone();
    annotated["steps"][1][3] = ty;
    assert!(verify_json(&annotated, None, &[]).assert_success().len() < 100_000);

    let mut assumed = certificate("{x:a} 1:int");
    assumed["contexts"][1][1]["variable"][1] = json!(doubled(&mut assumed, 3_000));
    let refusal = verify_json(&assumed, None, &[]).assert_fails(1, UNKNOWN);
    assert!(refusal.err.len() < 1_000);
}

#[test]
fn many_uses_of_one_large_type_count_against_the_work_limit() {
    let mut many = certificate(&"[list list(a)] ".repeat(100));
    let ty = json!(doubled(&mut many, 100));
    for step in 0..100 {
        many["steps"][step][3] = ty.clone();
    }
    verify_json(&many, None, &[]).assert_success();
    verify_json(&many, None, &["--limit", "work=100K"]).assert_fails(2, "printing the theorem");
}
