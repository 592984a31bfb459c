//! What a figure shows: rule systems, notations, folding, and ill-typed terms.

use crate::common::typeproof;
use crate::{FORMATS, PAIR, PROGRAM, derive, judgements, run};
use std::collections::BTreeSet;

fn rules(outline: &str) -> Vec<&str> {
    let names = outline
        .lines()
        .filter_map(|line| line.strip_suffix(']')?.rsplit_once("  ["));
    names.map(|(_, name)| name).collect()
}

#[test]
fn a_tree_is_drawn_for_the_terminal() {
    let lines = [
        "───────────────── Var   ───────────────── Int",
        "x : int ⊢ x : int       x : int ⊢ 1 : int",
        "───────────────────────────────────────── Op",
        "          x : int ⊢ x + 1 : int",
        "         ─────────────────────── Abs",
        "         ⊢ λx. x + 1 : int → int",
    ];
    assert_eq!(
        derive("λx. x + 1", "--width 80")
            .lines()
            .collect::<Vec<_>>(),
        lines
    );
}

#[test]
fn a_tree_too_wide_for_the_terminal_becomes_the_outline() {
    assert_eq!(derive(PAIR, "--width 60"), derive(PAIR, "-f outline"));
    let wide = derive(PAIR, "--width 170");
    assert!(wide.contains('─') && wide.lines().all(|line| line.chars().count() <= 170));
}

#[test]
fn gen_and_inst_are_steps_only_in_the_declarative_rules() {
    let term = "let id = λx. x in id 1";
    let declarative = derive(term, "-f outline");
    assert_eq!(
        rules(&declarative),
        ["Let", "Gen", "Abs", "Var", "App", "Inst", "Var", "Int"]
    );
    let directed = derive(term, "-f outline --rules syntax-directed");
    assert_eq!(rules(&directed), ["Let", "Abs", "Var", "App", "Var", "Int"]);
    assert!(directed.contains("⊢ id : int → int  [Var]"));
}

#[test]
fn each_notation_writes_the_root_in_its_own_way() {
    for (notation, root) in [
        ("math", "⊢ λx. (x, [1]) : α → α × int list  [Abs]"),
        ("ocaml", "⊢ fun x -> (x, [1]) : 'a -> 'a * int list  [Abs]"),
        ("tapl", "⊢ λx. (x, [1]) : X → X × List Nat  [T-Abs]"),
    ] {
        let outline = derive("λx. (x, [1])", &format!("-f outline --notation {notation}"));
        assert_eq!(outline.lines().next(), Some(root));
    }
}

#[test]
fn an_operator_is_one_step_or_two_applications() {
    assert_eq!(rules(&derive("1 + 2", "-f outline")), ["Op", "Int", "Int"]);
    let expanded = derive("1 + 2", "-f outline --expand-operators");
    assert_eq!(rules(&expanded), ["App", "App", "Const", "Int", "Int"]);
    let shadowed = derive("λ(+). 1 + 2", "-f outline");
    assert_eq!(rules(&shadowed), ["Abs", "App", "App", "Var", "Int", "Int"]);
}

#[test]
fn side_conditions_hold_the_steps_own_types() {
    let outline = derive("λy. let k = λx. y in k 1", "-f outline --side-conditions");
    for condition in ["β ∉ ftv(y : α)", "[β ↦ int]", "(y : α) ∈ (y : α, x : β)"] {
        assert!(
            outline.contains(condition),
            "{condition} is not in\n{outline}"
        );
    }
}

#[test]
fn a_context_holds_only_what_the_program_bound_and_uses() {
    let outline = derive(
        "let unused = 0 let one = 1 let two = succ one",
        "-f outline --only two",
    );
    assert!(
        outline.contains("\none : int ⊢ succ one : int  [App]\n"),
        "{outline}"
    );
    assert!(!outline.contains("unused"));
    run("let one = 1", "--only onr").assert_fails(2, "the nearest name is one");
}

#[test]
fn a_weak_variable_keeps_its_name_in_every_definition() {
    let outline = derive(
        "let r = ref [] let f x = (x, !r)",
        "-f outline --lang ocaml",
    );
    assert!(outline.contains("val r : '_weak1 list ref\n"));
    assert!(outline.contains("val f : 'a. 'a -> 'a * '_weak1 list\n"));
}

#[test]
fn depth_folds_what_lies_above() {
    let outline = derive(PAIR, "-f outline --depth 2");
    assert_eq!(rules(&outline), ["Let", "Gen", "Tuple"]);
    assert_eq!(outline.matches('⋮').count(), 2);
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
fn an_ill_typed_term_is_drawn_as_no_proof() {
    for format in FORMATS {
        let drawn =
            run("λf. (f 3, f true)", &format!("-f {format}")).assert_fails(1, "<term>:1:13:");
        assert!(
            drawn.out.contains("proof:") && judgements(&drawn.out) == 8,
            "{}",
            drawn.out
        );
    }
    let outline = run("λf. (f 3, f true, 0)", "-f outline").out;
    let marked: Vec<_> = outline
        .lines()
        .skip(1)
        .filter(|line| line.contains('✗'))
        .collect();
    assert!(
        marked.len() == 2
            && marked[0].contains("⊢ f : int → ")
            && marked[1].contains("⊢ true : bool"),
        "{outline}"
    );
    assert!(
        outline.contains('⋯'),
        "the part that was not reached is marked"
    );
    let operator = run("1 + true", "-f outline").out;
    assert!(operator.contains("⊢ (+) 1 : int → int ✗"), "{operator}");
    assert_eq!(run("1 2", "-f json").assert_fails(1, "error").out, "");
}
