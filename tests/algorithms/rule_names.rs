//! A trace calls each rule what the checked derivation calls it, unless its text has its own name.

use crate::explain;
use std::collections::BTreeSet;

/// Between them these have every form that the algorithms cover.
const ML_PROGRAMS: [&str; 5] = [
    "let rec f = λx. f x in let p = (1, true) in (p, (), 'c', \"s\", 1.5)",
    "λ(x : int). if x = 1 then [x] else x :: []",
    "λr. r := !r + 1; fst",
    "λa. a.(0) <- a.(1)",
    "(∀α. λ(x : α). x, ∃β. λ(y : β). y)",
];

const FLR_PROGRAM: &str = "(flr (n)
  (let ((f (lambda (x) x)))
    (letrec ((g (lambda () (error no))))
      (begin #u (symbol a) (if #t (f 1) (primop + n 1)) (tuple-ref (tuple n n) 1 2)))))";

/// The rules that only Pierce's constraint typing has.
const PIERCES_OWN: [&str; 5] = ["AbsInf", "LetPoly", "Zero", "True", "False"];

/// The names in brackets that end the lines of an outline, without `CT-` or `T-`.
fn rule_names(outline: &str) -> BTreeSet<&str> {
    outline
        .lines()
        .filter(|line| line.contains('⊢'))
        .filter_map(|line| line.strip_suffix(']')?.rsplit_once('['))
        .map(|(_, name)| name.trim_start_matches("CT-").trim_start_matches("T-"))
        .collect()
}

#[track_caller]
fn assert_same_names(program: &str, language: &str) {
    let flags = ["--lang", language, "--derivation", "--format", "outline"];
    for algorithm in ["schematic", "constraints", "let-expansion"] {
        let output: String = explain(algorithm, program, &flags).assert_success();
        let (trace, derivation) = output
            .split_once("The derivation that the kernel checked")
            .unwrap();
        let mut names: BTreeSet<&str> = rule_names(trace);
        assert!(names.len() > 2, "{output}");
        if algorithm != "schematic" {
            names.retain(|name| !PIERCES_OWN.contains(name));
        }
        let unknown: Vec<&str> = names.difference(&rule_names(derivation)).copied().collect();
        assert_eq!(unknown, [] as [&str; 0], "{output}");
    }
}

#[test]
fn ml_rules_have_one_name() {
    for program in ML_PROGRAMS {
        assert_same_names(program, "ml");
    }
}

#[test]
fn flr_rules_have_one_name() {
    assert_same_names(FLR_PROGRAM, "flr");
}
