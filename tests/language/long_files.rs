//! The length of a file changes nothing about how its phrases are read and typed.

use crate::tables::answer;
use typeproof::{ErrorKind, Language, Options};

const LINES: usize = 6_000;

/// A long text, given what each of its lines is.
fn lines(line: impl Fn(usize) -> String) -> String {
    (0..LINES).map(|i| line(i) + "\n").collect()
}

fn ocaml(source: &str) -> String {
    answer(source, &Options::new(Language::Ocaml))
}

#[test]
fn every_phrase_is_read_once_and_in_order() {
    for end in ["", ";;", " (* note *)", ";; ()", "\n;;\n"] {
        let found = ocaml(&lines(|i| format!("let x{i} = {i}{end}")));
        let values: Vec<&str> = found
            .lines()
            .filter(|line| line.starts_with("val"))
            .collect();
        assert_eq!(
            values.join("\n") + "\n",
            lines(|i| format!("val x{i} : int")),
            "{end}"
        );
    }
}

#[test]
fn a_let_in_the_margin_need_not_begin_a_phrase() {
    let definitions = lines(|i| format!("let x{i} = {i}"));
    for inside in [
        format!("(*\n{definitions}*) 1"),
        format!("String.length {{|\n{definitions}|}}"),
        format!("\n{}1", lines(|i| format!("let x{i} = {i}\nin"))),
        format!("\n{}1", lines(|i| format!("let x{i} = {i} in ();"))),
    ] {
        let found = ocaml(&format!("let a = {inside}\nlet b = a"));
        assert_eq!(found, "val a : int\nval b : int\n");
    }
}

#[test]
fn a_late_syntax_error_comes_before_an_early_unbound_type() {
    let source = format!(
        "let a : nothing = 1\n{}let b = )",
        lines(|i| format!("let x{i} = {i}"))
    );
    let error = typeproof::infer(&source, &Options::new(Language::Ocaml)).unwrap_err();
    assert_eq!(error.span(), Some(source.len() - 1..source.len()));
}

#[test]
fn the_first_syntax_error_is_reported_wherever_it_stands() {
    let error = |source: &str| {
        let error = typeproof::infer(source, &Options::new(Language::Ocaml)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Syntax);
        (error.to_string(), error.span().unwrap().start)
    };
    for mistake in ["let b = (1", "let b = [1;; 2]", "let b = if x", "let = 1"] {
        let (message, offset) = error(&format!("let x = 1\n{mistake}\nlet x = 1\n"));
        for before in [1, 1_800, 5_000] {
            let head: String = "let x = 1\n".repeat(before);
            let tail: String = "let x = 1\n".repeat(LINES - before);
            assert_eq!(
                error(&format!("{head}{mistake}\n{tail}let b = )")),
                (message.clone(), offset + 10 * (before - 1)),
                "{mistake} after {before} lines"
            );
        }
    }
}

#[test]
fn a_deep_phrase_may_stand_late() {
    let deep = format!("let deep = {}1{}\n", "(".repeat(20_000), ")".repeat(20_000));
    let found = ocaml(&(lines(|i| format!("let x = {i}")) + &deep + "let x = deep"));
    assert_eq!(found, "val deep : int\nval x : int\n");
}

/// A program's answer when many phrases stand at each `…` in it.
fn padded(source: &str, options: &Options) -> String {
    answer(
        &source.replace('…', &"\nlet _ = succ 1\n".repeat(1_500)),
        options,
    )
}

#[test]
fn phrases_far_apart_are_typed_as_if_they_were_near() {
    let pairs = "let p0 x = (x, x) let p1 x = p0 (p0 x) let p2 x = p1 (p1 x) let p3 x = p2 (p2 x)";
    for source in [
        "let r = ref [] … let id x = x … let () = r := [id 1] … let s = r",
        "let r = ref [] … let () = r := [1] … let () = r := [true]",
        "let r = ref [] let s = r let r = 0 … let () = s := [r]",
        "let r = ref [] let r = 0 … let s = r",
        "let r = ref [] … type t = A … let () = r := [A]",
        "let (f, g) = (fun x -> x), (fun x y -> x) … let a = f 1, f true, g",
        "let rec f : 'a. 'a -> int = fun x -> f (x, x) … let g = f … let h x = g x + f [x]",
        "let f (x : 'k) (y : 'v) = y … let g = f … let h (x : 'k) = f x",
        "type t = A let a = A … type t = A | B … let b = A let c = a … let d = [b; c]",
        "type t = E exception E of int … let e = E 1 … type u = E … let f = E",
        "type 'a c = { mutable v : 'a } let make v = { v } … let c = make [] … let n = c.v <- [1]",
        "external cast : 'a -> 'b = \"%identity\" … let n = cast (cast 1) + 1",
        "let n = List.length [] … let f x = raise x … let g = raise Exit … let l = List.length",
        "let total = 1 … let x = totla",
        &format!("{pairs} … let q = fst (fst (fst (p3 1))) … let r = p3"),
    ] {
        let options = Options::new(Language::Ocaml);
        assert_eq!(
            padded(source, &options),
            ocaml(&source.replace('…', "")),
            "{source}"
        );
    }
}

#[test]
fn open_and_cyclic_types_reach_phrases_far_away() {
    let mut open = Options::new(Language::Paper);
    open.open = true;
    let mut assuming = Options::new(Language::Paper);
    assuming.assumptions.push("y : a".into());
    let mut cyclic = Options::new(Language::Paper);
    cyclic.recursive_types = true;
    for (source, options) in [
        ("let a = x … let b = x + 1 … let c = a", open),
        ("let a = y … let f (z : a) = [z; a]", assuming),
        ("let f x = x x … let g = f f … let h = [f; f]", cyclic),
    ] {
        let near = answer(&source.replace('…', ""), &options);
        assert!(near.starts_with("val "), "{near}");
        assert_eq!(padded(source, &options), near, "{source}");
    }
}
