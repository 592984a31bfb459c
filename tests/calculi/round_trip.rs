//! The certificate and the outlines that `derive` writes verify, as being about their program.

use crate::common::{Folder, project};
use insta::assert_snapshot;

/// Checks the certificate of a program, and its outline in each of these views.
pub fn verifies(extension: &str, flags: &[&str], program: &str, views: &[&[&str]]) {
    let folder = Folder::new();
    let source = format!("program.{extension}");
    folder.write(&source, program);
    let round_trip = |output: &str, view: &[&str]| {
        let derive = [&["derive", &source, "-o", output], flags, view].concat();
        folder.typeproof(&derive).assert_success();
        let run = folder.typeproof(&[&["verify", output, "--source", &source], flags].concat());
        assert_eq!(run.code, 0, "{program}\n{view:?}\n{}", run.err);
    };
    round_trip("out.json", &[]);
    for view in views {
        round_trip("out.outline", view);
    }
}

/// Each half has every notation, and both have each presentation and each option.
const VIEWS: [&[&str]; 6] = [
    &["--notation=math", "--side-conditions"],
    &["--notation=ocaml", "--rules=syntax-directed"],
    &["--notation=tapl", "--expand-operators"],
    &[
        "--notation=math",
        "--rules=syntax-directed",
        "--expand-operators",
    ],
    &["--notation=ocaml"],
    &[
        "--notation=tapl",
        "--rules=syntax-directed",
        "--side-conditions",
    ],
];

#[test]
fn every_construct_comes_back_in_each_notation() {
    let lines = include_str!("cases/programs.txt").lines().skip(2);
    // The programs take turns at the two halves of the views, which halves the time.
    for (line, views) in lines.zip(VIEWS.chunks(3).cycle()) {
        let (heading, program) = line.split_once(" | ").unwrap();
        let words: Vec<&str> = heading.split(' ').collect();
        let (extension, flags) = words.split_first().unwrap();
        // FL/R has one notation and one presentation.
        let views: &[&[&str]] = if *extension == "flr" { &[&[]] } else { views };
        verifies(extension, flags, program, views);
    }
}

#[test]
fn a_type_variable_never_passes_for_a_type() {
    for program in [
        "type t = A let a = A let f (type t) (x : t) = (x, a)",
        "type t = A let a = A let f : type t. t -> t = fun (x : t) -> let _ = a in x",
        "type t = A let f = exists 't. fun (x : 't) -> (x, A)",
        "type a = A type b = B let f (type a) (type c) (x : a) (y : c) = (x, y, A, B)",
        "type d = F let f f = let x : 'a. 'b = let x = fun (type a) -> 0 and y : 'a = f in f in F",
        "type α = A let f x = (x, A)",
        "let f (type int) (type exn) (x : int) (y : exn) = (x, y, 1, Exit)",
        "let f : 'int. 'int -> 'int * int = fun x -> (x, 1)",
        "let f = forall 'A 'fun. fun (x : 'A) (y : 'fun) -> (x, y)",
    ] {
        verifies("ml", &[], program, &VIEWS);
    }
}

#[test]
fn solved_annotations_come_back_as_the_source_wrote_them() {
    for program in [
        "λf:A → B. λx:C. f x",
        "let f = λx:A. x 1 in (f succ, f iszero)",
        "λz. let f = λx:A. [x; z] in f",
        "∃α. λx:α. λy:β. [x; [y]]",
    ] {
        verifies("lam", &[], program, &VIEWS);
    }
    for program in [
        "let f (x : 'a) (y : 'b) = x :: y",
        "let r : 'a list ref = ref []",
        "let p = let f (x : _ list) = x in (f [1], f [true])",
        "let f (type t) (x : t) = (x : _)",
    ] {
        verifies("ml", &[], program, &VIEWS);
    }
}

#[test]
fn a_tick_keeps_a_variable_apart_from_its_namesake() {
    let folder = Folder::new();
    let program = "type t = A let f (x : 't) = (x, A) let g (type t) (x : t) = (x, A)";
    folder.write("a.ml", program);
    let derive = ["derive", "a.ml", "--format", "outline"];
    let outline: String = folder.typeproof(&derive).assert_success();
    let titles: Vec<&str> = outline.lines().filter(|l| l.starts_with("val ")).collect();
    assert_eq!(
        titles,
        ["val f : 't. 't -> 't * t", "val g : a. a -> a * t"]
    );
}

#[test]
fn whole_programs_come_back_under_both_rule_systems() {
    let mut programs: usize = 0;
    for entry in project("tests/language/programs").read_dir().unwrap() {
        let path = entry.unwrap().path();
        if path.extension().unwrap() == "ml" {
            let program: String = std::fs::read_to_string(path).unwrap();
            verifies("ml", &[], &program, &VIEWS[..2]);
            programs += 1;
        }
    }
    assert_ne!(programs, 0);
}

#[test]
fn one_definition_comes_back_with_the_others_assumed() {
    let folder = Folder::new();
    let program = "type t = T of int let make n = T n let unused = () let one = make 1";
    folder.write("a.ml", program);
    let derive = ["derive", "a.ml", "--only", "one", "-o", "one.outline"];
    folder.typeproof(&derive).assert_success();
    assert_snapshot!(folder.typeproof(&["verify", "one.outline"]).assert_success(), @r"
    verified: OCaml, generalize relaxed
    assume make : int -> t
    program:
      type t = T of int
      let one = make 1
    type t = T of int
    val one : t
    ");
}

#[test]
fn a_folded_or_failed_derivation_does_not_verify() {
    let folder = Folder::new();
    for arguments in [
        &["-e", "λf. λx. f (f x)", "--depth", "2"][..],
        &["-e", "λx. x x"],
        &["-e", "1 + true"],
    ] {
        folder.typeproof(&[&["derive", "-o", "part.outline"], arguments].concat());
        assert!(folder.read("part.outline").contains('⊢'));
        // Each has a line that says what it is, and that no outline can have.
        let run = folder.typeproof(&["verify", "part.outline"]);
        assert_eq!(run.code, 2, "{arguments:?}");
    }
}
