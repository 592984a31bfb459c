//! What an error says, and where it points. Each snapshot shows programs with their whole messages.

use crate::common::{Folder, Run};
use insta::assert_snapshot;
use serde_json::{Value, json};

const ILL_TYPED: i32 = 1;
const NO_VERDICT: i32 = 2;

fn infer(file: &str, source: &str, flags: &[&str]) -> Run {
    let folder = Folder::new();
    folder.write(file, source);
    folder.typeproof(&[&["infer", file], flags].concat())
}

/// Each program, followed by its message. The name of the file chooses the language.
#[track_caller]
fn messages(file: &str, exit_code: i32, sources: &[&str]) -> String {
    let mut transcript = String::new();
    for source in sources {
        let run: Run = infer(file, source, &[]);
        assert_eq!(run.code, exit_code, "{source}\n{}", run.err);
        transcript += &format!("# {}\n{}\n", source.replace('\n', "\n# "), run.err);
    }
    transcript
}

#[track_caller]
fn type_errors(sources: &[&str]) -> String {
    messages("a.ml", ILL_TYPED, sources)
}

#[test]
fn unbound_names() {
    let transcript: String = type_errors(&[
        "let f n = n * f (n - 1)",
        "let total = 1 let x = totla",
        "let x = List.lenght",
        "let x = fold_left",
        "let x = prnt_string",
        "type t = Leaf let x = Laef",
        "type t = { name : int } let f r = r.nmae",
        "let f (x : strnig) = x",
        "let x = nothing_like_it",
    ]);
    assert_snapshot!(transcript);
}

#[test]
fn likely_mistakes() {
    let transcript: String = type_errors(&[
        "let x = max 1 + 2",
        "let x = max + 2",
        "let x = 1 + read_int",
        "let x = succ 1 2",
        "let x = 1 2",
        "let x : int = fun y -> y",
        "let x = 1.5 + 2.",
        "let x = \"a\" + 1",
        "let x = 1 +. 2.",
        "let f r = r := 1; r + 1",
    ]);
    assert_snapshot!(transcript);
}

#[test]
fn reasons_for_expectations() {
    let transcript: String = type_errors(&[
        "let x = if 1 then 2 else 3",
        "let f x = if x then 1",
        "let f x = if x then 1 else ()",
        "let x = [1; true]",
        "let x = while 1 do () done",
        "let x = for i = 'a' to 9 do () done",
        "let x = assert 1",
        "let f = function n when n + 1 -> n",
        "let x = try 1 with 0 -> 0",
        "let x = match 1 with true -> 0",
        "let x = match 1 with 0 -> 0 | exception 0 -> 1",
        "let (a, b) = 1",
        "let x = let () = 1 in 2",
        "type t = A of int let x = A true",
        "type t = { a : int } let x = { a = true }",
        "let x = [1] |> List.map not",
        "let rec f x = if f 1 then 0 else 1",
        "let rec f x = if x then (1 : int) else true",
    ]);
    assert_snapshot!(transcript);
}

#[test]
fn the_parts_that_differ_are_marked() {
    let transcript: String = type_errors(&[
        "let f (x : (int * string) list) : (int * bool) list = x",
        "let f (x : int * int) : int * bool = x",
        "let f (x : int list * int list) : int list * int option = x",
    ]);
    assert_snapshot!(transcript);
}

#[test]
fn cycles_and_rigid_variables() {
    let transcript: String = type_errors(&[
        "let f x = x x",
        "let f : 'a. 'a -> 'a = fun x -> x + 1",
        "let f y = let g : 'a. 'a -> 'a = fun x -> y in g",
        "let r : 'a. 'a list ref = ref []",
        "let r = ref [] type t = A let () = r := [A]",
    ]);
    assert_snapshot!(transcript);
}

#[test]
fn malformed_terms() {
    let transcript: String = type_errors(&[
        "type t = A of int * int let x = A 1",
        "type t = { a : int; b : int } let x = { a = 1 }",
        "type t = { a : int } let x = { a = 1; a = 2 }",
        "type t = { a : int } type u = { b : int } let x = { a = 1; b = 2 }",
        "type t = { a : int } let f r = r.a <- 1",
        "let f (x, x) = x",
        "let f = function (x, 0) | (0, y) -> 1",
        "let f = function exception Exit -> 1",
        "let x = match 1 with exception Exit -> 1",
    ]);
    assert_snapshot!(transcript);
}

#[test]
fn hidden_types_are_numbered() {
    let transcript: String = messages(
        "a.txt",
        ILL_TYPED,
        &[
            "type t = A;; let a = A;; type t = B;; let b : t = a",
            "type t = A;; let a = A;; type t = B;; let b : t = a;; type t = C",
            "type t = A;; let a = A;; let b : int = a;; type t = B",
            "type t = A;; let a = A;; type t = B;; let b = B;; type t = C;; let c : t = (a, b) 1",
            "type int = A;; let n : int = 1",
            "type 'a option = Nothing;; let o : int option = Some 1",
        ],
    );
    assert_snapshot!(transcript);
}

#[test]
fn habits_from_other_texts() {
    let transcript: String = messages("a.txt", ILL_TYPED, &["λxy. x", "not True", "λx. g x"]);
    assert_snapshot!(transcript);
}

#[test]
fn argument_lists() {
    let transcript: String = messages(
        "a.flr",
        ILL_TYPED,
        &[
            "((lambda (x y) x) 1)",
            "(primop car)",
            "(primop not 1)",
            "(if #t car (lambda (a b) a))",
            "(tuple-ref (tuple 1 2) 1 3)",
            "(#t 1)",
            "(let ((f (lambda (n) (f n)))) f)",
            "(cdrr (null))",
            "(nowhere 1)",
        ],
    );
    assert_snapshot!(transcript);
}

#[test]
fn syntax_errors() {
    let transcript: String = messages(
        "a.ml",
        NO_VERDICT,
        &[
            "let x = (1 +\n 2",
            "let x = (1",
            "let f = fun x => x",
            "let x = 1 (* open",
            "let x = \"open",
            "let new = 1",
        ],
    );
    assert_snapshot!(transcript);
}

#[test]
fn a_binary_file_is_refused() {
    infer("a.ml", "let x = 1\0", &[]).assert_fails(NO_VERDICT, "this is not text");
}

#[test]
fn a_long_line_is_cut_around_its_error() {
    let source = format!("let x = {}true", "1 + ".repeat(5_000));
    let run: Run = infer("a.ml", &source, &[]);
    assert_eq!(run.code, ILL_TYPED);
    assert_snapshot!(run.err);
}

#[test]
fn json_gives_types_with_their_places() {
    let output: String = infer("a.ml", "\nlet id x = x", &["--json"]).assert_success();
    let answer: Value = serde_json::from_str(&output).unwrap();
    let item: Value = json!({
        "kind": "val",
        "name": "id",
        "type": "'a -> 'a",
        "start": {"line": 2, "column": 1},
        "end": {"line": 2, "column": 13},
    });
    assert_eq!(answer["items"], json!([item]));
}

#[test]
fn json_gives_errors_with_their_places_and_types() {
    let run: Run = infer("a.ml", "let x =\n  \"é\" ^ 12", &["--json"]);
    assert_eq!(run.code, ILL_TYPED);
    assert_eq!(run.err, "");
    assert_snapshot!(run.out);
}

#[test]
fn nothing_is_coloured_in_a_pipe() {
    let run: Run = infer("a.ml", "let x = 1 1", &[]);
    assert_eq!(run.code, ILL_TYPED);
    assert!(!run.err.contains('\u{1b}'));
}

#[test]
fn recursive_arrays_that_may_hold_floats() {
    infer("a.ml", "let rec a = [| b |] and b = Some 1.0", &[]).assert_success();
    let transcript: String = type_errors(&[
        "let rec a = [| b |] and b = 1.0",
        "let f x = let rec a = [| b |] and b = x in a",
    ]);
    assert_snapshot!(transcript);
}
