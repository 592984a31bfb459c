//! `--expect` reads whatever `infer` prints, and finds each type principal.

use crate::common::Folder;

#[track_caller]
fn assert_reads_back(arguments: &[&str]) {
    let folder = Folder::new();
    let infer = |more: &[&str]| folder.typeproof(&[&["infer"], arguments, more].concat());
    let signature = infer(&[]).assert_success();
    folder.write("signature", &signature);
    let verdicts = infer(&["--expect", "signature"]).assert_success();
    let are_principal = verdicts.lines().all(|line| line.ends_with(": principal"));
    assert!(are_principal && !verdicts.is_empty(), "{verdicts}");
}

#[test]
fn externals_and_unusual_names() {
    assert_reads_back(&["-e", r#"external ( +! ) : int -> int = "f" let K x y = x"#]);
    assert_reads_back(&["-e", "type t = [] | (::) of int * t let l = [1]"]);
}

#[test]
fn several_declarations_of_one_name() {
    assert_reads_back(&[
        "-e",
        "type t = A let a = A exception E type t = B let b = (a, B) exception E of t",
    ]);
    assert_reads_back(&[
        "--lang=ocaml",
        "-e",
        "type ref = R type int = I let x = (ref R, 1)",
    ]);
}

#[test]
fn constructors_and_fields_that_an_open_has_put_in_front() {
    let program = "type t = Ok type r = { contents : int } open Result open Stdlib
        let f (Ok x) = Ok x.contents";
    assert_reads_back(&["-e", program]);
}

#[test]
fn variables_that_are_not_generalised() {
    assert_reads_back(&["--open", "-e", "let a = f x;; g a"]);
    assert_reads_back(&["--assume", "y : b box", "-e", "let z = y"]);
    assert_reads_back(&["--lang=flr", "-e", "(cell (null))"]);
    assert_reads_back(&["--lang=flr", "--open", "-e", "(f x)"]);
}

#[test]
fn types_too_large_to_write_out() {
    let step = |i: usize| format!(" let f{i} x = f{0} (f{0} x)", i - 1);
    let steps: String = (1..=4).map(step).collect();
    assert_reads_back(&["-e", &format!("let f0 x = (x, x){steps}")]);
}
