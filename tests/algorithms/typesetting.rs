//! The traces typeset, within their pages.

use crate::common::Folder;
use crate::{ALGORITHMS, METHODS, PAIRS};

const TERMS: [&str; 3] = [
    PAIRS,
    "let rec map f l = if null l then [] else f (hd l) :: map f (tl l) in map",
    "let r = ref [] in let add : ∀α. α -> unit = λx. r := [1] in add (); not (hd !r)",
];
const EQUATIONS: [&str; 2] = [
    "a = b -> c list, (b * d) -> a = (int * c) -> e, f = a * e * a, d = bool ref",
    "a = b -> int, b = c list, c = a",
];

/// The output of each algorithm and method, on input with and without a solution.
fn traces(flags: &[&str]) -> Vec<String> {
    let explained = ALGORITHMS.map(|a| TERMS.map(|term| vec!["explain", "-a", a, "-e", term]));
    let unified = METHODS.map(|m| EQUATIONS.map(|equations| vec!["unify", "-m", m, equations]));
    let commands = explained
        .into_iter()
        .flatten()
        .chain(unified.into_iter().flatten());
    let output = |command: Vec<&str>| {
        let run = Folder::new().typeproof(&[&command, flags].concat());
        assert!(
            run.code <= 1 && !run.err.contains("warning"),
            "{command:?}: {}",
            run.err
        );
        run.out
    };
    commands.map(output).collect()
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
        let body = traces(&["--format", "latex", "--width", width]).join("\n");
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
    // Each algorithm on the first term, and each method on the first equations.
    let decks = traces(&["--beamer"]);
    let (explained, unified) = decks.split_at(ALGORITHMS.len() * TERMS.len());
    let firsts = explained
        .iter()
        .step_by(TERMS.len())
        .chain(unified.iter().step_by(EQUATIONS.len()));
    for deck in firsts {
        assert!(pdflatex(deck) > 2 * deck.matches("\\begin{frame}").count());
    }
}

#[test]
#[ignore = "needs Python's typst package and pdftotext"]
fn typst_stays_within_its_line() {
    let folder = Folder::new();
    let body = traces(&["--format", "typst", "--width", "300pt"]).join("\n");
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
    let page = |term| {
        Folder::new()
            .typeproof(&["explain", "-e", term, "-f", "html"])
            .out
    };
    let (good, bad) = (page("λx. x"), page("λx. x x"));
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
            let fragment = crate::explain("w", term, flags).assert_success();
            let (_, end) = fragment.split_once("Result").unwrap();
            assert!(end.contains(result) && !end.contains("tpstring"), "{end}");
            assert!(!fragment.contains("kernel"));
        }
    }
    let text = crate::explain("w", term, &[]).assert_success();
    assert!(text.ends_with("the resulting derivation.\n\n- : int * bool\n"));
}
