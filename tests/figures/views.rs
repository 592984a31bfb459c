//! What a figure shows: rule systems, notations, folding, and ill-typed terms.

use crate::common::typeproof;
use crate::{FORMATS, PAIR, PROGRAM, derive, figures, judgements, run};
use std::collections::BTreeSet;

/// The names of the rules of an outline's steps.
fn rules(outline: &str) -> Vec<&str> {
    let names = outline
        .lines()
        .filter_map(|line| line.strip_suffix(']')?.rsplit_once("  ["));
    names.map(|(_, name)| name).collect()
}

#[test]
fn a_tree_is_drawn_for_the_terminal() {
    insta::assert_snapshot!(figures(
        &["λx. x + 1", "λf. λg. λx. f (g x)"],
        "--width 90",
        0
    ));
}

#[test]
fn a_tree_too_wide_for_the_terminal_becomes_the_outline() {
    assert_eq!(derive(PAIR, "--width 60"), derive(PAIR, "-f outline"));
    let wide = derive(PAIR, "--width 170");
    assert!(wide.contains('─') && wide.lines().all(|line| line.chars().count() <= 170));
}

#[test]
fn gen_and_inst_are_steps_only_in_the_declarative_rules() {
    let terms = ["let id = λx. x in id 1", "let id = λx:A. x in id 1"];
    let under = |rules: &str| figures(&terms, &format!("-f outline --rules {rules}"), 0);
    insta::assert_snapshot!(under("declarative") + &under("syntax-directed"));
}

#[test]
fn each_notation_has_its_own_terms_types_and_rules() {
    let written_in = |notation: &str| {
        figures(
            &["λx. (x, [1])"],
            &format!("-f outline --notation {notation}"),
            0,
        )
    };
    insta::assert_snapshot!(["math", "ocaml", "tapl"].map(written_in).concat());
}

#[test]
fn an_operator_of_the_prelude_is_one_step_unless_it_is_expanded() {
    let as_one_step = figures(&["1 + 2", "λ(+). 1 + 2"], "-f outline", 0);
    let expanded = figures(&["1 + 2"], "-f outline --expand-operators", 0);
    insta::assert_snapshot!(as_one_step + &expanded);
}

#[test]
fn side_conditions_hold_the_steps_own_types() {
    let terms = ["λy. let k = λx. y in k 1", "let rec f = λx. x in f"];
    let under = |rules: &str| {
        figures(
            &terms,
            &format!("-f outline --side-conditions --rules {rules}"),
            0,
        )
    };
    insta::assert_snapshot!(under("declarative") + &under("syntax-directed"));
}

#[test]
fn a_context_holds_only_what_the_program_bound_and_uses() {
    let programs = [
        "let unused = 0 let one = 1 let two = succ one",
        "let one = 1 let two = λone. succ one",
        "let one = 1 let two = ((λone. one), (λsucc. succ), succ one)",
    ];
    insta::assert_snapshot!(figures(&programs, "-f outline --only two", 0));
}

#[test]
fn a_name_that_is_not_defined_is_refused() {
    run("let one = 1", "--only onr").assert_fails(2, "the nearest name is one");
}

#[test]
fn a_weak_variable_keeps_its_name_in_every_definition() {
    let program = "let r = ref [] let f x = (x, !r)";
    insta::assert_snapshot!(figures(&[program], "-f outline --lang ocaml", 0));
}

#[test]
fn depth_folds_what_lies_above() {
    insta::assert_snapshot!(figures(&[PAIR], "-f outline --depth 2", 0));
}

#[test]
fn every_format_shows_the_same_steps() {
    for flags in [
        "",
        "--rules syntax-directed --expand-operators",
        "--depth 3",
        "--only insert --side-conditions",
    ] {
        let count = |format| {
            judgements(&derive(
                PROGRAM,
                &format!("--lang ocaml -f {format} {flags}"),
            ))
        };
        let counts = FORMATS.map(count);
        assert!(
            counts[0] > 20 && counts == [counts[0]; 5],
            "{flags}: {counts:?}"
        );
    }
}

#[test]
fn every_rule_that_is_used_has_a_schema() {
    for system in ["declarative", "syntax-directed"] {
        let schemas = typeproof(&["rules", "-f", "outline", "--rules", system]).assert_success();
        let outline = derive(
            PROGRAM,
            &format!("--lang ocaml -f outline --rules {system}"),
        );
        let (known, used): (BTreeSet<_>, BTreeSet<_>) = (
            rules(&schemas).into_iter().collect(),
            rules(&outline).into_iter().collect(),
        );
        assert!(
            used.len() > 30 && used.is_subset(&known),
            "{:?}",
            &used - &known
        );
        assert_eq!(known.contains("Inst"), system == "declarative");
    }
}

#[test]
fn every_kind_of_integer_has_a_schema() {
    let schemas = typeproof(&["rules", "-f", "outline"]).assert_success();
    let outline = derive(
        "let f = function (1l, 2L, 3n) -> (1l, 2L, 3n)",
        "--lang ocaml -f outline",
    );
    for rule in ["Int32", "Int64", "Nativeint"] {
        for prefix in ["", "P-"] {
            let end = format!(" : {}  [{prefix}{rule}]", rule.to_lowercase());
            assert!(outline.contains(&end) && schemas.contains(&end), "{end}");
        }
    }
}

#[test]
fn rules_are_drawn_in_every_format() {
    for format in FORMATS {
        let figure = typeproof(&["rules", "App", "abs", "-f", format]).assert_success();
        assert_eq!(judgements(&figure), 5, "{format}");
    }
    typeproof(&["rules", "Gen", "--rules", "syntax-directed"]).assert_fails(2, "none named Gen");
}

#[test]
fn an_ill_typed_term_is_drawn_as_far_as_inference_got() {
    let terms = [
        "λf. (f 3, f true, 0)",
        "1 + true",
        "λx. x x",
        "nowhere",
        "let f = λx:A. (x + 1, not x)",
        "let rec f x = not (x + 1)",
        "let a, b = let y = 1 in not y",
        "1 |> (λx. x + true)",
    ];
    insta::assert_snapshot!(figures(&terms, "-f outline", 1));
}

#[test]
fn an_ill_typed_term_is_no_proof_in_any_format() {
    for format in FORMATS {
        let drawn =
            run("λf. (f 3, f true)", &format!("-f {format}")).assert_fails(1, "<term>:1:13:");
        assert!(drawn.out.contains("proof:"), "{}", drawn.out);
        assert_eq!(judgements(&drawn.out), 8, "{format}");
    }
    assert_eq!(run("1 2", "-f json").assert_fails(1, "error").out, "");
}
