//! FL/R: its types, its errors, and its notation in figures and theorems.

use crate::common::{Folder, typeproof};
use crate::round_trip::verifies;
use typeproof::{Language, Options};

fn table() -> impl Iterator<Item = (&'static str, &'static str)> {
    let lines = include_str!("cases/flr.txt").lines().skip(1);
    lines.filter_map(|line| line.split_once(" ==> "))
}

#[test]
fn expressions_get_their_verdicts() {
    for (expression, expected) in table() {
        let run = typeproof(&["infer", "--lang", "flr", "-e", expression]);
        match expected.split_once(": ") {
            Some((code, words)) => drop(run.assert_fails(code.parse().unwrap(), words)),
            None => assert_eq!(
                run.assert_success(),
                format!("- : {expected}\n"),
                "{expression}"
            ),
        }
    }
}

#[test]
fn certificates_and_outlines_verify() {
    let typed = table().filter(|(_, expected)| !expected.contains(": "));
    let program: Vec<&str> = typed.map(|(expression, _)| expression).collect();
    verifies(
        "flr",
        &[],
        &program.join(" ; a comment\n"),
        &[&[], &["--side-conditions"]],
    );
}

#[test]
fn a_derivation_has_the_rules_of_the_book() {
    let program = "(let ((i (lambda (x) x))) (begin (i #u) (primop not (error e))))";
    let outline = typeproof(&[
        "derive", "--lang", "flr", "-e", program, "--format", "outline",
    ])
    .assert_success();
    let rules = outline
        .lines()
        .filter_map(|line| line.strip_suffix(']')?.rsplit('[').next());
    assert_eq!(
        rules.collect::<Vec<_>>().join(" "),
        "let λ var begin apply genvar unit primop error"
    );
    assert!(
        outline.contains("i : (generic (?a) (-> (?a) ?a)) ⊢ i : (-> (unit) unit)"),
        "{outline}"
    );
    assert!(
        typeproof(&["rules", "--lang", "flr", "talk!"])
            .assert_success()
            .contains("A ⊢ (talk! I E) : unit")
    );
    typeproof(&["derive", "--lang", "flr", "-e", "1", "--notation", "tapl"])
        .assert_fails(2, "notation of its own");
}

#[test]
fn a_certificate_is_about_its_own_program_and_prelude() {
    let folder = Folder::new();
    folder.write("a.flr", "(begin 1 (tuple-ref (tuple 2 #t) 1 2))");
    folder
        .typeproof(&["derive", "a.flr", "-o", "a.json"])
        .assert_success();
    assert!(
        folder
            .typeproof(&["verify", "a.json"])
            .assert_success()
            .contains("\n  (begin 1 (tuple-ref (tuple 2 #t) 1 2))\n")
    );
    for other in [
        "(begin 1 (tuple-ref (tuple 2 #t) 2 2))",
        "(begin 1 (begin (tuple-ref (tuple 2 #t) 1 2)))",
    ] {
        folder.write("b.flr", other);
        folder
            .typeproof(&["verify", "a.json", "--source", "b.flr"])
            .assert_fails(1, "another program");
    }
    folder.write(
        "forged.json",
        folder
            .read("a.json")
            .replace("#tuple-ref/1/2", "#tuple-ref/2/2"),
    );
    folder
        .typeproof(&["verify", "forged.json"])
        .assert_fails(1, "neither the prelude's nor given");
}

#[test]
fn any_term_of_a_certificate_can_be_shown_as_flr() {
    let folder = Folder::new();
    let term = "let (a, b) = (1, [2]) in match b with [] -> (λx. x) a | _ -> ∃α. (a : α)";
    let certificate = folder
        .typeproof(&["derive", "-e", term, "--format", "json"])
        .assert_success();
    folder.write("a.json", certificate.replace("\"paper\"", "\"flr\""));
    assert!(
        folder
            .typeproof(&["verify", "a.json"])
            .assert_success()
            .contains("#Match")
    );
    folder.typeproof(&["derive", "a.json"]).assert_success();
}

#[test]
fn assumptions_and_claims_are_written_in_flr() {
    let folder = Folder::new();
    let infer = |flags: &[&str]| folder.typeproof(&[&["infer", "--lang", "flr"], flags].concat());
    let given = "--assume=wrap : (generic (t) (-> (t) (list-of t))), v : t";
    assert_eq!(
        infer(&[given, "-e", "(wrap (wrap 1))"]).assert_success(),
        "- : (listof (listof int))\n"
    );
    infer(&[given, "-e", "(not v)"]).assert_fails(1, "rigid");
    infer(&["--assume=v : (listof)", "-e", "v"]).assert_fails(2, "--assume:1:5:");
    assert_eq!(
        infer(&["--open", "-e", "(f (not x))"]).assert_success(),
        "assume f : (-> (bool) ?a)\nassume x : bool\n- : ?a\n"
    );
    folder.write("claim", "- : (-> (int) int)");
    assert!(
        infer(&["--expect", "claim", "-e", "(lambda (x) x)"])
            .assert_success()
            .contains("less general")
    );
}

#[test]
fn deep_and_wide_programs_are_typed() {
    let nested = |open: &str, close: &str| open.repeat(20_000) + "1" + &close.repeat(20_000);
    for program in [
        nested("(+ 1 ", ")"),
        nested("(let ((x 1)) ", ")"),
        format!("(begin {})", nested("1 ", "")),
    ] {
        let theorem = typeproof::infer(&program, &Options::new(Language::Flr)).unwrap();
        assert_eq!(theorem.signature(), "- : int\n");
    }
    let unclosed = typeproof::infer(&nested("(", ""), &Options::new(Language::Flr));
    assert!(unclosed.unwrap_err().to_string().contains("never closed"));
}
