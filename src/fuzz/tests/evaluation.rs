//! The evaluator tells each way of ending from going wrong.

use crate::api::theorems;
use crate::base::options::{Language, Options};
use crate::fuzz::evaluate::{self, Ending, Wrong};
use crate::kernel::{Generalization, Theorem};

/// Runs a program with no value restriction, so that a well-typed one can get stuck.
fn run(source: &str) -> Result<Ending, Wrong> {
    let options = Options {
        generalization: Some(Generalization::Always),
        ..Options::new(Language::Ocaml)
    };
    let theorem: Theorem = theorems::infer(source, &options).unwrap();
    evaluate::run(&theorem)
}

#[test]
fn each_form_has_its_meaning() {
    let truths = [
        "List.fold_left (fun x -> fun y -> x - y) 0 (List.map succ ([1] @ 2 :: [])) = -5",
        "(let rec f = fun n -> if n < 1 then 1 else n * f (n - 1) in f 4) = 24",
        "(match (Some 'c', [1]) with (None, _) | (_, []) -> 0 | (Some ('a'..'z'), x :: _) when 0 < x -> x | _ -> 2) = 1",
        "(match failwith \"a\" with () -> \"\" | exception Failure s -> s ^ s) = \"aa\"",
        "(try List.hd [] with Not_found -> 0 | _ -> 1) = 1",
        "(let r = ref 0 in for i = 1 to 3 do r := !r + i done; while !r < 8 do r := succ !r done; !r) = 8",
        "(let a = Array.make 2 0 in a.(1) <- 1; a) = [|0; 1|]",
        "(let r = ref 0 in let l = lazy (r := succ !r) in Lazy.force l; Lazy.force l; !r) = 1",
        "(let r = {a = 0; b = 0} in let s = {r with b = 2} in r.a <- 1; (r, s.a, s.b)) = ({b = 0; a = 1}, 0, 2)",
    ];
    for truth in truths {
        let source = format!("type t = {{mutable a : int; b : int}}\nlet () = assert ({truth})");
        assert_eq!(run(&source).unwrap(), Ending::Finished, "{truth}");
    }
}

#[test]
fn a_run_may_end_without_a_value() {
    assert_eq!(run("let x = assert (1 < 0)").unwrap(), Ending::Raised);
    assert_eq!(
        run("let rec f = fun x -> f x let y = f 0").unwrap(),
        Ending::OutOfFuel
    );
    assert_eq!(run("let x = print_int 0").unwrap(), Ending::Unknown);
}

#[test]
fn a_misused_value_is_stuck() {
    let uses = [
        "not x",
        "x 0",
        "fst x",
        "!x",
        "x.(0)",
        "raise x",
        "Lazy.force x",
        "x = ()",
        "match x with None -> 0 | _ -> 1",
    ];
    let reason = |misuse: &str| match run(&format!(
        "let r = ref [] let y = r := [0]; let x = List.hd !r in {misuse}"
    )) {
        Err(Wrong::Stuck { reason, .. }) => format!("{misuse}: {reason}\n"),
        other => panic!("{misuse}: {other:?}"),
    };
    insta::assert_snapshot!(uses.map(reason).concat(), @r"
    not x: 0 is not a bool
    x 0: 0 is not a function
    fst x: 0 is not a tuple of that length
    !x: 0 is not a ref
    x.(0): 0 is not an array
    raise x: 0 is not an exception
    Lazy.force x: 0 is not a lazy value
    x = (): () is not of the type that it is compared with
    match x with None -> 0 | _ -> 1: 0 is not of that constructor's type
    ");
}

/// An `external` is believed, which lets a theorem be wrong about a standard function.
#[test]
fn a_result_that_does_not_have_its_type_is_noticed() {
    let options = Options::new(Language::Ocaml);
    let source =
        "external snd : 'a * 'b -> 'a = \"%field1\"\nlet f = fun x -> fun y -> [snd (x, y)]";
    let wrong = evaluate::run(&theorems::infer(source, &options).unwrap());
    assert!(
        matches!(wrong, Err(Wrong::IllTypedResult { .. })),
        "{wrong:?}"
    );
}
