//! The traces typeset, within their pages.

use crate::common::{Folder, typeproof};
use crate::{ALGORITHMS, METHODS, PAIRS, explain};

const MAP: &str = "let rec map f l = if null l then [] else f (hd l) :: map f (tl l) in map";
const ILL_TYPED: &str =
    "let r = ref [] in let add : ∀α. α -> unit = λx. r := [1] in add (); not (hd !r)";
const TERMS: &[&str] = &[PAIRS, MAP, ILL_TYPED];

const SOLVABLE: &str =
    "a = b -> c list, (b * d) -> a = (int * c) -> e, f = a * e * a, d = bool ref";
const CYCLIC: &str = "a = b -> int, b = c list, c = a";
const PROBLEMS: &[&str] = &[SOLVABLE, CYCLIC];

/// The output of each algorithm on each term, and of each method on each set of equations.
fn traces(terms: &[&str], problems: &[&str], flags: &[&str]) -> Vec<String> {
    let mut commands: Vec<Vec<&str>> = Vec::new();
    for algorithm in ALGORITHMS {
        for term in terms {
            commands.push(vec!["explain", "-a", algorithm, "-e", term]);
        }
    }
    for method in METHODS {
        for equations in problems {
            commands.push(vec!["unify", "-m", method, equations]);
        }
    }
    let output = |command: Vec<&str>| {
        let run = typeproof(&[&command, flags].concat());
        let fails: bool = command.contains(&ILL_TYPED) || command.contains(&CYCLIC);
        assert_eq!(run.code, i32::from(fails), "{command:?}: {}", run.err);
        assert!(!run.err.contains("warning"), "{command:?}: {}", run.err);
        run.out
    };
    commands.into_iter().map(output).collect()
}

/// Typesets a document in which nothing may stick out, and returns the number of its pages.
#[track_caller]
fn pdflatex(document: &str) -> usize {
    let folder = Folder::new();
    folder.write("trace.tex", document);
    let log = folder
        .run(
            "pdflatex",
            &["-interaction=nonstopmode", "-halt-on-error", "trace.tex"],
        )
        .assert_success();
    assert!(!log.contains("Overfull"), "{log}");
    let (_, pages) = log.split_once("trace.pdf (").unwrap();
    pages.split_once(' ').unwrap().0.parse().unwrap()
}

#[test]
#[ignore = "needs pdflatex"]
fn latex_fits_a_page_and_a_column() {
    for width in ["345pt", "240pt"] {
        let body = traces(TERMS, PROBLEMS, &["--format", "latex", "--width", width]).join("\n");
        assert!(
            body.is_ascii() && !body.contains("\\tpcode"),
            "a symbol has no LaTeX"
        );
        let pages = pdflatex(&format!(
            "\\documentclass{{article}}\\usepackage{{amsmath,amssymb,xcolor,bussproofs}}\
             \\textwidth={width}\\begin{{document}}\n{body}\\end{{document}}"
        ));
        assert!(pages > 10);
    }
}

#[test]
#[ignore = "needs pdflatex with beamer"]
fn beamer_shows_one_step_a_slide() {
    for deck in &traces(&[PAIRS], &[SOLVABLE], &["--beamer"]) {
        assert!(pdflatex(deck) > 2 * deck.matches("\\begin{frame}").count());
    }
}

#[test]
#[ignore = "needs Python's typst package and pdftotext"]
fn typst_stays_within_its_line() {
    let folder = Folder::new();
    let body = traces(TERMS, PROBLEMS, &["--format", "typst", "--width", "300pt"]).join("\n");
    let page = "#set page(width: 400pt, margin: (left: 0pt, right: 100pt))";
    folder.write(
        "trace.typ",
        format!("{page}\n#set text(font: \"New Computer Modern\")\n{body}"),
    );
    folder
        .run(
            "python3",
            &[
                "-c",
                "import typst; typst.compile('trace.typ', output='trace.pdf')",
            ],
        )
        .assert_success();
    let words = folder
        .run("pdftotext", &["-bbox", "trace.pdf", "-"])
        .assert_success();
    let ends = words
        .split("xMax=\"")
        .skip(1)
        .map(|rest| rest.split_once('"').unwrap().0);
    let widest = ends
        .map(|end| end.parse::<f64>().unwrap())
        .fold(0.0, f64::max);
    assert!((250.0..=301.0).contains(&widest), "{widest}");
}

#[test]
fn html_needs_no_other_file_and_marks_a_failure() {
    let good: String = explain("w", "λx. x", &["-f", "html"]).assert_success();
    let bad: String = explain("w", "λx. x x", &["-f", "html"])
        .assert_fails(1, "occurs in")
        .out;
    assert!(good.contains("<script>") && !good.contains("src=") && !good.contains("<link"));
    assert!(bad.matches("failed").count() > good.matches("failed").count());
}

#[test]
fn a_fragment_ends_in_its_result_as_mathematics() {
    let term = "let id = λx. x in (id 1, id true)";
    for (format, result) in [
        ("latex", r": \tptype{int} \times \tptype{bool}"),
        ("typst", r#"tptype("bool")"#),
    ] {
        for flags in [&["-f", format][..], &["-f", format, "--derivation"]] {
            let fragment = explain("w", term, flags).assert_success();
            let (_, end) = fragment.split_once("Result").unwrap();
            assert!(end.contains(result) && !end.contains("tpstring"), "{end}");
            assert!(!fragment.contains("kernel"));
        }
    }
    let text = explain("w", term, &[]).assert_success();
    assert!(text.ends_with("the resulting derivation.\n\n- : int * bool\n"));
}
