//! Where two types have a constructor or a field of one name, OCaml chooses by what it knows when
//! it comes to the name. So the order in which it types a program decides which programs are valid.
//!
//! In each program here the name belongs to the earlier type. It is valid if that is known in time.

use crate::common::Folder;
use typeproof::{ErrorKind, Language, Options};

const DECLARATIONS: &str = "
    type t = A | B of int
    type later = A | B of int
    type r = { mutable a : int; b : int }
    type later_record = { b : bool }
    type 'a pair = { x : 'a; y : 'a }
    type handler = t -> bool
    let take (v : t) = 1
    let a : t = A
    let r : r = { a = 1; b = 2 }
";

const VALID: &[&str] = &[
    // The function of a pipe comes first, if its type is simply inferred.
    "let n = A |> take",
    "let n = take @@ A",
    "let n = Stdlib.( |> ) A take",
    "let n = A |> take |> succ",
    "let n = A |> (if true then take else take)",
    "let n = A |> (print_newline (); take)",
    "let n = A |> (fun v -> 1 : t -> int)",
    "let n = r |> fun v -> v.b + 1",
    // A function's parameters guide its arguments, from left to right.
    "let f g = g a + g A",
    "let f v = (take v, v = A)",
    // The annotations of a recursive definition count before any body is typed.
    "let rec f : t -> int = fun v -> f A",
    "let rec (f : t -> int) = fun v -> f A",
    "let rec f n : t = match f n with A -> a | B _ -> a",
    "let rec g () = f A and f : t -> int = fun _ -> 1",
    "let rec g () = f () = A and f () : t = a",
    "let rec g () = snd (f ()) = A and f () = (); if true then (1, (a : t)) else (2, a)",
    "let rec f n : handler = fun v -> f n A",
    // Fields are typed in the order of their declaration.
    "let p = { y = A; x = a }",
    "let f { y = A as second; x = (first : t) } = (first, second)",
    "let f (p : t pair) : t pair = { p with x = A }",
    "let f (v : r) = { v with a = v.b }",
    "let f v : r = { v with b = 1 }",
    "let f (v : r) = v.a <- v.b",
    // A lone local `let` with a constructor in its pattern is a `match`.
    "let n = let B n = a in n",
    "let n = let (B n, m) = (a, 1) in n + m",
    "let n = let ({ b }, ()) = (r, ()) in b + 1",
    "let n = let [ { b } ] = [ r ] in b + 1",
    // In any other `let` the pattern comes first, with its annotation.
    "let (B n) : t = B 1",
    "let n = let { b } : r = r in b + 1",
    "let n = let ((v : t), 1) = (A, 1) in take v",
    // An expected type reaches through these forms.
    "let l : t list = [ A; B 1 ]",
    "let l : t lazy_t = lazy A",
    "let v : t = try A with _ -> A",
    "let v : t = let n = 1 in print_int n; if n = 0 then A else B n",
    "let f = function (A : t) -> 1 | B n -> n",
    "let v = if true then a else A",
    "type o = None | Some open Option let v = Some 1 let w : o = None",
    "exception A let v : t = A let e = raise A",
];

const ILL_TYPED: &[&str] = &[
    "let n = A |> fun v -> take v",
    "let n = A |> Fun.id |> take",
    "let n = A |> (let f = take in f)",
    "let ( |> ) v f = f v let n = A |> take",
    "let l = [ r ] |> List.map (fun v -> v.b)",
    "let v : t = Fun.id A",
    "let f v = (v = A, take v)",
    "let rec f = (fun v -> f A : t -> int)",
    "let rec f n : t -> int = fun v -> f n A",
    "let rec g () = f A and f (v : t) = 1",
    "let rec g () = f () = A and f () = if true then assert false else (a : t)",
    "let p = { y = a; x = A }",
    "let f { y = (v : t); x = A } = v",
    "let f (p : t pair) = { p with x = A }",
    "let f v : r = { v with a = v.b }",
    "let f v = v = { a = v.b; b = 1 }",
    "let f v = v.a <- v.b",
    "let B n = a",
    "let B n = (a : t)",
    "let n = let B n = a and m = 1 in n",
    "let n = let { b } = (r : r) in b",
    "let n = let (B n) : t = B 1 in n",
    "let n = let ((v : t), ()) = (A, ()) in take v",
    "let v : t = ((A : _) : t)",
    "let f : t -> int = fun (type a) A -> 1",
    "let n = match None with Some (A : t) -> 1 | Some (B n) -> n",
];

/// The programs of a list for which `is_right` does not hold.
fn failing(programs: &[&'static str], is_right: impl Fn(&str) -> bool) -> Vec<&'static str> {
    let is_wrong = |program: &&str| !is_right(&format!("{DECLARATIONS}{program}"));
    programs.iter().copied().filter(is_wrong).collect()
}

fn error_in(source: &str) -> Option<ErrorKind> {
    let result = typeproof::infer(source, &Options::new(Language::Ocaml));
    result.err().map(|error| error.kind())
}

#[test]
fn a_type_that_is_known_in_time_chooses() {
    let refused = failing(VALID, |source| error_in(source).is_none());
    assert!(refused.is_empty(), "{refused:#?}");
}

#[test]
fn a_type_that_is_known_too_late_does_not() {
    let is_ill_typed = |source: &str| error_in(source) == Some(ErrorKind::IllTyped);
    let not_refused = failing(ILL_TYPED, is_ill_typed);
    assert!(not_refused.is_empty(), "{not_refused:#?}");
}

#[test]
#[ignore = "needs ocamlc 4.13"]
fn ocaml_gives_the_same_verdicts() {
    let folder = Folder::new();
    let compile = |source: &str| {
        folder.write("a.ml", source);
        folder.run("ocamlc", &["-w", "-a", "-i", "a.ml"])
    };
    let refused = failing(VALID, |source| compile(source).code == 0);
    let not_refused = failing(ILL_TYPED, |source| {
        let run = compile(source);
        run.code == 2 && run.err.contains("Error: This ")
    });
    assert!(refused.is_empty(), "{refused:#?}");
    assert!(not_refused.is_empty(), "{not_refused:#?}");
}
