//! System F from the command line: types, errors, figures, and the elaboration of ML.

use crate::common::{Folder, Run, VERIFIER, typeproof};
use insta::assert_snapshot;

fn infer(term: &str) -> Run {
    typeproof(&["infer", "--lang", "system-f", "-e", term])
}

/// The messages of a command for several programs, each of which it must refuse with this code.
#[track_caller]
fn refusals(code: i32, command: impl Fn(&str) -> Run, programs: &[&str]) -> String {
    let mut messages = String::new();
    for program in programs {
        let run: Run = command(program);
        assert_eq!(run.code, code, "{program}\n{}", run.err);
        messages += &run.err;
    }
    messages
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
        (
            "λl : List Nat. λs : int + bool * unit. l",
            "int list -> int + bool * unit -> int list",
        ),
        ("(-1, -. 2.5, 3L, 'c')", "int * float * int64 * char"),
    ] {
        assert_eq!(
            infer(term).assert_success(),
            format!("- : {ty}\n"),
            "{term}"
        );
    }
}

#[test]
fn a_type_error_is_named_at_its_place() {
    let programs = [
        "(Λα. λx : α. x) true",
        "succ [int]",
        "1 2",
        "λx : β. x",
        "Λα. λx : int α. x",
        "Λα. λx : α. Λα. (x : α)",
        "(λx : int. x) true",
        "if true then 1 else ()",
        "(1, 2).3",
        "1 :: 2",
        "!1",
        "let x = 1 and x = 2 in x",
        "let value = 1 in valeu",
        "Λα. nil α",
    ];
    assert_snapshot!(refusals(1, infer, &programs));
}

#[test]
fn a_syntax_error_says_what_is_missing() {
    let programs = [
        "λx. x",
        "let rec f = 1 in f",
        "(λx : int. x",
        "let f x = x",
        "[1; 2]",
        "λx : (int, bool). x",
        "1 (* open",
        "\"open",
    ];
    assert_snapshot!(refusals(2, infer, &programs));
}

#[test]
fn a_figure_shows_both_contexts_to_the_depth_asked() {
    let folder = Folder::new();
    folder.write("k.sysf", "let k = 0 let k = Λα. λx : α. Λα. x");
    let whole: String = folder
        .shell("typeproof derive k.sysf --format outline --only k")
        .assert_success();
    let folded: String = folder
        .shell("typeproof derive k.sysf --format outline --only k --depth 2")
        .assert_success();
    assert_snapshot!(format!("{whole}\n{folded}"));
}

#[test]
fn a_figure_is_drawn_in_every_format() {
    for (format, rule) in [("latex", r"\Lambda"), ("typst", "TAbs"), ("html", "TAbs")] {
        let derive = [
            "derive",
            "--lang",
            "system-f",
            "--format",
            format,
            "-e",
            "Λα. λx : α. x",
        ];
        let figure: String = typeproof(&derive).assert_success();
        assert!(figure.contains(rule), "{format}:\n{figure}");
    }
}

#[test]
fn the_legend_takes_no_variable_out_of_its_quantifier() {
    let ty: &str = "(α × α × α × α → α × α × α × α)";
    let term: String = format!("Λβ. Λα. λx : {ty}. λy : {ty}. Λγ. (x, y)");
    let derive = [
        "derive", "--lang", "system-f", "-f", "latex", "--width", "250pt", "-e", &term,
    ];
    let figure: String = typeproof(&derive).assert_success();
    assert!(figure.contains(r"\tau_1 &= \alpha"), "{figure}");
    assert!(!figure.contains(r"\alpha.\,\tau"), "{figure}");
}

/// ML programs, each with the last line of the signature of its elaboration.
const ELABORATED: [(&str, &str); 8] = [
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
    (
        "fun (p, (_, q)) -> if p then q",
        "- : forall 'a. bool * ('a * unit) -> unit",
    ),
    ("let r = ref []", "val r : 'a list ref"),
    ("let cons = 1 in [cons]", "- : int list"),
    (
        "let rec d : 'a. 'a -> int = fun x -> d (x, x) in d ()",
        "- : int",
    ),
];

fn elaborate(program: &str) -> Run {
    typeproof(&[
        "derive",
        "--format",
        "system-f",
        "--recursive-types",
        "-e",
        program,
    ])
}

#[test]
fn gen_becomes_a_type_abstraction_and_inst_a_type_application() {
    let shown = |(program, _): &(&str, &str)| {
        format!("{program}\n{}\n", elaborate(program).assert_success())
    };
    assert_snapshot!(ELABORATED.iter().map(shown).collect::<String>());
}

#[test]
fn an_elaboration_reads_back_with_the_types_of_its_ml_program() {
    let folder = Folder::new();
    for (program, last_line) in ELABORATED {
        for notation in ["math", "ocaml", "tapl"] {
            let derive = [
                "derive",
                "-e",
                program,
                "--notation",
                notation,
                "-o",
                "a.sysf",
            ];
            folder.typeproof(&derive).assert_success();
            let types: String = folder.typeproof(&["infer", "a.sysf"]).assert_success();
            // Pierce's X is read back as a hint, and so keeps its name.
            let types: String = types.replace("'X", "'a");
            assert_eq!(
                types.lines().last(),
                Some(last_line),
                "{}",
                folder.read("a.sysf")
            );
        }
        folder
            .shell("typeproof derive a.sysf -o a.json")
            .assert_success();
        folder.run(VERIFIER, &["a.json"]).assert_success();
        folder
            .shell("typeproof verify a.json --source a.sysf")
            .assert_success();
    }
}

#[test]
fn what_lies_outside_the_core_is_not_elaborated() {
    let programs = [
        "1 + (match 1 with n -> n)",
        "λx. x x",
        "fun (x, 1) -> x",
        "type t = A",
    ];
    assert_snapshot!(refusals(2, elaborate, &programs));
}

#[test]
fn deep_terms_and_types_do_not_overflow_the_stack() {
    let folder = Folder::new();
    let deep_term: String = "let x = 1 in ".repeat(20_000) + "x";
    let deep_type: String = format!("(λf : {}int. 1); 1", "int → ".repeat(20_000));
    for program in [deep_term, deep_type] {
        folder.write("deep.sysf", program);
        folder
            .shell("typeproof derive deep.sysf -o deep.json")
            .assert_success();
        folder
            .shell("typeproof verify deep.json --source deep.sysf")
            .assert_success();
    }
}
