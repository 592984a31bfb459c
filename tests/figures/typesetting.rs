//! Figures compile, stay within their margins, and show every step on the page.

use crate::common::{Folder, typeproof};
use crate::{AWKWARD, PACKAGES, PAIR, PREDECESSOR, PROGRAM, derive, judgements, run};

/// Figures of every kind, one after the other, and how many judgements they hold.
fn samples(flags: &str) -> (String, usize) {
    let words: Vec<&str> = flags.split(' ').collect();
    let command = |start: &[&str]| typeproof(&[start, &words].concat()).assert_success();
    let figures = [
        derive(PAIR, flags),
        derive(PAIR, &format!("{flags} --side-conditions --notation tapl")),
        derive(PREDECESSOR, flags),
        derive(AWKWARD, flags),
        derive("λf:A→B. λx:C. λy:_. (f x, y + 1)", flags),
        derive(PROGRAM, &format!("{flags} --lang ocaml")),
        derive(&format!("{}1{}", "[".repeat(40), "]".repeat(40)), flags),
        derive(&format!("[{}]", "1;".repeat(150)), flags),
        derive(
            &format!(
                "λ{}. \"{}\"",
                "Wm".repeat(40).to_lowercase(),
                "long ".repeat(90)
            ),
            flags,
        ),
        run("λf. (f 3, f true, 0)", flags)
            .assert_fails(1, "error")
            .out,
        command(&["rules"]),
        command(&["explain", "--algorithm", "w", "-e", PAIR]),
    ];
    (
        figures.join("\nSome text.\n\n"),
        figures.iter().map(|figure| judgements(figure)).sum(),
    )
}

/// Compiles a document that must have no box too full, and returns the text of its pages.
#[track_caller]
fn typeset(engine: &str, document: &str) -> String {
    let folder = Folder::new();
    folder.write("a.tex", document);
    let run = folder.run(
        engine,
        &[
            "-interaction=nonstopmode",
            "-halt-on-error",
            "-no-shell-escape",
            "a.tex",
        ],
    );
    let log: Vec<u8> = std::fs::read(folder.path().join("a.log")).unwrap();
    let log = String::from_utf8_lossy(&log);
    let is_fault = |line: &&str| {
        ["!", "Overfull", "Missing character"]
            .iter()
            .any(|start| line.starts_with(start))
    };
    let faults: Vec<_> = log.lines().filter(is_fault).collect();
    assert!(
        run.code == 0 && faults.is_empty(),
        "{engine}: {faults:#?}\n{}",
        &document[..document.floor_char_boundary(300)]
    );
    folder.run("pdftotext", &["a.pdf", "-"]).assert_success()
}

/// A document whose font and text block have these sizes, in points.
fn article(size: u32, width: u32, preamble: &str, body: &str) -> String {
    format!(
        "\\documentclass[{size}pt]{{article}}\\usepackage[textwidth={width}pt,textheight=550pt]{{geometry}}
        \\usepackage{{amsmath,amssymb,xcolor}}{preamble}\n\\begin{{document}}\n{body}\n\\end{{document}}\n"
    )
}

/// Typesets the samples, which must stay within the margins and show every step.
fn assert_fits(engine: &str, package: &str, size: u32, width: u32, preamble: &str) {
    let (body, steps) = samples(&format!(
        "-f latex --package {package} --width {width}pt --font-size {size}pt"
    ));
    let text = typeset(
        engine,
        &article(
            size,
            width,
            &format!("\\usepackage{{{package}}}{preamble}"),
            &body,
        ),
    );
    // LuaTeX leaves a turnstile under its code in the font, which is a backquote's.
    let shown = judgements(&text.replace("!`", "").replace('`', "⊢"));
    assert_eq!(shown, steps, "{engine}, {package}, {width}pt");
}

#[test]
#[ignore = "needs TeX and poppler"]
fn fragments_fit_under_pdflatex() {
    for package in PACKAGES {
        assert_fits("pdflatex", package, 10, 345, "");
        assert_fits("pdflatex", package, 10, 240, "");
    }
}

#[test]
#[ignore = "needs TeX and poppler"]
fn fragments_fit_under_lualatex() {
    for package in PACKAGES {
        assert_fits("lualatex", package, 10, 300, "");
    }
}

#[test]
#[ignore = "needs TeX and poppler"]
fn fragments_fit_at_other_sizes_and_in_another_encoding() {
    assert_fits(
        "pdflatex",
        "bussproofs",
        11,
        360,
        r"\usepackage[T1]{fontenc}\usepackage{lmodern}",
    );
    assert_fits("pdflatex", "mathpartir", 12, 390, "");
}

#[test]
#[ignore = "needs TeX and poppler"]
fn any_number_of_premises_stand_side_by_side() {
    for package in PACKAGES {
        let document = derive(
            "(1, 2, 3, 4, 5, 6, 7, 8, [9])",
            &format!("--standalone --width 800pt --package {package}"),
        );
        assert!(!document.contains("array") && !document.contains(r"\mathcal"));
        assert_eq!(judgements(&typeset("pdflatex", &document)), 11);
    }
}

#[test]
#[ignore = "needs TeX and poppler"]
fn a_short_legend_stays_on_the_page_of_its_tree() {
    for package in PACKAGES {
        let flags = format!("-f latex --width 229pt --package {package}");
        let figure = derive("λf.λg.λx. f x (g x)", &flags);
        let page = |drop| format!("\\null\\vspace{{{drop}pt}}\n{figure}\\clearpage\n");
        let body: String = (280..480).step_by(10).map(page).collect();
        let preamble = format!("\\usepackage{{{package}}}");
        let text = typeset("pdflatex", &article(10, 229, &preamble, &body));
        for page in text.split('\u{c}') {
            let parts = ["⊢", "where", "τ1 ="].map(|part| page.contains(part));
            assert!(
                matches!(parts, [true, true, true] | [_, false, false]),
                "{page}"
            );
        }
    }
}

#[test]
#[ignore = "needs TeX and poppler"]
fn a_string_reaches_the_page_as_it_was_written() {
    let string = r#""a_b%$#&\\{}^~<<>>--""#;
    for engine in ["pdflatex", "lualatex"] {
        assert!(
            typeset(engine, &derive(string, "--standalone")).contains(string),
            "{engine}"
        );
    }
}

#[test]
#[ignore = "needs TeX and poppler"]
fn a_document_may_redefine_the_macros() {
    let preamble =
        r"\usepackage{bussproofs}\newcommand\tpkw[1]{\textrm{KW#1}}\newcommand\tprule[1]{(#1)}";
    let text = typeset(
        "pdflatex",
        &article(10, 400, preamble, &derive("let x = 1 in x", "-f latex")),
    );
    assert!(text.contains("KWlet") && text.contains("(Var)"), "{text}");
}

#[test]
#[ignore = "needs TeX and poppler"]
fn a_fragment_can_be_pasted_into_a_frame_a_list_and_a_float() {
    for package in PACKAGES {
        let figure = derive(
            "λx_y. (x_y, 'c')",
            &format!("-f latex --width 250pt --package {package}"),
        );
        let body = format!("\\begin{{frame}}\n{figure}\\begin{{itemize}}\\item A\n{figure}\\end{{itemize}}\\end{{frame}}
            \\begin{{frame}}\\begin{{figure}}\n{figure}\\caption{{A}}\\end{{figure}}\\end{{frame}}");
        let document = format!(
            "\\documentclass{{beamer}}\\usepackage{{{package}}}\\begin{{document}}{body}\\end{{document}}"
        );
        assert_eq!(judgements(&typeset("pdflatex", &document)), 12);
    }
}

#[test]
#[ignore = "needs TeX and poppler"]
fn a_deck_reveals_one_step_on_each_slide() {
    for package in PACKAGES {
        let text = typeset(
            "pdflatex",
            &derive("λf. λx. f (f x)", &format!("--beamer --package {package}")),
        );
        let slides: Vec<_> = text.split_terminator('\u{c}').map(judgements).collect();
        assert_eq!(slides, [1, 2, 3, 4, 5, 6, 7], "{package}");
    }
}

#[test]
#[ignore = "needs TeX and poppler"]
fn the_frames_of_a_deck_fit() {
    for (package, flags) in PACKAGES.into_iter().zip([
        "",
        "--only insert --side-conditions",
        "--width 307pt --height 220pt",
        "--font-size 12pt",
    ]) {
        let deck = derive(
            PROGRAM,
            &format!("--lang ocaml --beamer --package {package} {flags}"),
        );
        // A handout has one page for each frame, with every step on it.
        let text = typeset("pdflatex", &deck.replacen("class[", "class[handout,", 1));
        assert_eq!(judgements(&text), judgements(&deck), "{package}");
    }
}

#[test]
#[ignore = "needs TeX and poppler"]
fn a_pdf_is_typeset_without_shell_escape() {
    let folder = Folder::new();
    folder
        .typeproof(&["derive", "-e", PAIR, "-o", "a.pdf"])
        .assert_success();
    assert_eq!(
        judgements(&folder.run("pdftotext", &["a.pdf", "-"]).assert_success()),
        15
    );
    folder.write(
        "document.tex",
        r"\documentclass{article}\begin{document}escape=\the\pdfshellescape\end{document}",
    );
    folder
        .typeproof(&["derive", "-e", "1", "--templates", ".", "-o", "a.pdf"])
        .assert_success();
    assert!(
        folder
            .run("pdftotext", &["a.pdf", "-"])
            .assert_success()
            .contains("escape=0")
    );
    folder.write(
        "document.tex",
        r"\documentclass{article}\usepackage{absent-package}\begin{document}\end{document}",
    );
    folder
        .typeproof(&["derive", "-e", "1", "--templates", ".", "-o", "a.pdf"])
        .assert_fails(2, "apt install");
}

/// Compiles Typst, and returns the words of its pages with their places.
fn typst(document: &str) -> String {
    let folder = Folder::new();
    folder.write("a.typ", document);
    folder
        .run(
            "python3",
            &["-c", "import typst; typst.compile('a.typ', output='a.pdf')"],
        )
        .assert_success();
    folder
        .run("pdftotext", &["-bbox", "a.pdf", "-"])
        .assert_success()
}

#[test]
#[ignore = "needs PyPI's typst and poppler"]
fn typst_fits() {
    for width in [345, 240] {
        let (body, steps) = samples(&format!("-f typst --width {width}pt"));
        let words = typst(&format!(
            "#set page(width: {}pt, height: 750pt, margin: 100pt)\n{body}",
            width + 200
        ));
        assert_eq!(judgements(&words), steps);
        for (side, room) in [
            ("xMin", width),
            ("xMax", width),
            ("yMin", 550),
            ("yMax", 550),
        ] {
            let places = words
                .split(side)
                .skip(1)
                .map(|rest| rest.split('"').nth(1).unwrap().parse::<f64>().unwrap());
            // A mathematical font's boxes are far taller than its letters.
            let slack = if side.starts_with('y') { 45.0 } else { 1.0 };
            let outside: Vec<_> = places
                .filter(|place| !(100.0 - slack..100.0 + f64::from(room) + slack).contains(place))
                .collect();
            assert_eq!(outside, [0.0; 0], "{side} at {width}pt");
        }
    }
    assert_eq!(
        judgements(&typst(&derive(PAIR, "-f typst --standalone"))),
        15
    );
}
