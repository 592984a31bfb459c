//! Tables of programs. In each, a line at the margin is a program, and the indented lines below it
//! are its signature, or the kind and the message of its error.

use crate::common::{project, typeproof};
use typeproof::{Language, Options};

pub struct Case {
    pub source: String,
    pub expected: String,
}

pub fn table(name: &str) -> Vec<Case> {
    let text = std::fs::read_to_string(project("tests/language/tables").join(name)).unwrap();
    let mut cases: Vec<Case> = Vec::new();
    for line in text
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with("# "))
    {
        match line.strip_prefix("    ") {
            Some(result) => cases.last_mut().unwrap().expected += &format!("{result}\n"),
            None => cases.push(Case {
                source: line.into(),
                expected: String::new(),
            }),
        }
    }
    assert!(!cases.is_empty());
    cases
}

pub fn answer(source: &str, options: &Options) -> String {
    match typeproof::infer(source, options) {
        Ok(theorem) => theorem.signature(),
        Err(error) => format!("{:?}: {error}\n", error.kind()),
    }
}

fn holds(name: &str, language: Language) {
    let wrong: Vec<String> = table(name)
        .into_iter()
        .filter_map(|Case { source, expected }| {
            let found = answer(&source, &Options::new(language));
            (found != expected).then(|| format!("{source}\n  expected {expected}  found {found}"))
        })
        .collect();
    assert!(wrong.is_empty(), "{}", wrong.concat());
}

#[test]
fn ocaml_programs_get_their_verdicts() {
    holds("ocaml.txt", Language::Ocaml);
}

#[test]
fn valid_ocaml_means_what_ocaml_says() {
    holds("corners.txt", Language::Ocaml);
}

#[test]
fn constructs_beyond_hindley_milner_are_named() {
    holds("unsupported.txt", Language::Ocaml);
}

#[test]
fn known_differences_from_ocaml_stay_on_the_safe_side() {
    holds("differences.txt", Language::Ocaml);
}

#[test]
fn terms_from_papers_get_their_verdicts() {
    holds("paper.txt", Language::Paper);
}

/// The `.ml` files that use every construct, each beside its signature.
pub fn programs() -> Vec<std::path::PathBuf> {
    let entries = std::fs::read_dir(project("tests/language/programs")).unwrap();
    let paths = entries.map(|entry| entry.unwrap().path());
    let programs: Vec<_> = paths
        .filter(|path| path.extension().unwrap() == "ml")
        .collect();
    assert!(!programs.is_empty());
    programs
}

#[test]
fn whole_programs_get_their_signatures() {
    for path in programs() {
        let expected = std::fs::read_to_string(path.with_extension("types")).unwrap();
        assert_eq!(
            typeproof(&["infer", path.to_str().unwrap()]).assert_success(),
            expected
        );
    }
}

#[test]
fn each_generalisation_rule_types_what_it_should() {
    let source = "let id = λx. x;; let a = id [];; let b = id id";
    let types = |rule| typeproof(&["infer", "--generalize", rule, "-e", source]);
    assert!(
        types("always")
            .assert_success()
            .ends_with("val a : 'a list\nval b : 'a -> 'a\n")
    );
    assert!(
        types("relaxed")
            .assert_success()
            .ends_with("val a : 'a list\nval b : '_weak1 -> '_weak1\n")
    );
    assert!(
        types("values")
            .assert_success()
            .ends_with("val a : '_weak1 list\nval b : '_weak2 -> '_weak2\n")
    );
    types("never").assert_fails(1, "is expected");
}

#[test]
fn generalising_a_reference_warns_and_goes_on() {
    let term = "let r = ref [] in r := [1]; not (hd !r)";
    let run = typeproof(&["infer", "--generalize", "always", "-e", term]);
    assert!(run.err.contains("unsound"));
    assert_eq!(run.assert_success(), "- : bool\n");
}

#[test]
fn free_variables_of_an_assumption_are_rigid_and_keep_their_names() {
    let infer = |term| {
        typeproof(&[
            "infer",
            "--assume",
            "g : ∀a. a -> a list, y : a",
            "-e",
            term,
        ])
    };
    assert_eq!(
        infer("g (g y), g 1").assert_success(),
        "- : 'a list list * int list\n"
    );
    infer("y + 1").assert_fails(1, "rigid");
    typeproof(&["infer", "--assume", "x :", "-e", "x"]).assert_fails(2, "--assume:1:4:");
}
