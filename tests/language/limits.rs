//! Large input works, and input past a limit is refused by name: all on an ordinary thread.

use crate::common::typeproof;
use crate::tables::answer;
use typeproof::{ErrorKind, Language, Limits, Options};

/// `middle` inside `depth` pairs of `open` and `close`.
fn nested(open: &str, middle: &str, close: &str, depth: usize) -> String {
    open.repeat(depth) + middle + &close.repeat(depth)
}

/// A program whose last type has 2^depth nodes, and 2^2^depth leaves as a tree.
fn doubling(depth: usize) -> String {
    let mut program = String::from("let r = let f0 x = (x, x) in ");
    for i in 1..=depth {
        program += &format!("let f{i} y = f{0} (f{0} y) in ", i - 1);
    }
    program + &format!("f{depth}")
}

fn ocaml(source: &str) -> String {
    answer(source, &Options::new(Language::Ocaml))
}

/// Requires a program to pass the limit called `name`, once `lower` has changed the limits.
#[track_caller]
fn assert_passes_limit(source: &str, name: &str, lower: impl FnOnce(&mut Limits)) {
    let mut options = Options::new(Language::Ocaml);
    lower(&mut options.limits);
    let error = typeproof::infer(source, &options).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit, "{error}");
    assert_eq!(error.notes(), [format!("raise it with --limit {name}=N")]);
}

#[test]
fn long_and_deep_programs_are_typed() {
    const DEPTH: usize = 20_000;
    for term in [
        nested("let x = 1 in ", "x", "", DEPTH),
        nested("1 + ", "1", "", DEPTH),
        nested("(); ", "1", "", DEPTH),
        nested("succ (", "1", ")", DEPTH),
        nested("", "1", " |> succ", DEPTH),
        format!("1 |> ({})", nested("(); ", "succ", "", DEPTH)),
        format!(
            "let rec f x = {} in f 1",
            nested("(); ", "(x : int)", "", DEPTH)
        ),
        format!(
            "let {} = assert false in x",
            nested("(", "(Some x)", ", _)", DEPTH)
        ) + " + 1",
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
        let found = ocaml(&format!("let n = {term}"));
        assert_eq!(found, "val n : int\n", "{}", &term[..40]);
    }
}

#[test]
fn a_type_too_large_to_print_has_its_shared_parts_named() {
    let found = ocaml(&doubling(10));
    assert!(found.starts_with("val r : ") && found.contains("where") && found.len() < 100_000);
}

#[test]
fn each_limit_refuses_by_name() {
    assert_passes_limit("let x = 1234567890", "input", |limits| limits.input = 10);
    assert_passes_limit(&doubling(40), "types", |limits| limits.types = 10_000);
    assert_passes_limit(&doubling(12), "work", |limits| limits.work = 1_000);
    for (open, close) in [
        ("(", ")"),
        ("[", "]"),
        ("fun x -> ", ""),
        ("1 + ", ""),
        ("- ", ""),
    ] {
        let source = format!("let x = {} a", nested(open, "a", close, 200_000));
        assert_passes_limit(&source, "nesting", |limits| limits.nesting = 100);
    }
}

#[test]
fn what_would_take_quadratic_time_counts_against_a_limit() {
    let aliases: String = (0..2_000).map(|i| format!(" as x{i})")).collect();
    let source = format!("let f {}None{aliases} = 1", "(".repeat(2_000));
    assert_passes_limit(&source, "types", |limits| limits.types = 10_000);
    let source = format!(
        "let x = {}",
        nested("let rec a = 1 :: (", "[]", ") in a", 2_000)
    );
    assert_passes_limit(&source, "work", |limits| limits.work = 1_000_000);
}

#[test]
fn nested_aliases_do_not_double_their_derivations() {
    let mut pattern = String::from("_");
    for i in 0..40 {
        pattern = format!("((lazy {pattern}, None) as x{i})");
    }
    assert_eq!(
        ocaml(&format!("let n = ignore (fun {pattern} -> ()); 1")),
        "val n : int\n"
    );
}

#[test]
fn variance_travels_down_a_long_group_of_types() {
    let link = |i: usize| format!("'a t{i} = C{i} of 'a t{} and ", i + 1);
    let links: String = (0..5_000).map(link).collect();
    let source = format!("type {links} 'a t5000 = R of 'a ref let x : _ t0 = failwith \"\"");
    assert!(ocaml(&source).ends_with("val x : '_weak1 t0\n"));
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
        assert_passes_limit(&program(9), "nesting", |limits| *limits = options.limits);
    }
}
