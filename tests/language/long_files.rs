//! A long file is parsed a phrase at a time, with the result of one pass.

use crate::tables::answer;
use typeproof::{Language, Options};

const LINES: usize = 6_000;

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
fn a_deep_phrase_may_stand_late() {
    let deep = format!("let deep = {}1{}\n", "(".repeat(20_000), ")".repeat(20_000));
    let found = ocaml(&(lines(|i| format!("let x = {i}")) + &deep + "let x = deep"));
    assert_eq!(found, "val deep : int\nval x : int\n");
}
