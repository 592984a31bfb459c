//! An annotation is drawn as inference solved it, and the figure says so.

use crate::common::{Folder, typeproof};
use crate::{FORMATS, derive, run};

const ML: &[&str] = &[
    "λf:A→B. λx:C. f x",
    "λx:A. x + 1",
    "λx:A. x 1",
    "λx:A. λy:B. if true then y else x",
    "λx:_. x + 1",
    "∃α. λx:α. x + 1",
    "∃α β. λx:α. λy:β. [x; y]",
    "λf:A. ∃α. (f : α → α)",
    "∃α. λf:α. ∃β. (f : β list)",
    "let f : A → B = λx. x in f 1",
    "let f = λx:A. x 1 in (f succ, f (λy. true))",
    "∀α. λx:α. let y = (x : β) in y",
    "λy. λz. let f = λx:A. [x; y] in let g = λx:A. [x; z] in (f, g)",
    "λx:A. Queue.length x",
    "type t = A let a = A type t = B let f (x : 'a) = [x; a]",
];

const OCAML: &[&str] = &[
    "fun (x : 'a) -> x + 1",
    "let f (x : 'b) (y : 'a) = x y",
    "let f (x : 'a) = (x : _)",
    "let (x, y) : 'a * 'b = (1, [])",
    "let rec f (x : 'a) : 'b = if x then g 1 else 2 and g (y : 'c) = f (y = 1)",
    "let f (x : 'a) = x let g (y : 'a) = y + 1",
    "let f : 'a. 'a -> 'b -> 'a = fun x y -> ignore (y + 1); x",
    "let f : 'a. 'a -> 'a = fun (x : 'b) -> x",
    "let r : 'a list ref = ref []",
    "let r : _ ref = ref [] let () = r := [1]",
    "let g = let f (x : 'a * _) = (fst x + 1, List.hd (snd x)) in (f (1, [1]), f (1, [true]))",
];

/// Programs in which nothing is solved, or nothing that an outline could say.
const ML_AS_WRITTEN: &[&str] = &[
    "λf:A→B. λx:A. f x",
    "λx:_ list. x",
    "∀α. λx:α. x",
    "let f = λx:A. x in let g = λx:A. x in (f 1, g true)",
    "let r : A list ref = ref []",
];

const OCAML_AS_WRITTEN: &[&str] = &[
    "let f (type a) (x : a) = (x : _)",
    "let (y : _) = []",
    "let f (x : _) = x 1 and g = 2",
    "let f (((1, None) : _) as x) = x",
    "let g = let f (x : _) = List.hd x in (f [1], f [true])",
    "let g = let f = exists 'a. fun (x : 'a) -> List.hd x in (f [1], f [true])",
    "let p x = (x, x) let q x = p (p (p x)) let r : 'a = q (q (q (q 1)))",
];

/// Each program, with the remarks and the roots of its outline.
fn roots(programs: &[&str], language: &str) -> String {
    let mut text = String::new();
    for program in programs {
        text += &format!("{program}\n");
        for line in derive(program, &format!("-f outline --lang {language}")).lines() {
            if line.starts_with('#') || line.contains('⊢') && !line.starts_with(' ') {
                text += &format!("    {line}\n");
            }
        }
    }
    text
}

#[test]
fn annotations_are_drawn_solved_in_ml() {
    insta::assert_snapshot!(roots(ML, "ml"));
}

#[test]
fn annotations_are_drawn_solved_in_ocaml() {
    insta::assert_snapshot!(roots(OCAML, "ocaml"));
}

#[test]
fn other_annotations_stay_as_written() {
    insta::assert_snapshot!(roots(ML_AS_WRITTEN, "ml") + &roots(OCAML_AS_WRITTEN, "ocaml"));
}

#[test]
fn a_variable_of_an_open_term_keeps_the_name_that_its_annotation_gave() {
    let outline: String = derive("λx:A. y x", "--open -f outline");
    assert_eq!(
        outline.lines().next(),
        Some("y : A → α ⊢ λx:A. y x : A → α  [Abs]")
    );
}

#[track_caller]
fn assert_outlines_verify(program: &str, flags: &str) {
    let folder = Folder::new();
    folder.write("program", program);
    for rules in ["declarative", "syntax-directed"] {
        folder.write(
            "outline",
            derive(program, &format!("{flags} -f outline --rules {rules}")),
        );
        for source in [String::new(), format!("--source program {flags}")] {
            let run = folder.shell(&format!("typeproof verify outline {source}"));
            assert_eq!(run.code, 0, "{program}\n{}", run.err);
        }
    }
}

#[test]
fn every_outline_verifies_alone_and_against_its_program() {
    for program in [ML, ML_AS_WRITTEN].concat() {
        assert_outlines_verify(program, "--lang ml");
    }
    for program in [OCAML, OCAML_AS_WRITTEN].concat() {
        assert_outlines_verify(program, "--lang ocaml");
    }
    assert_outlines_verify("∃α. (((λv. g) : β) : γ → α)", "--open");
    assert_outlines_verify("λx:A. x x", "--recursive-types");
}

#[test]
fn a_long_type_in_an_annotation_is_not_named_in_an_outline() {
    let long: String = "int * ".repeat(60) + "int";
    assert_outlines_verify(&format!("fun (x : {long}) -> x"), "--lang ocaml");
    assert_outlines_verify(&format!("fun (x : 'a) -> (x : {long})"), "--lang ocaml");
}

#[test]
fn every_format_draws_a_solved_term_as_if_it_were_written_so_and_adds_a_remark() {
    for format in FORMATS {
        let flags = format!("-f {format}");
        let solved: String = derive("λf:A→B. λx:C. f x", &flags);
        let written: String = derive("λf:A→B. λx:A. f x", &flags);
        let judgements = |figure: &str| -> Vec<String> {
            let lines = figure.lines().filter(|line| crate::judgements(line) > 0);
            lines.map(String::from).collect()
        };
        assert_eq!(judgements(&solved), judgements(&written), "{format}");
        assert!(
            solved.contains("annotations:") && !written.contains("annotations:"),
            "{format}"
        );
    }
}

#[test]
fn the_derivation_after_a_trace_is_solved_too() {
    let term = "λx:A. x + 1";
    let explained = typeproof(&[
        "explain",
        "-a",
        "j",
        "-e",
        term,
        "--derivation",
        "--width",
        "80",
    ]);
    let drawn: String = run(term, "--width 80").assert_success();
    let explained: String = explained.assert_success();
    assert!(explained.contains(&drawn), "{explained}");
}
