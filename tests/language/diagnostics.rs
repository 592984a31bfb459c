//! What an error says, and where it points.

use crate::common::{Folder, Run, typeproof};
use serde_json::{Value, json};

fn infer(source: &str, flags: &[&str]) -> Run {
    let folder = Folder::new();
    folder.write("a.ml", source);
    folder.typeproof(&[&["infer", "a.ml"], flags].concat())
}

#[test]
fn likely_mistakes_get_a_hint() {
    for (source, place, hint) in [
        ("let f n = n * f (n - 1)", "1:15", "write `let rec`"),
        ("let total = 1\nlet x = totla", "2:9", "did you mean total?"),
        ("let x = List.lenght", "1:9", "did you mean List.length?"),
        ("let x = fold_left", "1:9", "did you mean List.fold_left?"),
        ("type t = Leaf let x = Laef", "1:23", "did you mean Leaf?"),
        (
            "type t = { name : int } let f r = r.nmae",
            "1:35",
            "did you mean name?",
        ),
        ("let f (x : strnig) = x", "1:12", "did you mean string?"),
        ("let x = max 1 + 2", "1:9", "is an argument missing?"),
        ("let x = 1 + read_int", "1:13", "`()` missing"),
        ("let x = succ 1 2", "1:16", "one too many"),
        ("let x = 1.5 + 2.", "1:9", "`+.`"),
        ("let x = 1 +. 2.", "1:9", "did you mean `1.`?"),
        ("let f r = r := 1; r + 1", "1:19", "`!` gives the contents"),
        ("let f x = x x", "1:13", "'a = 'a -> 'b is a cycle"),
        ("let f x = if x then 1", "1:21", "has no `else`"),
        (
            "let f x = if x then 1 else ()",
            "1:28",
            "must agree with this",
        ),
        (
            "let f y = let g : 'a. 'a -> 'a = fun x -> y in g",
            "1:43",
            "would escape",
        ),
    ] {
        infer(source, &[])
            .assert_fails(1, &format!("a.ml:{place}: error"))
            .assert_fails(1, hint);
    }
}

#[test]
fn habits_from_other_texts_get_a_hint() {
    typeproof(&["infer", "-e", "λxy. x"]).assert_fails(1, "xy is one name");
    typeproof(&["infer", "-e", "not True"]).assert_fails(1, "did you mean true?");
}

#[test]
fn the_parts_that_differ_are_marked() {
    let run = infer(
        "let f (x : (int * string) list) : (int * bool) list = x",
        &[],
    );
    let marked = "found: (int * string) list\n                     ^^^^^^\n    expected: (int * bool) list\n                     ^^^^\n";
    run.assert_fails(1, marked)
        .assert_fails(1, "because of this annotation");
}

#[test]
fn a_syntax_error_says_what_was_wanted() {
    for (source, words) in [
        (
            "let x = (1 +\n 2",
            "a.ml:2:3: error: syntax error: expected `)`",
        ),
        ("let x = (1", "opened here"),
        (
            "let f = fun x => x",
            "a.ml:1:15: error: syntax error: expected `->`",
        ),
        (
            "let x = 1 (* open",
            "a.ml:1:11: error: this comment is never closed",
        ),
        (
            "let x = \"open",
            "a.ml:1:9: error: this string is never closed",
        ),
        ("let new = 1", "`new` is a keyword"),
        ("let x = 1\0", "this is not text"),
    ] {
        infer(source, &[]).assert_fails(2, words);
    }
}

#[test]
fn a_long_line_is_cut_around_its_error() {
    let run = infer(&format!("let x = {}true", "1 + ".repeat(5_000)), &[])
        .assert_fails(1, "a.ml:1:20009:");
    assert!(run.err.len() < 2_000);
}

#[test]
fn json_gives_types_and_errors_with_their_places() {
    let typed: Value =
        serde_json::from_str(&infer("\nlet id x = x", &["--json"]).assert_success()).unwrap();
    let (start, end) = (
        json!({"line": 2, "column": 1}),
        json!({"line": 2, "column": 13}),
    );
    let item = json!({"kind": "val", "name": "id", "type": "'a -> 'a", "start": start, "end": end});
    assert_eq!(typed["items"], json!([item]));

    let run = infer("let x =\n  \"é\" ^ 12", &["--json"]);
    let answer: Value = serde_json::from_str(&run.out).unwrap();
    let error = &answer["errors"][0];
    assert_eq!(
        (run.code, &answer["exit"], &run.err[..]),
        (1, &json!(1), "")
    );
    assert_eq!(error["start"], json!({"line": 2, "column": 9}));
    assert_eq!(error["end"], json!({"line": 2, "column": 11}));
    assert_eq!(
        [&error["kind"], &error["expected"], &error["found"]],
        ["ill-typed", "string", "int"]
    );
}

#[test]
fn nothing_is_coloured_in_a_pipe() {
    assert!(
        !typeproof(&["infer", "-e", "1 1"])
            .assert_fails(1, "error")
            .err
            .contains('\u{1b}')
    );
}
