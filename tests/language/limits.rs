//! Large input works, and input past a limit is refused by name: all on an ordinary thread.

use crate::common::typeproof;
use crate::tables::answer;
use typeproof::{ErrorKind, Language, Limits, Options};

fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + middle + &close.repeat(depth)
}

fn doubling(depth: usize) -> String {
    let step = |i: usize| format!("let f{i} y = f{0} (f{0} y) in ", i - 1);
    format!(
        "let r = let f0 x = (x, x) in {} f{depth}",
        (1..=depth).map(step).collect::<String>()
    )
}

fn refused(source: &str, name: &str, lower: impl FnOnce(&mut Limits)) {
    let mut options = Options::new(Language::Ocaml);
    lower(&mut options.limits);
    let error = typeproof::infer(source, &options).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    assert!(
        error.notes()[0].contains(&format!("--limit {name}=")),
        "{error}"
    );
}

#[test]
fn long_and_deep_programs_are_typed() {
    const DEPTH: usize = 20_000;
    for term in [
        nested("let x = 1 in ", "x", "", DEPTH),
        nested("1 + ", "1", "", DEPTH),
        nested("(); ", "1", "", DEPTH),
        nested("succ (", "1", ")", DEPTH),
        nested("if true then 1 else ", "1", "", DEPTH),
        nested("match 1 with 0 -> 0 | _ -> ", "1", "", DEPTH),
        format!("List.hd ({})", nested("1 :: ", "[]", "", DEPTH)),
        format!("List.hd [{}]", "1; ".repeat(100_000)),
        format!("ignore {}; 1", nested("[", "", "]", DEPTH)),
        format!("ignore (fun {} -> x); 1", nested("(Some ", "x", ")", DEPTH)),
        format!(
            "ignore (fun (x : {}) -> x); 1",
            nested("(int -> ", "int", ")", DEPTH)
        ),
        format!("{} 1", nested("(* ", "", " *)", DEPTH)),
    ] {
        let found = answer(&format!("let n = {term}"), &Options::new(Language::Ocaml));
        assert_eq!(found, "val n : int\n", "{}", &term[..40]);
    }
}

#[test]
fn a_type_too_large_to_print_has_its_shared_parts_named() {
    let found = answer(&doubling(10), &Options::new(Language::Ocaml));
    assert!(found.starts_with("val r : ") && found.contains("where") && found.len() < 100_000);
}

#[test]
fn each_limit_refuses_by_name() {
    refused("let x = 1234567890", "input", |limits| limits.input = 10);
    refused(&doubling(40), "types", |limits| limits.types = 10_000);
    refused(&doubling(12), "work", |limits| limits.work = 1_000);
    for (open, close) in [
        ("(", ")"),
        ("[", "]"),
        ("fun x -> ", ""),
        ("1 + ", ""),
        ("- ", ""),
    ] {
        let source = format!("let x = {} a", nested(open, "a", close, 200_000));
        refused(&source, "nesting", |limits| limits.nesting = 100);
    }
}

#[test]
fn what_would_take_quadratic_time_counts_against_a_limit() {
    let aliases: String = (0..2_000).map(|i| format!(" as x{i})")).collect();
    let source = format!("let f {}None{aliases} = 1", "(".repeat(2_000));
    refused(&source, "types", |limits| limits.types = 10_000);
    let source = format!(
        "let x = {}",
        nested("let rec a = 1 :: (", "[]", ") in a", 2_000)
    );
    refused(&source, "work", |limits| limits.work = 1_000_000);
}

#[test]
fn variance_travels_down_a_long_group_of_types() {
    let link = |i: usize| format!("'a t{i} = C{i} of 'a t{} and ", i + 1);
    let links: String = (0..5_000).map(link).collect();
    let source = format!("type {links} 'a t5000 = R of 'a ref let x : _ t0 = failwith \"\"");
    assert!(answer(&source, &Options::new(Language::Ocaml)).ends_with("val x : '_weak1 t0\n"));
}

#[test]
fn a_flag_changes_a_limit() {
    let term = nested("succ (", "1", ")", 50);
    typeproof(&["infer", "-e", &term, "--limit", "nesting=10"])
        .assert_fails(2, "nesting limit of 10");
    typeproof(&["infer", "-e", &term, "--limit", "nesting=1K"]).assert_success();
    typeproof(&["infer", "-e", "λx. x", "--limit", "output=3"]).assert_fails(2, "output limit");
    typeproof(&["infer", "-e", "1", "--limit", "depth=3"]).assert_fails(2, "the limits are");
}

#[test]
fn the_nesting_limit_is_exact_however_many_terms_come_first() {
    let mut options = Options::new(Language::Ocaml);
    options.limits.nesting = 8;
    for before in [0, 1, 50] {
        let program =
            |depth| "let a = 1 ".repeat(before) + "let x = " + &nested("[", "", "]", depth);
        assert!(typeproof::infer(&program(8), &options).is_ok());
        refused(&program(9), "nesting", |limits| *limits = options.limits);
    }
}
