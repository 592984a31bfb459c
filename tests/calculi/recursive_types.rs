//! Equi-recursive types: inferred, written, printed and certified.

use crate::common::{Folder, Run, VERIFIER, typeproof};
use insta::assert_snapshot;

fn infer(term: &str) -> Run {
    typeproof(&["infer", "--recursive-types", "-e", term])
}

#[test]
fn cyclic_types_are_printed_in_their_least_form() {
    let mut signatures = String::new();
    for (term, ty) in [
        ("λx. x x x", "('a -> 'a -> 'b as 'a) -> 'b"),
        ("λl. l :: l", "('a list as 'a) -> 'a"),
        (
            "let rec ones () = (1, ones) in ones",
            "unit -> int * 'a as 'a",
        ),
        (
            "λa. λb. (a = [a], b = [[b]], a = b); b",
            "('a list as 'a) -> 'a -> 'a",
        ),
        ("λx:(μα. α → int). x x + 1", "'a -> int as 'a"),
        (
            "λx:μα. int → int → α. (x : int → 'b as 'b) 1",
            "(int -> 'a as 'a) -> 'a",
        ),
    ] {
        signatures += &format!("# {term}\n{}", infer(term).assert_success());

        let folder = Folder::new();
        folder.write("claim", format!("- : {ty}"));
        let claimed = [
            "infer",
            "--recursive-types",
            "-e",
            term,
            "--expect",
            "claim",
        ];
        let verdict: String = folder.typeproof(&claimed).assert_success();
        assert_eq!(verdict, "-: principal\n", "{term}");

        typeproof(&["infer", "-e", term]).assert_fails(1, "--recursive-types");
    }
    assert_snapshot!(signatures);
}

#[test]
fn a_message_shows_a_cyclic_type_with_its_alias() {
    let run: Run = infer("λx. (x x, not x)");
    assert_eq!(run.code, 1);
    assert_snapshot!(run.err);
}

#[test]
fn a_figure_shows_a_cyclic_type_with_mu() {
    let run: Run = typeproof(&["derive", "--recursive-types", "-e", "λx. x x"]);
    assert_snapshot!(run.assert_success());
}

#[test]
fn a_recursive_definition_may_be_annotated_with_a_cyclic_type() {
    let term = "let rec eat x : μα. int → α = eat x in eat 1 2 3; 0";
    assert_eq!(infer(term).assert_success(), "- : int\n");
}

#[test]
fn aliases_that_mention_each_other_are_all_tied() {
    let given = "--assume=x : (('b list as 'a) * (int * 'a as 'b)) * 'b";
    let run = typeproof(&[
        "infer",
        "--recursive-types",
        given,
        "-e",
        "fst (hd (snd (snd x)))",
    ]);
    assert_eq!(run.assert_success(), "- : int\n");
}

#[test]
fn an_abbreviation_may_contain_itself_at_its_own_parameters() {
    let stream = "type 'a s = unit -> 'a * 'a s;; λs:int s. fst (snd (s ()) ())";
    assert!(infer(stream).assert_success().ends_with("-> int\n"));
    typeproof(&["infer", "-e", stream]).assert_fails(1, "contains itself");
    infer("type a = b and b = a").assert_fails(1, "only for itself");
    infer("type 'a t = ('a * 'a) t list").assert_fails(2, "other arguments");
    infer("λx:μα. α. x").assert_fails(1, "contains itself");
}

#[test]
fn a_cyclic_type_is_rejected_unless_the_certificate_declares_it() {
    let folder = Folder::new();
    folder
        .shell("typeproof derive --recursive-types -e 'λx. x x' -o a.json")
        .assert_success();
    assert_snapshot!(folder.shell("typeproof verify a.json").assert_success());
    folder.run(VERIFIER, &["a.json"]).assert_success();
    let mut certificate: serde_json::Value = serde_json::from_str(&folder.read("a.json")).unwrap();
    certificate["system"]["recursive_types"] = false.into();
    folder.write("b.json", certificate.to_string());
    folder
        .typeproof(&["verify", "b.json", "--recursive-types"])
        .assert_fails(1, "cyclic");
    folder.run(VERIFIER, &["b.json"]).assert_fails(1, "cyclic");
}
