//! System F from the command line: types, errors, figures, and the elaboration of ML.

use crate::common::{Folder, Run, VERIFIER, typeproof};

fn infer(term: &str) -> Run {
    typeproof(&["infer", "--lang", "system-f", "-e", term])
}

#[test]
fn terms_have_their_types_in_every_spelling() {
    for (term, ty) in [
        ("Λα. λx : α. x", "forall 'a. 'a -> 'a"),
        (r"/\a. \x : a. x", "forall 'a. 'a -> 'a"),
        (
            r"\Lambda\alpha.\,\lambda x:\alpha.\,x",
            "forall 'a. 'a -> 'a",
        ),
        ("(λX. λx:X. x) [Nat]", "int -> int"),
        (
            "fun (f : forall a. a -> a) -> f [bool] true",
            "(forall 'a. 'a -> 'a) -> bool",
        ),
        ("λf : ∀α. α. f [∀β. β] [int]", "(forall 'a. 'a) -> int"),
        (
            "Λα. (Λβ. Λα. λx : β. λy : α. x) [α]",
            "forall 'a 'b. 'a -> 'b -> 'a",
        ),
        ("(Λα. λx : α. Λα. x) [bool] true [int]", "bool"),
        ("let p = (1, \"a\", ()) in p.2", "string"),
        (
            "let rec f : int → int = λn : int. if n = 0 then 1 else n * f (n - 1) in f",
            "int -> int",
        ),
        ("1 :: nil [int]", "int list"),
        ("let r = ref [int] 0 in r := 1; !r", "int"),
    ] {
        assert_eq!(
            infer(term).assert_success(),
            format!("- : {ty}\n"),
            "{term}"
        );
    }
}

#[test]
fn a_fault_is_named_at_its_place() {
    for (term, code, words) in [
        (
            "(Λα. λx : α. x) true",
            1,
            "1:1: error: this term has type ∀α. α → α",
        ),
        ("succ [int]", 1, "applied to a type"),
        (
            "λx : β. x",
            1,
            "1:6: error: the type variable β is not in scope",
        ),
        (
            "Λα. λx : α. Λα. (x : α)",
            1,
            "has type α, but β is expected",
        ),
        (
            "(λx : int. x) true",
            1,
            "1:15: error: this term has type bool, but int",
        ),
        ("(1, 2).3", 1, "component 3"),
        (
            "let x = 1 and x = 2 in x",
            1,
            "1:15: error: x is bound twice",
        ),
        ("y", 1, "unbound variable y"),
        ("λx. x", 2, "needs a type"),
        ("(λx : int. x", 2, "expected `)`"),
    ] {
        infer(term).assert_fails(code, words);
    }
}

#[test]
fn a_figure_shows_both_contexts_to_the_depth_asked() {
    let folder = Folder::new();
    folder.write("k.sysf", "let k = 0 let k = Λα. λx : α. Λα. x");
    let derive = ["derive", "k.sysf", "--format", "outline", "--only", "k"];
    let whole = folder.typeproof(&derive).assert_success();
    assert!(
        whole.contains("α, β; x : α ⊢ x : α  [Var]") && !whole.contains("int"),
        "{whole}"
    );
    let folded = folder
        .typeproof(&[&derive[..], &["--depth", "2"]].concat())
        .assert_success();
    assert!(
        folded.contains("[Abs]") && !folded.contains("[Var]"),
        "{folded}"
    );
    for (format, mark) in [("latex", "\\Lambda"), ("typst", "TAbs"), ("html", "TAbs")] {
        let figure = folder
            .typeproof(&["derive", "k.sysf", "--format", format])
            .assert_success();
        assert!(figure.contains(mark), "{format}");
    }
}

#[test]
fn the_legend_takes_no_variable_out_of_its_quantifier() {
    let ty = "(α × α × α × α → α × α × α × α)";
    let term = format!("Λβ. Λα. λx : {ty}. λy : {ty}. Λγ. (x, y)");
    let derive = [
        "derive", "--lang", "system-f", "-f", "latex", "--width", "250pt", "-e", &term,
    ];
    let figure = typeproof(&derive).assert_success();
    assert!(figure.contains(r"\tau_1 &= \alpha"), "{figure}");
    assert!(!figure.contains(r"\alpha.\,\tau"), "{figure}");
}

#[test]
fn an_elaboration_reads_back_with_the_types_of_its_ml_program() {
    let folder = Folder::new();
    for (program, last) in [
        ("λf. λx. f (f x)", "- : forall 'a. ('a -> 'a) -> 'a -> 'a"),
        (
            "let rec n l = if null l then 0 else 1 + n (tl l)",
            "val n : forall 'a. 'a list -> int",
        ),
        (
            "let rec f x = g x and g x = f x in (f 1 : bool)",
            "- : bool",
        ),
        (
            "let (i, e) = ((fun x -> x), []) in (i 1, i e = [true])",
            "- : int * bool",
        ),
        ("let r = ref []", "val r : 'a list ref"),
        ("let cons = 1 in [cons]", "- : int list"),
        (
            "let rec d : 'a. 'a -> int = fun x -> d (x, x) in d ()",
            "- : int",
        ),
    ] {
        for notation in ["math", "ocaml", "tapl"] {
            folder
                .typeproof(&[
                    "derive",
                    "-e",
                    program,
                    "--notation",
                    notation,
                    "-o",
                    "a.sysf",
                ])
                .assert_success();
            let types = folder
                .typeproof(&["infer", "a.sysf"])
                .assert_success()
                .replace("'X", "'a");
            assert_eq!(
                types.lines().last(),
                Some(last),
                "{}",
                folder.read("a.sysf")
            );
        }
        folder
            .typeproof(&["derive", "a.sysf", "-o", "a.json"])
            .assert_success();
        folder.run(VERIFIER, &["a.json"]).assert_success();
        folder
            .typeproof(&["verify", "a.json", "--source", "a.sysf"])
            .assert_success();
    }
}

#[test]
fn what_lies_outside_the_core_is_not_elaborated() {
    let derive = ["derive", "--format", "system-f", "--recursive-types", "-e"];
    typeproof(&[&derive[..], &["1 + (match 1 with n -> n)"]].concat())
        .assert_fails(2, "error: unsupported: `match`");
    typeproof(&[&derive[..], &["λx. x x"]].concat()).assert_fails(2, "a recursive type");
}

#[test]
fn deep_terms_and_types_do_not_overflow_the_stack() {
    let folder = Folder::new();
    for deep in [
        "let x = 1 in ".repeat(20_000) + "x",
        format!("(λf : {}int. 1); 1", "int → ".repeat(20_000)),
    ] {
        folder.write("deep.sysf", deep);
        folder
            .typeproof(&["derive", "deep.sysf", "-o", "deep.json"])
            .assert_success();
        folder
            .typeproof(&["verify", "deep.json", "--source", "deep.sysf"])
            .assert_success();
    }
}
