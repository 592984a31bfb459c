//! The certificate and the outlines that `derive` writes verify, as being about their program.

use crate::common::{Folder, project};

/// Checks the certificate of a program, and its outline in each of these views.
pub fn verifies(extension: &str, flags: &[&str], program: &str, views: &[&[&str]]) {
    let (folder, source) = (Folder::new(), format!("program.{extension}"));
    folder.write(&source, program);
    let outlines = views.iter().map(|view| ("out.outline", *view));
    for (output, view) in outlines.chain([("out.json", &[][..])]) {
        folder
            .typeproof(&[&["derive", &source, "-o", output], flags, view].concat())
            .assert_success();
        let run = folder.typeproof(&[&["verify", output, "--source", &source], flags].concat());
        assert_eq!(run.code, 0, "{program}\n{view:?}\n{}", run.err);
    }
}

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
    for (i, line) in include_str!("cases/programs.txt")
        .lines()
        .skip(2)
        .enumerate()
    {
        let (head, program) = line.split_once(" | ").unwrap();
        let words: Vec<&str> = head.split(' ').collect();
        let views = if words[0] == "flr" {
            &[&[][..]]
        } else {
            &VIEWS[i % 2 * 3..][..3]
        };
        verifies(words[0], &words[1..], program, views);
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
fn a_tick_keeps_a_variable_apart_from_its_namesake() {
    let folder = Folder::new();
    folder.write(
        "a.ml",
        "type t = A let f (x : 't) = (x, A) let g (type t) (x : t) = (x, A)",
    );
    folder
        .typeproof(&["derive", "a.ml", "-o", "a.outline"])
        .assert_success();
    let outline = folder.read("a.outline");
    assert!(outline.contains("val f : 't. 't -> 't * t"), "{outline}");
    assert!(outline.contains("val g : a. a -> a * t"), "{outline}");
}

#[test]
fn whole_programs_come_back_under_both_rule_systems() {
    let files = project("tests/language/programs")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().path());
    let programs: Vec<_> = files
        .filter(|path| path.extension().unwrap() == "ml")
        .collect();
    assert!(!programs.is_empty());
    for path in programs {
        verifies(
            "ml",
            &[],
            &std::fs::read_to_string(path).unwrap(),
            &VIEWS[..2],
        );
    }
}

#[test]
fn one_definition_comes_back_with_the_others_assumed() {
    let folder = Folder::new();
    folder.write(
        "a.ml",
        "type t = T of int let make n = T n let unused = () let one = make 1",
    );
    folder
        .typeproof(&["derive", "a.ml", "--only", "one", "-o", "one.outline"])
        .assert_success();
    let theorem = folder
        .typeproof(&["verify", "one.outline"])
        .assert_success();
    assert!(
        theorem.contains("assume make : int -> t\n") && theorem.ends_with("val one : t\n"),
        "{theorem}"
    );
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
        assert!(matches!(
            folder.typeproof(&["verify", "part.outline"]).code,
            1 | 2
        ));
    }
}
